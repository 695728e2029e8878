//! The types of a claim, under the names that it gives their variables.

use super::Names;
use crate::Result;
use typecert_kernel::{Head, Pair, TypeId};

impl Names<'_> {
    pub fn pair(&self, pair: &Pair) -> Result<[String; 2]> {
        let mut types = self.types().naming_all(&pair.names);
        Ok([types.whole(pair.left)?, types.whole(pair.right)?])
    }

    /// Each variable that a substitution binds, and its type.
    pub fn solution(
        &self,
        pair: &Pair,
        solution: &[(u32, TypeId)],
    ) -> Result<Vec<(String, String)>> {
        let mut types = self.types().naming_all(&pair.names);
        solution
            .iter()
            .map(|&(level, ty)| {
                let binding = (types.variable(Head::Var(level)).to_owned(), types.whole(ty)?);
                self.spend(binding.0.len() + binding.1.len()).map(|()| binding)
            })
            .collect()
    }
}
