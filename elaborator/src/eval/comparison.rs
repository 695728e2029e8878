//! OCaml's structural order on values.

use super::errors::fails;
use super::machine::Machine;
use super::values::{Thunk, Value};
use std::cmp::Ordering;
use typecert_kernel::Literal;
use typecert_syntax::Result;

/// Where a NaN stands among the floats.
#[derive(Clone, Copy)]
pub(super) enum NanOrder {
    /// It equals itself and is below the rest, as for `compare`.
    Least,
    /// It has no order with anything, as for `=` and `<`.
    Unordered,
}

impl<'a> Machine<'a> {
    /// The order of two values of one type, if they have one. Their parts are forced from left to
    /// right, as far as the first difference.
    pub fn compare(
        &mut self,
        mut left: Value<'a>,
        mut right: Value<'a>,
        nan_order: NanOrder,
    ) -> Result<Option<Ordering>> {
        let mut pending = Vec::new();
        loop {
            self.spend(1)?;
            let order = compare_outermost(left, right, nan_order, &mut pending)?;
            if order != Some(Ordering::Equal) {
                return Ok(order);
            }
            let Some((left_part, right_part)) = pending.pop() else {
                return Ok(order);
            };
            left = self.force(left_part)?;
            right = self.force(right_part)?;
        }
    }
}

/// Orders two values by their outermost layers, and pushes the pairs of their parts, the first
/// last.
fn compare_outermost(
    left: Value,
    right: Value,
    nan_order: NanOrder,
    pending: &mut Vec<(Thunk, Thunk)>,
) -> Result<Option<Ordering>> {
    let order = match (left, right) {
        (Value::Int(left), Value::Int(right)) => left.cmp(&right),
        (Value::Float(left), Value::Float(right)) => {
            return Ok(compare_floats(left, right, nan_order));
        }
        (Value::String(left), Value::String(right)) => left.cmp(&right),
        (Value::Literal(left), Value::Literal(right)) => number(left).cmp(&number(right)),
        (Value::Tuple(left), Value::Tuple(right)) => {
            pending.extend(left.iter().copied().zip(right.iter().copied()).rev());
            Ordering::Equal
        }
        (Value::Record(left), Value::Record(right)) => {
            let fields = left.iter().zip(right.iter());
            pending.extend(fields.map(|(left, right)| (left.value, right.value)).rev());
            Ordering::Equal
        }
        (
            Value::Construct { position: left_position, argument: left, .. },
            Value::Construct { position: right_position, argument: right, .. },
        ) => {
            pending.extend(left.zip(right));
            // Constructors with no argument come before all those with one.
            left.is_some().cmp(&right.is_some()).then(left_position.cmp(&right_position))
        }
        (
            Value::Tag { label: left_label, contents: left },
            Value::Tag { label: right_label, contents: right },
        ) => {
            pending.push((left, right));
            left_label.cmp(right_label)
        }
        (
            Value::Inject { position: left_position, contents: left, .. },
            Value::Inject { position: right_position, contents: right, .. },
        ) => {
            pending.push((left, right));
            left_position.cmp(&right_position)
        }
        _ => {
            return Err(fails("functions, abstract values and values of `top` cannot be compared"));
        }
    };
    Ok(Some(order))
}

fn compare_floats(left: f64, right: f64, nan_order: NanOrder) -> Option<Ordering> {
    match (left.partial_cmp(&right), nan_order) {
        (None, NanOrder::Least) => Some(right.is_nan().cmp(&left.is_nan())),
        (order, _) => order,
    }
}

/// The number that orders a character, or an integer of another width than `int`.
fn number(literal: &Literal) -> i64 {
    match *literal {
        Literal::Char(character) => character.into(),
        Literal::Int32(integer) | Literal::Int64(integer) | Literal::Nativeint(integer) => integer,
        _ => 0,
    }
}
