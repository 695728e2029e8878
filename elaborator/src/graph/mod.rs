//! Types under inference: a graph with union-find on its unknowns.
//!
//! Every node has a level that bounds those of the unknowns in it, so the walks of unification and
//! generalisation stop at whatever is older than they are, and no context is ever scanned.
//!
//! This file makes and inspects nodes. ML inference also needs `unify`, `schemes` and `exchange`.
//! `binders` is for types with quantifiers inside, and `recursive` for types that contain
//! themselves, and `scopes` for the types of modules. `rows`, `widening` and `equalities` are for
//! OCaml's polymorphic variants and objects, its `:>` and its GADTs.
//!
//! The graph may have cycles, each of which passes through a row.

mod binders;
mod equalities;
mod exchange;
mod local_rows;
mod recursive;
mod rows;
mod schemes;
mod scopes;
mod unify;
mod widening;

pub use binders::Quantifiers;
pub use equalities::Equality;
pub use exchange::Leaf;
pub use schemes::{Instance, Scheme};
pub use unify::Clash;

use equalities::Equalities;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;
use typecert_kernel::{DeclId, Head, ModuleId, Name, StepId, TypeId};
use typecert_syntax::rows::Conjunction;
use typecert_syntax::{Diagnostic, Result, Tables, next_id};

/// The level of a node with no unknown in it.
pub const GROUND: u32 = 0;
/// The level outside every definition, where weak variables live.
pub const OUTERMOST: u32 = 1;
/// The level of a node with a generalised variable in it.
const GENERIC: u32 = u32::MAX;

/// The scope of a variable that no step will mention, and that so needs no `Fresh` step of its own.
const NO_SCOPE: StepId = StepId(0);

/// The work that any program is allowed. Reading one argument of a node is one unit.
const BASE_WORK: usize = 40_000_000;
/// The further work that each term of the program allows.
const WORK_PER_TERM: usize = 400;
/// The work of making a node, apart from its arguments.
const NODE_COST: usize = 16;

/// A type in the graph, as the number of its node. Unlike a `TypeId`, it may have unknowns in it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct GraphType(u32);

impl GraphType {
    fn index(self) -> usize {
        self.0 as usize
    }

    /// What a step holds in place of this type until inference is over.
    pub fn as_placeholder(self) -> TypeId {
        TypeId(self.0)
    }

    /// The inverse of `as_placeholder`.
    pub fn of_placeholder(placeholder: TypeId) -> GraphType {
        GraphType(placeholder.0)
    }
}

/// A short list of types, such as the arguments of a node.
pub type Args = SmallVec<[GraphType; 4]>;

/// What a node is, apart from its arguments.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Shape {
    /// A type that unification has yet to find.
    Unknown,
    /// The same as another type, as an unknown is once it is solved.
    Link(GraphType),
    /// A type variable. Below the generic level it is rigid, and no older unknown may come to
    /// mention it.
    Variable {
        /// The `Fresh` step that adds it, or none for a template's parameter.
        scope: Option<StepId>,
        /// Its position among the variables of that step, or among the parameters.
        index: u32,
    },
    /// A type constructor applied to the node's arguments.
    Applied(Head),
}

/// A type whose outermost abbreviations have been expanded.
#[derive(Clone, Copy)]
pub struct Expanded {
    /// Its head, or none if it is an unknown or a variable.
    pub head: Option<Head>,
    /// The expansion.
    pub ty: GraphType,
}

/// The two sides of a function type.
#[derive(Clone, Copy)]
pub struct Arrow {
    /// What the function takes.
    pub parameter: GraphType,
    /// What it returns.
    pub result: GraphType,
}

impl Arrow {
    /// The sides, given the arguments of an arrow's node.
    pub fn of(args: &[GraphType]) -> Arrow {
        Arrow { parameter: args[0], result: args[1] }
    }
}

#[derive(Clone, Copy)]
struct Node {
    shape: Shape,
    /// At least the level of every unknown and variable in it.
    level: u32,
    /// Where its arguments start in `Graph::args`.
    first_arg: u32,
    arity: u32,
    /// How many binders must surround it. An unknown never stands for a type that needs any.
    binders_needed: u32,
    /// It had a quantifier in it when it was made.
    is_quantified: bool,
    /// It is an arrow that only calls have shown, so its arguments do not commute.
    is_guessed: bool,
    /// It is a link that was an unknown.
    is_solved: bool,
    /// The walk that last visited it.
    last_walk: u32,
    /// What that walk made of it, if the walk was a copy.
    image: GraphType,
    /// A second union-find, of types known to be equal. Linking them would lose their spelling.
    equal: GraphType,
}

