//! Checked types. Abbreviations are expanded and equal types are shared, so that comparing two
//! types is comparing two numbers. The store also keeps the budget, since its walks are the work.

use crate::*;
use std::hash::BuildHasher;

/// Keeps all arithmetic on variables far from overflow.
pub(crate) const INDEX_LIMIT: u32 = 1 << 24;

/// What a new type costs, next to 1 for a visit: it takes memory as well as time.
const NEW_TYPE_COST: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Ty(u32);

/// What a type contains, known without a walk.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Summary {
    /// How many type variables a context needs for this type to make sense in it.
    pub depth: u32,
    /// How many binders must surround it.
    pub loose: u32,
    pub quantified: bool,
    /// It has a named variable or a hole, and so is only an annotation.
    pub unresolved: bool,
}

#[derive(Debug, Default)]
pub(crate) struct Store {
    nodes: Vec<(Type<Ty>, Summary)>,
    /// Each type by its hash, or by the next number that is free.
    known: Map<u64, Ty>,
    budget: usize,
    system: System,
    /// The body of each equation.
    pub equations: Map<DeclId, Ty>,
}

impl Store {
    pub fn new(system: System, budget: usize) -> Store {
        Store { budget, system, ..Store::default() }
    }

    pub fn spend(&mut self, work: usize) -> Checked {
        self.budget = self.budget.checked_sub(work).ok_or(Fault::BudgetSpent)?;
        Ok(())
    }

    pub fn get(&self, ty: Ty) -> &Type<Ty> {
        &self.nodes[ty.0 as usize].0
    }

    pub fn summary(&self, ty: Ty) -> Summary {
        self.nodes[ty.0 as usize].1
    }

    pub fn make(&mut self, head: Head, args: &[Ty]) -> Checked<Ty> {
        self.spend(1 + args.len())?;
        let mut key = self.known.hasher().hash_one((head, args));
        while let Some(&ty) = self.known.get(&key) {
            if self.get(ty).head == head && *self.get(ty).args == *args {
                return Ok(ty);
            }
            self.spend(1)?;
            key = key.wrapping_add(1);
        }
        self.spend(NEW_TYPE_COST)?;
        let summary = self.summarise(head, args)?;
        let ty = Ty(u32::try_from(self.nodes.len()).map_err(|_| Fault::BudgetSpent)?);
        self.known.insert(key, ty);
        self.nodes.push((Type { head, args: args.into() }, summary));
        Ok(ty)
    }

    fn summarise(&self, head: Head, args: &[Ty]) -> Checked<Summary> {
        let mut whole = Summary::default();
        for part in args.iter().map(|&arg| self.summary(arg)) {
            whole.depth = whole.depth.max(part.depth);
            whole.loose = whole.loose.max(part.loose);
            whole.quantified |= part.quantified;
            whole.unresolved |= part.unresolved;
        }
        require(!whole.quantified || self.system.quantifies_under(head), Fault::Impredicative)?;
        match head {
            Head::Var(n) | Head::Bound(n) if n >= INDEX_LIMIT => return Err(Fault::IndexTooLarge),
            Head::Var(level) => whole.depth = level + 1,
            Head::Bound(index) => whole.loose = index + 1,
            Head::Named(_) | Head::Hole(_) => whole.unresolved = true,
            Head::Record | Head::Variant => {
                let names = args.iter().map(|&field| self.get(field).head.field());
                require(names.is_sorted_by(|a, b| a < b), Fault::DuplicateName)?;
            }
            Head::Forall(_) | Head::Exists(_) => {
                whole.loose = whole.loose.saturating_sub(1);
                whole.quantified = true;
            }
            _ => {}
        }
        Ok(whole)
    }

    pub fn constant(&mut self, declaration: DeclId) -> Checked<Ty> {
        self.make(Head::Con(declaration), &[])
    }

    pub fn unit(&mut self) -> Checked<Ty> {
        self.make(Head::Product, &[])
    }

    pub fn arrow(&mut self, from: Ty, to: Ty) -> Checked<Ty> {
        self.make(Head::ARROW, &[from, to])
    }

    /// The arguments of a type that must have this head.
    pub fn args(&mut self, ty: Ty, head: Head) -> Checked<&[Ty]> {
        let ty = self.unfold(ty)?;
        require(self.get(ty).head == head, Fault::WrongShape).map(|()| &*self.get(ty).args)
    }

    /// As `args`, where the head takes exactly `N`.
    pub fn split<const N: usize>(&mut self, ty: Ty, head: Head) -> Checked<[Ty; N]> {
        self.args(ty, head)?.try_into().map_err(|_| Fault::WrongShape)
    }

    /// Requires a type to make sense in a context with `depth` type variables.
    pub fn in_scope(&self, ty: Ty, depth: u32) -> Checked<Ty> {
        let summary = self.summary(ty);
        let closed = summary.loose == 0 && !summary.unresolved;
        require(closed && summary.depth <= depth, Fault::VariableOutOfScope).map(|()| ty)
    }

    /// Requires a type that may stand for a variable.
    pub fn monotype(&self, ty: Ty) -> Checked<Ty> {
        let allowed = self.system.is_impredicative() || !self.summary(ty).quantified;
        require(allowed, Fault::Impredicative).map(|()| ty)
    }
}
