//! Under `constraint 'a = 'b f`, the parameter here is `'b`, while OCaml's is `'b f`. So a library
//! may prove `int f t` equal to `bool f t`, and that must not show that `int` is `bool`.

use crate::certificate::{DeclId, Head};
use crate::shared::{Checked, Checker, Pairs, Stop, Ty};

impl Checker<'_> {
    /// Finds the parameters that constraints do not determine.
    pub fn check_constrained_types(&mut self) -> Result<(), Stop> {
        let declarations = (0..).map(DeclId).take(self.program.declarations.len());
        for id in declarations.clone() {
            let declaration = self.declaration(id);
            if !declaration.constraints.is_empty() && declaration.expansion().is_none() {
                let positions = 0..declaration.parameters.len();
                self.undetermined.extend(positions.map(|position| (id, position)));
            }
        }
        // A constraint may mention a constrained type, even a later one.
        let mut count_before = 0;
        while self.undetermined.len() != count_before {
            count_before = self.undetermined.len();
            self.check_table("declaration", declarations.clone(), Self::find_determined)?;
        }
        Ok(())
    }

    fn find_determined(&mut self, id: DeclId) -> Checked {
        let declaration = self.declaration(id);
        self.store.spend(1 + declaration.parameters.len())?;
        for (level, position) in (0..).zip(0..declaration.parameters.len()) {
            for constraint in &declaration.constraints {
                if !self.undetermined.contains(&(id, position)) {
                    break;
                }
                if self.constraint_determines(self.types[constraint.index()], level)? {
                    self.undetermined.remove(&(id, position));
                }
            }
        }
        Ok(())
    }

    /// Of the pairs of an index and an argument of a type, those that a pattern shows to be equal.
    pub(super) fn at_determined_parameters(&self, ty: Ty, pairs: Pairs) -> Pairs {
        let Head::Con(id) = self.store.get(ty).head else { return pairs };
        let is_determined =
            |&(position, _): &(usize, _)| !self.undetermined.contains(&(id, position));
        pairs.into_iter().enumerate().filter(is_determined).map(|(_, pair)| pair).collect()
    }

    /// Whether the type that a constructor builds determines one of the constructor's variables.
    pub(super) fn indices_determine(&mut self, ty: Ty, indices: Ty, level: u32) -> Checked<bool> {
        let indices = self.store.get(indices).args.to_vec();
        let built = self.store.make(self.store.get(ty).head, &indices)?;
        self.determines(built, level)
    }
}
