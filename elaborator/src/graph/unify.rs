//! Unification, with the occurs check and the lowering of levels in one walk.

use super::{Arrow, GROUND, Graph, GraphType, Shape};
use rustc_hash::FxHashSet;
use typecert_kernel::{Head, Label, Variance};
use typecert_syntax::deeper;
use typecert_syntax::print::is_anonymous;
use typecert_syntax::rows::RowClash;

/// Why two types have no unifier.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Clash {
    /// These parts of the two types have different heads.
    Differ { left: GraphType, right: GraphType },
    /// An unknown would have to contain itself.
    Occurs { unknown: GraphType, ty: GraphType },
    /// An unknown would have to mention a rigid variable, or a local type, that is newer than it.
    Escapes { unknown: GraphType, rigid: GraphType },
    /// An unknown would have to stand for a quantified type.
    Quantified { unknown: GraphType, ty: GraphType },
    /// These two rows have no common instance.
    Rows { left: GraphType, right: GraphType, cause: RowClash },
    /// A type that only an equality makes equal to another would leave that equality's pattern.
    Ambivalent { ty: GraphType },
    /// A row would have to change, and has a type that is newer than its variable.
    Outgrown { ty: GraphType },
}

impl Clash {
    /// The two types that it is about.
    pub fn types(self) -> [GraphType; 2] {
        match self {
            Clash::Differ { left, right } | Clash::Rows { left, right, .. } => [left, right],
            Clash::Ambivalent { ty } | Clash::Outgrown { ty } => [ty, ty],
            Clash::Occurs { unknown, ty } | Clash::Quantified { unknown, ty } => [unknown, ty],
            Clash::Escapes { unknown, rigid } => [unknown, rigid],
        }
    }
}

impl Graph {
    /// Solves unknowns so that two types are equal. What was solved before a clash stays solved.
    pub fn unify(&mut self, left: GraphType, right: GraphType) -> Result<(), Clash> {
        let outcome = self.unify_parts(left, right);
        if !self.assumed.is_empty() {
            self.assumed = FxHashSet::default();
        }
        outcome
    }

    /// As `unify`, within a unification that is under way.
    pub(super) fn unify_parts(&mut self, left: GraphType, right: GraphType) -> Result<(), Clash> {
        if self.has_equalities() {
            return self.noting_ambivalence([left, right], |graph| graph.unify_found(left, right));
        }
        self.unify_found(left, right)
    }

    fn unify_found(
        &mut self,
        written_left: GraphType,
        written_right: GraphType,
    ) -> Result<(), Clash> {
        let left = self.find(written_left);
        let right = self.find(written_right);
        if left == right {
            return Ok(());
        }
        match (self.node(left).shape, self.node(right).shape) {
            // Of two unknowns, one that the source names is the one to keep.
            (Shape::Unknown, Shape::Unknown) if self.given_names.contains_key(&left) => {
                self.bind(right, written_left)
            }
            (Shape::Unknown, _) => self.bind(left, written_right),
            (_, Shape::Unknown) => self.bind(right, written_left),
            _ => self.unify_known(left, right),
        }
    }

    /// Unifies types that are not unknowns, and remembers it, so that shared parts are compared once.
    fn unify_known(&mut self, left: GraphType, right: GraphType) -> Result<(), Clash> {
        if self.class(left) == self.class(right) {
            return Ok(());
        }
        // Recursive types are taken to be equal while they are compared, so that the comparison ends.
        // What is found meanwhile, or by an equality, is remembered only for this unification.
        let is_provisional = !self.assumed.is_empty()
            || self.has_equalities()
            || self.is_learning()
            || self.is_recursive(left)
            || self.is_recursive(right);
        if is_provisional && !self.assumed.insert((left, right)) {
            return Ok(());
        }
        deeper(|| self.unify_structures(left, right))?;
        if !is_provisional {
            self.merge_classes(left, right);
        }
        Ok(())
    }

