//! A file for each subcommand: its arguments, whose doc comments are its help, and its `run`.

pub mod audit;
pub mod check;
pub mod diff;
pub mod eval;
pub mod export;
pub mod index;
pub mod instance;
pub mod iso;
pub mod search;
pub mod show;
pub mod subtype;
pub mod translate;
pub mod unify;
