//! How one file was compiled.

use super::freshness::require_digest;
use super::interfaces::Interfaces;
use super::workspace::{PROGRAM_PREFIX, Workspace, needed_by, sibling, unwrapped};
use super::{flags, texts};
use crate::link::Standing;
use serde_json::Value;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use typecert_syntax::annotations::{Annotations, interface_digest};
use typecert_syntax::library::Neighbours;
use typecert_syntax::lower::Reading;
use typecert_syntax::{Class, Diagnostic, Result, Source};

/// Where the text that was compiled came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    /// It is the source file.
    Written,
    /// A preprocessor made it from the source file.
    Preprocessed,
    /// A rule made it, and there is no such source file.
    Generated,
}

impl Origin {
    /// What reports call it.
    pub fn name(self) -> &'static str {
        match self {
            Origin::Written => "written",
            Origin::Preprocessed => "preprocessed",
            Origin::Generated => "generated",
        }
    }
}

/// How one `.ml` file was compiled.
pub struct Compilation {
    /// Where its text came from.
    pub origin: Origin,
    /// The file that has that text.
    pub text: PathBuf,
    /// The file that has the text of its `.mli`, if there is one.
    pub written_interface: Option<PathBuf>,
    /// The interface that the compiler wrote, through which other files see it.
    pub compiled_interface: PathBuf,
    /// The name that it was compiled under, such as `Lib__A`.
    pub module: String,
    path: PathBuf,
    reading: Reading,
    /// Why its flags cannot be followed.
    obstacle: Option<Diagnostic>,
    workspace: Arc<Workspace>,
    interfaces: Arc<Interfaces>,
}

impl Compilation {
    /// `note` is the file that has the annotations. A module with no implementation has no compilation.
    pub(super) fn new(
        workspace: &Arc<Workspace>,
        interfaces: &Arc<Interfaces>,
        note: &Path,
        annotations: &Annotations,
        user: &Reading,
    ) -> Option<Compilation> {
        let noted = Path::new(&annotations.source);
        let is_of_interface = note.extension().is_some_and(|ending| ending == "cmti");
        // A program that is compiled only to native code has no note of its own. Dune gives it the
        // flags of its interface.
        let implementation = if is_of_interface {
            let candidates = [sibling(noted, "pp.ml"), noted.with_extension("ml")];
            candidates.into_iter().find(|file| workspace.built(file).is_file())?
        } else {
            noted.to_owned()
        };
        let path = workspace.source(&sibling(noted, "ml"));
        let origin = match path.is_file() {
            true if implementation == sibling(noted, "ml") => Origin::Written,
            true => Origin::Preprocessed,
            false => Origin::Generated,
        };
        // Messages should lead to the user's own file, where that has the same text.
        let text_of = |relative: &Path| {
            let source = workspace.source(relative);
            if source.is_file() { source } else { workspace.built(relative) }
        };
        let reading = flags::reading(workspace, annotations, user);
        Some(Compilation {
            origin,
            text: text_of(&implementation),
            written_interface: is_of_interface.then(|| text_of(noted)),
            compiled_interface: note.with_extension("cmi"),
            path,
            module: annotations.module.clone(),
            obstacle: reading.as_ref().err().cloned(),
            reading: reading.unwrap_or_default(),
            workspace: Arc::clone(workspace),
            interfaces: Arc::clone(interfaces),
        })
    }

    pub(super) fn path(&self) -> &Path {
        &self.path
    }

    /// Requires the compiler to have got through the file, by flags that can be followed.
    pub(super) fn usable(self) -> Result<Compilation> {
        let bytecode = self.compiled_interface.with_extension("cmo");
        let name = bytecode.file_name().unwrap_or_default();
        let objects = bytecode.ancestors().nth(2).unwrap_or(&bytecode);
        let native = objects.join("native").join(name).with_extension("cmx");
        if !self.compiled_interface.is_file() || !(bytecode.is_file() || native.is_file()) {
            return Err(self.workspace.unbuilt(&self.path));
        }
        match self.obstacle {
            Some(obstacle) => Err(obstacle.about(&self.path.display().to_string())),
            None => Ok(self),
        }
    }

