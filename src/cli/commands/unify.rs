use super::{Saving, Types, bindings_json, bindings_text, no, report_with};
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
        let algorithm = match self.algorithm {
            Choice::Robinson => Algorithm::Robinson,
            Choice::PatersonWegman => Algorithm::PatersonWegman,
            Choice::Huet => Algorithm::Huet,
        };
        let Outcome { answer, trace } =
            unify::solve(crate::stated(&left, &right, System::Ml)?, algorithm, self.trace)?;
        let steps: String = trace.iter().map(|line| format!("{line}\n")).collect();
        let outcome = match answer {
            Err(reason) if console.json => {
                no(Answer::Json(json!({ "reason": reason, "trace": trace })))
            }
            Err(reason) => no(format!("{steps}no unifier: {reason}\n").into()),
            Ok(certificate) => {
                let proof = Proof::of(certificate)?;
                let certificate = proof.theorem().certificate();
                let Claim::Unifies { types, solution } = &certificate.claims[0] else {
                    unreachable!("the elaborator makes this claim")
                };
                let solution = Names::new(&certificate.program).solution(types, solution)?;
                self.saving
                    .deliver(&proof, || match (console.json, solution.is_empty()) {
                        (true, _) => report_with(
                            &proof,
                            json!({ "solution": bindings_json(&solution), "trace": trace }),
                        ),
                        (false, true) => {
                            Ok(format!("{steps}the types are equal as they are\n").into())
                        }
                        (false, false) => Ok((steps + &bindings_text(&solution)).into()),
                    })?
                    .into()
            }
        };
        console.report(None, Ok(outcome));
        Ok(())
    }
}
