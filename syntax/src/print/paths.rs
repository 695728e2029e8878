//! Takes dotted names apart, such as `List.map` and `F(X).t`.

use rustc_hash::FxHashSet;

/// The modules of a dotted name, each with its dot, and the rest.
///
/// A module may be applied, as in `F(X).t`, and one that a signature cannot name is numbered
/// after a `#` or a `%`. The rest may have dots of its own, as the operator in `Float.+.` does.
pub(super) fn split_modules(name: &str) -> (&str, &str) {
    let mut modules_end = 0;
    let mut open_parentheses = 0_usize;
    let mut previous = b'.';
    // The last byte always belongs to the rest.
    let candidates = name.bytes().take(name.len().saturating_sub(1));
    for (offset, byte) in candidates.enumerate() {
        let starts_module = matches!(previous, b'.' | b'(');
        match byte {
            b'A'..=b'Z' if starts_module => {}
            _ if starts_module => break,
            b'.' if open_parentheses == 0 => modules_end = offset + 1,
            b'.' => {}
            b'(' => open_parentheses += 1,
            b')' if open_parentheses > 0 => open_parentheses -= 1,
            _ if previous != b')' && continues_module(byte) => {}
            _ => break,
        }
        previous = byte;
    }
    name.split_at(modules_end)
}

fn continues_module(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || b"_'#%".contains(&byte)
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
    path.contains(['#', '%'])
}
