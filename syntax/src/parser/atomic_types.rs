//! The tightest types: variables, names, and those that have brackets of their own.
//!
//! A type that cannot be represented is passed over and marked, since it may never be needed.

use super::Parser;
use crate::Result;
use crate::ast::{Type, TypeKind};
use typecert_kernel::Head;

impl<'a> Parser<'a> {
    /// An atomic type. The caller reads a type in parentheses, so a `(` here starts `(module S)`.
    pub(super) fn atomic_type(&mut self) -> Result<Type<'a>> {
        let start = self.peek().span;
        match self.peek().text {
            "'" => {
                let name = self.type_variable()?;
                Ok(self.type_node(TypeKind::Variable(name), &[], start))
            }
            "_" => Ok(self.one_token_type(TypeKind::Hole)),
            "⊤" => Ok(self.one_token_type(TypeKind::Core(Head::Top))),
            "⊥" => Ok(self.one_token_type(TypeKind::Core(Head::Bottom))),
            "{" => self.record_type(),
            "[" | "[|" if self.system.has_subtyping() => self.variant_type(),
            "[" | "[<" | "[>" if self.system.is_pure() => {
                self.skip_bracketed_type("polymorphic variants, in a pure system")
            }
            "[" | "[<" | "[>" => self.variant_row(),
            "[%" | "{%" => {
                self.refuse_error_node()?;
                self.skip_bracketed_type(self.extension_words())
            }
            "(" if self.system.is_pure() => self.skip_bracketed_type("first-class modules"),
            "(" => {
                self.advance();
                self.keyword()?;
                let package = self.package_type()?;
                self.expect(")")?;
                Ok(Type { span: self.since(start), ..package })
            }
            "<" => self.object_row(),
            name if self.ahead(1).text == "("
                && let Some(kind) = listing_kind(name) =>
            {
                self.skip(2);
                let components = self.until(",", ")", Self::ty)?;
                Ok(self.type_node(kind, &components, start))
            }
            _ => self.type_constructor(&[], start),
        }
    }

    fn one_token_type(&mut self, kind: TypeKind<'a>) -> Type<'a> {
        let start = self.advance().span;
        self.type_node(kind, &[], start)
    }

    /// `{ x : t; y : u }`
    fn record_type(&mut self) -> Result<Type<'a>> {
        let start = self.advance().span;
        let fields = self.until(";", "}", Self::field_type)?;
        Ok(self.type_node(TypeKind::Core(Head::Record), &fields, start))
    }

    fn field_type(&mut self) -> Result<Type<'a>> {
        let field = self.field_declaration()?;
        let kind = TypeKind::Field { name: field.name, mutable: field.mutable };
        Ok(self.type_node(kind, field.types, field.span))
    }

    /// ``[ `A of t | `B ]``, in a system with subtyping.
    fn variant_type(&mut self) -> Result<Type<'a>> {
        let start = self.advance().span;
        self.eat("|");
        let alternatives = self.until("|", "]", Self::alternative_type)?;
        Ok(self.type_node(TypeKind::Core(Head::Variant), &alternatives, start))
    }

    /// `` `A of t ``. A tag with no `of` holds the empty product.
    fn alternative_type(&mut self) -> Result<Type<'a>> {
        let start = self.peek().span;
        let name = self.tag()?;
        let contents =
            if self.eat("of") { self.ty()? } else { self.type_node(TypeKind::Product, &[], start) };
        Ok(self.type_node(TypeKind::Field { name, mutable: false }, &[contents], start))
    }

    /// Passes over a type in brackets, which is unsupported because it is one of `what`.
    fn skip_bracketed_type(&mut self, what: &'static str) -> Result<Type<'a>> {
        let start = self.peek().span;
        self.skip_brackets()?;
        Ok(self.type_node(TypeKind::Unsupported(what), &[], start))
    }
}

/// The kind of the type `name(t, u, v)`, if the name is one that takes a list of components.
fn listing_kind(name: &str) -> Option<TypeKind<'static>> {
    let tuple = match name {
        "prod" => return Some(TypeKind::Product),
        "sum" => return Some(TypeKind::Sum),
        "tuple" => Head::Tuple { permutes: false, drops: false },
        "prefix" => Head::Tuple { permutes: false, drops: true },
        "perm" => Head::Tuple { permutes: true, drops: false },
        "bag" => Head::Tuple { permutes: true, drops: true },
        _ => return None,
    };
    Some(TypeKind::Core(tuple))
}
