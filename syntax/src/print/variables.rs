//! Chooses names for type variables, so that no two in scope have the same.

use super::spelling::{is_variable, variable_name};
use rustc_hash::{FxHashMap, FxHashSet};
use typecert_kernel::Head;

/// The names of the type variables that have been met.
#[derive(Default)]
pub(super) struct Variables {
    /// The names of the free variables.
    free: FxHashMap<Head, String>,
    /// Those, and the names of the bound variables in scope.
    used: FxHashSet<String>,
    /// The number from which `variable_name` is tried for the next new name. It is set back when a
    /// binder's scope ends, so that its name serves again.
    pub next_number: usize,
}

impl Variables {
    /// Gives a variable a name, unless it has one, or the name is taken or is not a variable's.
    pub fn suggest(&mut self, variable: Head, name: &str) {
        let quoted = with_one_quote(name);
        if !is_variable(quoted) || self.free.contains_key(&variable) {
            return;
        }
        // A locally abstract type has no quote in an annotation, and elsewhere shows as a variable.
        let is_bare = is_locally_abstract(name) && matches!(variable, Head::Named(_));
        let name = if is_bare { &quoted[1..] } else { quoted };
        if self.used.insert(name.into()) {
            self.free.insert(variable, name.into());
        }
    }

    /// As `suggest`, for a variable that has come into scope anew. It loses any name that it had,
    /// and a variable that must have left the scope gives this name up.
    pub fn rename(&mut self, variable: Head, name: &str) {
        let quoted = with_one_quote(name);
        let has_left_scope = |other: Head| match (other, variable) {
            (Head::Var(other_level), Head::Var(level)) => other_level >= level,
            _ => false,
        };
        let stale = self.free.extract_if(|&other, other_name| {
            other == variable || (other_name == quoted && has_left_scope(other))
        });
        for (_, freed) in stale {
            self.used.remove(&freed);
        }
        self.suggest(variable, name);
    }

    /// Prints a variable as this text, whatever that is.
    pub fn stand_for(&mut self, variable: Head, text: String) {
        self.free.insert(variable, text);
    }

    /// Whether a free variable has a name already.
    pub fn has(&self, variable: Head) -> bool {
        self.free.contains_key(&variable)
    }

    /// A free variable's name, which is made up if it has none yet.
    pub fn name_of(&mut self, variable: Head) -> &str {
        if !self.free.contains_key(&variable) {
            let name = self.unused_name();
            self.free.insert(variable, name);
        }
        &self.free[&variable]
    }

    /// Takes a name for a bound variable: `hint`, if that is fit and not in use.
    pub fn bind(&mut self, hint: &str) -> String {
        if is_variable(hint) && self.used.insert(hint.into()) {
            return hint.into();
        }
        self.unused_name()
    }

    /// Frees the name of a bound variable whose scope has ended.
    pub fn release(&mut self, name: &str) {
        self.used.remove(name);
    }

    fn unused_name(&mut self) -> String {
        loop {
            let name = variable_name(self.next_number);
            self.next_number += 1;
            if self.used.insert(name.clone()) {
                return name;
            }
        }
    }
}

/// The `a` of `fun (type a) -> ..` is called `''a` in a program, to keep it apart from `'a`.
pub fn is_locally_abstract(name: &str) -> bool {
    name.starts_with("''")
}

fn with_one_quote(name: &str) -> &str {
    if is_locally_abstract(name) { &name[1..] } else { name }
}
