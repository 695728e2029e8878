//! Definitions, variables and annotations.

use super::patterns::Bound;
use super::{Inference, Typed};
use crate::graph::{Args, OUTERMOST, Scheme, Shape, T};
use smallvec::SmallVec;
use typecert_kernel::{
    AssumptionId, DeclId, Form, Head, Kind, Rule, StepId, System, TermId, Type, TypeId, builtin,
};
use typecert_syntax::lower::Recursion;
use typecert_syntax::{Result, deeper};

impl Inference<'_> {
    pub(super) fn items(&mut self, declared_before: &[DeclId]) -> Result<()> {
        let mut weak = Vec::new();
        for (item, &declared) in
            self.graph.tables.program.items.clone().into_iter().zip(declared_before)
        {
            let first = self.bindings.len();
            let is_value = self.definition(item, true)?.is_value;
            if self.system.is_impredicative() {
                self.is_determined(item, first)?;
            } else if !is_value {
                let types: Vec<T> =
                    self.bindings[first..].iter().map(|binding| binding.1.ty).collect();
                let mut unknowns = self.graph.reachable(&types, OUTERMOST);
                unknowns.retain(|&ty| self.graph.shape(ty) == Shape::Unknown);
                weak.push((item, declared, unknowns));
            }
        }
        self.settle_projections(0)?;
        weak.into_iter().try_for_each(|(item, declared, unknowns)| {
            self.stays_in_scope(item, declared, unknowns)
        })
    }

    /// A weak variable cannot come to mean a type that is declared after it.
    fn stays_in_scope(
        &mut self,
        item: TermId,
        declared: DeclId,
        mut pending: Vec<T>,
    ) -> Result<()> {
        let mut seen = rustc_hash::FxHashSet::default();
        while let Some(ty) = pending.pop().map(|ty| self.graph.find(ty)) {
            match self.graph.shape(ty) {
                _ if !seen.insert(ty) => {}
                Shape::Applied(Head::Con(id))
                    if id >= declared
                        && !self.graph.is_equation(id)
                        && !self.graph.tables.declaration(id).assumed =>
                {
                    let expansion = self.graph.expand(ty);
                    if expansion == ty {
                        let [ty] = self.describe([ty]);
                        return Err(self.fault(
                            item,
                            format!(
                                "a weak variable of this definition is used at `{ty}`, which is \
                                 declared later"
                            ),
                        ));
                    }
                    self.graph.respell(ty, expansion);
                    pending.push(expansion);
                }
                _ => pending.extend(self.graph.args(ty)),
            }
        }
        Ok(())
    }

    /// Enters a context whose variables `generalise` will count.
    pub(super) fn open_scope(&mut self) -> StepId {
        self.graph.level += 1;
        self.steps.fresh(0)
    }

    /// Leaves a scope. Of its `types`, the `expansive` ones are under the value restriction.
    pub(super) fn generalise(
        &mut self,
        scope: StepId,
        types: impl IntoIterator<Item = T>,
        expansive: &[T],
    ) -> Result<u32> {
        self.settle_projections(self.graph.level - 1)?;
        self.graph.level -= 1;
        if !self.system.is_pure() {
            expansive.iter().for_each(|&ty| _ = self.graph.restrict(ty));
        }
        let count = self.graph.generalise(types, scope);
        let step = &mut self.steps.all[scope.index()];
        (step.numbers[0], self.steps.context) = (count, step.context);
        Ok(count)
    }

    /// Enters the context in which patterns have bound their variables.
    pub(super) fn enter(&mut self, patterns: &[StepId], bound: &[Bound]) {
        self.steps.context = Some(self.steps.add(Rule::Bind, None, patterns, []));
        bound.iter().for_each(|variable| self.bind(variable.name, variable.ty));
    }

    /// Types a definition, and enters the context that it makes.
    pub(super) fn definition(&mut self, term: TermId, top: bool) -> Result<Typed> {
        let Form::Define { recursive, names } = self.form(term) else {
            unreachable!("the parser puts a definition here")
        };
        let (outside, bindings) = (self.mark(), self.parts(term).as_chunks::<2>().0);
        let generalises =
            !self.system.is_impredicative() && (top || self.system.has_local_polymorphism());
        let scope = generalises.then(|| self.open_scope());
        if !names.is_empty() {
            let meanings = self.graph.unknowns(names.len());
            for (&name, &unknown) in names.iter().zip(&meanings) {
                self.graph.given_names.insert(unknown, name);
                self.bind(name, unknown);
            }
            self.steps.context = Some(self.step(Rule::Names, term, [], &meanings));
        }
        let (first_array, mut types, mut early) =
            (self.arrays.len(), Args::new(), SmallVec::<[Option<Typed>; 1]>::new());
        for &[pattern, value] in bindings {
            // OCaml reads a local `let` with a constructor in its pattern as a `match`: value first.
            let as_match = !top
                && bindings.len() == 1
                && self.contains(pattern, |form| matches!(form, Form::Construct(_) | Form::List));
            let (typed, ty) = match self.form(pattern) {
                Form::Variable(_) | Form::Any if self.system == System::RankN && !recursive => {
                    self.synthesise(value).map(|(typed, ty)| (Some(typed), ty))?
                }
                _ => {
                    let ty = self.pattern_type(pattern);
                    ((as_match && !recursive).then(|| self.expression(value, ty)).transpose()?, ty)
                }
            };
            types.push(ty);
            early.push(typed);
        }
        let mut bound = Vec::new();
        let patterns = bindings
            .iter()
            .zip(&types)
            .map(|(&[pattern, _], &ty)| self.pattern(pattern, ty, &mut bound));
        let patterns: Vec<StepId> = patterns.collect::<Result<_>>()?;
        self.distinct(&bound)?;
        if *recursive {
            let system = self.system;
            for (&[_, value], &ty) in
                bindings.iter().zip(&types).filter(|_| !system.quantifies_under(Head::ARROW))
            {
                if self.graph.is_quantified(ty) {
                    continue;
                }
                let outline = self.outline(value);
                self.expect(value, outline, ty)?;
            }
            self.enter(&patterns, &bound);
        }
        let (mut premises, mut expansive) = (Vec::with_capacity(2 * bindings.len()), Args::new());
        for (((&[pattern, value], &ty), step), early) in
            bindings.iter().zip(&types).zip(patterns).zip(early)
        {
            let value = match (early, self.form(pattern)) {
                (Some(typed), _) => typed,
                (None, Form::Annotate(_)) => self.argument(value, ty)?,
                (None, _) => self.expression(value, ty)?,
            };
            premises.extend([step, value.step]);
            expansive.extend((!value.is_value).then_some(ty));
        }
        if *recursive && self.arrays.len() > first_array {
            self.check_flat_arrays(term, first_array)?;
        }
        if let Some(scope) = scope {
            self.generalise(
                scope,
                types.iter().copied().chain(bound.iter().map(|variable| variable.ty)),
                &expansive,
            )?;
        }
        self.restore(outside);
        let step = match scope
            .filter(|_| self.system == System::Split)
            .and_then(|scope| self.split(scope, &mut bound))
        {
            Some(types) => self.step(Rule::SplitDefine, term, premises, &types),
            None => self.step(Rule::Define, term, premises, &[]),
        };
        self.steps.context = Some(step);
        bound.iter().for_each(|variable| self.bind(variable.name, variable.ty));
        Ok(Typed { step, is_value: expansive.is_empty() })
    }

    /// OCaml's limits on `let rec` once more, now that the types of its arrays are known.
    fn check_flat_arrays(&mut self, definition: TermId, first: usize) -> Result<()> {
        let mut flat_arrays = Vec::new();
        for &(array, element) in &self.arrays[first..] {
            let may_be_float = match self.graph.head(element).0 {
                Some(Head::Con(id)) if id.0 >= builtin::COUNT => {
                    let declaration = self.graph.tables.declaration(id);
                    declaration.kind == Kind::Abstract
                        && self.graph.tables.text(declaration.name) != "bytes"
                }
                head => matches!(head, None | Some(Head::Con(builtin::FLOAT))),
            };
            flat_arrays.extend(may_be_float.then_some(array));
        }
        flat_arrays.sort_unstable();
        let recursion = Recursion {
            program: &self.graph.tables.program,
            terms: self.terms,
            notes: self.notes,
            flat_arrays: &flat_arrays,
        };
        recursion.check(self.parts(definition))
    }

    /// What an expression's syntax shows of its type, which recursive uses may rely on.
    fn outline(&mut self, term: TermId) -> T {
        let parts = self.parts(term);
        deeper(|| match (self.form(term), parts) {
            (Form::Fun, [parameters @ .., body]) => {
                let result = self.outline(*body);
                self.graph
                    .unknowns(parameters.len())
                    .into_iter()
                    .fold(result, |result, from| self.graph.arrow(from, result))
            }
            (&Form::LabelledFun(label), [.., body]) => {
                let sides = [self.graph.unknown(), self.outline(*body)];
                self.graph.make(Head::Arrow(label), &sides)
            }
            (Form::Function, _) => {
                let (from, result) = (self.graph.unknown(), self.outline(parts[0]));
                self.graph.arrow(from, result)
            }
            (Form::Let | Form::Sequence | Form::Case, [.., last]) => self.outline(*last),
            (Form::Match | Form::If, _) => self.outline(parts[1]),
            (Form::Try, _) => self.outline(parts[0]),
            (Form::Tuple, [_, ..]) => {
                let components: Args = parts.iter().map(|&part| self.outline(part)).collect();
                self.graph.make(Head::Product, &components)
            }
            (&Form::Annotate(written), _) => self.annotation(written, &mut Args::new()),
            _ => self.graph.unknown(),
        })
    }

    pub(super) fn let_in(&mut self, term: TermId, expected: T) -> Result<Typed> {
        let (outside, parts) = (self.mark(), self.parts(term));
        let premises = [self.definition(parts[0], false)?, self.expression(parts[1], expected)?];
        self.restore(outside);
        self.conclude(Rule::Let, term, &premises, &[], true)
    }

    pub(super) fn assumed(&mut self, id: AssumptionId) -> Scheme {
        self.assumptions.resize(self.graph.tables.program.assumptions.len(), None);
        self.assumptions[id.index()].clone().unwrap_or_else(|| {
            let template =
                self.graph.template(self.graph.tables.program.assumptions[id.index()].ty);
            let scheme = self.scheme(template);
            self.assumptions[id.index()].insert(scheme).clone()
        })
    }

    /// The rule for a variable or an assumed value, and its scheme.
    pub(super) fn scheme_of(&mut self, term: TermId) -> (Rule, Scheme) {
        match *self.form(term) {
            Form::Variable(name) => (Rule::Variable, self.lookup(name)),
            Form::Assumed(id) => (Rule::Assumed, self.assumed(id)),
            _ => unreachable!("only names have schemes"),
        }
    }

    pub(super) fn variable(&mut self, term: TermId, expected: T) -> Result<Typed> {
        let (rule, scheme) = self.scheme_of(term);
        if self.is_inline(scheme.ty) && self.inline_use != Some(term) {
            return Err(self.escaping_record(term));
        }
        let (ty, args) = self.graph.instantiate(&scheme);
        self.expect(term, ty, expected)?;
        self.conclude(rule, term, &[], &args, true)
    }

    /// A type for a pattern to match: an unknown, unless its annotation has a quantifier.
    pub(super) fn pattern_type(&mut self, pattern: TermId) -> T {
        match *self.form(pattern) {
            Form::Annotate(written) if self.graph.tables.is_quantified(written) => {
                self.annotation(written, &mut Args::new())
            }
            _ => self.graph.unknown(),
        }
    }

    /// What an annotation means. `holes` gets an unknown for each `_`.
    pub(super) fn annotation(&mut self, written: TypeId, holes: &mut Args) -> T {
        let Type { head, args } = self.graph.tables.program.types[written.index()].clone();
        match head {
            Head::Named(name) => self.lookup(name).ty,
            Head::Hole(n) => {
                holes.extend(self.graph.unknowns((n as usize + 1).saturating_sub(holes.len())));
                holes[n as usize]
            }
            _ => {
                let args: Args =
                    deeper(|| args.iter().map(|&arg| self.annotation(arg, holes)).collect());
                self.graph.apply(head, &args)
            }
        }
    }

    pub(super) fn annotate(&mut self, term: TermId, written: TypeId, expected: T) -> Result<Typed> {
        let mut holes = Args::new();
        let ty = self.annotation(written, &mut holes);
        let inner = self.argument(self.parts(term)[0], ty)?;
        self.expect(term, ty, expected)?;
        self.about_types(Rule::Annotate, term, inner, &holes)
    }
}
