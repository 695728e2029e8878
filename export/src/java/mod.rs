//! The hits of a search among Java classes, and their adapters.

pub(crate) mod adapter;
mod classes;

pub use classes::{Class, Method, Service, services};
