//! Types, terms and signatures as source text. Whatever a certificate calls a thing, two different
//! things never print alike, and no name can pass for other syntax.

mod claims;
mod cycles;
mod declarations;
mod modules;
mod names;
mod signature;
mod terms;
mod types;

pub use cycles::is_anonymous;
pub use names::{Names, literal, quoted, value_name, variable_name};
pub use signature::{Entry, signature};
pub use types::{TypeTable, Types};

use crate::{Diagnostic, Result};

/// The most bytes that one type or term may print as. Sharing can make a small type a vast text.
const MAX_PRINTED: usize = 8 << 20;

/// The most bytes in a signature or a report, of which there may be many such texts.
const MAX_REPORT: usize = 64 << 20;

impl Names<'_> {
    /// Counts bytes, or as much work, towards the limit on one signature or report.
    pub fn spend(&self, bytes: usize) -> Result<()> {
        self.spent.set(self.spent.get().saturating_add(bytes));
        if self.spent.get() <= MAX_REPORT {
            return Ok(());
        }
        Err(Diagnostic::limit(format!(
            "a signature or a report may print as at most {} MiB",
            MAX_REPORT >> 20
        )))
    }
}

fn within_limit(text: String) -> Result<String> {
    if text.len() <= MAX_PRINTED {
        Ok(text)
    } else {
        Err(Diagnostic::limit(format!(
            "a type or a term may print as at most {} MiB",
            MAX_PRINTED >> 20
        )))
    }
}

/// Cuts a text that has grown past `width` bytes.
fn abridge(mut text: String, width: usize) -> String {
    if text.len() > width {
        text.truncate((0..=width).rfind(|&end| text.is_char_boundary(end)).unwrap_or(0));
        text.push_str(" ...");
    }
    text
}
