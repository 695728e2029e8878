//! An isomorphism as an OCaml file.

use super::notation::{RESERVED, abstract_type, applied};
use crate::identifiers::Identifiers;
use crate::witnesses::Isomorphism;
use rustc_hash::FxHashMap;
use typecert_certs::witness::{Derivation, MAX_TEXT, Printer, too_long};
use typecert_kernel::{DeclId, Head, Theorem, Ty, builtin};
use typecert_syntax::print::{Names, TypeTable, variable_name};
use typecert_syntax::{Result, deeper};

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
    fn record<Table: TypeTable>(
        &mut self,
        theorem: &Theorem,
        table: &Table,
        ty: Table::Id,
    ) -> Result<(String, Vec<Head>)> {
        let mut free: Vec<Head> = Vec::new();
        let mut number = |variable: Head| {
            if !free.contains(&variable) {
                free.push(variable);
            }
            format!("'p{}", free.iter().position(|&known| known == variable).unwrap_or(0))
        };
        let body = self.write(
            theorem,
            table,
            table.node(ty).args[0],
            &mut Variables { bound: vec!["'x".into()], free: &mut number },
        )?;
        if !self.records.contains_key(&body) {
            let name = self.identifiers.fresh("forall");
            let parameters: Vec<String> =
                (0..free.len()).map(|number| format!("'p{number}")).collect();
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
                self.declarations += &format!("{}\n", abstract_type(&name, arity));
                name
            })
            .clone()
    }

    fn write<Table: TypeTable>(
        &mut self,
        theorem: &Theorem,
        table: &Table,
        ty: Table::Id,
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

    fn ty<Table: TypeTable>(
        &mut self,
        theorem: &Theorem,
        table: &Table,
        ty: Table::Id,
        free: &mut dyn FnMut(Head) -> String,
    ) -> Result<String> {
        self.write(theorem, table, ty, &mut Variables { bound: Vec::new(), free })
    }
}

fn by_level(variable: Head) -> String {
    if let Head::Var(level) = variable { variable_name(level as usize) } else { "_".into() }
}

/// The two functions of an isomorphism, each at its type.
pub(crate) fn file(theorem: &Theorem, isomorphism: Isomorphism) -> Result<String> {
    let Isomorphism { types: pair, witnesses } = isomorphism;
    let steps = Derivation(theorem);
    let program = &theorem.certificate().program;
    let names = Names::new(program);
    let mut wrappers = Wrappers::new();
    let mut functions = String::new();
    for (name, witness) in ["forward", "backward"].into_iter().zip(witnesses) {
        let from = steps.ty(witness.parameter);
        let to = wrappers.ty(theorem, theorem, steps.ty(witness.body), &mut by_level)?;
        let mut images: FxHashMap<u32, String> = FxHashMap::default();
        let mut one_instance = true;
        for (level, ty) in crate::witnesses::instances(steps, witness) {
            let image = wrappers.ty(theorem, program, ty, &mut by_level)?;
            if *images.entry(level).or_insert_with(|| image.clone()) != image {
                one_instance = false;
            }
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
            let record = wrappers.identifiers.fresh(&format!("{name}Argument"));
            let variables = crate::witnesses::levels(steps, from, 0);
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
