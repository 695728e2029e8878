//! Puts two types in normal form.

use super::forest::{Axioms, Forest, Kind, Node, Origin, Place, Tree};
use rustc_hash::FxHashMap;
use typecert_kernel::{Head, Name, Pair, Type, TypeId, builtin};
use typecert_syntax::{Diagnostic, Result, Tables, deeper};

/// The most nodes in two normal forms. Distribution copies arguments, so they can be exponential.
const MAX_NODES: usize = 400_000;
/// The most steps in making them. A type full of `unit`s takes steps and makes no nodes.
const MAX_WORK: usize = 20 * MAX_NODES;
/// How deeply arguments and containers may nest. The kernel's evaluator recurses on this.
const MAX_DEPTH: usize = 150;

impl Forest {
    /// The normal forms of both types of a pair, not yet matched.
    pub fn new(tables: &Tables, pair: &Pair, axioms: Axioms) -> Result<Forest> {
        let mut normaliser = Normaliser::new(tables, axioms);
        let left = normaliser.trees(pair.left)?;
        let right = normaliser.trees(pair.right)?;
        Ok(normaliser.finish(left, right))
    }

    /// The same with one tree for each type, so that its coordinates share their variables.
    pub(super) fn joined(tables: &Tables, pair: &Pair, axioms: Axioms) -> Result<Forest> {
        let mut normaliser = Normaliser::new(tables, axioms);
        let left = normaliser.joined_tree(pair.left)?;
        let right = normaliser.joined_tree(pair.right)?;
        Ok(normaliser.finish(vec![left], vec![right]))
    }
}

/// What stands on the way from the root of a type to one of its coordinates.
#[derive(Clone, Copy)]
enum Prefix {
    Binder(Name),
    Argument(TypeId),
}

/// A coordinate as a path through its type.
struct Path {
    prefix: Vec<Prefix>,
    result: TypeId,
}

/// A part of a type whose paths are still to be found.
struct Unvisited {
    ty: TypeId,
    /// How many quantifiers and arguments stand before it.
    prefix_length: usize,
    place: Place,
}

/// A forest while it grows.
struct Normaliser<'a> {
    tables: &'a Tables,
    axioms: Axioms,
    nodes: Vec<Node>,
    variables: Vec<Origin>,
    /// The variables of the binders around the type at hand.
    binders: Vec<usize>,
    /// The free variables of the current tree, by level.
    free: FxHashMap<u32, usize>,
    work: usize,
}

