//! Module expressions, and the expressions that have a module in them.

use super::paths::Reference;
use super::strengthening::Submodules;
use crate::ast::{FunctorParameter, Item, ItemKind, ModuleExpression, ModuleKind, Node};
use crate::lower::Lowering;
use crate::lower::scope::{Binding, Sort};
use crate::{Diagnostic, Result, Span};
use std::mem::replace;
use typecert_kernel::{Declaration, Form, ModuleId, Role, Shape, TermId};

/// A module expression as a term, with the module that it means.
struct Operand {
    term: TermId,
    module: ModuleId,
}

/// Whether a module expression is made of names and applications alone, and so makes no module.
fn is_path(written: &ModuleExpression) -> bool {
    let mut pending = vec![written];
    while let Some(written) = pending.pop() {
        match written.kind {
            ModuleKind::Path(_) => {}
            ModuleKind::Apply(functor, Some(argument)) => pending.extend([functor, argument]),
            _ => return false,
        }
    }
    true
}

impl<'a> Lowering<'a> {
    /// The item that gives a new module the meaning of a module expression.
    pub(in crate::lower) fn module_item(
        &mut self,
        module: ModuleId,
        written: &'a ModuleExpression<'a>,
        span: Span,
    ) -> Result<TermId> {
        let expression = self.define(module, written)?;
        Ok(self.emit(Form::Module(module), vec![expression], span))
    }

    /// Adds an item for a module that has no name to the structure at hand.
    pub(in crate::lower) fn hidden_item(
        &mut self,
        written: &'a ModuleExpression<'a>,
    ) -> Result<ModuleId> {
        let module = self.add_part(self.structure.module, Role::Hidden, "_")?;
        let item = self.module_item(module, written, written.span)?;
        self.structure.items.push(item);
        Ok(module)
    }

    /// Gives a new module the meaning of a module expression.
    fn define(&mut self, module: ModuleId, written: &'a ModuleExpression<'a>) -> Result<TermId> {
        self.has_module_terms = true;
        let outer = replace(&mut self.owner, module);
        let term = self.indirectly(|this| this.define_here(module, written));
        self.owner = outer;
        term.map_err(|error| error.at(written.span))
    }

    fn define_here(
        &mut self,
        module: ModuleId,
        written: &'a ModuleExpression<'a>,
    ) -> Result<TermId> {
        let (form, parts) = match written.kind {
            ModuleKind::Path(_) | ModuleKind::Apply(..) if is_path(written) => {
                return self.rename(module, written);
            }
            ModuleKind::Struct(items) => {
                (Form::Struct(module), self.structure_items(module, items)?)
            }
            ModuleKind::Functor(parameter, body) => {
                (Form::Functor(module), vec![self.functor(module, parameter, body)?])
            }
            ModuleKind::Apply(functor, argument) => (
                Form::Application(module),
                self.application(module, functor, argument, written.span)?,
            ),
            ModuleKind::Ascribe(operand, signature) => {
                let operand = self.operand(operand)?;
                self.signature(module, signature, None)?;
                (Form::Ascribe(module), vec![operand.term])
            }
            ModuleKind::Contents(packed) => {
                let packed = self.expression(packed)?;
                return self.contents(module, packed, written.span);
            }
            ModuleKind::Path(_) => unreachable!("a name is a path"),
        };
        Ok(self.emit(form, parts, written.span))
    }

    /// `module M = N` is an alias where OCaml allows one. Otherwise it has only the types of the path.
    fn rename(&mut self, module: ModuleId, written: &'a ModuleExpression<'a>) -> Result<TermId> {
        let path = self.operand(written)?;
        let is_bound = matches!(self.program().role(module), Some(Role::Module | Role::Hidden));
        // A parameter's own alias leads out of the parameter.
        let mut targets = [path.module, self.canonical(path.module)].into_iter();
        if is_bound && let Some(target) = targets.find(|&target| self.is_aliasable(target)) {
            self.set_shape(module, Shape::Alias(target));
        } else {
            self.strengthen(module, path.module, Submodules::Aliased);
        }
        Ok(path.term)
    }

    /// A path, or else a new hidden module.
    fn operand(&mut self, written: &'a ModuleExpression<'a>) -> Result<Operand> {
        let (form, parts, module) = match written.kind {
            ModuleKind::Path(path) => {
                let reference = self.module_path(&path, None)?;
                (Form::Path(self.term_path(reference)), Vec::new(), reference.module)
            }
            ModuleKind::Apply(functor, Some(argument)) if is_path(written) => {
                let functor = self.indirectly(|this| this.operand(functor))?;
                let argument = self.indirectly(|this| this.operand(argument))?;
                let applied = self
                    .applied(functor.module, argument.module)
                    .map_err(|error| error.needed_here(written.span))?;
                (Form::Application(applied), vec![functor.term, argument.term], applied)
            }
            _ => {
                let module = self.add_part(self.owner, Role::Hidden, "_")?;
                return Ok(Operand { term: self.define(module, written)?, module });
            }
        };
        Ok(Operand { term: self.emit(form, parts, written.span), module })
    }

