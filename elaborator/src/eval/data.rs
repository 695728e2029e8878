//! Builds tuples, lists, constructors and records, and selects from them. Their parts are delayed.

use super::code::Code;
use super::errors::stuck;
use super::machine::Machine;
use super::values::{Environment, Field, Thunk, Value, field};
use rustc_hash::FxHashMap;
use typecert_kernel::{Form, MemberId, Name, Rule};
use typecert_syntax::Result;

impl<'a> Machine<'a> {
    /// `(a, b)`
    pub fn tuple(&mut self, code: Code<'a>, environment: Environment) -> Value<'a> {
        Value::Tuple(code.parts().map(|part| self.delay(part, environment)).collect())
    }

    /// `[a; b]`
    pub fn list(&mut self, code: Code<'a>, environment: Environment) -> Value<'a> {
        let mut list = Value::NIL;
        for element in code.parts().rev() {
            let head = self.delay(element, environment);
            let tail = self.done(list);
            let pair = self.done(Value::Tuple([head, tail].into()));
            list = Value::cons(pair);
        }
        list
    }

    /// The head and the tail of a list, unless it is empty.
    pub fn uncons(&mut self, list: Thunk) -> Result<Option<[Thunk; 2]>> {
        let Value::Construct { name: "::", argument: Some(pair), .. } = self.force(list)? else {
            return Ok(None);
        };
        // A program may declare a `::` of its own, which need not hold a pair.
        match self.force(pair)? {
            Value::Tuple(parts) => Ok(parts[..].try_into().ok()),
            _ => Ok(None),
        }
    }

    /// `C` or `C a`
    pub fn construction(
        &mut self,
        code: Code<'a>,
        member: MemberId,
        environment: Environment,
    ) -> Value<'a> {
        let name = code.member(member);
        let constructors = code.components().iter();
        let earlier = constructors.take_while(|constructor| code.text(constructor.name) != name);
        let position = earlier.count() as u32;
        let argument = code.parts().next().map(|argument| self.delay(argument, environment));
        Value::Construct { name, position, argument }
    }

    /// `{x = a; y = b}`, of a type that needs no declaration.
    pub fn structure(
        &mut self,
        code: Code<'a>,
        labels: &[Name],
        environment: Environment,
    ) -> Value<'a> {
        let mut fields = Vec::with_capacity(labels.len());
        for (&label, part) in labels.iter().zip(code.parts()) {
            let value = self.delay(part, environment);
            fields.push(Field { label: code.text(label), value });
        }
        fields.sort_by_key(|field| field.label);
        Value::Record(fields.into())
    }

    /// `{x = a; y = b}` or `{r with x = a}`, of a declared type.
    pub fn record(
        &mut self,
        code: Code<'a>,
        members: &[MemberId],
        environment: Environment,
    ) -> Result<Value<'a>> {
        let mut values: FxHashMap<&str, Thunk> = FxHashMap::default();
        if code.step().rule == Rule::Update
            && let Value::Record(original) = self.evaluate(code.part(0), environment)?
        {
            values.extend(original.iter().map(|field| (field.label, field.value)));
        }
        values.reserve(members.len());
        let written = code.parts().skip(code.parts().len() - members.len());
        for (&member, part) in members.iter().zip(written) {
            let value = self.delay(part, environment);
            values.insert(code.member(member), value);
        }
        let labels = code.components().iter().map(|declared| code.text(declared.name));
        Ok(Value::Record(labels.map(|label| Field { label, value: values[label] }).collect()))
    }

    /// A component of a tuple, or a field of a record.
    pub fn selection(&mut self, code: Code<'a>, environment: Environment) -> Result<Value<'a>> {
        let whole = self.evaluate(code.part(0), environment)?;
        let selected = match (code.form(), whole) {
            (&Form::Project(position), Value::Tuple(parts)) => parts[position as usize - 1],
            (&Form::Select(name), Value::Record(fields)) => field(&fields, code.text(name))?,
            (&Form::Field(member), Value::Record(fields)) => field(&fields, code.member(member))?,
            _ => return Err(stuck()),
        };
        self.force(selected)
    }
}
