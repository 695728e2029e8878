//! OCaml's recursive types, which pass through a row unless `--rectypes` is given.
//!
//! One that has no name is an equation with no home. Nothing substitutes into that, so the types of
//! modules that it mentions are among its arguments.

use crate::{Tables, args_in_text_order, chains, next_id};
use rustc_hash::{FxHashMap, FxHashSet};
use typecert_kernel::{
    DeclId, Declaration, Head, Home, Kind, Location, ModuleId, Name, Program, Role, TypeId,
    Variance, builtin,
};

/// Abbreviations that are not regular unfold for ever.
const MAX_PARTS: usize = 200_000;

/// What is declined for [`Knot::Scoped`].
pub const SCOPED: &str =
    "a recursive type with no name that recurs through a type of a functor or a signature";

/// Why a type cannot contain itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Knot {
    /// It would be nothing but itself.
    Empty,
    /// The way back to it passes through a type that only a functor or a signature has.
    Scoped,
}

/// How a declared type mentions itself, through abbreviations and equations alone.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Recurrence {
    /// Only within rows and at its own parameters, if at all.
    Guarded,
    /// Somewhere outside every row.
    Unguarded,
    /// Within a row, at other arguments.
    Irregular,
}

/// The parts of a type that lead to some placeholder.
type Leading = FxHashMap<TypeId, bool>;

impl Tables {
    /// The type in which `placeholder`, a variable of `body`, is the whole.
    pub fn tied(&mut self, name: Name, placeholder: TypeId, body: TypeId) -> Result<TypeId, Knot> {
        let mut leading = Leading::from_iter([(placeholder, true)]);
        if !self.leads(body, &mut leading) {
            return Ok(body);
        }
        let body = self.without_movable_abbreviations(body, &mut leading);
        let args = self.arguments_of_equation(body, &mut leading)?;
        let body = self.unfolded(body).ok_or(Knot::Empty)?;
        if body == placeholder {
            return Err(Knot::Empty);
        }
        if !self.leads(body, &mut leading) {
            return Ok(body);
        }
        let parameters: Vec<TypeId> =
            (0..next_id(&args)).map(|level| self.ty(Head::Var(level), &[])).collect();
        let mut images: FxHashMap<TypeId, TypeId> =
            args.iter().copied().zip(parameters.iter().copied()).collect();
        images.insert(placeholder, self.ty(Head::Var(next_id(&args)), &[]));
        let shape = self.replaced(body, &mut images);
        let id = self.equation_of_shape(name, shape, parameters);
        Ok(self.ty(Head::Con(id), &args))
    }

    /// The one equation whose body is a shape. In that, the variable after the parameters is the whole.
    fn equation_of_shape(
        &mut self,
        name: Name,
        shape: TypeId,
        mut parameters: Vec<TypeId>,
    ) -> DeclId {
        let key = (name, shape, parameters.len());
        if let Some(&known) = self.anonymous_equations.get(&key) {
            return known;
        }
        let declaration =
            Declaration::new(name, vec![(builtin::ALPHA, Variance::NEITHER); parameters.len()]);
        let id = self.declare(Declaration { kind: Kind::Equation, ..declaration });
        parameters.push(self.ty(Head::Con(id), &parameters));
        self.program.declarations[id.index()].manifest = Some(self.substitute(shape, &parameters));
        self.settle_variance(&[id]);
        self.anonymous_equations.insert(key, id);
        id
    }

    fn leads(&self, ty: TypeId, leading: &mut Leading) -> bool {
        if let Some(&known) = leading.get(&ty) {
            return known;
        }
        let leads =
            crate::deeper(|| self.node(ty).args.iter().any(|&arg| self.leads(arg, leading)));
        leading.insert(ty, leads);
        leads
    }

    /// A type with some of its parts replaced, the outermost first. `images` also remembers the rest.
    pub fn replaced(&mut self, ty: TypeId, images: &mut FxHashMap<TypeId, TypeId>) -> TypeId {
        if let Some(&image) = images.get(&ty) {
            return image;
        }
        let mut node = self.owned_node(ty);
        for arg in &mut node.args {
            *arg = crate::deeper(|| self.replaced(*arg, images));
        }
        let image = self.ty(node.head, &node.args);
        images.insert(ty, image);
        image
    }

    /// Expands each abbreviation of a module that lies on the way to the placeholder.
    fn without_movable_abbreviations(&mut self, body: TypeId, leading: &mut Leading) -> TypeId {
        self.rebuild(body, &mut |tables, head, args, _| {
            let ty = tables.ty(head, args);
            if tables.is_movable(head) && tables.leads(ty, leading) {
                tables.expanded(ty)
            } else {
                ty
            }
        })
    }

