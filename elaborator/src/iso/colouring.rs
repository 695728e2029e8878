//! Colours the variables of a coordinate by where they occur, so that a renaming can only take a
//! variable to one of its own colour.
//!
//! Colours are hashes. A collision could only propose a wrong witness, which the kernel would refuse.

use super::forest::{Forest, Kind, Tree};
use rustc_hash::FxBuildHasher;
use std::hash::BuildHasher;
use typecert_syntax::{Diagnostic, Result};

/// The most visits to nodes in one question.
pub(super) const MAX_WORK: usize = 1_500_000_000;

// Arbitrary and distinct numbers, which keep apart the hashes of different sorts of thing.
const VARIABLE_SEED: u64 = 1;
const BINDER_SEED: u64 = 2;
const OPAQUE_SEED: u64 = 3;
const BAG_SEED: u64 = 4;
const SINGLED_OUT_SEED: u64 = 5;

/// A hash of two numbers that depends on their order. The constants only scatter the bits.
fn mix(first: u64, second: u64) -> u64 {
    let mixed = (first.rotate_left(23) ^ second)
        .wrapping_add(0x2545_f491_4f6c_dd1d)
        .wrapping_mul(0x9e37_79b9_7f4a_7c15);
    (mixed ^ (mixed >> 29)).wrapping_mul(0xbf58_476d_1ce4_e5b9) ^ (mixed >> 32)
}

/// A tree whose variables have colours. Here a variable is its position among those of the tree.
#[derive(Clone)]
pub(super) struct Coloured<'f> {
    /// The coordinate that is coloured.
    pub tree: &'f Tree,
    /// One for each variable.
    pub colours: Vec<u64>,
    /// A hash of the whole, which no renaming changes.
    pub hash: u64,
}

impl Coloured<'_> {
    /// The variables by colour, and in their own order within a colour.
    pub(super) fn sorted_variables(&self) -> Vec<usize> {
        let mut variables: Vec<usize> = (0..self.colours.len()).collect();
        variables.sort_by_key(|&variable| self.colours[variable]);
        variables
    }

    fn distinct_colours(&self) -> usize {
        let mut colours = self.colours.clone();
        colours.sort_unstable();
        colours.dedup();
        colours.len()
    }
}

/// Hashes and colours the trees of a forest.
pub(super) struct Painter<'f> {
    forest: &'f Forest,
    /// For each node, a hash of what is under it, as of the last time that its tree was hashed.
    pub hashes: Vec<u64>,
    /// For each node, a hash of the way to it from its tree's root.
    places: Vec<u64>,
    /// The steps taken so far in this question.
    pub work: usize,
    /// The most steps that it may take.
    pub budget: usize,
}

impl<'f> Painter<'f> {
    /// A painter that has done no work.
    pub(super) fn new(forest: &'f Forest) -> Painter<'f> {
        let count = forest.nodes.len();
        let hashes = vec![0; count];
        let places = vec![0; count];
        Painter { forest, hashes, places, work: 0, budget: MAX_WORK }
    }

    /// The colours that a tree's shape alone gives its variables.
    pub(super) fn colour(&mut self, tree: &'f Tree) -> Result<Coloured<'f>> {
        self.refine(Coloured { tree, colours: vec![0; tree.variables.len()], hash: 0 })
    }

    /// The colours that follow once one variable has a colour to itself.
    pub(super) fn single_out(
        &mut self,
        coloured: &Coloured<'f>,
        variable: usize,
    ) -> Result<Coloured<'f>> {
        let mut coloured = coloured.clone();
        coloured.colours[variable] = mix(coloured.colours[variable], SINGLED_OUT_SEED);
        self.refine(coloured)
    }

    /// Hashes every node from the leaves up, and returns the root's hash.
    pub(super) fn hash(&mut self, tree: &Tree, colours: &[u64]) -> Result<u64> {
        self.work += tree.nodes.len();
        if self.work > self.budget {
            return Err(Diagnostic::limit("the search for a renaming of variables takes too long"));
        }
        let colour = |variable: usize| colours[variable - tree.variables.start];
        for id in tree.nodes.clone() {
            let node = &self.forest.nodes[id];
            let children = node.children.iter().map(|&child| self.hashes[child]);
            self.hashes[id] = match node.kind {
                Kind::Variable(variable) => mix(VARIABLE_SEED, colour(variable)),
                Kind::Binder(variable) => mix(BINDER_SEED, colour(variable)),
                Kind::Opaque(head) => {
                    children.fold(mix(OPAQUE_SEED, FxBuildHasher.hash_one(head)), mix)
                }
                // The children are a bag, and a sum does not depend on their order.
                Kind::Container(_) | Kind::Coordinate => {
                    let sum = children.fold(BAG_SEED, u64::wrapping_add);
                    mix(FxBuildHasher.hash_one(node.kind), sum)
                }
            };
        }
        Ok(self.hashes[tree.root()])
    }

    /// Splits colours by the places where their variables occur, until none splits.
    fn refine(&mut self, mut coloured: Coloured<'f>) -> Result<Coloured<'f>> {
        let mut count_before = coloured.distinct_colours();
        loop {
            coloured.hash = self.hash(coloured.tree, &coloured.colours)?;
            self.add_places(coloured.tree, &mut coloured.colours);
            let count_after = coloured.distinct_colours();
            if count_after <= count_before {
                return Ok(coloured);
            }
            count_before = count_after;
        }
    }

    /// Adds to each variable's colour the places of its occurrences, in a tree just hashed.
    fn add_places(&mut self, tree: &Tree, colours: &mut [u64]) {
        self.places[tree.root()] = 0;
        for id in tree.nodes.clone().rev() {
            let node = &self.forest.nodes[id];
            let place = mix(self.places[id], self.hashes[id]);
            if let Kind::Variable(variable) | Kind::Binder(variable) = node.kind {
                let colour = &mut colours[variable - tree.variables.start];
                *colour = colour.wrapping_add(place);
            }
            let is_ordered = matches!(node.kind, Kind::Opaque(_));
            for (position, &child) in (0..).zip(&node.children) {
                self.places[child] = if is_ordered { mix(place, position) } else { place };
            }
        }
    }
}
