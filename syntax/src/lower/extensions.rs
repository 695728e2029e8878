//! Exceptions, and the constructors of other extensible types.

use super::Lowering;
use super::declarations::require_distinct_parameters;
use super::items::Contents;
use super::modules::At;
use super::scope::{Sort, unbound};
use super::types::{Site, Variables};
use super::variance::marked;
use crate::ast::{self, Extension, Item, ItemKind, ModuleExpression, ModuleKind, Node, Path};
use crate::{Diagnostic, Result, Span};
use typecert_kernel::{
    Component, DeclId, Declaration, Form, Head, Kind, ModuleId, Name, TermId, Variance, builtin,
};

impl<'a> Lowering<'a> {
    /// Declares a constructor of `exn`, or else of the type that an extension names.
    pub(super) fn extension(
        &mut self,
        written: &ast::Component<'a>,
        extension: Option<&'a Extension<'a>>,
        home: Option<(ModuleId, Name)>,
        at: Option<At>,
    ) -> Result<DeclId> {
        if self.system().is_pure() {
            return Err(self.outside_system(written.span, "exceptions"));
        }
        let name =
            if home.is_some() { self.qualified(at, written.name) } else { written.name.into() };
        let bare = Component::new(self.name(written.name), Vec::new());
        let mut head = Declaration {
            kind: Kind::Exception,
            components: vec![bare],
            ..Declaration::new(self.name(&name), Vec::new())
        };
        if let Some(extension) = extension {
            self.extend(&mut head, extension, at)?;
        }
        let parameters = extension.map_or(&[][..], |extension| extension.parameters);
        let mut site = Site::new(at, Variables::Parameters(parameters));
        let mut trial = Site::new(
            at,
            if written.result.is_some() {
                Variables::Quantified(Default::default())
            } else {
                Variables::Parameters(parameters)
            },
        );
        // Nothing is declared until the arguments are known to mean something.
        for ty in written.types.iter().chain(written.result) {
            let is_record = matches!(ty.kind, ast::TypeKind::Core(Head::Record));
            let parts = if is_record {
                ty.args.iter().flat_map(|field| field.args).collect()
            } else {
                vec![ty]
            };
            for part in parts {
                self.ty(part, &mut trial)?;
            }
        }
        let id = match home {
            Some((module, key)) => self.declare_in(module, key, head),
            None => self.out.tables.declare(head),
        };
        self.declaration_mut(id).components[0] = self.component(written, &mut site, Some(id))?;
        if at.is_none() {
            self.check_extension(id, written)?;
        }
        Ok(id)
    }

    /// Gives a constructor the type that it extends.
    fn extend(
        &mut self,
        head: &mut Declaration,
        extension: &Extension<'a>,
        at: Option<At>,
    ) -> Result<()> {
        let Extension { path, parameters, private, .. } = *extension;
        require_distinct_parameters(parameters)?;
        let extended = self.type_name(&path, Some(parameters.len()), at)?;
        head.private = private;
        if extended == builtin::EXN {
            return Ok(());
        }
        if self.out.tables.declaration(extended).kind != Kind::Extensible {
            return Err(Diagnostic::ill_typed(
                path.span,
                format!("the type `{path}` is not extensible"),
            ));
        }
        if !self.out.tables.declaration(extended).constraints.is_empty() {
            return Err(Diagnostic::unsupported(
                path.span,
                "extending a type that has `constraint`",
            ));
        }
        for (parameter, variance) in parameters.iter().zip(self.extensible_variances(extended)) {
            if !marked(parameter).includes(variance) {
                return Err(Diagnostic::ill_typed(
                    parameter.span,
                    format!("the type `{path}` does not have this variance"),
                ));
            }
            head.parameters.push((self.name(parameter.name), variance));
        }
        head.manifest = Some(self.at_parameters(extended));
        Ok(())
    }

    fn extensible_variances(&self, extended: DeclId) -> Vec<Variance> {
        let original = self.out.tables.declaration(self.out.tables.original(extended));
        original.parameters.iter().map(|&(_, variance)| variance).collect()
    }

