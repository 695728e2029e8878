//! Quantified types: opening a binder, and closing one. A bound variable is a de Bruijn index.

use super::{Clash, GENERIC, GROUND, Graph, GraphType, NO_SCOPE, Node, OUTERMOST, Scheme, Shape};
use rustc_hash::FxHashMap;
use typecert_kernel::{Head, Name, StepId};
use typecert_syntax::deeper;

/// The level of a rigid variable that is newer than every unknown.
const NEWEST: u32 = GENERIC - 1;

/// A type, taken apart after its leading universal quantifiers.
pub struct Quantifiers {
    /// The name of each quantifier, the outermost first.
    pub names: Vec<Name>,
    /// What they quantify, to be given to `Graph::open`.
    pub body: GraphType,
}

/// How to rebuild a type. Both functions are told how many binders have been crossed.
struct Rewriting<'a> {
    /// Whether a node may have something to change in it.
    enters: &'a dyn Fn(&Node, u32) -> bool,
    /// What a node without arguments becomes, if it is entered.
    rewrite_leaf: &'a mut dyn FnMut(&mut Graph, GraphType, u32) -> GraphType,
    /// What each node has become, by the node and the number of binders around it.
    done: FxHashMap<(GraphType, u32), GraphType>,
    /// What stands in for each row that is being rebuilt.
    open_rows: FxHashMap<GraphType, GraphType>,
}

impl Graph {
    /// Whether a type has a quantifier in it. This is exact in predicative systems, where no
    /// unknown comes to stand for a quantified type.
    pub fn is_quantified(&mut self, ty: GraphType) -> bool {
        let ty = self.find(ty);
        self.node(ty).is_quantified
    }

    /// The `index`th variable of a `Fresh` step that has been entered.
    pub fn rigid(&mut self, scope: StepId, index: u32) -> GraphType {
        self.add(Shape::Variable { scope: Some(scope), index }, self.level, &[])
    }

    /// Lets unknowns as old as `level` come to mention these rigid variables.
    pub fn start_yielding(&mut self, variables: &[GraphType], level: u32) {
        for &variable in variables {
            self.yielding.insert(variable, level);
        }
    }

    /// Undoes `start_yielding`, and tells whether such an unknown now mentions any of them.
    pub fn stop_yielding(&mut self, variables: &[GraphType]) -> bool {
        let mut has_yielded = false;
        for &variable in variables {
            let least_level = self.yielding.remove(&variable);
            has_yielded |= least_level == Some(self.level_of(variable));
        }
        has_yielded
    }

    /// Whether a rigid variable may come down to this level.
    pub(super) fn yields_to(&self, variable: GraphType, level: u32) -> bool {
        self.yielding.get(&variable).is_some_and(|&least_level| least_level <= level)
    }

    /// Turns a rigid variable into an unknown of the current level.
    pub fn loosen(&mut self, variable: GraphType) {
        self.node(variable).shape = Shape::Unknown;
        self.node(variable).level = self.level;
    }

    /// Rebuilds a type with new leaves. The functions are those of `Rewriting`.
    fn rewrite(
        &mut self,
        ty: GraphType,
        enters: &dyn Fn(&Node, u32) -> bool,
        rewrite_leaf: &mut dyn FnMut(&mut Graph, GraphType, u32) -> GraphType,
    ) -> GraphType {
        let mut rewriting = Rewriting {
            enters,
            rewrite_leaf,
            done: FxHashMap::default(),
            open_rows: FxHashMap::default(),
        };
        self.rewrite_under(ty, 0, &mut rewriting)
    }

    fn rewrite_under(
        &mut self,
        ty: GraphType,
        binders: u32,
        rewriting: &mut Rewriting,
    ) -> GraphType {
        let ty = self.find(ty);
        if !(rewriting.enters)(self.node(ty), binders) || self.is_spent() {
            return ty;
        }
        if let Some(&known) = rewriting.done.get(&(ty, binders)).or(rewriting.open_rows.get(&ty)) {
            return known;
        }
        let rebuilt = match *self.node(ty) {
            Node { shape: Shape::Applied(head), arity: 1.., level, binders_needed, .. } => {
                // Only a row that needs no binder can be on a cycle.
                let stand_in = if binders_needed == 0 { self.stand_in(head, level) } else { None };
                rewriting.open_rows.extend(stand_in.map(|stand_in| (ty, stand_in)));
                let binders_inside = if head.is_binder() { binders + 1 } else { binders };
                let mut args = self.args(ty);
                deeper(|| {
                    for arg in &mut args {
                        *arg = self.rewrite_under(*arg, binders_inside, rewriting);
                    }
                });
                rewriting.open_rows.remove(&ty);
                let rebuilt = self.apply(head, &args);
                self.replace_stand_in(stand_in, rebuilt)
            }
            _ => (rewriting.rewrite_leaf)(self, ty, binders),
        };
        rewriting.done.insert((ty, binders), rebuilt);
        rebuilt
    }

