//! Records, as expressions and as patterns.

use super::Parser;
use crate::ast::{Node, NodeKind, Path};
use crate::lexer::Kind;
use crate::{Result, Span};

/// `path = contents`, where the contents are an expression or a pattern.
struct Field<'a> {
    path: Path<'a>,
    contents: Node<'a>,
}

/// What the fields of a record hold.
#[derive(Clone, Copy, PartialEq)]
enum Contents {
    Expression,
    Pattern,
}

impl<'a> Parser<'a> {
    /// After the `{` of `{ x = e1; y = e2 }` or of `{ e with x = e1 }`.
    pub(super) fn record(&mut self, start: Span) -> Result<Node<'a>> {
        if self.system.has_subtyping() && self.at("}") {
            self.advance();
            return Ok(self.node(NodeKind::Record(&[]), &[], start));
        }
        let is_update = !self.at_field();
        let mut parts = Vec::new();
        if is_update {
            parts.push(self.nested(Self::simple)?);
            self.expect("with")?;
        }
        if self.at("}") {
            return Err(self.expected("a field"));
        }
        let fields = self.until(";", "}", |parser| parser.field(Contents::Expression))?;
        parts.extend(fields.iter().map(|field| field.contents));
        let paths = self.paths_of(&fields);
        let kind = if is_update { NodeKind::Update(paths) } else { NodeKind::Record(paths) };
        Ok(self.node(kind, &parts, start))
    }

    /// Whether a field is next, and not the expression before `with`. Either may start with
    /// modules, so it reads past those and then goes back.
    fn at_field(&mut self) -> bool {
        let first_token = self.next;
        self.modules();
        let is_field = self.peek().kind == Kind::Lower
            && matches!(self.ahead(1).text, "=" | ";" | "}" | ":" | ":>");
        self.next = first_token;
        is_field
    }

    /// After the `{` of `{ x = p1; y = p2; _ }`. The `_` changes nothing.
    pub(super) fn record_pattern(&mut self, start: Span) -> Result<Node<'a>> {
        let mut fields = vec![self.field(Contents::Pattern)?];
        while self.eat(";") {
            if self.at("}") {
                break;
            }
            if self.eat("_") {
                self.eat(";");
                break;
            }
            fields.push(self.field(Contents::Pattern)?);
        }
        self.expect("}")?;
        let parts: Vec<Node<'a>> = fields.iter().map(|field| field.contents).collect();
        Ok(self.node(NodeKind::Record(self.paths_of(&fields)), &parts, start))
    }

    /// `x : t = contents`. The type may be left out, and so may
    /// the contents, which are then the variable `x`.
    fn field(&mut self, contents: Contents) -> Result<Field<'a>> {
        let takes_coercion = contents == Contents::Expression;
        let read = if takes_coercion { Self::expression } else { Self::pattern };
        let path = self.path(Kind::Lower, "a field")?;
        let annotation = if self.eat(":") { Some(self.ty()?) } else { None };
        let target = if takes_coercion { self.coercion()? } else { None };
        let mut contents =
            if self.eat("=") { read(self)? } else { self.variable(path.name, path.span) };
        if let Some(ty) = annotation {
            contents = self.annotated(contents, ty, path.span);
        }
        Ok(Field { path, contents: self.coerced(contents, target, path.span) })
    }

    fn paths_of(&self, fields: &[Field<'a>]) -> &'a [Path<'a>] {
        self.arena.alloc_slice_fill_iter(fields.iter().map(|field| field.path))
    }
}
