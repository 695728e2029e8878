//! Turns the names of types in Java's source into full ones, once the whole library is known.

use super::class::{Class, VOID};
use rustc_hash::FxHashSet;

const PRIMITIVES: [&str; 9] =
    [VOID, "boolean", "byte", "char", "short", "int", "long", "float", "double"];

/// The package that every file imports.
const JAVA_LANG: &str = "java.lang.";

/// Resolves the names of a class that was read from source, given the full names of all classes.
/// Returns those that are not declared, imported or qualified, which are taken to be of `java.lang`.
pub(super) fn resolve(class: &mut Class, known: &FxHashSet<String>) -> Vec<String> {
    let Some(imports) = class.imports.take() else { return Vec::new() };
    let scope = Scope { known, imports, enclosing: enclosing_prefixes(&class.name) };
    let mut unknown = Vec::new();
    for method in &mut class.methods {
        for parameter in &mut method.parameters {
            scope.resolve(parameter, &mut unknown);
        }
        scope.resolve(&mut method.result, &mut unknown);
    }
    for supertype in &mut class.supertypes {
        scope.resolve(supertype, &mut unknown);
    }
    unknown
}

/// For the class `a.B`, the prefixes `a.B.` and `a.`, and the empty one.
fn enclosing_prefixes(class_name: &str) -> Vec<String> {
    let mut prefixes = vec![format!("{class_name}.")];
    for (dot, _) in class_name.rmatch_indices('.') {
        prefixes.push(class_name[..=dot].to_owned());
    }
    prefixes.push(String::new());
    prefixes
}

/// What is in sight from one class.
struct Scope<'a> {
    known: &'a FxHashSet<String>,
    imports: Vec<String>,
    /// The prefixes of the class itself and of all that is around it, the innermost first.
    enclosing: Vec<String>,
}

impl Scope<'_> {
    /// Rewrites a type with its full name, and adds the name to `unknown` if that was a guess.
    fn resolve(&self, ty: &mut String, unknown: &mut Vec<String>) {
        let (name, brackets) = ty.split_at(ty.find('[').unwrap_or(ty.len()));
        if PRIMITIVES.contains(&name) {
            return;
        }
        let prefix = match self.prefix(name) {
            Some(prefix) => prefix,
            None if starts_with_package(name) => "",
            None => {
                unknown.push(name.to_owned());
                JAVA_LANG
            }
        };
        *ty = format!("{prefix}{name}{brackets}");
    }

    /// What to put before a name to make it full. An import by name is believed even if the library
    /// lacks its class, and any other prefix must lead to a known one.
    fn prefix(&self, name: &str) -> Option<&str> {
        let first_word = name.split('.').next().unwrap_or(name);
        for import in &self.imports {
            if let Some(package) = import.strip_suffix(first_word)
                && package.ends_with('.')
            {
                return Some(package);
            }
        }
        let enclosing = self.enclosing.iter().map(String::as_str);
        let on_demand = self.imports.iter().filter_map(|import| import.strip_suffix('*'));
        let mut prefixes = enclosing.chain(on_demand).chain([JAVA_LANG]);
        prefixes.find(|prefix| self.known.contains(&format!("{prefix}{name}")))
    }
}

/// Whether a name is already qualified. By convention only packages start in lower case.
fn starts_with_package(name: &str) -> bool {
    name.contains('.') && name.starts_with(char::is_lowercase)
}
