//! Names. Each is checked before it is written, so that no string of the file can pass for syntax.

use super::heap::Value;
use crate::lexer::{RAW, as_name, is_name};
use crate::{Class, Diagnostic, Result};

/// The most bytes in a name.
const MAX_NAME_BYTES: usize = 1000;

/// Whether it is a name as the file has it, where a keyword has no `\#`.
fn is_word(name: &str) -> bool {
    name != "_" && !name.starts_with(RAW) && is_name(as_name(name))
}

fn is_operator(name: &str) -> bool {
    let symbols = name.strip_prefix("let").or(name.strip_prefix("and")).unwrap_or(name);
    // Brackets may only end an indexing operator. Elsewhere they could open a comment.
    let getter = symbols.strip_suffix("<-").unwrap_or(symbols);
    let brackets = ["()", "[]", "{}", "(;..)", "[;..]", "{;..}"];
    let before_brackets = brackets.into_iter().find_map(|pair| getter.strip_suffix(pair));
    let symbols = before_brackets.filter(|_| name.starts_with('.')).unwrap_or(symbols);
    let is_symbol = |byte: u8| b"!$%&*+-./:<=>?@^|~#".contains(&byte);
    matches!(name, "mod" | "land" | "lor" | "lxor" | "lsl" | "lsr" | "asr" | "or")
        || (!symbols.is_empty() && symbols.bytes().all(is_symbol))
}

/// A string of the file that is short enough to be a name.
pub(super) fn any(name: Value<'_>) -> Result<&[u8]> {
    let bytes = name.bytes()?;
    if bytes.len() > MAX_NAME_BYTES {
        return Err(Diagnostic::limit(format!("a name may have at most {MAX_NAME_BYTES} bytes")));
    }
    Ok(bytes)
}

/// A string of the file, if it is a name of the kind that is wanted.
fn checked(name: Value<'_>, is_wanted: impl Fn(&str) -> bool) -> Result<&str> {
    let bytes = any(name)?;
    str::from_utf8(bytes).ok().filter(|name| is_wanted(name)).ok_or_else(|| {
        let message = format!("not supported: the name `{}`", bytes.escape_ascii());
        Diagnostic::new(Class::Declined, message)
    })
}

/// The name of a type, a module, a field or a label.
pub(super) fn word(name: Value<'_>) -> Result<&str> {
    checked(name, is_word).map(as_name)
}

pub(super) fn value_name(identifier: Value) -> Result<String> {
    let name = checked(identifier.first()?, |name| is_word(name) || is_operator(name))?;
    Ok(if is_word(name) { as_name(name).into() } else { format!("( {name} )") })
}

pub(super) fn constructor_name(identifier: Value<'_>) -> Result<&str> {
    let is_special = |name: &str| matches!(name, "[]" | "()" | "::" | "true" | "false");
    let name = checked(identifier.first()?, |name| {
        (is_word(name) && as_name(name) == name) || is_special(name)
    })?;
    Ok(if name == "::" { "(::)" } else { name })
}

/// Whether it is one of the types that OCaml makes up for a row, such as `#c` or `t#row`.
pub(super) fn names_row(name: Value) -> Result<bool> {
    Ok(name.bytes()?.contains(&b'#'))
}

/// The `t` of `t#row`.
pub(super) fn row_owner(name: Value<'_>) -> Result<Option<&str>> {
    let owner = str::from_utf8(any(name)?).ok().and_then(|name| name.strip_suffix("#row"));
    Ok(owner.filter(|owner| is_word(owner)).map(as_name))
}
