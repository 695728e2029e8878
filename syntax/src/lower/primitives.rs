//! A value against a signature's `external`. Users of the signature call the primitive directly, so
//! the module must have the same one, called in the same way.

use super::Lowering;
use super::externals::{parameters, representation};
use super::scope::Meaning;
use crate::Result;
use crate::ast::ValueDeclaration;
use crate::interfaces::Entity;
use typecert_kernel::System;

/// What an `external` says besides its type, however it is spelt.
struct Primitive<'a> {
    symbol: &'a [u8],
    /// Empty if native code has no symbol of its own.
    native_symbol: &'a [u8],
    is_noalloc: bool,
    /// For each parameter and then the result: `unboxed`, `untagged` or neither.
    passing: Vec<Option<&'a str>>,
}

impl<'a> Primitive<'a> {
    fn of(value: &'a ValueDeclaration<'a>) -> Result<Option<Primitive<'a>>> {
        let Some((&symbol, rest)) = value.symbols.split_first() else { return Ok(None) };
        // The words "noalloc" and "float" among the symbols are an older spelling of attributes.
        let after_noalloc = rest.strip_prefix(&[&b"noalloc"[..]]);
        let native = after_noalloc.unwrap_or(rest);
        let takes_floats = matches!(native, [_, b"float", ..]);
        let attributes = [value.keyword_attributes, value.attributes].concat();
        let is_noalloc = after_noalloc.is_some() || takes_floats || attributes.contains(&"noalloc");
        let mut passing = Vec::new();
        for part in parameters(&value.ty) {
            let marked = representation(part, &attributes)?;
            passing.push(if takes_floats { Some("unboxed") } else { marked });
        }
        let native_symbol = native.first().copied().unwrap_or_default();
        Ok(Some(Primitive { symbol, native_symbol, is_noalloc, passing }))
    }

    /// How this one, the program's, differs from a signature's.
    fn difference(&self, wanted: &Primitive) -> Option<String> {
        let quoted = |symbol: &[u8]| format!("\"{}\"", symbol.escape_ascii());
        if self.symbol != wanted.symbol {
            return Some(format!("the program's primitive is {}", quoted(self.symbol)));
        }
        if self.native_symbol != wanted.native_symbol {
            return Some(match self.native_symbol {
                [] => "the program's primitive has no second name, for native code".into(),
                symbol => format!("the program's primitive for native code is {}", quoted(symbol)),
            });
        }
        let arity = self.passing.len() - 1;
        if self.passing.len() != wanted.passing.len() {
            return Some(format!("the program's primitive takes {arity} argument(s)"));
        }
        if self.is_noalloc != wanted.is_noalloc {
            let verb = if self.is_noalloc { "is" } else { "is not" };
            return Some(format!("the program's primitive {verb} `noalloc`"));
        }
        let mut pairs = self.passing.iter().zip(&wanted.passing);
        let position = pairs.position(|(own, wanted)| own != wanted)?;
        let part = if position == arity {
            "the result".into()
        } else {
            format!("argument {}", position + 1)
        };
        let how = self.passing[position].unwrap_or("neither unboxed nor untagged");
        Some(format!("{part} of the program's primitive is {how}"))
    }
}

impl<'a> Lowering<'a> {
    /// How a module's value fails to be the primitive that a signature says, if that says any.
    pub(super) fn primitive_difference(
        &self,
        wanted: Entity,
        found: Meaning,
    ) -> Result<Option<String>> {
        if self.system() != System::Ocaml {
            return Ok(None);
        }
        let wanted = Primitive::of(self.interfaces.value(wanted)?)
            .map_err(|error| error.within(self.interfaces.source(wanted.at.module)))?;
        let Some(wanted) = wanted else { return Ok(None) };
        let written = match found {
            Meaning::External(id) => self.externals.get(&id).copied(),
            Meaning::Foreign(entity) => Some(self.interfaces.value(entity)?),
            _ => None,
        };
        Ok(match written.map(Primitive::of).transpose()?.flatten() {
            Some(found) => found.difference(&wanted),
            None => Some("it is no `external` in the program".into()),
        })
    }
}
