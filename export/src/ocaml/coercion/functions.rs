//! The functions of a coercion. Each converts its parameter `x` between the types of one comparison.

use super::{Direction, Function, Writer, constructor};
use crate::ocaml::notation::applied;
use typecert_certs::coercion::Conversion;
use typecert_kernel::{DeclId, Head, builtin};
use typecert_syntax::{Class, Diagnostic, Result};

impl Direction {
    fn reversed(self) -> Direction {
        match self {
            Direction::Forward => Direction::Backward,
            Direction::Backward => Direction::Forward,
        }
    }

    /// Of something on the left and something on the right, the source and the target.
    fn order<Side>(self, left: Side, right: Side) -> (Side, Side) {
        match self {
            Direction::Forward => (left, right),
            Direction::Backward => (right, left),
        }
    }
}

/// One of the components that two types convert one by one.
struct Part {
    /// Its method or tag, where the types have those.
    label: String,
    /// The name of the function that converts it.
    function: String,
}

impl Writer<'_> {
    /// The name of the function for a comparison. The first mention queues its definition.
    pub(super) fn function(&mut self, index: u32, direction: Direction) -> String {
        let function = Function { comparison: self.comparisons.contents(index), direction };
        if let Some(name) = self.functions.get(&function) {
            return name.clone();
        }
        let name = self.value_names.fresh("c");
        self.undefined_functions.push(function);
        self.functions.insert(function, name.clone());
        name
    }

    /// Defines each function that has been mentioned, and those that the definitions mention.
    pub(super) fn define_functions(&mut self) -> Result<Vec<String>> {
        let mut definitions = Vec::new();
        while let Some(function) = self.undefined_functions.pop() {
            definitions.push(self.definition(function)?);
        }
        Ok(definitions)
    }

    fn definition(&mut self, function: Function) -> Result<String> {
        let comparison = &self.comparisons.all[function.comparison as usize];
        let (from, to) = function.direction.order(comparison.left, comparison.right);
        let source = self.ty(from)?;
        let target = self.ty(to)?;
        let conversion = self.comparisons.conversion(function.comparison);
        let mut body = match conversion {
            Conversion::Identity => "x".into(),
            Conversion::Abort => "match x with _ -> .".into(),
            Conversion::Discard => "Top".into(),
            Conversion::Atom => self.convert_atom(function.comparison),
            Conversion::Parts => self.convert_parts(function)?,
        };
        // So far the body converts the unfolded types. Unless it is the identity on one and the same
        // OCaml type, a recursive source must be opened before it and a recursive target closed after.
        let changes_nothing = source == target && matches!(conversion, Conversion::Identity);
        if !changes_nothing {
            if let Some(name) = self.recursive_name(from) {
                body = format!("let {} (lazy x) = x in {body}", constructor(&name));
            }
            if let Some(name) = self.recursive_name(to) {
                body = format!("{} (lazy ({body}))", constructor(&name));
            }
        }
        let name = &self.functions[&function];
        Ok(format!("{name} (x : {source}) : {target} =\n  {body}"))
    }

    /// Asks the user to supply a function of a type, and returns its name, which is like `wanted`.
    fn require(&mut self, wanted: &str, ty: &str) -> String {
        if let Some(name) = self.given_functions.get(ty) {
            return name.clone();
        }
        let name = self.value_names.fresh(wanted);
        self.given.push(format!("val {name} : {ty}"));
        self.given_functions.insert(ty.into(), name.clone());
        name
    }

    fn convert_atom(&mut self, index: u32) -> String {
        let [left, right] = self.comparisons.sides(index);
        let below = self.opaque_name(left.head, 0);
        let above = self.opaque_name(right.head, 0);
        if below == "int" && above == "float" {
            return "float_of_int x".into();
        }
        let name = self.require(&format!("{above}_of_{below}"), &format!("{below} -> {above}"));
        format!("{name} x")
    }

    fn convert_parts(&mut self, function: Function) -> Result<String> {
        let is_equality = self.comparisons.all[function.comparison as usize].relation.equal;
        let [left, _] = self.comparisons.sides(function.comparison);
        let parts = self.parts(function, left.head);
        Ok(match left.head {
            Head::Arrow(_) => {
                let argument = &parts[0].function;
                let result = &parts[1].function;
                format!("fun y -> {result} (x ({argument} y))")
            }
            Head::Product | Head::Tuple { .. } => {
                self.convert_tuple(function, left.args.len(), &parts)
            }
            Head::Record => convert_record(&parts),
            Head::Variant | Head::Sum => convert_variant(&parts),
            Head::Con(builtin::LIST) => format!("List.map {} x", parts[0].function),
            Head::Con(builtin::OPTION) => format!("Option.map {} x", parts[0].function),
            Head::Con(id) if !is_equality => self.convert_opaque(id, left.args.len(), &parts),
            _ => {
                return Err(Diagnostic::new(
                    Class::Declined,
                    "not supported: exporting an equality under an opaque constructor",
                ));
            }
        })
    }

    /// A part for each premise of a comparison of two types with this head.
    fn parts(&mut self, function: Function, head: Head) -> Vec<Part> {
        let comparison = &self.comparisons.all[function.comparison as usize];
        let names = self.comparisons.labels(function.comparison);
        let mut functions = Vec::new();
        for (position, &premise) in comparison.premises.iter().enumerate() {
            // A function's argument is converted the other way. A subtyping has its premise turned
            // round already, but an equality does not.
            let turns = comparison.relation.equal && head == Head::ARROW && position == 0;
            let direction = if turns { function.direction.reversed() } else { function.direction };
            functions.push(self.function(premise, direction));
        }
        let mut parts = Vec::new();
        for (position, function) in functions.into_iter().enumerate() {
            let label = self.label(names.get(position).copied(), position);
            parts.push(Part { label, function });
        }
        parts
    }

    /// Takes apart a tuple of `width` components, and builds one of those that serve.
    fn convert_tuple(&mut self, function: Function, width: usize, parts: &[Part]) -> String {
        let mut values = vec![String::new(); parts.len()];
        let servers = self.comparisons.servers(function.comparison);
        for (served, server) in servers.into_iter().enumerate() {
            let (from, to) = function.direction.order(server, served);
            values[to] = format!("{} x{from}", parts[served].function);
        }
        let variables: Vec<String> = (0..width).map(|position| format!("x{position}")).collect();
        format!("let ({}) = x in ({})", variables.join(", "), values.join(", "))
    }

    /// Calls a map that the user supplies, which takes a function for each direction in which each
    /// parameter of the type varies.
    fn convert_opaque(&mut self, id: DeclId, arity: usize, parts: &[Part]) -> String {
        let name = self.opaque_name(Head::Con(id), arity);
        let mut ty = String::new();
        let parameters = &self.comparisons.tables.declaration(id).parameters;
        for (position, (_, variance)) in parameters.iter().enumerate() {
            if variance.positive {
                ty += &format!("('a{position} -> 'b{position}) -> ");
            }
            if variance.negative {
                ty += &format!("('b{position} -> 'a{position}) -> ");
            }
        }
        let instance = |letter: char| {
            let variables: Vec<String> =
                (0..arity).map(|position| format!("'{letter}{position}")).collect();
            applied(&name, &variables)
        };
        ty += &format!("{} -> {}", instance('a'), instance('b'));

        let map = self.require(&format!("map_{name}"), &ty);
        let arguments: String = parts.iter().map(|part| format!(" {}", part.function)).collect();
        format!("{map}{arguments} x")
    }
}

fn convert_record(parts: &[Part]) -> String {
    let mut methods = String::new();
    for Part { label, function } in parts {
        methods += &format!(" method {label} = {function} x#{label}");
    }
    format!("object{methods} end")
}

fn convert_variant(parts: &[Part]) -> String {
    let mut cases = String::new();
    for Part { label, function } in parts {
        cases += &format!(" | `{label} y -> `{label} ({function} y)");
    }
    format!("(match x with{cases} | _ -> .)")
}
