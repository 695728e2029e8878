//! End-to-end tests, in one program so that they link once.

mod audit;
mod command_line;
mod evaluation;
mod forgeries;
mod formats;
mod generator;
mod higher_rank;
mod interfaces;
mod isomorphisms;
mod minimal_typing;
mod ocaml;
mod programs;
mod properties;
mod provers;
mod rectypes;
mod snapshots;
mod spec;
mod statements;
mod subtyping;
mod support;
mod system_f;
mod types;
