//! Limits on how much is printed. Sharing can make a small type a vast text.

use crate::{Diagnostic, Result};
use std::cell::Cell;

/// The most bytes that one type or term may print as.
pub(super) const MAX_PRINTED: usize = 8 << 20;

/// The most bytes in a signature or a report, which may hold many types and terms.
const MAX_REPORT: usize = 64 << 20;

/// How many bytes of one signature or report have been printed.
#[derive(Default)]
pub(super) struct Budget {
    spent: Cell<usize>,
}

impl Budget {
    pub fn spend(&self, bytes: usize) -> Result<()> {
        let spent = self.spent.get().saturating_add(bytes);
        self.spent.set(spent);
        if spent > MAX_REPORT {
            return Err(too_long("a signature or a report", MAX_REPORT));
        }
        Ok(())
    }
}

/// Refuses the text of a type or a term if it is too long, for then its printer has stopped early.
pub(super) fn within_limit(text: String) -> Result<String> {
    if text.len() > MAX_PRINTED {
        return Err(too_long("a type or a term", MAX_PRINTED));
    }
    Ok(text)
}

fn too_long(what: &str, limit: usize) -> Diagnostic {
    Diagnostic::limit(format!("{what} may print as at most {} MiB", limit >> 20))
}

/// Cuts a text that has grown past `width` bytes.
pub(super) fn abridge(mut text: String, width: usize) -> String {
    if text.len() > width {
        text.truncate(text.floor_char_boundary(width));
        text.push_str(" ...");
    }
    text
}
