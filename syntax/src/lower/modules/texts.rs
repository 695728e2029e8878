//! The signatures of other files. A file is parsed when a name first leads to it, and an item is
//! read only when it is used, so one that cannot be represented spoils nothing else.

use super::members::{Listed, WrittenValue};
use super::table::Details;
use crate::ast::{Item, ItemKind, ModuleKind, ModuleType};
use crate::classes::Companion;
use crate::keys::split_key;
use crate::lower::Lowering;
use crate::lower::scope::Sort;
use crate::{Class, Diagnostic, Result, Source, parser};
use rustc_hash::{FxHashMap, FxHashSet};
use typecert_kernel::{Location, ModuleId, Name, Owned, Role, Shape, Space, System};

/// The scope just before an item of a text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in crate::lower) struct At {
    text: usize,
    pub position: usize,
}

/// The items of a `sig … end` or of a whole file, or else the parameter of a functor.
pub(super) struct Text<'a> {
    /// The module that has the items.
    module: ModuleId,
    source: &'a Source,
    items: &'a [Item<'a>],
    /// The scope around them.
    around: Option<At>,
    parameter: Option<(&'a str, ModuleId)>,
    /// For each name, the items that declare it, each with which of its types or constructors does.
    index: FxHashMap<(Sort, &'a str), Vec<(usize, usize)>>,
    /// The positions of `open` and `include`.
    splices: Vec<usize>,
    /// It is OCaml's own, and cannot see the user's folders.
    is_standard: bool,
    /// It is a module of the built-in prelude that lacks some of the real one's members.
    is_partial: bool,
}

/// Where a text gets a name from.
#[derive(Clone, Copy)]
pub(in crate::lower) enum InText {
    /// An item, and which of its types or constructors.
    Item(At, usize),
    /// A module that it includes or opens.
    Spliced(ModuleId),
}

/// The owners of a constructor or a field among a text's own items, and the parts that it includes.
type Owners<'a> = (Vec<(usize, Space, &'a str)>, Vec<(usize, ModuleId)>);

/// Calls `add` with each name that an item declares, and with which of its parts does.
fn declared_names<'a>(item: &Item<'a>, mut add: impl FnMut(Sort, &'a str, usize)) {
    match item.kind {
        ItemKind::Value(value) => add(Sort::Value, value.name, 0),
        ItemKind::Submodule(name, _) | ItemKind::ModuleSubstitution(name, _) if name != "_" => {
            add(Sort::Module, name, 0);
        }
        ItemKind::ModuleType { name, .. } => add(Sort::ModuleType, name, 0),
        ItemKind::Exception(constructor) => {
            add(Sort::Exception, constructor.name, 0);
            add(Sort::Constructor, constructor.name, 0);
        }
        ItemKind::Extension(extension) => {
            for (nth, constructor) in extension.constructors.iter().enumerate() {
                add(Sort::Exception, constructor.name, nth);
                add(Sort::Constructor, constructor.name, nth);
            }
        }
        ItemKind::Types { declarations, .. } => {
            for (nth, declaration) in declarations.iter().enumerate() {
                add(Sort::Type, declaration.name, nth);
            }
            // From outside its module, OCaml prefers the members of an item's last type.
            for (nth, declaration) in declarations.iter().enumerate() {
                let sort = Sort::of_components(declaration.kind);
                for component in declaration.components {
                    add(sort, component.name, nth);
                }
            }
        }
        ItemKind::Unsupported { name, .. }
            if let Some((Companion::Class | Companion::New, _)) = Companion::named(name) =>
        {
            add(Sort::Value, name, 0);
        }
        ItemKind::Unsupported { name, .. } => {
            add(Sort::Type, name, 0);
            add(Sort::Module, name, 0);
        }
        _ => {}
    }
}

/// Whether an item only gives a name to the items after it, as `type t := u` does.
fn is_substitution(item: &Item) -> bool {
    match item.kind {
        ItemKind::Types { declarations, .. } => declarations[0].is_substituted,
        ItemKind::ModuleType { is_substituted, .. } => is_substituted,
        kind => matches!(kind, ItemKind::ModuleSubstitution(..)),
    }
}

