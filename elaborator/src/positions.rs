//! Finds a constructor or a field by its name, with no search through its declaration.

use rustc_hash::FxHashMap;
use typecert_kernel::{DeclId, Declaration, Name, Program};

/// Each constructor's and field's position in its declaration, by the declaration and the name.
pub(crate) type Positions = FxHashMap<(DeclId, Name), usize>;

/// Those of all of a program's declarations.
pub(crate) fn positions(program: &Program) -> Positions {
    let mut positions = Positions::default();
    for (id, declaration) in (0..).map(DeclId).zip(&program.declarations) {
        add_positions(&mut positions, id, declaration);
    }
    positions
}

/// Adds those of one declaration.
pub(crate) fn add_positions(positions: &mut Positions, id: DeclId, declaration: &Declaration) {
    for (position, component) in declaration.components.iter().enumerate() {
        positions.insert((id, component.name), position);
    }
}
