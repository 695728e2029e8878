//! The command `search`, which finds OCaml's values by type and Java's classes by their methods.

use crate::cli::answers::no;
use crate::cli::inputs::{LibraryFlags, text_or_standard_input};
use crate::cli::outputs::Saving;
use crate::cli::terminal::printable;
use crate::{Closeness, Hit, Library, Proof, Result};
use serde_json::{Value, json};
use std::path::{Path, PathBuf};
use typecert_certs::coercion::Comparisons;
use typecert_certs::command::{Answer, Console, Outcome};
use typecert_export::java::{Class, Service, services};
use typecert_kernel::Program;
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
    #[command(flatten)]
    flags: LibraryFlags,
    /// Read the query with this module open
    #[arg(long, value_name = "M", value_delimiter = ',')]
    open: Vec<String>,
    /// Read the query without `Stdlib` open
    #[arg(long)]
    nopervasives: bool,
    /// Check the adapters as `ocamlc -nolabels` would
    #[arg(long)]
    nolabels: bool,
    #[command(flatten)]
    saving: Saving,
}

impl Search {
    pub fn run(&self, console: &mut Console) -> Result<()> {
        let mut options =
            self.flags.options()?.nopervasives(self.nopervasives).nolabels(self.nolabels);
        for module in &self.open {
            options = options.open(module);
        }
        let library = Library::open(&self.libraries, &options)?;
        let outcome = if java::is_source(self.query.as_ref()) {
            self.search_java(&library, console.json)?
        } else {
            self.search_ocaml(&library, console.json)?
        };
        console.report(None, Ok(outcome));
        Ok(())
    }

    fn search_ocaml(&self, library: &Library, json: bool) -> Result<Outcome> {
        let query = text_or_standard_input(&self.query)?;
        let options = ocaml::Options {
            count: self.count as usize,
            distributes: self.full,
            combines: self.saving.output.is_some(),
            ..Default::default()
        };
        let found = library.find(&query, options)?;
        note_gaps(library, &found)?;
        let hits: Vec<Hit> = found.hits.into_iter().map(Hit::new).collect::<Result<_>>()?;
        if hits.is_empty() {
            return Ok(no_hit(json));
        }
        let mut answer = list(&hits, hit_json, hit_text, json);
        // For `-o`, there is one certificate of all the hits.
        if let Some(certificate) = found.combined {
            answer = self.saving.deliver(&Proof::certify(certificate)?, || Ok(answer))?;
        }
        Ok(answer.into())
    }

    fn search_java(&self, library: &Library, json: bool) -> Result<Outcome> {
        let query = self.saving.read_input(Path::new(&self.query))?;
        let found = java::search(&query, &library.indexes(), self.count as usize)?;
        let Some((certificate, groups)) = found else { return Ok(no_hit(json)) };
        let proof = Proof::certify(certificate)?;
        let program = &proof.theorem().certificate().program;
        let mut comparisons = Comparisons::new(proof.theorem());
        let mut hits = Vec::new();
        for group in &groups {
            hits.push(JavaHit::new(program, &mut comparisons, group));
        }
        let answer = list(&hits, JavaHit::json, JavaHit::text, json);
        Ok(self.saving.deliver(&proof, || Ok(answer))?.into())
    }
}

fn no_hit(json: bool) -> Outcome {
    no(if json { Answer::Json(json!([])) } else { String::from("no hit\n").into() })
}

/// The hits, one after another, in the form that was asked for.
fn list<Item>(
    hits: &[Item],
    as_json: fn(&Item) -> Value,
    as_text: fn(&Item) -> String,
    json: bool,
) -> Answer {
    if json {
        return Answer::Json(hits.iter().map(as_json).collect());
    }
    let text: String = hits.iter().map(as_text).collect();
    text.into()
}

/// Says on standard error why hits may be missing.
fn note_gaps(library: &Library, found: &ocaml::Found) -> Result<()> {
    if found.cut_short > 0 {
        eprintln!(
            "note: the bound on matching cut the search short for {} type(s), \
             so hits may be missing",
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
    Ok(())
}

fn closeness(hit: &Hit) -> &'static str {
    match hit.closeness {
        Closeness::Same => "same",
        Closeness::Isomorphic => "isomorphic",
        _ => "more general",
    }
}

fn hit_json(hit: &Hit) -> Value {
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

fn hit_text(hit: &Hit) -> String {
    let mut text = format!("{} : {}\n    {}: {}\n", hit.name, hit.ty, closeness(hit), hit.adapter);
    if !hit.documentation.is_empty() {
        text += &format!("    {}\n", printable(&hit.documentation));
    }
    if !hit.aliases.is_empty() {
        text += &format!("    also {}\n", printable(&hit.aliases.join(", ")));
    }
    if hit.is_schematic {
        text += "    in a module type or a functor's result\n";
    }
    text
}

/// A class that can serve as one of the query's interfaces.
struct JavaHit<'a> {
    class: &'a str,
    interface: &'a str,
    methods: Vec<Served>,
    /// The other hits for that interface, which are below this class.
    members: Vec<&'a str>,
}

/// The signatures of a method of the interface, and of the class's method that serves it.
struct Served {
    wanted: String,
    offered: String,
}

impl<'a> JavaHit<'a> {
    fn new(
        program: &'a Program,
        comparisons: &mut Comparisons,
        group: &java::Group,
    ) -> JavaHit<'a> {
        let name = |ty| Class::of(program, ty).map_or("?", |class| class.name);
        let all = comparisons.all;
        let comparison = &all[group.comparison as usize];
        let members = group.members.iter().map(|&member| name(all[member as usize].left)).collect();
        let services = services(program, comparisons, group.comparison).unwrap_or_default();
        let mut methods = Vec::new();
        for Service { wanted, offered, .. } in services {
            methods.push(Served { wanted: wanted.signature(), offered: offered.signature() });
        }
        JavaHit {
            class: name(comparison.left),
            interface: name(comparison.right),
            methods,
            members,
        }
    }

    fn json(&self) -> Value {
        let methods: Value = self
            .methods
            .iter()
            .map(|method| json!({ "wanted": method.wanted, "served_by": method.offered }))
            .collect();
        json!({
            "name": self.class,
            "type": self.interface,
            "methods": methods,
            "members": self.members,
        })
    }

    fn text(&self) -> String {
        let mut text = format!("{} serves {}\n", self.class, self.interface);
        for Served { wanted, offered } in &self.methods {
            text += &format!("    {wanted}  <-  {offered}\n");
        }
        if !self.members.is_empty() {
            text += &format!("    and below it: {}\n", self.members.join(", "));
        }
        text
    }
}
