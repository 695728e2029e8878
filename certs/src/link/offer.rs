//! A provider as a module that the kernel can match.

use super::homes::{Homes, declarations_of};
use super::origins::Origins;
use super::structures::{add_entry, list_members, top, without_terms};
use rustc_hash::FxHashMap;
use typecert_kernel::{
    Certificate, Claim, DeclId, Export, Head, Home, Meaning, ModuleId, Name, Owned, Primitive,
    Program, Shape, StepRows, TypeId,
};
use typecert_syntax::Tables;

/// What a provider has proved.
pub(super) struct Offer<'a> {
    pub program: Program,
    /// The module that its users see.
    pub module: ModuleId,
    /// Its certificate, if the types of the module's values follow from the steps.
    derivation: Option<&'a Certificate>,
}

impl<'a> Offer<'a> {
    /// A program that lists its members offers nothing unless it is claimed to be well typed.
    pub fn new(provider: &Origins<'a>) -> Option<Offer<'a>> {
        let certificate = provider.unit.theorem.certificate();
        let program = &certificate.program;
        let mut offer = match top(program) {
            Some(module) if is_listed(program, module) => {
                program_claim(certificate)?;
                Offer { program: program.clone(), module, derivation: Some(certificate) }
            }
            top => of_exports(provider, top),
        };
        list_members(&mut offer.program);
        Some(offer)
    }

    /// A certificate about an extension of the offer's program, to which claims can be added.
    pub fn certificate(&self, program: Program) -> Certificate {
        let Some(original) = self.derivation else {
            let steps = StepRows::default();
            return Certificate { program, comparisons: Vec::new(), steps, claims: Vec::new() };
        };
        Certificate {
            program,
            comparisons: original.comparisons.clone(),
            steps: original.steps.clone(),
            claims: program_claim(original).into_iter().cloned().collect(),
        }
    }
}

fn program_claim(certificate: &Certificate) -> Option<&Claim> {
    certificate.claims.iter().find(|claim| matches!(claim, Claim::Program(_)))
}

/// Whether the program lists its members as a module does.
fn is_listed(program: &Program, top: ModuleId) -> bool {
    matches!(program.module(top).shape, Shape::Structure { complete: true, .. })
}

/// A program with exports becomes a file, whose signature is what the theorem claims of them.
fn of_exports<'a>(provider: &Origins, top: Option<ModuleId>) -> Offer<'a> {
    let certificate = provider.unit.theorem.certificate();
    let mut tables = Tables::of(without_terms(&certificate.program));
    let mut homes = Homes::new(&mut tables, top);
    homes.place_inline_records();
    homes.order_inline_records();
    if top.is_none() {
        homes.mark_flat_records(&certificate.program.exports, |_| true);
    }
    let mut exported: Vec<DeclId> = declarations_of(&certificate.program.exports).concat();
    // Of two with one name, the later is meant.
    exported.sort();
    for &id in exported.iter().rev() {
        export_declaration(&mut homes, id);
    }
    export_values(&mut homes, provider);
    let module = homes.file;
    Offer { program: tables.program, module, derivation: None }
}

fn export_declaration(homes: &mut Homes, id: DeclId) {
    let declaration = homes.tables.declaration(id);
    match declaration.home {
        // What the provider only assumes, it does not prove.
        _ if declaration.assumed => {}
        Some(Home::Member { module, key }) if module == homes.file => {
            let space = declaration.space();
            let meaning = Meaning::Own(Owned::Declaration(id));
            add_entry(&mut homes.tables.program, module, space, key, meaning);
        }
        Some(_) => {}
        None => {
            let path = homes.tables.text(declaration.name).to_owned();
            homes.place(id, &path);
        }
    }
}

fn export_values(homes: &mut Homes, provider: &Origins) {
    let mut claimed = FxHashMap::default();
    for claim in &provider.unit.theorem.certificate().claims {
        if let Claim::Value { term, ty, .. } = *claim {
            claimed.insert(term, ty);
        }
    }
    for (path, export) in provider.values() {
        let (Export::Value(term) | Export::External { term, .. }) = export else { continue };
        let Some(&ty) = claimed.get(term) else { continue };
        let primitive = primitive(homes.tables, export, ty);
        homes.add_value(path, Meaning::Written { ty, names: Vec::new(), primitive });
    }
}

/// An export keeps the attributes of an `external` as they are written, and matching compares them
/// with one on each argument.
fn primitive(tables: &mut Tables, export: &Export, mut ty: TypeId) -> Option<Primitive> {
    let Export::External { symbols, attributes: written, .. } = export else { return None };
    let (symbol, rest) = symbols.split_first()?;
    // The words "noalloc" and "float" among the symbols are an older spelling of attributes.
    let mut written = written.clone();
    let is_noalloc = rest.first().is_some_and(|word| **word == *b"noalloc");
    let native = &rest[usize::from(is_noalloc)..];
    let takes_floats = native.get(1).is_some_and(|word| **word == *b"float");
    if is_noalloc || takes_floats {
        written.push((0, tables.name("noalloc")));
    }
    if takes_floats {
        written.push((0, tables.name("unboxed")));
    }
    let native = native.first().filter(|native| !native.is_empty());
    let symbols = [symbol].into_iter().chain(native).cloned().collect();
    let mut arity = 0;
    while let Head::Arrow(_) = tables.node(ty).head {
        arity += 1;
        ty = tables.node(ty).args[1];
    }
    let mut attributes: Vec<(u32, Name)> = Vec::new();
    for (position, name) in written {
        match (position, tables.text(name)) {
            (0, "unboxed" | "untagged") => attributes.extend((1..=arity + 1).map(|at| (at, name))),
            (0, "noalloc") | (1.., _) => attributes.push((position, name)),
            _ => {}
        }
    }
    attributes.sort();
    attributes.dedup();
    Some(Primitive { symbols, arity, attributes })
}
