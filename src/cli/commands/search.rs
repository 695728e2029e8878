use super::{Saving, no, printable};
use crate::{Closeness, Hit, Library, Options, Proof, Result, Source};
use serde_json::{Value, json};
use std::path::{Path, PathBuf};
use typecert_certs::coercion::Comparisons;
use typecert_certs::command::{Answer, Console, Outcome};
use typecert_export::java::{Class, services};
use typecert_search::{java, ocaml};

/// Search libraries by type, and print a checked adapter for each hit
#[derive(clap::Args)]
#[command(after_help = "Example: typecert search \"'a list -> ('a * 'b -> 'b) -> 'b -> 'b\"")]
pub struct Search {
    /// A type of OCaml, in which `_` is any type; or a .java file of interfaces
    #[arg(value_name = "QUERY")]
    query: String,
    /// A folder, a file or an index to search, in place of OCaml's standard library
    #[arg(short = 'L', value_name = "PATH")]
    libraries: Vec<PathBuf>,
    /// How many hits to show
    #[arg(short = 'n', value_name = "N", default_value_t = 20, value_parser = clap::value_parser!(u32).range(1..))]
    count: u32,
    /// Use all of Th^ML, in which a function to a tuple is several, and one to unit is nothing
    #[arg(long)]
    full: bool,
    /// Use the built-in prelude even where OCaml is installed
    #[arg(long)]
    prelude: bool,
    #[command(flatten)]
    saving: Saving,
}

fn nothing(json: bool) -> Outcome {
    no(if json { Answer::Json(json!([])) } else { String::from("no hit\n").into() })
}

fn closeness(hit: &Hit) -> &'static str {
    match hit.closeness {
        Closeness::Same => "same",
        Closeness::Isomorphic => "isomorphic",
        _ => "more general",
    }
}

impl Search {
    pub fn run(&self, console: &mut Console) -> Result<()> {
        let library = Library::open(&self.libraries, &Options::default().prelude(self.prelude))?;
        let outcome = if java::is_source(self.query.as_ref()) {
            self.java(&library, console.json)?
        } else {
            self.ocaml(&library, console.json)?
        };
        console.report(None, Ok(outcome));
        Ok(())
    }

    fn ocaml(&self, library: &Library, json: bool) -> Result<Outcome> {
        let query = if self.query == "-" {
            Source::read(Path::new("-"))?.text().to_owned()
        } else {
            self.query.clone()
        };
        let options = ocaml::Options {
            count: self.count as usize,
            distributes: self.full,
            scans: false,
            combines: self.saving.output.is_some(),
        };
        let found = library.find(&query, options)?;
        if found.cut_short > 0 {
            eprintln!(
                "note: the bound on matching cut the search short for {} type(s), so hits may be missing",
                found.cut_short
            );
        }
        for index in library.indexes() {
            let skipped: usize = index.summary()?.skipped.values().sum();
            if skipped > 0 {
                eprintln!(
                    "note: {skipped} item(s) of the library were skipped; `typecert index` says why"
                );
            }
        }
        let hits: Vec<Hit> = found.hits.into_iter().map(Hit::of).collect::<Result<_>>()?;
        if hits.is_empty() {
            return Ok(nothing(json));
        }
        let answer = || {
            Ok(if json {
                Answer::Json(hits.iter().map(fields).collect())
            } else {
                hits.iter().map(text).collect::<String>().into()
            })
        };
        Ok(match found.combined {
            Some(certificate) => self.saving.deliver(&Proof::of(certificate)?, answer)?,
            None => answer()?,
        }
        .into())
    }

    fn java(&self, library: &Library, json: bool) -> Result<Outcome> {
        let Some((certificate, groups)) = java::search(
            &self.saving.source(Path::new(&self.query))?,
            &library.indexes(),
            self.count as usize,
        )?
        else {
            return Ok(nothing(json));
        };
        let proof = Proof::of(certificate)?;
        let (program, mut comparisons) =
            (&proof.theorem().certificate().program, Comparisons::new(proof.theorem()));
        let all = comparisons.all;
        let name = |ty| Class::of(program, ty).map_or("?", |class| class.name);
        let (mut documents, mut text) = (Vec::new(), String::new());
        for group in groups {
            let (own, members): (_, Vec<&str>) = (
                &all[group.comparison as usize],
                group.members.iter().map(|&member| name(all[member as usize].left)).collect(),
            );
            let served: Vec<[String; 2]> = services(program, &mut comparisons, group.comparison)
                .unwrap_or_default()
                .iter()
                .map(|service| [service.wanted.signature(), service.offered.signature()])
                .collect();
            text += &format!("{} serves {}\n", name(own.left), name(own.right));
            text.extend(
                served.iter().map(|[wanted, offered]| format!("    {wanted}  <-  {offered}\n")),
            );
            text.extend(
                (!members.is_empty())
                    .then(|| format!("    and below it: {}\n", members.join(", "))),
            );
            let methods: Value = served
                .iter()
                .map(|[wanted, offered]| json!({ "wanted": wanted, "served_by": offered }))
                .collect();
            documents.push(json!({
                "name": name(own.left),
                "type": name(own.right),
                "methods": methods,
                "members": members,
            }));
        }
        Ok(self
            .saving
            .deliver(&proof, || {
                Ok(if json { Answer::Json(documents.into()) } else { text.into() })
            })?
            .into())
    }
}

fn fields(hit: &Hit) -> Value {
    json!({
        "name": hit.name,
        "type": hit.ty,
        "match": closeness(hit),
        "adapter": hit.adapter,
        "documentation": hit.documentation,
        "aliases": hit.aliases,
        "schematic": hit.is_schematic,
    })
}

fn text(hit: &Hit) -> String {
    let mut text = format!("{} : {}\n    {}: {}\n", hit.name, hit.ty, closeness(hit), hit.adapter);
    let aliases = (!hit.aliases.is_empty()).then(|| format!("also {}", hit.aliases.join(", ")));
    let details = [
        Some(hit.documentation.clone()).filter(|text| !text.is_empty()),
        aliases,
        hit.is_schematic.then(|| "in a module type or a functor's result".into()),
    ];
    text.extend(details.into_iter().flatten().map(|line| format!("    {}\n", printable(&line))));
    text
}
