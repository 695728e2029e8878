//! The functions and the theorems of an isomorphism.

use super::contents::{Contents, Function, RoundTrip, parameters_of};
use super::dialect::Dialect;
use super::evaluation::Value;
use super::normal_forms::{Normaliser, TypeArguments};
use super::proofs;
use super::quantifiers::{self, Side};
use super::reading::{self, TypeReader};
use super::store::Store;
use super::tree::{Role, Type, Variable};
use crate::witnesses::Isomorphism;
use rustc_hash::FxHashSet;
use typecert_certs::witness::Derivation;
use typecert_kernel::{System, Theorem, Ty};
use typecert_syntax::Result;

pub(super) fn contents<'a>(
    store: &Store<'a>,
    theorem: &'a Theorem,
    isomorphism: &Isomorphism,
    dialect: Dialect,
) -> Result<Contents<'a>> {
    let steps = Derivation(theorem);
    let [forward, backward] = isomorphism.witnesses;
    let forward = store.evaluate(reading::witness(store, steps, forward)?)?;
    let backward = store.evaluate(reading::witness(store, steps, backward)?)?;
    let [left, right] = types(store, theorem, isomorphism, forward)?;

    let is_system_f = theorem.certificate().program.system == System::F;
    let type_arguments = if is_system_f { TypeArguments::Written } else { TypeArguments::Inferred };
    let mut normaliser = Normaliser::new(store, type_arguments);
    let mut function = |name, witness, from, to| -> Result<Function<'a>> {
        let parameter = store.variable(Role::Value(from))?;
        let body = normaliser.term(store.apply_to_variable(witness, parameter)?, to)?;
        Ok(Function { name, parameter, from, to, body })
    };
    let forward = function("forward", forward, left, right)?;
    let backward = function("backward", backward, right, left)?;

    let parameters = parameters_of(&[left, right]);
    let named = hard_to_infer(&parameters, [left, right]);
    let round_trips = vec![
        round_trip(store, [&forward, &backward], &named, dialect)?,
        round_trip(store, [&backward, &forward], &named, dialect)?,
    ];
    Ok(Contents {
        summary: "Two inverse functions, from a certificate that typecert's kernel has accepted.",
        parameters,
        functions: vec![forward, backward],
        round_trips,
    })
}

/// The two types as the prover will have them.
fn types<'a>(
    store: &Store<'a>,
    theorem: &'a Theorem,
    isomorphism: &Isomorphism,
    forward: &'a Value<'a>,
) -> Result<[&'a Type<'a>; 2]> {
    let program = &theorem.certificate().program;
    let mut reader = TypeReader::new(store, program);
    let mut side = |ty: Ty| -> Result<Side<'a>> {
        let variables = reader.variables(&isomorphism.types.names)?;
        let ty = reader.read(theorem, ty, &reader.as_types(&variables)?)?;
        Ok(Side { variables, ty })
    };
    // Each witness has the other side's type as that of its body.
    let [right, left] = isomorphism.witnesses.map(|witness| Derivation(theorem).ty(witness.body));
    let left = side(left)?;
    let right = side(right)?;
    if !program.system.has_local_polymorphism() {
        // Variables are constants here, so one name is one variable on both sides.
        let shared = right.variables.into_iter().zip(left.variables).collect();
        return Ok([left.ty, store.rename(right.ty, &shared)?]);
    }
    // A trial with an argument that is wholly polymorphic shows which instances are used.
    let argument = store.variable(Role::Value(store.forall(&left.variables, left.ty)?))?;
    let mut trial = Normaliser::new(store, TypeArguments::Inferred);
    trial.term(store.apply_to_variable(forward, argument)?, right.ty)?;
    quantifiers::place(store, &left, &right, &trial.choices)
}

/// The parameters that take arguments, or that one of the types does not mention.
fn hard_to_infer<'a>(
    parameters: &[&'a Variable<'a>],
    types: [&'a Type<'a>; 2],
) -> Vec<&'a Variable<'a>> {
    let mentioned = types.map(|ty| FxHashSet::from_iter(parameters_of(&[ty])));
    let is_hard = |parameter: &&Variable<'a>| {
        let takes_arguments = matches!(parameter.role, Role::Opaque(_, [_, ..]));
        takes_arguments || mentioned.iter().any(|side| !side.contains(parameter))
    };
    parameters.iter().copied().filter(is_hard).collect()
}

fn round_trip<'a>(
    store: &Store<'a>,
    [there, back]: [&Function<'a>; 2],
    named: &[&'a Variable<'a>],
    dialect: Dialect,
) -> Result<RoundTrip<'a>> {
    let value = |function: &Function<'a>| {
        store.evaluate(store.function(&[function.parameter], function.body)?)
    };
    let ty = there.from;
    let subject = store.variable(Role::Value(ty))?;
    let end = store.image(&[value(there)?, value(back)?], subject)?;
    let proof = proofs::equal_to_variable(store, dialect, end, subject)?;
    Ok(RoundTrip { there: there.name, back: back.name, subject, ty, named: named.to_vec(), proof })
}
