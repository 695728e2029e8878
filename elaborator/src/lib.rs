//! Finds answers and writes their certificates. Nothing here is trusted: a fault can cost a user an
//! answer, but the kernel will not let it give a wrong one.
//!
//! - [`programs`] types a whole program. It calls [`infer`], or `minimal` for the systems with
//!   subtyping, and then [`coverage`]. An audit gives [`findings`].
//! - [`iso`], [`subtype`] and [`unify`] answer questions about two types.
//! - [`eval`] runs a program, [`translate`] turns one into System F, and [`russell`] checks
//!   RUSSELL.
//!
//! This crate is a part of `typecert`, whose own library is the stable interface.

pub mod coverage;
pub mod eval;
pub mod findings;
mod graph;

pub mod infer;
pub mod iso;
mod matching;
mod minimal;
mod ownership;
mod positions;
pub mod programs;
mod quantifiers;
pub mod russell;
mod steps;
pub mod subtype;
pub mod translate;
pub mod unify;
