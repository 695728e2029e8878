//! Copies, out of the types of a whole library, the few that a certificate needs.

use super::encoding::{Encoded, Encoding, Member, escaped};
use rustc_hash::FxHashMap;
use typecert_kernel::{Comparison, Declaration, Head, Kind, Program, System, Type, TypeId};
use typecert_syntax::{Tables, deeper};

/// The program for some comparisons, which are rewritten to use its types. Only the classes that
/// they look into keep their equations, and all others become atoms.
pub(super) fn program(encoding: &Encoding, comparisons: &mut [Comparison]) -> Program {
    let mut copier =
        Copier { encoding, target: Tables::new(System::Sub), copies: FxHashMap::default() };
    for ty in looked_into(&encoding.tables, comparisons) {
        if let Some(encoded) = encoding.encoded.get(&ty) {
            copier.copy_equation(ty, encoded);
        }
    }
    for comparison in comparisons {
        comparison.left = copier.copy(comparison.left);
        comparison.right = copier.copy(comparison.right);
    }
    copier.target.program
}

/// The types whose structure some comparison depends on, each once.
fn looked_into(tables: &Tables, comparisons: &[Comparison]) -> Vec<TypeId> {
    let mut types = Vec::new();
    for &Comparison { left, right, .. } in comparisons {
        let is_trivial = left == right || tables.node(right).head == Head::Top;
        if !is_trivial {
            types.extend([left, right]);
        }
    }
    types.sort_unstable();
    types.dedup();
    types
}

struct Copier<'a> {
    encoding: &'a Encoding<'a>,
    target: Tables,
    /// For each type of the encoding that has been copied, its copy.
    copies: FxHashMap<TypeId, TypeId>,
}

impl Copier<'_> {
    /// Copies a type. Each name in it becomes an atom, until it is given its equation.
    fn copy(&mut self, ty: TypeId) -> TypeId {
        if let Some(&known) = self.copies.get(&ty) {
            return known;
        }
        let source = &self.encoding.tables;
        let Type { head, args } = source.node(ty);
        let mut arguments = Vec::with_capacity(args.len());
        for &argument in args {
            arguments.push(deeper(|| self.copy(argument)));
        }
        let head = match head {
            Head::Con(id) => {
                let name = self.target.name(source.text(source.declaration(id).name));
                let atom = Declaration { assumed: true, ..Declaration::new(name, Vec::new()) };
                Head::Con(self.target.declare(atom))
            }
            head => head,
        };
        let copy = self.target.ty(head, &arguments);
        self.copies.insert(ty, copy);
        copy
    }

    /// Copies the type of a class together with its equation and its attributes.
    fn copy_equation(&mut self, ty: TypeId, encoded: &Encoded) {
        let source = &self.encoding.tables;
        let copy = self.copy(ty);
        let Head::Con(source_id) = source.node(ty).head else { return };
        let Head::Con(target_id) = self.target.node(copy).head else { return };
        let mut manifest = None;
        if let Some(bag) = source.declaration(source_id).manifest {
            manifest = Some(self.copy(bag));
        }
        let mut names = Vec::new();
        for attribute in attributes(self.encoding, encoded) {
            names.push(self.target.name(&escaped(&attribute)));
        }
        let declaration = &mut self.target.program.declarations[target_id.index()];
        declaration.kind = Kind::Equation;
        declaration.manifest = manifest;
        declaration.attributes = names;
    }
}

/// What `export --to java` needs to know of a class, as `spec/index.md` describes it: one attribute
/// for the class and its supertypes, and then one for each member.
fn attributes(encoding: &Encoding, encoded: &Encoded) -> Vec<String> {
    let mut words = vec![if encoded.class.is_open { "interface" } else { "class" }];
    words.extend(encoding.ancestors(encoded.class).iter().map(|class| class.name.as_str()));
    let mut attributes = vec![words.join(":")];
    attributes.extend(encoded.members.iter().map(member_attribute));
    attributes
}

fn member_attribute(member: &Member) -> String {
    match *member {
        Member::Is(_) => "is".into(),
        Member::Method { method, receiver, is_bridged } => {
            let kind = if is_bridged { "bridged" } else { "method" };
            let mut words = vec![kind, receiver, &method.name, &method.result];
            words.extend(method.parameters.iter().map(String::as_str));
            words.join(":")
        }
    }
}
