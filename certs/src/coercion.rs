//! A theorem's comparisons as people read them: a coercion as recursive equations, and a refutation
//! as the path to a mismatch.

use rustc_hash::{FxHashMap, FxHashSet};
use typecert_kernel::{Comparison, Demand, Head, Name, Program, Theorem, Type, TypeId, builtin};
use typecert_syntax::print::{Names, Types};
use typecert_syntax::{Result, Tables};

/// How much of a type a line shows.
const WIDTH: usize = 200;

pub struct Comparisons<'a> {
    pub all: &'a [Comparison],
    pub tables: Tables,
}

/// What a comparison that holds does to a value.
pub enum Conversion {
    Identity,
    Abort,
    Discard,
    /// From an atom to another above it.
    Atom,
    /// Its premises convert the parts of two types of one head.
    Parts,
}

impl<'a> Comparisons<'a> {
    pub fn new(theorem: &'a Theorem) -> Comparisons<'a> {
        let certificate = theorem.certificate();
        let program = Program { terms: Vec::new(), ..certificate.program.clone() };
        Comparisons { all: &certificate.comparisons, tables: Tables::of(program) }
    }

    fn unfolded(&mut self, index: u32) -> [TypeId; 2] {
        let comparison = &self.all[index as usize];
        [comparison.left, comparison.right].map(|ty| self.tables.normal(ty))
    }

    /// Both types, unfolded.
    pub fn sides(&mut self, index: u32) -> [Type; 2] {
        self.unfolded(index).map(|ty| self.tables.node(ty).clone())
    }

    fn heads(&mut self, index: u32) -> [Head; 2] {
        self.unfolded(index).map(|ty| self.tables.node(ty).head)
    }

    pub fn conversion(&mut self, index: u32) -> Conversion {
        let ([left, right], comparison) = (self.unfolded(index), &self.all[index as usize]);
        match (self.tables.node(left).head, self.tables.node(right).head) {
            _ if left == right && comparison.premises.is_empty() => Conversion::Identity,
            (Head::Bottom, _) => Conversion::Abort,
            (_, Head::Top) => Conversion::Discard,
            (below, above) if below != above => Conversion::Atom,
            _ => Conversion::Parts,
        }
    }

    /// The comparison of a field's contents, for one of two fields; and otherwise the same.
    pub fn contents(&mut self, index: u32) -> u32 {
        match (self.heads(index)[0], &self.all[index as usize].premises[..]) {
            (Head::Field(_), &[inner]) => inner,
            _ => index,
        }
    }

    /// The comparisons that need an equation, from `root` on, each with its number.
    pub fn reachable(&mut self, root: u32) -> (Vec<u32>, FxHashMap<u32, usize>) {
        let (mut order, mut numbers, mut next) = (vec![root], FxHashMap::from_iter([(root, 0)]), 0);
        while let Some(&index) = order.get(next) {
            for &premise in &self.all[index as usize].premises {
                let premise = self.contents(premise);
                if !numbers.contains_key(&premise)
                    && matches!(self.conversion(premise), Conversion::Parts)
                {
                    numbers.insert(premise, order.len());
                    order.push(premise);
                }
            }
            next += 1;
        }
        (order, numbers)
    }

    /// The label of each premise of two records or variants.
    pub fn labels(&mut self, index: u32) -> Vec<Name> {
        self.all[index as usize]
            .premises
            .iter()
            .filter_map(|&premise| self.heads(premise)[0].field())
            .collect()
    }

    /// For each component of the right product, the position of the left one that serves it.
    pub fn servers(&mut self, index: u32) -> Vec<usize> {
        let (comparison, [left, right], tables) =
            (&self.all[index as usize], self.sides(index), &self.tables);
        match tables.program.demand(comparison.relation, &left, &right, |ty| tables.node(ty).head) {
            Demand::Injection => comparison.numbers.iter().map(|&server| server as usize).collect(),
            _ => (0..comparison.premises.len()).collect(),
        }
    }
}

struct Printer<'a, 'c> {
    comparisons: &'a mut Comparisons<'c>,
    names: &'a Names<'a>,
    types: Types<'a, Program>,
}

/// A claim about a comparison as a sentence, and its coercion or its path to a mismatch.
pub fn describe(
    comparisons: &mut Comparisons,
    names: &Names,
    index: u32,
    variables: &[Name],
) -> Result<(String, Vec<String>)> {
    let comparison = &comparisons.all[index as usize];
    let mut printer =
        Printer { comparisons, names, types: names.types().naming(variables.iter().copied()) };
    let (left, right) =
        (printer.types.whole(comparison.left)?, printer.types.whole(comparison.right)?);
    let relation = if comparison.relation.equal { "equal to" } else { "a subtype of" };
    let modulo = if comparison.relation.permutes { ", up to the order of products" } else { "" };
    Ok(match comparison.holds {
        true => (format!("`{left}` is {relation} `{right}`{modulo}"), printer.equations(index)?),
        false => {
            (format!("refuted: `{left}` is not {relation} `{right}`{modulo}"), printer.path(index)?)
        }
    })
}

/// One comparison, such as `int <= float`.
pub fn line(types: &mut Types<Program>, comparison: &Comparison) -> String {
    let symbol = [["</=", "<="], ["<>", "="]][usize::from(comparison.relation.equal)]
        [usize::from(comparison.holds)];
    format!(
        "{} {symbol} {}",
        types.brief(comparison.left, WIDTH),
        types.brief(comparison.right, WIDTH)
    )
}

/// `f x`, where no function is the identity.
pub fn call(function: &Option<String>, argument: &str) -> String {
    match function {
        Some(function) if argument.contains(' ') => format!("{function} ({argument})"),
        Some(function) => format!("{function} {argument}"),
        None => argument.into(),
    }
}

impl Printer<'_, '_> {
    /// Counts a line, and the width of the types that it was made from.
    fn counted(&mut self, index: u32, line: String) -> Result<String> {
        let widths =
            self.comparisons.unfolded(index).map(|ty| self.comparisons.tables.node(ty).args.len());
        self.names.spend(line.len() + widths[0] + widths[1]).map(|()| line)
    }

