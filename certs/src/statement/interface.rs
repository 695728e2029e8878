//! Whether the interface that a certificate claims to match is a given `.mli`.
//!
//! The kernel has checked the match. So it is enough that the certificate's template is the one that
//! lowering makes of the `.mli`, and the two are compared like any other modules.

use super::pairing::Pairing;
use super::{assume_formats, fetching};
use typecert_kernel::{Claim, Location, ModuleId, Theorem};
use typecert_syntax::lower::{self, Reading};
use typecert_syntax::{Class, Diagnostic, Result, Source};

/// The templates that a theorem proves its program to match, each as a whole.
pub fn matched_interfaces(theorem: &Theorem) -> impl Iterator<Item = ModuleId> {
    let certificate = theorem.certificate();
    certificate.claims.iter().filter_map(|claim| {
        let Claim::Matches(fit) = claim else { return None };
        let is_of_program = certificate.program.module(fit.actual).location == Location::Top;
        (is_of_program && fit.only.is_empty()).then_some(fit.wanted)
    })
}

/// Requires a theorem to prove that its program matches this very interface. It must be known to be
/// [about](super::is_about) `source`.
pub fn matches_interface(
    theorem: &Theorem,
    source: &Source,
    interface: &Source,
    reading: &Reading,
) -> Result<()> {
    let stated = &theorem.certificate().program;
    let unread = |error: Diagnostic| {
        let consequence =
            format!("so {} cannot be compared with the certificate", interface.name());
        error.within(interface).note(consequence)
    };
    // The program was tied with no template in its tables, so nothing in it has a partner in one.
    let (mut lowered, template) = lower::program_and(source, reading, |lowering| {
        let template = lowering.own_interface(interface).map_err(unread)?;
        fetching::fetch(lowering, stated)?;
        Ok(template)
    })?;
    assume_formats(stated, &mut lowered.tables);
    let tables = &lowered.tables;
    let mut pairing = Pairing::new(stated, &tables.program, &tables.keyword_attribute_counts);
    pairing.partners.exempt_nothing();
    let is_claimed =
        matched_interfaces(theorem).any(|wanted| pairing.same_module(wanted, template));
    if is_claimed && pairing.check_assumptions().is_ok() {
        return Ok(());
    }
    let message = format!("the certificate is for another interface than {}", interface.name());
    Err(Diagnostic::new(Class::No, message)
        .note("`typecert audit` makes a new one, or says where the file does not match"))
}
