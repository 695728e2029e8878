//! Subtyping and equality of recursive types, after Di Cosmo, Pottier and Rémy. The comparisons that
//! hold are a simulation, and may refer to one another freely. Those that fail refer only backwards.

use crate::builtin::{FLOAT, INT};
use crate::*;

/// What it takes for two types to be related, given their heads.
pub enum Demand<Id> {
    Impossible,
    /// Each of these pairs.
    All(Vec<(Id, Id)>),
    /// For each component on the right, a related one on the left, and none of those twice.
    Injection,
}

impl Program {
    /// Neither type is an equation. `head` gives the heads of their arguments.
    pub fn demand<Id: Copy>(
        &self,
        relation: Relation,
        left: &Type<Id>,
        right: &Type<Id>,
        head: impl Fn(Id) -> Head,
    ) -> Demand<Id> {
        let (orders, lefts, rights) = (!relation.equal, &left.args, &right.args);
        let pairs = lefts.iter().copied().zip(rights.iter().copied());
        let among = |fields: &[Id], field: Id| {
            fields
                .binary_search_by_key(&head(field).field(), |&own| head(own).field())
                .ok()
                .map(|n| fields[n])
        };
        let (permutes, drops) = match left.head {
            Head::Product => (relation.permutes, true),
            Head::Tuple { permutes, drops } => (permutes, drops),
            _ => (false, false),
        };
        let fits = lefts.len() == rights.len() || (lefts.len() > rights.len() && drops && orders);
        let needed = match (left.head, right.head) {
            (Head::Bottom, _) | (_, Head::Top) | (Head::Con(INT), Head::Con(FLOAT)) if orders => {
                Some(Vec::new())
            }
            (Head::Con(below), Head::Con(above))
                if orders && self.order.contains(&(below, above)) =>
            {
                Some(Vec::new())
            }
            (Head::Record, Head::Record) if orders => {
                rights.iter().map(|&field| Some((among(lefts, field)?, field))).collect()
            }
            (Head::Variant, Head::Variant) if orders => {
                lefts.iter().map(|&field| Some((field, among(rights, field)?))).collect()
            }
            _ if left.head != right.head || !fits => None,
            _ if permutes => return Demand::Injection,
            _ if relation.equal => Some(pairs.collect()),
            _ => Some(
                pairs
                    .enumerate()
                    .flat_map(|(n, (one, other))| {
                        let variance = self.variance_of(left.head, n);
                        variance
                            .positive
                            .then_some((one, other))
                            .into_iter()
                            .chain(variance.negative.then_some((other, one)))
                    })
                    .collect(),
            ),
        };
        needed.map_or(Demand::Impossible, Demand::All)
    }
}

impl Checker<'_> {
    pub fn compared(&self, comparison: &Comparison) -> Checked<(Ty, Ty)> {
        Ok((self.proper_ty(comparison.left)?, self.proper_ty(comparison.right)?))
    }

    pub fn check_comparison(&mut self, (position, own): (u32, &Comparison)) -> Checked {
        require(self.program.system.has_subtyping(), Fault::RuleOutsideSystem)?;
        let mut given = Vec::new();
        for &index in &own.premises {
            let premise = entry(self.comparisons, index as usize)?;
            require(
                (premise.relation, premise.holds) == (own.relation, own.holds),
                Fault::WrongJudgement,
            )?;
            require(own.holds || index < position, Fault::CircularRefutation)?;
            given.push(self.compared(premise)?);
        }
        let (left, right) = self.compared(own)?;
        let (left, right) = (self.store.unfold(left)?, self.store.unfold(right)?);
        let [lefts, rights] = [left, right].map(|ty| self.store.get(ty).args.len());
        let pairs = if own.holds { 0 } else { lefts.saturating_mul(own.numbers.len()) };
        self.store.spend(given.len() + lefts + rights + pairs / 8)?;
        let (one, other, chosen) =
            (self.store.get(left), self.store.get(right), Set::from_iter(&own.numbers));
        require(chosen.len() == own.numbers.len(), Fault::ComponentReused)?;
        let components = |of: &[Ty]| {
            own.numbers
                .iter()
                .map(|&n| entry(of, n as usize).copied())
                .collect::<Checked<Vec<Ty>>>()
        };
        let justified = match self
            .program
            .demand(own.relation, one, other, |ty| self.store.get(ty).head)
        {
            _ if own.holds && left == right && given.is_empty() && chosen.is_empty() => true,
            Demand::Impossible => return require(!own.holds, Fault::NotRelated),
            Demand::All(needed) if own.holds => needed == given,
            Demand::All(needed) => given.first().is_some_and(|failed| needed.contains(failed)),
            Demand::Injection if own.holds => {
                chosen.len() == other.args.len()
                    && components(&one.args)?.into_iter().zip(other.args.iter().copied()).eq(given)
            }
            // Hall's condition fails: the chosen components have fewer servers than their number.
            Demand::Injection => {
                let (wanted, failed) =
                    (Set::from_iter(components(&other.args)?), Set::from_iter(given));
                let servers = one
                    .args
                    .iter()
                    .filter(|&&server| wanted.iter().any(|&ty| !failed.contains(&(server, ty))));
                servers.count() < chosen.len()
            }
        };
        require(justified, Fault::Unjustified)
    }
}
