//! Matching, which forces only as much of a value as the pattern looks at.

use super::code::Code;
use super::comparison::NanOrder;
use super::errors::{fails, stuck};
use super::machine::{Machine, Next};
use super::values::{Environment, Thunk, Value, field};
use std::cmp::Ordering;
use typecert_kernel::{Form, Literal, Rule};
use typecert_syntax::Result;

impl<'a> Machine<'a> {
    /// Goes on with the body of the first case that takes the subject. The parts of a case are its
    /// pattern, its guard if it has one, and its body.
    pub fn first_case(
        &mut self,
        cases: impl Iterator<Item = Code<'a>>,
        subject: Thunk,
        environment: Environment,
    ) -> Result<Next<'a>> {
        for case in cases {
            let Some(inner) = self.matches(case.part(0), subject, environment)? else {
                continue;
            };
            let body = case.parts().len() - 1;
            let has_guard = body > 1;
            if has_guard {
                let guard = self.evaluate(case.part(1), inner)?;
                if !guard.is_true() {
                    continue;
                }
            }
            return Ok(Next::Run(case.part(body), inner));
        }
        Err(fails("no case matches a value"))
    }

    /// The environment with the pattern's variables, if the value matches.
    pub fn matches(
        &mut self,
        pattern: Code<'a>,
        value: Thunk,
        mut environment: Environment,
    ) -> Result<Option<Environment>> {
        let mut pending = vec![(pattern, value)];
        while let Some((pattern, value)) = pending.pop() {
            self.spend(1)?;
            match pattern.form() {
                &Form::Variable(name) | &Form::Alias(name) => {
                    environment = self.bind(name, value, environment);
                    pending.extend(pattern.parts().map(|part| (part, value)));
                }
                Form::Any | Form::Annotate(_) => {
                    pending.extend(pattern.parts().map(|part| (part, value)));
                }
                Form::Or => match self.matches_any(pattern, value, environment)? {
                    Some(inner) => environment = inner,
                    None => return Ok(None),
                },
                _ => match self.take_apart(pattern, value)? {
                    Some(values) => pending.extend(pattern.parts().zip(values).rev()),
                    None => return Ok(None),
                },
            }
        }
        Ok(Some(environment))
    }

    /// As `matches`, for the first alternative of an or-pattern that does.
    fn matches_any(
        &mut self,
        pattern: Code<'a>,
        value: Thunk,
        environment: Environment,
    ) -> Result<Option<Environment>> {
        for alternative in pattern.parts() {
            let matched =
                self.nested(|machine| machine.matches(alternative, value, environment))?;
            if matched.is_some() {
                return Ok(matched);
            }
        }
        Ok(None)
    }

    /// What the pattern's parts must match, if the value has its shape.
    fn take_apart(&mut self, pattern: Code<'a>, thunk: Thunk) -> Result<Option<Vec<Thunk>>> {
        match (pattern.form(), self.force(thunk)?) {
            (Form::Tuple, Value::Tuple(parts)) => Ok(Some(parts.to_vec())),
            (Form::Unpack(_), Value::Package(contents)) => Ok(Some(vec![contents])),
            (&Form::Tag(name), Value::Tag { label, contents }) => {
                let is_same = label == pattern.text(name);
                Ok(is_same.then(|| vec![contents]))
            }
            (&Form::Construct(member), Value::Construct { name, argument, .. }) => {
                let is_same = name == pattern.member(member);
                Ok(is_same.then(|| Vec::from_iter(argument)))
            }
            (Form::Record(members), Value::Record(fields)) => {
                let mut values = Vec::with_capacity(members.len());
                for &member in members {
                    values.push(field(&fields, pattern.member(member))?);
                }
                Ok(Some(values))
            }
            (&Form::Range(low, high), Value::Literal(Literal::Char(character))) => {
                let is_within = (low..=high).contains(character);
                Ok(is_within.then(Vec::new))
            }
            (Form::Literal(literal), value) => {
                let wanted = Value::of_literal(pattern, literal)?;
                let order = self.compare(wanted, value, NanOrder::Unordered)?;
                let is_same = order == Some(Ordering::Equal);
                Ok(is_same.then(Vec::new))
            }
            _ if pattern.step().rule == Rule::PatList => {
                self.elements(thunk, pattern.parts().len())
            }
            _ => Err(stuck()),
        }
    }

    /// The elements of a list, if it has exactly `length`. It is followed for at most one more.
    fn elements(&mut self, mut list: Thunk, length: usize) -> Result<Option<Vec<Thunk>>> {
        let mut elements = Vec::new();
        while let Some([head, tail]) = self.uncons(list)? {
            if elements.len() == length {
                return Ok(None);
            }
            elements.push(head);
            list = tail;
        }
        Ok((elements.len() == length).then_some(elements))
    }
}
