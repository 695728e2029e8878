//! System `sub`: Reynolds's minimal typing. Each term gets its least type from those of its parts,
//! so there are no unknowns, and each use of subsumption gets a coercion.

mod applications;
mod bounds;
mod expressions;
mod patterns;

use crate::findings::{Finding, Verdict};
use crate::steps::Steps;
use crate::subtype::Engine;
use rustc_hash::FxHashMap;
use typecert_kernel::{
    Certificate, Claim, Comparison, DeclId, Export, Form, Head, Name, Relation, Rule, StepId, Term,
    TermId, Type, TypeId,
};
use typecert_syntax::lower::{Claimed, Lowered, Note, Subject};
use typecert_syntax::print::Names;
use typecert_syntax::{Diagnostic, Result, Tables};

/// A term's step and its type.
#[derive(Clone, Copy)]
struct Typed {
    term: TermId,
    step: StepId,
    ty: TypeId,
}

struct Minimal<'a> {
    tables: Tables,
    terms: &'a [Term],
    notes: &'a [Note],
    steps: Steps,
    engine: Engine,
    comparisons: Vec<Comparison>,
    /// The comparison that each of the engine's pairs has become.
    written: FxHashMap<u32, u32>,
    /// The types of the variables of each name, the one in scope last.
    variables: FxHashMap<Name, Vec<TypeId>>,
    bounds: FxHashMap<(TypeId, TypeId, bool), bounds::Bound>,
    work: usize,
}

pub(crate) fn program(lowered: Lowered) -> Result<Certificate> {
    elaborate(lowered, |minimal, claims| {
        for export in minimal.tables.program.exports.clone() {
            let (Export::Value(term) | Export::External { term, .. }) = export else { continue };
            let Typed { step, ty, .. } = minimal.expression(term)?;
            claims.push(Claim::Value { term, ty, names: Vec::new(), step });
        }
        Ok(())
    })
}

pub(crate) fn audit(
    lowered: Lowered,
    claimed: Vec<Claimed>,
) -> Result<(Certificate, Vec<Finding>)> {
    let mut findings: Vec<Finding> = claimed.iter().map(Finding::of).collect();
    let certificate = elaborate(lowered, |minimal, claims| {
        for (claim, finding) in claimed.into_iter().zip(&mut findings) {
            let Subject::Value { term, ty, names } = claim.subject else { continue };
            finding.claimed = Some(minimal.text(ty));
            let Some(term) = term else {
                finding.verdict = Verdict::Missing;
                continue;
            };
            let typed = minimal.expression(term)?;
            finding.reason = if names.is_empty() {
                minimal.why_not(typed.ty, ty)?
            } else {
                Some("system `sub` has no type variables".into())
            };
            if finding.reason.is_none() {
                finding.verdict = if minimal.is_below(ty, typed.ty)? {
                    Verdict::Exact
                } else {
                    Verdict::Specialised
                };
                claims.push(Claim::Value { term, ty, names, step: minimal.coerce(typed, ty)? });
            }
            finding.inferred = (finding.verdict != Verdict::Exact).then(|| minimal.text(typed.ty));
        }
        Ok(())
    })?;
    Ok((certificate, findings))
}

fn elaborate(
    lowered: Lowered,
    more: impl FnOnce(&mut Minimal, &mut Vec<Claim>) -> Result<()>,
) -> Result<Certificate> {
    let Lowered { mut tables, notes, .. } = lowered;
    let (terms, (steps, comparisons, written, variables, bounds)) =
        (std::mem::take(&mut tables.program.terms), Default::default());
    let mut minimal = Minimal {
        tables,
        terms: &terms,
        notes: &notes,
        steps,
        engine: Engine::new(Relation::default()),
        comparisons,
        written,
        variables,
        bounds,
        work: 0,
    };
    minimal
        .tables
        .program
        .items
        .clone()
        .into_iter()
        .try_for_each(|item| minimal.definition(item).map(drop))?;
    let mut claims = vec![Claim::Program(minimal.steps.context)];
    more(&mut minimal, &mut claims)?;
    let Minimal { mut tables, comparisons, steps, .. } = minimal;
    tables.program.terms = terms;
    Ok(Certificate { program: tables.program, comparisons, steps: steps.all, claims })
}

