//! Putting one module's types for another's. This follows the kernel's substitution step by step,
//! and adds to the program each image that the kernel will look for. Unlike the kernel's, it keeps
//! the names of abbreviations.

use super::texts::InText;
use crate::knots::SCOPED;
use crate::lower::Lowering;
use crate::lower::scope::noun;
use crate::{Class, Diagnostic, Result, chains};
use rustc_hash::FxHashMap;
use typecert_kernel::{
    Change, DeclId, Head, Home, Kind, Location, ModuleId, Name, Owned, Role, Shape, Space, TypeId,
};

/// What becomes of a module, and of all that it owns.
#[derive(Clone, Copy, Debug)]
pub enum Fate {
    /// It stays.
    Kept,
    /// Each thing becomes the one that this module owns under the same key.
    Copied(ModuleId),
    /// Each member of one module becomes that of another with the same name.
    Matched {
        /// The first module.
        wanted: ModuleId,
        /// The second.
        actual: ModuleId,
    },
}

/// The fates of some modules, from which those of all others follow.
#[derive(Clone, Debug, Default)]
pub struct Substitution {
    /// The outermost modules that are replaced.
    pub fates: Vec<(ModuleId, Fate)>,
    /// It applies again to its own results, as it does in a match.
    pub repeats: bool,
    /// It only gives equal types their nearer names. So it leaves `F(X)` and packages alone.
    only_renames: bool,
}

impl Substitution {
    /// The substitution with which a match starts.
    pub fn matching(actual: ModuleId, wanted: ModuleId) -> Substitution {
        Substitution {
            fates: vec![(wanted, Fate::Matched { wanted, actual })],
            repeats: true,
            only_renames: false,
        }
    }

    /// Matching with a module type reads its own types otherwise, but not the module type itself.
    fn keeps_package(&self, signature: ModuleId) -> bool {
        self.only_renames || self.fates.iter().any(|&(replaced, _)| replaced == signature)
    }
}

/// What each declaration has become, as a type over its parameters, unless it stays.
type Images = FxHashMap<DeclId, Option<TypeId>>;

