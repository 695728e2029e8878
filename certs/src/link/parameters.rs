//! A user that names `F(X).t`, and never applies `F`, lists only some of what the parameter asks for.
//! It has matched nothing with that signature, so its certificate holds whatever else is in it.

use super::merging::Carried;
use typecert_kernel::{Meaning, ModuleId, Space};
use typecert_syntax::Result;
use typecert_syntax::lower::{Lowering, Substitution, Value, WrittenValue};

/// Gives a parameter that the user lists only in part the other values of the provider's.
pub(super) fn complete_parameter(
    lowering: &mut Lowering,
    carried: &Carried,
    assumed: ModuleId,
    actual: ModuleId,
) -> Result<()> {
    let structure = lowering.base(assumed);
    if !carried.partial.contains(&structure) {
        return Ok(());
    }
    let mut substitution = Substitution::matching(structure, actual);
    substitution.repeats = false;
    for listed in lowering.names_in(actual)? {
        if listed.space != Space::Value || lowering.value_of(structure, listed.name)?.is_some() {
            continue;
        }
        let Some(Value::Written(value)) = lowering.value_of(actual, listed.name)? else { continue };
        let WrittenValue { ty, names, primitive } = value;
        let ty = lowering.type_image(&substitution, ty)?;
        let meaning = Meaning::Written { ty, names, primitive };
        lowering.add_entry(structure, Space::Value, listed.name, meaning);
    }
    Ok(())
}
