//! The systems' names.

use crate::{Class, Diagnostic, Result};
use typecert_kernel::System;

/// In the order of their codes in the binary format, so new systems go last.
pub const ALL: &[(System, &str)] = &[
    (System::Ocaml, "ocaml"),
    (System::Simple, "simple"),
    (System::Ml, "ml"),
    (System::Split, "split"),
    (System::RankN, "rank-n"),
    (System::F, "f"),
    (System::FErased, "f-erased"),
    (System::Sub, "sub"),
    (System::SubI16, "sub-i16"),
    (System::Hope, "hope"),
];

/// It is certified through its translation into `f`, and so is no system of the kernel.
pub const RUSSELL: &str = "russell";

pub fn name(system: System) -> &'static str {
    ALL.iter().find(|entry| entry.0 == system).map_or("", |entry| entry.1)
}

pub fn parse(name: &str) -> Result<System> {
    if let Some(&(system, _)) = ALL.iter().find(|entry| entry.1 == name) {
        return Ok(system);
    }
    if name == RUSSELL {
        return Err(Diagnostic::new(Class::Declined, "not supported here: the system `russell`")
            .note(
                "its certificates are about the program that `typecert translate` prints; use that",
            ));
    }
    let names: Vec<&str> = ALL.iter().map(|entry| entry.1).chain([RUSSELL]).collect();
    let unknown =
        Diagnostic::new(Class::Input, format!("there is no system `{}`", name.escape_debug()));
    Err(unknown.note(format!("the systems are {}", names.join(", "))))
}
