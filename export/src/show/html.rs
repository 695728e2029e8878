//! One self-contained page. Its data is JSON that its script only ever puts in text nodes.

use super::{Derivation, Line};
use rustc_hash::FxHashMap;
use serde_json::json;
use typecert_kernel::{TermId, Theorem};
use typecert_syntax::print::Names;
use typecert_syntax::{Result, Span};

/// A program's text, and where its terms are.
pub struct Located {
    pub text: String,
    pub spans: FxHashMap<TermId, Span>,
}

impl Located {
    /// The terms of the trees as the certificate has them, for when there is no source.
    pub fn printed(theorem: &Theorem, derivation: &Derivation) -> Result<Located> {
        let roots = derivation
            .trees
            .iter()
            .flat_map(|tree| &tree.lines)
            .filter(|line| line.depth == 0 && !line.extends);
        let (text, spans) = Names::new(&theorem.certificate().program)
            .listing(roots.filter_map(|line| line.term))?;
        Ok(Located { text, spans: spans.into_iter().collect() })
    }
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

fn listed<'a>(title: &str, entries: impl Iterator<Item = &'a String>) -> String {
    let items: Vec<String> = entries.map(|entry| format!("<li>{}</li>", escaped(entry))).collect();
    format!(
        "<section><h2>{title} ({})</h2><ul tabindex=\"0\" aria-label=\"{title}\">{}</ul></section>",
        items.len(),
        items.concat()
    )
}

pub fn html(derivation: &Derivation, source: &Located) -> String {
    // A script counts in UTF-16. These are the offsets after which that falls further behind.
    let mut behind = vec![(0, 0)];
    for (offset, c) in source.text.char_indices().filter(|(_, c)| !c.is_ascii()) {
        behind.push((offset + 1, behind[behind.len() - 1].1 + c.len_utf8() - c.len_utf16()));
    }
    let position = |offset: u32| {
        (offset as usize).saturating_sub(
            behind[behind.partition_point(|entry| entry.0 <= offset as usize) - 1].1,
        )
    };
    let line = |line: &Line| {
        let span = line
            .term
            .and_then(|term| source.spans.get(&term))
            .map(|span| [position(span.start), position(span.end)]);
        json!([
            line.depth,
            line.rule,
            line.text()[line.rule.len()..].trim_start(),
            line.context,
            span,
            line.extends
        ])
    };
    let lines: Vec<String> = derivation
        .trees
        .iter()
        .flat_map(|tree| &tree.lines)
        .map(|own| line(own).to_string())
        .collect();
    let data = format!(
        r#"{{"source":{},"contexts":{},"lines":[{}]}}"#,
        json!(source.text),
        json!(derivation.contexts),
        lines.join(",")
    )
    .replace('<', "\\u003c");
    let report = &derivation.report;
    let claims = listed(
        "Claims",
        report.claims.iter().chain(report.signature.iter().map(|entry| &entry.text)),
    );
    format!(
        include_str!("page.html"),
        system = report.system,
        claims = claims,
        assumptions = listed("Assumptions", report.assumptions.iter().map(|entry| &entry.text)),
        style = include_str!("page.css"),
        script = include_str!("page.js"),
        data = data,
    )
}
