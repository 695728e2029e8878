//! System F, in which a program writes its own type abstractions and applications.
//!
//! An unknown may stand for any type here, so the shared rules need no change. `abstraction` has
//! the forms for universal types and `packages` those for existential ones. `explicitness` refuses
//! a program that leaves a type unsaid, and `erasure` serves the system whose terms mention no
//! type.

mod abstraction;
mod erasure;
mod explicitness;
mod packages;

pub(super) use erasure::Erasure;

use typecert_kernel::StepId;

/// What inference has to remember for existential types. Rank-n uses it too, for the constructors
/// that hide a type.
#[derive(Default)]
pub(super) struct SystemFState {
    /// The scope for the types that the current pattern opens, if it may open any.
    opening: Option<StepId>,
}
