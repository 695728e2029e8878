//! Decides Di Cosmo's type isomorphisms. Both types are put in normal form, the forms are matched
//! up to the renaming of variables, and the witnesses are read off the match.

mod colouring;
mod explain;
mod forest;
mod names;
mod normalise;
mod renaming;
mod theory;
pub mod witness;

pub use explain::NormalForms;
pub use forest::{Axioms, Forest, has_one_part};
pub use theory::Theory;

use crate::infer::about_types;
use renaming::Partner;
use typecert_kernel::{Certificate, Pair, System};
use typecert_syntax::lower::Stated;
use typecert_syntax::{Class, Diagnostic, Result, Tables};

/// The system in which to read the types of a question, since it allows those of every theory.
pub const READING: System = System::F;

/// The proof that two types are isomorphic, or why they are not; and their normal forms if they were
/// asked for.
pub type Decision<Proof> = (Result<Proof, String>, Option<NormalForms>);

/// Decides whether two types are isomorphic. `explain` asks for their normal forms.
///
/// `check` puts a certificate to the kernel. It is called here since the witnesses that keep the most
/// names may pass one of its limits where others do not.
pub fn decide<Proof>(
    stated: Stated,
    theory: Theory,
    explain: bool,
    check: impl Fn(Certificate) -> Result<Proof>,
) -> Result<Decision<Proof>> {
    let Stated { tables, pair } = theory.restate(stated)?;
    let mut forest = Forest::new(&tables, &pair, theory.axioms())?;
    let normal_forms = |forest: &Forest, positions: &[usize]| {
        explain.then(|| forest.normal_forms(&tables, &pair, positions)).transpose()
    };
    let known = match forest.find_partners()? {
        Ok(partners) => partners,
        Err(failure) => {
            let reason = forest.reason(&tables, &pair, failure);
            return Ok((Err(reason), normal_forms(&forest, &[])?));
        }
    };
    let better =
        if theory == Theory::Ml { forest.better_match(&tables, &pair, &known) } else { None };

    let mut prove = |partners: &[Partner]| -> Result<Decision<Proof>> {
        let positions = forest.adopt(partners)?;
        let forms = normal_forms(&forest, &positions)?;
        let certificate = certify(tables.clone(), pair.clone(), &forest, &positions)?;
        Ok((Ok(check(certificate)?), forms))
    };
    let Some(better) = better else { return prove(&known) };
    match prove(&better) {
        Err(error) if error.class() == Class::Declined => prove(&known),
        outcome => outcome,
    }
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
