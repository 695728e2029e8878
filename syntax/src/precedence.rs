//! The precedence of OCaml's infix operators, for the parser and the printer.
//!
//! A level is a number, and a higher one binds tighter.

/// `a := b`, the loosest of the operators.
pub const ASSIGN: u8 = 3;
/// `a, b`
pub const COMMA: u8 = 4;
/// `a || b`
const OR: u8 = 5;
/// `a && b`
const AND: u8 = 6;
/// `a = b`
const COMPARE: u8 = 7;
/// `a @ b`
const CONCATENATE: u8 = 8;
/// `a :: b`
pub const CONS: u8 = 9;
/// `a + b`
const ADD: u8 = 10;
/// `a * b`
const MULTIPLY: u8 = 11;
/// `a ** b`
const POWER: u8 = 12;
/// `- a`
pub const NEGATE: u8 = 13;
/// `f a`
#[cfg(feature = "terms")]
pub const APPLY: u8 = 14;
/// A name, a literal or a bracket: whatever can be an argument as it stands.
#[cfg(feature = "terms")]
pub const SIMPLE: u8 = 15;

/// How an infix operator binds.
#[derive(Clone, Copy)]
pub struct Precedence {
    /// The level of an expression that the operator makes.
    pub level: u8,
    /// The lowest level that its left operand may have without parentheses.
    #[cfg_attr(not(feature = "terms"), expect(dead_code, reason = "only the printer reads it"))]
    pub left: u8,
    /// The lowest level that its right operand may have without parentheses.
    pub right: u8,
}

impl Precedence {
    /// An operator like `-`, where `a - b - c` is `(a - b) - c`.
    fn grouping_left(level: u8) -> Precedence {
        Precedence { level, left: level, right: level + 1 }
    }

    /// An operator like `@`, where `a @ b @ c` is `a @ (b @ c)`.
    fn grouping_right(level: u8) -> Precedence {
        Precedence { level, left: level + 1, right: level }
    }
}

/// How an operator binds, if it is an infix one. For most, the first character decides.
pub fn infix(operator: &str) -> Option<Precedence> {
    let precedence = match operator.as_bytes() {
        // These start as operators do, but are punctuation.
        b"|" | b"->" | b"<-" | b"|]" | b">]" | b">}" => return None,
        b":=" => Precedence::grouping_right(ASSIGN),
        b"," => Precedence::grouping_left(COMMA),
        b"or" | b"||" => Precedence::grouping_right(OR),
        b"&" | b"&&" => Precedence::grouping_right(AND),
        b"!=" => Precedence::grouping_left(COMPARE),
        [b'=' | b'<' | b'>' | b'|' | b'&' | b'$', ..] => Precedence::grouping_left(COMPARE),
        [b'@' | b'^', ..] => Precedence::grouping_right(CONCATENATE),
        b"::" => Precedence::grouping_right(CONS),
        [b'+' | b'-', ..] => Precedence::grouping_left(ADD),
        b"lsl" | b"lsr" | b"asr" | [b'*', b'*', ..] => Precedence::grouping_right(POWER),
        b"mod" | b"land" | b"lor" | b"lxor" => Precedence::grouping_left(MULTIPLY),
        [b'*' | b'/' | b'%', ..] => Precedence::grouping_left(MULTIPLY),
        _ => return None,
    };
    Some(precedence)
}
