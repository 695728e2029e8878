//! The point of a signature that is being printed, and how a path is written from there.

use super::paths::{first_word, pieces};
use rustc_hash::{FxHashMap, FxHashSet};
use typecert_kernel::DeclId;

/// What is in scope at a point of a signature. The default is the view from outside it.
#[derive(Default)]
pub(super) struct View {
    /// The modules around the point, the outermost first.
    frames: Vec<Frame>,
    /// For a type of a functor's result or of a module with no name, an equal one of the signature.
    stand_ins: FxHashMap<DeclId, DeclId>,
}

/// A module whose members are being printed.
#[derive(Default)]
struct Frame {
    /// Its full name and a dot.
    prefix: String,
    /// The names of its types and modules so far.
    declared: FxHashSet<String>,
    /// The stand-ins that it has withdrawn, and which come back when it ends.
    withdrawn: Vec<StandIn>,
}

struct StandIn {
    original: DeclId,
    shown: DeclId,
}

impl View {
    pub fn is_at_top_level(&self) -> bool {
        self.frames.is_empty()
    }

    /// Moves into the module of this full name.
    pub fn enter(&mut self, module: &str) {
        self.frames.push(Frame { prefix: format!("{module}."), ..Frame::default() });
    }

    /// Moves out of the current module.
    pub fn leave(&mut self) {
        let Some(frame) = self.frames.pop() else { return };
        for StandIn { original, shown } in frame.withdrawn.into_iter().rev() {
            self.stand_ins.insert(original, shown);
        }
    }

    /// A member's name within the current module, if it is there.
    pub fn inside<'path>(&self, path: &'path str) -> Option<&'path str> {
        match self.frames.last() {
            Some(frame) => path.strip_prefix(&frame.prefix),
            None => Some(path),
        }
    }

    /// From here on, a type or a module hides any other of its name.
    pub fn declare(&mut self, path: &str) {
        if let Some(name) = self.inside(path)
            && let Some(frame) = self.frames.last_mut()
        {
            frame.declared.insert(name.into());
        }
    }

    /// The type whose name is printed in place of this one's, if any.
    pub fn stand_in(&self, original: DeclId) -> Option<DeclId> {
        self.stand_ins.get(&original).copied()
    }

    /// From here on, `original` is printed by the name of `shown`.
    pub fn add_stand_in(&mut self, original: DeclId, shown: DeclId) {
        self.stand_ins.insert(original, shown);
    }

    /// Takes away a type's stand-in, until the current module ends.
    pub fn withdraw_stand_in(&mut self, original: DeclId) {
        let Some(shown) = self.stand_ins.remove(&original) else { return };
        if let Some(frame) = self.frames.last_mut() {
            frame.withdrawn.push(StandIn { original, shown });
        }
    }

    /// How a full path is written from here.
    ///
    /// If a nearer declaration hides it, it is reached through `Stdlib`, or else marked `/outer`.
    /// `alias` is the module that has another name for one of OCaml's own types, and `taken` holds
    /// the names that are the program's and not those of `Stdlib`.
    pub fn path_from_here(
        &self,
        path: &str,
        alias: Option<&str>,
        taken: &FxHashSet<&str>,
    ) -> String {
        let mut text = String::new();
        let mut is_out_of_reach = false;
        for piece in pieces(path) {
            if let Some(short) = self.shortened(piece) {
                text.push_str(short);
            } else if let Some(alias) = alias {
                text.extend(["Stdlib.", alias, ".t"]);
            } else if !taken.contains(first_word(piece)) {
                text.extend(["Stdlib.", piece]);
            } else {
                text.push_str(piece);
                is_out_of_reach = true;
            }
        }
        if is_out_of_reach {
            text.push_str("/outer");
        }
        text
    }

    /// A path without the modules that are around both it and this point, unless a module that is
    /// only around this point hides it.
    fn shortened<'path>(&self, path: &'path str) -> Option<&'path str> {
        let count = self.frames.iter().take_while(|frame| path.starts_with(&frame.prefix)).count();
        let (shared, nearer) = self.frames.split_at(count);
        let short = match shared.last() {
            Some(frame) => &path[frame.prefix.len()..],
            None => path,
        };
        let is_hidden = nearer.iter().any(|frame| frame.declared.contains(first_word(short)));
        if is_hidden { None } else { Some(short) }
    }
}
