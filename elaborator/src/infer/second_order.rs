//! System F, and the types that patterns open. An unknown may stand for any type here, so the other
//! rules need no change. For the erased system, the steps written are about what erasure will leave.

use super::errors::Subject;
use super::patterns::Bound;
use super::{Inference, Typed};
use crate::graph::{Args, OUTERMOST, Scheme, Shape, T};
use typecert_kernel::{
    Certificate, Claim, Form, Head, Name, Program, Rule, StepId, System, TermId, TypeId,
};
use typecert_syntax::{Diagnostic, Result};

/// Makes a certificate's steps be about the erased terms.
pub(super) fn erase(certificate: &mut Certificate, erased: Program, moved: &[TermId]) {
    let program = &mut certificate.program;
    (program.terms, program.items, program.exports) = (erased.terms, erased.items, erased.exports);
    certificate
        .steps
        .iter_mut()
        .for_each(|step| step.term = step.term.map(|term| moved[term.index()]));
    for claim in &mut certificate.claims {
        if let Claim::Value { term, .. } = claim {
            *term = moved[term.index()];
        }
    }
}

impl Inference<'_> {
    fn erases(&self) -> bool {
        self.system == System::FErased
    }

    /// Concludes a term that only says something about the type of its part.
    pub(super) fn about_types(
        &mut self,
        rule: Rule,
        term: TermId,
        part: Typed,
        holes: &[T],
    ) -> Result<Typed> {
        if self.erases() { Ok(part) } else { self.conclude(rule, term, &[part], holes, true) }
    }

    fn has_unknown(&mut self, types: &[T]) -> bool {
        self.graph
            .reachable(types, OUTERMOST)
            .into_iter()
            .any(|ty| self.graph.shape(ty) == Shape::Unknown)
    }

    /// In system F a parameter's type is written, or is known from what is expected.
    pub(super) fn states_its_type(&mut self, pattern: TermId, ty: T) -> Result<()> {
        let mut pending = Vec::from_iter(self.system.is_impredicative().then_some(pattern));
        while let Some(part) = pending.pop() {
            match self.form(part) {
                Form::Annotate(_) => {}
                Form::Tuple => pending.extend(self.parts(part)),
                _ if self.has_unknown(&[ty]) => {
                    return Err(self.fault(
                        part,
                        "in system `f` a parameter states its type, as in `fun (x : int) -> x`",
                    ));
                }
                _ => break,
            }
        }
        Ok(())
    }

    /// Nothing is generalised in system F, so the bindings from `first` on must have no unknown left.
    pub(super) fn is_determined(&mut self, item: TermId, first: usize) -> Result<()> {
        self.settle_projections(0)?;
        for n in first..self.bindings.len() {
            let (name, ty) = (self.bindings[n].0, self.bindings[n].1.ty);
            if self.has_unknown(&[ty]) {
                let [ty] = self.describe([ty]);
                let message = format!(
                    "the type of `{}` is not determined: it is `{ty}`",
                    self.graph.tables.text(name)
                );
                return Err(self.fault(item, message).note(
                    "system `f` generalises nothing: annotate it, or abstract with `fun #['a] ->`",
                ));
            }
        }
        Ok(())
    }

    /// Enters the context in which the term's name means a type.
    pub(super) fn name_type(&mut self, term: TermId, name: Name, meaning: T) {
        self.bind(name, meaning);
        if !self.erases() {
            self.steps.context = Some(self.step(Rule::Names, term, [], &[meaning]));
        }
    }

    pub(super) fn type_fun(&mut self, term: TermId, name: Name, expected: T) -> Result<Typed> {
        let (outside, known) = (self.mark(), self.graph.head(expected));
        let variables = self.rigid_variables(&[name]);
        self.name_type(term, name, variables[0]);
        let ty = match known {
            (Some(Head::Forall(_)), scheme) => {
                let body = self.graph.args(scheme)[0];
                self.graph.open(body, &variables)
            }
            _ => self.graph.unknown(),
        };
        let body = self.expression(self.parts(term)[0], ty)?;
        self.settle_projections(self.graph.level - 1)?;
        self.restore(outside);
        if !matches!(known.0, Some(Head::Forall(_))) {
            let scheme = self.graph.close(&Scheme { ty, variables }, name);
            self.expect(term, scheme, expected)?;
        }
        match self.erases() {
            true => self.conclude(Rule::Generalise, term, &[body], &[expected], true),
            false => self.conclude(Rule::TypeFun, term, &[body], &[], true),
        }
    }

    pub(super) fn type_apply(
        &mut self,
        term: TermId,
        written: TypeId,
        expected: T,
    ) -> Result<Typed> {
        let (function, mut holes) = (self.parts(term)[0], Args::new());
        let (typed, scheme) = match self.form(function) {
            // The library's values may be given their type arguments, or be left to find them.
            Form::Assumed(_) => {
                let ((rule, scheme), name) = (self.scheme_of(function), self.inferred_binder());
                (self.conclude(rule, function, &[], &[], true)?, self.graph.close(&scheme, name))
            }
            _ => self.infer(function)?,
        };
        let (Some(Head::Forall(_)), scheme) = self.graph.head(scheme) else {
            let [ty] = self.describe([scheme]);
            let error = self.fault(
                function,
                format!("this expression has type `{ty}`, and takes no type argument"),
            );
            return Err(match self.graph.head(scheme).0 {
                None => error
                    .note("if it is recursive, state its scheme: `let rec f : forall 'a. t = ...`"),
                Some(_) => error,
            });
        };
        let (argument, body) = (self.annotation(written, &mut holes), self.graph.args(scheme)[0]);
        let ty = self.graph.open(body, &[argument]);
        self.expect(term, ty, expected)?;
        if !self.erases() {
            return self.conclude(Rule::TypeApply, term, &[typed], &holes, true);
        }
        let same = self.instance_step(Rule::InstSame, &[], &[ty]);
        let instance = self.instance_left(scheme, &[argument], same);
        Ok(self.subsumed(term, typed, instance))
    }

    pub(super) fn let_type(
        &mut self,
        term: TermId,
        name: Name,
        written: TypeId,
        expected: T,
    ) -> Result<Typed> {
        let (outside, mut holes) = (self.mark(), Args::new());
        let meaning = self.annotation(written, &mut holes);
        self.name_type(term, name, meaning);
        let body = self.expression(self.parts(term)[0], expected)?;
        self.restore(outside);
        self.about_types(Rule::LetType, term, body, &holes)
    }

    /// What a package of this type holds, given the type that it hides.
    fn contents(&mut self, term: TermId, package: T, hidden: T) -> Result<T> {
        let (Some(Head::Exists(_)), package) = self.graph.head(package) else {
            let [ty] = self.describe([package]);
            return Err(
                self.fault(term, format!("a package has an existential type, and this is `{ty}`"))
            );
        };
        let body = self.graph.args(package)[0];
        Ok(self.graph.open(body, &[hidden]))
    }

    pub(super) fn pack(
        &mut self,
        term: TermId,
        written: [TypeId; 2],
        expected: T,
    ) -> Result<Typed> {
        let mut holes = Args::new();
        let [hidden, package] = written.map(|ty| self.annotation(ty, &mut holes));
        let contents = self.contents(term, package, hidden)?;
        let typed = self.expression(self.parts(term)[0], contents)?;
        self.agree(Subject::Expression(term), package, expected)?;
        self.conclude(Rule::Pack, term, &[typed], &holes, true)
    }

    pub(super) fn opened_so_far(&self) -> Option<u32> {
        self.opening.map(|scope| self.steps.all[scope.index()].numbers[0])
    }

    /// A new rigid variable, for a type that a pattern opens.
    pub(super) fn opened_type(&mut self, pattern: TermId, name: Name) -> Result<T> {
        let scope = self.opening.ok_or_else(|| {
            Diagnostic::unsupported(
                self.span(pattern),
                "existential components in the pattern of a `let`; use `match`",
            )
        })?;
        Ok(self.rigid_variable(scope, name))
    }

    pub(super) fn unpack(
        &mut self,
        term: TermId,
        name: Name,
        package: T,
        bound: &mut Vec<Bound>,
    ) -> Result<StepId> {
        let hidden = self.opened_type(term, name)?;
        let contents = self.contents(term, package, hidden)?;
        let inner = self.pattern(self.parts(term)[0], contents, bound)?;
        bound.push(Bound { name, ty: hidden, term });
        Ok(self.step(Rule::PatUnpack, term, [inner], &[package, hidden]))
    }
}
