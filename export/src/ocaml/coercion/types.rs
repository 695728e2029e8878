//! The types of a coercion, as OCaml writes them.

use super::{BOTTOM, TOP, Writer, constructor};
use crate::ocaml::notation::{abstract_type, applied, is_label};
use crate::ocaml::standard::is_standard;
use typecert_certs::witness::{MAX_TEXT, too_long};
use typecert_kernel::{Head, Kind, Name, TypeId, Variance, builtin};
use typecert_syntax::{OwnedType, Result, deeper};

/// The most recursive types in a file. Equations that are not regular would need more without end.
const MAX_RECURSIVE: usize = 200_000;

impl Writer<'_> {
    /// Defines each recursive type that has been mentioned, and those that the definitions mention.
    pub(super) fn define_types(&mut self) -> Result<Vec<String>> {
        let mut definitions = Vec::new();
        while let Some(ty) = self.undefined_types.pop() {
            if definitions.len() > MAX_RECURSIVE {
                return Err(too_long());
            }
            let unfolded = self.comparisons.tables.normal(ty);
            let body = self.ty(unfolded)?;
            let name = &self.recursive_types[&ty];
            definitions.push(format!("{name} = {} of {body} Lazy.t", constructor(name)));
        }
        Ok(definitions)
    }

    pub(super) fn ty(&mut self, ty: TypeId) -> Result<String> {
        if let Some(name) = self.recursive_name(ty) {
            return Ok(name);
        }
        let ty = self.comparisons.tables.expanded(ty);
        let OwnedType { head, args } = self.comparisons.tables.owned_node(ty);
        let mut parts = Vec::with_capacity(args.len());
        for &arg in &args {
            parts.push(deeper(|| self.ty(arg))?);
        }
        let text = match head {
            Head::Top => self.extreme("top", TOP),
            Head::Bottom => self.extreme("bot", BOTTOM),
            Head::Field(_) => parts.concat(),
            Head::Arrow(_) => format!("({})", parts.join(" -> ")),
            Head::Product | Head::Tuple { .. } if parts.is_empty() => "unit".into(),
            Head::Product | Head::Tuple { .. } => format!("({})", parts.join(" * ")),
            Head::Record => self.object_type(&args, &parts),
            Head::Variant | Head::Sum if parts.is_empty() => self.extreme("bot", BOTTOM),
            Head::Variant | Head::Sum => self.variant_type(&args, &parts),
            _ => applied(&self.opaque_name(head, parts.len()), &parts),
        };
        if text.len() > MAX_TEXT {
            return Err(too_long());
        }
        Ok(text)
    }

    /// The name of the greatest or the least type, which the file must then define.
    fn extreme(&mut self, name: &str, definition: &'static str) -> String {
        self.extremes.insert(definition);
        name.into()
    }

    /// `< x : int; y : bool >`, from a record's fields and the text of each one's contents.
    fn object_type(&mut self, fields: &[TypeId], contents: &[String]) -> String {
        let labels = self.labels_of(fields);
        let methods: Vec<String> =
            labels.iter().zip(contents).map(|(label, ty)| format!("{label} : {ty}")).collect();
        format!("< {} >", methods.join("; "))
    }

    /// ``[ `A of int | `B of bool ]``, from a sum's cases and the text of each one's contents.
    fn variant_type(&mut self, cases: &[TypeId], contents: &[String]) -> String {
        let labels = self.labels_of(cases);
        let tags: Vec<String> =
            labels.iter().zip(contents).map(|(label, ty)| format!("`{label} of {ty}")).collect();
        format!("[ {} ]", tags.join(" | "))
    }

    fn labels_of(&mut self, components: &[TypeId]) -> Vec<String> {
        let mut labels = Vec::new();
        for (position, &component) in components.iter().enumerate() {
            let name = self.comparisons.tables.node(component).head.field();
            labels.push(self.label(name, position));
        }
        labels
    }

    /// The method or tag of a component. One of a sum has no name, and goes by its position.
    pub(super) fn label(&mut self, name: Option<Name>, position: usize) -> String {
        let Some(name) = name else { return format!("In{}", position + 1) };
        if let Some(label) = self.labels.get(&name) {
            return label.clone();
        }
        let wanted = self.comparisons.tables.text(name);
        let label = if is_label(wanted) { wanted.into() } else { self.label_names.fresh(wanted) };
        self.labels.insert(name, label.clone());
        label
    }

    /// The name of a type that has no structure here. Unless OCaml has it, the user supplies it.
    pub(super) fn opaque_name(&mut self, head: Head, arity: usize) -> String {
        if let Some(name) = self.opaque_types.get(&head) {
            return name.clone();
        }
        let tables = &self.comparisons.tables;
        let wanted = match head {
            Head::Con(id) => Some(tables.declaration(id).name),
            Head::Var(level) => self.variables.get(level as usize).copied(),
            _ => None,
        };
        let wanted = wanted.map_or("variable", |name| tables.text(name));
        let mut name = wanted.to_owned();
        if !self.is_ocamls_own(head, arity) {
            name = self.type_names.fresh(wanted);
            self.given.push(abstract_type(&name, arity));
        }
        self.opaque_types.insert(head, name.clone());
        name
    }

    /// A type that the user has declared with a variance is the user's, whatever it is called.
    fn is_ocamls_own(&self, head: Head, arity: usize) -> bool {
        let Head::Con(id) = head else { return false };
        let tables = &self.comparisons.tables;
        let declaration = tables.declaration(id);
        let is_invariant =
            declaration.parameters.iter().all(|&(_, variance)| variance == Variance::BOTH);
        id.0 < builtin::COUNT || (is_invariant && is_standard(tables.text(declaration.name), arity))
    }

    /// The name of a type, if an equation defines it.
    pub(super) fn recursive_name(&mut self, ty: TypeId) -> Option<String> {
        let tables = &mut self.comparisons.tables;
        let ty = tables.expanded(ty);
        let Head::Con(id) = tables.node(ty).head else { return None };
        let declaration = tables.declaration(id);
        if declaration.kind != Kind::Equation {
            return None;
        }
        if let Some(name) = self.recursive_types.get(&ty) {
            return Some(name.clone());
        }
        let name = self.type_names.fresh(tables.text(declaration.name));
        self.undefined_types.push(ty);
        self.recursive_types.insert(ty, name.clone());
        Some(name)
    }
}
