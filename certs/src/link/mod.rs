//! Discharges one certificate's assumptions by the claims of others.
//!
//! A certificate called `a.cert` speaks for the module `A`. Throughout, the *user* is a certificate
//! that assumes something of a module, and the *provider* is the one that speaks for that module.
//! The kernel checks that each assumed type of a value is an instance of a claimed one. The code
//! here is trusted to pair names, to compare declarations and layouts, and to refuse circles.

mod bridge;
mod declarations;
mod layouts;
mod modules;
mod origins;
mod unit;
mod values;

pub use unit::Unit;

use bridge::Bridge;
use modules::Modules;
use origins::Origins;
use std::path::Path;
use typecert_syntax::Result;
use typecert_syntax::print::{Entry, Names};

/// One assumption of one certificate.
pub struct Assumed<'a> {
    /// The assumption, as a report prints it.
    pub entry: Entry,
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
        let entries = Names::new(user.program()).assumptions()?;
        let mut assumptions: Vec<Assumed> = entries
            .into_iter()
            .map(|entry| Assumed { entry, user: user.path, provider: None })
            .collect();
        for provider_index in dependencies.providers(user_index) {
            // On a circle, each file could prove anything by assuming it of the next.
            if dependencies.reaches(provider_index, user_index) {
                continue;
            }
            let provider = &units[provider_index];
            let means_the_same =
                |module: &str| modules.mean_the_same([user_index, provider_index], module);
            let bridge =
                Bridge::new(&origins[user_index], &origins[provider_index], means_the_same);
            let proved = discharge(bridge)?;
            for (assumption, is_proved) in assumptions.iter_mut().zip(proved) {
                if is_proved {
                    assumption.provider = Some(provider.path);
                }
            }
        }
        all.extend(assumptions);
    }
    Ok(all)
}

/// For each of the user's assumptions, whether the provider proves it. They come in the order of a
/// report: types and exceptions, and then values.
fn discharge(mut bridge: Bridge) -> Result<Vec<bool>> {
    bridge.separate_conflicting_types();
    let mut proved = Vec::new();
    for (id, declaration) in crate::declarations(bridge.user.unit.program()) {
        if declaration.assumed {
            proved.push(bridge.provider_declares(id));
        }
    }
    proved.extend(bridge.discharge_values()?);
    Ok(proved)
}
