//! One entry of a printed signature, or of a list of assumptions.

use typecert_kernel::{AssumptionId, DeclId, ModuleId, Name};

/// One entry of a signature, or one assumption.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Entry {
    /// `val`, `external`, `type`, `exception`, `module`, `module type`, or `order` for one atom
    /// below another.
    pub kind: &'static str,
    /// Its name in full, as in `M.x`.
    pub name: String,
    /// A value's type.
    pub ty: Option<String>,
    /// The whole entry, as an interface would have it.
    pub text: String,
    /// The entries of a structure.
    pub members: Vec<Entry>,
}

/// Where a program makes an assumption.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Trusted {
    /// In a type or an exception.
    Declaration(DeclId),
    /// In its order of atoms.
    Order,
    /// In its table of assumed values.
    Value(AssumptionId),
    /// In a value that another file's structure or signature lists.
    Listed(ModuleId, Name),
    /// In the shape of another file's module.
    Shape(ModuleId),
}

impl Entry {
    /// An entry with no type and no members.
    pub(super) fn new(kind: &'static str, name: &str, text: String) -> Entry {
        Entry { kind, name: name.into(), ty: None, text, members: Vec::new() }
    }
}

/// Where a program makes an assumption.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Trusted {
    /// In a type or an exception.
    Declaration(DeclId),
    /// In its order of atoms.
    Order,
    /// In its table of assumed values.
    Value(AssumptionId),
    /// In a value that another file's structure or signature lists.
    Listed(ModuleId, Name),
    /// In the shape of another file's module.
    Shape(ModuleId),
}
