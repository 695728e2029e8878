//! The table of rules: the systems that have each, and the operands that a step of it gives.

use super::system::System::{self, F, FErased, Ocaml, RankN, Split, Sub, SubI16};
use Count::{AtLeast, Between, Exactly};

/// How many of something are allowed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Count {
    /// Just so many.
    Exactly(usize),
    /// So many, or more.
    AtLeast(usize),
    /// From the first number to the second, both included.
    Between(usize, usize),
}

impl Count {
    /// Whether there may be this many.
    pub fn allows(self, count: usize) -> bool {
        match self {
            Exactly(number) => count == number,
            AtLeast(least) => count >= least,
            Between(least, most) => (least..=most).contains(&count),
        }
    }
}

const NONE: Count = Exactly(0);
const ONE: Count = Exactly(1);
const TWO: Count = Exactly(2);
const ANY: Count = AtLeast(0);

/// Matches every system but `Ocaml`.
macro_rules! pure {
    () => {
        System::Simple | System::Ml | System::Hope | Split | RankN | F | FErased | Sub | SubI16
    };
}

/// Defines `Rule` from a table, so that all there is to say of a rule is on one line.
macro_rules! rules {
    ($($name:ident in $systems:pat, types $types:expr, numbers $numbers:expr;)*) => {
        /// A rule of inference. `steps.rs` leads to the function that states and checks each.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Rule {
            $(#[doc = concat!("A rule of the systems `", stringify!($systems), "`.")] $name,)*
        }

        impl Rule {
            /// In the order of their codes in the binary format, so new rules go last.
            pub const ALL: &[Rule] = &[$(Rule::$name,)*];

            /// Its name in the spec, in the text format and in a printed derivation.
            pub fn name(self) -> &'static str {
                match self { $(Rule::$name => stringify!($name),)* }
            }

            /// Whether a system has this rule.
            pub fn is_in(self, system: System) -> bool {
                match self { $(Rule::$name => matches!(system, $systems),)* }
            }

            /// How many types a step of this rule may give.
            pub fn types(self) -> Count {
                match self { $(Rule::$name => $types,)* }
            }

            /// How many numbers a step of this rule may give.
            pub fn numbers(self) -> Count {
                match self { $(Rule::$name => $numbers,)* }
            }
        }
    };
}