    /// The variables of a body and its outermost types of modules, but for those that lead back.
    fn arguments_of_equation(
        &self,
        body: TypeId,
        leading: &mut Leading,
    ) -> Result<Vec<TypeId>, Knot> {
        // Stored certificates that have no rows keep the types of files within their equations.
        let has_row =
            self.parts(body).iter().any(|&part| matches!(self.node(part).head, Head::Row(_)));
        let mut args = Vec::new();
        let mut seen = FxHashSet::default();
        let mut pending = vec![body];
        while let Some(ty) = pending.pop() {
            if !seen.insert(ty) {
                continue;
            }
            let head = self.node(ty).head;
            let is_variable =
                matches!(head, Head::Var(_) | Head::Named(_) | Head::Hole(_) | Head::Weak(_));
            let is_bound = |&part: &TypeId| matches!(self.node(part).head, Head::Bound(_));
            if (is_variable || self.is_movable(head) || (has_row && self.is_of_library(head)))
                && !self.leads(ty, leading)
                && !self.parts(ty).iter().any(is_bound)
            {
                args.push(ty);
            } else if self.owner_of_head(head).is_some_and(|owner| is_scoped(&self.program, owner))
            {
                return Err(Knot::Scoped);
            } else {
                pending.extend(args_in_text_order(&self.program, ty).iter().rev());
            }
        }
        Ok(args)
    }

    fn owner_of_head(&self, head: Head) -> Option<ModuleId> {
        let Head::Con(id) = head else { return None };
        match *self.declaration(id).home.as_ref()? {
            Home::Member { module, .. } => Some(module),
            Home::Package { signature, .. } => self.program.parent(signature),
            Home::Inline(owner) => self.owner_of_head(Head::Con(owner)),
        }
    }

    /// Whether a head is a type of one of the user's files, which `module type of` may replace.
    fn is_of_library(&self, head: Head) -> bool {
        let location = self.owner_of_head(head).map(|owner| self.program.module(owner).location);
        matches!(location, Some(Location::File { standard: false, .. }))
    }

    /// Whether a substitution of modules may replace a head.
    fn is_movable(&self, head: Head) -> bool {
        let location = self.owner_of_head(head).map(|owner| self.program.module(owner).location);
        matches!(location, Some(Location::Part { .. } | Location::Applied { .. }))
    }

    /// How a declaration's manifest leads back to it.
    pub fn recurrence(&mut self, id: DeclId, rectypes: bool) -> Recurrence {
        let parameters: Vec<Head> =
            (0..).map(Head::Var).take(self.declaration(id).parameters.len()).collect();
        let mut recurrence = Recurrence::Guarded;
        let mut seen = FxHashSet::default();
        let mut pending =
            Vec::from_iter(self.declaration(id).manifest.map(|body| (body, Recurrence::Unguarded)));
        while let Some((ty, mut place)) = pending.pop() {
            if !seen.insert((ty, place)) {
                continue;
            }
            if seen.len() > MAX_PARTS {
                return Recurrence::Irregular;
            }
            let node = self.owned_node(ty);
            match node.head {
                Head::Con(met) if met == id => {
                    let is_regular = node
                        .args
                        .iter()
                        .map(|&arg| self.node(arg).head)
                        .eq(parameters.iter().copied());
                    // Types of one shape share a nameless equation, so this is another type.
                    if !is_regular && self.text(self.declaration(id).name).starts_with('\'') {
                        pending.extend(node.args.iter().map(|&arg| (arg, place)));
                        continue;
                    }
                    recurrence = recurrence.max(if is_regular || place == Recurrence::Unguarded {
                        place
                    } else {
                        Recurrence::Irregular
                    });
                    continue;
                }
                Head::Con(met) if let Some(body) = self.declaration(met).manifest => {
                    pending.push((self.substitute(body, &node.args), place));
                    continue;
                }
                Head::Row(_) => place = Recurrence::Guarded,
                // With `--rectypes` any head is a guard, unless it may be its own argument.
                head if rectypes && !self.program.may_be_its_argument(head) => continue,
                _ => {}
            }
            pending.extend(node.args.iter().map(|&arg| (arg, place)));
        }
        recurrence
    }
}

/// Whether a program has a recursive type that OCaml allows only with `--rectypes`.
pub fn needs_rectypes(program: &Program) -> bool {
    let ids = (0..next_id(&program.declarations)).map(DeclId);
    let equations: Vec<DeclId> =
        ids.filter(|id| program.declarations[id.index()].kind == Kind::Equation).collect();
    if equations.is_empty() || program.system.is_pure() {
        return !equations.is_empty();
    }
    let mut tables = Tables::of(Program { terms: Default::default(), ..program.clone() });
    equations.into_iter().any(|id| tables.recurrence(id, false) != Recurrence::Guarded)
}

/// Whether a module is within a functor, a module type or an expression.
fn is_scoped(program: &Program, module: ModuleId) -> bool {
    chains::ancestors(program, module).any(|around| match program.module(around).location {
        Location::Part { role, .. } => {
            !matches!(role, Role::Module | Role::Included | Role::Hidden)
        }
        Location::Applied { functor, argument } => {
            crate::deeper(|| is_scoped(program, functor) || is_scoped(program, argument))
        }
        Location::Top | Location::File { .. } => false,
    })
}
