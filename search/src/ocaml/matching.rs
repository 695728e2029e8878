//! Looks for an instance of a library's type that is isomorphic to a query. The problem is NP-hard,
//! so the search backtracks within a budget.
//!
//! A type is seen as a bag of *components*, which are what is left when its tuples are flattened. A
//! component is a bag of arguments, perhaps empty, and a result. A *flexible* variable is one of the
//! library's, which takes any part of a bag, or a wildcard, which takes one component. Where either
//! is a function's result, it may take arguments too.
//!
//! Each step of the search is given the goals that remain, and says whether all of them could be
//! solved. If not, it leaves the bindings as it found them.

use rustc_hash::FxHashMap;
use typecert_elaborator::iso::has_one_part;
use typecert_kernel::{Head, Type, TypeId, builtin};
use typecert_syntax::rows::{Conjunction, Row};
use typecert_syntax::{OwnedType, Tables, deeper};

/// The most steps in one search.
const MAX_STEPS: usize = 20_000;

/// A part of a bag is chosen by a mask of 64 bits, so only this many members can be taken.
const MAX_TAKEN: usize = 63;

/// Something that the bindings must make true. In a list of goals, the last is tried first.
#[derive(Clone)]
enum Goal {
    /// The two lists of types have isomorphic components, in some order.
    Bags(Vec<TypeId>, Vec<TypeId>),
    /// The two components are isomorphic.
    Components(TypeId, TypeId),
    /// The two types are equal, as they must be under a constructor that has no `map`.
    Equal(TypeId, TypeId),
}

/// How to compare the contents of two tuples, two lists or two options.
#[derive(Clone, Copy, PartialEq)]
enum Contents {
    Equal,
    Isomorphic,
}

/// A component, uncurried.
struct Function {
    arguments: Vec<TypeId>,
    result: TypeId,
}

/// One search for an instance.
pub(super) struct Matcher<'a> {
    tables: &'a mut Tables,
    /// For each variable of the query, whether it is a wildcard. All later ones are the library's.
    wildcards: &'a [bool],
    /// A function that returns a tuple counts as a tuple of functions.
    distributes: bool,
    /// The type that each bound variable stands for, by its level.
    bindings: FxHashMap<u32, TypeId>,
    steps: usize,
}

