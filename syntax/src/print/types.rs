//! Types, with the fewest parentheses that keep their meaning.

use super::cycles::{Graph, import};
use super::limits::{MAX_PRINTED, abridge, within_limit};
use super::names::Names;

use super::spelling::value_name;
use super::type_table::{Cycle, TypeTable, repeated_variables};
use super::variables::Variables;
use crate::{Result, Tables, deeper, next_id};
use rustc_hash::{FxHashMap, FxHashSet};
use std::mem::{discriminant, replace, take};
use typecert_kernel::{
    DeclId, Head, Home, Kind, Label, ModuleId, Name, Program, Type, TypeId, builtin,
};

/// What may stand in a place without parentheses, from most to least.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Level {
    /// Any type, even a function or a quantified one.
    Any,
    /// A product or an atom, as on the left of an arrow.
    Product,
    /// Only a type that no operator can split, as in a product.
    Atom,
}

/// Prints types, and keeps the names of their variables from one type to the next.
pub struct Types<'a, Table: TypeTable> {
    pub(super) names: &'a Names<'a>,
    pub(super) table: &'a Table,
    pub(super) variables: Variables,
    /// The variables of the quantifiers in scope, the outermost first.
    pub(super) binders: Vec<String>,
    /// The variables of the recursive types in scope, by the numbers of their cycles.
    cycles: FxHashMap<usize, String>,
    /// The rows that have been given the names of their variables.
    pub(super) named_rows: Vec<(Table::Id, String)>,
    /// The variables that occur more than once in the type that is being written.
    pub(super) repeated: FxHashSet<Head>,
    pub(super) out: String,
    /// Printing stops soon after `out` has more bytes than this.
    limit: usize,
    /// How many types are around the one that is being written.
    depth: usize,
}

/// A field of a structural record, or a case of a structural variant.
struct Field<'a, Id> {
    name: &'a str,
    ty: Id,
}

