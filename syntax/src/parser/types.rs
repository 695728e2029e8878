//! Types.

use super::Parser;
use crate::ast::{Label, Path, Type, TypeKind};
use crate::lexer::Kind;
use crate::{Result, Span};
use typecert_kernel::Head;

impl<'a> Parser<'a> {
    pub(super) fn type_node(&self, kind: TypeKind<'a>, args: &[Type<'a>], start: Span) -> Type<'a> {
        Type { kind, args: self.keep(args), span: self.since(start) }
    }

    /// A type, with any attributes after it.
    pub(super) fn ty(&mut self) -> Result<Type<'a>> {
        let mut ty = self.bare_type()?;
        for name in self.attributes("[@")? {
            if matches!(name, "unboxed" | "untagged") {
                ty = self.type_node(TypeKind::Attribute(name), &[ty], ty.span);
            }
        }
        Ok(ty)
    }

    /// A type in one of the places where OCaml lets it start with quantifiers.
    pub(super) fn scheme(&mut self) -> Result<Type<'a>> {
        self.scheme_at = self.scheme_at.and(Some(self.next));
        self.ty()
    }

    fn bare_type(&mut self) -> Result<Type<'a>> {
        let mut ty = self.arrow_type()?;
        while self.eat("as") {
            let name = self.type_variable()?;
            ty = self.type_node(TypeKind::Alias(name), &[ty], ty.span);
        }
        Ok(ty)
    }

    pub(super) fn type_variable(&mut self) -> Result<&'a str> {
        self.expect("'")?;
        let kind = if self.peek().kind == Kind::Upper { Kind::Upper } else { Kind::Lower };
        let name = self.take(kind, "a type variable's name")?;
        Ok(self.arena.alloc_str(&format!("'{name}")))
    }

    /// Reads a binder's keyword, if a binder is next. OCaml's `'a. t` has none.
    fn binder(&mut self) -> Option<&'static str> {
        let keyword = match (self.peek().text, self.ahead(1).text) {
            ("forall" | "∀", "'") => "forall",
            ("exists" | "∃", "'") => "exists",
            ("mu" | "μ", "'") => "mu",
            ("'", _) if matches!(self.ahead(2).text, "." | "'") => {
                return self.may_quantify().then_some("forall");
            }
            _ => return None,
        };
        if keyword != "mu" && !self.may_quantify() {
            return None;
        }
        self.advance();
        Some(keyword)
    }

    fn may_quantify(&self) -> bool {
        self.system.is_pure() || self.scheme_at.is_none_or(|position| position == self.next)
    }

    fn quantified_type(&mut self, keyword: &str, start: Span) -> Result<Type<'a>> {
        let mut variables = Vec::new();
        while self.at("'") {
            self.may_bind(variables.len())?;
            variables.push(self.type_variable()?);
        }
        self.expect(".")?;
        let body = self.bare_type()?;
        let bind = |body: Type<'a>, variable: &&'a str| {
            let kind = match keyword {
                "forall" => TypeKind::Forall(variable),
                "exists" => TypeKind::Exists(variable),
                _ => TypeKind::Recursive(variable),
            };
            self.type_node(kind, &[body], start)
        };
        Ok(variables.iter().rev().fold(body, bind))
    }

    fn argument_label(&mut self) -> Label<'a> {
        let (first, second) = (self.peek(), self.ahead(1));
        let (label, length) = match (first.kind, first.text) {
            (Kind::Label, text) if text.starts_with('?') => {
                (Label::Optional(&text[1..text.len() - 1]), 1)
            }
            (_, "?") if self.ahead(2).text == ":" => (Label::Optional(second.text), 3),
            (Kind::Lower, name) if second.text == ":" => (Label::Labelled(name), 2),
            _ => (Label::Plain, 0),
        };
        self.next += length;
        label
    }

    fn arrow_type(&mut self) -> Result<Type<'a>> {
        self.nested(|parser| {
            let (start, label) = (parser.peek().span, parser.argument_label());
            let components = parser.separated("*", Self::applied_type)?;
            let left = match components[..] {
                [only] => only,
                _ => parser.type_node(TypeKind::Product, &components, components[0].span),
            };
            if label == Label::Plain && !parser.at("->") {
                return Ok(left);
            }
            parser.expect("->")?;
            let right = parser.arrow_type()?;
            Ok(parser.type_node(TypeKind::Arrow(label), &[left, right], start))
        })
    }

    /// A type with no `*` or `->` outside brackets.
    pub(super) fn applied_type(&mut self) -> Result<Type<'a>> {
        let start = self.peek().span;
        if let Some(keyword) = self.binder() {
            return self.quantified_type(keyword, start);
        }
        let mut args = if self.at("(") && self.ahead(1).text != "module" {
            self.advance();
            let args = self.separated(",", Self::ty)?;
            self.expect(")").map(|()| args)?
        } else {
            vec![self.atomic_type()?]
        };
        while matches!(self.peek().kind, Kind::Lower | Kind::Upper)
            || self.at("#")
            || args.len() > 1
        {
            args = vec![self.type_constructor(&args, start)?];
        }
        Ok(args[0])
    }

    fn type_constructor(&mut self, args: &[Type<'a>], start: Span) -> Result<Type<'a>> {
        let (unsupported, first, mut modules) =
            (self.eat("#").then_some("objects and classes"), self.peek().span, Vec::new());
        if self.peek().kind == Kind::Upper {
            self.applied_modules(&mut modules)?;
            self.expect(".")?;
        }
        let path = self.arena.alloc(Path {
            modules: self.keep(&modules),
            name: self.take(Kind::Lower, "a type")?,
            span: self.since(first),
        });
        let is_numbered =
            self.at("/") && (self.ahead(1).kind == Kind::Int || self.ahead(1).text == "outer");
        self.next += 2 * usize::from(is_numbered);
        let unsupported = unsupported.or(is_numbered.then_some("a shadowed type, as in `t/2`"));
        Ok(self.type_node(
            unsupported.map_or(TypeKind::Named(path), TypeKind::Unsupported),
            args,
            start,
        ))
    }

    fn atomic_type(&mut self) -> Result<Type<'a>> {
        let start = self.peek().span;
        let unsupported = match self.peek().text {
            "'" => {
                let name = self.type_variable()?;
                return Ok(self.type_node(TypeKind::Variable(name), &[], start));
            }
            "_" => {
                self.advance();
                return Ok(self.type_node(TypeKind::Hole, &[], start));
            }
            name @ ("prod" | "sum" | "tuple" | "prefix" | "perm" | "bag")
                if self.ahead(1).text == "(" =>
            {
                self.next += 2;
                let components = self.until(",", ")", Self::ty)?;
                let kind = match name {
                    "prod" => TypeKind::Product,
                    "sum" => TypeKind::Sum,
                    _ => TypeKind::Core(Head::Tuple {
                        permutes: matches!(name, "perm" | "bag"),
                        drops: matches!(name, "prefix" | "bag"),
                    }),
                };
                return Ok(self.type_node(kind, &components, start));
            }
            "⊤" | "⊥" => {
                let head = if self.advance().text == "⊤" { Head::Top } else { Head::Bottom };
                return Ok(self.type_node(TypeKind::Core(head), &[], start));
            }
            "[" | "[|" if self.system.has_subtyping() => return self.variant_type(),
            "[" | "[<" | "[>" => self.skip_brackets().map(|()| "polymorphic variants")?,
            "[%" | "{%" => self.skip_brackets().map(|()| "extension nodes")?,
            "(" => self.skip_brackets().map(|()| "first-class modules")?,
            "{" => {
                self.advance();
                let field = |parser: &mut Self| {
                    parser.field_declaration().map(|field| {
                        parser.type_node(
                            TypeKind::Field { name: field.name, mutable: field.mutable },
                            field.types,
                            field.span,
                        )
                    })
                };
                let fields = self.until(";", "}", field)?;
                return Ok(self.type_node(TypeKind::Core(Head::Record), &fields, start));
            }
            text if text.starts_with('<') => self.skip_object_type()?,
            _ => return self.type_constructor(&[], start),
        };
        Ok(self.type_node(TypeKind::Unsupported(unsupported), &[], start))
    }

    fn variant_type(&mut self) -> Result<Type<'a>> {
        let start = self.advance().span;
        self.eat("|");
        let alternatives = self.until("|", "]", |parser| {
            let (start, name) = (parser.peek().span, parser.tag()?);
            let contents = if parser.eat("of") {
                parser.ty()?
            } else {
                parser.type_node(TypeKind::Product, &[], start)
            };
            Ok(parser.type_node(TypeKind::Field { name, mutable: false }, &[contents], start))
        })?;
        Ok(self.type_node(TypeKind::Core(Head::Variant), &alternatives, start))
    }

    /// A backquote and a name.
    pub(super) fn tag(&mut self) -> Result<&'a str> {
        self.expect("`")?;
        self.take(if self.peek().kind == Kind::Lower { Kind::Lower } else { Kind::Upper }, "a tag")
    }

    fn skip_object_type(&mut self) -> Result<&'static str> {
        let mut depth = 0_usize;
        loop {
            match self.peek() {
                token if token.kind == Kind::End => return Err(self.expected("`>`")),
                token
                    if token.kind == Kind::Symbol
                        && token.text != "->"
                        && !token.text.starts_with('[') =>
                {
                    depth = (depth + token.text.matches('<').count())
                        .saturating_sub(token.text.matches('>').count());
                }
                _ => {}
            }
            self.advance();
            if depth == 0 {
                return Ok("objects and classes");
            }
        }
    }
}
