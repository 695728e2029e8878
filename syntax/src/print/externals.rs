//! Declarations of externals, whose attributes may stand on single arguments.

use super::limits::{MAX_PRINTED, within_limit};
use super::names::Names;
use super::spelling::quoted;
use super::types::{Level, Types};
use crate::Result;
use typecert_kernel::{Head, Name, Primitive, Program, TypeId};

/// The position of an attribute of the whole external. Its arguments, and then its result, have the
/// positions after this.
const WHOLE: u32 = 0;

impl<'a> Names<'a> {
    /// What follows the colon of an `external` of a module. A comment gives its arity, if its type
    /// does not show that.
    pub(super) fn primitive(
        &self,
        ty: TypeId,
        types: &mut Types<'a, Program>,
        primitive: &Primitive,
    ) -> Result<String> {
        let is_arrow = |ty: &TypeId| matches!(self.program.ty(*ty).head, Head::Arrow(_));
        let results = std::iter::successors(Some(ty), |ty| {
            is_arrow(ty).then(|| self.program.ty(*ty).args[1])
        });
        let text = self.external(ty, types, &primitive.symbols, &primitive.attributes)?;
        match results.filter(is_arrow).count() {
            shown if shown == primitive.arity as usize => Ok(text),
            _ => Ok(format!("{text} (* of {} argument(s) *)", primitive.arity)),
        }
    }

    /// What follows the colon of an `external`. Each attribute comes with its position.
    pub(super) fn external(
        &self,
        ty: TypeId,
        types: &mut Types<'a, Program>,
        symbols: &[Box<[u8]>],
        attributes: &[(u32, Name)],
    ) -> Result<String> {
        let mut text = String::new();
        let mut rest = ty;
        let mut position = WHOLE + 1;
        while let node = self.program.ty(rest)
            && let Head::Arrow(label) = node.head
        {
            self.write_label(label, &mut text);
            text.push_str(&self.attributed(node.args[0], position, types, attributes));
            text = within_limit(text)?;
            text.push_str(" -> ");
            rest = node.args[1];
            position += 1;
        }
        text.push_str(&self.attributed(rest, position, types, attributes));
        text = within_limit(text)?;

        text.push_str(" =");
        for symbol in symbols {
            text.extend([" ", &quoted(symbol)]);
        }
        for &(place, name) in attributes {
            if place == WHOLE {
                text.extend([" [@@", &self.value(name), "]"]);
            }
        }
        Ok(text)
    }

    /// An argument or the result, with the attribute at its position if there is one.
    fn attributed(
        &self,
        ty: TypeId,
        position: u32,
        types: &mut Types<'a, Program>,
        attributes: &[(u32, Name)],
    ) -> String {
        let printed = types.at(ty, Level::Product, MAX_PRINTED);
        match attributes.iter().find(|&&(place, _)| place == position) {
            Some(&(_, name)) => format!("({printed} [@{}])", self.value(name)),
            None => printed,
        }
    }
}
