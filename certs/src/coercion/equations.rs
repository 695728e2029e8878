//! A coercion as recursive equations `c0 = ..`, `c1 = ..`, in a notation like OCaml's.
//!
//! Where a function is optional, none stands for the identity, which is left out of the text.

use super::comparisons::{Comparisons, Conversion};
use super::{Printer, line};
use rustc_hash::FxHashMap;
use typecert_kernel::{Head, builtin};
use typecert_syntax::Result;

/// The text `function argument`, or the argument alone if the function is the identity.
fn call(function: &Option<String>, argument: &str) -> String {
    match function {
        Some(function) => apply(function, argument),
        None => argument.into(),
    }
}

fn apply(function: &str, argument: &str) -> String {
    if argument.contains(' ') {
        format!("{function} ({argument})")
    } else {
        format!("{function} {argument}")
    }
}

/// The comparisons that get an equation: the root, and those under it that convert parts.
struct Numbering {
    /// Breadth first.
    order: Vec<u32>,
    /// The position of each in that order.
    numbers: FxHashMap<u32, usize>,
}

impl Numbering {
    fn new(comparisons: &mut Comparisons, root: u32) -> Numbering {
        let mut order = vec![root];
        let mut numbers = FxHashMap::from_iter([(root, 0)]);
        let mut next = 0;
        while let Some(&index) = order.get(next) {
            for &premise in &comparisons.get(index).premises {
                let premise = comparisons.contents(premise);
                if numbers.contains_key(&premise) {
                    continue;
                }
                if let Conversion::Parts = comparisons.conversion(premise) {
                    numbers.insert(premise, order.len());
                    order.push(premise);
                }
            }
            next += 1;
        }
        Numbering { order, numbers }
    }
}

impl Printer<'_, '_> {
    /// The equations for a comparison that holds. The first defines its coercion.
    pub(super) fn equations(&mut self, root: u32) -> Result<Vec<String>> {
        let numbering = Numbering::new(self.comparisons, root);
        let mut equations = Vec::new();
        for (number, &index) in numbering.order.iter().enumerate() {
            let definition = match self.comparisons.conversion(index) {
                Conversion::Parts => self.definition(index, &numbering),
                _ => self.function_name(index, &numbering).unwrap_or("fun x -> x".into()),
            };
            let about = line(&mut self.types, self.comparisons.get(index));
            let equation = format!("c{number} = {definition}    (* {about} *)");
            self.charge(index, &equation)?;
            equations.push(equation);
        }
        Ok(equations)
    }

    /// What the equations call a comparison's coercion.
    fn function_name(&mut self, index: u32, numbering: &Numbering) -> Option<String> {
        let index = self.comparisons.contents(index);
        let name = match (self.comparisons.conversion(index), self.comparisons.heads(index)) {
            (Conversion::Identity, _) => return None,
            (Conversion::Abort, _) => "abort".into(),
            (Conversion::Discard, _) => "discard".into(),
            (Conversion::Atom, [Head::Con(below), Head::Con(above)]) => {
                format!("{}_of_{}", self.names.declaration(above), self.names.declaration(below))
            }
            _ => format!("c{}", numbering.numbers[&index]),
        };
        Some(name)
    }

    /// The right-hand side for a comparison whose premises convert the parts of a value.
    fn definition(&mut self, index: u32, numbering: &Numbering) -> String {
        let comparison = self.comparisons.get(index);
        let [left, _] = self.comparisons.sides(index);
        let mut parts = Vec::new();
        for &premise in &comparison.premises {
            parts.push(self.function_name(premise, numbering));
        }
        // Equality relates the arguments in the same direction as the results, but a function's
        // argument has to be converted backwards.
        if comparison.relation.equal
            && left.head == Head::ARROW
            && let Some(argument) = &mut parts[0]
        {
            argument.insert_str(0, "inverse ");
        }
        match left.head {
            Head::Arrow(_) => between_functions(&parts[0], &parts[1]),
            Head::Product | Head::Tuple { .. } => {
                between_products(left.args.len(), &self.comparisons.servers(index), &parts)
            }
            Head::Record => self.between_records(index, &parts),
            Head::Variant => self.between_variants(index, &parts),
            head => self.between_containers(head, &parts),
        }
    }

    fn between_records(&mut self, index: u32, parts: &[Option<String>]) -> String {
        let mut fields = Vec::new();
        for (label, part) in self.comparisons.labels(index).into_iter().zip(parts) {
            let label = self.names.value(label);
            fields.push(format!("{label} = {}", call(part, &format!("r.{label}"))));
        }
        format!("fun r -> {{{}}}", fields.join("; "))
    }

    fn between_variants(&mut self, index: u32, parts: &[Option<String>]) -> String {
        let mut cases = Vec::new();
        for (label, part) in self.comparisons.labels(index).into_iter().zip(parts) {
            let tag = format!("`{}", self.names.value(label));
            cases.push(format!("{tag} x -> {}", apply(&tag, &call(part, "x"))));
        }
        format!("function {}", cases.join(" | "))
    }

    /// A named type or a sum is converted by its `map`, with a function for each argument.
    fn between_containers(&self, head: Head, parts: &[Option<String>]) -> String {
        let mut text = match head {
            Head::Con(builtin::LIST) => "List.map".into(),
            Head::Con(builtin::OPTION) => "Option.map".into(),
            Head::Con(id) => format!("map_{}", self.names.declaration(id)),
            _ => "map_sum".into(),
        };
        for part in parts {
            text.push(' ');
            text.push_str(part.as_deref().unwrap_or("Fun.id"));
        }
        text
    }
}

fn between_functions(argument: &Option<String>, result: &Option<String>) -> String {
    let application = apply("f", &call(argument, "x"));
    format!("fun f x -> {}", call(result, &application))
}

/// `width` is that of the left product, and `servers` say which of its components each part
/// converts.
fn between_products(width: usize, servers: &[usize], parts: &[Option<String>]) -> String {
    let mut pattern = vec!["_".to_owned(); width];
    for &server in servers {
        pattern[server] = format!("x{}", server + 1);
    }
    let components: Vec<String> =
        servers.iter().zip(parts).map(|(&server, part)| call(part, &pattern[server])).collect();
    format!("fun ({}) -> ({})", pattern.join(", "), components.join(", "))
}
