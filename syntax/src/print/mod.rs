//! Types, terms and signatures as source text. Whatever a certificate calls a thing, two different
//! things never print alike, and no name can pass for other syntax.
//!
//! Printing starts from [`Names`], which decides what each type of a program is called.

mod claims;
mod classes;
mod constraints;
mod cycles;
mod declarations;
mod entry;
mod externals;
mod limits;
mod manifests;
mod modules;
mod names;
mod paths;
mod rows;
mod sight;
mod signature;
mod spelling;
#[cfg(feature = "terms")]
mod terms;
mod type_table;
mod types;
mod variables;
mod view;
mod wrapped;

pub use cycles::is_anonymous;
pub use entry::{Entry, Trusted};
pub use modules::{Signatures, claimed_module, is_foreign};
pub use names::Names;
pub use signature::signature;
pub use spelling::{is_identifier, literal, quoted, value_name, variable_name};
pub use type_table::{Cycle, TypeTable};
pub use types::Types;
pub use variables::is_locally_abstract;
pub use wrapped::PublicNames;
