//! Makes types, takes them apart, and prints them.

use super::Minimal;
use typecert_kernel::{DeclId, Head, Name, TermId, TypeId};
use typecert_syntax::print::Names;
use typecert_syntax::{OwnedType, Result};

/// The most characters of a type that a message shows.
const TYPE_WIDTH: usize = 600;

/// A field of a record type, or a tag of a variant type.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Field {
    /// Its label.
    pub name: Name,
    /// The type of what it holds.
    pub ty: TypeId,
}

/// The two sides of a function's type.
#[derive(Clone, Copy)]
pub(super) struct Arrow {
    /// The type of the argument.
    pub from: TypeId,
    /// The type of the result.
    pub to: TypeId,
}

impl Minimal<'_> {
    /// A type as a message shows it.
    pub(super) fn text(&self, ty: TypeId) -> String {
        Names::new(&self.tables.program).types().brief(ty, TYPE_WIDTH)
    }

    /// A type's head and arguments, after unfolding.
    pub(super) fn open(&mut self, ty: TypeId) -> OwnedType {
        let ty = self.tables.unfolded(ty).unwrap_or(ty);
        self.tables.owned_node(ty)
    }

    /// A type with no arguments.
    pub(super) fn leaf(&mut self, head: Head) -> TypeId {
        self.tables.ty(head, &[])
    }

    /// A declared type with no arguments.
    pub(super) fn constant(&mut self, id: DeclId) -> TypeId {
        self.leaf(Head::Con(id))
    }

    /// The type of a function of one parameter.
    pub(super) fn arrow(&mut self, from: TypeId, to: TypeId) -> TypeId {
        self.tables.ty(Head::ARROW, &[from, to])
    }

    /// The type of a function of any number of parameters.
    pub(super) fn arrows(&mut self, parameters: &[TypeId], result: TypeId) -> TypeId {
        let mut ty = result;
        for &parameter in parameters.iter().rev() {
            ty = self.arrow(parameter, ty);
        }
        ty
    }

    /// The sides of the type of a term that is used as a function. `bot` is below `top -> bot`.
    pub(super) fn sides(&mut self, term: TermId, ty: TypeId) -> Result<Arrow> {
        let node = self.open(ty);
        match node.head {
            Head::Arrow(_) => Ok(Arrow { from: node.args[0], to: node.args[1] }),
            Head::Bottom => Ok(Arrow { from: self.leaf(Head::Top), to: ty }),
            _ => {
                let message = format!("a value of type `{}` is used as a function", self.text(ty));
                Err(self.fault(term, message))
            }
        }
    }

    /// A record or a variant. The kernel wants its fields in the order of their names.
    pub(super) fn labelled(&mut self, head: Head, mut fields: Vec<Field>) -> TypeId {
        fields.sort_unstable();
        let mut arguments = Vec::with_capacity(fields.len());
        for Field { name, ty } in fields {
            arguments.push(self.tables.ty(Head::Field(name), &[ty]));
        }
        self.tables.ty(head, &arguments)
    }

    /// The fields of a record or a variant.
    pub(super) fn fields(&self, ty: &OwnedType) -> Vec<Field> {
        ty.args.iter().filter_map(|&argument| self.as_field(argument)).collect()
    }

    /// The type under one label of a record or a variant.
    pub(super) fn field(&self, ty: &OwnedType, name: Name) -> Option<TypeId> {
        let mut fields = ty.args.iter().filter_map(|&argument| self.as_field(argument));
        fields.find(|field| field.name == name).map(|field| field.ty)
    }

    fn as_field(&self, argument: TypeId) -> Option<Field> {
        let node = self.tables.node(argument);
        Some(Field { name: node.head.field()?, ty: node.args[0] })
    }

    /// Checks that the type written in an annotation is complete, as there are no unknowns for
    /// holes.
    pub(super) fn refuse_holes(&self, term: TermId, written: TypeId) -> Result<()> {
        let is_hole = |part: TypeId| matches!(self.tables.node(part).head, Head::Hole(_));
        if self.tables.parts(written).into_iter().any(is_hole) {
            return Err(self.unsupported(term, "`_` in a type, in system `sub`"));
        }
        Ok(())
    }
}
