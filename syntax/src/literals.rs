//! The values of literal tokens.

use crate::{Diagnostic, Result, Span};
use typecert_kernel::Literal;

/// An integer token. As in OCaml, a decimal may reach the magnitude of the least integer, and the
/// other bases may fill the sign bit.
pub fn integer(token: &str, negative: bool, span: Span) -> Result<Literal> {
    let digits = token.trim_end_matches(|c: char| matches!(c, 'g'..='z' | 'G'..='Z'));
    let (bits, name, literal): (u32, &str, fn(i64) -> Literal) = match &token[digits.len()..] {
        "" => (63, "int", Literal::Int),
        "l" => (32, "int32", Literal::Int32),
        "L" => (64, "int64", Literal::Int64),
        "n" => (64, "nativeint", Literal::Nativeint),
        _ => {
            return Err(Diagnostic::unsupported(span, "literals with a suffix for a preprocessor"));
        }
    };
    let digits = digits.replace('_', "");
    let (radix, digits) = match digits.as_bytes() {
        [b'0', b'x' | b'X', ..] => (16, &digits[2..]),
        [b'0', b'o' | b'O', ..] => (8, &digits[2..]),
        [b'0', b'b' | b'B', ..] => (2, &digits[2..]),
        _ => (10, &digits[..]),
    };
    let greatest = if radix == 10 { 1 << (bits - 1) } else { u64::MAX >> (64 - bits) };
    let Some(magnitude) =
        u64::from_str_radix(digits, radix).ok().filter(|&value| value <= greatest)
    else {
        return Err(Diagnostic::ill_typed(
            span,
            format!("this literal is outside the range of `{name}`"),
        ));
    };
    let value = if negative { magnitude.wrapping_neg() } else { magnitude }.cast_signed();
    Ok(literal((value << (64 - bits)) >> (64 - bits)))
}

/// A float token, spelt with its sign and without underscores.
pub fn float(token: &str, negative: bool, span: Span) -> Result<String> {
    if token.ends_with(|c: char| matches!(c, 'g'..='z' | 'G'..='Z')) {
        return Err(Diagnostic::unsupported(span, "literals with a suffix for a preprocessor"));
    }
    Ok([if negative { "-" } else { "" }, &token.replace('_', "")].concat())
}

/// The escape at the start of `rest`, which follows a backslash: its code and its length.
fn escape(rest: &str) -> Option<(u32, usize)> {
    let number = |from: usize, to: usize, radix: u32| {
        let digits =
            rest.get(from..to).filter(|digits| digits.chars().all(|c| c.is_digit(radix)))?;
        Some((u32::from_str_radix(digits, radix).ok()?, to))
    };
    match rest.chars().next()? {
        quoted @ ('\\' | '\'' | '"' | ' ') => Some((quoted.into(), 1)),
        'n' => Some((10, 1)),
        't' => Some((9, 1)),
        'b' => Some((8, 1)),
        'r' => Some((13, 1)),
        'x' => number(1, 3, 16),
        'o' => number(1, 4, 8),
        _ => number(0, 3, 10),
    }
}

fn byte(code: u32, span: Span) -> Result<u8> {
    u8::try_from(code)
        .map_err(|_| Diagnostic::syntax(span, format!("the escape {code} is more than 255")))
}

pub fn character(token: &str, latin1: bool, span: Span) -> Result<u8> {
    let inside = &token[1..token.len() - 1];
    match (inside.strip_prefix('\\'), inside.chars().next()) {
        (Some(rest), _) => byte(
            escape(rest).ok_or_else(|| Diagnostic::syntax(span, "there is no such escape"))?.0,
            span,
        ),
        (None, Some(plain)) if plain.is_ascii() || latin1 => byte(plain.into(), span),
        _ => Err(Diagnostic::syntax(
            span,
            "a character is one byte, and in UTF-8 this one takes more",
        )),
    }
}

pub fn string(token: &str, span: Span) -> Result<Vec<u8>> {
    if let (Some(b'{'), Some(bar)) = (token.bytes().next(), token.find('|')) {
        return Ok(token.as_bytes()[bar + 1..token.len() - bar - 1].to_vec());
    }
    let (mut bytes, mut rest) = (Vec::new(), &token[1..token.len() - 1]);
    while let Some((plain, escaped)) = rest.split_once('\\') {
        bytes.extend(plain.bytes());
        rest = if let Some(next_line) = escaped.strip_prefix('\n') {
            next_line.trim_start_matches([' ', '\t'])
        } else if let Some((code, length)) = escape(escaped) {
            bytes.push(byte(code, span)?);
            &escaped[length..]
        } else if let Some((digits, after)) = unicode_escape(escaped) {
            let scalar = u32::from_str_radix(digits, 16)
                .ok()
                .filter(|_| digits.len() <= 6)
                .and_then(char::from_u32);
            let scalar = scalar.ok_or_else(|| {
                Diagnostic::syntax(span, format!("{digits} is not a Unicode scalar value"))
            })?;
            bytes.extend(scalar.encode_utf8(&mut [0; 4]).bytes());
            after
        } else {
            // OCaml only warns of an unknown escape, and keeps its backslash.
            bytes.push(b'\\');
            escaped
        };
    }
    bytes.extend(rest.bytes());
    Ok(bytes)
}

fn unicode_escape(escaped: &str) -> Option<(&str, &str)> {
    let inside = escaped.strip_prefix("u{")?;
    let (digits, after) = inside.split_at(inside.bytes().take_while(u8::is_ascii_hexdigit).count());
    after.strip_prefix('}').filter(|_| !digits.is_empty()).map(|after| (digits, after))
}
