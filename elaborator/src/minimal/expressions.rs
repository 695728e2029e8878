//! Finds the rule for each form of expression, and has those for `let` and for branching.

use super::bounds::Side;
use super::{Minimal, Typed};
use typecert_kernel::{Form, Head, Rule, StepId, System, TermId, TypeId, builtin};
use typecert_syntax::{Class, Diagnostic, Result, deeper};

/// The most expressions to type. A recursive definition is typed several times over, so the work is
/// exponential in how deep such definitions nest.
const MAX_WORK: usize = 20_000_000;

impl Minimal<'_> {
    /// Gives an expression its least type.
    pub(super) fn expression(&mut self, term: TermId) -> Result<Typed> {
        self.work += 1;
        if self.work > MAX_WORK {
            return Err(Diagnostic::limit(
                "recursive definitions nest too deeply to find their types; annotate them",
            ));
        }
        if self.tables.program.system == System::SubI16 {
            return self.least_type_or_top(term);
        }
        deeper(|| self.least_type(term))
    }

    /// Gives each expression its least type, from left to right.
    pub(super) fn expressions(&mut self, terms: &[TermId]) -> Result<Vec<Typed>> {
        let mut typed = Vec::with_capacity(terms.len());
        for &term in terms {
            typed.push(self.expression(term)?);
        }
        Ok(typed)
    }

    /// The step that gives an expression the `expected` type.
    pub(super) fn check(&mut self, term: TermId, expected: TypeId) -> Result<StepId> {
        let typed = self.expression(term)?;
        self.coerce(typed, expected)
    }

    /// Gives expressions their least common type, and adds their steps to `premises`.
    pub(super) fn join(&mut self, terms: &[TermId], premises: &mut Vec<StepId>) -> Result<TypeId> {
        let typed = self.expressions(terms)?;
        let common = self.bound_of(typed.iter().map(|typed| typed.ty), Side::Upper)?;
        for typed in typed {
            premises.push(self.coerce(typed, common)?);
        }
        Ok(common)
    }

    /// With the rule `Nonsense`, an expression that has no other type has `top`.
    fn least_type_or_top(&mut self, term: TermId) -> Result<Typed> {
        let steps_before = self.steps.all.len();
        let context = self.steps.context;
        let variables = self.variables.clone();
        match deeper(|| self.least_type(term)) {
            Err(error) if error.class() == Class::No => {
                self.steps.all.truncate(steps_before);
                self.steps.context = context;
                self.variables = variables;
                let top = self.leaf(Head::Top);
                Ok(self.conclude(Rule::Nonsense, term, &[], &[], top))
            }
            outcome => outcome,
        }
    }

    fn least_type(&mut self, term: TermId) -> Result<Typed> {
        let bottom = self.leaf(Head::Bottom);
        match self.form(term) {
            &Form::Variable(name) => {
                let ty = self.type_of_variable(name);
                Ok(self.conclude(Rule::Variable, term, &[], &[], ty))
            }
            Form::Literal(literal) => {
                let ty = self.constant(literal.declaration());
                Ok(self.conclude(Rule::Literal, term, &[], &[], ty))
            }
            &Form::Annotate(written) => self.annotated(term, written),
            Form::Let => self.let_in(term),
            Form::If => self.conditional(term),
            Form::Switch => self.switch(term),
            Form::Fun => self.fun(term),
            Form::Function => self.function(term),
            Form::Match => self.match_with(term),
            Form::Choose => self.choose(term),
            Form::Apply => self.application(term),
            Form::Construct(_) => self.construction(term),
            Form::Tuple => self.tuple(term),
            Form::List => self.list(term),
            Form::Structure(names) => self.structure(term, names),
            &Form::Tag(name) => self.tag(term, name),
            &Form::Select(name) => self.select(term, name, bottom),
            &Form::Project(position) => self.project(term, position, bottom),
            &Form::Inject { position, width } => self.inject(term, position, width, bottom),
            _ => self.built_in(term, &[]),
        }
    }

    /// `(e : t)`
    fn annotated(&mut self, term: TermId, written: TypeId) -> Result<Typed> {
        self.refuse_holes(term, written)?;
        let inner = self.check(self.parts(term)[0], written)?;
        Ok(self.conclude(Rule::Annotate, term, &[inner], &[], written))
    }

    /// `let p = e in body`
    fn let_in(&mut self, term: TermId) -> Result<Typed> {
        let parts = self.parts(term);
        let (definition, scope) = self.definition(parts[0])?;
        let body = self.expression(parts[1])?;
        self.leave(scope);
        Ok(self.conclude(Rule::Let, term, &[definition, body.step], &[], body.ty))
    }

    /// `if c then a else b`, or with no `else`, when the branch must be a `unit`.
    fn conditional(&mut self, term: TermId) -> Result<Typed> {
        let parts = self.parts(term);
        let boolean = self.constant(builtin::BOOL);
        let unit = self.leaf(Head::Product);
        let mut premises = vec![self.check(parts[0], boolean)?];
        let ty = if let [only_branch] = parts[1..] {
            premises.push(self.check(only_branch, unit)?);
            unit
        } else {
            self.join(&parts[1..], &mut premises)?
        };
        Ok(self.conclude(Rule::If, term, &premises, &[], ty))
    }

    /// `case n of (a, b)`, which picks a branch by its number.
    fn switch(&mut self, term: TermId) -> Result<Typed> {
        let parts = self.parts(term);
        let int = self.constant(builtin::INT);
        let mut premises = vec![self.check(parts[0], int)?];
        let ty = self.join(&parts[1..], &mut premises)?;
        Ok(self.conclude(Rule::Switch, term, &premises, &[ty], ty))
    }
}
