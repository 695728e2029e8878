//! Translates types, and declares a wrapper for each new shape of quantified type.

use super::{Quantified, Translator};
use crate::quantifiers::instantiate;
use typecert_kernel::{
    Component, DeclId, Declaration, Head, Judgement, Kind, Name, StepId, Ty, Type, TypeId,
    Variance, builtin,
};
use typecert_syntax::print::variable_name;
use typecert_syntax::{OwnedType, Tables, deeper, next_id};

impl Translator<'_> {
    /// Translates the program's own declarations in place, and returns them. Abbreviations are left
    /// out, since every use of one is expanded.
    pub(super) fn translate_data_types(&mut self) -> Vec<DeclId> {
        let declared = (builtin::COUNT..next_id(&self.tables.program.declarations)).map(DeclId);
        let data_types: Vec<DeclId> =
            declared.filter(|&id| self.tables.declaration(id).expansion().is_none()).collect();
        for &id in &data_types {
            let mut declaration = self.tables.declaration(id).clone();
            for component in &mut declaration.components {
                for ty in &mut component.types {
                    *ty = self.ty(*ty);
                }
            }
            if let Some(manifest) = &mut declaration.manifest {
                *manifest = self.ty(*manifest);
            }
            self.tables.program.declarations[id.index()] = declaration;
        }
        data_types
    }

    /// A type with a wrapper in the place of each quantifier, from the inside out.
    pub(super) fn ty(&mut self, ty: TypeId) -> TypeId {
        let ty = self.tables.expanded(ty);
        self.tables.rebuild(ty, &mut |tables, head, args, _| {
            if !head.is_binder() {
                return tables.ty(head, args);
            }
            let mut lifted = Vec::new();
            let quantified = Quantified { binder: head, shape: lift(tables, args[0], &mut lifted) };
            let number = self.wrappers.len() + 1;
            let wrapper = *self.wrappers.entry(quantified).or_insert_with(|| {
                let name = format!("{}{number}", self.stem);
                declare_wrapper(tables, &name, quantified, lifted.len())
            });
            tables.ty(Head::Con(wrapper), &lifted)
        })
    }

    /// The constructor of the wrapper that a quantified type becomes.
    pub(super) fn constructor(&mut self, quantified: TypeId) -> Name {
        let ty = self.ty(quantified);
        let Head::Con(wrapper) = self.tables.node(ty).head else {
            unreachable!("a quantified type becomes a declared one")
        };
        self.tables.declaration(wrapper).components[0].name
    }

    /// The type that a step concludes, before translation.
    pub(super) fn type_at(&mut self, step: StepId) -> TypeId {
        match &self.theorem.judgements()[step.index()] {
            Judgement::Typing(typing) => self.import(typing.ty),
            Judgement::Pattern(pattern) => self.import(pattern.ty),
            _ => unreachable!("only terms have types"),
        }
    }

    /// Copies a type of the theorem into the tables.
    fn import(&mut self, ty: Ty) -> TypeId {
        if let Some(&known) = self.imported.get(&ty) {
            return known;
        }
        let Type { head, args } = self.theorem.ty(ty);
        let mut copied_args = Vec::with_capacity(args.len());
        for &arg in args {
            copied_args.push(deeper(|| self.import(arg)));
        }
        let copy = self.tables.ty(head, &copied_args);
        self.imported.insert(ty, copy);
        copy
    }
}

/// The shape of a binder's body, which has no binder left in it. Each largest part without the
/// binder's variable becomes a parameter, and is added to `lifted`.
fn lift(tables: &mut Tables, body: TypeId, lifted: &mut Vec<TypeId>) -> TypeId {
    let has_variable =
        tables.parts(body).into_iter().any(|part| tables.node(part).head == Head::Bound(0));
    if !has_variable {
        let parameter = Head::Var(next_id(lifted));
        lifted.push(out_of_binder(tables, body));
        return tables.ty(parameter, &[]);
    }
    let OwnedType { head, args } = tables.owned_node(body);
    let mut shapes = Vec::with_capacity(args.len());
    for &arg in &args {
        shapes.push(deeper(|| lift(tables, arg, lifted)));
    }
    tables.ty(head, &shapes)
}

/// A type moved out from under a binder that it does not use, so that the others are one nearer.
fn out_of_binder(tables: &mut Tables, ty: TypeId) -> TypeId {
    tables.rebuild(ty, &mut |tables, head, args, _| match head {
        Head::Bound(index) => tables.ty(Head::Bound(index - 1), args),
        _ => tables.ty(head, args),
    })
}

/// Declares `poly1 = Poly1 of forall 'a. 'a -> shape`, or for an existential type
/// `poly1 = Poly1 of 'a * shape` with `'a` hidden. The shape has `arity` parameters.
fn declare_wrapper(
    tables: &mut Tables,
    name: &str,
    Quantified { binder, shape }: Quantified,
    arity: usize,
) -> DeclId {
    // The names start at `'b`, which leaves `'a` for the binder's variable.
    let mut parameters = Vec::new();
    for number in 1..=arity {
        parameters.push((tables.name(&variable_name(number)), Variance::BOTH));
    }
    let mut hidden = Vec::new();
    let types = if binder == Head::FORALL {
        let variable = tables.ty(Head::Bound(0), &[]);
        let function = tables.ty(Head::ARROW, &[variable, shape]);
        vec![tables.ty(binder, &[function])]
    } else {
        hidden.push(builtin::ALPHA);
        let variable = tables.ty(Head::Var(next_id(&parameters)), &[]);
        vec![variable, instantiate(tables, shape, &[variable])]
    };
    let capitalised = tables.name(&format!("P{}", &name[1..]));
    let constructor = Component { hidden, ..Component::new(capitalised, types) };
    let declaration = Declaration::new(tables.name(name), parameters);
    tables.declare(Declaration {
        kind: Kind::Variant,
        components: vec![constructor],
        ..declaration
    })
}
