//! Types under inference: a graph with union-find on its unknowns.
//!
//! Every node has a level that bounds those of the unknowns in it, so the walks of unification and
//! generalisation stop at whatever is older than they are, and no context is ever scanned.

mod binders;
mod exchange;
mod recursive;
mod schemes;
mod unify;

pub use schemes::Scheme;
pub use unify::Clash;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use typecert_kernel::{DeclId, Head, Name, StepId, TypeId};
use typecert_syntax::{Diagnostic, Result, Tables, next_id};

/// The level of a node with no unknown in it.
const GROUND: u32 = 0;
/// The level outside every definition, where weak variables live.
pub const OUTERMOST: u32 = 1;
/// The level of a node with a generalised variable in it.
const GENERIC: u32 = u32::MAX;

/// The work allowed is this much, and `WORK_PER_TERM` for each term. A node costs `NODE_COST`.
const BASE_WORK: usize = 40_000_000;
const WORK_PER_TERM: usize = 400;
const NODE_COST: usize = 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct T(pub u32);

pub type Args = SmallVec<[T; 4]>;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Shape {
    Unknown,
    Link(T),
    /// The `index`th variable that a `Fresh` step adds, or with no step, a template's parameter.
    /// Below the generic level it is rigid, and no older unknown may come to mention it.
    Variable {
        scope: Option<StepId>,
        index: u32,
    },
    Applied(Head),
}

#[derive(Clone, Copy)]
struct Node {
    shape: Shape,
    level: u32,
    first_arg: u32,
    arity: u32,
    /// How many binders must surround it. An unknown never stands for a type that needs any.
    loose: u32,
    quantified: bool,
    /// It is an arrow that only calls have shown, so its arguments do not commute.
    is_guessed: bool,
    /// The walk that last visited it, and what that walk made of it.
    visited: u32,
    image: T,
    /// A second union-find, of types known to be equal. Linking them would lose their spelling.
    equal: T,
}

pub struct Graph {
    pub tables: Tables,
    /// The level of new unknowns.
    pub level: u32,
    nodes: Vec<Node>,
    args: Vec<T>,
    walk: u32,
    work: usize,
    budget: usize,
    parameters: Vec<T>,
    templates: Vec<Option<T>>,
    constants: Vec<Option<T>>,
    expansions: FxHashMap<T, T>,
    exported: Vec<Option<TypeId>>,
    /// What the source calls an unknown.
    pub given_names: FxHashMap<T, Name>,
    /// The levels of the types of local modules.
    pub local_types: FxHashMap<DeclId, u32>,
    pub unit: T,
    /// An unknown may occur in its own solution.
    pub rectypes: bool,
}

impl Graph {
    pub fn new(tables: Tables, terms: usize) -> Graph {
        let mut graph = Graph {
            level: OUTERMOST,
            // Most code needs fewer. A larger block would not fit where the syntax tree was.
            nodes: Vec::with_capacity(terms * 3 / 2),
            args: Vec::with_capacity(terms * 3 / 2),
            walk: 0,
            work: 0,
            budget: BASE_WORK + WORK_PER_TERM * terms,
            parameters: Vec::new(),
            templates: Vec::new(),
            constants: vec![None; tables.program.declarations.len()],
            expansions: FxHashMap::default(),
            exported: Vec::new(),
            given_names: FxHashMap::default(),
            local_types: FxHashMap::default(),
            unit: T(0),
            rectypes: false,
            tables,
        };
        graph.unit = graph.make(Head::Product, &[]);
        graph
    }

    fn node(&mut self, ty: T) -> &mut Node {
        &mut self.nodes[ty.0 as usize]
    }

    fn add(&mut self, shape: Shape, level: u32, args: &[T]) -> T {
        let ty = T(next_id(&self.nodes));
        let (first_arg, arity) = (next_id(&self.args), next_id(args));
        self.args.extend_from_slice(args);
        self.work += NODE_COST + args.len();
        self.nodes.push(Node {
            shape,
            level,
            first_arg,
            arity,
            loose: 0,
            quantified: false,
            is_guessed: false,
            visited: 0,
            image: ty,
            equal: ty,
        });
        ty
    }

    pub fn is_spent(&self) -> bool {
        self.work > self.budget
    }

