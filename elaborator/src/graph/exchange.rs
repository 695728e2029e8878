//! Types between the graph and the certificate's table.

use super::{Args, GENERIC, Graph, Shape, T};
use typecert_kernel::{DeclId, Head, Kind, StepId, Type, TypeId, Variance, builtin};
use typecert_syntax::{deeper, next_id};

impl Graph {
    /// The first `count` variables of templates.
    pub fn parameters(&mut self, count: usize) -> Args {
        while self.parameters.len() < count {
            let parameter = self.add(
                Shape::Variable { scope: None, index: next_id(&self.parameters) },
                GENERIC,
                &[],
            );
            self.parameters.push(parameter);
        }
        Args::from_slice(&self.parameters[..count])
    }

    pub fn parameter_count(&self) -> u32 {
        next_id(&self.parameters)
    }

    /// A written type, with `Var(n)` as the `n`th parameter.
    pub fn template(&mut self, id: TypeId) -> T {
        if let Some(&Some(known)) = self.templates.get(id.index()) {
            return known;
        }
        let Type { head, args } = self.tables.program.types[id.index()].clone();
        let args: Args = deeper(|| args.iter().map(|&arg| self.template(arg)).collect());
        let ty = match head {
            Head::Var(n) => self.parameters(n as usize + 1)[n as usize],
            _ => self.apply(head, &args),
        };
        self.templates.resize(self.templates.len().max(id.index() + 1), None);
        *self.templates[id.index()].insert(ty)
    }

    /// A written type at these arguments.
    pub fn import(&mut self, id: TypeId, args: &[T]) -> T {
        let (template, parameters) = (self.template(id), self.parameters(args.len()));
        self.replace(template, &parameters, args)
    }

    pub fn apply(&mut self, head: Head, args: &[T]) -> T {
        match head {
            Head::Con(id) if args.is_empty() => self.constant(id),
            Head::Con(id) => self.named(id, args),
            _ => self.make(head, args),
        }
    }

    /// A declared type. Abbreviations keep their names, unless they may ignore a parameter.
    pub fn named(&mut self, id: DeclId, args: &[T]) -> T {
        let closed = args.iter().all(|&arg| self.node(arg).loose == 0);
        let declaration = self.tables.declaration(id);
        match declaration.expansion() {
            _ if id == builtin::UNIT => self.unit,
            _ if declaration.kind == Kind::Exception => self.constant(builtin::EXN),
            Some(body)
                if closed
                    && declaration
                        .parameters
                        .iter()
                        .any(|parameter| parameter.1 == Variance::NEITHER) =>
            {
                self.import(body, args)
            }
            _ => self.make(Head::Con(id), args),
        }
    }

    /// Expands abbreviations until the head is none.
    pub fn expand(&mut self, mut ty: T) -> T {
        loop {
            ty = self.find(ty);
            let Shape::Applied(Head::Con(id)) = self.node(ty).shape else { return ty };
            let (declaration, is_equation) = (self.tables.declaration(id), self.is_equation(id));
            let Some(body) =
                (if is_equation { declaration.manifest } else { declaration.expansion() })
                    .filter(|_| !self.is_spent())
            else {
                return ty;
            };
            ty = self.expansions.get(&ty).copied().unwrap_or_else(|| {
                let args = self.args(ty);
                let expansion = if is_equation {
                    self.unfolding(ty, id, body)
                } else {
                    self.import(body, &args)
                };
                self.expansions.insert(ty, expansion);
                expansion
            });
        }
    }

    /// Writes a type into the table for good. `leaf` says what an unknown becomes, given nothing,
    /// and what a variable becomes, given its `Fresh` step and its index there.
    pub fn export(
        &mut self,
        ty: T,
        leaf: &mut impl FnMut(T, Option<(StepId, u32)>) -> Head,
    ) -> TypeId {
        let ty = self.find(ty);
        self.exported.resize(self.nodes.len(), None);
        if let Some(known) = self.exported[ty.0 as usize] {
            return known;
        }
        let id = match self.node(ty).shape {
            Shape::Applied(head) => {
                let args: smallvec::SmallVec<[TypeId; 4]> = deeper(|| {
                    self.args(ty).into_iter().map(|arg| self.export(arg, leaf)).collect()
                });
                self.tables.ty(head, &args)
            }
            Shape::Variable { scope: None, index } => self.tables.ty(Head::Var(index), &[]),
            Shape::Variable { scope: Some(scope), index } => {
                self.tables.ty(leaf(ty, Some((scope, index))), &[])
            }
            _ => self.tables.ty(leaf(ty, None), &[]),
        };
        *self.exported[ty.0 as usize].insert(id)
    }

    /// As `export`, but the types stay open to inference.
    pub fn sketch(
        &mut self,
        types: &[T],
        leaf: &mut impl FnMut(T, Option<(StepId, u32)>) -> Head,
    ) -> Vec<TypeId> {
        let kept = std::mem::take(&mut self.exported);
        let written = types.iter().map(|&ty| self.export(ty, leaf)).collect();
        self.exported = kept;
        written
    }

    /// Makes a type print as another that is equal to it.
    pub fn respell(&mut self, ty: T, equal: T) {
        self.node(ty).shape = Shape::Link(equal);
    }
}
