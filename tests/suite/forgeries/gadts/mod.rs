//! Forgeries on GADTs. Most weaken a declaration, so that a pattern shows less than its steps use.

mod constraints;
mod cycles;
mod declarations;
mod equalities;
mod rules;

use super::Forge;
use crate::support::options;
use typecert::Source;
use typecert_kernel::{Component, DeclId, Declaration, Fault, Head, Kind, TypeId};

const EQ: &str = "type (_, _) eq = Refl : ('a, 'a) eq";

/// Two constructors that show the same thing.
const WITNESS: &str = "type _ t = A : int t | B : int t";

impl Forge {
    #[track_caller]
    fn with_rectypes(text: &str) -> Forge {
        let proof = typecert::check(&Source::new("test.ml", text), &options().rectypes(true));
        Forge::of(&proof.unwrap_or_else(|error| panic!("{error}")))
    }

    /// The last declaration with this name.
    #[track_caller]
    pub(super) fn called(&self, name: &str) -> DeclId {
        let has_name = |own: &Declaration| self.program.names[own.name.index()] == name;
        let position = self.program.declarations.iter().rposition(has_name);
        DeclId(position.unwrap_or_else(|| panic!("no declaration is called {name}")) as u32)
    }

    #[track_caller]
    fn type_called(&mut self, name: &str) -> &mut Declaration {
        let id = self.called(name);
        &mut self.program.declarations[id.index()]
    }

    /// The first constructor with this name.
    #[track_caller]
    fn constructor(&mut self, name: &str) -> &mut Component {
        let name = self.name(name);
        let mut all = self.program.declarations.iter_mut().flat_map(|own| &mut own.components);
        all.find(|component| component.name == name).expect("no such constructor")
    }

    /// Gives a constructor other indices.
    #[track_caller]
    fn index(&mut self, constructor: &str, indices: &[&str]) {
        let indices: Vec<TypeId> = indices.iter().map(|index| self.written(index)).collect();
        self.constructor(constructor).indices = Some(self.ty(Head::Product, &indices));
    }

    /// Forgets a type's constructors.
    #[track_caller]
    fn make_abstract(&mut self, name: &str) {
        let declaration = self.type_called(name);
        declaration.kind = Kind::Abstract;
        declaration.components.clear();
    }

    #[track_caller]
    fn fails_in_type(&self, name: &str, fault: Fault) {
        self.fails_in("declaration", self.called(name).index(), fault);
    }
}
