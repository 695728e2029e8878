//! Declarations of types and exceptions.

use super::constraints::{
    WrittenParameter, constraint_clauses, constraint_marks, written_parameters,
};
use super::limits::{MAX_PRINTED, within_limit};
use super::names::Names;
use super::types::{Level, Types};
use crate::{Result, is_inline};
use typecert_kernel::{
    Component, DeclId, Declaration, Head, Kind, Name, Program, TypeId, Variance, builtin,
};

/// An attribute of this mark and a number, such as `!0`, says that that parameter is injective.
const INJECTIVE: char = '!';

/// The attribute of a record of floats. OCaml works it out, and has no way to write it.
const FLAT: &str = "flat";
/// Nor is this, which marks a type whose definition could not be read.
const UNREAD: &str = "unread";

/// How much of a type's definition is printed.
#[derive(Clone, Copy)]
pub(super) struct Shown {
    pub manifest: Option<TypeId>,
    pub kind: Kind,
}

impl Shown {
    pub fn all_of(declaration: &Declaration) -> Shown {
        Shown { manifest: declaration.manifest, kind: declaration.kind }
    }
}

impl<'a> Names<'a> {
    /// A group of types or an exception, each on a line.
    pub fn declarations(&'a self, group: &[DeclId], recursive: bool) -> Result<String> {
        // The names of a recursive group hide others already in its own definitions.
        if recursive {
            self.bring_into_scope(group);
        }
        let named: Vec<(&str, DeclId)> = group
            .iter()
            .map(|&id| (self.text(self.program.declarations[id.index()].name), id))
            .collect();
        if recursive && let Some(text) = self.class_types(&named)? {
            self.spend(text.len())?;
            return Ok(text);
        }
        let mut lines = Vec::new();
        for (position, &id) in group.iter().enumerate() {
            let path = self.declaration(id);
            let name = self.view.borrow().inside(path).unwrap_or(path);
            let keyword = match (position, recursive) {
                (0, true) => "type",
                (0, false) => "type nonrec",
                _ => "and",
            };
            let line = if self.program.declarations[id.index()].kind == Kind::Exception {
                within_limit(self.extension(id, name))?
            } else {
                format!("{keyword} {}", self.definition(id, name)?)
            };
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

    /// `exception E of t`, or `type u += E of t`.
    pub(super) fn extension(&'a self, id: DeclId, name: &str) -> String {
        let declaration = &self.program.declarations[id.index()];
        let mut types = self.types().naming(declaration.parameters.iter().map(|&(name, _)| name));
        let extended = match declaration.manifest {
            Some(extended) => types.at(extended, Level::Any, MAX_PRINTED),
            None if declaration.private => self.type_name(builtin::EXN).into_owned(),
            None => {
                return format!(
                    "exception {}",
                    self.constructor(name, id, &declaration.components[0], &mut types)
                );
            }
        };
        let private = if declaration.private { "private " } else { "" };
        format!(
            "type {extended} += {private}{}",
            self.constructor(name, id, &declaration.components[0], &mut types)
        )
    }

    /// What follows `type` or `and`, in a signature that is a list of exports.
    fn definition(&'a self, id: DeclId, name: &str) -> Result<String> {
        // Within the manifest, the types that this one renames go by their own names.
        let manifest = self.visible_manifest(id);
        for &original in &manifest.originals {
            self.view.borrow_mut().withdraw_stand_in(original);
        }
        let shown =
            Shown { manifest: manifest.ty, kind: self.program.declarations[id.index()].kind };
        self.definition_with(id, name, shown, &manifest.originals)
    }

    /// What follows `type` or `and`.
    pub(super) fn type_definition(
        &'a self,
        id: DeclId,
        name: &str,
        shown: Shown,
    ) -> Result<String> {
        self.definition_with(id, name, shown, &[])
    }

    /// After its manifest, the type stands in for the `originals`.
    fn definition_with(
        &'a self,
        id: DeclId,
        name: &str,
        shown: Shown,
        originals: &[DeclId],
    ) -> Result<String> {
        let declaration = &self.program.declarations[id.index()];
        let mut types = self.types().naming(declaration.parameters.iter().map(|&(name, _)| name));
        let parameters = written_parameters(self, id, &mut types);
        let mut text = self.parameters(declaration, &parameters, shown);
        text.push_str(name);
        // `private` goes before the constructors or fields, or if there are none before the manifest.
        let last_equals = if declaration.private { " = private " } else { " = " };
        if let Some(ty) = shown.manifest {
            text.push_str(if declaration.kind == Kind::Abstract { last_equals } else { " = " });
            text.push_str(&self.manifest(id, ty, &mut types));
        }
        for &original in originals {
            self.view.borrow_mut().add_stand_in(original, id);
        }
        let constraints = constraint_clauses(&parameters, &mut types);
        if shown.kind != declaration.kind {
            return within_limit(text + &constraints);
        }
        let components = self.components(id, &mut types);
        match declaration.kind {
            Kind::Extensible => text.extend([last_equals, ".."]),
            Kind::Record => text.extend([last_equals, "{ ", &components.concat(), "}"]),
            Kind::Variant if components.is_empty() => text.extend([last_equals, "|"]),
            Kind::Variant => text.extend([last_equals, &components.join(" | ")]),
            _ => {}
        }
        text.push_str(&constraints);
        for &attribute in &declaration.attributes {
            let is_unwritten =
                declaration.home.is_some() && [FLAT, UNREAD].contains(&self.text(attribute));
            if !is_unwritten && !self.text(attribute).starts_with(INJECTIVE) {
                text.extend([" [@@", &self.value(attribute), "]"]);
            }
        }
        within_limit(text)
    }

    /// A manifest. That of a private row does not show its row variable, which is the type itself.
    fn manifest(&self, id: DeclId, ty: TypeId, types: &mut Types<'a, Program>) -> String {
        let is_private_row = self
            .scratch
            .as_ref()
            .is_some_and(|scratch| scratch.borrow().private_row(id) == Some(ty));
        if !is_private_row {
            return types.at(ty, Level::Any, MAX_PRINTED);
        }
        types.made(Level::Any, |scratch| {
            let mut row = scratch.owned_node(ty);
            row.args[0] = scratch.ty(Head::Hole(0), &[]);
            scratch.ty(row.head, &row.args)
        })
    }

    /// What stands before a type's name, given what is printed after it.
    fn parameters(
        &self,
        declaration: &Declaration,
        written: &[WrittenParameter],
        shown: Shown,
    ) -> String {
        // Variance and injectivity are marked only where they do not follow from a definition.
        let is_abstract =
            matches!(shown.kind, Kind::Abstract | Kind::Extensible) && shown.manifest.is_none();
        let has_marks = declaration.private || is_abstract;
        let mut parameters = Vec::new();
        for own in written {
            let mut parameter = String::new();
            if let Some(level) = own.level.filter(|_| has_marks) {
                let (_, variance) = declaration.parameters[level as usize];
                // OCaml has no mark for a parameter that is ignored.
                let is_ignored = variance == Variance::NEITHER && declaration.home.is_some();
                parameter.push_str(variance_mark(if is_ignored {
                    Variance::POSITIVE
                } else {
                    variance
                }));
                if self.is_injective(declaration, level) {
                    parameter.push('!');
                }
            } else if let Some(constraint) = own.constraint.filter(|_| has_marks) {
                parameter.push_str(&constraint_marks(self, declaration, constraint));
            }
            let is_unnamed = own
                .level
                .is_some_and(|level| self.text(declaration.parameters[level as usize].0) == "_");
            let has_indices =
                declaration.components.iter().any(|component| component.indices.is_some());
            let is_unmentioned =
                has_indices && shown.manifest.is_none() && declaration.constraints.is_empty();
            parameter.push_str(if is_unnamed && is_unmentioned { "_" } else { &own.name });
            parameters.push(parameter);
        }
        match &parameters[..] {
            [] => String::new(),
            [only] => format!("{only} "),
            _ => format!("({}) ", parameters.join(", ")),
        }
    }

    pub(super) fn is_injective(&self, declaration: &Declaration, level: u32) -> bool {
        let is_its_mark = |&attribute| self.text(attribute) == format!("{INJECTIVE}{level}");
        declaration.attributes.iter().any(is_its_mark)
    }

    /// Each constructor, or each field with its semicolon, until they are too long to print.
    fn components(&'a self, id: DeclId, types: &mut Types<'a, Program>) -> Vec<String> {
        let declaration = &self.program.declarations[id.index()];
        let mut components = Vec::new();
        let mut room = MAX_PRINTED;
        for component in &declaration.components {
            let name = self.value(component.name);
            let printed = if declaration.kind == Kind::Record {
                let mutable = if component.mutable { "mutable " } else { "" };
                let ty = types.at(component.types[0], Level::Any, room);
                let atomic = if component.atomic { " [@atomic]" } else { "" };
                format!("{mutable}{name} : {ty}{atomic}; ")
            } else {
                self.constructor(&name, id, component, types)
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
        &'a self,
        name: &str,
        owner: DeclId,
        component: &Component,
        types: &mut Types<'a, Program>,
    ) -> String {
        let Some(indices) = component.indices else {
            let keyword = if component.types.is_empty() { "" } else { " of " };
            return format!("{name}{keyword}{}", self.arguments(component, types));
        };
        // The variables of a GADT's constructor are its own.
        let declaration = &self.program.declarations[owner.index()];
        let of_parameters = declaration.parameters.iter().map(|&(name, _)| name);
        let names: Vec<Name> = of_parameters.chain(component.hidden.iter().copied()).collect();
        let mut types = self.types().naming_all(&names);
        let arguments = self.arguments(component, &mut types);
        let built = match (declaration.kind, declaration.manifest) {
            (Kind::Exception, Some(extended)) => self.program.ty(extended).head,
            _ => Head::Con(owner),
        };
        let result =
            types.made(Level::Atom, |scratch| scratch.ty(built, self.program.ty(indices).args));
        let arrow = if component.types.is_empty() { "" } else { " -> " };
        format!("{name} : {arguments}{arrow}{result}")
    }

    /// A constructor's arguments, or its inline record.
    fn arguments(&'a self, component: &Component, types: &mut Types<'a, Program>) -> String {
        if let Some(record) = self.inline_record(component) {
            return format!("{{ {}}}", self.components(record, types).concat());
        }
        let mut text = String::new();
        for (position, &ty) in component.types.iter().enumerate() {
            let room = MAX_PRINTED.saturating_sub(text.len());
            text.push_str(if position == 0 { "" } else { " * " });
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
