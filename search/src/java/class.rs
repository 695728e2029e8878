//! Java's classes as an index keeps them. Types are erased, and spelt as in source.
//!
//! Saved indexes fix the order and the types of the fields here.

use serde::{Deserialize, Serialize};

pub(super) const OBJECT: &str = "java.lang.Object";
pub(super) const VOID: &str = "void";

/// A class, an interface, an enum or a record.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Class {
    /// Its full name, with dots between packages and nested classes alike.
    pub(super) name: String,
    /// Any program can name it.
    pub is_public: bool,
    /// It is an interface that anyone may implement.
    pub(super) is_open: bool,
    /// What it extends and implements directly.
    pub(super) supertypes: Vec<String>,
    /// Its own public instance methods.
    pub(super) methods: Vec<Method>,
    /// The imports of a class from source, for as long as its names are as they were written.
    pub(super) imports: Option<Vec<String>>,
    /// The positions of the supertypes whose type arguments even its raw type keeps. Only a query
    /// needs them, so they are not saved.
    #[serde(skip)]
    pub(super) instantiated: Vec<usize>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Method {
    pub name: String,
    /// The type of each parameter.
    pub parameters: Vec<String>,
    pub result: String,
    /// The compiler made it, to override a method of another erasure.
    pub is_bridge: bool,
}

impl Method {
    /// The name and the parameters, which a method shares with those that it overrides.
    pub fn signature(&self) -> (&str, &[String]) {
        (&self.name, &self.parameters)
    }
}
