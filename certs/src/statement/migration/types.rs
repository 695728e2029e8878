//! An old type against a new one. The two versions name a functor's types differently, and have
//! different abbreviations for them, so both sides are expanded first.

use rustc_hash::{FxHashMap, FxHashSet};
use typecert_kernel::{DeclId, Declaration, Head, Kind, Label, Name, Program, TypeId, builtin};
use typecert_syntax::lower::Lowering;
use typecert_syntax::{Result, Tables, deeper};

/// What it costs to compare a pair of types, which bounds how many are remembered.
const PAIR_COST: usize = 10;

/// In each pair of indices, the old one comes first.
pub(super) struct Types<'a, 'text> {
    old: Tables,
    /// The file.
    pub lowering: &'a mut Lowering<'text>,
    /// The new type for each old one that is no abbreviation, once it has been met.
    meanings: FxHashMap<DeclId, DeclId>,
    /// The definitions that have been compared, or are being.
    compared: FxHashSet<(DeclId, DeclId)>,
    /// The old type for each new weak variable, which is the same in every claim.
    weak: FxHashMap<u32, TypeId>,
}

/// What the variables of the new type may stand for.
enum Variables {
    /// Themselves, as the parameters of a declaration do.
    Fixed,
    /// Any old types, of which these have been chosen.
    Free(FxHashMap<u32, TypeId>),
    /// Any old variables.
    Renamed(FxHashMap<u32, TypeId>),
}

impl<'a, 'text> Types<'a, 'text> {
    pub fn new(old: &Program, lowering: &'a mut Lowering<'text>) -> Self {
        Types {
            old: Tables::of(old.clone()),
            lowering,
            meanings: (0..builtin::COUNT).map(|id| (DeclId(id), DeclId(id))).collect(),
            compared: FxHashSet::default(),
            weak: FxHashMap::default(),
        }
    }

    /// Whether an old type is an instance of a new one. That of an audit may be less general.
    pub fn is_instance(&mut self, old: TypeId, new: TypeId) -> Result<bool> {
        self.agree(old, new, Variables::Free(FxHashMap::default()))
    }

    /// Whether two types are the same but for the names of their variables.
    pub fn is_same_scheme(&mut self, old: TypeId, new: TypeId) -> Result<bool> {
        let of_old = self.old.normal(old);
        let of_new = self.lowering.tables().normal(new);
        let has_as_many =
            self.old.variables(of_old).len() == self.lowering.tables().variables(of_new).len();
        let chosen = Variables::Renamed(FxHashMap::default());
        Ok(has_as_many && self.agree(old, new, chosen)?)
    }

    /// Whether an old export is a type or an exception that the file has.
    pub fn is_member(&mut self, old: DeclId, new: DeclId) -> Result<bool> {
        let declaration = self.old.declaration(old).clone();
        if declaration.kind == Kind::Exception {
            return self.same_definition(old, new);
        }
        if declaration.parameters.len() != self.lowering.tables().declaration(new).parameters.len()
        {
            return Ok(false);
        }
        let levels = (0..).take(declaration.parameters.len());
        let parameters: Vec<TypeId> =
            levels.map(|level| self.old.ty(Head::Var(level), &[])).collect();
        let old_type = self.old.ty(Head::Con(old), &parameters);
        let new_type = self.lowering.at_parameters(new);
        if !self.agree(old_type, new_type, Variables::Fixed)? {
            return Ok(false);
        }
        // An abbreviation or an equation says no more than that.
        let is_abbreviation =
            declaration.kind == Kind::Abstract && declaration.expansion().is_some();
        Ok(is_abbreviation
            || declaration.kind == Kind::Equation
            || self.same_definition(old, new)?)
    }

