//! Makes the copies that the kernel will look for while it matches. Nothing here is trusted: if one
//! is missing or wrong, the kernel refuses, and an assumption remains.

use super::merging::Carried;
use super::parameters::complete_parameter;
use super::structures::top;
use rustc_hash::{FxHashMap, FxHashSet};
use typecert_kernel::{
    Claim, ContextId, DeclId, Fit, Head, Judgement, ModuleId, Name, Owned, Role, Rule, Shape,
    Space, StepId, Theorem, Ty, TypeId,
};
use typecert_syntax::lower::{Fate, Lowering, MAX_MODULE_DEPTH, Substitution, Value};
use typecert_syntax::{Class, Diagnostic, Result, deeper};

/// Follows the kernel's matching, and compares nothing.
pub(super) struct Images<'a, 'text> {
    lowering: &'a mut Lowering<'text>,
    carried: &'a Carried,
    provider: &'a Theorem,
    /// The schemes of the variables of the provider's structures, which no table has.
    schemes: FxHashMap<(ModuleId, Name), Ty>,
    substitution: Substitution,
}

impl<'a, 'text> Images<'a, 'text> {
    pub fn new(
        lowering: &'a mut Lowering<'text>,
        carried: &'a Carried,
        provider: &'a Theorem,
    ) -> Self {
        let substitution = Substitution::default();
        Images { lowering, carried, provider, schemes: schemes(provider), substitution }
    }

    /// Fails if it is plain already that the fit does not hold.
    pub fn prepare(&mut self, fit: &Fit) -> Result<()> {
        self.substitution = Substitution::matching(fit.actual, fit.wanted);
        let outcome = self.path(fit.actual, fit.wanted, &fit.only);
        self.lowering.finish_bodies()?;
        outcome
    }

    fn path(
        &mut self,
        mut actual: ModuleId,
        mut wanted: ModuleId,
        only: &[(Space, Name)],
    ) -> Result<()> {
        let [outer @ .., (space, name)] = only else { return self.module(actual, wanted) };
        for &(space, name) in outer {
            let name = self.lowering.tables().text(name).to_owned();
            actual = self.lowering.find_module(actual, space, &name)?.ok_or_else(missing)?;
            wanted = self.lowering.find_module(wanted, space, &name)?.ok_or_else(missing)?;
        }
        let name = self.lowering.tables().text(*name).to_owned();
        self.member(actual, wanted, *space, &name)
    }

    fn member(
        &mut self,
        actual: ModuleId,
        wanted: ModuleId,
        space: Space,
        name: &str,
    ) -> Result<()> {
        if space == Space::Value {
            self.value(actual, name)?;
            return self.value(wanted, name);
        }
        let found = self.lowering.find(actual, space, name)?.ok_or_else(missing)?;
        let expected = self.lowering.find(wanted, space, name)?.ok_or_else(missing)?;
        match (found, expected) {
            (Owned::Declaration(found), Owned::Declaration(expected)) => {
                self.lowering.finish_bodies()?;
                let itself = self.lowering.at_parameters(found);
                self.ty(itself)?;
                self.definition(expected)?;
                // A definition that the signature hides is not compared.
                _ = self.definition(found);
                Ok(())
            }
            (Owned::Module(found), Owned::Module(expected)) if space == Space::ModuleType => {
                self.module_type(found, expected)
            }
            (Owned::Module(found), Owned::Module(expected)) => self.module(found, expected),
            _ => Err(missing()),
        }
    }

    fn ty(&mut self, ty: TypeId) -> Result<()> {
        self.lowering.type_image(&self.substitution, ty)?;
        Ok(())
    }

    fn definition(&mut self, id: DeclId) -> Result<()> {
        let mut seen = FxHashSet::default();
        let mut pending = vec![id];
        while let Some(id) = pending.pop() {
            let declaration = self.lowering.tables().declaration(id).clone();
            for ty in declaration.all_types() {
                let tables = self.lowering.tables();
                match tables.node(ty).head {
                    Head::Con(record) if tables.is_inline(record) && seen.insert(record) => {
                        pending.push(record);
                    }
                    _ => self.ty(ty)?,
                }
            }
        }
        Ok(())
    }

    fn value(&mut self, module: ModuleId, name: &str) -> Result<()> {
        let (structure, copies) = match self.lowering.value_of(module, name)?.ok_or_else(missing)? {
            Value::Written(value) => return self.ty(value.ty),
            Value::Variable { structure, copies } => (structure, copies),
        };
        let name = self.lowering.tables().name(name);
        let scheme = *self.schemes.get(&(structure, name)).ok_or_else(missing)?;
        for id in constructors(self.provider, scheme) {
            let mut ty = self.lowering.at_parameters(id);
            for &copy in &copies {
                let substitution = self.lowering.substitution_of(copy)?;
                ty = self.lowering.type_image(&substitution, ty)?;
            }
            self.ty(ty)?;
        }
        Ok(())
    }

