//! Claims the members of a module, and of each module that printing its signature will need.

use crate::infer::Inference;
use rustc_hash::FxHashSet;
use typecert_kernel::{Claim, Entry, Location, Meaning, ModuleId, Name, Owned, Role, Shape, Space};
use typecert_syntax::keys::is_made_up;
use typecert_syntax::lower::{Lowering, Value, WrittenValue};
use typecert_syntax::{Result, deeper};

/// What there is to claim of one module.
enum Outline {
    /// Only what there is of these others.
    Others(Vec<ModuleId>),
    /// Its members, whose meanings are still to be found.
    Members(Vec<Entry>),
}

fn outline(lowering: &mut Lowering, module: ModuleId) -> Result<Outline> {
    let is_alias = matches!(lowering.shape(module), Shape::Alias(_));
    let named =
        if is_alias { Some(lowering.canonical(module)) } else { lowering.named_type(module) };
    if let Some(named) = named {
        let others = if has_public_name(lowering, named) { Vec::new() } else { vec![named] };
        return Ok(Outline::Others(others));
    }
    if let Shape::Functor { generative } = *lowering.base_shape(module) {
        let mut sides = vec![lowering.side(module, Role::Result)?];
        if !generative {
            sides.push(lowering.side(module, Role::Parameter)?);
        }
        return Ok(Outline::Others(sides));
    }
    let mut entries = Vec::new();
    for listed in lowering.complete(module)? {
        let name = lowering.tables().name(listed.name);
        let meaning = Meaning::Variable;
        entries.push(Entry { space: listed.space, name, meaning, continues: listed.continues });
    }
    Ok(Outline::Members(entries))
}

/// Whether a module or a module type is another file's, and any program can write its path.
fn has_public_name(lowering: &Lowering, module: ModuleId) -> bool {
    let program = lowering.program();
    let is_no_member = match program.module(module).location {
        Location::Part { key, .. } => is_made_up(&program.names[key.index()]),
        _ => false,
    };
    lowering.is_foreign(module) && !is_no_member
}

impl Inference<'_> {
    /// Claims the signature of the program or of an interface. Its unknowns become weak variables.
    pub(in crate::infer) fn claim_signatures(
        &mut self,
        root: ModuleId,
        claims: &mut Vec<Claim>,
    ) -> Result<()> {
        let mut seen = FxHashSet::default();
        let mut weak_count = 0;
        self.claim_signature(root, &mut seen, &mut weak_count, claims)
    }

    fn claim_signature(
        &mut self,
        module: ModuleId,
        seen: &mut FxHashSet<ModuleId>,
        weak_count: &mut u32,
        claims: &mut Vec<Claim>,
    ) -> Result<()> {
        if !seen.insert(module) {
            return Ok(());
        }
        let mut entries = match self.ask_modules(|lowering| outline(lowering, module))? {
            Outline::Members(entries) => entries,
            Outline::Others(others) => {
                for other in others {
                    deeper(|| self.claim_signature(other, seen, weak_count, claims))?;
                }
                return Ok(());
            }
        };
        for Entry { space, name, meaning, .. } in &mut entries {
            if *space == Space::Value {
                *meaning = self.written_value(module, *name, weak_count)?;
                continue;
            }
            let owned =
                self.ask_modules(|lowering| lowering.find_by_name(module, *space, *name))?;
            let owned = owned.expect("the module lists this member");
            *meaning = Meaning::Own(owned);
            if let Owned::Module(part) = owned {
                deeper(|| self.claim_signature(part, seen, weak_count, claims))?;
            }
        }
        claims.push(Claim::Signature { module, entries });
        Ok(())
    }

    fn written_value(
        &mut self,
        module: ModuleId,
        name: Name,
        weak_count: &mut u32,
    ) -> Result<Meaning> {
        let value = self.value_of(module, name)?;
        if let Value::Written(WrittenValue { ty, names, primitive }) = value {
            return Ok(Meaning::Written { ty, names, primitive });
        }
        let scheme = self.scheme_of_value(&value, name)?;
        let parameters = self.graph.parameters(scheme.variables.len());
        let ty = self.graph.replace(scheme.ty, &scheme.variables, &parameters);
        let ty = self.export_with_weak(ty, weak_count);
        let unnamed = self.graph.tables.name("_");
        Ok(Meaning::Written {
            ty,
            names: self.variable_names(&scheme.variables, unnamed),
            primitive: None,
        })
    }
}
