//! The extension nodes that the compiler itself knows. Any other is for a preprocessor.

use super::Parser;
use crate::ast::{Node, NodeKind};
use crate::lexer::Kind;
use crate::release::Feature;
use crate::{Diagnostic, Result};

impl<'a> Parser<'a> {
    /// Reads the opening bracket and the name of an extension node, if it has this name or this name
    /// after `ocaml.`, and tells whether it did.
    fn eat_extension(&mut self, name: &[&str]) -> bool {
        if !matches!(self.peek().text, "[%" | "[%%") || self.system.is_pure() {
            return false;
        }
        let has_prefix = self.ahead(1).text == "ocaml" && self.ahead(2).text == ".";
        let first = if has_prefix { 3 } else { 1 };
        let end = first + name.len();
        let is_named =
            (first..end).map(|distance| self.ahead(distance).text).eq(name.iter().copied());
        if !is_named || self.ahead(end).text == "." {
            return false;
        }
        self.skip(end);
        true
    }

    /// Fails if `[%ocaml.error "message"]` is next, by which a preprocessor reports an error.
    pub(super) fn refuse_error_node(&mut self) -> Result<()> {
        let first_token = self.next;
        let start = self.peek().span;
        if self.is_compiled || !self.eat_extension(&["error"]) {
            return Ok(());
        }
        let mut message = String::from("this node reports an error");
        if self.peek().kind == Kind::String {
            let text = String::from_utf8_lossy(self.string()?).replace(char::is_control, " ");
            message.extend([": ", &text]);
        }
        self.next = first_token;
        self.skip_brackets()?;
        Err(Diagnostic::ill_typed(self.since(start), message))
    }

    /// Fails at an extension node where the compiler knows only the one that reports an error.
    pub(super) fn refuse_extension<Tree>(&mut self) -> Result<Tree> {
        self.refuse_error_node()?;
        self.decline("extension nodes")
    }

    /// `[%extension_constructor C]` or `[%atomic.loc r.x]`
    pub(super) fn extension_expression(&mut self) -> Result<Node<'a>> {
        let start = self.peek().span;
        if self.eat_extension(&["extension_constructor"]) {
            let Some(Node { kind: NodeKind::Construct(path), parts: [], .. }) = self.payload()?
            else {
                let message = "`[%extension_constructor]` takes a constructor and no more";
                return Err(Diagnostic::ill_typed(self.since(start), message));
            };
            return Ok(self.node(NodeKind::ExtensionConstructor(path), &[], start));
        }
        if self.eat_extension(&["atomic", ".", "loc"]) {
            self.release.require(Feature::AtomicFields, self.since(start))?;
            let Some(Node { kind: NodeKind::Field(field), parts, .. }) = self.payload()? else {
                let message = "`[%atomic.loc]` takes a field of a record, as in `r.x`";
                return Err(Diagnostic::ill_typed(self.since(start), message));
            };
            return Ok(self.node(NodeKind::AtomicLocation(field), parts, start));
        }
        self.refuse_extension()
    }

    /// After a node's name: any expression, and the closing bracket.
    fn payload(&mut self) -> Result<Option<Node<'a>>> {
        let payload = if self.at("]") { None } else { Some(self.sequence()?) };
        self.attributes("[@@")?;
        self.expect("]")?;
        Ok(payload)
    }
}
