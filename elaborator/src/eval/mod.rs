//! Lazy evaluation of the pure systems. It walks a theorem's derivation, so only programs that the
//! kernel has accepted can run, and each use of subsumption can apply its conversion.

mod conversions;
mod machine;
mod patterns;
mod primitives;
mod printing;

use machine::Machine;
use typecert_kernel::{Claim, Export, Program, Theorem};
use typecert_syntax::lower::{self, Reading};
use typecert_syntax::{Class, Diagnostic, Result, Source, Tables};

#[derive(Clone, Copy, Debug)]
pub struct Bounds {
    /// The most reductions, over the whole program.
    pub steps: usize,
    /// The most elements of one list to print.
    pub elements: usize,
}

/// Gives `report` the value of each claimed export in turn, as text.
pub fn run(theorem: &Theorem, bounds: Bounds, mut report: impl FnMut(String)) -> Result<()> {
    let certificate = theorem.certificate();
    let declined =
        |what: &str| Err(Diagnostic::new(Class::Declined, format!("not supported: {what}")));
    if !certificate.program.system.is_pure() {
        return declined("evaluating system `ocaml`; only the pure systems are evaluated");
    }
    if certificate.program.exports.iter().any(|export| matches!(export, Export::External { .. })) {
        return declined("evaluating a program with an `external`");
    }
    let library =
        lower::program(&Source::new("<library>", include_str!("library.ml")), &Reading::default())?;
    let library = typecert_kernel::check(crate::programs::check(library)?.certificate)
        .map_err(|error| Diagnostic::new(Class::Internal, error.to_string()))?;
    let mut machine = Machine::new(
        &library,
        Tables::of(Program { terms: Vec::new(), ..certificate.program.clone() }),
        bounds,
    )?;
    let environment = machine.items(theorem)?;
    for claim in &certificate.claims {
        if let Claim::Value { step, .. } = claim {
            let value = machine.delay(machine::Code { theorem, id: *step }, environment);
            report(machine.print(value)?);
        }
    }
    Ok(())
}