impl<'a> Minimal<'a> {
    fn form(&self, term: TermId) -> &'a Form {
        &self.terms[term.index()].form
    }

    fn parts(&self, term: TermId) -> &'a [TermId] {
        &self.terms[term.index()].parts
    }

    fn fault(&self, term: TermId, message: impl Into<String>) -> Diagnostic {
        Diagnostic::ill_typed(self.notes[term.index()].span, message)
    }

    fn text(&self, ty: TypeId) -> String {
        Names::new(&self.tables.program).types().brief(ty, 600)
    }

    /// A type's head and arguments, after unfolding.
    fn open(&mut self, ty: TypeId) -> Type {
        let ty = self.tables.unfolded(ty).unwrap_or(ty);
        self.tables.node(ty).clone()
    }

    fn leaf(&mut self, head: Head) -> TypeId {
        self.tables.ty(head, &[])
    }

    fn constant(&mut self, id: DeclId) -> TypeId {
        self.leaf(Head::Con(id))
    }

    /// A record or a variant.
    fn labelled(&mut self, head: Head, mut fields: Vec<(Name, TypeId)>) -> TypeId {
        fields.sort_unstable();
        let fields: Vec<TypeId> =
            fields.into_iter().map(|(name, ty)| self.tables.ty(Head::Field(name), &[ty])).collect();
        self.tables.ty(head, &fields)
    }

    fn fields(&self, ty: &Type) -> Vec<(Name, TypeId)> {
        ty.args
            .iter()
            .map(|&field| self.tables.node(field))
            .filter_map(|field| Some((field.head.field()?, field.args[0])))
            .collect()
    }

    fn conclude(
        &mut self,
        rule: Rule,
        term: TermId,
        premises: &[StepId],
        types: &[TypeId],
        ty: TypeId,
    ) -> Result<Typed> {
        Ok(Typed { term, step: self.steps.add(rule, Some(term), premises, types), ty })
    }

    fn is_below(&mut self, left: TypeId, right: TypeId) -> Result<bool> {
        let pair = self.engine.compare(&mut self.tables, left, right)?;
        Ok(self.engine.holds(pair))
    }

    fn why_not(&mut self, left: TypeId, right: TypeId) -> Result<Option<String>> {
        let pair = self.engine.compare(&mut self.tables, left, right)?;
        let [left, right] =
            self.engine.mismatch(if self.engine.holds(pair) { return Ok(None) } else { pair });
        Ok(Some(format!("`{}` is not a subtype of `{}`", self.text(left), self.text(right))))
    }

    /// The step that gives a term a supertype of its own.
    fn coerce(&mut self, typed: Typed, ty: TypeId) -> Result<StepId> {
        if self.tables.expanded(typed.ty) == self.tables.expanded(ty) {
            return Ok(typed.step);
        }
        if let Some(reason) = self.why_not(typed.ty, ty)? {
            return Err(self
                .fault(
                    typed.term,
                    format!(
                        "this expression has type `{}`, but `{}` is expected",
                        self.text(typed.ty),
                        self.text(ty)
                    ),
                )
                .note(reason));
        }
        let pair = self.engine.compare(&mut self.tables, typed.ty, ty)?;
        let comparison = self.engine.coercion(
            &mut self.tables,
            pair,
            &mut self.written,
            &mut self.comparisons,
        )?;
        let step = self.steps.add(Rule::Coerce, Some(typed.term), [typed.step], []);
        self.steps.all[step.index()].numbers = [comparison].into();
        Ok(step)
    }
}
