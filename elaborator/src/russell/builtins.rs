//! The data types `Int` and `Bool`: their operations, with signatures and translations.

use super::checker::{Checked, Checker};
use super::tree::{ANONYMOUS, Kind, Node, Tree, Variable};
use Slot::{AnyType, Bool, Int, OfFirstParameter};

/// The signature of a built-in operation's parameter or result.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Slot {
    Int,
    Bool,
    /// Any data type.
    AnyType,
    /// A value of the data type that is the first parameter.
    OfFirstParameter,
}

struct Operation {
    name: &'static str,
    parameters: &'static [Slot],
    result: Slot,
    /// An expression of system `f`.
    translation: &'static str,
}

const fn operation(
    name: &'static str,
    parameters: &'static [Slot],
    result: Slot,
    translation: &'static str,
) -> Operation {
    Operation { name, parameters, result, translation }
}

/// A data type that every program has.
pub(super) struct Builtin {
    /// The variable that has its operations in the translation.
    name: &'static str,
    /// The slot that stands for its own values.
    itself: Slot,
    operations: &'static [Operation],
}

/// The integers.
pub(super) const INT: Builtin = Builtin {
    name: "int'",
    itself: Int,
    operations: &[
        operation("zero", &[], Int, "fun () -> 0"),
        operation("one", &[], Int, "fun () -> 1"),
        operation("succ", &[Int], Int, "succ"),
        operation("pred", &[Int], Int, "pred"),
        operation("add", &[Int, Int], Int, "( + )"),
        operation("sub", &[Int, Int], Int, "( - )"),
        operation("mul", &[Int, Int], Int, "( * )"),
        operation("equal", &[Int, Int], Bool, "( = ) #[int]"),
        operation("less", &[Int, Int], Bool, "( < ) #[int]"),
    ],
};

/// The truth values.
pub(super) const BOOL: Builtin = Builtin {
    name: "bool'",
    itself: Bool,
    operations: &[
        operation("true", &[], Bool, "fun () -> true"),
        operation("false", &[], Bool, "fun () -> false"),
        operation("not", &[Bool], Bool, "not"),
        operation("and", &[Bool, Bool], Bool, "( && )"),
        operation("or", &[Bool, Bool], Bool, "( || )"),
        operation("equal", &[Bool, Bool], Bool, "( = ) #[bool]"),
        operation(
            "cond",
            &[AnyType, Bool, OfFirstParameter, OfFirstParameter],
            OfFirstParameter,
            "fun #['t] (_ : unit) (c : bool) (a : 't) (b : 't) -> if c then a else b",
        ),
    ],
};

impl Builtin {
    /// The line of the translation that defines it: the tuple of its operations and `()`.
    pub(super) fn definition(&self) -> String {
        let component = |operation: &Operation| format!("({}), ", operation.translation);
        let components: String = self.operations.iter().map(component).collect();
        format!("let {} = ({components}())\n", self.name)
    }
}

impl Checker {
    /// Checks a use of `Int` or of `Bool`.
    pub(super) fn builtin(&mut self, builtin: &Builtin) -> Checked {
        let itself = self.numbering.fresh("s");
        let mut names = Vec::new();
        let mut signatures = Vec::new();
        for operation in builtin.operations {
            names.push(operation.name.into());
            signatures.push(self.builtin_operation(builtin, &itself, operation));
        }
        let signature = Node::made(Kind::TypeSignature(names), vec![itself], signatures);
        Checked { signature, text: builtin.name.into() }
    }

    /// The signature of an operation. It speaks of its own data type as `itself`, so that it holds
    /// by whatever expression that type is reached.
    fn builtin_operation(
        &mut self,
        builtin: &Builtin,
        itself: &Variable,
        operation: &Operation,
    ) -> Tree {
        let mut parameters = Vec::new();
        for &slot in operation.parameters {
            let name = if slot == AnyType { "t" } else { ANONYMOUS };
            parameters.push(self.numbering.fresh(name));
        }
        let mut signatures = Vec::new();
        for &slot in operation.parameters.iter().chain([&operation.result]) {
            signatures.push(match slot {
                _ if slot == builtin.itself => itself.used(),
                Int => Node::leaf(Kind::Int),
                Bool => Node::leaf(Kind::Bool),
                AnyType => Node::any_type(self.numbering.fresh(ANONYMOUS)),
                OfFirstParameter => parameters[0].used(),
            });
        }
        Node::made(Kind::FunSignature, parameters, signatures)
    }
}
