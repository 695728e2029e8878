//! The types that OCaml predefines, and that a program declares only if it needs them. Each is an
//! assumed declaration with no home, and is known by its name and its shape.

use super::{DeclId, Kind, Program, Variance};

/// A predefined type that is not among the built-in ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Predefined {
    /// `bytes`
    Bytes,
    /// `floatarray`
    FloatArray,
    /// `extension_constructor`
    ExtensionConstructor,
    /// `'a eff`, an effect that is answered with an `'a`.
    Effect,
    /// `('a, 'b) continuation`, which is resumed with an `'a` and then gives a `'b`.
    Continuation,
    /// `'a iarray`
    ImmutableArray,
    /// `'a atomic_loc`, an atomic field that holds an `'a`.
    AtomicLocation,
}

impl Predefined {
    /// The one with this name.
    pub fn named(name: &str) -> Option<Predefined> {
        Some(match name {
            "bytes" => Predefined::Bytes,
            "floatarray" => Predefined::FloatArray,
            "extension_constructor" => Predefined::ExtensionConstructor,
            "eff" => Predefined::Effect,
            "continuation" => Predefined::Continuation,
            "iarray" => Predefined::ImmutableArray,
            "atomic_loc" => Predefined::AtomicLocation,
            _ => return None,
        })
    }

    /// The variance of each parameter.
    pub fn variances(self) -> &'static [Variance] {
        match self {
            Predefined::Effect | Predefined::AtomicLocation => &[Variance::BOTH],
            Predefined::Continuation => &[Variance::NEGATIVE, Variance::POSITIVE],
            Predefined::ImmutableArray => &[Variance::POSITIVE],
            _ => &[],
        }
    }

    /// The kind of its declaration.
    pub fn kind(self) -> Kind {
        if self == Predefined::Effect { Kind::Extensible } else { Kind::Abstract }
    }
}

impl Program {
    /// The predefined type that a declaration is, if it is one.
    pub fn predefined(&self, id: DeclId) -> Option<Predefined> {
        let declaration = &self.declarations[id.index()];
        if !declaration.assumed || declaration.home.is_some() || declaration.manifest.is_some() {
            return None;
        }
        let predefined = Predefined::named(&self.names[declaration.name.index()])?;
        let variances = declaration.parameters.iter().map(|(_, variance)| variance);
        let has_its_shape =
            declaration.kind == predefined.kind() && variances.eq(predefined.variances());
        has_its_shape.then_some(predefined)
    }
}
