//! Recursive types in a table. `mu 'a. t` is an equation whose parameters are the other variables
//! of `t`, and whose name is that of the variable.

use crate::{Tables, next_id};
use rustc_hash::FxHashSet;
use typecert_kernel::{DeclId, Declaration, Head, Kind, Name, Type, TypeId, Variance, builtin};

/// Cyclic abbreviations may grow without ever repeating a type. So unfolding gives up after one
/// step for each type in the table, and this many for each declaration.
const UNFOLDINGS_PER_DECLARATION: usize = 16;

/// In the body of `mu 'a. t`, the variable `'a`.
const WHOLE: Head = Head::Bound(0);

impl Tables {
    /// A type whose head is no abbreviation or equation, if unfolding comes to one.
    pub fn unfolded(&mut self, mut ty: TypeId) -> Option<TypeId> {
        let most_steps =
            self.program.types.len() + UNFOLDINGS_PER_DECLARATION * self.program.declarations.len();
        let mut seen = FxHashSet::default();
        while let Type { head: Head::Con(id), args } = self.node(ty) {
            let declaration = self.declaration(id);
            let Some(body) = declaration.expansion().or(equation_body(declaration)) else { break };
            let is_new = seen.insert(ty);
            if !is_new || seen.len() > most_steps {
                return None;
            }
            ty = self.substitute(body, &Vec::from(args));
        }
        Some(ty)
    }

    /// A type with no abbreviation inside, and no equation at its head. Every equation must be
    /// known to be contractive, so that one unfolding is enough.
    pub fn normal(&mut self, ty: TypeId) -> TypeId {
        let ty = self.expanded(ty);
        let Type { head: Head::Con(id), args } = self.node(ty) else { return ty };
        let Some(body) = equation_body(self.declaration(id)) else { return ty };
        let args = args.to_vec();
        let body = self.expanded(body);
        self.substitute(body, &args)
    }

    /// The recursive type in which `Bound(0)` of `body` is the whole, unless that is not
    /// contractive: `mu 'a. 'a` is no type.
    pub fn recursive(&mut self, name: Name, body: TypeId) -> Option<TypeId> {
        let heads = self.parts(body).into_iter().map(|part| self.node(part).head);
        let mut variables: Vec<Head> = heads.filter(|&head| is_variable(head)).collect();
        let Some(position) = variables.iter().position(|&head| head == WHOLE) else {
            return Some(self.without_binder(body));
        };
        variables.remove(position);

        let body = self.unfolded(body)?;
        if is_variable(self.node(body).head) {
            return None;
        }
        let equation = self.declare_equation(name, body, &variables);
        let mut args = Vec::new();
        for variable in variables {
            args.push(self.ty(outside_binder(variable), &[]));
        }
        Some(self.ty(Head::Con(equation), &args))
    }

    /// The body of a `mu` whose variable does not occur, as a type outside the `mu`.
    fn without_binder(&mut self, body: TypeId) -> TypeId {
        self.rebuild(body, &mut |tables, head, args, _| tables.ty(outside_binder(head), args))
    }

    /// Declares the equation of a `mu`, with a parameter for each other variable of its body.
    fn declare_equation(&mut self, name: Name, body: TypeId, variables: &[Head]) -> DeclId {
        let unused = (builtin::ALPHA, Variance::NEITHER);
        let declaration = Declaration::new(name, vec![unused; variables.len()]);
        let id = self.declare(Declaration { kind: Kind::Equation, ..declaration });

        let mut parameters = Vec::new();
        for level in 0..next_id(variables) {
            parameters.push(self.ty(Head::Var(level), &[]));
        }
        let manifest = self.rebuild(body, &mut |tables, head, args, _| match head {
            WHOLE => tables.ty(Head::Con(id), &parameters),
            _ if is_variable(head) => {
                let position = variables.iter().position(|&variable| variable == head);
                parameters[position.expect("unfolding brings in no variable")]
            }
            _ => tables.ty(head, args),
        });
        self.program.declarations[id.index()].manifest = Some(manifest);
        self.settle_variance(&[id]);
        id
    }
}

fn equation_body(declaration: &Declaration) -> Option<TypeId> {
    if declaration.kind == Kind::Equation { declaration.manifest } else { None }
}

fn is_variable(head: Head) -> bool {
    matches!(head, Head::Var(_) | Head::Bound(_) | Head::Named(_) | Head::Hole(_) | Head::Weak(_))
}

/// What a head in the body of a `mu` is outside it, where there is one binder fewer.
fn outside_binder(head: Head) -> Head {
    match head {
        Head::Bound(index) => Head::Bound(index - 1),
        _ => head,
    }
}
