//! The parameters of a declaration as the source has them, with their `constraint`s.

use super::limits::MAX_PRINTED;
use super::names::Names;
use super::types::{Level, Types};
use crate::spread_marks::{Marked, Spread, spread};
use typecert_kernel::{DeclId, Declaration, Head, Program, TypeId, Variance};

/// A parameter before a type's name.
pub(super) struct WrittenParameter {
    pub name: String,
    /// The declaration's own parameter that it is, if it is one or is the row of one.
    pub level: Option<u32>,
    /// The type that it must be.
    pub constraint: Option<TypeId>,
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

/// The marks that say of a constraint's variables just what the declaration does.
pub(super) fn constraint_marks(
    names: &Names,
    declaration: &Declaration,
    constraint: TypeId,
) -> String {
    let variables = |variance| {
        let parts = spread(names.program, &[Marked { constraint, variance, is_injective: true }]);
        let leveled = |(ty, part): (TypeId, Spread)| match names.program.ty(ty).head {
            Head::Var(level) => Some((level, part)),
            _ => None,
        };
        Vec::from_iter(parts.into_iter().filter_map(leveled))
    };
    let mut marks = String::new();
    for (variance, mark) in [(Variance::POSITIVE, '+'), (Variance::NEGATIVE, '-')] {
        let variables = variables(variance);
        let is_true = |&(level, part): &(u32, Spread)| {
            let declared = declaration.parameters.get(level as usize);
            declared.is_some_and(|&(_, declared)| declared == part.variance())
        };
        let says_something = variables.iter().any(|(_, part)| part.variance() != Variance::BOTH);
        if says_something && variables.iter().all(is_true) {
            marks.push(mark);
        }
    }
    let mut variables = variables(Variance::BOTH);
    variables.retain(|(_, part)| part.is_injective || part.is_lost);
    let is_marked = |&(level, _): &(u32, Spread)| names.is_injective(declaration, level);
    if !variables.is_empty() && variables.iter().all(is_marked) {
        marks.push('!');
    }
    marks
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
