//! An isomorphism as an OCaml file.

use crate::identifiers::Identifiers;
use rustc_hash::FxHashMap;
use typecert_certs::witness::{Derivation, MAX_TEXT, Printer, Witness, too_long};
use typecert_kernel::{DeclId, Head, Pair, Theorem, Ty, builtin};
use typecert_syntax::print::{Names, TypeTable, variable_name};
use typecert_syntax::{Result, deeper};

pub(crate) const RESERVED: &str = "and as assert asr begin class constraint do done downto else end exception external \
false for fun function functor if in include inherit initializer land lazy let lor lsl lsr lxor match method mod \
module mutable new nonrec object of open or private rec sig struct then to true try type val virtual when while with \
int int32 int64 nativeint float char string exn bool unit list option array";

/// The declarations that OCaml needs for a theorem's types: opaque ones, and a record for each
/// quantified type. Its field takes `()`, so that the value restriction is never in the way.
pub(crate) struct Wrappers {
    identifiers: Identifiers,
    opaque: FxHashMap<(Head, usize), String>,
    /// By the type's text, with its free variables named in order.
    records: FxHashMap<String, String>,
    pub declarations: String,
}

/// How a type's variables print: those bound around it, and the free ones.
struct Variables<'f> {
    bound: Vec<String>,
    free: &'f mut dyn FnMut(Head) -> String,
}

pub(crate) fn applied(name: &str, args: &[String]) -> String {
    if args.is_empty() { name.into() } else { format!("({}) {name}", args.join(", ")) }
}

impl typecert_certs::witness::Wrappers for Wrappers {
    fn field(&mut self, theorem: &Theorem, ty: Ty) -> Result<String> {
        Ok(self.record(theorem, theorem, ty)?.0)
    }
}

impl Wrappers {
    pub fn new() -> Wrappers {
        Wrappers {
            identifiers: Identifiers::new(RESERVED),
            opaque: FxHashMap::default(),
            records: FxHashMap::default(),
            declarations: String::new(),
        }
    }

    /// The record for a quantified type, and the free variables that are its parameters.
    fn record<T: TypeTable>(
        &mut self,
        theorem: &Theorem,
        table: &T,
        ty: T::Id,
    ) -> Result<(String, Vec<Head>)> {
        let mut free: Vec<Head> = Vec::new();
        let mut number = |variable: Head| {
            free.extend((!free.contains(&variable)).then_some(variable));
            format!("'p{}", free.iter().position(|&known| known == variable).unwrap_or(0))
        };
        let body = self.write(
            theorem,
            table,
            table.node(ty).args[0],
            &mut Variables { bound: vec!["'x".into()], free: &mut number },
        )?;
        if !self.records.contains_key(&body) {
            let (name, parameters): (String, Vec<String>) = (
                self.identifiers.fresh("forall"),
                (0..free.len()).map(|n| format!("'p{n}")).collect(),
            );
            self.declarations += &format!(
                "type {} = {{ {name} : 'x. unit -> {body} }}\n",
                applied(&name, &parameters)
            );
            self.records.insert(body.clone(), name);
        }
        Ok((self.records[&body].clone(), free))
    }

    pub fn constructor(&mut self, theorem: &Theorem, head: Head, arity: usize) -> String {
        let program = &theorem.certificate().program;
        let declared =
            |id: DeclId| program.names[program.declarations[id.index()].name.index()].as_str();
        let wanted = match head {
            Head::Con(id) if id.0 < builtin::COUNT => return declared(id).into(),
            Head::Con(id) => declared(id),
            _ => "sum",
        };
        self.opaque
            .entry((head, arity))
            .or_insert_with(|| {
                let name = self.identifiers.fresh(wanted);
                self.declarations += &format!(
                    "type {}\n",
                    applied(&name, &(0..arity).map(variable_name).collect::<Vec<_>>())
                );
                name
            })
            .clone()
    }

