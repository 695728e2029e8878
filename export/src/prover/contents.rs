//! What a file says, in no prover's syntax.

use super::tree::{Proof, Shape, Term, Type, Variable};
use rustc_hash::FxHashSet;

pub(super) struct Contents<'a> {
    /// The comment at the top.
    pub summary: &'static str,
    /// The implicit parameters of every function and theorem.
    pub parameters: Vec<&'a Variable<'a>>,
    pub functions: Vec<Function<'a>>,
    pub round_trips: Vec<RoundTrip<'a>>,
}

/// `name (parameter : from) : to := body`
pub(super) struct Function<'a> {
    pub name: &'static str,
    pub parameter: &'a Variable<'a>,
    pub from: &'a Type<'a>,
    pub to: &'a Type<'a>,
    pub body: &'a Term<'a>,
}

/// The theorem `back (there subject) = subject`.
pub(super) struct RoundTrip<'a> {
    pub there: &'static str,
    pub back: &'static str,
    pub subject: &'a Variable<'a>,
    pub ty: &'a Type<'a>,
    /// The implicit parameters that a prover might not infer, so that both calls give them by name.
    pub named: Vec<&'a Variable<'a>>,
    pub proof: &'a Proof<'a>,
}

/// The free variables and opaque constructors of some types, in the order in which they appear.
pub(super) fn parameters_of<'a>(types: &[&'a Type<'a>]) -> Vec<&'a Variable<'a>> {
    let mut parameters = Vec::new();
    let mut seen = FxHashSet::default();
    let mut pending: Vec<_> = types.iter().rev().copied().collect();
    while let Some(ty) = pending.pop() {
        match ty.shape {
            Shape::Forall(bound, _) => _ = seen.insert(bound),
            Shape::Variable(variable) | Shape::Opaque(variable, _) if seen.insert(variable) => {
                parameters.push(variable);
            }
            _ => {}
        }
        pending.extend(ty.shape.parts().into_iter().rev());
    }
    parameters
}
