//! Attributes. Most are passed over, and of the rest only the name matters.
//!
//! The opening bracket says what one is attached to: `[@` to the expression, pattern or type before
//! it, `[@@` to the item before it, and `[@@@` to nothing.

use super::Parser;
use crate::ast::ItemKind;
use crate::{Diagnostic, Result, Span, systems};
use typecert_kernel::System;

impl<'a> Parser<'a> {
    /// Any attributes that start with `opening`. Returns the names that may be OCaml's own:
    /// `inline` for both `[@inline]` and `[@ocaml.inline]`, and nothing for `[@tool.inline]`.
    pub(super) fn attributes(&mut self, opening: &str) -> Result<Vec<&'a str>> {
        let mut names = Vec::new();
        while self.at(opening) {
            let has_prefix = self.ahead(1).text == "ocaml" && self.ahead(2).text == ".";
            let distance = if has_prefix { 3 } else { 1 };
            let name = self.ahead(distance).text;
            let after_name = self.ahead(distance + 1).text;
            if after_name != "." {
                let has_payload = after_name != "]";
                if has_payload && matches!(name, "unboxed" | "untagged" | "noalloc") {
                    return self.decline("a payload on `unboxed`, `untagged` or `noalloc`");
                }
                names.push(name);
            }
            self.skip_brackets()?;
        }
        Ok(names)
    }

    /// The attributes after a declaration. Returns the names of those that bear on how values are
    /// represented, which a signature must repeat.
    pub(super) fn representation_attributes(&mut self) -> Result<&'a [&'a str]> {
        self.attributes_of_representation("[@@")
    }

    /// Likewise for the attributes after a declaration's keyword.
    pub(super) fn keyword_attributes(&mut self) -> Result<&'a [&'a str]> {
        if self.at("%") {
            return self.decline("extension nodes");
        }
        self.attributes_of_representation("[@")
    }

    fn attributes_of_representation(&mut self, opening: &str) -> Result<&'a [&'a str]> {
        let start = self.peek().span;
        let mut names = self.attributes(opening)?;
        if names.contains(&"boxed") && names.contains(&"unboxed") {
            let what = "`boxed` together with `unboxed`";
            return Err(Diagnostic::unsupported(self.since(start), what));
        }
        names.retain(|name| {
            matches!(*name, "unboxed" | "untagged" | "noalloc" | "immediate" | "immediate64")
        });
        Ok(self.keep(&names))
    }

    /// `[@@@name payload]`, as an item.
    pub(super) fn floating_attribute(&mut self) -> Result<ItemKind<'a>> {
        let name = self.ahead(1).text;
        self.skip_brackets()?;
        Ok(ItemKind::Attribute(name))
    }

    /// The keyword that the caller has seen, with any attributes after it. Returns where it is.
    pub(super) fn keyword(&mut self) -> Result<Span> {
        let span = self.advance().span;
        if self.at("%") {
            return self.decline("extension nodes");
        }
        self.attributes("[@")?;
        Ok(span)
    }

    /// Reads the attributes at the top of a program, and settles its system. That is `chosen` if
    /// there is one, or else the last that is named by a `[@@@system "name"]`, or else the default.
    pub(super) fn choose_system(&mut self, chosen: Option<System>) -> Result<()> {
        let mut system = chosen;
        while self.at("[@@@") {
            if self.ahead(1).text != "system" {
                self.skip_brackets()?;
                continue;
            }
            self.skip(2);
            let span = self.peek().span;
            let name = self.string()?;
            self.expect("]")?;
            if chosen.is_none() {
                let name = String::from_utf8_lossy(name);
                let named = systems::parse(&name).map_err(|error| error.at(span))?;
                system = Some(named);
            }
        }
        self.system = system.unwrap_or_default();
        if self.system.is_pure() {
            self.retokenise_for_reynolds();
        }
        Ok(())
    }
}
