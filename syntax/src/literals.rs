//! The values of literal tokens. Each function expects a token of its kind, as the lexer makes it.

use crate::{Diagnostic, Result, Span};
use std::ops::Range;
use typecert_kernel::Literal;

/// The most hexadecimal digits in the escape `\u{...}`.
const MAX_UNICODE_DIGITS: usize = 6;

/// One of OCaml's types of integers.
struct IntegerType {
    name: &'static str,
    /// Its width, sign included.
    bits: u32,
    literal: fn(i64) -> Literal,
}

impl IntegerType {
    fn of_suffix(suffix: &str) -> Option<IntegerType> {
        match suffix {
            "" => Some(IntegerType { name: "int", bits: 63, literal: Literal::Int }),
            "l" => Some(IntegerType { name: "int32", bits: 32, literal: Literal::Int32 }),
            "L" => Some(IntegerType { name: "int64", bits: 64, literal: Literal::Int64 }),
            "n" => Some(IntegerType { name: "nativeint", bits: 64, literal: Literal::Nativeint }),
            _ => None,
        }
    }

    /// The greatest magnitude that may be written. As in OCaml, a decimal may reach the magnitude
    /// of the least integer, and the other bases may fill the sign bit.
    fn greatest_magnitude(&self, radix: u32) -> u64 {
        if radix == 10 { 1 << (self.bits - 1) } else { u64::MAX >> (u64::BITS - self.bits) }
    }

    /// The integer of this type that has the same low bits as `value`.
    fn wrapped(&self, value: u64) -> Literal {
        let unused_bits = u64::BITS - self.bits;
        let sign_extended = (value.cast_signed() << unused_bits) >> unused_bits;
        (self.literal)(sign_extended)
    }
}

/// The value of an integer token, which has a minus sign before it if `negative`.
pub fn integer(token: &str, negative: bool, span: Span) -> Result<Literal> {
    let number = token.trim_end_matches(is_suffix);
    let Some(ty) = IntegerType::of_suffix(&token[number.len()..]) else {
        return Err(unknown_suffix(span));
    };
    let number = number.replace('_', "");
    let (radix, digits) = match number.as_bytes() {
        [b'0', b'x' | b'X', ..] => (16, &number[2..]),
        [b'0', b'o' | b'O', ..] => (8, &number[2..]),
        [b'0', b'b' | b'B', ..] => (2, &number[2..]),
        _ => (10, &number[..]),
    };
    let magnitude = match u64::from_str_radix(digits, radix) {
        Ok(magnitude) if magnitude <= ty.greatest_magnitude(radix) => magnitude,
        _ => {
            let message = format!("this literal is outside the range of `{}`", ty.name);
            return Err(Diagnostic::ill_typed(span, message));
        }
    };
    let value = if negative { magnitude.wrapping_neg() } else { magnitude };
    Ok(ty.wrapped(value))
}

/// A float token, spelt with its sign and without underscores.
pub(crate) fn float(token: &str, negative: bool, span: Span) -> Result<String> {
    if token.ends_with(is_suffix) {
        return Err(unknown_suffix(span));
    }
    let sign = if negative { "-" } else { "" };
    Ok([sign, &token.replace('_', "")].concat())
}

/// Whether a letter can be a number's suffix, which it can unless it is a hexadecimal digit.
fn is_suffix(letter: char) -> bool {
    matches!(letter, 'g'..='z' | 'G'..='Z')
}

fn unknown_suffix(span: Span) -> Diagnostic {
    Diagnostic::unsupported(span, "literals with a suffix for a preprocessor")
}

/// The byte of a character token. In a file that was saved as Latin-1, `'é'` is one byte too.
pub(crate) fn character(token: &str, is_latin1: bool, span: Span) -> Result<u8> {
    let inside = &token[1..token.len() - 1];
    if let Some(escaped) = inside.strip_prefix('\\') {
        let Some(escape) = ByteEscape::starting(escaped) else {
            return Err(Diagnostic::syntax(span, "there is no such escape"));
        };
        return byte(escape.code, span);
    }
    match inside.chars().next() {
        Some(plain) if plain.is_ascii() || is_latin1 => byte(plain.into(), span),
        _ => {
            let message = "a character is one byte, and in UTF-8 this one takes more";
            Err(Diagnostic::syntax(span, message))
        }
    }
}

