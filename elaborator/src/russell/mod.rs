//! RUSSELL's signature calculus, from section 2.4 of Giannini's report. A program is checked by its
//! rules and translated into system `f`, and the kernel certifies the translation.

mod signatures;
mod syntax;
mod types;

pub use syntax::is_named_by;

use rustc_hash::FxHashMap;
use signatures::{tree, used};
use syntax::{Kind, Node, Tree, Variable};
use typecert_syntax::{Diagnostic, Result, Source};

/// The operations of `Int` and of `Bool`: a name, the parameters and the result, and the translation.
const INT: &[(&str, &str, &str)] = &[
    ("zero", "I", "fun () -> 0"),
    ("one", "I", "fun () -> 1"),
    ("succ", "II", "succ"),
    ("pred", "II", "pred"),
    ("add", "III", "( + )"),
    ("sub", "III", "( - )"),
    ("mul", "III", "( * )"),
    ("equal", "IIB", "( = ) #[int]"),
    ("less", "IIB", "( < ) #[int]"),
];
const BOOL: &[(&str, &str, &str)] = &[
    ("true", "B", "fun () -> true"),
    ("false", "B", "fun () -> false"),
    ("not", "BB", "not"),
    ("and", "BBB", "( && )"),
    ("or", "BBB", "( || )"),
    ("equal", "BBB", "( = ) #[bool]"),
    ("cond", "tBTTT", "fun #['t] (_ : unit) (c : bool) (a : 't) (b : 't) -> if c then a else b"),
];

#[derive(Clone, Debug)]
pub struct Translation {
    /// A program of system `f`.
    pub text: String,
    /// Each definition's name and signature.
    pub signatures: Vec<(String, String)>,
}

#[derive(Default)]
struct Checker {
    count: usize,
    work: usize,
    /// By number: each variable's signature, its name in the translation, and its value if a `let` gives one.
    signatures: FxHashMap<usize, Tree>,
    names: FxHashMap<usize, String>,
    values: FxHashMap<usize, Tree>,
    images: std::collections::BTreeMap<usize, String>,
}

pub fn translate(source: &Source) -> Result<Translation> {
    let (items, count) = syntax::program(source)?;
    let (mut checker, mut signatures, mut body) =
        (Checker { count, ..Checker::default() }, Vec::new(), String::new());
    for (name, signature, value) in &items {
        let text = typecert_syntax::deeper(|| checker.define(name, signature.as_ref(), value))
            .map_err(|error| error.at(value.span).within(source))?;
        // A definition keeps its name where that is free, and can hide nothing.
        let is_plain = name.name.bytes().all(|byte| byte.is_ascii_lowercase() || byte == b'_')
            && typecert_syntax::print::value_name(&name.name) == *name.name
            && !RESERVED.contains(&&*name.name);
        if is_plain && items.iter().filter(|item| item.0.name == name.name).count() == 1 {
            checker.names.insert(name.number, name.name.to_string());
        }
        body += &format!("let {} = {text}\n", checker.names[&name.number]);
        signatures.push((name.name.to_string(), checker.signatures[&name.number].to_string()));
    }
    let mut text = String::from("[@@@system \"f\"]\n");
    text.extend(
        checker
            .images
            .values()
            .enumerate()
            .map(|(n, image)| format!("{} {image}\n", if n == 0 { "type" } else { "and" })),
    );
    text += &format!("let int' = {}\nlet bool' = {}\n{body}", operations(INT), operations(BOOL));
    Ok(Translation { text, signatures })
}

const RESERVED: [&str; 8] =
    ["operations", "inject", "choose", "case", "pack", "unpack", "lettype", "lettran"];

fn operations(table: &[(&str, &str, &str)]) -> String {
    format!(
        "({}())",
        table.iter().map(|operation| format!("({}), ", operation.2)).collect::<String>()
    )
}

impl Checker {
    fn declare(&mut self, variable: &Variable, signature: Tree) -> String {
        let stem: String = variable.name.chars().filter(char::is_ascii_alphabetic).collect();
        self.signatures.insert(variable.number, signature);
        self.names
            .entry(variable.number)
            .or_insert(format!("{}_{}", stem.to_ascii_lowercase(), variable.number))
            .clone()
    }

    fn define(
        &mut self,
        name: &Variable,
        signature: Option<&Tree>,
        value: &Tree,
    ) -> Result<String> {
        let (signature, text) = match signature {
            Some(signature) => {
                self.signature(signature)?;
                (signature.clone(), self.at(value, signature)?)
            }
            None => self.expression(value)?,
        };
        self.declare(name, signature);
        self.values.insert(name.number, value.clone());
        Ok(text)
    }

