//! The rules of minimal typing, but for application.

use super::{Minimal, Typed};
use typecert_kernel::{Form, Head, Name, Rule, StepId, System, TermId, Type, TypeId, builtin};
use typecert_syntax::{Class, Diagnostic, Result, deeper};

/// How often a recursive definition is typed again, from `bot` upwards, before it needs an annotation.
const MAX_ROUNDS: usize = 12;
const MAX_WORK: usize = 20_000_000;

/// The context before some variables were bound, and their names.
pub(super) struct Scope(Option<StepId>, Vec<Name>);

impl Minimal<'_> {
    pub(super) fn expression(&mut self, term: TermId) -> Result<Typed> {
        self.work += 1;
        if self.work > MAX_WORK {
            return Err(Diagnostic::limit(
                "recursive definitions nest too deeply to find their types; annotate them",
            ));
        }
        let (first, context) = (self.steps.all.len(), self.steps.context);
        let variables =
            (self.tables.program.system == System::SubI16).then(|| self.variables.clone());
        match (deeper(|| self.least_type(term)), variables) {
            (Err(error), Some(variables)) if error.class() == Class::No => {
                self.steps.all.truncate(first);
                (self.steps.context, self.variables) = (context, variables);
                let top = self.leaf(Head::Top);
                self.conclude(Rule::Nonsense, term, &[], &[], top)
            }
            (typed, _) => typed,
        }
    }

    pub(super) fn all(&mut self, terms: &[TermId]) -> Result<Vec<Typed>> {
        terms.iter().map(|&term| self.expression(term)).collect()
    }

    fn at(&mut self, term: TermId, ty: TypeId) -> Result<StepId> {
        let typed = self.expression(term)?;
        self.coerce(typed, ty)
    }

    /// Gives terms their least common type.
    fn joined(&mut self, terms: &[TermId]) -> Result<(Vec<StepId>, TypeId)> {
        let typed = self.all(terms)?;
        let ty = self.bound_of(typed.iter().map(|typed| typed.ty), true)?;
        Ok((typed.into_iter().map(|typed| self.coerce(typed, ty)).collect::<Result<_>>()?, ty))
    }

    pub(super) fn annotation(&mut self, term: TermId, written: TypeId) -> Result<TypeId> {
        let has_hole = self
            .tables
            .parts(written)
            .into_iter()
            .any(|part| matches!(self.tables.node(part).head, Head::Hole(_)));
        if has_hole {
            Err(Diagnostic::unsupported(
                self.notes[term.index()].span,
                "`_` in a type, in system `sub`",
            ))
        } else {
            Ok(written)
        }
    }

    fn least_type(&mut self, term: TermId) -> Result<Typed> {
        let (parts, bottom) = (self.parts(term), self.leaf(Head::Bottom));
        let steps =
            |typed: &[Typed]| -> Vec<StepId> { typed.iter().map(|typed| typed.step).collect() };
        match self.form(term) {
            Form::Variable(name) => {
                let ty = self.variables[name][self.variables[name].len() - 1];
                self.conclude(Rule::Variable, term, &[], &[], ty)
            }
            Form::Literal(literal) => {
                let ty = self.constant(literal.declaration());
                self.conclude(Rule::Literal, term, &[], &[], ty)
            }
            &Form::Annotate(written) => {
                let ty = self.annotation(term, written)?;
                let inner = self.at(parts[0], ty)?;
                self.conclude(Rule::Annotate, term, &[inner], &[], ty)
            }
            Form::Apply => self.application(term),
            Form::Construct(_) => self.construction(term),
            Form::Fun => self.fun(term),
            Form::Function | Form::Match => self.cases(term),
            Form::Let => {
                let (definition, scope) = self.definition(parts[0])?;
                let body = self.expression(parts[1])?;
                self.leave(scope);
                self.conclude(Rule::Let, term, &[definition, body.step], &[], body.ty)
            }
            Form::Tuple => {
                let typed = self.all(parts)?;
                let ty = self
                    .tables
                    .ty(Head::Product, &typed.iter().map(|typed| typed.ty).collect::<Vec<_>>());
                self.conclude(Rule::Tuple, term, &steps(&typed), &[], ty)
            }
            Form::Structure(names) => {
                let typed = self.all(parts)?;
                let ty = self.labelled(
                    Head::Record,
                    names.iter().zip(&typed).map(|(&name, typed)| (name, typed.ty)).collect(),
                );
                self.conclude(Rule::Structure, term, &steps(&typed), &[], ty)
            }
            &Form::Tag(name) => {
                let contents = self.expression(parts[0])?;
                let ty = self.labelled(Head::Variant, vec![(name, contents.ty)]);
                self.conclude(Rule::Tag, term, &[contents.step], &[], ty)
            }
            &Form::Select(name) => {
                let record = self.expression(parts[0])?;
                let ty = match self.open(record.ty) {
                    Type { head: Head::Bottom, .. } => Some(bottom),
                    node => self
                        .fields(&node)
                        .into_iter()
                        .find(|field| field.0 == name && node.head == Head::Record)
                        .map(|field| field.1),
                };
                let ty = ty.ok_or_else(|| {
                    self.fault(
                        term,
                        format!(
                            "the type `{}` has no field `{}`",
                            self.text(record.ty),
                            self.tables.text(name)
                        ),
                    )
                })?;
                let whole = if self.open(record.ty).head == Head::Bottom {
                    self.labelled(Head::Record, vec![(name, ty)])
                } else {
                    record.ty
                };
                let record = self.coerce(record, whole)?;
                self.conclude(Rule::Select, term, &[record], &[], ty)
            }
            &Form::Project(position) => {
                let tuple = self.expression(parts[0])?;
                let whole = if self.open(tuple.ty).head == Head::Bottom {
                    self.tables.ty(Head::Product, &vec![bottom; position as usize])
                } else {
                    tuple.ty
                };
                let node = self.open(whole);
                let ty =
                    node.args.get(position as usize - 1).filter(|_| node.head == Head::Product);
                let ty = *ty.ok_or_else(|| {
                    self.fault(
                        term,
                        format!("the type `{}` has no component {position}", self.text(whole)),
                    )
                })?;
                let tuple = self.coerce(tuple, whole)?;
                self.conclude(Rule::Project, term, &[tuple], &[], ty)
            }
            &Form::Inject { position, width } if position > width => {
                Err(self.fault(term, format!("a sum of {width} has no alternative {position}")))
            }
            &Form::Inject { position, width } => {
                let (contents, mut alternatives) =
                    (self.expression(parts[0])?, vec![bottom; width as usize]);
                alternatives[position as usize - 1] = contents.ty;
                let ty = self.tables.ty(Head::Sum, &alternatives);
                self.conclude(Rule::Inject, term, &[contents.step], &[ty], ty)
            }
            Form::Choose => self.choose(term),
            Form::List => {
                let (elements, element) = self.joined(parts)?;
                let ty = self.tables.ty(Head::Con(builtin::LIST), &[element]);
                self.conclude(Rule::List, term, &elements, &[element], ty)
            }
            Form::If => {
                let (bool, unit) = (self.constant(builtin::BOOL), self.leaf(Head::Product));
                let condition = self.at(parts[0], bool)?;
                let (branches, ty) = if let [only] = parts[1..] {
                    (vec![self.at(only, unit)?], unit)
                } else {
                    self.joined(&parts[1..])?
                };
                self.conclude(Rule::If, term, &[&[condition], &branches[..]].concat(), &[], ty)
            }
            Form::Switch => {
                let int = self.constant(builtin::INT);
                let (selector, (branches, ty)) =
                    (self.at(parts[0], int)?, self.joined(&parts[1..])?);
                self.conclude(Rule::Switch, term, &[&[selector], &branches[..]].concat(), &[ty], ty)
            }
            _ => self.head(term, &[]),
        }
    }

    fn choose(&mut self, term: TermId) -> Result<Typed> {
        let branches = self.all(self.parts(term))?;
        let sides: Vec<[TypeId; 2]> = branches
            .iter()
            .map(|&branch| self.sides(branch.term, branch.ty))
            .collect::<Result<_>>()?;
        let (result, mut premises) =
            (self.bound_of(sides.iter().map(|sides| sides[1]), true)?, Vec::new());
        for (branch, [from, _]) in branches.into_iter().zip(&sides) {
            let ty = self.tables.ty(Head::ARROW, &[*from, result]);
            premises.push(self.coerce(branch, ty)?);
        }
        let sum =
            self.tables.ty(Head::Sum, &sides.iter().map(|sides| sides[0]).collect::<Vec<_>>());
        let ty = self.tables.ty(Head::ARROW, &[sum, result]);
        self.conclude(Rule::Choose, term, &premises, &[result], ty)
    }

    fn enter(&mut self, context: StepId, outer: Option<StepId>, bound: &[(Name, TypeId)]) -> Scope {
        self.steps.context = Some(context);
        bound.iter().for_each(|&(name, ty)| self.variables.entry(name).or_default().push(ty));
        Scope(outer, bound.iter().map(|variable| variable.0).collect())
    }

    fn under(&mut self, patterns: &[StepId], bound: &[(Name, TypeId)]) -> Scope {
        let context = self.steps.add(Rule::Bind, None, patterns, []);
        self.enter(context, self.steps.context, bound)
    }

    fn leave(&mut self, Scope(context, names): Scope) {
        self.steps.context = context;
        names.into_iter().for_each(|name| _ = self.variables.entry(name).or_default().pop());
    }

    fn fun(&mut self, term: TermId) -> Result<Typed> {
        let (parameters, body) = self.parts(term).split_at(self.parts(term).len() - 1);
        let (mut premises, mut scopes) = (Vec::new(), Vec::new());
        for &parameter in parameters {
            let ty = self.fit(&[parameter], None)?;
            let (steps, bound) = self.patterns(&[(parameter, ty)])?;
            scopes.push((self.under(&steps, &bound), ty));
            premises.extend(steps);
        }
        let Typed { step, mut ty, .. } = self.expression(body[0])?;
        for (scope, from) in scopes.into_iter().rev() {
            self.leave(scope);
            ty = self.tables.ty(Head::ARROW, &[from, ty]);
        }
        premises.push(step);
        self.conclude(Rule::Fun, term, &premises, &[], ty)
    }

    /// `function` or `match`.
    fn cases(&mut self, term: TermId) -> Result<Typed> {
        let (subject, cases) =
            self.parts(term).split_at(usize::from(*self.form(term) == Form::Match));
        let (subject, outer) = (self.all(subject)?.pop(), self.steps.context);
        let from = self.fit(
            &cases.iter().map(|&case| self.parts(case)[0]).collect::<Vec<_>>(),
            subject.map(|subject| subject.ty),
        )?;
        let (mut premises, mut typed) = (
            Vec::from_iter(subject.map(|subject| self.coerce(subject, from)).transpose()?),
            Vec::new(),
        );
        for parts in cases.iter().map(|&case| self.parts(case)).collect::<Vec<_>>() {
            let (mut steps, bound) = self.patterns(&[(parts[0], from)])?;
            let (scope, bool) = (self.under(&steps, &bound), self.constant(builtin::BOOL));
            if let &[_, guard, _] = parts {
                steps.push(self.at(guard, bool)?);
            }
            typed.push((steps, self.expression(parts[parts.len() - 1])?, self.steps.context));
            self.leave(scope);
        }
        let to = self.bound_of(typed.iter().map(|case| case.1.ty), true)?;
        for (&case, (mut steps, body, inner)) in cases.iter().zip(typed) {
            self.steps.context = inner;
            steps.push(self.coerce(body, to)?);
            self.steps.context = outer;
            premises.push(self.steps.add(Rule::Case, Some(case), steps, []));
        }
        match subject {
            Some(_) => self.conclude(Rule::Match, term, &premises, &[], to),
            None => {
                let ty = self.tables.ty(Head::ARROW, &[from, to]);
                self.conclude(Rule::Function, term, &premises, &[], ty)
            }
        }
    }

    /// Types a definition, and enters the context that it makes.
    pub(super) fn definition(&mut self, term: TermId) -> Result<(StepId, Scope)> {
        let (bindings, first, outer) =
            (self.parts(term).as_chunks::<2>().0, self.steps.all.len(), self.steps.context);
        let recursive = matches!(self.form(term), Form::Define { recursive: true, .. });
        let mut types = vec![self.leaf(Head::Bottom); bindings.len()];
        for _ in 0..MAX_ROUNDS {
            self.steps.all.truncate(first);
            let values: Vec<TermId> = bindings.iter().map(|binding| binding[1]).collect();
            let early = if recursive { Vec::new() } else { self.all(&values)? };
            let mut wanted = Vec::new();
            for (n, &[pattern, _]) in bindings.iter().enumerate() {
                wanted.push((
                    pattern,
                    self.fit(&[pattern], Some(early.get(n).map_or(types[n], |value| value.ty)))?,
                ));
            }
            let (patterns, bound) = self.patterns(&wanted)?;
            let scope = recursive.then(|| self.under(&patterns, &bound));
            let values = if recursive { self.all(&values)? } else { early };
            let mut stable = true;
            for ((value, &(pattern, assumed)), ty) in
                values.iter().zip(&wanted).zip(&mut types).filter(|_| recursive)
            {
                stable &= matches!(self.form(pattern), Form::Annotate(_))
                    || self.is_below(value.ty, assumed)?;
                *ty = self.bound_of([value.ty, assumed], true)?;
            }
            let mut premises = Vec::new();
            for ((value, (_, ty)), pattern) in
                values.into_iter().zip(wanted).zip(patterns).filter(|_| stable)
            {
                premises.extend([pattern, self.coerce(value, ty)?]);
            }
            scope.into_iter().for_each(|scope| self.leave(scope));
            if stable {
                let step = self.steps.add(Rule::Define, Some(term), premises, []);
                return Ok((step, self.enter(step, outer, &bound)));
            }
        }
        Err(Diagnostic::unsupported(
            self.notes[term.index()].span,
            "a recursive definition whose type keeps growing; annotate it",
        ))
    }
}
