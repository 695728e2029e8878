//! The signatures that a theorem claims of modules.

use crate::classes::Companion;
use crate::lower::MAX_MODULE_DEPTH;
use crate::print::classes::require_no_companion;
use crate::print::declarations::Shown;
use crate::print::entry::Entry;
use crate::print::names::Names;
use crate::print::sight::{Sight, Unspeakable};
use crate::print::spelling::{value_name, word};
use crate::{Class, Diagnostic, Result, chains, deeper, is_inline};
use rustc_hash::{FxHashMap, FxHashSet};
use std::cell::RefMut;
use typecert_kernel::{
    self as kernel, Claim, DeclId, Head, Home, Kind, Location, Meaning, ModuleId, Owned, Program,
    Role, Shape, Space, Theorem, TypeId,
};

/// The module whose members are the signature that a theorem proves, unless that is a list of
/// exports. It is the program itself, or else an interface that the program matches.
pub fn claimed_module(theorem: &Theorem) -> Option<ModuleId> {
    let certificate = theorem.certificate();
    let is_top = |module| certificate.program.module(module).location == Location::Top;
    let mut interface = None;
    for claim in &certificate.claims {
        match claim {
            &Claim::Signature { module, .. } if is_top(module) => return Some(module),
            Claim::Matches(fit) if fit.only.is_empty() && is_top(fit.actual) => {
                interface = Some(fit.wanted);
            }
            _ => {}
        }
    }
    interface.filter(|_| certificate.program.exports.is_empty())
}

/// Whether a printed signature may say less than is known.
#[derive(Clone, Copy, PartialEq)]
enum Precision {
    /// It may, as that of a module of the program may.
    AtMost,
    /// It may not, as that of a parameter, a module type or an interface may not.
    Exact,
}

/// Where in a signature the printing is.
#[derive(Clone, Copy)]
struct Point<'path> {
    /// The full name of the module, with a dot unless it is empty.
    prefix: &'path str,
    precision: Precision,
    depth: usize,
}

/// A module type as text, with its entries if it has any.
#[derive(Default)]
struct Printed {
    text: String,
    members: Vec<Entry>,
}

/// Prints claimed signatures.
pub struct Signatures<'a> {
    names: &'a Names<'a>,
    program: &'a Program,
    claims: FxHashMap<ModuleId, &'a [kernel::Entry]>,
    /// The modules that some functor is applied to.
    arguments: FxHashSet<ModuleId>,
}

impl<'a> Signatures<'a> {
    /// Those of a theorem.
    pub fn new(theorem: &'a Theorem, names: &'a Names<'a>) -> Signatures<'a> {
        let mut claims = FxHashMap::default();
        for claim in &theorem.certificate().claims {
            if let Claim::Signature { module, entries } = claim {
                claims.insert(*module, &entries[..]);
            }
        }
        let program = names.program;
        let arguments = program.modules.iter().filter_map(|module| match module.location {
            Location::Applied { argument, .. } => Some(argument),
            _ => None,
        });
        Signatures { names, program, claims, arguments: arguments.collect() }
    }

    /// The members of the program or of an interface, as a file would have them.
    pub fn entries(&self, module: ModuleId) -> Result<Vec<Entry>> {
        let mut sight = Sight::default();
        for (&module, entries) in &self.claims {
            sight.add_claim(module, entries);
        }
        let is_top = self.program.module(module).location == Location::Top;
        let precision = if is_top { Precision::AtMost } else { Precision::Exact };
        self.names.sight.replace(Some(sight));
        let entries = self.members(module, Point { prefix: "", precision, depth: 0 });
        self.names.sight.replace(None);
        entries
    }

    fn sight(&self) -> RefMut<'_, Sight> {
        RefMut::map(self.names.sight.borrow_mut(), Option::get_or_insert_default)
    }

