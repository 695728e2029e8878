//! What is in scope at a point of a printed signature, and how a thing is written from there.

use super::paths::first_word;
use super::spelling::{ALIASES, word};
use super::wrapped::public_name;
use crate::{chains, deeper};

use rustc_hash::{FxHashMap, FxHashSet};
use typecert_kernel::{
    DeclId, Entry, Home, Location, Meaning, ModuleId, Owned, Program, Role, Space,
};

/// How many modules and stand-ins are tried for one name.
const MAX_STEPS: usize = 2000;

/// Why something cannot be written.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Unspeakable {
    /// No signature has it.
    Hidden,
    /// A nearer declaration has taken a name that it needs.
    Shadowed,
}

type Spelling = Result<String, Unspeakable>;

#[derive(Default)]
pub(super) struct Sight {
    /// What each name means, the nearest last.
    meanings: FxHashMap<(Space, String), Vec<Owned>>,
    /// The names in scope, in order.
    bound: Vec<(Space, String)>,
    /// The name under which each thing was last bound.
    names: FxHashMap<Owned, String>,
    /// The modules whose members are being printed.
    open: Vec<ModuleId>,
    /// The modules whose members are claimed, and the module that has each of those members.
    claimed: FxHashSet<ModuleId>,
    holders: FxHashMap<Owned, ModuleId>,
    /// For something that cannot be written, the equal things that were printed in its place.
    stand_ins: FxHashMap<Owned, Vec<Owned>>,
    /// The things that have been printed although they cannot be written.
    marked: Vec<Owned>,
}

impl Sight {
    /// Notes all the members of a module.
    pub fn add_claim(&mut self, module: ModuleId, entries: &[Entry]) {
        self.claimed.insert(module);
        for entry in entries {
            if let Meaning::Own(owned) = entry.meaning {
                self.holders.insert(owned, module);
            }
        }
    }

    pub fn meaning(&self, space: Space, name: &str) -> Option<Owned> {
        self.meanings.get(&(space, name.to_owned()))?.last().copied()
    }

    pub fn bind(&mut self, space: Space, name: &str, owned: Owned) {
        self.meanings.entry((space, name.into())).or_default().push(owned);
        self.bound.push((space, name.into()));
        self.names.insert(owned, name.into());
    }

    /// Moves into a module. Gives what `leave` needs.
    pub fn enter(&mut self, module: ModuleId) -> usize {
        self.open.push(module);
        self.bound.len()
    }

    pub fn leave(&mut self, bound_before: usize) {
        self.open.pop();
        for key in self.bound.drain(bound_before..) {
            self.meanings.entry(key).or_default().pop();
        }
    }

    pub fn is_open(&self, module: ModuleId) -> bool {
        self.open.contains(&module)
    }

    pub fn add_stand_in(&mut self, original: Owned, shown: Owned) {
        self.stand_ins.entry(original).or_default().push(shown);
    }

    /// How a type, a module or a module type is written from here.
    pub fn spell(&self, program: &Program, owned: Owned) -> Spelling {
        let mut steps = MAX_STEPS;
        self.spell_within(program, owned, &mut steps)
    }

    /// As `spell`, and what cannot be written gets a number that tells it from all else, as in `t/2`.
    pub fn spell_or_mark(&mut self, program: &Program, owned: Owned) -> String {
        if let Ok(spelling) = self.spell(program, owned) {
            return spelling;
        }
        let known = self.marked.iter().position(|&marked| marked == owned);
        let position = known.unwrap_or(self.marked.len());
        self.marked.extend(known.is_none().then_some(owned));
        let name = match owned {
            Owned::Module(module) => program.module(module).name,
            Owned::Declaration(id) => program.declarations[id.index()].name,
        };
        let name = program.names[name.index()].rsplit('.').next().unwrap_or_default();
        format!("{}/{}", word(name), position + 2)
    }

    fn spell_within(&self, program: &Program, owned: Owned, steps: &mut usize) -> Spelling {
        *steps = steps.checked_sub(1).ok_or(Unspeakable::Shadowed)?;
        let mut spelling = deeper(|| self.spell_itself(program, owned, steps));
        for &shown in self.stand_ins.get(&owned).into_iter().flatten().rev() {
            spelling = spelling.or_else(|why| {
                deeper(|| self.spell_within(program, shown, steps)).map_err(|_| why)
            });
        }
        spelling
    }

