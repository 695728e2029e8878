//! The table of comparisons. Those that hold are a simulation, so they may refer to one another in
//! any order. Those that fail are a finite proof, so they refer only to earlier ones.

use super::demand::Demand;
use crate::certificate::Comparison;
use crate::shared::{
    Checked, Checker, Explain, Fault, Set, Ty, entry, refuse, require, require_equal,
};

/// The budget counts this many look-ups of a pair as one unit of work.
const LOOK_UPS_PER_UNIT: usize = 8;

/// A comparison whose references have been followed.
struct Evidence<'a> {
    /// Its two types, unfolded.
    left: Ty,
    right: Ty,
    /// The two types of each premise.
    given: Vec<(Ty, Ty)>,
    /// Positions of components, all different.
    positions: &'a [u32],
}

impl Checker<'_> {
    /// The left and the right type of a comparison.
    pub(super) fn compared(&self, comparison: &Comparison) -> Checked<(Ty, Ty)> {
        let left = self.proper_type(comparison.left)?;
        let right = self.proper_type(comparison.right)?;
        Ok((left, right))
    }

    /// Checks the comparison at this position of the table.
    pub fn check_comparison(&mut self, (position, own): (u32, &Comparison)) -> Checked {
        require(self.system.has_subtyping(), Fault::RuleOutsideSystem).found(self.system)?;
        let given = self.comparison_premises(position, own)?;
        let (left, right) = self.compared(own)?;
        let left = self.store.unfold(left)?;
        let right = self.store.unfold(right)?;

        let left_width = self.store.get(left).args.len();
        let right_width = self.store.get(right).args.len();
        self.store.spend(given.len() + left_width + right_width)?;
        if !own.holds {
            self.store.spend(left_width.saturating_mul(own.numbers.len()) / LOOK_UPS_PER_UNIT)?;
        }
        let different: Set<&u32> = own.numbers.iter().collect();
        require_equal(different.len(), own.numbers.len(), Fault::ComponentReused)?;

        let head_of = |ty| self.store.get(ty).head;
        let demand =
            self.program.demand(own.relation, self.store.get(left), self.store.get(right), head_of);
        let evidence = Evidence { left, right, given, positions: &own.numbers };
        if own.holds {
            self.require_met(demand, &evidence)
        } else {
            self.require_unmet(demand, &evidence)
        }
    }

    /// The types of a comparison's premises, which have its relation and its answer.
    fn comparison_premises(&self, position: u32, own: &Comparison) -> Checked<Vec<(Ty, Ty)>> {
        let mut given = Vec::new();
        for &number in &own.premises {
            let index = number as usize;
            let premise = entry(self.comparisons, index)?;
            require(premise.relation == own.relation, Fault::WrongJudgement).found(index)?;
            require(premise.holds == own.holds, Fault::WrongJudgement).found(index)?;
            if !own.holds {
                require(number < position, Fault::CircularRefutation).found(index)?;
            }
            given.push(self.compared(premise)?);
        }
        Ok(given)
    }

    /// The types are related: they are identical, or the premises are just what they demand.
    fn require_met(&self, demand: Demand<Ty>, evidence: &Evidence) -> Checked {
        let Evidence { left, right, ref given, positions } = *evidence;
        if left == right && given.is_empty() && positions.is_empty() {
            return Ok(());
        }
        let needed = match demand {
            Demand::Impossible => return refuse(Fault::NotRelated).expected(right).found(left),
            Demand::All(needed) => needed,
            // The positions say which component on the left serves each one on the right.
            Demand::Injection => {
                let wanted = self.store.get(right).args;
                require_equal(positions.len(), wanted.len(), Fault::Unjustified)?;
                let servers = self.components_at(left, positions)?;
                servers.into_iter().zip(wanted.iter().copied()).collect()
            }
        };
        require_equal(given.len(), needed.len(), Fault::Unjustified)?;
        for (&(left, right), (needed_left, needed_right)) in given.iter().zip(needed) {
            require_equal(left, needed_left, Fault::Unjustified)?;
            require_equal(right, needed_right, Fault::Unjustified)?;
        }
        Ok(())
    }

    /// The types are not related: the premises, which are pairs that fail, defeat their demand.
    fn require_unmet(&self, demand: Demand<Ty>, evidence: &Evidence) -> Checked {
        match demand {
            Demand::Impossible => Ok(()),
            Demand::All(needed) => {
                let Some(failed) = evidence.given.first() else {
                    return refuse(Fault::Unjustified);
                };
                require(needed.contains(failed), Fault::Unjustified)
            }
            Demand::Injection => self.require_too_few_servers(evidence),
        }
    }

    /// Hall's condition fails: the components on the right at the given positions outnumber those
    /// on the left that might serve any of them. A left component might serve a right one unless a
    /// premise refutes that pair.
    fn require_too_few_servers(&self, evidence: &Evidence) -> Checked {
        let wanted: Set<Ty> =
            self.components_at(evidence.right, evidence.positions)?.into_iter().collect();
        let failed: Set<(Ty, Ty)> = evidence.given.iter().copied().collect();
        let might_serve = |server: Ty| wanted.iter().any(|&ty| !failed.contains(&(server, ty)));
        let offered = &self.store.get(evidence.left).args;
        let server_count = offered.iter().filter(|&&server| might_serve(server)).count();
        require(server_count < evidence.positions.len(), Fault::Unjustified).found(server_count)
    }

    fn components_at(&self, product: Ty, positions: &[u32]) -> Checked<Vec<Ty>> {
        let components = self.store.get(product).args;
        positions.iter().map(|&position| entry(components, position as usize).copied()).collect()
    }
}
