//! Matching a module with a signature, as far as that needs no inferred type.
//!
//! The kernel decides matching for itself. This walk goes the same way, for two reasons: it makes
//! the program list all that the kernel will look up, and it puts a failure into words. It also has
//! the few demands that OCaml makes beyond the kernel's. Values are only paired here, and inference
//! compares their types.

mod declarations;
mod generativity;
mod interface;
mod mismatch;
mod primitives;

pub use generativity::has_new_type;
pub use interface::{Question, ValueClaim, questions};
pub use mismatch::{Difference, Failure, Mismatch, Place, RENAMED_ARGUMENT, declined};

use mismatch::Matched;
use rustc_hash::FxHashMap;
use typecert_kernel::{Fit, ModuleId, Name, Owned, Role, Shape, Space, TypeId};
use typecert_syntax::classes::Companion;
use typecert_syntax::deeper;
use typecert_syntax::lower::{Fate, Lowering, Substitution, Value};
use typecert_syntax::print::Names;

/// What is declined where two class types have the same public methods, and are not the same.
const CLASS_MEMBERS: &str =
    "matching class types that differ in instance variables, or in private or virtual methods";

/// How a match comes to a module.
#[derive(Clone, Copy, PartialEq)]
pub enum Reached {
    /// It is written out in the very place.
    Directly,
    /// By its name. OCaml then sees each of its types as `M.t`, and each submodule as an alias.
    ByPath,
}

/// A value that a signature requires, and the module's of that name.
pub struct ValuePair {
    /// Where they are.
    pub place: Place,
    /// Their name.
    pub name: Name,
    /// The module's value.
    pub provided: Value,
    /// The signature's.
    pub required: Value,
    /// What is still to be done to an inferred type. A written one has had it.
    pub substitution: Substitution,
}

/// A match that is under way.
pub struct Match<'lent, 'a> {
    lowering: &'lent mut Lowering<'a>,
    /// What messages call the side that is matched.
    subject: &'static str,
    substitution: Substitution,
    place: Place,
    reached: Reached,
    /// Two module types are compared, so the order of their members matters.
    keeps_order: bool,
    /// The declarations at hand mention a type that `is_of_renamed_argument`.
    has_renamed_argument: bool,
    /// The module types of the packages that they mention.
    packaged: Vec<ModuleId>,
    /// What the patterns around the match show some types of modules to be.
    equalities: FxHashMap<TypeId, TypeId>,
    values: Vec<ValuePair>,
}

impl<'lent, 'a> Match<'lent, 'a> {
    /// A match in which nothing has been compared.
    pub fn new(lowering: &'lent mut Lowering<'a>, reached: Reached) -> Self {
        let mut substitution = Substitution::default();
        substitution.repeats = true;
        Match {
            lowering,
            subject: "module",
            substitution,
            place: Place::default(),
            reached,
            keeps_order: false,
            has_renamed_argument: false,
            packaged: Vec::new(),
            equalities: FxHashMap::default(),
            values: Vec::new(),
        }
    }

    /// The same match, where some types are known to be others.
    pub fn given(self, equalities: FxHashMap<TypeId, TypeId>) -> Self {
        Match { equalities, ..self }
    }

    /// `(M : S)`, where `wanted` is the module that this makes.
    pub fn ascription(mut self, actual: ModuleId, wanted: ModuleId) -> Matched<Vec<ValuePair>> {
        self.substitution = Substitution::matching(actual, wanted);
        self.module(actual, wanted)?;
        Ok(self.values)
    }

    /// A module has a parameter's signature or a module type, or has one member of it.
    pub fn fit(mut self, fit: &Fit) -> Matched<Vec<ValuePair>> {
        let &Fit { mut actual, mut wanted, ref only } = fit;
        if only.is_empty() {
            self.anew(actual, wanted)?;
            return Ok(self.values);
        }
        self.substitution = Substitution::matching(actual, wanted);
        for (position, &(space, name)) in only.iter().enumerate() {
            let name = self.lowering.tables().text(name).to_owned();
            let provided = self.lowering.find_module(actual, Space::Module, &name)?;
            let required = self.lowering.find_module(wanted, Space::Module, &name)?;
            let is_last = position + 1 == only.len();
            let Some((provided, required)) = provided.zip(required).filter(|_| !is_last) else {
                self.member(actual, wanted, space, &name)?;
                break;
            };
            self.place = self.place.member(space, &name);
            actual = self.lowering.canonical(provided);
            wanted = self.lowering.canonical(required);
        }
        Ok(self.values)
    }

    fn one_member(
        mut self,
        actual: ModuleId,
        wanted: ModuleId,
        space: Space,
        name: &str,
    ) -> Matched<Vec<ValuePair>> {
        self.member(actual, wanted, space, name)?;
        Ok(self.values)
    }

    /// Two module types are the same but for their names.
    pub fn equivalence(mut self, one: ModuleId, other: ModuleId) -> Matched<Vec<ValuePair>> {
        if *self.lowering.shape(other) == Shape::Abstract {
            return Err(self.other_module("the module type is abstract", one, other));
        }
        self.module_type(one, other)?;
        Ok(self.values)
    }

