//! `M <: S`: the module `M` has the signature `S`. Ascription, application, packing, auditing and
//! linking all ask this.
//!
//! Each type of `S` is taken to be the type of `M` with the same path. Then each member of `S` is
//! compared with the member of `M` that has its name.

use super::substitution::{Fate, Substitution};
use crate::certificate::{Fit, Location, ModuleId, Name, Owned, Role, Shape, Space};
use crate::shared::{Checked, Checker, Explain, Fault, Found, Set, refuse, require, require_equal};

/// The substitution with which a match starts.
pub(super) fn matching<'a>(actual: ModuleId, wanted: ModuleId) -> Substitution<'a> {
    let fates = vec![(wanted, Fate::Matched { wanted, actual })];
    Substitution { fates, repeats: true, ..Substitution::default() }
}

impl Checker<'_> {
    /// `M <: S`, where `S` is a parameter or a module type.
    pub(super) fn require_match(&mut self, actual: ModuleId, wanted: ModuleId) -> Checked {
        let mut substitution = Substitution { repeats: true, ..Substitution::default() };
        self.match_anew(&mut substitution, actual, wanted)
    }

    /// As `require_match`, for all of a signature or for one of its members.
    pub(super) fn require_fits(&mut self, fit: &Fit) -> Checked {
        let &Fit { mut actual, mut wanted, ref only } = fit;
        let [outer @ .., (space, name)] = &only[..] else {
            return self.require_match(actual, wanted);
        };
        let mut substitution = matching(actual, wanted);
        for &(space, name) in outer {
            let inner = self.required_part(wanted, space, name)?;
            if let Shape::Alias(_) = self.shape(inner) {
                // It owns no member that could be matched by itself.
                return self.match_member(&mut substitution, actual, wanted, space, name);
            }
            let found = self.required_part(actual, space, name)?;
            actual = self.canonical(found)?;
            wanted = inner;
        }
        self.required(wanted, *space, *name)?;
        self.match_member(&mut substitution, actual, wanted, *space, *name)
    }

    /// Matches with a signature whose types the substitution does not replace yet.
    fn match_anew(
        &mut self,
        substitution: &mut Substitution,
        actual: ModuleId,
        wanted: ModuleId,
    ) -> Checked {
        // An abstract module type owns nothing, and must not be taken for the module's.
        if *self.shape(wanted) == Shape::Abstract {
            return self.match_module(substitution, actual, wanted);
        }
        self.assume(substitution, wanted, Fate::Matched { wanted, actual })?;
        self.match_module(substitution, actual, wanted)?;
        substitution.fates.pop();
        Ok(())
    }

    /// Adds to a substitution. No module that is being matched may be inside the one that is
    /// replaced, for there its types have a meaning already.
    fn assume(
        &mut self,
        substitution: &mut Substitution,
        replaced: ModuleId,
        fate: Fate,
    ) -> Checked {
        let mut pending = Vec::new();
        for &(module, fate) in &substitution.fates {
            pending.push(module);
            if let Fate::Matched { actual, .. } = fate {
                pending.push(actual);
            }
        }
        if let Fate::Matched { actual, .. } = fate {
            pending.push(actual);
        }
        let is_parameter = self.program.role(replaced) == Some(Role::Parameter);
        let functor = self.program.parent(replaced).filter(|_| is_parameter);
        let mut seen = Set::default();
        while let Some(module) = pending.pop() {
            self.store.spend(1)?;
            require(module != replaced, Fault::Captured).found(replaced)?;
            match self.program.module(module).location {
                _ if !seen.insert(module) => {}
                Location::Part { parent, role, .. } => {
                    let is_in_body = role == Role::Result && Some(parent) == functor;
                    require(!is_in_body, Fault::Captured).found(replaced)?;
                    pending.push(parent);
                }
                Location::Applied { functor, argument } => pending.extend([functor, argument]),
                Location::Top | Location::File { .. } => {}
            }
        }
        substitution.fates.push((replaced, fate));
        Ok(())
    }

    /// Matches with a signature whose types the substitution replaces by the module's.
    pub(super) fn match_module(
        &mut self,
        substitution: &mut Substitution,
        actual: ModuleId,
        wanted: ModuleId,
    ) -> Checked {
        let actual = self.module_image(substitution, actual)?;
        if let Shape::Alias(target) = *self.shape(wanted) {
            let expected = self.module_image(substitution, target)?;
            return require_equal(actual, expected, Fault::ModuleDiffers);
        }
        if let Some(found) = self.abstract_type(actual)? {
            let Some(expected) = self.named_type(wanted)? else {
                return refuse(Fault::ModuleDiffers).expected(wanted).found(actual);
            };
            let found = self.module_image(substitution, found)?;
            let expected = self.module_image(substitution, expected)?;
            return require_equal(found, expected, Fault::ModuleDiffers);
        }
        let base = self.base(wanted)?;
        self.nested(|checker| match *checker.shape(base) {
            Shape::Abstract => {
                let definition = checker.module_image(substitution, base)?;
                let is_defined = checker.abstract_type(definition)?.is_none();
                require(is_defined, Fault::ModuleDiffers).expected(definition).found(actual)?;
                checker.match_anew(substitution, actual, definition)
            }
            Shape::Functor { generative } => {
                checker.match_functor(substitution, actual, wanted, generative)
            }
            _ => checker.match_structure(substitution, actual, wanted),
        })
    }

    fn match_structure(
        &mut self,
        substitution: &mut Substitution,
        actual: ModuleId,
        wanted: ModuleId,
    ) -> Checked {
        let is_structure = matches!(self.base_shape(actual)?, Shape::Structure { .. });
        require(is_structure, Fault::ModuleDiffers).expected(wanted).found(actual)?;
        for entry in self.all_entries(wanted)? {
            self.match_member(substitution, actual, wanted, entry.space, entry.name)?;
        }
        if substitution.keeps_order {
            let has_same_order = self.stored_members(actual)? == self.stored_members(wanted)?;
            require(has_same_order, Fault::LayoutDiffers).expected(wanted).found(actual)?;
        }
        Ok(())
    }

    /// The members that a module holds at run time, in the order in which it stores them.
    fn stored_members(&mut self, module: ModuleId) -> Checked<Vec<(Space, Name)>> {
        let mut stored = Vec::new();
        for entry in self.all_entries(module)? {
            let is_stored = match (entry.space, self.find(module, entry.space, entry.name)?) {
                (_, Some(Found::Value(value))) => value.primitive.is_none(),
                (Space::Module, Some(Found::Owned(Owned::Module(part)))) => {
                    !matches!(self.shape(part), Shape::Alias(_))
                }
                (space, _) => space == Space::Exception,
            };
            if is_stored {
                stored.push((entry.space, entry.name));
            }
        }
        Ok(stored)
    }

    fn match_member(
        &mut self,
        substitution: &mut Substitution,
        actual: ModuleId,
        wanted: ModuleId,
        space: Space,
        name: Name,
    ) -> Checked {
        let Some(expected) = self.find(wanted, space, name)? else { return Ok(()) };
        match (self.required(actual, space, name)?, expected) {
            (Found::Value(found), Found::Value(expected)) => {
                self.match_value(substitution, found, expected)
            }
            (
                Found::Owned(Owned::Declaration(found)),
                Found::Owned(Owned::Declaration(expected)),
            ) => self.match_declaration(substitution, found, expected),
            (Found::Owned(Owned::Module(found)), Found::Owned(Owned::Module(expected))) => {
                if space == Space::ModuleType {
                    return self.match_module_type(substitution, found, expected);
                }
                self.match_module(substitution, found, expected)
            }
            _ => refuse(Fault::NoSuchEntry).expected(name).found(actual),
        }
    }

    /// The signature's parameter matches the module's, and the module's result for that argument
    /// matches the signature's.
    fn match_functor(
        &mut self,
        substitution: &mut Substitution,
        actual: ModuleId,
        wanted: ModuleId,
        generative: bool,
    ) -> Checked {
        let is_alike = *self.base_shape(actual)? == Shape::Functor { generative };
        require(is_alike, Fault::ModuleDiffers).expected(wanted).found(actual)?;
        let result = if generative {
            self.side(actual, Role::Result)?
        } else {
            let argument = self.side(wanted, Role::Parameter)?;
            self.match_anew(substitution, argument, self.side(actual, Role::Parameter)?)?;
            self.located(Location::Applied { functor: actual, argument }).found(actual)?
        };
        self.match_anew(substitution, result, self.side(wanted, Role::Result)?)
    }

    /// Any module type matches an abstract one. Otherwise each must match the other, and store
    /// its members in the same order, since a package of one is read as a package of the other.
    fn match_module_type(
        &mut self,
        substitution: &mut Substitution,
        actual: ModuleId,
        wanted: ModuleId,
    ) -> Checked {
        let expected = match *self.shape(wanted) {
            Shape::Abstract => return Ok(()),
            Shape::Alias(target) => self.module_image(substitution, target)?,
            _ => wanted,
        };
        let found = self.module_image(substitution, actual)?;
        if found == expected {
            return Ok(());
        }
        let kept_order = std::mem::replace(&mut substitution.keeps_order, true);
        for (one, other) in [(found, expected), (expected, found)] {
            let is_defined = self.abstract_type(one)?.is_none();
            require(is_defined, Fault::ModuleDiffers).expected(expected).found(found)?;
            self.assume(substitution, one, Fate::Kept)?;
            self.match_anew(substitution, one, other)?;
            substitution.fates.pop();
        }
        substitution.keeps_order = kept_order;
        Ok(())
    }
}
