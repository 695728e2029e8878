//! Searching libraries by type.

use crate::{Closeness, Options, Proof, Result, Source};
use std::path::PathBuf;
use typecert_search::{Index, collect, ocaml};
use typecert_syntax::print::{Names, value_name};

/// Libraries that have been read, and can be searched many times.
pub struct Library {
    indexes: Vec<Index>,
    prelude: bool,
}

#[derive(Debug)]
#[non_exhaustive]
pub struct Hit {
    /// Its shortest public name.
    pub name: String,
    /// Its other public names.
    pub aliases: Vec<String>,
    pub ty: String,
    /// The first sentence of its documentation.
    pub documentation: String,
    pub closeness: Closeness,
    /// It is in a module type or a functor's result, so its name needs a module of that kind.
    pub is_schematic: bool,
    /// OCaml that gives it the query's type.
    pub adapter: String,
    /// Proves that the adapter has that type, and that an instance of the value's is isomorphic to it.
    pub proof: Proof,
}

impl Library {
    /// Each path is an index, a folder or a file. With none, it is OCaml's standard library.
    pub fn open(paths: &[PathBuf], options: &Options) -> Result<Library> {
        let ((saved, sources), prelude): ((Vec<PathBuf>, Vec<PathBuf>), bool) = (
            paths.iter().cloned().partition(|path| Index::is_index(path)),
            options.reading.prelude,
        );
        let mut indexes: Vec<Index> =
            saved.iter().map(|path| Index::open(path)).collect::<Result<_>>()?;
        if !sources.is_empty() || saved.is_empty() {
            indexes.push(collect(&sources, prelude, |_| ())?.0);
        }
        Ok(Library { indexes, prelude })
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
        self.find(query, ocaml::Options { count, ..Default::default() })?
            .hits
            .into_iter()
            .map(Hit::of)
            .collect()
    }

    pub(crate) fn indexes(&self) -> Vec<&Index> {
        self.indexes.iter().collect()
    }

    pub(crate) fn find(&self, query: &str, options: ocaml::Options) -> Result<ocaml::Found> {
        let (query, indexes) = (Source::new("query", query), self.indexes());
        match ocaml::search(&query, &indexes, indexes.len(), options) {
            // A query may name the standard library's types even where its values are not searched.
            Err(error) if ocaml::is_unknown_type(&error) => ocaml::search(
                &query,
                &[&indexes[..], &[&collect(&[], self.prelude, |_| ())?.0]].concat(),
                indexes.len(),
                options,
            ),
            found => found,
        }
    }
}

impl Hit {
    pub(crate) fn of(hit: ocaml::Hit) -> Result<Hit> {
        let program = &hit.theorem.certificate().program;
        let (names, value, item) = (
            Names::new(program),
            &program.assumptions[0],
            &program.terms[program.items[0].index()],
        );
        let (name, ty, adapter) = (
            names.value(value.name).into_owned(),
            names.types().whole(value.ty)?,
            names.term(item.parts[1])?,
        );
        let aliases = hit.names[1..].iter().map(|alias| value_name(alias).into()).collect();
        Ok(Hit {
            name,
            aliases,
            ty,
            documentation: hit.documentation,
            closeness: hit.closeness,
            is_schematic: hit.is_schematic,
            adapter,
            proof: Proof::accepted(hit.theorem),
        })
    }
}
