//! Whether a user and a provider lay out the values of a type alike. Each is compiled by what its
//! own declarations show.

use typecert_kernel::{DeclId, Export, Head, Kind, Program};
use typecert_syntax::lower::Layouts;

/// A type as one file declares or assumes it.
#[derive(Clone, Copy)]
pub(super) struct Declared<'a> {
    pub program: &'a Program,
    pub id: DeclId,
}

pub(super) fn same_layout(assumed: Declared, actual: Declared) -> bool {
    let mut user = Layouts::new(assumed.program);
    let mut provider = Layouts::new(actual.program);
    let declaration = &assumed.program.declarations[assumed.id.index()];
    if declaration.kind == Kind::Abstract {
        // The user may store an immediate value without telling the garbage collector.
        return declaration.manifest.is_some()
            || user.immediacy(assumed.id) <= provider.immediacy(actual.id);
    }
    if user.is_unboxed(assumed.id) != provider.is_unboxed(actual.id) {
        return false;
    }
    // A certificate does not say how an interface groups its types. So if both files see floats,
    // the interface is taken to group them as the provider does.
    match (user.is_record_of_floats(assumed.id), provider.is_record_of_floats(actual.id)) {
        (false, true) => needs_own_group(actual, &mut provider),
        (true, false) => false,
        _ => true,
    }
}

/// Whether a field is a float only by a definition in the record's own group, as in
/// `type t = { x : u } and u = float`. OCaml does not store such a record flat.
fn needs_own_group(Declared { program, id }: Declared, layouts: &mut Layouts) -> bool {
    let group = program.exports.iter().find_map(|export| match export {
        Export::Types { declarations, .. } if declarations.contains(&id) => Some(declarations),
        _ => None,
    });
    let Some(group) = group else { return false };
    let fields = &program.declarations[id.index()].components;
    fields.iter().flat_map(|field| &field.types).any(|&ty| {
        let mut node = program.ty(ty);
        while let Head::Con(head) = node.head {
            if group.contains(&head) {
                return true;
            }
            let Some(position) = layouts.wrapped_parameter(head) else { break };
            node = program.ty(node.args[position]);
        }
        false
    })
}
