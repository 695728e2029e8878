//! Declarations of types and exceptions.

use super::limits::{MAX_PRINTED, within_limit};
use super::names::Names;
use super::types::{Level, Types};
use crate::{Result, is_inline};
use typecert_kernel::{Component, DeclId, Declaration, Head, Kind, Program, TypeId, Variance};

/// An attribute of this mark and a number, such as `!0`, says that that parameter is injective.
const INJECTIVE: char = '!';

impl<'a> Names<'a> {
    /// A group of types or an exception, each on a line.
    pub fn declarations(&'a self, group: &[DeclId], recursive: bool) -> Result<String> {
        // The names of a recursive group hide others already in its own definitions.
        if recursive {
            self.bring_into_scope(group);
        }
        let mut lines = Vec::new();
        for (position, &id) in group.iter().enumerate() {
            let keyword = match self.program.declarations[id.index()].kind {
                Kind::Exception => "exception",
                _ if position > 0 => "and",
                _ if recursive => "type",
                _ => "type nonrec",
            };
            let line = within_limit(format!("{keyword} {}", self.definition(id)))?;
            self.spend(line.len())?;
            lines.push(line);
        }
        self.bring_into_scope(group);
        Ok(lines.join("\n"))
    }

    /// Lets a group of types hide others of their names. An exception hides no type.
    fn bring_into_scope(&self, group: &[DeclId]) {
        if group.iter().any(|id| self.program.declarations[id.index()].kind == Kind::Exception) {
            return;
        }
        for &id in group {
            self.view.borrow_mut().declare(self.declaration(id));
        }
    }

    /// What follows `type`, `and` or `exception`.
    fn definition(&'a self, id: DeclId) -> String {
        let declaration = &self.program.declarations[id.index()];
        let mut types = self.types().naming(declaration.parameters.iter().map(|&(name, _)| name));
        let path = self.declaration(id);
        let name = self.view.borrow().inside(path).unwrap_or(path);

        // Within the manifest, the types that this one renames go by their own names.
        let manifest = self.visible_manifest(id);
        for &original in &manifest.originals {
            self.view.borrow_mut().withdraw_stand_in(original);
        }
        if declaration.kind == Kind::Exception {
            return self.constructor(name, &declaration.components[0], &mut types);
        }

        let mut text = self.parameters(declaration, manifest.ty, &mut types);
        text.push_str(name);
        // `private` goes before the constructors or fields, or if there are none before the manifest.
        let last_equals = if declaration.private { " = private " } else { " = " };
        if let Some(ty) = manifest.ty {
            text.push_str(if declaration.kind == Kind::Abstract { last_equals } else { " = " });
            text.push_str(&types.at(ty, Level::Any, MAX_PRINTED));
        }
        for &original in &manifest.originals {
            self.view.borrow_mut().add_stand_in(original, id);
        }

        let components = self.components(id, &mut types);
        match declaration.kind {
            Kind::Record => text.extend([last_equals, "{ ", &components.concat(), "}"]),
            Kind::Variant if components.is_empty() => text.extend([last_equals, "|"]),
            Kind::Variant => text.extend([last_equals, &components.join(" | ")]),
            _ => {}
        }
        for &attribute in &declaration.attributes {
            if !self.text(attribute).starts_with(INJECTIVE) {
                text.extend([" [@@", &self.value(attribute), "]"]);
            }
        }
        text
    }

    /// What stands before a type's name, given the manifest that is printed after it.
    fn parameters(
        &self,
        declaration: &Declaration,
        manifest: Option<TypeId>,
        types: &mut Types<'a, Program>,
    ) -> String {
        // Variance and injectivity are marked only where they do not follow from a definition.
        let is_abstract = declaration.kind == Kind::Abstract && manifest.is_none();
        let has_marks = declaration.private || is_abstract;
        let mut parameters = Vec::new();
        for (level, &(_, variance)) in (0..).zip(&declaration.parameters) {
            let mut parameter = String::new();
            if has_marks {
                parameter.push_str(variance_mark(variance));
                if self.is_injective(declaration, level) {
                    parameter.push('!');
                }
            }
            parameter.push_str(types.variable(Head::Var(level)));
            parameters.push(parameter);
        }
        match &parameters[..] {
            [] => String::new(),
            [only] => format!("{only} "),
            _ => format!("({}) ", parameters.join(", ")),
        }
    }

    fn is_injective(&self, declaration: &Declaration, level: u32) -> bool {
        let is_its_mark = |&attribute| self.text(attribute) == format!("{INJECTIVE}{level}");
        declaration.attributes.iter().any(is_its_mark)
    }

    /// Each constructor, or each field with its semicolon, until they are too long to print.
    fn components(&self, id: DeclId, types: &mut Types<'a, Program>) -> Vec<String> {
        let declaration = &self.program.declarations[id.index()];
        let mut components = Vec::new();
        let mut room = MAX_PRINTED;
        for component in &declaration.components {
            let name = self.value(component.name);
            let printed = if declaration.kind == Kind::Record {
                let mutable = if component.mutable { "mutable " } else { "" };
                let ty = types.at(component.types[0], Level::Any, room);
                format!("{mutable}{name} : {ty}; ")
            } else {
                self.constructor(&name, component, types)
            };
            room = room.saturating_sub(printed.len());
            components.push(printed);
            if room == 0 {
                break;
            }
        }
        components
    }

    /// A constructor or an exception, with its arguments.
    fn constructor(
        &self,
        name: &str,
        component: &Component,
        types: &mut Types<'a, Program>,
    ) -> String {
        if let Some(record) = self.inline_record(component) {
            let fields = self.components(record, types).concat();
            return format!("{name} of {{ {fields}}}");
        }
        let mut text = name.to_owned();
        for (position, &ty) in component.types.iter().enumerate() {
            let room = MAX_PRINTED.saturating_sub(text.len());
            text.push_str(if position == 0 { " of " } else { " * " });
            text.push_str(&types.at(ty, Level::Atom, room));
        }
        text
    }

    /// The inline record that is a constructor's only argument. Its parameters must be those of the
    /// constructor's type, for its fields are printed with their names.
    fn inline_record(&self, constructor: &Component) -> Option<DeclId> {
        let [only] = constructor.types[..] else { return None };
        let node = self.program.ty(only);
        let Head::Con(id) = node.head else { return None };
        let args = node.args.iter().map(|&arg| self.program.ty(arg).head);
        let parameters = (0..).map(Head::Var).take(node.args.len());
        if is_inline(self.program, id) && args.eq(parameters) { Some(id) } else { None }
    }
}

fn variance_mark(variance: Variance) -> &'static str {
    match variance {
        Variance::POSITIVE => "+",
        Variance::NEGATIVE => "-",
        Variance::NEITHER => "+-",
        Variance::BOTH => "",
    }
}
