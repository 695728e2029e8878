//! Holds interfaces to the modules that the compiler saw, which each `.cmi` lists with their digests.

use crate::compiled::{Import, imports};
use crate::{Class, Diagnostic, Result, Source};
use rustc_hash::FxHashMap;
use std::path::{Path, PathBuf};

/// What the files that have been read say of each module.
#[derive(Default)]
pub(crate) struct Digests {
    /// A module's digest, and the first file that gave it.
    known: FxHashMap<String, (Vec<u8>, PathBuf)>,
    /// The `.cmi` beside each `.mli`. These count only once some module is read from its `.cmi`.
    waiting: Vec<PathBuf>,
    has_compiled: bool,
}

impl Digests {
    /// Refuses a file that was compiled against another version of some module, as `ocamlc` does.
    pub fn add(&mut self, file: &Path, source: &Source) -> Result<()> {
        self.waiting.push(file.with_extension("cmi"));
        self.has_compiled |= source.is_compiled();
        if self.has_compiled {
            for compiled in std::mem::take(&mut self.waiting) {
                self.compare(&compiled)?;
            }
        }
        Ok(())
    }

    fn compare(&mut self, file: &Path) -> Result<()> {
        for Import { module, digest } in imports(file).unwrap_or_default() {
            let Some(digest) = digest else { continue };
            let Some((known, earlier)) = self.known.get(&module) else {
                self.known.insert(module, (digest, file.into()));
                continue;
            };
            if *known != digest {
                let message = format!(
                    "{} and {} were compiled with different versions of `{module}`",
                    earlier.display(),
                    file.display()
                );
                let advice = "rebuild the stale one, or use the OCaml that built them";
                return Err(Diagnostic::new(Class::Input, message).note(advice));
            }
        }
        Ok(())
    }
}

/// An `.mli` that has been compiled may name only the files that it was compiled against. So its
/// `Seq.t` stays OCaml's own, whatever `seq.mli` the user has.
pub(crate) fn confined(source: Source, file: &Path) -> Source {
    let compiled = file.with_extension("cmi");
    let modified = |file: &Path| file.metadata().and_then(|metadata| metadata.modified()).ok();
    if source.is_compiled() || modified(&compiled) < modified(file) {
        return source;
    }
    match imports(&compiled) {
        Ok(imports) => source.naming(imports.into_iter().map(|import| import.module).collect()),
        Err(_) => source,
    }
}
