//! Carries a user's types into its provider's tables, where equal types have equal indices.

use super::origins::Origins;
use crate::declarations;
use rustc_hash::{FxHashMap, FxHashSet};
use typecert_kernel::{
    DeclId, Declaration, Export, Head, Kind, Label, Name, Program, TermRows, TypeId, Variance,
    builtin,
};
use typecert_syntax::{OwnedType, Tables, deeper};

/// One user and one of its providers.
pub(super) struct Bridge<'a> {
    pub user: &'a Origins<'a>,
    pub provider: &'a Origins<'a>,
    /// A copy of the user's types and declarations.
    pub user_tables: Tables,
    /// A copy of the provider's, to which the carried types are added.
    pub provider_tables: Tables,
    /// The provider's declaration for each type and exception of the user's that has one.
    counterparts: FxHashMap<DeclId, DeclId>,
    /// What each of the user's types has become.
    carried: FxHashMap<TypeId, TypeId>,
}

impl<'a> Bridge<'a> {
    /// `means_the_same` says whether both files mean one module by a name.
    pub fn new(
        user: &'a Origins<'a>,
        provider: &'a Origins<'a>,
        means_the_same: impl Fn(&str) -> bool,
    ) -> Bridge<'a> {
        let provider_tables = without_terms(provider.unit.program());
        let offered = offered_types(provider, &provider_tables, means_the_same);
        let mut counterparts = FxHashMap::default();
        for (id, wanted) in declarations(user.unit.program()) {
            if let Some(&found) = user.global_name(id).and_then(|name| offered.get(&name))
                && can_stand_for(provider_tables.declaration(found), wanted)
            {
                counterparts.insert(id, found);
            }
        }
        Bridge {
            user,
            provider,
            user_tables: without_terms(user.unit.program()),
            provider_tables,
            counterparts,
            carried: FxHashMap::default(),
        }
    }

    /// The provider's declaration for a type or an exception that the user assumes.
    pub fn counterpart(&self, id: DeclId) -> Option<DeclId> {
        self.counterparts.get(&id).copied()
    }

    /// Takes a type of the user's to be none of the provider's after all.
    pub fn separate(&mut self, id: DeclId) {
        self.counterparts.remove(&id);
        self.carried.clear();
    }

    /// Whether a type of the user is a type of the provider, once abbreviations are expanded.
    pub fn is_equal(&mut self, assumed: TypeId, actual: TypeId) -> bool {
        let carried = self.carry(assumed);
        let actual = self.provider_tables.expanded(actual);
        carried == Some(actual)
    }

    /// A type of the user in the provider's tables, with its abbreviations expanded; or nothing, if
    /// it means nothing there.
    pub fn carry(&mut self, ty: TypeId) -> Option<TypeId> {
        let ty = self.user_tables.expanded(ty);
        if let Some(&known) = self.carried.get(&ty) {
            return Some(known);
        }
        let OwnedType { head, args } = self.user_tables.owned_node(ty);
        let args = deeper(|| self.carry_all(&args))?;
        // In OCaml, quantifiers stand only at the front of a type.
        if !head.is_binder() && args.iter().any(|&arg| self.provider_tables.is_quantified(arg)) {
            return None;
        }
        let head = self.carry_head(head)?;
        let carried = self.provider_tables.ty(head, &args);
        // The provider may know a type to be an abbreviation where the user does not.
        let carried = self.provider_tables.expanded(carried);
        self.carried.insert(ty, carried);
        Some(carried)
    }

    fn carry_all(&mut self, types: &[TypeId]) -> Option<Vec<TypeId>> {
        let mut carried = Vec::with_capacity(types.len());
        for &ty in types {
            carried.push(self.carry(ty)?);
        }
        Some(carried)
    }

    fn carry_head(&mut self, head: Head) -> Option<Head> {
        match head {
            Head::Arrow(Label::Labelled(label)) => {
                Some(Head::Arrow(Label::Labelled(self.carry_name(label))))
            }
            Head::Arrow(Label::Optional(label)) => {
                Some(Head::Arrow(Label::Optional(self.carry_name(label))))
            }
            Head::Con(id) => self.carry_constructor(id).map(Head::Con),
            // These variables belong to one program, and another's of that number are unrelated.
            Head::Weak(_) | Head::Named(_) | Head::Hole(_) => None,
            _ => Some(head),
        }
    }

    fn carry_name(&mut self, name: Name) -> Name {
        self.provider_tables.name(self.user_tables.text(name))
    }

    fn carry_constructor(&mut self, id: DeclId) -> Option<DeclId> {
        // As a type, an exception's declaration stands for `exn`.
        if self.user_tables.declaration(id).kind == Kind::Exception {
            return Some(builtin::EXN);
        }
        // A built-in type has the same index in every program.
        if id.0 < builtin::COUNT {
            return Some(id);
        }
        if let Some(counterpart) = self.counterpart(id) {
            return Some(counterpart);
        }
        self.declare_stand_in(id)
    }

    /// An outside type that the provider never mentions may still instantiate one of its variables.
    /// It becomes a new abstract type there, which is equal to no other.
    fn declare_stand_in(&mut self, id: DeclId) -> Option<DeclId> {
        let outside = self.user_tables.declaration(id);
        // No interface can mention a type of the user's own.
        if !outside.assumed {
            return None;
        }
        let parameters = vec![(builtin::ALPHA, Variance::BOTH); outside.parameters.len()];
        let stand_in = self.provider_tables.declare(Declaration::new(builtin::ALPHA, parameters));
        self.counterparts.insert(id, stand_in);
        Some(stand_in)
    }
}

fn can_stand_for(found: &Declaration, wanted: &Declaration) -> bool {
    // The user's arguments must fit the provider's parameters.
    if wanted.parameters.len() != found.parameters.len() {
        return false;
    }
    // Types and exceptions share one table, and neither can stand for the other.
    (wanted.kind == Kind::Exception) == (found.kind == Kind::Exception)
}

fn without_terms(program: &Program) -> Tables {
    Tables::of(Program {
        terms: TermRows::default(),
        items: Vec::new(),
        exports: Vec::new(),
        ..program.clone()
    })
}

/// The provider's types that another file can name, by those names.
fn offered_types(
    provider: &Origins,
    tables: &Tables,
    means_the_same: impl Fn(&str) -> bool,
) -> FxHashMap<String, DeclId> {
    let mut exported: FxHashSet<DeclId> = FxHashSet::default();
    for export in &provider.unit.program().exports {
        if let Export::Types { declarations, .. } = export {
            exported.extend(declarations);
        }
    }
    let module = provider.unit.module();
    let mut offered = FxHashMap::default();
    for (id, declaration) in declarations(&tables.program) {
        let name = provider.text(declaration.name);
        if declaration.assumed {
            // Two folders may each have a module of one name, whose types are not the same.
            if let Some(global) = provider.global_name(id)
                && provider.files_in(name).all(&means_the_same)
            {
                offered.insert(global, id);
            }
        } else if exported.contains(&id) || tables.is_inline(id) {
            // An inline record is no entry of the signature, but comes with its constructor.
            offered.insert(format!("{module}.{name}"), id);
        }
    }
    offered
}
