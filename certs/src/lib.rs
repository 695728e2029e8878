//! The verifier: all that stands between a certificate's file and a report that can be believed.
//!
//! [`format`](mod@format) reads a file, [`certify`] puts it to the kernel, and [`report`] says what
//! was proved. [`is_about`] ties a theorem to a source file, and [`link`] to other theorems.
//! Nothing here infers a type.
//!
//! This crate is a part of `typecert`, whose own library is the stable interface.

pub mod coercion;
#[cfg(feature = "cli")]
pub mod command;
mod files;
pub mod format;
pub mod link;
#[cfg(feature = "cli")]
pub mod project;
pub mod report;
mod statement;
mod unexplained;
#[cfg(feature = "cli")]
pub mod verify;
pub mod witness;

pub use files::files_under;
pub use statement::{Recheck, is_about, locate, matched_interfaces, matches_interface};

use typecert_kernel::{Certificate, DeclId, Declaration, Fault, Program, Theorem};
use typecert_syntax::{Class, Diagnostic, Result};

/// Puts a certificate to the kernel. A refusal has the given class, unless the budget ran out.
pub fn certify(certificate: Certificate, class: Class) -> Result<Theorem> {
    typecert_kernel::check(certificate).map_err(|refusal| {
        let error = refusal.error;
        if matches!(error.fault, Fault::BudgetSpent) {
            Diagnostic::limit(error)
        } else if class == Class::Internal {
            let message = format!("the kernel rejects typecert's own certificate: {error}");
            Diagnostic::new(class, message).note("this is a fault in typecert")
        } else {
            Diagnostic::new(class, format!("certificate rejected: {error}"))
        }
    })
}

/// Each declaration of a program, with its index.
fn declarations(program: &Program) -> impl Iterator<Item = (DeclId, &Declaration)> {
    (0..).map(DeclId).zip(&program.declarations)
}
