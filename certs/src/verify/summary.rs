//! What a project's maintainer needs to know: what is certified, what is not and why, and what is
//! still taken on trust.

use crate::link::{Assumed, Debt};
use crate::project::{Origin, reason};
use serde_json::{Map, Value, json};
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use typecert_syntax::{Class, Diagnostic};

/// Whose interfaces an assumption comes from. The summary lists them in this order.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Library {
    /// A file of the project that no certificate proves it for.
    Project,
    /// A module that dune writes, which has only aliases and gets no certificate.
    Aliases,
    Other(String),
    Standard,
    /// The types of format strings, which come from no interface.
    Formats,
}

impl Library {
    /// An installed library is called after its folder, as findlib would: `ppx_deriving.runtime`.
    pub fn in_folder_of(interface: &Path) -> Library {
        let folders: Vec<&Path> = interface.ancestors().skip(1).collect();
        let package = folders.iter().position(|folder| folder.join("META").is_file());
        let names = folders.iter().take(package.unwrap_or(0) + 1).rev();
        let names = names.map(|folder| folder.file_name().unwrap_or_default().to_string_lossy());
        Library::Other(names.collect::<Vec<_>>().join("."))
    }

    /// Where the folder is not known, the library of `Re__Core` is `Re`.
    pub fn of_unit(module: &str) -> Library {
        Library::Other(module.split("__").next().unwrap_or(module).into())
    }

    fn name(&self) -> &str {
        match self {
            Library::Project => "this project",
            Library::Aliases => "dune's aliases",
            Library::Other(name) => name,
            Library::Standard => "the standard library",
            Library::Formats => "format strings",
        }
    }
}

/// The text of each assumption, and the files that make it.
type Assumptions = BTreeMap<String, BTreeSet<String>>;

/// A file that is not certified, or a certificate that is for no file.
struct Failure {
    file: String,
    class: Class,
    reason: String,
}

impl Failure {
    fn line(&self) -> String {
        if self.reason.starts_with(&self.file) {
            return self.reason.clone();
        }
        format!("{}: {}", self.file, self.reason)
    }
}

#[derive(Default)]
pub(super) struct Summary {
    /// The `.ml` files that are no part of the build.
    pub left_out: Vec<PathBuf>,
    /// The files that have an interface, and a certificate that does not claim to match one.
    pub unmatched: Vec<PathBuf>,
    certified: BTreeMap<String, Origin>,
    failures: Vec<Failure>,
    discharged: BTreeSet<String>,
    libraries: BTreeMap<Library, Assumptions>,
    /// Those of the project, by the modules that they are about.
    own: BTreeMap<String, BTreeSet<String>>,
    externals: Assumptions,
    obj: Assumptions,
}

impl Summary {
    pub fn certify(&mut self, file: &Path, origin: Option<Origin>) {
        self.certified.insert(file.display().to_string(), origin.unwrap_or(Origin::Written));
    }

    pub fn fail(&mut self, file: &Path, error: &Diagnostic) {
        let reason = reason(error);
        self.failures.push(Failure {
            file: file.display().to_string(),
            class: error.class(),
            reason,
        });
    }

    /// Notes an assumption that a file makes. `library_of` says where one of its modules comes from.
    pub fn add(
        &mut self,
        assumed: &Assumed,
        file: &Path,
        library_of: impl FnOnce(&str) -> Library,
    ) {
        let text = assumed.entry.text.clone();
        if assumed.provider.is_some() {
            self.discharged.insert(text);
            return;
        }
        let assumptions = match &assumed.debt {
            Debt::External => &mut self.externals,
            Debt::Obj => &mut self.obj,
            Debt::Format => self.libraries.entry(Library::Formats).or_default(),
            Debt::Standard => self.libraries.entry(Library::Standard).or_default(),
            Debt::File(module) => {
                let library = library_of(module);
                if library == Library::Project {
                    self.own.entry(module.clone()).or_default().insert(text.clone());
                }
                self.libraries.entry(library).or_default()
            }
        };
        assumptions.entry(text).or_default().insert(file.display().to_string());
    }

