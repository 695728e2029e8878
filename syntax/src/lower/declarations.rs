//! Declarations of types and exceptions.

use super::Lowering;
use super::layouts::Immediacy;
use super::scope::Meaning;
use super::types::{Site, Variables, not_contractive};
use crate::ast::{self, TypeDeclaration};
use crate::interfaces::{At, Space, unbound};
use crate::{Diagnostic, Result, Span, next_id};
use rustc_hash::{FxHashMap, FxHashSet};
use typecert_kernel::{Component, DeclId, Declaration, Head, Kind, System, TypeId, Variance};

#[derive(Default)]
pub(super) struct Unfinished<'a> {
    /// The current item's abbreviations, each with whether its body is being read.
    manifests: FxHashMap<DeclId, (&'a TypeDeclaration<'a>, bool)>,
    /// Types that still lack their components and their variance.
    pub bodies: Vec<(DeclId, &'a TypeDeclaration<'a>, Option<At>)>,
}

pub(super) fn distinct<'a>(what: &str, names: impl Iterator<Item = (&'a str, Span)>) -> Result<()> {
    let mut seen = FxHashSet::default();
    match names.into_iter().find(|&(name, _)| name != "_" && !seen.insert(name)) {
        Some((name, span)) => {
            Err(Diagnostic::ill_typed(span, format!("the {what} `{name}` is declared twice")))
        }
        None => Ok(()),
    }
}

impl<'a> Lowering<'a> {
    pub(super) fn declaration_head(
        &mut self,
        name: &str,
        written: &TypeDeclaration<'a>,
    ) -> Declaration {
        let parameters = written
            .parameters
            .iter()
            .map(|parameter| (self.name(parameter.name), Variance::NEITHER))
            .collect();
        // A mark of injectivity is kept only to be printed, as `!` and its parameter's position.
        let marks = written
            .parameters
            .iter()
            .enumerate()
            .filter(|(_, parameter)| parameter.marks.contains('!'))
            .map(|(n, _)| format!("!{n}"));
        let attributes = written
            .attributes
            .iter()
            .map(|&attribute| attribute.into())
            .chain(marks)
            .map(|attribute| self.name(&attribute))
            .collect();
        Declaration {
            private: written.private,
            attributes,
            ..Declaration::new(self.name(name), parameters)
        }
    }

    pub(super) fn manifest(
        &mut self,
        written: &TypeDeclaration<'a>,
        at: Option<At>,
    ) -> Result<Option<TypeId>> {
        written
            .manifest
            .map(|ty| self.ty(ty, &mut Site::new(at, Variables::Parameters(written.parameters))))
            .transpose()
    }

    /// The kernel wants an abbreviation's body before any use of it, so a use reads it at once.
    pub(super) fn finish_manifest(&mut self, id: DeclId) -> Result<()> {
        let Some((written, started)) = self.unfinished.manifests.get_mut(&id) else {
            return Ok(());
        };
        let written = *written;
        if std::mem::replace(started, true) {
            if self.out.rectypes {
                self.out.tables.program.declarations[id.index()].kind = Kind::Equation;
                return Ok(());
            }
            return Err(Diagnostic::ill_typed(
                written.span,
                format!("the abbreviation `{}` is cyclic", written.name),
            ));
        }
        self.out.tables.program.declarations[id.index()].manifest = self.manifest(written, None)?;
        self.unfinished.manifests.remove(&id);
        Ok(())
    }

    /// Unfolds an equation's body until it starts with a constructor.
    pub(super) fn make_contractive(
        &mut self,
        id: DeclId,
        written: &TypeDeclaration<'a>,
    ) -> Result<()> {
        let tables = &mut self.out.tables;
        let Some(body) = tables
            .declaration(id)
            .manifest
            .filter(|_| tables.declaration(id).kind == Kind::Equation)
        else {
            return Ok(());
        };
        let body =
            tables.unfolded(body).filter(|&body| !matches!(tables.node(body).head, Head::Var(_)));
        tables.program.declarations[id.index()].manifest =
            Some(body.ok_or_else(|| not_contractive(written.span, written.name))?);
        Ok(())
    }

    pub(super) fn declare_once(
        &mut self,
        what: &'static str,
        name: &'a str,
        span: Span,
    ) -> Result<()> {
        self.declare(what, name, span, false)
    }

    pub(super) fn declare(
        &mut self,
        what: &'static str,
        name: &'a str,
        span: Span,
        is_included: bool,
    ) -> Result<()> {
        match self.structure.declared.insert((what, name), is_included) {
            None => Ok(()),
            Some(true) => Err(Diagnostic::unsupported(
                span,
                format!("shadowing the {what} `{name}` of `include struct`"),
            )),
            Some(false) => Err(Diagnostic::ill_typed(
                span,
                format!("the {what} `{name}` is declared twice in this module"),
            )),
        }
    }