impl<'a> Matcher<'a> {
    pub fn new(tables: &'a mut Tables, wildcards: &'a [bool], distributes: bool) -> Matcher<'a> {
        Matcher { tables, wildcards, distributes, bindings: FxHashMap::default(), steps: 0 }
    }

    /// Whether there is an instance, for two types without labels. [`Self::applied`] then gives it.
    pub fn matches(&mut self, library: TypeId, query: TypeId) -> bool {
        self.solve(vec![Goal::Bags(vec![library], vec![query])])
    }

    /// Whether the search ran out of steps.
    pub fn was_cut_short(&self) -> bool {
        self.steps > MAX_STEPS
    }

    /// A type with every binding put in.
    pub fn applied(&mut self, ty: TypeId) -> TypeId {
        let OwnedType { head, mut args } = self.tables.owned_node(self.resolved(ty));
        for argument in &mut args {
            *argument = deeper(|| self.applied(*argument));
        }
        // A row's variable stands for the whole row.
        if let Some(variable) = (Type { head, args: &args }).row_variable()
            && let Head::Row(_) = self.tables.node(variable).head
        {
            return variable;
        }
        self.tables.ty(head, &args)
    }

    /// Follows bindings until the type is not a bound variable.
    fn resolved(&self, mut ty: TypeId) -> TypeId {
        while let Head::Var(level) = self.tables.node(ty).head
            && let Some(&next) = self.bindings.get(&level)
        {
            ty = next;
        }
        ty
    }

    /// The level of a type that is a variable which may still be bound.
    fn flexible(&self, ty: TypeId) -> Option<u32> {
        let Head::Var(level) = self.tables.node(self.resolved(ty)).head else { return None };
        match self.wildcards.get(level as usize) {
            // The query's named variables stand for every type, and so are never bound.
            Some(false) => None,
            Some(true) | None => Some(level),
        }
    }

    fn is_flexible(&self, ty: TypeId) -> bool {
        self.flexible(ty).is_some()
    }

    fn occurs(&self, level: u32, ty: TypeId) -> bool {
        let node = self.tables.node(self.resolved(ty));
        node.head == Head::Var(level)
            || node.args.iter().any(|&argument| deeper(|| self.occurs(level, argument)))
    }

    /// The components of some types, from left to right.
    fn components(&mut self, types: &[TypeId]) -> Vec<TypeId> {
        let mut components = Vec::new();
        let mut pending: Vec<TypeId> = types.iter().rev().copied().collect();
        while let Some(ty) = pending.pop() {
            if self.was_cut_short() {
                break;
            }
            let ty = self.resolved(ty);
            let Type { head, args } = self.tables.node(ty);
            match head {
                Head::Product => pending.extend(args.iter().rev()),
                Head::Arrow(_) if self.distributes => {
                    self.distribute(args[0], args[1], &mut components);
                }
                _ => components.push(ty),
            }
        }
        components
    }

    /// Adds to `components` a function from `argument` to each component of `result`.
    fn distribute(&mut self, argument: TypeId, result: TypeId, components: &mut Vec<TypeId>) {
        let results = deeper(|| self.components(&[result]));
        // Distribution can multiply the size of a type, so it is charged to the budget.
        self.steps += results.len() / 2;
        for result in results {
            components.push(self.tables.ty(Head::ARROW, &[argument, result]));
        }
    }

    fn uncurried(&mut self, component: TypeId) -> Function {
        let mut arguments = Vec::new();
        let mut result = component;
        loop {
            result = self.resolved(result);
            match self.tables.node(result) {
                Type { head: Head::Arrow(_), args } => {
                    arguments.push(args[0]);
                    result = args[1];
                }
                // A tuple of one type and some `unit`s is as good as that type.
                Type { head: Head::Product, .. } if has_one_part(self.tables, result) => {
                    let [only] = self.components(&[result])[..] else { break };
                    result = only;
                }
                _ => break,
            }
        }
        Function { arguments: self.components(&arguments), result }
    }

    fn curried(&mut self, arguments: &[TypeId], result: TypeId) -> TypeId {
        let mut function = result;
        for &argument in arguments.iter().rev() {
            function = self.tables.ty(Head::ARROW, &[argument, function]);
        }
        function
    }

    fn solve(&mut self, mut goals: Vec<Goal>) -> bool {
        self.steps += 1;
        if self.was_cut_short() {
            return false;
        }
        deeper(|| match goals.pop() {
            None => true,
            Some(Goal::Equal(left, right)) => self.unify(left, right, Contents::Equal, goals),
            Some(Goal::Components(left, right)) => self.match_components(left, right, &goals),
            Some(Goal::Bags(lefts, rights)) => {
                let lefts = self.components(&lefts);
                let rights = self.components(&rights);
                self.match_bags(lefts, &rights, goals)
            }
        })
    }

    /// Binds a flexible variable, and goes on to the goals.
    fn bind(&mut self, level: u32, ty: TypeId, goals: Vec<Goal>) -> bool {
        if self.flexible(ty) == Some(level) {
            return self.solve(goals);
        }
        if self.occurs(level, ty) {
            return false;
        }
        self.bindings.insert(level, ty);
        let is_solved = self.solve(goals);
        if !is_solved {
            self.bindings.remove(&level);
        }
        is_solved
    }

    /// Gives two types the same head, and compares what is under it.
    fn unify(
        &mut self,
        left: TypeId,
        right: TypeId,
        contents: Contents,
        mut goals: Vec<Goal>,
    ) -> bool {
        // A wildcard is bound first, so that the library's variable stays one.
        if let Some(level) = self.flexible(right) {
            return self.bind(level, left, goals);
        }
        if let Some(level) = self.flexible(left) {
            return self.bind(level, right, goals);
        }
        let sides = [left, right].map(|ty| self.resolved(ty));
        for [general, specific] in [sides, [sides[1], sides[0]]] {
            if general != specific && self.is_open_to_rows(general) {
                return self.refine(general, specific, goals);
            }
        }
        let [left, right] = sides.map(|ty| self.tables.node(ty));
        if left.head != right.head {
            return false;
        }
        let has_map =
            matches!(left.head, Head::Product | Head::Con(builtin::LIST | builtin::OPTION));
        if has_map && contents == Contents::Isomorphic {
            goals.push(Goal::Bags(left.args.to_vec(), right.args.to_vec()));
        } else if left.args.len() == right.args.len() {
            let pairs = left.args.iter().zip(right.args);
            goals.extend(pairs.map(|(&left, &right)| Goal::Equal(left, right)));
        } else {
            return false;
        }
        self.solve(goals)
    }

    /// Whether a type is a row of the library's, for whose variable another row may be put.
    fn is_open_to_rows(&self, ty: TypeId) -> bool {
        let variable =
            self.tables.node(ty).row_variable().map(|variable| self.tables.node(variable).head);
        matches!(variable, Some(Head::Var(level)) if level as usize >= self.wildcards.len())
    }

    /// Makes one row an instance of another: it says all that the other does, and is put for its variable.
    fn refine(&mut self, general: TypeId, specific: TypeId, mut goals: Vec<Goal>) -> bool {
        let (Some(general), Some(instance)) = (self.tables.row(general), self.tables.row(specific))
        else {
            return false;
        };
        let general = Row { is_fixed: false, ..general };
        let Ok(merged) = general.merge(&instance, Conjunction::Kept) else { return false };
        goals.extend(merged.pairs.into_iter().map(|[left, right]| Goal::Equal(left, right)));
        if let Some(variable) =
            general.variable.filter(|&variable| Some(variable) != instance.variable)
        {
            goals.push(Goal::Equal(variable, specific));
        }
        self.solve(goals)
    }

    fn match_components(&mut self, left: TypeId, right: TypeId, goals: &[Goal]) -> bool {
        let left = self.uncurried(left);
        let right = self.uncurried(right);
        let arguments = Goal::Bags(left.arguments.clone(), right.arguments.clone());
        if self.unify(left.result, right.result, Contents::Isomorphic, adding(goals, [arguments])) {
            return true;
        }
        // A flexible result may itself be a function, of some of the other side's arguments.
        for (taker, giver) in [(&left, &right), (&right, &left)] {
            let Some(level) = self.flexible(taker.result) else { continue };
            for Split { taken, rest } in splits(&giver.arguments) {
                if taken.is_empty() {
                    continue;
                }
                let function = self.curried(&taken, giver.result);
                let arguments = Goal::Bags(taker.arguments.clone(), rest);
                if self.bind(level, function, adding(goals, [arguments])) {
                    return true;
                }
                if self.was_cut_short() {
                    return false;
                }
            }
        }
        false
    }

    /// Matches two bags of components. Those on the left that are not flexible go first, since they
    /// have the fewest choices.
    fn match_bags(&mut self, mut lefts: Vec<TypeId>, rights: &[TypeId], goals: Vec<Goal>) -> bool {
        let has_flexible = lefts.iter().chain(rights).any(|&ty| self.is_flexible(ty));
        if !has_flexible && lefts.len() != rights.len() {
            return false;
        }
        if let Some(position) = lefts.iter().position(|&ty| !self.is_flexible(ty)) {
            let component = lefts.remove(position);
            return self.find_partner(component, &lefts, rights, &goals);
        }
        // Only flexible variables remain on the left, if anything does.
        let Some(level) = lefts.first().and_then(|&ty| self.flexible(ty)) else {
            if !rights.is_empty() {
                return false;
            }
            return self.solve(goals);
        };
        let variable = lefts.remove(0);
        if lefts.is_empty() {
            return self.take(variable, level, rights, goals);
        }
        for Split { taken, rest } in splits(rights) {
            let remainder = Goal::Bags(lefts.clone(), rest);
            let is_solved = self.take(variable, level, &taken, adding(&goals, [remainder]));
            self.steps += 1;
            if is_solved || self.was_cut_short() {
                return is_solved;
            }
        }
        false
    }

    /// Tries a component of the left bag against each of the right one. `lefts` are the others.
    fn find_partner(
        &mut self,
        component: TypeId,
        lefts: &[TypeId],
        rights: &[TypeId],
        goals: &[Goal],
    ) -> bool {
        // Equal partners would fare alike, so only the first is tried. Flexible ones are tried last.
        let is_repeated = |position: usize| rights[..position].contains(&rights[position]);
        let mut positions: Vec<usize> =
            (0..rights.len()).filter(|&position| !is_repeated(position)).collect();
        positions.sort_by_key(|&position| self.is_flexible(rights[position]));
        for position in positions {
            let partner = rights[position];
            let pairing = if self.is_flexible(partner) {
                Goal::Equal(component, partner)
            } else {
                Goal::Components(component, partner)
            };
            let unpaired = [&rights[..position], &rights[position + 1..]].concat();
            let remainder = Goal::Bags(lefts.to_vec(), unpaired);
            if self.solve(adding(goals, [remainder, pairing])) {
                return true;
            }
        }
        false
    }

    /// Lets a flexible variable, which has this level, stand for the tuple of some components.
    fn take(&mut self, variable: TypeId, level: u32, taken: &[TypeId], goals: Vec<Goal>) -> bool {
        if let &[only] = taken {
            return self.unify(variable, only, Contents::Equal, goals);
        }
        let tuple = self.tables.ty(Head::Product, taken);
        self.bind(level, tuple, goals)
    }
}

