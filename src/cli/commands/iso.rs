use super::{Saving, Types, no, report_with};
use crate::{Proof, Result, Theory};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use serde_json::{Value, json};
use typecert_certs::command::{Answer, Console};
use typecert_elaborator::iso::{self, NormalForms};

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

fn theories() -> impl TypedValueParser<Value = Theory> {
    let named = |name: String| {
        Theory::ALL
            .iter()
            .find(|theory| theory.1 == name)
            .map(|theory| theory.0)
            .unwrap_or_default()
    };
    PossibleValuesParser::new(Theory::ALL.map(|theory| theory.1)).map(named)
}

impl Iso {
    pub fn run(&self, console: &mut Console) -> Result<()> {
        let ([left, right], theory) = (self.types.texts()?, self.theory.name());
        let (answer, forms) =
            iso::decide(crate::stated(&left, &right, iso::READING)?, self.theory, self.explain)?;
        let (explained, normal_forms) =
            (forms.as_ref().map(text).unwrap_or_default(), forms.as_ref().map(fields));
        let outcome = match answer {
            Err(reason) if console.json => no(Answer::Json(
                json!({ "theory": theory, "reason": reason, "normal_forms": normal_forms }),
            )),
            Err(reason) => {
                no(format!("not isomorphic in theory {theory}: {reason}\n{explained}").into())
            }
            Ok(certificate) => {
                let proof = Proof::of(certificate)?;
                let [forward, backward] = proof.witnesses()?.unwrap_or_default();
                self.saving
                    .deliver(&proof, || match console.json {
                        true => report_with(
                            &proof,
                            json!({
                                "theory": theory,
                                "forward": forward,
                                "backward": backward,
                                "normal_forms": normal_forms,
                            }),
                        ),
                        false => Ok(format!(
                            "isomorphic in theory {theory}\nlet forward = {forward}\nlet backward \
                             = {backward}\n{explained}"
                        )
                        .into()),
                    })?
                    .into()
            }
        };
        console.report(None, Ok(outcome));
        Ok(())
    }
}

fn fields(forms: &NormalForms) -> Value {
    json!({
        "left": forms.coordinates[0],
        "right": forms.coordinates[1],
        "partners": forms.partners,
        "renamings": forms.renamings,
    })
}

fn text(forms: &NormalForms) -> String {
    let mut text = String::new();
    for (side, coordinates) in ["A", "B"].iter().zip(&forms.coordinates) {
        text += &format!(
            "normal form of {side}:{}\n",
            if coordinates.is_empty() { " unit" } else { "" }
        );
        text.extend(
            (1..).zip(coordinates).map(|(n, coordinate)| format!("  {side}{n} = {coordinate}\n")),
        );
    }
    for (n, (partner, renaming)) in (1..).zip(forms.partners.iter().zip(&forms.renamings)) {
        let pairs: Vec<String> =
            renaming.iter().map(|(from, to)| format!("{from} as {to}")).collect();
        text += &format!(
            "A{n} is B{}{}{}\n",
            partner + 1,
            if pairs.is_empty() { "" } else { ", renaming " },
            pairs.join(", ")
        );
    }
    text
}
