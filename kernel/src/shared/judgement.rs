//! What a step can conclude.

use super::handles::{ContextId, Expansiveness, JudgementKind, Ty};
use crate::certificate::{ModuleId, Name, TermId};

/// The conclusion of a step. The inferences above the rules use this notation:
///
/// | Written | Means |
/// | --- | --- |
/// | `Γ ok` | `Γ` is a context |
/// | `Γ ⊢ e : τ` | the expression `e` has the type `τ` |
/// | `Γ ⊢ e ⊳ τ` | the same, except that `e` may lose optional parameters to become a plain function |
/// | `Γ ⊢ p : τ / τ' ⊣ Δ` | the pattern `p` matches `τ` and binds `Δ`; what it matches also has type `τ'` |
/// | `Γ ⊢ c : τ ⇒ τ'` | the case `c` takes `τ` to `τ'` |
/// | `Γ ⊢ σ ≤ σ'` | `σ'` is an instance of `σ` |
/// | `Γ ⊢ E : M` | the module expression `E` means the module `M` |
/// | `Γ, ᾱ` | `Γ` with some new type variables, or with none |
/// | `Γ + (p : τ)` | `Γ` with what `p` binds when it matches `τ` |
/// | `gen(Γ, τ)` | `τ` with a quantifier for each of its variables that `Γ` lacks |
#[derive(Clone, Debug)]
pub enum Judgement {
    /// `Γ ok`
    Context(ContextId),
    /// `Γ ⊢ e : τ`
    Typing(Typing),
    /// `Γ ⊢ p : τ / τ' ⊣ Δ`
    Pattern(Box<Pattern>),
    /// `Γ ⊢ c : τ ⇒ τ'`
    Case(Case),
    /// `Γ ⊢ σ ≤ σ'`
    Instance(Instance),
    /// `Γ ⊢ E : M`
    Module(ModuleTyping),
}

impl Judgement {
    /// Which kind it is.
    pub fn kind(&self) -> JudgementKind {
        match self {
            Judgement::Context(_) => JudgementKind::Context,
            Judgement::Typing(_) => JudgementKind::Typing,
            Judgement::Pattern(_) => JudgementKind::Pattern,
            Judgement::Case(_) => JudgementKind::Case,
            Judgement::Instance(_) => JudgementKind::Instance,
            Judgement::Module(_) => JudgementKind::Module,
        }
    }
}

/// `Γ ⊢ e : τ`
#[derive(Clone, Copy, Debug)]
pub struct Typing {
    /// `Γ`
    pub context: ContextId,
    /// The expression `e`.
    pub term: TermId,
    /// Its type `τ`.
    pub ty: Ty,
    /// Whether the value restriction counts `e` as a value.
    pub expansiveness: Expansiveness,
}

/// `Γ ⊢ p : τ / τ' ⊣ Δ`
#[derive(Clone, Debug)]
pub struct Pattern {
    /// `Γ`
    pub context: ContextId,
    /// The pattern `p`.
    pub term: TermId,
    /// The type `τ` that it matches.
    pub ty: Ty,
    /// A second type `τ'` that every matching value has. `None`, matched at `int option`, also has
    /// the type `bool option`.
    pub rebuilt: Ty,
    /// `Δ`, sorted by name.
    pub binds: Vec<(Name, Ty)>,
    /// The types that it *opens*: what it calls the types that the matched value hides.
    pub opened: Vec<Ty>,
    /// It is an `exception` pattern, or has one among its alternatives.
    pub catches: bool,
    /// It shows or uses an equality, so `gadts/equalities.rs` has more to check.
    pub has_equalities: bool,
}

/// `Γ ⊢ c : τ ⇒ τ'`, for every choice of the variables of `τ` that `Γ` lacks.
#[derive(Clone, Copy, Debug)]
pub struct Case {
    /// `Γ`
    pub context: ContextId,
    /// The case `c`.
    pub term: TermId,
    /// The type `τ` that its pattern matches.
    pub from: Ty,
    /// The type `τ'` of its body.
    pub to: Ty,
    /// Whether a `match` with this case can be a value.
    pub expansiveness: Expansiveness,
}

/// `Γ ⊢ σ ≤ σ'`
#[derive(Clone, Copy, Debug)]
pub struct Instance {
    /// `Γ`
    pub context: ContextId,
    /// The more general type `σ`.
    pub left: Ty,
    /// Its instance `σ'`.
    pub right: Ty,
}

/// `Γ ⊢ E : M`
#[derive(Clone, Copy, Debug)]
pub struct ModuleTyping {
    /// `Γ`
    pub context: ContextId,
    /// The module expression `E`.
    pub term: TermId,
    /// `M`
    pub module: ModuleId,
    /// Whether `E` makes `M`. Otherwise it is a path, which means `M` wherever it is written.
    pub is_new: bool,
    /// Whether the value restriction counts `E` as a value.
    pub expansiveness: Expansiveness,
}
