//! A typed pattern, reduced to what says which values it matches.

use crate::graph::{GraphType, Shape};
use crate::infer::Inference;
use typecert_kernel::{DeclId, Form, Head, Kind, Name, Rule, StepId, builtin, matched_positions};
use typecert_syntax::deeper;

pub(super) enum Outline<'a> {
    Any,
    /// With no alternative, it matches no value.
    Either(Vec<Outline<'a>>),
    /// The values that start in one way, and whose parts match these.
    Test(Key<'a>, Vec<Outline<'a>>),
}

/// One way for a value to start.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Key<'a> {
    /// A tag of a row.
    Tag(Name, GraphType),
    /// One of so many ways.
    Among {
        position: usize,
        count: usize,
    },
    /// A constructor of an extensible type.
    Extension(DeclId),
    Literal(&'a Form),
    Length(usize),
}

const ONLY: Key = Key::Among { position: 0, count: 1 };

impl Key<'_> {
    /// Whether two keys of one column are the same way to start.
    pub fn is(self, other: Key) -> bool {
        match (self, other) {
            (Key::Tag(name, _), Key::Tag(other, _)) => name == other,
            _ => self == other,
        }
    }
}

impl<'a> Inference<'a> {
    pub(super) fn outline_of_pattern(&mut self, pattern: StepId) -> Outline<'a> {
        let step = self.steps.all.at(pattern.index());
        let rule = step.rule;
        let form = step.term.map_or(&Form::Any, |term| self.form(term));
        let ty = step.types.first().map(|&ty| GraphType::of_placeholder(ty));
        let premises = step.premises.to_vec();
        let parts: Vec<Outline> =
            premises.into_iter().map(|part| deeper(|| self.outline_of_pattern(part))).collect();
        match (rule, form, ty) {
            (Rule::PatAny | Rule::PatVariable, ..) => Outline::Any,
            (Rule::PatException | Rule::PatEffect, ..) => Outline::Either(Vec::new()),
            (Rule::PatLiteral, ..) => Outline::Test(Key::Literal(form), parts),
            (Rule::PatArray | Rule::PatOtherArray, ..) => {
                Outline::Test(Key::Length(parts.len()), parts)
            }
            (Rule::PatTuple | Rule::PatLazy, ..) => Outline::Test(ONLY, parts),
            (Rule::PatLabelledTuple, Form::LabelledTuple { labels, .. }, Some(product)) => {
                let heads = self.component_heads(product);
                let mut all: Vec<Outline> = heads.iter().map(|_| Outline::Any).collect();
                for (position, part) in
                    matched_positions(&heads, labels).into_iter().flatten().zip(parts)
                {
                    all[position] = part;
                }
                Outline::Test(ONLY, all)
            }
            (Rule::PatList, ..) => list(parts),
            (Rule::PatVariant, &Form::Tag(name), Some(row)) => {
                Outline::Test(Key::Tag(name, row), parts)
            }
            (Rule::PatConstruct | Rule::PatKnown | Rule::PatRecord, _, Some(ty)) => {
                self.declared_outline(form, ty, parts)
            }
            _ => Outline::Either(parts),
        }
    }

    fn declared_outline(
        &mut self,
        form: &Form,
        ty: GraphType,
        parts: Vec<Outline<'a>>,
    ) -> Outline<'a> {
        let owner = match self.graph.shape(ty) {
            Shape::Applied(Head::Con(id)) => id,
            _ => builtin::UNIT,
        };
        let declaration = self.graph.tables.declaration(owner);
        let count = declaration.components.len();
        match form {
            Form::Record(fields) => {
                let mut all: Vec<Outline> = (0..count).map(|_| Outline::Any).collect();
                for (&field, part) in fields.iter().zip(parts) {
                    all[self.position(owner, field).unwrap_or(0)] = part;
                }
                Outline::Test(ONLY, all)
            }
            &Form::Construct(member) if declaration.kind == Kind::Variant => {
                let position = self.position(owner, member).unwrap_or(0);
                Outline::Test(Key::Among { position, count }, with_argument(parts))
            }
            _ => Outline::Test(Key::Extension(owner), with_argument(parts)),
        }
    }
}

/// A constructor has one part, even if it takes no argument.
fn with_argument(mut parts: Vec<Outline>) -> Vec<Outline> {
    parts.resize_with(1, || Outline::Any);
    parts
}

/// `[a; b]` as `a :: b :: []`.
fn list(elements: Vec<Outline>) -> Outline {
    let mut rest = Outline::Test(Key::Among { position: 0, count: 2 }, vec![Outline::Any]);
    for element in elements.into_iter().rev() {
        let pair = Outline::Test(ONLY, vec![element, rest]);
        rest = Outline::Test(Key::Among { position: 1, count: 2 }, vec![pair]);
    }
    rest
}
