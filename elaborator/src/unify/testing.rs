//! Runs an algorithm on written types, for the unit tests.

use super::{Algorithm, Outcome, TYPE_WIDTH, solve};
use typecert_kernel::{Claim, Head, System};
use typecert_syntax::print::Names;
use typecert_syntax::{Source, Tables, lower};

fn outcome(algorithm: Algorithm, left: &str, right: &str) -> Outcome {
    let sources = [&Source::new("left", left), &Source::new("right", right)];
    let stated = lower::types(sources, System::Ml, None, &[]).unwrap();
    solve(stated, algorithm, true).unwrap()
}

/// The bindings in their order, once the kernel has accepted them, or else why there are none.
pub(super) fn answer(algorithm: Algorithm, left: &str, right: &str) -> String {
    let certificate = match outcome(algorithm, left, right).answer {
        Ok(certificate) => certificate,
        Err(reason) => return reason,
    };
    assert!(typecert_kernel::check(certificate.clone()).is_ok());
    let [Claim::Unifies { types, solution }] = &certificate.claims[..] else {
        panic!("a unifier is one claim");
    };
    let mut tables = Tables::of(certificate.program);
    let mut bindings = Vec::new();
    for &(level, ty) in solution {
        let variable = tables.ty(Head::Var(level), &[]);
        let names = Names::new(&tables.program);
        let mut printer = names.types().naming(types.names.iter().copied());
        let variable = printer.brief(variable, TYPE_WIDTH);
        bindings.push(format!("{variable} := {}", printer.brief(ty, TYPE_WIDTH)));
    }
    bindings.join("; ")
}

/// What the algorithm does, a line for each event.
pub(super) fn trace(algorithm: Algorithm, left: &str, right: &str) -> Vec<String> {
    outcome(algorithm, left, right).trace
}

/// The message that says that `part` would have to be `whole`.
pub(super) fn cycle(part: &str, whole: &str) -> String {
    format!("there is a cycle: `{part}` would have to be `{whole}`, and so to occur in itself")
}
