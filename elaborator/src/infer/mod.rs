//! Type inference for programs. Each term is checked against an expected type in the order in which
//! OCaml checks it, because that order decides which constructor or field a name means.
//!
//! Steps are written as inference goes, with nodes of the graph where their types will be. `finish`
//! puts in the final types.

mod adapters;
mod audit;
mod data;
mod definitions;
mod effects;
mod errors;
mod explicit;
mod finish;
mod functions;
mod higher_rank;
mod instances;
mod labels;
mod members;
mod patterns;
mod reynolds;
mod second_order;
mod split;
mod witnesses;

pub use adapters::Adapter;
pub(crate) use audit::audit;
pub use instances::instance;
pub use witnesses::Witness;

use crate::graph::{Graph, Scheme, T};
use crate::positions::positions;
use crate::steps::Steps;
use rustc_hash::{FxHashMap, FxHashSet};
use typecert_kernel::{
    Certificate, Claim, DeclId, Form, Name, Rule, StepId, System, Term, TermId, TypeId,
};
use typecert_syntax::lower::{Lowered, Note};
use typecert_syntax::{Diagnostic, Result, Span, Tables, deeper};

/// Infers the type of every definition, and claims those of the exports.
pub(crate) fn program(lowered: Lowered) -> Result<Certificate> {
    elaborate(lowered, |inference, claims| {
        inference.claim_exports(claims);
        Ok(())
    })
}

/// Types the items, and lets `more` add claims.
pub fn elaborate(
    lowered: Lowered,
    more: impl FnOnce(&mut Inference, &mut Vec<Claim>) -> Result<()>,
) -> Result<Certificate> {
    let erased =
        (lowered.tables.program.system == System::FErased).then(|| lowered.erased()).transpose()?;
    let Lowered {
        mut tables,
        notes,
        declared_before,
        opaque,
        rectypes,
        local_types,
        remarks,
        binding_operators,
        expansive,
        ..
    } = lowered;
    let terms = std::mem::take(&mut tables.program.terms);
    let mut inference = Inference {
        local_types,
        remarks,
        binding_operators,
        expansive,
        ..Inference::new(Graph::new(tables, terms.len()), &terms, &notes, &opaque)
    };
    inference.graph.rectypes = rectypes;
    inference.items(&declared_before)?;
    let mut claims = vec![Claim::Program(inference.steps.context)];
    more(&mut inference, &mut claims)?;
    let mut certificate = inference.finish(claims)?;
    certificate.program.terms = terms;
    if let Some((program, moved)) = erased {
        second_order::erase(&mut certificate, program, &moved);
    }
    Ok(certificate)
}

/// The certificate of claims about types alone.
pub(crate) fn about_types(
    tables: Tables,
    claim: impl FnOnce(&mut Inference) -> Result<Claim>,
) -> Result<Certificate> {
    let lowered = Lowered::of(tables);
    elaborate(lowered, |inference, claims| claim(inference).map(|claim| *claims = vec![claim]))
}

/// An expression's step, and whether the kernel will find the expression nonexpansive.
#[derive(Clone, Copy)]
struct Typed {
    step: StepId,
    is_value: bool,
}

pub struct Inference<'a> {
    graph: Graph,
    steps: Steps,
    system: System,
    terms: &'a [Term],
    notes: &'a [Note],
    opaque: &'a FxHashMap<DeclId, Diagnostic>,
    /// By name, the position in `bindings` of the value or type variable in scope.
    in_scope: Vec<Option<usize>>,
    /// Each with the position of the one that it shadows.
    bindings: Vec<(Name, Scheme, Option<usize>)>,
    assumptions: Vec<Option<Scheme>>,
    positions: FxHashMap<(DeclId, Name), usize>,
    projections: Vec<reynolds::Projection>,
    /// Every array expression so far, with the type of its elements.
    arrays: Vec<(TermId, T)>,
    /// The `Fresh` step for the types that the current pattern opens, if it may open any.
    opening: Option<StepId>,
    local_types: FxHashMap<TermId, Vec<DeclId>>,
    remarks: FxHashMap<TermId, String>,
    binding_operators: FxHashSet<TermId>,
    expansive: FxHashSet<TermId>,
    has_inline_records: bool,
    /// The one term that may, at this point, be a name for an inline record.
    inline_use: Option<TermId>,
    /// The assumption about each format string so far.
    formats: FxHashMap<&'a [u8], typecert_kernel::AssumptionId>,
}

