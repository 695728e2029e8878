//! The items of the program, of its structures and of its signatures.

use super::Lowering;
use super::modules::{Reference, WrittenValue};
use super::patterns::Binders;
use super::scope::{Binding, Sort, noun};
use crate::ast::{
    Component, Extension, Item, ItemKind, ModuleExpression, ModuleKind, ModuleType, Node, Path,
    TypeDeclaration, ValueDeclaration,
};
use crate::{Class, Diagnostic, Result, Span};
use rustc_hash::FxHashSet;
use std::mem::{replace, take};
use typecert_kernel::{Entry, Fit, Form, Meaning, ModuleId, Owned, Role, Shape, Space, TermId};

/// What the items of a module are.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Contents {
    /// Those of a `struct`.
    Definitions,
    /// Those of a `sig`.
    Declarations,
}

/// The structure or the signature whose items are being read.
pub(super) struct Structure<'a> {
    pub module: ModuleId,
    pub contents: Contents,
    /// Its members so far, shadowed ones too.
    pub members: Vec<Declared>,
    /// The items that are terms.
    pub items: Vec<TermId>,
    /// The names that it declares itself, and which nothing may shadow.
    names: FxHashSet<(Space, &'a str)>,
    /// Each package of a module type that `:=` has left no name, with the position of its member.
    unnamed_packages: Vec<(usize, Span)>,
    /// How many functors and local owners are around it.
    scope_depth: u32,
}

/// A member, as an item declares it.
pub(super) struct Declared {
    pub entry: Entry,
    pub span: Span,
    /// It is a type that is declared with `nonrec`.
    pub is_nonrec: bool,
}

impl Structure<'_> {
    pub fn new(module: ModuleId, contents: Contents, scope_depth: u32) -> Self {
        Structure {
            module,
            contents,
            members: Vec::new(),
            items: Vec::new(),
            names: FxHashSet::default(),
            unnamed_packages: Vec::new(),
            scope_depth,
        }
    }

    /// Notes that the next member has a package whose module type has no name.
    pub fn note_unnamed_package(&mut self, span: Span) {
        self.unnamed_packages.push((self.members.len(), span));
    }

    /// Refuses such a package, unless a later member shadows the one that has it.
    fn require_named_packages(&self) -> Result<()> {
        let key = |member: &Declared| (member.entry.space, member.entry.name);
        for &(position, span) in &self.unnamed_packages {
            if let Some((own, later)) = self.members[position..].split_first()
                && later.iter().any(|other| key(other) == key(own))
            {
                continue;
            }
            let message =
                "a package needs a module type that keeps its name, and `:=` gives this one none";
            return Err(Diagnostic::ill_typed(span, message));
        }
        Ok(())
    }

    /// Forgets the members that a later one of the same name shadows.
    pub fn drop_shadowed(&mut self) {
        let mut seen = FxHashSet::default();
        self.members.reverse();
        self.members.retain(|member| seen.insert((member.entry.space, member.entry.name)));
        self.members.reverse();
    }

    pub fn take_entries(&mut self) -> Vec<Entry> {
        self.drop_shadowed();
        take(&mut self.members).into_iter().map(|member| member.entry).collect()
    }
}

