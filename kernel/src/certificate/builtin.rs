//! The types that the rules mention. Every program starts with them, at these indices.

use super::indices::{DeclId, Name};

/// `int`
pub const INT: DeclId = DeclId(0);
/// `int32`
pub const INT32: DeclId = DeclId(1);
/// `int64`
pub const INT64: DeclId = DeclId(2);
/// `nativeint`
pub const NATIVEINT: DeclId = DeclId(3);
/// `float`
pub const FLOAT: DeclId = DeclId(4);
/// `char`
pub const CHAR: DeclId = DeclId(5);
/// `string`
pub const STRING: DeclId = DeclId(6);
/// `exn`
pub const EXN: DeclId = DeclId(7);
/// `bool`
pub const BOOL: DeclId = DeclId(8);
/// `unit`, which abbreviates the empty product.
pub const UNIT: DeclId = DeclId(9);
/// `'a list`
pub const LIST: DeclId = DeclId(10);
/// `'a option`
pub const OPTION: DeclId = DeclId(11);
/// `'a array`
pub const ARRAY: DeclId = DeclId(12);
/// `'a lazy_t`
pub const LAZY: DeclId = DeclId(13);
/// How many declarations are built in.
pub const COUNT: u32 = 14;

/// The declarations' names at the declarations' own indices, and then the names below.
pub(super) const NAMES: &str = "int int32 int64 nativeint float char string exn bool unit list \
                                option array lazy_t 'a false true () [] :: None Some";

/// The name `'a`.
pub const ALPHA: Name = Name(14);
/// The name of the constructor `false`.
pub const FALSE: Name = Name(15);
/// The name of the constructor `true`.
pub const TRUE: Name = Name(16);
pub(super) const PARENTHESES: Name = Name(17);
pub(crate) const NIL: Name = Name(18);
pub(crate) const CONS: Name = Name(19);
pub(super) const NONE: Name = Name(20);
pub(super) const SOME: Name = Name(21);
