//! Quantified types: opening a binder, and closing one.

use super::{Args, Clash, GENERIC, Graph, Node, Scheme, Shape, T};
use rustc_hash::FxHashMap;
use typecert_kernel::{Head, Name, StepId};
use typecert_syntax::deeper;

/// How to rebuild a type: which nodes to enter, and what their leaves become. Both are told how many
/// binders have been crossed.
struct Rewriting<'f> {
    enters: &'f dyn Fn(&Node, u32) -> bool,
    leaf: &'f mut dyn FnMut(&mut Graph, T, u32) -> T,
    done: FxHashMap<(T, u32), T>,
}

impl Graph {
    /// Exact in predicative systems, where no unknown comes to stand for a quantified type.
    pub fn is_quantified(&mut self, ty: T) -> bool {
        let ty = self.find(ty);
        self.node(ty).quantified
    }

    /// The `index`th variable of a `Fresh` step that has been entered.
    pub fn rigid(&mut self, scope: StepId, index: u32) -> T {
        self.add(Shape::Variable { scope: Some(scope), index }, self.level, &[])
    }

    fn rewrite(&mut self, ty: T, binders: u32, how: &mut Rewriting) -> T {
        let ty = self.find(ty);
        if !(how.enters)(self.node(ty), binders) || self.is_spent() {
            return ty;
        }
        if let Some(&known) = how.done.get(&(ty, binders)) {
            return known;
        }
        let rebuilt = match *self.node(ty) {
            Node { shape: Shape::Applied(head), arity: 1.., .. } => {
                let (mut args, inside) = (self.args(ty), binders + u32::from(head.is_binder()));
                deeper(|| args.iter_mut().for_each(|arg| *arg = self.rewrite(*arg, inside, how)));
                self.apply(head, &args)
            }
            _ => (how.leaf)(self, ty, binders),
        };
        how.done.insert((ty, binders), rebuilt);
        rebuilt
    }

    /// The body of binders with `args` for their variables, the outermost first.
    pub fn open(&mut self, body: T, args: &[T]) -> T {
        let mut leaf = |graph: &mut Graph, ty: T, binders: u32| {
            args[args.len() - (graph.node(ty).loose - binders) as usize]
        };
        self.rewrite(
            body,
            0,
            &mut Rewriting {
                enters: &|node, binders| node.loose > binders,
                leaf: &mut leaf,
                done: FxHashMap::default(),
            },
        )
    }

    /// The names of a type's leading quantifiers, and their body.
    pub fn quantifiers(&mut self, mut ty: T) -> (Vec<Name>, T) {
        let mut names = Vec::new();
        ty = self.expand(ty);
        while let Shape::Applied(Head::Forall(name)) = self.shape(ty) {
            names.push(name);
            ty = self.args(ty)[0];
        }
        (names, ty)
    }

    /// Quantifies over rigid or generalised variables, which are all of one level.
    pub fn close(&mut self, Scheme { ty, variables }: &Scheme, name: Name) -> T {
        let Some(level) = variables.first().map(|&variable| self.level_of(variable)) else {
            return *ty;
        };
        let indices: FxHashMap<T, u32> = variables.iter().rev().copied().zip(0..).collect();
        let mut leaf = |graph: &mut Graph, ty: T, binders: u32| {
            indices.get(&ty).map_or(ty, |index| graph.make(Head::Bound(index + binders), &[]))
        };
        let body = self.rewrite(
            *ty,
            0,
            &mut Rewriting {
                enters: &|node, _| node.level >= level,
                leaf: &mut leaf,
                done: FxHashMap::default(),
            },
        );
        variables.iter().fold(body, |body, _| self.make(Head::Forall(name), &[body]))
    }

    /// A copy of a type with new unknowns of the same levels, on which to try a unification.
    pub fn rehearsal(&mut self, ty: T) -> T {
        let mut copies: FxHashMap<T, T> = FxHashMap::default();
        let mut leaf = |graph: &mut Graph, ty: T, _: u32| match *graph.node(ty) {
            Node { shape: Shape::Unknown, level, .. } => {
                *copies.entry(ty).or_insert_with(|| graph.add(Shape::Unknown, level, &[]))
            }
            _ => ty,
        };
        self.rewrite(
            ty,
            0,
            &mut Rewriting {
                enters: &|node, _| node.level > 0,
                leaf: &mut leaf,
                done: FxHashMap::default(),
            },
        )
    }

    /// Unifies the bodies of two binders at a variable that no unknown may come to mention.
    pub(super) fn unify_bodies(&mut self, left: T, right: T) -> Result<(), Clash> {
        let variable =
            [self.add(Shape::Variable { scope: Some(StepId(0)), index: 0 }, GENERIC - 1, &[])];
        let bodies: Args = [left, right]
            .into_iter()
            .map(|ty| {
                let body = self.args(ty)[0];
                self.open(body, &variable)
            })
            .collect();
        self.unify(bodies[0], bodies[1])
    }
}
