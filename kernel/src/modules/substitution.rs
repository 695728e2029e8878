//! Putting one module's types for another's.
//!
//! A substitution names only the outermost modules that it replaces. All that those own goes with
//! them, and so does each `F(X)` and each package that mentions them.

use crate::certificate::{
    Change, DeclId, Head, Home, Location, ModuleId, Name, Owned, Role, Shape, Space,
};
use crate::shared::{Checked, Checker, Explain, Fault, Found, Map, Ty, refuse, require};

/// What becomes of a module, and of all that it owns.
#[derive(Clone, Copy)]
pub(super) enum Fate {
    /// It stays.
    Kept,
    /// Each thing becomes the one that this module owns under the same key.
    Copied(ModuleId),
    /// Each member of `wanted` becomes the member of `actual` with the same name. What is no member
    /// stays, since matching has not compared it with anything.
    Matched { wanted: ModuleId, actual: ModuleId },
}

#[derive(Default)]
pub(super) struct Substitution<'a> {
    pub fates: Vec<(ModuleId, Fate)>,
    /// The changes of the copy that it makes.
    pub changes: &'a [Change],
    /// A locally abstract type, and the type that it becomes.
    pub new_type: Option<(DeclId, Ty)>,
    /// It applies again to its own results. Matching needs that under a functor's parameter, where
    /// the signature's own types are on the side of the module.
    pub repeats: bool,
    /// It serves a match in which the order of members matters.
    pub keeps_order: bool,
}

impl Substitution<'_> {
    pub fn removes(&self, member: Owned) -> bool {
        self.changes.contains(&Change { member, removes: true })
    }

    fn names(&self, module: ModuleId) -> bool {
        self.fates.iter().any(|&(replaced, _)| replaced == module)
    }

    pub fn replaces(&self, member: Owned) -> bool {
        self.changes.iter().any(|change| change.member == member)
    }
}

