//! Random interfaces, with few names for types so that they often hide one another. The generator
//! knows the names in each module and nothing of their meanings, so OCaml refuses some interfaces.

use crate::generator::roll;
use quickcheck::Gen;

const TYPE_NAMES: [&str; 2] = ["t", "u"];

/// The members of a module or a module type.
#[derive(Clone, Default)]
pub struct Members {
    /// Each with the types that a constraint could make it equal to.
    pub types: Vec<(&'static str, Definition)>,
    pub values: Vec<String>,
    pub modules: Vec<(String, Members)>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Definition {
    Abstract,
    /// It is `C`, as the interface's first type `c` is.
    Variant,
    Manifest,
}

impl Members {
    /// It and all its submodules, each with its path and a final dot.
    pub fn with_paths(&self, prefix: &str) -> Vec<(String, &Members)> {
        let mut all = vec![(prefix.to_owned(), self)];
        for (name, inner) in &self.modules {
            all.extend(inner.with_paths(&format!("{prefix}{name}.")));
        }
        all
    }

    fn has_type(&self, name: &str) -> bool {
        self.types.iter().any(|&(own, _)| own == name)
    }

    fn clashes_with(&self, other: &Members) -> bool {
        let has_module = |name: &String| self.modules.iter().any(|(own, _)| own == name);
        other.types.iter().any(|(name, _)| self.has_type(name))
            || other.modules.iter().any(|(name, _)| has_module(name))
    }

    fn add(&mut self, other: Members) {
        self.types.extend(other.types);
        self.values.extend(other.values);
        self.modules.extend(other.modules);
    }
}

#[derive(Clone, Default)]
struct Scope {
    visible: Members,
    module_types: Vec<(String, Members)>,
}

pub struct Interface {
    pub text: String,
    pub members: Members,
    /// What the functor `F` gives, for the argument `struct type t = .. module P = struct type u = .. end end`.
    pub result: Members,
}

pub fn interface(dice: &mut Gen) -> Interface {
    let shadows = roll(dice, 2) == 0;
    let mut generator = Generator { dice, names: 0, shadows };
    let mut scope = Scope::default();
    let (items, members) = generator.items(&mut scope, 3, 6);
    let submodule = Members { types: vec![("u", Definition::Abstract)], ..Members::default() };
    let parameter = Members {
        types: vec![("t", Definition::Abstract)],
        modules: vec![("P".to_owned(), submodule)],
        ..Members::default()
    };
    scope.visible.modules.push(("X".to_owned(), parameter));
    let (result_items, result) = generator.items(&mut scope, 1, 5);
    let text = format!(
        "type c = C\n{items}\
         module F (X : sig type t module P : sig type u end end) : sig\n{result_items}end\n"
    );
    Interface { text, members, result }
}

struct Generator<'a> {
    dice: &'a mut Gen,
    names: usize,
    /// It may shadow included members. It then writes no item `type t := u`, since OCaml 4.13 leaves
    /// a dangling name where the two meet.
    shadows: bool,
}

impl Generator<'_> {
    fn pick<Item: Clone>(&mut self, items: &[Item]) -> Option<Item> {
        (!items.is_empty()).then(|| items[roll(self.dice, items.len())].clone())
    }

    fn name(&mut self, stem: &str) -> String {
        self.names += 1;
        format!("{stem}{}", self.names)
    }

    /// Half are unqualified, where there is such a type.
    fn ty(&mut self, scope: &Scope) -> String {
        let mut paths = vec!["int".to_owned(), "string".to_owned()];
        let modules = scope.visible.with_paths("");
        let count = if roll(self.dice, 2) == 0 { 1 } else { modules.len() };
        for (prefix, module) in &modules[..count] {
            for (name, _) in &module.types {
                paths.extend(vec![format!("{prefix}{name}"); 3]);
            }
        }
        self.pick(&paths).unwrap()
    }