    /// Checks that a signature makes sense, and declares its binders.
    fn signature(&mut self, signature: &Tree) -> Result<()> {
        match &signature.kind {
            Kind::FunSignature => signature.parts.iter().enumerate().try_for_each(|(n, part)| {
                self.signature(part).map(|()| {
                    signature
                        .binds
                        .get(n)
                        .into_iter()
                        .for_each(|parameter| _ = self.declare(parameter, part.clone()))
                })
            }),
            Kind::TypeSignature(names) => {
                distinct(names.iter().map(|name| &**name), signature)?;
                self.declare(&signature.binds[0], signature.clone());
                signature.parts.iter().try_for_each(|part| match part.kind {
                    Kind::FunSignature | Kind::TypeSignature(_) => self.signature(part),
                    _ => Err(Diagnostic::ill_typed(
                        part.span,
                        "an operation is a function or a data type; a constant is `fun[] : t`",
                    )),
                })
            }
            _ => self.data_type(signature).map(drop),
        }
    }

    fn data_type(&mut self, expression: &Tree) -> Result<(Tree, String)> {
        let (signature, text) = self.expression(expression)?;
        match signature.kind {
            Kind::TypeSignature(_) => Ok((signature, text)),
            _ => Err(Diagnostic::ill_typed(
                expression.span,
                format!("a data type is expected, and this has signature `{signature}`"),
            )),
        }
    }

    fn function_of(&mut self, parts: Vec<Tree>) -> Tree {
        tree(Kind::FunSignature, (1..parts.len()).map(|_| self.variable("_")).collect(), parts)
    }

    fn type_of(&mut self, itself: Variable, operations: Vec<(&str, Vec<Tree>)>) -> Tree {
        let (names, parts) = operations
            .into_iter()
            .map(|(name, parts)| (name.into(), self.function_of(parts)))
            .unzip();
        tree(Kind::TypeSignature(names), vec![itself], parts)
    }

    /// `I` is `Int` and `B` is `Bool`; `t` is a parameter that is any data type, and `T` its use.
    /// The letter `own` is the type itself, by whatever expression it is reached.
    fn builtin(&mut self, table: &[(&str, &str, &str)], own: char) -> Tree {
        let itself = self.variable("s");
        let operation = |this: &mut Self, letters: &str| {
            let binds: Vec<Variable> = letters
                .chars()
                .skip(1)
                .zip(letters.chars())
                .map(|(_, letter)| this.variable(if letter == 't' { "t" } else { "_" }))
                .collect();
            let part = |letter: char| match letter {
                _ if letter == own => used(&itself),
                'T' => used(&binds[0]),
                't' => tree(Kind::TypeSignature(Vec::new()), vec![this.variable("_")], Vec::new()),
                _ => {
                    tree(if letter == 'I' { Kind::Int } else { Kind::Bool }, Vec::new(), Vec::new())
                }
            };
            let parts = letters.chars().map(part).collect();
            tree(Kind::FunSignature, binds, parts)
        };
        let (names, parts) =
            table.iter().map(|entry| (entry.0.into(), operation(self, entry.1))).unzip();
        tree(Kind::TypeSignature(names), vec![itself], parts)
    }

    /// An expression's signature and its translation.
    fn expression(&mut self, node: &Tree) -> Result<(Tree, String)> {
        self.spend(0)?;
        typecert_syntax::deeper(|| self.expression_here(node))
    }

