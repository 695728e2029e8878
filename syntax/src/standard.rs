//! Finds OCaml's own library, as its compiler does.

use crate::release::Release;
use crate::{Class, Diagnostic, Result};
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

/// The libraries that OCaml 5 keeps in folders of their own, and still finds with no `-I`.
pub const COMPANIONS: [&str; 3] = ["unix", "str", "dynlink"];

/// What `Stdlib` is.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Standard {
    /// The interfaces in this folder.
    Installed(PathBuf),
    /// The built-in part of it.
    Prelude,
    /// The values of the pure systems.
    Pure,
    /// There is none.
    Absent,
}

impl Standard {
    /// The installed OCaml's library, or the prelude where there is none.
    pub fn find() -> Result<Standard> {
        for variable in ["OCAMLLIB", "CAMLLIB"] {
            let Some(folder) = folder_named_by(variable) else { continue };
            if is_standard_library(&folder) {
                return Ok(Standard::Installed(folder));
            }
            let message = format!("{variable} is {}, which has no stdlib.mli", folder.display());
            return Err(Diagnostic::new(Class::Input, message));
        }
        let Some(compiler) = tool("ocamlc") else { return Ok(Standard::Prelude) };
        let usable = |folder: &PathBuf| is_standard_library(folder);
        // Starting the compiler takes longer than checking most files, so try the usual place first.
        let beside = compiler.ancestors().nth(2).map(|root| root.join("lib/ocaml")).filter(usable);
        let asked = || folder_printed_by(&compiler, &["-where"]).filter(usable);
        Ok(beside.or_else(asked).map_or(Standard::Prelude, Standard::Installed))
    }

    /// The release of an installed library, if its files tell. No program is run.
    pub fn release(&self) -> Option<Release> {
        let Standard::Installed(folder) = self else { return None };
        release_in_header(folder).or_else(|| release_of_interfaces(folder))
    }

    /// As for `ocamlc`, `+threads` is the folder `threads` within the installed library.
    pub(crate) fn expand(&self, folder: &Path) -> PathBuf {
        match (self, folder.to_str().and_then(|text| text.strip_prefix('+'))) {
            (Standard::Installed(library), Some(within)) if !folder.is_dir() => {
                library.join(within)
            }
            _ => folder.into(),
        }
    }
}

/// Whether a folder is that of OCaml's standard library.
pub fn is_standard_library(folder: &Path) -> bool {
    folder.join("stdlib.mli").is_file() || folder.join("stdlib.cmi").is_file()
}

/// One of OCaml's programs: that on the path, or else that of opam's current switch.
pub(crate) fn tool(name: &str) -> Option<PathBuf> {
    on_path(name).or_else(|| {
        let asked = || folder_printed_by(&on_path("opam")?, &["var", "prefix", "--safe"]);
        let switch = folder_named_by("OPAM_SWITCH_PREFIX").or_else(asked)?;
        program_in(&switch.join("bin"), name)
    })
}

fn on_path(name: &str) -> Option<PathBuf> {
    std::env::split_paths(&std::env::var_os("PATH")?).find_map(|folder| program_in(&folder, name))
}

fn program_in(folder: &Path, name: &str) -> Option<PathBuf> {
    let file = folder.join(format!("{name}{}", std::env::consts::EXE_SUFFIX));
    file.is_file().then_some(file)
}

fn folder_named_by(variable: &str) -> Option<PathBuf> {
    std::env::var_os(variable).filter(|value| !value.is_empty()).map(PathBuf::from)
}

fn folder_printed_by(program: &Path, arguments: &[&str]) -> Option<PathBuf> {
    let output = Command::new(program).args(arguments).stdin(Stdio::null()).output().ok()?;
    let printed = String::from_utf8(output.stdout).ok()?;
    output.status.success().then(|| printed.trim().into())
}

/// The release that the library's header for C defines.
fn release_in_header(library: &Path) -> Option<Release> {
    let header = std::fs::read_to_string(library.join("caml/version.h")).ok()?;
    let defined = |name: &str| {
        let mut words = header.split_whitespace().skip_while(|&word| word != name);
        words.nth(1)?.parse().ok()
    };
    Some(Release { major: defined("OCAML_VERSION_MAJOR")?, minor: defined("OCAML_VERSION_MINOR")? })
}

/// Since 4.09, each release has given compiled interfaces the next version.
fn release_of_interfaces(library: &Path) -> Option<Release> {
    let mut magic = [0; 12];
    File::open(library.join("stdlib.cmi")).ok()?.read_exact(&mut magic).ok()?;
    match str::from_utf8(magic.strip_prefix(b"Caml1999I")?).ok()?.parse().ok()? {
        version @ 26..=31 => Some(Release { major: 4, minor: version - 17 }),
        version @ 32.. => Some(Release { major: 5, minor: version - 32 }),
        _ => None,
    }
}