/// A point to which the context can be restored.
#[derive(Clone, Copy)]
struct Mark {
    context: Option<StepId>,
    bindings: usize,
    level: u32,
}

impl<'a> Inference<'a> {
    fn new(
        graph: Graph,
        terms: &'a [Term],
        notes: &'a [Note],
        opaque: &'a FxHashMap<DeclId, Diagnostic>,
    ) -> Inference<'a> {
        let program = &graph.tables.program;
        Inference {
            steps: Steps { all: Vec::with_capacity(terms.len() * 3 / 2), context: None },
            system: program.system,
            terms,
            notes,
            opaque,
            in_scope: vec![None; program.names.len()],
            bindings: Vec::new(),
            assumptions: vec![None; program.assumptions.len()],
            positions: positions(program),
            projections: Vec::new(),
            arrays: Vec::new(),
            opening: None,
            has_inline_records: (0..)
                .map(DeclId)
                .take(program.declarations.len())
                .any(|id| graph.tables.is_inline(id)),
            inline_use: None,
            local_types: FxHashMap::default(),
            remarks: FxHashMap::default(),
            binding_operators: FxHashSet::default(),
            expansive: FxHashSet::default(),
            formats: FxHashMap::default(),
            graph,
        }
    }

    fn form(&self, term: TermId) -> &'a Form {
        &self.terms[term.index()].form
    }

    fn parts(&self, term: TermId) -> &'a [TermId] {
        &self.terms[term.index()].parts
    }

    fn span(&self, term: TermId) -> Span {
        self.notes[term.index()].span
    }

    fn step(
        &mut self,
        rule: Rule,
        term: TermId,
        premises: impl Into<Box<[StepId]>>,
        types: &[T],
    ) -> StepId {
        self.steps.add(
            rule,
            Some(term),
            premises,
            types.iter().map(|ty| TypeId(ty.0)).collect::<Box<[TypeId]>>(),
        )
    }

    /// Concludes an expression that is a value if `may_be_value` and all its premises are.
    fn conclude(
        &mut self,
        rule: Rule,
        term: TermId,
        premises: &[Typed],
        types: &[T],
        may_be_value: bool,
    ) -> Result<Typed> {
        let step = self.step(
            rule,
            term,
            premises.iter().map(|premise| premise.step).collect::<Box<[StepId]>>(),
            types,
        );
        Ok(Typed {
            step,
            is_value: may_be_value && premises.iter().all(|premise| premise.is_value),
        })
    }

    fn mark(&self) -> Mark {
        Mark { context: self.steps.context, bindings: self.bindings.len(), level: self.graph.level }
    }

    fn restore(&mut self, mark: Mark) {
        (self.steps.context, self.graph.level) = (mark.context, mark.level);
        for (name, _, shadowed) in self.bindings.drain(mark.bindings..).rev() {
            self.in_scope[name.index()] = shadowed;
        }
    }

    fn bind(&mut self, name: Name, ty: T) {
        let (shadowed, scheme) =
            (self.in_scope[name.index()].replace(self.bindings.len()), self.scheme(ty));
        self.bindings.push((name, scheme, shadowed));
    }

    fn lookup(&self, name: Name) -> Scheme {
        self.bindings[self.in_scope[name.index()].expect("lowering resolved every name")].1.clone()
    }

    fn infer(&mut self, term: TermId) -> Result<(Typed, T)> {
        let ty = self.graph.unknown();
        Ok((self.expression(term, ty)?, ty))
    }

    fn all_at(&mut self, terms: &[TermId], expected: T) -> Result<Vec<Typed>> {
        terms.iter().map(|&term| self.expression(term, expected)).collect()
    }

    fn expression(&mut self, term: TermId, expected: T) -> Result<Typed> {
        self.graph.within_budget().map_err(|error| error.at(self.span(term)))?;
        let typed = deeper(|| match self.system {
            System::RankN => self.at_any_rank(term, expected),
            System::Ocaml if self.graph.is_quantified(expected) => self.at_scheme(term, expected),
            _ if !self.local_types.is_empty()
                && let Some(types) = self.local_types.remove(&term) =>
            {
                self.with_local_types(term, &types, expected)
            }
            _ => self.expression_here(term, expected),
        })?;
        Ok(Typed { is_value: typed.is_value && !self.expansive.contains(&term), ..typed })
    }

    fn expression_here(&mut self, term: TermId, expected: T) -> Result<Typed> {
        match self.form(term) {
            Form::Variable(_) | Form::Assumed(_) => self.variable(term, expected),
            Form::Let => self.let_in(term, expected),
            &Form::Annotate(written) => self.annotate(term, written, expected),

            Form::Fun => self.fun(term, expected),
            Form::Function => self.function(term, expected),
            Form::Apply if self.binding_operators.contains(&term) => {
                self.binding_operator(term, expected)
            }
            Form::Apply => self.apply(term, expected),
            &Form::LabelledFun(label) => self.labelled_fun(term, label, expected),
            Form::LabelledApply(labels) => self
                .infer(self.parts(term)[0])
                .and_then(|function| self.commute(term, function, labels, expected)),
            Form::Match => self.match_with(term, expected),

            Form::Literal(literal) => self.literal(term, literal, expected),
            Form::Tuple => self.tuple(term, expected),
            Form::List | Form::Array | Form::Lazy => self.elements(term, expected),
            &Form::Construct(member) => self.construct(term, member, expected),
            Form::Record(fields) | Form::Update(fields) => self.record(term, fields, expected),
            &Form::Field(field) => {
                self.field(term, field).and_then(|found| self.subsume(term, found, expected))
            }
            &Form::Assign(field) => self.assign(term, field, expected),
            Form::If => self.conditional(term, expected),

            Form::Sequence => self.sequence(term, expected),
            Form::While => self.while_loop(term, expected),
            Form::For { .. } => self.for_loop(term, expected),
            Form::Assert => self.assertion(term, expected),
            Form::Try => self.try_with(term, expected),
            Form::LetException(_) => {
                let body = self.expression(self.parts(term)[0], expected)?;
                self.conclude(Rule::LetException, term, &[body], &[], false)
            }

            &Form::Project(position) => self.project(term, position, expected),
            &Form::Inject { position, width } => self.inject(term, position, width, expected),
            Form::Choose => self.choose(term, expected),
            Form::Switch => self.switch(term, expected),
            Form::Fix => self.fix(term, expected),
            Form::ListChoose => self.list_choose(term, expected),

            &Form::Map(container) => self.map(term, container, expected),
            &Form::TypeFun(name) if self.system == System::Ocaml => {
                self.local_type(term, name, expected)
            }
            &Form::TypeFun(name) => self.type_fun(term, name, expected),
            &Form::TypeApply(written) => self.type_apply(term, written, expected),
            &Form::LetType(name, written) => self.let_type(term, name, written, expected),
            &Form::Pack(hidden, whole) => self.pack(term, [hidden, whole], expected),
            Form::Structure(_) | Form::Select(_) | Form::Tag(_) | Form::Add | Form::Equals => {
                unreachable!("only system `sub` has these")
            }
            Form::Case
            | Form::Unpack(_)
            | Form::Define { .. }
            | Form::Any
            | Form::Range(..)
            | Form::Alias(_)
            | Form::Or
            | Form::Exception => {
                unreachable!("the parser puts only expressions here")
            }
        }
    }
}