    fn certified_as(&self, origin: Origin) -> Vec<String> {
        let files = self.certified.iter().filter(|&(_, &own)| own == origin);
        files.map(|(file, _)| file.clone()).collect()
    }

    /// The assumptions on libraries are only counted, since the report above lists them.
    pub fn text(&self) -> String {
        let mut text = format!("summary:\n  certified: {} file(s)\n", self.certified.len());
        for origin in [Origin::Generated, Origin::Preprocessed] {
            let title = format!("certified as {}", origin.name());
            text += &list_if_any(&title, &self.certified_as(origin));
        }
        text += &list_if_any(
            "well typed, but not shown to match an interface",
            &names(&self.unmatched),
        );
        let (declined, others): (Vec<&Failure>, Vec<&Failure>) =
            self.failures.iter().partition(|failure| failure.class == Class::Declined);
        for (title, failures) in [("declined", declined), ("not certified", others)] {
            text +=
                &list_if_any(title, &failures.into_iter().map(Failure::line).collect::<Vec<_>>());
        }
        text += &list_if_any("not in the build", &names(&self.left_out));
        text += &format!("  assumptions discharged: {}\n", self.discharged.len());
        let count = |(library, assumptions): (&Library, &Assumptions)| {
            format!("{}: {}", library.name(), assumptions.len())
        };
        text +=
            &list("assumptions remaining", &self.libraries.iter().map(count).collect::<Vec<_>>());
        let own = self.own.iter().map(|(module, texts)| format!("{module}: {}", texts.len()));
        text += &list_if_any("of this project's, by module", &own.collect::<Vec<_>>());
        text += &list("externals", &with_users(&self.externals));
        text + &list("uses of Obj", &with_users(&self.obj))
    }

    pub fn json(&self) -> Value {
        let failures = |is_wanted: fn(Class) -> bool| -> Value {
            let wanted = self.failures.iter().filter(|failure| is_wanted(failure.class));
            wanted
                .map(|failure| json!({ "file": failure.file, "reason": failure.reason }))
                .collect()
        };
        let libraries: Map<String, Value> = self
            .libraries
            .iter()
            .map(|(library, assumptions)| (library.name().into(), assumptions_json(assumptions)))
            .collect();
        json!({
            "certified": self.certified.keys().collect::<Vec<_>>(),
            "generated": self.certified_as(Origin::Generated),
            "preprocessed": self.certified_as(Origin::Preprocessed),
            "declined": failures(|class| class == Class::Declined),
            "uncertified": failures(|class| class != Class::Declined),
            "unmatched": names(&self.unmatched),
        "left_out": names(&self.left_out),
            "libraries": libraries,
            "externals": assumptions_json(&self.externals),
            "obj": assumptions_json(&self.obj),
        })
    }
}

fn names(files: &[PathBuf]) -> Vec<String> {
    files.iter().map(|file| file.display().to_string()).collect()
}

fn assumptions_json(assumptions: &Assumptions) -> Value {
    assumptions.iter().map(|(text, files)| json!({ "text": text, "files": files })).collect()
}

/// Each assumption on one line, with the files that make it.
fn with_users(assumptions: &Assumptions) -> Vec<String> {
    let line = |(text, files): (&String, &BTreeSet<String>)| {
        let words: Vec<&str> = text.split_whitespace().collect();
        let files: Vec<&str> = files.iter().map(String::as_str).collect();
        format!("{}  (in {})", words.join(" "), files.join(", "))
    };
    assumptions.iter().map(line).collect()
}

fn list_if_any(title: &str, lines: &[String]) -> String {
    if lines.is_empty() { String::new() } else { list(title, lines) }
}

/// The names of files may have anything in them, which must not reach a terminal.
fn list(title: &str, lines: &[String]) -> String {
    if lines.is_empty() {
        return format!("  {title}: none\n");
    }
    let indented = |line: &String| format!("    {}\n", line.replace(char::is_control, "\u{fffd}"));
    format!("  {title}:\n{}", lines.iter().map(indented).collect::<String>())
}
