//! `let` and `let rec`, where types are generalised.

use crate::graph::{Args, GraphType};
use crate::infer::Inference;
use crate::infer::context::BoundName;
use crate::infer::ocaml::{DefinedValue, OpenedScheme};
use crate::infer::typing::Expansiveness::Nonexpansive;
use crate::infer::typing::{Inferred, Typed};
use smallvec::SmallVec;
use typecert_kernel::{Form, Head, Label, Name, Rule, StepId, System, TermId};
use typecert_syntax::library::Feature;
use typecert_syntax::{Result, deeper};

/// Where a definition stands.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::infer) enum Placement {
    /// It is an item of the program.
    TopLevel,
    /// It is inside an expression.
    Local,
}

/// One `pattern = value` of a definition.
struct Clause {
    pattern: TermId,
    value: TermId,
    /// The type of both.
    ty: GraphType,
    /// The value's typing, if it had to come before the pattern's.
    typed_first: Option<Typed>,
}

/// The variables that stand for the quantifiers of these schemes, in order.
fn variables_of(schemes: &[OpenedScheme]) -> impl Iterator<Item = GraphType> {
    schemes.iter().flat_map(|opened| opened.variables.iter().copied())
}

impl Inference<'_> {
    /// `let ... in e`.
    pub(in crate::infer) fn let_in(&mut self, term: TermId, expected: GraphType) -> Result<Typed> {
        let outside = self.mark();
        let definition = self.definition(self.parts(term)[0], Placement::Local)?;
        let body = self.expression(self.last_part(term), expected)?;
        self.restore(outside);
        Ok(self.conclude(Rule::Let, term, &[definition, body], &[], Nonexpansive))
    }

    /// Types a definition, and enters the context that it makes.
    pub(in crate::infer) fn definition(
        &mut self,
        term: TermId,
        placement: Placement,
    ) -> Result<Typed> {
        let Form::Define { recursive, names } = self.form(term) else {
            unreachable!("the parser puts a definition here")
        };
        let outside = self.mark();
        let scope = if self.generalises(placement) { Some(self.open_scope()) } else { None };
        self.name_type_variables(term, names);
        let first_allocation = self.ocaml.allocation_count();
        let clauses = self.clauses(term, placement)?;

        let mut bound = Vec::new();
        let mut patterns = Vec::with_capacity(clauses.len());
        for clause in &clauses {
            let pattern = self.whole_pattern(clause.pattern, clause.ty, &mut bound)?;
            if self.has_tags(clause.pattern) {
                self.settle_rows(&[pattern])?;
            }
            patterns.push(pattern);
        }
        self.require_distinct(&bound)?;
        if *recursive {
            self.expect_outlines(&clauses)?;
            self.enter(&patterns, &bound);
        }

        let mut premises = Vec::with_capacity(2 * clauses.len());
        let mut expansive = Args::new();
        let mut opened_schemes = Vec::new();
        for (clause, pattern) in clauses.iter().zip(patterns) {
            let DefinedValue { typed, opened } = self.clause_value(clause)?;
            premises.extend([pattern, typed.step]);
            if typed.is_expansive() {
                expansive.push(opened.as_ref().map_or(clause.ty, |opened| opened.body));
            }
            opened_schemes.extend(opened);
        }
        if *recursive {
            self.check_recursion(term, first_allocation)?;
        }

        if let Some(scope) = scope {
            let clause_types = clauses.iter().map(|clause| clause.ty);
            let bound_types = bound.iter().map(|variable| variable.ty);
            let types = clause_types.chain(bound_types).chain(variables_of(&opened_schemes));
            self.generalise(scope, types, &expansive)?;
        }
        for opened in &opened_schemes {
            self.require_as_general(opened)?;
        }
        self.restore(outside);
        let step = self.enter_definition(term, scope, premises, &opened_schemes, &mut bound);

        if expansive.is_empty() {
            Ok(Typed::nonexpansive(step))
        } else {
            Ok(Typed::expansive(step))
        }
    }

    /// Whether the system generalises a definition that stands here.
    fn generalises(&self, placement: Placement) -> bool {
        !self.system.is_impredicative()
            && !self.is_in_witness
            && (placement == Placement::TopLevel || self.system.has_local_polymorphism())
    }

    /// Enters the context in which each `'a` of a definition's annotations means an unknown.
    fn name_type_variables(&mut self, definition: TermId, names: &[Name]) {
        if names.is_empty() {
            return;
        }
        let meanings = self.graph.unknowns(names.len());
        for (&name, &unknown) in names.iter().zip(&meanings) {
            self.graph.given_names.insert(unknown, name);
            self.bind(name, unknown);
        }
        let context = self.step(Rule::Names, definition, [], &meanings);
        self.steps.context = Some(context);
    }

    /// Gives each clause of a definition a type, and types the values that precede their patterns.
    fn clauses(
        &mut self,
        definition: TermId,
        placement: Placement,
    ) -> Result<SmallVec<[Clause; 1]>> {
        let is_recursive = matches!(self.form(definition), Form::Define { recursive: true, .. });
        let (pairs, _) = self.parts(definition).as_chunks::<2>();
        let may_be_match = placement == Placement::Local && !is_recursive && pairs.len() == 1;
        let mut clauses = SmallVec::with_capacity(pairs.len());
        for &[pattern, value] in pairs {
            // In rank-n a name may get a type with quantifiers inside, which no unknown can become.
            let takes_whole = matches!(self.form(pattern), Form::Variable(_) | Form::Any);
            if self.system == System::RankN && !is_recursive && takes_whole {
                let Inferred { typed, ty } = self.synthesise(value)?;
                clauses.push(Clause { pattern, value, ty, typed_first: Some(typed) });
                continue;
            }
            let ty = self.pattern_type(pattern);
            // OCaml reads a local `let` with a constructor in its pattern as a `match`: value
            // first.
            let is_match = may_be_match
                && !self.has_tags(pattern)
                && self.contains(pattern, |form| matches!(form, Form::Construct(_) | Form::List));
            let typed_first = if is_match { Some(self.expression(value, ty)?) } else { None };
            clauses.push(Clause { pattern, value, ty, typed_first });
        }
        Ok(clauses)
    }

    fn clause_value(&mut self, clause: &Clause) -> Result<DefinedValue> {
        if self.system == System::Ocaml && self.graph.is_quantified(clause.ty) {
            return self.value_with_scheme(clause.value, clause.ty);
        }
        let typed = match (clause.typed_first, self.form(clause.pattern)) {
            (Some(typed), _) => typed,
            (None, Form::Annotate(_)) => self.argument(clause.value, clause.ty)?,
            (None, _) => self.expression(clause.value, clause.ty)?,
        };
        Ok(DefinedValue { typed, opened: None })
    }

    /// Writes a definition's step, and enters the context in which its names are bound.
    fn enter_definition(
        &mut self,
        term: TermId,
        scope: Option<StepId>,
        premises: Vec<StepId>,
        opened_schemes: &[OpenedScheme],
        bound: &mut [BoundName],
    ) -> StepId {
        let split_types = match scope {
            Some(scope) if self.system == System::Split => self.split(scope, bound),
            _ => None,
        };
        let step = match split_types {
            Some(types) => self.step(Rule::SplitDefine, term, premises, &types),
            None => {
                let variables: Args = variables_of(opened_schemes).collect();
                self.step(Rule::Define, term, premises, &variables)
            }
        };
        self.steps.context = Some(step);
        self.bind_all(bound);
        step
    }

    /// Before the values of a `let rec` are typed, gives each name the outline of its value. An
    /// outline is made of unknowns, so it is left out wherever a quantifier may turn up.
    fn expect_outlines(&mut self, clauses: &[Clause]) -> Result<()> {
        if self.system.quantifies_under(Head::ARROW) {
            return Ok(());
        }
        for clause in clauses {
            if !self.graph.is_quantified(clause.ty) {
                let outline = self.outline(clause.value);
                self.expect(clause.value, outline, clause.ty)?;
            }
        }
        Ok(())
    }

    /// What a parameter's annotation shows of its type, in a release that looks at those.
    fn parameter_outline(&mut self, pattern: TermId) -> GraphType {
        match *self.form(pattern) {
            Form::Annotate(written) if self.recent.release.has(Feature::AnnotatedOutlines) => {
                self.annotated_type(written)
            }
            _ => self.graph.unknown(),
        }
    }

    /// What an expression's syntax shows of its type, which recursive uses may rely on.
    fn outline(&mut self, term: TermId) -> GraphType {
        let parts = self.parts(term);
        deeper(|| match (self.form(term), parts) {
            (Form::Fun, [parameters @ .., body]) => {
                let mut ty = self.outline(*body);
                for &pattern in parameters.iter().rev() {
                    let parameter = self.parameter_outline(pattern);
                    ty = self.graph.arrow(parameter, ty);
                }
                ty
            }
            (&Form::LabelledFun(label), [pattern, .., body]) => {
                let parameter = match label {
                    Label::Optional(_) => self.graph.unknown(),
                    _ => self.parameter_outline(*pattern),
                };
                let result = self.outline(*body);
                self.graph.make(Head::Arrow(label), &[parameter, result])
            }
            (Form::Function, _) => {
                let parameter = self.graph.unknown();
                let result = self.outline(parts[0]);
                self.graph.arrow(parameter, result)
            }
            (Form::Let | Form::Sequence | Form::Case | Form::Rest(_), [.., last]) => {
                self.outline(*last)
            }
            // The first case or branch speaks for all.
            (Form::Match | Form::If, _) => self.outline(parts[1]),
            (Form::Try, _) => self.outline(parts[0]),
            (Form::Tuple, [_, ..]) => {
                let mut components = Args::with_capacity(parts.len());
                for &part in parts {
                    components.push(self.outline(part));
                }
                self.graph.make(Head::Product, &components)
            }
            (Form::LabelledTuple { labels, .. }, _) => {
                let types: Args = parts.iter().map(|&part| self.outline(part)).collect();
                self.labelled_product(labels, &types)
            }
            (&(Form::Annotate(written) | Form::Coerce(written)), _) => self.annotated_type(written),
            _ => self.graph.unknown(),
        })
    }
}
