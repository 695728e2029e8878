//! The report on several certificates together.

use crate::command::Console;
use crate::link::Assumed;
use crate::report::section;
use serde_json::{Value, json};
use std::collections::BTreeSet;
use std::path::Path;

/// Says what the certificates prove for one another, and what is still taken on trust.
pub(super) fn conclude(assumptions: &[Assumed], console: &mut Console) {
    let (discharged, remaining): (Vec<&Assumed>, Vec<&Assumed>) =
        assumptions.iter().partition(|assumed| assumed.provider.is_some());
    let text = format!(
        "together:\n{}{}",
        assumptions_text("discharged", &discharged),
        assumptions_text("remaining", &remaining)
    );
    let fields = json!({
        "discharged": assumptions_json(&discharged),
        "remaining": assumptions_json(&remaining),
    });
    console.conclude("together", fields, &text);
}

/// The assumptions in alphabetical order, and each once, however many files make it.
fn assumptions_text(title: &str, assumptions: &[&Assumed]) -> String {
    let lines: BTreeSet<&String> = assumptions.iter().map(|assumed| &assumed.entry.text).collect();
    section(title, lines.into_iter())
}

fn assumptions_json(assumptions: &[&Assumed]) -> Value {
    let fields = |assumed: &&Assumed| {
        json!({
            "name": assumed.entry.name,
            "text": assumed.entry.text,
            "assumed_by": assumed.user.to_string_lossy(),
            "proved_by": assumed.provider.map(Path::to_string_lossy),
        })
    };
    assumptions.iter().map(fields).collect()
}
