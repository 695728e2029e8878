//! The names of the variables in scope. No name hides another.

use crate::identifiers::stem;
use crate::prover::tree::{Role, Shape, Variable};
use rustc_hash::{FxHashMap, FxHashSet};

pub(super) struct Scope {
    /// By the variables' numbers.
    names: FxHashMap<usize, String>,
    taken: FxHashSet<String>,
    mentioned: FxHashSet<usize>,
}

/// The names that would suit a variable, the best first.
fn suitable_names(variable: &Variable) -> Vec<String> {
    let words = match variable.role {
        Role::Type("") => "a b c d e",
        Role::Type(name) | Role::Opaque(name, _) => return vec![stem(name)],
        Role::Value(ty) => match ty.shape {
            Shape::Arrow(..) | Shape::Forall(..) => "f g h k",
            Shape::Product([_, _, ..]) => "p q r",
            Shape::Container(..) => "xs ys zs",
            _ => "x y z u v w",
        },
        Role::Erased | Role::Unknown(_) => "x",
    };
    words.split(' ').map(String::from).collect()
}

impl Scope {
    /// `reserved` has the names that no variable may have, between spaces.
    pub fn new(reserved: &str) -> Scope {
        let taken = reserved.split_whitespace().map(String::from).collect();
        Scope { names: FxHashMap::default(), taken, mentioned: FxHashSet::default() }
    }

    /// Brings a variable into scope, and returns its name.
    pub fn enter(&mut self, variable: &Variable) -> String {
        let suitable = suitable_names(variable);
        // After one digit, counting on from the number of names in scope keeps a long run quick.
        let numbers = (1..10).chain(self.names.len()..);
        let numbered = numbers.map(|number| format!("{}{number}", suitable[0]));
        let mut candidates = suitable.iter().cloned().chain(numbered);
        let name = candidates.find(|name| !self.taken.contains(name)).unwrap_or_default();
        self.taken.insert(name.clone());
        self.names.insert(variable.number, name.clone());
        name
    }

    /// Ends a variable's scope, and returns its binder: `_` if nothing there mentioned it.
    pub fn leave(&mut self, variable: &Variable) -> String {
        let name = self.names.remove(&variable.number).unwrap_or_default();
        self.taken.remove(&name);
        if self.take_mention(variable) { name } else { "_".to_owned() }
    }

    /// The name of a variable, if it is in scope.
    pub fn mention(&mut self, variable: &Variable) -> Option<String> {
        self.mentioned.insert(variable.number);
        self.names.get(&variable.number).cloned()
    }

    /// The name of one of the file's parameters, which are always in scope.
    pub fn parameter(&self, parameter: &Variable) -> &str {
        &self.names[&parameter.number]
    }

    /// Whether a variable has been mentioned since this was last asked.
    pub fn take_mention(&mut self, variable: &Variable) -> bool {
        self.mentioned.remove(&variable.number)
    }
}

#[cfg(test)]
mod tests {
    use super::Scope;
    use crate::prover::tree::{Role, Variable};

    #[test]
    fn a_name_is_free_again_after_its_scope_and_never_before() {
        let [outer, inner, later] =
            [0, 1, 2].map(|number| Variable { number, role: Role::Type("'in") });
        let mut scope = Scope::new("in");
        assert_eq!(scope.enter(&outer), "in1");
        assert_eq!(scope.enter(&inner), "in2");
        scope.mention(&outer);
        assert_eq!(scope.leave(&inner), "_");
        assert_eq!(scope.enter(&later), "in2");
        assert_eq!(scope.leave(&outer), "in1");
    }
}
