//! Takes dotted names apart, such as `List.map` and `F(X).t`.

use crate::lexer::RAW;
use rustc_hash::FxHashSet;

/// The modules of a dotted name, each with its dot, and the rest.
///
/// A module may be applied, as in `F(X).t`, and one that a signature cannot name is numbered
/// after a `#` or a `%`. The rest may have dots of its own, as the operator in `Float.+.` does.
pub(super) fn split_modules(name: &str) -> (&str, &str) {
    let mut modules_end = 0;
    let mut open_parentheses = 0_usize;
    let mut previous = '.';
    // The last character always belongs to the rest.
    let mut candidates = name.char_indices();
    candidates.next_back();
    for (offset, character) in candidates {
        let starts_module = matches!(previous, '.' | '(');
        match character {
            _ if starts_module && character.is_uppercase() => {}
            _ if starts_module => break,
            '.' if open_parentheses == 0 => modules_end = offset + 1,
            '.' => {}
            '(' => open_parentheses += 1,
            ')' if open_parentheses > 0 => open_parentheses -= 1,
            _ if previous != ')' && continues_module(character) => {}
            _ => break,
        }
        previous = character;
    }
    name.split_at(modules_end)
}

fn continues_module(character: char) -> bool {
    character.is_alphanumeric() || "_'#%".contains(character)
}

/// The name that is looked up first in a path, and which a nearer declaration may therefore hide.
pub(super) fn first_word(path: &str) -> &str {
    path.split(['.', '(', ')']).next().unwrap_or(path)
}

/// What follows the last dot.
pub(super) fn last_word(path: &str) -> &str {
    path.rsplit('.').next().unwrap_or(path)
}

/// Cuts a path wherever another starts within it: `F(X).t` is `F(` and `X).t`.
pub(super) fn pieces(path: &str) -> impl Iterator<Item = &str> {
    path.split_inclusive('(')
}

/// A path as it is written with `Stdlib` open, where the names in `taken` hide that module's.
pub(super) fn without_stdlib(path: &str, taken: &FxHashSet<&str>) -> String {
    let shortened = pieces(path).map(|piece| match piece.strip_prefix("Stdlib.") {
        Some(short) if !taken.contains(first_word(short)) => short,
        _ => piece,
    });
    shortened.collect()
}

/// Whether a path of version 1 goes through a module that has no name, and so has a number.
pub(super) fn is_unnamed(path: &str) -> bool {
    path.replace(RAW, "").contains(['#', '%'])
}
