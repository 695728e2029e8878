//! The nodes of a type.

use super::heap::{Case, Value};
use crate::Result;

// The constructors of `Types.type_desc`.
pub(super) const VARIABLE: Case = Case::Block(0);
pub(super) const ARROW: Case = Case::Block(1);
pub(super) const TUPLE: Case = Case::Block(2);
pub(super) const CONSTRUCTOR: Case = Case::Block(3);
pub(super) const OBJECT: Case = Case::Block(4);
pub(super) const FIELD: Case = Case::Block(5);
const LINK: Case = Case::Block(6);
pub(super) const VARIANT: Case = Case::Block(8);
pub(super) const BOUND_VARIABLE: Case = Case::Block(9);
pub(super) const SCHEME: Case = Case::Block(10);
pub(super) const PACKAGE: Case = Case::Block(11);
pub(super) const NIL: Case = Case::Constant(0);

/// A type, past any links and empty quantifiers.
#[derive(Clone, Copy)]
pub(super) struct Node<'a> {
    /// Two variables are the same just if this is.
    pub identity: usize,
    pub case: Case,
    pub description: Value<'a>,
}

impl<'a> Node<'a> {
    pub fn of(mut ty: Value<'a>) -> Result<Node<'a>> {
        loop {
            let description = ty.first()?;
            let case = description.case()?;
            let binds_nothing = case == SCHEME && description.fields::<2>()?[1].option()?.is_none();
            if case != LINK && !binds_nothing {
                return Ok(Node { identity: ty.identity()?, case, description });
            }
            ty = description.first()?;
        }
    }
}
