//! Abstraction over types: OCaml's, and the syntax that systems `f` and `rank-n` add.

use super::definitions::Binding;
use super::{Comma, Parser};
use crate::ast::{Component, Item, ItemKind, Node, NodeKind, Type, TypeDeclaration, TypeKind};
use crate::lexer::Kind;
use crate::{Diagnostic, Result, Span};
use rustc_hash::FxHashSet;
use std::mem;
use typecert_kernel::{Form, Kind as Shape};

impl<'a> Parser<'a> {
    /// `type a b` and then `close`. Each name is an abstraction that still lacks its body.
    pub(super) fn local_types(&mut self, close: &str) -> Result<Vec<Node<'a>>> {
        if self.system.is_pure() {
            return self.decline("locally abstract types, in a pure system");
        }
        let start = self.advance().span;
        let mut parameters = Vec::new();
        loop {
            self.require_room_to_bind(parameters.len())?;
            let name = self.take(Kind::Lower, "a type's name")?;
            parameters.push(self.node(NodeKind::TypeFun(name), &[], start));
            if self.eat(close) {
                return Ok(parameters);
            }
        }
    }

    /// After the colon of `let f : type a. t = e`, which is
    /// `let f : 'a. t = fun (type a) -> (e : t)`.
    pub(super) fn binding_with_local_types(&mut self, variable: Node<'a>) -> Result<Binding<'a>> {
        let parameters = self.local_types(".")?;
        let ty = self.ty()?;
        require_no_namesakes(&parameters, &ty)?;
        let mut scheme = ty;
        for name in parameters.iter().rev().filter_map(bound_type_name) {
            scheme = self.type_node(TypeKind::Forall(name), &[scheme], ty.span);
        }
        let pattern = self.annotated(variable, scheme, variable.span);
        self.expect("=")?;
        let body = self.sequence()?;
        let annotated = self.annotated(body, ty, body.span);
        let value = self.abstraction(&parameters, annotated, body.span);
        Ok(Binding { pattern, value })
    }

    /// Whether the `#[` of type parameters or type arguments is next.
    pub(super) fn at_type_bracket(&self) -> bool {
        self.system.is_impredicative() && self.at_pair("#", "[")
    }

    /// `#['a, 'b]`, with or without the commas. Each variable is added to `parameters` as an
    /// abstraction that still lacks its body.
    pub(super) fn type_parameters(&mut self, parameters: &mut Vec<Node<'a>>) -> Result<()> {
        let start = self.peek().span;
        self.skip(2);
        loop {
            let name = self.type_variable()?;
            parameters.push(self.node(NodeKind::TypeFun(name), &[], start));
            let has_comma = self.eat(",");
            if !has_comma && !self.at("'") {
                return self.expect("]");
            }
        }
    }

    /// `#[t, u]`. Returns `function` applied to each type in turn.
    pub(super) fn type_arguments(&mut self, function: Node<'a>, start: Span) -> Result<Node<'a>> {
        self.skip(2);
        let types = self.separated(",", Self::ty)?;
        self.expect("]")?;
        let mut applied = function;
        for ty in types {
            applied = self.node(NodeKind::TypeApply(self.arena.alloc(ty)), &[applied], start);
        }
        Ok(applied)
    }

    /// After the keyword of `pack (t, e) as u`.
    pub(super) fn pack(&mut self, start: Span) -> Result<Node<'a>> {
        self.expect("(")?;
        let hidden = self.ty()?;
        self.expect(",")?;
        let outer_comma = mem::replace(&mut self.comma, Comma::MakesTuple);
        let contents = self.expression()?;
        self.comma = outer_comma;
        self.expect(")")?;
        self.expect("as")?;
        let existential = self.ty()?;
        let types = self.arena.alloc([hidden, existential]);
        Ok(self.node(NodeKind::Pack(types), &[contents], start))
    }

    /// After the keyword of `unpack ('a, p) = e1 in e2`, which is a `match` with one case.
    pub(super) fn unpack(&mut self, start: Span) -> Result<Node<'a>> {
        let opening = self.peek().span;
        self.expect("(")?;
        let name = self.type_variable()?;
        self.expect(",")?;
        let contents = self.pattern()?;
        self.expect(")")?;
        let pattern = self.node(NodeKind::Unpack(name), &[contents], opening);
        self.expect("=")?;
        let package = self.sequence()?;
        let body = self.in_body()?;
        let case = self.core(&Form::Case, &[pattern, body], opening);
        Ok(self.core(&Form::Match, &[package, case], start))
    }

    /// After the keyword of `lettran 'a = t in e`, a transparent definition of a type.
    pub(super) fn lettran(&mut self, start: Span) -> Result<Node<'a>> {
        let name = self.type_variable()?;
        self.expect("=")?;
        let ty = self.ty()?;
        let body = self.in_body()?;
        Ok(self.node(NodeKind::LetType(name, self.arena.alloc(ty)), &[body], start))
    }

    /// After the keyword of `lettype 'a = t with x : u = v in e`, an opaque definition of a type
    /// with its primitives. As in Reynolds, it is `(fun #['a] (x : u) -> e) #[t] v`.
    pub(super) fn lettype(&mut self, start: Span) -> Result<Node<'a>> {
        let name = self.type_variable()?;
        self.expect("=")?;
        let ty = self.ty()?;
        let primitives =
            if self.eat("with") { self.separated("and", Self::binding)? } else { Vec::new() };
        let mut parameters = vec![self.node(NodeKind::TypeFun(name), &[], start)];
        parameters.extend(primitives.iter().map(|primitive| primitive.pattern));
        let body = self.in_body()?;

        let function = self.abstraction(&parameters, body, start);
        let instance = self.node(NodeKind::TypeApply(self.arena.alloc(ty)), &[function], start);
        if primitives.is_empty() {
            return Ok(instance);
        }
        let mut parts = vec![instance];
        parts.extend(primitives.iter().map(|primitive| primitive.value));
        Ok(self.core(&Form::Apply, &parts, start))
    }

    /// `newtype 'a name = t`, which is the two items `type 'a name = Name of t` and
    /// `let unName (Name x) = x`.
    pub(super) fn newtype(&mut self) -> Result<[Item<'a>; 2]> {
        let start = self.keyword()?;
        let head = self.type_head()?.declaration;
        self.expect("=")?;
        let ty = self.ty()?;
        if self.at("in") {
            return self.decline("`newtype` inside an expression");
        }
        let (initial, rest) = head.name.split_at(1);
        let constructor = Component {
            name: self.arena.alloc_str(&(initial.to_ascii_uppercase() + rest)),
            mutable: false,
            types: self.keep(&[ty]),
            result: None,
            renames: None,
            span: head.span,
        };
        let components = self.keep(&[constructor]);
        let declaration = TypeDeclaration { kind: Shape::Variant, components, ..head };
        let types = ItemKind::Types { declarations: self.keep(&[declaration]), recursive: true };
        let inverse = ItemKind::Define(self.inverse_of(&constructor, start));
        Ok([self.item(types, start), self.item(inverse, start)])
    }

    /// The definition `let unName (Name x) = x`, for the constructor `Name`.
    fn inverse_of(&self, constructor: &Component<'a>, start: Span) -> Node<'a> {
        let Component { name, span, .. } = *constructor;
        let contents = self.variable("x", span);
        let path = self.plain_path(name, span);
        let pattern = self.node(NodeKind::Construct(path), &[contents], start);
        let function = self.core(&Form::Fun, &[pattern, contents], start);
        let variable = self.variable(self.arena.alloc_str(&format!("un{name}")), span);
        self.node(NodeKind::Define { recursive: false }, &[variable, function], start)
    }
}

/// The name that a parameter binds, if the parameter is a type.
pub(super) fn bound_type_name<'a>(parameter: &Node<'a>) -> Option<&'a str> {
    match parameter.kind {
        NodeKind::TypeFun(name) => Some(name),
        _ => None,
    }
}

/// Fails if the `t` of `type a. t` mentions `'a`. OCaml keeps that name for the variable that `a`
/// becomes.
fn require_no_namesakes(parameters: &[Node], ty: &Type) -> Result<()> {
    let names = parameters.iter().filter_map(bound_type_name);
    let kept: FxHashSet<String> = names.map(|name| format!("'{name}")).collect();
    for part in ty.parts() {
        if let TypeKind::Variable(name) | TypeKind::Alias(name) = part.kind
            && kept.contains(name)
        {
            let message = format!("the name `{name}` is kept for the local type `{}`", &name[1..]);
            return Err(Diagnostic::syntax(part.span, message));
        }
    }
    Ok(())
}
