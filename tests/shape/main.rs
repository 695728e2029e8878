//! The shape of the source itself: what may import what, and the habits that clippy has no lint for.

mod dependencies;
mod habits;
mod imports;
mod sources;
mod trusted;
