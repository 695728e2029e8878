//! Recursive types. A cycle becomes an equation the moment that it is made, so the graph itself has
//! none, and only unification has to know.

use super::{Args, Graph, GraphType, Shape};
use typecert_kernel::{DeclId, Head, Kind, TypeId};
use typecert_syntax::next_id;

impl Graph {
    /// Whether a declaration is the equation of a recursive type.
    pub fn is_equation(&self, id: DeclId) -> bool {
        self.tables.declaration(id).kind == Kind::Equation
    }

    /// Whether a type, as it stands, names an equation.
    pub(super) fn is_recursive(&mut self, ty: GraphType) -> bool {
        matches!(self.shape(ty), Shape::Applied(Head::Con(id)) if self.is_equation(id))
    }

    /// The recursive type that solves `unknown = ty`, if an equation can state it. The other
    /// unknowns and variables of `ty` become the arguments of the equation.
    pub(super) fn recursive_solution(
        &mut self,
        unknown: GraphType,
        ty: GraphType,
    ) -> Option<GraphType> {
        // An equation has no owner, so no functor's application could make a copy of it.
        if self.mentions_scoped_type(ty) {
            return None;
        }
        let mut args = Args::new();
        let written = self.sketch(&[ty], &mut |leaf| {
            if leaf.ty() == unknown {
                return Head::Bound(0);
            }
            let parameter = Head::Var(next_id(&args));
            args.push(leaf.ty());
            parameter
        });
        let body = written[0];
        let name = self.tables.name("'_");
        if self.tables.is_quantified(body) {
            return None;
        }
        let solution = self.tables.recursive(name, body)?;
        Some(self.import(solution, &args))
    }

    /// The body of an equation, in which its recursive use is `ty` itself. That keeps unfolding
    /// finite.
    pub(super) fn unfolding(&mut self, ty: GraphType, id: DeclId, body: TypeId) -> GraphType {
        let mut images = self.args(ty);
        let mut written_parameters = Vec::with_capacity(images.len());
        for index in 0..next_id(&images) {
            written_parameters.push(self.tables.ty(Head::Var(index), &[]));
        }
        let recursive_use = self.tables.ty(Head::Con(id), &written_parameters);

        // The recursive use is replaced as though it were one more parameter.
        let mut replaced = self.parameters(images.len());
        replaced.push(self.template(recursive_use));
        images.push(ty);
        let body = self.template(body);
        self.replace(body, &replaced, &images)
    }
}