    fn unify_structures(&mut self, left: GraphType, right: GraphType) -> Result<(), Clash> {
        let same_arity = self.node(left).arity == self.node(right).arity;
        match (self.node(left).shape, self.node(right).shape) {
            (Shape::Applied(Head::Forall(_)), Shape::Applied(Head::Forall(_)))
            | (Shape::Applied(Head::Exists(_)), Shape::Applied(Head::Exists(_))) => {
                self.unify_bodies(left, right)
            }
            (Shape::Applied(Head::Row(_)), _) | (_, Shape::Applied(Head::Row(_))) => {
                self.unify_expansions(left, right)
            }
            (Shape::Applied(left_head), Shape::Applied(right_head))
                if same_arity
                    && self.are_same_head(left_head, right_head)
                    && !self.must_unfold(left_head) =>
            {
                let pairs = self.args(left).into_iter().zip(self.args(right));
                for (position, (left_arg, right_arg)) in pairs.enumerate() {
                    if !self.is_learning() || self.is_injective(left_head, position) {
                        self.unify_parts(left_arg, right_arg)?;
                    }
                }
                Ok(())
            }
            _ => self.unify_expansions(left, right),
        }
    }

    fn are_same_head(&self, left: Head, right: Head) -> bool {
        left == right || self.tables.program.essential(left) == self.tables.program.essential(right)
    }

    /// Whether two types with this head may be equal though their arguments are not. Abbreviations that
    /// ignore a parameter are expanded when made, so the rest are injective unless a pattern asks.
    fn must_unfold(&self, head: Head) -> bool {
        let Head::Con(id) = head else { return false };
        let declaration = self.tables.declaration(id);
        if self.is_equation(id) {
            let is_ignored = |&(_, variance): &(_, Variance)| variance == Variance::NEITHER;
            return !self.rectypes
                || is_anonymous(&self.tables.program, declaration)
                || declaration.parameters.iter().any(is_ignored);
        }
        declaration.expansion().is_some()
            && (self.is_learning() || !declaration.constraints.is_empty())
    }

    /// Types with different heads can be equal only if one of them is an abbreviation, or as rows.
    fn unify_expansions(&mut self, left: GraphType, right: GraphType) -> Result<(), Clash> {
        if let Some([left, right]) = self.by_older_equality(left, right) {
            return self.unify_parts(left, right);
        }
        let left_expansion = self.expand(left);
        let right_expansion = self.expand(right);
        if self.is_spent() {
            return Err(Clash::Differ { left, right });
        }
        if left_expansion != right_expansion
            && let Some(outcome) =
                self.unify_if_rows([left, right], [left_expansion, right_expansion])
        {
            return outcome;
        }
        if left_expansion != left || right_expansion != right {
            return self.unify_parts(left_expansion, right_expansion);
        }
        if self.is_learning() {
            self.learn_equality(left, right)
        } else {
            Err(Clash::Differ { left, right })
        }
    }

    /// Solves an unknown that is called with an argument of this label.
    pub fn guess_arrow(&mut self, unknown: GraphType, label: Label) -> Result<Arrow, Clash> {
        let sides = self.unknowns(2);
        let arrow = self.make(Head::Arrow(label), &sides);
        self.node(arrow).is_guessed = true;
        self.unify(unknown, arrow)?;
        Ok(Arrow::of(&sides))
    }

    /// Whether only calls have shown this arrow, and every arrow that it has been unified with.
    pub fn is_guessed(&mut self, arrow: GraphType) -> bool {
        let class = self.class(arrow);
        self.node(class).is_guessed
    }

    /// The type that stands for all that are known to be equal to this one.
    fn class(&mut self, mut ty: GraphType) -> GraphType {
        while self.node(ty).equal != ty {
            let next = self.node(ty).equal;
            self.node(ty).equal = self.node(next).equal;
            ty = next;
        }
        ty
    }

    /// Records that two types are equal. The older class stands for both.
    fn merge_classes(&mut self, left: GraphType, right: GraphType) {
        let left_class = self.class(left);
        let right_class = self.class(right);
        let older = left_class.min(right_class);
        let newer = left_class.max(right_class);
        self.node(newer).equal = older;
        if !self.node(newer).is_guessed {
            self.node(older).is_guessed = false;
        }
    }

