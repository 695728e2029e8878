//! A value, written as a pattern, from what the splits have fixed of it.

use super::shapes::{Cell, Key, Patterns};
use std::ops::Range;
use typecert_kernel::{Form, Literal, StepId};
use typecert_syntax::print::{Names, literal, quoted, value_name};

const MAX_DEPTH: usize = 40;

/// The value in a column has this key, and its parts are in these columns.
pub(super) struct Known<'a> {
    pub column: usize,
    pub like: Cell,
    pub key: Key<'a>,
    pub parts: Range<usize>,
}

pub(super) fn value(patterns: Patterns, known: &[Known], roots: usize) -> String {
    (0..roots)
        .map(|column| part(patterns, known, column, roots > 1, 0))
        .collect::<Vec<_>>()
        .join(" ")
}

/// A pattern as the source has it, which stands for each of its values.
pub(super) fn instance(patterns: Patterns, pattern: StepId) -> String {
    patterns.steps[pattern.index()]
        .term
        .map(|term| Names::new(patterns.program).brief_term(term, 80))
        .unwrap_or_default()
}

fn part(
    patterns: Patterns,
    known: &[Known],
    column: usize,
    is_argument: bool,
    depth: usize,
) -> String {
    let Some(Known { like, key, parts, .. }) =
        known.iter().find(|own| own.column == column).filter(|_| depth < MAX_DEPTH)
    else {
        return "_".into();
    };
    let all = |is_argument: bool| -> Vec<String> {
        parts.clone().map(|column| part(patterns, known, column, is_argument, depth + 1)).collect()
    };
    let (text, components) = (
        |name: typecert_kernel::Name| value_name(&patterns.program.names[name.index()]),
        patterns.owner(*like).map_or(&[][..], |owner| owner.2),
    );
    let bracketed = |compound: String| if is_argument { format!("({compound})") } else { compound };
    let constructor = match (patterns.form(*like), *key) {
        (_, Key::Other) => return "_".into(),
        (Form::Literal(Literal::Float(_)), Key::Text(bytes)) => {
            return String::from_utf8_lossy(bytes).into();
        }
        (_, Key::Text(bytes)) => return quoted(bytes),
        (Form::Literal(Literal::Char(_)) | Form::Range(..), Key::Number(code)) => {
            return literal(&Literal::Char(code as u8));
        }
        (Form::Literal(own), Key::Number(n)) => {
            return format!("{n}{}", literal(own).trim_start_matches(|c: char| !c.is_alphabetic()));
        }
        (Form::Tuple, _) => return format!("({})", all(false).join(", ")),
        (Form::Array, _) => return format!("[|{}|]", all(false).join("; ")),
        (Form::Record(_), _) => {
            return format!(
                "{{{}}}",
                components
                    .iter()
                    .zip(all(false))
                    .map(|(field, value)| format!("{} = {value}", text(field.name)))
                    .collect::<Vec<_>>()
                    .join("; ")
            );
        }
        (Form::Tag(_), Key::Number(n)) => {
            return bracketed(format!(
                "`{} {}",
                text(patterns.tags(*like)[n as usize]),
                all(true).concat()
            ));
        }
        (Form::Construct(_) | Form::List, Key::Number(n)) => &components[n as usize],
        (_, Key::Exception(id)) => &patterns.program.declarations[id as usize].components[0],
        (Form::Unpack(_), _) => return bracketed(format!("pack (_, {})", all(false).concat())),
        _ => return bracketed(format!("lazy {}", all(true).concat())),
    };
    // The tail of a list is written once, so that a long list takes no more than its length.
    let arguments =
        if text(constructor.name) == "(::)" { vec![String::new(); parts.len()] } else { all(true) };
    match (&*text(constructor.name), &arguments[..]) {
        (name, _) if constructor.types.is_empty() => name.into(),
        ("(::)", _) => {
            let inner = || {
                known
                    .iter()
                    .find(|own| own.column == parts.start)
                    .map_or(usize::MAX - 1, |pair| pair.parts.start)
            };
            let pair = if parts.len() == 2 { parts.start } else { inner() };
            bracketed(format!(
                "{} :: {}",
                part(patterns, known, pair, true, depth + 1),
                part(patterns, known, pair + 1, false, depth + 1)
            ))
        }
        (name, arguments) => bracketed(format!("{name} {}", arguments.concat())),
    }
}
