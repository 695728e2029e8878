//! The ways that lead from one module to others. The program's tables must be well formed.

use std::iter::successors;
use typecert_kernel::{ModuleId, Program, Shape};

/// A module, and those that it is a part of, from the inside out.
pub fn ancestors(program: &Program, module: ModuleId) -> impl Iterator<Item = ModuleId> {
    successors(Some(module), |&inner| program.parent(inner))
}

/// A module, its model, that one's model, and so on.
pub fn models(program: &Program, module: ModuleId) -> impl Iterator<Item = ModuleId> {
    successors(Some(module), |&copy| program.module(copy).shape.model())
}

/// The structure, functor or abstract module type from which a module's signature derives.
pub fn base(program: &Program, module: ModuleId) -> ModuleId {
    models(program, module).last().unwrap_or(module)
}

/// The module itself, past any aliases.
pub fn canonical(program: &Program, mut module: ModuleId) -> ModuleId {
    while let Shape::Alias(target) = program.module(module).shape {
        module = target;
    }
    module
}
