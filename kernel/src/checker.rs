//! The checker's state, and the table from rules to the functions that check them.

use crate::builtin::{ARRAY, LIST, OPTION};
use crate::context::Contexts;
use crate::error::{Checked, entry, require};
use crate::hash::{Map, Set};
use crate::judgement::{Premise, Site};
use crate::store::{INDEX_LIMIT, Store};
use crate::{Ctx, DeclId, Error, Fault, Form, Judgement, Name, Place, Program, Rule, Step};
use crate::{TermId, Ty, TypeId};

pub(crate) struct Checker<'a> {
    pub program: &'a Program,
    pub store: Store,
    pub contexts: Contexts,
    /// The checked type of each entry of `program.types` so far.
    pub types: Vec<Ty>,
    /// Each component's position in its declaration, and its type.
    pub components: Map<(DeclId, Name), (usize, Ty)>,
    /// The scheme of each assumption.
    pub assumptions: Vec<Ty>,
    pub exported: Set<TermId>,
    pub judgements: Vec<Judgement>,
    /// The context after the last item, once a claim has shown it.
    pub last_context: Option<Ctx>,
}

impl<'a> Checker<'a> {
    pub fn new(program: &'a Program, budget: usize) -> Checker<'a> {
        Checker {
            program,
            store: Store::new(program.system, budget),
            contexts: Contexts::new(program.names.len()),
            types: Vec::new(),
            components: Map::default(),
            assumptions: Vec::new(),
            exported: Set::default(),
            judgements: Vec::new(),
            last_context: None,
        }
    }

    /// Checks each entry of a table, and names the one at fault.
    pub fn each<T>(
        &mut self,
        table: &'static str,
        entries: impl IntoIterator<Item = T>,
        mut check: impl FnMut(&mut Self, T) -> Checked,
    ) -> Result<(), Error> {
        entries.into_iter().enumerate().try_for_each(|(n, entry)| {
            check(self, entry).map_err(|fault| Error { place: Place::Entry(table, n), fault })
        })
    }

    pub fn ty(&self, id: TypeId) -> Checked<Ty> {
        entry(&self.types, id.index()).copied()
    }

    /// A type that is no annotation and has no loose index. Its variables are checked in use.
    pub fn proper_ty(&self, id: TypeId) -> Checked<Ty> {
        self.store.in_scope(self.ty(id)?, INDEX_LIMIT)
    }

    pub fn form(&self, term: TermId) -> &'a Form {
        &self.program.terms[term.index()].form
    }

