//! How one name or one literal is spelt, whatever program it is in.

use super::paths::split_modules;
use crate::format_strings::spelt_by;
use crate::lexer::is_name;
use std::borrow::Cow;

/// For each built-in type, the module of `Stdlib` in which it is called `t`. That name serves when
/// a program has taken the usual one.
pub(super) const ALIASES: [&str; builtin::COUNT as usize] = [
    "Int",
    "Int32",
    "Int64",
    "Nativeint",
    "Float",
    "Char",
    "String",
    "Printexc",
    "Bool",
    "Unit",
    "List",
    "Option",
    "Array",
    "Lazy",
];

/// A name that must be one word, in quotes if it is not.
pub(super) fn word(name: &str) -> Cow<'_, str> {
    if is_identifier(name) || name == "_" { name.into() } else { quoted(name.as_bytes()).into() }
}

use std::fmt::Write;
use typecert_kernel::{Literal, builtin};

/// The infix operators that are spelt with letters.
const WORD_OPERATORS: [&str; 8] = ["mod", "land", "lor", "lxor", "lsl", "lsr", "asr", "or"];

/// What ends the name of an indexing operator such as `.%()`, before any `<-`.
const INDEX_BRACKETS: [&str; 6] = ["()", "[]", "{}", "(;..)", "[;..]", "{;..}"];

/// The characters of operators.
const SYMBOLS: &[u8] = b"!$%&*+-./:<=>?@^|~#";

/// A string literal, in ASCII.
pub fn quoted(bytes: &[u8]) -> String {
    between_quotes(b'"', bytes)
}

/// A literal whose text needs no table of names. A float's does, so it is only `<float>`.
pub fn literal(literal: &Literal) -> String {
    match literal {
        Literal::Int(number) => number.to_string(),
        Literal::Int32(number) => format!("{number}l"),
        Literal::Int64(number) => format!("{number}L"),
        Literal::Nativeint(number) => format!("{number}n"),
        Literal::Float(_) => "<float>".into(),
        Literal::Char(byte) => between_quotes(b'\'', &[*byte]),
        Literal::String(bytes) => quoted(bytes),
    }
}

fn between_quotes(quote: u8, bytes: &[u8]) -> String {
    let mut text = String::from(char::from(quote));
    for &byte in bytes {
        match byte {
            b'\n' => text.push_str("\\n"),
            b'\t' => text.push_str("\\t"),
            _ if byte == quote || byte == b'\\' => text.extend(['\\', byte.into()]),
            b' '..=b'~' => text.push(byte.into()),
            _ => write!(text, "\\{byte:03}").expect("a string takes whatever is written to it"),
        }
    }
    text.push(quote.into());
    text
}

/// A value's, a field's or a constructor's name, as it is written where it is declared. A name
/// that no source could have is put in quotes.
pub fn value_name(name: &str) -> Cow<'_, str> {
    if let Some(format) = spelt_by(name) {
        return format!("(format {})", quoted(&format)).into();
    }
    let (modules, last) = split_modules(name);
    match last {
        "[]" | "()" | "true" | "false" => name.into(),
        "::" => format!("{modules}(::)").into(),
        _ if is_operator(last) => format!("{modules}( {last} )").into(),
        _ if is_identifier(last) => name.into(),
        _ => quoted(name.as_bytes()).into(),
    }
}

/// The name of the type variable with this number: `'a` to `'z`, then `'a1` and so on.
pub fn variable_name(number: usize) -> String {
    const LETTERS: usize = 26;
    let letter = char::from(b'a' + (number % LETTERS) as u8);
    match number / LETTERS {
        0 => format!("'{letter}"),
        round => format!("'{letter}{round}"),
    }
}

/// Whether a text is one word, and no keyword unless it is marked as raw.
pub fn is_identifier(text: &str) -> bool {
    is_name(text)
}

/// Whether a name reads as an ordinary type variable, and not as a weak one or as a character.
pub(super) fn is_variable(name: &str) -> bool {
    let Some(word) = name.strip_prefix('\'') else { return false };
    let looks_weak = word.starts_with('_');
    let looks_like_character = word.as_bytes().get(1) == Some(&b'\'');
    is_identifier(word) && !looks_weak && !looks_like_character
}

fn is_operator(name: &str) -> bool {
    if WORD_OPERATORS.contains(&name) {
        return true;
    }
    let after_keyword = name.strip_prefix("let").or(name.strip_prefix("and"));
    let indexer = name.trim_end_matches("<-");
    let before_brackets = INDEX_BRACKETS.iter().find_map(|brackets| indexer.strip_suffix(brackets));
    let symbols = after_keyword.or(before_brackets).unwrap_or(name);
    !symbols.is_empty() && symbols.bytes().all(|byte| SYMBOLS.contains(&byte))
}
