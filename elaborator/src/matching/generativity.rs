//! Whether a module brings types of its own.

use typecert_kernel::{DeclId, Head, ModuleId, Owned, Role, Shape, Space};
use typecert_syntax::lower::Lowering;
use typecert_syntax::{Result, Tables};

/// Whether a module has a module type, or a type that is no abbreviation, or may have one unseen.
pub fn has_new_type(lowering: &mut Lowering, module: ModuleId) -> Result<bool> {
    match (lowering.shape(module), lowering.base_shape(module)) {
        (Shape::Alias(_), _) => return Ok(false),
        (_, Shape::Abstract) => return Ok(true),
        (_, Shape::Functor { .. }) => {
            let result = lowering.side(module, Role::Result)?;
            return lowering.indirectly(|lowering| has_new_type(lowering, result));
        }
        _ => {}
    }
    for listed in lowering.complete(module)? {
        if listed.space == Space::Value {
            continue;
        }
        let is_new = match lowering.find(module, listed.space, listed.name)? {
            None => false,
            Some(Owned::Declaration(id)) if listed.space == Space::Exception => {
                lowering.finish_bodies()?;
                has_inline_record(lowering.tables(), id)
            }
            Some(Owned::Declaration(id)) => lowering.tables().declaration(id).expansion().is_none(),
            Some(Owned::Module(_)) if listed.space == Space::ModuleType => true,
            Some(Owned::Module(part)) => {
                lowering.indirectly(|lowering| has_new_type(lowering, part))?
            }
        };
        if is_new {
            return Ok(true);
        }
    }
    Ok(false)
}

fn has_inline_record(tables: &Tables, exception: DeclId) -> bool {
    let mut arguments = tables.declaration(exception).components[0].types.iter();
    arguments.any(|&ty| matches!(tables.node(ty).head, Head::Con(id) if tables.is_inline(id)))
}