    /// Solves an unknown as a type.
    pub(super) fn bind(&mut self, unknown: GraphType, written: GraphType) -> Result<(), Clash> {
        let ty = self.find(written);
        if self.node(ty).is_quantified && !self.tables.program.system.is_impredicative() {
            return Err(Clash::Quantified { unknown, ty });
        }
        self.start_walk();
        let level = self.node(unknown).level;
        let mut lowered = self.lower(written, level, unknown);
        if lowered == Err(unknown) {
            if self.occurs_outside_rows(unknown, ty) {
                return self.bind_cycle(unknown, ty);
            }
            self.start_walk();
            lowered = self.lower(written, level, self.unit);
        }
        match lowered {
            Ok(_) => {
                self.node(unknown).shape =
                    Shape::Link(if self.has_equalities() { written } else { ty });
                self.node(unknown).is_solved = true;
                Ok(())
            }
            Err(link) if self.node(link).is_solved => Err(Clash::Ambivalent { ty: link }),
            Err(rigid) => Err(Clash::Escapes { unknown, rigid }),
        }
    }

    /// Whether a node can be reached from a type without passing through a row. An abbreviation on
    /// the way that hides a row is respelt as what it stands for.
    pub(super) fn occurs_outside_rows(&mut self, wanted: GraphType, ty: GraphType) -> bool {
        let mut seen = FxHashSet::default();
        let mut pending = vec![ty];
        while let Some(part) = pending.pop() {
            let part = self.find(part);
            if part == wanted {
                return true;
            }
            let Shape::Applied(head) = self.shape(part) else { continue };
            if matches!(head, Head::Row(_)) || !seen.insert(part) {
                continue;
            }
            match self.spelt_with_its_rows(part, wanted) {
                Some(respelt) => pending.push(respelt),
                None => pending.extend(self.args(part)),
            }
        }
        false
    }

    /// Solves an unknown as a type in which it occurs outside every row.
    fn bind_cycle(&mut self, unknown: GraphType, ty: GraphType) -> Result<(), Clash> {
        // With `type 'a id = 'a`, an unknown may occur in a type that is only itself.
        if self.expand(ty) == unknown {
            return Ok(());
        }
        if self.rectypes
            && let Some(solution) = self.recursive_solution(unknown, ty)
        {
            return self.bind(unknown, solution);
        }
        Err(Clash::Occurs { unknown, ty })
    }

    /// Keeps the unknowns of a type from being generalised above `level`. Returns any rigid
    /// variable that is above it.
    pub fn keep_at(&mut self, ty: GraphType, level: u32) -> Option<GraphType> {
        self.start_walk();
        // There is nothing to avoid, and `unit` is at too low a level for the walk to reach it.
        self.lower(ty, level, self.unit).err()
    }

    /// Lowers a type to at most `level` and returns its new level, or else what is in the way:
    /// `avoided`, a rigid variable or a local type.
    fn lower(&mut self, ty: GraphType, level: u32, avoided: GraphType) -> Result<u32, GraphType> {
        self.lower_links(ty, level)?;
        let ty = self.find(ty);
        let old_level = self.node(ty).level;
        if old_level < level {
            return Ok(old_level);
        }
        if ty == avoided {
            return Err(ty);
        }
        // It has been lowered already, or is on a cycle and is about to be.
        if !self.first_visit(ty) {
            return Ok(old_level.min(level));
        }
        let shape = self.node(ty).shape;
        let least_level = self.least_level(shape);
        if least_level > level {
            // A local abbreviation may leave its scope as what it stands for.
            let expansion = self.unabbreviate(ty).ok_or(ty)?;
            return deeper(|| self.lower(expansion, level, avoided));
        }
        let new_level = match shape {
            Shape::Applied(_) => least_level.max(deeper(|| self.lower_args(ty, level, avoided))?),
            Shape::Variable { .. } if old_level > level && !self.yields_to(ty, level) => {
                return Err(ty);
            }
            _ => level,
        };
        self.node(ty).level = new_level;
        Ok(new_level)
    }

