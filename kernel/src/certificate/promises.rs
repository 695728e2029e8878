//! What a declaration's attributes promise about its values. Code that is compiled against a
//! signature relies on these, so matching compares them.

use super::{DeclId, Head, Home, Kind, Program, builtin};

/// How the values of a variant or a record are stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Layout {
    /// As a block of pointers to their parts.
    Boxed,
    /// As their one part. The attribute is `unboxed`.
    Unboxed,
    /// As a block of floats, which are copied in. The attribute is `flat`.
    Flat,
}

/// Where a type's values are known to be no pointers. Each case promises more than the one before.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Immediacy {
    /// Nowhere.
    Unknown,
    /// On 64-bit machines. The attribute is `immediate64`.
    On64Bits,
    /// Everywhere. The attribute is `immediate`.
    Always,
}

impl Program {
    fn has_attribute(&self, id: DeclId, attribute: &str) -> bool {
        let attributes = &self.declarations[id.index()].attributes;
        attributes.iter().any(|name| self.names[name.index()] == attribute)
    }

    /// How a variant's or a record's values are stored.
    pub fn layout(&self, id: DeclId) -> Layout {
        // An inline record is unboxed if its constructor is.
        let marked = match self.declarations[id.index()].home {
            Some(Home::Inline(owner)) => owner,
            _ => id,
        };
        if self.has_attribute(marked, "unboxed") {
            Layout::Unboxed
        } else if self.has_attribute(id, "flat") {
            Layout::Flat
        } else {
            Layout::Boxed
        }
    }

    /// The immediacy that a type is marked with.
    pub fn marked_immediacy(&self, id: DeclId) -> Immediacy {
        if self.has_attribute(id, "immediate") {
            Immediacy::Always
        } else if self.has_attribute(id, "immediate64") {
            Immediacy::On64Bits
        } else {
            Immediacy::Unknown
        }
    }

    /// Whether a type is marked `unread`: another file defines it in a way that no certificate can
    /// state, so it only seems to be abstract.
    pub fn is_unread(&self, id: DeclId) -> bool {
        self.declarations[id.index()].expansion().is_none() && self.has_attribute(id, "unread")
    }

    /// Whether a type with this head is abstract or a private abbreviation, and so promises nothing
    /// about its own head: behind its signature it may be one of its arguments.
    pub fn may_be_its_argument(&self, head: Head) -> bool {
        let Head::Con(id) = head else { return false };
        let declaration = &self.declarations[id.index()];
        id.0 >= builtin::COUNT
            && declaration.kind == Kind::Abstract
            && !matches!(declaration.home, Some(Home::Package { .. }))
    }

    /// Whether a parameter is marked injective, by the attribute `!` and its position.
    pub fn is_marked_injective(&self, id: DeclId, position: usize) -> bool {
        self.has_attribute(id, &format!("!{position}"))
    }
}
