//! A certificate as a theorem in Coq, after the kernel's rules as `spec/coq` defines them. Each step
//! becomes a definition whose type is its conclusion and whose body applies one rule.

mod statement;
mod steps;

use crate::identifiers::Identifiers;
use rustc_hash::{FxHashMap, FxHashSet};
use typecert_kernel::{
    Certificate, Claim, Comparison, Kind, Program, Relation, StepId, Theorem, Ty, TypeId,
};
use typecert_syntax::print::Names;
use typecert_syntax::{Class, Diagnostic, Result, Tables};

const RULES: [&str; 3] =
    [include_str!("Types.v"), include_str!("Subtyping.v"), include_str!("Typing.v")];

struct Writer<'a> {
    certificate: &'a Certificate,
    theorem: &'a Theorem,
    tables: Tables,
    computed: FxHashMap<Ty, TypeId>,
    defined: FxHashSet<TypeId>,
    /// The definitions of the types that have been mentioned.
    types: String,
    /// There are recursive types, so equal types may be written differently.
    unfolds: bool,
}

fn declined(what: impl std::fmt::Display) -> Diagnostic {
    Diagnostic::new(Class::Declined, format!("not supported: {what} has no counterpart in Coq"))
}

fn list(items: impl IntoIterator<Item = String>) -> String {
    format!("[{}]", items.into_iter().collect::<Vec<_>>().join("; "))
}

fn relation(relation: Relation) -> String {
    format!("(Relation {} {})", relation.equal, relation.permutes)
}

/// The list that has a comparison, among those of one relation and one answer.
fn group(comparison: &Comparison) -> String {
    format!(
        "{}{}{}",
        if comparison.holds { "simulation" } else { "refutation" },
        u8::from(comparison.relation.equal),
        u8::from(comparison.relation.permutes)
    )
}

/// `theorem` only suggests what each step concludes. Coq believes none of it.
pub fn file(certificate: &Certificate, theorem: &Theorem) -> Result<String> {
    let program = &certificate.program;
    let tables = Tables::of(Program { terms: Vec::new(), ..program.clone() });
    let unfolds = program.declarations.iter().any(|declaration| declaration.kind == Kind::Equation);
    let mut writer = Writer {
        certificate,
        theorem,
        tables,
        computed: FxHashMap::default(),
        defined: FxHashSet::default(),
        types: String::new(),
        unfolds,
    };
    let steps: String = (0..)
        .map(StepId)
        .take(certificate.steps.len())
        .map(|id| writer.step(id))
        .collect::<Result<_>>()?;
    let (statement, comparisons, claims) =
        (writer.statement()?, writer.comparisons(), writer.claims()?);
    Ok(format!(
        "{}\n(** * The program *)\n\n{}\n{statement}\n(** * The derivation *)\n\n{comparisons}{steps}\n(** * The claims *)\n\n{claims}",
        RULES.join("\n"),
        writer.types
    ))
}

