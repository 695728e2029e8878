//! The types of modules: how far they may travel, and how they change from one module to its copy.
//!
//! A functor's body and a local module each have a level of their own, as a `let` has. Their types
//! are as new as a rigid variable of that level, so no older unknown may come to mention them.

use super::{Clash, GENERIC, GROUND, Graph, GraphType, NO_SCOPE, Scheme, Shape};
use crate::ownership::owner;
use rustc_hash::FxHashMap;
use typecert_kernel::{DeclId, Head, Location, ModuleId, Role};
use typecert_syntax::deeper;

/// The level of the types that only a signature has, which no term's type may mention.
const IN_SIGNATURE: u32 = GENERIC - 2;

/// What a declared type becomes at some arguments, unless it stays.
type Replacement<'a> = dyn FnMut(&mut Graph, DeclId, &[GraphType]) -> Option<GraphType> + 'a;

impl Graph {
    /// Starts the level of a functor's body, or of an expression that declares something.
    pub fn enter(&mut self, owner: ModuleId) {
        self.level += 1;
        self.entered.insert(owner, self.level);
    }

    /// The least level that a node can have, whatever its arguments.
    pub(super) fn least_level(&self, shape: Shape) -> u32 {
        match shape {
            Shape::Applied(Head::Con(id)) if self.has_modules => {
                owner(&self.tables.program, id).map_or(GROUND, |module| self.level_inside(module))
            }
            _ => GROUND,
        }
    }

    fn level_inside(&self, module: ModuleId) -> u32 {
        let level_of = |owner| self.entered.get(&owner).copied().unwrap_or(IN_SIGNATURE);
        match self.tables.program.module(module).location {
            Location::Top | Location::File { .. } => GROUND,
            Location::Part { parent, role, .. } => match role {
                Role::ModuleType | Role::Template => IN_SIGNATURE,
                Role::Local => level_of(module),
                Role::Parameter | Role::Result => level_of(parent),
                Role::Module | Role::Included | Role::Hidden => {
                    deeper(|| self.level_inside(parent))
                }
            },
            Location::Applied { functor, argument } => {
                deeper(|| self.level_inside(functor).max(self.level_inside(argument)))
            }
        }
    }

    /// Whether a type mentions one that belongs to a functor or to a local module.
    pub fn mentions_scoped_type(&mut self, ty: GraphType) -> bool {
        let declarations = self.declarations_in(ty);
        declarations.into_iter().any(|id| self.least_level(Shape::Applied(Head::Con(id))) > GROUND)
    }

    /// The declared types that a type is written with. One may come more than once.
    pub fn declarations_in(&mut self, ty: GraphType) -> Vec<DeclId> {
        let mut declarations = Vec::new();
        for part in self.reachable(&[ty], GROUND) {
            if let Shape::Applied(Head::Con(id)) = self.shape(part) {
                declarations.push(id);
            }
        }
        declarations
    }

    /// A type with some declared types replaced. It shares the parts that have none of those.
    pub fn replace_declarations(&mut self, ty: GraphType, replace: &mut Replacement) -> GraphType {
        self.replace_within(ty, replace, &mut FxHashMap::default())
    }

    fn replace_within(
        &mut self,
        ty: GraphType,
        replace: &mut Replacement,
        done: &mut FxHashMap<GraphType, GraphType>,
    ) -> GraphType {
        let ty = self.find(ty);
        let Shape::Applied(head) = self.shape(ty) else { return ty };
        if let Some(&known) = done.get(&ty) {
            return known;
        }
        let level = self.level_of(ty);
        let stand_in = self.stand_in(head, level);
        done.extend(stand_in.map(|stand_in| (ty, stand_in)));
        let mut args = self.args(ty);
        let mut has_changed = false;
        for arg in &mut args {
            let old = self.find(*arg);
            *arg = deeper(|| self.replace_within(old, replace, done));
            has_changed |= *arg != old;
        }
        let replaced = if let Head::Con(id) = head { replace(self, id, &args) } else { None };
        let image = match replaced {
            Some(image) => image,
            None if has_changed => self.apply(head, &args),
            None => ty,
        };
        done.insert(ty, image);
        self.replace_stand_in(stand_in, image)
    }

    /// Makes one scheme an instance of another, by solving the weak variables of either.
    pub fn require_instance(&mut self, general: &Scheme, specific: &Scheme) -> Result<(), Clash> {
        let outer_level = std::mem::replace(&mut self.level, IN_SIGNATURE);
        let mut rigid = Vec::with_capacity(specific.variables.len());
        for index in (0..).take(specific.variables.len()) {
            rigid.push(self.rigid(NO_SCOPE, index));
        }
        let specific = self.replace(specific.ty, &specific.variables, &rigid);
        let general = self.instantiate(general).ty;
        self.level = outer_level;
        self.unify(general, specific)
    }
}
