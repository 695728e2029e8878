//! Applying a functor that an interface declares.

use super::{At, Interfaces, Module, PARAMETER};
use crate::ast::{ItemKind, ModuleType};
use crate::{Diagnostic, Result, Span};

/// The longest path of a module. Applications can double it at every step.
const MAX_PATH: usize = 4096;

impl<'a> Interfaces<'a> {
    pub fn is_functor(&self, module: Module) -> bool {
        self.signatures[module.0].functor
    }

    /// The scope that has a functor's parameter, and its result.
    fn functor(&self, functor: Module, span: Span) -> Result<(At, &'a ModuleType<'a>)> {
        let signature = &self.signatures[functor.0];
        match (signature.functor, signature.parent, signature.items.first().map(|item| item.kind)) {
            (true, Some(scope), Some(ItemKind::Include(result))) => Ok((scope, result)),
            _ => Err(Diagnostic::ill_typed(
                span,
                format!("`{}` is not a functor", self.path(functor)),
            )),
        }
    }

    /// A new copy of what a functor asks of its argument, unless it takes `()`.
    pub fn parameter(&mut self, functor: Module, span: Span) -> Result<Option<Module>> {
        let scope = At { position: 0, ..self.functor(functor, span)?.0 };
        match self.signatures[scope.module.0].items.first().map(|item| item.kind) {
            Some(ItemKind::Module(_, asked)) => self.demanded(asked, scope).map(Some),
            _ => Ok(None),
        }
    }

    /// Matching lets an argument define the types that the demanded module itself declares. Where
    /// that is an existing module, whose types are fixed, it is therefore included in a new one.
    fn demanded(&mut self, asked: &'a ModuleType<'a>, scope: At) -> Result<Module> {
        let module = self.realise(asked, scope, PARAMETER, Vec::new())?;
        if self.signatures[module.0].prefix == PARAMETER || self.is_functor(module) {
            return Ok(module);
        }
        Ok(self.including(asked, scope, PARAMETER, Vec::new()))
    }

    /// As in OCaml, one functor and one argument always give the same types.
    pub fn apply(&mut self, functor: Module, argument: Module, span: Span) -> Result<Module> {
        let ((scope, result), argument) = (self.functor(functor, span)?, self.canonical(argument));
        if let Some(&known) = self.applications.get(&(functor, argument)) {
            return Ok(known);
        }
        let prefix =
            &*self.arena.alloc_str(&format!("{}({}).", self.path(functor), self.path(argument)));
        if prefix.len() > MAX_PATH {
            return Err(Diagnostic::limit(format!(
                "a module's path may have at most {MAX_PATH} bytes"
            ))
            .at(span));
        }
        let (parameter, outside) =
            (self.signatures[scope.module.0].items, self.signatures[scope.module.0].parent);
        let module = self.nested(parameter, outside.unwrap_or(scope), prefix, Vec::new());
        if let Some(ItemKind::Module(_, asked)) = parameter.first().map(|item| item.kind) {
            let view = self.view_of_argument(argument, asked, At { module, position: 0 });
            self.signatures[module.0].modules.insert(0, view);
        }
        let applied = self.realise(result, At { module, ..scope }, prefix, Vec::new())?;
        self.applications.insert((functor, argument), applied);
        Ok(applied)
    }
}