    /// The type that a constructor extends, as it is named there.
    pub(super) fn extended_by(&self, constructor: DeclId) -> DeclId {
        let manifest = self.out.tables.declaration(constructor).manifest;
        match manifest.map(|manifest| self.out.tables.node(manifest).head) {
            Some(Head::Con(extended)) => extended,
            _ => builtin::EXN,
        }
    }

    fn check_extension(&mut self, id: DeclId, written: &ast::Component<'a>) -> Result<()> {
        let extended = self.extended_by(id);
        let is_definition = self.structure.contents == Contents::Definitions;
        match written.renames {
            Some(path) if is_definition => self.rebind(id, path)?,
            Some(path) => {
                return Err(Diagnostic::ill_typed(
                    path.span,
                    "a signature cannot say that one exception is another",
                ));
            }
            None if is_definition && self.out.tables.declaration(extended).private => {
                return Err(Diagnostic::ill_typed(
                    written.span,
                    "a private type cannot be extended",
                ));
            }
            None => {}
        }
        self.finish_bodies()?;
        let constructor = self.out.tables.declaration(id).components[0].clone();
        self.check_indices(&constructor, written.span)?;
        self.out.tables.settle_variance(&[id]);
        let needed =
            self.out.tables.declaration(id).parameters.iter().map(|&(_, variance)| variance);
        if !needed.eq(self.extensible_variances(extended)) {
            let name = self.name(written.name);
            self.declaration_mut(id).components[0] = Component::new(name, Vec::new());
            self.declaration_mut(id).manifest = None;
            self.declaration_mut(id).parameters.clear();
            return Err(Diagnostic::ill_typed(
                written.span,
                "this constructor does not have the variance of the type that it extends",
            ));
        }
        Ok(())
    }

    /// `exception E = F` has the arguments of `F`.
    fn rebind(&mut self, id: DeclId, path: &Path<'a>) -> Result<()> {
        let (nearest, _) = self.constructor_owners(path)?;
        let original = nearest.ok_or_else(|| unbound(Sort::Constructor, path))?;
        let tables = &self.out.tables;
        let extends_same =
            tables.original(self.extended_by(original)) == tables.original(self.extended_by(id));
        let fault = if tables.declaration(original).kind != Kind::Exception || !extends_same {
            if self.extended_by(id) == builtin::EXN {
                "is not an exception"
            } else {
                "does not extend this type"
            }
        } else if tables.declaration(original).private && !tables.declaration(id).private {
            "is private"
        } else {
            let name = tables.declaration(id).components[0].name;
            let constructor =
                Component { name, ..tables.declaration(original).components[0].clone() };
            self.generalised.extend(constructor.indices.map(|_| name));
            self.declaration_mut(id).components[0] = constructor;
            return Ok(());
        };
        Err(Diagnostic::ill_typed(path.span, format!("`{path}` {fault}")))
    }

    /// `let exception E in e`. Where `E` might mention a type that is not in scope everywhere, it
    /// needs an owner, and this is `let open struct exception E end in e`.
    pub(super) fn local_exception(
        &mut self,
        written: &'a ast::Component<'a>,
        body: &Node<'a>,
        span: Span,
    ) -> Result<TermId> {
        if self.scope_depth > 0 && (!written.types.is_empty() || written.result.is_some()) {
            let items = self.arena.alloc([Item { kind: ItemKind::Exception(written), span }]);
            let module =
                self.arena.alloc(ModuleExpression { kind: ModuleKind::Struct(items), span });
            return self.local_module(&Item { kind: ItemKind::Open(module), span }, body, span);
        }
        let mark = self.scope.mark();
        let id = self.extension(written, None, None, None)?;
        self.scope.bind_exception(written.name, id);
        let body = self.expression(body)?;
        self.scope.restore(mark);
        Ok(self.emit(Form::LetException(id), vec![body], span))
    }
}
