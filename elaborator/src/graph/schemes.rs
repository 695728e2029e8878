//! Generalisation and instantiation.

use super::{Args, Expanded, GENERIC, Graph, GraphType, NO_SCOPE, Node, Shape};
use rustc_hash::FxHashSet;
use typecert_kernel::{Head, StepId};
use typecert_syntax::deeper;

/// A type whose generalised variables may be chosen anew at each use.
#[derive(Clone, Debug)]
pub struct Scheme {
    /// The type, with the variables in it.
    pub ty: GraphType,
    /// Its generalised variables, in the order in which the kernel quantifies them.
    pub variables: Args,
}

impl Scheme {
    /// The scheme whose only instance is this type.
    pub fn monomorphic(ty: GraphType) -> Scheme {
        Scheme { ty, variables: Args::new() }
    }
}

/// A scheme at new unknowns.
pub struct Instance {
    /// The scheme's type, with the unknowns in place of its variables.
    pub ty: GraphType,
    /// The unknown for each variable.
    pub args: Args,
}

/// A part of a type, as the value restriction sees it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Occurrence {
    ty: GraphType,
    /// The way to it passes through an argument that is not covariant.
    is_weak: bool,
}

/// Which nodes of a type a copy has anew.
#[derive(Clone, Copy, PartialEq)]
enum Extent {
    Generic,
    All,
    /// All, and also the links of solved unknowns. Parts that were one unknown can then become
    /// ambivalent together.
    AllAndLinks,
}

impl Graph {
    /// Makes the unknowns above the current level into variables of a `Fresh` step, and counts
    /// them.
    pub fn generalise(&mut self, types: impl IntoIterator<Item = GraphType>, scope: StepId) -> u32 {
        let mut count = 0;
        for ty in types {
            self.generalise_part(ty, scope, &mut count);
        }
        count
    }

    /// Generalises within one type, and returns its new level.
    fn generalise_part(&mut self, ty: GraphType, scope: StepId, count: &mut u32) -> u32 {
        let ty = self.find(ty);
        let old_level = self.node(ty).level;
        if old_level <= self.level || old_level == GENERIC {
            return old_level;
        }
        let shape = self.node(ty).shape;
        if shape == Shape::Unknown {
            self.node(ty).shape = Shape::Variable { scope: Some(scope), index: *count };
            self.node(ty).level = GENERIC;
            *count += 1;
            return GENERIC;
        }
        // A part that leads back to a row counts as generic, since the rest of the row may be.
        if let Shape::Applied(Head::Row(_)) = shape {
            self.node(ty).level = GENERIC;
        }
        let mut new_level = self.least_level(shape);
        deeper(|| {
            for arg in self.args(ty) {
                let arg_level = self.generalise_part(arg, scope, count);
                new_level = new_level.max(arg_level);
            }
        });
        self.node(ty).level = new_level;
        new_level
    }

    /// The relaxed value restriction: only unknowns in covariant places stay above the current
    /// level. Returns the first rigid variable that would have to come down, and cannot.
    pub fn restrict(&mut self, root: GraphType) -> Option<GraphType> {
        let mut first_rigid = None;
        let mut seen = FxHashSet::default();
        let mut pending = vec![Occurrence { ty: root, is_weak: false }];
        while let Some(Occurrence { ty, is_weak }) = pending.pop() {
            // The kernel reads an equation's arguments by their variance, and does not unfold it.
            if let Shape::Applied(head @ Head::Con(id)) = self.shape(ty)
                && self.is_equation(id)
                && seen.insert(Occurrence { ty, is_weak })
            {
                self.push_arguments(head, Occurrence { ty, is_weak }, &mut pending);
            }
            let Expanded { head, ty } = self.expanded(ty);
            if self.node(ty).level <= self.level {
                continue;
            }
            let is_new = seen.insert(Occurrence { ty, is_weak });
            if !is_new || self.is_spent() {
                continue;
            }
            if let Some(head) = head {
                self.push_arguments(head, Occurrence { ty, is_weak }, &mut pending);
            } else if is_weak {
                let rigid = self.keep_at(ty, self.level);
                first_rigid = first_rigid.or(rigid);
            }
        }
        first_rigid
    }

    fn push_arguments(&mut self, head: Head, whole: Occurrence, pending: &mut Vec<Occurrence>) {
        for (position, ty) in self.args(whole.ty).into_iter().enumerate() {
            let is_weak = whole.is_weak || self.tables.program.variance_of(head, position).negative;
            pending.push(Occurrence { ty, is_weak });
        }
    }

    /// One more generalised variable of a `Fresh` step.
    pub fn generic(&mut self, scope: StepId, index: u32) -> GraphType {
        self.add(Shape::Variable { scope: Some(scope), index }, GENERIC, &[])
    }

