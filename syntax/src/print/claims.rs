//! The types of a claim, under the names that it gives their variables.

use super::Names;
use crate::Result;
use typecert_kernel::{Head, Pair, TypeId};

impl Names<'_> {
    /// The left and the right type of a claim.
    pub fn pair(&self, pair: &Pair) -> Result<[String; 2]> {
        let mut types = self.types().naming_all(&pair.names);
        let left = types.whole(pair.left)?;
        let right = types.whole(pair.right)?;
        Ok([left, right])
    }

    /// Each variable that a substitution binds, and its type.
    pub fn solution(
        &self,
        pair: &Pair,
        solution: &[(u32, TypeId)],
    ) -> Result<Vec<(String, String)>> {
        let mut types = self.types().naming_all(&pair.names);
        let mut bindings = Vec::new();
        for &(level, ty) in solution {
            let variable = types.variable(Head::Var(level)).to_owned();
            let printed = types.whole(ty)?;
            self.spend(variable.len() + printed.len())?;
            bindings.push((variable, printed));
        }
        Ok(bindings)
    }
}
