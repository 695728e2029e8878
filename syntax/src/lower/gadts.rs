//! The constructors of GADTs, and the patterns that have them.
//!
//! In `Pair : 'a t * 'b t -> ('a * 'b) t`, the constructor hides `'a` and `'b`, and its one index is
//! `'a * 'b`. A variable that is a whole index, as in `Id : 'a -> 'a t`, is the parameter itself.

use super::Lowering;
use super::modules::At;
use super::patterns::Binders;
use super::recent::may_reorder;
use super::types::{Site, Variables};
use crate::ast::{self, Node, NodeKind, TypeKind};
use crate::{Diagnostic, Result, Span, next_id};
use typecert_kernel::{Component, DeclId, Form, Head, Kind, Name, TypeId};

impl<'a> Lowering<'a> {
    /// `C : t * u -> result`, of a variant or of the type that an extension constructor extends.
    pub(super) fn generalised_constructor(
        &mut self,
        written: &ast::Component<'a>,
        result: &ast::Type<'a>,
        owner: DeclId,
        at: Option<At>,
    ) -> Result<Component> {
        let fields = match written.types {
            [ast::Type { kind: TypeKind::Core(Head::Record), args, .. }] => Some(*args),
            _ => None,
        };
        let mut parts = vec![*result];
        match fields {
            Some(fields) => parts.extend(fields.iter().map(|field| field.args[0])),
            None => parts.extend(written.types),
        }
        let mut site = Site::new(at, Variables::Quantified(Default::default()));
        let mut types = self.types_together(&parts, &mut site)?;
        let indices = self.indices(types[0], owner, result.span)?;
        types[0] = self.out.tables.ty(Head::Product, &indices);
        let names = self.names_of(&site);
        let hidden = self.number_as_declared(&mut types, &names);
        let indices = Some(types.remove(0));
        let name = self.name(written.name);
        self.generalised.insert(name);
        if fields.is_some() {
            types = vec![self.generalised_record(written, types, &hidden, owner, at)?];
        }
        Ok(Component { hidden, indices, ..Component::new(name, types) })
    }

    /// The arguments of a constructor's result, which must be the type that has the constructor.
    fn indices(&mut self, result: TypeId, owner: DeclId, span: Span) -> Result<Vec<TypeId>> {
        let built = if self.out.tables.declaration(owner).kind == Kind::Exception {
            self.extended_by(owner)
        } else {
            owner
        };
        let tables = &mut self.out.tables;
        for ty in [result, tables.unfolded(result).unwrap_or(result)] {
            if [built, tables.original(built)].map(Head::Con).contains(&tables.node(ty).head) {
                return Ok(tables.node(ty).args.to_vec());
            }
        }
        let name = tables.text(tables.declaration(built).name);
        Err(Diagnostic::ill_typed(span, format!("this constructor must build the type `{name}`")))
    }

    /// Renumbers the variables of a constructor's types, of which the first is the product of its
    /// indices. Returns the names of those that are no parameter, in the order in which they occur.
    fn number_as_declared(&mut self, types: &mut [TypeId], names: &[Name]) -> Vec<Name> {
        let tables = &mut self.out.tables;
        let indices = tables.node(types[0]).args.to_vec();
        let mut levels: Vec<Option<u32>> = vec![None; names.len()];
        for (position, &index) in (0..).zip(&indices) {
            if let Head::Var(variable) = tables.node(index).head {
                levels[variable as usize].get_or_insert(position);
            }
        }
        let mut hidden = Vec::new();
        for variable in types.iter().flat_map(|&ty| tables.variables(ty)) {
            if levels[variable as usize].is_none() {
                levels[variable as usize] = Some(next_id(&indices) + next_id(&hidden));
                hidden.push(names[variable as usize]);
            }
        }
        let images: Vec<TypeId> =
            levels.into_iter().map(|level| tables.ty(Head::Var(level.unwrap_or(0)), &[])).collect();
        for ty in types {
            *ty = tables.substitute(*ty, &images);
        }
        hidden
    }

    /// Whether a pattern may have a GADT's constructor.
    pub(super) fn may_show_equalities(&mut self, pattern: &Node<'a>) -> bool {
        let mut pending = vec![pattern];
        while let Some(node) = pending.pop() {
            if let NodeKind::Construct(path) = node.kind
                && path.name != "()"
                && !self.system().is_pure()
            {
                // This reads the constructor's type, if another file has it.
                _ = self.constructor_owners(path);
                if self
                    .out
                    .tables
                    .known_name(path.name)
                    .is_some_and(|name| self.generalised.contains(&name))
                {
                    return true;
                }
            }
            pending.extend(node.parts);
        }
        false
    }

    /// What a pattern shows holds only in what follows it. So as in OCaml, `let p = e in body` with
    /// a GADT's constructor is a `match`, and each later parameter has a `fun` of its own. A `let`
    /// with a labelled tuple is a `match` too, so that the type of its value is known first.
    pub(super) fn with_scope_for_equalities(&mut self, node: &Node<'a>) -> Option<Node<'a>> {
        let arena = self.arena;
        let core = |form: &'a Form, parts: &[Node<'a>], span| Node {
            kind: NodeKind::Core(form),
            parts: arena.alloc_slice_copy(parts),
            span,
        };
        match (node.kind, node.parts) {
            (
                NodeKind::Core(Form::Let),
                &[
                    Node {
                        kind: NodeKind::Define { recursive: false },
                        parts: &[pattern, value],
                        ..
                    },
                    body,
                ],
            ) => (may_reorder(&pattern) || self.may_show_equalities(&pattern)).then(|| {
                core(
                    &Form::Match,
                    &[value, core(&Form::Case, &[pattern, body], pattern.span)],
                    node.span,
                )
            }),
            (NodeKind::Core(Form::Fun), [outer @ .., _, _]) => {
                let position =
                    outer.iter().position(|parameter| self.may_show_equalities(parameter))?;
                let (first, rest) = node.parts.split_at(position + 1);
                let inner = core(&Form::Fun, rest, rest[0].span.to(node.span));
                Some(core(&Form::Fun, &[first, &[inner]].concat(), node.span))
            }
            _ => None,
        }
    }

    /// The form of `(type a b) (p : t)`. In `t`, the names are its first `_`s.
    pub(super) fn naming_form(
        &mut self,
        names: &[&'a str],
        ty: &ast::Type<'a>,
        binders: &mut Binders<'a>,
    ) -> Result<Form> {
        let mut site = Site::new(None, Variables::Annotation(next_id(names)));
        let mut bound = Vec::new();
        for (position, &name) in (0..).zip(names) {
            site.solving.named.push((name, self.out.tables.ty(Head::Hole(position), &[])));
            bound.push(self.type_binder(name, ty.span, binders));
        }
        Ok(Form::Naming(bound.into(), self.ty(ty, &mut site)?))
    }
}