    fn members(&self, module: ModuleId, point: Point) -> Result<Vec<Entry>> {
        let Some(mut rest) = self.claims.get(&module).copied() else {
            let path = self.names.module_path(module);
            return Err(Diagnostic::new(
                Class::No,
                format!("the certificate does not claim the signature of `{path}`"),
            ));
        };
        let outside = self.sight().enter(module);
        let mut entries = Vec::new();
        while let [first, later @ ..] = rest {
            let continues = |entry: &&kernel::Entry| {
                entry.continues && entry.space == Space::Type && first.space == Space::Type
            };
            let (group, after) = rest.split_at(1 + later.iter().take_while(continues).count());
            let entry = self.member(group, point)?;
            self.names.spend(entry.text.len())?;
            entries.push(entry);
            rest = after;
        }
        self.sight().leave(outside);
        Ok(entries)
    }

    /// One member, or some types that are declared together.
    fn member(&self, group: &[kernel::Entry], point: Point) -> Result<Entry> {
        let name = self.names.text(group[0].name);
        let path = [point.prefix, name].concat();
        match group[0].meaning {
            Meaning::Written { ty, ref names, ref primitive } => {
                require_no_companion(name)?;
                let mut types = self.names.types().naming(names.iter().copied());
                let text = types.whole(ty)?;
                let (kind, after_colon) = match primitive {
                    Some(primitive) => {
                        ("external", self.names.primitive(ty, &mut types, primitive)?)
                    }
                    None => ("val", text.clone()),
                };
                let entry = Entry::new(
                    kind,
                    &value_name(&path),
                    format!("{kind} {} : {after_colon}", self.names.local_value(name)),
                );
                Ok(Entry { ty: Some(text), ..entry })
            }
            Meaning::Own(Owned::Declaration(id)) if group[0].space == Space::Exception => {
                let text = self.names.extension(id, &self.names.local_value(name));
                Ok(Entry::new(
                    if text.starts_with("exception") { "exception" } else { "type" },
                    &path,
                    text,
                ))
            }
            Meaning::Own(Owned::Module(part)) => {
                self.part(part, group[0].space, name, &path, point)
            }
            _ => Ok(Entry::new("type", &path, self.types(group, point.precision)?)),
        }
    }

    fn types(&self, group: &[kernel::Entry], precision: Precision) -> Result<String> {
        let mut declared = Vec::new();
        for entry in group {
            if let Meaning::Own(Owned::Declaration(id)) = entry.meaning {
                let name = self.names.text(entry.name);
                // Printed as abstract, it would ask less of a module than it does.
                if precision == Precision::Exact && self.program.is_unread(id) {
                    let message = format!(
                        "not supported: a parameter or a module type with the type `{name}`, whose definition in another file cannot be represented"
                    );
                    return Err(Diagnostic::new(Class::Declined, message));
                }
                declared.push((name, id));
            }
        }
        let is_class = declared.iter().any(|(name, _)| Companion::named(name).is_some());
        let is_nonrec = !is_class && self.needs_nonrec(&declared);
        let bind_all = || {
            for &(name, id) in &declared {
                self.sight().bind(Space::Type, name, Owned::Declaration(id));
            }
        };
        if !is_nonrec {
            bind_all();
        }
        if let Some(text) = self.names.class_types(&declared)? {
            return Ok(text);
        }
        let mut lines = Vec::new();
        for &(name, id) in &declared {
            require_no_companion(name)?;
            let keyword = match (lines.is_empty(), is_nonrec) {
                (true, true) => "type nonrec",
                (true, false) => "type",
                (false, _) => "and",
            };
            let shown = self.shown(id, precision);
            lines
                .push(format!("{keyword} {}", self.names.type_definition(id, &word(name), shown)?));
        }
        if is_nonrec {
            bind_all();
        }
        Ok(lines.join("\n"))
    }

    /// Whether some types mention the earlier types of their names, and not one another.
    fn needs_nonrec(&self, group: &[(&str, DeclId)]) -> bool {
        let mut mentioned = FxHashSet::default();
        for &(_, id) in group {
            let declaration = &self.program.declarations[id.index()];
            let components = declaration.components.iter().flat_map(|component| &component.types);
            let is_in_group = |id| group.iter().any(|&(_, own)| own == id);
            mentioned.extend(
                self.mentions(
                    components.copied().chain(declaration.manifest).collect(),
                    is_in_group,
                ),
            );
        }
        let is_mentioned =
            |owned| matches!(owned, Some(Owned::Declaration(id)) if mentioned.contains(&id));
        group.iter().all(|(_, id)| !mentioned.contains(id))
            && group.iter().any(|(name, _)| is_mentioned(self.sight().meaning(Space::Type, name)))
    }