    fn expression_here(&mut self, node: &Tree) -> Result<(Tree, String)> {
        let Node { kind, binds, parts, span } = &**node;
        Ok(match kind {
            Kind::Use(number, _) => (self.signatures[number].clone(), self.names[number].clone()),
            Kind::Int => (self.builtin(INT, 'I'), "int'".into()),
            Kind::Bool => (self.builtin(BOOL, 'B'), "bool'".into()),
            Kind::Number(text) => (tree(Kind::Int, Vec::new(), Vec::new()), text.to_string()),
            Kind::Fun => self.function(node)?,
            Kind::Apply => self.application(node)?,
            Kind::Select(name) => {
                let (signature, text) = self.data_type(&parts[0])?;
                let position = if let Kind::TypeSignature(names) = &signature.kind {
                    names.iter().position(|own| own == name)
                } else {
                    None
                };
                let position = position.ok_or_else(|| {
                    Diagnostic::ill_typed(
                        *span,
                        format!(
                            "`{}` has no operation `{name}`: its signature is `{signature}`",
                            parts[0]
                        ),
                    )
                })?;
                (
                    self.operation(&signature, position, &parts[0])?,
                    format!("{text}.{}", position + 1),
                )
            }
            Kind::Let => {
                let (value, (signature, body)) =
                    (self.define(&binds[0], parts.get(2), &parts[0])?, self.expression(&parts[1])?);
                (
                    self.substitute(&signature, binds, &parts[..1])?,
                    format!("(let {} = {value} in {body})", self.names[&binds[0].number]),
                )
            }
            Kind::Record(names) => {
                distinct(names.iter().map(|name| &**name).chain(["mkrec"]), node)?;
                let (itself, carrier, mut operations) = (
                    self.variable("r"),
                    parts
                        .iter()
                        .try_for_each(|part| self.signature(part))
                        .and_then(|()| self.carrier(node, 0))?,
                    Vec::new(),
                );
                let (mut selectors, mut parameters, mut fields) = (
                    String::new(),
                    String::from(if parts.is_empty() { " ()" } else { "" }),
                    String::new(),
                );
                for (n, (name, part)) in (1..).zip(names.iter().zip(parts)) {
                    operations.push((&**name, vec![used(&itself), part.clone()]));
                    selectors += &format!("(fun (r : {carrier}) -> r.{n}), ");
                    parameters += &format!(" (x{n} : {})", self.ty(part, node, 0)?);
                    fields += &format!("x{n}, ");
                }
                operations.push(("mkrec", [&parts[..], &[used(&itself)]].concat()));
                (
                    self.type_of(itself, operations),
                    format!("({selectors}(fun{parameters} -> ({fields}())), ())"),
                )
            }
            Kind::Image(number) => {
                self.declare(
                    &binds[0],
                    tree(Kind::TypeSignature(Vec::new()), binds.clone(), Vec::new()),
                );
                self.values.insert(binds[0].number, node.clone());
                self.signature(&parts[0])?;
                let (carrier, inside) = (self.carrier(node, 0)?, self.ty(&parts[0], node, 0)?);
                self.images.insert(*number, format!("{carrier} = Image{number} of {inside}"));
                let itself = Variable {
                    name: if &*binds[0].name == "_" { "i".into() } else { binds[0].name.clone() },
                    ..binds[0].clone()
                };
                let operations = vec![
                    ("in", vec![parts[0].clone(), used(&itself)]),
                    ("out", vec![used(&itself), parts[0].clone()]),
                ];
                (
                    self.type_of(itself, operations),
                    format!(
                        "((fun (x : {inside}) : {carrier} -> Image{number} x), (fun (Image{number} x : {carrier}) -> x), ())"
                    ),
                )
            }
            Kind::FunSignature | Kind::TypeSignature(_) => {
                return Err(Diagnostic::ill_typed(
                    *span,
                    "a signature is no expression; `image` makes a data type of one",
                ));
            }
        })
    }

    fn function(&mut self, node: &Tree) -> Result<(Tree, String)> {
        let (itself, signature) = (&node.binds[0], &node.parts[0]);
        self.signature(signature)?;
        let (name, mut parameters) = (
            self.declare(itself, signature.clone()),
            String::from(if signature.binds.is_empty() { " ()" } else { "" }),
        );
        self.values.insert(itself.number, node.clone());
        for (parameter, own) in signature.binds.iter().zip(&signature.parts) {
            parameters.extend(
                matches!(own.kind, Kind::TypeSignature(_))
                    .then(|| format!(" #['t{}]", parameter.number)),
            );
            let ty = self.ty(own, &used(parameter), 0)?;
            parameters += &format!(" ({} : {ty})", self.names[&parameter.number]);
        }
        let (body, ty) = (
            self.at(&node.parts[1], &signature.parts[signature.binds.len()])?,
            self.ty(signature, &used(itself), 0)?,
        );
        Ok((
            signature.clone(),
            format!("(let rec {name} : {ty} = fun{parameters} -> {body} in {name})"),
        ))
    }

    fn application(&mut self, node: &Tree) -> Result<(Tree, String)> {
        let ((signature, mut text), arguments) =
            (self.expression(&node.parts[0])?, &node.parts[1..]);
        if signature.kind != Kind::FunSignature || signature.binds.len() != arguments.len() {
            return Err(Diagnostic::ill_typed(
                node.span,
                format!(
                    "something of signature `{signature}` is applied to {} argument(s)",
                    arguments.len()
                ),
            ));
        }
        for (argument, wanted) in arguments.iter().zip(&signature.parts) {
            let wanted = self.substitute(wanted, &signature.binds, arguments)?;
            let value = self.at(argument, &wanted)?;
            if let Kind::TypeSignature(_) = wanted.kind {
                text += &format!(" #[{}]", self.carrier(argument, 0)?);
            }
            text += &format!(" {value}");
        }
        Ok((
            self.substitute(&signature.parts[arguments.len()], &signature.binds, arguments)?,
            format!("({text}{})", if arguments.is_empty() { " ()" } else { "" }),
        ))
    }
}

fn distinct<'a>(mut names: impl Iterator<Item = &'a str>, place: &Node) -> Result<()> {
    let mut seen = rustc_hash::FxHashSet::default();
    names.find(|&name| !seen.insert(name)).map_or(Ok(()), |name| {
        Err(Diagnostic::ill_typed(place.span, format!("there are two operations called `{name}`")))
    })
}
