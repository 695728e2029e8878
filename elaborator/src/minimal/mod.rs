//! System `sub`: Reynolds's minimal typing. Each term gets its least type from those of its parts,
//! so there are no unknowns, and each use of subsumption gets a coercion.

mod applications;
mod audit;
mod bounds;
mod constructors;
mod data;
mod definitions;
mod expressions;
mod fitting;
mod functions;
mod instances;
mod patterns;
mod scopes;
mod subsumption;
mod types;

pub(crate) use audit::audit;

use crate::steps::Steps;
use crate::subtype::{Engine, PairId};
use bounds::KnownBounds;
use rustc_hash::FxHashMap;
use typecert_kernel::{
    Certificate, Claim, Comparison, Export, Form, Name, Relation, Rule, StepId, TermId, TermRows,
    TypeId,
};
use typecert_syntax::lower::{Lowered, Note};
use typecert_syntax::{Diagnostic, Result, Tables};

/// A term with its least type, and the step that concludes that.
#[derive(Clone, Copy)]
struct Typed {
    term: TermId,
    step: StepId,
    ty: TypeId,
}

/// The state of the typing of one program.
struct Minimal<'a> {
    /// The program without its terms, which are kept apart so that they can be read as it grows.
    tables: Tables,
    terms: &'a TermRows,
    notes: &'a [Note],
    steps: Steps,
    engine: Engine,
    /// The coercions that steps refer to.
    comparisons: Vec<Comparison>,
    /// The comparison that each of the engine's pairs has become.
    written: FxHashMap<PairId, u32>,
    /// The types of the variables of each name, the one in scope last.
    variables: FxHashMap<Name, Vec<TypeId>>,
    bounds: KnownBounds,
    /// How many expressions have been typed, counting repeats.
    work: usize,
}

/// Types a program, and claims the least type of each value that it exports.
pub(crate) fn program(lowered: Lowered) -> Result<Certificate> {
    elaborate(lowered, |minimal, claims| {
        for export in minimal.tables.program.exports.clone() {
            let (Export::Value(term) | Export::External { term, .. }) = export else {
                continue;
            };
            let Typed { step, ty, .. } = minimal.expression(term)?;
            claims.push(Claim::Value { term, ty, names: Vec::new(), step });
        }
        Ok(())
    })
}

/// Types a program's items, and lets `add_claims` make claims in the context after them.
fn elaborate(
    lowered: Lowered,
    add_claims: impl FnOnce(&mut Minimal, &mut Vec<Claim>) -> Result<()>,
) -> Result<Certificate> {
    let Lowered { mut tables, notes, .. } = lowered;
    let terms = std::mem::take(&mut tables.program.terms);
    let mut minimal = Minimal::new(tables, &terms, &notes);
    for item in minimal.tables.program.items.clone() {
        // The scope of an item is never left.
        minimal.definition(item)?;
    }
    let mut claims = vec![Claim::Program(minimal.steps.context)];
    add_claims(&mut minimal, &mut claims)?;

    let Minimal { mut tables, comparisons, steps, .. } = minimal;
    tables.program.terms = terms;
    Ok(Certificate { program: tables.program, comparisons, steps: steps.all, claims })
}

impl<'a> Minimal<'a> {
    fn new(tables: Tables, terms: &'a TermRows, notes: &'a [Note]) -> Minimal<'a> {
        Minimal {
            tables,
            terms,
            notes,
            steps: Steps::default(),
            engine: Engine::new(Relation::default()),
            comparisons: Vec::new(),
            written: FxHashMap::default(),
            variables: FxHashMap::default(),
            bounds: KnownBounds::default(),
            work: 0,
        }
    }

    fn form(&self, term: TermId) -> &'a Form {
        self.terms.at(term.index()).form
    }

    fn parts(&self, term: TermId) -> &'a [TermId] {
        self.terms.at(term.index()).parts
    }

    /// A type error at a term.
    fn fault(&self, term: TermId, message: impl Into<String>) -> Diagnostic {
        Diagnostic::ill_typed(self.notes[term.index()].span, message)
    }

    /// Declines a term that may be well typed, but that minimal typing cannot handle.
    fn unsupported(&self, term: TermId, what: &str) -> Diagnostic {
        Diagnostic::unsupported(self.notes[term.index()].span, what)
    }

    /// Writes the step that gives a term the type `ty`. `types` are those that the rule asks for.
    fn conclude(
        &mut self,
        rule: Rule,
        term: TermId,
        premises: &[StepId],
        types: &[TypeId],
        ty: TypeId,
    ) -> Typed {
        let step = self.steps.add(rule, Some(term), premises, types);
        Typed { term, step, ty }
    }
}