impl<'a> Lowering<'a> {
    pub(super) fn top_level(&mut self, items: &'a [Item<'a>]) -> Result<()> {
        for item in items {
            let declaration_count = self.program().declarations.len();
            // Earlier uses of constructors and fields cannot mean these types.
            if let ItemKind::Types { .. } = item.kind {
                self.members.clear();
            }
            self.item(item)?;
            self.meet_demands();
            self.close_members();
            if declaration_count != self.program().declarations.len() {
                self.members.clear();
            }
        }
        self.out.tables.program.items = take(&mut self.structure.items);
        self.export_all()
    }

    /// Asks that a module matches a signature, where no term of the source does.
    pub(super) fn demand(&mut self, fit: Fit, span: Span) {
        if self.demands.last().is_none_or(|(last, _)| *last != fit) {
            self.demands.push((fit, span));
        }
    }

    /// Demands wait for the end of a top-level item, when every module in it has been typed.
    fn meet_demands(&mut self) {
        for (fit, span) in take(&mut self.demands) {
            self.has_module_terms = true;
            let item = self.emit(Form::Fits(Box::new(fit)), Vec::new(), span);
            self.structure.items.push(item);
        }
    }

    /// Gives a module the members of a `struct`, and returns the items that are terms.
    pub(super) fn structure_items(
        &mut self,
        module: ModuleId,
        items: &'a [Item<'a>],
    ) -> Result<Vec<TermId>> {
        let outer_depth = replace(&mut self.signature_depth, 0);
        let terms = self.module_items(module, Contents::Definitions, items);
        self.signature_depth = outer_depth;
        terms
    }

    /// Gives a module the members of a `sig`.
    pub(super) fn signature_items(
        &mut self,
        module: ModuleId,
        items: &'a [Item<'a>],
    ) -> Result<()> {
        self.signature_depth += 1;
        let outcome = self.module_items(module, Contents::Declarations, items);
        self.signature_depth -= 1;
        outcome.map(drop)
    }

    fn module_items(
        &mut self,
        module: ModuleId,
        contents: Contents,
        items: &'a [Item<'a>],
    ) -> Result<Vec<TermId>> {
        let mark = self.scope.mark();
        let outer =
            replace(&mut self.structure, Structure::new(module, contents, self.scope_depth));
        let mut outcome = Ok(());
        for item in items {
            outcome = self.item(item);
            #[cfg(feature = "questions")]
            if let Err(error) = outcome {
                outcome = self.note_false_claim(item, error);
            }
            if outcome.is_err() {
                break;
            }
        }
        #[cfg(feature = "questions")]
        self.note_claims();
        let mut own = replace(&mut self.structure, outer);
        self.scope.restore(mark);
        let packages = own.require_named_packages();
        self.set_entries(module, own.take_entries());
        outcome?;
        packages?;
        Ok(own.items)
    }

    /// Whether an item that is added to the structure at hand would see all that this point does.
    pub(super) fn is_directly_in_structure(&self) -> bool {
        self.signature_depth == 0 && self.structure.scope_depth == self.scope_depth
    }

    pub(super) fn item(&mut self, &Item { kind, span }: &'a Item<'a>) -> Result<()> {
        match kind {
            ItemKind::Define(node) => self.definition_item(&node)?,
            ItemKind::Value(value) => self.value_item(value, span)?,
            ItemKind::Types { declarations, recursive } => {
                self.types_item(declarations, recursive)?;
            }
            ItemKind::Exception(constructor) => self.extension_item(constructor, None)?,
            ItemKind::Extension(extension) => {
                for constructor in extension.constructors {
                    self.extension_item(constructor, Some(extension))?;
                }
            }
            ItemKind::Open(written) => self.open_item(written)?,
            ItemKind::Include(written) => {
                let part = self.add_part(self.structure.module, Role::Included, "_")?;
                let item = self.module_item(part, written, span)?;
                self.structure.items.push(item);
                self.include(part, span)?;
            }
            ItemKind::IncludeSignature(written) => {
                let part = self.add_part(self.structure.module, Role::Included, "_")?;
                self.signature(part, written, None)?;
                self.include(part, span)?;
            }
            ItemKind::Module("_", written) => _ = self.hidden_item(written)?,
            ItemKind::Module(name, written) => {
                let part = self.new_member(Role::Module, name, span)?;
                let item = self.module_item(part, written, span)?;
                self.structure.items.push(item);
                self.add_part_member(Space::Module, name, part, span);
            }
            ItemKind::Submodule("_", written) => {
                let part = self.add_part(self.structure.module, Role::Hidden, "_")?;
                self.signature(part, written, None)?;
            }
            ItemKind::Submodule(name, written) => {
                let part = self.new_member(Role::Module, name, span)?;
                self.signature(part, written, None)?;
                self.add_part_member(Space::Module, name, part, span);
            }
            ItemKind::ModuleSubstitution(name, path) => {
                let target = self.module_path(path, None)?;
                self.scope.bind(Sort::Module, name, Binding::Module(target));
            }
            ItemKind::ModuleType { name, definition, is_substituted: true } => {
                let key = self.new_key(name);
                let part =
                    self.add_keyed_part(self.structure.module, Role::ModuleType, key, name)?;
                self.define_module_type(part, definition)?;
                self.scope.bind(Sort::ModuleType, name, Binding::Module(Reference::to(part)));
            }
            ItemKind::ModuleType { name, definition, is_substituted: false } => {
                let part = self.new_member(Role::ModuleType, name, span)?;
                self.define_module_type(part, definition)?;
                self.add_part_member(Space::ModuleType, name, part, span);
            }
            ItemKind::Attribute(_) => {}
            ItemKind::Unsupported { what, .. } => return Err(Diagnostic::unsupported(span, what)),
        }
        self.finish_bodies().map_err(|error| error.at(span))
    }

    /// Only a value, or what an `include` has brought, may be shadowed by a later member.
    fn require_new(&self, space: Space, name: &'a str, span: Span) -> Result<()> {
        if self.structure.names.contains(&(space, name)) {
            let whole = if self.structure.contents == Contents::Definitions {
                "module"
            } else {
                "signature"
            };
            return Err(Diagnostic::ill_typed(
                span,
                format!("the {} `{name}` is declared twice in this {whole}", noun(space)),
            ));
        }
        Ok(())
    }

    pub(super) fn declare_once(&mut self, space: Space, name: &'a str, span: Span) -> Result<()> {
        self.require_new(space, name, span)?;
        self.structure.names.insert((space, name));
        Ok(())
    }

    fn add_member(
        &mut self,
        space: Space,
        name: &str,
        meaning: Meaning,
        span: Span,
    ) -> &mut Declared {
        let entry = Entry { space, name: self.name(name), meaning, continues: false };
        self.structure.members.push_mut(Declared { entry, span, is_nonrec: false })
    }

    /// Lets a constructor or a field be found through the structure at hand.
    fn add_owner(&mut self, sort: Sort, name: &'a str, space: Space, owner: &'a str) {
        let position = self.structure.members.len();
        self.details_mut(self.structure.module)
            .owners
            .entry((sort, name))
            .or_default()
            .push((position, space, owner));
    }

    fn definition_item(&mut self, node: &Node<'a>) -> Result<()> {
        let mut binders = Binders::new();
        let term = self.definition(node, &mut binders, true)?;
        self.structure.items.push(term);
        for binder in binders {
            if binder.is_module {
                return Err(Diagnostic::ill_typed(
                    binder.span,
                    "only a pattern within an expression can bind a module",
                ));
            }
            self.add_member(Space::Value, binder.text, Meaning::Variable, binder.span);
        }
        Ok(())
    }

    fn value_item(&mut self, value: &'a ValueDeclaration<'a>, span: Span) -> Result<()> {
        let WrittenValue { ty, names, primitive } = self.written_value(value, None)?;
        if primitive.is_some()
            && !(self.system().is_pure() && self.structure.contents == Contents::Declarations)
        {
            self.check_external(value)?;
        }
        let meaning = match primitive {
            Some(primitive) if self.structure.contents == Contents::Definitions => {
                let name = self.qualified(None, value.name);
                let id = self.assume(&name, ty, Some(&primitive), None);
                self.externals.insert(id, value);
                self.scope.bind(Sort::Value, value.name, Binding::External(id));
                Meaning::External(id, primitive)
            }
            primitive => Meaning::Written { ty, names, primitive },
        };
        self.add_member(Space::Value, value.name, meaning, span);
        Ok(())
    }

    fn types_item(&mut self, group: &'a [TypeDeclaration<'a>], recursive: bool) -> Result<()> {
        if group[0].is_substituted && self.structure.contents == Contents::Definitions {
            return Err(Diagnostic::syntax(group[0].span, "only a signature can have `:=`"));
        }
        #[cfg(feature = "questions")]
        let recursive = recursive && !self.names_standard_type(group);
        let ids = self.type_group(group, recursive)?;
        if group[0].is_substituted {
            return Ok(());
        }
        for (position, (written, id)) in group.iter().zip(ids).enumerate() {
            let member = self.add_member(
                Space::Type,
                written.name,
                Meaning::Own(Owned::Declaration(id)),
                written.span,
            );
            member.entry.continues = position > 0;
            member.is_nonrec = !recursive;
        }
        // From outside its module, OCaml prefers the members of the group's last type.
        for written in group {
            for component in written.components {
                self.add_owner(
                    Sort::of_components(written.kind),
                    component.name,
                    Space::Type,
                    written.name,
                );
            }
        }
        Ok(())
    }

    fn extension_item(
        &mut self,
        constructor: &'a Component<'a>,
        extension: Option<&'a Extension<'a>>,
    ) -> Result<()> {
        let &Component { name, span, .. } = constructor;
        self.declare_once(Space::Exception, name, span)?;
        let key = self.name(name);
        let id =
            self.extension(constructor, extension, Some((self.structure.module, key)), None)?;
        self.scope.bind_exception(name, id);
        self.add_member(Space::Exception, name, Meaning::Own(Owned::Declaration(id)), span);
        self.add_owner(Sort::Constructor, name, Space::Exception, name);
        Ok(())
    }

    fn open_item(&mut self, written: &'a ModuleExpression<'a>) -> Result<()> {
        let opened = match &written.kind {
            ModuleKind::Path(path) => self.structure_path(path, None)?,
            _ if self.system().is_pure() => {
                return Err(Diagnostic::unsupported(written.span, "modules, in a pure system"));
            }
            _ => Reference::to(self.hidden_item(written)?),
        };
        self.require_structure(opened.module, written.span)?;
        self.scope.open(opened);
        Ok(())
    }

    /// Opens the modules that the reading asks for, as `ocamlc -open` does.
    pub(super) fn open_initial_modules(&mut self) -> Result<()> {
        for written in self.opens.clone() {
            self.open_named(written).map_err(|error| {
                let class = if error.class() == Class::No { Class::Input } else { error.class() };
                Diagnostic::new(class, format!("cannot open `{written}`: {}", error.message()))
            })?;
        }
        Ok(())
    }

    fn open_named(&mut self, written: &'a str) -> Result<()> {
        let mut modules: Vec<&'a str> = written.split('.').collect();
        let is_letter =
            |letter: char| letter.is_ascii_alphanumeric() || matches!(letter, '_' | '\'');
        let is_name =
            |word: &&str| word.starts_with(char::is_uppercase) && word.chars().all(is_letter);
        if !modules.iter().all(is_name) {
            return Err(Diagnostic::new(Class::Input, "it is not the name of a module"));
        }
        let name = modules.pop().unwrap_or_default();
        let path =
            Path { modules: self.arena.alloc_slice_copy(&modules), name, span: Span::default() };
        let opened = self.structure_path(&path, None)?;
        self.require_structure(opened.module, path.span)?;
        self.initially_opened.push(opened.module);
        self.scope.open(opened);
        Ok(())
    }

    fn include(&mut self, part: ModuleId, span: Span) -> Result<()> {
        self.require_structure(part, span)?;
        for listed in self.names_in(part).map_err(|error| error.needed_here(span))? {
            self.require_new(listed.space, listed.name, span)?;
            self.add_member(listed.space, listed.name, Meaning::Included(part), span)
                .entry
                .continues = listed.continues;
        }
        let position = self.structure.members.len();
        self.details_mut(self.structure.module).includes.push((position, part));
        self.scope.open(Reference::to(part));
        Ok(())
    }

    /// A new submodule or module type, which is not in scope yet.
    fn new_member(&mut self, role: Role, name: &'a str, span: Span) -> Result<ModuleId> {
        self.declare_once(role.space().unwrap_or(Space::Module), name, span)?;
        self.add_part(self.structure.module, role, name).map_err(|limit| limit.at(span))
    }

    fn add_part_member(&mut self, space: Space, name: &'a str, part: ModuleId, span: Span) {
        self.scope.bind(space.into(), name, Binding::Module(Reference::to(part)));
        self.add_member(space, name, Meaning::Own(Owned::Module(part)), span);
    }

    fn define_module_type(
        &mut self,
        part: ModuleId,
        definition: Option<&'a ModuleType<'a>>,
    ) -> Result<()> {
        match definition {
            Some(definition) => self.signature(part, definition, None)?,
            None => self.set_shape(part, Shape::Abstract),
        }
        Ok(())
    }
}
