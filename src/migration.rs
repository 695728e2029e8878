//! What `--source` needs of the elaborator, for a certificate of version 1 about modules.

use crate::{Result, Source};
use typecert_elaborator::programs;
use typecert_kernel::Certificate;
use typecert_syntax::lower::{self, Reading};

/// A new certificate for a file, against which one of version 1 is compared.
pub(crate) fn recheck(source: &Source, reading: &Reading) -> Result<Certificate> {
    let lowered = lower::program(source, reading)?;
    let checked = programs::check(lowered).map_err(|error| error.within(source))?;
    Ok(checked.certificate)
}
