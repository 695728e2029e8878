//! The claims that inference can prove once a program's items are typed, a file for each kind.

mod adapters;
mod audit;
mod exports;
mod instance;
mod judging;
mod values;
mod witnesses;

pub use adapters::Adapter;
pub(crate) use audit::{audit, audit_interface};
pub use instance::instance;
pub use witnesses::Witness;