    /// Lowers each argument of a type, and returns the highest of their new levels.
    fn lower_args(
        &mut self,
        ty: GraphType,
        level: u32,
        avoided: GraphType,
    ) -> Result<u32, GraphType> {
        let mut highest = GROUND;
        for arg in self.args(ty) {
            let arg_level = self.lower(arg, level, avoided)?;
            highest = highest.max(arg_level);
        }
        Ok(highest)
    }
}

#[cfg(test)]
mod tests {
    use super::Clash;
    use crate::graph::{GROUND, Graph, GraphType, OUTERMOST, Scheme, Shape};
    use typecert_kernel::{Head, Label, StepId, System, builtin};
    use typecert_syntax::Tables;

    const SCOPE: StepId = StepId(7);

    fn graph_for(system: System) -> Graph {
        Graph::new(Tables::new(system), 0)
    }

    fn graph_with_recursive_types() -> Graph {
        let mut graph = graph_for(System::Ocaml);
        graph.rectypes = true;
        graph
    }

    /// `forall 'a. 'a -> 'a`, with this name for the variable.
    fn identity_scheme(graph: &mut Graph, name: &str) -> GraphType {
        let name = graph.tables.name(name);
        let variable = graph.make(Head::Bound(0), &[]);
        let body = graph.arrow(variable, variable);
        graph.make(Head::Forall(name), &[body])
    }

    /// The type `t` such that `t = p1 -> p2 -> ... -> t`, for these parameters.
    fn endless_function(graph: &mut Graph, parameters: &[GraphType]) -> GraphType {
        let unknown = graph.unknown();
        let mut ty = unknown;
        for &parameter in parameters.iter().rev() {
            ty = graph.arrow(parameter, ty);
        }
        assert_eq!(graph.unify(unknown, ty), Ok(()));
        unknown
    }

    #[test]
    fn unknowns_on_both_sides_are_solved() {
        let mut graph = graph_for(System::Ml);
        let int = graph.constant(builtin::INT);
        let bool = graph.constant(builtin::BOOL);
        let parameter = graph.unknown();
        let result = graph.unknown();
        let left = graph.arrow(parameter, bool);
        let right = graph.arrow(int, result);
        assert_eq!(graph.unify(left, right), Ok(()));
        assert_eq!(graph.find(parameter), int);
        assert_eq!(graph.find(result), bool);
    }

    #[test]
    fn an_unknown_unifies_with_itself_and_stays_unknown() {
        let mut graph = graph_for(System::Ml);
        let unknown = graph.unknown();
        assert_eq!(graph.unify(unknown, unknown), Ok(()));
        assert_eq!(graph.shape(unknown), Shape::Unknown);
    }

    #[test]
    fn a_named_unknown_outlives_an_unnamed_one_on_either_side() {
        let mut graph = graph_for(System::Ml);
        let named = graph.unknown();
        let on_left = graph.unknown();
        let on_right = graph.unknown();
        graph.given_names.insert(named, builtin::ALPHA);
        assert_eq!(graph.unify(on_left, named), Ok(()));
        assert_eq!(graph.unify(named, on_right), Ok(()));
        assert_eq!(graph.find(on_left), named);
        assert_eq!(graph.find(on_right), named);
    }

    #[test]
    fn shared_parts_are_compared_once() {
        let mut graph = graph_for(System::Ml);
        let unknown = graph.unknown();
        let int = graph.constant(builtin::INT);
        let mut left = unknown;
        let mut right = int;
        // As trees, these have 2^100 leaves.
        for _ in 0..100 {
            left = graph.arrow(left, left);
            right = graph.arrow(right, right);
        }
        assert_eq!(graph.unify(left, right), Ok(()));
        assert_eq!(graph.find(unknown), int);
        assert!(!graph.is_spent());
    }

