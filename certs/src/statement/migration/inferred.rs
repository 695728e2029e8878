//! The types that the new certificate proves of the file's variables, in the file's own tables.

use crate::statement::partners::Partners;
use rustc_hash::FxHashMap;
use typecert_kernel::{
    Certificate, Claim, DeclId, Declaration, Form, Head, Label, Location, Meaning, ModuleId, Name,
    Program, TypeId,
};
use typecert_syntax::{Tables, deeper};

pub(super) struct Inferred<'a> {
    /// The new certificate's program.
    program: &'a Program,
    /// The file's declaration for each of the certificate's.
    declarations: Vec<Option<DeclId>>,
    /// The certificate's type for each value, by the file's module and the value's name.
    values: FxHashMap<(ModuleId, &'a str), TypeId>,
    /// The file's type for each of the certificate's that has been needed.
    imported: FxHashMap<TypeId, TypeId>,
}

impl<'a> Inferred<'a> {
    pub fn new(new: &'a Certificate, partners: Partners) -> Inferred<'a> {
        let program = &new.program;
        let top = program.modules.iter().position(|module| module.location == Location::Top);
        let mut values = FxHashMap::default();
        let mut add = |module: Option<usize>, name: Name, ty: TypeId| {
            if let Some(module) = module.and_then(|index| partners.modules[index]) {
                values.insert((module, program.names[name.index()].as_str()), ty);
            }
        };
        for claim in &new.claims {
            match claim {
                Claim::Signature { module, entries } => {
                    for entry in entries {
                        if let Meaning::Written { ty, .. } = entry.meaning {
                            add(Some(module.index()), entry.name, ty);
                        }
                    }
                }
                Claim::Value { term, ty, .. }
                    if let Form::Variable(name) = *program.term(*term).form =>
                {
                    add(top, name, *ty);
                }
                _ => {}
            }
        }
        let declarations = partners.declarations;
        Inferred { program, declarations, values, imported: FxHashMap::default() }
    }

    /// The type that is proved of a value of one of the file's modules, if any is.
    pub fn type_of(&mut self, module: ModuleId, name: &str, file: &mut Tables) -> Option<TypeId> {
        let ty = *self.values.get(&(module, name))?;
        Some(self.import(ty, file))
    }

    fn import(&mut self, ty: TypeId, file: &mut Tables) -> TypeId {
        if let Some(&known) = self.imported.get(&ty) {
            return known;
        }
        let node = self.program.ty(ty);
        let args: Vec<TypeId> =
            node.args.iter().map(|&argument| deeper(|| self.import(argument, file))).collect();
        let head = match node.head {
            Head::Con(id) => Head::Con(self.import_declaration(id, file)),
            Head::Arrow(Label::Labelled(name)) => {
                Head::Arrow(Label::Labelled(self.import_name(name, file)))
            }
            Head::Arrow(Label::Optional(name)) => {
                Head::Arrow(Label::Optional(self.import_name(name, file)))
            }
            Head::Forall(_) => Head::FORALL,
            // No other head of a claim in `ocaml` holds an index into a table.
            head => head,
        };
        let imported = file.ty(head, &args);
        self.imported.insert(ty, imported);
        imported
    }

    fn import_name(&self, name: Name, file: &mut Tables) -> Name {
        file.name(&self.program.names[name.index()])
    }

    /// What has no partner has no components: it is a recursive type that inference has found.
    fn import_declaration(&mut self, id: DeclId, file: &mut Tables) -> DeclId {
        if let Some(partner) = self.declarations[id.index()] {
            return partner;
        }
        let original = &self.program.declarations[id.index()];
        let name = self.import_name(original.name, file);
        let parameters = original.parameters.iter().map(|&(_, variance)| (name, variance));
        let head = Declaration::new(name, parameters.collect());
        let copy = file.declare(Declaration { kind: original.kind, ..head });
        self.declarations[id.index()] = Some(copy);
        let manifest = original.manifest.map(|body| deeper(|| self.import(body, file)));
        file.program.declarations[copy.index()].manifest = manifest;
        copy
    }
}
