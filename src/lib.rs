//! A type checker that proves its answers. Every [`Proof`] has been accepted by the kernel.
//!
//! ```
//! use typecert::{Format, Options, Source};
//!
//! let source = Source::new("pair.ml", "let pair x = (x, x)");
//! let options = Options::default().prelude(true);
//! let proof = typecert::check(&source, &options)?;
//! assert_eq!(proof.signature()?[0].text, "val pair : 'a -> 'a * 'a");
//!
//! // Anyone can check the certificate again, with no inference.
//! let again = typecert::verify(&proof.to_bytes(Format::Binary))?;
//! again.is_about(&source, &options)?;
//! # Ok::<(), typecert::Diagnostic>(())
//! ```
//!
//! # Features
//!
//! | Feature | Adds |
//! | --- | --- |
//! | `search` | `Library`, which searches libraries by type |
//! | `cli`, the default | `search`, the program `typecert`, and `run_command_line` |
//!
//! All else is there with `default-features = false`, which needs no C compiler.

// What is exported here is the released interface. The command line also uses an inner one, which
// `cli/mod.rs` describes.

mod audit;
pub mod builder;
mod checking;
#[cfg(feature = "cli")]
mod cli;
mod migration;
mod options;
mod proof;
mod questions;
mod saving;
#[cfg(feature = "search")]
mod search;

pub use audit::{Audit, Finding, audit};
pub use checking::{check, snapshot};
#[cfg(feature = "cli")]
pub use cli::run_command_line;
pub use options::Options;
pub use proof::{Proof, verify};
pub use questions::{instance, iso};
#[cfg(feature = "search")]
pub use search::{Hit, Library};
pub use typecert_certs::format::Format;
pub use typecert_elaborator::findings::Verdict;
pub use typecert_elaborator::iso::Theory;
pub use typecert_export::Language;
#[cfg(feature = "search")]
pub use typecert_search::ocaml::Closeness;
pub use typecert_syntax::print::Entry;
pub use typecert_syntax::{Class, Diagnostic, Position, Result, Source};
