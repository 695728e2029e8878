//! An inline record is a record type of its own, with the parameters of its constructor's type. It
//! is named as `t.C`, which no program can write.

use super::Lowering;
use super::types::{Site, Variables};
use crate::Result;
use crate::ast::{self, TypeDeclaration, TypeKind};
use crate::interfaces::At;
use rustc_hash::FxHashMap;
use typecert_kernel::{Component, DeclId, Declaration, Head, Kind, System, TypeId};

impl<'a> Lowering<'a> {
    /// The type of a constructor's inline record, if it has one. Where the constructor repeats one of
    /// `like`, the record is that one's.
    pub(super) fn inline_record(
        &mut self,
        written: &ast::Component<'a>,
        site: &Site<'a>,
        (owner, private): (&str, bool),
        like: Option<DeclId>,
    ) -> Result<Option<TypeId>> {
        let &Variables::Parameters(parameters) = &site.variables else { return Ok(None) };
        let Some(record) = self.written_record(written, parameters, private) else {
            return Ok(None);
        };
        let components = self.components(record, site.at, None)?;
        if let Some(original) = like.and_then(|id| self.repeated(written.name, &components, id)) {
            return Ok(Some(original));
        }
        let head = self.declaration_head(&format!("{owner}.{}", written.name), record);
        let id = self.out.tables.declare(Declaration {
            kind: Kind::Record,
            components,
            assumed: site.at.is_some(),
            ..head
        });
        self.unfinished.bodies.push((id, record, site.at));
        Ok(Some(self.at_parameters(id)))
    }

    /// Whether each inline record of these constructors is one of `like`'s. Reading a constructor
    /// whose record is not would declare it, and a claim must add no type to the program.
    pub(super) fn repeats_inline_records(
        &mut self,
        constructors: &[ast::Component<'a>],
        parameters: &'a [ast::Parameter<'a>],
        at: At,
        like: DeclId,
    ) -> Result<bool> {
        for written in constructors {
            if let Some(record) = self.written_record(written, parameters, false) {
                let fields = self.components(record, Some(at), None)?;
                if self.repeated(written.name, &fields, like).is_none() {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }

    /// A constructor's inline record as a declaration, if it has one.
    fn written_record(
        &self,
        constructor: &ast::Component<'a>,
        parameters: &'a [ast::Parameter<'a>],
        private: bool,
    ) -> Option<&'a TypeDeclaration<'a>> {
        let &[ast::Type { kind: TypeKind::Core(Head::Record), args, span }] = constructor.types
        else {
            return None;
        };
        if self.system().is_pure() {
            return None;
        }
        let fields = args.iter().filter_map(|field| match field.kind {
            TypeKind::Field { name, mutable } => Some(ast::Component {
                name,
                mutable,
                types: field.args,
                renames: None,
                span: field.span,
            }),
            _ => None,
        });
        Some(self.arena.alloc(TypeDeclaration {
            kind: Kind::Record,
            private,
            components: self.arena.alloc_slice_copy(&fields.collect::<Vec<_>>()),
            ..TypeDeclaration::new(constructor.name, parameters, span)
        }))
    }

    /// The inline record of one of `like`'s constructors, if it has these very fields.
    fn repeated(
        &mut self,
        constructor: &str,
        fields: &[Component],
        like: DeclId,
    ) -> Option<TypeId> {
        let name = self.name(constructor);
        let tables = &self.out.tables;
        let original = tables.declaration(like).components.iter().find(|own| own.name == name)?;
        let ty = *original.types.first()?;
        let Head::Con(id) = tables.node(ty).head else { return None };
        (tables.is_inline(id) && self.same_components(fields, id)).then_some(ty)
    }

    pub(super) fn same_components(&mut self, claimed: &[Component], id: DeclId) -> bool {
        let actual = self.out.tables.declaration(id).components.clone();
        let mut shape = |component: &Component| {
            let types = component.types.iter().map(|&ty| self.normal_scheme(ty));
            (component.name, component.mutable, types.collect::<Vec<_>>())
        };
        claimed.len() == actual.len()
            && claimed.iter().zip(&actual).all(|(one, other)| shape(one) == shape(other))
    }

    /// A field's type, expanded. In OCaml the order of its quantifiers means nothing, so they are
    /// sorted by first use.
    fn normal_scheme(&mut self, ty: TypeId) -> TypeId {
        let is_ordered = self.system() != System::Ocaml;
        let tables = &mut self.out.tables;
        let mut body = tables.expanded(ty);
        if is_ordered || !tables.is_quantified(body) {
            return body;
        }
        while let Head::Forall(_) = tables.node(body).head {
            body = tables.node(body).args[0];
        }
        let heads = tables.parts(body).into_iter().map(|part| tables.node(part).head);
        let variables = heads.filter(|head| matches!(head, Head::Bound(_)));
        let indices: FxHashMap<Head, u32> = variables.zip(0..).collect();
        let mut scheme = tables.rebuild(body, &mut |tables, head, args, _| {
            tables.ty(indices.get(&head).map_or(head, |&index| Head::Bound(index)), args)
        });
        for _ in 0..indices.len() {
            scheme = tables.ty(Head::FORALL, &[scheme]);
        }
        scheme
    }
}
