//! The command `instance`, which decides whether one type is an instance of another.

use crate::cli::answers::{bindings_json, bindings_text, no, report_with};
use crate::cli::inputs::Types;
use crate::cli::outputs::Saving;
use crate::questions::read_types;
use crate::{Class, Diagnostic, Proof, Result};
use serde_json::json;
use typecert_certs::command::{Answer, Console};
use typecert_elaborator::infer;
use typecert_kernel::{Claim, System};
use typecert_syntax::print::Names;

/// Decide whether B is an instance of A
#[derive(clap::Args)]
#[command(
    after_help = "Example: typecert instance \"'a -> 'a\" \"(forall 'b. 'b -> 'b) -> int -> int\""
)]
pub struct Instance {
    #[command(flatten)]
    types: Types,
    /// Take free variables as unknowns that both types share, and print the most general instantiator
    #[arg(long)]
    solve: bool,
    #[command(flatten)]
    saving: Saving,
}

impl Instance {
    pub fn run(&self, console: &mut Console) -> Result<()> {
        let [left, right] = self.types.texts()?;
        let stated = read_types(&left, &right, System::RankN)?;
        let outcome = match infer::instance(stated, self.solve) {
            Ok(certificate) => self.proved(&Proof::certify(certificate)?, console.json)?.into(),
            Err(error) if error.class() == Class::No => no(refused(&error, console.json)),
            Err(error) => return Err(error),
        };
        console.report(None, Ok(outcome));
        Ok(())
    }

    fn proved(&self, proof: &Proof, json: bool) -> Result<Answer> {
        let certificate = proof.theorem().certificate();
        let Claim::Instance { types, solution, .. } = &certificate.claims[0] else {
            unreachable!("the elaborator makes this claim")
        };
        let names = Names::new(&certificate.program);
        let [left, right] = names.pair(types)?;
        let solution = names.solution(types, solution)?;
        self.saving.deliver(proof, || {
            if json {
                return report_with(proof, json!({ "solution": bindings_json(&solution) }));
            }
            let ending = if !self.solve {
                ""
            } else if solution.is_empty() {
                " as they are"
            } else {
                " after"
            };
            let bindings = bindings_text(&solution);
            Ok(format!("`{right}` is an instance of `{left}`{ending}\n{bindings}").into())
        })
    }
}

/// A "no" is an answer to the question, so it goes to standard output, and on one line.
fn refused(error: &Diagnostic, json: bool) -> Answer {
    let mut reason = error.message().to_owned();
    for note in error.notes() {
        reason += &format!(": {note}");
    }
    if json { Answer::Json(json!({ "reason": reason })) } else { format!("{reason}\n").into() }
}
