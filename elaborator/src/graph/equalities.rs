//! The equalities that a GADT's pattern shows, and OCaml's rule on ambivalence.
//!
//! Under `a = int`, the type of `if c then (x : a) else 0` is *ambivalent*: it is both, and outside
//! the pattern there is no telling which. So it must not leave the pattern. Here the mark is on the
//! links that led to the two types, and no unknown from outside may come to pass such a link.

use super::{Clash, Graph, GraphType, Node, OUTERMOST, Shape};
use rustc_hash::{FxHashMap, FxHashSet};
use typecert_kernel::{DeclId, Head, Home, Location, TypeId};
use typecert_syntax::injectivity::is_injective;
use typecert_syntax::print::is_locally_abstract;

/// A type that a pattern has shown to be another.
#[derive(Clone, Copy)]
pub struct Equality {
    vague: GraphType,
    known: GraphType,
    /// The level under the pattern.
    level: u32,
}

#[derive(Default)]
pub(super) struct Equalities {
    in_force: Vec<Equality>,
    /// The position of each of those, by its vague side.
    positions: FxHashMap<GraphType, usize>,
    /// A pattern's indices are being compared, so a difference may be an equality.
    is_learning: bool,
    /// A pattern is being typed, and its own unknowns do not become ambivalent.
    is_in_pattern: bool,
    /// A pattern has shown something that no equality here can state.
    has_forgotten: bool,
    /// The highest level of an equality that the current comparison has used.
    used_level: u32,
    /// The ambivalent links, each with the level that it may not leave.
    ambivalent: FxHashMap<GraphType, u32>,
}

impl Graph {
    /// Whether any equality is in force.
    pub fn has_equalities(&self) -> bool {
        !self.equalities.in_force.is_empty()
    }

    /// How many are.
    pub fn equality_count(&self) -> usize {
        self.equalities.in_force.len()
    }

    /// Keeps only the first so many in force, and returns the others.
    pub fn take_equalities(&mut self, count: usize) -> Vec<Equality> {
        let taken = self.equalities.in_force.split_off(count);
        for equality in &taken {
            self.equalities.positions.remove(&equality.vague);
        }
        taken
    }

    /// Puts an equality in force.
    fn assume(&mut self, equality: Equality) {
        self.equalities.positions.insert(equality.vague, self.equalities.in_force.len());
        self.equalities.in_force.push(equality);
    }

    /// As `assume`, for the expression under the pattern that has shown it.
    pub fn assume_under_pattern(&mut self, equality: Equality) {
        // The pattern's unknowns are in the known side, and nothing is to mark them.
        let known = self.detached(equality.known);
        self.assume(Equality { known, ..equality });
    }

    /// Says whether a pattern is being typed.
    pub fn set_in_pattern(&mut self, is_in_pattern: bool) {
        if is_in_pattern && !self.has_equalities() {
            self.equalities.has_forgotten = false;
        }
        self.equalities.is_in_pattern = is_in_pattern;
    }

    /// Whether two types may be equal by something that a pattern has shown, and that is not kept.
    pub fn may_lack_an_equality(&self) -> bool {
        self.equalities.has_forgotten && self.has_equalities()
    }

    pub(super) fn forget_equality(&mut self) {
        self.equalities.has_forgotten = true;
    }

    /// The equalities in force whose vague side is a type of a module.
    fn of_module_types(&self) -> Vec<Equality> {
        let is_declared =
            |own: &Equality| matches!(self.nodes[own.vague.index()].shape, Shape::Applied(_));
        self.equalities.in_force.iter().copied().filter(is_declared).collect()
    }

    fn has_variable(&mut self, ty: GraphType) -> bool {
        self.reachable(&[ty], OUTERMOST)
            .into_iter()
            .any(|part| !matches!(self.shape(part), Shape::Applied(_)))
    }

    /// Each type of a module that is known to be a type with no variable, and that type.
    pub fn equalities_on_module_types(&mut self) -> FxHashMap<TypeId, TypeId> {
        let mut written = FxHashMap::default();
        for Equality { vague, known, .. } in self.of_module_types() {
            if !self.has_variable(known) {
                let sides = self.sketch(&[vague, known], &mut |_| Head::Product);
                written.insert(sides[0], self.tables.normal(sides[1]));
            }
        }
        written
    }