    pub(super) fn type_item(
        &mut self,
        group: &'a [TypeDeclaration<'a>],
        recursive: bool,
    ) -> Result<Vec<DeclId>> {
        let mut ids = Vec::new();
        for written in group {
            self.declare_once("type", written.name, written.span)?;
            distinct(
                "parameter",
                written.parameters.iter().map(|parameter| (parameter.name, parameter.span)),
            )?;
            let head = self.declaration_head(&self.qualified(None, written.name), written);
            let id = self.out.tables.declare(head);
            if recursive {
                self.scope.bind(Space::Type, written.name, Meaning::Declared(id));
            }
            self.unfinished.manifests.insert(id, (written, false));
            self.unfinished.bodies.push((id, written, None));
            ids.push(id);
        }
        ids.iter().try_for_each(|&id| self.finish_manifest(id))?;
        ids.iter().zip(group).try_for_each(|(&id, written)| self.make_contractive(id, written))?;
        self.finish_bodies()?;
        self.note_layouts(&ids, group, recursive)?;
        // OCaml prefers the members of the group's first type.
        for (&id, written) in ids.iter().zip(group).rev() {
            self.check_variance(id, written)?;
            if self.system() == System::Ocaml {
                self.check_marks(id, written)?;
            }
            self.check_representation(id, written)?;
            self.scope.bind(Space::Type, written.name, Meaning::Declared(id));
            let space =
                if written.kind == Kind::Record { Space::Field } else { Space::Constructor };
            written.components.iter().for_each(|component| {
                self.scope.bind(space, component.name, Meaning::Declared(id))
            });
        }
        Ok(ids)
    }

    /// Reads the components of every type met so far, and of those that they mention.
    pub(super) fn finish_bodies(&mut self) -> Result<()> {
        let mut next = 0;
        while let Some(&(id, written, at)) = self.unfinished.bodies.get(next) {
            if !written.keyword_attributes.is_empty() {
                self.written_layouts.keyword_attributes.insert(id, written.keyword_attributes);
            }
            let tables = &self.out.tables;
            let original = tables.declaration(id).manifest.and_then(|ty| {
                if let Head::Con(id) = tables.node(ty).head { Some(id) } else { None }
            });
            // A re-export shares its original's inline records, so that one is read first.
            if at.is_none()
                && written.kind == Kind::Variant
                && let Some(original) = original
                && let Some(later) =
                    self.unfinished.bodies[next + 1..].iter().position(|body| body.0 == original)
            {
                self.unfinished.bodies.swap(next, next + 1 + later);
                continue;
            }
            match self.components(written, at, original) {
                Ok(components) => {
                    let declaration = &mut self.out.tables.program.declarations[id.index()];
                    if declaration.kind != Kind::Equation {
                        (declaration.kind, declaration.components) = (written.kind, components);
                    }
                }
                Err(error) if at.is_some() => drop(self.out.opaque.insert(id, error)),
                Err(error) => return Err(error),
            }
            next += 1;
        }
        let finished = std::mem::take(&mut self.unfinished.bodies);
        for &(id, _, at) in &finished {
            // An outside re-export of a type that could not be represented is a plain abbreviation.
            if at.is_some() && !self.reexports_faithfully(id) {
                let declaration = &mut self.out.tables.program.declarations[id.index()];
                (declaration.kind, declaration.components, declaration.private) =
                    (Kind::Abstract, Vec::new(), false);
            }
        }
        self.infer_variance(&finished);
        self.decide_layouts(&finished);
        Ok(())
    }

    /// `like` is the declaration that this one should repeat.
    pub(super) fn components(
        &mut self,
        written: &TypeDeclaration<'a>,
        at: Option<At>,
        like: Option<DeclId>,
    ) -> Result<Vec<Component>> {
        if let Some(what) = written.unsupported {
            return Err(Diagnostic::unsupported(written.span, what));
        }
        let what = if written.kind == Kind::Record { "field" } else { "constructor" };
        distinct(
            what,
            written.components.iter().map(|component| (component.name, component.span)),
        )?;
        let owner = self.qualified(at, written.name);
        let one = |component| {
            let mut site = Site::new(
                at,
                match self.system() {
                    System::RankN => Variables::Hiding(written.parameters, Default::default()),
                    _ => Variables::Parameters(written.parameters),
                },
            );
            let mut component = self.component(
                component,
                &mut site,
                (written.kind == Kind::Variant).then_some((&owner, written.private)),
                like,
            )?;
            // A variable that is no parameter is universal in a field, and existential in a constructor.
            if written.kind == Kind::Record && !component.hidden.is_empty() {
                let variables: Vec<_> =
                    (next_id(written.parameters)..).zip(component.hidden.drain(..)).collect();
                component.types[0] = self.out.tables.quantify(component.types[0], &variables);
            }
            Ok(component)
        };
        written.components.iter().map(one).collect()
    }

    pub(super) fn component(
        &mut self,
        written: &ast::Component<'a>,
        site: &mut Site<'a>,
        variant: Option<(&str, bool)>,
        like: Option<DeclId>,
    ) -> Result<Component> {
        if written.mutable && self.system().is_pure() {
            return Err(self.outside_system(written.span, "mutable fields"));
        }
        let types: Vec<TypeId> = match variant
            .map(|owner| self.inline_record(written, site, owner, like))
            .transpose()?
        {
            Some(Some(record)) => vec![record],
            _ => written.types.iter().map(|ty| self.ty(ty, site)).collect::<Result<_>>()?,
        };
        if types.len() > 1
            && !self.system().is_impredicative()
            && types.iter().any(|&ty| self.out.tables.is_quantified(ty))
        {
            return Err(self.outside_system(
                written.span,
                "a quantified type among several arguments of a constructor",
            ));
        }
        Ok(Component {
            name: self.name(written.name),
            mutable: written.mutable,
            types,
            hidden: self.names_of(site),
        })
    }

    pub(super) fn exception(
        &mut self,
        name: &str,
        written: &ast::Component<'a>,
        at: Option<At>,
    ) -> Result<DeclId> {
        if self.system().is_pure() {
            return Err(self.outside_system(written.span, "exceptions"));
        }
        let mut component = self.component(
            written,
            &mut Site::new(at, Variables::Parameters(&[])),
            Some((&self.qualified(at, "exn"), false)),
            None,
        )?;
        if let Some(path) = written.renames.filter(|_| at.is_none()) {
            let original = self
                .constructor_owners(path)?
                .0
                .ok_or_else(|| unbound(Space::Constructor, path))?;
            let original = self.out.tables.declaration(original);
            if original.kind != Kind::Exception {
                return Err(Diagnostic::ill_typed(
                    path.span,
                    format!("`{path}` is not an exception"),
                ));
            }
            component.types = original.components[0].types.clone();
        }
        let head = Declaration::new(self.name(name), Vec::new());
        Ok(self.out.tables.declare(Declaration {
            kind: Kind::Exception,
            components: vec![component],
            assumed: at.is_some(),
            ..head
        }))
    }

    pub(super) fn check_representation(
        &mut self,
        id: DeclId,
        written: &TypeDeclaration<'a>,
    ) -> Result<()> {
        let declaration = self.out.tables.declaration(id);
        let head = declaration.manifest.map(|manifest| self.out.tables.program.ty(manifest).head);
        if let (Some(Head::Con(original)), Kind::Variant | Kind::Record) = (head, declaration.kind)
            && let Some(reason) = self.out.opaque.get(&original)
        {
            return Err(Diagnostic::new(reason.class(), reason.message()).at(written.span));
        }
        let tables = &self.out.tables;
        let is_single = |own: &Declaration| matches!(&own.components[..], [only] if only.types.len() == 1 && !only.mutable);
        let single = is_single(declaration)
            && match tables.node(declaration.components[0].types[0]).head {
                Head::Con(record) if tables.is_inline(record) => {
                    is_single(tables.declaration(record))
                }
                _ => true,
            };
        let promised = Immediacy::marked(written.layout_attributes());
        let fault = if self.layouts().is_unboxed(id) && !single {
            "only a type with one immutable component can be unboxed"
        } else if promised > Immediacy::Unknown && self.immediacy(id) < promised {
            "only a type whose values are like integers can be immediate"
        } else if !self.reexports_faithfully(id) {
            "this definition does not repeat that of the type that it re-exports"
        } else if let Some(Head::Con(original)) = head
            && written.kind == Kind::Record
            && self.is_flat_record(id) != self.is_flat_record(original)
        {
            "of this record and the one that it re-exports, only one is stored as flat floats"
        } else {
            return Ok(());
        };
        Err(Diagnostic::ill_typed(written.span, fault))
    }

    fn reexports_faithfully(&mut self, id: DeclId) -> bool {
        let tables = &mut self.out.tables;
        let copy = tables.declaration(id);
        let Some(manifest) =
            copy.manifest.filter(|_| matches!(copy.kind, Kind::Variant | Kind::Record))
        else {
            return true;
        };
        let (manifest, copy) = (tables.owned_node(manifest), copy.clone());
        let Head::Con(original) = manifest.head else { return false };
        let original = tables.declaration(original).clone();
        let is_unboxed = |declaration: &Declaration| {
            declaration.attributes.iter().any(|&name| tables.text(name) == "unboxed")
        };
        let heads = manifest.args.iter().map(|&arg| tables.program.ty(arg).head);
        let alike = heads.eq((0..).map(Head::Var).take(copy.parameters.len()))
            && copy.kind == original.kind
            && is_unboxed(&copy) == is_unboxed(&original);
        let mut expanded = |declaration: Declaration| -> Vec<Component> {
            let expand = |component: Component| Component {
                types: component.types.iter().map(|&ty| tables.expanded(ty)).collect(),
                ..component
            };
            declaration.components.into_iter().map(expand).collect()
        };
        alike && (copy.private || !original.private) && expanded(copy) == expanded(original)
    }
}
