//! Finds names in `.mli` files. A file is parsed when a name first leads to it, and an item is
//! interpreted only when it is used, so one that cannot be represented spoils nothing else.

mod constraints;
#[cfg(feature = "catalogue")]
mod contents;
mod functors;
mod library;
mod modules;
mod parameters;
mod signature;
mod structures;

#[cfg(feature = "catalogue")]
pub use contents::{Content, Contents};
pub use library::{Library, Neighbours, Standard};
pub use structures::Held;

use crate::ast::{Item, ItemKind, Path, ValueDeclaration};
use crate::{Bump, Class, Diagnostic, Result, Source, Span, parser};
use rustc_hash::FxHashMap;
use signature::Signature;
use typecert_kernel::System;

/// How far aliases, includes and module types may lead, which also stops cycles among files.
const MAX_INDIRECTION: u32 = 200;

/// Module types can double at each level.
const MAX_SIGNATURES: usize = 2_000_000;

/// The path of what a functor asks of its argument.
const PARAMETER: &str = "Parameter.";

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Space {
    Value,
    Type,
    Constructor,
    /// Exceptions are constructors too. Here one is found though a variant's constructor shadows it.
    Exception,
    Field,
    Module,
    ModuleType,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Module(usize);

/// The scope just before an item of a module.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct At {
    pub module: Module,
    pub position: usize,
}

/// Something that an interface declares: an item, or the `nth` type of one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Entity {
    pub at: At,
    pub nth: usize,
}

/// Who looks for a name in a signature.
#[derive(Clone, Copy)]
enum Seeker {
    /// The signature's own text, at this place.
    Inside(At),
    /// Another place in an interface, or else the program. It sees only the members.
    Outside(Option<At>),
}

impl Seeker {
    fn is_inside(self) -> bool {
        matches!(self, Seeker::Inside(_))
    }

    fn place(self) -> Option<At> {
        match self {
            Seeker::Inside(place) => Some(place),
            Seeker::Outside(place) => place,
        }
    }
}

pub struct Interfaces<'a> {
    arena: &'a Bump,
    library: &'a Library,
    signatures: Vec<Signature<'a>>,
    /// The files read so far, by module name and by whether they are the standard library's.
    units: FxHashMap<(&'a str, bool), Option<Module>>,
    applications: FxHashMap<(Module, Module), Module>,
    identified: FxHashMap<Module, Module>,
    indirection: u32,
}

