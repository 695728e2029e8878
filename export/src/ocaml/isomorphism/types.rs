//! The types of an isomorphism, as OCaml writes them.
//!
//! The witnesses never look inside an unknown type. So one with no parameters becomes a type variable,
//! and any other is taken from the functor's argument.

use super::METHOD;
use crate::ocaml::layout::Layout;
use crate::ocaml::notation::{Namespace, abstract_type};
use crate::ocaml::standard::is_standard;
use crate::witnesses::Images;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeMap;
use typecert_kernel::{Head, Pair, Presence, Program, RowKind, Theorem, Ty, TypeId};
use typecert_syntax::print::{Names, TypeTable};
use typecert_syntax::{Class, Diagnostic, Result, deeper};

/// What may stand in a place without parentheses, from most to least.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    Any,
    Product,
    Atom,
}

/// Writes the types of one file.
pub(super) struct TypeWriter<'a> {
    theorem: &'a Theorem,
    program: &'a Program,
    /// The names of type variables and of locally abstract types, with no quotes.
    variable_names: Namespace,
    /// The name of each variable of the claim, by level.
    claimed: Vec<String>,
    /// What is written for a level in place of that, or for a level that a witness binds.
    meanings: FxHashMap<u32, String>,
    /// What is written for the variables of the quantifiers in scope, the outermost first.
    binders: Vec<String>,
    /// By head and arity.
    constructors: FxHashMap<(Head, usize), String>,
    given_names: Namespace,
    /// The declarations of the types that the user must supply.
    given: Vec<String>,
    /// The answers of `has_quantifier` so far.
    quantified: FxHashMap<Ty, bool>,
}

/// The locally abstract types of a polymorphic method, while they are in scope.
pub(super) struct Abstraction {
    names: Vec<String>,
    /// The level of each, with what it meant before.
    hidden: Vec<(u32, Option<String>)>,
}

