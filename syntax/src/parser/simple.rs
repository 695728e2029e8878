//! Simple expressions, which can be arguments: atoms, with any fields and indices after them.

use super::Parser;
use super::names::INDEX_BRACKET;
use crate::ast::{Node, NodeKind, Path};
use crate::lexer::{Kind, Token};
use crate::{Result, Span};
use typecert_kernel::Form;

/// Whether a `<-` may follow a field or an index. In an argument it may not.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Assignment {
    Allowed,
    Forbidden,
}

impl<'a> Parser<'a> {
    /// Whether a simple expression or a labelled argument is next.
    pub(super) fn at_simple(&self) -> bool {
        let token = self.peek();
        match token.kind {
            Kind::Symbol | Kind::Keyword => match token.text {
                "(" | "[" | "[|" | "{" | "begin" | "true" | "false" | "`" | "~" | "?" => true,
                // These are read only to be declined.
                "new" | "{<" | "object" | "[%" | "{%" => true,
                _ => token.is_prefix_operator(),
            },
            Kind::End | Kind::Binder | Kind::Indexer => false,
            _ => true,
        }
    }

    pub(super) fn simple(&mut self) -> Result<Node<'a>> {
        self.simple_or_assignment(Assignment::Forbidden)
    }

    /// Selections, with operators such as `##` between them.
    pub(super) fn simple_or_assignment(&mut self, assignment: Assignment) -> Result<Node<'a>> {
        let start = self.peek().span;
        let mut left = self.selections(assignment)?;
        while self.peek().is_hash_operator() {
            let operator = self.advance();
            let right = self.selections(Assignment::Forbidden)?;
            left = self.binary(left, operator, right, start);
        }

        Ok(left)
    }

    /// An atom with the fields and indices after it, as in `r.x.(i)`. The last may be assigned to.
    fn selections(&mut self, assignment: Assignment) -> Result<Node<'a>> {
        let start = self.peek().span;
        let mut subject = self.atom()?;
        while self.at(".") || self.peek().kind == Kind::Indexer || self.at_method_call() {
            let dot = self.advance();
            subject = if dot.text == "#" {
                let method = self.take(Kind::Lower, "a method's name")?;
                self.node(NodeKind::Send(method), &[subject], start)
            } else if let Some(closing) = self.peek().closing_bracket() {
                self.indexing(subject, &[], dot, closing, assignment)?
            } else if dot.kind == Kind::Indexer {
                return Err(self.expected(INDEX_BRACKET));
            } else if self.peek().kind == Kind::Int && self.system.is_pure() {
                self.projection(subject)?
            } else if self.at_qualified_indexer() {
                self.qualified_indexing(subject, assignment)?
            } else {
                self.field_selection(subject, assignment, start)?
            };
        }
        Ok(subject)
    }

    /// In a pure system a `#` may start a type argument `#[t]` instead.
    fn at_method_call(&self) -> bool {
        self.at("#") && !self.system.is_pure()
    }

    /// Whether a module's path comes next, and then an indexing operator.
    fn at_qualified_indexer(&self) -> bool {
        let mut distance = 0;
        while self.ahead(distance).kind == Kind::Upper && self.ahead(distance + 1).text == "." {
            distance += 2;
        }
        self.ahead(distance).kind == Kind::Upper && self.ahead(distance + 1).kind == Kind::Indexer
    }

    /// After the first dot of `a.M.%(i)`.
    fn qualified_indexing(
        &mut self,
        subject: Node<'a>,
        assignment: Assignment,
    ) -> Result<Node<'a>> {
        let mut modules = self.modules().to_vec();
        modules.push(self.advance().text);
        let dot = self.advance();
        let Some(closing) = self.peek().closing_bracket() else {
            return Err(self.expected(INDEX_BRACKET));
        };
        self.indexing(subject, self.keep(&modules), dot, closing, assignment)
    }

    /// After the dot of `record.x` or of `record.x <- e`.
    fn field_selection(
        &mut self,
        record: Node<'a>,
        assignment: Assignment,
        start: Span,
    ) -> Result<Node<'a>> {
        let field = self.path(Kind::Lower, "a field")?;
        let field = self.arena.alloc(field);
        match self.assigned_value(assignment)? {
            Some(value) => Ok(self.node(NodeKind::Assign(field), &[record, value], start)),
            None => Ok(self.node(NodeKind::Field(field), &[record], start)),
        }
    }

    /// The `e` of `<- e`, if that is next and is allowed.
    fn assigned_value(&mut self, assignment: Assignment) -> Result<Option<Node<'a>>> {
        if assignment == Assignment::Forbidden || !self.at("<-") {
            return Ok(None);
        }
        self.advance();
        self.expression().map(Some)
    }

    /// After the `dot`, which is `.` or a user's own such as `.%`: an index in brackets, and any
    /// assignment.
    ///
    /// It is the application of a function. `a.(i)` is `Array.get a i` and `s.[i] <- c` is
    /// `String.set s i c`, with whatever modules of those names are in scope. `a.%{i}` is
    /// `( .%{} ) a i`, and `a.%{i; j} <- e` is `( .%{;..}<- ) a [|i; j|] e`. Any `modules`
    /// qualify a user's operator.
    fn indexing(
        &mut self,
        subject: Node<'a>,
        modules: &'a [&'a str],
        dot: Token<'a>,
        closing: &'static str,
        assignment: Assignment,
    ) -> Result<Node<'a>> {
        let is_builtin = dot.text == ".";
        let opening = self.advance();
        let index_start = self.peek().span;
        let mut index = self.sequence()?;
        self.expect(closing)?;
        let span = self.since(opening.span);
        let value = self.assigned_value(assignment)?;

        if is_builtin && opening.text == "{" {
            return Ok(self.big_array_access(subject, index, value, span));
        }
        let function = if is_builtin {
            let modules: &[&str] = if opening.text == "(" { &["Array"] } else { &["String"] };
            let name = if value.is_some() { "set" } else { "get" };
            self.value(Path { modules, name, span })
        } else {
            // A sequence in brackets of its own, as in `a.%{(i; j)}`, is one index.
            let has_several_indices =
                index.is(&Form::Sequence) && index.parts[0].span.start == index_start.start;
            if has_several_indices {
                index.kind = NodeKind::Core(&Form::Array);
            }
            let dots = if has_several_indices { ";.." } else { "" };
            let arrow = if value.is_some() { "<-" } else { "" };
            let name = [dot.text, opening.text, dots, closing, arrow].concat();
            self.value(Path { modules, name: self.arena.alloc_str(&name), span })
        };
        let mut parts = vec![function, subject, index];
        if let Some(value) = value {
            parts.push(value);
        }
        Ok(self.core(&Form::Apply, &parts, subject.span))
    }

    /// `a.{i}`, `a.{i, j}` and `a.{i, j, k}` use the module of `Bigarray` for so many dimensions.
    /// More indices are passed to `Genarray` as an array.
    fn big_array_access(
        &self,
        subject: Node<'a>,
        index: Node<'a>,
        value: Option<Node<'a>>,
        span: Span,
    ) -> Node<'a> {
        let mut indices = if index.is(&Form::Tuple) { index.parts.to_vec() } else { vec![index] };
        let modules: &[&str] = match indices.len() {
            1 => &["Bigarray", "Array1"],
            2 => &["Bigarray", "Array2"],
            3 => &["Bigarray", "Array3"],
            _ => {
                indices = vec![Node { kind: NodeKind::Core(&Form::Array), ..index }];
                &["Bigarray", "Genarray"]
            }
        };
        let name = if value.is_some() { "set" } else { "get" };
        let mut parts = vec![self.value(Path { modules, name, span }), subject];
        parts.extend(indices.into_iter().chain(value));
        self.core(&Form::Apply, &parts, subject.span)
    }
}