    /// Runs a step with one more fate in the substitution.
    fn assuming(
        &mut self,
        replaced: ModuleId,
        fate: Fate,
        step: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        if self.substitution.fates.len() > MAX_MODULE_DEPTH {
            return Err(missing());
        }
        self.substitution.fates.push((replaced, fate));
        let outcome = step(self);
        self.substitution.fates.pop();
        outcome
    }

    fn anew(&mut self, actual: ModuleId, wanted: ModuleId) -> Result<()> {
        if *self.lowering.shape(wanted) == Shape::Abstract {
            return self.module(actual, wanted);
        }
        self.assuming(wanted, Fate::Matched { wanted, actual }, |this| this.module(actual, wanted))
    }

    fn image(&mut self, module: ModuleId) -> Result<ModuleId> {
        self.lowering.module_image(&self.substitution, module)
    }

    fn module(&mut self, actual: ModuleId, wanted: ModuleId) -> Result<()> {
        let actual = self.image(actual)?;
        if let Shape::Alias(target) = *self.lowering.shape(wanted) {
            self.image(target)?;
            return Ok(());
        }
        if let Some(found) = self.lowering.abstract_type(actual) {
            self.image(found)?;
            self.image(self.lowering.named_type(wanted).ok_or_else(missing)?)?;
            return Ok(());
        }
        let base = self.lowering.base(wanted);
        deeper(|| match *self.lowering.shape(base) {
            Shape::Abstract => {
                let definition = self.image(base)?;
                if self.lowering.abstract_type(definition).is_some() {
                    return Err(missing());
                }
                self.anew(actual, definition)
            }
            Shape::Functor { generative: true } => {
                let result = self.lowering.side(actual, Role::Result)?;
                let expected = self.lowering.side(wanted, Role::Result)?;
                self.anew(result, expected)
            }
            Shape::Functor { generative: false } => {
                let argument = self.lowering.side(wanted, Role::Parameter)?;
                let parameter = self.lowering.side(actual, Role::Parameter)?;
                complete_parameter(self.lowering, self.carried, argument, parameter)?;
                self.anew(argument, parameter)?;
                let result = self.lowering.applied(actual, argument)?;
                let expected = self.lowering.side(wanted, Role::Result)?;
                self.anew(result, expected)
            }
            _ => {
                for listed in self.lowering.names_in(wanted)? {
                    self.member(actual, wanted, listed.space, listed.name)?;
                }
                Ok(())
            }
        })
    }

    fn module_type(&mut self, actual: ModuleId, wanted: ModuleId) -> Result<()> {
        let expected = match *self.lowering.shape(wanted) {
            Shape::Abstract => return Ok(()),
            Shape::Alias(target) => self.image(target)?,
            _ => wanted,
        };
        let found = self.image(actual)?;
        if found == expected {
            return Ok(());
        }
        self.assuming(found, Fate::Kept, |this| this.anew(found, expected))?;
        self.assuming(expected, Fate::Kept, |this| this.anew(expected, found))
    }
}

fn missing() -> Diagnostic {
    Diagnostic::new(Class::No, "the provider lacks a member")
}

/// What each structure's items define, and the program's.
fn schemes(theorem: &Theorem) -> FxHashMap<(ModuleId, Name), Ty> {
    let certificate = theorem.certificate();
    let context = |step: StepId| match theorem.judgements()[step.index()] {
        Judgement::Context(context) => Some(context),
        _ => None,
    };
    let mut structures = Vec::new();
    for (step, judgement) in certificate.steps.iter().zip(theorem.judgements()) {
        if let (Rule::Struct, Judgement::Module(typing)) = (step.rule, judgement) {
            let last = step.premises.last().and_then(|&premise| context(premise));
            structures.extend(last.map(|last| (typing.module, last, typing.context)));
        }
    }
    if let Some(top) = top(&certificate.program) {
        for claim in &certificate.claims {
            if let Claim::Program(Some(step)) = *claim {
                structures.extend(context(step).map(|last| (top, last, ContextId::EMPTY)));
            }
        }
    }
    let mut schemes = FxHashMap::default();
    for (structure, mut context, outside) in structures {
        while context != outside {
            for &(name, scheme) in &theorem.context(context).entries {
                schemes.entry((structure, name)).or_insert(scheme);
            }
            context = theorem.context(context).parent;
        }
    }
    schemes
}

/// The declared types that a scheme mentions.
fn constructors(theorem: &Theorem, scheme: Ty) -> Vec<DeclId> {
    let mut found = Vec::new();
    let mut seen = FxHashSet::default();
    let mut pending = vec![scheme];
    while let Some(ty) = pending.pop() {
        if !seen.insert(ty) {
            continue;
        }
        if let Head::Con(id) = theorem.ty(ty).head {
            found.push(id);
        }
        pending.extend(theorem.ty(ty).args);
    }
    found
}
