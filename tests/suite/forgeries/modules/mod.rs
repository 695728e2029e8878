//! Forgeries on modules, and ways to find what they change.
//!
//! A module is found by its path from the program, such as `F.result.N`. A word in lower case is the
//! first part with that role: `parameter`, `result`, `hidden`, `included`, `template` or `local`.

mod claims;
mod expressions;
mod extensible;
mod images;
mod locals;
mod matching;
mod packages;
mod structures;
mod table;

use super::Forge;
use super::draft::Step;
use typecert_kernel::{
    DeclId, Declaration, Entry, Fault, Form, Home, Location, Meaning, Module, ModuleId, Name,
    Place, Primitive, Role, Rule, Shape, Space, StepId, TypeId, builtin,
};

/// A change to a declaration.
type Edit = fn(&mut Declaration);

const TOP: ModuleId = ModuleId(0);
const NO_MODULE: ModuleId = ModuleId(9999);
const NO_NAME: Name = Name(9999);

fn empty_structure() -> Shape {
    Shape::Structure { entries: Vec::new(), complete: true }
}

fn copy_of(model: ModuleId) -> Shape {
    Shape::Copy { model, changes: Vec::new() }
}

fn written(ty: TypeId) -> Meaning {
    Meaning::Written { ty, names: Vec::new(), primitive: None }
}

fn primitive(symbol: &str) -> Primitive {
    Primitive { symbols: vec![symbol.as_bytes().into()], arity: 1, attributes: Vec::new() }
}

/// The path of a member's module, and the member's name.
fn split(path: &str) -> (&str, &str) {
    path.rsplit_once('.').unwrap_or(("", path))
}

impl Forge {
    fn text(&self, name: Name) -> &str {
        &self.program.names[name.index()]
    }

    #[track_caller]
    fn module_where(&self, is_wanted: impl Fn(Location) -> bool) -> ModuleId {
        let position = self.program.modules.iter().position(|module| is_wanted(module.location));
        ModuleId(position.expect("no such module") as u32)
    }

    #[track_caller]
    fn module(&self, path: &str) -> ModuleId {
        let mut module = TOP;
        for word in path.split_terminator('.') {
            module = self.module_where(|location| match location {
                Location::Part { parent, role, key } if parent == module => match role {
                    Role::Module | Role::ModuleType => self.text(key) == word,
                    _ => format!("{role:?}").to_lowercase() == word,
                },
                _ => false,
            });
        }
        module
    }

    #[track_caller]
    fn file(&self, wanted: &str) -> ModuleId {
        self.module_where(
            |location| matches!(location, Location::File { name, .. } if self.text(name) == wanted),
        )
    }

    /// The path `F(X)`.
    #[track_caller]
    fn applied(&self, functor: &str, argument: &str) -> ModuleId {
        let wanted =
            Location::Applied { functor: self.module(functor), argument: self.module(argument) };
        self.module_where(|location| location == wanted)
    }

    #[track_caller]
    fn shape(&mut self, path: &str) -> &mut Shape {
        let module = self.module(path);
        &mut self.program.modules[module.index()].shape
    }

    #[track_caller]
    fn entries(&mut self, path: &str) -> &mut Vec<Entry> {
        let Shape::Structure { entries, .. } = self.shape(path) else { panic!("no structure") };
        entries
    }

    #[track_caller]
    fn entry(&mut self, path: &str) -> &mut Entry {
        let (holder, name) = split(path);
        let name = self.name(name);
        self.entries(holder).iter_mut().find(|entry| entry.name == name).expect("no such entry")
    }

    #[track_caller]
    fn add_entry(&mut self, path: &str, space: Space, meaning: Meaning) {
        let (holder, name) = split(path);
        let name = self.name(name);
        self.entries(holder).push(Entry { space, name, meaning, continues: false });
    }

