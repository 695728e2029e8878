//! Matching, which forces only as much of a value as the pattern looks at.

use super::machine::{Code, Environment, Machine, Next, Thunk, Value, fails, field, stuck};
use typecert_kernel::{Form, Literal, Rule};
use typecert_syntax::Result;

impl<'a> Machine<'a> {
    pub fn first_case(
        &mut self,
        cases: impl Iterator<Item = Code<'a>>,
        subject: Thunk,
        environment: Environment,
    ) -> Result<Next<'a>> {
        for case in cases {
            let last = case.parts().len() - 1;
            if let Some(inner) = self.matches(case.part(0), subject, environment)?
                && (last == 1 || self.is_true(case.part(1), inner)?)
            {
                return Ok(Next::Run(case.part(last), inner));
            }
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
                    pending.extend(pattern.parts().map(|part| (part, value)))
                }
                Form::Or => {
                    let attempt = |part| {
                        self.nested(|machine| machine.matches(part, value, environment)).transpose()
                    };
                    let Some(inner) = pattern.parts().find_map(attempt).transpose()? else {
                        return Ok(None);
                    };
                    environment = inner;
                }
                _ => match self.components(pattern, value)? {
                    Some(values) => pending.extend(pattern.parts().zip(values).rev()),
                    None => return Ok(None),
                },
            }
        }
        Ok(Some(environment))
    }

    /// What the pattern's parts must match, if the value has its shape.
    fn components(&mut self, pattern: Code<'a>, thunk: Thunk) -> Result<Option<Vec<Thunk>>> {
        Ok(match (pattern.form(), self.force(thunk)?) {
            (Form::Tuple, Value::Tuple(parts)) => Some(parts.to_vec()),
            (&Form::Tag(name), Value::Tag(label, contents)) => {
                (label == pattern.text(name)).then(|| vec![contents])
            }
            (Form::Unpack(_), Value::Package(contents)) => Some(vec![contents]),
            (&Form::Construct(member), Value::Construct(name, _, argument)) => {
                (name == pattern.member(member)).then(|| Vec::from_iter(argument))
            }
            (Form::Record(members), Value::Record(fields)) => Some(
                members
                    .iter()
                    .map(|&member| field(&fields, pattern.member(member)))
                    .collect::<Result<_>>()?,
            ),
            (Form::Range(low, high), Value::Literal(Literal::Char(code))) => {
                (low..=high).contains(&code).then(Vec::new)
            }
            (Form::Literal(literal), value) => self
                .compare(Value::of(pattern, literal)?, value, false)?
                .is_some_and(|order| order.is_eq())
                .then(Vec::new),
            _ if pattern.step().rule == Rule::PatList => {
                let (mut elements, mut rest) = (Vec::new(), thunk);
                while elements.len() <= pattern.parts().len()
                    && let Some([head, tail]) = self.uncons(rest)?
                {
                    elements.push(head);
                    rest = tail;
                }
                (elements.len() == pattern.parts().len()).then_some(elements)
            }
            _ => return Err(stuck()),
        })
    }

    pub fn uncons(&mut self, list: Thunk) -> Result<Option<[Thunk; 2]>> {
        let Value::Construct("::", _, Some(cell)) = self.force(list)? else { return Ok(None) };
        Ok(if let Value::Tuple(parts) = self.force(cell)? {
            parts[..].try_into().ok()
        } else {
            None
        })
    }
}
