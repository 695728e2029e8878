//! Odersky and Läufer's encoding of System F in `rank-n`, with lifting.
//!
//! `forall 'a. t` becomes a newtype of `forall 'a. 'a -> t`, whose parameters are the largest parts
//! of `t` without `'a`; that makes the encoding commute with substitution. A type argument becomes a
//! term of that type. An existential likewise becomes a constructor that hides `'a`.

use rustc_hash::FxHashMap;
use typecert_kernel::{
    Claim, Component, DeclId, Declaration, Form, Head, Judgement, Kind, Literal, Member, MemberId,
    Name, Rule,
};
use typecert_kernel::{Step, StepId, System, TermId, Theorem, Ty, Type, TypeId, Variance, builtin};
use typecert_syntax::print::{Names, variable_name};
use typecert_syntax::{Class, Diagnostic, Result, Tables, deeper, next_id};

struct Translation<'a> {
    theorem: &'a Theorem,
    tables: Tables,
    /// Starts every new name, and no name of the program.
    stem: String,
    /// The declaration for each binder and shape of body.
    wrappers: FxHashMap<(Head, TypeId), DeclId>,
    imported: FxHashMap<Ty, TypeId>,
}

/// The text of a program of `rank-n`, each definition annotated with its translated type.
pub fn program(theorem: &Theorem) -> Result<String> {
    let certificate = theorem.certificate();
    let (System::F, Some(&Claim::Program(last))) =
        (certificate.program.system, certificate.claims.first())
    else {
        return Err(Diagnostic::new(Class::Input, "only programs of system `f` are translated")
            .note("start the file with [@@@system \"f\"], or pass `--system f`"));
    };
    let names = &certificate.program.names;
    let is_taken = |stem: &String| {
        names.iter().any(|name| {
            name.to_ascii_lowercase().trim_start_matches("un").starts_with(stem.as_str())
        })
    };
    let stem = (0..)
        .map(|n| format!("poly{}", "x".repeat(n)))
        .find(|stem| !is_taken(stem))
        .unwrap_or_default();
    let mut this = Translation {
        theorem,
        tables: Tables::of(certificate.program.clone()),
        stem,
        wrappers: FxHashMap::default(),
        imported: FxHashMap::default(),
    };
    let own = (builtin::COUNT..next_id(&certificate.program.declarations)).map(DeclId);
    let own: Vec<DeclId> =
        own.filter(|&id| this.tables.declaration(id).expansion().is_none()).collect();
    for &id in &own {
        let mut declaration = this.tables.declaration(id).clone();
        let types = declaration.components.iter_mut().flat_map(|component| &mut component.types);
        types.chain(&mut declaration.manifest).for_each(|ty| *ty = this.ty(*ty));
        this.tables.program.declarations[id.index()] = declaration;
    }
    let steps: Vec<StepId> =
        std::iter::successors(last, |step| certificate.steps[step.index()].context).collect();
    let items: Vec<TermId> =
        steps.into_iter().rev().map(|step| this.term(step, true)).collect::<Result<_>>()?;
    this.text(own, &items)
}

impl<'a> Translation<'a> {
    fn text(&self, own: Vec<DeclId>, items: &[TermId]) -> Result<String> {
        let (names, mut text) =
            (Names::new(&self.tables.program), String::from("[@@@system \"rank-n\"]\n"));
        let mut wrappers: Vec<(DeclId, Head)> =
            self.wrappers.iter().map(|(key, &id)| (id, key.0)).collect();
        wrappers.sort_by_key(|wrapper| wrapper.0);
        // The program's data types and the wrappers may mention one another.
        if !own.is_empty() {
            text += &(names.declarations(
                &[&own[..], &wrappers.iter().map(|wrapper| wrapper.0).collect::<Vec<_>>()].concat(),
                true,
            )? + "\n");
        }
        for (id, binder) in wrappers {
            let constructor = self.tables.text(self.tables.declaration(id).components[0].name);
            text += &match (own.is_empty(), binder == Head::FORALL) {
                (true, true) => format!(
                    "new{}\n",
                    names.declarations(&[id], true)?.replacen(&format!("{constructor} of "), "", 1)
                ),
                (true, false) => names.declarations(&[id], true)? + "\n",
                (false, true) => format!("let un{constructor} ({constructor} x) = x\n"),
                (false, false) => String::new(),
            };
        }
        if self
            .tables
            .program
            .exports
            .iter()
            .any(|export| matches!(export, typecert_kernel::Export::External { .. }))
        {
            return Err(Diagnostic::new(
                Class::Declined,
                "not supported: translating a program with an `external`",
            ));
        }
        items.iter().try_fold(text, |text, &item| Ok(text + &names.term(item)? + "\n"))
    }