/// The bytes of a string token.
pub(crate) fn string(token: &str, span: Span) -> Result<Vec<u8>> {
    // A quoted string `{tag|...|tag}` has no escapes, and its two delimiters have one length.
    if token.starts_with('{')
        && let Some(bar) = token.find('|')
    {
        let delimiter = bar + 1;
        return Ok(token.as_bytes()[delimiter..token.len() - delimiter].to_vec());
    }
    let mut bytes = Vec::new();
    let mut rest = &token[1..token.len() - 1];
    while let Some((plain, escaped)) = rest.split_once('\\') {
        bytes.extend(plain.bytes());
        rest = push_escape(&mut bytes, escaped, span)?;
    }
    bytes.extend(rest.bytes());
    Ok(bytes)
}

/// Adds the bytes of the escape that starts `escaped`, which follows a backslash in a string.
/// Returns the text after the escape.
fn push_escape<'a>(bytes: &mut Vec<u8>, escaped: &'a str, span: Span) -> Result<&'a str> {
    if let Some(next_line) = escaped.strip_prefix('\n') {
        return Ok(next_line.trim_start_matches([' ', '\t']));
    }
    if let Some(escape) = ByteEscape::starting(escaped) {
        bytes.push(byte(escape.code, span)?);
        return Ok(&escaped[escape.length..]);
    }
    if let Some(digits) = unicode_digits(escaped) {
        let Some(scalar) = unicode_scalar(digits) else {
            let message = format!("{digits} is not a Unicode scalar value");
            return Err(Diagnostic::syntax(span, message));
        };
        bytes.extend(scalar.encode_utf8(&mut [0; 4]).bytes());
        return Ok(&escaped["u{}".len() + digits.len()..]);
    }
    // OCaml only warns of an unknown escape, and keeps its backslash.
    bytes.push(b'\\');
    Ok(escaped)
}

/// An escape for one byte, such as `\n`, `\065` or `\x41`.
struct ByteEscape {
    /// The number that is written, which may be too great for a byte.
    code: u32,
    /// How many bytes it takes after the backslash.
    length: usize,
}

impl ByteEscape {
    /// The escape that starts `escaped`, which follows a backslash.
    fn starting(escaped: &str) -> Option<ByteEscape> {
        let meaning = match escaped.chars().next()? {
            quoted @ ('\\' | '\'' | '"' | ' ') => quoted,
            'n' => '\n',
            't' => '\t',
            'b' => '\x08',
            'r' => '\r',
            'x' => return ByteEscape::numeric(escaped, 1..3, 16),
            'o' => return ByteEscape::numeric(escaped, 1..4, 8),
            _ => return ByteEscape::numeric(escaped, 0..3, 10),
        };
        Some(ByteEscape { code: meaning.into(), length: 1 })
    }

    /// The escape whose digits fill this range of `escaped`, if digits do.
    fn numeric(escaped: &str, range: Range<usize>, radix: u32) -> Option<ByteEscape> {
        let length = range.end;
        let digits = escaped.get(range)?;
        if !digits.chars().all(|digit| digit.is_digit(radix)) {
            return None;
        }
        let code = u32::from_str_radix(digits, radix).ok()?;
        Some(ByteEscape { code, length })
    }
}

fn byte(code: u32, span: Span) -> Result<u8> {
    u8::try_from(code)
        .map_err(|_| Diagnostic::syntax(span, format!("the escape {code} is more than 255")))
}

/// The digits of the `u{1F42B}` that starts `escaped`, if such an escape does.
fn unicode_digits(escaped: &str) -> Option<&str> {
    let inside = escaped.strip_prefix("u{")?;
    let count = inside.bytes().take_while(u8::is_ascii_hexdigit).count();
    let (digits, after) = inside.split_at(count);
    if count > 0 && after.starts_with('}') { Some(digits) } else { None }
}

fn unicode_scalar(digits: &str) -> Option<char> {
    if digits.len() > MAX_UNICODE_DIGITS {
        return None;
    }
    let code = u32::from_str_radix(digits, 16).ok()?;
    char::from_u32(code)
}
