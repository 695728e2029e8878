//! Decides Di Cosmo's type isomorphisms. Both types are put in normal form, the forms are matched
//! up to the renaming of variables, and the witnesses are read off the match.

mod colouring;
mod explain;
mod forest;
mod normalise;
mod renaming;
mod theory;
pub mod witness;

pub use explain::NormalForms;
pub use forest::{Axioms, Forest, has_one_part};
pub use theory::Theory;

use crate::infer::about_types;
use typecert_kernel::{Certificate, Pair, System};
use typecert_syntax::lower::Stated;
use typecert_syntax::{Class, Diagnostic, Result, Tables};

/// The system in which to read the types of a question, since it allows those of every theory.
pub const READING: System = System::F;

/// The proof that two types are isomorphic, or why they are not; and their normal forms if
/// `explain` asks for them.
pub fn decide(
    stated: Stated,
    theory: Theory,
    explain: bool,
) -> Result<(Result<Certificate, String>, Option<NormalForms>)> {
    let Stated { tables, pair } = theory.restate(stated)?;
    let mut forest = Forest::new(&tables, &pair, theory.axioms())?;
    let matched = forest.match_coordinates()?;
    let forms = if explain {
        let partners = matched.as_deref().unwrap_or_default();
        Some(forest.normal_forms(&tables, &pair, partners)?)
    } else {
        None
    };
    let answer = match matched {
        Ok(partners) => Ok(certify(tables, pair, &forest, &partners)?),
        Err(failure) => Err(forest.reason(&tables, &pair, failure)),
    };
    Ok((answer, forms))
}

/// Writes the two witnesses of a match, and types them.
fn certify(
    mut tables: Tables,
    pair: Pair,
    forest: &Forest,
    partners: &[usize],
) -> Result<Certificate> {
    let [forward, backward] = witness::both(&mut tables, forest, &pair, partners)?;
    let witnesses = [forward.emit(&mut tables), backward.emit(&mut tables)];
    about_types(tables, |inference| inference.isomorphic(pair, witnesses)).map_err(blame_witness)
}

/// A type error in a witness is a fault of the code that wrote it, and no answer to the question.
fn blame_witness(error: Diagnostic) -> Diagnostic {
    if error.class() != Class::No {
        return error;
    }
    Diagnostic::new(Class::Internal, format!("a witness is ill typed: {}", error.message()))
}
