//! The rules' names, with the systems that allow each and the operands that it takes.

use crate::System;
use std::ops::RangeInclusive;

const MANY: usize = usize::MAX;

macro_rules! rules {
    ($($name:ident: $systems:ident, $types:expr, $numbers:expr;)*) => {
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
                    $(Rule::$name => $systems(system),)*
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

fn all(_: System) -> bool {
    true
}

fn ocaml(system: System) -> bool {
    system == System::Ocaml
}

fn pure(system: System) -> bool {
    system.is_pure()
}

rules! {
    Fresh: all, 0..=0, 1..=1;
    Names: all, 1..=MANY, 0..=0;
    Bind: all, 0..=0, 0..=0;
    Define: all, 0..=0, 0..=0;
    Let: all, 0..=0, 0..=0;
    Generalise: ocaml, 0..=0, 0..=0;
    Variable: all, 0..=MANY, 0..=0;
    Assumed: all, 0..=MANY, 0..=0;
    Annotate: all, 0..=MANY, 0..=0;
    Fun: all, 0..=0, 0..=0;
    Function: all, 0..=0, 0..=0;
    Apply: all, 0..=0, 0..=0;
    Case: all, 0..=0, 0..=0;
    Match: all, 0..=MANY, 0..=0;
    Literal: all, 0..=0, 0..=0;
    Tuple: all, 0..=0, 0..=0;
    List: all, 1..=1, 0..=0;
    Construct: all, 1..=1, 0..=0;
    Record: all, 1..=1, 0..=0;
    Update: all, 1..=1, 0..=0;
    Field: all, 1..=1, 0..=0;
    If: all, 0..=0, 0..=0;
    Sequence: ocaml, 0..=0, 0..=0;
    Array: ocaml, 1..=1, 0..=0;
    Assign: ocaml, 1..=1, 0..=0;
    While: ocaml, 0..=0, 0..=0;
    For: ocaml, 0..=0, 0..=0;
    Assert: ocaml, 1..=1, 0..=0;
    Try: ocaml, 0..=0, 0..=0;
    LetException: ocaml, 0..=0, 0..=0;
    Project: pure, 0..=0, 0..=0;
    Inject: pure, 1..=1, 0..=0;
    Choose: pure, 1..=1, 0..=0;
    Switch: pure, 1..=1, 0..=0;
    Fix: pure, 1..=1, 0..=0;
    ListChoose: pure, 2..=2, 0..=0;
    PatAny: all, 1..=1, 0..=0;
    PatVariable: all, 1..=1, 0..=0;
    PatLiteral: all, 0..=0, 0..=0;
    PatTuple: all, 0..=0, 0..=0;
    PatList: all, 1..=2, 0..=0;
    PatArray: ocaml, 1..=1, 0..=0;
    PatConstruct: all, 1..=2, 0..=0;
    PatRecord: all, 1..=2, 0..=0;
    PatAlias: all, 0..=0, 0..=0;
    PatOr: all, 0..=0, 0..=0;
    PatAnnotate: all, 0..=MANY, 0..=0;
    PatException: ocaml, 1..=1, 0..=0;
}