impl<'a> Interfaces<'a> {
    pub fn new(arena: &'a Bump, library: &'a Library) -> Interfaces<'a> {
        Interfaces {
            arena,
            library,
            signatures: Vec::new(),
            units: FxHashMap::default(),
            applications: FxHashMap::default(),
            identified: FxHashMap::default(),
            indirection: 0,
        }
    }

    /// Keeps a text for as long as the syntax trees that borrow from it.
    pub fn keep(&self, source: Source) -> &'a Source {
        self.library.keep(source)
    }

    pub fn item(&self, at: At) -> &'a Item<'a> {
        &self.signatures[at.module.0].items[at.position]
    }

    pub fn value(&self, entity: Entity) -> Result<&'a ValueDeclaration<'a>> {
        if let ItemKind::Value(value) = self.item(entity.at).kind {
            Ok(value)
        } else {
            Err(self.unsupported(entity.at))
        }
    }

    pub fn span(&self, entity: Entity) -> Span {
        match self.item(entity.at) {
            Item { kind: ItemKind::Types { declarations, .. }, .. } => {
                declarations[entity.nth].span
            }
            item => item.span,
        }
    }

    pub fn source(&self, module: Module) -> &'a Source {
        self.signatures[module.0].source
    }

    /// The full name of a module's member, such as `Stdlib.List.map`.
    pub fn qualify(&self, module: Module, name: &str) -> String {
        [self.signatures[module.0].prefix, name].concat()
    }

    /// The module that every file has open.
    pub fn stdlib(&mut self) -> Result<Module> {
        let missing = || Diagnostic::new(Class::Input, "the standard library has no stdlib.mli");
        self.unit("Stdlib", true)?.ok_or_else(missing)
    }

    pub fn unit(&mut self, name: &'a str, standard: bool) -> Result<Option<Module>> {
        if let Some(&known) = self.units.get(&(name, standard)) {
            return Ok(known);
        }
        let module = match self.library.read(name, standard)? {
            Some(source) => {
                let in_stdlib = standard && name != "Stdlib" && !name.starts_with("Camlinternal");
                let prefix = match in_stdlib
                    && self.stdlib().is_ok_and(|stdlib| self.declares(stdlib, name))
                {
                    true => format!("Stdlib.{name}."),
                    false if standard && self.library.is_pure() => String::new(),
                    false => format!("{name}."),
                };
                Some(self.load(source, &prefix, standard, System::Ocaml)?)
            }
            None => None,
        };
        self.units.insert((name, standard), module);
        Ok(module)
    }

    /// Reads an interface whose members' names start with `prefix`.
    pub fn load(
        &mut self,
        source: Source,
        prefix: &str,
        standard: bool,
        system: System,
    ) -> Result<Module> {
        let source = self.library.keep(source);
        let items = parser::interface(self.arena, source, system)?;
        Ok(self.add(Signature::new(self.arena.alloc_str(prefix), source, items, standard)))
    }

    fn add(&mut self, signature: Signature<'a>) -> Module {
        self.signatures.push(signature);
        Module(self.signatures.len() - 1)
    }

    pub fn declares(&self, module: Module, submodule: &'a str) -> bool {
        self.signatures[module.0].latest(Space::Module, submodule, usize::MAX).is_some()
    }

    /// What a module offers under a name.
    pub fn member(
        &mut self,
        module: Module,
        space: Space,
        name: &'a str,
    ) -> Result<Option<Entity>> {
        self.member_from(module, space, name, None)
    }

    /// As `member`, from a place in an interface, which may see more than the program does.
    fn member_from(
        &mut self,
        module: Module,
        space: Space,
        name: &'a str,
        from: Option<At>,
    ) -> Result<Option<Entity>> {
        if let Some(view) = self.signatures[module.0].view {
            return self.member_of_view(module, view, space, name);
        }
        if space == Space::Type && self.has_lost(module, name, from) {
            return Ok(None);
        }
        self.find_before(At { module, position: usize::MAX }, space, name, Seeker::Outside(from))
    }

    /// As `member`, for a name that must be there.
    pub fn required_member(
        &mut self,
        module: Module,
        space: Space,
        path: &Path<'a>,
    ) -> Result<Entity> {
        self.member(module, space, path.name)?.ok_or_else(|| {
            match self.signatures[module.0].partial {
                true => Diagnostic::unsupported(
                    path.span,
                    format!("`{path}`, which the built-in prelude does not have"),
                )
                .note("install OCaml, or set OCAMLLIB to a folder with its interfaces"),
                false => unbound(space, path),
            }
        })
    }

    /// The field or constructor of the same name that `entity` shadows within its module.
    pub fn shadowed(&self, entity: Entity, space: Space, name: &'a str) -> Option<Entity> {
        let entries = self.signatures[entity.at.module.0].entries(space, name);
        let index = entries.iter().position(|&entry| entry == (entity.at.position, entity.nth))?;
        let &(position, nth) = entries.get(index.checked_sub(1)?)?;
        Some(self.entity(At { position, ..entity.at }, nth))
    }

    /// The last meaning of a name among the items before a place, and in what they include or open.
    fn find_before(
        &mut self,
        at: At,
        space: Space,
        name: &'a str,
        seeker: Seeker,
    ) -> Result<Option<Entity>> {
        let own = self.own_before(at, space, name, seeker);
        for index in (0..self.signatures[at.module.0].splices.len()).rev() {
            let splice = At { position: self.signatures[at.module.0].splices[index], ..at };
            let is_open = matches!(self.item(splice).kind, ItemKind::Open(_));
            let is_hidden = own.is_some_and(|own| own.at.position > splice.position);
            if splice.position >= at.position || is_hidden || (is_open && !seeker.is_inside()) {
                continue;
            }
            let found = self.indirectly(|this| {
                let module = this.module_at(splice)?;
                if this.conceals(module, space, name)? {
                    return Ok(None);
                }
                this.member_from(module, space, name, seeker.place())
            })?;
            if found.is_some() {
                return Ok(found);
            }
        }
        own.map(|own| self.meant_by(space, self.entity(own.at, own.nth))).transpose()
    }

    /// The last item before a place that declares a name and that the seeker can see.
    fn own_before(&self, at: At, space: Space, name: &'a str, seeker: Seeker) -> Option<Entity> {
        let entries = self.signatures[at.module.0].entries(space, name).iter().rev();
        let earlier = entries.filter(|&&(position, _)| position < at.position);
        let mut entities =
            earlier.map(|&(position, nth)| Entity { at: At { position, ..at }, nth });
        entities.find(|&entity| seeker.is_inside() || self.is_visible(entity, space))
    }

    fn meant_by(&mut self, space: Space, entity: Entity) -> Result<Entity> {
        if matches!(space, Space::Constructor | Space::Field) {
            self.owner(entity)
        } else {
            Ok(entity)
        }
    }

    fn indirectly<T>(&mut self, step: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        if self.indirection == MAX_INDIRECTION {
            return Err(Diagnostic::limit(format!(
                "a chain of modules is circular, or longer than {MAX_INDIRECTION}"
            )));
        }
        if self.signatures.len() > MAX_SIGNATURES {
            let limit = format!("interfaces may unfold to at most {MAX_SIGNATURES} signatures");
            return Err(Diagnostic::limit(limit));
        }
        self.indirection += 1;
        let result = crate::deeper(|| step(self));
        self.indirection -= 1;
        result
    }

    /// An unqualified name as a file's own items give it, without `Stdlib`.
    fn find_in_file(&mut self, mut at: At, space: Space, name: &'a str) -> Result<Option<Entity>> {
        let seeker = Seeker::Inside(at);
        loop {
            let found = self.find_before(at, space, name, seeker)?;
            match self.signatures[at.module.0].parent {
                Some(parent) if found.is_none() => at = parent,
                _ => return Ok(found),
            }
        }
    }

    /// A path as an interface means it. `None` is an unqualified name that no interface declares.
    pub fn resolve(&mut self, at: At, space: Space, path: &Path<'a>) -> Result<Option<Entity>> {
        if let Some((name, modules)) = path.modules.split_last() {
            let module = self.module_in_scope(at, &Path { modules, name, span: path.span })?;
            return match self.member_from(module, space, path.name, Some(at))? {
                None => self.required_member(module, space, path).map(Some),
                found => Ok(found),
            };
        }
        let (found, stdlib) = (self.find_in_file(at, space, path.name)?, self.stdlib()?);
        match found {
            None if !self.is_inside(at, stdlib) => self.member(stdlib, space, path.name),
            _ => Ok(found),
        }
    }

    fn is_inside(&self, at: At, unit: Module) -> bool {
        std::ptr::eq(self.source(at.module), self.source(unit))
    }
}

pub fn unbound(space: Space, path: &Path) -> Diagnostic {
    let what = match space {
        Space::Value => "value",
        Space::Type => "type",
        Space::Constructor => "constructor",
        Space::Exception => "exception",
        Space::Field => "field",
        Space::Module => "module",
        Space::ModuleType => "module type",
    };
    Diagnostic::ill_typed(path.span, format!("unbound {what} `{path}`"))
}
