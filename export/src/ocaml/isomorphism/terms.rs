//! A witness as an OCaml function. It follows the steps and not the terms, since only the steps know
//! the types.

use super::METHOD;
use super::types::TypeWriter;
use crate::ocaml::layout::{Blank, Layout};
use crate::ocaml::notation::Namespace;
use rustc_hash::FxHashMap;
use typecert_certs::witness::{Derivation, Witness};
use typecert_kernel::{Form, Head, Name, StepId, Theorem, builtin};
use typecert_syntax::{Result, deeper};

/// The parameter of a witness that takes an object.
const ARGUMENT: &str = "argument";

/// How a witness gets its argument.
#[derive(Clone, Copy)]
pub(super) enum Argument {
    /// As it is.
    Plain,
    /// As the method of an object. OCaml would not generalise what a `let` took from that, so the
    /// method is called at each use.
    Object,
}

/// How tightly a term holds together. One that is looser than its place asks gets parentheses.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    Any,
    Application,
    Atom,
}

/// What a variable in scope stands for.
#[derive(Clone, Copy)]
enum Binding {
    /// A variable of a pattern, which stays `_` there unless it is used.
    Pattern(Blank),
    /// The part of an object's method that this step of the witness's parameter matches.
    Part(StepId),
}

/// The variables of some patterns.
type Bindings = Vec<(Name, Binding)>;

/// Where a pattern stands in a tuple of patterns.
#[derive(Clone, Copy)]
struct Component {
    tuple: StepId,
    position: usize,
}

/// Writes one witness.
pub(super) struct TermWriter<'a, 'types> {
    steps: Derivation<'a>,
    types: &'types mut TypeWriter<'a>,
    out: Layout,
    namespace: Namespace,
    /// What each name of the certificate is called here.
    spellings: FxHashMap<Name, String>,
    /// For each name, the innermost last.
    scope: FxHashMap<Name, Vec<Binding>>,
    /// For the parts of a parameter that stands for an object's method.
    components: FxHashMap<StepId, Component>,
}

impl<'a, 'types> TermWriter<'a, 'types> {
    /// A writer with nothing in scope.
    pub fn new(theorem: &'a Theorem, types: &'types mut TypeWriter<'a>) -> Self {
        TermWriter {
            steps: Derivation(theorem),
            types,
            out: Layout::default(),
            namespace: Namespace::new([ARGUMENT, "fst", "snd"]),
            spellings: FxHashMap::default(),
            scope: FxHashMap::default(),
            components: FxHashMap::default(),
        }
    }

    /// The witness as `fun parameter -> body`. The parameter's type is left to the signature.
    pub fn witness(mut self, witness: Witness, argument: Argument) -> Result<Layout> {
        let mut bindings = Bindings::new();
        self.start_function();
        self.out.space();
        match argument {
            Argument::Plain => self.pattern(witness.parameter, &mut bindings),
            Argument::Object => {
                self.out.text(ARGUMENT);
                self.find_parts(witness.parameter, &mut bindings);
            }
        }
        self.finish_function(bindings, witness.body)?;
        Ok(self.out)
    }

    /// Writes the term of a step, in a place that asks for one of at least the given level.
    fn term(&mut self, id: StepId, least: Level) -> Result<()> {
        self.out.require_room()?;
        let id = self.steps.bare(id);
        let parts = self.premises(id);
        deeper(|| match *self.steps.form(id) {
            Form::Variable(name) => self.variable(name, least),
            Form::Map(container) => {
                self.out.text(if container == builtin::LIST { "List.map" } else { "Option.map" });
                Ok(())
            }
            Form::Tuple => self.tuple(parts),
            Form::Apply => self.at(Level::Application, least, |this| this.application(parts)),
            Form::Fun => self.at(Level::Any, least, |this| {
                this.start_function();
                this.finish_function(Bindings::new(), id)
            }),
            Form::Let => self.let_in(parts[0], parts[1], least),
            // The only other forms that the kernel allows are type abstraction and application.
            _ if self.is_quantified(id) => self.at(Level::Any, least, |this| this.object(id)),
            _ => self.instance(parts[0], least),
        })
    }

