//! Chooses, among the matches of two types in `ml`, one that disturbs the user's names least.
//!
//! The types are known to be isomorphic by now. So each search here has a small budget, and one
//! that spends it only loses a preference.

use super::colouring::Painter;
use super::forest::{Forest, Tree};
use super::renaming::{Partner, Preference, Search, positions_by_level};
use rustc_hash::FxHashMap;
use typecert_kernel::Pair;
use typecert_syntax::{Result, Tables};

/// The most visits to nodes in one search for a better match.
const BUDGET: usize = 20_000_000;

/// For the level of a variable on the left, the level on the right that it becomes. A level that is
/// missing stays as it is.
type Levels = FxHashMap<u32, u32>;

impl Forest {
    /// A match that keeps every name; or else one under a single renaming of the whole type; or else
    /// one that keeps names in the coordinates where it can. `None` if `known` is as good as any
    /// that was found.
    pub(super) fn better_match(
        &self,
        tables: &Tables,
        pair: &Pair,
        known: &[Partner],
    ) -> Option<Vec<Partner>> {
        let same_names = self.partners_under(&Levels::default()).ok()?;
        let better = if same_names.iter().all(Option::is_some) {
            same_names.into_iter().collect()
        } else if let Some(levels) = self.whole_renaming(tables, pair) {
            self.partners_under(&levels).ok()?.into_iter().collect()
        } else if self.is_one_renaming(known) {
            // The search gave up, and the next one could bring a split where none is needed.
            None
        } else {
            Search::limited(self, Preference::Names, BUDGET).complete(same_names).ok()?.ok()
        };
        better.filter(|better| better != known)
    }

    /// For each coordinate on the left, the first unused one on the right that is equal to it once
    /// it is renamed.
    fn partners_under(&self, levels: &Levels) -> Result<Vec<Option<Partner>>> {
        let mut painter = Painter::new(self);
        let mut unused: FxHashMap<u64, Vec<usize>> = FxHashMap::default();
        for (position, tree) in self.right.iter().enumerate().rev() {
            let colours: Vec<u64> = self.free_levels(tree).map(u64::from).collect();
            unused.entry(painter.hash(tree, &colours)?).or_default().push(position);
        }

        let image = |level| levels.get(&level).copied().unwrap_or(level);
        let mut partners = Vec::new();
        for tree in &self.left {
            let images: Vec<u32> = self.free_levels(tree).map(image).collect();
            let colours: Vec<u64> = images.iter().copied().map(u64::from).collect();
            let position = unused.get_mut(&painter.hash(tree, &colours)?).and_then(Vec::pop);
            partners.push(position.and_then(|position| self.partner_at(position, &images)));
        }
        Ok(partners)
    }

    /// A coordinate on the right, as the partner of one whose variables become these levels.
    fn partner_at(&self, position: usize, images: &[u32]) -> Option<Partner> {
        let by_level = positions_by_level(self, &self.right[position]);
        let renaming = images.iter().map(|image| by_level.get(image).copied());
        Some(Partner { position, renaming: renaming.collect::<Option<_>>()? })
    }

    /// One renaming that takes all the coordinates on the left to those on the right.
    fn whole_renaming(&self, tables: &Tables, pair: &Pair) -> Option<Levels> {
        let joined = Forest::joined(tables, pair, self.axioms).ok()?;
        let search = |preference| Search::limited(&joined, preference, BUDGET).complete(vec![None]);
        // Names can lead a search astray where the order of the variables would not.
        let outcome = search(Preference::Names).or_else(|_| search(Preference::Order));
        let partners = outcome.ok()?.ok()?;
        Some(joined.level_pairs(&partners).into_iter().collect())
    }

    /// Whether a match takes each level on either side to only one on the other.
    fn is_one_renaming(&self, partners: &[Partner]) -> bool {
        let mut images = Levels::default();
        let mut origins = Levels::default();
        for (origin, image) in self.level_pairs(partners) {
            let first_image = *images.entry(origin).or_insert(image);
            let first_origin = *origins.entry(image).or_insert(origin);
            if first_image != image || first_origin != origin {
                return false;
            }
        }
        true
    }

    /// The level of each variable of each tree on the left, with the level that a match takes it to.
    fn level_pairs(&self, partners: &[Partner]) -> Vec<(u32, u32)> {
        let mut pairs = Vec::new();
        for (tree, partner) in self.left.iter().zip(partners) {
            let targets: Vec<u32> = self.free_levels(&self.right[partner.position]).collect();
            let images = partner.renaming.iter().map(|&image| targets[image]);
            pairs.extend(self.free_levels(tree).zip(images));
        }
        pairs
    }

    /// The level of each variable of a tree. A type of `ml` has no bound ones.
    fn free_levels(&self, tree: &Tree) -> impl Iterator<Item = u32> {
        self.levels(tree).flatten()
    }
}
