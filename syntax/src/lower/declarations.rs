//! Declarations of types.

use super::Lowering;
use super::manifests::Progress;
use super::modules::{At, Copied};
use super::scope::{Binding, Sort};
use super::types::{Numbering, Site, Variables};
use crate::ast::{self, Parameter, TypeDeclaration};
use crate::{Diagnostic, Result, Span, next_id};
use rustc_hash::{FxHashMap, FxHashSet};
use typecert_kernel::{
    Component, DeclId, Declaration, Head, Kind, ModuleId, Name, Space, System, Variance,
};

#[derive(Default)]
pub(super) struct Unfinished<'a> {
    /// The types whose constraints and manifests are still to be read, and how far that has got.
    pub manifests: FxHashMap<DeclId, (Written<'a>, Progress)>,
    /// The parameters of each written type that has constraints.
    pub constrained: FxHashMap<DeclId, &'a [Parameter<'a>]>,
    /// The types of other files whose manifests could not be read, and why.
    pub unreadable: FxHashMap<DeclId, Diagnostic>,
    /// Types that still lack their components and their variance. A copy comes after its model.
    pub bodies: Vec<Body<'a>>,
}

/// Where a type is to get its components from.
#[derive(Clone, Copy)]
pub(super) enum Body<'a> {
    Written(Written<'a>),
    Copied(Copied),
}

/// A type with its text, which is in another file or else in the program.
#[derive(Clone, Copy)]
pub(super) struct Written<'a> {
    pub id: DeclId,
    pub written: &'a TypeDeclaration<'a>,
    pub at: Option<At>,
}

impl Body<'_> {
    pub fn id(self) -> DeclId {
        let (Body::Written(Written { id, .. }) | Body::Copied(Copied { id, .. })) = self;
        id
    }
}

pub(super) fn distinct<'a>(
    what: &str,
    mut names: impl Iterator<Item = (&'a str, Span)>,
) -> Result<()> {
    let mut seen = FxHashSet::default();
    match names.find(|&(name, _)| name != "_" && !seen.insert(name)) {
        Some((name, span)) => {
            Err(Diagnostic::ill_typed(span, format!("the {what} `{name}` is declared twice")))
        }
        None => Ok(()),
    }
}

pub(super) fn require_distinct_parameters(parameters: &[Parameter]) -> Result<()> {
    distinct("parameter", parameters.iter().map(|parameter| (parameter.name, parameter.span)))
}

impl<'a> Lowering<'a> {
    pub(super) fn declaration_mut(&mut self, id: DeclId) -> &mut Declaration {
        &mut self.out.tables.program.declarations[id.index()]
    }

    /// A declaration that lacks its manifest, its components and its variances.
    pub(super) fn declaration_head(
        &mut self,
        name: &str,
        written: &TypeDeclaration<'a>,
    ) -> Declaration {
        let mut parameters = Vec::new();
        for parameter in written.parameters {
            parameters.push((self.name(parameter.name), Variance::NEITHER));
        }
        let mut attributes: Vec<Name> =
            written.attributes.iter().map(|attribute| self.name(attribute)).collect();
        for (position, parameter) in written.parameters.iter().enumerate() {
            if parameter.marks.contains('!') {
                attributes.push(self.name(&format!("!{position}")));
            }
        }
        let head = Declaration::new(self.name(name), parameters);
        Declaration { kind: written.kind, private: written.private, attributes, ..head }
    }

    /// Adds a written type to a module.
    pub(super) fn declare_type(
        &mut self,
        module: ModuleId,
        key: Name,
        mut head: Declaration,
        written: &TypeDeclaration<'a>,
    ) -> DeclId {
        if written.is_substituted {
            head.name = self.name(&format!("{}%", self.out.tables.text(head.name)));
        }
        let id = self.declare_in(module, key, head);
        if written.is_substituted {
            self.modules.nameless.insert(id);
        }
        if written.keyword_attribute_count > 0 {
            self.out.tables.keyword_attribute_counts.insert(id, written.keyword_attribute_count);
        }
        // Its constructors are checked against these, and may be read before any body is.
        if written.kind == Kind::Extensible && written.manifest.is_none() {
            self.mark_variances(id, written.parameters);
        }
        id
    }

