//! The one term language: expressions, patterns, cases and definitions.

use super::builtin::{CHAR, FLOAT, INT, INT32, INT64, NATIVEINT, STRING};
use super::indices::{AssumptionId, DeclId, MemberId, ModuleId, Name, TermId, TypeId};
use super::module::{Fit, ModulePath};
use super::types::Label;
use std::ops::Range;

/// One node of a program.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Term<'a> {
    /// What kind of term it is.
    pub form: &'a Form,
    /// The terms inside it.
    pub parts: &'a [TermId],
}

/// The kinds of term. Each comment shows the term, whose parts are in the order shown: `e` is an
/// expression, `p` a pattern and `c` a case. A form that can be an expression or a pattern is one
/// or the other by its position.
#[derive(Clone, Debug, PartialEq)]
pub enum Form {
    /// `x`
    Variable(Name),
    /// A value from outside the program.
    Assumed(AssumptionId),
    /// A constant, such as `1` or `"a"`.
    Literal(Literal),
    /// `fun p₁ … pₙ -> e`
    Fun,
    /// `function c₁ | … | cₙ`
    Function,
    /// `e e₁ … eₙ`
    Apply,
    /// `p -> e`, or `p when e₁ -> e₂`
    Case,
    /// `match e with c₁ | … | cₙ`
    Match,
    /// `try e with c₁ | … | cₙ`
    Try,
    /// A definition: `let p₁ = e₁ and … and pₙ = eₙ`
    Define {
        /// Whether it is a `let rec`.
        recursive: bool,
        /// The type variables of its annotations.
        names: Box<[Name]>,
    },
    /// `d in e`, where `d` is a definition.
    Let,
    /// `let exception E in e`
    LetException(DeclId),
    /// `(e : t)`
    Annotate(TypeId),
    /// `(e₁, …, eₙ)`
    Tuple,
    /// `[e₁; …; eₙ]`
    List,
    /// `[|e₁; …; eₙ|]`
    Array,
    /// `C`, or `C e`. The argument is a tuple where the constructor takes several.
    Construct(MemberId),
    /// `{ l₁ = e₁; …; lₙ = eₙ }`
    Record(Box<[MemberId]>),
    /// `{ e with l₁ = e₁; …; lₙ = eₙ }`
    Update(Box<[MemberId]>),
    /// `e.l`
    Field(MemberId),
    /// `e₁.l <- e₂`
    Assign(MemberId),
    /// `if e then e₁`, or `if e then e₁ else e₂`
    If,
    /// `e₁; …; eₙ`
    Sequence,
    /// `while e₁ do e₂ done`
    While,
    /// `for p = e₁ to e₂ do e₃ done`
    For {
        /// Whether it has `to`, and not `downto`.
        upward: bool,
    },
    /// `assert e`
    Assert,
    /// `e.k`: a component of a tuple. Reynolds's positions count from 1.
    Project(u32),
    /// One part `e`, as an alternative of a numbered sum.
    Inject {
        /// Which alternative, counted from 1.
        position: u32,
        /// How many alternatives the sum has.
        width: u32,
    },
    /// The function on a sum that has these parts for its alternatives.
    Choose,
    /// Reynolds's `case`. Its parts are an integer, and the branches that it chooses among.
    Switch,
    /// The fixed-point operator.
    Fix,
    /// The operator that tells an empty list from one with a head and a tail.
    ListChoose,
    /// `_`
    Any,
    /// `'a' .. 'z'`
    Range(u8, u8),
    /// `p as x`
    Alias(Name),
    /// `p₁ | … | pₙ`
    Or,
    /// `exception p`
    Exception,
    /// The `map` of `list` or of `option`.
    Map(DeclId),
    /// `fun #['a] -> e`, or OCaml's `fun (type a) -> e`
    TypeFun(Name),
    /// `e #[t]`
    TypeApply(TypeId),
    /// One part `e`, in which the name means the type.
    LetType(Name, TypeId),
    /// One part `e`, as a package. The types are the hidden one and the existential.
    Pack(TypeId, TypeId),
    /// One part `p`, which matches a package's contents. The name is that of its hidden type.
    Unpack(Name),
    /// A structural record: `{ x₁ = e₁; …; xₙ = eₙ }`
    Structure(Box<[Name]>),
    /// `e.x`, of a structural record, or OCaml's `e#x`.
    Select(Name),
    /// `` `A e ``, or in OCaml also `` `A ``
    Tag(Name),
    /// Reynolds's generic addition.
    Add,
    /// Reynolds's generic equality.
    Equals,
    /// `fun ~l:p -> e`, `fun ?l:p -> e`, or `fun ?l:(p = e₁) -> e₂`
    LabelledFun(Label),
    /// `e ~l₁:e₁ … ~lₙ:eₙ`
    LabelledApply(Box<[Label]>),
    /// `lazy e`
    Lazy,
    /// `M.N.x`
    Member(Box<ModulePath>, Name),
    /// The module expression `M.N`. Below, a part `E` is a module expression, and `d` an item. Each
    /// other module expression names the module that it makes.
    Path(Box<ModulePath>),
    /// `struct d₁ … dₙ end`
    Struct(ModuleId),
    /// `functor (X : S) -> E`
    Functor(ModuleId),
    /// `E₁ (E₂)`, or `E₁ ()`
    Application(ModuleId),
    /// `(E : S)`
    Ascribe(ModuleId),
    /// `(val e)`
    Contents(ModuleId),
    /// An item: `module M = E`, `include E` or `open E`, by the module's role.
    Module(ModuleId),
    /// An item that binds nothing: what a `with` or a type `F(X).t` demands.
    Fits(Box<Fit>),
    /// `let d in e`, where `d` is a module's item. Here and below, the module is the local owner.
    LetModule(ModuleId),
    /// `(module E)`
    Package(ModuleId),
    /// `fun (type a) -> e`, where modules in `e` may mention `a`.
    NewType(DeclId),
    /// `(e :> t)`
    Coerce(TypeId),
    /// The pattern `(type a b) (p : t)`, in whose type the first `_`s stand for these names.
    Naming(Box<[Name]>, TypeId),
    /// The `.` of a refutation case `p -> .`
    Unreachable,
    /// `effect p₁, p₂`, which is the whole pattern of a case of `match` or `try`.
    Effect,
    /// `(~l₁:e₁, …, ~lₙ:eₙ)`, where some labels may be plain.
    LabelledTuple {
        /// One for each part.
        labels: Box<[Label]>,
        /// It is a pattern that ends in `..`.
        is_partial: bool,
    },
    /// `[%atomic.loc e.l]`
    AtomicLocation(MemberId),
    /// `[%extension_constructor C]`
    ExtensionConstructor(MemberId),
    /// One part `e`: the rest of a function that is written with so many more parameters.
    Rest(u32),
}

