//! System `rank-n`, in which a scheme may stand under an arrow. It follows Odersky and Läufer,
//! *Putting type annotations to work*.
//!
//! No unknown may stand for a scheme, so a term that can have one returns its type (`synthesis`),
//! and that is then compared with what is expected (`instances`). `floating` moves quantifiers out
//! from under arrows. OCaml borrows `at_scheme` and `subsume` for its polymorphic annotations and
//! fields.

mod floating;
mod instances;
mod synthesis;
