//! Certificates as files and as text for people, and their verification.
//!
//! This crate is a part of `typecert`, whose own library is the stable interface.

pub mod coercion;
#[cfg(feature = "cli")]
pub mod command;
mod files;
pub mod format;
pub mod link;
pub mod report;
mod statement;
mod unexplained;
#[cfg(feature = "cli")]
pub mod verify;
pub mod witness;

pub use files::files_under;
pub use statement::{is_about, locate};

use typecert_kernel::{Certificate, Error, Fault, Theorem};
use typecert_syntax::{Class, Diagnostic, Result};

/// Puts a certificate to the kernel. A refusal has the given class, unless the budget ran out.
pub fn certify(certificate: Certificate, refusal: Class) -> Result<Theorem> {
    typecert_kernel::check(certificate).map_err(|error: Error| match (error.fault, refusal) {
        (Fault::BudgetSpent, _) => Diagnostic::limit(error),
        (_, Class::Internal) => Diagnostic::new(
            refusal,
            format!("the kernel rejects typecert's own certificate: {error}"),
        )
        .note("this is a fault in typecert"),
        _ => Diagnostic::new(refusal, format!("certificate rejected: {error}")),
    })
}