    pub fn parts(&self, term: TermId) -> &'a [TermId] {
        &self.program.terms[term.index()].parts
    }

    pub fn check_step(&mut self, step: &Step) -> Checked {
        require(step.rule.is_in(self.program.system), Fault::RuleOutsideSystem)?;
        let [types, numbers] = step.rule.operands();
        let counted = types.contains(&step.types.len()) && numbers.contains(&step.numbers.len());
        require(counted, Fault::OperandCount)?;
        self.store.spend(step.premises.len() + step.types.len())?;
        let ctx = self.context(step.context)?;
        let types =
            step.types.iter().map(|&id| self.proper_ty(id)).collect::<Checked<Vec<Ty>>>()?;
        let judgement = match (step.rule, step.term) {
            (Rule::Fresh, None) => self.fresh(ctx, step)?,
            (Rule::Bind, None) => self.bind(ctx, step)?,
            (_, None) => Judgement::Instance(self.instance_rule(ctx, step, &types)?),
            (_, Some(term)) => {
                let premises = &self.premises(step, term)?;
                self.term_rule(&Site { step, ctx, term, premises, types: &types })?
            }
        };
        // The one check that keeps every type variable in its scope.
        let concluded = match &judgement {
            Judgement::Context(_) => [None, None],
            Judgement::Typing(typing) => [Some(typing.ty), None],
            Judgement::Pattern(pattern) => [Some(pattern.ty), Some(pattern.also)],
            Judgement::Case(case) => [Some(case.to), None],
            Judgement::Instance(instance) => [Some(instance.left), Some(instance.right)],
        };
        for ty in concluded.into_iter().flatten() {
            self.store.in_scope(ty, self.contexts.depth(ctx))?;
        }
        self.judgements.push(judgement);
        Ok(())
    }

    /// Pairs each premise with the term that it must be about: as a rule, one for each part.
    fn premises(&self, step: &Step, term: TermId) -> Checked<Vec<Premise>> {
        let parts = &entry(&self.program.terms, term.index())?.parts;
        let subjects: &[TermId] = match step.rule {
            Rule::Names => &[],
            Rule::Generalise => &[term],
            Rule::Subsume => &[term, term],
            _ => parts,
        };
        require(step.premises.len() == subjects.len(), Fault::PremiseCount)?;
        Ok(step
            .premises
            .iter()
            .zip(subjects)
            .map(|(&step, &about)| Premise { step, about })
            .collect())
    }

    fn term_rule(&mut self, at: &Site) -> Checked<Judgement> {
        match (at.step.rule, self.form(at.term)) {
            (Rule::Names, Form::Define { names, .. }) => self.names(at, names),
            (Rule::Names, &Form::TypeFun(name) | &Form::LetType(name, _)) => {
                self.names(at, &[name])
            }
            (Rule::Define | Rule::SplitDefine, Form::Define { recursive, names }) => {
                self.define(at, *recursive, names)
            }
            (Rule::Let, Form::Let) => self.let_in(at),
            (Rule::Generalise, _) => self.generalise(at),
            (Rule::Variable, &Form::Variable(name)) => self.variable(at, name),
            (Rule::Assumed, &Form::Assumed(id)) => self.assumed(at, id),
            (Rule::Annotate, &Form::Annotate(written)) => self.annotate(at, written),

            (Rule::Fun, Form::Fun) => self.fun(at),
            (Rule::Function, Form::Function) => self.function(at),
            (Rule::Apply, Form::Apply) => self.apply(at),
            (Rule::Case, Form::Case) => self.case(at),
            (Rule::Match, Form::Match) => self.match_with(at),

            (Rule::Literal, Form::Literal(literal)) => self.literal(at, literal),
            (Rule::Tuple, Form::Tuple) => self.tuple(at),
            (Rule::List, Form::List) => self.list(at),
            (Rule::Construct, &Form::Construct(member)) => self.construct(at, member),
            (Rule::Record, Form::Record(fields)) => self.record(at, fields),
            (Rule::Update, Form::Update(fields)) => self.update(at, fields),
            (Rule::Field, &Form::Field(field)) => self.field(at, field),
            (Rule::If, Form::If) => self.conditional(at),

            (Rule::Sequence, Form::Sequence) => self.sequence(at),
            (Rule::Array, Form::Array) => self.array(at),
            (Rule::Assign, &Form::Assign(field)) => self.assign(at, field),
            (Rule::While, Form::While) => self.while_loop(at),
            (Rule::For, Form::For { .. }) => self.for_loop(at),
            (Rule::Assert, Form::Assert) => self.assertion(at),
            (Rule::Try, Form::Try) => self.try_with(at),
            (Rule::LetException, Form::LetException(_)) => self.let_exception(at),

            (Rule::Project, &Form::Project(position)) => self.project(at, position),
            (Rule::Inject, &Form::Inject { position, width }) => self.inject(at, position, width),
            (Rule::Choose, Form::Choose) => self.choose(at),
            (Rule::Switch, Form::Switch) => self.switch(at),
            (Rule::Fix, Form::Fix) => self.fix(at),
            (Rule::ListChoose, Form::ListChoose) => self.list_choose(at),

            (Rule::PatAny, Form::Any) => self.pat_leaf(at, at.types[0], None),
            (Rule::PatVariable, &Form::Variable(name)) => {
                self.pat_leaf(at, at.types[0], Some(name))
            }
            (Rule::PatLiteral, form) => self.pat_literal(at, form),
            (Rule::PatTuple, Form::Tuple) => self.pat_tuple(at),
            (Rule::PatList, Form::List) => self.pat_elements(at, LIST),
            (Rule::PatArray, Form::Array) => self.pat_elements(at, ARRAY),
            (Rule::PatConstruct, &Form::Construct(member)) => self.pat_construct(at, member),
            (Rule::PatRecord, Form::Record(fields)) => self.pat_record(at, fields),
            (Rule::PatAlias, &Form::Alias(name)) => self.pat_alias(at, name),
            (Rule::PatOr, Form::Or) => self.pat_or(at),
            (Rule::PatAnnotate, &Form::Annotate(written)) => self.pat_annotate(at, written),
            (Rule::PatException, Form::Exception) => self.pat_exception(at),
            (Rule::Map, &Form::Map(container @ (LIST | OPTION))) => self.map(at, container),
            (Rule::TypeFun, Form::TypeFun(_)) => self.type_fun(at),
            (Rule::TypeApply, &Form::TypeApply(written)) => self.type_apply(at, written),
            (Rule::LetType, &Form::LetType(_, written)) => self.let_type(at, written),
            (Rule::Pack, &Form::Pack(hidden, whole)) => self.pack(at, hidden, whole),
            (Rule::PatUnpack, &Form::Unpack(name)) => self.pat_unpack(at, name),
            (Rule::Subsume, _) => self.subsume(at),
            _ => Err(Fault::WrongTerm),
        }
    }
}
