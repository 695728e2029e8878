//! Type inference for the programs of every system without subtyping.
//!
//! Each term is checked against an expected type in the order in which OCaml checks it, because
//! that order decides which constructor or field a name means. Steps are written as inference goes,
//! with nodes of the graph where their types will be. `finish` puts in the final types.
//!
//! **For ML inference alone, read the files beside this one and the folder `ml`.** All systems
//! share them, and `simple`, `ml` and `hope` need little else:
//!
//! - `expressions` sends each form of expression to its rule. Start there.
//! - `typing` is what a rule returns, and how it writes its step.
//! - `context` holds the names in scope, and opens and generalises scopes of type variables.
//! - `errors` unifies on behalf of a term, and words a failure.
//! - `weak` has the limits on weak variables.
//! - `finish` makes the certificate.
//! - `ml` has the rules: variables, functions, definitions, data and patterns.
//!
//! Each other family of systems has a folder. What only that family has to remember is in a struct
//! of its own, which [`Inference`] holds and whose fields the other folders cannot see. The shared
//! rules call into these folders where a family differs, and a reader may skip those calls.
//!
//! | Folder | What it adds | Its state |
//! | --- | --- | --- |
//! | `ocaml` | effects, labels, formats, inline records | `OcamlState` |
//! | `modules` | structures, functors, packages | `ModuleState` |
//! | `rows` | polymorphic variants, method calls, `:>` | none |
//! | `gadts` | indices, existential types, casts | `GadtState` |
//! | `rank_n` | schemes under arrows, and the instance relation | none |
//! | `system_f` | type abstraction and application, packages, erasure | `SystemFState` |
//! | `recent` | handlers, labelled tuples and the rest that OCaml 5 adds | `RecentState` |
//! | `split_let` | separate variables for each component of a tuple | none |
//! | `reynolds` | projections, sums and the rest of Reynolds's forms | `ReynoldsState` |
//!
//! `claims` proves what is asked once the program is typed: the types of its exports, an audit, an
//! instance or an isomorphism.

mod claims;
mod context;
mod errors;
mod expressions;
mod finish;
mod gadts;
mod ml;
mod modules;
mod ocaml;
mod rank_n;
mod recent;
mod reynolds;
mod rows;
mod split_let;
mod system_f;
mod typing;
mod weak;

pub use claims::{Adapter, Witness, instance};
pub(crate) use claims::{audit, audit_interface};
pub(crate) use modules::TOP;

use crate::graph::{Graph, Scheme};

use crate::steps::Steps;
use context::Bindings;
use gadts::GadtState;
use modules::ModuleState;
use ocaml::OcamlState;
use recent::RecentState;
use reynolds::ReynoldsState;
use rustc_hash::FxHashMap;
use system_f::{Erasure, SystemFState};
use typecert_kernel::{Certificate, Claim, DeclId, Form, Name, System, TermId, TermRows};
use typecert_syntax::lower::{Lowered, Note};
use typecert_syntax::{Result, Span, Tables};
use weak::WeakItem;

/// Infers the type of every definition, and claims those of the exports.
pub(crate) fn program(mut lowered: Lowered) -> Result<Certificate> {
    if lowered.is_modular {
        return elaborate(lowered, |inference, claims| inference.claim_signatures(TOP, claims));
    }
    if !lowered.has_module_terms {
        // The memory of the syntax tree can then hold the steps.
        lowered.resolver = None;
    }
    elaborate(lowered, |inference, claims| {
        inference.claim_exports(claims);
        Ok(())
    })
}

/// Types the items and claims that they are well typed. Then `add_claims` may claim more, in the
/// context after the last item.
pub fn elaborate(
    mut lowered: Lowered,
    add_claims: impl FnOnce(&mut Inference, &mut Vec<Claim>) -> Result<()>,
) -> Result<Certificate> {
    let erasure = Erasure::if_needed(&lowered)?;
    let ocaml = OcamlState::take_from(&mut lowered);
    let has_modules = lowered.has_module_terms || lowered.is_modular;
    let Lowered { mut tables, notes, rectypes, release, resolver, signatures, .. } = lowered;
    // The terms leave the tables for now, so that a rule can read them while it adds types.
    let terms = std::mem::take(&mut tables.program.terms);
    let mut graph = Graph::new(tables, terms.len());
    graph.rectypes = rectypes;
    graph.has_modules = has_modules;

    let mut inference =
        Inference::new(graph, &terms, &notes, ocaml, ModuleState::new(resolver, signatures));
    inference.recent.release = release;
    inference.note_new_declarations();
    inference.items()?;
    inference.require_possible_tags()?;
    let mut claims = vec![Claim::Program(inference.steps.context)];
    add_claims(&mut inference, &mut claims)?;

    let mut certificate = inference.finish(claims)?;
    certificate.program.terms = terms;
    if let Some(erasure) = erasure {
        erasure.apply(&mut certificate);
    }
    Ok(certificate)
}

/// The certificate of one claim about types alone.
pub(crate) fn about_types(
    tables: Tables,
    prove: impl FnOnce(&mut Inference) -> Result<Claim>,
) -> Result<Certificate> {
    elaborate(Lowered::of(tables), |inference, claims| {
        *claims = vec![prove(inference)?];
        Ok(())
    })
}

/// The inference of one program, while it is under way.
pub struct Inference<'a> {
    system: System,
    terms: &'a TermRows,
    /// What lowering knows of each term.
    notes: &'a [Note],
    graph: Graph,
    steps: Steps,
    bindings: Bindings,
    /// By `AssumptionId`, the scheme of each outside value that has been used.
    assumptions: Vec<Option<Scheme>>,
    /// Where each constructor and field is in its declaration.
    positions: FxHashMap<(DeclId, Name), usize>,
    /// A witness is being typed. Its `let`s are not generalised, so that each use of its parameter
    /// shows the instance that it needs.
    is_in_witness: bool,
    /// The definitions that have left unknowns, in order.
    weak_items: Vec<WeakItem>,

    ocaml: OcamlState<'a>,
    modules: ModuleState,
    gadts: GadtState,
    recent: RecentState,
    system_f: SystemFState,
    reynolds: ReynoldsState,
}

impl<'a> Inference<'a> {
    fn new(
        graph: Graph,
        terms: &'a TermRows,
        notes: &'a [Note],
        ocaml: OcamlState<'a>,
        modules: ModuleState,
    ) -> Inference<'a> {
        let program = &graph.tables.program;
        Inference {
            system: program.system,
            terms,
            notes,
            // Most code needs fewer steps than this.
            steps: Steps::with_capacity(terms.len() * 3 / 2),
            bindings: Bindings::new(program.names.len()),
            assumptions: vec![None; program.assumptions.len()],
            positions: FxHashMap::default(),
            is_in_witness: false,
            weak_items: Vec::new(),
            graph,
            ocaml,
            modules,
            gadts: GadtState::default(),
            recent: RecentState::default(),
            system_f: SystemFState::default(),
            reynolds: ReynoldsState::default(),
        }
    }

    fn form(&self, term: TermId) -> &'a Form {
        self.terms.at(term.index()).form
    }

    /// The subterms of a term. The variants of `Form` say what each one is.
    fn parts(&self, term: TermId) -> &'a [TermId] {
        self.terms.at(term.index()).parts
    }

    /// The last subterm, which for most forms that have a body is that body.
    fn last_part(&self, term: TermId) -> TermId {
        let parts = self.parts(term);
        parts[parts.len() - 1]
    }

    fn span(&self, term: TermId) -> Span {
        self.notes[term.index()].span
    }
}
