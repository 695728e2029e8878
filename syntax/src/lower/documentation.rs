//! The first sentence of what an interface says about a value.

use crate::compiled::{Origin, origins};
use crate::{Source, Span, next_id};
use rustc_hash::FxHashMap;
use std::path::{Path, PathBuf};

/// Finds documentation. That of a compiled value is in the source that it was compiled from.
#[derive(Default)]
pub(super) struct Documentation {
    /// By the name of a compiled interface.
    origins: FxHashMap<String, FxHashMap<usize, Origin>>,
    texts: FxHashMap<PathBuf, Option<Text>>,
}

struct Text {
    source: Source,
    line_starts: Vec<usize>,
}

impl Documentation {
    /// The sentence for the value that an item declares, which is empty if there is none.
    pub fn of(&mut self, source: &Source, item: Span, name: &str) -> String {
        if source.is_compiled() {
            self.of_compiled(source.name(), item, name).unwrap_or_default()
        } else {
            documentation(source.text(), item)
        }
    }

    fn of_compiled(&mut self, compiled: &str, item: Span, name: &str) -> Option<String> {
        let known = self.origins.entry(compiled.into());
        let compiled = Path::new(compiled);
        let origins = known.or_insert_with(|| origins(compiled).unwrap_or_default());
        let origin = origins.get(&(item.start as usize))?;
        let written = Path::new(&origin.file);
        if !written.extension().is_some_and(|ending| ending == "mli" || ending == "ml") {
            return None;
        }
        // Installing puts a source beside its `.cmi`. In a build, its path starts somewhere above.
        let installed = compiled.with_file_name(written.file_name()?);
        let in_build = compiled.ancestors().skip(1).map(|root| root.join(written));
        std::iter::once(installed).chain(in_build).find_map(|file| {
            let text = self.texts.entry(file).or_insert_with_key(|file| Text::read(file));
            let text = text.as_ref()?;
            Some(documentation(text.source.text(), text.declaration(origin, name)?))
        })
    }
}

impl Text {
    fn read(file: &Path) -> Option<Text> {
        let source = file.is_file().then(|| Source::read(file))?.ok()?;
        let later = source.text().match_indices('\n').map(|(newline, _)| newline + 1);
        let line_starts = std::iter::once(0).chain(later).collect();
        Some(Text { source, line_starts })
    }

    fn offset(&self, (line, column): (usize, usize)) -> Option<usize> {
        self.line_starts.get(line.checked_sub(1)?)?.checked_add(column)
    }

    /// The span of an origin, if the value is declared there. The file may be only a namesake.
    fn declaration(&self, origin: &Origin, name: &str) -> Option<Span> {
        let bytes = self.source.text().as_bytes();
        let start = self.offset(origin.start)?;
        let end = self.offset(origin.end)?;
        let item = self.source.text().get(start..end)?;
        let rest = item.strip_prefix("val").or(item.strip_prefix("external"))?;
        let declares = rest.trim_start_matches([' ', '\n', '(']).starts_with(name);
        declares.then(|| Span { start: next_id(&bytes[..start]), end: next_id(&bytes[..end]) })
    }
}

/// The first sentence of the documentation of an item: the comment just after it, or else just before.
fn documentation(text: &str, item: Span) -> String {
    let is_adjacent = |gap: &str| gap.matches('\n').count() < 2;
    let before = &text[..item.start as usize];
    let after = &text[item.end as usize..];
    let gap_after = &after[..after.len() - after.trim_start().len()];
    let following = after.trim_start().strip_prefix("(**").filter(|_| is_adjacent(gap_after));
    let preceding = || {
        let gap_before = &before[before.trim_end().len()..];
        let commented = before.trim_end().strip_suffix("*)").filter(|_| is_adjacent(gap_before))?;
        let (earlier, comment) = commented.rsplit_once("(**")?;
        // A comment that touches the item before it belongs to that one.
        let is_free =
            earlier.trim().is_empty() || !is_adjacent(&earlier[earlier.trim_end().len()..]);
        is_free.then_some(comment)
    };
    let comment =
        following.or_else(preceding).filter(|comment| !comment.starts_with(['*', ')', '/']));
    first_sentence(comment.unwrap_or_default().split("*)").next().unwrap_or_default())
}

fn first_sentence(comment: &str) -> String {
    let mut words = Vec::new();
    let mut brackets = 0_usize;
    for word in comment.split("\n\n").next().unwrap_or_default().split_whitespace().take(80) {
        if brackets == 0 && word.starts_with('@') && !words.is_empty() {
            break;
        }
        brackets = (brackets + word.matches('[').count()).saturating_sub(word.matches(']').count());
        words.push(word);
        if brackets == 0
            && word.ends_with('.')
            && !word.ends_with("e.g.")
            && !word.ends_with("i.e.")
        {
            break;
        }
    }
    words.join(" ")
}
