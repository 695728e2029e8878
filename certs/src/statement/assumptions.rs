//! Whether a certificate's declarations and assumptions are the file's. The kernel takes both as
//! given, so this is the only check that they are true.

use super::pairing::{Pairing, is_nameless, pairwise};
use crate::declarations;
use typecert_kernel::{
    Assumption, AssumptionId, Component, DeclId, Declaration, Kind, Name, Variance,
};
use typecert_syntax::print::Names;

impl Pairing<'_> {
    /// Requires every stated declaration, assumption and module to be an actual one, or says which
    /// is not.
    ///
    /// The file may have more: a proof that does without them is still a proof.
    pub(super) fn check_assumptions(&mut self) -> Result<(), String> {
        let stated = self.stated;
        for (id, declaration) in declarations(stated) {
            if !self.is_declared(id, declaration) {
                return Err(format!(
                    "its `{}` is not declared so by the file or its interfaces",
                    Names::new(stated).declaration(id)
                ));
            }
        }
        for (id, assumption) in (0..).map(AssumptionId).zip(&stated.assumptions) {
            if !self.is_assumed(id, assumption) {
                return Err(format!(
                    "what it assumes of `{}` is not what the file or its interfaces say",
                    Names::new(stated).assumption(id)
                ));
            }
        }
        self.check_modules()
    }

    fn is_declared(&mut self, id: DeclId, stated: &Declaration) -> bool {
        // A derivation may name recursive types of its own. One that the file writes is compared there.
        if is_nameless(self.stated, id) {
            return true;
        }
        let Some(partner) = self.partners.declarations[id.index()] else {
            return self.needs_no_partner(id, stated);
        };
        let actual = &self.actual.declarations[partner.index()];
        // The report calls it by this name.
        if !self.same_name(stated.name, actual.name) {
            return false;
        }
        if self.omits_definition(id, actual) {
            return self.is_outline_of(stated, actual);
        }
        self.same_attributes(stated, partner) && self.same_declaration(stated, actual)
    }

    /// Whether a certificate leaves out the constructors or fields of another file's type, as stored
    /// ones do for a GADT. No match then rests on that type: it is marked, or there are no modules.
    fn omits_definition(&self, id: DeclId, actual: &Declaration) -> bool {
        let stated = &self.stated.declarations[id.index()];
        let is_never_matched = self.stated.is_unread(id) || self.stated.modules.is_empty();
        stated.kind == Kind::Abstract
            && stated.assumed
            && actual.assumed
            && is_never_matched
            && matches!(actual.kind, Kind::Variant | Kind::Record)
    }

    /// Whether an abstract type says only what is true of a variant or a record.
    fn is_outline_of(&mut self, stated: &Declaration, actual: &Declaration) -> bool {
        let is_true = |own: &Name| {
            let text = &self.stated.names[own.index()];
            text == "unread"
                || actual.attributes.iter().any(|name| self.actual.names[name.index()] == *text)
        };
        stated.attributes.iter().all(is_true)
            && pairwise(&stated.parameters, &actual.parameters, |&(_, stated), &(_, actual)| {
                stated.includes(actual)
            })
            && self.same_types(&stated.constraints, &actual.constraints)
            && self.same_types(stated.manifest.as_slice(), actual.manifest.as_slice())
    }

    fn needs_no_partner(&self, id: DeclId, stated: &Declaration) -> bool {
        // The report prints an audit's interface as what the program matches.
        if self.partners.is_audited_declaration[id.index()] {
            return !stated.assumed;
        }
        // With a home, it could pass for a member of a module.
        if stated.home.is_some() {
            return false;
        }
        // In version 1, an audit's `type t := u` leaves an abbreviation, which asserts nothing,
        // under a name that no file can write.
        let is_substituted = self.stated.names[stated.name.index()].ends_with('%');
        is_substituted && stated.kind == Kind::Abstract && stated.expansion().is_some()
    }

    /// Matching believes what attributes say of layout, immediacy and injectivity.
    fn same_attributes(&self, stated: &Declaration, partner: DeclId) -> bool {
        let all = &self.actual.declarations[partner.index()].attributes;
        if self.same_names(&stated.attributes, all) {
            return true;
        }
        // A certificate without modules matches nothing, and may have those that version 1 kept.
        let after_keyword = self.keyword_attribute_counts.get(&partner).copied().unwrap_or(0);
        let mut kept: Vec<Name> = all.iter().copied().skip(after_keyword).collect();
        kept.retain(|name| !["flat", "unread"].contains(&&*self.actual.names[name.index()]));
        self.stated.modules.is_empty() && self.same_names(&stated.attributes, &kept)
    }

    fn same_declaration(&mut self, stated: &Declaration, actual: &Declaration) -> bool {
        // The kind decides which rules build and inspect the type's values.
        if stated.kind != actual.kind {
            return false;
        }
        // Were a private type not so, the program could build its values.
        if stated.private != actual.private {
            return false;
        }
        // The report lists an outside type among the assumptions, and no other.
        if stated.assumed != actual.assumed {
            return false;
        }
        // Variances decide what may be generalised or coerced. Parameters' names are for printing.
        // Where nothing observes a phantom parameter, a definition may need less than lowering says.
        let is_defined =
            !stated.private && (stated.manifest.is_some() || !stated.components.is_empty());
        let program = self.stated;
        if !pairwise(&stated.parameters, &actual.parameters, |&(_, stated), &(_, actual)| {
            stated == actual
                || (is_defined && actual == Variance::BOTH && !program.observes_phantoms())
        }) {
            return false;
        }
        // Constraints decide what the arguments that a report prints mean.
        if !self.same_types(&stated.constraints, &actual.constraints) {
            return false;
        }
        // A manifest makes the type equal to another.
        if !self.same_types(stated.manifest.as_slice(), actual.manifest.as_slice()) {
            return false;
        }
        pairwise(&stated.components, &actual.components, |stated, actual| {
            self.same_component(stated, actual)
        })
    }

    /// Compares two constructors, or two fields.
    fn same_component(&mut self, stated: &Component, actual: &Component) -> bool {
        // A term picks a component by its name.
        if !self.same_name(stated.name, actual.name) {
            return false;
        }
        // A mutable field may be assigned, and a record that has one is no value to generalise.
        if stated.mutable != actual.mutable || stated.atomic != actual.atomic {
            return false;
        }
        // Types refer to existential variables by number, so only their count matters.
        if stated.hidden.len() != actual.hidden.len() {
            return false;
        }
        self.same_types(&stated.types, &actual.types)
            && self.same_types(stated.indices.as_slice(), actual.indices.as_slice())
    }

    fn is_assumed(&mut self, id: AssumptionId, stated: &Assumption) -> bool {
        // A value that neither the file nor an interface has is made up.
        let Some(partner) = self.partners.assumptions[id.index()] else { return false };
        let actual = &self.actual.assumptions[partner.index()];
        // The report calls it by this name.
        if !self.same_name(stated.name, actual.name) {
            return false;
        }
        // The result of a function that never returns may be generalised. A certificate may do
        // without that fact, but may not invent it.
        if stated.raises && !actual.raises {
            return false;
        }
        self.same_type(stated.ty, actual.ty)
    }
}