    /// Writes something of one level, with parentheses if its place asks for a tighter one.
    fn at(
        &mut self,
        level: Level,
        least: Level,
        write: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        if level < least {
            self.out.text("(");
        }
        write(self)?;
        if level < least {
            self.out.text(")");
        }
        Ok(())
    }

    fn premises(&self, id: StepId) -> &'a [StepId] {
        self.steps.step(id).premises
    }

    fn variable(&mut self, name: Name, least: Level) -> Result<()> {
        let binding = self.scope.get(&name).and_then(|bindings| bindings.last());
        match *binding.expect("the kernel has checked that a witness is closed") {
            Binding::Part(pattern) => return self.part_of_argument(pattern, least),
            Binding::Pattern(blank) => {
                let text = &self.steps.0.certificate().program.names[name.index()];
                let spelling =
                    self.spellings.entry(name).or_insert_with(|| self.namespace.fresh(text));
                self.out.fill(blank, spelling);
                self.out.text(spelling);
            }
        }
        Ok(())
    }

    fn tuple(&mut self, components: &[StepId]) -> Result<()> {
        self.out.open(1);
        self.out.text("(");
        for (position, &component) in components.iter().enumerate() {
            self.comma_before(position);
            self.term(component, Level::Application)?;
        }
        self.out.text(")");
        self.out.close();
        Ok(())
    }

    fn comma_before(&mut self, position: usize) {
        if position > 0 {
            self.out.text(",");
            self.out.space();
        }
    }

    fn application(&mut self, parts: &[StepId]) -> Result<()> {
        self.out.open(2);
        self.term(parts[0], Level::Application)?;
        for &argument in &parts[1..] {
            self.out.space();
            self.term(argument, Level::Atom)?;
        }
        self.out.close();
        Ok(())
    }

    /// Opens a group for a function, and one in it for the parameters.
    fn start_function(&mut self) {
        self.out.open(2);
        self.out.open(4);
        self.out.text("fun");
    }

    /// Writes the parameters of the functions at the front of `body`, and then the rest of it.
    /// `bindings` are those of the parameters that have been written.
    fn finish_function(&mut self, mut bindings: Bindings, body: StepId) -> Result<()> {
        let mut body = self.steps.bare(body);
        while let (Form::Fun, [parameters @ .., inner]) =
            (self.steps.form(body), self.premises(body))
        {
            for &parameter in parameters {
                self.out.space();
                self.parameter(parameter, &mut bindings)?;
            }
            body = self.steps.bare(*inner);
        }
        self.out.text(" ->");
        self.out.close();
        self.out.space();
        self.term_under(&bindings, body)?;
        self.out.close();
        Ok(())
    }

    /// Writes a term with some more variables in scope.
    fn term_under(&mut self, bindings: &Bindings, body: StepId) -> Result<()> {
        for &(name, binding) in bindings {
            self.scope.entry(name).or_default().push(binding);
        }
        self.term(body, Level::Any)?;
        for (name, _) in bindings {
            self.scope.get_mut(name).and_then(Vec::pop);
        }
        Ok(())
    }

    fn parameter(&mut self, parameter: StepId, bindings: &mut Bindings) -> Result<()> {
        let ty = self.steps.ty(parameter);
        if !self.types.has_quantifier(ty) {
            self.pattern(parameter, bindings);
            return Ok(());
        }
        // OCaml infers no polymorphic method.
        self.out.text("(");
        self.pattern(parameter, bindings);
        self.out.text(" : ");
        self.types.annotation(&mut self.out, ty)?;
        self.out.text(")");
        Ok(())
    }

    fn pattern(&mut self, id: StepId, bindings: &mut Bindings) {
        let id = self.steps.bare(id);
        match *self.steps.form(id) {
            Form::Variable(name) => bindings.push((name, Binding::Pattern(self.out.blank("_")))),
            Form::Tuple => {
                self.out.open(1);
                self.out.text("(");
                for (position, &component) in self.premises(id).iter().enumerate() {
                    self.comma_before(position);
                    deeper(|| self.pattern(component, bindings));
                }
                self.out.text(")");
                self.out.close();
            }
            _ => self.out.text("_"),
        }
    }

    fn let_in(&mut self, definition: StepId, body: StepId, least: Level) -> Result<()> {
        let pattern = self.steps.bare(self.premises(definition)[0]);
        let value = self.premises(definition)[1];
        if let Some(position) = self.projected(pattern, body) {
            let width = self.premises(pattern).len();
            return self.projection(position, width, least, |this, least| this.term(value, least));
        }
        self.at(Level::Any, least, |this| {
            let mut bindings = Bindings::new();
            this.out.open(0);
            this.out.text("let ");
            this.pattern(pattern, &mut bindings);
            this.out.text(" = ");
            this.term(value, Level::Any)?;
            this.out.text(" in");
            this.out.space();
            this.term_under(&bindings, body)?;
            this.out.close();
            Ok(())
        })
    }

    /// If the body of a `let` is just one component of its pattern, that component's position.
    fn projected(&self, pattern: StepId, body: StepId) -> Option<usize> {
        let result @ Form::Variable(_) = self.steps.form(body) else { return None };
        self.premises(pattern).iter().position(|&component| self.steps.form(component) == result)
    }

    /// Writes one component of a tuple of `width`, which `whole` writes at the level it is given.
    fn projection(
        &mut self,
        position: usize,
        width: usize,
        least: Level,
        whole: impl FnOnce(&mut Self, Level) -> Result<()>,
    ) -> Result<()> {
        if width == 2 {
            return self.at(Level::Application, least, |this| {
                this.out.text(if position == 0 { "fst " } else { "snd " });
                whole(this, Level::Atom)
            });
        }
        let before = "_, ".repeat(position);
        let after = ", _".repeat(width - position - 1);
        self.at(Level::Any, least, |this| {
            this.out.text(&format!("let ({before}c{after}) = "));
            whole(this, Level::Any)?;
            this.out.text(" in c");
            Ok(())
        })
    }

    /// Notes where each variable of the witness's parameter is to be found in the argument.
    fn find_parts(&mut self, parameter: StepId, bindings: &mut Bindings) {
        let mut pending = vec![self.steps.bare(parameter)];
        while let Some(pattern) = pending.pop() {
            if let Form::Variable(name) = *self.steps.form(pattern) {
                bindings.push((name, Binding::Part(pattern)));
            }
            for (position, &part) in self.premises(pattern).iter().enumerate() {
                let part = self.steps.bare(part);
                self.components.insert(part, Component { tuple: pattern, position });
                pending.push(part);
            }
        }
    }

    /// Writes the part of a new instance of the argument that a pattern matches.
    fn part_of_argument(&mut self, pattern: StepId, least: Level) -> Result<()> {
        self.out.require_room()?;
        let Some(&Component { tuple, position }) = self.components.get(&pattern) else {
            self.out.text(&format!("{ARGUMENT}#{METHOD}"));
            return Ok(());
        };
        let width = self.premises(tuple).len();
        self.projection(position, width, least, |this, least| {
            deeper(|| this.part_of_argument(tuple, least))
        })
    }

    fn is_quantified(&self, id: StepId) -> bool {
        matches!(self.steps.0.ty(self.steps.ty(id)).head, Head::Forall(_))
    }

    /// Writes a term of a quantified type as an object.
    fn object(&mut self, id: StepId) -> Result<()> {
        self.out.open(0);
        self.out.open(2);
        self.out.text("object");
        self.out.space();
        self.out.open(2);
        self.out.text(&format!("method {METHOD} : "));
        let ty = self.steps.ty(id);
        let abstraction = self.types.enter(&mut self.out, ty, self.steps.depth(id))?;
        self.out.text(" =");
        self.out.space();
        self.instance(id, Level::Any)?;
        self.types.leave(abstraction);
        self.out.close();
        self.out.close();
        self.out.space();
        self.out.text("end");
        self.out.close();
        Ok(())
    }

    /// Writes a term with all the quantifiers at the front of its type instantiated. OCaml infers the
    /// type arguments.
    fn instance(&mut self, id: StepId, least: Level) -> Result<()> {
        let mut id = self.steps.bare(id);
        while self.is_quantified(id) {
            let (Form::TypeFun(_) | Form::TypeApply(_)) = self.steps.form(id) else {
                self.term(id, Level::Atom)?;
                self.out.text(&format!("#{METHOD}"));
                return Ok(());
            };
            id = self.steps.bare(self.premises(id)[0]);
        }
        self.term(id, least)
    }
}
