//! Subtyping and equality of recursive types, after Di Cosmo, Pottier and Rémy, and the rules of the
//! system `sub`, after Reynolds.

mod comparisons;
mod demand;
mod rules;

pub use demand::Demand;