    fn spell_itself(&self, program: &Program, owned: Owned, steps: &mut usize) -> Spelling {
        let space = match owned {
            Owned::Declaration(_) => Space::Type,
            Owned::Module(module) => {
                program.role(module).and_then(Role::space).unwrap_or(Space::Module)
            }
        };
        if let Some(name) = self.names.get(&owned)
            && self.meaning(space, name) == Some(owned)
        {
            return Ok(word(name).into());
        }
        let (owner, key) = match owned {
            Owned::Declaration(id) => match program.declarations[id.index()].home {
                Some(Home::Member { module, key }) => (module, key),
                _ => return self.spell_homeless(program, id),
            },
            Owned::Module(module) => match program.module(module).location {
                Location::Part { parent, role: Role::Module | Role::ModuleType, key } => {
                    (parent, key)
                }
                Location::File { standard, .. } => {
                    return self.spell_file(program, module, standard);
                }
                Location::Applied { functor, argument } => {
                    let functor = self.spell_within(program, Owned::Module(functor), steps)?;
                    let argument = self.spell_within(program, Owned::Module(argument), steps)?;
                    return Ok(format!("{functor}({argument})"));
                }
                _ => return Err(Unspeakable::Hidden),
            },
        };
        let name = &program.names[key.index()];
        let holder = self
            .holder(program, owned, owner)
            .filter(|_| !name.contains('#'))
            .ok_or(Unspeakable::Hidden)?;
        if self.is_open(holder) {
            return Err(Unspeakable::Shadowed);
        }
        if is_stdlib(program, holder)
            && self.meaning(space, name).is_none()
            && !has_users_file(program, name)
        {
            return Ok(word(name).into());
        }
        Ok(format!("{}.{}", self.spell_within(program, Owned::Module(holder), steps)?, word(name)))
    }

    /// The module that has something as a member, unless a later member has taken its place.
    fn holder(&self, program: &Program, owned: Owned, owner: ModuleId) -> Option<ModuleId> {
        if let Some(&holder) = self.holders.get(&owned) {
            return Some(holder);
        }
        let mut around = chains::ancestors(program, owner).take(MAX_STEPS);
        let holder = around.find(|&module| program.role(module) != Some(Role::Included))?;
        (!self.claimed.contains(&holder)).then_some(holder)
    }

    fn spell_homeless(&self, program: &Program, id: DeclId) -> Spelling {
        let declaration = &program.declarations[id.index()];
        let name = &program.names[declaration.name.index()];
        let alias = match name.as_str() {
            _ if let Some(alias) = ALIASES.get(id.index()) => alias,
            "bytes" if declaration.assumed => "Bytes",
            "floatarray" if declaration.assumed => "Float.Array",
            "extension_constructor" if declaration.assumed => "Obj.Extension_constructor",
            "eff" if declaration.assumed => "Effect",
            "iarray" if declaration.assumed => "Iarray",
            "atomic_loc" if declaration.assumed => "Atomic.Loc",
            "continuation" if declaration.assumed => {
                return match (
                    self.meaning(Space::Type, name),
                    self.meaning(Space::Module, "Stdlib"),
                ) {
                    (None, _) => Ok(name.clone()),
                    (_, None) => Ok("Stdlib.Effect.Deep.continuation".into()),
                    _ => Err(Unspeakable::Shadowed),
                };
            }
            _ => return Err(Unspeakable::Hidden),
        };
        match self.meaning(Space::Type, name) {
            None => Ok(name.clone()),
            Some(_) if self.meaning(Space::Module, "Stdlib").is_none() => {
                Ok(format!("Stdlib.{alias}.t"))
            }
            Some(_) => Err(Unspeakable::Shadowed),
        }
    }

    fn spell_file(&self, program: &Program, file: ModuleId, standard: bool) -> Spelling {
        let Location::File { name, .. } = program.module(file).location else {
            return Err(Unspeakable::Hidden);
        };
        if let Some(public) = public_name(program, file)
            && self.meaning(Space::Module, first_word(public)).is_none()
        {
            return Ok(public.into());
        }
        let name = &program.names[name.index()];
        let shown = &program.names[program.module(file).name.index()];
        let is_hidden = standard && (has_users_file(program, name) || shown.ends_with("/outer"));
        if self.meaning(Space::Module, name).is_none() && !is_hidden {
            return Ok(word(name).into());
        }
        let is_in_stdlib = shown.starts_with("Stdlib.");
        if standard && is_in_stdlib && self.meaning(Space::Module, "Stdlib").is_none() {
            return Ok(format!("Stdlib.{}", word(name)));
        }
        Err(Unspeakable::Shadowed)
    }
}

fn is_stdlib(program: &Program, module: ModuleId) -> bool {
    matches!(program.module(module).location, Location::File { name, standard: true } if program.names[name.index()] == "Stdlib")
}

/// Whether the program uses a file of the user's that has this name.
fn has_users_file(program: &Program, name: &str) -> bool {
    name.starts_with(char::is_uppercase)
        && program.modules.iter().any(|module| {
            matches!(module.location, Location::File { name: own, standard: false } if program.names[own.index()] == name)
        })
}
