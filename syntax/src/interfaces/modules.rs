//! From a module's name or type to its items. A module type is read anew for each module that has
//! it, which keeps the abstract types of different modules apart.

use super::constraints::{Applied, combine};
use super::signature::Signature;
use super::{At, Entity, Interfaces, Module, PARAMETER, Space, unbound};
use crate::ast::{Item, ItemKind, ModuleType, Path};
use crate::{Diagnostic, Result};

type Constraints<'a> = Vec<Applied<'a>>;

impl<'a> Interfaces<'a> {
    /// A module that no item in scope declares: a file of the user's, or one of OCaml's.
    pub fn global_module(&mut self, first: &Path<'a>, from: Option<At>) -> Result<Module> {
        let standard = from.is_some_and(|at| self.signatures[at.module.0].standard);
        let mut found = if standard {
            None
        } else {
            self.unit(first.name, false).map_err(|error| error.at(first.span))?
        };
        let stdlib = self.stdlib()?;
        if found.is_none() && from.is_none_or(|at| !self.is_inside(at, stdlib)) {
            found = self
                .member(stdlib, Space::Module, first.name)?
                .map(|entity| self.module_of(entity))
                .transpose()?;
        }
        match found {
            Some(module) => Ok(module),
            None => self.unit(first.name, true).map_err(|error| error.at(first.span))?.ok_or_else(
                || {
                    unbound(Space::Module, first).note(match self.library.is_pure() {
true => "the pure systems have a small library of their own",
false => "`-I DIR` adds a folder of interfaces, and `check DIR` checks files together",
})
                },
            ),
        }
    }

