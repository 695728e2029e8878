//! Checked types. Abbreviations are expanded and identical types are shared, so that comparing two
//! types is nearly always comparing two numbers. The store also keeps the budget, since its walks
//! are most of the work.

use super::failure::{Checked, Explain, refuse, require};
use super::fault::Fault;
use super::handles::{Scope, Ty};
use super::hash::Map;
use super::knowledge::Equalities;
use crate::certificate::{DeclId, Head, Name, System, Type, TypeRows, builtin};
use std::hash::BuildHasher;

/// Levels and indices are below this, which keeps all arithmetic on them far from overflow.
pub(crate) const INDEX_LIMIT: u32 = 1 << 24;

/// What a new type costs, next to 1 for a visit: it takes memory as well as time.
const NEW_TYPE_COST: usize = 8;

/// The heads of the first types of every store, in the order of the constants of `Ty`.
const CONSTANTS: [Head; 5] = [
    Head::Product,
    Head::Con(builtin::BOOL),
    Head::Con(builtin::INT),
    Head::Con(builtin::CHAR),
    Head::Con(builtin::EXN),
];

impl Ty {
    pub(crate) const UNIT: Ty = Ty(0);
    pub(crate) const BOOL: Ty = Ty(1);
    pub(crate) const INT: Ty = Ty(2);
    pub(crate) const CHAR: Ty = Ty(3);
    pub(crate) const EXN: Ty = Ty(4);
}

/// What a type contains, known without a walk.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Summary {
    /// How many type variables a context needs for this type to make sense in it.
    pub depth: u32,
    /// How many binders must surround it, for none of its indices to be loose.
    pub loose: u32,
    /// It has a quantifier.
    pub quantified: bool,
    /// It has a named variable or a hole, and so is only an annotation.
    pub unresolved: bool,
    /// The innermost scope of its declarations.
    pub scope: Scope,
}

#[derive(Debug)]
pub(crate) struct Store {
    types: TypeRows<Ty>,
    /// One for each of the types.
    summaries: Vec<Summary>,
    /// Each type under its hash or, if another has that, under the next key that was free.
    known: Map<u64, Ty>,
    /// How much more work may be done.
    budget: usize,
    system: System,
    /// The body of each recursive type.
    pub(super) equations: Map<DeclId, Ty>,
    /// The row that bounds each private row type.
    pub private_rows: Map<DeclId, Ty>,
    /// The number that each tag of the types is when a program runs.
    pub(super) tag_codes: Map<Name, u32>,
    /// What the patterns around the current step have shown.
    pub equalities: Equalities,
    /// For each module, the scope in which it can be named.
    pub module_scopes: Vec<Scope>,
    /// The scope of each declaration.
    pub declaration_scopes: Vec<Scope>,
}

impl Store {
    pub fn new(system: System, budget: usize) -> Store {
        let mut store = Store {
            types: TypeRows::default(),
            summaries: Vec::new(),
            known: Map::default(),
            budget,
            system,
            equations: Map::default(),
            private_rows: Map::default(),
            tag_codes: Map::default(),
            equalities: Equalities::default(),
            module_scopes: Vec::new(),
            declaration_scopes: Vec::new(),
        };
        for (ty, head) in (0..).map(Ty).zip(CONSTANTS) {
            store.known.insert(store.hash(head, &[]), ty);
            store.types.push(Type { head, args: &[] });
            store.summaries.push(Summary::default());
        }
        store
    }

    /// Charges some work to the budget.
    pub fn spend(&mut self, work: usize) -> Checked {
        require(work <= self.budget, Fault::BudgetSpent)?;
        self.budget -= work;
        Ok(())
    }

