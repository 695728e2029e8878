//! Which declaration a constructor or a field belongs to: the one that the known type names, and
//! otherwise the one that the scope prefers.

use super::Inference;
use super::errors::Subject;
use crate::graph::{Args, T};
use typecert_kernel::{Component, DeclId, Form, Head, Kind, MemberId, TermId, builtin};
use typecert_syntax::print::value_name;
use typecert_syntax::{Diagnostic, Result};

/// A declaration at some arguments.
pub(super) struct Instance {
    pub owner: DeclId,
    /// Its parameters, and then any types that a constructor hides.
    pub args: Args,
    pub ty: T,
    /// The type as a step must write it, under the declaration's own name.
    pub written: T,
}

impl Inference<'_> {
    pub(super) fn member_name(&self, member: MemberId) -> String {
        let tables = &self.graph.tables;
        value_name(tables.text(tables.program.members[member.index()].name)).into_owned()
    }

    pub(super) fn component(&self, owner: DeclId, position: usize) -> &Component {
        &self.graph.tables.declaration(owner).components[position]
    }

    pub(super) fn position(&self, owner: DeclId, member: MemberId) -> Option<usize> {
        self.positions
            .get(&(owner, self.graph.tables.program.members[member.index()].name))
            .copied()
    }

    /// The declaration that a chain of re-exports starts from.
    fn original(&self, mut id: DeclId) -> DeclId {
        let tables = &self.graph.tables;
        while let Some(Head::Con(next)) =
            tables.declaration(id).expansion().map(|body| tables.program.types[body.index()].head)
        {
            id = next;
        }
        id
    }

    pub(super) fn owner(
        &mut self,
        term: TermId,
        member: MemberId,
        kind: Kind,
        known: T,
    ) -> Result<DeclId> {
        let preferred = self.notes[term.index()].preferred;
        let known_owner = match self.graph.head(known) {
            (Some(Head::Con(id)), _) => Some(id),
            (Some(Head::Product), ty) if self.graph.args(ty).is_empty() => Some(builtin::UNIT),
            _ => None,
        };
        let use_site = &self.graph.tables.program.members[member.index()];
        let fits = |id: DeclId| {
            self.graph.tables.declaration(id).kind == kind
                && use_site.types.contains(&id)
                && self.position(id, member).is_some()
        };
        let by_type = match known_owner {
            Some(builtin::EXN) => use_site.exception,
            Some(id) if preferred.is_some_and(|preferred| self.original(preferred) == id) => {
                preferred
            }
            Some(id) if self.opaque.contains_key(&id) => {
                return Err(Diagnostic::new(self.opaque[&id].class(), self.opaque[&id].message())
                    .at(self.span(term)));
            }
            other => other.filter(|&id| fits(id)),
        };
        let what = if kind == Kind::Record { "field" } else { "constructor" };
        by_type.or(preferred).ok_or_else(|| {
            self.fault(term, format!("unbound {what} `{}`", self.member_name(member)))
        })
    }

    pub(super) fn instance(&mut self, owner: DeclId) -> Instance {
        let args = self.graph.unknowns(self.graph.tables.declaration(owner).parameters.len());
        self.instance_at(owner, args)
    }

    fn instance_at(&mut self, owner: DeclId, args: Args) -> Instance {
        let ty = self.graph.apply(Head::Con(owner), &args);
        let as_written = self.graph.shape(ty) == crate::graph::Shape::Applied(Head::Con(owner));
        Instance {
            owner,
            ty,
            written: if as_written { ty } else { self.graph.make(Head::Con(owner), &args) },
            args,
        }
    }

    /// The instance of a declaration that the expected type is.
    pub(super) fn instance_as(
        &mut self,
        subject: Subject,
        owner: DeclId,
        expected: T,
    ) -> Result<Instance> {
        if let Some(args) = self.graph.parts(expected, Head::Con(owner)) {
            let ty = self.graph.expand(expected);
            return Ok(Instance { owner, args, ty, written: ty });
        }
        let instance = self.instance(owner);
        self.agree(subject, instance.ty, expected).map(|()| instance)
    }

    /// The types that a step about a member gives.
    pub(super) fn operands(&self, instance: &Instance) -> Args {
        let hidden =
            &instance.args[self.graph.tables.declaration(instance.owner).parameters.len()..];
        [instance.written].iter().chain(hidden).copied().collect()
    }

    /// A field's type, or the tuple of a constructor's arguments.
    pub(super) fn component_type(&mut self, instance: &Instance, position: usize) -> T {
        let arity = self.component(instance.owner, position).types.len();
        let types: Args = (0..arity)
            .map(|n| {
                self.graph.import(self.component(instance.owner, position).types[n], &instance.args)
            })
            .collect();
        match types[..] {
            [] => self.graph.unit,
            [only] => only,
            _ => self.graph.make(Head::Product, &types),
        }
    }

    /// A constructor at the expected type, and its position, if the term gives it all its arguments.
    pub(super) fn constructor(
        &mut self,
        subject: Subject,
        member: MemberId,
        expected: T,
    ) -> Result<(Instance, usize)> {
        let (Subject::Expression(term) | Subject::Pattern(term)) = subject;
        let owner = self.owner(term, member, Kind::Variant, expected)?;
        let position = self.position(owner, member).expect("the owner was chosen for having it");
        let arity = self.component(owner, position).types.len();
        let given = match self
            .parts(term)
            .first()
            .map(|&argument| (self.form(argument), self.parts(argument).len()))
        {
            None => 0,
            Some((Form::Any, _)) => arity,
            Some((Form::Tuple, width)) if arity != 1 && width > 1 => width,
            Some((Form::Annotate(_), _))
                if arity > 1
                    && matches!(subject, Subject::Pattern(_))
                    && *self.form(self.parts(self.parts(term)[0])[0]) == Form::Tuple =>
            {
                return Err(Diagnostic::unsupported(
                    self.span(term),
                    "one annotation on all the arguments of a constructor",
                ));
            }
            Some(_) => 1,
        };
        if given != arity {
            return Err(self.fault(
                term,
                format!(
                    "the constructor `{}` takes {arity} argument(s), and has {given} here",
                    self.member_name(member)
                ),
            ));
        }
        Ok((self.instance_as(subject, owner, expected)?, position))
    }

    /// For each field, its position in the record and its index among `fields`, by position.
    pub(super) fn field_order(
        &mut self,
        term: TermId,
        instance: &Instance,
        fields: &[MemberId],
    ) -> Result<Vec<(usize, usize)>> {
        let mut order = Vec::with_capacity(fields.len());
        for (n, &field) in fields.iter().enumerate() {
            let Some(position) = self.position(instance.owner, field) else {
                let [record] = self.describe([instance.written]);
                return Err(self.fault(
                    term,
                    format!("the type `{record}` has no field `{}`", self.member_name(field)),
                ));
            };
            order.push((position, n));
        }
        order.sort_unstable();
        Ok(order)
    }

    pub(super) fn buildable(&mut self, term: TermId, instance: &Instance) -> Result<()> {
        if !self.graph.tables.declaration(instance.owner).private {
            return Ok(());
        }
        let [ty] = self.describe([instance.written]);
        Err(self.fault(
            term,
            format!("the type `{ty}` is private, so its values cannot be built or changed"),
        ))
    }

    /// Gives two instances of a record the same type at each field that `differs` does not select.
    pub(super) fn share_fields(
        &mut self,
        subject: Subject,
        one: &Instance,
        other: &Instance,
        differs: impl Fn(usize) -> bool,
    ) -> Result<()> {
        let count = if one.args.is_empty() {
            0
        } else {
            self.graph.tables.declaration(one.owner).components.len()
        };
        (0..count).filter(|&position| !differs(position)).try_for_each(|position| {
            let (found, expected) =
                (self.component_type(one, position), self.component_type(other, position));
            self.agree(subject, found, expected)
        })
    }
}
