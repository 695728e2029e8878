//! The conversions of system `sub`, applied lazily. Its products keep their order, so two types
//! determine their coercion.

use super::code::Code;
use super::errors::stuck;
use super::machine::{Cell, Machine};
use super::values::{Conversion, Environment, Field, FunctionConversion, Thunk, Value};
use std::rc::Rc;
use typecert_kernel::{Head, Type, TypeId, builtin};
use typecert_syntax::{OwnedType, Result};

/// The two types of a conversion, unfolded.
struct Unfolded {
    from: OwnedType,
    to: OwnedType,
}

impl Unfolded {
    /// The conversion between their arguments at one position.
    fn argument(&self, index: usize) -> Conversion {
        Conversion { from: self.from.args[index], to: self.to.args[index] }
    }
}

impl<'a> Machine<'a> {
    /// Evaluates a use of subsumption, whose step names the comparison of its two types.
    pub fn coercion(&mut self, code: Code<'a>, environment: Environment) -> Result<Value<'a>> {
        let index = code.step().numbers[0] as usize;
        let comparison = &code.theorem.certificate().comparisons[index];
        let value = self.delay(code.part(0), environment);
        self.convert(value, Conversion { from: comparison.left, to: comparison.right })
    }

    /// Converts the outermost layer of a value. Its parts are converted when they are needed.
    pub fn convert(&mut self, value: Thunk, conversion: Conversion) -> Result<Value<'a>> {
        self.spend(1)?;
        let from = self.unfold(conversion.from);
        let to = self.unfold(conversion.to);
        if to.head == Head::Top {
            return Ok(Value::Top);
        }
        if from == to {
            return self.force(value);
        }
        if matches!(to.head, Head::Arrow(_)) && from.head == to.head {
            let argument = Conversion { from: to.args[0], to: from.args[0] };
            let result = Conversion { from: from.args[1], to: to.args[1] };
            let conversion = Rc::new(FunctionConversion { argument, result });
            return Ok(Value::Converted { function: value, conversion });
        }
        let value = self.force(value)?;
        self.convert_data(value, &Unfolded { from, to })
    }

    /// Calls a function that is used at a supertype.
    pub fn apply_converted(
        &mut self,
        function: Thunk,
        conversion: &FunctionConversion,
        argument: Thunk,
    ) -> Result<Value<'a>> {
        let function = self.force(function)?;
        let argument = self.convert_later(argument, conversion.argument);
        let result = self.nested(|machine| {
            let next = machine.apply(function, argument)?;
            machine.finish(next)
        })?;
        let result = self.done(result);
        self.convert(result, conversion.result)
    }

    fn convert_data(&mut self, value: Value<'a>, types: &Unfolded) -> Result<Value<'a>> {
        match value {
            Value::Int(integer) if types.to.head == Head::Con(builtin::FLOAT) => {
                Ok(Value::Float(integer as f64))
            }
            Value::Tuple(parts) => {
                // The supertype may drop components from the end.
                let kept = 0..types.to.args.len();
                let converted =
                    kept.map(|index| self.convert_later(parts[index], types.argument(index)));
                Ok(Value::Tuple(converted.collect()))
            }
            Value::Record(fields) => Ok(self.convert_record(&fields, types)),
            Value::Tag { label, contents } => {
                let conversion = self.at_label(types, label).ok_or_else(stuck)?;
                Ok(Value::Tag { label, contents: self.convert_later(contents, conversion) })
            }
            Value::Inject { position, width, contents } => {
                let contents = self.convert_later(contents, types.argument(position as usize - 1));
                Ok(Value::Inject { position, width, contents })
            }
            Value::Construct { name, position, argument: Some(argument) } => {
                let from = self.constructor_argument(&types.from, position)?;
                let to = self.constructor_argument(&types.to, position)?;
                let argument = self.convert_later(argument, Conversion { from, to });
                Ok(Value::Construct { name, position, argument: Some(argument) })
            }
            Value::Construct { argument: None, .. } => Ok(value),
            _ => Err(stuck()),
        }
    }

    /// Keeps only the fields that the supertype has.
    fn convert_record(&mut self, fields: &[Field<'a>], types: &Unfolded) -> Value<'a> {
        let mut kept = Vec::new();
        for &Field { label, value } in fields {
            if let Some(conversion) = self.at_label(types, label) {
                kept.push(Field { label, value: self.convert_later(value, conversion) });
            }
        }
        Value::Record(kept.into())
    }

    fn convert_later(&mut self, value: Thunk, conversion: Conversion) -> Thunk {
        self.allocate(Cell::Converted(value, conversion))
    }

    fn unfold(&mut self, ty: TypeId) -> OwnedType {
        let ty = self.tables.normal(ty);
        self.tables.owned_node(ty)
    }

    /// The conversion under a label of two records or two variants, if both have it.
    fn at_label(&self, types: &Unfolded, label: &str) -> Option<Conversion> {
        let from = self.type_of_label(&types.from, label)?;
        let to = self.type_of_label(&types.to, label)?;
        Some(Conversion { from, to })
    }

    fn type_of_label(&self, ty: &OwnedType, label: &str) -> Option<TypeId> {
        let is_wanted =
            |field: &Type| field.head.field().is_some_and(|name| self.tables.text(name) == label);
        let field = ty.args.iter().map(|&field| self.tables.node(field)).find(is_wanted)?;
        Some(field.args[0])
    }

    /// The type of the argument of a declared type's constructor. Several arguments make a tuple.
    fn constructor_argument(&mut self, ty: &OwnedType, position: u32) -> Result<TypeId> {
        let Head::Con(id) = ty.head else {
            return Err(stuck());
        };
        let arguments = self.tables.declaration(id).components[position as usize].types.clone();
        let declared = match arguments[..] {
            [only] => only,
            _ => self.tables.ty(Head::Product, &arguments),
        };
        Ok(self.tables.substitute(declared, &ty.args))
    }
}