    /// Matches with a signature whose types the substitution does not replace yet.
    fn anew(&mut self, actual: ModuleId, wanted: ModuleId) -> Matched {
        if *self.lowering.shape(wanted) == Shape::Abstract {
            return self.module(actual, wanted);
        }
        self.substitution.fates.push((wanted, Fate::Matched { wanted, actual }));
        let outcome = self.module(actual, wanted);
        self.substitution.fates.pop();
        outcome
    }

    fn image(&mut self, module: ModuleId) -> Matched<ModuleId> {
        Ok(self.lowering.module_image(&self.substitution, module)?)
    }

    fn is_alias(&self, module: ModuleId) -> bool {
        matches!(self.lowering.shape(module), Shape::Alias(_))
    }

    /// Matches with a signature whose types the substitution replaces by the module's.
    fn module(&mut self, actual: ModuleId, wanted: ModuleId) -> Matched {
        let reached_before = self.reached;
        if self.is_alias(actual) {
            self.reached = Reached::ByPath;
        }
        self.lowering.work(1)?;
        let outcome = deeper(|| self.by_shape(actual, wanted));
        self.reached = reached_before;
        outcome
    }

    fn by_shape(&mut self, actual: ModuleId, wanted: ModuleId) -> Matched {
        let actual = self.image(actual)?;
        if self.is_alias(wanted) {
            if actual != self.image(wanted)? || self.reached == Reached::Directly {
                let target = self.path_of(self.lowering.canonical(wanted));
                return Err(self.differs(format!("it is not an alias of `{target}`")));
            }
            return Ok(());
        }
        if let Some(found) = self.lowering.abstract_type(actual) {
            return self.abstract_module(found, actual, wanted);
        }
        let base = self.lowering.base(wanted);
        match *self.lowering.shape(base) {
            Shape::Abstract => {
                let definition = self.image(base)?;
                if self.lowering.abstract_type(definition).is_some() {
                    return Err(self.other_module("the module type is abstract", actual, wanted));
                }
                self.anew(actual, definition)
            }
            Shape::Functor { generative } => self.functor(actual, wanted, generative),
            _ => self.structure(actual, wanted),
        }
    }

    /// Matches a module of which only the abstract module type `found` is known.
    fn abstract_module(&mut self, found: ModuleId, actual: ModuleId, wanted: ModuleId) -> Matched {
        let found = self.image(found)?;
        if let Some(expected) = self.lowering.named_type(wanted)
            && self.image(expected)? == found
        {
            return Ok(());
        }
        if self.lowering.abstract_type(found).is_none() {
            let what =
                "a parameter of an abstract module type, against a signature that is spelt out";
            return Err(declined(what).into());
        }
        Err(self.other_module("its module type is abstract", actual, wanted))
    }

    fn structure(&mut self, actual: ModuleId, wanted: ModuleId) -> Matched {
        if !matches!(self.lowering.base_shape(actual), Shape::Structure { .. }) {
            return Err(self.other_module("it is a functor", actual, wanted));
        }
        for listed in self.lowering.complete(wanted)? {
            self.member(actual, wanted, listed.space, listed.name)?;
        }
        if self.keeps_order && self.stored_members(actual)? != self.stored_members(wanted)? {
            return Err(
                self.differs("the two do not store the same members in the same order".into())
            );
        }
        Ok(())
    }

    /// The members that a module holds at run time, in order.
    fn stored_members(&mut self, module: ModuleId) -> Matched<Vec<(Space, &'a str)>> {
        let mut stored = Vec::new();
        for listed in self.lowering.complete(module)? {
            let is_stored = if listed.space == Space::Value {
                let value = self.lowering.value_of(module, listed.name)?;
                value.as_ref().and_then(primitives::of).is_none()
            } else {
                match self.lowering.find(module, listed.space, listed.name)? {
                    Some(Owned::Module(part)) => {
                        listed.space == Space::Module && !self.is_alias(part)
                    }
                    _ => listed.space == Space::Exception,
                }
            };
            if is_stored {
                stored.push((listed.space, listed.name));
            }
        }
        Ok(stored)
    }

    fn member(&mut self, actual: ModuleId, wanted: ModuleId, space: Space, name: &str) -> Matched {
        let inner = self.place.member(space, name);
        let outer = std::mem::replace(&mut self.place, inner);
        let outcome = if space == Space::Value {
            self.value(actual, wanted, name)
        } else {
            self.owned_member(actual, wanted, space, name)
        };
        let outcome = outcome.map_err(|failure| failure.at(&self.place));
        self.place = outer;
        if let Err(Failure::Differs(_)) = outcome
            && let Some((Companion::Facts, class)) = Companion::named(name)
        {
            // OCaml lets a signature hide some of these, and the kernel wants them equal.
            self.member(actual, wanted, space, &Companion::Methods.name(class))?;
            return Err(declined(CLASS_MEMBERS).into());
        }
        outcome
    }

