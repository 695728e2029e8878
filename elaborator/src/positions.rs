//! Finds a constructor or a field by its name, with no search through its declaration.

use rustc_hash::FxHashMap;
use typecert_kernel::{DeclId, Name, Program};

/// Each constructor's and field's position in its declaration, by the declaration and the name.
pub(crate) fn positions(program: &Program) -> FxHashMap<(DeclId, Name), usize> {
    let mut positions = FxHashMap::default();
    for (id, declaration) in (0..).map(DeclId).zip(&program.declarations) {
        for (position, component) in declaration.components.iter().enumerate() {
            positions.insert((id, component.name), position);
        }
    }
    positions
}