    pub fn within_budget(&self) -> Result<()> {
        if self.is_spent() {
            Err(Diagnostic::limit("the types here grow too large to infer"))
        } else {
            Ok(())
        }
    }

    pub fn unknown(&mut self) -> T {
        self.add(Shape::Unknown, self.level, &[])
    }

    pub fn unknowns(&mut self, count: usize) -> Args {
        (0..count).map(|_| self.unknown()).collect()
    }

    /// A type exactly as given. `named` is the one to use for a declared type.
    pub fn make(&mut self, head: Head, args: &[T]) -> T {
        let (mut level, mut loose, mut quantified) =
            (self.floor(Shape::Applied(head)), 0, self.tables.hides_quantifier(head));
        for &arg in args {
            let arg = self.find(arg);
            let arg = self.node(arg);
            (level, loose) = (level.max(arg.level), loose.max(arg.loose));
            quantified |= arg.quantified;
        }
        let ty = self.add(Shape::Applied(head), level, args);
        self.node(ty).quantified = quantified;
        self.node(ty).loose = match head {
            Head::Bound(index) => index + 1,
            _ => loose.saturating_sub(head.is_binder().into()),
        };
        ty
    }

    /// The least level that a node can have, whatever its arguments.
    fn floor(&self, shape: Shape) -> u32 {
        match shape {
            Shape::Applied(Head::Con(id)) if !self.local_types.is_empty() => {
                *self.local_types.get(&id).unwrap_or(&GROUND)
            }
            _ => GROUND,
        }
    }

    pub fn arrow(&mut self, from: T, to: T) -> T {
        self.make(Head::ARROW, &[from, to])
    }

    pub fn constant(&mut self, id: DeclId) -> T {
        self.constants.resize(self.tables.program.declarations.len(), None);
        self.constants[id.index()].unwrap_or_else(|| {
            let ty = self.named(id, &[]);
            *self.constants[id.index()].insert(ty)
        })
    }

    /// The type at the end of the links from `ty`.
    pub fn find(&mut self, mut ty: T) -> T {
        while let Shape::Link(next) = self.node(ty).shape {
            if let Shape::Link(after) = self.node(next).shape {
                self.node(ty).shape = Shape::Link(after);
            }
            ty = next;
        }
        ty
    }

    pub fn shape(&mut self, ty: T) -> Shape {
        let ty = self.find(ty);
        self.node(ty).shape
    }

    pub fn level_of(&mut self, ty: T) -> u32 {
        let ty = self.find(ty);
        self.node(ty).level
    }

    pub fn args(&mut self, ty: T) -> Args {
        let ty = self.find(ty);
        let Node { first_arg, arity, .. } = *self.node(ty);
        self.work += arity as usize;
        Args::from_slice(&self.args[first_arg as usize..][..arity as usize])
    }

    /// The head of a type after expanding its abbreviations, if it is known, and the expansion.
    pub fn head(&mut self, ty: T) -> (Option<Head>, T) {
        let ty = self.expand(ty);
        (if let Shape::Applied(head) = self.node(ty).shape { Some(head) } else { None }, ty)
    }

    /// The arguments of a type whose expansion is known to have this head.
    pub fn parts(&mut self, ty: T, head: Head) -> Option<Args> {
        let (found, ty) = self.head(ty);
        (found == Some(head)).then(|| self.args(ty))
    }

    fn start_walk(&mut self) {
        self.walk += 1;
    }

    /// Whether the current walk meets a node for the first time.
    fn first_visit(&mut self, ty: T) -> bool {
        let walk = self.walk;
        std::mem::replace(&mut self.node(ty).visited, walk) != walk
    }

    /// The nodes of `roots` at `least` or a higher level, each once, from left to right.
    pub fn reachable(&mut self, roots: &[T], least: u32) -> Vec<T> {
        self.start_walk();
        let (mut found, mut pending): (Vec<T>, SmallVec<[T; 16]>) =
            (Vec::new(), roots.iter().rev().copied().collect());
        while let Some(ty) = pending.pop().map(|ty| self.find(ty)) {
            if self.node(ty).level >= least && self.first_visit(ty) {
                found.push(ty);
                pending.extend(self.args(ty).into_iter().rev());
            }
        }
        found
    }
}
