//! Recursive types. A cycle becomes an equation the moment that it is made, so the graph itself has
//! none, and only unification has to know.

use super::{Args, Clash, Graph, Shape, T};
use typecert_kernel::{DeclId, Head, Kind, TypeId};
use typecert_syntax::next_id;

impl Graph {
    pub fn is_equation(&self, id: DeclId) -> bool {
        self.tables.declaration(id).kind == Kind::Equation
    }

    /// The type that solves `unknown = ty`.
    pub(super) fn solution(&mut self, unknown: T, ty: T) -> Result<T, Clash> {
        let mut others = Args::new();
        let body = self.sketch(&[ty], &mut |leaf, _| {
            if leaf == unknown {
                Head::Bound(0)
            } else {
                others.push(leaf);
                Head::Var(next_id(&others) - 1)
            }
        })[0];
        let name = self.tables.name("'_");
        let solved = Some(body)
            .filter(|&body| !self.tables.is_quantified(body))
            .and_then(|body| self.tables.recursive(name, body));
        Ok(self.import(solved.ok_or(Clash::Occurs(unknown, ty))?, &others))
    }

    /// The body of an equation, in which its recursive use is `ty` itself. That keeps unfolding finite.
    pub(super) fn unfolding(&mut self, ty: T, id: DeclId, body: TypeId) -> T {
        let mut args = self.args(ty);
        let levels: Vec<TypeId> =
            (0..next_id(&args)).map(|level| self.tables.ty(Head::Var(level), &[])).collect();
        let (itself, mut variables) =
            (self.tables.ty(Head::Con(id), &levels), self.parameters(args.len()));
        variables.push(self.template(itself));
        args.push(ty);
        let body = self.template(body);
        self.replace(body, &variables, &args)
    }

    pub(super) fn is_recursive(&mut self, ty: T) -> bool {
        matches!(self.shape(ty), Shape::Applied(Head::Con(id)) if self.is_equation(id))
    }
}
