//! Normal forms. A type is a bag of coordinates, and a coordinate is a bag of quantifiers, a bag of
//! arguments, which are coordinates too, and a result that is no function or tuple.

use std::ops::Range;
use typecert_kernel::{Head, Name, Pair, Type, TypeId, builtin};
use typecert_syntax::{Diagnostic, Result, Tables, deeper};

/// The most nodes in two normal forms. Distribution copies arguments, so they can be exponential.
const MAX_NODES: usize = 400_000;
/// How deeply arguments and containers may nest. The kernel's evaluator recurses on this.
const MAX_DEPTH: usize = 150;

#[derive(Clone, Copy, Debug)]
pub struct Axioms {
    /// Free variables may be renamed, in each coordinate on its own.
    pub split: bool,
    /// A function to a tuple is a tuple of functions, and one to `unit` is `unit`.
    pub distribute: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    /// A variable that may be renamed, by its number in the forest.
    Variable(usize),
    /// The quantifier of such a variable.
    Binder(usize),
    /// A constant, or a constructor whose children keep their order and their form.
    Opaque(Head),
    /// `list`, `option`, or a tuple that is not distributed over. Its children are coordinates.
    Container(Head),
    /// Its children are its quantifiers and arguments as they are written, and then its result.
    Coordinate,
}

#[derive(Clone, Debug)]
pub struct Node {
    pub kind: Kind,
    pub children: Vec<usize>,
}

/// A coordinate of one of the two types. Its nodes and variables are its own, and its root is last.
#[derive(Clone, Debug)]
pub struct Tree {
    pub nodes: Range<usize>,
    pub variables: Range<usize>,
}

impl Tree {
    pub fn root(&self) -> usize {
        self.nodes.end - 1
    }
}

#[derive(Clone, Copy, Debug)]
pub enum Origin {
    Free(u32),
    Bound(Name),
}

pub struct Forest {
    pub axioms: Axioms,
    pub nodes: Vec<Node>,
    pub variables: Vec<Origin>,
    pub sides: [Vec<Tree>; 2],
    /// After a match, equal for the nodes and for the variables that correspond.
    pub hashes: Vec<u64>,
    pub colours: Vec<u64>,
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

struct Builder<'a> {
    tables: &'a Tables,
    forest: Forest,
    /// The variables of the binders around the type at hand.
    binders: Vec<usize>,
    /// The variables of the current tree, by level.
    free: rustc_hash::FxHashMap<u32, usize>,
    work: usize,
}

/// Whether a tuple is one value and some `unit`s, and so can be dropped with no distribution.
pub fn has_one_part(tables: &Tables, ty: TypeId) -> bool {
    let (mut count, mut pending) = (0, vec![ty]);
    while let Some(node) = pending.pop().map(|ty| tables.node(ty)).filter(|_| count < 2) {
        if node.head == Head::Product { pending.extend(&node.args) } else { count += 1 }
    }
    count == 1
}

impl Forest {
    pub fn new(tables: &Tables, pair: &Pair, axioms: Axioms) -> Result<Forest> {
        let forest = Forest {
            axioms,
            nodes: Vec::new(),
            variables: Vec::new(),
            sides: Default::default(),
            hashes: Vec::new(),
            colours: Vec::new(),
        };
        let mut builder =
            Builder { tables, forest, binders: Vec::new(), free: Default::default(), work: 0 };
        for (side, ty) in [pair.left, pair.right].into_iter().enumerate() {
            for path in builder.paths(ty)? {
                let (node, variable) = (builder.forest.nodes.len(), builder.forest.variables.len());
                builder.free.clear();
                builder.coordinate(&path, 0)?;
                let forest = &mut builder.forest;
                forest.sides[side].push(Tree {
                    nodes: node..forest.nodes.len(),
                    variables: variable..forest.variables.len(),
                });
            }
        }
        let forest = builder.forest;
        Ok(Forest {
            hashes: vec![0; forest.nodes.len()],
            colours: vec![0; forest.variables.len()],
            ..forest
        })
    }
}

