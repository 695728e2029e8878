//! Where variables occur: for the variance of declarations, and for the value restriction.

use crate::*;

/// The polarities at which something may occur.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Variance {
    pub positive: bool,
    pub negative: bool,
}

impl Variance {
    pub const NEITHER: Variance = Variance { positive: false, negative: false };
    pub const POSITIVE: Variance = Variance { positive: true, negative: false };
    pub const NEGATIVE: Variance = Variance { positive: false, negative: true };
    pub const BOTH: Variance = Variance { positive: true, negative: true };

    /// The variance of a place that has variance `inner` within a place of this variance.
    pub fn then(self, inner: Variance) -> Variance {
        Variance {
            positive: (self.positive && inner.positive) || (self.negative && inner.negative),
            negative: (self.positive && inner.negative) || (self.negative && inner.positive),
        }
    }

    pub fn includes(self, other: Variance) -> bool {
        (self.positive || !other.positive) && (self.negative || !other.negative)
    }
}

impl Program {
    /// The variance of the `n`th argument of a type with this head.
    pub fn variance_of(&self, head: Head, n: usize) -> Variance {
        match head {
            Head::Arrow(_) if n == 0 => Variance::NEGATIVE,
            Head::Con(id) => self.declarations[id.index()].parameters[n].1,
            _ => Variance::POSITIVE,
        }
    }
}

impl Checker<'_> {
    /// Each occurrence in `root` of a variable from `depth` up, with the variance of its place.
    /// `descend` gives the variance of an argument from that of its parent and of its position.
    pub fn occurrences(
        &mut self,
        root: (Ty, Variance),
        depth: u32,
        descend: fn(Variance, Variance) -> Variance,
    ) -> Checked<Vec<(u32, Variance)>> {
        let (mut found, mut seen, mut pending) = (Vec::new(), Set::default(), vec![root]);
        while let Some((ty, variance)) = pending.pop() {
            self.store.spend(1)?;
            if self.store.summary(ty).depth <= depth || !seen.insert((ty, variance)) {
                continue;
            }
            let node = self.store.get(ty);
            if let Head::Var(level) = node.head {
                found.push((level, variance));
            }
            for (n, &arg) in node.args.iter().enumerate() {
                pending.push((arg, descend(variance, self.program.variance_of(node.head, n))));
            }
        }
        Ok(found)
    }

    /// The relaxed value restriction, on the variables of `ty` that a context of this depth lacks.
    /// As in OCaml, two negative positions do not make a positive one.
    pub fn may_generalise(&mut self, ty: Ty, is_value: bool, depth: u32) -> Checked {
        if is_value || self.program.system.is_pure() {
            return Ok(());
        }
        let descend = |outer: Variance, position: Variance| {
            outer.then(if position.negative { Variance::BOTH } else { position })
        };
        let found = self.occurrences((ty, Variance::POSITIVE), depth, descend)?;
        require(found.iter().all(|(_, variance)| !variance.negative), Fault::ValueRestriction)
    }
}
