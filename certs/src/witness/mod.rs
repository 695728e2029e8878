//! The witnesses of an isomorphism as source text, read from their derivations.

mod derivation;
mod printer;

pub use derivation::{Derivation, Witness};
pub use printer::Printer;

use typecert_kernel::{Pair, Theorem};
use typecert_syntax::print::Names;
use typecert_syntax::{Diagnostic, Result};

const MAX_MEBIBYTES: usize = 32;

/// The most bytes in the text of one witness or proof.
pub const MAX_TEXT: usize = MAX_MEBIBYTES << 20;

/// The error for a text that passes [`MAX_TEXT`].
pub fn too_long() -> Diagnostic {
    Diagnostic::limit(format!("a witness may print as at most {MAX_MEBIBYTES} MiB"))
}

/// Both witnesses of an isomorphism as functions: in OCaml, or for quantified types in system `f`.
pub fn both(
    theorem: &Theorem,
    names: &Names,
    types: &Pair,
    [forward, backward]: [Witness; 2],
) -> Result<[String; 2]> {
    let text = |witness| Printer::new(theorem, names, types).function(witness);
    Ok([text(forward)?, text(backward)?])
}
