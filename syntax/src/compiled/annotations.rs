//! How the compiler was called, as it notes in a `.cmt` or a `.cmti` file. The typed tree in such a
//! file is never looked at.

use super::heap::{Heap, Value};
use super::{MAGIC, damaged, imports};
use crate::{Result, module_name, read_bytes};
use std::path::Path;

/// How the annotations start. Three digits follow, which give their version.
const ANNOTATIONS_MAGIC: &[u8] = b"Caml1999T";
const VERSION_LENGTH: usize = 3;

/// One run of the compiler.
#[derive(Clone, Debug)]
pub struct Annotations {
    /// The name of the compiled unit, such as `Lib__A`.
    pub module: String,
    /// The command line, with the compiler first.
    pub arguments: Vec<String>,
    /// The file that was compiled.
    pub source: String,
    /// The MD5 digest of that file.
    pub source_digest: Vec<u8>,
    /// The folders that were searched, in order. OCaml's own is the last.
    pub load_path: Vec<String>,
    /// The interfaces that were read, each with its digest.
    pub imports: Vec<(String, Vec<u8>)>,
}

impl Annotations {
    /// Reads a `.cmt` or a `.cmti` file.
    pub fn read(path: &Path) -> Result<Annotations> {
        parse(&read_bytes(path)?).map_err(|error| error.about(&path.display().to_string()))
    }
}

/// The digest by which importers know a `.cmi` file.
pub fn interface_digest(path: &Path) -> Option<Vec<u8>> {
    let module = module_name(path);
    imports(path).ok()?.into_iter().find(|import| import.module == module)?.digest
}

fn after<'a>(magic: &[u8], bytes: &'a [u8]) -> Option<&'a [u8]> {
    bytes.strip_prefix(magic)?.get(VERSION_LENGTH..)
}

fn parse(mut bytes: &[u8]) -> Result<Annotations> {
    // The run that writes a `.cmi` puts a copy of it first: a signature, digests and flags.
    if let Some(rest) = after(MAGIC, bytes) {
        bytes = rest;
        for _ in 0..3 {
            Heap::skip(&mut bytes)?;
        }
    }
    let mut rest =
        after(ANNOTATIONS_MAGIC, bytes).ok_or_else(|| damaged("it has no annotations"))?;
    let heap = Heap::read(&mut rest)?;
    let [module, _, _, _, arguments, source, _, load_path, digest, _, read] =
        heap.root().fields()?;
    let absent = || damaged("it names no source");
    Ok(Annotations {
        module: text(module)?,
        arguments: texts(arguments.elements()?)?,
        source: text(source.option()?.ok_or_else(absent)?)?,
        source_digest: digest.option()?.ok_or_else(absent)?.bytes()?.to_vec(),
        load_path: folders(load_path)?,
        imports: digests(read)?,
    })
}

/// From OCaml 5.2 on, the list of folders is the first of two. The second has the hidden ones.
fn folders(load_path: Value) -> Result<Vec<String>> {
    let is_one_list = load_path.option()?.is_none_or(|first| first.bytes().is_ok());
    let visible = if is_one_list { load_path } else { load_path.first()? };
    texts(visible.list()?)
}

fn digests(list: Value) -> Result<Vec<(String, Vec<u8>)>> {
    let mut imports = Vec::new();
    for import in list.list()? {
        let [name, digest] = import.fields()?;
        // The target of an alias is named, but has no digest unless it was read.
        if let Some(digest) = digest.option()? {
            imports.push((text(name)?, digest.bytes()?.to_vec()));
        }
    }
    Ok(imports)
}

fn text(value: Value) -> Result<String> {
    Ok(String::from_utf8_lossy(value.bytes()?).into_owned())
}

fn texts(values: Vec<Value>) -> Result<Vec<String>> {
    values.into_iter().map(text).collect()
}