    /// Generalised variables that only stand in a scheme, and never in a step.
    pub fn scheme_variables(&mut self, count: usize) -> Args {
        let mut variables = Args::with_capacity(count);
        for index in (0..).take(count) {
            variables.push(self.generic(NO_SCOPE, index));
        }
        variables
    }

    /// Whether a type has a generalised variable in it.
    pub fn is_generic(&mut self, ty: GraphType) -> bool {
        self.level_of(ty) == GENERIC
    }

    /// A type with all the generalised variables in it.
    pub fn scheme(&mut self, ty: GraphType) -> Scheme {
        if !self.is_generic(ty) {
            return Scheme::monomorphic(ty);
        }
        let mut by_index = Vec::new();
        for part in self.reachable(&[ty], GENERIC) {
            if let Shape::Variable { index, .. } = self.node(part).shape {
                by_index.push((index, part));
            }
        }
        by_index.sort_unstable();
        let variables = by_index.into_iter().map(|(_, variable)| variable).collect();
        Scheme { ty, variables }
    }

    /// An instance at new unknowns.
    pub fn instantiate(&mut self, scheme: &Scheme) -> Instance {
        let args = self.unknowns(scheme.variables.len());
        let extent = if self.has_equalities() { Extent::AllAndLinks } else { Extent::Generic };
        let ty = self.replace_in(extent, scheme.ty, &scheme.variables, &args);
        Instance { ty, args }
    }

    /// A copy of a type with `args` for its generalised `variables`.
    pub fn replace(
        &mut self,
        ty: GraphType,
        variables: &[GraphType],
        args: &[GraphType],
    ) -> GraphType {
        self.replace_in(Extent::Generic, ty, variables, args)
    }

    /// A type as an expression under equalities sees it. It shares only its leaves with the original,
    /// so nothing that is done to it makes the original ambivalent.
    pub fn apart(&mut self, ty: GraphType) -> GraphType {
        if self.has_equalities() { self.detached(ty) } else { ty }
    }

    /// As `apart`, whether or not any equality is in force yet.
    pub fn detached(&mut self, ty: GraphType) -> GraphType {
        self.replace_in(Extent::All, ty, &[], &[])
    }

    fn replace_in(
        &mut self,
        extent: Extent,
        ty: GraphType,
        variables: &[GraphType],
        args: &[GraphType],
    ) -> GraphType {
        self.start_walk();
        let mut level = self.level;
        // To `copy`, each variable will seem to have been copied already.
        for (&variable, &arg) in variables.iter().zip(args) {
            self.node(variable).last_walk = self.walk;
            self.node(variable).image = arg;
            level = level.max(self.level_of(arg));
        }
        self.copy(ty, extent, level)
    }

    /// Copies some nodes of a type, each once in a walk, and shares the rest. No part of the copy will
    /// be above `level`.
    fn copy(&mut self, written: GraphType, extent: Extent, level: u32) -> GraphType {
        let ty = self.find(written);
        let image = self.image(ty, extent, level);
        match extent {
            Extent::Generic => image,
            Extent::All => self.as_ambivalent_as(written, image),
            Extent::AllAndLinks => {
                let linked = self.behind_copied_link(written, image);
                self.as_ambivalent_as(written, linked)
            }
        }
    }

    /// An image, behind this walk's copy of the last solved unknown on the way to its original.
    fn behind_copied_link(&mut self, original: GraphType, image: GraphType) -> GraphType {
        let Some(&link) = self.solved_links(original).last() else { return image };
        if self.node(link).last_walk != self.walk {
            let copy = self.add(Shape::Link(image), self.level, &[]);
            self.node(copy).is_solved = true;
            self.note_image(link, copy);
        }
        self.node(link).image
    }

    fn image(&mut self, ty: GraphType, extent: Extent, level: u32) -> GraphType {
        let Node { shape, level: own_level, arity, last_walk, image, .. } = *self.node(ty);
        if own_level != GENERIC && (extent == Extent::Generic || arity == 0) {
            return ty;
        }
        if last_walk == self.walk {
            return image;
        }
        let Shape::Applied(head) = shape else { return ty };
        let stand_in = self.stand_in(head, level);
        if let Some(stand_in) = stand_in {
            self.note_image(ty, stand_in);
        }
        let mut args = self.args(ty);
        deeper(|| {
            for arg in &mut args {
                *arg = self.copy(*arg, extent, level);
            }
        });
        let image = self.make(head, &args);
        self.note_image(ty, image);
        self.replace_stand_in(stand_in, image)
    }

    fn note_image(&mut self, ty: GraphType, image: GraphType) {
        self.node(ty).last_walk = self.walk;
        self.node(ty).image = image;
    }
}
