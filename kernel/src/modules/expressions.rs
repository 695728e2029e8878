//! Paths, functors, application and ascription.
//!
//! A module expression is a path, or else *makes* a module. Each module is made at most once, and
//! each module expression is used at most once, so an abstract type never has two meanings.

use super::matching::matching;
use crate::certificate::{Count, Location, ModuleId, ModulePath, Name, Role, Shape, Space};
use crate::shared::Expansiveness::{self, Expansive, Value};
use crate::shared::{
    Checked, Checker, ContextId, Explain, Fault, Judgement, ModuleTyping, Premise, Scope, Site,
    refuse, require, require_equal,
};

/// `Γ ⊢ E : M`, for a path.
fn means(site: &Site, module: ModuleId, expansiveness: Expansiveness) -> Judgement {
    let &Site { context, term, .. } = site;
    Judgement::Module(ModuleTyping { context, term, module, is_new: false, expansiveness })
}

impl Checker<'_> {
    /// `Γ ⊢ E : M`, where `E` makes `M`.
    pub(super) fn makes(
        &mut self,
        site: &Site,
        module: ModuleId,
        expansiveness: Expansiveness,
    ) -> Checked<Judgement> {
        let &Site { context, term, .. } = site;
        self.make(context, module)?;
        Ok(Judgement::Module(ModuleTyping { context, term, module, is_new: true, expansiveness }))
    }

    /// A module that is made has the scope of its context, and has no meaning already, as an image
    /// or in another file.
    fn make(&mut self, context: ContextId, module: ModuleId) -> Checked {
        let has_scope = self.scope_inside(module) == self.contexts.scope(context);
        require(has_scope, Fault::MisplacedModule).found(module)?;
        require(self.model_part(module)?.is_none(), Fault::MisplacedModule).found(module)?;
        require(!self.modules.foreign.contains(&module), Fault::MisplacedModule).found(module)?;
        require(self.modules.made.insert(module), Fault::MadeTwice).found(module)
    }

    /// `Γ ⊢ E : M`. Two evaluations of `E` may give different types, so the premise is used up.
    fn take_module(&mut self, context: ContextId, premise: Premise) -> Checked<ModuleTyping> {
        let typing = self.module_typing(premise)?;
        require_equal(typing.context, context, Fault::WrongContext).in_premise(premise.step)?;
        require(self.modules.used.insert(premise.step), Fault::MadeTwice)
            .in_premise(premise.step)?;
        Ok(typing)
    }

    /// `Γ ⊢ E : M`, where `M` is hidden if `E` makes it. Gives `M` past any aliases.
    pub(super) fn operand(
        &mut self,
        context: ContextId,
        premise: Premise,
    ) -> Checked<ModuleTyping> {
        let typing = self.take_module(context, premise)?;
        if typing.is_new {
            let is_hidden = self.program.role(typing.module) == Some(Role::Hidden);
            require(is_hidden, Fault::MisplacedModule)
                .found(typing.module)
                .in_premise(premise.step)?;
        }
        Ok(ModuleTyping { module: self.canonical(typing.module)?, ..typing })
    }

    /// `Γ ⊢ E ⇒ M`: `E` makes `M`, or else is a path that `M` renames. Tells whether `E` is a value.
    pub(super) fn define_module(
        &mut self,
        context: ContextId,
        premise: Premise,
        module: ModuleId,
    ) -> Checked<Expansiveness> {
        let typing = self.take_module(context, premise)?;
        if typing.is_new {
            require_equal(typing.module, module, Fault::MisplacedModule)
                .in_premise(premise.step)?;
        } else {
            self.require_renames(module, typing.module)?;
            self.make(context, module)?;
        }
        Ok(typing.expansiveness)
    }

    /// The module at the end of a path whose root is a file, or is bound in a context.
    fn follow(&mut self, context: ContextId, path: &ModulePath) -> Checked<ModuleId> {
        let is_bound = match self.modules.bound.get(&path.root) {
            Some(&binder) => self.contexts.extends(context, binder, &mut self.store)?,
            None => matches!(self.program.module(path.root).location, Location::File { .. }),
        };
        require(is_bound, Fault::Unbound).found(path.root)?;
        self.submodule(path.root, &path.names)
    }

    /// ```text
    /// the path P leads to M in Γ
    /// -------------------------- Path
    /// Γ ⊢ P : M
    /// ```
    /// A value.
    pub fn path(&mut self, site: &Site, path: &ModulePath) -> Checked<Judgement> {
        let [] = site.exact_premises()?;
        let module = self.follow(site.context, path)?;
        Ok(means(site, module, Value))
    }

    /// ```text
    /// the path P leads to M in Γ    M has x : σ    σ ≤ τ
    /// -------------------------------------------------- Member
    /// Γ ⊢ P.x : τ
    /// ```
    /// The step's type is the monotype `τ`. A value.
    pub fn member(&mut self, site: &Site, path: &ModulePath, name: Name) -> Checked<Judgement> {
        let [] = site.exact_premises()?;
        let module = self.follow(site.context, path)?;
        let value = self.value_of(module, name)?;
        let ty = site.types[0];
        self.store.require_monotype(ty)?;
        self.require_instance(value.scheme, ty)?;
        Ok(site.concludes(ty, Value))
    }

    /// ```text
    /// Γ, inside F ⊢ E ⇒ the result of F
    /// --------------------------------- Functor
    /// Γ ⊢ functor (X : S) -> E : F
    /// ```
    /// It makes `F`, whose shape is a functor's. A value.
    pub fn functor(&mut self, site: &Site, functor: ModuleId) -> Checked<Judgement> {
        let [body] = site.exact_premises()?;
        let is_functor = matches!(self.shape(functor), Shape::Functor { .. });
        require(is_functor, Fault::MalformedModule).found(functor)?;
        let inside = self.module_typing(body)?.context;
        self.require_entered(inside, site.context, functor)?;
        self.define_module(inside, body, self.side(functor, Role::Result)?)?;
        self.makes(site, functor, Value)
    }

    /// ```text
    /// E₁ : F    E₂ : A    A <: the parameter of F
    /// ------------------------------------------- Application
    /// E₁ (E₂) : M
    ///
    /// E : F    F is generative
    /// ------------------------ Application
    /// E () : M
    /// ```
    /// `M` is the path `F(A)`. Or else the application makes it, and it is a new copy of the result.
    pub fn application(&mut self, site: &Site, module: ModuleId) -> Checked<Judgement> {
        let (functor, arguments) = site.first_and_rest()?;
        let functor = self.operand(site.context, functor)?.module;
        let Shape::Functor { generative } = *self.base_shape(functor)? else {
            return refuse(Fault::ModuleDiffers).found(functor);
        };
        let argument = match *arguments {
            [] if generative => None,
            [argument] if !generative => Some(self.operand(site.context, argument)?.module),
            _ => return site.wrong_parts(Count::Exactly(if generative { 1 } else { 2 })),
        };
        if let Some(argument) = argument {
            self.require_match(argument, self.side(functor, Role::Parameter)?)?;
            if self.program.module(module).location == (Location::Applied { functor, argument }) {
                return Ok(means(site, module, Expansive));
            }
        } else {
            self.require_may_generate(site.context, module)?;
        }
        self.require_result(module, functor, argument)?;
        self.makes(site, module, Expansive)
    }

    /// ```text
    /// E : A    A <: M
    /// --------------- Ascribe
    /// (E : S) : M
    /// ```
    /// It makes `M`, whose signature is `S`. A value if `E` is.
    pub fn ascribe(&mut self, site: &Site, module: ModuleId) -> Checked<Judgement> {
        let [operand] = site.exact_premises()?;
        let actual = self.operand(site.context, operand)?;
        self.match_module(&mut matching(actual.module, module), actual.module, module)?;
        self.makes(site, module, actual.expansiveness)
    }

    /// Two applications of an applicative functor to one argument have the same types. So in its
    /// body, a module that may differ from one evaluation to the next has no type of its own.
    pub(super) fn require_may_generate(&mut self, context: ContextId, module: ModuleId) -> Checked {
        match self.contexts.scope(context) {
            Scope::Of(owner) if *self.shape(owner) == (Shape::Functor { generative: false }) => {
                self.require_no_new_type(module)
            }
            _ => Ok(()),
        }
    }

    fn require_no_new_type(&mut self, module: ModuleId) -> Checked {
        if let Shape::Alias(_) = self.shape(module) {
            return Ok(());
        }
        // Finding each member ensures that the table has it.
        match self.base_shape(module)? {
            Shape::Abstract => return refuse(Fault::NotApplicative).found(module),
            Shape::Functor { .. } => _ = self.side(module, Role::Result)?,
            _ => {
                for entry in self.all_entries(module)? {
                    if !matches!(entry.space, Space::Value | Space::Exception) {
                        self.find(module, entry.space, entry.name)?;
                    }
                }
            }
        }
        require(!self.modules.with_new_types.contains(&module), Fault::NotApplicative)
            .found(module)?;
        for part in self.modules.parts.get(&module).cloned().unwrap_or_default() {
            self.store.spend(1)?;
            match self.program.role(part) {
                Some(Role::ModuleType) => return refuse(Fault::NotApplicative).found(part),
                Some(Role::Parameter | Role::Template | Role::Local) => {}
                // An operand is checked where it is made.
                Some(Role::Hidden) if self.model_part(part)?.is_none() => {}
                _ => self.nested(|checker| checker.require_no_new_type(part))?,
            }
        }
        Ok(())
    }
}
