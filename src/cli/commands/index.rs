//! The command `index`, which reads libraries once for many searches.

use crate::Result;
use crate::cli::inputs::{LibraryFlags, usage};
use crate::cli::outputs::protect_input;
use crate::cli::terminal::{printable, progress};
use crate::saving::write_whole;
use serde_json::json;
use std::path::PathBuf;
use typecert_certs::command::{Answer, Console};
use typecert_search::{Summary, collect};

/// Read libraries once, and save an index of them for `search`
#[derive(clap::Args)]
#[command(
    after_help = "Example: typecert index \"$(ocamlc -where)\" \"$(ocamlc -where)/batteries\" -o ocaml.index"
)]
pub struct Index {
    /// Folders, or .mli, .cmi, .jar, .jmod, .class and .java files; with none, OCaml's standard library
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Where to save the index
    #[arg(short, long, value_name = "INDEX")]
    output: PathBuf,
    #[command(flatten)]
    flags: LibraryFlags,
}

impl Index {
    pub fn run(&self, console: &mut Console) -> Result<()> {
        for path in &self.paths {
            protect_input(path, Some(&self.output))?;
        }
        let options = self.flags.options()?;
        let bar = progress("reading");
        let collected = collect(&self.paths, options.packages(), options.reading(), |part_count| {
            bar.set_length(part_count as u64);
            bar.inc(1);
        });
        // The bar goes before any error is printed.
        bar.finish_and_clear();
        let (index, summary) = collected?;
        if summary.values + summary.classes == 0 {
            let reason = skipped(&summary).unwrap_or("no library was found there".into());
            return Err(usage("there is no value or public type to index").note(reason));
        }
        write_whole(&self.output, &index.to_bytes())?;
        console.report(None, Ok(self.answer(&summary, console.json).into()));
        Ok(())
    }

    fn answer(&self, summary: &Summary, json: bool) -> Answer {
        if json {
            return Answer::Json(json!({
                "output": self.output.to_string_lossy(),
                "values": summary.values,
                "classes": summary.classes,
                "skipped": summary.skipped,
            }));
        }
        let text = format!(
            "indexed {} value(s) of OCaml and {} public type(s) of Java\n{}\n",
            summary.values,
            summary.classes,
            skipped(summary).unwrap_or("skipped nothing".into())
        );
        text.into()
    }
}

/// How many items were left out of the index for each reason, if any were.
fn skipped(summary: &Summary) -> Option<String> {
    let total: usize = summary.skipped.values().sum();
    if total == 0 {
        return None;
    }
    let mut text = format!("skipped {total} item(s):");
    for (reason, count) in &summary.skipped {
        text += &format!("\n{count:6}  {}", printable(reason));
    }
    Some(text)
}
