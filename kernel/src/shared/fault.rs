//! The conditions that a certificate can break, and the entry that breaks one.

use crate::certificate::Rule;
use std::fmt;

/// Where a certificate is at fault, and how.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Error {
    /// The first entry that the kernel could not accept.
    pub place: Place,
    /// The condition that it breaks.
    pub fault: Fault,
}

/// A part of a certificate.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    /// The whole of it.
    Certificate,
    /// A table, by the name that the text format gives its entries, and an index into it.
    Entry(&'static str, usize),
    /// A step, by its index, and its rule.
    Step(usize, Rule),
}

/// Defines `Fault` from a table of names and messages.
macro_rules! faults {
    ($($name:ident: $message:literal,)*) => {
        /// A condition that is broken, under the name that the spec gives it.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Fault {
            $(#[doc = $message] $name,)*
        }

        impl Fault {
            /// What is wrong, as a clause.
            pub fn message(self) -> &'static str {
                match self {
                    $(Fault::$name => $message,)*
                }
            }
        }
    };
}

faults! {
    BudgetSpent: "checking takes more work than the kernel's budget allows",
    BadReference: "it refers to itself, to a later entry or to no entry",
    IndexTooLarge: "a variable's index or a count is 2^24 or more",
    BuiltinChanged: "the built-in types are not the kernel's",
    UnprintableName: "a name is empty or has a character that is neither graphic ASCII nor a Latin letter",
    DuplicateName: "a name occurs twice",
    WrongNamespace: "a value is named as a type variable, or the other way round",
    WrongArity: "a type or a constructor has the wrong number of arguments",
    TypeOutsideSystem: "the system has no type of this shape",
    CyclicAbbreviation: "an abbreviation is used before its definition is complete",
    VariableOutOfScope: "a type variable is used outside its scope",
    MalformedDeclaration: "the components do not fit the kind of declaration",
    FalseVariance: "a parameter occurs at a polarity that its variance denies",
    ReexportDiffers: "a re-export differs from its original",
    RuleOutsideSystem: "the system does not have this rule",
    WrongTerm: "the rule does not apply to this term",
    OperandCount: "the step gives too few or too many types or numbers",
    PremiseCount: "the step has too few or too many premises",
    WrongJudgement: "a premise is the wrong kind of judgement",
    PremiseAboutOtherTerm: "a premise is about another term",
    WrongContext: "a premise holds in another context",
    TypeMismatch: "two types that must be equal differ",
    WrongShape: "a premise's type does not have the shape that the rule needs",
    Unbound: "a name is not in the context",
    Impredicative: "a scheme stands where the system needs a type without quantifiers",
    ValueRestriction: "an expansive expression is generalised at a variable that is not covariant",
    MonomorphicSystem: "the system does not generalise here",
    RecursivePattern: "a recursive definition binds more than a variable",
    BoundTwice: "a name is bound twice",
    AlternativesDiffer: "the sides of an or-pattern bind different names or types",
    NoSuchMember: "the type is not one that this constructor or field may belong to",
    FieldMissing: "a field is missing",
    ImmutableField: "the field is not mutable",
    PrivateType: "values of a private type cannot be built or changed",
    PositionOutOfRange: "the position is outside the product or sum",
    NoClaim: "the certificate claims nothing",
    ClaimedTwice: "the program is claimed more than once",
    OtherProgram: "the context is not that of the program's items",
    NotExported: "the term is not a value that the program exports",
    NotFresh: "a type that must be a new variable is not",
    NotAWitness: "a witness has something other than functions, tuples and `map`",
    NotInverse: "a composition of the witnesses is not the identity",
    NotContractive: "an equation's body is only a variable or another equation",
    NotAnAtom: "a type that is ordered has parameters, or stands for another",
    NotAField: "a part of a record or a variant is not written as a field",
    NotRelated: "no rule relates types with these heads",
    Unjustified: "the premises are not those that the types need",
    ComponentReused: "one component is counted twice",
    CircularRefutation: "a refutation rests on itself or on a later one",
    Incomplete: "some value is covered by no case",
    Overlap: "some value is covered by two cases",
    OutOfScope: "a type or a module is used outside the functor, module type or expression that declares it",
    MalformedModule: "a module's shape or entries do not fit its location",
    MisplacedModule: "a module is not located where the term makes it",
    MadeTwice: "a module is made, a scope is entered or a module expression is used more than once",
    NoSuchEntry: "a module lacks a member or a part",
    NotAnImage: "a part of a copy is not what its model makes it",
    IncompleteSignature: "a signature that must be known in full lists only some of its members",
    NotAnInstance: "a value's type is not an instance of the one that the module gives it",
    DeclarationDiffers: "a module declares a type or an exception otherwise than the signature",
    LayoutDiffers: "the values of a type are not stored as the signature says",
    PrimitiveDiffers: "a value is not the primitive that the signature says",
    ModuleDiffers: "a module is not the kind of module, or the very one, that is needed",
    Captured: "a signature is matched from within itself",
    NotApplicative: "the body of an applicative functor makes types that its argument does not determine",
    NotASubtype: "a coercion's type is not above that of its expression",
    Undetermined: "the type that is matched does not determine a type that the constructor hides",
    TagsCollide: "two tags of one type are the same number when a program runs",
    MayBeFloat: "an unboxed constructor hides whether its argument is a float",
    NotRefuted: "a value may reach a refutation case",
    NotPredefined: "the type is not the one that OCaml predefines for this term",
    NotAtomic: "the field is not atomic",
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.place {
            Place::Certificate => {}
            Place::Entry(table, index) => write!(formatter, "{table} {index}: ")?,
            Place::Step(index, rule) => write!(formatter, "step {index} ({}): ", rule.name())?,
        }
        formatter.write_str(self.fault.message())
    }
}

impl std::error::Error for Error {}
