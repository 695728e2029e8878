//! Types, from the loosest construct to the tightest: attributes, `as`, `->`, `*`, and then
//! quantifiers and the application of type constructors.

use super::{Parser, Quantifiers};
use crate::ast::{Label, Path, Type, TypeKind};
use crate::lexer::Kind;
use crate::release::Feature;
use crate::{Diagnostic, Result, Span};

/// How many variables one quantifier may bind.
const MAX_BINDERS: usize = 1000;

/// What binds the variables before the dot of a type.
#[derive(Clone, Copy, PartialEq)]
enum Binder {
    Forall,
    Exists,
    Mu,
}

impl Binder {
    fn binding(self, variable: &str) -> TypeKind<'_> {
        match self {
            Binder::Forall => TypeKind::Forall(variable),
            Binder::Exists => TypeKind::Exists(variable),
            Binder::Mu => TypeKind::Recursive(variable),
        }
    }
}

impl<'a> Parser<'a> {
    /// A type, with any attributes after it.
    pub(super) fn ty(&mut self) -> Result<Type<'a>> {
        let mut ty = self.aliased_type()?;
        self.type_attributes = self.attributes("[@")?;
        for &name in &self.type_attributes {
            if matches!(name, "unboxed" | "untagged") {
                ty = self.type_node(TypeKind::Attribute(name), &[ty], ty.span);
            }
        }
        Ok(ty)
    }

    /// A type in one of the places where OCaml lets it start with quantifiers.
    pub(super) fn scheme(&mut self) -> Result<Type<'a>> {
        if self.quantifiers != Quantifiers::Anywhere {
            self.quantifiers = Quantifiers::At(self.next);
        }
        self.ty()
    }

    /// `t as 'a`, or a tighter type.
    fn aliased_type(&mut self) -> Result<Type<'a>> {
        let mut ty = self.arrow_type()?;
        while self.eat("as") {
            let name = self.type_variable()?;
            ty = self.type_node(TypeKind::Alias(name), &[ty], ty.span);
        }
        Ok(ty)
    }

    /// `label:t -> u`, or a tighter type.
    fn arrow_type(&mut self) -> Result<Type<'a>> {
        self.nested(|parser| {
            let start = parser.peek().span;
            let label = parser.arrow_label();
            let left = parser.product_type(label, start)?;
            let has_taken_label =
                matches!(label, Label::Labelled(_)) && left.span.start == start.start;
            if (label == Label::Plain || has_taken_label) && !parser.at("->") {
                return Ok(left);
            }
            parser.expect("->")?;
            let right = parser.arrow_type()?;
            Ok(parser.type_node(TypeKind::Arrow(label), &[left, right], start))
        })
    }

    /// The `x:` or `?x:` before an arrow's argument, if there is one.
    pub(super) fn arrow_label(&mut self) -> Label<'a> {
        let first = self.peek();
        let second = self.ahead(1);
        // `?x:` is one token if it is written without spaces, and three if it has them.
        let (label, token_count) = match (first.kind, first.text) {
            (Kind::Label, text) if text.starts_with('?') => {
                (Label::Optional(first.label_name()), 1)
            }
            (_, "?") if self.ahead(2).text == ":" => (Label::Optional(second.text), 3),
            (Kind::Lower, name) if second.text == ":" => (Label::Labelled(name), 2),
            _ => return Label::Plain,
        };
        self.skip(token_count);
        label
    }

    /// `t list option`, or a tighter type. It may also be a binder, whose body reaches as far right
    /// as it can.
    pub(super) fn applied_type(&mut self) -> Result<Type<'a>> {
        let start = self.peek().span;
        if let Some(binder) = self.binder() {
            return self.bound_type(binder, start);
        }
        let mut ty = if self.at("(") && self.ahead(1).text != "module" {
            self.parenthesised_type()?
        } else if self.at_opened_type() {
            self.opened_type()?
        } else {
            self.atomic_type()?
        };
        while matches!(self.peek().kind, Kind::Lower | Kind::Upper) || self.at("#") {
            ty = self.type_constructor(&[ty], start)?;
        }
        Ok(ty)
    }

    /// Whether a module's path is next, and then a dot and a bracket.
    fn at_opened_type(&self) -> bool {
        let mut distance = 0;
        let mut depth = 0_usize;
        if self.peek().kind != Kind::Upper {
            return false;
        }
        loop {
            let token = self.ahead(distance);
            distance += 1;
            match token.text {
                "." if matches!(self.ahead(distance).text, "(" | "[" | "[<" | "[>") => return true,
                "." => {}
                "(" => depth += 1,
                ")" if depth > 0 => depth -= 1,
                _ if token.kind == Kind::Upper => {}
                _ => return false,
            }
        }
    }

    /// `M.(t)`, `M.(module S)` or ``M.[ `A of t ]``
    fn opened_type(&mut self) -> Result<Type<'a>> {
        let module = self.applied_path()?;
        self.release.require(Feature::OpensInTypes, module.span)?;
        self.expect(".")?;
        let body = if self.at("(") && self.ahead(1).text != "module" {
            self.advance();
            let body = self.ty()?;
            self.expect(")")?;
            body
        } else {
            self.atomic_type()?
        };
        Ok(self.type_node(TypeKind::Open(self.arena.alloc(module)), &[body], module.span))
    }

    /// `(t)`, or `(t, u) name`: several types must be the arguments of a constructor.
    fn parenthesised_type(&mut self) -> Result<Type<'a>> {
        let start = self.advance().span;
        let types = self.separated(",", Self::ty)?;
        self.expect(")")?;
        if let [only] = types[..] {
            return Ok(only);
        }
        self.type_constructor(&types, start)
    }

    /// The path of a type constructor, which is applied to the `args` that were read from `start`.
    pub(super) fn type_constructor(&mut self, args: &[Type<'a>], start: Span) -> Result<Type<'a>> {
        let is_class = self.eat("#");
        let path = self.type_path()?;
        // A type that another of its name has shadowed is printed as `t/2` or `t/outer`.
        let is_shadowed =
            self.at("/") && (self.ahead(1).kind == Kind::Int || self.ahead(1).text == "outer");
        if is_shadowed {
            self.skip(2);
        }
        let kind = if is_shadowed {
            TypeKind::Unsupported("a shadowed type, as in `t/2`")
        } else if is_class && self.system.is_pure() {
            TypeKind::Unsupported("objects and classes, in a pure system")
        } else if is_class {
            return Ok(self.open_class(path, args, start));
        } else {
            TypeKind::Named(path)
        };
        Ok(self.type_node(kind, args, start))
    }

    /// `t`, `M.t` or `F(M).t`
    pub(super) fn type_path(&mut self) -> Result<&'a Path<'a>> {
        let start = self.peek().span;
        let mut modules = Vec::new();
        if self.peek().kind == Kind::Upper {
            self.applied_modules(&mut modules)?;
            self.expect(".")?;
        }
        let name = self.take(Kind::Lower, "a type")?;
        let path = Path { modules: self.keep(&modules), name, span: self.since(start) };
        Ok(self.arena.alloc(path))
    }

    /// Reads a binder's keyword, if a binder is next and may stand here. OCaml's `'a. t` has no
    /// keyword, so nothing of it is read.
    fn binder(&mut self) -> Option<Binder> {
        let binder = match (self.peek().text, self.ahead(1).text) {
            ("forall" | "∀", "'") => Binder::Forall,
            ("exists" | "∃", "'") => Binder::Exists,
            ("mu" | "μ", "'") => Binder::Mu,
            ("'", _) if matches!(self.ahead(2).text, "." | "'") => Binder::Forall,
            _ => return None,
        };
        if binder != Binder::Mu && !self.may_quantify() {
            return None;
        }
        let has_keyword = !self.at("'");
        if has_keyword {
            self.advance();
        }
        Some(binder)
    }

    /// Whether a quantifier may start at the next token.
    fn may_quantify(&self) -> bool {
        self.system.is_pure()
            || self.quantifiers == Quantifiers::Anywhere
            || self.quantifiers == Quantifiers::At(self.next)
    }

    /// The `'a 'b. t` after a binder's keyword. Each variable gets a binder of its own.
    fn bound_type(&mut self, binder: Binder, start: Span) -> Result<Type<'a>> {
        let mut variables = Vec::new();
        while self.at("'") {
            self.require_room_to_bind(variables.len())?;
            variables.push(self.type_variable()?);
        }
        self.expect(".")?;
        let mut ty = self.aliased_type()?;
        for variable in variables.into_iter().rev() {
            ty = self.type_node(binder.binding(variable), &[ty], start);
        }
        Ok(ty)
    }

    /// Fails unless a quantifier that binds `count` variables may bind one more.
    pub(super) fn require_room_to_bind(&self, count: usize) -> Result<()> {
        if count >= MAX_BINDERS {
            let limit = format!("one quantifier may bind at most {MAX_BINDERS} variables");
            return Err(Diagnostic::limit(limit).at(self.peek().span));
        }
        Ok(())
    }
}
