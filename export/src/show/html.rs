//! A derivation as one self-contained page. Its data is JSON that its script only ever puts in text
//! nodes, so no text of a program can become markup.

use super::{Derivation, Line};
use rustc_hash::FxHashMap;
use serde_json::{Value, json};
use typecert_kernel::{TermId, Theorem};
use typecert_syntax::print::Names;
use typecert_syntax::{Result, Span};

/// A program's text, and where its terms are.
pub struct Located {
    /// The text that the page shows beside the derivation.
    pub text: String,
    /// The bytes of the text that each term covers.
    pub spans: FxHashMap<TermId, Span>,
}

impl Located {
    /// The terms of the trees as the certificate has them, for when there is no source.
    pub fn printed(theorem: &Theorem, derivation: &Derivation) -> Result<Located> {
        let roots = derivation.lines().filter(|line| line.depth == 0 && !line.extends);
        let names = Names::new(&theorem.certificate().program);
        let (text, spans) = names.listing(roots.filter_map(|line| line.term))?;
        Ok(Located { text, spans: spans.into_iter().collect() })
    }
}

/// A page on which to explore a derivation, with each line's term marked in the source.
pub fn html(derivation: &Derivation, source: &Located) -> String {
    let report = &derivation.report;
    let signature = report.signature.iter().map(|entry| &entry.text);
    let assumptions = report.assumptions.iter().map(|entry| &entry.text);
    format!(
        include_str!("page.html"),
        system = report.system,
        claims = section("Claims", report.claims.iter().chain(signature)),
        assumptions = section("Assumptions", assumptions),
        style = include_str!("page.css"),
        script = include_str!("page.js"),
        data = data(derivation, source),
    )
}

/// A list under a heading that counts it.
fn section<'a>(title: &str, entries: impl Iterator<Item = &'a String>) -> String {
    let items: Vec<String> = entries.map(|entry| format!("<li>{}</li>", escaped(entry))).collect();
    let heading = format!("<h2>{title} ({})</h2>", items.len());
    let list = format!("<ul tabindex=\"0\" aria-label=\"{title}\">{}</ul>", items.concat());
    format!("<section>{heading}{list}</section>")
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

/// The JSON that `page.js` reads.
fn data(derivation: &Derivation, source: &Located) -> String {
    let positions = Utf16Positions::new(&source.text);
    // Each line becomes text at once, which takes far less memory than one value for them all.
    let lines: Vec<String> =
        derivation.lines().map(|line| row(line, source, &positions).to_string()).collect();
    let contexts: Value = derivation
        .contexts
        .iter()
        .map(|context| json!([context.parent, context.additions]))
        .collect();
    let data = format!(
        r#"{{"source":{},"contexts":{contexts},"lines":[{}]}}"#,
        json!(source.text),
        lines.join(",")
    );
    // The data stands in a `script` element, which a `<` could close.
    data.replace('<', "\\u003c")
}

fn row(line: &Line, source: &Located, positions: &Utf16Positions) -> Value {
    let span = line.term.and_then(|term| source.spans.get(&term));
    let range = span.map(|span| [positions.at(span.start), positions.at(span.end)]);
    let text = line.text();
    let after_rule = text[line.rule.len()..].trim_start();
    json!([line.depth, line.rule, after_rule, line.context, range, line.extends])
}

/// Turns offsets in bytes into the positions in UTF-16 by which a script counts.
struct Utf16Positions {
    /// One for the start of the text, and one for each character outside ASCII.
    lags: Vec<Lag>,
}

/// From some offset on, how many more bytes than units of UTF-16 the text has had.
struct Lag {
    from: usize,
    amount: usize,
}

impl Utf16Positions {
    fn new(text: &str) -> Utf16Positions {
        let mut lags = vec![Lag { from: 0, amount: 0 }];
        let mut amount = 0;
        for (offset, character) in text.char_indices() {
            if !character.is_ascii() {
                amount += character.len_utf8() - character.len_utf16();
                lags.push(Lag { from: offset + 1, amount });
            }
        }
        Utf16Positions { lags }
    }

    fn at(&self, offset: u32) -> usize {
        let offset = offset as usize;
        let begun = self.lags.partition_point(|lag| lag.from <= offset);
        offset.saturating_sub(self.lags[begun - 1].amount)
    }
}

#[cfg(test)]
mod tests {
    use super::Utf16Positions;

    #[test]
    fn positions_count_units_of_utf16() {
        // The characters take 1, 2, 4 and 1 bytes, and 1, 1, 2 and 1 units.
        let positions = Utf16Positions::new("aé𝛼b");
        assert_eq!([0, 1, 3, 7, 8].map(|offset| positions.at(offset)), [0, 1, 2, 4, 5]);
    }
}