    #[inline]
    pub fn get(&self, ty: Ty) -> Type<'_, Ty> {
        self.types.at(ty.0 as usize)
    }

    pub fn summary(&self, ty: Ty) -> Summary {
        self.summaries[ty.0 as usize]
    }

    fn hash(&self, head: Head, args: &[Ty]) -> u64 {
        self.known.hasher().hash_one((head, args))
    }

    /// The one type with this head and these arguments. Every type is made here, so every type
    /// has its quantifiers where the system allows them, and no field twice.
    pub fn make(&mut self, head: Head, args: &[Ty]) -> Checked<Ty> {
        self.spend(1 + args.len())?;
        let mut key = self.hash(head, args);
        while let Some(&ty) = self.known.get(&key) {
            if self.get(ty) == (Type { head, args }) {
                return Ok(ty);
            }
            self.spend(1)?;
            key = key.wrapping_add(1);
        }
        self.spend(NEW_TYPE_COST)?;
        let summary = self.summarise(head, args)?;
        let Ok(ty) = u32::try_from(self.types.len()).map(Ty) else {
            return refuse(Fault::BudgetSpent);
        };
        require(self.types.has_room_for(args), Fault::BudgetSpent)?;
        self.known.insert(key, ty);
        self.types.push(Type { head, args });
        self.summaries.push(summary);
        Ok(ty)
    }

    fn summarise(&mut self, head: Head, args: &[Ty]) -> Checked<Summary> {
        let mut whole = Summary::default();
        for &argument in args {
            let part = self.summary(argument);
            let is_allowed = !part.quantified || self.system.quantifies_under(head);
            require(is_allowed, Fault::Impredicative).found(argument)?;
            whole = Summary {
                depth: whole.depth.max(part.depth),
                loose: whole.loose.max(part.loose),
                quantified: whole.quantified || part.quantified,
                unresolved: whole.unresolved || part.unresolved,
                scope: self.innermost(whole.scope, part.scope)?,
            };
        }
        if let Head::Var(number) | Head::Bound(number) = head {
            require(number < INDEX_LIMIT, Fault::IndexTooLarge).found(head)?;
        }
        match head {
            Head::Var(level) => whole.depth = level + 1,
            Head::Bound(index) => whole.loose = index + 1,
            Head::Named(_) | Head::Hole(_) | Head::Where => whole.unresolved = true,
            Head::Row(_) => self.require_ascending_fields(Type { head, args }.fields())?,
            // An object whose method is polymorphic is itself a monotype.
            Head::Field(_) if self.system == System::Ocaml => whole.quantified = false,
            Head::Record | Head::Variant => self.require_ascending_fields(args)?,
            Head::Con(id) if let Some(&own) = self.declaration_scopes.get(id.index()) => {
                whole.scope = self.innermost(whole.scope, own)?;
            }
            Head::Forall(_) | Head::Exists(_) => {
                whole.loose = whole.loose.saturating_sub(1);
                whole.quantified = true;
            }
            _ => {}
        }
        Ok(whole)
    }

    /// One order for fields makes equal records identical, and shows that no name comes twice.
    fn require_ascending_fields(&self, fields: &[Ty]) -> Checked {
        for &[earlier, later] in fields.array_windows() {
            let ascends = self.get(earlier).head.field() < self.get(later).head.field();
            require(ascends, Fault::DuplicateName).found(later)?;
        }
        Ok(())
    }

    /// The type variable of this level.
    pub fn variable(&mut self, level: u32) -> Checked<Ty> {
        self.make(Head::Var(level), &[])
    }

    /// `from → to`
    pub fn arrow(&mut self, from: Ty, to: Ty) -> Checked<Ty> {
        self.make(Head::ARROW, &[from, to])
    }

    /// A built-in type of one parameter, such as `element list`.
    pub fn container(&mut self, container: DeclId, element: Ty) -> Checked<Ty> {
        self.make(Head::Con(container), &[element])
    }

    /// The head of a type, once it is unfolded.
    pub fn head(&mut self, ty: Ty) -> Checked<Head> {
        let unfolded = self.unfold(ty)?;
        Ok(self.get(unfolded).head)
    }

    /// The arguments of a type that must have this head, once it is unfolded.
    pub fn arguments(&mut self, ty: Ty, head: Head) -> Checked<&[Ty]> {
        let unfolded = self.unfold(ty)?;
        require(self.get(unfolded).head == head, Fault::WrongShape).expected(head).found(ty)?;
        Ok(self.get(unfolded).args)
    }

    /// As `arguments`, for a head that takes a fixed number of them.
    pub fn split<const ARITY: usize>(&mut self, ty: Ty, head: Head) -> Checked<[Ty; ARITY]> {
        match self.arguments(ty, head)?.try_into() {
            Ok(arguments) => Ok(arguments),
            Err(_) => refuse(Fault::WrongShape).expected(head).found(ty),
        }
    }

    /// Requires a type to make sense in a context with `depth` type variables.
    pub fn require_in_scope(&self, ty: Ty, depth: u32) -> Checked {
        let summary = self.summary(ty);
        require(summary.loose == 0, Fault::VariableOutOfScope).found(ty)?;
        require(!summary.unresolved, Fault::VariableOutOfScope).found(ty)?;
        require(summary.depth <= depth, Fault::VariableOutOfScope).found(ty)
    }

    /// Requires a *monotype*, which is one that a variable may stand for: a type without
    /// quantifiers, or any type if the system is impredicative.
    pub fn require_monotype(&self, ty: Ty) -> Checked {
        let is_allowed = self.system.is_impredicative() || !self.summary(ty).quantified;
        require(is_allowed, Fault::Impredicative).found(ty)
    }
}

#[cfg(test)]
mod tests {
    use super::{Checked, Head, Store, System, Ty, builtin};

    #[test]
    fn each_constant_is_the_type_of_its_name() -> Checked {
        let mut store = Store::new(System::Ocaml, 100);
        assert_eq!(store.make(Head::Product, &[])?, Ty::UNIT);
        assert_eq!(store.make(Head::Con(builtin::BOOL), &[])?, Ty::BOOL);
        assert_eq!(store.make(Head::Con(builtin::INT), &[])?, Ty::INT);
        assert_eq!(store.make(Head::Con(builtin::CHAR), &[])?, Ty::CHAR);
        assert_eq!(store.make(Head::Con(builtin::EXN), &[])?, Ty::EXN);
        Ok(())
    }
}
