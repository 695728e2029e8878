//! Source text to and from the kernel's terms and types. It uses no type information, and it is
//! trusted only to read and to print.
//!
//! This crate is a part of `typecert`, whose own library is the stable interface.

pub mod ast;
pub mod chains;
pub mod classes;
mod compiled;
mod consistency;
mod diagnostic;
mod equations;
mod files;
mod folders;
pub mod format_strings;

pub mod injectivity;
pub mod keys;
pub mod knots;
pub mod lexer;
pub mod library;
pub mod literals;
pub mod rows;
pub mod solver;

pub mod lower;
pub mod packages;
pub mod parser;
mod precedence;
pub mod print;
mod release;
mod rewriting;
mod source;
mod spread_marks;
mod stack;
mod standard;
pub mod systems;
mod tables;
mod variance;
mod wrappers;

pub use bumpalo::Bump;
pub use compiled::annotations;
pub use diagnostic::{Class, Diagnostic, Result};
pub use files::{decode, module_name, read_bytes};
pub use rewriting::args_in_text_order;
pub use source::{Position, Source, Span};
pub use stack::deeper;
pub use tables::{OwnedType, Tables, id_after, is_inline, next_id};