    /// Follows a path to a module or a functor. `start` finds the first module of it, and of each argument.
    /// `applied` is told each functor that the path applies, and the argument.
    pub fn follow(
        &mut self,
        path: &Path<'a>,
        applied: &mut dyn FnMut(Module, Module),
        start: &dyn Fn(&mut Self, &Path<'a>) -> Result<Module>,
    ) -> Result<Module> {
        let up_to = |n: usize| Path {
            modules: &path.modules[..n],
            name: path.modules.get(n).unwrap_or(&path.name),
            span: path.span,
        };
        let (mut module, mut functors) = (start(self, &up_to(0))?, Vec::new());
        for n in 1..=path.modules.len() {
            module = match (up_to(n - 1).name, up_to(n).name) {
                (_, "(") => {
                    functors.push(module);
                    continue;
                }
                (_, ")") => {
                    let functor = functors.pop().unwrap_or(module);
                    applied(functor, module);
                    self.apply(functor, module, path.span)?
                }
                ("(", _) => start(self, &Path { modules: &[], ..up_to(n) })?,
                _ => {
                    let entity = self.required_member(
                        self.with_members(module, &up_to(n - 1))?,
                        Space::Module,
                        &up_to(n),
                    )?;
                    self.module_of(entity)?
                }
            };
        }
        Ok(module)
    }

    pub fn with_members(&self, module: Module, path: &Path<'a>) -> Result<Module> {
        if self.is_functor(module) {
            Err(Diagnostic::ill_typed(
                path.span,
                format!("`{path}` is a functor, which has no members"),
            ))
        } else {
            Ok(module)
        }
    }

    fn first_module(&mut self, at: At, first: &Path<'a>) -> Result<Module> {
        match self.find_in_file(at, Space::Module, first.name)? {
            Some(entity) => self.module_of(entity),
            None => self.global_module(first, Some(at)),
        }
    }

    pub(super) fn module_in_scope(&mut self, at: At, path: &Path<'a>) -> Result<Module> {
        self.module_or_functor(at, path).and_then(|module| self.with_members(module, path))
    }

    /// As `module_in_scope`, where the last module may be a functor.
    fn module_or_functor(&mut self, at: At, path: &Path<'a>) -> Result<Module> {
        self.follow(path, &mut |_, _| {}, &|this, first| this.first_module(at, first))
    }

    pub fn module_of(&mut self, entity: Entity) -> Result<Module> {
        self.indirectly(|this| this.module_at(entity.at))
    }

    /// The module that an item declares, opens or includes.
    pub fn module_at(&mut self, at: At) -> Result<Module> {
        let signature = &self.signatures[at.module.0];
        if let Some(&module) = signature.modules.get(&at.position) {
            return Ok(module);
        }
        let item = self.item(at);
        let (module_type, prefix, constraints) = match item.kind {
            ItemKind::Module(name, module_type) => {
                let inside = |applied: &Applied<'a>| applied.within(name);
                let prefix = &*self.arena.alloc_str(&format!("{}{name}.", signature.prefix));
                (module_type, prefix, signature.constraints.iter().filter_map(inside).collect())
            }
            ItemKind::Open(ModuleType::Alias(path)) => {
                let opened = self.indirectly(|this| this.module_or_functor(at, path));
                let opened = opened.map_err(|error| error.within(self.source(at.module)))?;
                self.signatures[at.module.0].modules.insert(at.position, opened);
                return Ok(opened);
            }
            ItemKind::Include(module_type) | ItemKind::Open(module_type) => {
                (module_type, signature.prefix, self.constraints_for_include(at)?)
            }
            _ => return Err(self.unsupported(at)),
        };
        let module = self.realise(module_type, at, prefix, constraints)?;
        self.signatures[at.module.0].modules.insert(at.position, module);
        Ok(module)
    }

    /// Why an item cannot be used.
    pub fn unsupported(&self, at: At) -> Diagnostic {
        let item = self.item(at);
        let what =
            if let ItemKind::Unsupported { what, .. } = item.kind { what } else { "this item" };
        Diagnostic::unsupported(item.span, what).within(self.source(at.module))
    }

    pub(super) fn realise(
        &mut self,
        module_type: &'a ModuleType<'a>,
        at: At,
        prefix: &'a str,
        constraints: Constraints<'a>,
    ) -> Result<Module> {
        let source = self.source(at.module);
        let realised = self.indirectly(|this| match *module_type {
            ModuleType::Signature(items) => Ok(this.nested(items, at, prefix, constraints)),
            ModuleType::Alias(path) => this.alias(at, &path),
            ModuleType::TypeOf(path) => this.type_of(at, &path, prefix, constraints),
            ModuleType::Named(path) => {
                let entity = this
                    .resolve(at, Space::ModuleType, &path)?
                    .ok_or_else(|| unbound(Space::ModuleType, &path))?;
                match this.item(entity.at).kind {
                    ItemKind::ModuleType(_, definition) => {
                        this.realise(definition, entity.at, prefix, constraints)
                    }
                    _ => Err(this.unsupported(entity.at)),
                }
            }
            ModuleType::With(inner, added) => {
                let added = added.iter().map(|&constraint| Applied { constraint, scope: at });
                this.realise(inner, at, prefix, combine(added.collect(), constraints))
            }
            ModuleType::Functor { parameter, result } => {
                let scope = At {
                    module: this.nested(parameter, at, prefix, Vec::new()),
                    position: parameter.len(),
                };
                let module = this.including(result, scope, prefix, constraints);
                this.signatures[module.0].functor = true;
                Ok(module)
            }
            ModuleType::Apply(..) => Err(this.unsupported(at)),
            ModuleType::Unsupported(what, span) => Err(Diagnostic::unsupported(span, what)),
        });
        realised.map_err(|error| error.within(source))
    }

    /// `module M = N`, or `module type of struct include N end`.
    fn alias(&mut self, at: At, path: &Path<'a>) -> Result<Module> {
        let original = self.module_or_functor(at, path)?;
        // It would have the argument's values, at types that the functor does not know them at.
        if self.is_view(original) {
            let what = "an alias of a functor's parameter, or a structure that includes one";
            return Err(Diagnostic::unsupported(path.span, what));
        }
        Ok(original)
    }

    /// `module type of M` has the items of `M`, and so new abstract types.
    fn type_of(
        &mut self,
        at: At,
        path: &Path<'a>,
        prefix: &'a str,
        constraints: Constraints<'a>,
    ) -> Result<Module> {
        let original = self.module_or_functor(at, path)?;
        if let Some(view) = self.signatures[original.0].view {
            return self.type_of_view(view, path, prefix, constraints);
        }
        // The type of an alias keeps the types of the original. To forget that of a module only
        // refuses some programs, but to forget it of a parameter would let any argument through.
        let keeps_types = prefix.starts_with(PARAMETER) && self.passes_an_alias(at, path)?;
        if keeps_types || self.signatures[original.0].items.is_empty() {
            return Ok(original);
        }
        let constraints = combine(self.constraints_before(original, at), constraints);
        Ok(self.copy(original, prefix, constraints))
    }

    /// A new signature with the items and the scope of another.
    pub(super) fn copy(
        &mut self,
        original: Module,
        prefix: &'a str,
        constraints: Constraints<'a>,
    ) -> Module {
        let Signature { source, items, parent, standard, partial, functor, .. } =
            self.signatures[original.0];
        let mut copy = Signature::new(prefix, source, items, standard);
        copy.parent = parent;
        copy.constraints = constraints;
        copy.partial = partial;
        copy.functor = functor;
        self.add(copy)
    }

    /// `sig include module_type end`
    pub(super) fn including(
        &mut self,
        module_type: &'a ModuleType<'a>,
        at: At,
        prefix: &'a str,
        constraints: Constraints<'a>,
    ) -> Module {
        let include = Item { kind: ItemKind::Include(module_type), span: crate::Span::default() };
        self.nested(std::slice::from_ref(self.arena.alloc(include)), at, prefix, constraints)
    }

    /// Whether some module on a path is declared as an alias.
    fn passes_an_alias(&mut self, at: At, path: &Path<'a>) -> Result<bool> {
        for length in 0..=path.modules.len() {
            let name = path.modules.get(length).unwrap_or(&path.name);
            let start = Path { modules: &path.modules[..length], name, span: path.span };
            let Some(entity) = self.resolve(at, Space::Module, &start)? else { continue };
            let item = self.signatures[entity.at.module.0].items.get(entity.at.position);
            if let Some(ItemKind::Module(_, ModuleType::Alias(_))) = item.map(|item| item.kind) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    pub(super) fn nested(
        &mut self,
        items: &'a [Item<'a>],
        at: At,
        prefix: &'a str,
        constraints: Constraints<'a>,
    ) -> Module {
        let outer = &self.signatures[at.module.0];
        let mut signature = Signature::new(prefix, outer.source, items, outer.standard);
        (signature.parent, signature.constraints) = (Some(at), constraints);
        self.add(signature)
    }
}
