//! The workspace's Rust files, parsed.

use std::path::{Path, PathBuf};

/// The folder of sources of each crate.
pub const CRATES: [&str; 7] =
    ["kernel/src", "syntax/src", "certs/src", "elaborator/src", "search/src", "export/src", "src"];

/// The code that resolves modules is to be replaced, and keeps its shape until then.
const EXEMPT: [&str; 2] = ["syntax/src/lower", "syntax/src/interfaces"];

pub struct File {
    pub path: PathBuf,
    pub syntax: syn::File,
}

/// Every Rust file under a folder of the workspace, in order.
pub fn under(folder: &str) -> Vec<File> {
    let mut files = Vec::new();
    for entry in walkdir::WalkDir::new(folder).sort_by_file_name() {
        let path = entry.unwrap().into_path();
        if path.extension().is_some_and(|extension| extension == "rs") && !is_exempt(&path) {
            let text = std::fs::read_to_string(&path).unwrap();
            files.push(File { syntax: syn::parse_file(&text).unwrap(), path });
        }
    }
    assert!(!files.is_empty(), "{folder} has no sources");
    files
}

fn is_exempt(path: &Path) -> bool {
    EXEMPT.iter().any(|folder| path.starts_with(folder))
}
