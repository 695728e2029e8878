//! The values of `pure.mli` that `library.ml` cannot define.

use super::comparison::NanOrder;
use super::errors::{fails, stuck};
use super::machine::Machine;
use super::values::{Primitive, Thunk, Value};
use std::cmp::Ordering;
use typecert_syntax::Result;
use typecert_syntax::print::quoted;

/// Copying this many bytes of a string costs a step, so that the budget bounds strings too.
const BYTES_PER_STEP: usize = 16;

impl Primitive {
    /// The primitive that `pure.mli` declares under a name.
    pub fn named(name: &str) -> Option<Primitive> {
        let primitive = match name {
            "+" => Primitive::Integer(|left, right| Some(left.wrapping_add(right))),
            "-" => Primitive::Integer(|left, right| Some(left.wrapping_sub(right))),
            "*" => Primitive::Integer(|left, right| Some(left.wrapping_mul(right))),
            "/" => Primitive::Integer(i64::checked_div),
            "mod" => Primitive::Integer(i64::checked_rem),
            "+." => Primitive::Real(|left, right| left + right),
            "-." => Primitive::Real(|left, right| left - right),
            "*." => Primitive::Real(|left, right| left * right),
            "/." => Primitive::Real(|left, right| left / right),
            "**" => Primitive::Real(f64::powf),
            "atan2" => Primitive::Real(f64::atan2),
            "~-." => Primitive::RealFunction(|float| -float),
            "sqrt" => Primitive::RealFunction(f64::sqrt),
            "exp" => Primitive::RealFunction(f64::exp),
            "log" => Primitive::RealFunction(f64::ln),
            "sin" => Primitive::RealFunction(f64::sin),
            "cos" => Primitive::RealFunction(f64::cos),
            "atan" => Primitive::RealFunction(f64::atan),
            "abs_float" => Primitive::RealFunction(f64::abs),
            "compare" => Primitive::Compare,
            "=" => Primitive::Test(Ordering::is_eq),
            "<" => Primitive::Test(Ordering::is_lt),
            ">" => Primitive::Test(Ordering::is_gt),
            "<=" => Primitive::Test(Ordering::is_le),
            ">=" => Primitive::Test(Ordering::is_ge),
            "^" => Primitive::Concatenate,
            "failwith" => Primitive::Fail,
            "String.length" => Primitive::Length,
            "float_of_int" => Primitive::ToFloat,
            "int_of_float" => Primitive::ToInt,
            "string_of_int" => Primitive::ToString,
            _ => return None,
        };
        Some(primitive)
    }

    fn is_binary(self) -> bool {
        matches!(
            self,
            Primitive::Integer(_)
                | Primitive::Real(_)
                | Primitive::Add
                | Primitive::Compare
                | Primitive::Test(_)
                | Primitive::Concatenate
        )
    }
}

impl<'a> Machine<'a> {
    /// Gives a primitive an argument. Once it has them all, they are forced from left to right.
    pub fn apply_primitive(
        &mut self,
        primitive: Primitive,
        first: Option<Thunk>,
        argument: Thunk,
    ) -> Result<Value<'a>> {
        match first {
            Some(first) => {
                let left = self.force(first)?;
                let right = self.force(argument)?;
                self.binary(primitive, left, right)
            }
            None if primitive.is_binary() => {
                Ok(Value::Primitive { primitive, first: Some(argument) })
            }
            None => {
                let operand = self.force(argument)?;
                unary(primitive, operand)
            }
        }
    }

    fn binary(
        &mut self,
        primitive: Primitive,
        left: Value<'a>,
        right: Value<'a>,
    ) -> Result<Value<'a>> {
        match (primitive, left, right) {
            (Primitive::Integer(operation), Value::Int(left), Value::Int(right)) => {
                let result = operation(left, right).ok_or_else(|| fails("division by zero"))?;
                Ok(Value::wrapped(result))
            }
            (Primitive::Real(operation), Value::Float(left), Value::Float(right)) => {
                Ok(Value::Float(operation(left, right)))
            }
            (Primitive::Add, Value::Int(left), Value::Int(right)) => {
                Ok(Value::wrapped(left.wrapping_add(right)))
            }
            (Primitive::Add, Value::Float(left), Value::Float(right)) => {
                Ok(Value::Float(left + right))
            }
            (Primitive::Compare, left, right) => {
                let order = self.compare(left, right, NanOrder::Least)?;
                Ok(Value::Int(order.map_or(0, |order| order as i64)))
            }
            (Primitive::Test(passes), left, right) => {
                let order = self.compare(left, right, NanOrder::Unordered)?;
                Ok(Value::boolean(order.is_some_and(passes)))
            }
            (Primitive::Concatenate, Value::String(left), Value::String(right)) => {
                self.spend((left.len() + right.len()) / BYTES_PER_STEP)?;
                Ok(Value::String([&left[..], &right[..]].concat().into()))
            }
            _ => Err(stuck()),
        }
    }
}

fn unary(primitive: Primitive, operand: Value<'_>) -> Result<Value<'_>> {
    match (primitive, operand) {
        (Primitive::RealFunction(function), Value::Float(float)) => {
            Ok(Value::Float(function(float)))
        }
        (Primitive::Fail, Value::String(message)) => {
            Err(fails(format!("failwith {}", quoted(&message))))
        }
        (Primitive::Length, Value::String(text)) => Ok(Value::Int(text.len() as i64)),
        (Primitive::ToFloat, Value::Int(integer)) => Ok(Value::Float(integer as f64)),
        (Primitive::ToInt, Value::Float(float)) => Ok(Value::wrapped(float as i64)),
        (Primitive::ToString, Value::Int(integer)) => {
            Ok(Value::String(integer.to_string().as_bytes().into()))
        }
        _ => Err(stuck()),
    }
}
