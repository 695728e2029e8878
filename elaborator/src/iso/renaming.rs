//! Matches the coordinates of two types, by finding for each pair a renaming of variables that
//! makes them equal. That is as hard as graph isomorphism, and the method is the usual one for it.
//!
//! Variables are coloured by where they occur. If several have one colour, one of them is singled
//! out and tried against each of its peers in the other tree, less those that a known symmetry
//! makes like a peer that has failed.

use super::colouring::{Coloured, Painter};
use super::forest::{Forest, Tree};
use rustc_hash::{FxHashMap, FxHashSet};
use typecert_syntax::{Result, deeper};

/// Why two normal forms do not match.
#[derive(Debug, PartialEq, Eq)]
pub enum Failure {
    /// They have different numbers of coordinates.
    Count,
    /// The coordinate at this position on the left is like none that remains on the right.
    NoPartner(usize),
}

/// For each variable of one tree, the variable of the other that it becomes.
pub(super) type Renaming = Vec<usize>;

/// Which of several renamings a search comes to first. It does not decide whether one is found.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Preference {
    /// One that pairs variables in the order in which they occur.
    Order,
    /// One that takes variables to their namesakes.
    Names,
}

/// A coordinate on the right that has no partner yet.
struct Unmatched<'f> {
    position: usize,
    coloured: Coloured<'f>,
}

/// The coordinate on the right that one on the left becomes, and how.
#[derive(Clone, PartialEq)]
pub(super) struct Partner {
    /// Its position on the right.
    pub position: usize,
    /// By the positions of variables in their trees.
    pub renaming: Renaming,
}

impl Forest {
    /// For each coordinate on the left, its partner's position on the right. The outer error is a
    /// limit that was reached. After a match, the forest knows which of its parts correspond.
    pub fn match_coordinates(&mut self) -> Result<Result<Vec<usize>, Failure>> {
        match self.find_partners()? {
            Ok(partners) => Ok(Ok(self.adopt(&partners)?)),
            Err(failure) => Ok(Err(failure)),
        }
    }

    /// A partner for each coordinate on the left. The outer error is a limit that was reached.
    pub(super) fn find_partners(&self) -> Result<Result<Vec<Partner>, Failure>> {
        if self.left.len() != self.right.len() {
            return Ok(Err(Failure::Count));
        }
        Search::new(self).complete(vec![None; self.left.len()])
    }

    /// Records which parts correspond in a match, and returns the positions of its partners.
    pub(super) fn adopt(&mut self, partners: &[Partner]) -> Result<Vec<usize>> {
        let mut painter = Painter::new(self);
        let mut colours = self.colours.clone();
        for (left, partner) in self.left.iter().zip(partners) {
            let trees = [left, &self.right[partner.position]];
            for (tree, tree_colours) in trees.into_iter().zip(colours_of(&partner.renaming)) {
                painter.hash(tree, &tree_colours)?;
                colours[tree.variables.clone()].copy_from_slice(&tree_colours);
            }
        }
        self.hashes = painter.hashes;
        self.colours = colours;
        Ok(partners.iter().map(|partner| partner.position).collect())
    }
}

/// Colours for both trees under which a variable is like only the one that it becomes.
fn colours_of(renaming: &Renaming) -> [Vec<u64>; 2] {
    let from = renaming.iter().map(|&image| image as u64).collect();
    let to = (0..renaming.len() as u64).collect();
    [from, to]
}

/// For the level of each free variable of a tree, the variable's position in it.
pub(super) fn positions_by_level(forest: &Forest, tree: &Tree) -> FxHashMap<u32, usize> {
    let levels = forest.levels(tree).enumerate();
    levels.filter_map(|(position, level)| Some((level?, position))).collect()
}

/// Takes each variable to its namesake, and pairs the others of each colour in order. That often
/// works, and gives the plainest witness. `from` and `to` are sorted by colour.
fn guess(from: &[usize], to: &[usize], namesakes: &[Option<usize>]) -> Renaming {
    let mut is_taken = vec![false; to.len()];
    for &namesake in namesakes.iter().flatten() {
        is_taken[namesake] = true;
    }
    let mut others = to.iter().copied().filter(|&image| !is_taken[image]);
    let mut renaming = vec![0; from.len()];
    for &variable in from {
        let image = namesakes[variable].or_else(|| others.next());
        renaming[variable] = image.expect("the two trees have as many variables");
    }
    renaming
}

/// A variable that was tried as the image of another, in vain.
struct Rejected<'f> {
    variable: usize,
    /// Its tree with it singled out, unless the hash of that was enough to reject it.
    coloured: Option<Coloured<'f>>,
}