    fn function(&mut self, index: u32, numbers: &FxHashMap<u32, usize>) -> Option<String> {
        let index = self.comparisons.contents(index);
        Some(match (self.comparisons.conversion(index), self.comparisons.heads(index)) {
            (Conversion::Identity, _) => return None,
            (Conversion::Abort, _) => "abort".into(),
            (Conversion::Discard, _) => "discard".into(),
            (Conversion::Atom, [Head::Con(below), Head::Con(above)]) => {
                format!("{}_of_{}", self.names.declaration(above), self.names.declaration(below))
            }
            _ => format!("c{}", numbers[&index]),
        })
    }

    fn equations(&mut self, root: u32) -> Result<Vec<String>> {
        let (order, numbers) = self.comparisons.reachable(root);
        let equation = |(n, &index): (usize, &u32)| {
            let body = match self.comparisons.conversion(index) {
                Conversion::Parts => self.body(index, &numbers),
                _ => self.function(index, &numbers).unwrap_or("fun x -> x".into()),
            };
            let about = line(&mut self.types, &self.comparisons.all[index as usize]);
            self.counted(index, format!("c{n} = {body}    (* {about} *)"))
        };
        order.iter().enumerate().map(equation).collect()
    }

    fn body(&mut self, index: u32, numbers: &FxHashMap<u32, usize>) -> String {
        let (comparison, [left, _]) =
            (&self.comparisons.all[index as usize], self.comparisons.sides(index));
        let mut parts: Vec<Option<String>> =
            comparison.premises.iter().map(|&premise| self.function(premise, numbers)).collect();
        // Equality relates the arguments in the same direction as the results.
        if comparison.relation.equal && left.head == Head::ARROW {
            parts[0] = parts[0].take().map(|part| format!("inverse {part}"));
        }
        let labels = self
            .comparisons
            .labels(index)
            .into_iter()
            .map(|name| self.names.value(name))
            .zip(&parts);
        match left.head {
            Head::Arrow(_) => format!(
                "fun f x -> {}",
                call(&parts[1], &call(&Some("f".into()), &call(&parts[0], "x")))
            ),
            Head::Product | Head::Tuple { .. } => {
                let (servers, mut pattern) =
                    (self.comparisons.servers(index), vec!["_".to_owned(); left.args.len()]);
                servers.iter().for_each(|&n| pattern[n] = format!("x{}", n + 1));
                let values: Vec<String> =
                    servers.iter().zip(&parts).map(|(&n, part)| call(part, &pattern[n])).collect();
                format!("fun ({}) -> ({})", pattern.join(", "), values.join(", "))
            }
            Head::Record => format!(
                "fun r -> {{{}}}",
                labels
                    .map(|(name, part)| format!("{name} = {}", call(part, &format!("r.{name}"))))
                    .collect::<Vec<_>>()
                    .join("; ")
            ),
            Head::Variant => format!(
                "function {}",
                labels
                    .map(|(name, part)| format!(
                        "`{name} x -> {}",
                        call(&Some(format!("`{name}")), &call(part, "x"))
                    ))
                    .collect::<Vec<_>>()
                    .join(" | ")
            ),
            head => {
                let map = match head {
                    Head::Con(builtin::LIST) => "List.map".into(),
                    Head::Con(builtin::OPTION) => "Option.map".into(),
                    Head::Con(id) => format!("map_{}", self.names.declaration(id)),
                    _ => "map_sum".into(),
                };
                parts
                    .into_iter()
                    .fold(map, |text, part| text + " " + &part.unwrap_or("Fun.id".into()))
            }
        }
    }

