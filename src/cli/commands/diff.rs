//! The command `diff`, which compares two certificates. Any difference is a "no".

use crate::Result;
use crate::cli::answers::no;
use serde_json::{Value, json};
use std::path::PathBuf;
use typecert_certs::command::{Answer, Console};
use typecert_certs::verify;
use typecert_export::show::{self, Changes, Difference, Parting};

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
        let old = verify::open(&self.old)?;
        let new = verify::open(&self.new)?;
        let difference = show::diff([&old, &new])?;
        let text = difference.text();
        let are_alike = text.is_empty();
        let answer = if console.json {
            Answer::Json(difference_json(&difference))
        } else if are_alike {
            String::from("no difference\n").into()
        } else {
            text.into()
        };
        let outcome = if are_alike { answer.into() } else { no(answer) };
        console.report(None, Ok(outcome));
        Ok(())
    }
}

fn difference_json(difference: &Difference) -> Value {
    let derivations: Value = difference.derivations.iter().map(parting_json).collect();
    json!({
        "changed": {
            "claims": changes_json(&difference.claims),
            "assumptions": changes_json(&difference.assumptions),
            "derivations": derivations,
        },
    })
}

fn changes_json(changes: &Changes) -> Value {
    json!({ "removed": changes.removed, "added": changes.added })
}

fn parting_json(parting: &Parting) -> Value {
    json!({ "name": parting.name, "path": parting.path, "old": parting.old, "new": parting.new })
}
