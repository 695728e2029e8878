//! A value against a signature's `external`. Users of the signature call the primitive directly, so
//! the module must have the same one, called in the same way.

use super::Match;
use typecert_kernel::{Name, Primitive};
use typecert_syntax::lower::Value;

/// How a value is called, if it is an `external`.
pub(super) fn of(value: &Value) -> Option<&Primitive> {
    match value {
        Value::Written(written) => written.primitive.as_ref(),
        Value::Variable { .. } => None,
    }
}

fn attribute_at(primitive: &Primitive, position: u32) -> Option<Name> {
    primitive.attributes.iter().find(|&&(own, _)| own == position).map(|&(_, name)| name)
}

fn quoted(symbol: &[u8]) -> String {
    format!("\"{}\"", symbol.escape_ascii())
}

impl Match<'_, '_> {
    /// How a module's value fails to be the primitive that a signature says, if that says any.
    pub(super) fn primitive_difference(
        &self,
        value: &Value,
        wanted: Option<&Primitive>,
    ) -> Option<String> {
        let subject = self.subject;
        let wanted = wanted?;
        let Some(found) = of(value) else {
            return Some(format!("it is no `external` in the {subject}"));
        };
        let own = format!("the {subject}'s primitive");
        if found.symbols[0] != wanted.symbols[0] {
            return Some(format!("{own} is {}", quoted(&found.symbols[0])));
        }
        if found.symbols != wanted.symbols {
            return Some(match found.symbols.get(1) {
                None => format!("{own} has no second name, for native code"),
                Some(symbol) => format!("{own} for native code is {}", quoted(symbol)),
            });
        }
        if found.arity != wanted.arity {
            return Some(format!("{own} takes {} argument(s)", found.arity));
        }
        let of_result = found.arity + 1;
        let position =
            (0..=of_result).find(|&at| attribute_at(found, at) != attribute_at(wanted, at))?;
        let attribute = attribute_at(found, position);
        let part = match position {
            0 if attribute.is_some() => return Some(format!("{own} is `noalloc`")),
            0 => return Some(format!("{own} is not `noalloc`")),
            _ if position == of_result => "the result".into(),
            _ => format!("argument {position}"),
        };
        let names = &self.lowering.program().names;
        let how = attribute.map_or("neither unboxed nor untagged", |name| &names[name.index()]);
        Some(format!("{part} of {own} is {how}"))
    }
}