rules! {
    Fresh in _, types NONE, numbers ONE;
    Names in _, types AtLeast(1), numbers NONE;
    Bind in _, types NONE, numbers NONE;
    Define in _, types ANY, numbers ANY;
    Let in _, types NONE, numbers NONE;
    Generalise in Ocaml | RankN | FErased, types Between(0, 1), numbers NONE;
    Variable in _, types ANY, numbers NONE;
    Assumed in _, types ANY, numbers NONE;
    Annotate in _, types ANY, numbers NONE;
    Fun in _, types NONE, numbers ANY;
    Function in _, types NONE, numbers ANY;
    Apply in _, types NONE, numbers NONE;
    Case in _, types NONE, numbers NONE;
    Match in _, types ANY, numbers ANY;
    Literal in _, types NONE, numbers NONE;
    Tuple in _, types NONE, numbers NONE;
    List in _, types ONE, numbers NONE;
    Construct in _, types AtLeast(1), numbers NONE;
    Record in _, types ONE, numbers NONE;
    Update in _, types ONE, numbers NONE;
    Field in _, types ONE, numbers NONE;
    If in _, types NONE, numbers NONE;
    Sequence in Ocaml, types NONE, numbers NONE;
    Array in Ocaml, types ONE, numbers NONE;
    Assign in Ocaml, types ONE, numbers NONE;
    While in Ocaml, types Between(0, 1), numbers NONE;
    For in Ocaml, types NONE, numbers NONE;
    Assert in Ocaml, types ONE, numbers NONE;
    Try in Ocaml, types NONE, numbers NONE;
    LetException in Ocaml, types NONE, numbers NONE;
    Project in pure!(), types NONE, numbers NONE;
    Inject in pure!(), types ONE, numbers NONE;
    Choose in pure!(), types ONE, numbers NONE;
    Switch in pure!(), types ONE, numbers NONE;
    Fix in pure!(), types ONE, numbers NONE;
    ListChoose in pure!(), types TWO, numbers NONE;
    PatAny in _, types ONE, numbers NONE;
    PatVariable in _, types ONE, numbers NONE;
    PatLiteral in _, types NONE, numbers NONE;
    PatTuple in _, types NONE, numbers NONE;
    PatList in _, types Between(1, 2), numbers NONE;
    PatArray in Ocaml, types ONE, numbers NONE;
    PatConstruct in _, types AtLeast(1), numbers NONE;
    PatRecord in _, types Between(1, 2), numbers NONE;
    PatAlias in _, types NONE, numbers NONE;
    PatOr in _, types NONE, numbers NONE;
    PatAnnotate in _, types ANY, numbers NONE;
    PatException in Ocaml, types ONE, numbers NONE;
    SplitDefine in Split, types ANY, numbers NONE;
    Map in _, types TWO, numbers NONE;
    TypeFun in F, types NONE, numbers NONE;
    TypeApply in F, types ANY, numbers NONE;
    LetType in F, types ANY, numbers NONE;
    Pack in F, types ANY, numbers NONE;
    PatUnpack in F, types TWO, numbers NONE;
    Subsume in Ocaml | RankN | FErased, types NONE, numbers NONE;
    InstSame in Ocaml | RankN | FErased, types ONE, numbers NONE;
    InstArrow in RankN, types NONE, numbers NONE;
    InstLeft in Ocaml | RankN | FErased, types AtLeast(1), numbers NONE;
    InstRight in RankN, types ONE, numbers NONE;
    Coerce in Sub | SubI16, types NONE, numbers ONE;
    Structure in Sub | SubI16, types NONE, numbers NONE;
    Select in Sub | SubI16, types NONE, numbers NONE;
    Tag in Sub | SubI16, types NONE, numbers NONE;
    PatTag in Sub | SubI16, types ONE, numbers NONE;
    Add in Sub | SubI16, types ONE, numbers NONE;
    Equals in Sub | SubI16, types ONE, numbers NONE;
    Nonsense in SubI16, types NONE, numbers NONE;
    LabelledFun in Ocaml, types NONE, numbers NONE;
    LabelledApply in Ocaml, types NONE, numbers NONE;
    ApplyInOrder in Ocaml, types NONE, numbers NONE;
    ApplyPlain in Ocaml, types NONE, numbers NONE;
    Format in Ocaml, types ANY, numbers ONE;
    Lazy in Ocaml, types ONE, numbers NONE;
    PatLazy in Ocaml, types ONE, numbers NONE;
    LocalType in Ocaml, types AtLeast(1), numbers NONE;
    Enter in Ocaml, types NONE, numbers ONE;
    Member in Ocaml, types ONE, numbers NONE;
    Path in Ocaml, types NONE, numbers NONE;
    Struct in Ocaml, types NONE, numbers NONE;
    Functor in Ocaml, types NONE, numbers NONE;
    Application in Ocaml, types NONE, numbers NONE;
    Ascribe in Ocaml, types NONE, numbers NONE;
    Contents in Ocaml, types NONE, numbers NONE;
    Module in Ocaml, types NONE, numbers NONE;
    Fits in Ocaml, types NONE, numbers NONE;
    LetModule in Ocaml, types NONE, numbers NONE;
    Package in Ocaml, types ONE, numbers NONE;
    NewType in Ocaml, types ONE, numbers NONE;
    Variant in Ocaml, types ONE, numbers NONE;
    PatVariant in Ocaml, types Between(1, 2), numbers NONE;
    Send in Ocaml, types NONE, numbers NONE;
    Widen in Ocaml, types ANY, numbers NONE;
    Cast in Ocaml, types ONE, numbers NONE;
    PatCast in Ocaml, types Between(1, 2), numbers NONE;
    PatKnown in Ocaml, types AtLeast(1), numbers NONE;
    PatNaming in Ocaml, types AtLeast(1), numbers NONE;
    Refute in Ocaml, types ONE, numbers AtLeast(1);
    PatEffect in Ocaml, types NONE, numbers NONE;
    LabelledTuple in Ocaml, types NONE, numbers NONE;
    PatLabelledTuple in Ocaml, types ONE, numbers NONE;
    OtherArray in Ocaml, types ONE, numbers NONE;
    PatOtherArray in Ocaml, types ONE, numbers NONE;
    AtomicLocation in Ocaml, types TWO, numbers NONE;
    ExtensionConstructor in Ocaml, types ONE, numbers NONE;
    Rest in Ocaml, types NONE, numbers NONE;
}
