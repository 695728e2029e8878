//! Sends each form of expression to the rule that types it.

use super::Inference;
use super::typing::{Inferred, Typed};
use crate::graph::GraphType;
use typecert_kernel::{DeclId, Form, Rule, System, TermId};
use typecert_syntax::{Result, deeper};

impl Inference<'_> {
    /// Types an expression of which nothing is expected.
    pub(super) fn infer(&mut self, term: TermId) -> Result<Inferred> {
        let ty = self.graph.unknown();
        let typed = self.expression(term, ty)?;
        Ok(Inferred { typed, ty })
    }

    /// Types an expression at a declared type without parameters, such as `bool`.
    pub(super) fn at_constant(&mut self, term: TermId, constant: DeclId) -> Result<Typed> {
        let expected = self.graph.constant(constant);
        self.expression(term, expected)
    }

    /// Types expressions, from left to right, all at one type.
    pub(super) fn all_at(&mut self, terms: &[TermId], expected: GraphType) -> Result<Vec<Typed>> {
        let mut typed = Vec::with_capacity(terms.len());
        for &term in terms {
            typed.push(self.expression(term, expected)?);
        }
        Ok(typed)
    }

    /// Types expressions, from left to right, each at its own type.
    pub(super) fn each_at(&mut self, terms: &[TermId], types: &[GraphType]) -> Result<Vec<Typed>> {
        let mut typed = Vec::with_capacity(terms.len());
        for (&term, &expected) in terms.iter().zip(types) {
            typed.push(self.expression(term, expected)?);
        }
        Ok(typed)
    }

    /// Types an expression at the expected type, which may be or contain an unknown.
    pub(super) fn expression(&mut self, term: TermId, expected: GraphType) -> Result<Typed> {
        self.within_budget_at(term)?;
        deeper(|| self.by_system(term, expected))
    }

    /// Lets rank-n and OCaml step in where they have more to go by than the form.
    fn by_system(&mut self, term: TermId, expected: GraphType) -> Result<Typed> {
        if self.system == System::RankN {
            return self.at_any_rank(term, expected);
        }
        if self.system == System::Ocaml && self.graph.is_quantified(expected) {
            return self.at_scheme(term, expected);
        }

        self.by_form(term, expected)
    }

    /// Types an expression by the rule for its form.
    pub(super) fn by_form(&mut self, term: TermId, expected: GraphType) -> Result<Typed> {
        match self.form(term) {
            // OCaml's own readings of forms that other systems have too.
            Form::Apply if self.ocaml.is_binding_operator(term) => {
                self.binding_operator(term, expected)
            }
            &Form::TypeFun(name) if self.system == System::Ocaml => {
                self.locally_abstract_type(term, name, expected)
            }

            // In `ml`.
            Form::Variable(_) | Form::Assumed(_) => self.variable(term, expected),
            Form::Let => self.let_in(term, expected),
            &Form::Annotate(written) => self.annotate(term, written, expected),
            Form::Fun => self.fun(term, expected),
            Form::Function => self.function(term, expected),
            Form::Apply => self.apply(term, expected),
            Form::Match => self.match_with(term, expected),
            Form::If => self.conditional(term, expected),
            Form::Literal(literal) => self.literal(term, literal, expected),
            Form::Tuple => self.tuple(term, expected),
            Form::List => self.list(term, expected),
            &Form::Construct(member) => self.construct(term, member, expected),
            Form::Record(fields) | Form::Update(fields) => self.record(term, fields, expected),
            &Form::Field(field) => self.field(term, field, expected),
            &Form::Assign(field) => self.assign(term, field, expected),

            // In `ocaml`.
            &Form::LabelledFun(label) => self.labelled_fun(term, label, expected),
            Form::LabelledApply(labels) => self.labelled_apply(term, labels, expected),
            Form::Array => self.array(term, expected),
            Form::Lazy => self.lazy(term, expected),
            Form::Sequence => self.sequence(term, expected),
            Form::While => self.while_loop(term, expected),
            Form::For { .. } => self.for_loop(term, expected),
            Form::Assert => self.assertion(term, expected),
            Form::Try => self.try_with(term, expected),
            Form::LetException(_) => self.let_exception(term, expected),

            // In `modules`.
            Form::Member(path, name) => self.member(term, path, *name, expected),
            &Form::LetModule(local) => self.let_module(term, local, expected),
            &Form::Package(local) => self.package(term, local, expected),
            &Form::NewType(id) => self.new_type(term, id, expected),

            // In `recent`.
            Form::LabelledTuple { labels, .. } => self.labelled_tuple(term, labels, expected),
            &Form::AtomicLocation(field) => self.atomic_location(term, field, expected),
            Form::ExtensionConstructor(_) => self.extension_constructor(term, expected),
            Form::Rest(_) => self.rest_of_function(term, expected),

            // In `rows`.
            &Form::Tag(name) => self.tag(term, name, expected),
            &Form::Select(name) => self.send(term, name, expected),
            &Form::Coerce(written) => self.coerce(term, written, expected),
            // The analysis of coverage adds the splits, once all types are known.
            Form::Unreachable => {
                Ok(Typed::nonexpansive(self.step(Rule::Refute, term, [], &[expected])))
            }
            // In `reynolds`.
            &Form::Project(position) => self.project(term, position, expected),
            &Form::Inject { position, width } => self.inject(term, position, width, expected),
            Form::Choose => self.choose(term, expected),
            Form::Switch => self.switch(term, expected),
            Form::Fix => self.fix(term, expected),
            Form::ListChoose => self.list_choose(term, expected),

            // In `system_f`.
            &Form::TypeFun(name) => self.type_fun(term, name, expected),
            &Form::TypeApply(written) => self.type_apply(term, written, expected),
            &Form::LetType(name, written) => self.let_type(term, name, written, expected),
            &Form::Pack(hidden, package) => self.pack(term, hidden, package, expected),

            // In `claims`, since only the witness of an isomorphism has it.
            &Form::Map(container) => self.map(term, container, expected),

            Form::Structure(_) | Form::Add | Form::Equals => {
                unreachable!("only system `sub` has these")
            }
            Form::Case
            | Form::Unpack(_)
            | Form::Naming(..)
            | Form::Effect
            | Form::Define { .. }
            | Form::Any
            | Form::Range(..)
            | Form::Alias(_)
            | Form::Or
            | Form::Path(_)
            | Form::Struct(_)
            | Form::Functor(_)
            | Form::Application(_)
            | Form::Ascribe(_)
            | Form::Contents(_)
            | Form::Module(_)
            | Form::Fits(_)
            | Form::Exception => unreachable!("the parser puts only expressions here"),
        }
    }
}
