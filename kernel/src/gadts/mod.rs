//! GADTs. A constructor has *indices*: the arguments at which it builds its type. Matching it shows
//! that they are the arguments of the matched type. The context under the pattern has those
//! equalities, and every step in that context compares types up to them.
//!
//! | Read | For |
//! | --- | --- |
//! | `equalities.rs` | what a pattern shows |
//! | `rules.rs` | the rules |
//! | `constraints.rs` | what an equality of constrained types shows |
//! | `unboxed.rs` | what an unboxed constructor may hide |
//! | `refutation.rs` | the case `p -> .`, with `values.rs` for its splits and `distinctness.rs` for its clashes |

mod constraints;
mod distinctness;
mod equalities;
mod refutation;
mod rules;
mod unboxed;
mod values;
