//! Structures, and their items.

use crate::certificate::{Fit, Meaning, ModuleId, Owned, Role, Shape, Space, TermId};
use crate::shared::{
    Checked, Checker, ContextId, Expansiveness, Explain, Fault, Found, Judgement, Origin, Set,
    Site, Value, refuse, require, require_equal,
};

/// What the items of a structure have done.
pub(super) struct Items {
    /// The context before the first.
    pub before: ContextId,
    /// The modules that they bind.
    pub modules: Set<ModuleId>,
    /// Whether all are values.
    pub expansiveness: Expansiveness,
}

impl Checker<'_> {
    /// ```text
    /// Γ ⊢ E ⇒ M
    /// --------- Module
    /// Γ, M ok
    /// ```
    /// The term is `module M = E`, `include E` or `open E`.
    pub fn module_item(&mut self, site: &Site, module: ModuleId) -> Checked<Judgement> {
        let [expression] = site.exact_premises()?;
        let is_item =
            matches!(self.program.role(module), Some(Role::Module | Role::Included | Role::Hidden));
        require(is_item, Fault::MisplacedModule).found(module)?;
        let expansiveness = self.define_module(site.context, expression, module)?;
        let origin = Origin::Module { term: site.term, module, expansiveness };
        let judgement = self.extend(site.context, origin, Vec::new())?;
        if let Judgement::Context(binder) = judgement {
            self.modules.bound.insert(module, binder);
        }
        Ok(judgement)
    }

    /// ```text
    /// A <: S
    /// ------ Fits
    /// Γ ok
    /// ```
    /// The term gives `A` and `S`, and may ask for just one member of `S`.
    pub fn fits(&mut self, site: &Site, fit: &Fit) -> Checked<Judgement> {
        let [] = site.exact_premises()?;
        self.require_fits(fit)?;
        self.extend(site.context, Origin::Fits(site.term), Vec::new())
    }

    /// ```text
    /// Γ' is Γ with the items d₁ … dₙ    Γ' has the members of M
    /// --------------------------------------------------------- Struct
    /// Γ ⊢ struct d₁ … dₙ end : M
    /// ```
    /// It makes `M`. A value if all its items are.
    pub fn structure_of_items(&mut self, site: &Site, module: ModuleId) -> Checked<Judgement> {
        let mut last = site.context;
        for premise in site.premises {
            let next = self.context_of(Some(premise.step))?;
            require_equal(self.contexts.get(next).parent, last, Fault::WrongContext)
                .in_premise(premise.step)?;
            last = next;
        }
        let items = self.items(last, self.parts(site.term), Some(module))?;
        // So the type variables of its values are the same wherever it can be named.
        let entered = self.modules.entered.get(&self.modules.local_scopes[module.index()]);
        let has_same_variables = entered.copied().unwrap_or(0) == self.contexts.depth(site.context);
        require(has_same_variables, Fault::MisplacedModule).found(module)?;
        let judgement = self.makes(site, module, items.expansiveness)?;
        self.record_members(module, last, &items)?;
        Ok(judgement)
    }

    /// Requires a context to end with these items, each of whose modules is a part of the owner.
    pub(super) fn items(
        &mut self,
        last: ContextId,
        terms: &[TermId],
        owner: Option<ModuleId>,
    ) -> Checked<Items> {
        self.store.spend(terms.len())?;
        let mut items =
            Items { before: last, modules: Set::default(), expansiveness: Expansiveness::Value };
        for &item in terms.iter().rev() {
            let extension = self.contexts.get(items.before);
            let expansiveness = match extension.origin {
                Origin::Define { term, expansiveness, .. } if term == item => expansiveness,
                Origin::Fits(term) if term == item => Expansiveness::Value,
                Origin::Module { term, module, expansiveness } if term == item => {
                    let is_part = owner.is_some() && self.program.parent(module) == owner;
                    require(is_part, Fault::MisplacedModule).found(module)?;
                    items.modules.insert(module);
                    expansiveness
                }
                _ => return refuse(Fault::OtherProgram).expected(item).found(items.before),
            };
            items.expansiveness = items.expansiveness.join(expansiveness);
            items.before = extension.parent;
        }
        Ok(items)
    }

    /// Requires the items to define each value and module that a structure lists, and records the
    /// schemes of its variables.
    pub(super) fn record_members(
        &mut self,
        module: ModuleId,
        last: ContextId,
        items: &Items,
    ) -> Checked {
        let Shape::Structure { entries, .. } = self.shape(module) else {
            return refuse(Fault::MalformedModule).found(module);
        };
        for entry in entries {
            match entry.meaning {
                Meaning::Variable => {
                    let scheme = self.contexts.look_up(last, entry.name, &mut self.store)?;
                    let value = Found::Value(Value { scheme, primitive: None });
                    self.modules.found.insert((module, Space::Value, entry.name), value);
                }
                Meaning::Written { .. } => return refuse(Fault::MalformedModule).found(entry.name),
                Meaning::Own(Owned::Module(_)) if entry.space == Space::ModuleType => {}
                Meaning::Own(Owned::Module(part)) | Meaning::Included(part) => {
                    require(items.modules.contains(&part), Fault::Unbound).found(part)?;
                }
                Meaning::External(..) | Meaning::Own(Owned::Declaration(_)) => {}
            }
        }
        Ok(())
    }
}