/// All the types of one inference.
pub struct Graph {
    /// The program, with the table that final types are written to.
    pub tables: Tables,
    /// The level of new unknowns.
    pub level: u32,
    /// What the source calls an unknown or a variable.
    pub given_names: FxHashMap<GraphType, Name>,
    /// The program has modules of its own. Most have none, and skip the levels of types.
    pub has_modules: bool,
    /// The structures around the current term.
    pub open_structures: Vec<ModuleId>,
    /// The level of each functor's body and each local owner that has been entered.
    entered: FxHashMap<ModuleId, u32>,
    /// The type `unit`, which is the empty product.
    pub unit: GraphType,
    /// An unknown may occur in its own solution.
    pub rectypes: bool,
    /// What unification makes of the types that two rows give one possible tag.
    conjunction: Conjunction,
    /// What the GADT patterns around this point have shown.
    equalities: Equalities,
    /// The pairs that the current unification has met within a recursive type or under equalities.
    assumed: FxHashSet<(GraphType, GraphType)>,
    /// Rigid variables that may come down to the level given here, but no further.
    yielding: FxHashMap<GraphType, u32>,
    nodes: Vec<Node>,
    /// The arguments of all nodes, end to end.
    args: Vec<GraphType>,
    /// The number of the current walk.
    walk: u32,
    /// The work done so far, and the most that is allowed.
    work: usize,
    budget: usize,
    /// The variables of templates, in order.
    parameters: Vec<GraphType>,
    /// By `TypeId`, the template of each written type that has been needed.
    templates: Vec<Option<GraphType>>,
    /// By `DeclId`, the one node of each declared type without parameters.
    constants: Vec<Option<GraphType>>,
    /// What each abbreviation that has been expanded became, in one step.
    expansions: FxHashMap<GraphType, GraphType>,
    /// By node, what `export` has written for it.
    exported: Vec<Option<TypeId>>,
    /// The unfolding of each equation, by its arguments.
    unfoldings: FxHashMap<(DeclId, Args), GraphType>,
    /// What `export` knows of the cycles that it is in.
    knots: recursive::Knots,
    /// The rows that have a copy outside the scope of a type that they mention.
    local_rows: Vec<local_rows::LocalRow>,
}

impl Graph {
    /// A graph for a program with this many terms, which set its budget.
    pub fn new(tables: Tables, term_count: usize) -> Graph {
        // Most code needs fewer. A larger block would not fit where the syntax tree was.
        let capacity = term_count * 3 / 2;
        let mut graph = Graph {
            level: OUTERMOST,
            given_names: FxHashMap::default(),
            has_modules: false,
            open_structures: Vec::new(),
            entered: FxHashMap::default(),
            unit: GraphType(0),
            rectypes: false,
            conjunction: Conjunction::Kept,
            equalities: Equalities::default(),
            assumed: FxHashSet::default(),
            yielding: FxHashMap::default(),
            nodes: Vec::with_capacity(capacity),
            args: Vec::with_capacity(capacity),
            walk: 0,
            work: 0,
            budget: BASE_WORK + WORK_PER_TERM * term_count,
            parameters: Vec::new(),
            templates: Vec::new(),
            constants: vec![None; tables.program.declarations.len()],
            expansions: FxHashMap::default(),
            exported: Vec::new(),
            unfoldings: FxHashMap::default(),
            knots: recursive::Knots::default(),
            local_rows: Vec::new(),
            tables,
        };
        graph.unit = graph.make(Head::Product, &[]);
        graph
    }

    fn node(&mut self, ty: GraphType) -> &mut Node {
        &mut self.nodes[ty.index()]
    }

    fn add(&mut self, shape: Shape, level: u32, args: &[GraphType]) -> GraphType {
        let ty = GraphType(next_id(&self.nodes));
        self.nodes.push(Node {
            shape,
            level,
            first_arg: next_id(&self.args),
            arity: next_id(args),
            binders_needed: 0,
            is_quantified: false,
            is_guessed: false,
            is_solved: false,
            last_walk: 0,
            image: ty,
            equal: ty,
        });
        self.args.extend_from_slice(args);
        self.work += NODE_COST + args.len();
        ty
    }

    /// Charges some work to the budget.
    pub fn spend(&mut self, work: usize) {
        self.work += work;
    }

    /// Whether the budget is used up. Walks then stop short, so their results mean nothing.
    pub fn is_spent(&self) -> bool {
        self.work > self.budget
    }

    /// Fails if the budget is used up.
    pub fn within_budget(&self) -> Result<()> {
        if self.is_spent() {
            return Err(Diagnostic::limit("the types here grow too large to infer"));
        }
        Ok(())
    }

    /// A new unknown, at the current level.
    pub fn unknown(&mut self) -> GraphType {
        self.add(Shape::Unknown, self.level, &[])
    }

    /// This many new unknowns.
    pub fn unknowns(&mut self, count: usize) -> Args {
        let mut unknowns = Args::with_capacity(count);
        for _ in 0..count {
            unknowns.push(self.unknown());
        }
        unknowns
    }