impl<'a> TypeWriter<'a> {
    /// A writer that calls the variables of a pair as the user did.
    pub fn new(theorem: &'a Theorem, pair: &Pair) -> TypeWriter<'a> {
        let program = &theorem.certificate().program;
        let names = Names::new(program);
        let mut printer = names.types().naming_all(&pair.names);
        let levels = (0..).take(pair.names.len());
        let claimed: Vec<String> =
            levels.map(|level| printer.variable(Head::Var(level)).to_owned()).collect();
        TypeWriter {
            theorem,
            program,
            variable_names: Namespace::new(claimed.iter().map(|name| &name[1..])),
            claimed,
            meanings: FxHashMap::default(),
            binders: Vec::new(),
            constructors: FxHashMap::default(),
            given_names: Namespace::new([]),
            given: Vec::new(),
            quantified: FxHashMap::default(),
        }
    }

    /// The declarations of the unknown constructors that have been written.
    pub fn given(&self) -> &[String] {
        &self.given
    }

    /// Writes `from -> to`, with `from` at the instance at which a witness uses it.
    pub fn signature(
        &mut self,
        out: &mut Layout,
        from: TypeId,
        to: TypeId,
        images: &BTreeMap<u32, Images>,
    ) -> Result<()> {
        let quantified = self.instantiate(images);
        out.open(0);
        if quantified.is_empty() {
            self.write(out, self.program, from, Level::Product)?;
        } else {
            self.object(out, self.program, &quantified, from)?;
        }
        self.meanings.clear();
        out.text(" ->");
        out.space();
        self.arrows(out, self.program, to)?;
        out.close();
        Ok(())
    }

    /// Makes each variable of an argument mean its image. Returns the names of those that have
    /// several images, and so must be quantified.
    fn instantiate(&mut self, images: &BTreeMap<u32, Images>) -> Vec<String> {
        let mut taken = FxHashSet::default();
        for (&level, images) in images.iter().filter(|(_, images)| !images.are_several()) {
            let image = images.levels.first();
            let name = image.map_or("_", |&image| &self.claimed[image as usize]);
            self.meanings.insert(level, name.into());
            taken.extend(image.copied());
        }

        let mut quantified = Vec::new();
        for (level, own_name) in (0..).zip(&self.claimed) {
            if self.meanings.contains_key(&level) {
                continue;
            }
            // It must not be mistaken for the image of another.
            let name = if taken.contains(&level) {
                format!("'{}", self.variable_names.fresh(own_name))
            } else {
                own_name.clone()
            };
            if images.contains_key(&level) {
                quantified.push(name.clone());
            }
            self.meanings.insert(level, name);
        }
        quantified
    }

    /// Writes the type of a parameter.
    pub fn annotation(&mut self, out: &mut Layout, ty: Ty) -> Result<()> {
        self.write(out, self.theorem, ty, Level::Any)
    }

    /// Writes a quantified type as `type a b. t`, for the definition of a method. Its variables are
    /// the levels from `depth` up, until `leave` is called.
    pub fn enter(&mut self, out: &mut Layout, mut ty: Ty, depth: u32) -> Result<Abstraction> {
        let mut abstraction = Abstraction { names: Vec::new(), hidden: Vec::new() };
        for level in depth.. {
            let node = self.theorem.ty(ty);
            let Head::Forall(_) = node.head else { break };
            ty = node.args[0];
            let name = self.unused_letter();
            abstraction.hidden.push((level, self.meanings.insert(level, name.clone())));
            abstraction.names.push(name);
        }
        // OCaml warns of a locally abstract type that nothing mentions.
        let mentioned = loose_indices(self.theorem, ty);
        let indices = (0..abstraction.names.len()).rev();
        let named = indices.zip(&abstraction.names).filter(|(index, _)| mentioned.contains(index));
        let names: Vec<&str> = named.map(|(_, name)| name.as_str()).collect();
        if !names.is_empty() {
            out.text(&format!("type {}. ", names.join(" ")));
        }
        self.binders.clone_from(&abstraction.names);
        self.write(out, self.theorem, ty, Level::Any)?;
        self.binders.clear();
        Ok(abstraction)
    }

    /// Ends the scope of a method's types.
    pub fn leave(&mut self, abstraction: Abstraction) {
        for name in &abstraction.names {
            self.variable_names.release(name);
        }
        for (level, before) in abstraction.hidden {
            self.meanings.remove(&level);
            self.meanings.extend(before.map(|name| (level, name)));
        }
    }

    /// Whether an object stands anywhere in a type.
    pub fn has_quantifier(&mut self, ty: Ty) -> bool {
        if let Some(&known) = self.quantified.get(&ty) {
            return known;
        }
        let node = self.theorem.ty(ty);
        let found = node.head.is_binder()
            || node.args.iter().any(|&arg| deeper(|| self.has_quantifier(arg)));
        self.quantified.insert(ty, found);
        found
    }

    /// Takes a name that can be no keyword and no type of OCaml's.
    fn unused_letter(&mut self) -> String {
        let mut letters = ('a'..='z').map(String::from);
        let letter = letters.find(|letter| self.variable_names.is_free(letter));
        self.variable_names.fresh(letter.as_deref().unwrap_or("a"))
    }

    /// Writes a type, in a place that asks for one of at least the given level.
    fn write<Table: TypeTable>(
        &mut self,
        out: &mut Layout,
        table: &Table,
        ty: Table::Id,
        least: Level,
    ) -> Result<()> {
        out.require_room()?;
        let node = table.node(ty);
        let level = match (node.head, node.args) {
            // OCaml has no tuple of one.
            (Head::Product, &[only]) => return deeper(|| self.write(out, table, only, least)),
            (Head::Product, [_, ..]) => Level::Product,
            (Head::Arrow(_), _) => Level::Any,
            _ => Level::Atom,
        };
        if level < least {
            out.text("(");
        }
        deeper(|| self.write_bare(out, table, ty))?;
        if level < least {
            out.text(")");
        }
        Ok(())
    }

    fn write_bare<Table: TypeTable>(
        &mut self,
        out: &mut Layout,
        table: &Table,
        ty: Table::Id,
    ) -> Result<()> {
        let node = table.node(ty);
        match node.head {
            Head::Var(level) => {
                let name = self.meanings.get(&level).or(self.claimed.get(level as usize));
                out.text(name.map_or("_", String::as_str));
            }
            Head::Bound(index) => {
                let name = self.binders.iter().rev().nth(index as usize);
                out.text(name.map_or("_", String::as_str));
            }
            Head::ARROW => {
                out.open(0);
                self.arrows(out, table, ty)?;
                out.close();
            }
            Head::Product if node.args.is_empty() => out.text("unit"),
            Head::Product => self.separated(out, table, node.args, " *", Level::Atom)?,
            Head::Forall(_) => self.quantified_type(out, table, ty)?,
            Head::Con(_) | Head::Sum => self.constructed(out, table, ty)?,
            Head::Row(kind) => self.row(out, table, kind, ty)?,
            Head::Arrow(_) => return Err(declined("labels")),
            Head::Exists(_) => return Err(declined("existential types")),
            _ => return Err(declined("weak variables or the types of subtyping")),
        }
        Ok(())
    }

    /// Writes the arguments and the result of a function, all in the current group.
    fn arrows<Table: TypeTable>(
        &mut self,
        out: &mut Layout,
        table: &Table,
        mut ty: Table::Id,
    ) -> Result<()> {
        while table.node(ty).head == Head::ARROW {
            let args = table.node(ty).args;
            self.write(out, table, args[0], Level::Product)?;
            out.text(" ->");
            out.space();
            ty = args[1];
        }
        self.write(out, table, ty, Level::Any)
    }

    fn separated<Table: TypeTable>(
        &mut self,
        out: &mut Layout,
        table: &Table,
        types: &[Table::Id],
        separator: &str,
        least: Level,
    ) -> Result<()> {
        out.open(0);
        for (position, &ty) in types.iter().enumerate() {
            if position > 0 {
                out.text(separator);
                out.space();
            }
            self.write(out, table, ty, least)?;
        }
        out.close();
        Ok(())
    }

    /// Writes a polymorphic variant or an object type. One that has a variable is written in full at
    /// each use, as `(row as 'a)`, which OCaml reads as one type.
    fn row<Table: TypeTable>(
        &mut self,
        out: &mut Layout,
        table: &Table,
        kind: RowKind,
        ty: Table::Id,
    ) -> Result<()> {
        let program = self.program;
        let name = |head: Head| head.field().map_or("", |name| &program.names[name.index()]);
        let mut fields: Vec<_> =
            table.node(ty).fields().iter().map(|&field| table.node(field)).collect();
        fields.sort_by_key(|field| name(field.head));
        let variable =
            table.node(ty).row_variable().and_then(|variable| match table.node(variable).head {
                Head::Var(level) => {
                    self.meanings.get(&level).or(self.claimed.get(level as usize)).cloned()
                }
                _ => None,
            });
        let variable = variable.filter(|name| name != "_");
        out.text(if variable.is_some() { "(" } else { "" });
        out.text(match kind {
            RowKind::Exact => "[",
            RowKind::AtMost => "[<",
            RowKind::AtLeast => "[>",
            RowKind::Object | RowKind::OpenObject => "<",
        });
        for (position, field) in fields.iter().enumerate() {
            let separator = if kind.is_object() { "; " } else { " | " };
            out.text(if position == 0 { " " } else { separator });
            out.text(&match (field.head, field.args) {
                (Head::Field(_), _) => format!("{} : ", name(field.head)),
                (_, []) => format!("`{}", name(field.head)),
                (Head::Tag(_, Presence::PossiblyBare), _) => format!("`{} of & ", name(field.head)),
                _ => format!("`{} of ", name(field.head)),
            });
            self.separated(out, table, field.args, " &", Level::Any)?;
        }
        if kind == RowKind::AtMost {
            let present = fields.iter().filter(|tag| tag.head.presence() == Presence::Present);
            for (position, tag) in present.enumerate() {
                out.text(if position == 0 { " > `" } else { " `" });
                out.text(name(tag.head));
            }
        }
        out.text(match kind {
            RowKind::OpenObject if fields.is_empty() => " .. >",
            RowKind::OpenObject => "; .. >",
            RowKind::Object => " >",
            _ => " ]",
        });
        if let Some(variable) = variable {
            out.text(&format!(" as {variable})"));
        }
        Ok(())
    }

    /// Writes a run of quantifiers as one object.
    fn quantified_type<Table: TypeTable>(
        &mut self,
        out: &mut Layout,
        table: &Table,
        mut ty: Table::Id,
    ) -> Result<()> {
        let outer_binders = self.binders.len();
        while let Head::Forall(hint) = table.node(ty).head {
            let wanted = self.program.names[hint.index()].trim_start_matches('\'');
            let is_free = self.variable_names.is_free(wanted);
            let name =
                if is_free { self.variable_names.fresh(wanted) } else { self.unused_letter() };
            self.binders.push(format!("'{name}"));
            ty = table.node(ty).args[0];
        }
        let variables = self.binders[outer_binders..].to_vec();
        self.object(out, table, &variables, ty)?;
        for name in self.binders.drain(outer_binders..) {
            self.variable_names.release(&name[1..]);
        }
        Ok(())
    }

    /// Writes `< poly : 'a 'b. body >`.
    fn object<Table: TypeTable>(
        &mut self,
        out: &mut Layout,
        table: &Table,
        variables: &[String],
        body: Table::Id,
    ) -> Result<()> {
        out.open(2);
        out.text(&format!("< {METHOD} : {}.", variables.join(" ")));
        out.space();
        self.write(out, table, body, Level::Any)?;
        out.text(" >");
        out.close();
        Ok(())
    }

    /// Writes `t`, `a t` or `(a, b) t`.
    fn constructed<Table: TypeTable>(
        &mut self,
        out: &mut Layout,
        table: &Table,
        ty: Table::Id,
    ) -> Result<()> {
        let node = table.node(ty);
        match node.args[..] {
            [] => {}
            [only] => {
                self.write(out, table, only, Level::Atom)?;
                out.text(" ");
            }
            _ => {
                out.text("(");
                self.separated(out, table, node.args, ",", Level::Any)?;
                out.text(") ");
            }
        }
        out.text(self.constructor(node.head, node.args.len()));
        Ok(())
    }

    /// What is written for a declared type or a sum, which is chosen at its first mention.
    fn constructor(&mut self, head: Head, arity: usize) -> &str {
        self.constructors.entry((head, arity)).or_insert_with(|| {
            let program = self.program;
            let wanted = match head {
                Head::Con(id) => &program.names[program.declarations[id.index()].name.index()],
                _ => "sum",
            };
            if is_standard(wanted, arity) {
                return wanted.into();
            }
            if arity == 0 {
                return format!("'{}", self.variable_names.fresh(wanted));
            }
            let name = self.given_names.fresh(wanted);
            self.given.push(abstract_type(&name, arity));
            format!("Given.{name}")
        })
    }
}

/// Which of the binders around a type it mentions, counted from the inside.
fn loose_indices(theorem: &Theorem, ty: Ty) -> FxHashSet<usize> {
    let mut indices = FxHashSet::default();
    let mut seen = FxHashSet::default();
    let mut pending = vec![(ty, 0)];
    while let Some((ty, inner_binders)) = pending.pop() {
        if !seen.insert((ty, inner_binders)) {
            continue;
        }
        let node = theorem.ty(ty);
        if let Head::Bound(index) = node.head {
            indices.extend((index as usize).checked_sub(inner_binders));
        }
        let inner_binders = inner_binders + usize::from(node.head.is_binder());
        pending.extend(node.args.iter().map(|&arg| (arg, inner_binders)));
    }
    indices
}

fn declined(what: &str) -> Diagnostic {
    let message = format!("not supported: exporting an isomorphism with {what} to OCaml");
    Diagnostic::new(Class::Declined, message)
}