    /// The failed pairs from the root to one that fails by itself.
    fn path(&mut self, mut index: u32) -> Result<Vec<String>> {
        let mut lines = Vec::new();
        loop {
            let (comparison, [left, right]) =
                (&self.comparisons.all[index as usize], self.comparisons.sides(index));
            let tables = &self.comparisons.tables;
            let (reason, next) = match tables.program.demand(
                comparison.relation,
                &left,
                &right,
                |ty| tables.node(ty).head,
            ) {
                Demand::Impossible => (self.mismatch(comparison, &left, &right), None),
                Demand::All(_) => {
                    (self.place(comparison, &left, &right), comparison.premises.first())
                }
                Demand::Injection => {
                    let wanted: Vec<String> =
                        comparison.numbers.iter().map(|n| (n + 1).to_string()).collect();
                    match &wanted[..] {
                        [only] => (
                            format!("nothing on the left serves component {only} on the right"),
                            comparison.premises.first().filter(|_| left.args.len() == 1),
                        ),
                        _ => (
                            format!(
                                "fewer than {} components on the left can serve components {} on the right, and each serves once",
                                wanted.len(),
                                wanted.join(", ")
                            ),
                            None,
                        ),
                    }
                }
            };
            if left.head.field().is_none() || next.is_none() {
                let about = line(&mut self.types, comparison);
                lines.push(self.counted(index, format!("{about}    (* {reason} *)"))?);
            }
            let Some(&next) = next else { return Ok(lines) };
            index = next;
        }
    }

    fn place(&mut self, comparison: &Comparison, left: &Type, right: &Type) -> String {
        let failed = &self.comparisons.all[comparison.premises[0] as usize];
        let [one, other] =
            [failed.left, failed.right].map(|ty| self.comparisons.tables.expanded(ty));
        let is_at = |&n: &usize| {
            let (variance, own) =
                (self.names.program.variance_of(left.head, n), (left.args[n], right.args[n]));
            ((variance.positive || comparison.relation.equal) && own == (one, other))
                || (variance.negative && own == (other, one))
        };
        let position = (0..left.args.len().min(right.args.len())).find(is_at).unwrap_or(0);
        match (left.head, self.comparisons.tables.node(one).head.field()) {
            (_, Some(name)) => format!("at the label {}", self.names.value(name)),
            (Head::Arrow(_), _) => {
                if position == 0 { "at the argument" } else { "at the result" }.into()
            }
            _ => format!("at component {}", position + 1),
        }
    }

    fn mismatch(&self, comparison: &Comparison, left: &Type, right: &Type) -> String {
        let labels = |ty: &Type| -> Vec<Name> {
            ty.args
                .iter()
                .filter_map(|&field| self.comparisons.tables.node(field).head.field())
                .collect()
        };
        let lacking = |has: &Type, lacks: &Type, side: &str| {
            let known = FxHashSet::from_iter(labels(lacks));
            labels(has)
                .into_iter()
                .find(|name| !known.contains(name))
                .map(|name| format!("the {side} has no label {}", self.names.value(name)))
        };
        let label = match left.head {
            _ if left.head != right.head => None,
            Head::Record if !comparison.relation.equal => lacking(right, left, "left"),
            Head::Record | Head::Variant => {
                lacking(left, right, "right").or(lacking(right, left, "left"))
            }
            _ => Some(format!(
                "the left has {} component(s), and the right has {}",
                left.args.len(),
                right.args.len()
            )),
        };
        label.unwrap_or("no rule relates them".into())
    }
}
