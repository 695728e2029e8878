//! Odersky and Läufer's algorithm MGI: the most general way to make one scheme an instance of another.

use super::errors::Subject;
use super::{Inference, Typed, about_types};
use crate::graph::{Args, Clash, Shape, T};
use typecert_kernel::{Certificate, Claim, Head, Name, Pair, Rule, StepId, TermId, TypeId};
use typecert_syntax::lower::Stated;
use typecert_syntax::print::variable_name;
use typecert_syntax::{Class, Diagnostic, Result, deeper, next_id};

/// Proves that the right type is an instance of the left. Free variables are unknowns that both
/// share if `solve` is set, and otherwise are quantified in each.
pub fn instance(Stated { mut tables, mut pair }: Stated, solve: bool) -> Result<Certificate> {
    if !solve {
        let names = std::mem::take(&mut pair.names);
        for ty in [&mut pair.left, &mut pair.right] {
            let variables: Vec<(u32, Name)> = tables
                .variables(*ty)
                .into_iter()
                .map(|level| (level, names[level as usize]))
                .collect();
            *ty = tables.quantify(*ty, &variables);
        }
    }
    about_types(tables, |inference| inference.solve(pair))
}

impl Inference<'_> {
    fn solve(&mut self, mut types: Pair) -> Result<Claim> {
        let (scope, unknowns) = (self.steps.fresh(0), self.graph.unknowns(types.names.len()));
        self.graph.given_names.extend(unknowns.iter().copied().zip(types.names.iter().copied()));
        let [left, right] = [types.left, types.right].map(|ty| self.graph.import(ty, &unknowns));
        let unsolved = self.describe([left, right]);
        let step = self.instance_proof(left, right).map_err(|clash| {
            let (_, cause) = self.explain([left, right], clash, &[]);
            let error = Diagnostic::new(
                Class::No,
                format!("`{}` is not an instance of `{}`", unsolved[1], unsolved[0]),
            );
            self.graph
                .within_budget()
                .err()
                .unwrap_or_else(|| cause.into_iter().fold(error, Diagnostic::note))
        })?;
        // What is still unknown stays a variable: under its own name, or else under a new one.
        let mut free: Vec<Option<T>> =
            unknowns.iter().map(|&ty| (self.graph.find(ty) == ty).then_some(ty)).collect();
        let known: rustc_hash::FxHashSet<T> = unknowns.iter().copied().collect();
        for ty in self.graph.reachable(&unknowns, 1) {
            if self.graph.shape(ty) == Shape::Unknown && !known.contains(&ty) {
                free.push(Some(ty));
            }
        }
        let mut new_names = (0..).map(variable_name);
        while types.names.len() < free.len() {
            let name = self.graph.tables.name(&new_names.next().unwrap_or_default());
            types.names.extend((!types.names.contains(&name)).then_some(name));
        }
        let (parameters, mut solution) = (self.graph.parameters(free.len()), Vec::new());
        free.iter()
            .zip(&parameters)
            .for_each(|(ty, &variable)| ty.iter().for_each(|&ty| self.graph.respell(ty, variable)));
        for (level, &ty) in
            (0..).zip(&unknowns).filter(|(level, _)| free[*level as usize].is_none())
        {
            solution.push((level, self.graph.export(ty, &mut |_, _| Head::Product)));
        }
        self.steps.all[scope.index()].numbers[0] = next_id(&free);
        Ok(Claim::Instance { types, solution, step })
    }

    pub(super) fn instance_step(&mut self, rule: Rule, premises: &[StepId], types: &[T]) -> StepId {
        self.steps.add(
            rule,
            None,
            premises,
            types.iter().map(|ty| TypeId(ty.0)).collect::<Box<[TypeId]>>(),
        )
    }

    /// `InstLeft`, for a scheme whose leading variables become `args`.
    pub(super) fn instance_left(&mut self, scheme: T, args: &[T], rest: StepId) -> StepId {
        self.instance_step(Rule::InstLeft, &[rest], &[&[scheme], args].concat())
    }

    /// Enters a context with a rigid variable for each name, and returns those.
    pub(super) fn rigid_variables(&mut self, names: &[Name]) -> Args {
        let scope = self.open_scope();
        names.iter().map(|&name| self.rigid_variable(scope, name)).collect()
    }

    pub(super) fn rigid_variable(&mut self, scope: StepId, name: Name) -> T {
        let variable = self.graph.rigid(scope, self.steps.widen(scope));
        self.graph.given_names.insert(variable, name);
        variable
    }

    /// A step that concludes `left ≤ right`.
    pub(super) fn instance_proof(&mut self, left: T, right: T) -> Result<StepId, Clash> {
        if !(self.graph.is_quantified(left) || self.graph.is_quantified(right)) {
            return self
                .graph
                .unify(left, right)
                .map(|()| self.instance_step(Rule::InstSame, &[], &[left]));
        }
        deeper(|| match (self.graph.head(left).0, self.graph.head(right).0) {
            _ if self.graph.is_spent() => Err(Clash::Differ(left, right)),
            // The right's variables come first, so that the left's may stand for them.
            (_, Some(Head::Forall(_))) => {
                let (outside, (names, body)) = (self.mark(), self.graph.quantifiers(right));
                let variables = self.rigid_variables(&names);
                let body = self.graph.open(body, &variables);
                let premise = self.instance_proof(left, body);
                self.restore(outside);
                Ok(self.instance_step(Rule::InstRight, &[premise?], &[right]))
            }
            (Some(Head::Forall(_)), _) => {
                let (args, body) = self.at_unknowns(left);
                self.instance_proof(body, right).map(|rest| self.instance_left(left, &args, rest))
            }
            (None | Some(Head::ARROW), None | Some(Head::ARROW)) => {
                let differ = |_| Clash::Differ(left, right);
                let (left, right) =
                    (self.as_arrow(left).map_err(differ)?, self.as_arrow(right).map_err(differ)?);
                let premises = [
                    self.instance_proof(right[0], left[0])?,
                    self.instance_proof(left[1], right[1])?,
                ];
                Ok(self.instance_step(Rule::InstArrow, &premises, &[]))
            }
            _ => Err(Clash::Differ(left, right)),
        })
    }

    /// New unknowns for a scheme's leading variables, and its body at those.
    pub(super) fn at_unknowns(&mut self, scheme: T) -> (Args, T) {
        let (names, body) = self.graph.quantifiers(scheme);
        let args = self.graph.unknowns(names.len());
        let body = self.graph.open(body, &args);
        (args, body)
    }

    /// The sides of an arrow. An unknown is split in two.
    pub(super) fn as_arrow(&mut self, ty: T) -> Result<Args, Clash> {
        if let Some(sides) = self.graph.parts(ty, Head::ARROW) {
            return Ok(sides);
        }
        let sides = self.graph.unknowns(2);
        let arrow = self.graph.make(Head::ARROW, &sides);
        self.graph.unify(ty, arrow).map(|()| sides)
    }

    pub(super) fn subsumed(&mut self, term: TermId, typed: Typed, instance: StepId) -> Typed {
        Typed { step: self.step(Rule::Subsume, term, [typed.step, instance], &[]), ..typed }
    }

    /// Gives a typed term an instance of its type.
    pub(super) fn subsume(
        &mut self,
        term: TermId,
        (typed, found): (Typed, T),
        expected: T,
    ) -> Result<Typed> {
        if self.system.is_impredicative()
            || !(self.graph.is_quantified(found) || self.graph.is_quantified(expected))
        {
            return self.expect(term, found, expected).map(|()| typed);
        }
        match self.instance_proof(found, expected) {
            Ok(instance) => Ok(self.subsumed(term, typed, instance)),
            Err(clash) => Err(self.mismatch(Subject::Expression(term), found, expected, clash)),
        }
    }
}