impl Writer<'_> {
    fn comparisons(&mut self) -> String {
        let mut groups = std::collections::BTreeMap::<String, (&Comparison, Vec<String>)>::new();
        for own in self.certificate.comparisons.iter().rev() {
            let entry = format!(
                "({}, {}, {})",
                self.written(own.left),
                self.written(own.right),
                list(own.numbers.iter().map(u32::to_string))
            );
            groups.entry(group(own)).or_insert((own, Vec::new())).1.push(entry);
        }
        let define = |(name, (like, entries)): (String, (&Comparison, Vec<String>))| {
            let check = format!(
                "is_{} P {} {name} = true",
                if like.holds { "simulation" } else { "refutation" },
                relation(like.relation)
            );
            format!(
                "Definition {name} : list comparison := [\n  {}].\nDefinition {name}_checked : {check} := eq_refl true <: {check}.\n",
                entries.join(";\n  ")
            )
        };
        groups.into_iter().map(define).collect()
    }

    /// What a comparison is about, and the proof of its answer.
    fn compared(&mut self, index: u32) -> (String, String) {
        let own = &self.certificate.comparisons[index as usize];
        let (types, name) =
            (format!("{} {}", self.written(own.left), self.written(own.right)), group(own));
        (
            format!("{} {types}", relation(own.relation)),
            format!(
                "({} {name}_checked {types} eq_refl)",
                if own.holds { "simulated" } else { "refuted" }
            ),
        )
    }

    fn solved(&mut self, types: [TypeId; 2], solution: &[(u32, TypeId)]) -> String {
        let bindings =
            list(solution.iter().map(|&(level, ty)| format!("({level}, {})", self.written(ty))));
        types
            .map(|ty| {
                if solution.is_empty() {
                    self.written(ty)
                } else {
                    format!("(solve {bindings} {})", self.written(ty))
                }
            })
            .join(" ")
    }

    fn claims(&mut self) -> Result<String> {
        let (certificate, mut identifiers, mut last) =
            (self.certificate, Identifiers::new(""), None);
        let (names, mut text) = (Names::new(&certificate.program), String::new());
        let mut theorems = vec![(
            "declarations_are_well_formed".to_owned(),
            "well_formed P = true".to_owned(),
            "eq_refl".to_owned(),
        )];
        for (n, claim) in certificate.claims.iter().enumerate() {
            theorems.push(match claim {
                Claim::Program(step) => {
                    last = *step;
                    let chain =
                        std::iter::successors(last, |step| certificate.steps[step.index()].context);
                    let context = self.context(last);
                    let (mut rest, mut tail) =
                        (format!("(NoItem P {context})"), format!("rest{n}"));
                    for step in chain {
                        text += &format!("Definition {tail} := OneItem P s{} {rest}.\n", step.0);
                        (rest, tail) = (tail, format!("rest{n}_{}", step.0));
                    }
                    text += &format!(
                        "Definition defined{} : items P [] definitions {context} := {rest}.\n",
                        last.map_or(0, |step| step.0 + 1)
                    );
                    (
                        identifiers.fresh("program") + "_is_well_typed",
                        "well_typed P definitions".into(),
                        format!("ex_intro _ _ defined{}", last.map_or(0, |step| step.0 + 1)),
                    )
                }
                Claim::Value { term, ty, step, .. } => {
                    let typing = if self.unfolds {
                        format!("(typed_as (b := {}) s{} eq_refl)", self.written(*ty), step.0)
                    } else {
                        format!("s{}", step.0)
                    };
                    let proof = format!(
                        "ex_intro _ {} (ex_intro _ {} (conj defined{} {}))",
                        self.context(last),
                        self.added(last, *step),
                        last.map_or(0, |step| step.0 + 1),
                        typing
                    );
                    (
                        format!("type_of_{}", identifiers.fresh(&names.brief_term(*term, 60))),
                        format!("has_type P definitions e{} {}", term.0, self.written(*ty)),
                        proof,
                    )
                }
                Claim::Instance { types, solution, step } => {
                    let context = self.context(certificate.steps[step.index()].context);
                    (
                        format!("instance{n}"),
                        format!(
                            "instance P {context} {}",
                            self.solved([types.left, types.right], solution)
                        ),
                        format!("s{}", step.0),
                    )
                }
                Claim::Unifies { types, solution } => (
                    format!("unifies{n}"),
                    format!(
                        "related P equality {}",
                        self.solved([types.left, types.right], solution)
                    ),
                    "ltac:(apply same_related; reflexivity)".into(),
                ),
                &Claim::Compared { comparison, .. } => {
                    let (about, proof) = self.compared(comparison);
                    (
                        format!("compared{n}"),
                        format!(
                            "{}related P {about}",
                            if certificate.comparisons[comparison as usize].holds {
                                ""
                            } else {
                                "~ "
                            }
                        ),
                        proof,
                    )
                }
                Claim::Isomorphic { .. } => {
                    return Err(declined("an isomorphism within a derivation"));
                }
            });
        }
        text.extend(theorems.iter().map(|(name, statement, proof)| {
            format!("\nTheorem {name} : {statement}.\nProof. exact ({proof}). Qed.\n")
        }));
        let all: String =
            theorems.iter().map(|theorem| format!("\n  let _ := {} in", theorem.0)).collect();
        Ok(text + &format!("\nDefinition certified :={all} tt.\nPrint Assumptions certified.\n"))
    }
}
