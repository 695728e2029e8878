//! Searches Java's libraries for the classes that can serve as an interface, whatever the names and
//! the order of their methods and parameters. This is AC-subtyping, after Di Cosmo, Pottier and
//! Rémy's section 5.3.
//!
//! `source` and `compiled` read files into the records of `class`, and `resolution` completes the
//! names that source abbreviates. A search turns classes into types by `encoding`, finds and
//! arranges its hits by `grouping`, and copies what its certificate needs into a `program`.

mod class;
mod compiled;
mod encoding;
mod grouping;
mod program;
mod resolution;
mod source;

use crate::files::JavaFile;
use crate::index::Index;
use crate::suggestions::is_near;
use class::{Class, OBJECT};
use encoding::Encoding;
use grouping::Search;
use rustc_hash::FxHashSet;
use std::path::Path;
use typecert_kernel::Certificate;
use typecert_syntax::{Class as ErrorClass, Diagnostic, Result, Source};

/// The key under which an index keeps all its classes.
pub(crate) const CLASSES_KEY: &str = "java";

/// Hits that are shown together: a most general one, and others that are its subtypes. Each is given
/// as the position, among the certificate's comparisons, of the proof that it serves as an interface
/// of the query.
pub struct Group {
    /// The comparison of the most general hit.
    pub comparison: u32,
    /// The comparisons of the other hits, with the same interface.
    pub members: Vec<u32>,
}

/// Whether a path has the extension of Java's source.
pub fn is_source(path: &Path) -> bool {
    JavaFile::of(path) == Some(JavaFile::Source)
}

/// The classes in a file of any of Java's forms.
pub(crate) fn read(path: &Path) -> Result<Vec<Class>> {
    match JavaFile::of(path) {
        Some(JavaFile::Source) => source::classes(&Source::read(path)?),
        Some(JavaFile::Compiled) => compiled::class_file(path),
        Some(JavaFile::Archive) | None => compiled::archive(path),
    }
}

/// Finds the public types that can serve as an interface which `query` declares. The answer is the
/// best `count` groups, and a certificate that claims them in order; or nothing, if there is no hit.
pub fn search(
    query: &Source,
    indexes: &[&Index],
    count: usize,
) -> Result<Option<(Certificate, Vec<Group>)>> {
    let about_query = |error: Diagnostic| error.about(query.name());
    let mut declared = source::classes(query)?;
    let mut library = Vec::new();
    for index in indexes {
        library.extend(index.required::<Vec<Class>>(CLASSES_KEY)?);
    }
    // A class of the query hides the library's class of the same name.
    library.retain(|class| declared.iter().all(|hiding| hiding.name != class.name));
    resolve_names(&mut library, &mut declared).map_err(about_query)?;

    if !declared.iter().any(|class| class.is_open) {
        let error = Diagnostic::new(ErrorClass::Input, "a query has at least one interface");
        return Err(about_query(error));
    }
    if library.is_empty() {
        let error = Diagnostic::new(ErrorClass::Input, "there is no Java library to search");
        return Err(about_query(error).note("`-L` names one, such as a JDK's jmods/java.base.jmod"));
    }
    let encoding = Encoding::new(library.iter().chain(&declared));
    for class in &declared {
        decline_instantiated(class, &encoding).map_err(about_query)?;
    }

    let mut search = Search::new(encoding);
    let families = search.best_families(&library, &declared, count)?;
    if families.is_empty() {
        return Ok(None);
    }
    Ok(Some(search.certificate(&families)?))
}

/// Makes every name a full one. A name of the query that nothing declares is an error, but only if
/// Java's own classes are in the library: without them even `String` is unknown.
fn resolve_names(library: &mut [Class], declared: &mut [Class]) -> Result<()> {
    let known: FxHashSet<String> =
        library.iter().chain(&*declared).map(|class| class.name.clone()).collect();
    for class in &mut *library {
        resolution::resolve(class, &known);
    }
    let mut unknown = Vec::new();
    for class in declared {
        unknown.extend(resolution::resolve(class, &known));
    }
    match unknown.first() {
        Some(name) if known.contains(OBJECT) => Err(unknown_type(name, library)),
        _ => Ok(()),
    }
}

fn unknown_type(name: &str, library: &[Class]) -> Diagnostic {
    let error = Diagnostic::new(ErrorClass::Input, format!("unknown type `{name}`"));
    let distance = |class: &Class| {
        let simple_name = class.name.rsplit('.').next().unwrap_or_default();
        strsim::damerau_levenshtein(simple_name, name)
    };
    let public = library.iter().filter(|class| class.is_public);
    match public.min_by_key(|class| distance(class)) {
        Some(nearest) if is_near(distance(nearest), name) => {
            error.note(format!("did you mean `{}`?", nearest.name))
        }
        _ => error,
    }
}

/// Declines an interface of the query whose inherited methods depend on type arguments. With
/// `extends Comparable<Q>` the method to implement is `compareTo(Q)`, which erasure has lost.
fn decline_instantiated(interface: &Class, encoding: &Encoding) -> Result<()> {
    for &position in &interface.instantiated {
        let name = &interface.supertypes[position];
        if encoding.mentions_object(name) {
            let message = format!("not supported: a query that extends `{name}` at type arguments");
            return Err(Diagnostic::new(ErrorClass::Declined, message)
                .note("declare the methods that you need in the query itself"));
        }
    }
    Ok(())
}
