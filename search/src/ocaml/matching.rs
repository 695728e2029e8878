//! Looks for an instance of a library's type that is isomorphic to a query. It is NP-hard, so the
//! search backtracks within a budget.
//!
//! Types are compared as bags of components, and a component as a bag of arguments and a result. A
//! variable takes any part of a bag, and as a result it may take arguments too.

use rustc_hash::FxHashMap;
use typecert_elaborator::iso::has_one_part;
use typecert_kernel::{Head, Type, TypeId, builtin};
use typecert_syntax::{Tables, deeper};

/// The most goals tried for one type of the library.
const MAX_STEPS: usize = 20_000;

#[derive(Clone)]
enum Goal {
    /// The same components, in any order.
    Bags(Vec<TypeId>, Vec<TypeId>),
    Component(TypeId, TypeId),
    /// The same type, as under a constructor that has no `map`.
    Same(TypeId, TypeId),
}

pub(super) struct Matcher<'a> {
    pub tables: &'a mut Tables,
    /// For each variable of the query, whether it is a wildcard. All later variables are the library's.
    pub wildcards: &'a [bool],
    pub distributes: bool,
    pub bindings: FxHashMap<u32, TypeId>,
    pub steps: usize,
}

impl Matcher<'_> {
    /// Whether there is an instance. The bindings then give it.
    pub fn matches(&mut self, library: TypeId, query: TypeId) -> bool {
        self.solve(vec![Goal::Bags(vec![library], vec![query])])
    }

    pub fn was_cut_short(&self) -> bool {
        self.steps > MAX_STEPS
    }

    /// A type with every binding put in.
    pub fn applied(&mut self, ty: TypeId) -> TypeId {
        let ty = self.resolved(ty);
        let Type { head, args } = self.tables.node(ty).clone();
        let args: Vec<TypeId> = deeper(|| args.iter().map(|&arg| self.applied(arg)).collect());
        self.tables.ty(head, &args)
    }

    fn resolved(&self, mut ty: TypeId) -> TypeId {
        while let Head::Var(level) = self.tables.node(ty).head
            && let Some(&next) = self.bindings.get(&level)
        {
            ty = next;
        }
        ty
    }

    /// The level of a variable that may still be bound.
    fn flexible(&self, ty: TypeId) -> Option<u32> {
        match self.tables.node(self.resolved(ty)).head {
            Head::Var(level) if self.wildcards.get(level as usize) != Some(&false) => Some(level),
            _ => None,
        }
    }

    fn components(&mut self, types: &[TypeId]) -> Vec<TypeId> {
        let (mut found, mut pending) = (Vec::new(), Vec::from_iter(types.iter().rev().copied()));
        while let Some(ty) =
            pending.pop().map(|ty| self.resolved(ty)).filter(|_| !self.was_cut_short())
        {
            match self.tables.node(ty).clone() {
                Type { head: Head::Product, args } => pending.extend(args.iter().rev()),
                Type { head: Head::Arrow(_), args } if self.distributes => {
                    let results = deeper(|| self.components(&args[1..]));
                    self.steps += results.len() / 2;
                    found.extend(
                        results
                            .into_iter()
                            .map(|result| self.tables.ty(Head::ARROW, &[args[0], result])),
                    );
                }
                _ => found.push(ty),
            }
        }
        found
    }

    /// A component's arguments and its result.
    fn function(&mut self, mut ty: TypeId) -> (Vec<TypeId>, TypeId) {
        let mut arguments = Vec::new();
        loop {
            ty = self.resolved(ty);
            ty = match self.tables.node(ty) {
                Type { head: Head::Arrow(_), args } => {
                    arguments.push(args[0]);
                    args[1]
                }
                Type { head: Head::Product, .. } if has_one_part(self.tables, ty) => {
                    match self.components(&[ty])[..] {
                        [only] => only,
                        _ => break,
                    }
                }
                _ => break,
            };
        }
        (self.components(&arguments), ty)
    }

    fn occurs(&self, level: u32, ty: TypeId) -> bool {
        let node = self.tables.node(self.resolved(ty));
        node.head == Head::Var(level)
            || node.args.iter().any(|&arg| deeper(|| self.occurs(level, arg)))
    }

    /// Tries the goals with one more binding.
    fn with(&mut self, level: u32, ty: TypeId, goals: Vec<Goal>) -> bool {
        if self.flexible(ty) == Some(level) {
            return self.solve(goals);
        }
        if self.occurs(level, ty) {
            return false;
        }
        self.bindings.insert(level, ty);
        self.solve(goals) || self.bindings.remove(&level).is_none()
    }

    fn solve(&mut self, mut goals: Vec<Goal>) -> bool {
        self.steps += 1;
        if self.was_cut_short() {
            return false;
        }
        deeper(|| match goals.pop() {
            None => true,
            Some(Goal::Same(left, right)) => self.same(left, right, goals, false),
            Some(Goal::Component(left, right)) => self.component(left, right, goals),
            Some(Goal::Bags(left, right)) => {
                let (left, right) = (self.components(&left), self.components(&right));
                self.bags(left, right, goals)
            }
        })
    }

    /// Under `list`, `option` and in a tuple, isomorphism goes on if `loosely` is set.
    fn same(&mut self, left: TypeId, right: TypeId, mut goals: Vec<Goal>, loosely: bool) -> bool {
        // A wildcard is bound first, so that the library's variable stays one.
        if let Some((level, other)) = self
            .flexible(right)
            .map(|level| (level, left))
            .or(self.flexible(left).map(|level| (level, right)))
        {
            return self.with(level, other, goals);
        }
        let (left, right) =
            (self.tables.node(self.resolved(left)), self.tables.node(self.resolved(right)));
        match left.head {
            _ if left.head != right.head => return false,
            Head::Product | Head::Con(builtin::LIST | builtin::OPTION) if loosely => {
                goals.push(Goal::Bags(left.args.to_vec(), right.args.to_vec()))
            }
            _ if left.args.len() != right.args.len() => return false,
            _ => goals.extend(
                left.args.iter().zip(&right.args).map(|(&left, &right)| Goal::Same(left, right)),
            ),
        }
        self.solve(goals)
    }

    fn component(&mut self, left: TypeId, right: TypeId, goals: Vec<Goal>) -> bool {
        let ((lefts, result), (rights, wanted)) = (self.function(left), self.function(right));
        let with_arguments = |lefts: Vec<TypeId>, rights: Vec<TypeId>| {
            [&goals[..], &[Goal::Bags(lefts, rights)]].concat()
        };
        if self.same(result, wanted, with_arguments(lefts.clone(), rights.clone()), true) {
            return true;
        }
        for (own, other, variable, result) in
            [(&lefts, &rights, result, wanted), (&rights, &lefts, wanted, result)]
        {
            let Some(level) = self.flexible(variable) else { continue };
            for (taken, rest) in splits(other).filter(|(taken, _)| !taken.is_empty()) {
                let function = taken
                    .iter()
                    .rfold(result, |to, &from| self.tables.ty(Head::ARROW, &[from, to]));
                if self.with(level, function, with_arguments(own.clone(), rest)) {
                    return true;
                }
                if self.was_cut_short() {
                    return false;
                }
            }
        }
        false
    }

    fn bags(&mut self, mut lefts: Vec<TypeId>, mut rights: Vec<TypeId>, goals: Vec<Goal>) -> bool {
        let without = |all: &[TypeId], n: usize| [&all[..n], &all[n + 1..]].concat();
        let (loose_left, loose_right) = (
            lefts.iter().any(|&ty| self.flexible(ty).is_some()),
            rights.iter().any(|&ty| self.flexible(ty).is_some()),
        );
        if !loose_left && !loose_right && lefts.len() != rights.len() {
            return false;
        }
        if let Some(position) = lefts.iter().position(|&ty| self.flexible(ty).is_none()) {
            let own = lefts.remove(position);
            let mut order: Vec<usize> =
                (0..rights.len()).filter(|&n| !rights[..n].contains(&rights[n])).collect();
            order.sort_by_key(|&n| self.flexible(rights[n]).is_some());
            return order.into_iter().any(|n| {
                let pair = if self.flexible(rights[n]).is_some() {
                    Goal::Same(own, rights[n])
                } else {
                    Goal::Component(own, rights[n])
                };
                self.solve(
                    [&goals[..], &[Goal::Bags(lefts.clone(), without(&rights, n)), pair]].concat(),
                )
            });
        }
        let Some(level) = lefts.first().and_then(|&ty| self.flexible(ty)) else {
            return rights.is_empty() && self.solve(goals);
        };
        let first = lefts.remove(0);
        if lefts.is_empty() {
            let rest = match rights[..] {
                [only] => only,
                _ => self.tables.ty(Head::Product, &std::mem::take(&mut rights)),
            };
            return self.same(first, rest, goals, false);
        }
        for (taken, rest) in splits(&rights) {
            let goals = [&goals[..], &[Goal::Bags(lefts.clone(), rest)]].concat();
            let found = match taken[..] {
                [only] => self.same(first, only, goals, false),
                _ => {
                    let tuple = self.tables.ty(Head::Product, &taken);
                    self.with(level, tuple, goals)
                }
            };
            self.steps += 1;
            if found || self.was_cut_short() {
                return found;
            }
        }
        false
    }
}

/// The ways to take some of a bag and leave the rest: one first, then several, and then none.
fn splits(all: &[TypeId]) -> impl Iterator<Item = (Vec<TypeId>, Vec<TypeId>)> {
    let count = all.len().min(63);
    let masks = (0..count)
        .map(|n| 1_u64 << n)
        .chain((1..1_u64 << count).filter(|mask| !mask.is_power_of_two()))
        .chain([0]);
    let part = move |mask: u64, taken: bool| {
        all.iter()
            .enumerate()
            .filter(|&(n, _)| (n < count && mask >> n & 1 == 1) == taken)
            .map(|(_, &ty)| ty)
            .collect()
    };
    masks.map(move |mask| (part(mask, true), part(mask, false)))
}
