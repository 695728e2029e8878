//! Modules by their full names, and their signatures in outline.

use crate::keys::name_in_key;
use crate::print::entry::{Entry, Trusted};
use crate::print::names::Names;
use crate::print::spelling::word;
use crate::print::wrapped::public_name;
use crate::{Result, chains, deeper};
use std::borrow::Cow;
use typecert_kernel::{
    Change, Form, Location, Meaning, ModuleId, ModulePath, Owned, Program, Role, Shape,
};

/// Where a name or an outline is cut. Applications can double one at every step.
const MAX_LENGTH: usize = 4096;

/// For each module, whether it is another file, or is made of other files alone.
pub fn is_foreign(program: &Program) -> Vec<bool> {
    let mut is_foreign: Vec<bool> = Vec::with_capacity(program.modules.len());
    for module in &program.modules {
        is_foreign.push(match module.location {
            Location::Top => false,
            Location::File { .. } => true,
            Location::Part { parent, .. } => is_foreign[parent.index()],
            Location::Applied { functor, argument } => {
                is_foreign[functor.index()] && is_foreign[argument.index()]
            }
        });
    }
    is_foreign
}

impl Names<'_> {
    /// A module's name in full, or `_` if it has none.
    pub fn module_path(&self, module: ModuleId) -> String {
        let mut path = String::new();
        self.write_path(module, &mut path, 0);
        if path.is_empty() { "_".into() } else { path }
    }

    fn write_path(&self, id: ModuleId, out: &mut String, depth: usize) {
        if out.len() + depth > MAX_LENGTH {
            return;
        }
        let module = self.program.module(id);
        let start = out.len();
        match module.location {
            Location::Top | Location::Part { role: Role::Hidden | Role::Local, .. } => {}
            _ if let Some(public) = public_name(self.program, id) => {
                out.push_str(public);
            }
            Location::File { name, standard } => {
                let is_in_stdlib = standard && self.text(module.name).starts_with("Stdlib.");
                out.extend([if is_in_stdlib { "Stdlib." } else { "" }, &word(self.text(name))]);
            }
            Location::Part { parent, role, key } => {
                deeper(|| self.write_path(parent, out, depth + 1));
                let name = match role {
                    Role::Module | Role::ModuleType => name_in_key(self.text(key)),
                    Role::Parameter => self.text(module.name),
                    _ => return,
                };
                out.extend([if out.len() > start { "." } else { "" }, &word(name)]);
            }
            Location::Applied { functor, argument } => {
                deeper(|| self.write_path(functor, out, depth + 1));
                out.push('(');
                deeper(|| self.write_path(argument, out, depth + 1));
                out.push(')');
            }
        }
    }

    /// A module's own name, or `_`.
    pub fn short_name(&self, module: ModuleId) -> Cow<'_, str> {
        word(self.text(self.program.module(module).name))
    }

    /// The path of a term as a program writes it, with a dot after each module. A module that is
    /// opened or included has no name in it.
    pub fn term_path(&self, path: &ModulePath) -> String {
        let mut text = match self.program.module(path.root).location {
            Location::File { .. } => format!("{}.", self.module_path(path.root)),
            Location::Part { role: Role::Module | Role::Parameter, .. } => {
                format!("{}.", self.short_name(path.root))
            }
            _ => String::new(),
        };
        for &name in &path.names {
            text.extend([&word(self.text(name)), "."]);
        }
        text.strip_prefix("Stdlib.").unwrap_or(&text).into()
    }

    /// A module's signature, without the members of any `sig` and the right sides of any `with`.
    pub fn outline(&self, module: ModuleId) -> String {
        let mut text = String::new();
        self.write_outline(module, &mut text, 0);
        text
    }

    fn write_outline(&self, module: ModuleId, out: &mut String, depth: usize) {
        if out.len() + depth > MAX_LENGTH {
            return;
        }
        let inner =
            |module, out: &mut String| deeper(|| self.write_outline(module, out, depth + 1));
        match &self.program.module(module).shape {
            Shape::Structure { .. } => out.push_str("sig .. end"),
            Shape::Abstract => out.push_str(&self.module_path(module)),
            Shape::Alias(target) => out.push_str(&self.module_path(*target)),
            Shape::Strengthened(original) => {
                out.extend([
                    "module type of struct include ",
                    &self.module_path(*original),
                    " end",
                ]);
            }
            Shape::Result { model, .. } | Shape::Image(model) => inner(*model, out),
            Shape::Copy { model, changes } => {
                match self.program.role(*model) {
                    Some(Role::ModuleType) => out.push_str(&self.module_path(*model)),
                    Some(Role::Template | Role::Parameter | Role::Result) => inner(*model, out),
                    _ => out.extend(["module type of ", &self.module_path(*model)]),
                }
                for change in changes.iter().take(MAX_LENGTH) {
                    out.push_str(&self.constraint(change));
                }
            }
            Shape::Functor { .. } => {
                out.push_str("functor (");
                if let Some(parameter) = self.side(module, Role::Parameter) {
                    out.extend([&self.short_name(parameter), " : "]);
                    inner(parameter, out);
                }
                out.push_str(") -> ");
                if let Some(result) = self.side(module, Role::Result) {
                    inner(result, out);
                }
            }
        }
    }

    fn constraint(&self, change: &Change) -> String {
        let (keyword, name) = match change.member {
            Owned::Declaration(id) => ("type", self.declaration(id).to_owned()),
            Owned::Module(part) if self.program.role(part) == Some(Role::Module) => {
                ("module", self.module_path(part))
            }
            Owned::Module(part) => ("module type", self.module_path(part)),
        };
        let name =
            name.rsplit('.').next().unwrap_or_default().split('/').next().unwrap_or_default();
        format!(" with {keyword} {name} {} ..", if change.removes { ":=" } else { "=" })
    }

    /// A functor's parameter or its result, if the program has it.
    pub fn side(&self, functor: ModuleId, role: Role) -> Option<ModuleId> {
        let located = self.located.get_or_init(|| {
            self.program
                .modules
                .iter()
                .map(|module| module.location)
                .zip((0..).map(ModuleId))
                .collect()
        });
        located.get(&Location::Part { parent: functor, role, key: Role::ONLY_KEY }).copied()
    }

    /// Whether a term has a module in it.
    pub fn has_module_terms(&self) -> bool {
        let has_module = |form: &Form| {
            matches!(form, Form::Member(..) | Form::Module(_) | Form::Fits(_) | Form::Package(_))
        };
        self.program.terms.iter().any(|term| has_module(term.form))
    }

    /// What is taken on trust of other files' modules, besides their types: how they are made from
    /// one another, and the values that the kernel looks up in them.
    pub(in crate::print) fn assumed_of_modules(&self) -> Result<Vec<(Trusted, Entry)>> {
        let mut assumed = Vec::new();
        let is_foreign = is_foreign(self.program);
        let shapes_matter = !self.program.modules.is_empty() && self.has_module_terms();
        for (id, module) in
            (0..).map(ModuleId).zip(&self.program.modules).filter(|(id, _)| is_foreign[id.index()])
        {
            if let Shape::Structure { entries, .. } = &module.shape {
                for entry in entries {
                    if let Meaning::Written { ty, .. } = entry.meaning {
                        let name = format!("{}.{}", self.module_path(id), self.value(entry.name));
                        let value = self.assumed_value(&name, ty, "")?;
                        assumed.push((Trusted::Listed(id, entry.name), value));
                    }
                }
            } else if (shapes_matter || self.is_users_alias(id))
                && let Some(entry) = self.assumed_shape(id)
            {
                self.spend(entry.text.len())?;
                assumed.push((Trusted::Shape(id), entry));
            }
        }
        Ok(assumed)
    }

    /// A value that is reached through an alias is assumed of its target, so the alias is assumed too.
    fn is_users_alias(&self, id: ModuleId) -> bool {
        let outermost = chains::ancestors(self.program, id).last();
        let location = self.program.module(outermost.unwrap_or(id)).location;
        matches!(self.program.module(id).shape, Shape::Alias(_))
            && matches!(location, Location::File { standard: false, .. })
    }

    /// The item that gives another file's module its shape, unless that follows from another.
    fn assumed_shape(&self, id: ModuleId) -> Option<Entry> {
        let path = self.module_path(id);
        let (kind, sign) = match (self.program.role(id), &self.program.module(id).shape) {
            (_, Shape::Image(_) | Shape::Result { .. }) => return None,
            (Some(Role::ModuleType), Shape::Abstract) => {
                return Some(Entry::new("module type", &path, format!("module type {path}")));
            }
            (Some(Role::ModuleType), _) => ("module type", "="),
            // `Stdlib.List` is the file `List`.
            (_, &Shape::Alias(target)) if self.module_path(target) == path => return None,
            (_, Shape::Alias(_)) => ("module", "="),
            (Some(Role::Included), _) => {
                return Some(Entry::new(
                    "module",
                    &path,
                    format!("module {path} : sig include {} .. end", self.outline(id)),
                ));
            }
            (Some(Role::Parameter | Role::Result | Role::Template), _) => return None,
            _ if matches!(self.program.module(id).location, Location::Applied { .. }) => {
                return None;
            }
            _ => ("module", ":"),
        };
        Some(Entry::new(kind, &path, format!("{kind} {path} {sign} {}", self.outline(id))))
    }
}
