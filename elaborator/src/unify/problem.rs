//! What the three algorithms share: the types, the trace, and the forms of an answer.
//!
//! Equal types have one entry in the table, so two types make a graph whose nodes are their parts.
//! A *structure* is a node that is not a variable.

use rustc_hash::FxHashMap;
use typecert_kernel::{Head, TypeId};
use typecert_syntax::Tables;

/// The levels of variables, each with its type, as the kernel takes them. The bindings are applied
/// one after another, so each may mention variables that later ones bind.
pub(super) type Unifier = Vec<(u32, TypeId)>;

/// Why two types have no unifier.
pub(super) enum Failure {
    /// Two structures that must be equal differ in their heads, or in how many arguments they have.
    Clash { left: TypeId, right: TypeId },
    /// A type would have to be equal to one that contains it.
    Cycle { part: TypeId, whole: TypeId },
}

/// Two types that must be made equal.
#[derive(Clone, Copy)]
pub(super) struct Equation {
    pub left: TypeId,
    pub right: TypeId,
}

/// What an algorithm can do with an equation.
#[derive(Clone, Copy)]
pub(super) enum Action {
    /// Passes from two structures to their arguments.
    Decompose,
    /// Puts a variable in one class with another node.
    Merge,
    /// Adds a variable to a substitution.
    Bind,
}

impl Action {
    /// The word for it in a trace.
    pub fn name(self) -> &'static str {
        match self {
            Action::Decompose => "decompose",
            Action::Merge => "merge",
            Action::Bind => "bind",
        }
    }
}

/// What an algorithm did to two types.
pub(super) struct Event {
    pub action: Action,
    pub left: TypeId,
    pub right: TypeId,
}

/// What an algorithm works on.
pub(super) struct Problem<'a> {
    /// Holds the two types, and receives those of the unifier.
    pub tables: &'a mut Tables,
    /// The events so far, if they are wanted.
    pub trace: Option<Vec<Event>>,
}

impl Problem<'_> {
    /// Adds an event to the trace, if one is kept.
    pub fn note(&mut self, action: Action, left: TypeId, right: TypeId) {
        if let Some(trace) = &mut self.trace {
            trace.push(Event { action, left, right });
        }
    }

    /// The number of a variable. A structure has none.
    pub fn level(&self, ty: TypeId) -> Option<u32> {
        match self.tables.node(ty).head {
            Head::Var(level) => Some(level),
            _ => None,
        }
    }

    /// Whether a node is a variable, and not a structure.
    pub fn is_variable(&self, ty: TypeId) -> bool {
        self.level(ty).is_some()
    }

    /// The equations between the arguments of two structures, from left to right.
    pub fn decompose(&mut self, left: TypeId, right: TypeId) -> Result<Vec<Equation>, Failure> {
        self.note(Action::Decompose, left, right);
        let left_node = self.tables.node(left);
        let right_node = self.tables.node(right);
        if left_node.head != right_node.head || left_node.args.len() != right_node.args.len() {
            return Err(Failure::Clash { left, right });
        }
        let arguments = left_node.args.iter().zip(right_node.args);
        Ok(arguments.map(|(&left, &right)| Equation { left, right }).collect())
    }

    /// The unifier that makes the nodes of each class equal. A class must come before the classes
    /// of its arguments.
    pub fn unifier(&mut self, classes: Vec<Vec<TypeId>>) -> Unifier {
        let mut representatives: FxHashMap<TypeId, TypeId> = FxHashMap::default();
        // Arguments are needed first, so the unifier is built backwards.
        let mut unifier = Unifier::new();
        for class in classes.into_iter().rev() {
            let structure = self.structure_of(&class, &representatives);
            let representative = self.bind_class(&class, structure, &mut unifier);
            representatives.extend(class.into_iter().map(|node| (node, representative)));
        }
        unifier.reverse();
        unifier
    }

    /// A class's structure, if it has one, with each argument replaced by its representative.
    fn structure_of(
        &mut self,
        class: &[TypeId],
        representatives: &FxHashMap<TypeId, TypeId>,
    ) -> Option<TypeId> {
        let &structure = class.iter().find(|&&node| !self.is_variable(node))?;
        let node = self.tables.node(structure);
        let arguments: Vec<TypeId> =
            node.args.iter().map(|argument| representatives[argument]).collect();
        Some(self.tables.ty(node.head, &arguments))
    }

    /// Adds the bindings of a class's variables, last first, and returns the class's
    /// representative. That is its last variable, if it has one, which keeps the unifier small.
    fn bind_class(
        &self,
        class: &[TypeId],
        structure: Option<TypeId>,
        unifier: &mut Unifier,
    ) -> TypeId {
        let mut variables: Vec<(u32, TypeId)> =
            class.iter().filter_map(|&node| Some((self.level(node)?, node))).collect();
        variables.sort_unstable();
        let Some((last_level, last_variable)) = variables.pop() else {
            return structure.expect("a class has a member");
        };
        if let Some(structure) = structure {
            unifier.push((last_level, structure));
        }
        for (level, _) in variables.into_iter().rev() {
            unifier.push((level, last_variable));
        }
        last_variable
    }
}
