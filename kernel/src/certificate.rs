//! A certificate: a program, steps, and claims. It is plain data, and none of it is believed.

use crate::{Declaration, Member, Rule, System, Term, Type};
use std::collections::BTreeSet;

macro_rules! indices {
    ($($name:ident: $doc:literal,)*) => {$(
        #[doc = $doc]
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(pub u32);

        impl $name {
            pub fn index(self) -> usize {
                self.0 as usize
            }
        }
    )*};
}

indices! {
    Name: "An entry of [`Program::names`].",
    TypeId: "An entry of [`Program::types`].",
    DeclId: "An entry of [`Program::declarations`].",
    AssumptionId: "An entry of [`Program::assumptions`].",
    MemberId: "An entry of [`Program::members`].",
    TermId: "An entry of [`Program::terms`].",
    StepId: "An entry of [`Certificate::steps`].",
}

#[derive(Clone, Debug, PartialEq)]
pub struct Certificate {
    pub program: Program,
    pub comparisons: Vec<Comparison>,
    pub steps: Vec<Step>,
    pub claims: Vec<Claim>,
}

/// What a certificate is about. The first names, types and declarations are the built-in ones.
#[derive(Clone, Debug, PartialEq)]
pub struct Program {
    pub system: System,
    pub names: Vec<String>,
    pub types: Vec<Type>,
    pub declarations: Vec<Declaration>,
    pub assumptions: Vec<Assumption>,
    pub members: Vec<Member>,
    pub terms: Vec<Term>,
    /// The top-level definitions, in order.
    pub items: Vec<TermId>,
    pub exports: Vec<Export>,
    /// Taken on trust: all the pairs of an atom and another above it, besides `int` and `float`.
    pub order: BTreeSet<(DeclId, DeclId)>,
}

/// A value whose type is taken on trust. The type's free variables are quantified.
#[derive(Clone, Debug, PartialEq)]
pub struct Assumption {
    pub name: Name,
    pub ty: TypeId,
    /// It never returns, so applying it allocates nothing that could be seen again.
    pub raises: bool,
}

/// One entry of the program's signature.
#[derive(Clone, Debug, PartialEq)]
pub enum Export {
    /// A variable of the last context.
    Value(TermId),
    /// A variable or an assumed value under a name of its own. Attribute position 0 is the whole
    /// type, and `n` its `n`th argument.
    External {
        name: Name,
        term: TermId,
        symbols: Vec<Box<[u8]>>,
        attributes: Vec<(u32, Name)>,
    },
    Types {
        declarations: Vec<DeclId>,
        recursive: bool,
    },
    /// For printing only: a module or a module type. The members of a structure follow it.
    Module {
        name: Name,
        alias: Option<Name>,
        is_type: bool,
    },
}

/// One use of a rule. The kernel computes its conclusion.
#[derive(Clone, Debug, PartialEq)]
pub struct Step {
    pub rule: Rule,
    /// The step that made the context of the conclusion; none for the empty context.
    pub context: Option<StepId>,
    pub term: Option<TermId>,
    pub premises: Box<[StepId]>,
    pub types: Box<[TypeId]>,
    pub numbers: Box<[u32]>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Claim {
    /// Every item is well typed: the step concludes the context after the last of them.
    Program(Option<StepId>),
    /// An exported value has a type, whose free variables are quantified and printed as `names`.
    Value { term: TermId, ty: TypeId, names: Vec<Name>, step: StepId },
    /// Each step types the body of a witness, in the context that binds its parameter.
    Isomorphic { types: Pair, forward: StepId, backward: StepId },
    /// The right type is an instance of the left, after the substitution.
    Instance { types: Pair, solution: Vec<(u32, TypeId)>, step: StepId },
    /// What a comparison says, whether it holds or fails. `names` are those of its variables.
    Compared { comparison: u32, names: Vec<Name> },
    /// The types are equal after the substitution.
    Unifies { types: Pair, solution: Vec<(u32, TypeId)> },
}

/// Two types that a claim relates, and a name for each of their variables.
#[derive(Clone, Debug, PartialEq)]
pub struct Pair {
    pub left: TypeId,
    pub right: TypeId,
    pub names: Vec<Name>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Relation {
    /// Equality, and not subtyping.
    pub equal: bool,
    /// Products are associative and commutative.
    pub permutes: bool,
}

/// One equation of a coercion, or one step of a refutation.
#[derive(Clone, Debug, PartialEq)]
pub struct Comparison {
    pub relation: Relation,
    pub holds: bool,
    pub left: TypeId,
    pub right: TypeId,
    /// Other comparisons.
    pub premises: Vec<u32>,
    /// For products that permute: who serves each component on the right, or those that cannot all be served.
    pub numbers: Vec<u32>,
}
