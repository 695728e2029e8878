//! A module's value against a signature's.

use super::substitution::Substitution;
use crate::certificate::Head;
use crate::shared::{
    Checked, Checker, Explain, Fault, INDEX_LIMIT, Map, Pairs, Row, Set, Summary, Ty, Value,
    require,
};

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
        let mut level = self.store.unused_level(general, specific);
        while self.store.get(specific).head == Head::FORALL {
            let variable = self.store.variable(level)?;
            specific = self.store.instantiate(Head::FORALL, specific, &[variable])?;
            level += 1;
        }
        // The `ᾱ` become the variables from `level` up, which nothing else mentions.
        let scheme = general;
        let mut variables = Vec::new();
        while self.store.get(general).head == Head::FORALL {
            general = self.store.get(general).args[0];
            let position = u32::try_from(variables.len()).unwrap_or(INDEX_LIMIT);
            variables.push(self.store.variable(level + position)?);
        }
        let body = self.store.instantiate(Head::FORALL, scheme, &variables)?;
        let chosen = self.counterparts(body, specific, level)?;
        for variable in &mut variables {
            *variable = chosen.get(variable).copied().unwrap_or(Ty::UNIT);
        }
        let instance = self.store.instantiate(Head::FORALL, scheme, &variables)?;
        self.store.are_same(instance, specific)
    }

    /// For each variable of `general` from a level up, a monotype that stands in its place in
    /// `specific`. Nothing rests on this walk, since the caller compares the outcome.
    fn counterparts(&mut self, general: Ty, specific: Ty, least: u32) -> Checked<Map<Ty, Ty>> {
        let mut chosen = Map::default();
        let mut seen = Set::default();
        let mut pending = vec![(general, specific)];
        // The types of a possible tag are a set, so their order is only the last resort.
        let mut doubtful = Pairs::new();
        while let Some((general, specific)) = pending.pop().or_else(|| doubtful.pop()) {
            if self.store.summary(general).depth <= least || !seen.insert((general, specific)) {
                continue;
            }
            if let Head::Var(_) = self.store.get(general).head {
                let Summary { loose, quantified, .. } = self.store.summary(specific);
                if loose == 0 && !quantified {
                    chosen.entry(general).or_insert(specific);
                }
                continue;
            }
            let general = self.store.unfold(general)?;
            let Some(specific) = self.store.settled(specific)? else { continue };
            self.store.spend(PAIR_COST + self.store.get(general).args.len())?;
            if let Head::Row(_) = self.store.get(general).head {
                self.pair_rows(general, specific, &mut pending, &mut doubtful)?;
                continue;
            }
            let arguments = self.store.get(general).args.iter().copied();
            pending.extend(arguments.zip(self.store.get(specific).args.iter().copied()));
        }
        Ok(chosen)
    }

    /// Pairs a row's variable with all of another type, and its fields with that type's.
    fn pair_rows(&mut self, row: Ty, other: Ty, sure: &mut Pairs, doubtful: &mut Pairs) -> Checked {
        let Some(Row { ty: other_row, .. }) = self.store.row_of(other)? else { return Ok(()) };
        let row = self.store.get(row);
        sure.extend(row.row_variable().map(|variable| (variable, other)));
        for &field in row.fields() {
            let field = self.store.get(field);
            let Some(namesake) = self.store.field_named(other_row, field.head.field()) else {
                continue;
            };
            let types = self.store.get(namesake).args;
            let pairs = if types.len() > 1 { &mut *doubtful } else { &mut *sure };
            pairs.extend(field.args.iter().copied().zip(types.iter().copied().cycle()));
        }
        Ok(())
    }
}