    /// The body of binders with `args` for their variables, the outermost first.
    pub fn open(&mut self, body: GraphType, args: &[GraphType]) -> GraphType {
        let mentions_opened = |node: &Node, binders: u32| node.binders_needed > binders;
        let mut substitute = |graph: &mut Graph, variable: GraphType, binders: u32| {
            let distance_from_end = graph.node(variable).binders_needed - binders;
            args[args.len() - distance_from_end as usize]
        };
        self.rewrite(body, &mentions_opened, &mut substitute)
    }

    /// The body of one `forall` or `exists`, with `arg` for its variable.
    pub fn open_binder(&mut self, binder: GraphType, arg: GraphType) -> GraphType {
        let body = self.args(binder)[0];
        self.open(body, &[arg])
    }

    /// A type's leading quantifiers, of which there may be none.
    pub fn quantifiers(&mut self, ty: GraphType) -> Quantifiers {
        let mut names = Vec::new();
        let mut body = self.expand(ty);
        while let Shape::Applied(Head::Forall(name)) = self.shape(body) {
            names.push(name);
            body = self.args(body)[0];
        }
        Quantifiers { names, body }
    }

    /// Quantifies over rigid or generalised variables, which are all of one level. Every new binder
    /// gets the same `name`.
    pub fn close(&mut self, scheme: &Scheme, name: Name) -> GraphType {
        let Some(&first) = scheme.variables.first() else { return scheme.ty };
        let level = self.level_of(first);
        let indices: FxHashMap<GraphType, u32> =
            scheme.variables.iter().rev().copied().zip(0..).collect();
        let is_new_enough = |node: &Node, _| node.level >= level;
        let mut bind_variable = |graph: &mut Graph, leaf: GraphType, binders: u32| {
            let Some(index) = indices.get(&leaf) else { return leaf };
            graph.make(Head::Bound(index + binders), &[])
        };
        let mut closed = self.rewrite(scheme.ty, &is_new_enough, &mut bind_variable);
        for _ in &scheme.variables {
            closed = self.make(Head::Forall(name), &[closed]);
        }
        closed
    }

    /// A type with others in place of some variables or unknowns.
    pub fn instead_of(
        &mut self,
        ty: GraphType,
        variables: &[GraphType],
        meanings: &[GraphType],
    ) -> GraphType {
        let level =
            variables.iter().map(|&variable| self.level_of(variable)).min().unwrap_or(GENERIC);
        let images: FxHashMap<GraphType, GraphType> =
            variables.iter().copied().zip(meanings.iter().copied()).collect();
        self.rewrite(ty, &|node, _| node.level >= level, &mut |_, leaf, _| {
            images.get(&leaf).copied().unwrap_or(leaf)
        })
    }

    /// A copy of a type with each flexible row that may lack a tag made open, and left with only the
    /// tags that it has for certain. Then each such row with its open copy, which are to be unified.
    pub fn without_upper_bounds(&mut self, ty: GraphType) -> (GraphType, Vec<[GraphType; 2]>) {
        let mut opened = Vec::new();
        let mut rewriting = Rewriting {
            enters: &|node, _| node.level > GROUND,
            rewrite_leaf: &mut |_, leaf, _| leaf,
            done: FxHashMap::default(),
            open_rows: FxHashMap::default(),
        };
        for part in self.reachable(&[ty], OUTERMOST) {
            if let Some(row) = self.opened_row(part) {
                rewriting.open_rows.insert(part, row);
                opened.push([part, row]);
            }
        }
        let copy = if opened.is_empty() { ty } else { self.rewrite_under(ty, 0, &mut rewriting) };
        (copy, opened)
    }

    /// A copy of a type with new unknowns of the same levels, on which to try a unification.
    pub fn trial_copy(&mut self, ty: GraphType) -> GraphType {
        let mut copies: FxHashMap<GraphType, GraphType> = FxHashMap::default();
        let may_have_unknown = |node: &Node, _| node.level > GROUND;
        let mut copy_unknown = |graph: &mut Graph, leaf: GraphType, _| {
            let Node { shape: Shape::Unknown, level, .. } = *graph.node(leaf) else { return leaf };
            *copies.entry(leaf).or_insert_with(|| graph.add(Shape::Unknown, level, &[]))
        };
        self.rewrite(ty, &may_have_unknown, &mut copy_unknown)
    }

    /// Unifies the bodies of two binders at a variable that no unknown may come to mention.
    pub(super) fn unify_bodies(&mut self, left: GraphType, right: GraphType) -> Result<(), Clash> {
        let variable = self.add(Shape::Variable { scope: Some(NO_SCOPE), index: 0 }, NEWEST, &[]);
        let left_body = self.open_binder(left, variable);
        let right_body = self.open_binder(right, variable);
        self.unify_parts(left_body, right_body)
    }
}
