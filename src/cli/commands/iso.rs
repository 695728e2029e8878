//! The command `iso`, which decides whether two types are isomorphic.

use crate::cli::answers::{no, report_with};
use crate::cli::inputs::Types;
use crate::cli::outputs::Saving;
use crate::questions::read_for_iso;
use crate::{Proof, Result, Theory};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use serde_json::{Value, json};
use typecert_certs::command::{Answer, Console};
use typecert_elaborator::iso::{self, NormalForms};
use typecert_export::show::{Renaming, Renamings};

/// Decide whether two types are isomorphic, and print both witnesses
#[derive(clap::Args)]
#[command(after_help = "Example: typecert iso \"'a * 'b -> 'c\" \"'b -> 'a -> 'c\" -o curry.cert")]
pub struct Iso {
    #[command(flatten)]
    types: Types,
    /// The equations that may be used
    #[arg(long, value_name = "T", default_value = "ml", value_parser = theories())]
    theory: Theory,
    /// Also print the normal forms, and the renaming of variables
    #[arg(long, visible_alias = "normal-forms")]
    explain: bool,
    #[command(flatten)]
    saving: Saving,
}

/// Reads a theory by its name.
fn theories() -> impl TypedValueParser<Value = Theory> {
    let names = Theory::ALL.map(|(_, name)| name);
    PossibleValuesParser::new(names).map(|given: String| {
        let found = Theory::ALL.into_iter().find(|&(_, name)| name == given);
        found.map(|(theory, _)| theory).unwrap_or_default()
    })
}

impl Iso {
    pub fn run(&self, console: &mut Console) -> Result<()> {
        let [left, right] = self.types.texts()?;
        let stated = read_for_iso(&left, &right)?;
        let (answer, forms) = iso::decide(stated, self.theory, self.explain, Proof::certify)?;
        let outcome = match answer {
            Ok(proof) => self.proved(&proof, forms.as_ref(), console.json)?.into(),
            Err(reason) => no(self.refused(&reason, forms.as_ref(), console.json)),
        };
        console.report(None, Ok(outcome));
        Ok(())
    }

    fn proved(&self, proof: &Proof, forms: Option<&NormalForms>, json: bool) -> Result<Answer> {
        let theory = self.theory.name();
        let [forward, backward] = proof.witnesses()?.unwrap_or_default();
        let renamings = Renamings::new(proof.theorem())?;
        self.saving.deliver(proof, || {
            if json {
                let more = json!({
                    "theory": theory,
                    "forward": forward,
                    "backward": backward,
                    "normal_forms": forms.map(forms_json),
                    "renaming": {
                        "forward": renaming_json(&renamings.forward),
                        "backward": renaming_json(&renamings.backward),
                    },
                    "needs_polymorphic_argument": {
                        "forward": renamings.forward.polymorphic_parameter.is_some(),
                        "backward": renamings.backward.polymorphic_parameter.is_some(),
                    },
                });
                return report_with(proof, more);
            }
            let comments = renamings.comments();
            let explanation = forms.map(forms_text).unwrap_or_default();
            let text = format!(
                "isomorphic in theory {theory}\n\
                 let forward = {forward}\n\
                 let backward = {backward}\n\
                 {comments}{explanation}"
            );
            Ok(text.into())
        })
    }

    fn refused(&self, reason: &str, forms: Option<&NormalForms>, json: bool) -> Answer {
        let theory = self.theory.name();
        if json {
            let forms = forms.map(forms_json);
            return Answer::Json(
                json!({ "theory": theory, "reason": reason, "normal_forms": forms }),
            );
        }
        let explanation = forms.map(forms_text).unwrap_or_default();
        format!("not isomorphic in theory {theory}: {reason}\n{explanation}").into()
    }
}

fn renaming_json(renaming: &Renaming) -> Value {
    let renamed = renaming.variables.iter();
    renamed.map(|renamed| json!({ "variable": renamed.name, "as": renamed.images })).collect()
}

fn forms_json(forms: &NormalForms) -> Value {
    let [left, right] = &forms.coordinates;
    json!({
        "left": left,
        "right": right,
        "partners": forms.partners,
        "renamings": forms.renamings,
    })
}

/// The coordinates `A1`, `A2`, .. and `B1`, `B2`, .. of the two normal forms, and which is which.
fn forms_text(forms: &NormalForms) -> String {
    let mut text = String::new();
    for (side, coordinates) in ["A", "B"].iter().zip(&forms.coordinates) {
        let if_empty = if coordinates.is_empty() { " unit" } else { "" };
        text += &format!("normal form of {side}:{if_empty}\n");
        for (number, coordinate) in (1..).zip(coordinates) {
            text += &format!("  {side}{number} = {coordinate}\n");
        }
    }
    for (number, (partner, renaming)) in (1..).zip(forms.partners.iter().zip(&forms.renamings)) {
        text += &format!("A{number} is B{}", partner + 1);
        if !renaming.is_empty() {
            let pairs: Vec<String> =
                renaming.iter().map(|(from, to)| format!("{from} as {to}")).collect();
            text += &format!(", renaming {}", pairs.join(", "));
        }
        text.push('\n');
    }
    text
}
