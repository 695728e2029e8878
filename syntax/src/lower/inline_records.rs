//! An inline record is a record type of its own, with the parameters of its constructor's type. It
//! is named as `t.C`, which no program can write.

use super::Lowering;
use super::types::{Site, Variables};
use crate::Result;
use crate::ast::{self, TypeDeclaration, TypeKind};
use typecert_kernel::{Component, DeclId, Declaration, Head, Kind, TypeId};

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
        let (
            &[ast::Type { kind: TypeKind::Core(Head::Record), args, span }],
            &Variables::Parameters(parameters),
            false,
        ) = (written.types, &site.variables, self.system().is_pure())
        else {
            return Ok(None);
        };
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
        let record = &*self.arena.alloc(TypeDeclaration {
            kind: Kind::Record,
            private,
            components: self.arena.alloc_slice_copy(&fields.collect::<Vec<_>>()),
            ..TypeDeclaration::new(written.name, parameters, span)
        });
        let (components, name) = (self.components(record, site.at, None)?, self.name(written.name));
        let tables = &self.out.tables;
        let original = like.and_then(|id| {
            tables
                .declaration(id)
                .components
                .iter()
                .find(|own| own.name == name)?
                .types
                .first()
                .copied()
        });
        if let Some(Head::Con(id)) = original.map(|ty| tables.node(ty).head)
            && tables.is_inline(id)
            && self.same_components(&components, id)
        {
            return Ok(original);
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

    pub(super) fn same_components(&mut self, claimed: &[Component], id: DeclId) -> bool {
        let tables = &mut self.out.tables;
        let actual = tables.declaration(id).components.clone();
        let mut shape = |component: &Component| {
            (
                component.name,
                component.mutable,
                component.types.iter().map(|&ty| tables.expanded(ty)).collect::<Vec<_>>(),
            )
        };
        claimed.len() == actual.len()
            && claimed.iter().zip(&actual).all(|(one, other)| shape(one) == shape(other))
    }
}
