//! The names by which users and certificates call the type systems.

use crate::{Class, Diagnostic, Result};
use typecert_kernel::System;

/// Each system with its name. A system's position is its code in the binary format, so new
/// systems go last.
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

/// The name of RUSSELL. It is certified through its translation into `f`, and so is no system of
/// the kernel.
pub const RUSSELL: &str = "russell";

/// What a system is called.
pub fn name(system: System) -> &'static str {
    ALL.iter().find(|&&(listed, _)| listed == system).map_or("", |&(_, name)| name)
}

/// The kernel's system of this name.
pub fn parse(name: &str) -> Result<System> {
    if let Some(&(system, _)) = ALL.iter().find(|&&(_, listed)| listed == name) {
        return Ok(system);
    }
    if name == RUSSELL {
        let message = "not supported here: the system `russell`";
        let advice =
            "its certificates are about the program that `typecert translate` prints; use that";
        return Err(Diagnostic::new(Class::Declined, message).note(advice));
    }
    let message = format!("there is no system `{}`", name.escape_debug());
    let names: Vec<&str> = ALL.iter().map(|&(_, name)| name).chain([RUSSELL]).collect();
    let choices = format!("the systems are {}", names.join(", "));
    Err(Diagnostic::new(Class::Input, message).note(choices))
}
