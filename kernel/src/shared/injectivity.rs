//! Which parts of a type the whole determines. Only under those may an equality be taken apart.

use super::checker::Checker;
use super::failure::Checked;
use super::handles::Ty;
use super::hash::Set;
use crate::certificate::{Head, Presence};

/// What a walk does with the variable of a row.
#[derive(Clone, Copy, PartialEq)]
enum RowVariables {
    Skipped,
    Entered,
}

impl Checker<'_> {
    /// Whether two equal types with this head have equal arguments at a position. The head is no
    /// equation and no row.
    pub fn is_injective(&mut self, head: Head, position: usize) -> Checked<bool> {
        self.store.spend(1)?;
        let Head::Con(id) = head else { return Ok(head.presence() == Presence::Present) };
        self.store.spend(self.declaration(id).attributes.len())?;
        if self.undetermined.contains(&(id, position)) {
            return Ok(false);
        }
        Ok(!self.program.may_be_its_argument(head)
            || self.program.is_marked_injective(id, position))
    }

    /// Whether a variable occurs in a type with only injective constructors above it.
    pub fn determines(&mut self, root: Ty, level: u32) -> Checked<bool> {
        self.occurs_injectively(root, level, RowVariables::Skipped)
    }

    /// As `determines`, for a constraint and a parameter. A whole row is put for a constraint's row
    /// variable, and so that is determined too.
    pub fn constraint_determines(&mut self, constraint: Ty, level: u32) -> Checked<bool> {
        self.occurs_injectively(constraint, level, RowVariables::Entered)
    }

    fn occurs_injectively(&mut self, root: Ty, level: u32, rows: RowVariables) -> Checked<bool> {
        let mut seen = Set::default();
        let mut pending = vec![root];
        while let Some(ty) = pending.pop() {
            if !seen.insert(ty) {
                continue;
            }
            let ty = self.store.unfold(ty)?;
            let node = self.store.get(ty);
            let head = node.head;
            if head == Head::Var(level) {
                return Ok(true);
            }
            // A row that is put for a row variable may be spelt in many ways.
            if let Head::Row(_) = head {
                pending.extend(node.fields());
                pending.extend(node.row_variable().filter(|_| rows == RowVariables::Entered));
                self.store.spend(node.args.len())?;
                continue;
            }
            if let Some(revealed) = self.revealed(ty)? {
                pending.push(revealed);
                // A private row is abstract beyond its bound, so its marks count too.
                if !matches!(head, Head::Con(id) if self.store.private_rows.contains_key(&id)) {
                    continue;
                }
            }
            for (position, argument) in self.store.get(ty).args.to_vec().into_iter().enumerate() {
                if self.is_injective(head, position)? {
                    pending.push(argument);
                }
            }
        }
        Ok(false)
    }

    /// What a private abbreviation stands for, if the type is one.
    pub fn revealed(&mut self, ty: Ty) -> Checked<Option<Ty>> {
        self.store.spend(1)?;
        let Head::Con(id) = self.store.get(ty).head else { return Ok(None) };
        let Some(manifest) = self.declaration(id).manifest else { return Ok(None) };
        let arguments = self.store.get(ty).args.to_vec();
        self.store.substitute(self.types[manifest.index()], &arguments).map(Some)
    }
}