    #[track_caller]
    fn owned_by(&self, module: ModuleId, name: &str) -> DeclId {
        let position = self.program.declarations.iter().position(|declaration| {
            matches!(declaration.home, Some(Home::Member { module: own, key })
                if own == module && self.text(key) == name)
        });
        DeclId(position.expect("no such declaration") as u32)
    }

    /// The type or the exception at a path.
    #[track_caller]
    fn owned(&self, path: &str) -> DeclId {
        let (holder, name) = split(path);
        self.owned_by(self.module(holder), name)
    }

    #[track_caller]
    fn declared(&mut self, path: &str) -> &mut Declaration {
        let id = self.owned(path);
        &mut self.program.declarations[id.index()]
    }

    /// The first type with this head and no arguments. An abbreviation's body must come before any
    /// use of it, so a forgery takes one that the program has.
    #[track_caller]
    fn existing(&self, id: DeclId) -> TypeId {
        let head = typecert_kernel::Head::Con(id);
        let position = self.program.types.iter().position(|ty| ty.head == head);
        TypeId(position.expect("no such type") as u32)
    }

    /// Leaves a declaration in its module, under a key that no entry has.
    #[track_caller]
    fn displace(&mut self, path: &str) {
        let module = self.module(split(path).0);
        self.declared(path).home = Some(Home::Member { module, key: self.name("displaced") });
    }

    fn string(&mut self) -> TypeId {
        self.con(builtin::STRING, &[])
    }

    fn add_module(&mut self, location: Location, shape: Shape) -> ModuleId {
        let name = self.name("Added");
        self.program.modules.push(Module { name, location, shape });
        ModuleId(self.program.modules.len() as u32 - 1)
    }

    #[track_caller]
    fn add_part(&mut self, parent: &str, role: Role, shape: Shape) -> ModuleId {
        let is_side = matches!(role, Role::Parameter | Role::Result);
        let key = if is_side { Role::ONLY_KEY } else { self.name("Added") };
        self.add_module(Location::Part { parent: self.module(parent), role, key }, shape)
    }

    /// Makes a generative functor applicative.
    #[track_caller]
    fn make_applicative(&mut self, functor: &str) {
        *self.shape(functor) = Shape::Functor { generative: false };
        self.add_part(functor, Role::Parameter, empty_structure());
    }

    /// Changes the module that a step's term makes or binds, or from which its path starts.
    #[track_caller]
    fn point(&mut self, rule: Rule, nth: usize, at: ModuleId) {
        match &mut self.term(rule, nth).form {
            Form::Member(path, _) | Form::Path(path) => path.root = at,
            Form::Struct(module)
            | Form::Functor(module)
            | Form::Application(module)
            | Form::Ascribe(module)
            | Form::Contents(module)
            | Form::Module(module)
            | Form::LetModule(module)
            | Form::Package(module) => *module = at,
            form => panic!("{form:?} has no module"),
        }
    }

    /// Adds a copy of a step at the end.
    #[track_caller]
    fn repeat(&mut self, rule: Rule, nth: usize) -> &mut Step {
        let copy = self.step(rule, nth).clone();
        self.steps.push(copy);
        self.steps.last_mut().unwrap()
    }

    fn last_step(&self) -> StepId {
        StepId(self.steps.len() as u32 - 1)
    }

    /// Asserts a fault in the last step that uses a rule.
    #[track_caller]
    fn fails_in_final(&self, rule: Rule, fault: Fault) {
        let index = self.steps.iter().rposition(|step| step.rule == rule).expect("no such step");
        self.fails_at(Place::Step(index, rule), fault);
    }

    #[track_caller]
    fn fails_in_module(&self, path: &str, fault: Fault) {
        self.fails_in("module", self.module(path).index(), fault);
    }

    #[track_caller]
    fn fails_in_declaration(&self, path: &str, fault: Fault) {
        self.fails_in("declaration", self.owned(path).index(), fault);
    }
}