    #[test]
    fn a_clash_names_the_innermost_parts_and_keeps_earlier_solutions() {
        let mut graph = graph_for(System::Ml);
        let int = graph.constant(builtin::INT);
        let bool = graph.constant(builtin::BOOL);
        let unknown = graph.unknown();
        let left = graph.arrow(unknown, unknown);
        let right = graph.arrow(int, bool);
        assert_eq!(graph.unify(left, right), Err(Clash::Differ { left: int, right: bool }));
        assert_eq!(graph.find(unknown), int);
    }

    #[test]
    fn tuples_of_different_widths_clash() {
        let mut graph = graph_for(System::Ml);
        let int = graph.constant(builtin::INT);
        let left = graph.make(Head::Product, &[int, int]);
        let right = graph.make(Head::Product, &[int, int, int]);
        assert_eq!(graph.unify(left, right), Err(Clash::Differ { left, right }));
    }

    #[test]
    fn the_occurs_check_follows_solved_unknowns() {
        let mut graph = graph_for(System::Ml);
        let unknown = graph.unknown();
        let element = graph.unknown();
        let ty = graph.named(builtin::LIST, &[element]);
        assert_eq!(graph.unify(element, unknown), Ok(()));
        assert_eq!(graph.unify(unknown, ty), Err(Clash::Occurs { unknown, ty }));
        assert_eq!(graph.unify(ty, unknown), Err(Clash::Occurs { unknown, ty }));
        assert_eq!(graph.shape(unknown), Shape::Unknown);
    }

    #[test]
    fn only_an_impredicative_unknown_stands_for_a_scheme() {
        let mut predicative = graph_for(System::RankN);
        let unknown = predicative.unknown();
        let ty = identity_scheme(&mut predicative, "a");
        assert_eq!(predicative.unify(unknown, ty), Err(Clash::Quantified { unknown, ty }));

        let mut impredicative = graph_for(System::F);
        let unknown = impredicative.unknown();
        let ty = identity_scheme(&mut impredicative, "a");
        assert_eq!(impredicative.unify(unknown, ty), Ok(()));
        assert_eq!(impredicative.find(unknown), ty);
    }

    #[test]
    fn the_names_of_binders_do_not_matter() {
        let mut graph = graph_for(System::F);
        let left = identity_scheme(&mut graph, "a");
        let right = identity_scheme(&mut graph, "b");
        assert_eq!(graph.unify(left, right), Ok(()));
    }

    #[test]
    fn a_guessed_arrow_is_known_once_it_meets_a_known_one() {
        let mut graph = graph_for(System::Ocaml);
        let unknown = graph.unknown();
        let sides = graph.guess_arrow(unknown, Label::Plain).unwrap();
        let guessed = graph.find(unknown);
        assert!(graph.is_guessed(guessed));
        let known = graph.arrow(sides.parameter, sides.result);
        assert_eq!(graph.unify(guessed, known), Ok(()));
        assert!(!graph.is_guessed(guessed));
    }

    #[test]
    fn solving_an_old_unknown_lowers_the_levels_of_its_solution() {
        let mut graph = graph_for(System::Ml);
        let old = graph.unknown();
        graph.level = OUTERMOST + 2;
        let new = graph.unknown();
        let int = graph.constant(builtin::INT);
        let ty = graph.arrow(new, int);
        assert_eq!(graph.level_of(ty), OUTERMOST + 2);
        assert_eq!(graph.unify(old, ty), Ok(()));
        assert_eq!(graph.level_of(new), OUTERMOST);
        assert_eq!(graph.level_of(ty), OUTERMOST);
        assert_eq!(graph.level_of(int), GROUND);
    }

    #[test]
    fn a_rigid_variable_is_only_for_unknowns_as_new_as_it_is() {
        let mut graph = graph_for(System::RankN);
        let old = graph.unknown();
        graph.level += 1;
        let rigid = graph.rigid(SCOPE, 0);
        let new = graph.unknown();
        let list = graph.named(builtin::LIST, &[rigid]);
        assert_eq!(graph.unify(old, list), Err(Clash::Escapes { unknown: old, rigid }));
        assert_eq!(graph.unify(new, list), Ok(()));
        assert_eq!(graph.keep_at(new, OUTERMOST), Some(rigid));
    }

