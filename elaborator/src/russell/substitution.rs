//! Puts expressions in the place of variables, in signatures and in other expressions.

use super::checker::Checker;
use super::tree::{Kind, Node, Tree, Variable};
use rustc_hash::FxHashMap;
use std::rc::Rc;
use typecert_syntax::Result;

impl Checker {
    /// A copy of a tree with a value for each of the variables. Binders get new numbers, so nothing
    /// is captured.
    pub(super) fn substitute(
        &mut self,
        within: &Tree,
        variables: &[Variable],
        values: &[Tree],
    ) -> Result<Tree> {
        let numbers = variables.iter().map(|variable| variable.number);
        let mut replacements = numbers.zip(values.iter().cloned()).collect();
        self.copy(within, &mut replacements, 0)
    }

    /// The signature of the operation at a position of a data type's signature. In it, the
    /// expression `owner` stands for the type itself.
    pub(super) fn operation(
        &mut self,
        signature: &Tree,
        position: usize,
        owner: &Tree,
    ) -> Result<Tree> {
        self.substitute(&signature.parts[position], &signature.binds, std::slice::from_ref(owner))
    }

    /// `replacements` is by the variables' numbers, and gains one for each binder that is passed.
    fn copy(
        &mut self,
        node: &Tree,
        replacements: &mut FxHashMap<usize, Tree>,
        depth: usize,
    ) -> Result<Tree> {
        self.spend(depth)?;
        if let Kind::Use(variable) = &node.kind {
            let Some(value) = replacements.get(&variable.number) else {
                return Ok(node.clone());
            };
            // The value is copied too, so that each occurrence has binders of its own.
            return self.copy(value, &mut FxHashMap::default(), depth);
        }
        let mut binds = Vec::new();
        for old in &node.binds {
            let new = self.numbering.fresh(&old.name);
            replacements.insert(old.number, new.used());
            binds.push(new);
        }
        let mut parts = Vec::new();
        for part in &node.parts {
            parts.push(self.copy(part, replacements, depth + 1)?);
        }
        Ok(Rc::new(Node { kind: node.kind.clone(), binds, parts, span: node.span }))
    }
}
