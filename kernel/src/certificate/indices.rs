//! Positions in a certificate's tables, with a type for each table so that they cannot be mixed.

macro_rules! indices {
    ($($(#[$doc:meta])* $name:ident,)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(pub u32);

        impl $name {
            /// Its position in its table.
            pub fn index(self) -> usize {
                self.0 as usize
            }
        }
    )*};
}

indices! {
    /// An entry of [`Program::names`](super::Program::names).
    Name,
    /// An entry of [`Program::types`](super::Program::types).
    TypeId,
    /// An entry of [`Program::declarations`](super::Program::declarations).
    DeclId,
    /// An entry of [`Program::modules`](super::Program::modules).
    ModuleId,
    /// An entry of [`Program::assumptions`](super::Program::assumptions).
    AssumptionId,
    /// An entry of [`Program::members`](super::Program::members).
    MemberId,
    /// An entry of [`Program::terms`](super::Program::terms).
    TermId,
    /// An entry of [`Certificate::steps`](super::Certificate::steps).
    StepId,
}