impl<'a> Lowering<'a> {
    fn text(&self, at: At) -> &Text<'a> {
        &self.modules.texts[at.text]
    }

    pub(in crate::lower) fn item_at(&self, at: At) -> &'a Item<'a> {
        &self.text(at).items[at.position]
    }

    pub(in crate::lower) fn source_at(&self, at: At) -> &'a Source {
        self.text(at).source
    }

    /// The module that has the item at a place.
    pub(in crate::lower) fn module_at(&self, at: At) -> ModuleId {
        self.text(at).module
    }

    pub(super) fn is_standard(&self, at: At) -> bool {
        self.text(at).is_standard
    }

    /// Whether a module is one of the built-in prelude that lacks some of the real one's members.
    pub(in crate::lower) fn is_partial(&self, module: ModuleId) -> bool {
        self.details(self.base(module)).text.is_some_and(|at| self.text(at).is_partial)
    }

    /// The module that every file has open.
    pub(in crate::lower) fn stdlib(&mut self) -> Result<ModuleId> {
        let missing = || Diagnostic::new(Class::Input, "the standard library has no stdlib.mli");
        self.file("Stdlib", true)?.ok_or_else(missing)
    }

    /// A file of OCaml's own, if `standard`, or else one of the user's.
    pub fn file(&mut self, name: &str, standard: bool) -> Result<Option<ModuleId>> {
        if let Some(&known) = self.modules.files.get(&(name, standard)) {
            return Ok(known);
        }
        let module = match self.library.read(name, standard)? {
            Some(source) => Some(self.load(name, standard, source)?),
            None => None,
        };
        self.modules.files.insert((self.arena.alloc_str(name), standard), module);
        Ok(module)
    }

    fn load(&mut self, name: &str, standard: bool, source: Source) -> Result<ModuleId> {
        let source = self.library.keep(source);
        let items = parser::interface(
            self.arena,
            source,
            System::Ocaml,
            self.library.release_of_interfaces(),
        )?;
        let is_in_stdlib = standard && name != "Stdlib" && self.stdlib_declares(Sort::Module, name);
        let path = if is_in_stdlib { format!("Stdlib.{name}") } else { name.to_owned() };
        let prefix = if standard && self.library.is_pure() {
            ""
        } else {
            self.arena.alloc_str(&format!("{path}."))
        };
        let location = Location::File { name: self.name(name), standard };
        let public = (source.is_compiled() && !standard).then(|| self.library.public_path(name));
        // Printing must not call it by a name that `--open` has given to another module.
        let is_hidden = is_in_stdlib
            && self
                .initially_opened
                .iter()
                .any(|&opened| self.declares(opened, Sort::Module, name));
        let shown =
            if is_hidden { format!("{path}/outer") } else { public.flatten().unwrap_or(path) };
        let module = self.add_module(
            location,
            &shown,
            Details { prefix, is_foreign: true, ..Details::default() },
        )?;
        self.add_text(module, items, (source, standard), None);
        Ok(module)
    }

    /// Whether `Stdlib` declares a name. Nothing is read for it.
    pub(in crate::lower) fn stdlib_declares(&mut self, sort: Sort, name: &str) -> bool {
        self.stdlib().is_ok_and(|stdlib| self.declares(stdlib, sort, name))
    }

    fn declares(&self, module: ModuleId, sort: Sort, name: &str) -> bool {
        self.details(module).text.is_some_and(|at| self.text(at).index.contains_key(&(sort, name)))
    }

    fn add_text(
        &mut self,
        module: ModuleId,
        items: &'a [Item<'a>],
        (source, is_standard): (&'a Source, bool),
        around: Option<At>,
    ) {
        let mut index: FxHashMap<(Sort, &'a str), Vec<(usize, usize)>> = FxHashMap::default();
        index.reserve(items.len());
        let mut splices = Vec::new();
        for (position, item) in items.iter().enumerate() {
            declared_names(item, |sort, name, nth| {
                index.entry((sort, name)).or_default().push((position, nth));
            });
            if let ItemKind::Open(_) | ItemKind::IncludeSignature(_) = item.kind {
                splices.push(position);
            }
        }
        let is_partial =
            items.iter().any(|item| matches!(item.kind, ItemKind::Attribute("partial")));
        self.details_mut(module).text =
            Some(At { text: self.modules.texts.len(), position: items.len() });
        let parameter = None;
        self.modules.texts.push(Text {
            module,
            source,
            items,
            around,
            parameter,
            index,
            splices,
            is_standard,
            is_partial,
        });
    }

    /// Gives a module the items of a `sig … end` that is written at a place.
    pub(super) fn add_inner_text(&mut self, module: ModuleId, items: &'a [Item<'a>], around: At) {
        self.add_text(
            module,
            items,
            (self.source_at(around), self.is_standard(around)),
            Some(around),
        );
    }

    /// The scope that has a functor's parameter, within another.
    pub(super) fn with_parameter(&mut self, around: At, name: &'a str, parameter: ModuleId) -> At {
        let inner = Text {
            items: &[],
            around: Some(around),
            parameter: Some((name, parameter)),
            index: FxHashMap::default(),
            splices: Vec::new(),
            ..*self.text(around)
        };
        self.modules.texts.push(inner);
        At { text: self.modules.texts.len() - 1, position: 0 }
    }

    /// The last item before a place that declares a name, and is acceptable.
    fn last_item(
        &self,
        at: At,
        sort: Sort,
        name: &str,
        accepts: fn(&Item) -> bool,
    ) -> Option<(At, usize)> {
        let text = self.text(at);
        let mut declarations = text.index.get(&(sort, name))?.iter().rev();
        let &(position, nth) = declarations
            .find(|&&(position, _)| position < at.position && accepts(&text.items[position]))?;
        Some((At { position, ..at }, nth))
    }

    /// The last meaning of a name before a place in one text, among the items that are acceptable.
    fn find_before(
        &mut self,
        at: At,
        space: Space,
        name: &str,
        accepts: fn(&Item) -> bool,
    ) -> Result<Option<InText>> {
        let own = self.last_item(at, space.into(), name, accepts);
        for index in (0..self.text(at).splices.len()).rev() {
            let splice = At { position: self.text(at).splices[index], ..at };
            let is_hidden = own.is_some_and(|(own, _)| own.position > splice.position);
            if splice.position >= at.position || is_hidden || !accepts(self.item_at(splice)) {
                continue;
            }
            let spliced = self.spliced(splice)?;
            if self.indirectly(|this| this.has(spliced, space, name))? {
                return Ok(Some(InText::Spliced(spliced)));
            }
        }
        Ok(own.map(|(at, nth)| InText::Item(at, nth)))
    }

    /// Where a structure of another file gets a member from.
    pub(super) fn member_of_text(
        &mut self,
        structure: ModuleId,
        space: Space,
        name: &str,
    ) -> Result<Option<InText>> {
        let Some(end) = self.details(structure).text else { return Ok(None) };
        self.find_before(end, space, name, |item| {
            !is_substitution(item) && !matches!(item.kind, ItemKind::Open(_))
        })
    }

    /// A type, a module or a module type as the file around a place gives it, without `Stdlib`.
    pub(in crate::lower) fn find_in_file(
        &mut self,
        place: At,
        space: Space,
        name: &str,
    ) -> Result<Option<Owned>> {
        let mut around = Some(place);
        while let Some(at) = around {
            match (self.find_before(at, space, name, |_| true)?, self.text(at).parameter) {
                (Some(InText::Item(at, nth)), _) => return self.read_item(at, nth).map(Some),
                (Some(InText::Spliced(module)), _) => return self.find(module, space, name),
                (None, Some((own, parameter))) if (Space::Module, own) == (space, name) => {
                    return Ok(Some(Owned::Module(parameter)));
                }
                (None, _) => around = self.text(at).around,
            }
        }
        Ok(None)
    }

    /// Whether a place is in the text of a file.
    pub(in crate::lower) fn is_inside(&self, at: At, file: ModuleId) -> bool {
        self.details(file)
            .text
            .is_some_and(|whole| std::ptr::eq(self.source_at(whole), self.source_at(at)))
    }

    /// The module that an item opens or includes.
    pub(in crate::lower) fn spliced(&mut self, at: At) -> Result<ModuleId> {
        let spliced = self.indirectly(|this| match this.item_at(at).kind {
            ItemKind::Open(module) if let ModuleKind::Path(path) = &module.kind => {
                Ok(this.structure_path(path, Some(at))?.module)
            }
            _ => {
                let Owned::Module(part) = this.read_item(at, 0)? else {
                    return Err(this.unsupported(at));
                };
                this.require_structure(part, this.item_at(at).span)?;
                Ok(part)
            }
        });
        spliced.map_err(|error| error.within(self.source_at(at)))
    }

    /// The key of what an item declares. It is the name, unless the module has no such member.
    fn key_at(&mut self, at: At, sort: Sort, name: &str) -> Name {
        let end = At { position: usize::MAX, ..at };
        match self.last_item(end, sort, name, |item| !is_substitution(item)) {
            Some((last, _)) if last == at => self.name(name),
            _ => self.name(&format!("{name}#{}", at.position)),
        }
    }

    /// Reads the item that has a key, if a structure of another file has one. An included part has
    /// no space.
    pub(super) fn keyed_in_text(
        &mut self,
        structure: ModuleId,
        space: Option<Space>,
        key: Name,
    ) -> Result<Option<Owned>> {
        let Some(end) = self.details(structure).text else { return Ok(None) };
        let key = self.out.tables.text(key).to_owned();
        let (name, position) = split_key(&key).unwrap_or((&key, ""));
        let position = position.parse::<usize>().ok();
        let found = match space {
            Some(space) if position.is_none() => return self.find(structure, space, name),
            Some(space) => {
                let mut declarations =
                    self.text(end).index.get(&(space.into(), name)).into_iter().flatten();
                declarations.find(|&&(own, _)| Some(own) == position).copied()
            }
            None => position
                .filter(|position| self.text(end).splices.contains(position))
                .map(|position| (position, 0)),
        };
        found.map(|(position, nth)| self.read_item(At { position, ..end }, nth)).transpose()
    }

    /// What an item declares, other than a value. It is added to the program the first time.
    pub(super) fn read_item(&mut self, at: At, nth: usize) -> Result<Owned> {
        let owned = self.indirectly(|this| this.read_item_here(at, nth));
        owned.map_err(|error| error.at(self.item_at(at).span).within(self.source_at(at)))
    }

    fn read_item_here(&mut self, at: At, nth: usize) -> Result<Owned> {
        let module = self.module_at(at);
        let kind = self.item_at(at).kind;
        let (space, name) = match kind {
            ItemKind::Types { declarations, .. } => (Space::Type, declarations[nth].name),
            ItemKind::Exception(constructor) => (Space::Exception, constructor.name),
            ItemKind::Extension(extension) => (Space::Exception, extension.constructors[nth].name),
            ItemKind::Submodule(name, _) => (Space::Module, name),
            ItemKind::ModuleType { name, .. } => (Space::ModuleType, name),
            ItemKind::ModuleSubstitution(_, path) => {
                return Ok(Owned::Module(self.module_path(path, Some(at))?.module));
            }
            ItemKind::IncludeSignature(written) => {
                let key = self.name(&format!("#{}", at.position));
                return self.read_part(
                    Location::Part { parent: module, role: Role::Included, key },
                    "_",
                    Some(written),
                    at,
                );
            }
            _ => return Err(self.unsupported(at)),
        };
        let key = self.key_at(at, space.into(), name);
        if let Some(known) = self.already_owned(module, space, key) {
            return match known {
                Owned::Declaration(id)
                    if let Some(reason) = self.unfinished.unreadable.get(&id) =>
                {
                    Err(reason.clone())
                }
                _ => Ok(known),
            };
        }
        let part = |role| Location::Part { parent: module, role, key };
        match kind {
            ItemKind::Submodule(_, written) => {
                self.read_part(part(Role::Module), name, Some(written), at)
            }
            ItemKind::ModuleType { definition, .. } => {
                self.read_part(part(Role::ModuleType), name, definition, at)
            }
            ItemKind::Types { declarations, recursive } => {
                let written = &declarations[nth];
                let inside = At { position: at.position + usize::from(recursive), ..at };
                let id = self.foreign_type(written, key, inside);
                // A type that inherits from one whose body is being read must wait for that.
                if !self.must_wait(written, inside) {
                    // Those that waited for it are read even if it fails, for none may stay unfinished.
                    let outcome = self.finish_foreign_type(id, written);
                    let later = self.finish_waiting(inside);
                    outcome?;
                    later?;
                }
                Ok(Owned::Declaration(id))
            }
            ItemKind::Extension(extension) => self
                .extension(
                    &extension.constructors[nth],
                    Some(extension),
                    Some((module, key)),
                    Some(at),
                )
                .map(Owned::Declaration),
            ItemKind::Exception(constructor) => self
                .extension(constructor, None, Some((module, key)), Some(at))
                .map(Owned::Declaration),
            _ => Err(self.unsupported(at)),
        }
    }

    /// Adds a part that an item declares. If its signature cannot be read, it is not found again.
    fn read_part(
        &mut self,
        location: Location,
        name: &str,
        written: Option<&'a ModuleType<'a>>,
        at: At,
    ) -> Result<Owned> {
        if let Some(known) = self.located(location) {
            return Ok(Owned::Module(known));
        }
        if let Some(earlier) = self.modules.unreadable.get(&location) {
            return Err(earlier.clone());
        }
        let Location::Part { parent, role, key } = location else {
            return Err(self.unsupported(at));
        };
        let part = self.add_derived_part(parent, role, key, name)?;
        // Until it has its shape, only a cycle of files can lead to it.
        self.modules.located.remove(&location);
        let cyclic =
            Diagnostic::new(Class::Input, format!("the signature of `{name}` depends on itself"));
        self.modules.unreadable.insert(location, cyclic);
        match written.map(|written| self.signature(part, written, Some(at))) {
            Some(Err(error)) => {
                self.modules.unreadable.insert(location, error.clone());
                return Err(error);
            }
            Some(Ok(())) => {}
            None => self.set_shape(part, Shape::Abstract),
        }
        self.modules.unreadable.remove(&location);
        self.modules.located.insert(location, part);
        Ok(Owned::Module(part))
    }

    /// The value that an item declares.
    pub(in crate::lower) fn read_value(&mut self, at: At) -> Result<WrittenValue> {
        let ItemKind::Value(value) = self.item_at(at).kind else {
            return Err(self.unsupported(at));
        };
        self.written_value(value, Some(at)).map_err(|error| error.within(self.source_at(at)))
    }

    /// Why an item cannot be used.
    pub(in crate::lower) fn unsupported(&self, at: At) -> Diagnostic {
        let item = self.item_at(at);
        let what =
            if let ItemKind::Unsupported { what, .. } = item.kind { what } else { "this item" };
        Diagnostic::unsupported(item.span, what).within(self.source_at(at))
    }

    /// The places of the items of a structure of another file.
    #[cfg(feature = "catalogue")]
    pub(in crate::lower) fn places(&self, structure: ModuleId) -> impl Iterator<Item = At> + use<> {
        let end = self.details(structure).text;
        end.into_iter()
            .flat_map(|end| (0..end.position).map(move |position| At { position, ..end }))
    }

    /// The names of a text's members, in order. Of two alike, the later stands.
    pub(super) fn names_in_text(&mut self, end: At) -> Result<Vec<Listed<'a>>> {
        if self.text(end).is_partial {
            let name = self.details(self.module_at(end)).prefix.trim_end_matches('.');
            let message =
                format!("not supported: all of `{name}`, which the built-in prelude does not have");
            return Err(Diagnostic::new(Class::Declined, message));
        }
        let mut all = Vec::new();
        for (position, item) in self.text(end).items.iter().enumerate() {
            let at = At { position, ..end };
            match item.kind {
                ItemKind::Unsupported { .. } => return Err(self.unsupported(at)),
                ItemKind::IncludeSignature(_) => {
                    let part = self.spliced(at)?;
                    all.extend(self.indirectly(|this| this.names_in(part))?);
                }
                _ if is_substitution(item) => {}
                _ => declared_names(item, |sort, name, nth| {
                    all.extend(sort.space().map(|space| Listed {
                        space,
                        name,
                        continues: space == Space::Type && nth > 0,
                    }));
                }),
            }
        }
        let mut seen = FxHashSet::default();
        all.reverse();
        all.retain(|listed| seen.insert((listed.space, listed.name)));
        all.reverse();
        Ok(all)
    }

    pub(super) fn owners_in_text(&mut self, end: At, sort: Sort, name: &str) -> Result<Owners<'a>> {
        let text = self.text(end);
        let mut own = Vec::new();
        for &(position, nth) in text.index.get(&(sort, name)).into_iter().flatten() {
            match text.items[position].kind {
                ItemKind::Types { declarations, .. } => {
                    own.push((position, Space::Type, declarations[nth].name));
                }
                ItemKind::Exception(constructor) => {
                    own.push((position, Space::Exception, constructor.name));
                }
                ItemKind::Extension(extension) => {
                    own.push((position, Space::Exception, extension.constructors[nth].name));
                }
                _ => {}
            }
        }
        let mut includes = Vec::new();
        for position in text.splices.clone() {
            let at = At { position, ..end };
            if let ItemKind::IncludeSignature(_) = self.item_at(at).kind {
                includes.push((position, self.spliced(at)?));
            }
        }
        Ok((own, includes))
    }
}
