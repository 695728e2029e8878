//! What a normal form is. A type is a bag of *coordinates*, as a tuple is of its components. A
//! coordinate is a bag of quantifiers, a bag of arguments, which are coordinates too, and a result
//! that is no function or tuple.
//!
//! So `'a * 'b -> 'c * 'd` has two coordinates, `'a -> 'b -> 'c` and `'a -> 'b -> 'd`.

use std::ops::Range;
use typecert_kernel::{Head, Name, TypeId};
use typecert_syntax::Tables;

/// The equations that may be used besides currying and the reordering of arguments and components.
#[derive(Clone, Copy, Debug)]
pub struct Axioms {
    /// Free variables may be renamed, in each coordinate on its own.
    pub split: bool,
    /// A function to a tuple is a tuple of functions, and one to `unit` is `unit`.
    pub distribute: bool,
}

/// Where a type stands in a larger one.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Place {
    /// It is the whole of a type or of an argument, or a component of a tuple that is taken apart.
    Component,
    /// It is right under an arrow or a quantifier.
    Result,
}

impl Axioms {
    /// Whether a tuple in this place is taken apart into coordinates, or stays whole as a result.
    pub(super) fn takes_apart(self, tables: &Tables, tuple: TypeId, place: Place) -> bool {
        place == Place::Component || self.distribute || has_one_part(tables, tuple)
    }
}

/// Whether a tuple is one value and some `unit`s, and so can be dropped with no distribution.
pub fn has_one_part(tables: &Tables, ty: TypeId) -> bool {
    let mut parts = 0;
    let mut pending = vec![ty];
    while let Some(ty) = pending.pop() {
        let node = tables.node(ty);
        if node.head == Head::Product {
            pending.extend(node.args);
            continue;
        }
        parts += 1;
        if parts > 1 {
            return false;
        }
    }
    parts == 1
}

/// What a node of a normal form stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Kind {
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

/// A part of a normal form. No node is shared, and each comes after its children.
#[derive(Clone, Debug)]
pub(super) struct Node {
    /// What it stands for.
    pub kind: Kind,
    /// Positions in the forest's nodes.
    pub children: Vec<usize>,
}

/// A coordinate of one of the two types.
#[derive(Clone, Debug)]
pub(super) struct Tree {
    /// Its stretch of the forest's nodes, with the root last.
    pub nodes: Range<usize>,
    /// Its stretch of the forest's variables, which no other tree shares.
    pub variables: Range<usize>,
}

impl Tree {
    /// The node of the whole coordinate.
    pub(super) fn root(&self) -> usize {
        self.nodes.end - 1
    }
}

/// What a variable of the forest was in the type as it is written.
#[derive(Clone, Copy, Debug)]
pub(super) enum Origin {
    /// The free variable of this level.
    Free(u32),
    /// The variable of a quantifier, which gives it this name.
    Bound(Name),
}

/// The normal forms of two types.
pub struct Forest {
    /// The equations by which they were reached.
    pub(super) axioms: Axioms,
    /// The nodes of all the trees.
    pub(super) nodes: Vec<Node>,
    /// The variables of all the trees.
    pub(super) variables: Vec<Origin>,
    /// The coordinates of the first type.
    pub(super) left: Vec<Tree>,
    /// The coordinates of the second type.
    pub(super) right: Vec<Tree>,
    /// One for each node. After a match, nodes that correspond have equal hashes.
    pub(super) hashes: Vec<u64>,
    /// One for each variable. After a match, a variable on the right has its position in its tree
    /// as its colour, and so has the variable on the left that corresponds to it.
    pub(super) colours: Vec<u64>,
}

impl Forest {
    /// For each variable of a tree, its level if it is free. Both types have one level for one name.
    pub(super) fn levels(&self, tree: &Tree) -> impl Iterator<Item = Option<u32>> {
        self.variables[tree.variables.clone()].iter().map(|origin| match *origin {
            Origin::Free(level) => Some(level),
            Origin::Bound(_) => None,
        })
    }
}
