//! A module's type or exception against a signature's declaration of it.

use super::substitution::Substitution;
use crate::certificate::{DeclId, Head, Home, Immediacy, Kind, Layout};
use crate::shared::{
    Checked, Checker, Equalities, Explain, Fault, Ty, refuse, require, require_equal,
    require_same_variances,
};

impl Checker<'_> {
    /// A signature may hide a definition, or make it private. All that it shows must be true.
    pub(super) fn match_declaration(
        &mut self,
        substitution: &Substitution,
        actual: DeclId,
        wanted: DeclId,
    ) -> Checked {
        let of_context = self.store.equalities.clone();
        // A declaration's own variables have the levels that those of the context have.
        let expected = self.declaration(wanted);
        if !expected.parameters.is_empty() || !expected.components.is_empty() {
            self.store.equalities = Equalities::default();
        }
        self.compare_declarations(substitution, actual, wanted)?;
        self.store.equalities = of_context;
        Ok(())
    }

    fn compare_declarations(
        &mut self,
        substitution: &Substitution,
        actual: DeclId,
        wanted: DeclId,
    ) -> Checked {
        let found = self.declaration(actual);
        let expected = self.declaration(wanted);
        require_equal(found.parameters.len(), expected.parameters.len(), Fault::WrongArity)?;
        // Code that is compiled against the signature may rely on a definition that is not here.
        self.store.spend(expected.attributes.len())?;
        require(!self.program.is_unread(wanted), Fault::IncompleteSignature).expected(wanted)?;
        require_equal(
            found.constraints.len(),
            expected.constraints.len(),
            Fault::DeclarationDiffers,
        )?;
        for (found, expected) in found.constraints.iter().zip(&expected.constraints) {
            self.require_same_contents(
                self.types[found.index()],
                self.types[expected.index()],
                substitution,
            )?;
        }
        let itself = self.itself(actual)?;
        let itself = self.rewritten(substitution, itself)?;
        self.match_manifest(substitution, itself, wanted)?;
        if !matches!(expected.kind, Kind::Abstract | Kind::Equation) {
            require(found.kind == expected.kind, Fault::DeclarationDiffers)
                .expected(wanted)
                .found(actual)?;
            self.require_same_components(actual, wanted, substitution)?;
        }
        if expected.expansion().is_some() {
            return Ok(());
        }
        match expected.kind {
            // Each side checks the constructors that it adds against its own variances.
            Kind::Extensible => require_same_variances(found, expected),
            Kind::Abstract => {
                self.require_variances_within(actual, wanted)?;
                self.require_promises(itself, wanted)
            }
            _ if found.private => self.require_variances_within(actual, wanted),
            // The variances follow from the definition, which is the same.
            _ => Ok(()),
        }
    }

    /// The module's type, or the one that its constructor extends, is what the signature says.
    fn match_manifest(
        &mut self,
        substitution: &Substitution,
        mut found: Ty,
        wanted: DeclId,
    ) -> Checked {
        let declaration = self.declaration(wanted);
        // The module's type is shown to solve the equation, which must therefore have no other solution.
        if let (Kind::Equation, Some(body)) = (declaration.kind, declaration.manifest) {
            let is_itself = |_, head| head == Head::Con(wanted);
            let is_unguarded = self.has_unguarded(self.types[body.index()], is_itself)?;
            require(!is_unguarded, Fault::NotContractive).found(wanted)?;
        }
        let expected = match declaration.manifest {
            Some(manifest) => self.rewritten(substitution, self.types[manifest.index()])?,
            None if declaration.kind == Kind::Exception => Ty::EXN,
            None => return Ok(()),
        };
        // A private abbreviation promises only that values may be read at its manifest.
        let is_private_abbreviation = declaration.private
            && declaration.kind == Kind::Abstract
            && !self.store.private_rows.contains_key(&wanted);
        while is_private_abbreviation
            && !self.store.are_same(found, expected)?
            && let Some(revealed) = self.revealed(found)?
        {
            found = self.rewritten(substitution, revealed)?;
        }
        self.store.require_same(found, expected)
    }

    /// The same constructors or fields in the same order, stored in the same way, and private if the
    /// module's are.
    pub(super) fn require_same_components(
        &mut self,
        actual: DeclId,
        wanted: DeclId,
        substitution: &Substitution,
    ) -> Checked {
        let found = self.declaration(actual);
        let expected = self.declaration(wanted);
        require(expected.private || !found.private, Fault::PrivateType).found(actual)?;
        self.store.spend(found.attributes.len() + expected.attributes.len())?;
        let has_same_layout = self.program.layout(actual) == self.program.layout(wanted);
        require(has_same_layout, Fault::LayoutDiffers).expected(wanted).found(actual)?;
        require_equal(
            found.components.len(),
            expected.components.len(),
            Fault::DeclarationDiffers,
        )?;
        for (found, expected) in found.components.iter().zip(&expected.components) {
            require_equal(found.name, expected.name, Fault::DeclarationDiffers)?;
            require(found.atomic == expected.atomic, Fault::DeclarationDiffers)
                .found(found.name)?;
            require(found.mutable == expected.mutable, Fault::DeclarationDiffers)
                .found(found.name)?;
            require_equal(found.types.len(), expected.types.len(), Fault::DeclarationDiffers)?;
            require_equal(found.hidden.len(), expected.hidden.len(), Fault::DeclarationDiffers)?;
            let name = found.name;
            let found = self.components[&(actual, name)];
            let expected = self.components[&(wanted, name)];
            self.nested(|checker| {
                checker.require_same_contents(found.ty, expected.ty, substitution)
            })?;
            match (found.indices, expected.indices) {
                (Some(found), Some(expected)) => {
                    self.require_same_contents(found, expected, substitution)?;
                }
                (found, expected) => {
                    require(found == expected, Fault::DeclarationDiffers).found(name)?;
                }
            }
        }
        Ok(())
    }

    /// Compares the types of two components. Inline records have no names, so their fields count.
    fn require_same_contents(
        &mut self,
        mut found: Ty,
        expected: Ty,
        substitution: &Substitution,
    ) -> Checked {
        match (self.inline_record(found), self.inline_record(expected)) {
            (Some(actual), Some(wanted)) => {
                let have_same_arguments =
                    self.store.get(found).args == self.store.get(expected).args;
                require(have_same_arguments, Fault::DeclarationDiffers)
                    .expected(expected)
                    .found(found)?;
                require_equal(found, self.itself(actual)?, Fault::DeclarationDiffers)?;
                self.require_same_components(actual, wanted, substitution)
            }
            (None, None) => {
                if substitution.repeats {
                    found = self.rewritten(substitution, found)?;
                }
                let expected = self.rewritten(substitution, expected)?;
                // In a match, the order of a field's quantifiers does not matter.
                let is_polymorphic =
                    [found, expected].iter().any(|&ty| self.store.get(ty).head == Head::FORALL);
                if substitution.repeats
                    && is_polymorphic
                    && self.is_instance(found, expected)?
                    && self.is_instance(expected, found)?
                {
                    return Ok(());
                }
                self.store.require_same(found, expected)
            }
            _ => refuse(Fault::DeclarationDiffers).expected(expected).found(found),
        }
    }

    fn inline_record(&self, ty: Ty) -> Option<DeclId> {
        let Head::Con(id) = self.store.get(ty).head else { return None };
        matches!(self.declaration(id).home, Some(Home::Inline(_))).then_some(id)
    }

    fn require_variances_within(&self, actual: DeclId, wanted: DeclId) -> Checked {
        let pairs =
            self.declaration(actual).parameters.iter().zip(&self.declaration(wanted).parameters);
        for (&(_, found), &(_, expected)) in pairs {
            require(expected.includes(found), Fault::FalseVariance)
                .expected(expected)
                .found(found)?;
        }
        Ok(())
    }

    /// The module's type is as immediate and as injective as an abstract one is marked.
    fn require_promises(&mut self, found: Ty, wanted: DeclId) -> Checked {
        let promised = self.program.marked_immediacy(wanted);
        if promised > Immediacy::Unknown {
            require(self.immediacy(found)? >= promised, Fault::LayoutDiffers)
                .expected(wanted)
                .found(found)?;
        }
        for (level, _) in (0..).zip(&self.declaration(wanted).parameters) {
            self.store.spend(self.declaration(wanted).attributes.len())?;
            if self.program.is_marked_injective(wanted, level as usize) {
                require(self.determines(found, level)?, Fault::FalseVariance)
                    .expected(wanted)
                    .found(found)?;
            }
        }
        Ok(())
    }

    fn immediacy(&mut self, mut ty: Ty) -> Checked<Immediacy> {
        loop {
            let id = match self.store.get(ty).head {
                _ if [Ty::UNIT, Ty::INT, Ty::CHAR].contains(&ty) => return Ok(Immediacy::Always),
                Head::FORALL => {
                    ty = self.store.instantiate(Head::FORALL, ty, &[Ty::EXN])?;
                    continue;
                }
                Head::Row(kind) if kind.is_closed() && !kind.is_object() => {
                    let tags = self.store.get(ty).fields();
                    let are_bare = tags.iter().all(|&tag| self.store.get(tag).args.is_empty());
                    return Ok(if are_bare { Immediacy::Always } else { Immediacy::Unknown });
                }
                Head::Con(id) => id,
                _ => return Ok(Immediacy::Unknown),
            };
            let declaration = self.declaration(id);
            self.store.spend(1 + declaration.components.len() + declaration.attributes.len())?;
            let is_unboxed = self.program.layout(id) == Layout::Unboxed;
            ty = match (declaration.kind, &declaration.components[..]) {
                (Kind::Variant | Kind::Record, [only]) if is_unboxed => {
                    let mut arguments = self.store.get(ty).args.to_vec();
                    arguments.resize(arguments.len() + only.hidden.len(), Ty::EXN);
                    self.store.substitute(self.components[&(id, only.name)].ty, &arguments)?
                }
                (Kind::Variant, all) if all.iter().all(|one| one.types.is_empty()) => {
                    return Ok(Immediacy::Always);
                }
                (Kind::Abstract, _) => match self.revealed(ty)? {
                    Some(revealed) => revealed,
                    None => return Ok(self.program.marked_immediacy(id)),
                },
                _ => return Ok(Immediacy::Unknown),
            };
        }
    }
}
