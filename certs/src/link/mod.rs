//! Discharges one certificate's assumptions by the claims of others.
//!
//! A certificate called `a.cert` speaks for the module `A`. Throughout, the *user* is a certificate
//! that assumes something of a file, and the *provider* is the one that speaks for that file. The
//! two are merged into one certificate, in which the user's view of the file is a template. The
//! kernel then says which members of the template the provider matches.
//!
//! | File | Job |
//! | --- | --- |
//! | `unit`, `modules`, `circles` | which certificate a file's name means, and which rest on which |
//! | `debts` | whose word an assumption takes |
//! | `offer`, `view` | the provider as a module, and what the user assumes of it |
//! | `origins`, `homes` | modules for version 1, which has only names |
//! | `structures`, `parameters` | the members that a certificate does not list |
//! | `merging`, `agreement` | one table for both, with what they know of other files made one |
//! | `questions` | what the kernel must confirm for each assumption |
//! | `images` | not trusted: the copies that the kernel will look for |

mod agreement;
mod circles;
mod debts;
mod homes;
mod images;
mod merging;
mod modules;
mod offer;
mod origins;
mod parameters;
mod questions;
mod structures;
mod unit;
mod view;

pub use debts::Debt;
pub use unit::{Standing, Unit};

use images::Images;
use merging::Merged;
use modules::Modules;
use offer::Offer;
use origins::Origins;
use questions::Questions;
use rustc_hash::FxHashSet;
use std::path::Path;
use typecert_kernel::{Certificate, Claim, Fit, Place};
use typecert_syntax::Result;
use typecert_syntax::lower::resume;
use typecert_syntax::print::{Entry, Names, Trusted};
use view::View;

/// The kernel stops at the first claim that is false, and must then start again.
const MAX_REFUSALS: usize = 1000;

/// One assumption of one certificate.
pub struct Assumed<'a> {
    /// The assumption, as a report prints it.
    pub entry: Entry,
    /// Whose word it takes.
    pub debt: Debt,
    /// The certificate that makes it.
    pub user: &'a Path,
    /// The certificate that proves it, if one does.
    pub provider: Option<&'a Path>,
}

/// Every assumption of every certificate. Those that lie on a circle of files all remain.
pub fn link<'a>(units: &[Unit<'a>]) -> Result<Vec<Assumed<'a>>> {
    let modules = Modules::new(units);
    let origins: Vec<Origins> = units.iter().map(Origins::new).collect();
    let dependencies = modules.dependencies(&origins);
    let mut all = Vec::new();
    for (user_index, user) in units.iter().enumerate() {
        let mut subjects = Vec::new();
        let mut assumptions = Vec::new();
        for (subject, entry) in Names::new(user.program()).trusted()? {
            subjects.push(subject);
            let debt = Debt::of(user.program(), subject, &entry.name);
            assumptions.push(Assumed { entry, debt, user: user.path, provider: None });
        }
        for provider_index in dependencies.providers(user_index) {
            // On a circle, each file could prove anything by assuming it of the next.
            if dependencies.share_circle(provider_index, user_index) {
                continue;
            }
            let pair = Pair {
                modules: &modules,
                indices: [user_index, provider_index],
                user: &origins[user_index],
                provider: &origins[provider_index],
            };
            let proved = discharge(&pair, &subjects).unwrap_or_default();
            for (assumption, is_proved) in assumptions.iter_mut().zip(proved) {
                if is_proved {
                    assumption.provider = Some(units[provider_index].path);
                }
            }
        }
        all.extend(assumptions);
    }
    Ok(all)
}

/// A user and one of its providers.
struct Pair<'a> {
    modules: &'a Modules<'a>,
    /// Their positions among the units.
    indices: [usize; 2],
    user: &'a Origins<'a>,
    provider: &'a Origins<'a>,
}

impl Pair<'_> {
    /// Whether both mean one file by a name.
    fn mean_the_same(&self, file: &str) -> bool {
        self.modules.mean_the_same(self.indices, file)
    }
}

/// For each of the user's assumptions, whether the provider proves it; or nothing, if it proves none.
fn discharge(pair: &Pair, subjects: &[Trusted]) -> Option<Vec<bool>> {
    let offer = Offer::new(pair.provider)?;
    let view = View::new(pair, &offer.program)?;
    let Merged { mut tables, carried } = agreement::merge(pair, &view, &offer)?;
    let asked = resume(&mut tables, |lowering| {
        let asked = Questions::new(lowering, &view, &carried, offer.module).about(subjects);
        let mut images = Images::new(lowering, &carried, &pair.provider.unit.theorem);
        let mut fits = asked.fits();
        fits.retain(|fit| images.prepare(fit).is_ok());
        (asked, fits)
    });
    let (asked, fits) = asked.ok()?;
    let confirmed = confirm(offer.certificate(tables.program), fits)?;
    asked.verdicts(&confirmed)
}

/// Those of some fits that the kernel accepts as further claims of a certificate.
fn confirm(mut certificate: Certificate, fits: Vec<Fit>) -> Option<FxHashSet<Fit>> {
    let first = certificate.claims.len();
    certificate.claims.extend(fits.into_iter().map(Claim::Matches));
    let mut refusals = 0;
    let theorem = loop {
        let refusal = match typecert_kernel::check(certificate) {
            Ok(theorem) => break theorem,
            Err(refusal) => refusal,
        };
        let index = match refusal.error.place {
            Place::Entry("claim", index) if index >= first => index,
            _ => return None,
        };
        certificate = refusal.certificate().clone();
        certificate.claims.remove(index);
        refusals += 1;
        if refusals >= MAX_REFUSALS {
            certificate.claims.truncate(index);
        }
    };
    let mut confirmed = FxHashSet::default();
    for claim in &theorem.certificate().claims {
        if let Claim::Matches(fit) = claim {
            confirmed.insert(fit.clone());
        }
    }
    Some(confirmed)
}
