//! Strings of any bytes as printable ASCII, in which `%0A` stands for the byte of that code.

use std::fmt::Write;

/// How many hexadecimal digits follow a `%`.
const DIGITS: usize = 2;

/// A string as the text format writes it: always in quotes, and with no backslash, so that every
/// reader of S-expressions agrees on it.
pub fn quote(bytes: &[u8]) -> String {
    let mut text = String::from('"');
    for &byte in bytes {
        let is_printable = matches!(byte, b' '..=b'~');
        let is_special = matches!(byte, b'"' | b'\\' | b'%');
        if is_printable && !is_special {
            text.push(byte.into());
        } else {
            _ = write!(text, "%{byte:02X}");
        }
    }
    text + "\""
}

/// The bytes that the inside of a string stands for, unless a `%` lacks its digits.
pub(super) fn unescape(text: &str) -> Option<Vec<u8>> {
    let mut pieces = text.split('%');
    let mut bytes = pieces.next().unwrap_or_default().as_bytes().to_vec();
    for piece in pieces {
        let (digits, rest) = piece.split_at_checked(DIGITS)?;
        // Rust would also read a sign, as in `%+1`.
        if !digits.bytes().all(|digit| digit.is_ascii_hexdigit()) {
            return None;
        }
        bytes.push(u8::from_str_radix(digits, 16).ok()?);
        bytes.extend(rest.bytes());
    }
    Some(bytes)
}
