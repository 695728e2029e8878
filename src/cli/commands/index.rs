use super::keep_input;
use crate::Result;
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
    /// Folders, or .mli, .jar, .jmod, .class and .java files; with none, OCaml's standard library
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Where to save the index
    #[arg(short, long, value_name = "INDEX")]
    output: PathBuf,
    /// Use the built-in prelude even where OCaml is installed
    #[arg(long)]
    prelude: bool,
}

impl Index {
    pub fn run(&self, console: &mut Console) -> Result<()> {
        self.paths.iter().try_for_each(|path| keep_input(path, Some(&self.output)))?;
        let bar = super::progress("reading");
        let collected = collect(&self.paths, self.prelude, |parts| {
            bar.set_length(parts as u64);
            bar.inc(1);
        });
        bar.finish_and_clear();
        let (index, summary) = collected?;
        if summary.values + summary.classes == 0 {
            return Err(super::usage("there is no value or public type to index")
                .note(skipped(&summary).unwrap_or("no library was found there".into())));
        }
        crate::saving::write_whole(&self.output, &index.to_bytes())?;
        let answer = match console.json {
            true => Answer::Json(json!({
                "output": self.output.to_string_lossy(),
                "values": summary.values,
                "classes": summary.classes,
                "skipped": summary.skipped,
            })),
            false => format!(
                "indexed {} value(s) of OCaml and {} public type(s) of Java\n{}\n",
                summary.values,
                summary.classes,
                skipped(&summary).unwrap_or("skipped nothing".into())
            )
            .into(),
        };
        console.report(None, Ok(answer.into()));
        Ok(())
    }
}

pub(super) fn skipped(summary: &Summary) -> Option<String> {
    let total: usize = summary.skipped.values().sum();
    (total > 0).then(|| {
        summary.skipped.iter().fold(format!("skipped {total} item(s):"), |text, (reason, count)| {
            format!("{text}\n{count:6}  {}", super::printable(reason))
        })
    })
}
