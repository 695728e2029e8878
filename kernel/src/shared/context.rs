//! Contexts form a tree: each extends its parent. Two contexts are the same only if one step
//! made them, and a context's types mention only its own type variables.

use super::failure::{Checked, Explain, refuse, require};
use super::fault::Fault;
use super::handles::{ContextId, Expansiveness, Scope, Ty};
use super::hash::Map;
use super::knowledge::Equalities;
use super::store::Store;
use crate::certificate::{ModuleId, Name, Rule, StepId, TermId};

/// What one step adds to a context.
#[derive(Debug)]
pub struct Context {
    /// The context that it extends. The empty one is its own parent.
    pub parent: ContextId,
    /// How it was made.
    pub origin: Origin,
    /// How many type variables are in scope: they are the levels below this.
    pub depth: u32,
    /// Which declared types are in scope.
    pub(crate) scope: Scope,
    /// What it adds: values with their schemes, or named type variables with their meanings.
    pub entries: Box<[(Name, Ty)]>,
}

/// The rule that made a context, so that a later rule can require the context that it needs.
#[derive(Debug, PartialEq)]
pub enum Origin {
    /// No rule: it is the empty context.
    Empty,
    /// It adds type variables, and nothing else.
    Fresh,
    /// It gives meanings to the type variables that this term names.
    Names(TermId),
    /// It adds what the patterns of these steps bind.
    Bind(Box<[StepId]>),
    /// It adds what a definition binds.
    Define {
        /// The definition.
        term: TermId,
        /// That of its right-hand sides, taken together.
        expansiveness: Expansiveness,
        /// Whether they were typed under new type variables.
        generalises: bool,
    },
    /// It is inside this functor or local owner.
    Enter(ModuleId),
    /// It adds the module of an item.
    Module {
        /// The item.
        term: TermId,
        /// The module that it binds.
        module: ModuleId,
        /// That of its module expression.
        expansiveness: Expansiveness,
    },
    /// It adds nothing, and the demand of this item is met.
    Fits(TermId),
}

/// The tree, with an index of the names along one branch. Steps in the order of the source move
/// that branch a little at a time, so a look-up takes constant time on average.
#[derive(Debug)]
pub(crate) struct Contexts {
    tree: Vec<Context>,
    /// The equalities of each context. One that is missing has none.
    equalities: Map<ContextId, Equalities>,
    /// A path from the empty context, which is never taken off it.
    branch: Vec<ContextId>,
    /// For each name, its entries along the branch, the latest last.
    meanings: Vec<Vec<Ty>>,
}

impl Contexts {
    /// Only the empty context, for a program with this many names.
    pub fn new(name_count: usize) -> Contexts {
        let empty = Context {
            parent: ContextId::EMPTY,
            origin: Origin::Empty,
            depth: 0,
            scope: Scope::Top,
            entries: [].into(),
        };
        Contexts {
            tree: vec![empty],
            equalities: Map::default(),
            branch: vec![ContextId::EMPTY],
            meanings: vec![Vec::new(); name_count],
        }
    }

    pub fn get(&self, context: ContextId) -> &Context {
        &self.tree[context.0 as usize]
    }

    pub fn depth(&self, context: ContextId) -> u32 {
        self.get(context).depth
    }

    pub fn scope(&self, context: ContextId) -> Scope {
        self.get(context).scope
    }

    pub fn add(&mut self, context: Context) -> Checked<ContextId> {
        let Ok(id) = u32::try_from(self.tree.len()) else { return refuse(Fault::BudgetSpent) };
        self.set_equalities(ContextId(id), self.equalities(context.parent));
        self.tree.push(context);
        Ok(ContextId(id))
    }

    /// What the patterns that a context is under have shown.
    pub fn equalities(&self, context: ContextId) -> Equalities {
        self.equalities.get(&context).cloned().unwrap_or_default()
    }

    /// For a context that has just been made.
    pub fn set_equalities(&mut self, context: ContextId, equalities: Equalities) {
        if !equalities.is_empty() {
            self.equalities.insert(context, equalities);
        }
    }

