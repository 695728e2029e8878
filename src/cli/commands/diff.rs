use crate::{Class, Result};
use serde_json::{Value, json};
use std::path::PathBuf;
use typecert_certs::command::{Answer, Console, Outcome};
use typecert_certs::verify;
use typecert_export::show::{self, Changes, Parting};

/// Verify two certificates, and say how their claims, assumptions and derivations differ
#[derive(clap::Args)]
#[command(after_help = "Example: typecert diff old.cert new.cert")]
pub struct Diff {
    #[arg(value_name = "OLD")]
    old: PathBuf,
    #[arg(value_name = "NEW")]
    new: PathBuf,
}

impl Diff {
    pub fn run(&self, console: &mut Console) -> Result<()> {
        let difference = show::diff([&verify::open(&self.old)?, &verify::open(&self.new)?])?;
        let text = difference.text();
        let changes =
            |changes: &Changes| json!({ "removed": changes.removed, "added": changes.added });
        let parting = |own: &Parting| {
            json!({
                "name": own.name,
                "path": own.path,
                "old": own.old,
                "new": own.new,
            })
        };
        let (class, derivations) = (
            (!text.is_empty()).then_some(Class::No),
            difference.derivations.iter().map(parting).collect::<Value>(),
        );
        let answer = match console.json {
            true => Answer::Json(json!({
                "changed": {
                    "claims": changes(&difference.claims),
                    "assumptions": changes(&difference.assumptions),
                    "derivations": derivations,
                },
            })),
            false if text.is_empty() => String::from("no difference\n").into(),
            false => text.into(),
        };
        console.report(None, Ok(Outcome { answer, class }));
        Ok(())
    }
}
