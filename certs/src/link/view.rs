//! What a user assumes of its provider's file.

use super::Pair;
use super::homes::Homes;
use super::structures::{list_members, without_terms};
use crate::declarations;
use rustc_hash::{FxHashMap, FxHashSet};
use typecert_kernel::{AssumptionId, Kind, Layout, Location, ModuleId, Name, Program};
use typecert_syntax::Tables;
use typecert_syntax::lower::Storage;
use typecert_syntax::print::Names;

/// A user's tables, in which the provider's file is a module.
pub(super) struct View {
    pub program: Program,
    /// The provider's file.
    pub file: ModuleId,
    /// The module and the name of each assumed value that has them.
    pub values: FxHashMap<AssumptionId, (ModuleId, Name)>,
    /// The user's terms have modules in them, so its report lists the shapes of other files'.
    pub lists_shapes: bool,
}

impl View {
    /// `offered` is the provider's program, with its layouts.
    pub fn new(pair: &Pair, offered: &Program) -> Option<View> {
        let has_modules = !pair.user.unit.program().modules.is_empty();
        let mut view = if has_modules { by_identity(pair)? } else { by_name(pair, offered) };
        list_members(&mut view.program);
        Some(view)
    }
}

fn by_identity(pair: &Pair) -> Option<View> {
    let program = pair.user.unit.program();
    let name = &pair.provider.unit.module;
    let (file, _) = (0..).map(ModuleId).zip(&program.modules).find(|(_, module)| {
        matches!(module.location, Location::File { name: own, standard: false } if pair.user.text(own) == name)
    })?;
    let assumptions = (0..).map(AssumptionId).zip(&program.assumptions);
    let values = assumptions.filter_map(|(id, value)| Some((id, value.home?))).collect();
    let lists_shapes = Names::new(program).has_module_terms();
    Some(View { program: without_terms(program), file, values, lists_shapes })
}

/// In version 1, what belongs to the file shows only in names.
fn by_name(pair: &Pair, offered: &Program) -> View {
    let Pair { user, provider, .. } = pair;
    let program = user.unit.program();
    let prefix = format!("{}.", provider.unit.module);
    let mut tables = Tables::of(without_terms(program));
    let mut homes = Homes::new(&mut tables, None);
    homes.place_inline_records();
    // It does not say how an interface groups its types, so that is taken to be as in the provider.
    let boxed = boxed_records_of_floats(offered);
    homes.mark_flat_records(&[], |name| {
        name.strip_prefix(&prefix).is_none_or(|path| !boxed.contains(path))
    });
    for (id, _) in declarations(program) {
        if let Some(name) = user.global_name(id)
            && let Some(path) = name.strip_prefix(&prefix)
        {
            homes.place(id, path);
        }
    }
    let mut values = FxHashMap::default();
    for (id, assumption) in (0..).map(AssumptionId).zip(&program.assumptions) {
        if let Some(path) = user.text(assumption.name).strip_prefix(&prefix)
            && user.is_provided_by(id, provider)
        {
            values.insert(id, homes.locate(path));
        }
    }
    let file = homes.file;
    View { program: tables.program, file, values, lists_shapes: false }
}

/// The names of a program's own records that hold only floats, and yet are not flat.
fn boxed_records_of_floats(program: &Program) -> FxHashSet<&str> {
    let mut storage = Storage::default();
    let mut names = FxHashSet::default();
    for (id, declaration) in declarations(program) {
        let is_boxed = declaration.kind == Kind::Record && program.layout(id) == Layout::Boxed;
        if is_boxed && !declaration.assumed && storage.holds_only_floats(program, id) {
            names.insert(program.names[declaration.name.index()].as_str());
        }
    }
    names
}
