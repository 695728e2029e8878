//! Each step as the use of one rule. Step `n` is `sn`, the context that it makes is `cn`, and what it
//! binds is `dn`.

use super::{Writer, declined, list};
use typecert_certs::witness::Derivation;
use typecert_kernel::{Form, Head, Judgement, Rule, Step, StepId, System, Ty};
use typecert_syntax::Result;

/// `(One P a (One P b (No P)))`
fn chain(kind: &str, items: impl IntoIterator<Item = String>) -> String {
    let items: Vec<String> =
        items.into_iter().map(|item| format!("(One{kind} P {item} ")).collect();
    format!("{}(No{kind} P){}", items.concat(), ")".repeat(items.len()))
}

fn exact(step: &StepId) -> String {
    format!("s{}", step.0)
}

fn bound_by<'s>(patterns: impl Iterator<Item = &'s StepId>) -> String {
    format!("({}[])", patterns.map(|pattern| format!("d{} ++ ", pattern.0)).collect::<String>())
}

impl<'a> Writer<'a> {
    fn at(&self, id: StepId) -> &'a Step {
        &self.certificate.steps[id.index()]
    }

    fn judgement(&self, id: StepId) -> &'a Judgement {
        &self.theorem.judgements()[id.index()]
    }

    pub(super) fn context(&self, step: Option<StepId>) -> String {
        step.map_or("[]".into(), |step| format!("c{}", step.0))
    }

    /// How many type variables a premise's context adds to `outer`.
    pub(super) fn added(&self, outer: Option<StepId>, premise: StepId) -> u32 {
        self.at(premise)
            .context
            .filter(|&own| Some(own) != outer)
            .and_then(|own| self.at(own).numbers.first().copied())
            .unwrap_or(0)
    }

    /// A proof at whatever equal type its place needs.
    fn converted(&self, id: StepId, proof: String) -> String {
        match self.judgement(id) {
            Judgement::Typing(_) if self.unfolds => format!("(typed_as {proof} eq_refl)"),
            Judgement::Pattern(_) if self.unfolds => format!("(matched_as {proof} eq_refl)"),
            Judgement::Case(_) if self.unfolds => format!("(case_as {proof} eq_refl)"),
            _ => proof,
        }
    }

    fn premise(&self, id: StepId) -> String {
        self.converted(id, exact(&id))
    }

    fn all(&self, kind: &str, premises: &[StepId]) -> String {
        chain(kind, premises.iter().map(|&id| self.premise(id)))
    }

    fn type_of(&mut self, id: StepId) -> String {
        self.ty(Derivation(self.theorem).ty(id))
    }

    fn types_of<'s>(&mut self, premises: impl IntoIterator<Item = &'s StepId>) -> String {
        list(premises.into_iter().map(|&id| self.type_of(id)))
    }

    fn tys(&mut self, types: &[Ty]) -> String {
        list(types.iter().map(|&ty| self.ty(ty)))
    }

    pub(super) fn step(&mut self, id: StepId) -> Result<String> {
        let (step, n) = (self.at(id), id.0);
        let (context, term) = (self.context(step.context), step.term.map_or(0, |term| term.0));
        let form =
            step.term.map_or(&Form::Any, |term| &self.certificate.program.terms[term.index()].form);
        if ![System::Split, System::RankN, System::F, System::SubI16]
            .iter()
            .any(|&system| step.rule.is_in(system))
            || step.rule == Rule::Map
        {
            return Err(declined(format!("the rule `{}`", step.rule.name())));
        }
        let (before, statement) = match self.judgement(id) {
            Judgement::Context(_) => return self.extension(id, form),
            Judgement::Typing(typing) => {
                (String::new(), format!("typing P {context} e{term} {}", self.ty(typing.ty)))
            }
            Judgement::Case(case) => (
                String::new(),
                format!("case P {context} e{term} {} {}", self.ty(case.from), self.ty(case.to)),
            ),
            Judgement::Instance(instance) => (
                String::new(),
                format!(
                    "instance P {context} {} {}",
                    self.ty(instance.left),
                    self.ty(instance.right)
                ),
            ),
            Judgement::Pattern(pattern) if pattern.also != pattern.ty => {
                return Err(declined("a pattern with two types"));
            }
            Judgement::Pattern(pattern) => {
                let own = match (form, step.types.last()) {
                    (Form::Variable(name) | Form::Unpack(name), Some(&ty)) => {
                        format!("({}, {}) :: ", self.name(*name), self.written(ty))
                    }
                    (Form::Alias(name), _) => {
                        format!("({}, {}) :: ", self.name(*name), self.ty(pattern.ty))
                    }
                    _ => String::new(),
                };
                let parts = bound_by(step.premises.iter().take(if *form == Form::Or {
                    1
                } else {
                    usize::MAX
                }));
                (
                    format!("Definition d{n} : bindings := {own}{parts}.\n"),
                    format!(
                        "pattern P {context} e{term} {} d{n} {}",
                        self.ty(pattern.ty),
                        self.tys(&pattern.opened)
                    ),
                )
            }
        };
        let rule = match (step.rule, form) {
            (Rule::Generalise, _) if !step.types.is_empty() => "Introduce",
            (Rule::PatLiteral, Form::Range(..)) => "PatRange",
            (rule, _) => rule.name(),
        };
        let is_about_form =
            !matches!(step.rule, Rule::Generalise | Rule::Subsume | Rule::Coerce | Rule::Nonsense);
        let holds = if is_about_form { self.form(form)?.1 } else { String::new() };
        let words = [
            format!("By{rule} P"),
            if step.rule == Rule::InstArrow { String::new() } else { context },
            holds,
            self.arguments(id)?,
        ];
        let proof = format!(
            "({})",
            words.into_iter().filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ")
        );
        Ok(format!("{before}Definition s{n} : {statement} :=\n  {}.\n", self.converted(id, proof)))
    }

    /// A step that makes a context.
    fn extension(&mut self, id: StepId, form: &Form) -> Result<String> {
        let (step, n) = (self.at(id), id.0);
        let outer = self.context(step.context);
        let define = |body: String| format!("Definition c{n} : context := {body} {outer}.\n");
        let (recursive, names) = match (step.rule, form) {
            (Rule::Fresh, _) => return Ok(define(format!("fresh {}", step.numbers[0]))),
            (Rule::Bind, _) => {
                return Ok(define(format!("push {}", bound_by(step.premises.iter()))));
            }
            (_, Form::Define { recursive, names }) => (*recursive, &names[..]),
            (_, Form::TypeFun(name) | Form::LetType(name, _)) => {
                (false, std::slice::from_ref(name))
            }
            _ => return Err(declined("this context")),
        };
        let written = self.names(names.iter().copied());
        if step.rule == Rule::Names {
            return Ok(define(format!(
                "push (combine {written} {})",
                self.all_written(&step.types)
            )));
        }
        let (patterns, values): (Vec<StepId>, Vec<StepId>) =
            step.premises.chunks(2).map(|binding| (binding[0], binding[1])).unzip();
        let naming = self.at(patterns[0]).context.filter(|_| !names.is_empty());
        let (count, meanings) = (
            self.added(step.context, naming.unwrap_or(patterns[0])),
            self.all_written(naming.map_or(&[], |naming| &self.at(naming).types)),
        );
        let (mut bound, mut split) = (bound_by(patterns.iter()), String::new());
        if let (Rule::SplitDefine, Judgement::Context(ctx)) = (step.rule, self.judgement(id)) {
            bound =
                list(
                    self.theorem.context(*ctx).entries.iter().zip(&step.types).map(
                        |(entry, &ty)| format!("({}, {})", self.name(entry.0), self.written(ty)),
                    ),
                );
            split = format!(" {bound}");
        }
        let proof = format!(
            "By{} P {outer} {recursive} {written} {count} {meanings} {}{split} {} {} eq_refl",
            step.rule.name(),
            self.types_of(&patterns),
            chain("Pattern", patterns.iter().map(exact)),
            self.all("Typing", &values)
        );
        Ok(define(format!("push (schemes {outer} {bound})"))
            + &format!(
                "Definition s{n} : defines P {outer} e{} {count} c{n} :=\n  {proof}.\n",
                step.term.map_or(0, |term| term.0)
            ))
    }

    /// The context of `body`, as the one under these parameters.
    fn under(&mut self, parameters: &[StepId], body: StepId) -> String {
        let mut text = String::new();
        for &parameter in parameters {
            let (own, opened) = (
                self.at(parameter).context,
                if let Judgement::Pattern(pattern) = self.judgement(parameter) {
                    pattern.opened.len()
                } else {
                    0
                },
            );
            let outer =
                own.map_or(own, |fresh| if opened > 0 { self.at(fresh).context } else { own });
            text += &format!(
                "(OneParameter P {} {opened} {} s{} eq_refl ",
                self.context(outer),
                self.type_of(parameter),
                parameter.0
            );
        }
        format!(
            "{text}(NoParameter P {}){}",
            self.context(self.at(body).context),
            ")".repeat(parameters.len())
        )
    }

    /// What a rule takes after its context and what its form holds.
    fn arguments(&mut self, id: StepId) -> Result<String> {
        let (step, theorem) = (self.at(id), self.theorem);
        let (premises, count) = (&step.premises[..], step.premises.len());
        let (first, rest) =
            (premises.first().copied().unwrap_or(id), premises.get(1..).unwrap_or_default());
        let (types, operands): (String, Vec<String>) = (
            self.all_written(&step.types),
            step.types.iter().map(|&ty| self.written(ty)).collect(),
        );
        let (operand, more) =
            (operands.first().cloned().unwrap_or_default(), list(operands.iter().skip(1).cloned()));
        let (kind, ty) = match self.judgement(id) {
            Judgement::Typing(typing) => ("Typing", Some(typing.ty)),
            Judgement::Pattern(pattern) => ("Pattern", Some(pattern.ty)),
            _ => ("", None),
        };
        let (own, parts) = (
            ty.map(|ty| self.ty(ty)).unwrap_or_default(),
            ty.map_or(&[][..], |ty| &theorem.ty(ty).args),
        );
        let (only, all) = (self.premise(first), self.all(kind, premises));
        let body = match step.rule {
            Rule::Literal | Rule::PatLiteral => return Ok(String::new()),
            Rule::PatAlias => return Ok(format!("{own} {only}")),
            Rule::PatOr => {
                return Ok(format!(
                    "{own} {only} {}",
                    chain("Alternative", rest.iter().map(|&side| self.premise(side) + " eq_refl"))
                ));
            }
            Rule::Construct | Rule::PatConstruct
                if ty.is_some_and(|ty| theorem.ty(ty).head == Head::Product) =>
            {
                return Err(declined("`()` as a constructor"));
            }
            Rule::Variable | Rule::Assumed => types,
            Rule::PatAny
            | Rule::PatVariable
            | Rule::Fix
            | Rule::ListChoose
            | Rule::Add
            | Rule::Equals
            | Rule::InstSame => operands.join(" "),
            Rule::Annotate | Rule::PatAnnotate | Rule::Pack => format!("{types} {only}"),
            Rule::TypeApply | Rule::LetType => format!("{types} {}", exact(&first)),
            Rule::Let | Rule::TypeFun | Rule::Tag | Rule::InstArrow | Rule::Subsume => {
                premises.iter().map(exact).collect::<Vec<_>>().join(" ")
            }
            Rule::Generalise | Rule::InstRight => {
                format!("{} {operand} {}", self.added(step.context, first), exact(&first))
            }
            Rule::InstLeft => format!("{operand} {more} {only}"),
            Rule::Fun => format!(
                "{} {}",
                self.under(&premises[..count - 1], premises[count - 1]),
                exact(&premises[count - 1])
            ),
            Rule::Case => format!(
                "{} {} {} {}",
                count - 2,
                self.under(&[first], premises[count - 1]),
                self.all("Typing", &rest[..count - 2]),
                exact(&premises[count - 1])
            ),
            Rule::Function => format!(
                "{} {} {}",
                self.ty(parts[0]),
                self.ty(parts[1]),
                self.all("Case", premises)
            ),
            Rule::Match => format!("{types} {own} {} {}", exact(&first), self.all("Case", rest)),
            Rule::Apply => format!(
                "{} {own} {only} {}",
                self.types_of(rest),
                chain(kind, rest.iter().map(exact))
            ),
            Rule::Tuple | Rule::PatTuple => {
                format!("{} {}", self.types_of(premises), chain(kind, premises.iter().map(exact)))
            }
            Rule::List | Rule::PatList => format!("{operand} {count} {all}"),
            Rule::Construct | Rule::PatConstruct => format!("{operand} {more} {count} {all}"),
            Rule::Record | Rule::PatRecord => format!("{operand} {all}"),
            Rule::Update => format!(
                "{operand} (arguments P {}) {only} {}",
                self.type_of(first),
                self.all(kind, rest)
            ),
            Rule::Field | Rule::PatUnpack => format!("{} {only}", operands.join(" ")),
            Rule::If | Rule::Switch => {
                format!("{own} {} {only} {}", rest.len(), self.all(kind, rest))
            }
            Rule::Project | Rule::Select => format!("(arguments P {}) {only}", self.type_of(first)),
            Rule::Inject | Rule::PatTag => format!("(arguments P {operand}) {only}"),
            Rule::Choose => format!("{} {operand} {all}", self.tys(&theorem.ty(parts[0]).args)),
            Rule::Structure => format!("{} {all}", self.tys(parts)),
            Rule::Coerce => {
                let (about, proof) = self.compared(step.numbers[0]);
                format!("{about} {only} {proof}")
            }
            Rule::Nonsense => format!("e{}", step.term.map_or(0, |term| term.0)),
            rule => return Err(declined(format!("the rule `{}`", rule.name()))),
        };
        Ok(body + " eq_refl")
    }
}
