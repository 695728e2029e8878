//! Where a declared type may be mentioned.
//!
//! A *scope* is the inside of a functor, of a module type, or of an expression that declares
//! something. Its types are new each time that it is entered, so none may be mentioned outside it.
//! Scopes form a tree, and a type's scope is the innermost of those of its declarations.

use super::failure::{Checked, Explain, require};
use super::fault::Fault;
use super::handles::{Scope, Ty};
use super::store::Store;

impl Store {
    /// Whether `outer` is `inner`, or is around it.
    fn encloses(&mut self, outer: Scope, mut inner: Scope) -> Checked<bool> {
        if outer == Scope::Top {
            return Ok(true);
        }
        while let Scope::Of(module) = inner
            && inner != outer
        {
            self.spend(1)?;
            inner = self.module_scopes[module.index()];
        }
        Ok(inner == outer || inner == Scope::Nowhere)
    }

    /// The scope of something that mentions both.
    pub fn innermost(&mut self, one: Scope, other: Scope) -> Checked<Scope> {
        let earlier = one.min(other);
        let later = one.max(other);
        Ok(if self.encloses(earlier, later)? { later } else { Scope::Nowhere })
    }

    /// Requires what belongs to one scope to be visible from another.
    pub fn require_visible(&mut self, needed: Scope, from: Scope) -> Checked {
        require(self.encloses(needed, from)?, Fault::OutOfScope)
    }

    /// Requires all the declarations of a type to be visible from a scope.
    pub fn require_type_visible(&mut self, ty: Ty, from: Scope) -> Checked {
        self.require_visible(self.summary(ty).scope, from).found(ty)
    }
}
