//! Translates terms and patterns, by following the steps that type them.

use super::Translator;
use typecert_kernel::{
    DeclId, Form, Head, Literal, Member, MemberId, Name, Rule, Step, StepId, TermId, TypeId,
    builtin,
};
use typecert_syntax::{Class, Diagnostic, OwnedType, Result, deeper, next_id};

/// Where a term stands in the program.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    TopLevel,
    Inside,
}

impl<'a> Translator<'a> {
    /// The translation of a top-level item.
    pub(super) fn item(&mut self, id: StepId) -> Result<TermId> {
        self.term(id, Place::TopLevel)
    }

    fn step(&self, id: StepId) -> Step<'a> {
        self.theorem.certificate().step(id)
    }

    fn term(&mut self, id: StepId, place: Place) -> Result<TermId> {
        let step = self.step(id);
        if step.rule == Rule::TypeApply
            && let Some(value) = self.library_value(id)
        {
            return self.library_instance(id, value);
        }
        let mut parts = Vec::with_capacity(step.premises.len());
        for &premise in step.premises {
            parts.push(deeper(|| self.term(premise, Place::Inside))?);
        }
        Ok(self.assemble(id, parts, place))
    }

    /// The value of the library that a step gives type arguments to, if it does.
    fn library_value(&self, mut id: StepId) -> Option<StepId> {
        while self.step(id).rule == Rule::TypeApply {
            id = self.step(id).premises[0];
        }
        (self.step(id).rule == Rule::Assumed).then_some(id)
    }

    /// A value of the library loses its type arguments, which `rank-n` will find by itself.
    fn library_instance(&mut self, instance: StepId, value: StepId) -> Result<TermId> {
        let ty = self.type_at(instance);
        if self.tables.node(ty).head.is_binder() {
            return Err(Diagnostic::new(
                Class::Declined,
                "not supported: translating a library value that lacks some of its type arguments",
            ));
        }
        self.term(value, Place::Inside)
    }

    /// The translation of a step's term, given those of its parts.
    fn assemble(&mut self, id: StepId, mut parts: Vec<TermId>, place: Place) -> TermId {
        let step = self.step(id);
        let term = step.term.expect("only steps about terms are premises");
        match self.theorem.certificate().program.term(term).form.clone() {
            Form::Annotate(_) => self.annotated(parts[0], id),
            Form::TypeFun(variable) => {
                let ty = self.type_at(id);
                let proxy = self.proxy(variable);
                self.wrapped(ty, Form::Fun, [proxy, parts[0]])
            }
            Form::TypeApply(argument) => self.type_application(step, parts[0], argument),
            Form::LetType(variable, ty) => self.type_definition(variable, ty, parts[0]),
            Form::Pack(hidden, _) => {
                let ty = self.type_at(id);
                let hidden = self.type_argument(hidden);
                self.wrapped(ty, Form::Tuple, [hidden, parts[0]])
            }
            Form::Unpack(variable) => {
                let ty = self.type_at(id);
                let proxy = self.proxy(variable);
                self.wrapped(ty, Form::Tuple, [proxy, parts[0]])
            }
            form => {
                // A top-level definition states its type, and a projection needs its tuple's width.
                if place == Place::TopLevel || matches!(form, Form::Project(_)) {
                    self.annotate_every_other(step, &mut parts);
                }
                self.tables.term(form, parts)
            }
        }
    }

    /// `f #[t]` becomes `unPoly1 f e`, where `e` has the type `t`.
    fn type_application(&mut self, step: Step, function: TermId, argument: TypeId) -> TermId {
        let quantified = self.type_at(step.premises[0]);
        let constructor = self.constructor(quantified);
        let unwrap = self.variable(&format!("un{}", self.tables.text(constructor)));
        let argument = self.type_argument(argument);
        self.tables.term(Form::Apply, [unwrap, function, argument])
    }

    /// A local name for a type becomes a `let` of that name's proxy.
    fn type_definition(&mut self, variable: Name, ty: TypeId, body: TermId) -> TermId {
        let proxy = self.proxy(variable);
        let value = self.type_argument(ty);
        let define = Form::Define { recursive: false, names: [].into() };
        let definition = self.tables.term(define, [proxy, value]);
        self.tables.term(Form::Let, [definition, body])
    }

    /// Annotates the first part, the third and so on, unless they have annotations. Those are the
    /// patterns of a definition, or the tuple of a projection.
    fn annotate_every_other(&mut self, step: Step, parts: &mut [TermId]) {
        for (part, &premise) in parts.iter_mut().zip(step.premises).step_by(2) {
            if !matches!(self.step(premise).rule, Rule::Annotate | Rule::PatAnnotate) {
                *part = self.annotated(*part, premise);
            }
        }
    }

    /// A term annotated with the translation of the type that a step concludes. Named variables of
    /// `rank-n` belong to a whole definition, so the annotation has `_` for each free variable.
    fn annotated(&mut self, term: TermId, id: StepId) -> TermId {
        let original = self.type_at(id);
        let translated = self.ty(original);
        let annotation = self.tables.rebuild(translated, &mut |tables, head, args, _| match head {
            Head::Var(_) => tables.ty(Head::Hole(0), args),
            _ => tables.ty(head, args),
        });
        self.tables.term(Form::Annotate(annotation), [term])
    }

    /// A function or a pair, inside the constructor of a quantified type's wrapper.
    fn wrapped(&mut self, quantified: TypeId, form: Form, parts: [TermId; 2]) -> TermId {
        let name = self.constructor(quantified);
        let member = MemberId(next_id(&self.tables.program.members));
        // The term is only printed, so the constructor needs no types to be looked up in.
        let types = DeclId(0)..DeclId(0);
        self.tables.program.members.push(Member { name, exception: None, types });
        let argument = self.tables.term(form, parts);
        self.tables.term(Form::Construct(member), [argument])
    }

    fn variable(&mut self, name: &str) -> TermId {
        let name = self.tables.name(name);
        self.tables.term(Form::Variable(name), [])
    }

    /// The term variable that stands for a type variable: `poly_a` for `'a`.
    fn proxy(&mut self, variable: Name) -> TermId {
        let without_quote = &self.tables.text(variable)[1..];
        self.variable(&format!("{}_{without_quote}", self.stem))
    }

    /// The term that is passed in the place of a type.
    fn type_argument(&mut self, written: TypeId) -> TermId {
        let ty = self.tables.expanded(written);
        self.representative(ty, &mut Vec::new())
    }

    /// A term of a type's translation. Its value is never used, so any will do. `binders` has the
    /// term variables that stand for the binders around the type.
    fn representative(&mut self, ty: TypeId, binders: &mut Vec<TermId>) -> TermId {
        let OwnedType { head, args } = self.tables.owned_node(ty);
        match head {
            Head::Named(name) => self.proxy(name),
            Head::Bound(index) => binders[binders.len() - 1 - index as usize],
            Head::Forall(_) => {
                let proxy = self.variable(&format!("{}'{}", self.stem, binders.len()));
                binders.push(proxy);
                let body = deeper(|| self.representative(args[0], binders));
                binders.pop();
                self.wrapped(ty, Form::Fun, [proxy, body])
            }
            Head::ARROW => {
                let any = self.tables.term(Form::Any, []);
                let result = deeper(|| self.representative(args[1], binders));
                self.tables.term(Form::Fun, [any, result])
            }
            Head::Product if args.len() != 1 => {
                let mut components = Vec::with_capacity(args.len());
                for &arg in &args {
                    components.push(deeper(|| self.representative(arg, binders)));
                }
                self.tables.term(Form::Tuple, components)
            }
            _ => self.constant(head),
        }
    }

    /// A literal of the type that has this head, or else `fix (fun x -> x)`, which has every type.
    fn constant(&mut self, head: Head) -> TermId {
        let form = match head {
            Head::Con(builtin::INT) => Form::Literal(Literal::Int(0)),
            Head::Con(builtin::FLOAT) => Form::Literal(Literal::Float(self.tables.name("0."))),
            Head::Con(builtin::STRING) => Form::Literal(Literal::String([].into())),
            Head::Con(builtin::LIST) => Form::List,
            _ => {
                let variable = self.variable("x");
                let fix = self.tables.term(Form::Fix, []);
                let identity = self.tables.term(Form::Fun, [variable, variable]);
                return self.tables.term(Form::Apply, [fix, identity]);
            }
        };
        self.tables.term(form, [])
    }
}
