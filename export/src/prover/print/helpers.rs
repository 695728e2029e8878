//! What a file may have to import or to define for itself.

use crate::prover::tree::{Container, MapLaw};

/// Each comes after those that it may rely on. A prover that has one already writes nothing for it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Helper {
    Bool,
    Unit,
    Product,
    /// A product stands where Coq does not know that a type is expected.
    ProductAsArgument,
    Container(Container),
    Map(Container),
    Equality,
    Extensionality,
    /// Functions of so many arguments take equals to equals.
    Congruence(usize),
    EqualUnits,
    EqualPairs,
    MapLaw(MapLaw),
}

/// The names `x1`, `x2`, .. for a lemma about so many arguments.
pub(super) fn numbered(stem: &str, count: usize) -> Vec<String> {
    (1..=count).map(|number| format!("{stem}{number}")).collect()
}
