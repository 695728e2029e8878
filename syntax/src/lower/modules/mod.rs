//! Gives each module expression and each module type its entry in the kernel's table of modules, so
//! that names can be resolved through them. Whether a module matches a signature is not asked here.
//!
//! The table grows on demand. Of a copy, or of another file, it has only what has been looked up.
//! The kernel checks each copy against its model, so what is trusted here is only that a written
//! module type gets the signature that it means: `signatures`, `constraints` and `texts`.
//!
//! | File | Job |
//! | --- | --- |
//! | `table` | adding modules, and following their shapes |
//! | `members` | what a module has under a name |
//! | `substitution`, `copies`, `strengthening` | the members of a module that has a model |
//! | `texts` | the members of another file |
//! | `paths` | from a written path to its module |
//! | `expressions`, `packages` | module expressions, and first-class modules |
//! | `signatures`, `constraints` | module types |

mod constraints;
mod copies;
mod expressions;
mod members;
mod packages;
mod paths;
mod signatures;
mod strengthening;
mod substitution;
mod table;
mod texts;

pub(super) use copies::Copied;
pub use members::{Listed, Value, WrittenValue};
pub(super) use packages::Unpacking;
pub(super) use paths::Reference;
pub use substitution::{Fate, Substitution};
pub use table::MAX_MODULE_DEPTH;
pub(super) use table::Modules;
pub(super) use texts::At;
