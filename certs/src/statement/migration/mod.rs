//! Ties a certificate of version 1 to a file that has modules.
//!
//! Such a certificate states the file with its modules flattened, which was not sound. So its
//! derivation and its assumptions count for nothing here. The file is checked afresh, the new
//! certificate is put to the kernel and tied to the file like any other, and each old claim must
//! follow from a new one. Throughout, *old* means the certificate's, and *new* means the file's.

mod inferred;
mod signature;
mod types;

use super::{File, refusal};
use crate::certify;
use inferred::Inferred;
use rustc_hash::FxHashSet;
use typecert_kernel::{Certificate, Claim, Form, Literal, Program};
use typecert_syntax::lower::Reading;
use typecert_syntax::{Class, Diagnostic, Result, Source};

/// Finds a certificate for a file. It is not trusted.
pub type Recheck = fn(&Source, &Reading) -> Result<Certificate>;

const REASON: &str = "the file uses modules and the certificate has none, as in version 1, so the file is checked afresh";

/// Requires the file to be well typed, and to have the claims of an old certificate.
pub(super) fn require_same_claims(
    old: &Certificate,
    source: &Source,
    reading: &Reading,
    recheck: Option<Recheck>,
) -> Result<()> {
    let Some(recheck) = recheck else {
        let message = "not supported: `--source` for a certificate of version 1 about modules, \
                       in `typecert-verify`";
        let hint = "`typecert verify` checks the file afresh for it, and `typecert check -o` makes \
                    a new certificate";
        return Err(Diagnostic::new(Class::Declined, message).note(hint));
    };
    compare_afresh(old, source, reading, recheck).map_err(|error| error.note(REASON))
}

fn compare_afresh(
    old: &Certificate,
    source: &Source,
    reading: &Reading,
    recheck: Recheck,
) -> Result<()> {
    if !old.claims.iter().all(|claim| matches!(claim, Claim::Program(_) | Claim::Value { .. })) {
        return Err(refusal(source, "it has a claim that is not about the program"));
    }
    let theorem = certify(recheck(source, reading)?, Class::Internal)?;
    let new = theorem.certificate();
    let file = File::read(source, reading, new)?;
    let partners = file.compare(new)?.partners;
    // No claim rests on this, but it tells most edited files from the one that was certified.
    if constants(&old.program) != constants(&new.program) {
        return Err(refusal(source, "it has other constants"));
    }

    let mut tables = file.lowered.tables;
    let mut resolver = file.lowered.resolver.expect("a program that has a source has a resolver");
    let difference = resolver.with(&mut tables, |lowering| {
        signature::first_difference(old, lowering, Inferred::new(new, partners))
    })?;
    if let Some(problem) = difference {
        return Err(refusal(source, &problem));
    }
    // The report lists the old assumptions, so the file must not rest on others.
    match first_unmentioned(&old.program, &new.program) {
        Some(name) => {
            Err(refusal(source, &format!("it does not mention `{name}`, which the file uses")))
        }
        None => Ok(()),
    }
}

/// The first value that the new program assumes or takes from a module, and whose name the old one
/// does not have. The two versions write paths differently, so only the last word is compared.
fn first_unmentioned<'a>(old: &Program, new: &'a Program) -> Option<&'a str> {
    let variables = old.terms.iter().filter_map(|term| match *term.form {
        Form::Variable(name) => Some(name),
        _ => None,
    });
    let names = variables.chain(old.assumptions.iter().map(|assumption| assumption.name));
    let mentioned: FxHashSet<&str> =
        names.map(|name| last_word(&old.names[name.index()])).collect();
    let mut used = new.terms.iter().filter_map(|term| match *term.form {
        Form::Assumed(id) => Some(new.assumptions[id.index()].name),
        Form::Member(_, name) => Some(name),
        _ => None,
    });
    let unmentioned = used.find(|name| !mentioned.contains(last_word(&new.names[name.index()])))?;
    Some(&new.names[unmentioned.index()])
}

fn last_word(path: &str) -> &str {
    path.trim_end_matches('.').rsplit('.').next().unwrap_or(path)
}

/// Each constant that a program has, as text.
fn constants(program: &Program) -> FxHashSet<String> {
    let mut constants = FxHashSet::default();
    for term in program.terms.iter() {
        match term.form {
            Form::Literal(Literal::Float(text)) => {
                constants.insert(program.names[text.index()].clone());
            }
            Form::Literal(literal) => _ = constants.insert(format!("{literal:?}")),
            _ => {}
        }
    }
    constants
}