    /// The declarations whose names are printed for some types. An abbreviation that cannot be
    /// written is printed as its body, unless it `is_kept`.
    fn mentions(&self, mut pending: Vec<TypeId>, is_kept: impl Fn(DeclId) -> bool) -> Vec<DeclId> {
        let mut mentioned = Vec::new();
        let mut seen = FxHashSet::default();
        while let Some(ty) = pending.pop() {
            if !seen.insert(ty) {
                continue;
            }
            let node = self.program.ty(ty);
            pending.extend(node.args);
            let Head::Con(id) = node.head else { continue };
            if is_inline(self.program, id) {
                pending.extend(
                    self.program.declarations[id.index()]
                        .components
                        .iter()
                        .flat_map(|field| &field.types),
                );
            } else if let Some(body) = self.names.body_in_place_of(id).filter(|_| !is_kept(id)) {
                pending.push(body);
            } else {
                mentioned.push(id);
            }
        }
        mentioned
    }

    fn is_hidden(&self, id: DeclId) -> bool {
        let is_member =
            matches!(self.program.declarations[id.index()].home, Some(Home::Member { .. }));
        is_member
            && self.sight().spell(self.program, Owned::Declaration(id)) == Err(Unspeakable::Hidden)
    }

    /// As in OCaml, a definition that needs a hidden type is left out. A type that only renames a
    /// hidden one then stands in for it.
    fn shown(&self, id: DeclId, precision: Precision) -> Shown {
        let declaration = &self.program.declarations[id.index()];
        let mut shown = Shown::all_of(declaration);
        if precision == Precision::Exact {
            return shown;
        }
        let needs_hidden = |types: Vec<TypeId>| {
            self.mentions(types, |own| own == id).into_iter().any(|id| self.is_hidden(id))
        };
        if needs_hidden(Vec::from_iter(shown.manifest)) {
            if let Some(original) = self.renamed(id) {
                self.sight().add_stand_in(Owned::Declaration(original), Owned::Declaration(id));
            }
            shown.manifest = None;
        }
        if needs_hidden(
            declaration.components.iter().flat_map(|component| component.types.clone()).collect(),
        ) {
            shown.kind = Kind::Abstract;
        }
        shown
    }

    /// The type that an abbreviation is at its own parameters, past others like it, if there is one.
    fn renamed(&self, id: DeclId) -> Option<DeclId> {
        let mut original = id;
        while let Some(body) = self.program.declarations[original.index()].expansion() {
            original = self
                .names
                .renamed_type(body, self.program.declarations[id.index()].parameters.len())?;
        }
        Some(original).filter(|&original| original != id)
    }

    /// A submodule or a module type.
    fn part(
        &self,
        part: ModuleId,
        space: Space,
        name: &str,
        path: &str,
        point: Point,
    ) -> Result<Entry> {
        let is_module = space == Space::Module;
        let kind = if is_module { "module" } else { "module type" };
        let prefix = format!("{path}.");
        let inside = Point {
            prefix: &prefix,
            precision: if is_module { point.precision } else { Precision::Exact },
            ..point
        };
        let (sign, printed) = match self.program.module(part).shape {
            Shape::Abstract => ("", Printed::default()),
            Shape::Alias(target) if !is_module => (" = ", self.named(target, inside)?),
            Shape::Alias(target)
                if point.precision == Precision::AtMost && self.is_hidden_module(target) =>
            {
                let target = chains::canonical(self.program, target);
                let printed = self.module_type(target, inside)?;
                self.sight().add_stand_in(Owned::Module(target), Owned::Module(part));
                (" : ", printed)
            }
            Shape::Alias(target) => {
                let printed = self.by_name(target);
                // After `module Z = Z`, the alias is the only way to the file.
                self.sight().add_stand_in(
                    Owned::Module(chains::canonical(self.program, target)),
                    Owned::Module(part),
                );
                (" = ", printed)
            }
            _ => (if is_module { " : " } else { " = " }, self.module_type(part, inside)?),
        };
        self.sight().bind(space, name, Owned::Module(part));
        let text = format!("{kind} {}{sign}{}", word(name), printed.text);
        Ok(Entry { members: printed.members, ..Entry::new(kind, path, text) })
    }

