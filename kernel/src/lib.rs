//! The trusted kernel. [`check`] takes a [`Certificate`], and returns a [`Theorem`] or a [`Refusal`].
//! There is no other way to make a theorem.
//!
//! | Read | For |
//! | --- | --- |
//! | `certificate/` | the data: types, terms, steps and claims, and which system has which rule |
//! | `theorem.rs`, `steps.rs` | the order of the checks, the conditions of every rule, and where each rule is |
//! | `shared/` | checked types, contexts, judgements, and the checks on a program's tables |
//! | `ml/` | the rules that all systems have, and those of the pure ones |
//! | `quantifiers/` | System F, and the instance relation |
//! | `subtyping/` | comparisons of recursive types, and the rules that use them |
//! | `isomorphisms/` | the check that two functions are inverse, and split-let |
//! | `ocaml/` | effects, labels, formats, `lazy` and locally abstract types |
//! | `rows/` | polymorphic variants, method calls and `:>` |
//! | `gadts/` | the equalities that a pattern brings, and their use |
//! | `recent/` | what OCaml 5 adds: handlers, labelled tuples, other arrays and atomic fields |
//! | `modules/` | OCaml's modules: signatures, matching, and the rules that use them |
//!
//! Each rule has its inference above it, under the name that `spec/` gives it. The notation is
//! that of [`Judgement`].
//!
//! The kernel computes each conclusion, and never unifies or guesses. Every walk is charged to one
//! budget, and only `isomorphisms/` and `modules/` recurse, to a fixed depth.
//!
//! This crate is a part of `typecert`, whose own library is the stable interface.

#![deny(clippy::cast_possible_truncation, clippy::unwrap_used, clippy::expect_used, clippy::panic)]

mod certificate;
mod gadts;
mod isomorphisms;
mod ml;
mod modules;
mod ocaml;
mod quantifiers;
mod recent;
mod rows;
mod shared;
mod steps;
mod subtyping;
mod theorem;

pub use certificate::{
    Assumption, AssumptionId, Certificate, Change, Claim, Comparison, Component, Count, DeclId,
    Declaration, Entry, Export, Fit, Form, Head, Home, Immediacy, Kind, Label, Layout, Literal,
    Location, Meaning, Member, MemberId, Module, ModuleId, ModulePath, Name, Owned, Pair,
    Predefined, Presence, Primitive, Program, Relation, Role, RowKind, Rule, Shape, Space, Step,
    StepId, StepMut, StepRows, System, Term, TermId, TermRows, Type, TypeId, TypeRows, Variance,
    builtin, format_name, is_latin_letter, matched_positions, tag_code,
};

pub use shared::{
    Case, Context, ContextId, Error, Exhibit, Expansiveness, Explanation, Fault, Instance,
    Judgement, JudgementKind, ModuleTyping, Origin, Pattern, Place, Ty, Typing,
};
pub use subtyping::Demand;
pub use theorem::{Refusal, Theorem, check};
