//! Lazy evaluation of the pure systems. It walks a theorem's derivation, so only programs that the
//! kernel has accepted can run, and each use of subsumption can apply its conversion.

mod bindings;
mod code;
mod comparison;
mod conversions;
mod data;
mod errors;
mod machine;
mod patterns;
mod primitives;
mod printing;
mod reduction;
mod values;

use code::Code;
use errors::declined;
use machine::Machine;
use typecert_kernel::{Claim, Export, Program, TermRows, Theorem};
use typecert_syntax::lower::{self, Reading};
use typecert_syntax::{Class, Diagnostic, Result, Source, Tables};

/// Limits that make every evaluation end, though programs may diverge and values may be infinite.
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
    let program = &certificate.program;
    if !program.system.is_pure() {
        return Err(declined("evaluating system `ocaml`; only the pure systems are evaluated"));
    }
    if program.exports.iter().any(|export| matches!(export, Export::External { .. })) {
        return Err(declined("evaluating a program with an `external`"));
    }
    let library = library()?;
    let tables = Tables::of(Program { terms: TermRows::default(), ..program.clone() });
    let mut machine = Machine::new(tables, bounds);
    machine.load_library(&library)?;
    let environment = machine.define_items(theorem)?;
    for claim in &certificate.claims {
        if let Claim::Value { step, .. } = claim {
            let value = machine.delay(Code { theorem, id: *step }, environment);
            report(machine.print(value)?);
        }
    }
    Ok(())
}

/// The standard values that are not primitive. They are checked, and then run, like any program.
fn library() -> Result<Theorem> {
    let source = Source::new("<library>", include_str!("library.ml"));
    let lowered = lower::program(&source, &Reading::default())?;
    let certificate = crate::programs::check(lowered)?.certificate;
    typecert_kernel::check(certificate)
        .map_err(|refusal| Diagnostic::new(Class::Internal, refusal.error.to_string()))
}
