//! An inline record is a record type of its own, with the parameters of its constructor's type. It
//! is named as `t.C`, which no program can write.

use super::Lowering;
use super::declarations::{Body, Written, distinct};
use super::modules::At;
use super::types::{Site, Variables};
use crate::ast::{self, TypeDeclaration, TypeKind};
use crate::{Diagnostic, Result};
use typecert_kernel::{Component, DeclId, Declaration, Head, Home, Kind, Name, TypeId, Variance};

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
        let &Declaration { private, assumed, .. } = self.out.tables.declaration(owner);
        let Some(record) = self.written_record(written, parameters, private) else {
            return Ok(None);
        };
        if !self.out.tables.declaration(owner).constraints.is_empty() {
            return Err(Diagnostic::unsupported(
                written.span,
                "an inline record in a type with `constraint`",
            ));
        }
        let components = self.components(owner, record, site.at)?;
        if let Some(original) =
            like.and_then(|id| self.repeated(written.name, components.clone(), id))
        {
            return Ok(Some(original));
        }
        let head = self.declaration_head(&self.inline_name(owner, written.name, site.at), record);
        let id = self.out.tables.declare(Declaration {
            components,
            assumed,
            home: Some(Home::Inline(owner)),
            ..head
        });
        self.unfinished.bodies.push(Body::Written(Written { id, written: record, at: site.at }));
        Ok(Some(self.at_parameters(id)))
    }

    fn inline_name(&self, owner: DeclId, constructor: &str, at: Option<At>) -> String {
        let tables = &self.out.tables;
        let owner = tables.declaration(owner);
        let owner_name = if owner.kind == Kind::Exception {
            self.qualified(at, "exn")
        } else {
            tables.text(owner.name).into()
        };
        format!("{owner_name}.{constructor}")
    }

    /// The inline record of a GADT's constructor, whose fields have these types. It also has a
    /// parameter for each type that the constructor hides.
    pub(super) fn generalised_record(
        &mut self,
        written: &ast::Component<'a>,
        types: Vec<TypeId>,
        hidden: &[Name],
        owner: DeclId,
        at: Option<At>,
    ) -> Result<TypeId> {
        let fields =
            self.written_record(written, &[], false).map_or(&[][..], |record| record.components);
        distinct("field", fields.iter().map(|field| (field.name, field.span)))?;
        let mut components = Vec::new();
        for (field, ty) in fields.iter().zip(types) {
            components.push(Component {
                mutable: field.mutable,
                atomic: field.is_atomic(),
                ..Component::new(self.name(field.name), vec![ty])
            });
        }
        if let Some(original) = self
            .reexported(owner)
            .and_then(|id| self.repeated(written.name, components.clone(), id))
        {
            return Ok(original);
        }
        let name = self.name(&self.inline_name(owner, written.name, at));
        let &Declaration { ref parameters, private, assumed, .. } =
            self.out.tables.declaration(owner);
        let names = parameters.iter().map(|(name, _)| name).chain(hidden);
        let head = Declaration::new(name, names.map(|&name| (name, Variance::NEITHER)).collect());
        let home = Some(Home::Inline(owner));
        let id = self.out.tables.declare(Declaration {
            kind: Kind::Record,
            components,
            private,
            assumed,
            home,
            ..head
        });
        self.out.tables.settle_variance(&[id]);
        Ok(self.at_parameters(id))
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
                result: None,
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
        let is_repeated = self.out.tables.is_inline(id) && self.same_components(&fields, &original);
        is_repeated.then_some(ty)
    }
}
