//! The parameters of a declaration as the source has them, with their `constraint`s.

use super::limits::MAX_PRINTED;
use super::names::Names;
use super::types::{Level, Types};
use typecert_kernel::{DeclId, Head, Program, TypeId};

/// A parameter before a type's name.
pub(super) struct WrittenParameter {
    pub name: String,
    /// The declaration's own parameter that it is, if it is one or is the row of one.
    pub level: Option<u32>,
    /// The type that it must be.
    constraint: Option<TypeId>,
}

pub(super) fn written_parameters(
    names: &Names,
    id: DeclId,
    types: &mut Types<Program>,
) -> Vec<WrittenParameter> {
    let declaration = &names.program.declarations[id.index()];
    let levels = (0..).take(declaration.parameters.len());
    let own: Vec<String> =
        levels.map(|level| types.variable(Head::Var(level)).to_owned()).collect();
    if declaration.constraints.is_empty() {
        return (0..)
            .zip(own)
            .map(|(level, name)| WrittenParameter { name, level: Some(level), constraint: None })
            .collect();
    }
    let mut parameters: Vec<WrittenParameter> = Vec::new();
    for &constraint in &declaration.constraints {
        let level = variable_of(names, constraint)
            .filter(|&level| parameters.iter().all(|earlier| earlier.level != Some(level)));
        let is_plain = level.is_some() && names.program.ty(constraint).args.is_empty();
        let name = match level {
            Some(level) => types.variable(Head::Var(level)).to_owned(),
            None => types.variables.bind(""),
        };
        parameters.push(WrittenParameter {
            name,
            level,
            constraint: Some(constraint).filter(|_| !is_plain),
        });
    }
    parameters
}

/// The level of the variable that a constraint is, or that its row has.
fn variable_of(names: &Names, constraint: TypeId) -> Option<u32> {
    let mut scratch = names.scratch.as_ref()?.borrow_mut();
    let unfolded = scratch.unfolded(constraint)?;
    match scratch.node(scratch.node(unfolded).row_variable().unwrap_or(unfolded)).head {
        Head::Var(level) => Some(level),
        _ => None,
    }
}

/// What follows a definition, with a space before each `constraint`.
pub(super) fn constraint_clauses(
    parameters: &[WrittenParameter],
    types: &mut Types<Program>,
) -> String {
    let mut text = String::new();
    for WrittenParameter { name, constraint, .. } in parameters {
        if let Some(constraint) = *constraint {
            text.extend([
                " constraint ",
                name,
                " = ",
                &types.at(constraint, Level::Any, MAX_PRINTED),
            ]);
        }
    }
    text
}
