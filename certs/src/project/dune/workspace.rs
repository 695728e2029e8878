//! Where a dune project and its build are. A *relative* path starts at the project's root, and names
//! a source and its copy in the build alike.

use std::path::{Component, Path, PathBuf};
use std::time::SystemTime;
use typecert_syntax::{Class, Diagnostic, module_name};

/// What dune puts before the names of a program's modules.
pub(super) const PROGRAM_PREFIX: &str = "Dune__exe__";

/// A dune project, and the folder of it that was asked about.
#[derive(Clone)]
pub struct Workspace {
    /// That folder, as the user wrote it.
    pub asked: PathBuf,
    /// The same, as a relative path.
    within: PathBuf,
    root: PathBuf,
    /// The folder in which the compiler ran, usually `_build/default`. It need not exist.
    context: PathBuf,
    /// When dune last ran.
    last_run: Option<SystemTime>,
}

impl Workspace {
    /// The nearest project around a folder that has a build, or else the nearest.
    pub fn around(asked: &Path) -> Option<Workspace> {
        let whole = asked.canonicalize().ok()?;
        let is_root = |folder: &&Path| {
            ["dune-project", "dune-workspace"].iter().any(|name| folder.join(name).is_file())
        };
        let roots: Vec<&Path> = whole.ancestors().filter(is_root).collect();
        let built = roots.iter().find(|root| build_folder(root).is_dir());
        let alone = whole.join("dune").is_file().then_some(whole.as_path());
        let found = built.or(roots.first()).copied().or(alone)?;
        let within = whole.strip_prefix(found).ok()?.to_owned();
        let mut root = asked.to_owned();
        root.extend(within.iter().map(|_| ".."));
        // The shorter path reads better in messages.
        if !within.as_os_str().is_empty() && Path::new(".").canonicalize().ok()? == found {
            root = ".".into();
        } else if root.starts_with("./..") {
            root = root.iter().skip(1).collect();
        }
        let build = build_folder(&root);
        // Every run of dune writes to some file here, even one that has nothing to do.
        let own_files = entries(&build).into_iter().filter(|entry| entry.is_file());
        let last_run = own_files.filter_map(|file| modified(&file)).max();
        Some(Workspace { asked: asked.into(), within, root, context: context(&build), last_run })
    }

    /// Whether a relative path is in the folder that was asked about.
    pub(super) fn covers(&self, relative: &Path) -> bool {
        let goes_down = relative.components().all(|part| matches!(part, Component::Normal(_)));
        goes_down && relative.starts_with(&self.within)
    }

    /// The relative path of a file in that folder.
    pub(super) fn relative(&self, file: &Path) -> PathBuf {
        self.within.join(file.strip_prefix(&self.asked).unwrap_or(file))
    }

    /// Where a relative path is among the sources.
    pub(super) fn source(&self, relative: &Path) -> PathBuf {
        match relative.strip_prefix(&self.within) {
            Ok(rest) => self.asked.join(rest),
            Err(_) => self.root.join(relative),
        }
    }

    /// Where it is in the build. An absolute path stays as it is.
    pub(super) fn built(&self, relative: &Path) -> PathBuf {
        self.context.join(relative)
    }

    /// The folders that may hold what was compiled from the folder that was asked about. With
    /// `include_subdirs`, those above it may.
    pub(super) fn object_folders(&self) -> Vec<PathBuf> {
        let above = self.within.ancestors().skip(1).map(|folder| self.built(folder));
        let below = walkdir::WalkDir::new(self.built(&self.within))
            .sort_by_file_name()
            .into_iter()
            .filter_entry(|entry| entry.file_type().is_dir() && !is_hidden(entry.path()))
            .flatten()
            .map(walkdir::DirEntry::into_path);
        let holds_objects = |entry: &PathBuf| {
            entry.extension().is_some_and(|ending| ending == "objs" || ending == "eobjs")
        };
        let all = above.chain(below).flat_map(|folder| entries(&folder));
        all.filter(holds_objects).map(|folder| folder.join("byte")).collect()
    }

    /// Whether a file or a folder has changed since dune last ran. A date in the future says nothing.
    pub(super) fn has_changed(&self, path: &Path) -> bool {
        let changed = modified(path);
        changed > self.last_run && changed <= Some(SystemTime::now())
    }

    /// The error for a build that is not that of today's sources.
    pub(super) fn stale(&self, cause: &str) -> Diagnostic {
        Diagnostic::new(Class::Input, format!("the build is stale: {cause}")).note(self.advice())
    }

