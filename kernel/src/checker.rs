//! The checker's state, and the conditions that all rules share.

use crate::*;

pub(crate) struct Checker<'a> {
    pub program: &'a Program,
    pub comparisons: &'a [Comparison],
    pub steps: &'a [Step],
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
    pub fn new(certificate: &'a Certificate, budget: usize) -> Checker<'a> {
        let Certificate { program, comparisons, steps, .. } = certificate;
        Checker {
            program,
            comparisons,
            steps,
            store: Store::new(program.system, budget),
            contexts: Contexts::new(program.names.len()),
            types: Vec::new(),
            components: Map::default(),
            assumptions: Vec::new(),
            exported: Set::default(),
            judgements: Vec::with_capacity(steps.len()),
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
        require(step.rule.takes(step.types.len(), step.numbers.len()), Fault::OperandCount)?;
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
        self.check_coverage(step)
    }

    /// Pairs each premise with the term that it must be about: as a rule, one for each part.
    fn premises(&self, step: &Step, term: TermId) -> Checked<Vec<Premise>> {
        let parts = &entry(&self.program.terms, term.index())?.parts;
        let subjects: &[TermId] = match step.rule {
            Rule::Names | Rule::Nonsense => &[],
            Rule::Generalise | Rule::Coerce => &[term],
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
}
