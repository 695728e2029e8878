//! When a type satisfies a row, and when two rows are equal.

use super::Forge;
use typecert_kernel::{Claim, Fault, Pair, builtin};

/// A certificate whose last claim is that two types are equal.
fn equating(left: &str, right: &str) -> Forge {
    let mut forge = Forge::new("type hidden = private [> `A of int ]");
    let left = forge.written(left);
    let right = forge.written(right);
    let types = Pair { left, right, names: vec![builtin::ALPHA; 2] };
    forge.claims.push(Claim::Unifies { types, solution: Vec::new() });
    forge
}

#[track_caller]
fn are_equal(left: &str, right: &str) {
    for forge in [equating(left, right), equating(right, left)] {
        assert!(typecert_kernel::check(forge.certificate()).is_ok(), "{left} and {right}");
    }
}

#[track_caller]
fn differ(left: &str, right: &str) {
    equating(left, right).fails_in_last("claim", Fault::TypeMismatch);
    equating(right, left).fails_in_last("claim", Fault::TypeMismatch);
}

#[test]
fn a_row_is_the_type_that_is_put_for_its_variable_if_that_satisfies_it() {
    for (bound, row) in [
        ("[> @ A int ]", "[ A int B ]"),
        ("[> @ A ]", "[> '0 A B ]"),
        ("[> @ A? int ]", "[ B ]"),
        ("[< @ A? int B! ]", "[ A int ]"),
        ("[< @ A? int B! ]", "[ B ]"),
        ("[< @ A? int int ]", "[ A int ]"),
        ("[< @ A? int B! ]", "[< '0 A? bool int ]"),
        ("[< @ A! int B! ]", "[ B ]"),
        ("{> @ m int }", "{ m int n bool }"),
        ("[> @ A int ]", "hidden"),
    ] {
        are_equal(&bound.replace('@', row), row);
    }
}

#[test]
fn a_row_is_no_type_that_fails_to_satisfy_it() {
    for (bound, row) in [
        // It is no row, or of the other sort.
        ("[> @ A ]", "int"),
        ("[> @ ]", "{ }"),
        ("{> @ }", "[ A ]"),
        // What is present must be.
        ("[> @ A ]", "[ B ]"),
        ("[> @ A ]", "[< '0 A! B! ]"),
        ("{> @ m int }", "{ n int }"),
        ("[> @ B ]", "hidden"),
        // A closed row allows no more.
        ("[< @ A! ]", "[ A B ]"),
        ("[< @ A! B! ]", "[> '0 A B ]"),
        ("[< @ A? int ]", "hidden"),
        // An open row may yet have the tag, at any type.
        ("[> @ A? int ]", "[> '0 B ]"),
        // The arguments agree.
        ("[> @ A int ]", "[ A bool ]"),
        ("[> @ A int ]", "[ A ]"),
        ("[> @ A ]", "[ A int ]"),
        ("[< @ A? int ]", "[ A ]"),
        ("[< @ A! ]", "[ A int ]"),
        ("[< @ A? int bool ]", "[ A int ]"),
        ("[< @ A! int ]", "[ A int ]"),
        ("[< @ A! int ]", "[ A ]"),
        ("{> @ m int }", "{ m bool }"),
        // A match would take the one tag for the other.
        ("[> @ jagJhn? int ]", "[ oZshTt bool ]"),
    ] {
        differ(&bound.replace('@', row), row);
    }
}

#[test]
fn every_row_of_a_chain_is_satisfied() {
    are_equal("[> [> [ A B ] A ] B ]", "[ A B ]");
    differ("[> [> [ A B ] C ] B ]", "[ A B ]");
    differ("[> [> [ A B ] A ] C ]", "[ A B ]");
}

#[test]
fn equal_rows_have_one_kind_one_variable_and_the_same_fields() {
    are_equal("[< '0 A? int bool ]", "[< '0 A? bool int ]");
    differ("[> '0 A ]", "[> '1 A ]");
    differ("[> '0 A ]", "[< '0 A ]");
    differ("[> '0 A ]", "[> '0 B ]");
    differ("[< '0 A B! ]", "[< '0 A! B ]");
    differ("[< '0 A? int bool ]", "[< '0 A? int char ]");
    differ("hidden", "[ A int ]");
}
