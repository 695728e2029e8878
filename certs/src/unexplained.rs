//! The types that a report would name before it says what they are. Unless it then does, a
//! certificate could declare `int` to mean `bool`, and seem to give `true` the type `int`.

use crate::declarations;
use rustc_hash::FxHashMap;
use typecert_kernel::{
    Certificate, Claim, DeclId, Export, Head, Home, Program, TermId, TypeId, Variance, builtin,
};
use typecert_syntax::is_inline;
use typecert_syntax::print::{is_anonymous, is_foreign};

/// The declarations that a report must spell out, in the order in which they are declared.
///
/// It goes through the certificate as the reader goes through the report: first the claims about
/// types, then the signature, and then the assumptions.
pub(crate) fn unexplained(certificate: &Certificate) -> Vec<DeclId> {
    let program = &certificate.program;
    let mut walk = Walk::new(program);
    walk.claims(certificate);
    walk.signature(certificate);
    walk.assumptions();
    let mut found = walk.unexplained;
    found.retain(|&id| is_worth_saying(program, id));
    found.sort();
    found
}

/// What the reader of a report has met so far.
struct Walk<'a> {
    program: &'a Program,
    /// For each type, whether it has been walked.
    is_seen: Vec<bool>,
    /// For each declaration, whether the reader can tell what its name means.
    is_known: Vec<bool>,
    /// The declarations that were mentioned while they were not known.
    unexplained: Vec<DeclId>,
}

impl<'a> Walk<'a> {
    fn new(program: &'a Program) -> Walk<'a> {
        // A built-in type is the same everywhere, and an assumed one is listed as an assumption.
        let is_foreign = is_foreign(program);
        let is_known = declarations(program)
            .map(|(id, declaration)| match declaration.home {
                Some(Home::Member { module, .. }) if is_foreign[module.index()] => true,
                _ => id.0 < builtin::COUNT || declaration.assumed,
            })
            .collect();
        let is_seen = vec![false; program.types.len()];
        Walk { program, is_seen, is_known, unexplained: Vec::new() }
    }

    fn claims(&mut self, certificate: &Certificate) {
        for claim in &certificate.claims {
            match claim {
                // The first names no type, and the second is printed in the signature.
                Claim::Program(_) | Claim::Value { .. } => {}
                // A module's signature is printed only with types that it has declared or assumed.
                Claim::Signature { .. } | Claim::Matches(_) => {}
                Claim::Member { ty, .. } => self.mention([*ty]),
                Claim::Compared { comparison, .. } => {
                    let comparison = &certificate.comparisons[*comparison as usize];
                    self.mention([comparison.left, comparison.right]);
                }
                Claim::Isomorphic { types, .. } => self.mention([types.left, types.right]),
                Claim::Instance { types, solution, .. } | Claim::Unifies { types, solution } => {
                    self.mention([types.left, types.right]);
                    self.mention(solution.iter().map(|&(_, image)| image));
                }
            }
        }
    }

    fn signature(&mut self, certificate: &Certificate) {
        let program = self.program;
        let mut claimed: FxHashMap<TermId, Vec<TypeId>> = FxHashMap::default();
        for claim in &certificate.claims {
            if let Claim::Value { term, ty, .. } = *claim {
                claimed.entry(term).or_default().push(ty);
            }
        }
        for export in &program.exports {
            match export {
                Export::Value(term) | Export::External { term, .. } => {
                    let types = claimed.remove(term).unwrap_or_default();
                    self.mention(types);
                }
                Export::Types { declarations, .. } => {
                    // The types of one group may mention one another.
                    for id in declarations {
                        self.is_known[id.index()] = true;
                    }
                    self.mention(declarations.iter().flat_map(|&id| types_in(program, id)));
                }
                Export::Module { .. } => {}
            }
        }
    }

    fn assumptions(&mut self) {
        let program = self.program;
        let assumed = declarations(program).filter(|(_, declaration)| declaration.assumed);
        self.mention(assumed.flat_map(|(id, _)| types_in(program, id)));
        self.mention(program.assumptions.iter().map(|assumption| assumption.ty));
    }

    /// Notes each declaration in these types that is not yet known.
    fn mention(&mut self, types: impl IntoIterator<Item = TypeId>) {
        let mut pending = Vec::from_iter(types);
        while let Some(ty) = pending.pop() {
            if self.is_seen[ty.index()] {
                continue;
            }
            self.is_seen[ty.index()] = true;
            let node = self.program.ty(ty);
            pending.extend(node.args);
            if let Head::Con(id) = node.head
                && !self.is_known[id.index()]
            {
                self.is_known[id.index()] = true;
                self.unexplained.push(id);
                // Its explanation will mention more types.
                pending.extend(types_in(self.program, id));
            }
        }
    }
}

/// The types that a declaration is written with.
fn types_in(program: &Program, id: DeclId) -> impl Iterator<Item = TypeId> {
    program.declarations[id.index()].all_types()
}

/// Whether the reader could be misled if a declaration were left out.
fn is_worth_saying(program: &Program, id: DeclId) -> bool {
    let declaration = &program.declarations[id.index()];
    // An anonymous recursive type is printed by its contents, and not by its name.
    if is_anonymous(program, declaration) {
        return false;
    }
    // So is the type of a first-class module.
    if matches!(declaration.home, Some(Home::Package { .. })) {
        return false;
    }
    // So is an inline record, within its constructor.
    if is_inline(program, id) {
        return false;
    }
    // In a signature, every name is to be declared.
    if !program.exports.is_empty() {
        return true;
    }
    // In a claim about types alone, the reader takes a name for an opaque type. That is wrong if
    // it is equal to another type,
    if declaration.manifest.is_some() {
        return true;
    }
    // or if subtyping sees through one of its parameters.
    if declaration.parameters.iter().any(|&(_, variance)| variance != Variance::BOTH) {
        return true;
    }
    // The name of a built-in type would be taken for that type, and so would `top` and `bot`.
    let name = program.names[declaration.name.index()].as_str();
    declaration.name.0 < builtin::COUNT || matches!(name, "top" | "bot")
}
