//! Module expressions, and the items that bind modules.

use super::{ARGUMENT_FAILS, ASCRIPTION_FAILS, Variable};
use crate::infer::Inference;
use crate::infer::typing::Expansiveness::{Expansive, Nonexpansive};
use crate::infer::typing::Typed;
use crate::matching::{Reached, has_new_type};
use typecert_kernel::{
    Entry, Fit, Form, Meaning, ModuleId, ModulePath, Role, Rule, Shape, Space, TermId,
};
use typecert_syntax::{Diagnostic, Result, chains, deeper};

/// A module expression that has been typed.
#[derive(Clone, Copy)]
pub(super) struct TypedModule {
    pub typed: Typed,
    /// The module that it means, past any aliases.
    pub module: ModuleId,
    pub reached: Reached,
}

impl Inference<'_> {
    /// `module M = E`, `include E` or `open E`. Enters the context after it.
    pub(in crate::infer) fn module_item(
        &mut self,
        term: TermId,
        module: ModuleId,
    ) -> Result<Typed> {
        let first_weak_item = self.weak_items.len();
        let expression = self.module_expression(self.parts(term)[0])?;
        let typed = self.conclude(Rule::Module, term, &[expression.typed], &[], Nonexpansive);
        self.steps.context = Some(typed.step);
        self.note_weak_members(first_weak_item, module);
        Ok(typed)
    }

    /// What a `with` or a type `F(X).t` demands. Enters the context after it.
    pub(in crate::infer) fn fits_item(&mut self, term: TermId, fit: &Fit) -> Result<Typed> {
        if fit.only.is_empty() {
            self.require_fit(term, ARGUMENT_FAILS, fit, Reached::ByPath)?;
        } else {
            let heading = "this constraint does not match the signature";
            self.require_fit(term, heading, fit, Reached::Directly)?;
        }
        let step = self.step(Rule::Fits, term, [], &[]);
        self.steps.context = Some(step);
        Ok(Typed::nonexpansive(step))
    }

    pub(super) fn module_expression(&mut self, term: TermId) -> Result<TypedModule> {
        let (typed, module) = deeper(|| {
            Ok::<_, Diagnostic>(match *self.form(term) {
                Form::Path(ref path) => {
                    let module = self.follow(term, path)?;
                    (self.conclude(Rule::Path, term, &[], &[], Nonexpansive), module)
                }
                Form::Struct(module) => (self.structure(term, module)?, module),
                Form::Functor(module) => (self.functor(term, module)?, module),
                Form::Application(module) => (self.application(term, module)?, module),
                Form::Ascribe(module) => (self.ascription(term, module)?, module),
                Form::Contents(module) => (self.unpacking(term, module)?, module),
                _ => unreachable!("the parser puts a module expression here"),
            })
        })?;
        let is_path = matches!(self.form(term), Form::Path(_))
            || self.graph.tables.program.role(module).is_none();
        let reached = if is_path { Reached::ByPath } else { Reached::Directly };
        let module = chains::canonical(&self.graph.tables.program, module);
        Ok(TypedModule { typed, module, reached })
    }

    /// The module at the end of a path.
    pub(super) fn follow(&mut self, term: TermId, path: &ModulePath) -> Result<ModuleId> {
        let found = self.ask_modules(|lowering| {
            let mut module = path.root;
            for &name in &path.names {
                let name = lowering.tables().text(name).to_owned();
                let inner = lowering.find_module(module, Space::Module, &name)?;
                module = inner.expect("lowering has followed this path");
            }
            Ok(lowering.canonical(module))
        });
        found.map_err(|error| error.needed_here(self.span(term)))
    }

    /// `struct … end`
    fn structure(&mut self, term: TermId, module: ModuleId) -> Result<Typed> {
        let outside = self.mark();
        let items = self.parts(term);
        let mut premises = Vec::with_capacity(items.len());
        self.graph.open_structures.push(module);
        for &item in items {
            premises.push(self.item(item)?);
        }
        self.graph.open_structures.pop();
        self.end_structure(module, items)?;
        self.restore(outside);
        // As in OCaml, each evaluation of a declared exception makes a new one.
        let declares_exception = self.entries(module).iter().any(|entry| {
            entry.space == Space::Exception && matches!(entry.meaning, Meaning::Own(_))
        });
        let in_itself = if declares_exception { Expansive } else { Nonexpansive };
        Ok(self.conclude(Rule::Struct, term, &premises, &[], in_itself))
    }

    /// The members that a structure lists.
    pub(super) fn entries(&self, module: ModuleId) -> &[Entry] {
        match &self.graph.tables.program.module(module).shape {
            Shape::Structure { entries, .. } => entries,
            _ => &[],
        }
    }

    /// Records the variables of a structure, in the context after its items.
    pub(in crate::infer) fn end_structure(
        &mut self,
        module: ModuleId,
        items: &[TermId],
    ) -> Result<()> {
        for position in 0..self.entries(module).len() {
            let entry = &self.entries(module)[position];
            if entry.meaning == Meaning::Variable {
                let binding = self.bindings.binding(entry.name).expect("an item has bound it");
                let variable = Variable { scheme: binding.scheme.clone(), binder: binding.binder };
                self.modules.variables.insert((module, binding.name), variable);
            }
        }
        self.require_no_hidden_member(module, items)
    }

    /// `functor (X : S) -> E`
    fn functor(&mut self, term: TermId, functor: ModuleId) -> Result<Typed> {
        let first_weak_item = self.weak_items.len();
        let body = self.inside(functor, |this| this.module_expression(this.parts(term)[0]))?;
        // All applications share the weak variables of the body, so no later `let` may generalise them.
        for unknown in self.weak_unknowns_from(first_weak_item) {
            self.graph.keep_at(unknown, self.graph.level);
        }
        Ok(self.conclude(
            Rule::Functor,
            term,
            &[Typed::nonexpansive(body.typed.step)],
            &[],
            Nonexpansive,
        ))
    }

    /// `E₁ (E₂)` or `E ()`
    fn application(&mut self, term: TermId, result: ModuleId) -> Result<Typed> {
        let functor = self.module_expression(self.parts(term)[0])?;
        let Some(&written) = self.parts(term).get(1) else {
            self.require_may_generate(term, result)?;
            return Ok(self.conclude(Rule::Application, term, &[functor.typed], &[], Expansive));
        };
        let argument = self.module_expression(written)?;
        let parameter =
            self.ask_modules(|lowering| lowering.side(functor.module, Role::Parameter))?;
        let fit = Fit { actual: argument.module, wanted: parameter, only: Vec::new() };

        self.require_fit(written, ARGUMENT_FAILS, &fit, argument.reached)?;
        if argument.reached == Reached::Directly {
            self.require_result_without(term, result, argument.module)?;
        }
        Ok(self.conclude(Rule::Application, term, &[functor.typed, argument.typed], &[], Expansive))
    }

    /// `(E : S)`
    fn ascription(&mut self, term: TermId, module: ModuleId) -> Result<Typed> {
        let written = self.parts(term)[0];
        let operand = self.module_expression(written)?;
        self.require_match(written, ASCRIPTION_FAILS, operand.reached, |matching| {
            matching.ascription(operand.module, module)
        })?;
        Ok(self.conclude(Rule::Ascribe, term, &[operand.typed], &[], Nonexpansive))
    }

    /// Refuses new types where they would be the same for every application of a functor.
    pub(super) fn require_may_generate(&mut self, term: TermId, module: ModuleId) -> Result<()> {
        let program = &self.graph.tables.program;
        let is_applicative =
            |owner| program.module(owner).shape == Shape::Functor { generative: false };
        if !self.modules.scope.is_some_and(is_applicative) {
            return Ok(());
        }
        let generates = self.ask_modules(|lowering| has_new_type(lowering, module));
        if generates.map_err(|error| error.needed_here(self.span(term)))? {
            let message = "this makes new types, which the body of an applicative functor cannot";
            return Err(self
                .fault(term, message)
                .note("a last parameter `()` makes the functor generative"));
        }
        Ok(())
    }
}
