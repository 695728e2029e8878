//! Whether each constructor and field is taken from a type that exists where it is used.
//!
//! Without modules, a term's range of declarations says so. With them, inference adds the types of
//! copies after all the others, so the ranges have no end, and the steps must be read.

use super::pairing::Pairing;
use rustc_hash::FxHashMap;
use typecert_kernel::{Certificate, DeclId, Head, Rule, TermId};

impl Pairing<'_> {
    /// A term of the file whose constructor or field the derivation takes from a later type, or from
    /// an audit's interface. `births` says how many terms precede each of the file's types.
    pub(super) fn first_early_use(
        &self,
        certificate: &Certificate,
        births: &FxHashMap<DeclId, u32>,
    ) -> Option<TermId> {
        // A certificate may have one term for several of the file's, and several steps for it.
        let mut latest_births: FxHashMap<TermId, u32> = FxHashMap::default();
        for step in certificate.steps.iter().filter(|step| picks_owner(step.rule)) {
            let Some(term) = step.term else { continue };
            let Head::Con(owner) = self.stated.ty(step.types[0]).head else { continue };
            let birth = match self.partners.declarations[owner.index()] {
                Some(partner) => births.get(&partner).copied().unwrap_or(0),
                None => u32::MAX,
            };
            let latest = latest_births.entry(term).or_default();
            *latest = birth.max(*latest);
        }
        let is_early = |&&(stated, actual): &&(TermId, TermId)| {
            latest_births.get(&stated).is_some_and(|&birth| birth > actual.0)
        };
        self.paired_terms.iter().find(is_early).map(|&(_, actual)| actual)
    }
}

/// Whether a step's first type names the declaration that has its constructor or its fields.
fn picks_owner(rule: Rule) -> bool {
    matches!(
        rule,
        Rule::Construct
            | Rule::Record
            | Rule::Update
            | Rule::Field
            | Rule::Assign
            | Rule::PatConstruct
            | Rule::PatKnown
            | Rule::PatRecord
    )
}
