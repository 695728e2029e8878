//! Moves types between the graph and the certificate's table, and expands abbreviations.
//!
//! A written type enters the graph once, as a template: a generic type over shared parameters. Each
//! use of it is then a copy of the template.

use super::{Args, GENERIC, Graph, GraphType, Shape};
use smallvec::SmallVec;
use typecert_kernel::{DeclId, Head, Kind, StepId, TypeId, Variance, builtin};
use typecert_syntax::{OwnedType, deeper, next_id};

/// A part of a type that the graph cannot write into the table without being told how.
#[derive(Clone, Copy)]
pub enum Leaf {
    /// An unknown that is not solved.
    Unknown(GraphType),
    /// A rigid or generalised variable.
    Variable {
        /// The variable's node.
        ty: GraphType,
        /// The `Fresh` step that adds it.
        scope: StepId,
        /// Its position among the variables of that step.
        index: u32,
    },
}

impl Leaf {
    /// The leaf's node.
    pub fn ty(self) -> GraphType {
        match self {
            Leaf::Unknown(ty) | Leaf::Variable { ty, .. } => ty,
        }
    }
}

impl Graph {
    /// The first `count` variables of templates.
    pub fn parameters(&mut self, count: usize) -> Args {
        while self.parameters.len() < count {
            let shape = Shape::Variable { scope: None, index: self.parameter_count() };
            let parameter = self.add(shape, GENERIC, &[]);
            self.parameters.push(parameter);
        }
        Args::from_slice(&self.parameters[..count])
    }

    /// How many variables of templates have been made.
    pub fn parameter_count(&self) -> u32 {
        next_id(&self.parameters)
    }

    /// A written type, with `Var(n)` as the `n`th parameter.
    pub fn template(&mut self, id: TypeId) -> GraphType {
        if let Some(&Some(known)) = self.templates.get(id.index()) {
            return known;
        }
        let OwnedType { head, args: written_args } = self.tables.owned_node(id);
        let mut args = Args::with_capacity(written_args.len());
        deeper(|| {
            for &arg in &written_args {
                args.push(self.template(arg));
            }
        });
        let ty = match head {
            Head::Var(index) => self.parameters(index as usize + 1)[index as usize],
            _ => self.apply(head, &args),
        };
        if self.templates.len() <= id.index() {
            self.templates.resize(id.index() + 1, None);
        }
        self.templates[id.index()] = Some(ty);
        ty
    }

    /// A written type at these arguments.
    pub fn import(&mut self, id: TypeId, args: &[GraphType]) -> GraphType {
        let template = self.template(id);
        let parameters = self.parameters(args.len());
        self.replace(template, &parameters, args)
    }

    /// Any head at these arguments, made in the way that suits the head.
    pub fn apply(&mut self, head: Head, args: &[GraphType]) -> GraphType {
        match head {
            Head::Con(id) if args.is_empty() => self.constant(id),
            Head::Con(id) => self.named(id, args),
            _ => self.make(head, args),
        }
    }

    /// A declared type. Abbreviations keep their names, unless they may ignore a parameter.
    pub fn named(&mut self, id: DeclId, args: &[GraphType]) -> GraphType {
        if id == builtin::UNIT {
            return self.unit;
        }
        let args_are_closed = args.iter().all(|&arg| self.node(arg).binders_needed == 0);
        let declaration = self.tables.declaration(id);
        if declaration.kind == Kind::Exception {
            return match declaration.manifest {
                Some(extended) => self.import(extended, args),
                None => self.constant(builtin::EXN),
            };
        }
        if let Some(body) = declaration.expansion()
            && args_are_closed
            && declaration.parameters.iter().any(|&(_, variance)| variance == Variance::NEITHER)
        {
            return self.import(body, args);
        }
        self.make(Head::Con(id), args)
    }

    /// Expands abbreviations and unfolds equations until the head is neither.
    pub fn expand(&mut self, mut ty: GraphType) -> GraphType {
        loop {
            ty = self.find(ty);
            if let Some(equal) = self.equal_by_pattern(ty) {
                ty = equal;
                continue;
            }
            let Shape::Applied(Head::Con(id)) = self.node(ty).shape else { return ty };
            let declaration = self.tables.declaration(id);
            let body =
                if self.is_equation(id) { declaration.manifest } else { declaration.expansion() };
            let Some(body) = body else { return ty };
            if self.is_spent() {
                return ty;
            }
            ty = self.expand_once(ty, id, body);
        }
    }

    /// Respells an abbreviation as its body, for good. Returns nothing for any other type.
    pub fn unabbreviate(&mut self, ty: GraphType) -> Option<GraphType> {
        let Shape::Applied(Head::Con(id)) = self.shape(ty) else { return None };
        let body = self.tables.declaration(id).expansion()?;
        let ty = self.find(ty);
        // An expansion from before the type was generalised has levels that are out of date.
        if self.is_generic(ty) {
            self.expansions.remove(&ty);
        }
        let expansion = self.expand_once(ty, id, body);
        self.respell(ty, expansion);
        Some(expansion)
    }

    /// The `body` of the declaration `id` that `ty` applies, at the arguments of `ty`.
    fn expand_once(&mut self, ty: GraphType, id: DeclId, body: TypeId) -> GraphType {
        if let Some(&known) = self.expansions.get(&ty) {
            return known;
        }
        let args = self.args(ty);
        let expansion = if self.is_equation(id) {
            self.unfolding(ty, id, body)
        } else {
            self.import(body, &args)
        };
        self.expansions.insert(ty, expansion);
        expansion
    }

    /// Writes a type into the table for good. `write_leaf` is asked once about each leaf.
    pub fn export(&mut self, ty: GraphType, write_leaf: &mut impl FnMut(Leaf) -> Head) -> TypeId {
        let ty = self.find(ty);
        self.exported.resize(self.nodes.len(), None);
        if let Some(known) = self.exported[ty.index()] {
            return known;
        }
        if let Some(placeholder) = self.placeholder_if_open(ty) {
            return placeholder;
        }
        let mut args = SmallVec::<[TypeId; 4]>::new();
        let head = match self.node(ty).shape {
            Shape::Applied(head) => {
                self.open_if_row(ty, head);
                deeper(|| {
                    for arg in self.args(ty) {
                        args.push(self.export(arg, write_leaf));
                    }
                });
                head
            }
            Shape::Variable { scope: None, index } => Head::Var(index),
            Shape::Variable { scope: Some(scope), index } => {
                write_leaf(Leaf::Variable { ty, scope, index })
            }
            Shape::Unknown | Shape::Link(_) => write_leaf(Leaf::Unknown(ty)),
        };
        let body = self.tables.ty(head, &args);
        let id = self.tied_if_row(ty, body);
        self.exported[ty.index()] = Some(id);
        id
    }

    /// As `export`, but the types stay open to inference.
    pub fn sketch(
        &mut self,
        types: &[GraphType],
        write_leaf: &mut impl FnMut(Leaf) -> Head,
    ) -> Vec<TypeId> {
        let exported_for_good = std::mem::take(&mut self.exported);
        let knots_for_good = std::mem::take(&mut self.knots);
        let mut written = Vec::with_capacity(types.len());
        for &ty in types {
            written.push(self.export(ty, write_leaf));
        }
        self.exported = exported_for_good;
        self.knots = knots_for_good;
        written
    }

    /// Makes a type print as another that is equal to it, or an unknown as the variable that it is
    /// to become. Nothing is checked.
    pub fn respell(&mut self, ty: GraphType, spelling: GraphType) {
        self.node(ty).shape = Shape::Link(spelling);
    }
}