    /// Declares some of the program's types together, and brings them into scope.
    pub(super) fn type_group(
        &mut self,
        group: &'a [TypeDeclaration<'a>],
        recursive: bool,
    ) -> Result<Vec<DeclId>> {
        let mut ids = Vec::new();
        let outcome = self.define_group(group, recursive, &mut ids);
        // OCaml prefers the members of the group's first type.
        for (&id, written) in ids.iter().zip(group).rev() {
            self.scope.bind(Sort::Type, written.name, Binding::Declared(id));
            for component in written.components {
                self.scope.bind(
                    Sort::of_components(written.kind),
                    component.name,
                    Binding::Declared(id),
                );
            }
        }
        // An audit reads on after a false claim, so what is left must be well formed.
        if outcome.is_err() {
            self.unfinished.manifests.retain(|id, _| !ids.contains(id));
            self.unfinished.bodies.retain(|body| !ids.contains(&body.id()));
            for &id in &ids {
                self.declaration_mut(id).manifest = None;
                self.make_abstract(id);
            }
        }
        outcome?;
        Ok(ids)
    }

    fn define_group(
        &mut self,
        group: &'a [TypeDeclaration<'a>],
        recursive: bool,
        ids: &mut Vec<DeclId>,
    ) -> Result<()> {
        for written in group {
            require_distinct_parameters(written.parameters)?;
            let key = if written.is_substituted {
                self.new_key(written.name)
            } else {
                self.declare_once(Space::Type, written.name, written.span)?;
                self.name(written.name)
            };
            let head = self.declaration_head(&self.qualified(None, written.name), written);
            let id = self.declare_type(self.structure.module, key, head, written);
            self.out.tables.births.insert(id, self.clock);
            if recursive {
                self.scope.bind(Sort::Type, written.name, Binding::Declared(id));
            }
            self.unfinished
                .manifests
                .insert(id, (Written { id, written, at: None }, Progress::Waiting));
            self.unfinished.bodies.push(Body::Written(Written { id, written, at: None }));
            ids.push(id);
        }
        for &id in ids.iter() {
            self.finish_manifest(id).map_err(|error| self.first_fault(error, group, ids))?;
        }
        for (&id, written) in ids.iter().zip(group) {
            self.make_contractive(id, written)?;
        }
        for (&id, written) in ids.iter().zip(group) {
            self.check_recurrence(id, written)?;
        }
        self.finish_bodies()?;
        for (&id, written) in ids.iter().zip(group).rev() {
            self.check_definition(id, written)?;
            self.check_virtual(id, written)?;
        }
        Ok(())
    }

    /// Forgets a type's constructors or fields. A re-export becomes a plain abbreviation.
    pub(super) fn make_abstract(&mut self, id: DeclId) {
        let unread = self.name("unread");
        let declaration = self.declaration_mut(id);
        if !declaration.attributes.contains(&unread) {
            declaration.attributes.push(unread);
        }
        if declaration.kind != Kind::Abstract && declaration.manifest.is_some() {
            declaration.private = false;
        }
        declaration.kind = Kind::Abstract;
        declaration.components.clear();
    }

    /// Reads the components of every type met so far, and of those that they mention.
    pub fn finish_bodies(&mut self) -> Result<()> {
        if self.unfinished.bodies.is_empty() {
            return Ok(());
        }
        let mut first_error = None;
        let mut next = 0;
        let mut was_moved = false;
        while let Some(&body) = self.unfinished.bodies.get(next) {
            // A re-export shares its original's inline records, so that one is read first. A copy that
            // is thus moved forward must still come after its model.
            let original = self.reexported(body.id());
            let model = match body {
                Body::Copied(copied) if was_moved => Some(copied.model),
                _ => None,
            };
            let is_needed = |other: &Body| [original, model].contains(&Some(other.id()));
            if original.or(model).is_some()
                && let Some(later) = self.unfinished.bodies[next + 1..].iter().position(is_needed)
            {
                self.unfinished.bodies[next..=next + 1 + later].rotate_right(1);
                was_moved = true;
                continue;
            }
            if let Err(error) = self.finish_body(body) {
                self.make_abstract(body.id());
                first_error.get_or_insert(error);
            }
            next += 1;
        }
        let finished = std::mem::take(&mut self.unfinished.bodies);
        self.settle(&finished);
        first_error.map_or(Ok(()), Err)
    }

    /// The type that a variant says it repeats, if it says so.
    pub(super) fn reexported(&self, id: DeclId) -> Option<DeclId> {
        let declaration = self.out.tables.declaration(id);
        match self.out.tables.node(declaration.manifest?).head {
            Head::Con(original) if declaration.kind == Kind::Variant => Some(original),
            _ => None,
        }
    }

    fn finish_body(&mut self, body: Body<'a>) -> Result<()> {
        let Written { id, written, at } = match body {
            Body::Copied(copied) => return self.finish_copy(copied),
            Body::Written(written) => written,
        };
        match self.components(id, written, at) {
            Ok(_) if self.out.tables.declaration(id).kind == Kind::Equation => {}
            Ok(components) => self.declaration_mut(id).components = components,
            Err(error) if at.is_some() => {
                self.out.tables.opaque.insert(id, error);
                self.make_abstract(id);
            }
            Err(error) => return Err(error),
        }
        // An outside re-export of a type that could not be represented is a plain abbreviation.
        if at.is_some() && !self.reexports_faithfully(id) {
            self.make_abstract(id);
        }
        Ok(())
    }

    /// Decides the variances and the layouts of types whose components have just been read.
    fn settle(&mut self, finished: &[Body<'a>]) {
        let mut written = Vec::new();
        let mut copies = Vec::new();
        for &body in finished {
            match body {
                Body::Written(body) => written.push(body),
                Body::Copied(copy) => copies.push(copy),
            }
        }
        self.decide_layouts(&written);
        let first = finished.iter().map(|body| body.id()).min();
        let mut is_settled = false;
        while !is_settled {
            self.infer_variance(&written, first);
            is_settled = true;
            for &copy in &copies {
                is_settled &= !self.follow_model(copy);
            }
        }
    }

    /// The constructors or fields of a type.
    pub(super) fn components(
        &mut self,
        owner: DeclId,
        written: &TypeDeclaration<'a>,
        at: Option<At>,
    ) -> Result<Vec<Component>> {
        let what = if written.kind == Kind::Record { "field" } else { "constructor" };
        distinct(
            what,
            written.components.iter().map(|component| (component.name, component.span)),
        )?;
        let mut components = Vec::new();
        for component in written.components {
            let mut site = match self.system() {
                System::RankN => {
                    Site::new(at, Variables::Hiding(written.parameters, Numbering::default()))
                }
                _ => self.site_within(owner, written, at)?,
            };
            let variant = (written.kind == Kind::Variant).then_some(owner);
            let mut component = self.component(component, &mut site, variant)?;
            // A variable that is no parameter is universal in a field, and existential in a constructor.
            if written.kind == Kind::Record && !component.hidden.is_empty() {
                let variables: Vec<_> =
                    (next_id(written.parameters)..).zip(component.hidden.drain(..)).collect();
                component.types[0] = self.out.tables.quantify(component.types[0], &variables);
            }
            components.push(component);
        }
        Ok(components)
    }

    /// A field, or a constructor of a variant or an exception.
    pub(super) fn component(
        &mut self,
        written: &ast::Component<'a>,
        site: &mut Site<'a>,
        variant: Option<DeclId>,
    ) -> Result<Component> {
        if written.mutable && self.system().is_pure() {
            return Err(self.outside_system(written.span, "mutable fields"));
        }
        if let (Some(owner), Some(result)) = (variant, written.result) {
            return self.generalised_constructor(written, result, owner, site.at);
        }
        let types = if let Some(owner) = variant
            && let Some(record) =
                self.inline_record(written, site, owner, self.reexported(owner))?
        {
            vec![record]
        } else {
            self.types_together(written.types, site)?
        };
        let has_quantifier = types.iter().any(|&ty| self.out.tables.is_quantified(ty));
        if types.len() > 1 && has_quantifier && !self.system().is_impredicative() {
            return Err(self.outside_system(
                written.span,
                "a quantified type among several arguments of a constructor",
            ));
        }
        Ok(Component {
            name: self.name(written.name),
            mutable: written.mutable,
            atomic: written.is_atomic(),
            types,
            hidden: self.names_of(site),
            indices: None,
        })
    }
}
