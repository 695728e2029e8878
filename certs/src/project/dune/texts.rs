//! Reads what the compiler read. A preprocessor may have left that as a marshalled syntax tree.

use std::path::Path;
use std::process::{Command, Stdio};
use typecert_syntax::{Class, Diagnostic, Result, Source, read_bytes};

/// How the tree of an implementation and that of an interface start, and the compiler's flag for each.
const TREES: [(&[u8], &str); 2] = [(b"Caml1999M", "-impl"), (b"Caml1999N", "-intf")];

/// A file's text. A syntax tree is printed by the compiler, which runs no preprocessor for that.
pub(super) fn read(file: &Path) -> Result<Source> {
    let bytes = read_bytes(file)?;
    let Some((_, kind)) = TREES.into_iter().find(|(magic, _)| bytes.starts_with(magic)) else {
        return Source::of_bytes(file, &bytes);
    };
    let failure = |cause: String| {
        let message = format!("{} is a syntax tree, and `ocamlc` cannot print it", file.display());
        Diagnostic::new(Class::Input, message)
            .note(cause)
            .note("the `ocamlc` on the PATH must be of the version that built the project")
    };
    // The build names its compiler, but a program that the project names is never run.
    let output = Command::new("ocamlc")
        .args(["-stop-after", "parsing", "-dsource", "-w", "-a", "-alert", "-all", "-c", kind])
        .arg(file)
        // This variable can add any flag, and so a preprocessor.
        .env_remove("OCAMLPARAM")
        .stdin(Stdio::null())
        .output()
        .map_err(|error| failure(error.to_string()))?;
    if !output.status.success() {
        let complaint = String::from_utf8_lossy(&output.stderr);
        return Err(failure(complaint.split_whitespace().collect::<Vec<_>>().join(" ")));
    }
    Source::of_bytes(file, &output.stderr)
}
