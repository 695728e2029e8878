//! Compiled interfaces. A `.cmi` file becomes the text of an interface, which the parser then reads.
//!
//! The text is OCaml's, with four additions that the parser allows only here.
//!
//! - `^List` is the file of that name and `^int` the predefined type, whatever else is in scope.
//! - `[%"recursive modules"]` stands for something that cannot be represented, and is declined when it is used.
//! - A record is stored as flat floats just if it is marked `[@@flat]`.
//! - A variant or a record has no better variance than its marks give it.
//!
//! Certificates key some items by their positions in this text, so the order of items must stay.

pub mod annotations;
mod classes;
mod declarations;
mod heap;
mod names;
mod nodes;
#[cfg(feature = "catalogue")]
mod origins;
mod paths;
mod rows;
mod scope;
mod signatures;
mod types;
mod variables;
mod writer;

use crate::{Class, Diagnostic, Result, Source, read_bytes};
use heap::Heap;
use std::path::Path;

#[cfg(feature = "catalogue")]
pub(crate) use origins::{Origin, origins};

/// How every compiled interface starts. Three digits follow, which give its version.
const MAGIC: &[u8] = b"Caml1999I";

/// The releases whose files are read. Each lays out a signature a little differently.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Release {
    FourThirteen,
    FourFourteen,
    FiveThree,
    FiveFour,
}

/// What cannot be represented, in the words of the message that declines it.
mod gap {
    pub const ALIAS: &str = "this kind of module alias";
    pub const CLOSED_CLASS: &str = "a class whose self has a closed type";
    pub const EXTENSION: &str = "an extension of a type that is constrained or applied";
    pub const EXTERNAL: &str = "an external whose type does not show how it is called";
    pub const HIDDEN: &str = "a hidden item of a compiled interface";
    pub const RECURSIVE_MODULE: &str = "recursive modules";
    pub const VARIANT: &str = "a polymorphic variant that no source can write";

    #[rustfmt::skip]
    pub const ALL: [&str; 7] = [
        ALIAS, CLOSED_CLASS, EXTENSION, EXTERNAL, HIDDEN, RECURSIVE_MODULE, VARIANT,
    ];
}

/// The words of a `[%"…"]`, given its string with the quotes.
pub(crate) fn gap_named(quoted: &str) -> Option<&'static str> {
    gap::ALL.into_iter().find(|&words| words == quoted.trim_matches('"'))
}

impl Source {
    /// Reads an interface, which may be a compiled one.
    pub fn read_interface(path: &Path) -> Result<Source> {
        let bytes = read_bytes(path)?;
        if bytes.starts_with(MAGIC) || path.extension().is_some_and(|ending| ending == "cmi") {
            return Ok(translate(path, &bytes)?.1);
        }
        Source::of_bytes(path, &bytes)
    }
}

/// Reads the compiled interface of a module.
pub(crate) fn read(path: &Path, module: &str) -> Result<Source> {
    let (own, source) = translate(path, &read_bytes(path)?)?;
    if own != module {
        let message = format!("this is the compiled interface of `{own}`, not of `{module}`");
        return Err(Diagnostic::new(Class::Input, message).about(source.name()));
    }
    Ok(source)
}

/// Whether a file is a compiled interface, but of a version that is not read.
pub(crate) fn is_of_another_release(path: &Path) -> bool {
    let bytes = read_bytes(path).unwrap_or_default();
    let version = bytes.strip_prefix(MAGIC).and_then(|rest| rest.first_chunk());
    version.is_some_and(|version| release(version).is_err())
}

/// The name of the module that a file describes, and its interface.
fn translate(path: &Path, bytes: &[u8]) -> Result<(String, Source)> {
    let name = path.display().to_string();
    let (module, text) = module_and_text(bytes).map_err(|error| error.about(&name))?;
    Ok((module, Source::compiled(name, text)))
}

/// A module that the compiler met while it made a file.
pub(crate) struct Import {
    pub module: String,
    /// That of its interface. A module that was only given an alias has none.
    pub digest: Option<Vec<u8>>,
}

/// The imports of a file, among which is its own module.
pub(crate) fn imports(path: &Path) -> Result<Vec<Import>> {
    let bytes = read_bytes(path)?;
    let (_, mut rest) = release_and_contents(&bytes)?;
    Heap::skip(&mut rest)?;
    imports_in(&Heap::read(&mut rest)?)
}

fn imports_in(heap: &Heap) -> Result<Vec<Import>> {
    let mut imports = Vec::new();
    for import in heap.root().list()? {
        let [module, digest] = import.fields()?;
        let module = names::any(module)?.escape_ascii().to_string();
        let digest = digest.option()?.map(names::any).transpose()?;
        imports.push(Import { module, digest: digest.map(Vec::from) });
    }
    Ok(imports)
}

fn release_and_contents(bytes: &[u8]) -> Result<(Release, &[u8])> {
    match bytes.strip_prefix(MAGIC).and_then(|rest| rest.split_first_chunk()) {
        Some((version, contents)) => Ok((release(version)?, contents)),
        None => Err(Diagnostic::new(Class::Input, "this is not a compiled interface")),
    }
}

fn module_and_text(bytes: &[u8]) -> Result<(String, String)> {
    let (release, mut rest) = release_and_contents(bytes)?;
    let heap = Heap::read(&mut rest)?;
    // Its imports and its flags follow. Here they only show that the file is whole.
    imports_in(&Heap::read(&mut rest)?)?;
    Heap::read(&mut rest)?;
    let [module, signature] = heap.root().fields()?;
    let module = module.bytes()?.escape_ascii().to_string();
    Ok((module, writer::text(&heap, signature, release)?.text))
}

fn release(version: &[u8; 3]) -> Result<Release> {
    let maker = match version {
        b"030" => return Ok(Release::FourThirteen),
        b"031" => return Ok(Release::FourFourteen),
        b"035" => return Ok(Release::FiveThree),
        b"036" => return Ok(Release::FiveFour),
        b"032" => "OCaml 5.0",
        b"033" => "OCaml 5.1",
        b"034" => "OCaml 5.2",
        _ if !version.iter().all(u8::is_ascii_digit) => return Err(damaged("it has no version")),
        _ if version < b"030" => "an OCaml before 4.13",
        _ => "an OCaml after 5.4",
    };
    let version = version.escape_ascii();
    let message = format!("not supported: a compiled interface of {maker} (Caml1999I{version})");
    Err(Diagnostic::new(Class::Declined, message)
        .note("those of OCaml 4.13, 4.14, 5.3 and 5.4 are read; an .mli serves for any other"))
}

fn damaged(how: &str) -> Diagnostic {
    Diagnostic::new(Class::Input, format!("the compiled interface is damaged: {how}"))
}

fn misshapen() -> Diagnostic {
    damaged("it does not hold a signature")
}
