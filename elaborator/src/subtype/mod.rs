//! Subtyping and equality of recursive types, by the algorithms of Di Cosmo, Pottier and Rémy.
//!
//! A pair of types holds unless that leads to a contradiction. Most pairs need all the pairs of
//! their arguments. Two products whose components permute need a matching instead: each component
//! on the right (a *row*) must be served by a component of its own on the left (a *column*).

mod atoms;
mod coercions;
mod engine;
mod exploration;
mod flattening;
mod matching;
mod partition;
mod refutations;

pub use engine::{Engine, PairId};

use coercions::Coercions;
use typecert_kernel::{Certificate, Claim, Head, Relation, StepRows};
use typecert_syntax::lower::Stated;
use typecert_syntax::{Result, Tables};

/// What is asked about two types.
#[derive(Clone, Copy, Debug)]
pub struct Question {
    /// How the left type should relate to the right.
    pub relation: Relation,
    /// Products inside products of the same kind are merged first.
    pub flatten: bool,
    /// How many coercions to certify, at most.
    pub coercions: usize,
}

/// A proof or a refutation, and whether more coercions fit than it has.
pub fn decide(stated: Stated, question: Question) -> Result<(Certificate, bool)> {
    let Stated { mut tables, mut pair } = stated;
    let relation = question.relation;
    atoms::close_order(&mut tables)?;
    if question.flatten {
        flattening::flatten(&mut tables, &mut pair)?;
    }

    let mut engine = Engine::new(relation);
    if relation.equal {
        engine.classes = Some(partition::classes(&mut tables, relation, [pair.left, pair.right])?);
    }
    engine.keeps_alternatives = relation.permutes || has_permuting_tuple(&tables);
    let root = engine.compare(&mut tables, pair.left, pair.right)?;

    let mut comparisons = Vec::new();
    let Coercions { roots, has_more } = if engine.holds(root) {
        engine.coercions(&mut tables, root, question.coercions, &mut comparisons)?
    } else {
        let refutation = engine.refutation(root, &mut comparisons);
        Coercions { roots: vec![refutation], has_more: false }
    };
    let mut claims = Vec::new();
    for comparison in roots {
        // The engine expands abbreviations, but a claim is about the types as they were stated.
        comparisons[comparison as usize].left = pair.left;
        comparisons[comparison as usize].right = pair.right;
        claims.push(Claim::Compared { comparison, names: pair.names.clone() });
    }
    let certificate =
        Certificate { program: tables.program, comparisons, steps: StepRows::default(), claims };
    Ok((certificate, has_more))
}

/// Whether some tuple's components permute under every relation.
fn has_permuting_tuple(tables: &Tables) -> bool {
    tables.program.types.iter().any(|ty| matches!(ty.head, Head::Tuple { permutes: true, .. }))
}