    /// The program that the compiler read.
    pub fn source(&self) -> Result<Source> {
        texts::read(&self.text)
    }

    /// Its `.mli` as the compiler read it, or with none, the interface that the compiler inferred.
    pub fn interface(&self) -> Result<Source> {
        match &self.written_interface {
            Some(file) => texts::read(file),
            None => self.interfaces.read(&self.compiled_interface),
        }
    }

    /// How the program is read. It sees other modules through the `.cmi` files that the compiler saw.
    pub fn reading(&self) -> Reading {
        let interfaces = Arc::clone(&self.interfaces);
        let folders = self.reading.folders.clone();
        let lookup = move |module: &str| {
            let file = interfaces.find(&folders, module)?;
            match interfaces.read(&file) {
                // Its version is not read, so the usual search may go on to the `.mli`.
                Err(error) if error.class() == Class::Declined => None,
                interface => Some(interface),
            }
        };
        Reading { neighbours: Some(Neighbours(Arc::new(lookup))), ..self.reading.clone() }
    }

    /// The `.cmi` that a module's name means here, unless it is one of OCaml's own.
    pub fn find(&self, module: &str) -> Option<PathBuf> {
        self.interfaces.find(&self.reading.folders, module)
    }

    /// Whether an interface is one that this project's build made.
    pub fn is_of_project(&self, interface: &Path) -> bool {
        interface.starts_with(self.workspace.built(Path::new("")))
    }

    /// What follows the file's name in a report, if its own text is not what is checked.
    pub fn remark(&self) -> String {
        if self.origin == Origin::Written {
            return String::new();
        }
        format!(", {}: the text checked is {}", self.origin.name(), self.text.display())
    }

    /// Adds the same to a report in JSON.
    pub fn describe_in(&self, fields: &mut Value) {
        fields["unit"] = self.module.as_str().into();
        fields["origin"] = self.origin.name().into();
        fields["checked"] = self.text.to_string_lossy().into();
    }

    /// What linking needs to know of the file.
    pub fn standing(&self) -> Standing<'_> {
        Standing {
            identity: self.compiled_interface.clone(),
            finds: Box::new(|module| self.find(module)),
        }
    }

    /// Requires the compiler to have seen the text and the interfaces that there are now. If it has
    /// not, a refusal says nothing about the file. This reads much, so it is asked only after one.
    pub fn require_same_inputs(&self) -> Result<()> {
        let note = self.compiled_interface.with_extension("cmt");
        if !note.is_file() {
            return self.require_same_native_inputs();
        }
        let annotations = Annotations::read(&note)?;
        require_digest(&self.workspace, &annotations)?;
        for (module, digest) in &annotations.imports {
            let is_current = match self.find(module) {
                Some(file) => interface_digest(&file).as_ref() == Some(digest),
                None => self.is_standard(module),
            };
            if !is_current {
                return Err(self.outrun_by(module));
            }
        }
        Ok(())
    }

    /// With no note, there is only the list of the units of its own program that it needs.
    fn require_same_native_inputs(&self) -> Result<()> {
        let objects = self.compiled_interface.ancestors().nth(2).unwrap_or(Path::new(""));
        for module in needed_by(objects, unwrapped(&self.module)) {
            let in_program = format!("{PROGRAM_PREFIX}{module}");
            if self.find(&module).is_none() && self.find(&in_program).is_none() {
                return Err(self.outrun_by(&module));
            }
        }
        Ok(())
    }

    fn is_standard(&self, module: &str) -> bool {
        self.interfaces.find(self.reading.standard.as_slice(), module).is_some()
    }

    fn outrun_by(&self, module: &str) -> Diagnostic {
        let file = self.path.display();
        self.workspace.stale(&format!("{file} was compiled against another `{module}`"))
    }
}