    fn module(&mut self, scope: &Scope) -> Option<(String, Members)> {
        let modules = scope.visible.with_paths("");
        let (prefix, members) = self.pick(&modules[1..])?;
        Some((prefix.trim_end_matches('.').to_owned(), members.clone()))
    }

    fn items(&mut self, scope: &mut Scope, depth: usize, count: usize) -> (String, Members) {
        let mut text = String::new();
        let mut members = Members::default();
        for _ in 0..count {
            let mut attempt = scope.clone();
            let Some((item, added)) = self.item(&mut attempt, depth) else { continue };
            let may_clash = self.shadows && text.contains("include");
            if may_clash || !members.clashes_with(&added) {
                *scope = attempt;
                scope.visible.add(added.clone());
                members.add(added);
                text += &format!("{item}\n");
            }
            let value = self.name("v");
            text += &format!("val {value} : {}\n", self.ty(scope));
            members.values.push(value);
        }
        (text, members)
    }

    fn item(&mut self, scope: &mut Scope, depth: usize) -> Option<(String, Members)> {
        let name = self.pick(&TYPE_NAMES)?;
        let declares =
            |definition| Members { types: vec![(name, definition)], ..Members::default() };
        Some(match roll(self.dice, if depth == 0 { 8 } else { 18 }) {
            0..=3 => (format!("type {name}"), declares(Definition::Abstract)),
            4 => (format!("type {name} = C"), declares(Definition::Variant)),
            5 => {
                (format!("type nonrec {name} = {}", self.ty(scope)), declares(Definition::Manifest))
            }
            6 if !self.shadows => {
                let item = format!("type {name} := {}", self.ty(scope));
                scope.visible.add(declares(Definition::Manifest));
                (item, Members::default())
            }
            6..=8 => {
                let (path, members) = self.module(scope)?;
                scope.visible.add(members);
                (format!("open {path}"), Members::default())
            }
            9..=11 => {
                let (written, members) = self.module_type(scope, depth - 1);
                let name = self.name("S");
                scope.module_types.push((name.clone(), members));
                (format!("module type {name} = {written}"), Members::default())
            }
            12..=14 => {
                let (written, members) = self.module_type(scope, depth - 1);
                let name = self.name("M");
                let item = format!("module {name} : {written}");
                (item, Members { modules: vec![(name, members)], ..Members::default() })
            }
            _ => {
                let (written, members) = self.module_type(scope, depth - 1);
                (format!("include {written}"), members)
            }
        })
    }

    fn module_type(&mut self, scope: &Scope, depth: usize) -> (String, Members) {
        let known = match roll(self.dice, 5) {
            0 | 1 => self.pick(&scope.module_types),
            2 => self
                .module(scope)
                .map(|(path, members)| (format!("(module type of {path})"), members)),
            _ => None,
        };
        let (mut written, mut members) = known.unwrap_or_else(|| {
            let (items, members) = self.items(&mut scope.clone(), depth, 3);
            (format!("sig\n{items}end"), members)
        });
        for _ in 0..roll(self.dice, 3) {
            written.extend(
                self.constraint(scope, &mut members).map(|with| format!(" with type {with}")),
            );
        }
        (written, members)
    }

    fn constraint(&mut self, scope: &Scope, members: &mut Members) -> Option<String> {
        if !members.modules.is_empty() && roll(self.dice, 2) == 0 {
            let position = roll(self.dice, members.modules.len());
            let (name, inner) = &mut members.modules[position];
            return self.constraint(scope, inner).map(|with| format!("{name}.{with}"));
        }
        let (name, definition) = self.pick(&members.types)?;
        let image = match definition {
            Definition::Abstract => self.ty(scope),
            Definition::Variant => "c".to_owned(),
            Definition::Manifest => return None,
        };
        members.types.retain(|&(own, _)| own != name);
        if roll(self.dice, 2) == 0 {
            return Some(format!("{name} := {image}"));
        }
        members.types.push((name, Definition::Manifest));
        Some(format!("{name} = {image}"))
    }
}
