//! Types.

use super::cycles::Cycles;
use super::names::is_word;
use super::{MAX_PRINTED, Names, abridge, value_name, variable_name, within_limit};
use crate::lexer::is_keyword;
use crate::{Result, deeper};
use rustc_hash::{FxHashMap, FxHashSet};
use std::mem::take;
use typecert_kernel::{Head, Kind, Label, Name, Program, Theorem, Ty, Type, TypeId, builtin};

/// A table of shared types: those that a certificate writes, or those that the kernel computed.
pub trait TypeTable {
    type Id: Copy + Eq + std::hash::Hash;

    fn node(&self, id: Self::Id) -> &Type<Self::Id>;

    /// If a type needs a name because it contains itself: its number, and a name to suggest.
    fn cycle(&self, _: Self::Id) -> Option<(usize, Option<Name>)> {
        None
    }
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
    /// The variables of the recursive types in scope.
    cycles: FxHashMap<usize, String>,
    out: String,
    limit: usize,
    depth: usize,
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
            cycles: FxHashMap::default(),
            out: String::new(),
            limit: MAX_PRINTED,
            depth: 0,
        }
    }

    /// Calls `Var(0)`, `Var(1)` and so on by these names, as far as they are fit for it.
    pub fn naming(mut self, names: impl IntoIterator<Item = Name>) -> Self {
        for (level, name) in (0..).zip(names) {
            self.suggest(Head::Var(level), self.names.text(name));
        }
        self
    }

    /// As `naming`, and the other variables of a claim get the same names wherever they are printed.
    pub fn naming_all(self, names: &[Name]) -> Self {
        let mut types = self.naming(names.iter().copied());
        (0..).take(names.len()).for_each(|level| _ = types.variable(Head::Var(level)));
        types
    }

    /// Gives a variable a name, unless it has one, or the name is taken or is not a variable's.
    pub fn suggest(&mut self, variable: Head, name: &str) {
        // A locally abstract type is written with no quote, and shown elsewhere as a variable.
        let is_bare = name.starts_with("''") && matches!(variable, Head::Named(_));
        let quoted = if name.starts_with("''") { &name[1..] } else { name };
        let name = if is_bare { &quoted[1..] } else { quoted };
        if is_variable(quoted)
            && !self.variables.contains_key(&variable)
            && self.used.insert(name.into())
        {
            self.variables.insert(variable, name.into());
        }
    }

    /// As `suggest`, for a variable that has come into scope anew. A sibling that has the name gives it up.
    pub fn rename(&mut self, variable: Head, name: &str) {
        let is_sibling = |other: &Head| matches!((*other, variable), (Head::Var(other), Head::Var(own)) if other >= own);
        let quoted = name.strip_prefix('\'').filter(|rest| rest.starts_with('\'')).unwrap_or(name);
        for (_, freed) in self
            .variables
            .extract_if(|other, own| *other == variable || (own == quoted && is_sibling(other)))
        {
            self.used.remove(&freed);
        }
        self.suggest(variable, name);
    }

    pub fn whole(&mut self, ty: T::Id) -> Result<String> {
        within_limit(self.at(ty, Level::Any, MAX_PRINTED))
    }

    /// At most about `width` bytes of a type.
    pub fn brief(&mut self, ty: T::Id, width: usize) -> String {
        abridge(self.at(ty, Level::Any, width), width)
    }

    pub(super) fn at(&mut self, ty: T::Id, level: Level, limit: usize) -> String {
        let Some(scratch) = &self.names.scratch else {
            self.limit = limit;
            self.write(ty, level);
            return take(&mut self.out);
        };
        let graph = Cycles::new(self.table, ty, &mut scratch.borrow_mut());
        let mut inner = Types {
            variables: take(&mut self.variables),
            used: take(&mut self.used),
            next_name: self.next_name,
            limit,
            ..Types::new(self.names, &graph)
        };
        inner.write(0, level);
        (self.variables, self.used, self.next_name) =
            (inner.variables, inner.used, inner.next_name);
        inner.out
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
        // What nests to the left prints nothing on the way down, and each level prints on the way up.
        if self.depth > self.limit {
            return self.out.push_str("...");
        }
        let node = self.table.node(ty);
        if let Some(cycle) = self.table.cycle(ty) {
            return self.write_cycle(node, cycle);
        }
        let own = match node.head {
            head if head.is_binder() => Level::Any,
            Head::Arrow(_) => Level::Any,
            Head::Product if node.args.len() > 1 => Level::Product,
            _ => Level::Atom,
        };
        self.out.push_str(if own < level { "(" } else { "" });
        self.depth += 1;
        deeper(|| self.write_bare(node));
        self.depth -= 1;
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
            (Head::Top, _) => self.out.push_str(self.names.lattice()[0]),
            (Head::Bottom, _) => self.out.push_str(self.names.lattice()[1]),
            (Head::Record, fields) => self.write_fields(fields, ["{", "", " : ", "; ", "}"]),
            (Head::Variant, fields) => self.write_fields(fields, ["[", "`", " of ", " | ", "]"]),
            (Head::Field(name), args) => self.write_all(
                args,
                [&format!("({} : ", self.names.value(name)), "", ")"],
                Level::Any,
            ),
            (Head::Tuple { permutes, drops }, args) => self.write_all(
                args,
                [
                    [["tuple(", "prefix("], ["perm(", "bag("]][usize::from(permutes)]
                        [usize::from(drops)],
                    ", ",
                    ")",
                ],
                Level::Any,
            ),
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
            (Head::Product, []) => self.out.push_str(&self.names.type_name(builtin::UNIT)),
            (Head::Product, args @ [_]) => self.write_all(args, ["prod(", "", ")"], Level::Any),
            (Head::Product, args) => self.write_all(args, ["", " * ", ""], Level::Atom),
            (Head::Sum, args) => self.write_all(args, ["sum(", ", ", ")"], Level::Any),
            (Head::Con(id), args) => {
                match args {
                    [] => {}
                    [_] => self.write_all(args, ["", "", " "], Level::Atom),
                    _ => self.write_all(args, ["(", ", ", ") "], Level::Any),
                }
                let is_exception =
                    self.names.program.declarations[id.index()].kind == Kind::Exception;
                self.out.push_str(&self.names.type_name(if is_exception {
                    builtin::EXN
                } else {
                    id
                }));
            }
            (Head::Forall(_) | Head::Exists(_), _) => self.write_binders(node),
        }
    }

    /// By their names, whatever the order of the table of names.
    fn write_fields(&mut self, fields: &[T::Id], [open, mark, colon, separator, close]: [&str; 5]) {
        let mut fields: Vec<(&str, T::Id)> = fields
            .iter()
            .map(|&field| self.table.node(field))
            .filter_map(|field| Some((self.names.text(field.head.field()?), field.args[0])))
            .collect();
        fields.sort_by_key(|field| field.0);
        self.out.push_str(open);
        for (n, (name, ty)) in fields.into_iter().enumerate() {
            if self.out.len() <= self.limit {
                self.out.extend([if n == 0 { "" } else { separator }, mark, &value_name(name)]);
                if mark.is_empty()
                    || !matches!(self.table.node(ty), Type { head: Head::Product, args } if args.is_empty())
                {
                    self.out.push_str(colon);
                    self.write(ty, Level::Any);
                }
            }
        }
        self.out.push_str(close);
    }

    /// The name that `as` gives holds throughout a type, and that of `mu` only inside it.
    fn write_cycle(&mut self, node: &'a Type<T::Id>, (number, hint): (usize, Option<Name>)) {
        if let Some(name) = self.cycles.get(&number) {
            return self.out.push_str(name);
        }
        let (next_name, hint) = (self.next_name, hint.map_or("", |name| self.names.text(name)));
        let name = if is_variable(hint) && self.used.insert(hint.into()) {
            hint.into()
        } else {
            self.unused_name()
        };
        let has_mu = self.names.program.system.has_subtyping();
        self.cycles.insert(number, name.clone());
        self.out.push_str(&if has_mu { format!("(mu {name}. ") } else { "(".into() });
        deeper(|| self.write_bare(node));
        self.out.push_str(&if has_mu { ")".into() } else { format!(" as {name})") });
        if has_mu {
            self.cycles.remove(&number);
            self.used.remove(&name);
            self.next_name = next_name;
        }
    }

    fn write_binders(&mut self, mut node: &'a Type<T::Id>) {
        let (outside, next_name) = (self.binders.len(), self.next_name);
        let kind = std::mem::discriminant(&node.head);
        let mut before = match node.head {
            Head::Exists(_) => "exists ",
            _ if self.names.program.system.is_pure() => "forall ",
            _ => "",
        };
        while let Head::Forall(name) | Head::Exists(name) = node.head {
            let hint = self.names.text(name);
            let name = if is_variable(hint) && self.used.insert(hint.into()) {
                hint.into()
            } else {
                self.unused_name()
            };
            self.out.extend([std::mem::replace(&mut before, " "), &name]);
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
