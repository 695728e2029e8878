//! Names and types in Coq. A name occurs only inside a string, so none can be a command. A type is
//! defined once, when it is first mentioned, which keeps what the certificate shares.

use super::Writer;
use super::notation::{list, string};
use typecert_certs::witness::Derivation;
use typecert_kernel::{Head, Name, StepId, Ty, Type, TypeId};
use typecert_syntax::{OwnedType, deeper};

impl Writer<'_> {
    pub(super) fn name(&self, name: Name) -> String {
        string(self.tables.text(name))
    }

    pub(super) fn names(&self, names: impl IntoIterator<Item = Name>) -> String {
        list(names.into_iter().map(|name| self.name(name)))
    }

    /// A type that is written in the certificate.
    pub(super) fn written(&mut self, ty: TypeId) -> String {
        let ty = self.tables.expanded(ty);
        let is_new = self.defined_types.insert(ty);
        if is_new {
            let OwnedType { head, args } = self.tables.owned_node(ty);
            let args = deeper(|| self.all_written(&args));
            let body = self.node(head, &args);
            self.type_definitions += &format!("Definition t{} := {body}.\n", ty.0);
        }
        format!("t{}", ty.0)
    }

    pub(super) fn all_written(&mut self, types: &[TypeId]) -> String {
        list(types.iter().map(|&ty| self.written(ty)))
    }

    /// A head, applied to a list of arguments unless it is a variable of some kind.
    fn node(&self, head: Head, args: &str) -> String {
        let node = |head: &str| format!("Node {head} {args}");
        match head {
            Head::Var(level) => format!("Var {level}"),
            Head::Bound(index) => format!("Bound {index}"),
            Head::Named(name) => format!("Named {}", self.name(name)),
            Head::Hole(number) | Head::Weak(number) => format!("Hole {number}"),
            Head::Arrow(_) => node("Arrow"),
            Head::Product => node("Product"),
            Head::Sum => node("Sum"),
            Head::Con(id) => node(&format!("(Con {})", id.0)),
            Head::Forall(_) => node("All"),
            Head::Exists(_) => node("Ex"),
            Head::Top => node("Top"),
            Head::Bottom => node("Bottom"),
            // Only `ocaml` has rows, and it is declined before any type is written.
            Head::Record
            | Head::Row(_)
            | Head::Where
            | Head::LabelledProduct
            | Head::Component(_) => node("Struct"),
            Head::Variant => node("Tagged"),
            Head::Field(name) | Head::Tag(name, _) => node(&format!("(Field {})", self.name(name))),
            Head::Tuple { permutes, drops } => node(&format!("(Tuple {permutes} {drops})")),
        }
    }

    /// A type that the kernel computed.
    pub(super) fn computed(&mut self, ty: Ty) -> String {
        let ty = self.add_to_tables(ty);
        self.written(ty)
    }

    pub(super) fn all_computed(&mut self, types: &[Ty]) -> String {
        list(types.iter().map(|&ty| self.computed(ty)))
    }

    fn add_to_tables(&mut self, ty: Ty) -> TypeId {
        if let Some(&known) = self.tabled.get(&ty) {
            return known;
        }
        let Type { head, args } = self.theorem.ty(ty);
        let mut parts = Vec::with_capacity(args.len());
        for &arg in args {
            parts.push(deeper(|| self.add_to_tables(arg)));
        }
        let added = self.tables.ty(head, &parts);
        self.tabled.insert(ty, added);
        added
    }

    /// The type that a step gives to its expression or pattern.
    pub(super) fn type_of(&mut self, id: StepId) -> String {
        self.computed(Derivation(self.theorem).ty(id))
    }

    pub(super) fn types_of(&mut self, steps: &[StepId]) -> String {
        list(steps.iter().map(|&id| self.type_of(id)))
    }
}
