//! Types.

use super::names::is_word;
use super::{MAX_PRINTED, Names, abridge, variable_name, within_limit};
use crate::lexer::is_keyword;
use crate::{Result, deeper};
use rustc_hash::{FxHashMap, FxHashSet};
use typecert_kernel::{Head, Label, Name, Program, Theorem, Ty, Type, TypeId, builtin};

/// A table of shared types: those that a certificate writes, or those that the kernel computed.
pub trait TypeTable {
    type Id: Copy;
    fn node(&self, id: Self::Id) -> &Type<Self::Id>;
}

impl TypeTable for Program {
    type Id = TypeId;
    fn node(&self, id: TypeId) -> &Type {
        &self.types[id.index()]
    }
}

impl TypeTable for Theorem {
    type Id = Ty;
    fn node(&self, id: Ty) -> &Type<Ty> {
        self.ty(id)
    }
}

/// What may stand in a place without parentheses, from most to least.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Level {
    Any,
    Product,
    Atom,
}

/// Prints types, and keeps the names of their variables from one type to the next.
pub struct Types<'a, T: TypeTable> {
    names: &'a Names<'a>,
    table: &'a T,
    variables: FxHashMap<Head, String>,
    used: FxHashSet<String>,
    next_name: usize,
    binders: Vec<String>,
    out: String,
    limit: usize,
}

impl<'a, T: TypeTable> Types<'a, T> {
    pub fn new(names: &'a Names<'a>, table: &'a T) -> Types<'a, T> {
        let (variables, used) = Default::default();
        Types {
            names,
            table,
            variables,
            used,
            next_name: 0,
            binders: Vec::new(),
            out: String::new(),
            limit: MAX_PRINTED,
        }
    }

    /// Calls `Var(0)`, `Var(1)` and so on by these names, as far as they are fit for it.
    pub fn naming(mut self, names: impl IntoIterator<Item = Name>) -> Self {
        for (level, name) in (0..).zip(names) {
            self.suggest(Head::Var(level), self.names.text(name));
        }
        self
    }

    /// Gives a variable a name, unless it has one, or the name is taken or is not a variable's.
    pub fn suggest(&mut self, variable: Head, name: &str) {
        if is_variable(name)
            && !self.variables.contains_key(&variable)
            && self.used.insert(name.into())
        {
            self.variables.insert(variable, name.into());
        }
    }

    pub fn whole(&mut self, ty: T::Id) -> Result<String> {
        within_limit(self.at(ty, Level::Any, MAX_PRINTED))
    }

    /// At most about `width` bytes of a type.
    pub fn brief(&mut self, ty: T::Id, width: usize) -> String {
        abridge(self.at(ty, Level::Any, width), width)
    }

    pub(super) fn at(&mut self, ty: T::Id, level: Level, limit: usize) -> String {
        self.limit = limit;
        self.write(ty, level);
        std::mem::take(&mut self.out)
    }

    fn unused_name(&mut self) -> String {
        loop {
            let name = variable_name(self.next_name);
            self.next_name += 1;
            if self.used.insert(name.clone()) {
                return name;
            }
        }
    }

    pub fn variable(&mut self, variable: Head) -> &str {
        if let Head::Named(name) = variable {
            self.suggest(variable, self.names.text(name));
        }
        if !self.variables.contains_key(&variable) {
            let name = self.unused_name();
            self.variables.insert(variable, name);
        }
        &self.variables[&variable]
    }

    fn write(&mut self, ty: T::Id, level: Level) {
        if self.out.len() > self.limit {
            return;
        }
        let node = self.table.node(ty);
        let own = match node.head {
            head if head.is_binder() => Level::Any,
            Head::Arrow(_) => Level::Any,
            Head::Product if node.args.len() > 1 => Level::Product,
            _ => Level::Atom,
        };
        self.out.push_str(if own < level { "(" } else { "" });
        deeper(|| self.write_bare(node));
        self.out.push_str(if own < level { ")" } else { "" });
    }

    fn write_all(&mut self, types: &[T::Id], [open, separator, close]: [&str; 3], level: Level) {
        self.out.push_str(open);
        for (n, &ty) in types.iter().enumerate() {
            if self.out.len() <= self.limit {
                self.out.push_str(if n == 0 { "" } else { separator });
                self.write(ty, level);
            }
        }
        self.out.push_str(close);
    }

    fn write_bare(&mut self, node: &'a Type<T::Id>) {
        match (node.head, &node.args[..]) {
            (Head::Var(_) | Head::Named(_), _) => {
                let name = self.variable(node.head).to_owned();
                self.out.push_str(&name);
            }
            (Head::Bound(index), _) => match self.binders.iter().rev().nth(index as usize) {
                Some(name) => self.out.push_str(name),
                None => self.out.push_str(&format!("'_bound{index}")),
            },
            (Head::Weak(n), _) => self.out.push_str(&format!("'_weak{}", u64::from(n) + 1)),
            (Head::Hole(_), _) => self.out.push('_'),
            (Head::Arrow(label), args) => {
                if let Label::Labelled(name) | Label::Optional(name) = label {
                    self.out.extend([
                        if label == Label::Optional(name) { "?" } else { "" },
                        &self.names.value(name),
                        ":",
                    ]);
                }
                self.write(args[0], Level::Product);
                self.out.push_str(" -> ");
                self.write(args[1], Level::Any);
            }
            (Head::Product, []) => self.out.push_str(self.names.declaration(builtin::UNIT)),
            (Head::Product, args @ [_]) => self.write_all(args, ["prod(", "", ")"], Level::Any),
            (Head::Product, args) => self.write_all(args, ["", " * ", ""], Level::Atom),
            (Head::Sum, args) => self.write_all(args, ["sum(", ", ", ")"], Level::Any),
            (Head::Con(id), args) => {
                match args {
                    [] => {}
                    [_] => self.write_all(args, ["", "", " "], Level::Atom),
                    _ => self.write_all(args, ["(", ", ", ") "], Level::Any),
                }
                let is_exception = self.names.program.declarations[id.index()].kind
                    == typecert_kernel::Kind::Exception;
                self.out.push_str(self.names.declaration(if is_exception {
                    builtin::EXN
                } else {
                    id
                }));
            }
            (Head::Forall(_) | Head::Exists(_), _) => self.write_binders(node),
        }
    }

    fn write_binders(&mut self, mut node: &'a Type<T::Id>) {
        let (outside, next_name) = (self.binders.len(), self.next_name);
        let kind = std::mem::discriminant(&node.head);
        self.out.push_str(if let Head::Exists(_) = node.head { "exists" } else { "forall" });
        while let Head::Forall(name) | Head::Exists(name) = node.head {
            let hint = self.names.text(name);
            let name = if is_variable(hint) && self.used.insert(hint.into()) {
                hint.into()
            } else {
                self.unused_name()
            };
            self.out.extend([" ", &name]);
            self.binders.push(name);
            let body = node.args[0];
            node = self.table.node(body);
            if std::mem::discriminant(&node.head) != kind || self.out.len() > self.limit {
                self.out.push_str(". ");
                self.write(body, Level::Any);
                break;
            }
        }
        self.binders.drain(outside..).for_each(|name| _ = self.used.remove(&name));
        self.next_name = next_name;
    }
}

fn is_variable(name: &str) -> bool {
    name.strip_prefix('\'').is_some_and(|word| {
        is_word(word)
            && !word.starts_with('_')
            && !is_keyword(word)
            && word.as_bytes().get(1) != Some(&b'\'')
    })
}
