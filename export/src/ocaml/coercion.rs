//! A coercion as an OCaml file. Records become objects, and sums polymorphic variants. A recursive
//! type becomes a lazy one, since its values may be infinite.

use super::isomorphism::{RESERVED, applied};
use crate::identifiers::Identifiers;
use rustc_hash::FxHashMap;
use typecert_certs::coercion::{Comparisons, Conversion, call};
use typecert_certs::witness::{MAX_TEXT, too_long};
use typecert_kernel::{Head, Kind, Name, Theorem, Type, TypeId, builtin};
use typecert_syntax::print::variable_name;
use typecert_syntax::{Class, Diagnostic, Result, deeper};

/// Only a type whose equations are not regular has more recursive parts.
const MAX_RECURSIVE: usize = 200_000;

struct Writer<'a> {
    comparisons: Comparisons<'a>,
    identifiers: Identifiers,
    labels: FxHashMap<Name, String>,
    opaque: FxHashMap<Head, String>,
    recursive: FxHashMap<TypeId, String>,
    undefined: Vec<TypeId>,
    /// The types and functions that the user must supply.
    parameters: Vec<String>,
    /// The name of each function, by its comparison and by whether it runs from right to left.
    functions: FxHashMap<(u32, bool), String>,
    unwritten: Vec<(u32, bool)>,
}

pub(crate) fn file(theorem: &Theorem, root: u32) -> Result<String> {
    let identifiers = Identifiers::new(&format!("{RESERVED} top bot coerce"));
    let (labels, opaque, recursive, undefined, parameters, functions, unwritten) =
        Default::default();
    let mut writer = Writer {
        comparisons: Comparisons::new(theorem),
        identifiers,
        labels,
        opaque,
        recursive,
        undefined,
        parameters,
        functions,
        unwritten,
    };
    let (main, mut functions, mut types) = (writer.function(root, false), Vec::new(), Vec::new());
    while let Some((index, reversed)) = writer.unwritten.pop() {
        functions.push(writer.definition(index, reversed)?);
    }
    while let Some(ty) = writer.undefined.pop() {
        if types.len() > MAX_RECURSIVE {
            return Err(too_long());
        }
        let (name, body) = (writer.recursive[&ty].clone(), writer.comparisons.tables.normal(ty));
        types.push(format!("{name} = {} of {} Lazy.t", constructor(&name), writer.ty(body)?));
    }
    let group = |first: &str, all: &[String]| {
        if all.is_empty() { String::new() } else { format!("\n{first} {}\n", all.join("\nand ")) }
    };
    let body =
        format!("{}{}\nlet coerce = {main}\n", group("type", &types), group("let rec", &functions));
    let head = "(* A coercion, from a certificate that typecert's kernel has accepted. *)\n[@@@warning \"-a\"]\n\ntype top = Top\ntype bot = |\n";
    Ok(match writer.parameters.is_empty() {
        true => format!("{head}{body}"),
        false => format!(
            "{head}\nmodule Make (Given : sig\n  {}\nend) = struct\nopen Given\n{body}end\n",
            writer.parameters.join("\n  ")
        ),
    })
}

fn constructor(ty: &str) -> String {
    format!("Fold_{ty}")
}