/// A copy of some goals, with more that are to be tried before them.
fn adding<const COUNT: usize>(goals: &[Goal], more: [Goal; COUNT]) -> Vec<Goal> {
    let mut all = Vec::with_capacity(goals.len() + COUNT);
    all.extend_from_slice(goals);
    all.extend(more);
    all
}

/// A bag in two parts.
struct Split {
    taken: Vec<TypeId>,
    rest: Vec<TypeId>,
}

impl Split {
    /// Takes the members whose bits are set in `mask`.
    fn by(mask: u64, bag: &[TypeId]) -> Split {
        let mut split = Split { taken: Vec::new(), rest: Vec::new() };
        for (position, &member) in bag.iter().enumerate() {
            if position < MAX_TAKEN && mask >> position & 1 == 1 {
                split.taken.push(member);
            } else {
                split.rest.push(member);
            }
        }
        split
    }
}

/// The ways to take some of a bag and leave the rest: one first, then several, and then none.
fn splits(bag: &[TypeId]) -> impl Iterator<Item = Split> {
    let width = bag.len().min(MAX_TAKEN);
    let one = (0..width).map(|position| 1_u64 << position);
    let several = (1..1_u64 << width).filter(|mask| !mask.is_power_of_two());
    let none = [0];
    one.chain(several).chain(none).map(|mask| Split::by(mask, bag))
}

#[cfg(test)]
mod tests;