impl<'a> Names<'a> {
    /// A printer for the types that the program writes.
    pub fn types(&'a self) -> Types<'a, Program> {
        Types::new(self, self.program)
    }

    /// Adds what stands before the type of a labelled argument: `name:` or `?name:`.
    pub(super) fn write_label(&self, label: Label, out: &mut String) {
        match label {
            Label::Plain => {}
            Label::Labelled(name) => out.extend([&self.value(name), ":"]),
            Label::Optional(name) => out.extend(["?", &self.value(name), ":"]),
        }
    }
}

impl<'a, Table: TypeTable> Types<'a, Table> {
    /// A printer for the types of a table, in which no variable has a name yet.
    pub fn new(names: &'a Names<'a>, table: &'a Table) -> Types<'a, Table> {
        Types {
            names,
            table,
            variables: Variables::default(),
            binders: Vec::new(),
            cycles: FxHashMap::default(),
            named_rows: Vec::new(),
            repeated: FxHashSet::default(),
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

    /// As `naming`, and a variable whose name is unfit gets another at once. So the variables of a
    /// claim have the same names in whatever order its types are printed.
    pub fn naming_all(self, names: &[Name]) -> Self {
        let mut types = self.naming(names.iter().copied());
        for level in 0..next_id(names) {
            types.variable(Head::Var(level));
        }
        types
    }

    /// Gives a variable a name, unless it has one, or the name is taken or is not a variable's.
    pub fn suggest(&mut self, variable: Head, name: &str) {
        self.variables.suggest(variable, name);
    }

    /// As `suggest`, for a variable that has come into scope anew. It loses any name that it had,
    /// and a variable that must have left the scope gives this name up.
    pub fn rename(&mut self, variable: Head, name: &str) {
        self.variables.rename(variable, name);
    }

    /// A variable's name, which is chosen now if it has none yet.
    pub fn variable(&mut self, variable: Head) -> &str {
        if let Head::Named(name) = variable {
            self.suggest(variable, self.names.text(name));
        }
        self.variables.name_of(variable)
    }

    /// All of a type, unless it is too long to print.
    pub fn whole(&mut self, ty: Table::Id) -> Result<String> {
        within_limit(self.at(ty, Level::Any, MAX_PRINTED))
    }

    /// At most about `width` bytes of a type.
    pub fn brief(&mut self, ty: Table::Id, width: usize) -> String {
        abridge(self.at(ty, Level::Any, width), width)
    }

    /// A type for a place of some level. A text of more than `limit` bytes may be incomplete.
    pub(super) fn at(&mut self, ty: Table::Id, place: Level, limit: usize) -> String {
        let Some(scratch) = &self.names.scratch else {
            self.limit = limit;
            self.write(ty, place);
            return take(&mut self.out);
        };
        // The type may be recursive, so its graph is printed, by a printer that borrows the names.
        let root = import(self.table, ty, &mut scratch.borrow_mut(), &mut FxHashMap::default());
        self.of_scratch(root, place, limit)
    }

    /// As `at`, for a type that `make` adds to the copy of the program's types.
    pub(super) fn made(
        &mut self,
        place: Level,
        make: impl FnOnce(&mut Tables) -> TypeId,
    ) -> String {
        let Some(scratch) = &self.names.scratch else { return String::new() };
        let root = make(&mut scratch.borrow_mut());
        self.of_scratch(root, place, MAX_PRINTED)
    }

    fn of_scratch(&mut self, root: TypeId, place: Level, limit: usize) -> String {
        let Some(scratch) = &self.names.scratch else { return String::new() };
        let graph =
            Graph::new(root, &mut scratch.borrow_mut(), &|id| self.names.body_in_place_of(id));
        let mut printer = Types::new(self.names, &graph);
        printer.limit = limit;
        printer.variables = take(&mut self.variables);
        printer.repeated = repeated_variables(&graph, Graph::ROOT);
        printer.write(Graph::ROOT, place);
        self.variables = printer.variables;
        printer.out
    }

    pub(super) fn is_full(&self) -> bool {
        self.out.len() > self.limit
    }

    pub(super) fn write(&mut self, ty: Table::Id, place: Level) {
        if self.is_full() {
            return;
        }
        // A type that nests to the left prints nothing on the way down, so the length cannot stop
        // it. Each level prints something on the way up, so the text will be too long anyway.
        if self.depth > self.limit {
            self.out.push_str("...");
            return;
        }
        let node = self.table.node(ty);
        if let Some(name) = self.row_name(ty) {
            self.write_named_row(ty, name);
            return;
        }
        if let Some(cycle) = self.table.cycle(ty) {
            self.write_cycle(node, cycle);
            return;
        }
        if let Head::Con(id) = node.head
            && let Some(body) = self.names.body_in_place_of(id)
        {
            self.write_body(body, node.args, place);
            return;
        }
        // Before an arrow, a product's first label would pass for the arrow's.
        let starts_with_label = node.head == Head::LabelledProduct
            && self.table.node(node.args[0]).head != Head::Component(Label::Plain);
        let level = if starts_with_label { Level::Any } else { level_of(node) };
        let needs_parentheses = level < place;
        if needs_parentheses {
            self.out.push('(');
        }
        self.depth += 1;
        deeper(|| self.write_bare(node));
        self.depth -= 1;
        if needs_parentheses {
            self.out.push(')');
        }
    }

    /// What a variable of any kind is called here.
    pub(super) fn name_of_variable(&mut self, variable: Head) -> String {
        match variable {
            Head::Bound(index) => match self.binders.iter().rev().nth(index as usize) {
                Some(name) => name.clone(),
                None => format!("'_bound{index}"),
            },
            Head::Weak(number) => format!("'_weak{}", u64::from(number) + 1),
            _ => self.variable(variable).to_owned(),
        }
    }

    /// Writes a type with no parentheses around it.
    fn write_bare(&mut self, node: Type<'a, Table::Id>) {
        let args = node.args;
        match node.head {
            Head::Var(_) | Head::Named(_) | Head::Bound(_) | Head::Weak(_) => {
                let name = self.name_of_variable(node.head);
                self.out.push_str(&name);
            }
            Head::Hole(_) => self.out.push('_'),
            Head::Row(kind) => self.write_row(kind, node),
            Head::Tag(..) => self.write_tag(node),
            Head::Where => self.write_where(args),
            Head::Top => self.out.push_str(self.names.top()),
            Head::Bottom => self.out.push_str(self.names.bottom()),
            Head::Arrow(label) => {
                self.names.write_label(label, &mut self.out);
                self.write(args[0], Level::Product);
                self.out.push_str(" -> ");
                self.write(args[1], Level::Any);
            }
            Head::Product => match args {
                [] => self.out.push_str(&self.names.type_name(builtin::UNIT)),
                [_] => self.write_call("prod", args),
                _ => self.write_separated(args, " * ", Level::Atom),
            },
            Head::LabelledProduct => self.write_separated(args, " * ", Level::Atom),
            Head::Component(label) => {
                self.names.write_label(label, &mut self.out);
                self.write(args[0], Level::Atom);
            }
            Head::Sum => self.write_call("sum", args),
            Head::Tuple { permutes: false, drops: false } => self.write_call("tuple", args),
            Head::Tuple { permutes: false, drops: true } => self.write_call("prefix", args),
            Head::Tuple { permutes: true, drops: false } => self.write_call("perm", args),
            Head::Tuple { permutes: true, drops: true } => self.write_call("bag", args),
            Head::Con(id) => self.write_declared(id, args),
            Head::Record => self.write_record(args),
            Head::Variant => self.write_variant(args),
            Head::Field(name) => {
                self.out.extend(["(", &self.names.value(name), " : "]);
                self.write_separated(args, "", Level::Any);
                self.out.push(')');
            }
            Head::Forall(_) | Head::Exists(_) => self.write_quantified(node),
        }
    }

    pub(super) fn write_separated(&mut self, types: &[Table::Id], separator: &str, place: Level) {
        for (position, &ty) in types.iter().enumerate() {
            if self.is_full() {
                break;
            }
            if position > 0 {
                self.out.push_str(separator);
            }
            self.write(ty, place);
        }
    }

    /// Writes `word(a, b)`.
    fn write_call(&mut self, word: &str, args: &[Table::Id]) {
        self.out.extend([word, "("]);
        self.write_separated(args, ", ", Level::Any);
        self.out.push(')');
    }

    /// Writes `t`, `a t` or `(a, b) t`.
    fn write_declared(&mut self, id: DeclId, args: &[Table::Id]) {
        if let Some(Home::Package { signature, constrained }) =
            &self.names.program.declarations[id.index()].home
        {
            self.write_package(*signature, constrained, args);
            return;
        }
        match *args {
            [] => {}
            [only] => {
                self.write(only, Level::Atom);
                self.out.push(' ');
            }
            _ => {
                self.write_call("", args);
                self.out.push(' ');
            }
        }
        let is_exception = self.names.program.declarations[id.index()].kind == Kind::Exception;
        let id = if is_exception { builtin::EXN } else { id };
        self.out.push_str(&self.names.type_name(id));
    }

    /// Writes `(module S with type t = a and type M.u = b)`.
    fn write_package(
        &mut self,
        signature: ModuleId,
        constrained: &[Vec<Name>],
        args: &[Table::Id],
    ) {
        self.out.extend(["(module ", &self.names.signature_name(signature)]);
        for (position, (path, &arg)) in constrained.iter().zip(args).enumerate() {
            let path: Vec<_> = path.iter().map(|&name| self.names.value(name)).collect();
            self.out.extend([
                if position == 0 { " with type " } else { " and type " },
                &path.join("."),
                " = ",
            ]);
            self.write(arg, Level::Any);
        }
        self.out.push(')');
    }

    /// Writes the body of an abbreviation, with the text of each argument for its parameter.
    fn write_body(&mut self, body: TypeId, args: &[Table::Id], place: Level) {
        let mut inner = Types::new(self.names, self.names.program);
        for (level, &arg) in (0..).zip(args) {
            let before = take(&mut self.out);
            self.write(arg, Level::Atom);
            inner.variables.stand_for(Head::Var(level), replace(&mut self.out, before));
        }
        inner.depth = self.depth + 1;
        self.out.push_str(&deeper(|| {
            inner.at(body, place, self.limit.saturating_sub(self.out.len()).max(self.depth + 1))
        }));
    }

    /// Fields in the order of their names' texts, whatever the order of the table of names.
    fn sorted_fields(&self, args: &[Table::Id]) -> Vec<Field<'a, Table::Id>> {
        let mut fields = Vec::new();
        for &arg in args {
            let node = self.table.node(arg);
            if let Some(name) = node.head.field() {
                fields.push(Field { name: self.names.text(name), ty: node.args[0] });
            }
        }
        fields.sort_by_key(|field| field.name);
        fields
    }

    /// Writes `{x : a; y : b}`.
    fn write_record(&mut self, args: &[Table::Id]) {
        self.out.push('{');
        for (position, field) in self.sorted_fields(args).into_iter().enumerate() {
            if self.is_full() {
                break;
            }
            if position > 0 {
                self.out.push_str("; ");
            }
            self.out.extend([&value_name(field.name), " : "]);
            self.write(field.ty, Level::Any);
        }
        self.out.push('}');
    }

    /// Writes ``[`A of a | `B]``.
    fn write_variant(&mut self, args: &[Table::Id]) {
        self.out.push('[');
        for (position, case) in self.sorted_fields(args).into_iter().enumerate() {
            if self.is_full() {
                break;
            }
            if position > 0 {
                self.out.push_str(" | ");
            }
            self.out.extend(["`", &value_name(case.name)]);
            let contents = self.table.node(case.ty);
            let is_unit = contents.head == Head::Product && contents.args.is_empty();
            if !is_unit {
                self.out.push_str(" of ");
                self.write(case.ty, Level::Any);
            }
        }
        self.out.push(']');
    }

    /// Writes a type that contains itself, or only its variable if that is in scope.
    fn write_cycle(&mut self, node: Type<'a, Table::Id>, cycle: Cycle) {
        if let Some(name) = self.cycles.get(&cycle.number) {
            self.out.push_str(name);
            return;
        }
        let next_number = self.variables.next_number;
        let hint = cycle.hint.map_or("", |name| self.names.text(name));
        let name = self.variables.bind(hint);
        self.cycles.insert(cycle.number, name.clone());
        if self.names.program.system.has_subtyping() {
            self.out.extend(["(mu ", &name, ". "]);
            deeper(|| self.write_bare(node));
            self.out.push(')');
            // The name that `mu` gives holds only inside it.
            self.cycles.remove(&cycle.number);
            self.variables.release(&name);
            self.variables.next_number = next_number;
        } else {
            // The name that `as` gives holds throughout the type.
            self.out.push('(');
            deeper(|| self.write_bare(node));
            self.out.extend([" as ", &name, ")"]);
        }
    }

    /// Writes a run of quantifiers of one kind as one, as in `forall 'a 'b. t`.
    fn write_quantified(&mut self, mut node: Type<'a, Table::Id>) {
        let outer_binders = self.binders.len();
        let outer_rows = self.named_rows.len();
        let outer_cycles = self.cycles.clone();
        let next_number = self.variables.next_number;
        let kind = discriminant(&node.head);
        if matches!(node.head, Head::Exists(_)) {
            self.out.push_str("exists ");
        } else if self.names.program.system.is_pure() {
            self.out.push_str("forall ");
        }
        while let Head::Forall(hint) | Head::Exists(hint) = node.head {
            let name = self.variables.bind(self.names.text(hint));
            self.out.push_str(&name);
            self.binders.push(name);
            let body = node.args[0];
            node = self.table.node(body);
            if discriminant(&node.head) != kind || self.is_full() {
                self.out.push_str(". ");
                self.write(body, Level::Any);
                break;
            }
            self.out.push(' ');
        }
        // A name that `as` has given under the quantifier means nothing outside it.
        self.named_rows.truncate(outer_rows);
        self.cycles = outer_cycles;
        for name in self.binders.drain(outer_binders..) {
            self.variables.release(&name);
        }
        self.variables.next_number = next_number;
    }
}

/// The tightest place in which a type needs no parentheses.
fn level_of<Id>(node: Type<Id>) -> Level {
    match node.head {
        Head::Forall(_) | Head::Exists(_) | Head::Arrow(_) => Level::Any,
        Head::Product if node.args.len() > 1 => Level::Product,
        Head::LabelledProduct => Level::Product,
        _ => Level::Atom,
    }
}
