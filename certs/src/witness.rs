//! The witnesses of an isomorphism as source text, read from their derivations.

use typecert_kernel::{
    Form, Head, Judgement, Origin, Pair, Rule, Step, StepId, System, Theorem, Ty, builtin,
};
use typecert_syntax::print::{Names, Types};
use typecert_syntax::{Diagnostic, Result, deeper};

/// The most bytes in the text of one witness or proof.
pub const MAX_TEXT: usize = 32 << 20;

pub fn too_long() -> Diagnostic {
    Diagnostic::limit(format!("a witness may print as at most {} MiB", MAX_TEXT >> 20))
}

/// OCaml has no quantified types, so a witness that is written in it wraps each in a record.
pub trait Wrappers {
    /// The name of the one field of the record that stands for a quantified type.
    fn field(&mut self, theorem: &Theorem, ty: Ty) -> Result<String>;
}

/// The steps that type a witness's parameter and its body.
#[derive(Clone, Copy)]
pub struct Witness {
    pub parameter: StepId,
    pub body: StepId,
}

/// Reads the steps of a theorem, whose shapes the kernel has checked.
#[derive(Clone, Copy)]
pub struct Derivation<'a>(pub &'a Theorem);

impl<'a> Derivation<'a> {
    pub fn step(self, id: StepId) -> &'a Step {
        &self.0.certificate().steps[id.index()]
    }

    pub fn form(self, id: StepId) -> &'a Form {
        self.step(id)
            .term
            .map_or(&Form::Any, |term| &self.0.certificate().program.terms[term.index()].form)
    }

    /// The type of an expression or a pattern.
    pub fn ty(self, id: StepId) -> Ty {
        match &self.0.judgements()[id.index()] {
            Judgement::Typing(typing) => typing.ty,
            Judgement::Pattern(pattern) => pattern.ty,
            _ => unreachable!("the kernel has checked the kind of each premise"),
        }
    }

    /// How many type variables are in scope at a step.
    pub fn depth(self, id: StepId) -> u32 {
        match self.step(id).context.map(|context| &self.0.judgements()[context.index()]) {
            Some(&Judgement::Context(ctx)) => self.0.context(ctx).depth,
            _ => 0,
        }
    }

    /// A step without the steps above it that are about the same term or only annotate it.
    pub fn bare(self, mut id: StepId) -> StepId {
        while matches!(
            self.step(id).rule,
            Rule::Annotate | Rule::PatAnnotate | Rule::Generalise | Rule::Subsume
        ) {
            id = self.step(id).premises[0];
        }
        id
    }

    pub fn witness(self, body: StepId) -> Witness {
        let Judgement::Typing(typing) = &self.0.judgements()[body.index()] else {
            unreachable!("the kernel has checked the claim")
        };
        let Origin::Bind(patterns) = &self.0.context(typing.ctx).origin else {
            unreachable!("the kernel has checked the claim")
        };
        Witness { parameter: patterns[0], body }
    }
}

pub fn both(
    theorem: &Theorem,
    names: &Names,
    types: &Pair,
    [forward, backward]: [Witness; 2],
) -> Result<[String; 2]> {
    let text = |witness| Printer::new(theorem, names, types, None).function(witness);
    Ok([text(forward)?, text(backward)?])
}

/// What may stand in a place without parentheses, from most to least.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    Any,
    Application,
    Atom,
}

pub struct Printer<'a, 'w> {
    steps: Derivation<'a>,
    names: &'a Names<'a>,
    types: Types<'a, Theorem>,
    /// For OCaml proper, which writes a quantified type as a record.
    wrappers: Option<&'w mut dyn Wrappers>,
    out: String,
}

impl<'a, 'w> Printer<'a, 'w> {
    pub fn new(
        theorem: &'a Theorem,
        names: &'a Names<'a>,
        pair: &Pair,
        wrappers: Option<&'w mut dyn Wrappers>,
    ) -> Printer<'a, 'w> {
        Printer {
            steps: Derivation(theorem),
            names,
            types: Types::new(names, theorem).naming_all(&pair.names),
            wrappers,
            out: String::new(),
        }
    }

    pub fn function(mut self, witness: Witness) -> Result<String> {
        self.out.push_str("fun");
        self.parameters(&[witness.parameter], witness.body)?;
        Ok(self.out)
    }

    /// The parameter and the body, each on its own.
    pub fn parts(mut self, witness: Witness) -> Result<[String; 2]> {
        self.term(witness.parameter, Level::Atom)?;
        let parameter = std::mem::take(&mut self.out);
        self.term(witness.body, Level::Any).map(|()| [parameter, self.out])
    }

    fn is_typed(&self) -> bool {
        self.wrappers.is_none() && self.names.program.system == System::F
    }

    /// Prints parameters, and those of the functions that follow, and then the body.
    fn parameters(&mut self, parameters: &[StepId], body: StepId) -> Result<()> {
        for &parameter in parameters {
            self.out.push_str(if self.is_typed() { " (" } else { " " });
            self.term(parameter, Level::Atom)?;
            if self.is_typed() {
                let ty = self.types.whole(self.steps.ty(parameter))?;
                self.out.extend([" : ", &ty, ")"]);
            }
        }
        let body = self.steps.bare(body);
        match (self.steps.form(body), &self.steps.step(body).premises[..]) {
            (Form::Fun, [parameters @ .., body]) => deeper(|| self.parameters(parameters, *body)),
            (Form::TypeFun(_), &[inner]) if self.is_typed() => {
                self.out.extend([
                    " #[",
                    self.types.variable(Head::Var(self.steps.depth(body))),
                    "]",
                ]);
                deeper(|| self.parameters(&[], inner))
            }
            _ => {
                self.out.push_str(" -> ");
                self.term(body, Level::Any)
            }
        }
    }

