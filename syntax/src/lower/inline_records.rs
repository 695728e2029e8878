//! An inline record is a record type of its own, with the parameters of its constructor's type. It
//! is named as `t.C`, which no program can write.

use super::Lowering;
use super::declarations::{Body, Written};
use super::types::{Site, Variables};
use crate::Result;
use crate::ast::{self, TypeDeclaration, TypeKind};
use typecert_kernel::{Component, DeclId, Declaration, Head, Home, Kind, TypeId};

impl<'a> Lowering<'a> {
    /// The type of a constructor's inline record, if it has one. Where the constructor repeats one of
    /// `like`, the record is that one's.
    pub(super) fn inline_record(
        &mut self,
        written: &ast::Component<'a>,
        site: &Site<'a>,
        owner: DeclId,
        like: Option<DeclId>,
    ) -> Result<Option<TypeId>> {
        let &Variables::Parameters(parameters) = &site.variables else { return Ok(None) };
        let &Declaration { name, kind, private, assumed, .. } = self.out.tables.declaration(owner);
        let Some(record) = self.written_record(written, parameters, private) else {
            return Ok(None);
        };
        let components = self.components(owner, record, site.at)?;
        if let Some(original) =
            like.and_then(|id| self.repeated(written.name, components.clone(), id))
        {
            return Ok(Some(original));
        }
        let owner_name = if kind == Kind::Exception {
            self.qualified(site.at, "exn")
        } else {
            self.out.tables.text(name).into()
        };
        let head = self.declaration_head(&format!("{owner_name}.{}", written.name), record);
        let id = self.out.tables.declare(Declaration {
            components,
            assumed,
            home: Some(Home::Inline(owner)),
            ..head
        });
        self.unfinished.bodies.push(Body::Written(Written { id, written: record, at: site.at }));
        Ok(Some(self.at_parameters(id)))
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
        fields: Vec<Component>,
        like: DeclId,
    ) -> Option<TypeId> {
        let name = self.name(constructor);
        let ty = *self.component_types(like, name)?.first()?;
        let Head::Con(id) = self.out.tables.node(ty).head else { return None };
        let original = self.out.tables.declaration(id).components.clone();
        let is_repeated = self.out.tables.is_inline(id)
            && self.expanded_components(fields) == self.expanded_components(original);
        is_repeated.then_some(ty)
    }
}
