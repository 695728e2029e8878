//! Names and paths. The file tells items of one name apart by their stamps, which text does not
//! have. So an item that is mentioned where another shadows it gets a second name, with `:=`.

use super::heap::{Case, Heap, Value};
use super::misshapen;
use super::writer::Writer;
use crate::lexer::is_keyword;
use crate::{Class, Diagnostic, Result};
use rustc_hash::{FxHashMap, FxHashSet};
use typecert_kernel::Space;

/// The most bytes in a name.
const MAX_NAME_BYTES: usize = 1000;

// The constructors of `Ident.t`.
const LOCAL: Case = Case::Block(0);
const SCOPED: Case = Case::Block(1);
const GLOBAL: Case = Case::Block(2);
const PREDEFINED: Case = Case::Block(3);

// Those of `Path.t`. The first two are also those of `Longident.t`.
pub(super) const ROOT: Case = Case::Block(0);
pub(super) const DOT: Case = Case::Block(1);
const APPLY: Case = Case::Block(2);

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
    fn spelling(&mut self, local: Local<'a>) -> Option<String> {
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

fn is_word(name: &str) -> bool {
    name.starts_with(|first: char| first.is_ascii_alphabetic() || first == '_')
        && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"_'".contains(&byte))
        && !is_keyword(name)
}

fn is_operator(name: &str) -> bool {
    let symbols = name.strip_prefix("let").or(name.strip_prefix("and")).unwrap_or(name);
    let is_symbol = |byte: u8| b"!$%&*+-./:<=>?@^|~#()[]{};".contains(&byte);
    matches!(name, "mod" | "land" | "lor" | "lxor" | "lsl" | "lsr" | "asr" | "or")
        || (!symbols.is_empty() && symbols.bytes().all(is_symbol))
}

/// A string of the file, if it is a name of the kind that is wanted.
fn checked(name: Value<'_>, is_wanted: impl Fn(&str) -> bool) -> Result<&str> {
    let bytes = name.bytes()?;
    if bytes.len() > MAX_NAME_BYTES {
        return Err(Diagnostic::limit(format!("a name may have at most {MAX_NAME_BYTES} bytes")));
    }
    str::from_utf8(bytes).ok().filter(|name| is_wanted(name)).ok_or_else(|| {
        let message = format!("not supported: the name `{}`", bytes.escape_ascii());
        Diagnostic::new(Class::Declined, message)
    })
}

/// The name of a type, a module, a field or a label.
pub(super) fn word(name: Value<'_>) -> Result<&str> {
    checked(name, is_word)
}

pub(super) fn value_name(identifier: Value) -> Result<String> {
    let name = checked(identifier.first()?, |name| is_word(name) || is_operator(name))?;
    Ok(if is_word(name) { name.into() } else { format!("( {name} )") })
}

pub(super) fn constructor_name(identifier: Value<'_>) -> Result<&str> {
    let is_special = |name: &str| matches!(name, "[]" | "()" | "::" | "true" | "false");
    let name = checked(identifier.first()?, |name| is_word(name) || is_special(name))?;
    Ok(if name == "::" { "(::)" } else { name })
}

/// Whether it is one of the types that OCaml makes up for a row, such as `#c` or `t#row`.
pub(super) fn names_row(name: Value) -> Result<bool> {
    Ok(name.bytes()?.contains(&b'#'))
}

impl<'a> Writer<'a> {
    /// The text of a path, unless it leads to an item that the text does not have.
    pub fn path(&mut self, space: Space, path: Value<'a>) -> Result<Option<String>> {
        let mut is_whole = true;
        let text = self.apart(|this| this.write_path(space, path, &mut is_whole))?;
        Ok(is_whole.then_some(text))
    }

    fn write_path(&mut self, space: Space, path: Value<'a>, is_whole: &mut bool) -> Result<()> {
        self.nested(|this| match path.case()? {
            ROOT => {
                let root = this.root(space, path.first()?)?;
                *is_whole &= root.is_some();
                this.write(&[&root.unwrap_or_default()])
            }
            DOT => {
                let [module, name] = path.fields()?;
                this.write_path(Space::Module, module, is_whole)?;
                if names_row(name)? {
                    *is_whole = false;
                    return Ok(());
                }
                this.write(&[".", word(name)?])
            }
            APPLY if space == Space::Module => {
                let [functor, argument] = path.fields()?;
                this.write_path(Space::Module, functor, is_whole)?;
                this.write(&["("])?;
                this.write_path(Space::Module, argument, is_whole)?;
                this.write(&[")"])
            }
            _ => Err(misshapen()),
        })
    }

    fn root(&mut self, space: Space, identifier: Value<'a>) -> Result<Option<String>> {
        let name = identifier.first()?;
        match (identifier.case()?, space) {
            (GLOBAL, Space::Module) | (PREDEFINED, Space::Type) => {
                Ok(Some(format!("^{}", word(name)?)))
            }
            _ if names_row(name)? => Ok(None),
            _ => Ok(self.scope.spelling(Local::new(space, identifier)?)),
        }
    }
}
