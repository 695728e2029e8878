//! Abstraction over types: OCaml's, and the syntax that systems `f` and `rank-n` add.

use super::Parser;
use crate::ast::{Component, ItemKind, Node, NodeKind, Type, TypeDeclaration, TypeKind};
use crate::lexer::Token;
use crate::{Result, Span};
use typecert_kernel::{Form, Kind, System};

impl<'a> Parser<'a> {
    pub(super) fn at_type_bracket(&self) -> bool {
        self.system.is_impredicative() && self.at("#") && self.ahead(1).text == "["
    }

    /// `#['a]`, as an abstraction that still lacks its body.
    pub(super) fn type_parameters(&mut self, parameters: &mut Vec<Node<'a>>) -> Result<()> {
        let start = self.peek().span;
        self.next += 2;
        loop {
            let name = self.type_variable()?;
            parameters.push(self.node(NodeKind::TypeFun(name), &[], start));
            if !self.eat(",") && !self.at("'") {
                return self.expect("]");
            }
        }
    }

    /// From `type` up to and with `close`: abstractions that still lack their body.
    pub(super) fn local_types(&mut self, close: &str) -> Result<Vec<Node<'a>>> {
        if self.system.is_pure() {
            return self.decline("locally abstract types, in a pure system");
        }
        let (start, mut all) = (self.advance().span, Vec::new());
        while all.is_empty() || !self.eat(close) {
            self.may_bind(all.len())?;
            let name = self.take(crate::lexer::Kind::Lower, "a type's name")?;
            all.push(self.node(NodeKind::TypeFun(name), &[], start));
        }
        Ok(all)
    }

    /// After the colon. `let f : type a. t = e` is `let f : 'a. t = fun (type a) -> (e : t)`.
    pub(super) fn binding_with_local_types(&mut self, variable: Node<'a>) -> Result<[Node<'a>; 2]> {
        let (parameters, ty) = (self.local_types(".")?, self.ty()?);
        no_namesakes(&parameters, &ty)?;
        let scheme = parameters.iter().rfold(ty, |body, parameter| match parameter.kind {
            NodeKind::TypeFun(name) => self.type_node(TypeKind::Forall(name), &[body], ty.span),
            _ => body,
        });
        let pattern = self.annotated(variable, scheme, variable.span);
        self.expect("=")?;
        let body = self.sequence()?;
        Ok([pattern, self.abstraction(&parameters, self.annotated(body, ty, body.span), body.span)])
    }

    pub(super) fn type_arguments(&mut self, function: Node<'a>, start: Span) -> Result<Node<'a>> {
        self.next += 2;
        let types = self.separated(",", Self::ty)?;
        self.expect("]")?;
        let apply =
            |function, ty| self.node(NodeKind::TypeApply(self.arena.alloc(ty)), &[function], start);
        Ok(types.into_iter().fold(function, apply))
    }

    /// A function of types and values. A labelled parameter has a `fun` of its own, and in `rank-n`
    /// every one has, since a quantifier may stand between two arrows.
    pub(super) fn abstraction(
        &self,
        mut parameters: &[Node<'a>],
        mut body: Node<'a>,
        start: Span,
    ) -> Node<'a> {
        let is_special =
            |node: &Node<'a>| matches!(node.kind, NodeKind::TypeFun(_) | NodeKind::Labelled(_));
        while let Some(last) = parameters.last() {
            let first = match is_special(last) || self.system == System::RankN {
                true => parameters.len() - 1,
                false => parameters.iter().rposition(is_special).map_or(0, |n| n + 1),
            };
            let from = if first == 0 { start } else { parameters[first].span };
            body = match last.kind {
                NodeKind::TypeFun(_) => self.node(last.kind, &[body], from),
                NodeKind::Labelled(label) => {
                    self.node(NodeKind::LabelledFun(label), &[last.parts, &[body]].concat(), from)
                }
                _ => self.core(&Form::Fun, &[&parameters[first..], &[body]].concat(), from),
            };
            parameters = &parameters[..first];
        }
        body
    }

    /// After `pack`.
    pub(super) fn pack(&mut self, start: Span) -> Result<Node<'a>> {
        self.expect("(")?;
        let hidden = self.ty()?;
        self.expect(",")?;
        let outer = std::mem::take(&mut self.commas_separate);
        let contents = self.expression()?;
        self.commas_separate = outer;
        self.expect(")")?;
        self.expect("as")?;
        let whole = self.ty()?;
        Ok(self.node(NodeKind::Pack(self.arena.alloc([hidden, whole])), &[contents], start))
    }

    /// After `unpack`. It is a `match` with one case.
    pub(super) fn unpack(&mut self, start: Span) -> Result<Node<'a>> {
        let opening = self.peek().span;
        self.expect("(")?;
        let name = self.type_variable()?;
        self.expect(",")?;
        let contents = self.pattern()?;
        self.expect(")")?;
        let pattern = self.node(NodeKind::Unpack(name), &[contents], opening);
        self.expect("=")?;
        let (package, body) = (self.sequence()?, self.in_body()?);
        Ok(self.core(
            &Form::Match,
            &[package, self.core(&Form::Case, &[pattern, body], opening)],
            start,
        ))
    }

    /// After `lettran` or `lettype`. As in Reynolds, `lettype 'a = t with x : u = v in e` is
    /// `(fun #['a] (x : u) -> e) #[t] v`.
    pub(super) fn type_definition_in(&mut self, keyword: Token<'a>) -> Result<Node<'a>> {
        let (start, name) = (keyword.span, self.type_variable()?);
        self.expect("=")?;
        let ty = &*self.arena.alloc(self.ty()?);
        if keyword.text == "lettran" {
            let body = self.in_body()?;
            return Ok(self.node(NodeKind::LetType(name, ty), &[body], start));
        }
        let primitives =
            if self.eat("with") { self.separated("and", Self::binding)? } else { Vec::new() };
        let mut parameters = vec![self.node(NodeKind::TypeFun(name), &[], start)];
        parameters.extend(primitives.iter().map(|primitive| primitive[0]));
        let body = self.in_body()?;
        let mut parts = vec![self.node(
            NodeKind::TypeApply(ty),
            &[self.abstraction(&parameters, body, start)],
            start,
        )];
        parts.extend(primitives.iter().map(|primitive| primitive[1]));
        Ok(if let [only] = parts[..] { only } else { self.core(&Form::Apply, &parts, start) })
    }

    /// `newtype 'a name = t` is `type 'a name = Name of t` and `let unName (Name x) = x`.
    pub(super) fn newtype(&mut self) -> Result<[ItemKind<'a>; 2]> {
        let (start, (path, head)) = (self.keyword()?, self.type_head()?);
        self.expect("=")?;
        let (ty, span) = (self.ty()?, path.span);
        let name = &*self.arena.alloc_str(&(path.name[..1].to_ascii_uppercase() + &path.name[1..]));
        let constructor =
            Component { name, mutable: false, types: self.keep(&[ty]), renames: None, span };
        let declaration =
            TypeDeclaration { kind: Kind::Variant, components: self.keep(&[constructor]), ..head };
        let contents = self.variable("x", span);
        let pattern =
            self.node(NodeKind::Construct(self.plain_path(name, span)), &[contents], start);
        let inverse = [
            self.variable(self.arena.alloc_str(&format!("un{name}")), span),
            self.core(&Form::Fun, &[pattern, contents], start),
        ];
        Ok([
            ItemKind::Types { declarations: self.keep(&[declaration]), recursive: true },
            ItemKind::Define(self.node(NodeKind::Define { recursive: false }, &inverse, start)),
        ])
    }
}

/// In `type a. t`, OCaml keeps the name `'a` for the variable that `a` becomes.
fn no_namesakes(parameters: &[Node], ty: &Type) -> Result<()> {
    let name = |parameter: &Node<'_>| {
        if let NodeKind::TypeFun(name) = parameter.kind { Some(format!("'{name}")) } else { None }
    };
    let kept: rustc_hash::FxHashSet<String> = parameters.iter().filter_map(name).collect();
    for ty in ty.parts() {
        if let TypeKind::Variable(name) | TypeKind::Alias(name) = ty.kind
            && kept.contains(name)
        {
            return Err(crate::Diagnostic::syntax(
                ty.span,
                format!("the name `{name}` is kept for the local type `{}`", &name[1..]),
            ));
        }
    }
    Ok(())
}