    fn ty(&mut self, ty: TypeId) -> TypeId {
        let (ty, stem, wrappers) = (self.tables.expanded(ty), &self.stem, &mut self.wrappers);
        self.tables.rebuild(ty, &mut |tables, head, args, _| {
            if !head.is_binder() {
                return tables.ty(head, args);
            }
            let mut lifted = Vec::new();
            let shape = lift(tables, args[0], &mut lifted);
            let number = wrappers.len() + 1;
            let id = *wrappers.entry((head, shape)).or_insert_with(|| {
                declare(tables, &format!("{stem}{number}"), head, shape, lifted.len())
            });
            tables.ty(Head::Con(id), &lifted)
        })
    }

    fn import(&mut self, ty: Ty) -> TypeId {
        if let Some(&known) = self.imported.get(&ty) {
            return known;
        }
        let Type { head, args } = self.theorem.ty(ty);
        let args: Vec<TypeId> = deeper(|| args.iter().map(|&arg| self.import(arg)).collect());
        let id = self.tables.ty(*head, &args);
        self.imported.insert(ty, id);
        id
    }

    /// The type that a step concludes, before translation.
    fn type_at(&mut self, id: StepId) -> TypeId {
        match &self.theorem.judgements()[id.index()] {
            Judgement::Typing(typing) => self.import(typing.ty),
            Judgement::Pattern(pattern) => self.import(pattern.ty),
            _ => unreachable!("only terms have types"),
        }
    }

    /// Named variables of `rank-n` belong to a whole definition, so an annotation has `_` for each.
    fn annotated(&mut self, term: TermId, id: StepId) -> TermId {
        let ty = self.type_at(id);
        let ty = self.ty(ty);
        let ty = self.tables.rebuild(ty, &mut |tables, head, args, _| {
            tables.ty(if let Head::Var(_) = head { Head::Hole(0) } else { head }, args)
        });
        self.tables.term(Form::Annotate(ty), [term])
    }

    /// The constructor that a quantified type becomes.
    fn constructor(&mut self, quantified: TypeId) -> Name {
        let ty = self.ty(quantified);
        let Head::Con(id) = self.tables.node(ty).head else {
            unreachable!("a quantified type becomes a declared one")
        };
        self.tables.declaration(id).components[0].name
    }

    fn wrapped(&mut self, quantified: TypeId, parts: [TermId; 2], form: Form) -> TermId {
        let member = Member {
            name: self.constructor(quantified),
            exception: None,
            types: DeclId(0)..DeclId(0),
        };
        self.tables.program.members.push(member);
        let argument = self.tables.term(form, parts);
        self.tables
            .term(Form::Construct(MemberId(next_id(&self.tables.program.members) - 1)), [argument])
    }

    fn variable(&mut self, name: &str) -> TermId {
        let name = self.tables.name(name);
        self.tables.term(Form::Variable(name), [])
    }

    /// The term that stands for a type variable.
    fn proxy(&mut self, variable: Name) -> TermId {
        self.variable(&format!("{}_{}", self.stem, &self.tables.text(variable)[1..]))
    }

    /// A term of a translated type. It is never evaluated, so any will do.
    fn representative(&mut self, ty: TypeId, binders: &mut Vec<TermId>) -> TermId {
        let Type { head, args } = self.tables.node(ty).clone();
        let any = self.tables.term(Form::Any, []);
        let (form, parts): (Form, Vec<TermId>) = match head {
            Head::Named(name) => return self.proxy(name),
            Head::Bound(index) => return binders[binders.len() - 1 - index as usize],
            Head::Forall(_) => {
                binders.push(self.variable(&format!("{}'{}", self.stem, binders.len())));
                let body = deeper(|| self.representative(args[0], binders));
                return self.wrapped(ty, [binders.pop().unwrap_or(any), body], Form::Fun);
            }
            Head::ARROW => (Form::Fun, vec![any, deeper(|| self.representative(args[1], binders))]),
            Head::Product if args.len() != 1 => (
                Form::Tuple,
                deeper(|| args.iter().map(|&arg| self.representative(arg, binders)).collect()),
            ),
            Head::Con(builtin::INT) => (Form::Literal(Literal::Int(0)), Vec::new()),
            Head::Con(builtin::FLOAT) => {
                (Form::Literal(Literal::Float(self.tables.name("0."))), Vec::new())
            }
            Head::Con(builtin::STRING) => (Form::Literal(Literal::String([].into())), Vec::new()),
            Head::Con(builtin::LIST) => (Form::List, Vec::new()),
            _ => {
                let x = self.variable("x");
                (
                    Form::Apply,
                    vec![self.tables.term(Form::Fix, []), self.tables.term(Form::Fun, [x, x])],
                )
            }
        };
        self.tables.term(form, parts)
    }

    fn argument(&mut self, written: TypeId) -> TermId {
        let ty = self.tables.expanded(written);
        self.representative(ty, &mut Vec::new())
    }

