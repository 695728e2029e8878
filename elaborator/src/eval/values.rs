//! What programs compute. Only the outermost layer of a value is known: its parts are thunks.

use super::code::Code;
use super::errors::{declined, stuck};
use std::cmp::Ordering;
use std::rc::Rc;
use typecert_kernel::{Literal, TypeId};
use typecert_syntax::Result;

/// A value that may not have been computed yet, as an index into the machine's heap.
#[derive(Clone, Copy)]
pub(super) struct Thunk(pub u32);

/// The variables in scope, as the index of the latest binding, which links to those before it.
pub(super) type Environment = Option<u32>;

/// A field of a record.
#[derive(Clone, Copy)]
pub(super) struct Field<'a> {
    /// Its name.
    pub label: &'a str,
    /// What it holds.
    pub value: Thunk,
}

/// The change of a value from a type to a supertype.
#[derive(Clone, Copy)]
pub(super) struct Conversion {
    /// The type that the value has.
    pub from: TypeId,
    /// The type that it is used at.
    pub to: TypeId,
}

/// The change of a function from a type to a supertype.
pub(super) struct FunctionConversion {
    /// Applied before the function.
    pub argument: Conversion,
    /// Applied after it.
    pub result: Conversion,
}

/// A value in weak head normal form.
#[derive(Clone)]
pub(super) enum Value<'a> {
    /// An `int`, within OCaml's 63 bits.
    Int(i64),
    /// A `float`.
    Float(f64),
    /// A `string`, which need not be UTF-8.
    String(Rc<[u8]>),
    /// A character, or an integer of another width.
    Literal(&'a Literal),
    /// A tuple. The empty one is `()`.
    Tuple(Rc<[Thunk]>),
    /// Fields in the order of their declaration, or of their labels if there is no declaration.
    Record(Rc<[Field<'a>]>),
    /// A constructor, its position from zero among those of its type, and its argument.
    Construct { name: &'a str, position: u32, argument: Option<Thunk> },
    /// An alternative of a sum of `width`, at a position that counts from one.
    Inject { position: u32, width: u32, contents: Thunk },
    /// A value of an existential type.
    Package(Thunk),
    /// A value of a variant type that needs no declaration.
    Tag { label: &'a str, contents: Thunk },
    /// What is left of a value that has been converted to `top`.
    Top,
    /// A function that is used at a supertype.
    Converted { function: Thunk, conversion: Rc<FunctionConversion> },
    /// A function that the program wrote, and how many of its parameters `environment` has bound.
    Closure { code: Code<'a>, bound: u32, environment: Environment },
    /// A built-in function, with its first argument if it takes two and has one.
    Primitive { primitive: Primitive, first: Option<Thunk> },
}

/// A function that the machine computes itself.
#[derive(Clone, Copy)]
pub(super) enum Primitive {
    /// An operator on two integers, which gives nothing for a division by zero.
    Integer(fn(i64, i64) -> Option<i64>),
    /// An operator on two floats.
    Real(fn(f64, f64) -> f64),
    /// A function of one float.
    RealFunction(fn(f64) -> f64),
    /// Reynolds's `add`, on two integers or two floats.
    Add,
    /// `compare`
    Compare,
    /// Whether the order of two values passes a test. With a NaN there is no order, and none
    /// passes.
    Test(fn(Ordering) -> bool),
    /// `^`
    Concatenate,
    /// `failwith`
    Fail,
    /// `String.length`
    Length,
    /// `float_of_int`
    ToFloat,
    /// `int_of_float`
    ToInt,
    /// `string_of_int`
    ToString,
}

/// The position of `true` among the constructors of `bool`, after `false`.
const TRUE_POSITION: u32 = 1;

impl<'a> Value<'a> {
    /// The empty list.
    pub const NIL: Value<'a> = Value::Construct { name: "[]", position: 0, argument: None };

    /// The list whose head and tail are in a pair.
    pub fn cons(pair: Thunk) -> Value<'a> {
        Value::Construct { name: "::", position: 1, argument: Some(pair) }
    }

    /// An integer, wrapped around to OCaml's 63 bits.
    pub fn wrapped(integer: i64) -> Value<'a> {
        Value::Int((integer << 1) >> 1)
    }

    /// `true` or `false`.
    pub fn boolean(truth: bool) -> Value<'a> {
        if truth {
            Value::Construct { name: "true", position: TRUE_POSITION, argument: None }
        } else {
            Value::Construct { name: "false", position: 0, argument: None }
        }
    }

    /// A built-in function that has no argument yet.
    pub fn primitive(primitive: Primitive) -> Value<'a> {
        Value::Primitive { primitive, first: None }
    }

    /// The value of a literal that occurs in `code`.
    pub fn of_literal(code: Code<'a>, literal: &'a Literal) -> Result<Value<'a>> {
        match literal {
            Literal::Int(integer) => Ok(Value::Int(*integer)),
            Literal::Float(spelling) => match code.text(*spelling).parse() {
                Ok(float) => Ok(Value::Float(float)),
                Err(_) => Err(declined("evaluating a hexadecimal float")),
            },
            Literal::String(bytes) => Ok(Value::String(bytes[..].into())),
            _ => Ok(Value::Literal(literal)),
        }
    }

    /// Whether a value of type `bool` is `true`.
    pub fn is_true(&self) -> bool {
        matches!(self, Value::Construct { position: TRUE_POSITION, .. })
    }

    /// Whether it is `()`.
    pub fn is_unit(&self) -> bool {
        matches!(self, Value::Tuple(parts) if parts.is_empty())
    }
}

/// What a record holds under a label that its type has.
pub(super) fn field(fields: &[Field], label: &str) -> Result<Thunk> {
    let found = fields.iter().find(|field| field.label == label);
    found.map(|field| field.value).ok_or_else(stuck)
}
