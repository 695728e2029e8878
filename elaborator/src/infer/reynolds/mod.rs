//! The forms of Reynolds's base language that ML lacks. Positions in it count from 1.

mod combinators;
mod projections;

pub(super) use projections::ReynoldsState;
