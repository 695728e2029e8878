//! OCaml's modules. Lowering has made each module's shape, so what is left is to type the items,
//! and to compare the types of values where a module meets a signature.
//!
//! - `expressions` types module expressions and items, and `locals` the expressions that have one.
//! - `members` gives the scheme of `M.x`, and `matching` compares two such schemes.
//! - `hidden` keeps types that have no name out of signatures.
//! - `written` has OCaml's further demands on module types.
//! - `signatures` claims the signature of the program.

mod expressions;
mod hidden;
mod locals;
mod matching;
mod members;
mod signatures;
mod written;

use super::Inference;
use crate::graph::Scheme;
use crate::ownership::owner;
use crate::positions::add_positions;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::VecDeque;
use typecert_kernel::{DeclId, Kind, ModuleId, Name, Role, Rule, TermId};
use typecert_syntax::lower::{Lowering, Resolver, WrittenSignature};
use typecert_syntax::{Result, chains, next_id};

/// The program itself, as a module.
pub(crate) const TOP: ModuleId = ModuleId(0);

/// How the error for a failed match starts, by where the match is.
const ASCRIPTION_FAILS: &str = "this module does not match its signature";
const ARGUMENT_FAILS: &str = "this argument does not match the functor's parameter";

/// What inference has to remember for modules.
#[derive(Default)]
pub(super) struct ModuleState {
    resolver: Option<Resolver>,
    /// The variables of each `struct` that has been typed.
    variables: FxHashMap<(ModuleId, Name), Variable>,
    /// The scheme of each `M.x` that has been used.
    members: FxHashMap<(ModuleId, Name), Scheme>,
    /// The innermost functor or local owner around this point.
    scope: Option<ModuleId>,
    /// The local owners that have an exception with arguments, and so are no values.
    allocating: FxHashSet<ModuleId>,
    /// The written module types that are still to be checked, in order.
    unchecked: VecDeque<WrittenSignature>,
    /// How many declarations have been taken note of.
    declaration_count: usize,
}

/// A value that a `struct` defines with `let`.
struct Variable {
    scheme: Scheme,
    binder: Option<TermId>,
}

impl ModuleState {
    /// The state before any item is typed.
    pub fn new(resolver: Option<Resolver>, signatures: Vec<WrittenSignature>) -> ModuleState {
        ModuleState { resolver, unchecked: signatures.into(), ..ModuleState::default() }
    }
}

impl Inference<'_> {
    /// Looks something up in the modules, which may add to the program's tables.
    pub(in crate::infer) fn ask_modules<Outcome>(
        &mut self,
        job: impl FnOnce(&mut Lowering) -> Result<Outcome>,
    ) -> Result<Outcome> {
        let resolver = self.modules.resolver.as_mut().expect("a program with modules has a source");
        let outcome = resolver.with(&mut self.graph.tables, job);
        self.note_new_declarations();
        outcome
    }

    /// Indexes the declarations that have been added since the last call.
    pub(in crate::infer) fn note_new_declarations(&mut self) {
        let program = &self.graph.tables.program;
        let (old, new) = program.declarations.split_at(self.modules.declaration_count);
        for (id, declaration) in (next_id(old)..).map(DeclId).zip(new) {
            add_positions(&mut self.positions, id, declaration);
            if self.graph.tables.is_inline(id) {
                self.ocaml.note_inline_record();
            }
            self.gadts.note_constructors(declaration);
            let has_arguments = declaration.components.iter().any(|own| !own.types.is_empty());
            if declaration.kind == Kind::Exception
                && (has_arguments || declaration.manifest.is_some())
            {
                let mut around = owner(program, id)
                    .into_iter()
                    .flat_map(|owner| chains::ancestors(program, owner));
                let local = around.find(|&module| program.role(module) == Some(Role::Local));
                self.modules.allocating.extend(local);
            }
        }
        self.modules.declaration_count = program.declarations.len();
    }

    /// Enters a functor's body, or an expression that declares something, for as long as a job takes.
    fn inside<Outcome>(
        &mut self,
        owner: ModuleId,
        job: impl FnOnce(&mut Self) -> Result<Outcome>,
    ) -> Result<Outcome> {
        let outside = self.mark();
        let step = self.steps.add(Rule::Enter, None, [], []);
        self.steps.set_numbers(step, &[owner.0]);
        self.steps.context = Some(step);
        self.graph.enter(owner);
        let outer_scope = self.modules.scope.replace(owner);
        let outcome = job(self)?;
        self.modules.scope = outer_scope;
        self.restore(outside);
        Ok(outcome)
    }
}
