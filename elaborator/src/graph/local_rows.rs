//! Rows that mention a locally abstract type. A row's variable stands for the whole row, which is one
//! type inside `fun (type a) -> …` and another outside. So the two sides cannot share the variable.

use super::{Graph, GraphType, Shape};
use typecert_kernel::Head;

/// A row within the scope of a declared type, and the variable that its copy has outside.
pub(super) struct LocalRow {
    inside: GraphType,
    variable_outside: GraphType,
}

impl Graph {
    /// One row for each unknown variable, among the rows of a type that mention a local type.
    fn rows_with(&mut self, ty: GraphType, local: GraphType) -> Vec<[GraphType; 2]> {
        let level = self.level_of(local);
        let mut rows: Vec<[GraphType; 2]> = Vec::new();
        for part in self.reachable(&[ty], level) {
            if !matches!(self.shape(part), Shape::Applied(Head::Row(kind)) if kind.has_variable()) {
                continue;
            }
            let variable = self.args(part)[0];
            let variable = self.find(variable);
            let is_inside =
                self.shape(variable) == Shape::Unknown && self.level_of(variable) >= level;
            let is_new = rows.iter().all(|&[_, known]| known != variable);
            if is_inside && is_new && self.reachable(&[part], level).contains(&local) {
                rows.push([part, variable]);
            }
        }
        rows
    }

    /// The unknown variables of those rows of a type that mention a local type.
    pub fn variables_of_rows_with(&mut self, ty: GraphType, local: GraphType) -> Vec<GraphType> {
        self.rows_with(ty, local).into_iter().map(|[_, variable]| variable).collect()
    }

    /// A copy of a type with a new variable for each such row. `finish_local_rows` must follow.
    pub fn with_rows_apart(&mut self, ty: GraphType, local: GraphType) -> GraphType {
        let mut variables = Vec::new();
        let mut outside = Vec::new();
        for [inside, variable] in self.rows_with(ty, local) {
            let variable_outside = self.unknown();
            variables.push(variable);
            outside.push(variable_outside);
            self.local_rows.push(LocalRow { inside, variable_outside });
        }
        if variables.is_empty() { ty } else { self.instead_of(ty, &variables, &outside) }
    }

    /// Once inference is over, makes each row inside what its copy has become, with its own fields.
    pub fn finish_local_rows(&mut self) {
        while let Some(LocalRow { inside, variable_outside }) = self.local_rows.pop() {
            let Some(own) = self.row(inside) else { continue };
            let Some(variable) = own.variable.filter(|_| !own.is_fixed) else { continue };
            let mut solution = variable_outside;
            if let Some(mut row) = self.row(variable_outside) {
                for (name, field) in &mut row.fields {
                    let own_types = own.fields.get(name).into_iter().flat_map(|own| &own.types);
                    for (ty, &own_type) in field.types.iter_mut().rev().zip(own_types.rev()) {
                        *ty = own_type;
                    }
                }
                solution = row.build(|head, args| self.make(head, args));
            }
            self.respell(variable, solution);
        }
    }
}
