//! GADTs. A constructor has *indices*: the arguments at which it builds its type. Matching it shows
//! that they are the arguments of the matched type. The context under the pattern has those
//! equalities, and every step in that context compares types up to them.
//!
//! | Read | For |
//! | --- | --- |
//! | `equalities.rs` | what a pattern shows |
//! | `rules.rs` | the rules |
//! | `unboxed.rs` | what an unboxed constructor may hide |

mod equalities;
mod rules;
mod unboxed;