    fn agree(&mut self, old: TypeId, new: TypeId, mut variables: Variables) -> Result<bool> {
        // A recursive type leads back to a pair that has been met.
        let mut seen = FxHashSet::default();
        let mut pending = vec![(old, new)];
        while let Some((old, new)) = pending.pop() {
            self.lowering.work(PAIR_COST)?;
            self.lowering.finish_bodies()?;
            let old = self.old.normal(old);
            let new = self.lowering.tables().normal(new);
            if !seen.insert((old, new)) {
                continue;
            }
            let old_node = self.old.owned_node(old);
            let new_node = self.lowering.tables().owned_node(new);
            let agrees = match (new_node.head, &mut variables) {
                (Head::Var(level), Variables::Free(chosen)) => {
                    *chosen.entry(level).or_insert(old) == old
                }
                (Head::Var(level), Variables::Renamed(chosen)) => {
                    matches!(old_node.head, Head::Var(_))
                        && *chosen.entry(level).or_insert(old) == old
                }
                (Head::Weak(number), _) => {
                    self.old.variables(old).is_empty()
                        && *self.weak.entry(number).or_insert(old) == old
                }
                _ => {
                    pending
                        .extend(old_node.args.iter().copied().zip(new_node.args.iter().copied()));
                    old_node.args.len() == new_node.args.len()
                        && self.same_head(old_node.head, new_node.head)?
                }
            };
            if !agrees {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn same_head(&mut self, old: Head, new: Head) -> Result<bool> {
        Ok(match (old, new) {
            (Head::Con(old), Head::Con(new)) => deeper(|| self.same_constructor(old, new))?,
            (Head::Arrow(Label::Labelled(old)), Head::Arrow(Label::Labelled(new)))
            | (Head::Arrow(Label::Optional(old)), Head::Arrow(Label::Optional(new))) => {
                self.same_name(old, new)
            }
            _ => old == new,
        })
    }

    fn same_name(&self, old: Name, new: Name) -> bool {
        self.old.text(old) == self.lowering.program().names[new.index()]
    }

    fn same_constructor(&mut self, old: DeclId, new: DeclId) -> Result<bool> {
        // Each copy of an exception now has an inline record of its own.
        if self.lowering.tables().is_inline(new) {
            return self.same_definition(old, new);
        }
        if let Some(&meaning) = self.meanings.get(&old) {
            return Ok(meaning == new);
        }
        self.meanings.insert(old, new);
        let file = self.lowering.tables();
        let old_path = self.old.text(self.old.declaration(old).name);
        let new_path = file.text(file.declaration(new).name);
        // A path such as `Set.Make(Struct#1).t` is made up, and tells only the type's own name.
        let is_named_so = if old_path.contains(['#', '%']) {
            own_name(old_path) == own_name(new_path)
        } else {
            old_path == new_path
        };
        Ok(is_named_so && self.same_definition(old, new)?)
    }

    fn same_definition(&mut self, old: DeclId, new: DeclId) -> Result<bool> {
        if !self.compared.insert((old, new)) {
            return Ok(true);
        }
        self.lowering.finish_bodies()?;
        let old = self.old.declaration(old).clone();
        let new = self.lowering.tables().declaration(new).clone();
        if !self.promises_no_more(&old, &new) {
            return Ok(false);
        }
        // Version 1 could not represent every type of an interface, and then took it to be abstract.
        if old.assumed && old.kind == Kind::Abstract && old.manifest.is_none() {
            return Ok(true);
        }
        if old.kind != new.kind || old.private != new.private {
            return Ok(false);
        }
        // The manifest of a re-export has been compared as an abbreviation's.
        let has_own_manifest = matches!(old.kind, Kind::Abstract | Kind::Exception);
        if has_own_manifest && !self.same_types(old.manifest.as_slice(), new.manifest.as_slice())? {
            return Ok(false);
        }
        if old.components.len() != new.components.len() {
            return Ok(false);
        }
        for (old, new) in old.components.iter().zip(&new.components) {
            let is_alike = self.same_name(old.name, new.name) && old.mutable == new.mutable;
            if !is_alike || !self.same_types(&old.types, &new.types)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether an old declaration's parameters, variances and attributes hold of a new one.
    fn promises_no_more(&self, old: &Declaration, new: &Declaration) -> bool {
        if old.parameters.len() != new.parameters.len() {
            return false;
        }
        // The kernel has checked the variances of any other type against its definition.
        let is_opaque = old.private || (old.kind == Kind::Abstract && old.manifest.is_none());
        let mut parameters = old.parameters.iter().zip(&new.parameters);
        if is_opaque && !parameters.all(|(&(_, old), &(_, new))| old.includes(new)) {
            return false;
        }
        old.attributes.iter().all(|&old| new.attributes.iter().any(|&new| self.same_name(old, new)))
    }

    fn same_types(&mut self, old: &[TypeId], new: &[TypeId]) -> Result<bool> {
        for (&old, &new) in old.iter().zip(new) {
            if !self.agree(old, new, Variables::Fixed)? {
                return Ok(false);
            }
        }
        Ok(old.len() == new.len())
    }
}

/// The last word of a path.
fn own_name(path: &str) -> &str {
    path.rsplit('.').next().unwrap_or(path)
}
