//! Functions that are written with parameters: `fun x y -> e`, and the `x y = e` of a definition.
//!
//! A parameter is a pattern, a [`NodeKind::Labelled`], or a [`NodeKind::TypeFun`] that still lacks
//! its body.

use super::Parser;
use crate::ast::{Node, NodeKind, Type};
use crate::release::Feature;
use crate::{Result, Span};
use typecert_kernel::{Form, System};

impl<'a> Parser<'a> {
    /// `fun x y -> e`
    pub(super) fn fun(&mut self) -> Result<Node<'a>> {
        let start = self.keyword()?;
        if !self.at_pattern() {
            return Err(self.expected("a parameter"));
        }
        self.parameters_and_body("->", start)
    }

    /// Parameters, any result type, the `separator` (which is `->` or `=`) and a body.
    pub(super) fn parameters_and_body(&mut self, separator: &str, start: Span) -> Result<Node<'a>> {
        let parameters = self.parameters()?;
        let result = self.result_type(separator)?;
        let target = if separator == "=" { self.coercion()? } else { None };
        self.expect(separator)?;
        let ends_in_cases = self.at("function");
        let mut body = self.sequence()?;
        let cases_count = u32::from(ends_in_cases && body.is(&Form::Function));
        if let Some(ty) = result {
            body = self.annotated(body, ty, body.span);
        }
        let body = self.coerced(body, target, body.span);
        if self.release.has(Feature::SyntacticArity) {
            return Ok(self.abstraction_with_arity(&parameters, body, cases_count, start));
        }
        Ok(self.abstraction(&parameters, body, start))
    }

    /// As `abstraction`, with a mark on what follows each parameter that has a constructor. The
    /// body itself takes `remaining` more arguments.
    fn abstraction_with_arity(
        &self,
        parameters: &[Node<'a>],
        mut body: Node<'a>,
        mut remaining: u32,
        start: Span,
    ) -> Node<'a> {
        let has_constructor =
            |kind: &NodeKind| matches!(kind, NodeKind::Construct(path) if path.name != "()");
        let mut end = parameters.len();
        for (position, parameter) in parameters.iter().enumerate().rev() {
            if remaining > 0 && parameter.contains(has_constructor) {
                let later = &parameters[position + 1..end];
                let from = later.first().map_or(body.span, |next| next.span);
                let rest = self.abstraction(later, body, from);
                body = self.node(
                    NodeKind::Rest(self.arena.alloc(*parameter), remaining),
                    &[rest],
                    from,
                );
                end = position + 1;
            }
            remaining += u32::from(!matches!(parameter.kind, NodeKind::TypeFun(_)));
        }
        self.abstraction(&parameters[..end], body, start)
    }

    fn parameters(&mut self) -> Result<Vec<Node<'a>>> {
        let mut parameters = Vec::new();
        while self.at_pattern() {
            if self.at_type_bracket() {
                self.type_parameters(&mut parameters)?;
            } else if self.at_pair("(", "type") {
                self.advance();
                parameters.extend(self.local_types(")")?);
            } else if self.at_label() {
                parameters.push(self.labelled_parameter()?);
            } else {
                parameters.push(self.simple_pattern()?);
            }
        }
        Ok(parameters)
    }

    /// The `: t` after the parameters, if there is one.
    fn result_type(&mut self, separator: &str) -> Result<Option<Type<'a>>> {
        if !self.eat(":") {
            return Ok(None);
        }
        // A whole type would take the arrow of `fun x : t -> e` for its own.
        let ty = if separator == "->" { self.applied_type()? } else { self.ty()? };
        Ok(Some(ty))
    }

    /// The function of these parameters, as `fun`s that are built from the innermost outwards.
    pub(super) fn abstraction(
        &self,
        mut parameters: &[Node<'a>],
        mut body: Node<'a>,
        start: Span,
    ) -> Node<'a> {
        while let Some(last) = parameters.last() {
            let (outer, innermost) = parameters.split_at(self.start_of_innermost_fun(parameters));
            let from = if outer.is_empty() { start } else { innermost[0].span };
            body = match last.kind {
                NodeKind::TypeFun(_) => self.node(last.kind, &[body], from),
                NodeKind::Labelled(label) => {
                    let parts = [last.parts, &[body]].concat();
                    self.node(NodeKind::LabelledFun(label), &parts, from)
                }
                _ => self.core(&Form::Fun, &[innermost, &[body]].concat(), from),
            };
            parameters = outer;
        }
        body
    }

    /// The index of the first parameter that shares a `fun` with the last one.
    ///
    /// Neighbouring patterns share one. A type or a labelled parameter has a `fun` of its own, and
    /// in `rank-n` every parameter has, since a quantifier may stand between two arrows.
    fn start_of_innermost_fun(&self, parameters: &[Node<'a>]) -> usize {
        let stands_alone = |parameter: &Node<'a>| {
            self.system == System::RankN
                || matches!(parameter.kind, NodeKind::TypeFun(_) | NodeKind::Labelled(_))
        };
        let last = parameters.len() - 1;
        if stands_alone(&parameters[last]) {
            return last;
        }
        // A module that a pattern binds is in scope in the patterns after it.
        let ends_fun = |parameter: &Node<'a>| stands_alone(parameter) || parameter.binds_module();
        parameters[..last].iter().rposition(ends_fun).map_or(0, |index| index + 1)
    }
}
