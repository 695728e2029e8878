//! The types that a report would name before it says what they are. Unless it then does, a
//! certificate could declare `int` to mean `bool`, and seem to give `true` the type `int`.

use rustc_hash::FxHashMap;
use typecert_kernel::{
    Certificate, Claim, DeclId, Export, Head, Program, TermId, TypeId, Variance, builtin,
};
use typecert_syntax::is_inline;
use typecert_syntax::print::is_anonymous;

/// Follows the report: its claims about types, its signature in order, and its assumptions.
pub(crate) fn unexplained(certificate: &Certificate) -> Vec<DeclId> {
    let program = &certificate.program;
    let mut walk = Walk {
        program,
        seen: vec![false; program.types.len()],
        known: (0..)
            .zip(&program.declarations)
            .map(|(id, own)| id < builtin::COUNT || own.assumed)
            .collect(),
        found: Vec::new(),
    };
    let mut claimed: FxHashMap<TermId, Vec<TypeId>> = FxHashMap::default();
    for claim in &certificate.claims {
        match claim {
            Claim::Program(_) => {}
            Claim::Compared { comparison, .. } => {
                let own = &certificate.comparisons[*comparison as usize];
                walk.mention([own.left, own.right]);
            }
            Claim::Value { term, ty, .. } => claimed.entry(*term).or_default().push(*ty),
            Claim::Isomorphic { types, .. } => walk.mention([types.left, types.right]),
            Claim::Instance { types, solution, .. } | Claim::Unifies { types, solution } => {
                walk.mention([types.left, types.right]);
                walk.mention(solution.iter().map(|binding| binding.1));
            }
        }
    }
    for export in &program.exports {
        match export {
            Export::Value(term) | Export::External { term, .. } => {
                walk.mention(claimed.remove(term).unwrap_or_default())
            }
            Export::Types { declarations, .. } => {
                declarations.iter().for_each(|id| walk.known[id.index()] = true);
                walk.mention(declarations.iter().flat_map(|&id| body(program, id)));
            }
            Export::Module { .. } => {}
        }
    }
    let assumed = (0..).map(DeclId).zip(&program.declarations).filter(|(_, own)| own.assumed);
    walk.mention(assumed.flat_map(|(id, _)| body(program, id)));
    walk.mention(program.assumptions.iter().map(|assumption| assumption.ty));
    walk.found.retain(|&id| is_worth_saying(program, id));
    walk.found.sort();
    walk.found
}

struct Walk<'a> {
    program: &'a Program,
    seen: Vec<bool>,
    known: Vec<bool>,
    found: Vec<DeclId>,
}

impl Walk<'_> {
    fn mention(&mut self, types: impl IntoIterator<Item = TypeId>) {
        let mut pending = Vec::from_iter(types);
        while let Some(ty) = pending.pop() {
            if std::mem::replace(&mut self.seen[ty.index()], true) {
                continue;
            }
            let node = &self.program.types[ty.index()];
            pending.extend(&node.args);
            if let Head::Con(id) = node.head
                && !std::mem::replace(&mut self.known[id.index()], true)
            {
                self.found.push(id);
                pending.extend(body(self.program, id));
            }
        }
    }
}

fn body(program: &Program, id: DeclId) -> impl Iterator<Item = TypeId> {
    let declaration = &program.declarations[id.index()];
    let components = declaration.components.iter().flat_map(|own| own.types.iter().copied());
    components.chain(declaration.manifest)
}

/// Some types print by their contents, and in a claim about types alone a name is opaque by default.
fn is_worth_saying(program: &Program, id: DeclId) -> bool {
    let declaration = &program.declarations[id.index()];
    let name = program.names[declaration.name.index()].as_str();
    let is_unfolded = is_anonymous(program, declaration);
    let is_opaque = declaration.manifest.is_none()
        && declaration.parameters.iter().all(|parameter| parameter.1 == Variance::BOTH);
    let looks_built_in = declaration.name.0 < builtin::COUNT || matches!(name, "top" | "bot");
    let goes_without_saying = program.exports.is_empty() && is_opaque && !looks_built_in;
    !(is_unfolded || is_inline(program, id) || goes_without_saying)
}
