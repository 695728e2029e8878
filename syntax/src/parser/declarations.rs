//! Declarations of types, exceptions and values, which programs and interfaces share.

use super::Parser;
use crate::Result;
use crate::ast::{
    Component, ItemKind, Parameter, Path, Type, TypeDeclaration, TypeKind, ValueDeclaration,
};
use crate::lexer::Kind;
use typecert_kernel::Kind as Shape;

pub(super) const EXTENSIBLE: &str = "extensible variant types";

impl<'a> Parser<'a> {
    /// After `type`.
    pub(super) fn type_item(&mut self) -> Result<ItemKind<'a>> {
        let mut recursive = !self.eat("nonrec");
        let declarations = self.separated("and", |parser| {
            parser.attributes("[@")?;
            let (path, mut declaration) = parser.type_head()?;
            if parser.at("+=") || !path.modules.is_empty() {
                return parser.decline(EXTENSIBLE);
            }
            recursive &= !parser.at(":=");
            parser.type_definition(&mut declaration)?;
            declaration.attributes = parser.representation_attributes()?;
            Ok(declaration)
        })?;
        Ok(ItemKind::Types { declarations: self.keep(&declarations), recursive })
    }

    /// The attributes that a signature must repeat.
    fn representation_attributes(&mut self) -> Result<&'a [&'a str]> {
        let (start, mut names) = (self.peek().span, self.attributes("[@@")?);
        if names.contains(&"boxed") && names.contains(&"unboxed") {
            return Err(crate::Diagnostic::unsupported(
                self.since(start),
                "`boxed` together with `unboxed`",
            ));
        }
        names.retain(|name| {
            matches!(*name, "unboxed" | "untagged" | "noalloc" | "immediate" | "immediate64")
        });
        Ok(self.keep(&names))
    }

    /// The parameters and the name, as an abstract type.
    pub(super) fn type_head(&mut self) -> Result<(Path<'a>, TypeDeclaration<'a>)> {
        let parameters = if self.eat("(") {
            self.until(",", ")", Self::type_parameter)?
        } else if matches!(self.peek().kind, Kind::Lower | Kind::Upper) {
            Vec::new()
        } else {
            vec![self.type_parameter()?]
        };
        let path = self.path(Kind::Lower, "a type's name")?;
        Ok((path, TypeDeclaration::new(path.name, self.keep(&parameters), path.span)))
    }

    fn type_parameter(&mut self) -> Result<Parameter<'a>> {
        let (start, mut marks) = (self.peek().span, String::new());
        while matches!(self.peek().text, "+" | "-" | "!" | "+!" | "-!" | "!+" | "!-") {
            marks.push_str(self.advance().text);
        }
        let name = match self.peek().text {
            "_" => self.advance().text,
            "'" => self.type_variable()?,
            _ => return Err(self.expected("a type's name or parameter")),
        };
        Ok(Parameter { name, marks: self.arena.alloc_str(&marks), span: self.since(start) })
    }

    fn at_representation(&self) -> bool {
        match (self.peek().text, self.ahead(1).text) {
            ("{", _) | ("[", "]") if self.system.has_subtyping() => false,
            ("|" | "{" | ".." | "true" | "false", _) | ("[", "]") | ("(", ")" | "::") => true,
            (_, next) => self.peek().kind == Kind::Upper && next != "." && next != "(",
        }
    }

    /// Whatever follows a type's name.
    pub(super) fn type_definition(&mut self, declaration: &mut TypeDeclaration<'a>) -> Result<()> {
        declaration.is_substituted = self.at(":=");
        if self.eat("=") || self.eat(":=") {
            declaration.private = self.eat("private");
            let mut represented = self.at_representation();
            if !represented {
                declaration.manifest = Some(self.arena.alloc(self.ty()?));
                represented = !declaration.private && self.eat("=");
                declaration.private |= represented && self.eat("private");
            }
            if represented {
                self.representation(declaration)?;
            }
        }
        while self.eat("constraint") {
            let start = self.ty()?.span;
            self.expect("=")?;
            self.ty()?;
            let declined =
                self.type_node(TypeKind::Unsupported("constraints on type parameters"), &[], start);
            declaration.manifest = Some(self.arena.alloc(declined));
        }
        Ok(())
    }

    fn representation(&mut self, declaration: &mut TypeDeclaration<'a>) -> Result<()> {
        if self.eat("..") {
            declaration.unsupported = Some(EXTENSIBLE);
            return Ok(());
        }
        let (kind, components) = if self.eat("{") {
            if self.at("}") {
                return Err(self.expected("a field"));
            }
            (Shape::Record, self.until(";", "}", Self::field_declaration)?)
        } else if self.eat("|") && !self.at_representation() {
            (Shape::Variant, Vec::new())
        } else {
            (Shape::Variant, self.separated("|", Self::constructor_declaration)?)
        };
        (declaration.kind, declaration.components) = (kind, self.keep(&components));
        Ok(())
    }

    pub(super) fn field_declaration(&mut self) -> Result<Component<'a>> {
        let mutable = self.eat("mutable");
        let (span, name) = (self.peek().span, self.take(Kind::Lower, "a field")?);
        self.expect(":")?;
        let ty = self.scheme()?;
        // Attributes may also follow the semicolon.
        if self.at(";") && self.ahead(1).text == "[@" {
            let semicolon = self.advance();
            self.attributes("[@")?;
            self.next -= 1;
            self.tokens[self.next] = semicolon;
        }
        Ok(Component { name, mutable, types: self.keep(&[ty]), renames: None, span })
    }

    fn constructor_declaration(&mut self) -> Result<Component<'a>> {
        let span = self.peek().span;
        let name = self.constructor_name().ok_or_else(|| self.expected("a constructor"))?;
        let types: Vec<Type<'a>> = if self.eat("of") {
            self.separated("*", Self::applied_type)?
        } else if self.eat(":") {
            self.ty()?;
            vec![self.type_node(TypeKind::Unsupported("GADTs"), &[], span)]
        } else {
            Vec::new()
        };
        self.attributes("[@")?;
        Ok(Component { name, mutable: false, types: self.keep(&types), renames: None, span })
    }

    /// From `exception` on.
    pub(super) fn exception_declaration(&mut self) -> Result<&'a Component<'a>> {
        self.keyword()?;
        let mut exception = self.constructor_declaration()?;
        if exception.types.is_empty() && self.eat("=") {
            exception.renames = Some(self.arena.alloc(self.path(Kind::Upper, "an exception")?));
            self.attributes("[@")?;
        }
        self.attributes("[@@")?;
        Ok(self.arena.alloc(exception))
    }

    /// From `val` or `external` on.
    pub(super) fn value_declaration(&mut self) -> Result<ItemKind<'a>> {
        let external = self.at("external");
        self.keyword()?;
        let name = self.value_name()?;
        self.expect(":")?;
        let (ty, mut symbols) = (self.scheme()?, Vec::new());
        if external {
            self.expect("=")?;
            while symbols.is_empty() || self.peek().kind == Kind::String {
                symbols.push(self.string()?);
            }
        }
        let attributes = self.representation_attributes()?;
        Ok(ItemKind::Value(self.arena.alloc(ValueDeclaration {
            name,
            ty,
            symbols: self.keep(&symbols),
            attributes,
        })))
    }
}
