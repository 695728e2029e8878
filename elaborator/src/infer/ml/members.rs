//! Which declaration a constructor or a field belongs to: the one that the known type names, and
//! otherwise the one that the scope prefers. Expressions and patterns both ask here.

use crate::graph::{Args, GraphType, Shape};
use crate::infer::Inference;
use crate::infer::errors::Subject;
use typecert_kernel::{Component, DeclId, Form, Head, Kind, MemberId, TermId, builtin};
use typecert_syntax::lower::Qualified;
use typecert_syntax::print::value_name;
use typecert_syntax::{Diagnostic, Result};

/// A declared type at some arguments.
pub(in crate::infer) struct Declared {
    /// The declaration.
    pub owner: DeclId,
    /// The types for its parameters, and then for any that a constructor hides.
    pub args: Args,
    /// The type as inference uses it, which is `exn` for an exception.
    pub ty: GraphType,
    /// The type as a step must write it, under the declaration's own name.
    pub written: GraphType,
}

/// A constructor or a field whose declaration has been found.
pub(super) struct Member {
    /// The type that it belongs to.
    pub declared: Declared,
    /// Its position in the declaration.
    pub position: usize,
}

/// A field that a record expression or pattern mentions.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct GivenField {
    /// Its position in the declaration.
    pub position: usize,
    /// Its position among the fields that the term mentions.
    pub index: usize,
}

