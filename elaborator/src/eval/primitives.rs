//! The values of `pure.mli` that `library.ml` cannot define.

use super::machine::{Machine, Thunk, Value, fails, stuck};
use std::cmp::Ordering;
use typecert_kernel::Literal;
use typecert_syntax::Result;

#[derive(Clone, Copy)]
pub(super) enum Primitive {
    /// No result is a division by zero.
    Integer(fn(i64, i64) -> Option<i64>),
    Real(fn(f64, f64) -> f64),
    RealFunction(fn(f64) -> f64),
    /// Reynolds's, on two integers or two reals.
    Add,
    Compare,
    /// Whether two values are ordered so. Nothing is, beside a NaN.
    Test(fn(Ordering) -> bool),
    Concatenate,
    Fail,
    Length,
    ToFloat,
    ToInt,
    ToString,
}

/// OCaml's integers have 63 bits.
fn integer<'a>(n: i64) -> Value<'a> {
    Value::Int((n << 1) >> 1)
}

impl Primitive {
    pub fn named(name: &str) -> Option<Primitive> {
        use Primitive::*;
        Some(match name {
            "+" => Integer(|a, b| Some(a.wrapping_add(b))),
            "-" => Integer(|a, b| Some(a.wrapping_sub(b))),
            "*" => Integer(|a, b| Some(a.wrapping_mul(b))),
            "/" => Integer(i64::checked_div),
            "mod" => Integer(i64::checked_rem),
            "+." => Real(|a, b| a + b),
            "-." => Real(|a, b| a - b),
            "*." => Real(|a, b| a * b),
            "/." => Real(|a, b| a / b),
            "**" => Real(f64::powf),
            "atan2" => Real(f64::atan2),
            "~-." => RealFunction(|a| -a),
            "sqrt" => RealFunction(f64::sqrt),
            "exp" => RealFunction(f64::exp),
            "log" => RealFunction(f64::ln),
            "sin" => RealFunction(f64::sin),
            "cos" => RealFunction(f64::cos),
            "atan" => RealFunction(f64::atan),
            "abs_float" => RealFunction(f64::abs),
            "compare" => Compare,
            "=" => Test(Ordering::is_eq),
            "<" => Test(Ordering::is_lt),
            ">" => Test(Ordering::is_gt),
            "<=" => Test(Ordering::is_le),
            ">=" => Test(Ordering::is_ge),
            "^" => Concatenate,
            "failwith" => Fail,
            "String.length" => Length,
            "float_of_int" => ToFloat,
            "int_of_float" => ToInt,
            "string_of_int" => ToString,
            _ => return None,
        })
    }
}

impl<'a> Machine<'a> {
    pub fn primitive(
        &mut self,
        primitive: Primitive,
        first: Option<Thunk>,
        last: Thunk,
    ) -> Result<Value<'a>> {
        use Primitive::*;
        if first.is_none()
            && matches!(primitive, Integer(_) | Real(_) | Add | Compare | Test(_) | Concatenate)
        {
            return Ok(Value::Primitive(primitive, Some(last)));
        }
        Ok(
            match (primitive, first.map(|first| self.force(first)).transpose()?, self.force(last)?)
            {
                (Integer(operation), Some(Value::Int(a)), Value::Int(b)) => {
                    integer(operation(a, b).ok_or_else(|| fails("division by zero"))?)
                }
                (Real(operation), Some(Value::Float(a)), Value::Float(b)) => {
                    Value::Float(operation(a, b))
                }
                (RealFunction(function), _, Value::Float(a)) => Value::Float(function(a)),
                (Add, Some(Value::Int(a)), Value::Int(b)) => integer(a.wrapping_add(b)),
                (Add, Some(Value::Float(a)), Value::Float(b)) => Value::Float(a + b),
                (Compare, Some(a), b) => {
                    Value::Int(self.compare(a, b, true)?.map_or(0, |order| order as i64))
                }
                (Test(holds), Some(a), b) => match self.compare(a, b, false)?.is_some_and(holds) {
                    true => Value::Construct("true", 1, None),
                    false => Value::Construct("false", 0, None),
                },
                (Concatenate, Some(Value::String(a)), Value::String(b)) => {
                    self.spend((a.len() + b.len()) / 16)?;
                    Value::String([&a[..], &b].concat().into())
                }
                (Fail, _, Value::String(message)) => {
                    return Err(fails(format!(
                        "failwith {}",
                        typecert_syntax::print::quoted(&message)
                    )));
                }
                (Length, _, Value::String(text)) => Value::Int(text.len() as i64),
                (ToFloat, _, Value::Int(n)) => Value::Float(n as f64),
                (ToInt, _, Value::Float(x)) => integer(x as i64),
                (ToString, _, Value::Int(n)) => Value::String(n.to_string().as_bytes().into()),
                _ => return Err(stuck()),
            },
        )
    }

    /// OCaml's structural order. A NaN has a place in it only if it is to be `total`, as for `compare`.
    pub fn compare(
        &mut self,
        mut left: Value<'a>,
        mut right: Value<'a>,
        total: bool,
    ) -> Result<Option<Ordering>> {
        let mut pending: Vec<(Thunk, Thunk)> = Vec::new();
        loop {
            self.spend(1)?;
            let order = match (left, right) {
                (Value::Int(a), Value::Int(b)) => a.cmp(&b),
                (Value::Float(a), Value::Float(b)) => match a.partial_cmp(&b) {
                    None if !total => return Ok(None),
                    order => order.unwrap_or(b.is_nan().cmp(&a.is_nan())),
                },
                (Value::String(a), Value::String(b)) => a.cmp(&b),
                (Value::Literal(a), Value::Literal(b)) => code(a).cmp(&code(b)),
                (Value::Tuple(a), Value::Tuple(b)) => {
                    pending.extend(a.iter().copied().zip(b.iter().copied()).rev());
                    Ordering::Equal
                }
                (Value::Record(a), Value::Record(b)) => {
                    pending.extend(a.iter().zip(b.iter()).map(|(a, b)| (a.1, b.1)).rev());
                    Ordering::Equal
                }
                (Value::Construct(_, m, a), Value::Construct(_, n, b)) => {
                    pending.extend(a.zip(b));
                    (a.is_some(), m).cmp(&(b.is_some(), n))
                }
                (Value::Tag(m, a), Value::Tag(n, b)) => {
                    pending.push((a, b));
                    m.cmp(n)
                }
                (Value::Inject(m, _, a), Value::Inject(n, _, b)) => {
                    pending.push((a, b));
                    m.cmp(&n)
                }
                _ => {
                    return Err(fails(
                        "functions, abstract values and values of `top` cannot be compared",
                    ));
                }
            };
            let Some((a, b)) = pending.pop().filter(|_| order.is_eq()) else {
                return Ok(Some(order));
            };
            (left, right) = (self.force(a)?, self.force(b)?);
        }
    }
}

fn code(literal: &Literal) -> i64 {
    match *literal {
        Literal::Char(code) => code.into(),
        Literal::Int32(n) | Literal::Int64(n) | Literal::Nativeint(n) => n,
        _ => 0,
    }
}