    fn step(&self, id: StepId) -> &'a Step {
        &self.theorem.certificate().steps[id.index()]
    }

    /// A value of the library under any type arguments, which `rank-n` will find by itself.
    fn library_value(&self, id: StepId) -> Option<StepId> {
        std::iter::successors(Some(id), |&id| {
            (self.step(id).rule == Rule::TypeApply).then(|| self.step(id).premises[0])
        })
        .find(|&id| self.step(id).rule == Rule::Assumed)
    }

    fn term(&mut self, id: StepId, top: bool) -> Result<TermId> {
        let step = self.step(id);
        let term = step.term.expect("only steps about terms are premises");
        if let Some(value) = self.library_value(id).filter(|&value| value != id) {
            let ty = self.type_at(id);
            if self.tables.node(ty).head.is_binder() {
                return Err(Diagnostic::new(
                    Class::Declined,
                    "not supported: translating a library value that lacks some of its type arguments",
                ));
            }
            return self.term(value, false);
        }
        let mut parts: Vec<TermId> = deeper(|| {
            step.premises.iter().map(|&part| self.term(part, false)).collect::<Result<_>>()
        })?;
        Ok(match self.theorem.certificate().program.terms[term.index()].form.clone() {
            Form::Annotate(_) => self.annotated(parts[0], id),
            Form::TypeFun(name) => {
                let (ty, proxy) = (self.type_at(id), self.proxy(name));
                self.wrapped(ty, [proxy, parts[0]], Form::Fun)
            }
            Form::TypeApply(written) => {
                let ty = self.type_at(step.premises[0]);
                let constructor = self.constructor(ty);
                let parts = [
                    self.variable(&format!("un{}", self.tables.text(constructor))),
                    parts[0],
                    self.argument(written),
                ];
                self.tables.term(Form::Apply, parts)
            }
            Form::LetType(name, written) => {
                let binding = [self.proxy(name), self.argument(written)];
                let definition =
                    self.tables.term(Form::Define { recursive: false, names: [].into() }, binding);
                self.tables.term(Form::Let, [definition, parts[0]])
            }
            Form::Pack(hidden, _) => {
                let (ty, hidden) = (self.type_at(id), self.argument(hidden));
                self.wrapped(ty, [hidden, parts[0]], Form::Tuple)
            }
            Form::Unpack(name) => {
                let (ty, proxy) = (self.type_at(id), self.proxy(name));
                self.wrapped(ty, [proxy, parts[0]], Form::Tuple)
            }
            form => {
                // A projection needs its tuple's width, and a top-level definition states its type.
                for n in
                    (0..parts.len()).step_by(2).filter(|_| top || matches!(form, Form::Project(_)))
                {
                    if !matches!(
                        self.step(step.premises[n]).rule,
                        Rule::Annotate | Rule::PatAnnotate
                    ) {
                        parts[n] = self.annotated(parts[n], step.premises[n]);
                    }
                }
                self.tables.term(form, parts)
            }
        })
    }
}

/// The shape of a binder's body: each largest part without the binder's variable becomes a parameter.
fn lift(tables: &mut Tables, body: TypeId, lifted: &mut Vec<TypeId>) -> TypeId {
    if !tables.parts(body).into_iter().any(|part| tables.node(part).head == Head::Bound(0)) {
        lifted.push(tables.rebuild(body, &mut |tables, head, args, _| {
            tables
                .ty(if let Head::Bound(index) = head { Head::Bound(index - 1) } else { head }, args)
        }));
        return tables.ty(Head::Var(next_id(lifted) - 1), &[]);
    }
    let Type { head, args } = tables.node(body).clone();
    let args: Vec<TypeId> = deeper(|| args.iter().map(|&arg| lift(tables, arg, lifted)).collect());
    tables.ty(head, &args)
}

fn declare(tables: &mut Tables, name: &str, binder: Head, shape: TypeId, count: usize) -> DeclId {
    let parameters: Vec<(Name, Variance)> =
        (1..=count).map(|n| (tables.name(&variable_name(n)), Variance::BOTH)).collect();
    let (types, hidden) = if binder == Head::FORALL {
        let variable = tables.ty(Head::Bound(0), &[]);
        let function = tables.ty(Head::ARROW, &[variable, shape]);
        (vec![tables.ty(binder, &[function])], Vec::new())
    } else {
        let variable = tables.ty(Head::Var(next_id(&parameters)), &[]);
        (
            vec![variable, crate::quantifiers::instantiate(tables, shape, &[variable])],
            vec![builtin::ALPHA],
        )
    };
    let component =
        Component { name: tables.name(&format!("P{}", &name[1..])), mutable: false, types, hidden };
    let head = Declaration::new(tables.name(name), parameters);
    tables.declare(Declaration { kind: Kind::Variant, components: vec![component], ..head })
}
