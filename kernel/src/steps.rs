//! The conditions of every rule, and the way from a step to the function that checks its rule.

use crate::certificate::builtin::{LIST, OPTION};
use crate::certificate::{Form, Literal, Rule, Step, TermId};
use crate::shared::{
    Checked, Checker, ContextId, Explain, Fault, Judgement, Premise, Site, Ty, refuse, require,
    require_count, require_equal,
};

impl Checker<'_> {
    /// Checks one step, and records its conclusion for the later ones.
    pub fn check_step(&mut self, step: Step) -> Checked {
        require(step.rule.is_in(self.system), Fault::RuleOutsideSystem).found(self.system)?;
        require_count(step.types.len(), step.rule.types(), Fault::OperandCount)?;
        require_count(step.numbers.len(), step.rule.numbers(), Fault::OperandCount)?;
        self.store.spend(step.premises.len() + step.types.len())?;
        let context = self.context_of(step.context)?;
        self.store.equalities = self.contexts.equalities(context);
        let mut types = Vec::with_capacity(step.types.len());
        for &ty in step.types {
            types.push(self.proper_type(ty)?);
        }
        let judgement = match step.term {
            None => self.rule_without_term(context, step, &types)?,
            Some(term) => {
                let premises = self.pair_premises(step, term)?;
                self.rule_for_term(&Site {
                    step,
                    context,
                    term,
                    premises: &premises,
                    types: &types,
                })?
            }
        };
        self.require_conclusion_in_scope(context, &judgement)?;
        if matches!(step.rule, Rule::Function | Rule::Match | Rule::Fun | Rule::Define) {
            self.check_coverage(step)?;
        }
        self.judgements.push(judgement);
        Ok(())
    }

    /// The one check that keeps every type in its scope: a conclusion mentions only the variables and
    /// the declarations of its own context. So no rule need say that a new type must not escape.
    fn require_conclusion_in_scope(
        &mut self,
        context: ContextId,
        judgement: &Judgement,
    ) -> Checked {
        match judgement {
            Judgement::Context(_) | Judgement::Module(_) => Ok(()),
            Judgement::Typing(typing) => self.require_in_context(typing.ty, context),
            Judgement::Pattern(pattern) => {
                self.require_in_context(pattern.ty, context)?;
                self.require_in_context(pattern.rebuilt, context)
            }
            // A case holds for every choice of the new variables of the type that it matches.
            Judgement::Case(case) => self.require_in_context(case.to, context),
            Judgement::Instance(instance) => {
                self.require_in_context(instance.left, context)?;
                self.require_in_context(instance.right, context)
            }
        }
    }

    /// Pairs each premise with the term that it must be about: for most rules, one for each part.
    fn pair_premises(&self, step: Step, term: TermId) -> Checked<Vec<Premise>> {
        let parts = self.require_term(term)?.parts;
        let subjects: &[TermId] = match step.rule {
            Rule::Names | Rule::Nonsense => &[],
            Rule::Generalise | Rule::Coerce | Rule::Cast | Rule::PatCast => &[term],
            // Its second premise is an instance, and no rule asks what one of those is about.
            Rule::Subsume => &[term, term],
            _ => parts,
        };
        require_equal(step.premises.len(), subjects.len(), Fault::PremiseCount)?;
        let pairs = step.premises.iter().zip(subjects);
        Ok(pairs.map(|(&step, &about)| Premise { step, about }).collect())
    }

    fn rule_without_term(
        &mut self,
        context: ContextId,
        step: Step,
        types: &[Ty],
    ) -> Checked<Judgement> {
        match step.rule {
            // ml/contexts.rs
            Rule::Fresh => self.fresh(context, step),
            Rule::Bind => self.bind(context, step),
            // quantifiers/instances.rs
            Rule::InstSame => self.instance_same(context, step, types),
            Rule::InstArrow => self.instance_arrow(context, step),
            Rule::InstLeft => self.instance_left(context, step, types),
            Rule::InstRight => self.instance_right(context, step, types),
            // modules/locals.rs
            Rule::Enter => self.enter(context, step),
            _ => refuse(Fault::WrongTerm),
        }
    }

    /// Each rule applies to terms of one form, or of those that its own function lists.
    fn rule_for_term(&mut self, site: &Site) -> Checked<Judgement> {
        match (site.step.rule, self.form(site.term)) {
            // ml/contexts.rs, ml/definitions.rs, ml/variables.rs
            (Rule::Names, _) => self.names(site),
            (Rule::Define, _) => self.define(site),
            (Rule::Let, Form::Let) => self.let_in(site),
            (Rule::Variable, &Form::Variable(name)) => self.variable(site, name),
            (Rule::Assumed, &Form::Assumed(assumption)) => self.assumed(site, assumption),
            (Rule::Annotate, &Form::Annotate(written)) => self.annotate(site, written),
            // ml/functions.rs
            (Rule::Fun, Form::Fun) => self.fun(site),
            (Rule::Function, Form::Function) => self.function(site),
            (Rule::Apply, Form::Apply) => self.apply(site),
            (Rule::Case, Form::Case) => self.case(site),
            (Rule::Match, Form::Match) => self.match_with(site),
            // ml/data.rs
            (Rule::Literal, Form::Literal(literal)) => self.literal(site, literal),
            (Rule::Tuple, Form::Tuple) => self.tuple(site),
            (Rule::List, Form::List) => self.list(site),
            (Rule::Construct, &Form::Construct(member)) => self.construct(site, member),
            (Rule::Record, Form::Record(fields)) => self.record(site, fields),
            (Rule::Update, Form::Update(fields)) => self.update(site, fields),
            (Rule::Field, &Form::Field(field)) => self.field(site, field),
            (Rule::If, Form::If) => self.conditional(site),
            // ml/patterns.rs
            (Rule::PatAny, Form::Any) => self.any_pattern(site),
            (Rule::PatVariable, &Form::Variable(name)) => self.variable_pattern(site, name),
            (Rule::PatLiteral, _) => self.literal_pattern(site),
            (Rule::PatTuple, Form::Tuple) => self.tuple_pattern(site),
            (Rule::PatList, Form::List) => self.list_pattern(site),
            (Rule::PatConstruct, &Form::Construct(member)) => self.construct_pattern(site, member),
            (Rule::PatRecord, Form::Record(fields)) => self.record_pattern(site, fields),
            (Rule::PatAlias, &Form::Alias(name)) => self.alias_pattern(site, name),
            (Rule::PatOr, Form::Or) => self.or_pattern(site),
            (Rule::PatAnnotate, &Form::Annotate(written)) => self.annotate_pattern(site, written),
            // ml/reynolds.rs
            (Rule::Project, &Form::Project(position)) => self.project(site, position),
            (Rule::Inject, &Form::Inject { position, width }) => self.inject(site, position, width),
            (Rule::Choose, Form::Choose) => self.choose(site),
            (Rule::Switch, Form::Switch) => self.switch(site),
            (Rule::Fix, Form::Fix) => self.fix(site),
            (Rule::ListChoose, Form::ListChoose) => self.list_choose(site),
            // quantifiers/system_f.rs, quantifiers/instances.rs
            (Rule::TypeFun, Form::TypeFun(_)) => self.type_fun(site),
            (Rule::TypeApply, &Form::TypeApply(written)) => self.type_apply(site, written),
            (Rule::LetType, &Form::LetType(_, written)) => self.let_type(site, written),
            (Rule::Pack, &Form::Pack(hidden, whole)) => self.pack(site, hidden, whole),
            (Rule::PatUnpack, &Form::Unpack(name)) => self.unpack_pattern(site, name),
            (Rule::Generalise, _) => self.generalise(site),
            (Rule::Subsume, _) => self.subsume(site),
            // subtyping/rules.rs
            (Rule::Coerce, _) => self.coerce(site),
            (Rule::Structure, Form::Structure(names)) => self.structure(site, names),
            (Rule::Select, &Form::Select(name)) => self.select(site, name),
            (Rule::Tag, &Form::Tag(name)) => self.tag(site, name),
            (Rule::PatTag, &Form::Tag(name)) => self.tag_pattern(site, name),
            (Rule::Add, Form::Add) => self.add(site),
            (Rule::Equals, Form::Equals) => self.equals(site),
            (Rule::Nonsense, _) => self.nonsense(site),
            // isomorphisms/rules.rs
            (Rule::SplitDefine, _) => self.split_define(site),
            (Rule::Map, &Form::Map(container @ (LIST | OPTION))) => self.map(site, container),
            // ocaml/effects.rs
            (Rule::Sequence, Form::Sequence) => self.sequence(site),
            (Rule::Array, Form::Array) => self.array(site),
            (Rule::PatArray, Form::Array) => self.array_pattern(site),
            (Rule::Assign, &Form::Assign(field)) => self.assign(site, field),
            (Rule::While, Form::While) => self.while_loop(site),
            (Rule::For, Form::For { .. }) => self.for_loop(site),
            // ocaml/exceptions.rs
            (Rule::Assert, Form::Assert) => self.assertion(site),
            (Rule::Try, Form::Try) => self.try_with(site),
            (Rule::LetException, &Form::LetException(id)) => self.let_exception(site, id),
            (Rule::PatException, Form::Exception) => self.exception_pattern(site),
            // ocaml/labels.rs
            (Rule::LabelledFun, &Form::LabelledFun(label)) => self.labelled_fun(site, label),
            (Rule::LabelledApply, Form::LabelledApply(labels)) => self.labelled_apply(site, labels),
            (Rule::ApplyInOrder, Form::Apply) => self.apply_in_order(site),
            (Rule::ApplyPlain, Form::Apply) => self.apply_plain(site),
            // ocaml/everyday.rs
            (Rule::Format, Form::Literal(Literal::String(text))) => self.format(site, text),
            (Rule::Lazy, Form::Lazy) => self.lazy(site),
            (Rule::PatLazy, Form::Lazy) => self.lazy_pattern(site),
            (Rule::LocalType, Form::TypeFun(_)) => self.local_type(site),
            _ => self.rule_for_rows_and_gadts(site),
        }
    }

    fn rule_for_rows_and_gadts(&mut self, site: &Site) -> Checked<Judgement> {
        match (site.step.rule, self.form(site.term)) {
            // rows/rules.rs, rows/widening.rs
            (Rule::Variant, &Form::Tag(name)) => self.variant(site, name),
            (Rule::PatVariant, &Form::Tag(name)) => self.variant_pattern(site, name),
            (Rule::Send, &Form::Select(name)) => self.send(site, name),
            (Rule::Widen, &Form::Coerce(written)) => self.widen(site, written),
            // gadts/rules.rs
            (Rule::Cast, _) => self.cast(site),
            (Rule::PatCast, _) => self.cast_pattern(site),
            (Rule::PatKnown, &Form::Construct(member)) => self.known_pattern(site, member),
            (Rule::PatNaming, Form::Naming(names, written)) => {
                self.naming_pattern(site, names, *written)
            }
            // gadts/refutation.rs
            (Rule::Refute, Form::Unreachable) => self.refute(site),
            _ => self.rule_for_recent_forms(site),
        }
    }

    fn rule_for_recent_forms(&mut self, site: &Site) -> Checked<Judgement> {
        match (site.step.rule, self.form(site.term)) {
            // recent/handlers.rs, recent/arity.rs
            (Rule::PatEffect, Form::Effect) => self.effect_pattern(site),
            (Rule::Rest, Form::Rest(_)) => self.rest_of_function(site),
            // recent/tuples.rs
            (Rule::LabelledTuple, Form::LabelledTuple { labels, is_partial: false }) => {
                self.labelled_tuple(site, labels)
            }
            (Rule::PatLabelledTuple, Form::LabelledTuple { labels, is_partial }) => {
                self.labelled_tuple_pattern(site, labels, *is_partial)
            }
            // recent/predefined.rs
            (Rule::OtherArray, Form::Array) => self.other_array(site),
            (Rule::PatOtherArray, Form::Array) => self.other_array_pattern(site),
            (Rule::AtomicLocation, &Form::AtomicLocation(field)) => {
                self.atomic_location(site, field)
            }
            (Rule::ExtensionConstructor, &Form::ExtensionConstructor(member)) => {
                self.extension_constructor(site, member)
            }
            _ => self.rule_for_modules(site),
        }
    }

    fn rule_for_modules(&mut self, site: &Site) -> Checked<Judgement> {
        match (site.step.rule, self.form(site.term)) {
            // modules/expressions.rs
            (Rule::Member, Form::Member(path, name)) => self.member(site, path, *name),
            (Rule::Path, Form::Path(path)) => self.path(site, path),
            (Rule::Functor, &Form::Functor(module)) => self.functor(site, module),
            (Rule::Application, &Form::Application(module)) => self.application(site, module),
            (Rule::Ascribe, &Form::Ascribe(module)) => self.ascribe(site, module),
            // modules/structures.rs
            (Rule::Struct, &Form::Struct(module)) => self.structure_of_items(site, module),
            (Rule::Module, &Form::Module(module)) => self.module_item(site, module),
            (Rule::Fits, Form::Fits(fit)) => self.fits(site, fit),
            // modules/locals.rs, modules/packages.rs
            (Rule::LetModule, &Form::LetModule(owner)) => self.let_module(site, owner),
            (Rule::NewType, &Form::NewType(id)) => self.new_type(site, id),
            (Rule::Package, &Form::Package(owner)) => self.package(site, owner),
            (Rule::Contents, &Form::Contents(module)) => self.contents(site, module),
            _ => refuse(Fault::WrongTerm).found(site.term),
        }
    }
}
