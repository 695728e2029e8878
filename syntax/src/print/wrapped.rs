//! The names by which users know the files of a wrapped library.

use super::paths::{first_word, pieces};
use super::spelling::is_identifier;
use rustc_hash::FxHashMap;
use typecert_kernel::{Location, ModuleId, Program};

/// `Base.Map`, if a module is the file `Base__Map` and lowering has found it to have that name.
pub(super) fn public_name(program: &Program, id: ModuleId) -> Option<&str> {
    let module = program.module(id);
    let Location::File { name, standard: false } = module.location else { return None };
    let public = &program.names[module.name.index()];
    let (library, inner) = program.names[name.index()].split_once("__")?;
    let is_plain = is_identifier(library) && is_identifier(inner);
    (is_plain && public.split_once('.') == Some((library, inner))).then_some(public)
}

/// The public names of a program's files that are in wrapped libraries.
pub struct PublicNames<'a>(FxHashMap<String, &'a str>);

impl<'a> PublicNames<'a> {
    /// Finds them all.
    pub fn new(program: &'a Program) -> PublicNames<'a> {
        let modules = (0..).map(ModuleId).take(program.modules.len());
        let names = modules.filter_map(|id| public_name(program, id));
        PublicNames(names.map(|public| (public.replacen('.', "__", 1), public)).collect())
    }

    /// A full name, with each such file in it called by its public name.
    pub fn path(&self, path: &str) -> String {
        let mut text = String::new();
        for piece in pieces(path) {
            let (file, rest) = piece.split_at(first_word(piece).len());
            text.extend([self.0.get(file).copied().unwrap_or(file), rest]);
        }
        text
    }
}
