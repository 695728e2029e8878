//! The types that every OCaml file has in scope, as of OCaml 4.13.
//!
//! A list has a name for each, followed by `/` and the number of its parameters if it has any.

/// Those that the compiler itself defines.
const PREDEFINED: &str = "int int32 int64 nativeint float char string bytes exn bool unit \
                          floatarray extension_constructor list/1 option/1 array/1 lazy_t/1";

/// Those of `Stdlib` and its modules.
const LIBRARY: &str = include_str!("standard_types.txt");

/// Whether OCaml has a type of this name with this many parameters.
pub(super) fn is_standard(name: &str, arity: usize) -> bool {
    let has = |list, name| entries(list).any(|entry| entry == (name, arity));
    has(PREDEFINED, name) || has(LIBRARY, name.strip_prefix("Stdlib.").unwrap_or(name))
}

/// The names of them all, which a type that a file defines must not hide.
pub(super) fn standard_names() -> impl Iterator<Item = &'static str> {
    entries(PREDEFINED).chain(entries(LIBRARY)).map(|(name, _)| name)
}

fn entries(list: &str) -> impl Iterator<Item = (&str, usize)> {
    list.split_whitespace().map(|entry| match entry.split_once('/') {
        Some((name, arity)) => (name, arity.parse().expect("an arity is a number")),
        None => (entry, 0),
    })
}

#[cfg(test)]
mod tests {
    use super::is_standard;

    #[test]
    fn a_name_is_standard_only_at_its_own_arity() {
        assert!(is_standard("result", 2) && is_standard("bytes", 0) && is_standard("Seq.t", 1));
        assert!(!is_standard("result", 1) && !is_standard("bytes", 1) && !is_standard("Seq.t", 0));
    }

    #[test]
    fn only_the_librarys_types_are_in_stdlib() {
        assert!(is_standard("Stdlib.ref", 1) && is_standard("Stdlib.Hashtbl.t", 2));
        assert!(!is_standard("Stdlib.int", 0) && !is_standard("Set.t", 0));
    }
}