    /// A type exactly as given. `named` is the one to use for a declared type.
    pub fn make(&mut self, head: Head, args: &[GraphType]) -> GraphType {
        let mut level = self.least_level(Shape::Applied(head));
        let mut needed_by_args = 0;
        let mut is_quantified = self.tables.hides_quantifier(head);
        for &arg in args {
            let arg = self.find(arg);
            let arg = self.node(arg);
            level = level.max(arg.level);
            needed_by_args = needed_by_args.max(arg.binders_needed);
            is_quantified = is_quantified || arg.is_quantified;
        }
        let ty = self.add(Shape::Applied(head), level, args);
        self.node(ty).is_quantified = is_quantified && !self.tables.is_method(head);
        self.node(ty).binders_needed = match head {
            Head::Bound(index) => index + 1,
            _ if head.is_binder() => needed_by_args.saturating_sub(1),
            _ => needed_by_args,
        };
        ty
    }

    /// The type of a function whose parameter has no label.
    pub fn arrow(&mut self, parameter: GraphType, result: GraphType) -> GraphType {
        self.make(Head::ARROW, &[parameter, result])
    }

    /// A declared type that has no parameters. All its uses share one node.
    pub fn constant(&mut self, id: DeclId) -> GraphType {
        self.constants.resize(self.tables.program.declarations.len(), None);
        if let Some(known) = self.constants[id.index()] {
            return known;
        }
        let ty = self.named(id, &[]);
        self.constants[id.index()] = Some(ty);
        ty
    }

    /// The type at the end of the links from `ty`. It shortens the path on the way.
    pub fn find(&mut self, mut ty: GraphType) -> GraphType {
        loop {
            let shape = self.node(ty).shape;
            ty = match shape {
                Shape::Link(next) => {
                    // Under equalities a link may have something to say: see `equalities.rs`.
                    if let Shape::Link(after) = self.node(next).shape
                        && !self.has_equalities()
                    {
                        self.node(ty).shape = Shape::Link(after);
                    }
                    next
                }
                Shape::Applied(Head::Row(kind))
                    if kind.has_variable()
                        && let Some(row) = self.refinement(ty) =>
                {
                    row
                }
                _ => return ty,
            };
        }
    }

    /// What a type is, with links followed and abbreviations kept.
    pub fn shape(&mut self, ty: GraphType) -> Shape {
        let ty = self.find(ty);
        self.node(ty).shape
    }

    /// A level that no unknown or variable in the type is above.
    pub fn level_of(&mut self, ty: GraphType) -> u32 {
        let ty = self.find(ty);
        self.node(ty).level
    }

    /// The arguments of a type, with abbreviations kept.
    pub fn args(&mut self, ty: GraphType) -> Args {
        let ty = self.find(ty);
        let first = self.node(ty).first_arg as usize;
        let arity = self.node(ty).arity as usize;
        self.work += arity;
        Args::from_slice(&self.args[first..][..arity])
    }

    /// The sides of a type that is known to be an arrow as it stands.
    pub fn sides(&mut self, arrow: GraphType) -> Arrow {
        Arrow::of(&self.args(arrow))
    }

    /// A type after expanding its outermost abbreviations, with its head.
    pub fn expanded(&mut self, ty: GraphType) -> Expanded {
        let ty = self.expand(ty);
        match self.node(ty).shape {
            Shape::Applied(head) => Expanded { head: Some(head), ty },
            _ => Expanded { head: None, ty },
        }
    }

    /// The head of a type after expanding its abbreviations, if it is known.
    pub fn head(&mut self, ty: GraphType) -> Option<Head> {
        self.expanded(ty).head
    }

    /// The arguments of a type whose expansion is known to have this head.
    pub fn args_under(&mut self, ty: GraphType, head: Head) -> Option<Args> {
        let expanded = self.expanded(ty);
        if expanded.head == Some(head) { Some(self.args(expanded.ty)) } else { None }
    }

    /// Forgets which nodes have been visited.
    fn start_walk(&mut self) {
        self.walk += 1;
    }

    /// Marks a node as visited, and tells whether the current walk meets it for the first time.
    fn first_visit(&mut self, ty: GraphType) -> bool {
        let is_first = self.node(ty).last_walk != self.walk;
        self.node(ty).last_walk = self.walk;
        is_first
    }

    /// The nodes of `roots` at `least_level` or higher, each once, from left to right.
    pub fn reachable(&mut self, roots: &[GraphType], least_level: u32) -> Vec<GraphType> {
        self.start_walk();
        let mut found = Vec::new();
        let mut pending: SmallVec<[GraphType; 16]> = roots.iter().rev().copied().collect();
        while let Some(ty) = pending.pop() {
            let ty = self.find(ty);
            if self.node(ty).level < least_level {
                continue;
            }
            if self.first_visit(ty) {
                found.push(ty);
                pending.extend(self.args(ty).into_iter().rev());
            }
        }
        found
    }

    /// The unknowns in these types, each once, from left to right.
    pub fn unknowns_in(&mut self, types: &[GraphType]) -> Vec<GraphType> {
        let mut nodes = self.reachable(types, OUTERMOST);
        nodes.retain(|&ty| self.shape(ty) == Shape::Unknown);
        nodes
    }
}
