//! Rewrites the labelled and optional arguments of types, since isomorphisms know of neither.

use typecert_kernel::{Head, Label, Type, TypeId, builtin};
use typecert_syntax::{Tables, deeper};

/// A call keeps or omits each of this many optional arguments, and omits any more.
const MAX_OPTIONAL: usize = 6;

/// The left side of an arrow.
#[derive(Clone, Copy)]
struct Parameter {
    label: Label,
    ty: TypeId,
}

impl Parameter {
    fn is_optional(&self) -> bool {
        matches!(self.label, Label::Optional(_))
    }

    /// The function from this parameter to a result.
    fn arrow(self, tables: &mut Tables, result: TypeId) -> TypeId {
        tables.ty(Head::Arrow(self.label), &[self.ty, result])
    }
}

/// Rewrites the parameter of each arrow that an isomorphism reaches. Those go into functions,
/// tuples, lists and options, and no further.
fn with_parameters(
    tables: &mut Tables,
    ty: TypeId,
    rewrite: fn(&mut Tables, Parameter) -> Parameter,
) -> TypeId {
    let Type { head, args } = tables.node(ty);
    if !matches!(head, Head::Arrow(_) | Head::Product | Head::Con(builtin::LIST | builtin::OPTION))
    {
        return ty;
    }
    let mut parts = args.to_vec();
    for part in &mut parts {
        *part = deeper(|| with_parameters(tables, *part, rewrite));
    }
    if let Head::Arrow(label) = head {
        let parameter = rewrite(tables, Parameter { label, ty: parts[0] });
        parameter.arrow(tables, parts[1])
    } else {
        tables.ty(head, &parts)
    }
}

/// Gives each optional argument the type of the `option` that `?x` passes.
pub(super) fn with_explicit_options(tables: &mut Tables, ty: TypeId) -> TypeId {
    with_parameters(tables, ty, |tables, mut parameter| {
        if parameter.is_optional() {
            parameter.ty = tables.ty(Head::Con(builtin::OPTION), &[parameter.ty]);
        }
        parameter
    })
}

/// The inverse of [`with_explicit_options`].
pub(super) fn with_implicit_options(tables: &mut Tables, ty: TypeId) -> TypeId {
    with_parameters(tables, ty, |tables, mut parameter| {
        if parameter.is_optional()
            && let Some(&content) = tables.node(parameter.ty).args.first()
        {
            parameter.ty = content;
        }
        parameter
    })
}

/// Makes each argument a plain one.
pub(super) fn without_labels(tables: &mut Tables, ty: TypeId) -> TypeId {
    with_parameters(tables, ty, |_, parameter| Parameter { label: Label::Plain, ..parameter })
}

/// How many arrows a type has at its front.
pub(super) fn parameter_count(tables: &Tables, ty: TypeId) -> usize {
    let result = |&ty: &TypeId| match tables.node(ty) {
        Type { head: Head::Arrow(_), args } => Some(args[1]),
        _ => None,
    };
    std::iter::successors(result(&ty), result).count()
}

/// The types at which a function can be called, those with fewer optional arguments first.
pub(super) fn calls(tables: &mut Tables, ty: TypeId) -> Vec<TypeId> {
    let mut parameters = Vec::new();
    let mut result = ty;
    while let Type { head: Head::Arrow(label), args } = tables.node(result) {
        parameters.push(Parameter { label, ty: args[0] });
        result = args[1];
    }
    let optional_count = parameters.iter().filter(|parameter| parameter.is_optional()).count();
    let mut masks: Vec<usize> = (0..1 << optional_count.min(MAX_OPTIONAL)).collect();
    masks.sort_by_key(|mask| mask.count_ones());

    let mut calls = Vec::with_capacity(masks.len());
    for mask in masks {
        let mut call = result;
        for parameter in passed(&parameters, mask).into_iter().rev() {
            call = parameter.arrow(tables, call);
        }
        calls.push(with_explicit_options(tables, call));
    }
    calls
}

/// The parameters that a call passes. `mask` has a bit for each optional one, the lowest for the
/// first. One whose bit is set is passed as `~x`, and the others are left out.
fn passed(parameters: &[Parameter], mut mask: usize) -> Vec<Parameter> {
    let mut passed = Vec::with_capacity(parameters.len());
    for &parameter in parameters {
        let Label::Optional(name) = parameter.label else {
            passed.push(parameter);
            continue;
        };
        if mask & 1 == 1 {
            passed.push(Parameter { label: Label::Labelled(name), ..parameter });
        }
        mask >>= 1;
    }
    passed
}