impl<'a> Checker<'a> {
    /// The substitution that makes a copy, or any image within it, from its model.
    pub(super) fn substitution_of(&mut self, mut copy: ModuleId) -> Checked<Substitution<'a>> {
        while let Shape::Image(_) = self.shape(copy)
            && let Some(parent) = self.program.parent(copy)
        {
            self.store.spend(1)?;
            copy = parent;
        }
        let (model, mut substitution) = match self.shape(copy) {
            Shape::Copy { model, changes } => {
                (*model, Substitution { changes, ..Substitution::default() })
            }
            &Shape::Result { model, argument } => (model, self.passing(model, argument)?),
            _ => return refuse(Fault::NotAnImage).found(copy),
        };
        self.store.spend(substitution.changes.len())?;
        substitution.fates.push((self.canonical(model)?, Fate::Copied(copy)));
        Ok(substitution)
    }

    /// Puts an argument for the parameter of the functor that has this result.
    pub(super) fn passing(
        &self,
        result: ModuleId,
        argument: Option<ModuleId>,
    ) -> Checked<Substitution<'a>> {
        let mut substitution = Substitution::default();
        if let Some(actual) = argument
            && let Some(functor) = self.program.parent(result)
        {
            let wanted = self.side(functor, Role::Parameter)?;
            substitution.fates.push((wanted, Fate::Matched { wanted, actual }));
        }
        Ok(substitution)
    }

    fn fate(&mut self, substitution: &Substitution, module: ModuleId) -> Checked<Fate> {
        self.store.spend(substitution.fates.len())?;
        if let Some(&(_, fate)) =
            substitution.fates.iter().find(|&&(replaced, _)| replaced == module)
        {
            return Ok(fate);
        }
        self.nested(|checker| match checker.program.module(module).location {
            Location::Top | Location::File { .. } => Ok(Fate::Kept),
            Location::Part { parent, role, key } => {
                let of_parent = checker.fate(substitution, parent)?;
                checker.fate_of_part(module, of_parent, role, key)
            }
            Location::Applied { functor, argument } => {
                let functor = checker.module_image(substitution, functor)?;
                let argument = checker.module_image(substitution, argument)?;
                let actual =
                    checker.located(Location::Applied { functor, argument }).found(module)?;
                Ok(if actual == module {
                    Fate::Kept
                } else {
                    Fate::Matched { wanted: module, actual }
                })
            }
        })
    }

    fn fate_of_part(
        &mut self,
        part: ModuleId,
        of_parent: Fate,
        role: Role,
        key: Name,
    ) -> Checked<Fate> {
        match of_parent {
            Fate::Kept => Ok(Fate::Kept),
            Fate::Copied(_) if matches!(role, Role::Template | Role::Local) => Ok(Fate::Kept),
            Fate::Copied(parent) => {
                let actual = self.located(Location::Part { parent, role, key }).found(part)?;
                if *self.shape(actual) == Shape::Image(part) {
                    return Ok(Fate::Copied(actual));
                }
                Ok(Fate::Matched { wanted: part, actual })
            }
            Fate::Matched { .. } if role == Role::Included => Ok(of_parent),
            Fate::Matched { wanted, actual } => {
                let Some(space) = role.space() else { return Ok(Fate::Kept) };
                match self.counterpart(Owned::Module(part), [wanted, actual], space, key)? {
                    Owned::Module(actual) if actual != part => {
                        Ok(Fate::Matched { wanted: part, actual })
                    }
                    _ => Ok(Fate::Kept),
                }
            }
        }
    }

    /// The member of `actual` for one of `wanted`. Anything else stays as it is.
    fn counterpart(
        &mut self,
        owned: Owned,
        [wanted, actual]: [ModuleId; 2],
        space: Space,
        name: Name,
    ) -> Checked<Owned> {
        let is_member = matches!(self.find(wanted, space, name)?, Some(Found::Owned(member)) if member == owned);
        if is_member && let Found::Owned(found) = self.required(actual, space, name)? {
            return Ok(found);
        }
        Ok(owned)
    }

    /// What a declaration or a module becomes, in one step.
    pub(super) fn image(&mut self, substitution: &Substitution, owned: Owned) -> Checked<Owned> {
        match owned {
            Owned::Declaration(id) => self.declaration_image(substitution, id),
            Owned::Module(module) => match self.fate(substitution, module)? {
                Fate::Kept => Ok(owned),
                Fate::Copied(actual) | Fate::Matched { actual, .. } => Ok(Owned::Module(actual)),
            },
        }
    }

    /// What a module comes to be, past any aliases.
    pub(super) fn module_image(
        &mut self,
        substitution: &Substitution,
        module: ModuleId,
    ) -> Checked<ModuleId> {
        let module = self.canonical(module)?;
        match self.image(substitution, Owned::Module(module))? {
            Owned::Module(image) if image != module && substitution.repeats => {
                self.nested(|checker| checker.module_image(substitution, image))
            }
            Owned::Module(image) => self.canonical(image),
            Owned::Declaration(_) => Ok(module),
        }
    }

    fn declaration_image(&mut self, substitution: &Substitution, id: DeclId) -> Checked<Owned> {
        let itself = Owned::Declaration(id);
        let space = self.declaration(id).space();
        let home = match &self.declaration(id).home {
            None => return Ok(itself),
            &Some(Home::Inline(owner)) => {
                // Such a record is compared only as a part of its constructor.
                let image =
                    self.nested(|checker| checker.declaration_image(substitution, owner))?;
                require(image == Owned::Declaration(owner), Fault::NotAnImage).found(id)?;
                return Ok(itself);
            }
            // Matching with a module type reads its own types otherwise, but not the module type itself.
            Some(Home::Package { signature, .. }) if substitution.names(*signature) => {
                return Ok(itself);
            }
            Some(Home::Package { signature, constrained }) => {
                self.store.spend(constrained.iter().map(Vec::len).sum())?;
                let signature = self.module_image(substitution, *signature)?;
                Home::Package { signature, constrained: constrained.clone() }
            }
            &Some(Home::Member { module, key }) => match self.fate(substitution, module)? {
                Fate::Kept => return Ok(itself),
                Fate::Copied(module) => Home::Member { module, key },
                Fate::Matched { wanted, actual } => {
                    return self.counterpart(itself, [wanted, actual], space, key);
                }
            },
        };
        match self.modules.homed.get(&(space, home)) {
            Some(&image) => Ok(Owned::Declaration(image)),
            None => refuse(Fault::NoSuchEntry).found(id),
        }
    }

    /// A type after a substitution. The walk keeps its own stack, since a type may be very deep.
    pub(super) fn rewritten(&mut self, substitution: &Substitution, root: Ty) -> Checked<Ty> {
        let mut done: Map<Ty, Ty> = Map::default();
        let mut pending = vec![root];
        while let Some(&ty) = pending.last() {
            if done.contains_key(&ty) {
                pending.pop();
                continue;
            }
            let head = self.store.get(ty).head;
            let parts = self.store.get(ty).args.to_vec();
            self.store.spend(1 + parts.len())?;
            let arguments: Option<Vec<Ty>> =
                parts.iter().map(|part| done.get(part).copied()).collect();
            let Some(arguments) = arguments else {
                pending.extend(parts.into_iter().filter(|part| !done.contains_key(part)));
                continue;
            };
            let image = match head {
                Head::Con(id) => self.rewritten_constructor(substitution, id, &arguments)?,
                _ => self.store.make(head, &arguments)?,
            };
            done.insert(ty, image);
            pending.pop();
        }
        Ok(done[&root])
    }

    fn rewritten_constructor(
        &mut self,
        substitution: &Substitution,
        id: DeclId,
        arguments: &[Ty],
    ) -> Checked<Ty> {
        if let Some((replaced, ty)) = substitution.new_type
            && replaced == id
        {
            return Ok(ty);
        }
        let image = match self.declaration_image(substitution, id)? {
            Owned::Declaration(image) if image != id => image,
            _ => return self.store.make(Head::Con(id), arguments),
        };
        let has_same_arity = self.declaration(image).parameters.len() == arguments.len();
        require(has_same_arity, Fault::WrongArity).expected(id).found(image)?;
        let mut body = self.itself(image)?;
        if substitution.repeats {
            body = self.nested(|checker| checker.rewritten(substitution, body))?;
        }
        self.store.substitute(body, arguments)
    }
}