    fn value(&mut self, actual: ModuleId, wanted: ModuleId, name: &str) -> Matched {
        let Some(mut required) = self.lowering.value_of(wanted, name)? else { return Ok(()) };
        let Some(mut provided) = self.lowering.value_of(actual, name)? else {
            return Err(self.missing());
        };
        if let Some(reason) = self.primitive_difference(&provided, primitives::of(&required)) {
            return Err(self.differs(reason));
        }
        for value in [&mut provided, &mut required] {
            if let Value::Written(written) = value {
                written.ty = self.lowering.type_image(&self.substitution, written.ty)?;
            }
        }
        self.values.push(ValuePair {
            place: self.place.clone(),
            name: self.lowering.tables().name(name),
            provided,
            required,
            substitution: self.substitution.clone(),
        });
        Ok(())
    }

    fn owned_member(
        &mut self,
        actual: ModuleId,
        wanted: ModuleId,
        space: Space,
        name: &str,
    ) -> Matched {
        let Some(required) = self.lowering.find(wanted, space, name)? else { return Ok(()) };
        match (self.lowering.find(actual, space, name)?, required) {
            (Some(Owned::Declaration(provided)), Owned::Declaration(required)) => {
                self.declaration(provided, required)
            }
            (Some(Owned::Module(provided)), Owned::Module(required)) if space == Space::Module => {
                self.submodule(provided, required)
            }
            (Some(Owned::Module(provided)), Owned::Module(required)) => {
                self.module_type(provided, required)
            }
            _ => Err(self.missing()),
        }
    }

    /// A submodule's own members are reached by its name.
    fn submodule(&mut self, actual: ModuleId, wanted: ModuleId) -> Matched {
        let reached_before = self.reached;
        if !self.is_alias(wanted) {
            self.reached = Reached::ByPath;
        }
        let outcome = self.module(actual, wanted);
        self.reached = reached_before;
        outcome
    }

    /// The signature's parameter matches the module's, and then the results match.
    fn functor(&mut self, actual: ModuleId, wanted: ModuleId, generative: bool) -> Matched {
        match *self.lowering.base_shape(actual) {
            Shape::Functor { generative: own } if own == generative => {}
            Shape::Functor { .. } => {
                return Err(self.other_module("only one of the two takes `()`", actual, wanted));
            }
            _ => return Err(self.other_module("it is not a functor", actual, wanted)),
        }
        let outer = self.place.clone();
        let result = if generative {
            self.place = outer.result("");
            self.lowering.side(actual, Role::Result)?
        } else {
            let argument = self.lowering.side(wanted, Role::Parameter)?;
            let parameter = self.lowering.side(actual, Role::Parameter)?;
            let name = self.lowering.program().module(argument).name;
            let name = self.lowering.tables().text(name).to_owned();
            self.place = outer.parameter(&name);
            self.anew(argument, parameter)?;
            self.place = outer.result(&name);
            self.lowering.applied(actual, argument)?
        };
        let required = self.lowering.side(wanted, Role::Result)?;
        self.anew(result, required)?;
        self.place = outer;
        Ok(())
    }

    /// Any module type matches an abstract one. Otherwise each must match the other.
    fn module_type(&mut self, actual: ModuleId, wanted: ModuleId) -> Matched {
        let expected = match *self.lowering.shape(wanted) {
            Shape::Abstract => return Ok(()),
            Shape::Alias(target) => self.image(target)?,
            _ => wanted,
        };
        let found = self.image(actual)?;
        if found == expected {
            return Ok(());
        }
        let kept_order = std::mem::replace(&mut self.keeps_order, true);
        let reached_before = std::mem::replace(&mut self.reached, Reached::Directly);
        for (one, other) in [(found, expected), (expected, found)] {
            if self.lowering.abstract_type(one).is_some() {
                return Err(self.other_module(
                    "an abstract module type is equal only to itself",
                    found,
                    expected,
                ));
            }
            self.substitution.fates.push((one, Fate::Kept));
            self.anew(one, other)?;
            self.substitution.fates.pop();
            self.place.is_reversed = !self.place.is_reversed;
        }
        self.reached = reached_before;
        self.keeps_order = kept_order;
        Ok(())
    }

    fn path_of(&self, module: ModuleId) -> String {
        Names::around(self.lowering.program(), &[]).module_path(module)
    }

    fn failure(&self, difference: Difference, sides: Option<[String; 2]>) -> Failure {
        Failure::Differs(Box::new(Mismatch { place: self.place.clone(), difference, sides }))
    }

    fn missing(&self) -> Failure {
        self.failure(Difference::Missing, None)
    }

    fn differs(&self, reason: String) -> Failure {
        self.failure(Difference::Because(reason), None)
    }

    fn other_module(&self, reason: &str, actual: ModuleId, wanted: ModuleId) -> Failure {
        let names = Names::around(self.lowering.program(), &[]);
        let sides = [actual, wanted].map(|module| names.outline(module));
        self.failure(Difference::Because(reason.into()), Some(sides))
    }
}
