//! Whether a provider declares a type or an exception as its user assumes.

use super::bridge::Bridge;
use super::layouts::{Declared, same_layout};
use crate::declarations;
use typecert_kernel::{Component, DeclId, Declaration, Head, Kind, TypeId};

use typecert_syntax::next_id;

impl Bridge<'_> {
    /// The two declarations need not be equal: the user's may hide what an interface may hide.
    pub(super) fn provider_declares(&mut self, id: DeclId) -> bool {
        let Some(counterpart) = self.declared_counterpart(id) else { return false };
        // What the provider only assumes, it does not prove.
        if self.provider_tables.declaration(counterpart).assumed {
            return false;
        }
        let assumed = self.user_tables.declaration(id).clone();
        let actual = self.provider_tables.declaration(counterpart).clone();
        let declared_type = self.applied_to_parameters(counterpart, &actual);

        // An interface shows all the constructors or fields of a type, or makes it abstract.
        let shows_representation = self.same_representation(&assumed, &actual);
        if !shows_representation && assumed.kind != Kind::Abstract {
            return false;
        }
        // The user may take a covariant parameter to be invariant, but not the other way round.
        for ((_, assumed), (_, actual)) in assumed.parameters.iter().zip(&actual.parameters) {
            if !assumed.includes(*actual) {
                return false;
            }
        }
        if !self.injectivity_holds(id, counterpart) {
            return false;
        }
        if !self.same_layout(id, counterpart) {
            return false;
        }
        self.manifest_holds(&assumed, &actual, declared_type)
    }

    /// Two files may each assume a type of one name, of a module that has no certificate. If they
    /// define it differently, they were checked against different modules.
    pub(super) fn separate_conflicting_types(&mut self) {
        // A type that is made of a separated one differs too.
        let mut is_settled = false;
        while !is_settled {
            is_settled = true;
            for (id, assumed) in declarations(self.user.unit.program()) {
                let Some(counterpart) = self.declared_counterpart(id) else { continue };
                let other = self.provider_tables.declaration(counterpart).clone();
                let are_defined = assumed.kind != Kind::Abstract && other.kind != Kind::Abstract;
                if !other.assumed || !are_defined {
                    continue;
                }
                if !self.same_representation(assumed, &other) || !self.same_layout(id, counterpart)
                {
                    self.separate(id);
                    is_settled = false;
                }
            }
        }
    }

    /// A counterpart that the provider's certificate has. Any later declaration is a stand-in, which
    /// was made from the user's.
    fn declared_counterpart(&self, id: DeclId) -> Option<DeclId> {
        let count = self.provider.unit.program().declarations.len();
        self.counterpart(id).filter(|counterpart| counterpart.index() < count)
    }

    fn injectivity_holds(&self, assumed: DeclId, actual: DeclId) -> bool {
        let declaration = self.user_tables.declaration(assumed);
        // Otherwise it follows from a definition, which is compared.
        if declaration.kind != Kind::Abstract || declaration.manifest.is_some() {
            return true;
        }
        (0..declaration.parameters.len()).all(|position| {
            _ = position;
            todo!()
        })
    }

    fn same_layout(&self, assumed: DeclId, actual: DeclId) -> bool {
        same_layout(
            Declared { program: self.user.unit.program(), id: assumed },
            Declared { program: self.provider.unit.program(), id: actual },
        )
    }

    /// The type that one of the provider's declarations declares, such as `('a, 'b) t`.
    fn applied_to_parameters(&mut self, id: DeclId, declaration: &Declaration) -> TypeId {
        let mut parameters = Vec::new();
        for level in 0..next_id(&declaration.parameters) {
            parameters.push(self.provider_tables.ty(Head::Var(level), &[]));
        }
        self.provider_tables.ty(Head::Con(id), &parameters)
    }

    fn same_representation(&mut self, assumed: &Declaration, actual: &Declaration) -> bool {
        // A record's fields are not a variant's constructors.
        if assumed.kind != actual.kind {
            return false;
        }
        // The user may forgo building values, but may not build those of a private type.
        if actual.private && !assumed.private {
            return false;
        }
        // A match or a record that is complete for the user must be so for the provider.
        if assumed.components.len() != actual.components.len() {
            return false;
        }
        let mut pairs = assumed.components.iter().zip(&actual.components);
        pairs.all(|(assumed, actual)| self.same_component(assumed, actual))
    }

    /// Compares two constructors, or two fields.
    fn same_component(&mut self, assumed: &Component, actual: &Component) -> bool {
        // A term picks a component by its name.
        if self.user_tables.text(assumed.name) != self.provider_tables.text(actual.name) {
            return false;
        }
        // Neither file may assign a field that the other takes to be constant.
        if assumed.mutable != actual.mutable {
            return false;
        }
        // An argument without a partner would never be compared.
        if assumed.types.len() != actual.types.len() {
            return false;
        }
        let mut pairs = assumed.types.iter().zip(&actual.types);
        pairs.all(|(&assumed, &actual)| self.is_equal(assumed, actual))
    }

    /// Whether the type is equal to what the user takes it to abbreviate.
    fn manifest_holds(
        &mut self,
        assumed: &Declaration,
        actual: &Declaration,
        declared_type: TypeId,
    ) -> bool {
        // An interface may hide an equation.
        let Some(manifest) = assumed.manifest else { return true };
        if self.is_equal(manifest, declared_type) {
            return true;
        }
        // A private abbreviation does not expand, so the test above fails for it. It is enough
        // that the manifests agree, provided that the user too takes the type to be private.
        if !assumed.private {
            return false;
        }
        let Some(actual_manifest) = actual.manifest else { return false };
        self.is_equal(manifest, actual_manifest)
    }
}
