//! A certificate: a program, steps, and claims. It is plain data, and none of it is believed.

pub mod builtin;
mod declaration;
mod empty_program;
mod indices;
mod module;
mod predefined;
mod promises;
mod rows;
mod rule;
mod system;
mod term;
mod tuples;
mod types;
mod variance;

pub use declaration::{Component, Declaration, Kind};
pub use indices::{AssumptionId, DeclId, MemberId, ModuleId, Name, StepId, TermId, TypeId};
pub use module::{
    Change, Entry, Fit, Home, Location, Meaning, Module, ModulePath, Owned, Primitive, Role, Shape,
    Space,
};
pub use predefined::Predefined;
pub use promises::{Immediacy, Layout};
pub use rows::{StepMut, StepRows, TermRows, TypeRows};
pub use rule::{Count, Rule};
pub use system::System;
pub use term::{Form, Literal, Member, Term, format_name, is_latin_letter};
pub use tuples::matched_positions;
pub use types::{Head, Label, Presence, RowKind, Type, tag_code};
pub use variance::Variance;

use std::collections::BTreeSet;

/// Some claims about a program, with their evidence.
#[derive(Clone, Debug, PartialEq)]
pub struct Certificate {
    /// What it is about.
    pub program: Program,
    /// The evidence for subtyping, and against it.
    pub comparisons: Vec<Comparison>,
    /// The derivation. A step's premises come before it.
    pub steps: StepRows,
    /// What it proves.
    pub claims: Vec<Claim>,
}

impl Certificate {
    /// A step that is known to exist.
    #[inline]
    pub fn step(&self, id: StepId) -> Step<'_> {
        self.steps.at(id.index())
    }
}

/// What a certificate is about. The first names, types and declarations are the built-in ones.
#[derive(Clone, Debug, PartialEq)]
pub struct Program {
    /// Decides which rules and which types are allowed.
    pub system: System,
    /// As with `ocamlc -nolabels`: arguments are never reordered, so types need only optional labels.
    pub nolabels: bool,
    /// The text of each name, once.
    pub names: Vec<String>,
    /// Types as they are written. A type's arguments come before it.
    pub types: TypeRows,
    /// The named types and the exceptions.
    pub declarations: Vec<Declaration>,
    /// The modules and module types, in system `ocaml`.
    pub modules: Vec<Module>,
    /// The values that come from outside.
    pub assumptions: Vec<Assumption>,
    /// The uses of constructors and fields.
    pub members: Vec<Member>,
    /// Expressions, patterns, cases and definitions. A term's parts come before it.
    pub terms: TermRows,
    /// The top-level definitions, in order.
    pub items: Vec<TermId>,
    /// The signature, in order, unless a [`Claim::Signature`] gives it.
    pub exports: Vec<Export>,
    /// Taken on trust: all the pairs of an atom and another above it, besides `int` and `float`.
    pub order: BTreeSet<(DeclId, DeclId)>,
}

impl Program {
    /// A type that is known to exist.
    #[inline]
    pub fn ty(&self, id: TypeId) -> Type<'_> {
        self.types.at(id.index())
    }

    /// A term that is known to exist.
    #[inline]
    pub fn term(&self, id: TermId) -> Term<'_> {
        self.terms.at(id.index())
    }

    /// A head without any label that does not count in this program.
    pub fn essential(&self, head: Head) -> Head {
        match head {
            Head::Arrow(Label::Labelled(_)) if self.nolabels => Head::ARROW,
            _ => head,
        }
    }
}

/// A value whose type is taken on trust.
#[derive(Clone, Debug, PartialEq)]
pub struct Assumption {
    /// Its full name, such as `Stdlib.List.map`.
    pub name: Name,
    /// Its type, whose free variables are quantified.
    pub ty: TypeId,
    /// It never returns, so applying it allocates nothing that could be seen again.
    pub raises: bool,
    /// The module that has it, and its name there. A format string has none.
    pub home: Option<(ModuleId, Name)>,
}