    /// For a claim that is to hold outright, though its step may be in any context.
    pub fn require_no_equalities(&self, context: ContextId) -> Checked {
        require(self.equalities(context).is_empty(), Fault::WrongContext).found(context)
    }

    /// The `Γ` of a context that must be `Γ, ᾱ`, made by `Fresh`.
    pub fn leave_fresh(&self, inner: ContextId) -> Checked<ContextId> {
        let is_fresh = self.get(inner).origin == Origin::Fresh;
        require(is_fresh, Fault::WrongContext).expected(Rule::Fresh).found(inner)?;
        Ok(self.get(inner).parent)
    }

    /// The parent of a context that `Names` must have made for this very term.
    pub fn leave_names(&self, inner: ContextId, term: TermId) -> Checked<ContextId> {
        let is_for_term = self.get(inner).origin == Origin::Names(term);
        require(is_for_term, Fault::WrongContext).expected(Rule::Names).found(inner)?;
        Ok(self.get(inner).parent)
    }

    /// The parent of a context that `Bind` must have made from these very steps.
    pub fn leave_bind(&self, inner: ContextId, patterns: &[StepId]) -> Checked<ContextId> {
        let context = self.get(inner);
        let binds_them = matches!(&context.origin, Origin::Bind(bound) if **bound == *patterns);
        require(binds_them, Fault::WrongContext).expected(Rule::Bind).found(inner)?;
        Ok(context.parent)
    }

    /// Whether `inner` *opens* `outer`: it is `outer`, or a `Fresh` of it. The rules write either
    /// as `Γ, ᾱ`.
    pub fn opens(&self, inner: ContextId, outer: ContextId) -> bool {
        let context = self.get(inner);
        inner == outer || (context.origin == Origin::Fresh && context.parent == outer)
    }

    pub fn require_opens(&self, inner: ContextId, outer: ContextId) -> Checked {
        require(self.opens(inner, outer), Fault::WrongContext).expected(outer).found(inner)
    }

    /// The latest entry for a name in a context.
    pub fn look_up(&mut self, context: ContextId, name: Name, store: &mut Store) -> Checked<Ty> {
        self.move_branch(context, store)?;
        match self.meanings[name.index()].last() {
            Some(&ty) => Ok(ty),
            None => refuse(Fault::Unbound).found(name),
        }
    }

    /// Whether `inner` is `outer`, or extends it by any number of steps.
    pub fn extends(
        &mut self,
        inner: ContextId,
        outer: ContextId,
        store: &mut Store,
    ) -> Checked<bool> {
        self.move_branch(inner, store)?;
        Ok(self.branch.binary_search(&outer).is_ok())
    }

    /// Makes the branch end at `goal`: back to their common ancestor, and then forward.
    fn move_branch(&mut self, goal: ContextId, store: &mut Store) -> Checked {
        let mut ancestor = goal;
        let mut to_enter = Vec::new();
        while let Some(&tip) = self.branch.last()
            && tip != ancestor
        {
            // A parent is older than its children, so the younger of the two is not common.
            let younger = tip.max(ancestor);
            store.spend(1 + self.get(younger).entries.len())?;
            if younger == tip {
                self.leave_tip(tip);
            } else {
                to_enter.push(ancestor);
                ancestor = self.get(ancestor).parent;
            }
        }
        for context in to_enter.into_iter().rev() {
            self.enter(context);
        }
        Ok(())
    }

    fn leave_tip(&mut self, tip: ContextId) {
        for (name, _) in &self.tree[tip.0 as usize].entries {
            self.meanings[name.index()].pop();
        }
        self.branch.pop();
    }

    fn enter(&mut self, child_of_tip: ContextId) {
        for &(name, ty) in &self.tree[child_of_tip.0 as usize].entries {
            self.meanings[name.index()].push(ty);
        }
        self.branch.push(child_of_tip);
    }
}