impl Builder<'_> {
    fn spend(&mut self, work: usize, depth: usize) -> Result<()> {
        self.work += work;
        if depth > MAX_DEPTH {
            return Err(Diagnostic::limit(format!(
                "arguments may nest at most {MAX_DEPTH} deep in an isomorphism"
            )));
        }
        if self.forest.nodes.len() > MAX_NODES || self.work > 20 * MAX_NODES {
            return Err(Diagnostic::limit(format!(
                "two normal forms may have at most {MAX_NODES} nodes"
            )));
        }
        Ok(())
    }

    fn add(&mut self, kind: Kind, children: Vec<usize>) -> usize {
        self.forest.nodes.push(Node { kind, children });
        self.forest.nodes.len() - 1
    }

    /// The coordinates of a type, from left to right.
    fn paths(&mut self, ty: TypeId) -> Result<Vec<Path>> {
        let (mut paths, mut prefix, mut pending) = (Vec::new(), Vec::new(), vec![(ty, 0, true)]);
        while let Some((ty, length, is_component)) = pending.pop() {
            self.spend(1, 0)?;
            prefix.truncate(length);
            let Type { head, args } = self.tables.node(ty);
            match *head {
                Head::Arrow(_) => {
                    prefix.push(Prefix::Argument(args[0]));
                    pending.push((args[1], length + 1, false));
                }
                Head::Forall(name) => {
                    prefix.push(Prefix::Binder(name));
                    pending.push((args[0], length + 1, false));
                }
                Head::Product
                    if is_component
                        || self.forest.axioms.distribute
                        || has_one_part(self.tables, ty) =>
                {
                    pending.extend(args.iter().rev().map(|&arg| (arg, length, true)))
                }
                _ => {
                    self.spend(length, 0)?;
                    paths.push(Path { prefix: prefix.clone(), result: ty });
                }
            }
        }
        Ok(paths)
    }

    fn coordinates(&mut self, ty: TypeId, depth: usize) -> Result<Vec<usize>> {
        self.paths(ty)?.iter().map(|path| deeper(|| self.coordinate(path, depth + 1))).collect()
    }

    fn coordinate(&mut self, path: &Path, depth: usize) -> Result<usize> {
        self.spend(1, depth)?;
        let (outside, mut children) = (self.binders.len(), Vec::new());
        for &part in &path.prefix {
            match part {
                Prefix::Argument(ty) => children.extend(self.coordinates(ty, depth)?),
                Prefix::Binder(name) => {
                    let variable = self.forest.variables.len();
                    self.forest.variables.push(Origin::Bound(name));
                    self.binders.push(variable);
                    children.push(self.add(Kind::Binder(variable), Vec::new()));
                }
            }
        }
        let Type { head, args } = self.tables.node(path.result);
        children.push(match *head {
            Head::Con(builtin::LIST | builtin::OPTION) => {
                let inside = self.coordinates(args[0], depth)?;
                self.add(Kind::Container(*head), inside)
            }
            Head::Product => {
                let inside = self.coordinates(path.result, depth)?;
                self.add(Kind::Container(*head), inside)
            }
            _ => self.opaque(path.result, 0)?,
        });
        self.binders.truncate(outside);
        Ok(self.add(Kind::Coordinate, children))
    }

    /// A type as it is written, under `inner` binders of its own.
    fn opaque(&mut self, ty: TypeId, inner: u32) -> Result<usize> {
        self.spend(1, 0)?;
        let Type { head, args } = self.tables.node(ty);
        let kind = match *head {
            Head::Var(level) if self.forest.axioms.split => {
                let variables = &mut self.forest.variables;
                Kind::Variable(*self.free.entry(level).or_insert_with(|| {
                    variables.push(Origin::Free(level));
                    variables.len() - 1
                }))
            }
            Head::Bound(index) if index >= inner => {
                Kind::Variable(self.binders[self.binders.len() - 1 - (index - inner) as usize])
            }
            Head::Forall(_) => Kind::Opaque(Head::FORALL),
            head => Kind::Opaque(head),
        };
        let children = args
            .iter()
            .map(|&arg| deeper(|| self.opaque(arg, inner + u32::from(head.is_binder()))))
            .collect::<Result<_>>()?;
        Ok(self.add(kind, children))
    }
}
