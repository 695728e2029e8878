//! OCaml's values and types as an index keeps them, and the keys that they are under.
//!
//! Values are gathered by their *shape*, which is their type with abbreviations expanded. Shapes are
//! gathered into *groups* by the type constructors that they have. Instantiation only adds
//! constructors, so a query need only look at the groups for the subsets of its own.
//!
//! Saved indexes fix the order and the types of the fields and the variants here.

use crate::index::Index;
use serde::{Deserialize, Serialize};
use typecert_syntax::Result;

/// How many of a shape's values are kept under one key, so that a query reads only the best.
pub(super) const PAGE_SIZE: usize = 32;

/// One node of a type. A type is a list of tokens, in which each comes after those of its arguments.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(super) enum Token {
    /// Variables are numbered from zero in each type.
    Variable(u32),
    Arrow,
    /// An arrow with this label.
    Labelled(String),
    /// An arrow whose argument is optional, and has this label.
    Optional(String),
    /// A tuple of this width. `unit` is the empty one.
    Tuple(u32),
    /// A type constructor's full name, and its number of arguments.
    Named(String, u32),
    /// The type of a first-class module, since version 2: the full name of its module type, and the
    /// path of each type that it constrains. It has an argument for each path.
    Package(String, Vec<String>),
    /// A polymorphic variant or an object type, since version 3, with its number of arguments. Those
    /// are its row variable, if it has one, and then its tags or its methods in any order.
    Row(Bound, u32),
    /// A tag of a row, and how many types it lists.
    Tag(String, Presence, u32),
    /// A method of a row.
    Method(String),
}

/// Defines the stored twin of one of the kernel's enums, which is then free to change.
macro_rules! twin {
    ($(#[$doc:meta])* $name:ident of $original:ident: $($variant:ident)*) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
        pub(super) enum $name { $($variant,)* }

        impl From<typecert_kernel::$original> for $name {
            fn from(original: typecert_kernel::$original) -> $name {
                match original { $(typecert_kernel::$original::$variant => $name::$variant,)* }
            }
        }

        impl From<$name> for typecert_kernel::$original {
            fn from(stored: $name) -> typecert_kernel::$original {
                match stored { $($name::$variant => typecert_kernel::$original::$variant,)* }
            }
        }
    };
}

twin! {
    /// The kind of a row.
    Bound of RowKind: Exact AtMost AtLeast Object OpenObject
}

twin! {
    /// What a row says of a tag.
    Presence of Presence: Present Possible PossiblyBare
}

/// A value that an interface declares.
#[derive(Serialize, Deserialize)]
pub(super) struct Value {
    /// Its public names, the shortest first.
    pub names: Vec<String>,
    /// Its type as it was declared.
    pub ty: Vec<Token>,
    pub documentation: String,
    /// It is in a module type or a functor's result.
    pub is_schematic: bool,
    /// The file that declares it.
    pub file: String,
}

/// Orders values that fit equally well, by each field in turn: first those with a name that a
/// program can use, and then those with short names.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct NameRank<'a> {
    is_schematic: bool,
    depth: usize,
    length: usize,
    name: &'a str,
}

impl Value {
    /// Smaller is better.
    pub fn rank(&self) -> NameRank<'_> {
        let name = self.names.first().map_or("", String::as_str);
        NameRank {
            is_schematic: self.is_schematic,
            depth: name.matches('.').count(),
            length: name.len(),
            name,
        }
    }
}

/// What a type constructor means.
#[derive(Serialize, Deserialize)]
pub(super) struct Definition {
    pub arity: u32,
    /// What it abbreviates, if anything. The variables are its parameters, in order.
    pub expansion: Option<Vec<Token>>,
}

/// A type with its abbreviations expanded.
#[derive(Serialize, Deserialize)]
pub(super) struct Shape {
    pub tokens: Vec<Token>,
    /// The number under which its values are kept.
    pub number: u32,
}

/// The key of the list of every group's key.
pub(super) const GROUPS_KEY: &str = "groups";
/// The key of the list of every public name of a type.
pub(super) const PATHS_KEY: &str = "paths";

/// The key of the shapes with just these constructors, which must be in order.
pub(super) fn group_key<'a>(constructors: impl IntoIterator<Item = &'a str>) -> String {
    let mut key = String::from("group");
    for name in constructors {
        key.push(' ');
        key.push_str(name);
    }
    key
}

/// The constructors that a group's key names.
pub(super) fn group_constructors(key: &str) -> impl Iterator<Item = &str> {
    key.split(' ').skip(1)
}

/// The key of one page of a shape's values.
pub(super) fn page_key(shape_number: u32, page_number: usize) -> String {
    format!("values {shape_number} {page_number}")
}

/// A path as it is written with `Stdlib` open.
pub(super) fn public_name(path: &str) -> String {
    path.strip_prefix("Stdlib.").unwrap_or(path).replace("(Stdlib.", "(")
}

/// The key of the full name that a public name of a type stands for.
pub(super) fn path_key(path: &str) -> String {
    format!("path {path}")
}

/// The key of the full name that a public name of a module type stands for.
pub(super) fn module_type_key(path: &str) -> String {
    format!("module type {path}")
}

/// The key of the reason why a type, a module or a module type was left out.
pub(super) fn skipped_key(path: &str) -> String {
    format!("skipped {path}")
}

/// The key of the [`Definition`] of a type's full name.
pub(super) fn definition_key(name: &str) -> String {
    format!("type {name}")
}

/// The key of what is written before the full name of a constrained type: a type for each written
/// parameter, over the variables that the index counts as its parameters.
pub(super) fn constraints_key(name: &str) -> String {
    format!("constraints {name}")
}

/// The best values of a shape. Whole pages are read, until there are `count` values or no more.
pub(super) fn values(index: &Index, shape_number: u32, count: usize) -> Result<Vec<Value>> {
    let mut values = Vec::new();
    // A page that is not full is the last.
    while values.len() < count && values.len().is_multiple_of(PAGE_SIZE) {
        let key = page_key(shape_number, values.len() / PAGE_SIZE);
        let page: Vec<Value> = index.get(&key)?.unwrap_or_default();
        if page.is_empty() {
            break;
        }
        values.extend(page);
    }
    Ok(values)
}
