//! Tuples, whose components may have labels: as expressions, as patterns and as types.

use super::Parser;
use crate::ast::{Label, Node, NodeKind, Type, TypeKind};
use crate::lexer::Kind;
use crate::release::Feature;
use crate::{Diagnostic, Result, Span};
use rustc_hash::FxHashSet;
use typecert_kernel::{Form, Head};

/// What the components of a tuple are.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Components {
    Expressions,
    Patterns,
}

impl<'a> Parser<'a> {
    pub(super) fn at_component_label(&self) -> bool {
        self.at_label() && self.peek().text.starts_with('~') && !self.system.is_pure()
    }

    /// `~x`, `~(x : t)`, or `~x:` and a simple expression or pattern.
    pub(super) fn labelled_component(&mut self, components: Components) -> Result<Node<'a>> {
        let component = if components == Components::Patterns {
            self.labelled_parameter()?
        } else {
            self.argument()?
        };
        let takes_operator = match components {
            Components::Patterns => self.at("::"),
            Components::Expressions => {
                self.peek().precedence().is_some() && !matches!(self.peek().text, "," | ":=")
            }
        };
        if takes_operator {
            return Err(self.expected("`,`").note("after a label, an operation needs parentheses"));
        }
        Ok(component)
    }

    /// The commas and components after a tuple's `first`. `read` reads one that has no label.
    pub(super) fn tuple(
        &mut self,
        first: Node<'a>,
        start: Span,
        components: Components,
        read: impl Fn(&mut Self) -> Result<Node<'a>>,
    ) -> Result<Node<'a>> {
        let mut parts = vec![first];
        let mut is_partial = false;
        self.expect(",")?;
        loop {
            if components == Components::Patterns && self.eat("..") {
                is_partial = true;
                break;
            }
            let is_labelled = self.at_component_label();
            parts.push(if is_labelled {
                self.labelled_component(components)?
            } else {
                read(self)?
            });
            if !self.eat(",") {
                break;
            }
        }
        let label_of = |part: &Node<'a>| match part.kind {
            NodeKind::Labelled(label) => label,
            _ => Label::Plain,
        };
        if !is_partial && parts.iter().all(|part| label_of(part) == Label::Plain) {
            return Ok(self.core(&Form::Tuple, &parts, start));
        }
        let labels: Vec<Label<'a>> = parts.iter().map(label_of).collect();
        self.check_labels(&labels, self.since(start))?;
        let kind = NodeKind::LabelledTuple { labels: self.keep(&labels), is_partial };
        Ok(self.node(kind, &parts, start))
    }

    /// `t * x:u * v`, or a tighter type. Any label before it is not yet known to be its own.
    pub(super) fn product_type(&mut self, before: Label<'a>, start: Span) -> Result<Type<'a>> {
        let first = self.applied_type()?;
        if !self.at("*") {
            return Ok(first);
        }
        let mut labels = vec![Label::Plain];
        let mut components = vec![first];
        while self.eat("*") {
            if self.peek().kind == Kind::Lower && self.ahead(1).text == ":" {
                labels.push(Label::Labelled(self.peek().text));
                self.skip(2);
            } else {
                labels.push(Label::Plain);
            }
            components.push(self.applied_type()?);
        }
        // Before an arrow, the first label is the arrow's.
        if matches!(before, Label::Labelled(_)) && !self.at("->") {
            labels[0] = before;
        }
        if labels.iter().all(|&label| label == Label::Plain) {
            return Ok(self.type_node(TypeKind::Product, &components, first.span));
        }
        self.check_labels(&labels, self.since(start))?;
        for (component, label) in components.iter_mut().zip(labels) {
            let args = self.keep(&[*component]);
            *component = Type { kind: TypeKind::Component(label), args, span: component.span };
        }
        Ok(self.type_node(TypeKind::Core(Head::LabelledProduct), &components, start))
    }

    fn check_labels(&self, labels: &[Label<'a>], span: Span) -> Result<()> {
        self.release.require(Feature::LabelledTuples, span)?;
        let mut seen = FxHashSet::default();
        for label in labels {
            if let Label::Labelled(name) = label
                && !seen.insert(name)
            {
                return Err(Diagnostic::ill_typed(
                    span,
                    format!("this tuple has the label `{name}` twice"),
                ));
            }
        }
        Ok(())
    }
}
