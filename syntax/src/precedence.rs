//! The precedence of OCaml's infix operators, for the parser and the printer. Higher binds tighter.

pub const ASSIGN: u8 = 3;
pub const COMMA: u8 = 4;
pub const CONS: u8 = 9;
pub const NEGATE: u8 = 13;
pub const APPLY: u8 = 14;
pub const SIMPLE: u8 = 15;

/// An operator's level, and whether it groups to the right.
pub fn infix(operator: &str) -> Option<(u8, bool)> {
    Some(match operator.as_bytes() {
        b"|" | b"->" | b"<-" | b"|]" | b">]" | b">}" => return None,
        b":=" => (ASSIGN, true),
        b"," => (COMMA, false),
        b"or" | b"||" => (5, true),
        b"&" | b"&&" => (6, true),
        b"!=" | [b'=' | b'<' | b'>' | b'|' | b'&' | b'$', ..] => (7, false),
        [b'@' | b'^', ..] => (8, true),
        b"::" => (CONS, true),
        [b'+' | b'-', ..] => (10, false),
        b"lsl" | b"lsr" | b"asr" | [b'*', b'*', ..] => (12, true),
        b"mod" | b"land" | b"lor" | b"lxor" | [b'*' | b'/' | b'%', ..] => (11, false),
        _ => return None,
    })
}