impl Lowering<'_> {
    /// The copy that a module is, or is an image within.
    fn whole_copy(&self, module: ModuleId) -> ModuleId {
        let mut ancestors = self.ancestors(module);
        ancestors
            .find(|&ancestor| !matches!(self.shape(ancestor), Shape::Image(_)))
            .unwrap_or(module)
    }

    pub(super) fn changes_of(&self, module: ModuleId) -> &[Change] {
        match self.shape(self.whole_copy(module)) {
            Shape::Copy { changes, .. } => changes,
            _ => &[],
        }
    }

    pub(super) fn removes(&self, module: ModuleId, member: Owned) -> bool {
        self.changes_of(module).contains(&Change { member, removes: true })
    }

    /// Whether a `:=` lies between a module and its base.
    pub(super) fn may_lack_members(&self, module: ModuleId) -> bool {
        let mut models = chains::models(self.program(), module);
        models.any(|copy| self.changes_of(copy).iter().any(|change| change.removes))
    }

    /// The substitution that makes a module from its model.
    pub fn substitution_of(&mut self, module: ModuleId) -> Result<Substitution> {
        let copy = self.whole_copy(module);
        let (model, mut substitution) = match *self.shape(copy) {
            Shape::Copy { model, .. } => (model, Substitution::default()),
            Shape::Result { model, argument } => (model, self.passing(model, argument)?),
            _ => return Ok(self.renaming(copy)),
        };
        substitution.fates.push((self.canonical(model), Fate::Copied(copy)));
        Ok(substitution)
    }

    /// Calls the types of a strengthened module's original by the module's own names.
    fn renaming(&self, mut actual: ModuleId) -> Substitution {
        while let Location::Part { parent, role: Role::Module, .. } =
            self.program().module(actual).location
            && matches!(self.shape(parent), Shape::Strengthened(_))
        {
            actual = parent;
        }
        let wanted = self.canonical(self.shape(actual).model().unwrap_or(actual));
        Substitution {
            repeats: false,
            only_renames: true,
            ..Substitution::matching(actual, wanted)
        }
    }

    /// Puts an argument for the parameter of the functor that has this result.
    pub(super) fn passing(
        &mut self,
        result: ModuleId,
        argument: Option<ModuleId>,
    ) -> Result<Substitution> {
        let mut substitution = Substitution::default();
        if let Some(actual) = argument
            && let Some(functor) = self.program().parent(result)
        {
            let wanted = self.side(functor, Role::Parameter)?;
            substitution.fates.push((wanted, Fate::Matched { wanted, actual }));
        }
        Ok(substitution)
    }

    pub(super) fn fate(&mut self, substitution: &Substitution, module: ModuleId) -> Result<Fate> {
        if let Some(&(_, fate)) =
            substitution.fates.iter().find(|&&(replaced, _)| replaced == module)
        {
            return Ok(fate);
        }
        self.indirectly(|this| match this.program().module(module).location {
            Location::Part { parent, role, key } => {
                let of_parent = this.fate(substitution, parent)?;
                this.fate_of_part(module, of_parent, role, key)
            }
            Location::Applied { functor, argument } if !substitution.only_renames => {
                let functor = this.module_image(substitution, functor)?;
                let argument = this.module_image(substitution, argument)?;
                let actual = this.applied(functor, argument)?;
                Ok(if actual == module {
                    Fate::Kept
                } else {
                    Fate::Matched { wanted: module, actual }
                })
            }
            _ => Ok(Fate::Kept),
        })
    }

    fn fate_of_part(
        &mut self,
        part: ModuleId,
        of_parent: Fate,
        role: Role,
        key: Name,
    ) -> Result<Fate> {
        match of_parent {
            Fate::Kept => Ok(Fate::Kept),
            Fate::Copied(_) if matches!(role, Role::Template | Role::Local) => Ok(Fate::Kept),
            Fate::Copied(parent) => {
                let actual = self.copied_part(parent, part)?;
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
    ) -> Result<Owned> {
        if self.find_by_name(wanted, space, name)? != Some(owned) {
            return Ok(owned);
        }
        if let Some(found) = self.find_by_name(actual, space, name)? {
            return Ok(found);
        }
        let lacks = format!("lacks the {} `{}`", noun(space), self.out.tables.text(name));
        let message = match self.module_name(actual) {
            "" => format!("the module {lacks}"),
            module => format!("the module `{module}` {lacks}"),
        };
        Err(Diagnostic::new(Class::No, message))
    }

    /// What a declaration or a module becomes, in one step.
    pub(super) fn image(&mut self, substitution: &Substitution, owned: Owned) -> Result<Owned> {
        match owned {
            Owned::Declaration(id) => {
                self.declaration_image(substitution, id).map(Owned::Declaration)
            }
            Owned::Module(module) => match self.fate(substitution, module)? {
                Fate::Kept => Ok(owned),
                Fate::Copied(actual) | Fate::Matched { actual, .. } => Ok(Owned::Module(actual)),
            },
        }
    }

    /// What a module comes to be, past any aliases.
    pub fn module_image(
        &mut self,
        substitution: &Substitution,
        module: ModuleId,
    ) -> Result<ModuleId> {
        let module = self.canonical(module);
        match self.image(substitution, Owned::Module(module))? {
            Owned::Module(image) if image != module && substitution.repeats => {
                self.indirectly(|this| this.module_image(substitution, image))
            }
            Owned::Module(image) => Ok(self.canonical(image)),
            Owned::Declaration(_) => Ok(module),
        }
    }

    fn declaration_image(&mut self, substitution: &Substitution, id: DeclId) -> Result<DeclId> {
        let space = self.out.tables.declaration(id).space();
        match self.out.tables.declaration(id).home.clone() {
            Some(Home::Package { signature, constrained })
                if !substitution.keeps_package(signature) =>
            {
                let signature = self.module_image(substitution, signature)?;
                Ok(self.package(signature, constrained))
            }
            Some(Home::Member { module, key }) => match self.fate(substitution, module)? {
                Fate::Kept => Ok(id),
                Fate::Copied(copy) => self.copied_declaration(copy, key, id),
                Fate::Matched { wanted, actual } => {
                    match self.counterpart(Owned::Declaration(id), [wanted, actual], space, key)? {
                        Owned::Declaration(image) => Ok(image),
                        Owned::Module(_) => Ok(id),
                    }
                }
            },
            _ => Ok(id),
        }
    }

    /// A type after a substitution.
    pub fn type_image(&mut self, substitution: &Substitution, ty: TypeId) -> Result<TypeId> {
        self.rewritten(substitution, ty, &mut Images::default())
    }

    /// What a declared type becomes, as a type over its parameters, unless it stays.
    pub fn constructor_image(
        &mut self,
        substitution: &Substitution,
        id: DeclId,
    ) -> Result<Option<TypeId>> {
        self.rewritten_constructor(substitution, id, &mut Images::default())
    }

    fn rewritten(
        &mut self,
        substitution: &Substitution,
        ty: TypeId,
        images: &mut Images,
    ) -> Result<TypeId> {
        let parts = self.out.tables.parts(ty);
        self.work(parts.len())?;
        let mut changes = false;
        for part in parts {
            let Head::Con(id) = self.out.tables.node(part).head else { continue };
            if !images.contains_key(&id) {
                let image = crate::deeper(|| self.rewritten_constructor(substitution, id, images))?;
                images.insert(id, image);
            }
            changes |= images[&id].is_some();
        }
        if !changes {
            return Ok(ty);
        }
        Ok(self.out.tables.rebuild(ty, &mut |tables, head, args, _| match head {
            Head::Con(id) if let Some(image) = images[&id] => tables.substitute(image, args),
            _ => tables.ty(head, args),
        }))
    }

    fn rewritten_constructor(
        &mut self,
        substitution: &Substitution,
        id: DeclId,
        images: &mut Images,
    ) -> Result<Option<TypeId>> {
        if self.out.tables.declaration(id).home.is_none() {
            self.require_unmoved(substitution, id, images)?;
            return Ok(None);
        }
        let Some(body) =
            self.out.tables.declaration(id).expansion().filter(|_| !substitution.only_renames)
        else {
            let image = self.declaration_image(substitution, id)?;
            return self.applied_image(substitution, id, image, images);
        };
        // The kernel expands an abbreviation first, so its name is kept only where that agrees.
        let expansion = self.rewritten(substitution, body, images)?;
        let named = match self.declaration_image(substitution, id) {
            Ok(image) if image == id => {
                return Ok(Some(expansion).filter(|&expansion| expansion != body));
            }
            Ok(image) => self.applied_image(substitution, id, image, images).unwrap_or(None),
            Err(_) => None,
        };
        let tables = &mut self.out.tables;
        Ok(named
            .filter(|&named| tables.expanded(named) == tables.expanded(expansion))
            .or(Some(expansion)))
    }

    /// A recursive type with no name has no copy, so nothing in its body may change.
    fn require_unmoved(
        &mut self,
        substitution: &Substitution,
        id: DeclId,
        images: &mut Images,
    ) -> Result<()> {
        let declaration = self.out.tables.declaration(id);
        let (Kind::Equation, Some(body)) = (declaration.kind, declaration.manifest) else {
            return Ok(());
        };
        // A match makes no type, and only compares this one as it is.
        if substitution.repeats {
            return Ok(());
        }
        images.insert(id, None);
        let image = self.rewritten(substitution, body, images)?;
        if self.out.tables.are_equal(image, body) {
            return Ok(());
        }
        Err(Diagnostic::new(Class::Declined, format!("not supported: {SCOPED}")))
    }

    /// One declaration in place of another, as a type over the parameters.
    fn applied_image(
        &mut self,
        substitution: &Substitution,
        id: DeclId,
        image: DeclId,
        images: &mut Images,
    ) -> Result<Option<TypeId>> {
        if image == id {
            return Ok(None);
        }
        let tables = &self.out.tables;
        let expected = tables.declaration(id).parameters.len();
        let found = tables.declaration(image).parameters.len();
        if found != expected {
            let name = tables.text(tables.declaration(image).name);
            let message =
                format!("the type `{name}` has {found} parameter(s), and should have {expected}");
            return Err(Diagnostic::new(Class::No, message));
        }
        let ty = self.at_parameters(image);
        let ty = self.without_nameless_head(ty);
        if substitution.repeats {
            return self.indirectly(|this| this.rewritten(substitution, ty, images)).map(Some);
        }
        Ok(Some(ty))
    }

    /// A type, or what it stands for if its head has no name.
    pub(in crate::lower) fn without_nameless_head(&mut self, ty: TypeId) -> TypeId {
        let node = self.out.tables.node(ty);
        if let Head::Con(id) = node.head
            && let Some(body) = self.out.tables.declaration(id).expansion()
            && (self.modules.nameless.contains(&id) || self.is_shadowed(id))
        {
            let args = self.out.tables.node(ty).args.to_vec();
            return self.out.tables.substitute(body, &args);
        }
        ty
    }

    /// Another file may include a type, or a module around it, and then shadow that. The type's path
    /// would then mean the later member.
    fn is_shadowed(&mut self, id: DeclId) -> bool {
        let Some(Home::Member { module: mut owner, key: mut name }) =
            self.out.tables.declaration(id).home
        else {
            return false;
        };
        let mut space = Space::Type;
        while let Location::Part { parent, role, key } = self.program().module(owner).location
            && role != Role::Template
        {
            if let Some(own) = role.space() {
                space = own;
                name = key;
            } else if role == Role::Included {
                let name = self.out.tables.text(name).to_owned();
                match self.member_of_text(parent, space, &name) {
                    Ok(Some(InText::Spliced(part))) if part == owner => {}
                    // An abbreviation may always be expanded, so that is done in case of doubt.
                    Ok(Some(_)) | Err(_) => return true,
                    Ok(None) => {}
                }
            }
            owner = parent;
        }
        false
    }

    /// A declared type at its own parameters.
    pub fn at_parameters(&mut self, id: DeclId) -> TypeId {
        let tables = &mut self.out.tables;
        let levels = (0..).take(tables.declaration(id).parameters.len());
        let parameters: Vec<TypeId> =
            levels.map(|level| tables.ty(Head::Var(level), &[])).collect();
        tables.ty(Head::Con(id), &parameters)
    }
}
