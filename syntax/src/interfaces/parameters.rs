//! A functor's argument, as the functor's own text sees it: with the types of the argument, and
//! only the members that the parameter declares.

use super::constraints::Applied;
use super::signature::Signature;
use super::{At, Entity, Interfaces, Module, PARAMETER, Space};
use crate::ast::{ModuleType, Path};
use crate::{Diagnostic, Result};

/// A module that stands for an argument, or for a submodule of one.
#[derive(Clone, Copy)]
pub(super) struct View<'a> {
    actual: Module,
    origin: Origin<'a>,
    /// The signature that the functor declares for it, once that has been needed.
    declared: Option<Module>,
}

#[derive(Clone, Copy)]
enum Origin<'a> {
    /// A parameter, with its module type and the scope of that.
    Parameter(&'a ModuleType<'a>, At),
    /// The submodule of this name in another view.
    Submodule(Module, &'a str),
}

impl<'a> Interfaces<'a> {
    pub(super) fn view_of_argument(
        &mut self,
        actual: Module,
        asked: &'a ModuleType<'a>,
        scope: At,
    ) -> Module {
        self.view(actual, Origin::Parameter(asked, scope))
    }

    fn view(&mut self, actual: Module, origin: Origin<'a>) -> Module {
        // A functor has no members to hide.
        if self.is_functor(actual) {
            return actual;
        }
        let Signature { prefix, source, standard, partial, .. } = self.signatures[actual.0];
        let mut signature = Signature::new(prefix, source, &[], standard);
        signature.partial = partial;
        signature.view = Some(View { actual, origin, declared: None });
        let view = self.add(signature);
        self.identify(view, self.canonical(actual));
        view
    }

    pub(super) fn is_view(&self, module: Module) -> bool {
        self.signatures[module.0].view.is_some()
    }

    /// The argument's member of this name. A submodule is again a view.
    pub(super) fn member_of_view(
        &mut self,
        module: Module,
        view: View<'a>,
        space: Space,
        name: &'a str,
    ) -> Result<Option<Entity>> {
        let found = self.member(view.actual, space, name)?;
        let (Space::Module, Some(submodule)) = (space, found) else { return Ok(found) };
        let position = match self.signatures[module.0].latest(space, name, usize::MAX) {
            Some((known, _)) => known,
            None => {
                let actual = self.module_of(submodule)?;
                let inner = self.view(actual, Origin::Submodule(module, name));
                let signature = &mut self.signatures[module.0];
                let position = signature.modules.len();
                signature.modules.insert(position, inner);
                signature.index.insert((space, name), vec![(position, 0)]);
                position
            }
        };
        Ok(Some(Entity { at: At { module, position }, nth: 0 }))
    }

    /// Whether opening a module brings in no such name, whatever the argument behind it has.
    pub(super) fn conceals(&mut self, module: Module, space: Space, name: &'a str) -> Result<bool> {
        if !self.is_view(module) {
            return Ok(false);
        }
        let Some(declared) = self.declared(module)? else { return Ok(true) };
        Ok(self.member(declared, space, name)?.is_none())
    }

    fn declared(&mut self, module: Module) -> Result<Option<Module>> {
        let Some(view) = self.signatures[module.0].view else { return Ok(Some(module)) };
        if view.declared.is_some() {
            return Ok(view.declared);
        }
        let declared = match view.origin {
            Origin::Parameter(asked, scope) => self.realise(asked, scope, PARAMETER, Vec::new())?,
            Origin::Submodule(outer, name) => {
                let Some(outer) = self.indirectly(|this| this.declared(outer))? else {
                    return Ok(None);
                };
                let Some(member) = self.member(outer, Space::Module, name)? else {
                    return Ok(None);
                };
                self.module_of(member)?
            }
        };
        self.signatures[module.0].view = Some(View { declared: Some(declared), ..view });
        Ok(Some(declared))
    }

    /// `module type of X`, for a parameter `X`, is what the functor declares for it.
    pub(super) fn type_of_view(
        &mut self,
        view: View<'a>,
        path: &Path<'a>,
        prefix: &'a str,
        constraints: Vec<Applied<'a>>,
    ) -> Result<Module> {
        match view.origin {
            Origin::Parameter(asked, scope) => self.realise(asked, scope, prefix, constraints),
            Origin::Submodule(..) => Err(Diagnostic::unsupported(
                path.span,
                "`module type of` a submodule of a functor's parameter",
            )),
        }
    }
}
