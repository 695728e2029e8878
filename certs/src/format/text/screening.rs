//! Refuses a text that the parser of S-expressions could not safely be given.

use crate::format::malformed;
use std::str::Bytes;
use typecert_syntax::{Diagnostic, Result};

/// How deep lists may nest. The format needs 5.
const MAX_DEPTH: usize = 16;

const MAX_MEBIBYTES: usize = 32;

pub(super) fn screen(text: &str) -> Result<()> {
    // A file that is no certificate at all is better told so than told of some detail.
    if !starts_with_list(text) {
        return Err(malformed("it starts as neither format does"));
    }
    // The parser's tree takes up to 40 times the room of the text.
    if text.len() > MAX_MEBIBYTES << 20 {
        let message = format!("a text certificate may have at most {MAX_MEBIBYTES} MiB");
        return Err(Diagnostic::limit(message));
    }
    check_nesting(text)
}

/// Whether the first thing after blank lines and comments is a parenthesis.
fn starts_with_list(text: &str) -> bool {
    let mut lines = text.lines().map(str::trim_start);
    let first = lines.find(|line| !line.is_empty() && !line.starts_with(';'));
    first.is_some_and(|line| line.starts_with('('))
}

/// The parser recurses, so a deep text would overflow its stack.
///
/// Parentheses in strings and comments do not count. So this must see the same strings as the
/// parser does, and it refuses the two things on which they could disagree.
fn check_nesting(text: &str) -> Result<()> {
    let mut depth: usize = 0;
    let mut is_in_atom = false;
    let mut rest = text.bytes();
    while let Some(byte) = rest.next() {
        // Beyond ASCII, the parser may take a character for a space that ends an atom.
        if !byte.is_ascii() {
            return Err(fault(text, &rest, "a character outside ASCII stands outside a comment"));
        }
        // Within an atom, the parser may not take a quote for the start of a string.
        if byte == b'"' && is_in_atom {
            return Err(fault(text, &rest, "a quote stands inside an atom"));
        }
        if byte == b'(' && depth == MAX_DEPTH {
            return Err(fault(text, &rest, &format!("lists nest more than {MAX_DEPTH} deep")));
        }
        match byte {
            b'(' => depth += 1,
            b')' => depth = depth.saturating_sub(1),
            b';' => skip_comment(&mut rest),
            b'"' => skip_string(&mut rest),
            _ => {}
        }
        is_in_atom = !matches!(byte, b'(' | b')' | b';' | b'"') && !byte.is_ascii_whitespace();
    }
    Ok(())
}

fn skip_comment(rest: &mut Bytes) {
    for byte in rest {
        if byte == b'\n' {
            return;
        }
    }
}

/// Moves past the closing quote. A backslash protects the byte after it.
fn skip_string(rest: &mut Bytes) {
    while let Some(byte) = rest.next() {
        if byte == b'"' {
            return;
        }
        if byte == b'\\' {
            rest.next();
        }
    }
}

/// An error on the line where `rest` starts.
fn fault(text: &str, rest: &Bytes, problem: &str) -> Diagnostic {
    let before = text.bytes().take(text.len() - rest.len());
    let line = 1 + before.filter(|&byte| byte == b'\n').count();
    malformed(format!("line {line}: {problem}"))
}
