//! The types of polymorphic variants and of objects.

use super::Parser;
use crate::ast::{Type, TypeKind};
use crate::lexer::Kind;
use crate::{Diagnostic, Result};
use typecert_kernel::RowKind;

impl<'a> Parser<'a> {
    /// ``[ `A | t ]``, ``[> `A ]`` or ``[< `A | `B > `A ]``
    pub(super) fn variant_row(&mut self) -> Result<Type<'a>> {
        let opening = self.advance();
        let kind = match opening.text {
            "[<" => RowKind::AtMost,
            "[>" => RowKind::AtLeast,
            _ => RowKind::Exact,
        };
        let has_bar = self.eat("|");
        let is_empty = kind == RowKind::AtLeast && !has_bar && self.at("]");
        let fields = if is_empty { Vec::new() } else { self.separated("|", Self::row_field)? };
        if let [only] = fields[..]
            && kind == RowKind::Exact
            && !has_bar
            && !matches!(only.kind, TypeKind::Tag { .. })
        {
            return Err(Diagnostic::syntax(
                only.span,
                "a lone type between brackets needs a `|` before it",
            ));
        }
        let mut present = Vec::new();
        if kind == RowKind::AtMost && self.eat(">") {
            present.push(self.tag()?);
            while self.at("`") {
                present.push(self.tag()?);
            }
        }
        self.expect("]")?;
        Ok(self.type_node(
            TypeKind::Row { kind, present: self.keep(&present) },
            &fields,
            opening.span,
        ))
    }

    /// `` `A of t & u ``, or a type whose tags are inherited.
    fn row_field(&mut self) -> Result<Type<'a>> {
        if !self.at("`") {
            return self.ty();
        }
        let start = self.peek().span;
        let name = self.tag()?;
        let has_types = self.eat("of");
        let is_bare = !has_types || self.eat("&");
        let types = if has_types { self.separated("&", Self::ty)? } else { Vec::new() };
        self.attributes("[@")?;
        Ok(self.type_node(TypeKind::Tag { name, is_bare }, &types, start))
    }

    /// `< m : t; u; .. >`
    pub(super) fn object_row(&mut self) -> Result<Type<'a>> {
        let start = self.advance().span;
        let mut kind = RowKind::Object;
        let mut fields = Vec::new();
        while !self.at(">") {
            if self.eat("..") {
                kind = RowKind::OpenObject;
                break;
            }
            fields.push(self.method_type()?);
            if !self.eat(";") {
                break;
            }
            self.attributes("[@")?;
        }
        self.expect(">")?;
        Ok(self.type_node(TypeKind::Row { kind, present: &[] }, &fields, start))
    }

    /// `m : 'a. t`, or a type whose methods are inherited.
    fn method_type(&mut self) -> Result<Type<'a>> {
        if self.peek().kind != Kind::Lower || self.ahead(1).text != ":" {
            return self.nested(Self::applied_type);
        }
        let name = self.advance();
        self.advance();
        let ty = self.scheme()?;
        Ok(self.type_node(TypeKind::Field { name: name.text, mutable: false }, &[ty], name.span))
    }
}
