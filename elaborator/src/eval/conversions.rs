//! The conversions of system `sub`, applied lazily. Its products keep their order, so two types
//! determine their coercion.

use super::machine::{Cell, Machine, Thunk, Value, stuck};
use typecert_kernel::{Head, Type, TypeId, builtin};
use typecert_syntax::Result;

impl<'a> Machine<'a> {
    fn later(&mut self, value: Thunk, types: [TypeId; 2]) -> Thunk {
        self.add(Cell::Converted(value, types))
    }

    /// The type that a record or a variant gives a label.
    fn labelled(&self, ty: &Type, label: &str) -> Option<TypeId> {
        ty.args
            .iter()
            .map(|&field| self.tables.node(field))
            .find(|field| field.head.field().is_some_and(|name| self.tables.text(name) == label))
            .map(|field| field.args[0])
    }

    fn argument_of(&mut self, ty: &Type, position: u32) -> Result<TypeId> {
        let Head::Con(id) = ty.head else { return Err(stuck()) };
        let declared =
            match self.tables.declaration(id).components[position as usize].types.clone()[..] {
                [only] => only,
                ref several => self.tables.ty(Head::Product, several),
            };
        Ok(self.tables.substitute(declared, &ty.args))
    }

    pub fn convert(&mut self, value: Thunk, types: [TypeId; 2]) -> Result<Value<'a>> {
        self.spend(1)?;
        let [from, to] = types.map(|ty| {
            let ty = self.tables.normal(ty);
            self.tables.node(ty).clone()
        });
        match to.head {
            Head::Top => return Ok(Value::Top),
            _ if from == to => return self.force(value),
            Head::Arrow(_) if from.head == to.head => {
                return Ok(Value::Converted(
                    value,
                    [[to.args[0], from.args[0]], [from.args[1], to.args[1]]].into(),
                ));
            }
            _ => {}
        }
        let both = |this: &Self, label: &str| {
            Some([this.labelled(&from, label)?, this.labelled(&to, label)?])
        };
        Ok(match self.force(value)? {
            Value::Int(n) if to.head == Head::Con(builtin::FLOAT) => Value::Float(n as f64),
            Value::Tuple(parts) => Value::Tuple(
                (0..to.args.len())
                    .map(|n| self.later(parts[n], [from.args[n], to.args[n]]))
                    .collect(),
            ),
            Value::Record(fields) => Value::Record(
                fields
                    .iter()
                    .filter_map(|&(label, value)| {
                        both(self, label).map(|types| (label, self.later(value, types)))
                    })
                    .collect(),
            ),
            Value::Tag(label, contents) => {
                Value::Tag(label, self.later(contents, both(self, label).ok_or_else(stuck)?))
            }
            Value::Inject(position, width, contents) => Value::Inject(
                position,
                width,
                self.later(contents, [&from, &to].map(|ty| ty.args[position as usize - 1])),
            ),
            Value::Construct(name, position, Some(argument)) => {
                let types = [self.argument_of(&from, position)?, self.argument_of(&to, position)?];
                Value::Construct(name, position, Some(self.later(argument, types)))
            }
            constant @ Value::Construct(..) => constant,
            _ => return Err(stuck()),
        })
    }
}
