//! How OCaml lays out the values of a type, as far as a program's declarations show it.
//!
//! Code that is compiled against a signature builds and reads values as that signature lays them
//! out. So matching and linking compare layouts as well as types.

use super::storage::{Storage, Stored};
use crate::is_inline;
use rustc_hash::{FxHashMap, FxHashSet};
use typecert_kernel::{DeclId, Declaration, Head, Kind, Program, builtin};

/// Where a type's values are known to be no pointers. Each case promises more than the one before.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Immediacy {
    /// Nowhere.
    Unknown,
    /// On 64-bit machines, as `[@@immediate64]` says.
    On64Bits,
    /// Everywhere, as `[@@immediate]` says.
    Always,
}

impl Immediacy {
    /// What a declaration's attributes promise.
    pub fn marked<'a>(attributes: impl IntoIterator<Item = &'a str>) -> Immediacy {
        let promise = |attribute| match attribute {
            "immediate" => Immediacy::Always,
            "immediate64" => Immediacy::On64Bits,
            _ => Immediacy::Unknown,
        };
        attributes.into_iter().map(promise).max().unwrap_or(Immediacy::Unknown)
    }
}

/// Some attributes of each of some declarations.
pub(super) type Attributes<'a> = FxHashMap<DeclId, &'a [&'a str]>;

/// Answers questions about the layouts of one program's types.
pub struct Layouts<'a> {
    program: &'a Program,
    /// The attributes that the source has and the program does not record.
    unrecorded: Option<&'a Attributes<'a>>,
    storage: Storage,
}

impl<'a> Layouts<'a> {
    /// The layouts of a program whose tables are well formed.
    pub fn new(program: &'a Program) -> Layouts<'a> {
        Layouts { program, unrecorded: None, storage: Storage::default() }
    }

    pub(super) fn with_unrecorded(mut self, attributes: &'a Attributes<'a>) -> Layouts<'a> {
        for (&id, own) in attributes {
            if own.contains(&"unboxed") {
                self.storage.mark_unboxed(id);
            }
        }
        Layouts { unrecorded: Some(attributes), ..self }
    }

    /// Whether a type is marked `[@@unboxed]`, so that a value of it is just its one component.
    pub fn is_unboxed(&self, id: DeclId) -> bool {
        self.storage.is_unboxed(self.program, id)
    }

    /// Whether a record's fields are all floats, which OCaml stores flat. An inline record is never
    /// flat, since its block has the constructor's tag.
    pub fn is_record_of_floats(&mut self, id: DeclId) -> bool {
        let declaration = self.declaration(id);
        if declaration.kind != Kind::Record || self.is_unboxed(id) || is_inline(self.program, id) {
            return false;
        }
        self.storage.holds_only_floats(self.program, id)
    }

    /// The position of the parameter that a type is at run time, as in `type 'a same = 'a`.
    pub fn wrapped_parameter(&mut self, id: DeclId) -> Option<usize> {
        match self.storage.stored(self.program, id) {
            Stored::AsParameter(position) => Some(position),
            _ => None,
        }
    }

    /// Where a type's values are no pointers, whatever its arguments are.
    pub fn immediacy(&mut self, mut id: DeclId) -> Immediacy {
        let mut seen = FxHashSet::default();
        while seen.insert(id) {
            let declaration = self.declaration(id);
            if matches!(id, builtin::INT | builtin::CHAR | builtin::UNIT) {
                return Immediacy::Always;
            }
            id = match (declaration.kind, declaration.manifest) {
                (Kind::Variant | Kind::Record, _) if self.is_unboxed(id) => {
                    let Stored::As(inner) = self.storage.stored(self.program, id) else { break };
                    inner
                }
                (Kind::Variant, _) if is_enumeration(declaration) => return Immediacy::Always,
                (Kind::Abstract, None) => return Immediacy::marked(self.attributes(id)),
                // OCaml looks at the head alone, so `int same` is not known to be immediate.
                (Kind::Abstract, Some(manifest)) => {
                    let Head::Con(head) = self.program.ty(manifest).head else { break };
                    head
                }
                _ => break,
            };
        }
        Immediacy::Unknown
    }

    fn declaration(&self, id: DeclId) -> &'a Declaration {
        &self.program.declarations[id.index()]
    }

    fn attributes(&self, id: DeclId) -> impl Iterator<Item = &'a str> {
        let names = &self.program.names;
        let recorded = self.declaration(id).attributes.iter();
        let unrecorded = self.unrecorded.and_then(|all| all.get(&id).copied()).unwrap_or_default();
        recorded.map(|name| names[name.index()].as_str()).chain(unrecorded.iter().copied())
    }
}

/// Whether a variant has constructors, and none of them has an argument.
fn is_enumeration(variant: &Declaration) -> bool {
    let are_constant = variant.components.iter().all(|constructor| constructor.types.is_empty());
    are_constant && !variant.components.is_empty()
}
