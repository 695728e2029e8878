//! The command `unify`, which finds a most general unifier by one of three algorithms.

use crate::cli::answers::{bindings_json, bindings_text, no, report_with};
use crate::cli::inputs::Types;
use crate::cli::outputs::Saving;
use crate::questions::read_types;
use crate::{Proof, Result};
use serde_json::json;
use typecert_certs::command::{Answer, Console};
use typecert_elaborator::unify::{self, Algorithm, Outcome};
use typecert_kernel::{Claim, System};
use typecert_syntax::print::Names;

/// Find the most general unifier of two types
#[derive(clap::Args)]
#[command(after_help = "Example: typecert unify \"'a -> 'a list\" \"'b * int -> 'c\" --trace")]
pub struct Unify {
    #[command(flatten)]
    types: Types,
    #[arg(long, value_name = "X", value_enum, default_value = "huet")]
    algorithm: Choice,
    /// Show the algorithm's steps
    #[arg(long)]
    trace: bool,
    #[command(flatten)]
    saving: Saving,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Choice {
    Robinson,
    PatersonWegman,
    Huet,
}

impl Unify {
    pub fn run(&self, console: &mut Console) -> Result<()> {
        let [left, right] = self.types.texts()?;
        let stated = read_types(&left, &right, System::Ml)?;
        let algorithm = match self.algorithm {
            Choice::Robinson => Algorithm::Robinson,
            Choice::PatersonWegman => Algorithm::PatersonWegman,
            Choice::Huet => Algorithm::Huet,
        };
        let Outcome { answer, trace } = unify::solve(stated, algorithm, self.trace)?;
        let outcome = match answer {
            Ok(certificate) => {
                self.proved(&Proof::certify(certificate)?, &trace, console.json)?.into()
            }
            Err(reason) => no(refused(&reason, &trace, console.json)),
        };
        console.report(None, Ok(outcome));
        Ok(())
    }

    fn proved(&self, proof: &Proof, trace: &[String], json: bool) -> Result<Answer> {
        let certificate = proof.theorem().certificate();
        let Claim::Unifies { types, solution } = &certificate.claims[0] else {
            unreachable!("the elaborator makes this claim")
        };
        let solution = Names::new(&certificate.program).solution(types, solution)?;
        self.saving.deliver(proof, || {
            if json {
                let more = json!({ "solution": bindings_json(&solution), "trace": trace });
                return report_with(proof, more);
            }
            let mut text = trace_text(trace);
            if solution.is_empty() {
                text += "the types are equal as they are\n";
            } else {
                text += &bindings_text(&solution);
            }
            Ok(text.into())
        })
    }
}

fn refused(reason: &str, trace: &[String], json: bool) -> Answer {
    if json {
        return Answer::Json(json!({ "reason": reason, "trace": trace }));
    }
    format!("{}no unifier: {reason}\n", trace_text(trace)).into()
}

fn trace_text(trace: &[String]) -> String {
    trace.iter().map(|line| format!("{line}\n")).collect()
}
