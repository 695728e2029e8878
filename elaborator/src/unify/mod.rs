//! Three algorithms for first-order unification, from the appendix of Giannini's report.

mod huet;
mod paterson_wegman;
mod problem;
mod robinson;
#[cfg(test)]
mod testing;

use problem::{Event, Failure, Problem};
use typecert_kernel::{Certificate, Claim, StepRows, TypeId};
use typecert_syntax::lower::Stated;
use typecert_syntax::print::Names;
use typecert_syntax::{Result, Tables};

/// The most characters of a type that a trace or a failure shows.
const TYPE_WIDTH: usize = 200;

/// A way to find a most general unifier. All three agree, up to the names of variables.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Algorithm {
    /// Binds one variable at a time, and can take exponential time.
    Robinson,
    /// Collects classes of equal nodes from the top down, in linear time.
    PatersonWegman,
    /// Merges classes of equal nodes by union-find, in almost linear time.
    #[default]
    Huet,
}

/// What came of unifying two types.
pub struct Outcome {
    /// The certificate, or why there is no unifier.
    pub answer: Result<Certificate, String>,
    /// A line for each thing that the algorithm did, if a trace was asked for.
    pub trace: Vec<String>,
}

/// Unifies two types. Only Robinson's algorithm gives an error, when it reaches its limit.
pub fn solve(stated: Stated, algorithm: Algorithm, traces: bool) -> Result<Outcome> {
    let Stated { mut tables, pair } = stated;
    let left = tables.expanded(pair.left);
    let right = tables.expanded(pair.right);
    let mut problem = Problem { tables: &mut tables, trace: traces.then(Vec::new) };
    let solved = match algorithm {
        Algorithm::Robinson => robinson::unify(&mut problem, left, right)?,
        Algorithm::PatersonWegman => paterson_wegman::unify(&mut problem, left, right),
        Algorithm::Huet => huet::unify(&mut problem, left, right),
    };
    let events = problem.trace.unwrap_or_default();

    let names = Names::new(&tables.program);
    let mut printer = names.types();
    // A large problem has many variables, so they are named only if a type is to be printed.
    if traces || solved.is_err() {
        printer = printer.naming(pair.names.iter().copied());
    }
    let mut text = |ty: TypeId| printer.brief(ty, TYPE_WIDTH);
    let mut trace = Vec::with_capacity(events.len());
    for Event { action, left, right } in events {
        trace.push(format!("{:<10}{}  with  {}", action.name(), text(left), text(right)));
    }
    let answer = match solved {
        Ok(solution) => Ok(certificate(tables, Claim::Unifies { types: pair, solution })),
        Err(failure) => Err(explain(failure, text)),
    };
    Ok(Outcome { answer, trace })
}

/// A unifier is its own evidence, so its certificate has no steps.
fn certificate(tables: Tables, claim: Claim) -> Certificate {
    Certificate {
        claims: vec![claim],
        program: tables.program,
        comparisons: Vec::new(),
        steps: StepRows::default(),
    }
}

fn explain(failure: Failure, mut text: impl FnMut(TypeId) -> String) -> String {
    match failure {
        Failure::Clash { left, right } => {
            format!("`{}` clashes with `{}`", text(left), text(right))
        }
        Failure::Cycle { part, whole } => format!(
            "there is a cycle: `{}` would have to be `{}`, and so to occur in itself",
            text(part),
            text(whole)
        ),
    }
}
