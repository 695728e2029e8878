//! The rules that all systems share: those of ML, with variants, records and patterns.
//!
//! `variables`, `functions` and `definitions` are the heart of it. A rule takes a term and the type
//! that is expected of it, unifies as it goes, and returns the step that it has written.

mod annotations;
mod cases;
mod data;
mod definitions;
mod functions;
mod items;
mod members;
mod patterns;
mod records;
mod variables;

pub(super) use definitions::Placement;
pub(super) use members::Declared;
pub(super) use patterns::{TypedPattern, Within};
