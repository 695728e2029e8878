//! What each rule in `Typing.v` takes after its context and the contents of its form: the types and
//! counts that Coq cannot infer, the proofs of its premises, and `eq_refl` for its side conditions,
//! which Coq decides by computation.

use super::comparisons::Compared;
use super::notation::{Premises, context_name, list, step_name, subject_name};
use super::{Writer, declined};
use typecert_kernel::{Head, Judgement, Rule, Step, StepId, Ty};
use typecert_syntax::Result;

/// The pieces of one step from which its arguments are put together. Where a step lacks a piece, its
/// rule does not use it, and it is empty.
struct Pieces<'a> {
    step: Step<'a>,
    /// Its first premise. A step that has none stands here itself.
    first: StepId,
    /// Its premises after the first.
    rest: &'a [StepId],
    /// The premises of a pattern are patterns, and those of an expression are mostly expressions.
    kind: Premises,
    /// The types that the step supplies to its rule.
    operands: Vec<String>,
    /// The type of its expression or pattern.
    ty: String,
    /// The head of that type.
    head: Option<Head>,
    /// The arguments of that type.
    type_parts: &'a [Ty],
}

impl<'a> Writer<'a> {
    pub(super) fn arguments(&mut self, id: StepId) -> Result<String> {
        let pieces = self.pieces(id);
        let Pieces { first, rest, ty, .. } = &pieces;
        match pieces.step.rule {
            // These four have no side condition of their own.
            Rule::Literal | Rule::PatLiteral => Ok(String::new()),
            Rule::PatAlias => Ok(format!("{ty} {}", self.premise(*first))),
            Rule::PatOr => {
                let sides = rest.iter().map(|&side| self.premise(side) + " eq_refl");
                let sides = Premises::Alternatives.chain(sides);
                Ok(format!("{ty} {} {sides}", self.premise(*first)))
            }
            Rule::Construct | Rule::PatConstruct if pieces.head == Some(Head::Product) => {
                Err(declined("`()` as a constructor"))
            }
            _ => Ok(self.before_side_condition(&pieces)? + " eq_refl"),
        }
    }

