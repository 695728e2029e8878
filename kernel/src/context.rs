//! Contexts form a tree: each extends its parent. Two contexts are the same only if one step
//! made them, and a context's types mention only its own type variables.

use crate::*;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Ctx(u32);

impl Ctx {
    pub const EMPTY: Ctx = Ctx(0);
}

#[derive(Debug)]
pub struct Context {
    pub parent: Ctx,
    pub origin: Origin,
    /// How many type variables are in scope.
    pub depth: u32,
    /// What it adds: values with their schemes, or named type variables with their meanings.
    pub entries: Box<[(Name, Ty)]>,
}

/// The rule that made a context, so that a later rule can require the context that it needs.
#[derive(Debug, PartialEq)]
pub enum Origin {
    Empty,
    Fresh,
    Names(TermId),
    Bind(Box<[StepId]>),
    Define { term: TermId, is_value: bool, generalises: bool },
}

/// The tree, with an index of the names along one branch. Steps in the order of the source move
/// that branch a little at a time, so a look-up takes constant time on average.
#[derive(Debug)]
pub(crate) struct Contexts {
    tree: Vec<Context>,
    branch: Vec<Ctx>,
    meanings: Vec<Vec<Ty>>,
}

impl Contexts {
    pub fn new(names: usize) -> Contexts {
        let empty =
            Context { parent: Ctx::EMPTY, origin: Origin::Empty, depth: 0, entries: [].into() };
        Contexts { tree: vec![empty], branch: vec![Ctx::EMPTY], meanings: vec![Vec::new(); names] }
    }

    pub fn get(&self, ctx: Ctx) -> &Context {
        &self.tree[ctx.0 as usize]
    }

    pub fn depth(&self, ctx: Ctx) -> u32 {
        self.get(ctx).depth
    }

    pub fn add(&mut self, context: Context) -> Checked<Ctx> {
        let ctx = Ctx(u32::try_from(self.tree.len()).map_err(|_| Fault::BudgetSpent)?);
        self.tree.push(context);
        Ok(ctx)
    }

    /// The parent of a context that this origin must have made.
    pub fn leave(&self, ctx: Ctx, origin: &Origin) -> Checked<Ctx> {
        let context = self.get(ctx);
        if context.origin == *origin { Ok(context.parent) } else { Err(Fault::WrongContext) }
    }

    /// Whether `inner` is `outer`, or `outer` with new type variables and nothing else.
    pub fn opens(&self, outer: Ctx, inner: Ctx) -> bool {
        inner == outer || self.leave(inner, &Origin::Fresh) == Ok(outer)
    }

    pub fn lookup(&mut self, ctx: Ctx, name: Name, store: &mut Store) -> Checked<Ty> {
        // A parent is older than its children, so the younger end of the path is never shared.
        let (mut ancestor, mut to_enter) = (ctx, Vec::new());
        while let Some(&tip) = self.branch.last().filter(|&&tip| tip != ancestor) {
            let younger = &self.tree[tip.0.max(ancestor.0) as usize];
            store.spend(1 + younger.entries.len())?;
            if tip.0 > ancestor.0 {
                for (name, _) in &younger.entries {
                    self.meanings[name.index()].pop();
                }
                self.branch.pop();
            } else {
                to_enter.push(ancestor);
                ancestor = younger.parent;
            }
        }
        for entered in to_enter.into_iter().rev() {
            for &(name, ty) in &self.tree[entered.0 as usize].entries {
                self.meanings[name.index()].push(ty);
            }
            self.branch.push(entered);
        }
        self.meanings[name.index()].last().copied().ok_or(Fault::Unbound)
    }
}
