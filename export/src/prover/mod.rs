//! An isomorphism as a file for Coq or Agda. The witnesses are normalised, and each round trip is
//! proved by an explicit term that follows the type.

mod dialect;
mod proofs;
mod values;

pub(super) use dialect::Dialect;

use crate::witnesses::Isomorphism;
use typecert_certs::witness::Derivation;
use typecert_kernel::{System, Theorem};
use typecert_syntax::{Class, Diagnostic, Result};
use values::{Evaluator, Neutral, Value};

pub(super) fn file(
    theorem: &Theorem,
    isomorphism: Isomorphism,
    dialect: Dialect,
    stem: &str,
) -> Result<String> {
    let Isomorphism { types: pair, witnesses } = isomorphism;
    let plain = stem.starts_with(|letter: char| letter.is_ascii_alphabetic())
        && stem.chars().all(|letter| letter.is_ascii_alphanumeric() || "_-".contains(letter));
    if dialect == Dialect::Agda
        && (!plain || dialect.keywords().split_whitespace().any(|word| word == stem))
    {
        return Err(Diagnostic::new(
            Class::Input,
            format!(
                "`{}` cannot be the name of an Agda module, so the file needs another",
                stem.escape_debug()
            ),
        ));
    }
    let steps = Derivation(theorem);
    let program = &theorem.certificate().program;
    let mut evaluator = Evaluator::new(theorem, dialect);
    let mut variables: Vec<String> = pair
        .names
        .iter()
        .map(|name| evaluator.identifiers.fresh(&program.names[name.index()]))
        .collect();
    let types = [witnesses[1], witnesses[0]].map(|witness| steps.ty(witness.body));
    // Where `let` is polymorphic each type quantifies its own variables, and elsewhere they are constants.
    let polymorphic = program.system.has_local_polymorphism();
    let own = types
        .map(|ty| if polymorphic { crate::witnesses::levels(steps, ty, 0) } else { Vec::new() });
    let constants = if polymorphic { Vec::new() } else { variables.clone() };
    variables.resize(
        witnesses
            .iter()
            .map(|witness| steps.depth(witness.body) as usize)
            .fold(variables.len(), usize::max),
        dialect.unit().into(),
    );
    let names = |side: usize| -> Vec<String> {
        own[side].iter().map(|&level| variables[level as usize].clone()).collect()
    };
    let mut body = String::new();
    for (side, name) in ["First", "Second"].into_iter().enumerate() {
        let ty = dialect.for_all_types(
            &names(side),
            &evaluator.type_text(theorem, types[side], &variables, &mut Vec::new())?,
        );
        body += &dialect.type_definition(name, &ty);
    }
    let converted = |side: usize, argument: Value| {
        Value::conversion(witnesses[side], own[1 - side].clone(), &variables, argument)
    };
    let argument = || Value::from(Neutral::variable("x"));
    let sides =
        [("forward", "backward", "First", "Second"), ("backward", "forward", "Second", "First")];
    for (side, (name, _, from, to)) in sides.into_iter().enumerate() {
        let value = evaluator.at_types(converted(side, argument()), &names(1 - side))?;
        let function = names(1 - side)
            .iter()
            .rfold(evaluator.quote(&value)?, |body, name| dialect.lambda(name, &body));
        body +=
            &dialect.definition(name, &dialect.arrow(from, to), &dialect.lambda("x", &function));
    }
    for (side, (name, inverse, from, _)) in sides.into_iter().enumerate() {
        let own = names(side);
        let round_trip =
            evaluator.at_types(converted(1 - side, converted(side, argument())), &own)?;
        let proved = proofs::round_trip(&mut evaluator, round_trip, types[side], &own, &variables)?;
        let at_own = |term: &str| {
            [term.to_owned()].iter().chain(&own).cloned().collect::<Vec<_>>().join(" ")
        };
        let equation = dialect.equation(&at_own(&format!("{inverse} ({name} x)")), &at_own("x"));
        let mut statement = dialect.for_all_types(&own, &equation);
        let mut proof = own.iter().rfold(proved.term, |body, name| dialect.lambda(name, &body));
        for (number, hypothesis) in proved.hypotheses.iter().enumerate().rev() {
            statement = dialect.arrow(hypothesis, &statement);
            proof = dialect.lambda(&proofs::hypothesis_name(number), &proof);
        }
        statement = dialect.for_all("x", from, &statement);
        proof = dialect.lambda("x", &proof);
        let mut notes = Vec::new();
        if proved.uses_extensionality {
            statement = dialect.arrow("Extensionality", &statement);
            proof = dialect.lambda("ext", &proof);
            notes.push("This needs extensionality: functions that agree everywhere are equal.");
        }
        if !proved.hypotheses.is_empty() {
            notes.push("This needs parametricity, as one hypothesis for each coordinate of x that is used at");
            notes.push("another instance: it does not depend on the type variables that it does not mention.");
        }
        body += &dialect.theorem(
            &notes,
            &format!("{inverse}{}{name}", dialect.joint()),
            &statement,
            &proof,
        );
    }
    Ok(dialect.file(stem, &constants, &evaluator.constructors, program.system == System::F, &body))
}