    fn pieces(&mut self, id: StepId) -> Pieces<'a> {
        let step = self.step(id);
        let mut operands = Vec::new();
        for &operand in step.types {
            operands.push(self.written(operand));
        }
        let (kind, ty) = match self.judgement(id) {
            Judgement::Pattern(pattern) => (Premises::Patterns, Some(pattern.ty)),
            Judgement::Typing(typing) => (Premises::Typings, Some(typing.ty)),
            _ => (Premises::Typings, None),
        };
        let node = ty.map(|ty| self.theorem.ty(ty));
        Pieces {
            step,
            first: step.premises.first().copied().unwrap_or(id),
            rest: step.premises.get(1..).unwrap_or_default(),
            kind,
            operands,
            ty: ty.map(|ty| self.computed(ty)).unwrap_or_default(),
            head: node.map(|node| node.head),
            type_parts: node.map_or(&[], |node| node.args),
        }
    }

    /// The table of the rules that end with a side condition, in the order of their arguments.
    fn before_side_condition(&mut self, pieces: &Pieces) -> Result<String> {
        let &Pieces { step, first, rest, kind, ref operands, ref ty, type_parts, .. } = pieces;
        let premises = step.premises;
        let count = premises.len();
        let operand = operands.first().map_or("", String::as_str);
        let all_operands = list(operands.iter().cloned());
        let later_operands = list(operands.iter().skip(1).cloned());
        // Where Coq reads a type off a premise, that premise is given exactly as it was stated.
        // Elsewhere the rule knows the type that it needs, and the premise is converted to it.
        let exact_first = step_name(first);
        let first_proof = self.premise(first);
        let all_proofs = self.premises(kind, premises);
        Ok(match step.rule {
            Rule::Variable | Rule::Assumed => all_operands,
            Rule::PatAny
            | Rule::PatVariable
            | Rule::Fix
            | Rule::ListChoose
            | Rule::Add
            | Rule::Equals
            | Rule::InstSame => operands.join(" "),
            Rule::Annotate | Rule::PatAnnotate | Rule::Pack => {
                format!("{all_operands} {first_proof}")
            }
            Rule::TypeApply | Rule::LetType => format!("{all_operands} {exact_first}"),
            Rule::Let | Rule::TypeFun | Rule::Tag | Rule::InstArrow | Rule::Subsume => {
                premises.iter().copied().map(step_name).collect::<Vec<_>>().join(" ")
            }
            Rule::Generalise | Rule::InstRight => {
                format!("{} {operand} {exact_first}", self.added_variables(step.context, first))
            }
            Rule::InstLeft => format!("{operand} {later_operands} {first_proof}"),
            Rule::Fun => self.function(premises),
            Rule::Case => self.case(premises),
            Rule::Function => {
                let from = self.computed(type_parts[0]);
                let to = self.computed(type_parts[1]);
                format!("{from} {to} {}", self.premises(Premises::Cases, premises))
            }
            Rule::Match => {
                let cases = self.premises(Premises::Cases, rest);
                format!("{all_operands} {ty} {exact_first} {cases}")
            }
            Rule::Apply => {
                format!("{} {ty} {first_proof} {}", self.types_of(rest), kind.exactly(rest))
            }
            Rule::Tuple | Rule::PatTuple => {
                format!("{} {}", self.types_of(premises), kind.exactly(premises))
            }
            Rule::List | Rule::PatList => format!("{operand} {count} {all_proofs}"),
            Rule::Construct | Rule::PatConstruct => {
                format!("{operand} {later_operands} {count} {all_proofs}")
            }
            Rule::Record | Rule::PatRecord => format!("{operand} {all_proofs}"),
            Rule::Update => {
                let record = self.type_of(first);
                let fields = self.premises(kind, rest);
                format!("{operand} (arguments P {record}) {first_proof} {fields}")
            }
            Rule::Field | Rule::PatUnpack => format!("{} {first_proof}", operands.join(" ")),
            Rule::If | Rule::Switch => {
                format!("{ty} {} {first_proof} {}", rest.len(), self.premises(kind, rest))
            }
            Rule::Project | Rule::Select => {
                format!("(arguments P {}) {first_proof}", self.type_of(first))
            }
            Rule::Inject | Rule::PatTag => format!("(arguments P {operand}) {first_proof}"),
            Rule::Choose => {
                let summands = self.all_computed(self.theorem.ty(type_parts[0]).args);
                format!("{summands} {operand} {all_proofs}")
            }
            Rule::Structure => format!("{} {all_proofs}", self.all_computed(type_parts)),
            Rule::Coerce => {
                let Compared { subject, proof } = self.compared(step.numbers[0]);
                format!("{subject} {first_proof} {proof}")
            }
            Rule::Nonsense => subject_name(step),
            rule => return Err(declined(&format!("the rule `{}`", rule.name()))),
        })
    }

    /// The premises of `Fun` are its parameters, and then its body.
    fn function(&mut self, premises: &[StepId]) -> String {
        let last = premises.len() - 1;
        let body = premises[last];
        format!("{} {}", self.under_parameters(&premises[..last], body), step_name(body))
    }

    /// The premises of `Case` are its pattern, its guard if it has one, and its body.
    fn case(&mut self, premises: &[StepId]) -> String {
        let last = premises.len() - 1;
        let guards = &premises[1..last];
        let body = premises[last];
        let context = self.under_parameters(&premises[..1], body);
        let guard_proofs = self.premises(Premises::Typings, guards);
        format!("{} {context} {guard_proofs} {}", guards.len(), step_name(body))
    }

    /// The proof that the context of `body` is the one under these parameters.
    fn under_parameters(&mut self, parameters: &[StepId], body: StepId) -> String {
        let mut text = String::new();
        for &parameter in parameters {
            let opened = match self.judgement(parameter) {
                Judgement::Pattern(pattern) => pattern.opened.len(),
                _ => 0,
            };
            // A pattern that opens existential types is under a step that adds a variable for each.
            // The rule wants the context before that step.
            let outer = match self.step(parameter).context {
                Some(fresh) if opened > 0 => self.step(fresh).context,
                context => context,
            };
            let outer = context_name(outer);
            let ty = self.type_of(parameter);
            let proof = step_name(parameter);
            text += &format!("(OneParameter P {outer} {opened} {ty} {proof} eq_refl ");
        }
        let inner = context_name(self.step(body).context);
        format!("{text}(NoParameter P {inner}){}", ")".repeat(parameters.len()))
    }
}
