//! Modules and module types.
//!
//! `signatures` prints what a theorem claims of them, so that OCaml can read it back, and `sight`
//! finds the name by which a thing can be written there. `outlines` is for reports and derivations,
//! where a name in full serves and a signature need not be spelt out.

mod outlines;

mod signatures;

pub use outlines::is_foreign;

pub use signatures::{Signatures, claimed_module};
