//! Tells from a file's name what kind of library it is.

use std::fmt::Display;
use std::path::Path;
use typecert_syntax::{Class, Diagnostic};

/// The forms in which Java's classes come.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum JavaFile {
    Source,
    Compiled,
    /// A `.jar` or a `.jmod`.
    Archive,
}

impl JavaFile {
    /// The form that a path's extension names. Case is ignored, since Windows keeps whichever was
    /// typed.
    pub fn of(path: &Path) -> Option<JavaFile> {
        let extension = path.extension()?.to_string_lossy().to_ascii_lowercase();
        match extension.as_str() {
            "java" => Some(JavaFile::Source),
            "class" => Some(JavaFile::Compiled),
            "jar" | "jmod" => Some(JavaFile::Archive),
            _ => None,
        }
    }
}

/// Whether a file is a compiled interface of OCaml.
pub(crate) fn is_compiled(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension == "cmi")
}

/// Whether a file is an interface of OCaml, written or compiled.
pub(crate) fn is_interface(path: &Path) -> bool {
    is_compiled(path) || path.extension().is_some_and(|extension| extension == "mli")
}

/// Whether a file is of a kind that can be indexed, in either language.
pub(crate) fn is_library(path: &Path) -> bool {
    is_interface(path) || JavaFile::of(path).is_some()
}

/// The error for a file or a folder that cannot be read.
pub(crate) fn unreadable(path: &Path, problem: impl Display) -> Diagnostic {
    Diagnostic::new(Class::Input, format!("cannot read {}: {problem}", path.display()))
}
