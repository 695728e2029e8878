//! From a written path to its module.

use super::texts::At;
use crate::ast::Path;
use crate::lower::scope::{Binding, Sort, unbound};
use crate::lower::{Lowering, Pervasives};
use crate::{Class, Diagnostic, Result, Span};
use typecert_kernel::{Fit, ModuleId, ModulePath, Owned, Role, Shape, Space};

/// A module, and the way by which the program has come to it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::lower) struct Reference<'a> {
    /// The module, which may be an alias.
    pub module: ModuleId,
    root: ModuleId,
    names: &'a [&'a str],
}

impl Reference<'_> {
    /// A module that is bound under a name of its own, or is a file.
    pub fn to(module: ModuleId) -> Self {
        Reference { module, root: module, names: &[] }
    }
}

impl<'a> Lowering<'a> {
    /// The way to a submodule or a module type of another module.
    pub(in crate::lower) fn within(
        &self,
        outer: Reference<'a>,
        name: &'a str,
        module: ModuleId,
    ) -> Reference<'a> {
        Reference {
            module,
            root: outer.root,
            names: self.arena.alloc_slice_copy(&[outer.names, &[name]].concat()),
        }
    }

    /// A reference as a term has it.
    pub(in crate::lower) fn term_path(&mut self, reference: Reference<'a>) -> Box<ModulePath> {
        self.has_module_terms = true;
        let names = reference.names.iter().map(|name| self.name(name)).collect();
        Box::new(ModulePath { root: reference.root, names })
    }

    /// The module or the functor that a path means, in another file or else in the program.
    pub(in crate::lower) fn module_path(
        &mut self,
        path: &Path<'a>,
        at: Option<At>,
    ) -> Result<Reference<'a>> {
        let word = |position: usize| *path.modules.get(position).unwrap_or(&path.name);
        let up_to = |position: usize| Path {
            modules: &path.modules[..position],
            name: word(position),
            span: path.span,
        };
        let mut reference = self.first_module(&up_to(0), at)?;
        let mut functors = Vec::new();
        for position in 1..=path.modules.len() {
            reference = match (word(position - 1), word(position)) {
                (_, "(") => {
                    functors.push(reference.module);
                    continue;
                }
                (_, ")") => {
                    let functor = functors.pop().unwrap_or(reference.module);
                    self.applied_in_path(functor, reference.module, path, at)?
                }
                ("(", _) => self.first_module(&Path { modules: &[], ..up_to(position) }, at)?,
                (_, name) => {
                    self.require_members(reference.module, &up_to(position - 1))?;
                    let found = self.find_module(reference.module, Space::Module, name);
                    match found.map_err(|error| error.met_in(path, at))? {
                        Some(inner) => self.within(reference, name, inner),
                        None => {
                            return Err(self.lacking(
                                reference.module,
                                Sort::Module,
                                &up_to(position),
                            ));
                        }
                    }
                }
            };
        }
        Ok(reference)
    }

    /// `F(X)`. In the program, an item then asks that `X` matches the parameter.
    fn applied_in_path(
        &mut self,
        functor: ModuleId,
        argument: ModuleId,
        path: &Path<'a>,
        at: Option<At>,
    ) -> Result<Reference<'a>> {
        let applied = self.applied(functor, argument).map_err(|error| error.met_in(path, at))?;
        if at.is_none() {
            let wanted = self.side(functor, Role::Parameter)?;
            self.demand(Fit { actual: argument, wanted, only: Vec::new() }, path.span);
        }
        Ok(Reference::to(applied))
    }

    /// As `module_path`, for a module that has members.
    pub(in crate::lower) fn structure_path(
        &mut self,
        path: &Path<'a>,
        at: Option<At>,
    ) -> Result<Reference<'a>> {
        let reference = self.module_path(path, at)?;
        self.require_members(reference.module, path)?;
        Ok(reference)
    }

    fn require_members(&self, module: ModuleId, path: &Path<'a>) -> Result<()> {
        match self.base_shape(module) {
            Shape::Functor { .. } => Err(Diagnostic::ill_typed(
                path.span,
                format!("`{path}` is a functor, which has no members"),
            )),
            Shape::Abstract => Err(Diagnostic::ill_typed(
                path.span,
                format!("`{path}` is abstract, and has no members"),
            )),
            _ => Ok(()),
        }
    }

    pub(in crate::lower) fn require_structure(&self, module: ModuleId, span: Span) -> Result<()> {
        match self.base_shape(module) {
            Shape::Functor { .. } => {
                Err(Diagnostic::ill_typed(span, "this is a functor, which has no members"))
            }
            Shape::Abstract => {
                Err(Diagnostic::ill_typed(span, "this is abstract, and has no members"))
            }
            _ => Ok(()),
        }
    }

    /// The error for a qualified name that its module does not have.
    pub(in crate::lower) fn lacking(
        &self,
        module: ModuleId,
        sort: Sort,
        path: &Path<'a>,
    ) -> Diagnostic {
        if !self.is_partial(module) {
            return unbound(sort, path);
        }
        Diagnostic::unsupported(
            path.span,
            format!("`{path}`, which the built-in prelude does not have"),
        )
        .note("install OCaml, or set OCAMLLIB to a folder with its interfaces")
    }

    fn first_module(&mut self, first: &Path<'a>, at: Option<At>) -> Result<Reference<'a>> {
        let nearby = match at {
            Some(at) => self.find_in_file(at, Space::Module, first.name)?.map(Binding::of),
            None => self.search_scope(Sort::Module, first, |_, binding| Ok(Some(binding)))?,
        };
        match nearby {
            Some(Binding::Module(reference)) => Ok(reference),
            _ => self.global_module(first, at),
        }
    }

    /// A module that nothing in scope declares: a file of the user's, or one of OCaml's.
    pub(in crate::lower) fn global_module(
        &mut self,
        first: &Path<'a>,
        at: Option<At>,
    ) -> Result<Reference<'a>> {
        let placed = |error: Diagnostic| error.at(first.span);
        if let Some(name) = first.name.strip_prefix('^') {
            return self.compilation_unit(name, at).map_err(placed);
        }
        if at.is_none_or(|at| !self.is_standard(at) && self.source_at(at).may_name_file(first.name))
            && let Some(file) = self.file(first.name, false).map_err(placed)?
            // In a library's own `stream.mli`, `Stream` is still OCaml's.
            && !(at.is_some_and(|at| self.is_inside(at, file))
                && self.stdlib_declares(Sort::Module, first.name))
        {
            return Ok(Reference::to(file));
        }
        let stdlib = self.stdlib()?;
        let pervasives = if at.is_some() { Pervasives::Open } else { self.pervasives };
        if pervasives == Pervasives::Open
            && at.is_none_or(|at| !self.is_inside(at, stdlib))
            && let Some(Owned::Module(module)) = self.find(stdlib, Space::Module, first.name)?
        {
            return Ok(self.within(Reference::to(stdlib), first.name, module));
        }
        if let Some(member) = self.wrapped_in_stdlib(first.name).map_err(placed)? {
            return Ok(member);
        }
        // The source of `Stdlib.List` is in a file `List`, but OCaml compiles it as `Stdlib__List`.
        let is_wrapped =
            pervasives == Pervasives::Closed && self.stdlib_declares(Sort::Module, first.name);
        if self.library.has_stdlib()
            && !is_wrapped
            && let Some(file) = self.file(first.name, true).map_err(placed)?
        {
            return Ok(Reference::to(file));
        }
        let advice = if self.library.is_pure() {
            "the pure systems have a small library of their own"
        } else {
            "`-I DIR` adds a folder of interfaces, and `check DIR` checks files together"
        };
        Err(unbound(Sort::Module, first).note(advice))
    }

    /// The file that a compiled interface names. `List` is then no name for `Stdlib.List`.
    fn compilation_unit(&mut self, name: &'a str, at: Option<At>) -> Result<Reference<'a>> {
        if name == "Stdlib" && self.library.has_stdlib() {
            return self.stdlib().map(Reference::to);
        }
        if let Some(member) = self.wrapped_in_stdlib(name)? {
            return Ok(member);
        }
        let mut file = None;
        if !at.is_some_and(|at| self.is_standard(at)) {
            file = self.file(name, false)?;
        }
        // OCaml 4 has a file `Bigarray` as well as the one within `Stdlib`.
        let is_unit = name == "Bigarray" || !self.stdlib_declares(Sort::Module, name);
        if file.is_none() && is_unit && self.library.has_stdlib() {
            file = self.file(name, true)?;
        }
        file.map(Reference::to).ok_or_else(|| {
            let message = format!(
                "a compiled interface needs the module `{name}`, which is in no folder given with `-I`"
            );
            Diagnostic::new(Class::Input, message)
        })
    }

    /// `Stdlib.List`, if the name is that of its file, `Stdlib__List`.
    fn wrapped_in_stdlib(&mut self, name: &'a str) -> Result<Option<Reference<'a>>> {
        let Some(name) = name.strip_prefix("Stdlib__") else { return Ok(None) };
        let stdlib = self.stdlib()?;
        let member = self.find_module(stdlib, Space::Module, name)?;
        Ok(member.map(|member| self.within(Reference::to(stdlib), name, member)))
    }

    /// The module type that a path means, past any aliases.
    pub(super) fn module_type_path(&mut self, path: &Path<'a>, at: Option<At>) -> Result<ModuleId> {
        match self.lookup_at(Sort::ModuleType, path, at)? {
            Some(Binding::Module(reference)) => Ok(self.canonical(reference.module)),
            _ => Err(unbound(Sort::ModuleType, path)),
        }
    }
}