impl Inference<'_> {
    /// The name of a constructor or a field, for a message.
    pub(super) fn member_name(&self, member: MemberId) -> String {
        let tables = &self.graph.tables;
        let name = tables.program.members[member.index()].name;
        value_name(tables.text(name)).into_owned()
    }

    /// The constructor or the field at this position of a declaration.
    pub(in crate::infer) fn component(&self, owner: DeclId, position: usize) -> &Component {
        &self.graph.tables.declaration(owner).components[position]
    }

    /// Where a declaration has a constructor or a field of this name, if it has one.
    pub(in crate::infer) fn position(&self, owner: DeclId, member: MemberId) -> Option<usize> {
        let name = self.graph.tables.program.members[member.index()].name;
        self.positions.get(&(owner, name)).copied()
    }

    /// The declaration that a member belongs to, given what is `known` of its variant's or record's
    /// type.
    pub(super) fn owner(
        &mut self,
        term: TermId,
        member: MemberId,
        kind: Kind,
        known: GraphType,
    ) -> Result<DeclId> {
        let by_type = match self.declaration_of(known) {
            Some(id) => self.owner_by_type(term, member, kind, id)?,
            None => None,
        };
        self.require_agreeing_modules(term, by_type)?;
        if let Some(owner) = by_type.or(self.notes[term.index()].preferred) {
            return Ok(owner);
        }
        let what = if kind == Kind::Record { "field" } else { "constructor" };
        Err(self.fault(term, format!("unbound {what} `{}`", self.member_name(member))))
    }

    /// The declaration that a type is known to apply.
    fn declaration_of(&mut self, ty: GraphType) -> Option<DeclId> {
        let expanded = self.graph.expanded(ty);
        match expanded.head? {
            Head::Con(id) => Some(id),
            Head::Product if self.graph.args(expanded.ty).is_empty() => Some(builtin::UNIT),
            _ => None,
        }
    }

    /// The owner of a member that has to be of the type `known`, if that type decides it.
    fn owner_by_type(
        &self,
        term: TermId,
        member: MemberId,
        kind: Kind,
        known: DeclId,
    ) -> Result<Option<DeclId>> {
        let use_site = &self.graph.tables.program.members[member.index()];
        if known == builtin::EXN || self.graph.tables.declaration(known).kind == Kind::Extensible {
            return Ok(use_site.exception);
        }
        if let Some(preferred) = self.notes[term.index()].preferred
            && self.graph.tables.original(preferred) == known
        {
            return Ok(Some(preferred));
        }
        if let Some(reason) = self.graph.tables.opaque.get(&known) {
            return Err(Diagnostic::new(reason.class(), reason.message()).at(self.span(term)));
        }
        let has_member = self.graph.tables.declaration(known).kind == kind
            && use_site.types.contains(&known)
            && self.position(known, member).is_some();
        let Some(qualified) = self.ocaml.qualified(term).first() else {
            return Ok(has_member.then_some(known));
        };
        // The module may have the type under a name of its own, or not at all.
        let offered = self.offered_for(qualified, known);
        Ok(offered.map(|offered| if has_member { known } else { offered }))
    }

    /// The type that a qualified member's module offers for the type `known`, if it offers any.
    fn offered_for(&self, member: &Qualified, known: DeclId) -> Option<DeclId> {
        let tables = &self.graph.tables;
        member.owners.iter().copied().find(|&owner| tables.original(owner) == known)
    }

    /// Requires each further module that a record's fields name to agree with the first. If a
    /// type is `known`, each must offer it, and otherwise each must prefer the same type.
    fn require_agreeing_modules(&self, term: TermId, known: Option<DeclId>) -> Result<()> {
        let [first, others @ ..] = self.ocaml.qualified(term) else { return Ok(()) };
        let original = |id| self.graph.tables.original(id);
        for field in others {
            let agrees = match known {
                Some(known) => self.offered_for(field, original(known)).is_some(),
                None => field.preferred.map(original) == first.preferred.map(original),
            };
            if !agrees {
                return Err(field.mixed_with(first));
            }
        }
        Ok(())
    }

    /// A declared type at new unknowns.
    pub(super) fn declared_at_unknowns(&mut self, owner: DeclId) -> Declared {
        let arity = self.graph.tables.declaration(owner).parameters.len();
        let mut args = self.graph.unknowns(arity);
        if !self.graph.tables.declaration(owner).constraints.is_empty() {
            let general = self.graph.tables.general_arguments(owner);
            args = general.into_iter().map(|argument| self.graph.import(argument, &args)).collect();
        }
        let head = Head::Con(owner);
        let ty = self.graph.apply(head, &args);
        // A re-export is respelt as its original if it leaves its scope.
        let is_original = self.graph.tables.declaration(owner).expansion().is_none();
        let keeps_name = is_original && self.graph.shape(ty) == Shape::Applied(head);
        let written = if keeps_name { ty } else { self.graph.make(head, &args) };
        Declared { owner, args, ty, written }
    }

    /// A declared type at the arguments that make it the expected type.
    pub(super) fn declared_as(
        &mut self,
        subject: Subject,
        owner: DeclId,
        expected: GraphType,
    ) -> Result<Declared> {
        if let Some(args) = self.graph.args_under(expected, Head::Con(owner)) {
            let ty = self.graph.expand(expected);
            return Ok(Declared { owner, args, ty, written: ty });
        }
        let declared = self.declared_at_unknowns(owner);
        self.agree(subject, declared.ty, expected)?;
        Ok(declared)
    }

    /// The types that a step about a member gives: the declared type, and then the hidden ones.
    pub(in crate::infer) fn step_types(&self, declared: &Declared) -> Args {
        let arity = self.graph.tables.declaration(declared.owner).parameters.len();
        let mut types = Args::new();
        types.push(declared.written);
        types.extend_from_slice(&declared.args[arity..]);
        types
    }

    /// A field's type, or the tuple of a constructor's arguments.
    pub(in crate::infer) fn component_type(
        &mut self,
        declared: &Declared,
        position: usize,
    ) -> GraphType {
        let arity = self.component(declared.owner, position).types.len();
        let mut types = Args::with_capacity(arity);
        for index in 0..arity {
            let written = self.component(declared.owner, position).types[index];
            types.push(self.graph.import(written, &declared.args));
        }
        match types[..] {
            [] => self.graph.unit,
            [only] => only,
            _ => self.graph.make(Head::Product, &types),
        }
    }

    /// A constructor at the expected type. The term must give it all its arguments.
    pub(super) fn constructor(
        &mut self,
        subject: Subject,
        member: MemberId,
        expected: GraphType,
    ) -> Result<Member> {
        let term = subject.term();
        let owner = self.owner(term, member, Kind::Variant, expected)?;
        let position = self.position(owner, member).expect("the owner was chosen for having it");
        let arity = self.component(owner, position).types.len();
        let given = self.arguments_given(subject, arity)?;
        if given != arity {
            let name = self.member_name(member);
            let message =
                format!("the constructor `{name}` takes {arity} argument(s), and has {given} here");
            return Err(self.fault(term, message));
        }
        let declared = self.declared_as(subject, owner, expected)?;
        Ok(Member { declared, position })
    }

    /// How many arguments a term gives a constructor that takes `arity`. A tuple is one argument or
    /// several, as the constructor needs, and `_` is any number.
    fn arguments_given(&self, subject: Subject, arity: usize) -> Result<usize> {
        let Some(&(mut argument)) = self.parts(subject.term()).first() else { return Ok(0) };
        if let Form::Naming(..) = self.form(argument) {
            argument = self.parts(argument)[0];
        }
        let parts = self.parts(argument);
        let is_pattern = matches!(subject, Subject::Pattern(_));
        match self.form(argument) {
            Form::Any => Ok(arity),
            Form::Tuple if arity != 1 && parts.len() > 1 => Ok(parts.len()),
            Form::Annotate(_) if is_pattern && arity > 1 && *self.form(parts[0]) == Form::Tuple => {
                let what = "one annotation on all the arguments of a constructor";
                Err(Diagnostic::unsupported(self.span(subject.term()), what))
            }
            _ => Ok(1),
        }
    }

    /// Finds each of `fields` in a record, and returns them in the order of its declaration.
    pub(super) fn given_fields(
        &mut self,
        term: TermId,
        record: &Declared,
        fields: &[MemberId],
    ) -> Result<Vec<GivenField>> {
        let mut given = Vec::with_capacity(fields.len());
        for (index, &field) in fields.iter().enumerate() {
            let Some(position) = self.position(record.owner, field) else {
                let [record] = self.describe([record.written]);
                let name = self.member_name(field);
                return Err(self.fault(term, format!("the type `{record}` has no field `{name}`")));
            };
            given.push(GivenField { position, index });
        }
        given.sort_unstable();
        Ok(given)
    }

    /// Refuses a term that builds or changes a value of a private type.
    pub(super) fn require_buildable(&mut self, term: TermId, declared: &Declared) -> Result<()> {
        if !self.graph.tables.declaration(declared.owner).private {
            return Ok(());
        }
        let [ty] = self.describe([declared.written]);
        let message =
            format!("the type `{ty}` is private, so its values cannot be built or changed");
        Err(self.fault(term, message))
    }

    /// Gives two instances of a record the same type at each field, but for the positions at which
    /// they `may_differ`.
    pub(super) fn share_fields(
        &mut self,
        subject: Subject,
        found: &Declared,
        expected: &Declared,
        may_differ: impl Fn(usize) -> bool,
    ) -> Result<()> {
        // A record without parameters has only one instance.
        if found.args.is_empty() {
            return Ok(());
        }
        let field_count = self.graph.tables.declaration(found.owner).components.len();
        for position in 0..field_count {
            if !may_differ(position) {
                let found_field = self.component_type(found, position);
                let expected_field = self.component_type(expected, position);
                self.agree(subject, found_field, expected_field)?;
            }
        }
        Ok(())
    }
}