/// A constant.
#[derive(Clone, Debug, PartialEq)]
pub enum Literal {
    /// `1`
    Int(i64),
    /// `1l`
    Int32(i64),
    /// `1L`
    Int64(i64),
    /// `1n`
    Nativeint(i64),
    /// `1.0`, as the source spells it.
    Float(Name),
    /// `'a'`
    Char(u8),
    /// `"a"`
    String(Box<[u8]>),
}

impl Literal {
    /// The built-in type that it has.
    pub fn declaration(&self) -> DeclId {
        match self {
            Literal::Int(_) => INT,
            Literal::Int32(_) => INT32,
            Literal::Int64(_) => INT64,
            Literal::Nativeint(_) => NATIVEINT,
            Literal::Float(_) => FLOAT,
            Literal::Char(_) => CHAR,
            Literal::String(_) => STRING,
        }
    }
}

/// A use of a constructor or a field. OCaml picks among those of one name by type, so the term
/// only says which declarations may be meant, and a step picks one.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Member {
    /// The name of the constructor or the field.
    pub name: Name,
    /// The one exception that may be meant.
    pub exception: Option<DeclId>,
    /// The variants or records that may be meant.
    pub types: Range<DeclId>,
}

/// The name of the assumption about a format string: the literal, in graphic ASCII.
pub fn format_name(text: &[u8]) -> String {
    format!("\"{}\"", text.escape_ascii()).replace(' ', "\\x20")
}

/// Whether it is one of the letters of Latin-9 outside ASCII, which OCaml allows in names.
pub fn is_latin_letter(character: char) -> bool {
    matches!(character, 'À'..='Ö' | 'Ø'..='ö' | 'ø'..='ÿ' | 'Œ' | 'œ' | 'Š' | 'š' | 'Ÿ' | 'Ž' | 'ž' | 'ẞ')
}