    fn write<T: TypeTable>(
        &mut self,
        theorem: &Theorem,
        table: &T,
        ty: T::Id,
        variables: &mut Variables,
    ) -> Result<String> {
        let node = table.node(ty);
        let mut variable = |head: Head| match head {
            Head::Bound(index) => match variables.bound.len().checked_sub(index as usize + 1) {
                Some(position) => variables.bound[position].clone(),
                None => (variables.free)(Head::Bound(
                    index - typecert_syntax::next_id(&variables.bound),
                )),
            },
            _ => (variables.free)(head),
        };
        match node.head {
            Head::Var(_) | Head::Bound(_) => return Ok(variable(node.head)),
            Head::Forall(_) => {
                let (name, free) = deeper(|| self.record(theorem, table, ty))?;
                return Ok(applied(&name, &free.into_iter().map(variable).collect::<Vec<_>>()));
            }
            _ => {}
        }
        let args: Vec<String> = node
            .args
            .iter()
            .map(|&arg| deeper(|| self.write(theorem, table, arg, variables)))
            .collect::<Result<_>>()?;
        let text = match (node.head, &args[..]) {
            (Head::Arrow(_), [from, to]) => format!(
                "({from} -> {})",
                if let Head::Arrow(_) = table.node(node.args[1]).head {
                    &to[1..to.len() - 1]
                } else {
                    to
                }
            ),
            (Head::Product, []) => "unit".into(),
            (Head::Product, [only]) => only.clone(),
            (Head::Product, _) => format!("({})", args.join(" * ")),
            (head, [only]) => format!("{only} {}", self.constructor(theorem, head, 1)),
            (head, _) => applied(&self.constructor(theorem, head, args.len()), &args),
        };
        if text.len() > MAX_TEXT { Err(too_long()) } else { Ok(text) }
    }

    fn ty<T: TypeTable>(
        &mut self,
        theorem: &Theorem,
        table: &T,
        ty: T::Id,
        free: &mut dyn FnMut(Head) -> String,
    ) -> Result<String> {
        self.write(theorem, table, ty, &mut Variables { bound: Vec::new(), free })
    }
}

fn by_level(variable: Head) -> String {
    if let Head::Var(level) = variable { variable_name(level as usize) } else { "_".into() }
}

pub(crate) fn isomorphism(
    theorem: &Theorem,
    pair: &Pair,
    witnesses: [Witness; 2],
) -> Result<String> {
    let (steps, program) = (Derivation(theorem), &theorem.certificate().program);
    let (names, mut wrappers, mut functions) =
        (Names::new(program), Wrappers::new(), String::new());
    for (name, witness) in ["forward", "backward"].into_iter().zip(witnesses) {
        let (from, to) = (
            steps.ty(witness.parameter),
            wrappers.ty(theorem, theorem, steps.ty(witness.body), &mut by_level)?,
        );
        let mut images: FxHashMap<u32, String> = FxHashMap::default();
        let mut one_instance = true;
        for (level, ty) in crate::witnesses::instances(steps, witness) {
            let image = wrappers.ty(theorem, program, ty, &mut by_level)?;
            one_instance &= *images.entry(level).or_insert_with(|| image.clone()) == image;
        }
        let [parameter, body] =
            Printer::new(theorem, &names, pair, Some(&mut wrappers)).parts(witness)?;
        let parameter = if one_instance {
            let mut image = |variable: Head| match variable {
                Head::Var(level) if images.contains_key(&level) => images[&level].clone(),
                _ => by_level(variable),
            };
            format!("({parameter} : {})", wrappers.ty(theorem, theorem, from, &mut image)?)
        } else {
            let (record, variables) = (
                wrappers.identifiers.fresh(&format!("{name}Argument")),
                crate::witnesses::levels(steps, from, 0),
            );
            let variables: Vec<String> =
                variables.into_iter().map(|level| variable_name(level as usize)).collect();
            let from = wrappers.ty(theorem, theorem, from, &mut by_level)?;
            functions += &format!(
                "\n(* The argument is used at several instances, so it must be polymorphic. *)\ntype {record} = {{ {record} : {}. {from} }}\n",
                variables.join(" ")
            );
            format!("{{ {record} = {parameter} }}")
        };
        functions += &format!("\nlet {name} {parameter} : {to} =\n  {body}\n");
    }
    Ok(format!(
        "(* Two inverse functions, from a certificate that typecert's kernel has accepted. *)\n{}{}{functions}",
        if wrappers.declarations.is_empty() { "" } else { "\n" },
        wrappers.declarations
    ))
}

/// The adapters of a search, each at its type.
pub(crate) fn adapters(theorem: &Theorem) -> Result<String> {
    let (program, mut text) = (
        &theorem.certificate().program,
        String::from("(* Adapters, from a certificate that typecert's kernel has accepted. *)\n"),
    );
    let names = Names::new(program);
    for (entry, item) in
        typecert_syntax::print::signature(theorem, &names)?.iter().zip(&program.items)
    {
        let body =
            program.terms[item.index()].parts.last().map(|&body| names.term(body)).transpose()?;
        let definition = format!(
            "let {} : {} =\n  {}",
            entry.name,
            entry.ty.as_deref().unwrap_or("_"),
            body.unwrap_or_default()
        );
        // No module has such a value's path, and an attribute's contents are not typed.
        text += &match entry.name.starts_with("schematic") {
            true => format!("\n[@@@needs_a_module\n{definition}]\n"),
            false => format!("\n{definition}\n"),
        };
    }
    Ok(text)
}
