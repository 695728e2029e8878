//! Finds a renaming of variables that makes two coordinates equal, which is as hard as graph
//! isomorphism. Variables are coloured by where they occur until the colours are stable; then one is
//! singled out and tried against its peers, less those that a known symmetry makes alike.
//!
//! Colours are hashes. A collision could only propose a wrong witness, which the kernel would refuse.

use super::forest::{Forest, Kind, Tree};
use rustc_hash::{FxBuildHasher, FxHashMap};
use std::hash::BuildHasher;
use typecert_syntax::{Diagnostic, Result, deeper};

/// The most visits to nodes in one question.
const MAX_WORK: usize = 1_500_000_000;

pub enum Failure {
    Count,
    /// The position of a coordinate of the left type.
    NoPartner(usize),
}

fn mix(one: u64, other: u64) -> u64 {
    let mixed = (one.rotate_left(23) ^ other)
        .wrapping_add(0x2545_f491_4f6c_dd1d)
        .wrapping_mul(0x9e37_79b9_7f4a_7c15);
    (mixed ^ (mixed >> 29)).wrapping_mul(0xbf58_476d_1ce4_e5b9) ^ (mixed >> 32)
}

/// A tree with a colour for each of its variables, and a hash of the whole.
#[derive(Clone)]
struct Coloured<'t> {
    tree: &'t Tree,
    colours: Vec<u64>,
    hash: u64,
}

impl Coloured<'_> {
    /// The variables by colour, and in their own order within a colour.
    fn sorted(&self) -> Vec<usize> {
        let mut order: Vec<usize> = (0..self.colours.len()).collect();
        order.sort_by_key(|&n| self.colours[n]);
        order
    }

    fn classes(&self) -> usize {
        let mut colours = self.colours.clone();
        colours.sort_unstable();
        colours.dedup();
        colours.len()
    }
}

/// For each variable of one tree, the variable of the other that it becomes.
type Renaming = Vec<usize>;

struct Search<'f> {
    forest: &'f Forest,
    hashes: Vec<u64>,
    places: Vec<u64>,
    /// Renamings of the right tree to itself.
    symmetries: Vec<Renaming>,
    work: usize,
}

impl Forest {
    /// For each coordinate on the left, its partner on the right. Isomorphism is an equivalence, so
    /// the first partner that fits will do.
    pub fn match_coordinates(&mut self) -> Result<Result<Vec<usize>, Failure>> {
        let [left, right] = &self.sides;
        if left.len() != right.len() {
            return Ok(Err(Failure::Count));
        }
        let mut search = Search {
            forest: self,
            hashes: self.hashes.clone(),
            places: self.hashes.clone(),
            symmetries: Vec::new(),
            work: 0,
        };
        let mut waiting: FxHashMap<u64, Vec<(usize, Coloured)>> = FxHashMap::default();
        for (position, tree) in right.iter().enumerate().rev() {
            let coloured = search.start(tree)?;
            waiting.entry(coloured.hash).or_default().push((position, coloured));
        }
        let (mut partners, mut colours, mut hashes) =
            (Vec::new(), self.colours.clone(), self.hashes.clone());
        for (position, tree) in left.iter().enumerate() {
            let (one, mut found) = (search.start(tree)?, None);
            let candidates = waiting.entry(one.hash).or_default();
            for n in (0..candidates.len()).rev() {
                search.symmetries.clear();
                if let Some(renaming) = search.extend(&one, &candidates[n].1, &mut Vec::new())? {
                    found = Some((candidates.remove(n), renaming));
                    break;
                }
            }
            let Some(((partner, other), renaming)) = found else {
                return Ok(Err(Failure::NoPartner(position)));
            };
            for (tree, own) in [tree, other.tree].into_iter().zip(numbered(&renaming)) {
                search.hash(tree, &own)?;
                colours[tree.variables.clone()].copy_from_slice(&own);
                hashes[tree.nodes.clone()].copy_from_slice(&search.hashes[tree.nodes.clone()]);
            }
            partners.push(partner);
        }
        (self.colours, self.hashes) = (colours, hashes);
        Ok(Ok(partners))
    }
}

/// Colours for both trees under which only the renaming's pairs are alike.
fn numbered(renaming: &Renaming) -> [Vec<u64>; 2] {
    [renaming.iter().map(|&n| n as u64).collect(), (0..renaming.len() as u64).collect()]
}

impl<'f> Search<'f> {
    /// Hashes every node from the leaves up, and returns the root's hash.
    fn hash(&mut self, tree: &Tree, colours: &[u64]) -> Result<u64> {
        self.work += tree.nodes.len();
        if self.work > MAX_WORK {
            return Err(Diagnostic::limit("the search for a renaming of variables takes too long"));
        }
        for id in tree.nodes.clone() {
            let node = &self.forest.nodes[id];
            let children = node.children.iter().map(|&child| self.hashes[child]);
            self.hashes[id] = match node.kind {
                Kind::Variable(n) => mix(1, colours[n - tree.variables.start]),
                Kind::Binder(n) => mix(2, colours[n - tree.variables.start]),
                Kind::Opaque(head) => children.fold(mix(3, FxBuildHasher.hash_one(head)), mix),
                bag => mix(FxBuildHasher.hash_one(bag), children.fold(4, u64::wrapping_add)),
            };
        }
        Ok(self.hashes[tree.root()])
    }

