//! Everything that a module offers, under every path that leads to it.

use super::{At, Entity, Interfaces, Module, Space};
use crate::ast::ItemKind;
use crate::{Diagnostic, Span};

/// Aliases can make the paths of a small interface exponential in number.
const MAX_PATHS: usize = 2_000_000;
const MAX_DEPTH: usize = 16;

pub struct Content {
    pub path: String,
    pub entity: Entity,
    /// It is in a module type or in a functor's result, and so has no name that a program can use.
    pub is_schematic: bool,
}

#[derive(Default)]
pub struct Contents {
    pub values: Vec<Content>,
    pub types: Vec<Content>,
    /// Why each item that is not among them was left out.
    pub skipped: Vec<Diagnostic>,
}

impl Interfaces<'_> {
    pub fn contents(&mut self, module: Module, path: &str, found: &mut Contents) {
        self.collect([module; 2], path, false, &mut Vec::new(), found);
    }

    /// The items of `module` that `whole`, which includes it or is it, still offers.
    fn collect(
        &mut self,
        [whole, module]: [Module; 2],
        path: &str,
        is_schematic: bool,
        around: &mut Vec<Module>,
        found: &mut Contents,
    ) {
        if around.len() > MAX_DEPTH
            || around.contains(&module)
            || found.values.len() + found.types.len() + found.skipped.len() > MAX_PATHS
        {
            return found
                .skipped
                .push(Diagnostic::limit("modules that are circular, or nest too deeply"));
        }
        around.push(module);
        let is_schematic = is_schematic || self.signatures[module.0].functor;
        for position in 0..self.signatures[module.0].items.len() {
            let at = At { module, position };
            let kind = self.item(at).kind;
            let mut offered = |space: Space, name, nth: usize| {
                let entity = Entity { at, nth };
                (self.member(whole, space, name).ok()? == Some(entity)).then(|| Content {
                    path: format!("{path}{name}"),
                    entity,
                    is_schematic,
                })
            };
            let (inner, name, is_type) = match kind {
                ItemKind::Value(value) => {
                    found.values.extend(offered(Space::Value, value.name, 0));
                    continue;
                }
                ItemKind::Types { declarations, .. } => {
                    found.types.extend(
                        declarations
                            .iter()
                            .enumerate()
                            .filter_map(|(nth, written)| offered(Space::Type, written.name, nth)),
                    );
                    continue;
                }
                ItemKind::Module(name, _) if offered(Space::Module, name, 0).is_some() => {
                    (self.module_of(Entity { at, nth: 0 }), Some(name), false)
                }
                ItemKind::ModuleType(name, definition) => {
                    let prefix = self.arena.alloc_str(&(self.qualify(module, name) + "."));
                    (self.realise(definition, at, prefix, Vec::new()), Some(name), true)
                }
                ItemKind::Include(_) => (self.module_of(Entity { at, nth: 0 }), None, false),
                ItemKind::Unsupported { .. } => (Err(self.unsupported(at)), None, false),
                _ => continue,
            };
            match (inner, name) {
                (Ok(inner), Some(name)) => self.collect(
                    [inner; 2],
                    &format!("{path}{name}."),
                    is_schematic || is_type,
                    around,
                    found,
                ),
                (Ok(inner), None) => {
                    self.collect([whole, inner], path, is_schematic, around, found)
                }
                (Err(error), _) => found.skipped.push(error),
            }
        }
        around.pop();
    }

    /// The first sentence of the documentation of an item: the comment just after it, or else just before.
    pub fn documentation(&self, at: At) -> String {
        let (text, Span { start, end }) = (self.source(at.module).text(), self.item(at).span);
        let is_adjacent = |gap: &str| gap.matches('\n').count() < 2;
        let (before, after) = (&text[..start as usize], &text[end as usize..]);
        let following = after
            .trim_start()
            .strip_prefix("(**")
            .filter(|_| is_adjacent(&after[..after.len() - after.trim_start().len()]));
        let preceding = || {
            let (earlier, comment) = before
                .trim_end()
                .strip_suffix("*)")
                .filter(|_| is_adjacent(&before[before.trim_end().len()..]))?
                .rsplit_once("(**")?;
            Some(comment).filter(|_| {
                earlier.trim().is_empty() || !is_adjacent(&earlier[earlier.trim_end().len()..])
            })
        };
        let comment = following
            .or_else(preceding)
            .filter(|comment| !comment.starts_with(['*', ')', '/']))
            .unwrap_or_default();
        first_sentence(comment.split("*)").next().unwrap_or_default())
    }
}

fn first_sentence(comment: &str) -> String {
    let (mut words, mut brackets) = (Vec::new(), 0_usize);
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