/// One entry of the program's signature.
#[derive(Clone, Debug, PartialEq)]
pub enum Export {
    /// A variable of the last context.
    Value(TermId),
    /// A variable or an assumed value under a name of its own.
    External {
        /// The name that it is exported under.
        name: Name,
        /// The variable or the assumed value.
        term: TermId,
        /// The primitives that implement it, if it is an `external`.
        symbols: Vec<Box<[u8]>>,
        /// Each with its position: 0 is the whole type, and `n` is its `n`th argument.
        attributes: Vec<(u32, Name)>,
    },
    /// Types that are declared together, or an exception.
    Types {
        /// In the order of the source.
        declarations: Vec<DeclId>,
        /// For printing only: whether they were declared without `nonrec`.
        recursive: bool,
    },
    /// For printing only, in version 1: a module or a module type. The members of a structure
    /// follow it.
    Module {
        /// Its full name.
        name: Name,
        /// What it stands for, if it is no structure.
        alias: Option<Name>,
        /// Whether it is a module type.
        is_type: bool,
    },
}

/// One use of a rule. The kernel computes its conclusion.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Step<'a> {
    /// The rule that it uses.
    pub rule: Rule,
    /// The step that made the context of the conclusion; none for the empty context.
    pub context: Option<StepId>,
    /// The term that the conclusion is about, for the rules that have one.
    pub term: Option<TermId>,
    /// Earlier steps: for most rules, one for each part of the term.
    pub premises: &'a [StepId],
    /// The types that the rule cannot work out from its premises.
    pub types: &'a [TypeId],
    /// Any other evidence that the rule asks for.
    pub numbers: &'a [u32],
}

/// Something that a certificate says it proves.
#[derive(Clone, Debug, PartialEq)]
pub enum Claim {
    /// Every item is well typed: the step concludes the context after the last of them.
    Program(Option<StepId>),
    /// An exported value has a type.
    Value {
        /// The export.
        term: TermId,
        /// Its type, whose free variables are quantified.
        ty: TypeId,
        /// How those variables print.
        names: Vec<Name>,
        /// Concludes that typing, after the last item.
        step: StepId,
    },
    /// Two types are isomorphic: there is a function each way, and the two are inverse.
    Isomorphic {
        /// The two types.
        types: Pair,
        /// Types the body of the function from left to right, under its parameter.
        forward: StepId,
        /// Likewise, from right to left.
        backward: StepId,
    },
    /// The right type is an instance of the left, after a substitution.
    Instance {
        /// The two types.
        types: Pair,
        /// The substitution: levels of variables, with the types put for them one after another.
        solution: Vec<(u32, TypeId)>,
        /// Concludes the instance.
        step: StepId,
    },
    /// What a comparison says, whether it holds or fails.
    Compared {
        /// An entry of [`Certificate::comparisons`].
        comparison: u32,
        /// How the variables of its types print.
        names: Vec<Name>,
    },
    /// Two types are equal after a substitution.
    Unifies {
        /// The two types.
        types: Pair,
        /// The substitution, as for an instance.
        solution: Vec<(u32, TypeId)>,
    },
    /// A module has just these members.
    Signature {
        /// The module.
        module: ModuleId,
        /// Each is written out, or is what the module owns.
        entries: Vec<Entry>,
    },
    /// A value of the program has a type.
    Member {
        /// The submodules that lead to the value, and then its name.
        path: Vec<Name>,
        /// Its type, whose free variables are quantified.
        ty: TypeId,
        /// How those variables print.
        names: Vec<Name>,
    },
    /// The program, or another file, matches an interface.
    Matches(Fit),
}

/// Two types that a claim relates.
#[derive(Clone, Debug, PartialEq)]
pub struct Pair {
    /// The first type.
    pub left: TypeId,
    /// The second type.
    pub right: TypeId,
    /// A name for each of their variables, by level.
    pub names: Vec<Name>,
}

/// What a comparison asks of two types.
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
    /// The relation in question.
    pub relation: Relation,
    /// Whether it says that the types are related, or that they are not.
    pub holds: bool,
    /// The type that would be the subtype.
    pub left: TypeId,
    /// The type that would be the supertype.
    pub right: TypeId,
    /// Other entries of [`Certificate::comparisons`].
    pub premises: Vec<u32>,
    /// For products that permute. If it holds: the component on the left that serves each one on
    /// the right. If it fails: some components on the right that cannot all be served.
    pub numbers: Vec<u32>,
}