impl Writer<'_> {
    fn label(&mut self, name: Name) -> String {
        let wanted = self.comparisons.tables.text(name);
        let is_tag = wanted.starts_with(|c: char| c.is_ascii_uppercase())
            && wanted.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
        self.labels
            .entry(name)
            .or_insert_with(|| if is_tag { wanted.into() } else { self.identifiers.fresh(wanted) })
            .clone()
    }

    fn opaque(&mut self, head: Head, arity: usize) -> String {
        let tables = &self.comparisons.tables;
        let wanted = if let Head::Con(id) = head {
            tables.text(tables.declaration(id).name)
        } else {
            "variable"
        };
        if matches!(head, Head::Con(id) if id.0 < builtin::COUNT) {
            return wanted.into();
        }
        self.opaque
            .entry(head)
            .or_insert_with(|| {
                let name = self.identifiers.fresh(wanted);
                self.parameters.push(format!(
                    "type {}",
                    applied(&name, &(0..arity).map(variable_name).collect::<Vec<_>>())
                ));
                name
            })
            .clone()
    }

    /// The name of a type that is an equation.
    fn folded(&mut self, ty: TypeId) -> Option<String> {
        let tables = &mut self.comparisons.tables;
        let ty = tables.expanded(ty);
        let Head::Con(id) = tables.node(ty).head else { return None };
        let declaration = Some(tables.declaration(id))
            .filter(|declaration| declaration.kind == Kind::Equation)?;
        Some(
            self.recursive
                .entry(ty)
                .or_insert_with(|| {
                    self.undefined.push(ty);
                    self.identifiers.fresh(tables.text(declaration.name))
                })
                .clone(),
        )
    }

    fn ty(&mut self, ty: TypeId) -> Result<String> {
        if let Some(name) = self.folded(ty) {
            return Ok(name);
        }
        let ty = self.comparisons.tables.expanded(ty);
        let Type { head, args } = self.comparisons.tables.node(ty).clone();
        let labels: Vec<Option<Name>> =
            args.iter().map(|&arg| self.comparisons.tables.node(arg).head.field()).collect();
        let args: Vec<String> =
            args.iter().map(|&arg| deeper(|| self.ty(arg))).collect::<Result<_>>()?;
        let mut labelled = |format: fn(String, &String) -> String| -> Vec<String> {
            (1..)
                .zip(labels.iter().zip(&args))
                .map(|(n, (label, ty))| {
                    format(label.map_or(format!("In{n}"), |name| self.label(name)), ty)
                })
                .collect()
        };
        let text = match (head, &args[..]) {
            (Head::Top, _) => "top".into(),
            (Head::Bottom, _) | (Head::Variant | Head::Sum, []) => "bot".into(),
            (Head::Product | Head::Tuple { .. }, []) => "unit".into(),
            (Head::Field(_), _) => args.concat(),
            (Head::Product | Head::Tuple { .. }, _) => format!("({})", args.join(" * ")),
            (Head::Arrow(_), _) => format!("({})", args.join(" -> ")),
            (Head::Record, _) => {
                format!("< {} >", labelled(|label, ty| format!("{label} : {ty}")).join("; "))
            }
            (Head::Variant | Head::Sum, _) => {
                format!("[ {} ]", labelled(|label, ty| format!("`{label} of {ty}")).join(" | "))
            }
            _ => applied(&self.opaque(head, args.len()), &args),
        };
        if text.len() > MAX_TEXT { Err(too_long()) } else { Ok(text) }
    }

    fn function(&mut self, index: u32, reversed: bool) -> String {
        let index = self.comparisons.contents(index);
        self.functions
            .entry((index, reversed))
            .or_insert_with(|| {
                self.unwritten.push((index, reversed));
                self.identifiers.fresh("c")
            })
            .clone()
    }

    fn definition(&mut self, index: u32, reversed: bool) -> Result<String> {
        let comparison = &self.comparisons.all[index as usize];
        let (from, to) = if reversed {
            (comparison.right, comparison.left)
        } else {
            (comparison.left, comparison.right)
        };
        let (source, target) = (self.ty(from)?, self.ty(to)?);
        let conversion = self.comparisons.conversion(index);
        let mut body = match conversion {
            Conversion::Identity => "x".into(),
            Conversion::Abort => "match x with _ -> .".into(),
            Conversion::Discard => "Top".into(),
            Conversion::Atom => self.atom(index),
            Conversion::Parts => self.parts(index, reversed)?,
        };
        if source != target || !matches!(conversion, Conversion::Identity) {
            if let Some(name) = self.folded(from) {
                body = format!("let {} (lazy x) = x in {body}", constructor(&name));
            }
            if let Some(name) = self.folded(to) {
                body = format!("{} (lazy ({body}))", constructor(&name));
            }
        }
        Ok(format!("{} (x : {source}) : {target} =\n  {body}", self.functions[&(index, reversed)]))
    }

    fn given(&mut self, name: String, ty: &str) -> String {
        let declaration = format!("val {name} : {ty}");
        self.parameters.extend((!self.parameters.contains(&declaration)).then_some(declaration));
        name
    }

    fn atom(&mut self, index: u32) -> String {
        let [below, above] = self.comparisons.sides(index).map(|side| self.opaque(side.head, 0));
        if (&*below, &*above) == ("int", "float") {
            "float_of_int x".into()
        } else {
            self.given(format!("{above}_of_{below}"), &format!("{below} -> {above}")) + " x"
        }
    }

    fn parts(&mut self, index: u32, reversed: bool) -> Result<String> {
        let (comparison, [left, _]) =
            (&self.comparisons.all[index as usize], self.comparisons.sides(index));
        let (equal, labels) = (comparison.relation.equal, self.comparisons.labels(index));
        let flips = |n: usize| equal && n == 0 && left.head == Head::ARROW;
        let parts: Vec<Option<String>> = comparison
            .premises
            .iter()
            .enumerate()
            .map(|(n, &premise)| Some(self.function(premise, reversed != flips(n))))
            .collect();
        let labels: Vec<String> = (0..parts.len())
            .map(|n| labels.get(n).map_or(format!("In{}", n + 1), |&name| self.label(name)))
            .collect();
        let each = |format: fn(&String, &Option<String>) -> String| {
            labels.iter().zip(&parts).map(|(label, part)| format(label, part)).collect::<String>()
        };
        Ok(match left.head {
            Head::Arrow(_) => {
                format!("fun y -> {}", call(&parts[1], &format!("x ({})", call(&parts[0], "y"))))
            }
            Head::Product | Head::Tuple { .. } => {
                let mut values = vec![String::new(); parts.len()];
                for (n, server) in self.comparisons.servers(index).into_iter().enumerate() {
                    let (to, from) = if reversed { (server, n) } else { (n, server) };
                    values[to] = call(&parts[n], &format!("x{from}"));
                }
                format!(
                    "let ({}) = x in ({})",
                    (0..left.args.len()).map(|n| format!("x{n}")).collect::<Vec<_>>().join(", "),
                    values.join(", ")
                )
            }
            Head::Record => format!(
                "object{} end",
                each(|label, part| format!(
                    " method {label} = {}",
                    call(part, &format!("x#{label}"))
                ))
            ),
            Head::Variant | Head::Sum => format!(
                "(match x with{} | _ -> .)",
                each(|label, part| format!(" | `{label} y -> `{label} ({})", call(part, "y")))
            ),
            Head::Con(builtin::LIST) => format!("List.map {}", call(&parts[0], "x")),
            Head::Con(builtin::OPTION) => format!("Option.map {}", call(&parts[0], "x")),
            Head::Con(id) if !equal => {
                let (name, mut ty) = (self.opaque(left.head, left.args.len()), String::new());
                for (n, (_, variance)) in
                    self.comparisons.tables.declaration(id).parameters.iter().enumerate()
                {
                    ty.extend(
                        [
                            variance.positive.then(|| format!("('a{n} -> 'b{n}) -> ")),
                            variance.negative.then(|| format!("('b{n} -> 'a{n}) -> ")),
                        ]
                        .into_iter()
                        .flatten(),
                    );
                }
                let at = |letter: char| {
                    applied(
                        &name,
                        &(0..left.args.len()).map(|n| format!("'{letter}{n}")).collect::<Vec<_>>(),
                    )
                };
                let map =
                    self.given(format!("map_{name}"), &format!("{ty}{} -> {}", at('a'), at('b')));
                parts.into_iter().flatten().fold(map, |text, part| text + " " + &part) + " x"
            }
            _ => {
                return Err(Diagnostic::new(
                    Class::Declined,
                    "not supported: exporting an equality under an opaque constructor",
                ));
            }
        })
    }
}