    #[test]
    fn generalisation_leaves_what_the_context_can_reach() {
        let mut graph = graph_for(System::Ml);
        let in_context = graph.unknown();
        graph.level += 1;
        let shared = graph.unknown();
        let first = graph.unknown();
        let second = graph.unknown();
        let ty = graph.make(Head::Product, &[second, shared, first, second]);
        assert_eq!(graph.unify(in_context, shared), Ok(()));
        graph.level -= 1;

        assert_eq!(graph.generalise([ty], SCOPE), 2);
        assert_eq!(graph.shape(second), Shape::Variable { scope: Some(SCOPE), index: 0 });
        assert_eq!(graph.shape(first), Shape::Variable { scope: Some(SCOPE), index: 1 });
        assert_eq!(graph.shape(shared), Shape::Unknown);
        assert_eq!(graph.scheme(ty).variables[..], [second, first]);
    }

    #[test]
    fn each_instance_of_a_scheme_has_unknowns_of_its_own() {
        let mut graph = graph_for(System::Ml);
        graph.level += 1;
        let variable = graph.unknown();
        let identity = graph.arrow(variable, variable);
        graph.level -= 1;
        assert_eq!(graph.generalise([identity], SCOPE), 1);
        let scheme: Scheme = graph.scheme(identity);

        for constant in [builtin::INT, builtin::BOOL] {
            let constant = graph.constant(constant);
            let wanted = graph.arrow(constant, constant);
            let instance = graph.instantiate(&scheme);
            assert_eq!(graph.unify(instance.ty, wanted), Ok(()));
            assert_eq!(graph.find(instance.args[0]), constant);
        }
        assert!(graph.is_generic(variable));
    }

    #[test]
    fn the_value_restriction_spares_covariant_unknowns() {
        let mut graph = graph_for(System::Ocaml);
        graph.level += 1;
        let parameter = graph.unknown();
        let result = graph.unknown();
        let ty = graph.arrow(parameter, result);
        graph.level -= 1;
        assert_eq!(graph.restrict(ty), None);
        assert_eq!(graph.generalise([ty], SCOPE), 1);
        assert_eq!(graph.shape(parameter), Shape::Unknown);
        assert_eq!(graph.scheme(ty).variables[..], [result]);
    }

    #[test]
    fn a_recursive_type_unfolds_to_itself() {
        let mut graph = graph_with_recursive_types();
        let int = graph.constant(builtin::INT);
        let ty = endless_function(&mut graph, &[int]);
        assert!(graph.is_recursive(ty));
        let sides = graph.args_under(ty, Head::ARROW).unwrap();
        assert_eq!(graph.find(sides[0]), int);
        assert_eq!(graph.find(sides[1]), graph.find(ty));
    }

    #[test]
    fn recursive_types_of_different_periods_unify() {
        let mut graph = graph_with_recursive_types();
        let int = graph.constant(builtin::INT);
        let unknown = graph.unknown();
        let left = endless_function(&mut graph, &[int, int]);
        let right = endless_function(&mut graph, &[int, unknown, int]);
        assert_eq!(graph.unify(left, right), Ok(()));
        assert_eq!(graph.find(unknown), int);
    }

    #[test]
    fn recursive_types_that_clash_are_not_left_equal() {
        let mut graph = graph_with_recursive_types();
        let int = graph.constant(builtin::INT);
        let bool = graph.constant(builtin::BOOL);
        let left = endless_function(&mut graph, &[int]);
        let right = endless_function(&mut graph, &[int, bool]);
        let clash = Err(Clash::Differ { left: int, right: bool });
        assert_eq!(graph.unify(left, right), clash);
        assert_eq!(graph.unify(left, right), clash);
    }
}
