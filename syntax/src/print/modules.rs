//! How a type's name prints from inside the modules of a signature.

use super::Names;
use super::names::ALIASES;
use crate::lower::is_unnamed;
use rustc_hash::{FxHashMap, FxHashSet};
use std::borrow::Cow;
use typecert_kernel::{DeclId, Head, TypeId};

/// The point of a signature that is being printed.
#[derive(Default)]
pub(super) struct View {
    frames: Vec<Frame>,
    /// For a type of a functor's result or of a module with no name, an equal one of the signature.
    stand_ins: FxHashMap<DeclId, DeclId>,
}

#[derive(Default)]
struct Frame {
    prefix: String,
    /// Its types and modules so far.
    declared: FxHashSet<String>,
    /// The stand-ins that come back when it ends.
    replaced: Vec<(DeclId, DeclId)>,
}

pub(super) fn first_word(path: &str) -> &str {
    path.split(['.', '(', ')']).next().unwrap_or(path)
}

/// Changes each path that starts within one, such as `F` and `X` in `F(X).t`.
pub(super) fn each_path(path: &str, change: impl Fn(&str) -> String) -> String {
    path.split_inclusive('(').map(change).collect()
}

impl Names<'_> {
    pub(super) fn enter(&self, module: &str) {
        self.view
            .borrow_mut()
            .frames
            .push(Frame { prefix: format!("{module}."), ..Frame::default() });
    }

    pub(super) fn leave(&self) {
        let view = &mut *self.view.borrow_mut();
        view.stand_ins.extend(
            view.frames.pop().into_iter().flat_map(|frame| frame.replaced.into_iter().rev()),
        );
    }

    /// A member's name within the current module, if it is there.
    pub(super) fn inside<'n>(&self, path: &'n str) -> Option<&'n str> {
        self.view
            .borrow()
            .frames
            .last()
            .map_or(Some(path), |frame| path.strip_prefix(&frame.prefix))
    }

    /// From here on, a type or a module hides any other of its name.
    pub(super) fn declare(&self, path: &str) {
        if let (Some(name), Some(frame)) =
            (self.inside(path), self.view.borrow_mut().frames.last_mut())
        {
            frame.declared.insert(name.into());
        }
    }

    pub(super) fn type_name(&self, id: DeclId) -> Cow<'_, str> {
        let view = self.view.borrow();
        let id = *view.stand_ins.get(&id).unwrap_or(&id);
        if view.frames.is_empty() {
            self.declaration(id).into()
        } else {
            self.seen_from_here(self.declaration(id), ALIASES.get(id.index()).copied()).into()
        }
    }

    /// `alias` is the module that has another name for one of OCaml's own types.
    pub(super) fn seen_from_here(&self, path: &str, alias: Option<&str>) -> String {
        let (frames, is_hidden) = (&self.view.borrow().frames, std::cell::Cell::new(false));
        let seen = each_path(path, |path| {
            let depth = frames.iter().take_while(|frame| path.starts_with(&frame.prefix)).count();
            let short = &path[depth.checked_sub(1).map_or(0, |last| frames[last].prefix.len())..];
            match alias {
                _ if !frames[depth..]
                    .iter()
                    .any(|frame| frame.declared.contains(first_word(short))) =>
                {
                    short.into()
                }
                Some(alias) => format!("Stdlib.{alias}.t"),
                None if !self.taken.contains(first_word(path)) => format!("Stdlib.{path}"),
                None => {
                    is_hidden.set(true);
                    path.into()
                }
            }
        });
        if is_hidden.get() { seen + "/outer" } else { seen }
    }

    /// What to print as a type's manifest, and the types that it may then stand in for.
    pub(super) fn visible_manifest(&self, id: DeclId) -> (Option<TypeId>, Vec<DeclId>) {
        let (program, mut originals) = (self.program, Vec::new());
        let declaration = &program.declarations[id.index()];
        let name = |id: DeclId| self.text(program.declarations[id.index()].name);
        let mut manifest = declaration.manifest;
        while let Some(node) = manifest
            .filter(|_| declaration.expansion().is_some())
            .map(|ty| &program.types[ty.index()])
            && let Head::Con(original) = node.head
            && node
                .args
                .iter()
                .map(|arg| program.types[arg.index()].head)
                .eq((0..).map(Head::Var).take(declaration.parameters.len()))
            && !declaration.assumed
            && (name(original).contains('(') || is_unnamed(name(original)))
            && (!originals.is_empty()
                || name(original).rsplit('.').next() == name(id).rsplit('.').next())
        {
            let (expansion, is_shown) = (
                program.declarations[original.index()].expansion(),
                self.view.borrow().stand_ins.contains_key(&original),
            );
            if is_shown && (!originals.is_empty() || is_unnamed(name(original))) {
                break;
            }
            originals.push(original);
            if expansion.is_none() && !is_unnamed(name(original)) {
                break;
            }
            manifest = expansion;
        }
        // An application's own type is printed by its own name.
        let view = &mut *self.view.borrow_mut();
        for original in &originals {
            if let (Some(earlier), Some(frame)) =
                (view.stand_ins.remove(original), view.frames.last_mut())
            {
                frame.replaced.push((*original, earlier));
            }
        }
        (manifest, originals)
    }

    pub(super) fn stand_in(&self, id: DeclId, originals: &[DeclId]) {
        self.view.borrow_mut().stand_ins.extend(originals.iter().map(|&original| (original, id)));
    }

    /// Returns to the view from outside the signature.
    pub(super) fn reset(&self) {
        self.view.take();
    }
}
