//! The state of a translation, and its limits.

use super::Release;
use super::heap::{Heap, Value};
use super::scope::Scope;
use super::variables::Variables;
use crate::{Diagnostic, Result, deeper};

/// How long the text may be. What the file shares is written out each time.
const MAX_TEXT_BYTES: usize = 32 << 20;
/// How deeply types, paths and signatures may nest.
const MAX_DEPTH: usize = 2000;

pub(super) struct Writer<'a> {
    pub release: Release,
    pub scope: Scope<'a>,
    pub variables: Variables,
    /// How many times something could not be represented.
    pub gap_count: usize,
    pub text: String,
    /// Where in the text each value starts, with its description.
    pub values: Vec<(usize, Value<'a>)>,
    depth: usize,
}

/// Writes a signature as the text of an interface.
pub(super) fn text<'a>(
    heap: &'a Heap,
    signature: Value<'a>,
    release: Release,
) -> Result<Writer<'a>> {
    let mut writer = Writer {
        release,
        scope: Scope::default(),
        variables: Variables::default(),
        gap_count: 0,
        text: String::new(),
        values: Vec::new(),
        depth: 0,
    };
    writer.signature(signature)?;
    // Only now is it known which items need a second name.
    if writer.scope.name_the_shadowed(heap) {
        writer.text.clear();
        writer.values.clear();
        writer.signature(signature)?;
    }
    Ok(writer)
}

impl Writer<'_> {
    pub fn write(&mut self, pieces: &[&str]) -> Result<()> {
        self.text.extend(pieces.iter().copied());
        if self.text.len() > MAX_TEXT_BYTES {
            let most = MAX_TEXT_BYTES >> 20;
            let limit = format!("a compiled interface may come to at most {most} MiB of text");
            return Err(Diagnostic::limit(limit));
        }
        Ok(())
    }

    /// Stands in for a type or a module type that cannot be represented.
    pub fn gap(&mut self, words: &str) -> Result<()> {
        self.gap_count += 1;
        self.write(&["[%\"", words, "\"]"])
    }

    pub fn separated<Element: Copy>(
        &mut self,
        elements: &[Element],
        separator: &str,
        mut write: impl FnMut(&mut Self, Element) -> Result<()>,
    ) -> Result<()> {
        for (position, &element) in elements.iter().enumerate() {
            if position > 0 {
                self.write(&[separator])?;
            }
            write(self, element)?;
        }
        Ok(())
    }

    /// The text that `write` makes, which is kept out of the whole.
    pub fn apart(&mut self, write: impl FnOnce(&mut Self) -> Result<()>) -> Result<String> {
        let start = self.text.len();
        write(self)?;
        Ok(self.text.split_off(start))
    }

    /// One level of a type, a path or a signature.
    pub fn nested<Done>(&mut self, inner: impl FnOnce(&mut Self) -> Result<Done>) -> Result<Done> {
        if self.depth == MAX_DEPTH {
            let limit = format!("a compiled interface may nest at most {MAX_DEPTH} deep");
            return Err(Diagnostic::limit(limit));
        }
        self.depth += 1;
        let done = deeper(|| inner(self));
        self.depth -= 1;
        done
    }
}
