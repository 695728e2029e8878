//! End-to-end tests, in one program so that they link once.

mod command_line;
mod forgeries;
mod formats;
mod generator;
mod interfaces;
mod ocaml;
mod programs;
mod properties;
mod snapshots;
mod spec;
mod statements;
mod support;
