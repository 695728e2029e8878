//! How Coq and Agda write the same things. Every compound term comes in parentheses.

const COQ: &str = include_str!("prelude.v");
const AGDA: &str = include_str!("prelude.agda");

/// The names that the preludes and the theorems use.
pub(super) const OWN_NAMES: &str = "x ext pair fst snd unit tt list option nil cons none some refl eq trans cong \
forward backward pairEta unitEta listMap listFuse listSame optionMap optionFuse optionSame both lzero lsuc";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Dialect {
    Coq,
    Agda,
}

impl Dialect {
    fn pick<Choice>(self, coq: Choice, agda: Choice) -> Choice {
        if self == Dialect::Coq { coq } else { agda }
    }

    pub fn keywords(self) -> &'static str {
        self.pick("as at by cofix else end exists exists2 fix for forall fun if in is let match mod of return then using where with",
"abstract coinductive constructor data do field forall hiding import in inductive infix infixl infixr instance \
interleaved let macro module mutual open overlap pattern postulate primitive private public quote quoteTerm \
record renaming rewrite syntax tactic to unquote unquoteDecl unquoteDef using variable where with Set Prop")
    }

    pub fn sort(self) -> &'static str {
        self.pick("Type", "Set")
    }

    pub fn unit(self) -> &'static str {
        self.pick("unit", "⊤")
    }

    /// Agda's `⊤` has η, and Coq's `unit` has not.
    pub fn has_unit_eta(self) -> bool {
        self == Dialect::Agda
    }

    pub fn reflexivity(self) -> &'static str {
        self.pick("eq_refl", "refl")
    }

    pub fn joint(self) -> &'static str {
        self.pick("_", "-")
    }

    pub fn arrow(self, from: &str, to: &str) -> String {
        format!("({from} {} {to})", self.pick("->", "→"))
    }

    pub fn lambda(self, name: &str, body: &str) -> String {
        let (keyword, arrow) = self.pick(("(fun ", "=>"), ("(λ ", "→"));
        match body.strip_prefix(keyword) {
            Some(rest) => format!("{keyword}{name} {rest}"),
            None => format!("{keyword}{name} {arrow} {body})"),
        }
    }

    pub fn for_all(self, name: &str, ty: &str, body: &str) -> String {
        match self {
            Dialect::Coq => format!("(forall {name} : {ty}, {body})"),
            Dialect::Agda => format!("(({name} : {ty}) → {body})"),
        }
    }

    pub fn for_all_types(self, names: &[String], body: &str) -> String {
        if names.is_empty() {
            body.into()
        } else {
            self.for_all(&names.join(" "), self.sort(), body)
        }
    }

    pub fn equation(self, left: &str, right: &str) -> String {
        format!("({left} {} {right})", self.pick("=", "≡"))
    }

    /// An equation whose sides need their type to be read.
    pub fn equation_at(self, ty: &str, left: &str, right: &str) -> String {
        match self {
            Dialect::Coq => format!("(@eq {ty} {left} {right})"),
            Dialect::Agda => format!("(_≡_ {{A = {ty}}} {left} {right})"),
        }
    }

    pub fn type_definition(self, name: &str, ty: &str) -> String {
        match self {
            Dialect::Coq => format!("\nDefinition {name} := {ty}.\n"),
            Dialect::Agda => format!("\n  {name} = {ty}\n"),
        }
    }

    pub fn definition(self, name: &str, ty: &str, term: &str) -> String {
        match self {
            Dialect::Coq => format!("\nDefinition {name} : {ty} :=\n  {term}.\n"),
            Dialect::Agda => format!("\n  {name} : {ty}\n  {name} = {term}\n"),
        }
    }

    pub fn theorem(self, notes: &[&str], name: &str, statement: &str, proof: &str) -> String {
        let (open, close) = self.pick(("(* ", " *)"), ("  -- ", ""));
        let notes: String = notes.iter().map(|note| format!("\n{open}{note}{close}")).collect();
        match self {
            Dialect::Coq => {
                format!("{notes}\nTheorem {name} : {statement}.\nProof. exact {proof}. Qed.\n")
            }
            Dialect::Agda => notes + &self.definition(name, statement, proof),
        }
    }

    /// Opaque types are parameters of the whole. Under quantifiers, Agda's must take large types too.
    pub fn file(
        self,
        module: &str,
        constants: &[String],
        constructors: &[(String, usize)],
        quantified: bool,
        body: &str,
    ) -> String {
        let kind = |arity: usize| {
            if self != Dialect::Agda || !quantified || arity == 0 {
                return (0..arity)
                    .fold(self.sort().to_owned(), |kind, _| self.arrow(self.sort(), &kind));
            }
            let levels: Vec<String> = (0..arity).map(|number| format!("ℓ{number}")).collect();
            format!(
                "∀ {{{}}} → Set {} → Set ({})",
                levels.join(" "),
                levels.join(" → Set "),
                levels.join(" ⊔ ")
            )
        };
        let all = constants
            .iter()
            .map(|name| (name, 0))
            .chain(constructors.iter().map(|(name, arity)| (name, *arity)));
        let parameters: String =
            all.map(|(name, arity)| format!(" ({name} : {})", kind(arity))).collect();
        match self {
            Dialect::Coq if parameters.is_empty() => format!("{COQ}{body}"),
            Dialect::Coq => format!(
                "{COQ}\nSection Isomorphism.\nContext{parameters}.\n{body}\nEnd Isomorphism.\n"
            ),
            Dialect::Agda => {
                format!("{}\nmodule _{parameters} where\n{body}", AGDA.replace("MODULE", module))
            }
        }
    }
}
