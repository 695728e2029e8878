//! A module's value against a signature's.

use super::substitution::Substitution;
use crate::certificate::Head;
use crate::shared::{Checked, Checker, Explain, Fault, Map, Set, Ty, Value, require};

/// What it costs to remember a pair of types.
const PAIR_COST: usize = 8;

impl Checker<'_> {
    /// The signature's scheme is an instance of the module's. If the signature says `external`, the
    /// module has the same primitive.
    pub(super) fn match_value(
        &mut self,
        substitution: &Substitution,
        actual: Value,
        wanted: Value,
    ) -> Checked {
        if let Some(primitive) = wanted.primitive {
            let symbols = primitive.symbols.iter().map(|symbol| 1 + symbol.len());
            self.store.spend(primitive.attributes.len() + symbols.sum::<usize>())?;
            require(actual.primitive == wanted.primitive, Fault::PrimitiveDiffers)?;
        }
        let general = self.rewritten(substitution, actual.scheme)?;
        let specific = self.rewritten(substitution, wanted.scheme)?;
        self.require_instance(general, specific)
    }

    /// `∀ᾱ. τ ≤ ∀β̄. τ'`: for new variables `β̄`, some monotypes `τ̄` make `τ[τ̄/ᾱ]` equal to `τ'`. Each is
    /// the part of `τ'` that stands where its variable does, so there is nothing to guess.
    pub(super) fn require_instance(&mut self, general: Ty, specific: Ty) -> Checked {
        let is_instance = self.is_instance(general, specific)?;
        require(is_instance, Fault::NotAnInstance).expected(specific).found(general)
    }

    pub(super) fn is_instance(&mut self, mut general: Ty, mut specific: Ty) -> Checked<bool> {
        let mut level = self.store.summary(general).depth.max(self.store.summary(specific).depth);
        while self.store.get(specific).head == Head::FORALL {
            let variable = self.store.variable(level)?;
            specific = self.store.instantiate(Head::FORALL, specific, &[variable])?;
            level += 1;
        }
        while self.store.get(general).head == Head::FORALL {
            self.store.spend(1)?;
            general = self.store.get(general).args[0];
        }
        let mut chosen: Map<u32, Ty> = Map::default();
        let mut seen = Set::default();
        let mut pending = vec![(general, specific)];
        while let Some((general, specific)) = pending.pop() {
            if !seen.insert((general, specific)) {
                continue;
            }
            let fixed = match self.store.get(general).head {
                Head::Bound(index) => Some(*chosen.entry(index).or_insert(specific)),
                _ => (self.store.summary(general).loose == 0).then_some(general),
            };
            let agrees = match fixed {
                Some(fixed) => self.store.are_same(fixed, specific)?,
                None => self.pair_arguments(general, specific, &mut pending)?,
            };
            if !agrees {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether two types have one head. If so, their arguments are added to the pairs.
    fn pair_arguments(&mut self, left: Ty, right: Ty, pairs: &mut Vec<(Ty, Ty)>) -> Checked<bool> {
        let left = self.store.unfold(left)?;
        let right = self.store.unfold(right)?;
        self.store.spend(PAIR_COST + self.store.get(left).args.len())?;
        let left = self.store.get(left);
        let right = self.store.get(right);
        pairs.extend(left.args.iter().copied().zip(right.args.iter().copied()));
        Ok(left.head == right.head && left.args.len() == right.args.len())
    }
}
