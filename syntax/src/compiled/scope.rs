//! What is in scope. The file tells items of one name apart by their stamps, which text does not
//! have. So an item that is mentioned where another shadows it gets a second name, with `:=`.

use super::heap::{Case, Heap, Value};
use super::misshapen;
use super::names::word;
use crate::Result;
use rustc_hash::{FxHashMap, FxHashSet};
use typecert_kernel::Space;

// The constructors of `Ident.t` for what the file itself declares.
const LOCAL: Case = Case::Block(0);
const SCOPED: Case = Case::Block(1);

/// A type, a module or a module type that the file declares.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Local<'a> {
    space: Space,
    pub name: &'a str,
    stamp: i64,
}

impl<'a> Local<'a> {
    pub fn new(space: Space, identifier: Value<'a>) -> Result<Local<'a>> {
        let (LOCAL | SCOPED) = identifier.case()? else { return Err(misshapen()) };
        let [name, stamp] = identifier.fields()?;
        Ok(Local { space, name: word(name)?, stamp: stamp.integer()? })
    }
}

#[derive(Default)]
pub(super) struct Scope<'a> {
    /// What is in scope, in order, each with the stamp that its name had before.
    bound: Vec<(Local<'a>, Option<i64>)>,
    /// How many times each is there.
    counts: FxHashMap<Local<'a>, usize>,
    /// The stamp that each name has here.
    nearest: FxHashMap<(Space, &'a str), i64>,
    /// What has been mentioned where it is shadowed, in order.
    shadowed: Vec<Local<'a>>,
    second_names: FxHashMap<Local<'a>, String>,
    /// The private row `t` for the stamp of each `t#row`.
    pub row_owners: FxHashMap<i64, Local<'a>>,
}

impl<'a> Scope<'a> {
    pub fn bind(&mut self, local: Local<'a>) {
        let earlier = self.nearest.insert((local.space, local.name), local.stamp);
        self.bound.push((local, earlier));
        *self.counts.entry(local).or_default() += 1;
    }

    pub fn mark(&self) -> usize {
        self.bound.len()
    }

    pub fn restore(&mut self, mark: usize) {
        for (local, earlier) in self.bound.drain(mark..).rev() {
            self.counts.entry(local).and_modify(|count| *count -= 1);
            match earlier {
                Some(stamp) => self.nearest.insert((local.space, local.name), stamp),
                None => self.nearest.remove(&(local.space, local.name)),
            };
        }
    }

    pub fn second_name(&self, local: Local<'a>) -> Option<String> {
        self.second_names.get(&local).cloned()
    }

    /// What to call an item here, unless it is out of scope.
    pub fn spelling(&mut self, local: Local<'a>) -> Option<String> {
        self.counts.get(&local).filter(|&&count| count > 0)?;
        let is_shadowed = self.nearest.get(&(local.space, local.name)) != Some(&local.stamp);
        if is_shadowed {
            self.shadowed.push(local);
        }
        // A module always goes by its second name, since a functor's parameter then has no other.
        let second =
            self.second_name(local).filter(|_| is_shadowed || local.space == Space::Module);
        Some(second.unwrap_or(local.name.into()))
    }

    /// Gives each item that was shadowed a name that the file has nowhere. Tells whether any was.
    pub fn name_the_shadowed(&mut self, heap: &Heap) -> bool {
        if self.shadowed.is_empty() {
            return false;
        }
        let taken: FxHashSet<&[u8]> = heap.strings().collect();
        let mut number = 0;
        for local in std::mem::take(&mut self.shadowed) {
            while !self.second_names.contains_key(&local) {
                number += 1;
                let name = format!("{}'{number}", local.name);
                if !taken.contains(name.as_bytes()) {
                    self.second_names.insert(local, name);
                }
            }
        }
        true
    }
}
