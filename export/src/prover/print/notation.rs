//! How each prover spells the same things.

use crate::prover::dialect::Dialect;
use crate::prover::tree::{Container, MapLaw, Size};

pub(super) struct Notation {
    /// The keywords, and the names that a file uses, which a variable could otherwise be given.
    pub reserved: &'static str,
    small_universe: &'static str,
    large_universe: &'static str,
    pub bool_type: &'static str,
    pub unit_type: &'static str,
    pub unit_value: &'static str,
    list: ContainerNames,
    option: ContainerNames,
    /// What follows a parameter's type, a product's factor, and a tuple's component.
    pub arrow: &'static str,
    pub times: &'static str,
    pub comma: &'static str,
    /// What stands before and after the parameters of a function.
    pub function: [&'static str; 2],
    /// What stands before and after the variables of a quantifier, with their universe.
    pub forall: [&'static str; 2],
    /// What stands around the name and the value of an implicit argument.
    pub named_argument: [&'static str; 3],
    pub equals: &'static str,
    /// What joins the words of a name.
    pub joint: &'static str,
    pub reflexivity: &'static str,
    pub extensionality: &'static str,
    pub equal_pairs: &'static str,
    unary_congruence: &'static str,
}

pub(super) struct ContainerNames {
    pub ty: &'static str,
    pub map: &'static str,
}

const COQ: Notation = Notation {
    reserved: "as at by cofix else end exists exists2 fix for forall fun if in is let match mod of \
               return then using where with \
               backward bool ext forward fst list option snd tt unit",
    small_universe: "Type",
    large_universe: "Type",
    bool_type: "bool",
    unit_type: "unit",
    unit_value: "tt",
    list: ContainerNames { ty: "list", map: "List.map" },
    option: ContainerNames { ty: "option", map: "option_map" },
    arrow: " ->",
    times: " *",
    comma: ",",
    function: ["fun", "=>"],
    forall: ["forall ", ","],
    named_argument: ["(", " := ", ")"],
    equals: "=",
    joint: "_",
    reflexivity: "reflexivity",
    extensionality: "ext",
    equal_pairs: "injective_projections",
    unary_congruence: "f_equal",
};

const AGDA: Notation = Notation {
    reserved: "abstract codata coinductive constructor data do field forall hiding import in \
               inductive infix infixl infixr instance interleaved let macro module mutual opaque \
               open overlap pattern postulate primitive private public quote quoteContext \
               quoteGoal quoteTerm record renaming rewrite syntax tactic to unfolding unquote \
               unquoteDecl unquoteDef using variable where with \
               backward cong ext false forward fst just nothing refl snd true tt",
    small_universe: "Set",
    large_universe: "Set₁",
    bool_type: "Bool",
    unit_type: "⊤",
    unit_value: "tt",
    list: ContainerNames { ty: "List", map: "list-map" },
    option: ContainerNames { ty: "Maybe", map: "maybe-map" },
    arrow: " →",
    times: " ×",
    comma: " ,",
    function: ["λ", "→"],
    forall: ["(", ") →"],
    named_argument: ["{", " = ", "}"],
    equals: "≡",
    joint: "-",
    reflexivity: "refl",
    extensionality: "ext",
    equal_pairs: "equal-pairs",
    unary_congruence: "cong",
};

const LEAN: Notation = Notation {
    reserved: "abbrev at attribute axiom bif break by calc catch class coinductive continue def \
               deriving do dsimproc elab else end example exists export extends finally for forall \
               from fun generalizing have haveI hiding idbg if import in include inductive \
               inferInstanceAs infix infixl infixr initialize instance let letI local \
               logNamedError logNamedErrorAt logNamedWarning logNamedWarningAt macro match matches \
               meta mut mutual namespace nofun nomatch noncomputable nonrec notation omit opaque \
               open partial postfix prefix private protected public renaming repeat reprove return \
               scoped seal section show simproc sorry structure suffices syntax then theorem \
               throwError throwErrorAt throwNamedError throwNamedErrorAt try universe unless \
               unsafe unseal until using variable where while with \
               backward congrArg forward funext rfl",
    small_universe: "Type",
    large_universe: "Type 1",
    bool_type: "Bool",
    unit_type: "Unit",
    unit_value: "()",
    list: ContainerNames { ty: "List", map: "List.map" },
    option: ContainerNames { ty: "Option", map: "Option.map" },
    arrow: " →",
    times: " ×",
    comma: ",",
    function: ["fun", "=>"],
    forall: ["∀ ", ","],
    named_argument: ["(", " := ", ")"],
    equals: "=",
    joint: "_",
    reflexivity: "rfl",
    extensionality: "funext",
    equal_pairs: "Prod.ext",
    unary_congruence: "congrArg",
};

impl Notation {
    pub fn of(dialect: Dialect) -> &'static Notation {
        match dialect {
            Dialect::Coq => &COQ,
            Dialect::Agda => &AGDA,
            Dialect::Lean => &LEAN,
        }
    }

    pub fn is_reserved(&self, word: &str) -> bool {
        self.reserved.split_whitespace().any(|reserved| reserved == word)
    }

    pub fn universe(&self, size: Size) -> &'static str {
        match size {
            Size::Small => self.small_universe,
            Size::Large => self.large_universe,
        }
    }

    pub fn container(&self, container: Container) -> &ContainerNames {
        match container {
            Container::List => &self.list,
            Container::Option => &self.option,
        }
    }

    // A variable's name has no joint, so none can hide one of the following.

    pub fn joined(&self, first: &str, second: &str) -> String {
        format!("{first}{}{second}", self.joint)
    }

    pub fn congruence(&self, arguments: usize) -> String {
        if arguments == 1 {
            return self.unary_congruence.to_owned();
        }
        self.joined("congruence", &arguments.to_string())
    }

    pub fn map_law(&self, law: MapLaw) -> String {
        let (container, property) = match law {
            MapLaw::Identity(container) => (container, "identity"),
            MapLaw::Inverse(container) => (container, "inverse"),
        };
        self.joined(&self.container(container).ty.to_lowercase(), property)
    }
}