    /// Whether a type of a module is known to be one that has a variable.
    pub fn has_open_equality_on_module_type(&mut self) -> bool {
        self.of_module_types().into_iter().any(|equality| self.has_variable(equality.known))
    }

    /// Of two types that each have an equality, unfolds just the one whose equality is older. So a
    /// comparison uses no newer one than it must.
    pub(super) fn by_older_equality(
        &mut self,
        left: GraphType,
        right: GraphType,
    ) -> Option<[GraphType; 2]> {
        if !self.has_equalities() {
            return None;
        }
        let [left_position, right_position] = [left, right].map(|ty| {
            let vague = self.shared_node(ty);
            self.equalities.positions.get(&vague).copied()
        });
        if left_position? < right_position? {
            Some([self.equal_by_pattern(left)?, right])
        } else {
            Some([left, self.equal_by_pattern(right)?])
        }
    }

    pub(super) fn is_learning(&self) -> bool {
        self.equalities.is_learning
    }

    /// What an equality says that a node is.
    pub(super) fn equal_by_pattern(&mut self, ty: GraphType) -> Option<GraphType> {
        if !self.has_equalities() {
            return None;
        }
        let vague = self.shared_node(ty);
        let equality = self.equalities.in_force[*self.equalities.positions.get(&vague)?];
        self.equalities.used_level = self.equalities.used_level.max(equality.level);
        Some(equality.known)
    }

    fn shared_node(&mut self, ty: GraphType) -> GraphType {
        match *self.node(ty) {
            Node { shape: Shape::Applied(Head::Con(id)), arity: 0, .. } => self.constant(id),
            _ => ty,
        }
    }

    /// Unifies a constructor's index with the argument of the matched type. Where they differ, it
    /// puts equalities in force, unless no types could be both.
    pub fn learn(&mut self, index: GraphType, argument: GraphType) -> Result<(), Clash> {
        self.equalities.is_learning = true;
        let outcome = self.unify(index, argument);
        self.equalities.is_learning = false;
        outcome
    }

    /// For two types with different heads, neither of which unfolds.
    pub(super) fn learn_equality(
        &mut self,
        left: GraphType,
        right: GraphType,
    ) -> Result<(), Clash> {
        // Of two that may be refined, the newer one is.
        let mut sides = [[left, right], [right, left]];
        sides.sort_by_key(|&[vague, _]| std::cmp::Reverse((self.node(vague).level, vague)));
        let Some([vague, known]) = sides.into_iter().find(|&[vague, _]| self.is_refinable(vague))
        else {
            return if self.may_be_equal(left, right) {
                Ok(())
            } else {
                Err(Clash::Differ { left, right })
            };
        };
        let vague = self.shared_node(vague);
        if !self.leads_to(known, vague) {
            self.assume(Equality { vague, known, level: self.level });
        }
        Ok(())
    }

    /// Whether a type mentions a node outside every row, once equalities are unfolded. With
    /// `--rectypes` any head will do for a row, unless it may be its own argument.
    fn leads_to(&mut self, ty: GraphType, wanted: GraphType) -> bool {
        let mut seen = FxHashSet::default();
        let mut pending = vec![ty];
        while let Some(part) = pending.pop() {
            let part = self.expand(part);
            if part == wanted {
                return true;
            }
            let is_guard = if self.rectypes {
                !matches!(self.shape(part), Shape::Applied(head) if self.tables.program.may_be_its_argument(head))
            } else {
                self.is_recursive(part)
            };
            if seen.insert(part) && !is_guard && !self.is_spent() {
                pending.extend(self.args(part));
            }
        }
        false
    }

    /// Whether a type is that of a `(type a)` or one that a constructor hides. Those have two quotes.
    pub fn is_locally_abstract(&mut self, ty: GraphType) -> bool {
        let is_rigid = matches!(self.shape(ty), Shape::Variable { .. });
        is_rigid
            && self
                .given_names
                .get(&ty)
                .is_some_and(|&name| is_locally_abstract(self.tables.text(name)))
    }

    fn is_refinable(&mut self, ty: GraphType) -> bool {
        match self.shape(ty) {
            Shape::Applied(Head::Con(id)) => {
                self.node(ty).arity == 0
                    && self.may_be_any(id)
                    && !self.tables.declaration(id).private
            }
            _ => self.is_locally_abstract(ty),
        }
    }

