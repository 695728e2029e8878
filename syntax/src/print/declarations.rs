//! Declarations of types, exceptions and externals.

use super::types::Level;
use super::{MAX_PRINTED, Names, Types, quoted, within_limit};
use crate::Result;
use typecert_kernel::{Component, DeclId, Head, Kind, Label, Name, Program, TypeId, Variance};

impl<'a> Names<'a> {
    pub fn types(&'a self) -> Types<'a, Program> {
        Types::new(self, self.program)
    }

    /// A group of types or an exception, each on a line.
    pub fn declarations(&'a self, group: &[DeclId], recursive: bool) -> Result<String> {
        let declare = || group.iter().for_each(|&id| self.declare(self.declaration(id)));
        let is_type =
            group.iter().all(|id| self.program.declarations[id.index()].kind != Kind::Exception);

        if recursive && is_type {
            declare();
        }
        let lines = group.iter().enumerate().map(|(n, &id)| {
            let keyword = match self.program.declarations[id.index()].kind {
                Kind::Exception => "exception",
                _ if n > 0 => "and",
                _ if recursive => "type",
                _ => "type nonrec",
            };
            let line = within_limit(format!("{keyword} {}", self.definition(id)))?;
            self.spend(line.len()).map(|()| line)
        });
        let text = lines.collect::<Result<Vec<String>>>()?.join("\n");
        if is_type {
            declare();
        }
        Ok(text)
    }

    fn definition(&'a self, id: DeclId) -> String {
        let declaration = &self.program.declarations[id.index()];
        let mut types =
            self.types().naming(declaration.parameters.iter().map(|parameter| parameter.0));
        let (name, (manifest, originals)) = (
            self.inside(self.declaration(id)).unwrap_or(self.declaration(id)),
            self.visible_manifest(id),
        );
        if declaration.kind == Kind::Exception {
            return self.constructor(name, &declaration.components[0], &mut types);
        }
        let hidden =
            declaration.private || (declaration.kind == Kind::Abstract && manifest.is_none());
        let parameters = (0..).zip(&declaration.parameters).map(|(level, (_, variance))| {
            let mark = match *variance {
                Variance::POSITIVE if hidden => "+",
                Variance::NEGATIVE if hidden => "-",
                Variance::NEITHER if hidden => "+-",
                _ => "",
            };
            let is_injective = hidden
                && declaration
                    .attributes
                    .iter()
                    .any(|&name| self.text(name) == format!("!{level}"));
            format!(
                "{mark}{}{}",
                if is_injective { "!" } else { "" },
                types.variable(Head::Var(level))
            )
        });
        let parameters: Vec<String> = parameters.collect();
        let mut text = match &parameters[..] {
            [] => String::new(),
            [only] => format!("{only} "),
            _ => format!("({}) ", parameters.join(", ")),
        } + name;
        let private = if declaration.private { " = private " } else { " = " };
        if let Some(manifest) = manifest {
            text.push_str(if declaration.kind == Kind::Abstract { private } else { " = " });
            text.push_str(&types.at(manifest, Level::Any, MAX_PRINTED));
        }
        self.stand_in(id, &originals);
        let components = self.components(id, &mut types);
        match declaration.kind {
            Kind::Record => text.extend([private, "{ ", &components.concat(), "}"]),
            Kind::Variant if components.is_empty() => text.extend([private, "|"]),
            Kind::Variant => text.extend([private, &components.join(" | ")]),
            _ => {}
        }
        text.extend(
            declaration
                .attributes
                .iter()
                .filter(|&&name| !self.text(name).starts_with('!'))
                .map(|&name| format!(" [@@{}]", self.value(name))),
        );
        text
    }

    fn components(&self, id: DeclId, types: &mut Types<'a, Program>) -> Vec<String> {
        let (declaration, mut components, mut room) =
            (&self.program.declarations[id.index()], Vec::new(), MAX_PRINTED);
        for component in &declaration.components {
            let name = self.value(component.name);
            let printed = match declaration.kind {
                Kind::Record => format!(
                    "{}{name} : {}; ",
                    if component.mutable { "mutable " } else { "" },
                    types.at(component.types[0], Level::Any, room)
                ),
                _ => self.constructor(&name, component, types),
            };
            room = room.saturating_sub(printed.len());
            components.push(printed);
            if room == 0 {
                break;
            }
        }
        components
    }

    fn constructor(
        &self,
        name: &str,
        component: &Component,
        types: &mut Types<'a, Program>,
    ) -> String {
        if let [only] = component.types[..]
            && let typecert_kernel::Type { head: Head::Con(id), args } =
                &self.program.types[only.index()]
            && crate::tables::is_inline(self.program, *id)
            && args
                .iter()
                .zip(0..)
                .all(|(arg, level)| self.program.types[arg.index()].head == Head::Var(level))
        {
            return format!("{name} of {{ {}}}", self.components(*id, types).concat());
        }
        let mut text = name.to_owned();
        for (n, &ty) in component.types.iter().enumerate() {
            text.extend([
                if n == 0 { " of " } else { " * " },
                &types.at(ty, Level::Atom, MAX_PRINTED.saturating_sub(text.len())),
            ]);
        }
        text
    }

    /// What follows the colon of an `external`.
    pub(super) fn external(
        &self,
        mut ty: TypeId,
        types: &mut Types<'a, Program>,
        symbols: &[Box<[u8]>],
        attributes: &[(u32, Name)],
    ) -> Result<String> {
        let mut text = String::new();
        for position in 1.. {
            let node = &self.program.types[ty.index()];
            let (label, part, rest) = match node.head {
                Head::Arrow(label) => (label, node.args[0], Some(node.args[1])),
                _ => (Label::Plain, ty, None),
            };
            if let Label::Labelled(name) | Label::Optional(name) = label {
                text.extend([
                    if label == Label::Optional(name) { "?" } else { "" },
                    &self.value(name),
                    ":",
                ]);
            }
            let printed = types.at(part, Level::Product, MAX_PRINTED);
            text = within_limit(
                text + &match attributes.iter().find(|attribute| attribute.0 == position) {
                    Some(&(_, name)) => format!("({printed} [@{}])", self.value(name)),
                    None => printed,
                },
            )?;
            let Some(rest) = rest else { break };
            text.push_str(" -> ");
            ty = rest;
        }
        text.push_str(" =");
        text.extend(symbols.iter().map(|symbol| format!(" {}", quoted(symbol))));
        text.extend(
            attributes
                .iter()
                .filter(|attribute| attribute.0 == 0)
                .map(|&(_, name)| format!(" [@@{}]", self.value(name))),
        );
        Ok(text)
    }
}
