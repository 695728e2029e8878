//! Substitution, generalisation and instantiation, all by one walk that respects sharing.
//! Free variables are levels and bound ones are indices, so a binder cannot capture a free one.

use crate::*;

/// Up to this many nodes, rebuilding a shared part twice is cheaper than remembering it.
const SMALL: usize = 16;

impl Store {
    /// Replaces the leaves of the parts of `root` that `affected` selects. Both functions are told
    /// how many binders have been crossed.
    pub fn rewrite(
        &mut self,
        root: Ty,
        affected: impl Fn(Summary, u32) -> bool,
        mut leaf: impl FnMut(&mut Store, Head, u32) -> Checked<Ty>,
    ) -> Checked<Ty> {
        if !affected(self.summary(root), 0) {
            return Ok(root);
        }
        let mut done: Map<(Ty, u32), Ty> = Map::default();
        let (mut pending, mut results, mut built) =
            (Vec::with_capacity(16), Vec::with_capacity(8), 0);
        pending.push((root, 0, false));
        while let Some((ty, binders, parts_done)) = pending.pop() {
            self.spend(1)?;
            let (head, arity) = (self.get(ty).head, self.get(ty).args.len());
            if parts_done {
                let first = results.len() - arity;
                let rebuilt = self.make(head, &results[first..])?;
                results.truncate(first);
                results.push(rebuilt);
                built += 1;
                done.extend((built > SMALL).then_some(((ty, binders), rebuilt)));
            } else if !affected(self.summary(ty), binders) {
                results.push(ty);
            } else if arity == 0 {
                results.push(leaf(self, head, binders)?);
            } else if let Some(&rebuilt) = done.get(&(ty, binders)) {
                results.push(rebuilt);
            } else {
                let inside = binders + u32::from(head.is_binder());
                pending.push((ty, binders, true));
                pending.extend(self.get(ty).args.iter().rev().map(|&arg| (arg, inside, false)));
            }
        }
        Ok(results[0])
    }

    /// Puts `args` for `Var(0)`, `Var(1)` and so on.
    pub fn substitute(&mut self, body: Ty, args: &[Ty]) -> Checked<Ty> {
        let argument = |store: &mut Store, head: Head, binders: u32| match head {
            Head::Var(n) if (n as usize) < args.len() => store.shift(args[n as usize], binders),
            _ => Err(Fault::VariableOutOfScope),
        };
        self.rewrite(body, |summary, _| summary.depth > 0, argument)
    }

    /// A type moved under `count` more binders. Only an abbreviation's arguments have loose indices.
    fn shift(&mut self, ty: Ty, count: u32) -> Checked<Ty> {
        let shifted = |store: &mut Store, head: Head, _: u32| match head {
            Head::Bound(index) => store.make(Head::Bound(index + count), &[]),
            _ => Err(Fault::VariableOutOfScope),
        };
        self.rewrite(ty, |summary, binders| count > 0 && summary.loose > binders, shifted)
    }

    /// Removes one `binder` for each of `args`. Neither they nor the scheme may have a loose index.
    pub fn instantiate(&mut self, binder: Head, scheme: Ty, args: &[Ty]) -> Checked<Ty> {
        let mut body = scheme;
        for &arg in args {
            self.monotype(arg)?;
            [body] = self.split(body, binder).map_err(|_| Fault::OperandCount)?;
        }
        let argument = |_: &mut Store, head: Head, binders: u32| match head {
            Head::Bound(n) => entry(args, args.len() - 1 - (n - binders) as usize).copied(),
            _ => Err(Fault::VariableOutOfScope),
        };
        self.rewrite(body, |summary, binders| summary.loose > binders, argument)
    }

    /// Quantifies the variables of `ty` that a context of this depth does not have, the lowest
    /// outermost. A context's types mention only its own variables, so it need not be scanned.
    pub fn generalise(&mut self, ty: Ty, depth: u32) -> Checked<Ty> {
        if self.summary(ty).depth <= depth {
            return Ok(ty);
        }
        let levels = self.variables_from(ty, depth)?;
        let bind = |store: &mut Store, head: Head, binders: u32| {
            let inner = levels.len()
                - levels.partition_point(|&level| matches!(head, Head::Var(own) if level <= own));
            store.make(Head::Bound(u32::try_from(inner).unwrap_or(INDEX_LIMIT) + binders), &[])
        };
        let body = self.rewrite(ty, |summary, _| summary.depth > depth, bind)?;
        levels.iter().try_fold(body, |body, _| self.make(Head::FORALL, &[body]))
    }

    /// The levels, from `depth` up, that occur in `root`, in ascending order.
    fn variables_from(&mut self, root: Ty, depth: u32) -> Checked<Vec<u32>> {
        let (mut levels, mut seen, mut pending) = (Vec::new(), Set::default(), vec![root]);
        while let Some(ty) = pending.pop() {
            self.spend(1)?;
            if self.summary(ty).depth > depth && seen.insert(ty) {
                pending.extend(&self.get(ty).args);
                if let Head::Var(level) = self.get(ty).head {
                    levels.push(level);
                }
            }
        }
        levels.sort_unstable();
        Ok(levels)
    }
}