impl<'a> Normaliser<'a> {
    fn new(tables: &'a Tables, axioms: Axioms) -> Normaliser<'a> {
        Normaliser {
            tables,
            axioms,
            nodes: Vec::new(),
            variables: Vec::new(),
            binders: Vec::new(),
            free: FxHashMap::default(),
            work: 0,
        }
    }

    fn finish(self, left: Vec<Tree>, right: Vec<Tree>) -> Forest {
        let Normaliser { axioms, nodes, variables, .. } = self;
        let hashes = vec![0; nodes.len()];
        let colours = vec![0; variables.len()];
        Forest { axioms, nodes, variables, left, right, hashes, colours }
    }

    /// A tree for each coordinate of one of the two types.
    fn trees(&mut self, ty: TypeId) -> Result<Vec<Tree>> {
        let mut trees = Vec::new();
        for path in self.paths(ty)? {
            trees.push(self.tree(|normaliser| normaliser.coordinate(&path, 0))?);
        }
        Ok(trees)
    }

    /// One tree, whose root is the bag of all the coordinates of a type.
    fn joined_tree(&mut self, ty: TypeId) -> Result<Tree> {
        self.tree(|normaliser| {
            let mut coordinates = Vec::new();
            for path in normaliser.paths(ty)? {
                coordinates.push(normaliser.coordinate(&path, 0)?);
            }
            Ok(normaliser.add(Kind::Container(Head::Product), coordinates))
        })
    }

    /// The tree of the nodes that `grow` adds, with variables of its own.
    fn tree(&mut self, grow: impl FnOnce(&mut Self) -> Result<usize>) -> Result<Tree> {
        let first_node = self.nodes.len();
        let first_variable = self.variables.len();
        self.free.clear();
        grow(self)?;
        Ok(Tree {
            nodes: first_node..self.nodes.len(),
            variables: first_variable..self.variables.len(),
        })
    }

    /// The coordinates of a type, from left to right.
    fn paths(&mut self, ty: TypeId) -> Result<Vec<Path>> {
        let mut paths = Vec::new();
        let mut prefix = Vec::new();
        let mut pending = vec![Unvisited { ty, prefix_length: 0, place: Place::Component }];
        while let Some(Unvisited { ty, prefix_length, place }) = pending.pop() {
            self.spend(1)?;
            prefix.truncate(prefix_length);
            let result =
                |ty| Unvisited { ty, prefix_length: prefix_length + 1, place: Place::Result };
            let Type { head, args } = self.tables.node(ty);
            match head {
                Head::Arrow(_) => {
                    prefix.push(Prefix::Argument(args[0]));
                    pending.push(result(args[1]));
                }
                Head::Forall(name) => {
                    prefix.push(Prefix::Binder(name));
                    pending.push(result(args[0]));
                }
                Head::Product if self.axioms.takes_apart(self.tables, ty, place) => {
                    for &ty in args.iter().rev() {
                        pending.push(Unvisited { ty, prefix_length, place: Place::Component });
                    }
                }
                _ => {
                    self.spend(prefix_length)?;
                    paths.push(Path { prefix: prefix.clone(), result: ty });
                }
            }
        }
        Ok(paths)
    }

    /// The nodes for an argument, or for what a container holds, in a coordinate at `depth`.
    fn inner_coordinates(&mut self, ty: TypeId, depth: usize) -> Result<Vec<usize>> {
        let mut coordinates = Vec::new();
        for path in &self.paths(ty)? {
            coordinates.push(deeper(|| self.coordinate(path, depth + 1))?);
        }
        Ok(coordinates)
    }

    /// The node for a coordinate that is inside `depth` others.
    fn coordinate(&mut self, path: &Path, depth: usize) -> Result<usize> {
        if depth > MAX_DEPTH {
            return Err(Diagnostic::limit(format!(
                "arguments may nest at most {MAX_DEPTH} deep in an isomorphism"
            )));
        }
        self.spend(1)?;
        let outer_binders = self.binders.len();
        let mut children = Vec::new();
        for &part in &path.prefix {
            match part {
                Prefix::Argument(ty) => children.extend(self.inner_coordinates(ty, depth)?),
                Prefix::Binder(name) => children.push(self.binder(name)),
            }
        }
        children.push(self.result(path.result, depth)?);
        self.binders.truncate(outer_binders);
        Ok(self.add(Kind::Coordinate, children))
    }

    /// The node for a quantifier, whose variable comes into scope.
    fn binder(&mut self, name: Name) -> usize {
        let variable = self.variables.len();
        self.variables.push(Origin::Bound(name));
        self.binders.push(variable);
        self.add(Kind::Binder(variable), Vec::new())
    }

    /// The node for the result of a coordinate at `depth`.
    fn result(&mut self, ty: TypeId, depth: usize) -> Result<usize> {
        let Type { head, args } = self.tables.node(ty);
        let contents = match head {
            Head::Con(builtin::LIST | builtin::OPTION) => args[0],
            Head::Product => ty,
            _ => return self.opaque(ty, 0),
        };
        let children = self.inner_coordinates(contents, depth)?;
        Ok(self.add(Kind::Container(head), children))
    }

    /// The node for a type that stays as it is written. The nearest `opaque_binders` of the binders
    /// around it stay too, so their variables are not renamed.
    fn opaque(&mut self, ty: TypeId, opaque_binders: u32) -> Result<usize> {
        self.spend(1)?;
        let Type { head, args } = self.tables.node(ty);
        let kind = match head {
            Head::Var(level) if self.axioms.split => Kind::Variable(self.free_variable(level)),
            Head::Bound(index) if index >= opaque_binders => {
                let from_inside = (index - opaque_binders) as usize;
                Kind::Variable(self.binders[self.binders.len() - 1 - from_inside])
            }
            // The name that a quantifier gives its variable must not tell two types apart.
            Head::Forall(_) => Kind::Opaque(Head::FORALL),
            head => Kind::Opaque(head),
        };
        let opaque_binders = opaque_binders + u32::from(head.is_binder());
        let mut children = Vec::new();
        for &arg in args {
            children.push(deeper(|| self.opaque(arg, opaque_binders))?);
        }
        Ok(self.add(kind, children))
    }

    /// The current tree's variable for a level, which is made at its first occurrence.
    fn free_variable(&mut self, level: u32) -> usize {
        let next = self.variables.len();
        let variable = *self.free.entry(level).or_insert(next);
        if variable == next {
            self.variables.push(Origin::Free(level));
        }
        variable
    }

    fn add(&mut self, kind: Kind, children: Vec<usize>) -> usize {
        self.nodes.push(Node { kind, children });
        self.nodes.len() - 1
    }

    fn spend(&mut self, work: usize) -> Result<()> {
        self.work += work;
        if self.nodes.len() > MAX_NODES || self.work > MAX_WORK {
            return Err(Diagnostic::limit(format!(
                "two normal forms may have at most {MAX_NODES} nodes"
            )));
        }
        Ok(())
    }
}