    /// Splits colours by the places where their variables occur, until none splits.
    fn refine(&mut self, mut coloured: Coloured<'f>) -> Result<Coloured<'f>> {
        let (tree, mut classes) = (coloured.tree, coloured.classes());
        loop {
            coloured.hash = self.hash(tree, &coloured.colours)?;
            self.places[tree.root()] = 0;
            for id in tree.nodes.clone().rev() {
                let (node, place) = (&self.forest.nodes[id], mix(self.places[id], self.hashes[id]));
                if let Kind::Variable(n) | Kind::Binder(n) = node.kind {
                    let colour = &mut coloured.colours[n - tree.variables.start];
                    *colour = colour.wrapping_add(place);
                }
                for (position, &child) in (0..).zip(&node.children) {
                    self.places[child] =
                        if let Kind::Opaque(_) = node.kind { mix(place, position) } else { place };
                }
            }
            if std::mem::replace(&mut classes, coloured.classes()) >= classes {
                return Ok(coloured);
            }
        }
    }

    fn start(&mut self, tree: &'f Tree) -> Result<Coloured<'f>> {
        self.refine(Coloured { tree, colours: vec![0; tree.variables.len()], hash: 0 })
    }

    fn single_out(&mut self, coloured: &Coloured<'f>, variable: usize) -> Result<Coloured<'f>> {
        let mut coloured = coloured.clone();
        coloured.colours[variable] = mix(coloured.colours[variable], 5);
        self.refine(coloured)
    }

    /// A renaming that keeps the colours. `fixed` are the right tree's variables singled out so far.
    fn extend(
        &mut self,
        one: &Coloured<'f>,
        other: &Coloured<'f>,
        fixed: &mut Vec<usize>,
    ) -> Result<Option<Renaming>> {
        let (left, right) = (one.sorted(), other.sorted());
        if one.hash != other.hash
            || !left.iter().map(|&n| one.colours[n]).eq(right.iter().map(|&n| other.colours[n]))
        {
            return Ok(None);
        }
        // Pairing the variables of each colour in order often works, and gives the plainest witness.
        let mut guess = vec![0; left.len()];
        left.iter().zip(&right).for_each(|(&from, &to)| guess[from] = to);
        let [own, others] = numbered(&guess);
        if self.hash(one.tree, &own)? == self.hash(other.tree, &others)? {
            return Ok(Some(guess));
        }
        let classes = left.chunk_by(|&a, &b| one.colours[a] == one.colours[b]);
        // The largest class has the most to tell when it is split.
        let Some(&[variable, _, ..]) = classes.max_by_key(|class| class.len()) else {
            return Ok(None);
        };
        let chosen = self.single_out(one, variable)?;
        let mut failed: Vec<(usize, Option<Coloured<'f>>)> = Vec::new();
        for &candidate in right.iter().filter(|&&n| other.colours[n] == one.colours[variable]) {
            let orbit = self.orbit(candidate, left.len(), fixed);
            if failed.iter().any(|&(earlier, _)| orbit[earlier]) {
                continue;
            }
            let tried = self.single_out(other, candidate)?;
            if tried.hash != chosen.hash {
                failed.push((candidate, None));
                continue;
            }
            fixed.push(candidate);
            let found = deeper(|| self.try_candidate(&chosen, &tried, &failed, fixed));
            fixed.pop();
            match found? {
                Tried::Fits(renaming) => return Ok(Some(renaming)),
                Tried::Symmetric => {}
                Tried::Fails => failed.push((candidate, Some(tried))),
            }
        }
        Ok(None)
    }

    fn try_candidate(
        &mut self,
        chosen: &Coloured<'f>,
        tried: &Coloured<'f>,
        failed: &[(usize, Option<Coloured<'f>>)],
        fixed: &mut Vec<usize>,
    ) -> Result<Tried> {
        for earlier in failed.iter().filter_map(|(_, coloured)| coloured.as_ref()) {
            if let Some(symmetry) = self.extend(earlier, tried, fixed)? {
                self.symmetries.push(symmetry);
                return Ok(Tried::Symmetric);
            }
        }
        Ok(self.extend(chosen, tried, fixed)?.map_or(Tried::Fails, Tried::Fits))
    }

    /// The variables that `start` can become by known symmetries that move none of `fixed`.
    fn orbit(&mut self, start: usize, count: usize, fixed: &[usize]) -> Vec<bool> {
        let usable: Vec<&Renaming> = self
            .symmetries
            .iter()
            .filter(|symmetry| fixed.iter().all(|&n| symmetry[n] == n))
            .collect();
        let (mut reached, mut pending) = (vec![false; count], vec![start]);
        while let Some(variable) = pending.pop() {
            self.work += 1;
            if !std::mem::replace(&mut reached[variable], true) {
                pending.extend(usable.iter().map(|symmetry| symmetry[variable]));
            }
        }
        reached
    }
}

enum Tried {
    Fits(Renaming),
    /// It is like one that has failed.
    Symmetric,
    Fails,
}