/// What comes of trying a variable as the image of another.
enum Trial {
    Fits(Renaming),
    /// A symmetry makes it like one that was rejected.
    Symmetric,
    Fails,
}

/// The state of the search in one question.
pub(super) struct Search<'f> {
    forest: &'f Forest,
    painter: Painter<'f>,
    preference: Preference,
    /// Renamings of the current right tree to itself.
    symmetries: Vec<Renaming>,
}

impl<'f> Search<'f> {
    /// The search that decides a question.
    fn new(forest: &'f Forest) -> Search<'f> {
        let painter = Painter::new(forest);
        Search { forest, painter, preference: Preference::Order, symmetries: Vec::new() }
    }

    /// A search that gives up after `budget` visits to nodes.
    pub(super) fn limited(forest: &'f Forest, preference: Preference, budget: usize) -> Search<'f> {
        let mut search = Search { preference, ..Search::new(forest) };
        search.painter.budget = budget;
        search
    }

    /// Finds a partner for each coordinate on the left that has none in `known`. The outer error is
    /// a spent budget.
    pub(super) fn complete(
        mut self,
        known: Vec<Option<Partner>>,
    ) -> Result<Result<Vec<Partner>, Failure>> {
        let forest = self.forest;
        let taken: FxHashSet<usize> =
            known.iter().flatten().map(|partner| partner.position).collect();
        // By hash, with the leftmost last: it is tried first, and is the cheapest to remove there.
        let mut unmatched: FxHashMap<u64, Vec<Unmatched>> = FxHashMap::default();
        for (position, tree) in forest.right.iter().enumerate().rev() {
            if !taken.contains(&position) {
                let coloured = self.painter.colour(tree)?;
                unmatched.entry(coloured.hash).or_default().push(Unmatched { position, coloured });
            }
        }

        let mut partners = Vec::new();
        for (position, mut partner) in known.into_iter().enumerate() {
            if partner.is_none() {
                let coloured = self.painter.colour(&forest.left[position])?;
                let candidates = unmatched.entry(coloured.hash).or_default();
                self.put_best_named_last(&coloured, candidates);
                partner = self.take_partner(&coloured, candidates)?;
            }
            let Some(partner) = partner else {
                return Ok(Err(Failure::NoPartner(position)));
            };
            partners.push(partner);
        }
        Ok(Ok(partners))
    }

    /// If names are preferred, puts the candidate that may keep most of them where it is tried first.
    fn put_best_named_last(&mut self, left: &Coloured, candidates: &mut [Unmatched]) {
        if self.preference == Preference::Order {
            return;
        }
        self.painter.work += candidates.len() * left.tree.nodes.len();
        let kept_names = |&index: &usize| {
            let namesakes = self.namesakes(left, &candidates[index].coloured);
            namesakes.iter().flatten().count()
        };
        if let Some(best) = (0..candidates.len()).max_by_key(kept_names) {
            candidates[best..].rotate_left(1);
        }
    }

    /// For each variable of `from`, the one of `to` that has its name and its colour, if names are
    /// preferred.
    fn namesakes(&self, from: &Coloured, to: &Coloured) -> Vec<Option<usize>> {
        if self.preference == Preference::Order {
            return vec![None; from.colours.len()];
        }
        let by_level = positions_by_level(self.forest, to.tree);
        let namesake = |(level, &colour): (Option<u32>, &u64)| {
            let &namesake = by_level.get(&level?)?;
            (to.colours[namesake] == colour).then_some(namesake)
        };
        self.forest.levels(from.tree).zip(&from.colours).map(namesake).collect()
    }

    /// Removes the last of the candidates that a tree can be renamed to. Isomorphism is an
    /// equivalence, so any that fits will do, and no choice has to be taken back.
    fn take_partner(
        &mut self,
        left: &Coloured<'f>,
        candidates: &mut Vec<Unmatched<'f>>,
    ) -> Result<Option<Partner>> {
        for index in (0..candidates.len()).rev() {
            self.symmetries.clear();
            let right = &candidates[index].coloured;
            if let Some(renaming) = self.renaming(left, right, &mut Vec::new())? {
                let Unmatched { position, .. } = candidates.remove(index);
                return Ok(Some(Partner { position, renaming }));
            }
        }
        Ok(None)
    }

    /// A renaming that keeps the colours. `fixed` are the variables of `to` singled out so far.
    fn renaming(
        &mut self,
        from: &Coloured<'f>,
        to: &Coloured<'f>,
        fixed: &mut Vec<usize>,
    ) -> Result<Option<Renaming>> {
        let from_variables = from.sorted_variables();
        let to_variables = to.sorted_variables();
        let from_colours = from_variables.iter().map(|&variable| from.colours[variable]);
        let to_colours = to_variables.iter().map(|&variable| to.colours[variable]);
        if from.hash != to.hash || !from_colours.eq(to_colours) {
            return Ok(None);
        }

        let namesakes = self.namesakes(from, to);
        let guess = guess(&from_variables, &to_variables, &namesakes);
        if self.makes_equal(&guess, from, to)? {
            return Ok(Some(guess));
        }

        // A name is kept while it can be. Otherwise the largest class has the most to tell when it
        // is split.
        let named = |class: &[usize]| class.iter().copied().find(|&one| namesakes[one].is_some());
        let classes = from_variables
            .chunk_by(|&first, &second| from.colours[first] == from.colours[second])
            .filter(|class| class.len() > 1);
        let Some(class) = classes.max_by_key(|class| (named(class).is_some(), class.len())) else {
            return Ok(None);
        };
        let variable = named(class).unwrap_or(class[0]);
        let colour = from.colours[variable];
        let namesake = namesakes[variable];
        let is_other_peer = |&peer: &usize| to.colours[peer] == colour && Some(peer) != namesake;
        let peers = namesake.into_iter().chain(to_variables.iter().copied().filter(is_other_peer));
        let chosen = self.painter.single_out(from, variable)?;
        self.try_peers(&chosen, to, peers, fixed)
    }

    fn makes_equal(&mut self, renaming: &Renaming, from: &Coloured, to: &Coloured) -> Result<bool> {
        let [from_colours, to_colours] = colours_of(renaming);
        let from_hash = self.painter.hash(from.tree, &from_colours)?;
        let to_hash = self.painter.hash(to.tree, &to_colours)?;
        Ok(from_hash == to_hash)
    }

    /// A renaming that takes the variable just singled out in `chosen` to one of `peers` in `to`.
    fn try_peers(
        &mut self,
        chosen: &Coloured<'f>,
        to: &Coloured<'f>,
        peers: impl Iterator<Item = usize>,
        fixed: &mut Vec<usize>,
    ) -> Result<Option<Renaming>> {
        let mut rejected: Vec<Rejected<'f>> = Vec::new();
        for peer in peers {
            let is_in_orbit = self.orbit(peer, to.colours.len(), fixed);
            if rejected.iter().any(|earlier| is_in_orbit[earlier.variable]) {
                continue;
            }
            let tried = self.painter.single_out(to, peer)?;
            if tried.hash != chosen.hash {
                rejected.push(Rejected { variable: peer, coloured: None });
                continue;
            }
            fixed.push(peer);
            let trial = deeper(|| self.try_peer(chosen, &tried, &rejected, fixed));
            fixed.pop();
            match trial? {
                Trial::Fits(renaming) => return Ok(Some(renaming)),
                Trial::Symmetric => {}
                Trial::Fails => rejected.push(Rejected { variable: peer, coloured: Some(tried) }),
            }
        }
        Ok(None)
    }

    /// Looks first for a symmetry with a rejected peer, which may rule out later peers as well.
    fn try_peer(
        &mut self,
        chosen: &Coloured<'f>,
        tried: &Coloured<'f>,
        rejected: &[Rejected<'f>],
        fixed: &mut Vec<usize>,
    ) -> Result<Trial> {
        for earlier in rejected.iter().filter_map(|earlier| earlier.coloured.as_ref()) {
            if let Some(symmetry) = self.renaming(earlier, tried, fixed)? {
                self.symmetries.push(symmetry);
                return Ok(Trial::Symmetric);
            }
        }
        let renaming = self.renaming(chosen, tried, fixed)?;
        Ok(renaming.map_or(Trial::Fails, Trial::Fits))
    }

    /// For each of `count` variables, whether `start` can become it by known symmetries that move
    /// none of `fixed`.
    fn orbit(&mut self, start: usize, count: usize, fixed: &[usize]) -> Vec<bool> {
        let usable: Vec<&Renaming> = self
            .symmetries
            .iter()
            .filter(|symmetry| fixed.iter().all(|&variable| symmetry[variable] == variable))
            .collect();
        let mut is_reached = vec![false; count];
        let mut pending = vec![start];
        while let Some(variable) = pending.pop() {
            self.painter.work += 1;
            if !is_reached[variable] {
                is_reached[variable] = true;
                pending.extend(usable.iter().map(|symmetry| symmetry[variable]));
            }
        }
        is_reached
    }
}

#[cfg(test)]
mod tests {
    use super::{Failure, Search};
    use crate::iso::READING;
    use crate::iso::colouring::MAX_WORK;
    use crate::iso::forest::{Axioms, Forest};
    use typecert_syntax::lower::{self, Stated};
    use typecert_syntax::{Class, Source};

    const RENAMING: Axioms = Axioms { split: true, distribute: true };
    const NO_RENAMING: Axioms = Axioms { split: false, distribute: true };

    fn stated(left: &str, right: &str) -> Stated {
        let sources = [&Source::new("A", left), &Source::new("B", right)];
        lower::types(sources, READING, None, &[]).unwrap()
    }

    fn forest(left: &str, right: &str, axioms: Axioms) -> Forest {
        let Stated { tables, pair } = stated(left, right);
        Forest::new(&tables, &pair, axioms).unwrap()
    }

    fn partners(left: &str, right: &str, axioms: Axioms) -> Result<Vec<usize>, Failure> {
        forest(left, right, axioms).match_coordinates().unwrap()
    }

    /// The renaming of each coordinate on the left, written as `'a='x 'b='y`.
    fn renamings(left: &str, right: &str) -> Result<Vec<String>, Failure> {
        let Stated { tables, pair } = stated(left, right);
        let mut forest = Forest::new(&tables, &pair, RENAMING).unwrap();
        let partners = forest.match_coordinates().unwrap()?;
        let forms = forest.normal_forms(&tables, &pair, &partners).unwrap();
        let written = |renaming: &Vec<(String, String)>| {
            let pairs: Vec<_> = renaming.iter().map(|(from, to)| format!("{from}={to}")).collect();
            pairs.join(" ")
        };
        Ok(forms.renamings.iter().map(written).collect())
    }

    /// A coordinate with an argument for each edge of a directed graph. `ab` is an edge from `'a`
    /// to `'b`.
    fn graph(edges: &str) -> String {
        let argument = |edge: &str| format!("('{}, '{}) edge -> ", &edge[..1], &edge[1..]);
        edges.split(' ').map(argument).collect::<String>() + "int"
    }

    #[test]
    fn the_numbers_of_coordinates_must_agree() {
        assert_eq!(partners("int * int", "int", RENAMING), Err(Failure::Count));
    }

    #[test]
    fn each_coordinate_on_the_left_gets_its_partners_position() {
        let found = partners("int * bool * char", "char * int * bool", RENAMING);
        assert_eq!(found, Ok(vec![1, 2, 0]));
    }

    #[test]
    fn equal_coordinates_keep_their_order() {
        let found = partners("int * int * bool", "bool * int * int", RENAMING);
        assert_eq!(found, Ok(vec![1, 2, 0]));
    }

    #[test]
    fn a_coordinate_is_the_partner_of_only_one() {
        let found = partners("int * int * bool", "int * bool * bool", RENAMING);
        assert_eq!(found, Err(Failure::NoPartner(1)));
    }

    #[test]
    fn a_coordinate_without_variables_has_the_empty_renaming() {
        assert_eq!(renamings("int -> bool -> int", "bool -> int -> int").unwrap(), [""]);
    }

    #[test]
    fn variables_are_told_apart_by_where_they_occur() {
        assert_eq!(renamings("'a -> 'b -> 'a", "'x -> 'y -> 'y").unwrap(), ["'a='y 'b='x"]);
    }

    #[test]
    fn interchangeable_variables_are_paired_in_order() {
        assert_eq!(renamings("'a -> 'b -> int", "'y -> 'x -> int").unwrap(), ["'a='y 'b='x"]);
    }

    #[test]
    fn a_renaming_neither_merges_nor_splits_variables() {
        assert_eq!(renamings("'a -> 'b -> int", "'x -> 'x -> int"), Err(Failure::NoPartner(0)));
        assert_eq!(renamings("'x -> 'x -> int", "'a -> 'b -> int"), Err(Failure::NoPartner(0)));
    }

    #[test]
    fn each_coordinate_is_renamed_on_its_own() {
        let found = renamings("('a -> 'a) * 'a list", "'x list * ('y -> 'y)");
        assert_eq!(found.unwrap(), ["'a='y", "'a='x"]);
    }

    #[test]
    fn the_arguments_of_an_unknown_constructor_keep_their_order() {
        let found = renamings("('a, 'b) t -> 'a", "('x, 'y) t -> 'y");
        assert_eq!(found, Err(Failure::NoPartner(0)));
    }

    #[test]
    fn without_split_only_bound_variables_are_renamed() {
        assert_eq!(partners("'a -> 'a", "'b -> 'b", NO_RENAMING), Err(Failure::NoPartner(0)));
        let first = "forall 'a. forall 'b. 'a -> 'b -> 'a";
        let second = "forall 'a. forall 'b. 'a -> 'b -> 'b";
        assert_eq!(partners(first, second, NO_RENAMING), Ok(vec![0]));
    }

    #[test]
    fn a_variable_is_singled_out_when_pairing_in_order_fails() {
        // On the right the variables occur as `w x y z`, and the cycle goes `w x z y`.
        let found = renamings(&graph("ab bc cd da"), &graph("wx yw zy xz"));
        assert_eq!(found.unwrap(), ["'a='w 'b='x 'c='z 'd='y"]);
    }

    #[test]
    fn a_peer_that_fails_is_passed_over() {
        let found = renamings(&graph("ab ba cd de ec"), &graph("vw wx xv yz zy"));
        assert_eq!(found.unwrap(), ["'a='y 'b='z 'c='v 'd='w 'e='x"]);
    }

    #[test]
    fn colours_that_agree_are_not_enough() {
        let hexagon = graph("ab bc cd de ef fa");
        let triangles = graph("ab bc ca de ef fd");
        let forest = forest(&hexagon, &triangles, RENAMING);
        let mut search = Search::new(&forest);
        let left = search.painter.colour(&forest.left[0]).unwrap();
        let right = search.painter.colour(&forest.right[0]).unwrap();
        assert_eq!(left.hash, right.hash);
        assert_eq!(left.colours, right.colours);
        assert_eq!(search.renaming(&left, &right, &mut Vec::new()).unwrap(), None);
    }

    #[test]
    fn a_candidate_with_the_same_hash_is_left_for_its_own_partner() {
        let hexagon = graph("ab bc cd de ef fa");
        let triangles = graph("ab bc ca de ef fd");
        let left = format!("({hexagon}) * ({triangles})");
        let right = format!("({triangles}) * ({hexagon})");
        assert_eq!(partners(&left, &right, RENAMING), Ok(vec![1, 0]));
    }

    #[test]
    fn a_failed_search_learns_true_symmetries() {
        // A triangle and a hexagon against three triangles, all of whose variables are alike.
        let left = graph("ab bc ca de ef fg gh hi id");
        let right = graph("ab bc ca de ef fd gh hi ig");
        let forest = forest(&left, &right, RENAMING);
        let mut search = Search::new(&forest);
        let left = search.painter.colour(&forest.left[0]).unwrap();
        let right = search.painter.colour(&forest.right[0]).unwrap();
        assert_eq!(search.renaming(&left, &right, &mut Vec::new()).unwrap(), None);
        assert_eq!(search.orbit(0, 9, &[]), [true; 9]);
        let successor = |variable: usize| variable / 3 * 3 + (variable + 1) % 3;
        for symmetry in &search.symmetries {
            for variable in 0..9 {
                assert_eq!(symmetry[successor(variable)], successor(symmetry[variable]));
            }
        }
    }

    #[test]
    fn an_orbit_uses_only_symmetries_that_keep_the_fixed_variables() {
        let forest = forest("int", "int", RENAMING);
        let mut search = Search::new(&forest);
        assert_eq!(search.orbit(0, 4, &[]), [true, false, false, false]);
        search.symmetries = vec![vec![1, 0, 2, 3], vec![0, 2, 1, 3]];
        assert_eq!(search.orbit(0, 4, &[]), [true, true, true, false]);
        assert_eq!(search.orbit(0, 4, &[2]), [true, true, false, false]);
        assert_eq!(search.orbit(0, 4, &[1]), [true, false, false, false]);
    }

    #[test]
    fn too_much_work_is_a_limit_and_no_answer() {
        let forest = forest("'a -> 'a", "'b -> 'b", RENAMING);
        let mut search = Search::new(&forest);
        let left = search.painter.colour(&forest.left[0]).unwrap();
        let right = search.painter.colour(&forest.right[0]).unwrap();
        search.painter.work = MAX_WORK;
        let error = search.renaming(&left, &right, &mut Vec::new()).unwrap_err();
        assert_eq!(error.class(), Class::Declined);
        let message = "limit reached: the search for a renaming of variables takes too long";
        assert_eq!(error.message(), message);
    }
}
