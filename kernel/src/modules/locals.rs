//! Entering a scope, and the expressions that declare something.

use super::substitution::Substitution;
use crate::certificate::{DeclId, Home, ModuleId, Role, Shape, Step};
use crate::shared::{
    Checked, Checker, Context, ContextId, Expansiveness, Explain, Fault, Judgement, Origin, Scope,
    Site, is_opaque, refuse, require, require_equal,
};

impl Checker<'_> {
    /// ```text
    /// O is a functor or a local owner, directly in the scope of Γ
    /// ----------------------------------------------------------- Enter
    /// Γ, inside O ok
    /// ```
    /// The step's number is `O`, which no other step enters. It binds a functor's parameter.
    pub fn enter(&mut self, parent: ContextId, step: Step) -> Checked<Judgement> {
        require_equal(step.premises.len(), 0, Fault::PremiseCount)?;
        let owner = ModuleId(step.numbers[0]);
        self.require_module(owner)?;
        let parameter = match (self.shape(owner), self.program.role(owner)) {
            (Shape::Structure { entries, .. }, Some(Role::Local)) if entries.is_empty() => None,
            (_, Some(Role::Local | Role::ModuleType | Role::Template)) => {
                return refuse(Fault::MalformedModule).found(owner);
            }
            (Shape::Functor { generative: true }, _) => None,
            (Shape::Functor { generative: false }, _) => Some(self.side(owner, Role::Parameter)?),
            _ => return refuse(Fault::MalformedModule).found(owner),
        };
        let is_directly_inside =
            self.store.module_scopes[owner.index()] == self.contexts.scope(parent);
        require(is_directly_inside, Fault::MisplacedModule).found(owner)?;
        let scope = Scope::Of(owner);
        let depth = self.contexts.depth(parent);
        require(self.modules.entered.insert(scope, depth).is_none(), Fault::MadeTwice)
            .found(owner)?;
        let inside = self.contexts.add(Context {
            parent,
            origin: Origin::Enter(owner),
            depth,
            scope,
            entries: [].into(),
        })?;
        if let Some(parameter) = parameter {
            self.modules.bound.insert(parameter, inside);
        }
        Ok(Judgement::Context(inside))
    }

    /// Requires a context to be `Γ, inside O`.
    pub(super) fn require_entered(
        &self,
        inside: ContextId,
        outside: ContextId,
        owner: ModuleId,
    ) -> Checked {
        let context = self.contexts.get(inside);
        require(context.origin == Origin::Enter(owner), Fault::WrongContext)
            .expected(owner)
            .found(inside)?;
        require_equal(context.parent, outside, Fault::WrongContext)
    }

    /// As `require_entered`, for a local owner. Tells whether entering it is a value: it is not if it
    /// has an exception that carries a local type, since that is as good as a reference.
    pub(super) fn require_local(
        &self,
        inside: ContextId,
        outside: ContextId,
        owner: ModuleId,
    ) -> Checked<Expansiveness> {
        require(self.program.role(owner) == Some(Role::Local), Fault::MalformedModule)
            .found(owner)?;
        self.require_entered(inside, outside, owner)?;
        let allocates = self.modules.allocating.contains(&Scope::Of(owner));
        Ok(if allocates { Expansiveness::Expansive } else { Expansiveness::Value })
    }

    /// ```text
    /// Γ' is Γ, inside O, with the item d    Γ' ⊢ e : τ
    /// ------------------------------------------------ LetModule
    /// Γ ⊢ let d in e : τ
    /// ```
    /// A value if `d` and `e` are.
    pub fn let_module(&mut self, site: &Site, owner: ModuleId) -> Checked<Judgement> {
        let [item, body] = site.exact_premises()?;
        let inner = self.context_of(Some(item.step))?;
        let items = self.items(inner, &[item.about], Some(owner))?;
        let of_scope = self.require_local(items.before, site.context, owner)?;
        let body = self.typing(inner, body)?;
        Ok(site.concludes(body.ty, of_scope.join(items.expansiveness).join(body.expansiveness)))
    }

    /// ```text
    /// Γ, inside O ⊢ e : τ    O owns the abstract type a
    /// ------------------------------------------------- NewType
    /// Γ ⊢ fun (type a) -> e : τ[σ/a]
    /// ```
    /// The step's type is the monotype `σ`. A value if `e` is.
    pub fn new_type(&mut self, site: &Site, id: DeclId) -> Checked<Judgement> {
        let [body] = site.exact_premises()?;
        let declaration = self.declaration(id);
        let Some(Home::Member { module: owner, .. }) = declaration.home else {
            return refuse(Fault::MalformedDeclaration).found(id);
        };
        require(is_opaque(declaration), Fault::MalformedDeclaration).found(id)?;
        require_equal(declaration.parameters.len(), 0, Fault::WrongArity)?;
        let body = self.typing_anywhere(body)?;
        let of_scope = self.require_local(body.context, site.context, owner)?;
        let meaning = site.types[0];
        self.store.require_monotype(meaning)?;
        let substitution =
            Substitution { new_type: Some((id, meaning)), ..Substitution::default() };
        let ty = self.rewritten(&substitution, body.ty)?;
        Ok(site.concludes(ty, of_scope.join(body.expansiveness)))
    }
}
