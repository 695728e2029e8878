//! The checker's state: the certificate, and all that has been established about it so far.

use super::context::Contexts;
use super::failure::{Checked, Explain, Explanation, Failure, entry, refuse};
use super::fault::{Error, Fault, Place};
use super::handles::{ContextId, Ty};
use super::hash::{Map, Set};
use super::judgement::Judgement;
use super::module_index::ModuleIndex;
use super::store::{INDEX_LIMIT, Store};
use crate::certificate::{
    Certificate, Comparison, DeclId, Declaration, Form, Name, Program, Step, StepId, StepRows,
    System, Term, TermId, TypeId,
};

pub(crate) struct Checker<'a> {
    pub system: System,
    pub program: &'a Program,
    pub comparisons: &'a [Comparison],
    pub steps: &'a StepRows,
    /// See `Program::observes_phantoms`.
    pub observes_phantoms: bool,
    pub store: Store,
    pub contexts: Contexts,
    pub modules: ModuleIndex<'a>,
    /// The checked type of each entry of `program.types` so far.
    pub types: Vec<Ty>,
    /// Each constructor and field, by its declaration and its name.
    pub components: Map<(DeclId, Name), CheckedComponent>,
    /// Each parameter that its declaration's constraints do not determine, by its position.
    pub undetermined: Set<(DeclId, usize)>,
    /// The scheme of each assumption.
    pub assumptions: Vec<Ty>,
    /// The terms that the program exports as values.
    pub exported: Set<TermId>,
    /// The conclusion of each step so far.
    pub judgements: Vec<Judgement>,
    /// The context after the last item, once a claim has shown it.
    pub last_context: Option<ContextId>,
}

/// A constructor or a field of a declaration that has been checked.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct CheckedComponent {
    /// Its position in its declaration.
    pub position: usize,
    /// Its one type, or else the product of its types, over the declaration's parameters.
    pub ty: Ty,
    /// For a GADT's constructor, the product of the arguments at which it builds its type.
    pub indices: Option<Ty>,
}

/// Why checking stopped: a failure, with its place.
pub(crate) struct Stop {
    pub error: Error,
    pub explanation: Explanation,
}

impl Failure {
    pub fn at(&self, place: Place) -> Stop {
        Stop { error: Error { place, fault: self.fault }, explanation: self.explanation }
    }
}

impl<'a> Checker<'a> {
    pub fn new(certificate: &'a Certificate, budget: usize) -> Checker<'a> {
        let Certificate { program, comparisons, steps, .. } = certificate;
        Checker {
            system: program.system,
            program,
            comparisons,
            steps,
            observes_phantoms: program.observes_phantoms(),
            store: Store::new(program.system, budget),
            contexts: Contexts::new(program.names.len()),
            modules: ModuleIndex::default(),
            types: Vec::new(),
            components: Map::default(),
            undetermined: Set::default(),
            assumptions: Vec::new(),
            exported: Set::default(),
            judgements: Vec::with_capacity(steps.len()),
            last_context: None,
        }
    }

    /// Checks each entry of a table in turn, and stops at the first that is at fault.
    pub fn check_table<Entry>(
        &mut self,
        table: &'static str,
        entries: impl IntoIterator<Item = Entry>,
        mut check: impl FnMut(&mut Self, Entry) -> Checked,
    ) -> Result<(), Stop> {
        for (index, entry) in entries.into_iter().enumerate() {
            check(self, entry).map_err(|failure| failure.at(Place::Entry(table, index)))?;
        }
        Ok(())
    }

    /// A type of the program's table, which may be an annotation or have loose indices.
    pub fn written_type(&self, id: TypeId) -> Checked<Ty> {
        entry(&self.types, id.index()).copied()
    }

    /// A type that is no annotation and has no loose index. Its levels are checked where it is used.
    pub fn proper_type(&self, id: TypeId) -> Checked<Ty> {
        let ty = self.written_type(id)?;
        self.store.require_in_scope(ty, INDEX_LIMIT)?;
        Ok(ty)
    }

    /// Requires a type to mention only the variables and the declarations that a context has.
    pub fn require_in_context(&mut self, ty: Ty, context: ContextId) -> Checked {
        self.store.require_in_scope(ty, self.contexts.depth(context))?;
        self.store.require_type_visible(ty, self.contexts.scope(context))
    }

    /// The term that a reference names, if there is one.
    pub fn require_term(&self, id: TermId) -> Checked<Term<'a>> {
        match self.program.terms.get(id.index()) {
            Some(term) => Ok(term),
            None => refuse(Fault::BadReference).found(id.index()),
        }
    }

    /// A step that is known to exist.
    pub fn step(&self, id: StepId) -> Step<'a> {
        self.steps.at(id.index())
    }

    /// The form of a term that is known to exist.
    pub fn form(&self, term: TermId) -> &'a Form {
        self.program.term(term).form
    }

    /// The parts of a term that is known to exist.
    pub fn parts(&self, term: TermId) -> &'a [TermId] {
        self.program.term(term).parts
    }

    /// A declaration that is known to exist.
    pub fn declaration(&self, id: DeclId) -> &'a Declaration {
        &self.program.declarations[id.index()]
    }
}
