//! The context of a term: the names in scope, and the scopes of type variables.
//!
//! A context is kept in three forms that move together: the step that concludes it, for the kernel;
//! the bindings, to look names up; and the graph's level, to tell what may be generalised.

use super::Inference;
use crate::graph::{Args, Equality, GraphType, Scheme};
use typecert_kernel::{Name, Rule, StepId, TermId};
use typecert_syntax::Result;

/// A name that a pattern binds, before it is in scope.
#[derive(Clone, Copy)]
pub(super) struct BoundName {
    /// The name of a value, or of a type that the pattern opens.
    pub name: Name,
    /// The value's type, or the type itself.
    pub ty: GraphType,
    /// The part of the pattern that binds it.
    pub term: TermId,
}

/// The meaning of a value's or a type variable's name.
pub(super) struct Binding {
    /// The name that is bound.
    pub name: Name,
    /// The value's scheme, or the type that the variable stands for.
    pub scheme: Scheme,
    /// The part of a pattern that binds it, if it is a value.
    pub binder: Option<TermId>,
    /// The position of the binding that this one shadows.
    shadowed: Option<usize>,
}

/// The bindings in scope, as a stack with an index by name.
pub(super) struct Bindings {
    stack: Vec<Binding>,
    /// By name, the position in `stack` of the innermost binding.
    innermost: Vec<Option<usize>>,
}

impl Bindings {
    /// No bindings, in a program that has this many names.
    pub fn new(name_count: usize) -> Bindings {
        Bindings { stack: Vec::new(), innermost: vec![None; name_count] }
    }

    /// Every binding, shadowed or not, the oldest first.
    pub fn all(&self) -> &[Binding] {
        &self.stack
    }

    /// What a name means here, if it is in scope.
    pub fn get(&self, name: Name) -> Option<&Scheme> {
        Some(&self.binding(name)?.scheme)
    }

    /// The innermost binding of a name, if it is in scope.
    pub fn binding(&self, name: Name) -> Option<&Binding> {
        let position = self.innermost[name.index()]?;
        Some(&self.stack[position])
    }

    fn push(&mut self, name: Name, scheme: Scheme, binder: Option<TermId>) {
        let shadowed = self.innermost[name.index()].replace(self.stack.len());
        self.stack.push(Binding { name, scheme, binder, shadowed });
    }

    fn truncate(&mut self, count: usize) {
        for binding in self.stack.drain(count..).rev() {
            self.innermost[binding.name.index()] = binding.shadowed;
        }
    }
}

/// A point to which the context can be restored.
#[derive(Clone, Copy)]
pub(super) struct Mark {
    context: Option<StepId>,
    binding_count: usize,
    equality_count: usize,
    level: u32,
}

impl Inference<'_> {
    /// The context as it is now.
    pub(super) fn mark(&self) -> Mark {
        Mark {
            context: self.steps.context,
            binding_count: self.bindings.all().len(),
            equality_count: self.graph.equality_count(),
            level: self.graph.level,
        }
    }

    /// Takes back the equalities that have been put in force since the mark.
    pub(super) fn equalities_since(&mut self, mark: Mark) -> Vec<Equality> {
        self.graph.take_equalities(mark.equality_count)
    }

    /// Leaves every context that was entered since the mark.
    pub(super) fn restore(&mut self, mark: Mark) {
        self.steps.context = mark.context;
        self.graph.level = mark.level;
        self.graph.take_equalities(mark.equality_count);
        self.bindings.truncate(mark.binding_count);
    }

    /// Brings a name into scope, with whatever has been generalised in its type. It writes no step.
    pub(super) fn bind(&mut self, name: Name, ty: GraphType) {
        let scheme = self.scheme_of_type(ty);
        self.bindings.push(name, scheme, None);
    }

    /// As `bind`, for each name that patterns have bound.
    pub(super) fn bind_all(&mut self, bound: &[BoundName]) {
        for variable in bound {
            let scheme = self.scheme_of_type(variable.ty);
            self.bindings.push(variable.name, scheme, Some(variable.term));
        }
    }

    /// The scheme with which a value of this type is used.
    pub(super) fn scheme_of_type(&mut self, ty: GraphType) -> Scheme {
        let mut scheme = self.graph.scheme(ty);
        self.add_written_quantifiers(&mut scheme);
        scheme
    }

    /// What a name in scope means.
    pub(super) fn lookup(&self, name: Name) -> Scheme {
        self.bindings.get(name).expect("lowering resolved every name").clone()
    }

    /// Enters the context in which patterns have bound their variables.
    pub(super) fn enter(&mut self, patterns: &[StepId], bound: &[BoundName]) {
        let context = self.steps.add(Rule::Bind, None, patterns, []);
        self.steps.context = Some(context);
        self.bind_all(bound);
    }

    /// Enters a scope of type variables, which has none until `generalise` or `rigid_variable` adds
    /// them. Returns its `Fresh` step.
    pub(super) fn open_scope(&mut self) -> StepId {
        self.graph.level += 1;
        self.steps.fresh(0)
    }

    /// Leaves a scope, and makes its unknowns in `types` into its variables. Of those types, the
    /// `expansive` ones are under the value restriction. Returns the number of variables.
    pub(super) fn generalise(
        &mut self,
        scope: StepId,
        types: impl IntoIterator<Item = GraphType>,
        expansive: &[GraphType],
    ) -> Result<u32> {
        self.settle_projections(self.graph.level - 1)?;
        self.graph.level -= 1;
        if !self.system.is_pure() {
            for &ty in expansive {
                self.graph.restrict(ty);
            }
        }
        let count = self.graph.generalise(types, scope);
        self.steps.set_variable_count(scope, count);
        self.steps.context = self.steps.all.at(scope.index()).context;
        Ok(count)
    }

    /// Enters a scope with a rigid variable for each name, and returns those.
    pub(super) fn rigid_variables(&mut self, names: &[Name]) -> Args {
        let scope = self.open_scope();
        let mut variables = Args::with_capacity(names.len());
        for &name in names {
            variables.push(self.rigid_variable(scope, name));
        }
        variables
    }

    /// Adds a rigid variable to the scope that was entered last. Messages call it `name`.
    pub(super) fn rigid_variable(&mut self, scope: StepId, name: Name) -> GraphType {
        let index = self.steps.widen(scope);
        let variable = self.graph.rigid(scope, index);
        self.graph.given_names.insert(variable, name);
        variable
    }
}
