//! Searching libraries by type.

use crate::{Closeness, Options, Proof, Result, Source};
use std::path::PathBuf;
use typecert_kernel::System;
use typecert_search::{Index, collect, ocaml};
use typecert_syntax::print::{Names, value_name};

/// Libraries that have been read, and can be searched many times.
pub struct Library {
    indexes: Vec<Index>,
    options: Options,
}

/// A value of a library that can be used at the type of a query.
#[derive(Debug)]
#[non_exhaustive]
pub struct Hit {
    /// Its shortest public name.
    pub name: String,
    /// Its other public names.
    pub aliases: Vec<String>,
    /// Its type, as its library gives it.
    pub ty: String,
    /// The first sentence of its documentation.
    pub documentation: String,
    /// How its type is related to the query.
    pub closeness: Closeness,
    /// It is in a module type or a functor's result, so its name needs a module of that kind.
    pub is_schematic: bool,
    /// OCaml that gives it the query's type.
    pub adapter: String,
    /// Proves that the adapter has that type, and that an instance of the value's is isomorphic to
    /// it.
    pub proof: Proof,
}

impl Library {
    /// Each path is an index, a folder or a file. The packages of the options are searched too. With
    /// none of either, it is OCaml's standard library.
    pub fn open(paths: &[PathBuf], options: &Options) -> Result<Library> {
        let mut indexes = Vec::new();
        let (saved, sources): (Vec<PathBuf>, Vec<PathBuf>) =
            paths.iter().cloned().partition(|path| Index::is_index(path));
        for path in &saved {
            indexes.push(Index::open(path)?);
        }
        if !sources.is_empty() || paths.is_empty() || !options.packages().is_empty() {
            indexes.push(read_sources(&sources, options.packages(), options)?);
        }
        Ok(Library { indexes, options: options.clone() })
    }

    /// The best `count` values for a type of OCaml, best first.
    ///
    /// ```
    /// let library = typecert::Library::open(&[], &typecert::Options::default().prelude(true))?;
    /// let hits = library.search("'a list -> ('a -> 'b) -> 'b list", 5)?;
    /// assert_eq!(hits[0].adapter, "fun xs f -> List.map f xs");
    /// # Ok::<(), typecert::Diagnostic>(())
    /// ```
    pub fn search(&self, query: &str, count: usize) -> Result<Vec<Hit>> {
        let found = self.find(query, ocaml::Options { count, ..Default::default() })?;
        found.hits.into_iter().map(Hit::new).collect()
    }
}

/// The inner interface.
impl Library {
    /// The indexes to search: those that were saved, and then one of all the other paths.
    pub(crate) fn indexes(&self) -> Vec<&Index> {
        self.indexes.iter().collect()
    }

    /// As [`Library::search`], with all of the engine's options and all that it has to say.
    pub(crate) fn find(&self, query: &str, options: ocaml::Options) -> Result<ocaml::Found> {
        let query = Source::new("query", query);
        let indexes = self.indexes();
        let searched = indexes.len();
        let reading = self.options.reading();
        let scope = ocaml::Scope { opens: &reading.opens, nopervasives: reading.nopervasives };
        let options = ocaml::Options { nolabels: reading.nolabels, ..options };
        match ocaml::search(&query, scope, &indexes, searched, options) {
            // A query may name the types of the standard library and of `-I`, whose values are not searched.
            Err(error) if ocaml::is_unknown_type(&error) => {
                let standard = read_sources(&[], &[], &self.options)?;
                let folders = reading.library(System::Ocaml)?.folders().to_vec();
                let mut context = vec![standard];
                if !folders.is_empty() {
                    context.insert(0, read_sources(&folders, &[], &self.options)?);
                }
                let all = Vec::from_iter(indexes.into_iter().chain(&context));
                ocaml::search(&query, scope, &all, searched, options)
            }
            found => found,
        }
    }
}

/// An index of these folders, files and packages, or with none, of the standard library.
fn read_sources(paths: &[PathBuf], packages: &[String], options: &Options) -> Result<Index> {
    let ignore_progress = |_| ();
    let (index, _summary) = collect(paths, packages, options.reading(), ignore_progress)?;
    Ok(index)
}

/// The inner interface.
impl Hit {
    /// Prints one of the engine's hits. Its name, type and adapter are read from its theorem, whose
    /// program assumes the value and defines the adapter.
    pub(crate) fn new(hit: ocaml::Hit) -> Result<Hit> {
        let program = &hit.theorem.certificate().program;
        let names = Names::new(program);
        let value = &program.assumptions[0];
        let definition = program.term(program.items[0]);
        let right_hand_side = definition.parts[1];

        let name = names.value(value.name).into_owned();
        let ty = names.types().whole(value.ty)?;
        let adapter = names.term(right_hand_side)?;
        let aliases = hit.names[1..].iter().map(|alias| value_name(alias).into()).collect();
        Ok(Hit {
            name,
            aliases,
            ty,
            documentation: hit.documentation,
            closeness: hit.closeness,
            is_schematic: hit.is_schematic,
            adapter,
            proof: Proof::new(hit.theorem),
        })
    }
}
