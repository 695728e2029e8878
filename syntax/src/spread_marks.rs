//! What the marks on a constrained parameter say of the variables of its constraint.
//!
//! The declaration's parameters are those variables. So in `type +!'a t constraint 'a = 'b -> int`,
//! it is `'b` that must be contravariant and injective.

use rustc_hash::{FxHashMap, FxHashSet};
use typecert_kernel::{Head, Program, TypeId, Variance, builtin};

/// The constraint of a written parameter, and what that parameter's marks say.
#[derive(Clone, Copy)]
pub(crate) struct Marked {
    pub constraint: TypeId,
    pub variance: Variance,
    pub is_injective: bool,
}

/// What the written parameters say of one part of their constraints.
#[derive(Clone, Copy, Default)]
pub(crate) struct Spread {
    is_positive: bool,
    is_negative: bool,
    /// The type determines it.
    pub is_injective: bool,
    /// A mark reaches it through a declared type, whose variance may not be known yet.
    pub is_lost: bool,
}

impl Spread {
    pub fn variance(self) -> Variance {
        Variance { positive: self.is_positive, negative: self.is_negative }
    }

    /// The marks that say the same.
    pub fn marks(self) -> String {
        let marks = [
            (self.is_positive && !self.is_negative, '+'),
            (self.is_negative && !self.is_positive, '-'),
            (self.is_injective, '!'),
        ];
        marks.into_iter().filter_map(|(holds, mark)| holds.then_some(mark)).collect()
    }
}

/// Where a part is within a constraint.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Place {
    variance: Variance,
    is_injective: bool,
    is_lost: bool,
}

/// What is said of each part of some constraints.
pub(crate) fn spread(program: &Program, constraints: &[Marked]) -> FxHashMap<TypeId, Spread> {
    let mut pending = Vec::new();
    for &Marked { constraint, variance, is_injective } in constraints {
        pending.push((constraint, Place { variance, is_injective, is_lost: false }));
    }
    let mut seen = FxHashSet::default();
    let mut parts: FxHashMap<TypeId, Spread> = FxHashMap::default();
    while let Some((ty, place)) = pending.pop() {
        if !seen.insert((ty, place)) {
            continue;
        }
        let part = parts.entry(ty).or_default();
        part.is_positive |= place.variance.positive;
        part.is_negative |= place.variance.negative;
        part.is_injective |= place.is_injective;
        part.is_lost |= place.is_lost;
        let node = program.ty(ty);
        for (position, &arg) in node.args.iter().enumerate() {
            pending.push((arg, within(program, place, node.head, position)));
        }
    }
    parts
}

/// The place of an argument.
fn within(program: &Program, place: Place, head: Head, position: usize) -> Place {
    match head {
        Head::Con(id) if id.0 >= builtin::COUNT => {
            let is_marked = place.variance != Variance::BOTH || place.is_injective;
            let is_lost = place.is_lost || is_marked;
            Place { variance: Variance::BOTH, is_injective: false, is_lost }
        }
        // A row's variable stands for the whole row, and so determines its fields.
        Head::Row(kind) if kind.has_variable() && position > 0 => {
            Place { is_injective: false, ..place }
        }
        _ => {
            let variance = place.variance.then(program.variance_of(head, position));
            Place { variance, ..place }
        }
    }
}