    /// Whether a declared type is known to be no other: it is built in, or of a structure that is
    /// still being defined.
    fn is_new(&self, id: DeclId) -> bool {
        match self.tables.declaration(id).home {
            Some(Home::Member { module, .. }) => {
                self.tables.program.module(module).location == Location::Top
                    || self.open_structures.contains(&module)
            }
            Some(_) => false,
            None => true,
        }
    }

    /// Whether a declared type is abstract, and may stand for any other.
    fn may_be_any(&self, id: DeclId) -> bool {
        self.tables.program.may_be_its_argument(Head::Con(id))
            && !self.is_new(id)
            && matches!(self.tables.declaration(id).home, Some(Home::Member { .. }))
    }

    /// Whether two types with different heads may be one, for all that a signature shows.
    fn may_be_equal(&mut self, left: GraphType, right: GraphType) -> bool {
        let outline = |id| {
            let declaration = self.tables.declaration(id);
            let components =
                declaration.components.iter().map(|own| (own.name, own.mutable, own.types.len()));
            (declaration.kind, declaration.parameters.len(), components.collect::<Vec<_>>())
        };
        match [left, right].map(|ty| self.nodes[ty.index()].shape) {
            [Shape::Applied(Head::Con(id)), _] | [_, Shape::Applied(Head::Con(id))]
                if self.may_be_any(id) =>
            {
                true
            }
            [Shape::Applied(Head::Con(left)), Shape::Applied(Head::Con(right))] => {
                !(self.is_new(left) && self.is_new(right)) && outline(left) == outline(right)
            }
            _ => false,
        }
    }

    /// Whether two equal types with this head have equal arguments at a position.
    pub fn is_injective(&self, head: Head, position: usize) -> bool {
        is_injective(&self.tables.program, head, position)
    }

    /// Runs a comparison of two types, and marks the links to them if it uses an equality.
    pub(super) fn noting_ambivalence(
        &mut self,
        types: [GraphType; 2],
        compare: impl FnOnce(&mut Graph) -> Result<(), Clash>,
    ) -> Result<(), Clash> {
        let used_before = std::mem::take(&mut self.equalities.used_level);
        compare(self)?;
        let level = self.equalities.used_level;
        self.equalities.used_level = level.max(used_before);
        if level == 0 {
            return Ok(());
        }
        for link in types.into_iter().flat_map(|ty| self.solved_links(ty)).collect::<Vec<_>>() {
            if self.node(link).level < level {
                return Err(Clash::Ambivalent { ty: link });
            }
            if !self.equalities.is_in_pattern {
                let mark = self.equalities.ambivalent.entry(link).or_default();
                *mark = level.max(*mark);
            }
        }
        Ok(())
    }

    /// The solved unknowns on the way from a type to what it is.
    pub(super) fn solved_links(&self, mut ty: GraphType) -> Vec<GraphType> {
        let mut links = Vec::new();
        while let Shape::Link(next) = self.nodes[ty.index()].shape {
            if self.nodes[ty.index()].is_solved {
                links.push(ty);
            }
            ty = next;
        }
        links
    }

    /// Lowers the links from a type, or else returns one that is ambivalent above the level.
    pub(super) fn lower_links(&mut self, ty: GraphType, level: u32) -> Result<(), GraphType> {
        if !self.has_equalities() {
            return Ok(());
        }
        for link in self.solved_links(ty) {
            if self.equalities.ambivalent.get(&link).is_some_and(|&mark| mark > level) {
                return Err(link);
            }
            self.node(link).level = level.min(self.node(link).level);
        }
        Ok(())
    }

    /// A copy, behind a link of its own if the original is ambivalent.
    pub(super) fn as_ambivalent_as(&mut self, original: GraphType, copy: GraphType) -> GraphType {
        let marks = self
            .solved_links(original)
            .into_iter()
            .filter_map(|link| self.equalities.ambivalent.get(&link).copied());
        let Some(mark) = marks.max() else { return copy };
        let link = self.add(Shape::Link(copy), self.level, &[]);
        self.node(link).is_solved = true;
        self.equalities.ambivalent.insert(link, mark);
        link
    }

    /// As `find`, unless the links may have something to say.
    pub(super) fn find_unless_ambivalent(&mut self, ty: GraphType) -> GraphType {
        if self.equalities.ambivalent.contains_key(&ty) { ty } else { self.find(ty) }
    }
}
