//! The trusted kernel. [`check`] takes a [`Certificate`] and returns a [`Theorem`] or an [`Error`];
//! there is no other way to make a theorem. `spec/` states every rule under its name here.
//!
//! Read `certificate`, `types` and `term` for the data, `checker` for the table of rules, and then
//! `rules/`. Every walk is charged to one budget, and only `witnesses` recurses, to a fixed depth.

#![deny(clippy::cast_possible_truncation, clippy::unwrap_used, clippy::expect_used, clippy::panic)]

pub mod builtin;
mod certificate;
mod checker;
mod claims;
mod context;
mod coverage;
mod declarations;
mod equations;
mod error;
mod hash;
mod judgement;
mod rule;
mod rules;
mod store;
mod substitution;
mod subtyping;
mod system;
mod term;
mod theorem;
mod types;
mod variance;
mod witnesses;

pub use certificate::*;
pub use context::{Context, Ctx, Origin};
pub use error::{Error, Fault, Place};
pub use judgement::{Case, Instance, Judgement, Pattern, Typing};
pub use rule::Rule;
pub use store::Ty;
pub use subtyping::Demand;
pub use system::System;
pub use term::*;
pub use theorem::{Theorem, check};
pub use types::*;
pub use variance::Variance;

use checker::Checker;
use context::Contexts;
use equations::same;
use error::{Checked, entry, require};
use hash::{Map, Set};
use judgement::{Premise, Site};
use store::{INDEX_LIMIT, Store, Summary};
