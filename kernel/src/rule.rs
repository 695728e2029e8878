//! The rules' names, with the systems that allow each and the operands that it takes.

use crate::System::{self, *};
use std::ops::RangeInclusive;

const MANY: usize = usize::MAX;

macro_rules! rules {
    ($($name:ident: $systems:pat, $types:expr, $numbers:expr;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Rule {
            $($name,)*
        }

        impl Rule {
            /// In the order of their codes in the binary format, so new rules go last.
            pub const ALL: &[Rule] = &[$(Rule::$name,)*];

            pub fn name(self) -> &'static str {
                match self {
                    $(Rule::$name => stringify!($name),)*
                }
            }

            pub fn is_in(self, system: System) -> bool {
                match self {
                    $(Rule::$name => matches!(system, $systems),)*
                }
            }

            /// How many types, and how many numbers, a step may give.
            pub fn operands(self) -> [RangeInclusive<usize>; 2] {
                match self {
                    $(Rule::$name => [$types, $numbers],)*
                }
            }
        }
    };
}

macro_rules! pure {
    () => {
        Simple | Ml | Split | RankN | F | FErased
    };
}

rules! {
    Fresh: _, 0..=0, 1..=1;
    Names: _, 1..=MANY, 0..=0;
    Bind: _, 0..=0, 0..=0;
    Define: _, 0..=0, 0..=0;
    Let: _, 0..=0, 0..=0;
    Generalise: Ocaml | RankN | FErased, 0..=1, 0..=0;
    Variable: _, 0..=MANY, 0..=0;
    Assumed: _, 0..=MANY, 0..=0;
    Annotate: _, 0..=MANY, 0..=0;
    Fun: _, 0..=0, 0..=0;
    Function: _, 0..=0, 0..=0;
    Apply: _, 0..=0, 0..=0;
    Case: _, 0..=0, 0..=0;
    Match: _, 0..=MANY, 0..=0;
    Literal: _, 0..=0, 0..=0;
    Tuple: _, 0..=0, 0..=0;
    List: _, 1..=1, 0..=0;
    Construct: _, 1..=MANY, 0..=0;
    Record: _, 1..=1, 0..=0;
    Update: _, 1..=1, 0..=0;
    Field: _, 1..=1, 0..=0;
    If: _, 0..=0, 0..=0;
    Sequence: Ocaml, 0..=0, 0..=0;
    Array: Ocaml, 1..=1, 0..=0;
    Assign: Ocaml, 1..=1, 0..=0;
    While: Ocaml, 0..=0, 0..=0;
    For: Ocaml, 0..=0, 0..=0;
    Assert: Ocaml, 1..=1, 0..=0;
    Try: Ocaml, 0..=0, 0..=0;
    LetException: Ocaml, 0..=0, 0..=0;
    Project: pure!(), 0..=0, 0..=0;
    Inject: pure!(), 1..=1, 0..=0;
    Choose: pure!(), 1..=1, 0..=0;
    Switch: pure!(), 1..=1, 0..=0;
    Fix: pure!(), 1..=1, 0..=0;
    ListChoose: pure!(), 2..=2, 0..=0;
    PatAny: _, 1..=1, 0..=0;
    PatVariable: _, 1..=1, 0..=0;
    PatLiteral: _, 0..=0, 0..=0;
    PatTuple: _, 0..=0, 0..=0;
    PatList: _, 1..=2, 0..=0;
    PatArray: Ocaml, 1..=1, 0..=0;
    PatConstruct: _, 1..=MANY, 0..=0;
    PatRecord: _, 1..=2, 0..=0;
    PatAlias: _, 0..=0, 0..=0;
    PatOr: _, 0..=0, 0..=0;
    PatAnnotate: _, 0..=MANY, 0..=0;
    PatException: Ocaml, 1..=1, 0..=0;
    SplitDefine: Split, 0..=MANY, 0..=0;
    Map: _, 2..=2, 0..=0;
    TypeFun: F, 0..=0, 0..=0;
    TypeApply: F, 0..=MANY, 0..=0;
    LetType: F, 0..=MANY, 0..=0;
    Pack: F, 0..=MANY, 0..=0;
    PatUnpack: F, 2..=2, 0..=0;
    Subsume: Ocaml | RankN | FErased, 0..=0, 0..=0;
    InstSame: Ocaml | RankN | FErased, 1..=1, 0..=0;
    InstArrow: RankN, 0..=0, 0..=0;
    InstLeft: Ocaml | RankN | FErased, 1..=MANY, 0..=0;
    InstRight: RankN, 1..=1, 0..=0;
}
