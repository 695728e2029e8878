//! Prints a witness. It follows the steps and not the terms, since only the steps know the types.

use super::derivation::{Derivation, Witness};
use super::{MAX_TEXT, too_long};
use typecert_kernel::{Form, Head, Pair, StepId, System, Theorem, TypeId, builtin};
use typecert_syntax::print::{Names, Types};
use typecert_syntax::{Class, Diagnostic, Result, deeper};

/// How tightly a term holds together. One that is looser than its place asks gets parentheses.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    Any,
    Application,
    Atom,
}

/// A `let` that only takes a component of a pair, and so reads better as `fst pair` or `snd pair`.
struct Projection {
    function: &'static str,
    pair: StepId,
}

/// Prints one witness.
pub struct Printer<'a> {
    steps: Derivation<'a>,
    names: &'a Names<'a>,
    types: Types<'a, Theorem>,
    out: String,
}

impl<'a> Printer<'a> {
    /// A printer for a witness between the types of `pair`.
    pub fn new(theorem: &'a Theorem, names: &'a Names<'a>, pair: &Pair) -> Printer<'a> {
        Printer {
            steps: Derivation(theorem),
            names,
            types: Types::new(names, theorem).naming_all(&pair.names),
            out: String::new(),
        }
    }

    /// The witness as `fun parameter -> body`.
    pub fn function(mut self, witness: Witness) -> Result<String> {
        self.out.push_str("fun");
        self.rest_of_function(&[witness.parameter], witness.body)?;
        Ok(self.out)
    }

    /// The witness's parameter alone, as a pattern.
    pub fn pattern(mut self, witness: Witness) -> Result<String> {
        self.term(witness.parameter, Level::Atom)?;
        Ok(self.out)
    }

    /// Whether the text is in system `f`, where each parameter says its type.
    fn writes_types(&self) -> bool {
        self.names.program.system == System::F
    }

    /// Prints the term of a step, in a place that asks for a term of at least the given level.
    fn term(&mut self, id: StepId, least: Level) -> Result<()> {
        if self.out.len() > MAX_TEXT {
            return Err(too_long());
        }
        let id = self.steps.bare(id);
        let needs_parentheses = self.level(id) < least;
        if needs_parentheses {
            self.out.push('(');
        }
        deeper(|| self.bare_term(id))?;
        if needs_parentheses {
            self.out.push(')');
        }
        Ok(())
    }

    fn level(&self, id: StepId) -> Level {
        match (self.steps.form(id), self.steps.step(id).premises) {
            (Form::Let, &[definition, body]) if self.projection(definition, body).is_some() => {
                Level::Application
            }
            (Form::Fun | Form::TypeFun(_) | Form::Let, _) => Level::Any,
            (Form::Apply | Form::TypeApply(_), _) => Level::Application,
            _ => Level::Atom,
        }
    }

    fn bare_term(&mut self, id: StepId) -> Result<()> {
        let parts = self.steps.step(id).premises;
        match self.steps.form(id) {
            Form::Variable(name) => self.out.push_str(&self.names.value(*name)),
            Form::Map(builtin::LIST) => self.out.push_str("List.map"),
            Form::Map(_) => self.out.push_str("Option.map"),
            Form::Apply => self.separated(parts, " ", Level::Atom)?,
            Form::Tuple => {
                self.out.push('(');
                self.separated(parts, ", ", Level::Application)?;
                self.out.push(')');
            }
            Form::Fun => {
                let (parameters, body) = parts.split_at(parts.len() - 1);
                self.out.push_str("fun");
                self.rest_of_function(parameters, body[0])?;
            }
            Form::TypeFun(_) => self.type_function(id, parts[0])?,
            Form::TypeApply(argument) => self.type_application(id, parts[0], *argument)?,
            Form::Let => self.let_in(parts[0], parts[1])?,
            // The only other form that the kernel allows in a witness is the pattern `_`.
            _ => self.out.push('_'),
        }
        Ok(())
    }

    /// Prints terms with a separator between them. The first may always be an application.
    fn separated(&mut self, parts: &[StepId], separator: &str, level: Level) -> Result<()> {
        let Some((&first, rest)) = parts.split_first() else { return Ok(()) };
        self.term(first, Level::Application)?;
        for &part in rest {
            self.out.push_str(separator);
            self.term(part, level)?;
        }
        Ok(())
    }

    /// Prints what follows `fun`. A body that is a function adds its parameters to the same `fun`.
    fn rest_of_function(&mut self, parameters: &[StepId], body: StepId) -> Result<()> {
        for &parameter in parameters {
            self.parameter(parameter)?;
        }
        let body = self.steps.bare(body);
        match (self.steps.form(body), self.steps.step(body).premises) {
            (Form::Fun, [parameters @ .., inner]) => {
                deeper(|| self.rest_of_function(parameters, *inner))
            }
            (Form::TypeFun(_), &[inner]) if self.writes_types() => {
                self.type_parameter(body);
                deeper(|| self.rest_of_function(&[], inner))
            }
            _ => {
                self.out.push_str(" -> ");
                self.term(body, Level::Any)
            }
        }
    }

    fn parameter(&mut self, parameter: StepId) -> Result<()> {
        if !self.writes_types() {
            self.out.push(' ');
            return self.term(parameter, Level::Atom);
        }
        self.out.push_str(" (");
        self.term(parameter, Level::Atom)?;
        let ty = self.types.whole(self.steps.ty(parameter))?;
        self.out.extend([" : ", &ty, ")"]);
        Ok(())
    }

    /// Prints the variable that a type abstraction binds, which is the first that is not in scope.
    fn type_parameter(&mut self, abstraction: StepId) {
        let variable = self.types.variable(Head::Var(self.steps.depth(abstraction)));
        self.out.extend([" #[", variable, "]"]);
    }

    fn type_function(&mut self, id: StepId, body: StepId) -> Result<()> {
        self.out.push_str("fun");
        self.type_parameter(id);
        self.rest_of_function(&[], body)
    }

    fn type_application(&mut self, id: StepId, function: StepId, argument: TypeId) -> Result<()> {
        self.term(function, Level::Application)?;
        let level = self.level_of_variable(id, argument)?;
        self.out.extend([" #[", self.types.variable(Head::Var(level)), "]"]);
        Ok(())
    }

    /// Which of the type variables in scope at a step a written type names.
    fn level_of_variable(&self, id: StepId, written: TypeId) -> Result<u32> {
        let head = self.names.program.ty(written).head;
        let mut enclosing = self.steps.step(id).context;
        while let Some(context) = enclosing {
            if let Form::TypeFun(name) = self.steps.form(context)
                && head == Head::Named(*name)
            {
                // The step that binds the name lies within the scope of the variable that it names.
                return Ok(self.steps.depth(context) - 1);
            }
            enclosing = self.steps.step(context).context;
        }
        let message = "not supported: printing a witness whose type argument is no variable";
        Err(Diagnostic::new(Class::Declined, message))
    }

    fn let_in(&mut self, definition: StepId, body: StepId) -> Result<()> {
        if let Some(Projection { function, pair }) = self.projection(definition, body) {
            self.out.extend([function, " "]);
            return self.term(pair, Level::Atom);
        }
        self.out.push_str("let ");
        self.separated(self.steps.step(definition).premises, " = ", Level::Any)?;
        self.out.push_str(" in ");
        self.term(body, Level::Any)
    }

    /// Recognises `let (x, y) = pair in x`, and the same with `y`.
    fn projection(&self, definition: StepId, body: StepId) -> Option<Projection> {
        let steps = self.steps;
        let pattern = steps.step(definition).premises[0];
        let pair = steps.step(definition).premises[1];
        let Form::Tuple = steps.form(pattern) else { return None };
        let [first, second] = steps.step(pattern).premises[..] else { return None };
        let result @ Form::Variable(_) = steps.form(body) else { return None };
        // A variable of the certificate that is called `fst` or `snd` could hide OCaml's.
        if self.names.has_projections() {
            return None;
        }
        if steps.form(first) == result {
            Some(Projection { function: "fst", pair })
        } else if steps.form(second) == result {
            Some(Projection { function: "snd", pair })
        } else {
            None
        }
    }
}