    fn is_hidden_module(&self, module: ModuleId) -> bool {
        let is_hidden = |module| {
            self.sight().spell(self.program, Owned::Module(module)) == Err(Unspeakable::Hidden)
        };
        is_hidden(module) && is_hidden(chains::canonical(self.program, module))
    }

    /// A module or a module type, by the nearest name on its chain of aliases that can be written.
    fn by_name(&self, mut module: ModuleId) -> Printed {
        while self.sight().spell(self.program, Owned::Module(module)).is_err()
            && let Shape::Alias(target) = self.program.module(module).shape
        {
            module = target;
        }
        Printed {
            text: self.sight().spell_or_mark(self.program, Owned::Module(module)),
            members: Vec::new(),
        }
    }

    /// A module type by its name, or spelt out if that cannot be written.
    fn named(&self, module_type: ModuleId, point: Point) -> Result<Printed> {
        let module_type = chains::canonical(self.program, module_type);
        let is_abstract = self.program.module(module_type).shape == Shape::Abstract;
        let can_be_written = self.sight().spell(self.program, Owned::Module(module_type)).is_ok();
        let is_spelt_out = self.claims.contains_key(&module_type)
            || self.names.side(module_type, Role::Result).is_some();
        if can_be_written || is_abstract || !is_spelt_out {
            return Ok(self.by_name(module_type));
        }
        self.module_type(module_type, point)
    }

    /// The signature of a module that is no alias.
    fn module_type(&self, module: ModuleId, point: Point) -> Result<Printed> {
        if point.depth > 2 * MAX_MODULE_DEPTH || self.sight().is_open(module) {
            return Err(Diagnostic::limit(format!(
                "modules may nest at most {MAX_MODULE_DEPTH} deep"
            )));
        }
        let point = Point { depth: point.depth + 1, ..point };
        let base = chains::base(self.program, module);
        deeper(|| match (&self.program.module(module).shape, &self.program.module(base).shape) {
            (Shape::Copy { model, changes }, _)
                if changes.is_empty() && self.program.role(*model) == Some(Role::ModuleType) =>
            {
                self.named(*model, point)
            }
            (_, Shape::Abstract) => Ok(self.by_name(base)),
            (_, &Shape::Functor { generative }) => self.functor(module, generative, point),
            _ => {
                let members = self.members(module, point)?;
                let mut text = String::from("sig");
                for line in members.iter().flat_map(|member| member.text.lines()) {
                    text.extend(["\n  ", line]);
                }
                text.push_str(if members.is_empty() { " end" } else { "\nend" });
                Ok(Printed { text, members })
            }
        })
    }

    fn functor(&self, functor: ModuleId, generative: bool, point: Point) -> Result<Printed> {
        let side = |role| {
            let lacking = || {
                format!(
                    "the certificate lacks a side of the functor `{}`",
                    self.names.module_path(functor)
                )
            };
            self.names.side(functor, role).ok_or_else(|| Diagnostic::new(Class::No, lacking()))
        };
        let outside = self.sight().enter(functor);
        let mut text = String::from("functor (");
        if !generative {
            let parameter = side(Role::Parameter)?;
            let signature =
                self.module_type(parameter, Point { precision: Precision::Exact, ..point })?;
            let name = self.parameter_name(parameter);
            self.sight().bind(Space::Module, &name, Owned::Module(parameter));
            text.extend([&word(&name), " : ", &signature.text]);
        }
        let result = self.module_type(side(Role::Result)?, point)?;
        self.sight().leave(outside);
        text.extend([") -> ", &result.text]);
        Ok(Printed { text, members: result.members })
    }

    /// A parameter's own name, with a number if it would hide another module.
    fn parameter_name(&self, parameter: ModuleId) -> String {
        let own = match self.names.text(self.program.module(parameter).name) {
            "_" if self.arguments.contains(&parameter) => "Arg",
            "_" => return "_".into(),
            own => own,
        };
        let candidates =
            std::iter::once(own.to_owned()).chain((1..).map(|number| format!("{own}{number}")));
        let mut free =
            candidates.filter(|name| self.sight().meaning(Space::Module, name).is_none());
        free.next().unwrap_or_default()
    }
}