    /// `fst` or `snd`, and its argument, for a `let` that only takes a component of a pair.
    fn projection(&self, definition: StepId, body: StepId) -> Option<(&'static str, StepId)> {
        let steps = self.steps;
        let (pattern, value) =
            (steps.step(definition).premises[0], steps.step(definition).premises[1]);
        let (Form::Tuple, &[first, second], result @ Form::Variable(_)) =
            (steps.form(pattern), &steps.step(pattern).premises[..], steps.form(body))
        else {
            return None;
        };
        let shadowed = self.names.has_projections();
        [("fst ", first), ("snd ", second)]
            .into_iter()
            .find(|&(_, part)| !shadowed && steps.form(part) == result)
            .map(|(name, _)| (name, value))
    }

    fn term(&mut self, id: StepId, least: Level) -> Result<()> {
        if self.out.len() > MAX_TEXT {
            return Err(too_long());
        }
        let id = self.steps.bare(id);
        let own = match (self.steps.form(id), &self.steps.step(id).premises[..]) {
            (Form::Let, &[definition, body]) if self.projection(definition, body).is_some() => {
                Level::Application
            }
            (Form::Fun | Form::TypeFun(_) | Form::Let, _) => Level::Any,
            (Form::Apply | Form::TypeApply(_), _) => Level::Application,
            _ => Level::Atom,
        };
        self.out.push_str(if own < least { "(" } else { "" });
        deeper(|| self.bare_term(id))?;
        self.out.push_str(if own < least { ")" } else { "" });
        Ok(())
    }

    fn all(&mut self, parts: &[StepId], separator: &str, level: Level) -> Result<()> {
        parts.iter().enumerate().try_for_each(|(n, &part)| {
            self.out.push_str(if n == 0 { "" } else { separator });
            self.term(part, if n == 0 { Level::Application } else { level })
        })
    }

    fn bare_term(&mut self, id: StepId) -> Result<()> {
        let (steps, parts) = (self.steps, &self.steps.step(id).premises[..]);
        match (steps.form(id), &mut self.wrappers) {
            (Form::Variable(name), _) => self.out.push_str(&self.names.value(*name)),
            (Form::Map(container), _) => self.out.push_str(if *container == builtin::LIST {
                "List.map"
            } else {
                "Option.map"
            }),
            (Form::Apply, _) => self.all(parts, " ", Level::Atom)?,
            (Form::Tuple, _) => {
                self.out.push('(');
                self.all(parts, ", ", Level::Application)?;
                self.out.push(')');
            }
            (Form::TypeFun(_), Some(wrappers)) => {
                self.out.extend(["{ ", &wrappers.field(steps.0, steps.ty(id))?, " = fun () -> "]);
                self.term(parts[0], Level::Any)?;
                self.out.push_str(" }");
            }
            (Form::TypeApply(_), Some(wrappers)) => {
                let field = wrappers.field(steps.0, steps.ty(parts[0]))?;
                self.term(parts[0], Level::Atom)?;
                self.out.extend([".", &field, " ()"]);
            }
            (Form::TypeApply(written), None) => {
                self.term(parts[0], Level::Application)?;
                let variable = self.meaning(id, self.names.program.types[written.index()].head)?;
                self.out.extend([" #[", &variable, "]"]);
            }
            (Form::Fun, _) => {
                self.out.push_str("fun");
                self.parameters(&parts[..parts.len() - 1], parts[parts.len() - 1])?;
            }
            (Form::TypeFun(_), None) => {
                self.out.extend(["fun #[", self.types.variable(Head::Var(steps.depth(id))), "]"]);
                self.parameters(&[], parts[0])?;
            }
            (Form::Let, _) => match self.projection(parts[0], parts[1]) {
                Some((name, value)) => {
                    self.out.push_str(name);
                    self.term(value, Level::Atom)?;
                }
                None => {
                    self.out.push_str("let ");
                    self.all(&steps.step(parts[0]).premises, " = ", Level::Any)?;
                    self.out.push_str(" in ");
                    self.term(parts[1], Level::Any)?;
                }
            },
            _ => self.out.push('_'),
        }
        Ok(())
    }

    /// What a named type variable means at a step.
    fn meaning(&mut self, id: StepId, variable: Head) -> Result<String> {
        let mut contexts = std::iter::successors(self.steps.step(id).context, |&context| {
            self.steps.step(context).context
        });
        let binder = contexts.find(|&context| match self.steps.form(context) {
            Form::TypeFun(own) => variable == Head::Named(*own),
            _ => false,
        });
        let level = binder.map(|binder| self.steps.depth(binder) - 1).ok_or_else(|| {
            Diagnostic::new(
                typecert_syntax::Class::Declined,
                "not supported: printing a witness whose type argument is no variable",
            )
        })?;
        Ok(self.types.variable(Head::Var(level)).into())
    }
}
