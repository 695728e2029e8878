//! The terms of a witness while it is built. They are trees outside any table, so that they can be
//! compared, and shortened by the η-rules, before anything is written.

use std::rc::Rc;
use typecert_kernel::{Form, Label, Name, TermId};
use typecert_syntax::{Tables, deeper};

/// An expression or a pattern.
#[derive(Clone, Debug, PartialEq)]
pub enum Lambda {
    /// A variable of the witness.
    Variable {
        /// What it is called.
        name: Name,
        /// Tells apart the instances of a polymorphic variable, which no η-rule may take for one.
        instance: usize,
    },
    /// Any other form of term, with its parts.
    Node(Form, Rc<[Lambda]>),
    /// A component of a tuple.
    Project {
        /// Which component, from zero.
        position: usize,
        /// How many the tuple has.
        width: usize,
        /// The tuple.
        whole: Rc<Lambda>,
    },
}

/// An argument or a parameter.
pub(super) struct Labelled {
    /// The label of its arrow.
    pub label: Label,
    /// Its expression or pattern.
    pub term: Lambda,
}

impl Lambda {
    /// A variable at its first instance.
    pub(super) fn variable(name: Name) -> Lambda {
        Lambda::Variable { name, instance: 0 }
    }

    /// A term just as it is given, with no shortening.
    pub(super) fn node(form: Form, parts: impl Into<Rc<[Lambda]>>) -> Lambda {
        Lambda::Node(form, parts.into())
    }

    /// `let pattern = value in body`.
    pub(super) fn local(pattern: Lambda, value: Lambda, body: Lambda) -> Lambda {
        let define = Form::Define { recursive: false, names: [].into() };
        let definition = Lambda::node(define, [pattern, value]);
        Lambda::node(Form::Let, [definition, body])
    }

    /// An application, or just the function if there are no arguments.
    pub(super) fn applied(self, arguments: Vec<Labelled>) -> Lambda {
        if arguments.is_empty() {
            return self;
        }
        let form = if arguments.iter().all(|argument| argument.label == Label::Plain) {
            Form::Apply
        } else {
            Form::LabelledApply(arguments.iter().map(|argument| argument.label).collect())
        };
        let mut parts = vec![self];
        parts.extend(arguments.into_iter().map(|argument| argument.term));
        Lambda::node(form, parts)
    }

    /// `fun p1 ... pn -> body`. Each labelled parameter has a function to itself.
    pub(super) fn function(mut parameters: Vec<Labelled>, mut body: Lambda) -> Lambda {
        while let Some(last_labelled) =
            parameters.iter().rposition(|parameter| parameter.label != Label::Plain)
        {
            let plain = parameters.split_off(last_labelled + 1);
            let Labelled { label, term: pattern } = parameters.remove(last_labelled);
            let inner = Lambda::plain_function(plain, body);
            body = Lambda::node(Form::LabelledFun(label), [pattern, inner]);
        }
        Lambda::plain_function(parameters, body)
    }

    /// `fun p1 ... pn -> body`, or just `f` if the body only passes them on to that variable.
    fn plain_function(parameters: Vec<Labelled>, body: Lambda) -> Lambda {
        if parameters.is_empty() {
            return body;
        }
        let mut parts: Vec<Lambda> =
            parameters.into_iter().map(|parameter| parameter.term).collect();
        if let Lambda::Node(Form::Apply, application) = &body
            && let [function, arguments @ ..] = &application[..]
            && function.is_variable()
            && are_patterns_of(&parts, arguments)
        {
            return function.clone();
        }
        parts.push(body);
        Lambda::node(Form::Fun, parts)
    }

    /// A tuple, or just `e` if it is made of the components of `e` in order.
    pub(super) fn tuple(parts: Vec<Lambda>) -> Lambda {
        if let Some(Lambda::Project { whole, .. }) = parts.first() {
            let width = parts.len();
            let component = |position| Lambda::Project { position, width, whole: whole.clone() };
            if parts.iter().enumerate().all(|(position, part)| *part == component(position)) {
                return Lambda::clone(whole);
            }
        }
        Lambda::node(Form::Tuple, parts)
    }

    /// Whether it is a variable or a value of the library, with any type arguments.
    pub(super) fn is_variable(&self) -> bool {
        match self {
            Lambda::Node(Form::TypeApply(_), parts) => parts[0].is_variable(),
            Lambda::Node(Form::Assumed(_), _) | Lambda::Variable { .. } => true,
            _ => false,
        }
    }

    /// Whether an expression only puts back together what this pattern takes apart.
    pub(super) fn is_pattern_of(&self, value: &Lambda) -> bool {
        match (self, value) {
            (Lambda::Node(Form::Annotate(_), inner), _) => inner[0].is_pattern_of(value),
            (Lambda::Node(Form::Tuple, patterns), Lambda::Node(Form::Tuple, values)) => {
                are_patterns_of(patterns, values)
            }
            (Lambda::Variable { .. }, _) => self == value,
            _ => false,
        }
    }

    /// How many terms it has. A projection counts as two.
    pub fn size(&self) -> usize {
        deeper(|| match self {
            Lambda::Variable { .. } => 1,
            Lambda::Node(_, parts) => 1 + parts.iter().map(Lambda::size).sum::<usize>(),
            Lambda::Project { whole, .. } => 2 + whole.size(),
        })
    }

    /// Adds it to the tables.
    pub fn emit(&self, tables: &mut Tables) -> TermId {
        match self {
            Lambda::Variable { name, .. } => tables.term(Form::Variable(*name), []),
            Lambda::Node(form, parts) => {
                let mut emitted = Vec::with_capacity(parts.len());
                for part in parts.iter() {
                    emitted.push(deeper(|| part.emit(tables)));
                }
                tables.term(form.clone(), emitted)
            }
            Lambda::Project { position, width, whole } => {
                // It is written `let (_, c, _) = whole in c`.
                let component = Lambda::variable(tables.name("c"));
                let mut patterns = vec![Lambda::node(Form::Any, []); *width];
                patterns[*position] = component.clone();
                let pattern = Lambda::node(Form::Tuple, patterns);
                Lambda::local(pattern, Lambda::clone(whole), component).emit(tables)
            }
        }
    }
}

fn are_patterns_of(patterns: &[Lambda], values: &[Lambda]) -> bool {
    patterns.len() == values.len()
        && patterns.iter().zip(values).all(|(pattern, value)| pattern.is_pattern_of(value))
}