    fn functor(
        &mut self,
        functor: ModuleId,
        parameter: Option<FunctorParameter<'a>>,
        body: &'a ModuleExpression<'a>,
    ) -> Result<TermId> {
        let mark = self.scope.mark();
        self.scope_depth += 1;
        let (result, _) = self.enter_functor(functor, parameter, None)?;
        let body = self.define(result, body)?;
        self.scope_depth -= 1;
        self.scope.restore(mark);
        Ok(body)
    }

    /// An application that is no path. As in OCaml, `()` and `(struct end)` stand for each other.
    fn application(
        &mut self,
        module: ModuleId,
        functor: &'a ModuleExpression<'a>,
        argument: Option<&'a ModuleExpression<'a>>,
        span: Span,
    ) -> Result<Vec<TermId>> {
        let operator = self.operand(functor)?;
        let mut parts = vec![operator.term];
        let is_empty =
            argument.is_none_or(|argument| matches!(argument.kind, ModuleKind::Struct([])));
        let mut passed = None;
        if !self.is_generative(operator.module).map_err(|error| error.at(functor.span))? {
            let empty = self.arena.alloc(ModuleExpression { kind: ModuleKind::Struct(&[]), span });
            let argument = self.operand(argument.unwrap_or(empty))?;
            parts.push(argument.term);
            passed = Some(self.canonical(argument.module));
        } else if !is_empty {
            return Err(Diagnostic::ill_typed(
                span,
                "this functor is generative, and takes only `()`",
            ));
        }
        let shape =
            self.result_shape(operator.module, passed).map_err(|error| error.needed_here(span))?;
        self.set_shape(module, shape);
        Ok(parts)
    }

    /// Lowers something within a new local owner.
    pub(super) fn locally<Outcome>(
        &mut self,
        lower: impl FnOnce(&mut Self, ModuleId) -> Result<Outcome>,
    ) -> Result<Outcome> {
        self.has_module_terms = true;
        let local = self.add_part(self.owner, Role::Local, "_")?;
        let mark = self.scope.mark();
        let outer = replace(&mut self.owner, local);
        self.scope_depth += 1;
        let outcome = lower(self, local);
        self.scope_depth -= 1;
        self.owner = outer;
        self.scope.restore(mark);
        outcome
    }

    /// `let module M = E in e` or `let open E in e`
    pub(in crate::lower) fn local_module(
        &mut self,
        item: &Item<'a>,
        body: &Node<'a>,
        span: Span,
    ) -> Result<TermId> {
        let (name, written) = match item.kind {
            ItemKind::Module(name, written) => (Some(name), written),
            ItemKind::Open(written) => (None, written),
            _ => return Err(Diagnostic::unsupported(item.span, "this item, in an expression")),
        };
        self.locally(|this, local| {
            let module = this.add_part(
                local,
                if name.is_some() { Role::Module } else { Role::Hidden },
                name.unwrap_or("_"),
            )?;
            let definition = this.module_item(module, written, item.span)?;
            if let Some(name) = name {
                this.scope.bind(Sort::Module, name, Binding::Module(Reference::to(module)));
            } else {
                this.require_structure(module, written.span)?;
                this.scope.open(Reference::to(module));
            }
            let body = this.expression(body)?;
            Ok(this.emit(Form::LetModule(local), vec![definition, body], span))
        })
    }

    /// `(module E)`
    pub(in crate::lower) fn package_term(
        &mut self,
        written: &'a ModuleExpression<'a>,
        span: Span,
    ) -> Result<TermId> {
        self.locally(|this, local| {
            let contents = this.operand(written)?;
            Ok(this.emit(Form::Package(local), vec![contents.term], span))
        })
    }

    /// `fun (type a) -> e`, where `a` is declared so that other declarations may mention it.
    pub(in crate::lower) fn new_type(
        &mut self,
        name: &'a str,
        body: &Node<'a>,
        span: Span,
    ) -> Result<TermId> {
        self.locally(|this, local| {
            let key = this.name(name);
            let id = this.declare_in(local, key, Declaration::new(key, Vec::new()));
            this.scope.bind(Sort::Type, name, Binding::Declared(id));
            let body = this.expression(body)?;
            Ok(this.emit(Form::NewType(id), vec![body], span))
        })
    }
}