    /// The error for a file that dune should have compiled.
    pub(super) fn unbuilt(&self, file: &Path) -> Diagnostic {
        let message = format!("the build is incomplete: {} has not been compiled", file.display());
        Diagnostic::new(Class::Input, message)
            .note(self.advice())
            .note("`dune build @check` also compiles what the default target leaves out")
    }

    fn advice(&self) -> String {
        if self.root == Path::new(".") {
            return "run `dune build`, and see that it succeeds".into();
        }
        format!("run `dune build` in {}, and see that it succeeds", self.root.display())
    }
}

/// A dune project that has not been built. Its files may still be right as they stand.
pub struct MissingBuild {
    folder: String,
    advice: String,
}

impl MissingBuild {
    pub(in crate::project) fn new(workspace: &Workspace) -> MissingBuild {
        MissingBuild { folder: workspace.asked.display().to_string(), advice: workspace.advice() }
    }

    /// What to say once, whatever comes of the files.
    pub fn warning(&self) -> Diagnostic {
        let message = format!("{} is in a dune project, and has not been built", self.folder);
        Diagnostic::new(Class::Input, message)
            .note("without a build, dune's flags, libraries and generated files are not known")
            .note(&self.advice)
    }

    /// What to say of a file that fails. The build might supply what it lacks, so that is no verdict.
    pub fn excuse(&self, file: &Path, failure: &Diagnostic) -> Diagnostic {
        if matches!(failure.class(), Class::Declined | Class::Internal) {
            return failure.clone();
        }
        let place = failure.position().map_or(String::new(), |position| {
            format!("{}:{}:{}: ", position.file, position.line, position.column)
        });
        let message =
            format!("the build is missing: {} cannot be judged without it", file.display());
        Diagnostic::new(Class::Input, message)
            .note(&self.advice)
            .note(format!("as it stands: {place}{}", failure.message()))
    }
}

fn build_folder(root: &Path) -> PathBuf {
    let chosen = std::env::var_os("DUNE_BUILD_DIR").filter(|name| !name.is_empty());
    root.join(chosen.unwrap_or("_build".into()))
}

/// A workspace may name its contexts as it likes. Without `default`, the first is taken.
fn context(build: &Path) -> PathBuf {
    let default = build.join("default");
    if default.is_dir() {
        return default;
    }
    entries(build).into_iter().find(|folder| folder.join(".dune").is_dir()).unwrap_or(default)
}

fn is_hidden(path: &Path) -> bool {
    path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."))
}

pub(super) fn modified(path: &Path) -> Option<SystemTime> {
    path.metadata().ok()?.modified().ok()
}

/// What is in a folder, in the order of the names. One that cannot be read has nothing.
pub(super) fn entries(folder: &Path) -> Vec<PathBuf> {
    let found = folder.read_dir().into_iter().flatten().flatten();
    let mut entries: Vec<PathBuf> = found.map(|entry| entry.path()).collect();
    entries.sort();
    entries
}

/// The modules of a program that one of them needs, directly or not. `objects` is the program's
/// folder of objects. All are named as their sources are.
pub(super) fn needed_by(objects: &Path, module: &str) -> Vec<String> {
    let uncapitalised = module.get(..1).unwrap_or_default().to_ascii_lowercase()
        + module.get(1..).unwrap_or_default();
    let mut lists = [format!("dune__exe__{module}"), uncapitalised].into_iter();
    let read = |unit: String| std::fs::read_to_string(objects.join(unit + ".impl.all-deps")).ok();
    let list = lists.find_map(read).unwrap_or_default();
    list.lines().map(|unit| unwrapped(&module_name(Path::new(unit))).into()).collect()
}

/// The name of a program's module, without what dune puts before it.
pub(super) fn unwrapped(unit: &str) -> &str {
    unit.strip_prefix(PROGRAM_PREFIX).unwrap_or(unit)
}

/// A file's name up to the first dot, which all the forms of one module share.
pub(super) fn stem(file: &Path) -> String {
    let name = file.file_name().unwrap_or_default().to_string_lossy();
    name.split('.').next().unwrap_or_default().into()
}

/// The file of the same module and folder that has another ending.
pub(super) fn sibling(file: &Path, ending: &str) -> PathBuf {
    file.with_file_name(format!("{}.{ending}", stem(file)))
}
