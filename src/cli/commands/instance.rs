use super::{Saving, Types, no, report_with};
use crate::{Class, Proof, Result};
use serde_json::json;
use typecert_certs::command::{Answer, Console, Outcome};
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
        let outcome =
            match infer::instance(crate::stated(&left, &right, System::RankN)?, self.solve) {
                Ok(certificate) => self.yes(&Proof::of(certificate)?, console.json)?,
                Err(error) if error.class() != Class::No => return Err(error),
                Err(error) => {
                    let reason = error
                        .notes()
                        .iter()
                        .fold(error.message().to_owned(), |text, note| format!("{text}: {note}"));
                    no(if console.json {
                        Answer::Json(json!({ "reason": reason }))
                    } else {
                        format!("{reason}\n").into()
                    })
                }
            };
        console.report(None, Ok(outcome));
        Ok(())
    }

    fn yes(&self, proof: &Proof, json: bool) -> Result<Outcome> {
        let certificate = proof.theorem().certificate();
        let Claim::Instance { types, solution, .. } = &certificate.claims[0] else {
            unreachable!("the elaborator makes this claim")
        };
        let names = Names::new(&certificate.program);
        let ([left, right], solution) = (names.pair(types)?, names.solution(types, solution)?);
        let answer = self.saving.deliver(proof, || {
            if json {
                return report_with(proof, json!({ "solution": super::bindings_json(&solution) }));
            }
            let ending = match (self.solve, solution.is_empty()) {
                (false, _) => "",
                (true, true) => " as they are",
                (true, false) => " after",
            };
            Ok(format!(
                "`{right}` is an instance of `{left}`{ending}\n{}",
                super::bindings_text(&solution)
            )
            .into())
        })?;
        Ok(answer.into())
    }
}
