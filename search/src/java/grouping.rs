//! Finds the classes that serve as an interface, and puts each under a more general one if it can.

use super::Group;
use super::class::Class;
use super::encoding::{Encoding, NO_NAMESAKE};
use super::program::program;
use rustc_hash::FxHashMap;
use typecert_elaborator::subtype::Engine;
use typecert_kernel::{Certificate, Claim, Relation, StepRows, TypeId};
use typecert_syntax::Result;

/// The types of the hits that will make one [`Group`].
pub(super) struct Family {
    /// The interface that they serve as.
    wanted: TypeId,
    /// The most general hit.
    leader: TypeId,
    /// The others, which are subtypes of the leader.
    followers: Vec<TypeId>,
}

/// Classes as types, and what is known so far of which are subtypes of which.
pub(super) struct Search<'a> {
    encoding: Encoding<'a>,
    engine: Engine,
}

impl<'a> Search<'a> {
    pub fn new(encoding: Encoding<'a>) -> Search<'a> {
        Search { encoding, engine: Engine::new(Relation::default()) }
    }

    /// The best `count` families of the library's public types, for all the interfaces that the
    /// query declares. The best have the most names right, and then the fewest members.
    pub fn best_families(
        &mut self,
        library: &[Class],
        declared: &[Class],
        count: usize,
    ) -> Result<Vec<Family>> {
        let public = self.public_types(library);
        let mut families = Vec::new();
        for interface in declared.iter().filter(|class| class.is_open) {
            let wanted = self.encoding.ty(&interface.name);
            families.extend(self.families(&public, wanted)?);
        }
        families.sort_by_key(|family| {
            let member_count = self.encoding.encoded[&family.leader].members.len();
            (self.missing_names(family.leader, family.wanted), member_count)
        });
        families.truncate(count);
        Ok(families)
    }

    /// The types of the public classes, each once. `Object` is the top type, and is not among them.
    fn public_types(&mut self, library: &[Class]) -> Vec<TypeId> {
        let mut types = Vec::new();
        for class in library.iter().filter(|class| class.is_public) {
            types.push(self.encoding.ty(&class.name));
        }
        types.retain(|ty| self.encoding.encoded.contains_key(ty));
        types.sort_unstable();
        types.dedup();
        types
    }

    fn is_subtype(&mut self, left: TypeId, right: TypeId) -> Result<bool> {
        let pair = self.engine.compare(&mut self.encoding.tables, left, right)?;
        Ok(self.engine.holds(pair))
    }

    /// How many of the wanted members have no namesake among those offered.
    fn missing_names(&self, offered: TypeId, wanted: TypeId) -> usize {
        let namesakes = self.encoding.namesakes(offered, wanted);
        namesakes.into_iter().filter(|&position| position == NO_NAMESAKE).count()
    }

    /// All the hits for one interface.
    fn families(&mut self, public: &[TypeId], wanted: TypeId) -> Result<Vec<Family>> {
        let mut hits = Vec::new();
        for &ty in public {
            if self.is_subtype(ty, wanted)? {
                hits.push(ty);
            }
        }
        // A supertype has no more members than its subtypes, and so comes before them.
        hits.sort_by_cached_key(|&hit| {
            let encoded = &self.encoding.encoded[&hit];
            let ancestor_count = self.encoding.ancestors(encoded.class).len();
            let missing_names = self.missing_names(hit, wanted);
            (encoded.members.len(), missing_names, ancestor_count, &encoded.class.name)
        });
        let mut families: Vec<Family> = Vec::new();
        for hit in hits {
            match self.family_to_join(hit, wanted, &families)? {
                Some(position) => families[position].followers.push(hit),
                None => families.push(Family { wanted, leader: hit, followers: Vec::new() }),
            }
        }
        Ok(families)
    }

    /// The position of the best family whose leader is a supertype of a hit.
    fn family_to_join(
        &mut self,
        hit: TypeId,
        wanted: TypeId,
        families: &[Family],
    ) -> Result<Option<usize>> {
        for position in self.suitable_families(hit, wanted, families) {
            if self.is_subtype(hit, families[position].leader)? {
                return Ok(Some(position));
            }
        }
        Ok(None)
    }

    /// The positions of the families in which a reader would look for a hit. First come those whose
    /// leaders have the most names right, and of these, those whose leaders it inherits from.
    fn suitable_families(&self, hit: TypeId, wanted: TypeId, families: &[Family]) -> Vec<usize> {
        let ancestors = self.encoding.ancestors(self.encoding.encoded[&hit].class);
        let is_ancestor = |leader: TypeId| {
            let name = &self.encoding.encoded[&leader].class.name;
            ancestors.iter().any(|ancestor| ancestor.name == *name)
        };
        let missing_from_hit = self.missing_names(hit, wanted);
        let is_suitable = |leader: TypeId| {
            if self.missing_names(leader, wanted) <= missing_from_hit {
                self.encoding.encoded[&leader].class.is_open || is_ancestor(leader)
            } else {
                // A hit hides under a leader with worse names only if it inherits from that leader,
                // and lacks some name itself.
                missing_from_hit > 0 && is_ancestor(leader)
            }
        };
        let mut positions: Vec<usize> = (0..families.len())
            .filter(|&position| is_suitable(families[position].leader))
            .collect();
        positions.sort_by_key(|&position| {
            let leader = families[position].leader;
            (self.missing_names(leader, wanted), !is_ancestor(leader))
        });
        positions
    }

    /// The certificate of some families, and where their hits are in it. It claims every leader
    /// first, and then the followers.
    pub fn certificate(mut self, families: &[Family]) -> Result<(Certificate, Vec<Group>)> {
        let mut comparisons = Vec::new();
        let mut written = FxHashMap::default();
        let mut prove = |hit: TypeId, wanted: TypeId| {
            let pair = self.engine.compare(&mut self.encoding.tables, hit, wanted)?;
            // Where several methods would serve, the proof uses the one that has the wanted name.
            let namesakes = |offered, wanted| self.encoding.namesakes(offered, wanted);
            self.engine.preferred_coercion(pair, &mut written, &mut comparisons, namesakes)
        };
        let mut groups = Vec::new();
        for family in families {
            let comparison = prove(family.leader, family.wanted)?;
            let mut members = Vec::new();
            for &follower in &family.followers {
                members.push(prove(follower, family.wanted)?);
            }
            groups.push(Group { comparison, members });
        }

        let leaders = groups.iter().map(|group| &group.comparison);
        let followers = groups.iter().flat_map(|group| &group.members);
        let claims = leaders
            .chain(followers)
            .map(|&comparison| Claim::Compared { comparison, names: Vec::new() })
            .collect();
        let program = program(&self.encoding, &mut comparisons);
        Ok((Certificate { program, comparisons, steps: StepRows::default(), claims }, groups))
    }
}
