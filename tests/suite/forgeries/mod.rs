//! Forged certificates. Each starts as an honest one, which the kernel has accepted, and the test
//! asserts where and why the kernel refuses it after the change.

mod coverage;
mod draft;
mod every_rule;
mod everyday;
mod explanations;
mod gadts;
mod isomorphisms;
mod labels;
mod members;
mod modules;
mod patterns;
mod polymorphism;
mod quantifiers;
mod references;
mod refutation;
mod rows;
mod side_conditions;
mod subtyping;
mod system_sub;
mod tables;
mod written_schemes;

use crate::support::{certificate, files, proof, root};
use draft::{Draft, Step, Term, Type};
use std::ops::{Deref, DerefMut};
use typecert::{Format, Proof, Theory};
use typecert_certs::format;
use typecert_kernel::{
    Certificate, DeclId, Declaration, Error, Fault, Form, Head, Literal, Name, Place, Refusal,
    Rule, StepId, System, TermId, TypeId, Variance, builtin,
};

/// `'a`, which every table of types starts with.
const VARIABLE_TYPE: TypeId = TypeId(0);
/// The empty product, which comes second.
const UNIT_TYPE: TypeId = TypeId(1);
/// `'a list`, which comes third and is the last built-in type.
const LIST_TYPE: TypeId = TypeId(2);
/// The first declaration after the built-in ones.
const FIRST_DECLARED: DeclId = DeclId(builtin::COUNT);

/// Programs that between them use every rule, and proofs about types alone.
pub fn corpus() -> Vec<(String, Proof)> {
    let mut corpus = Vec::new();
    for file in files(&root().join("tests/cases"), "ml") {
        let text = std::fs::read_to_string(file).unwrap();
        let proof = proof(&text);
        corpus.push((text, proof));
    }
    let about_types = typecert::iso("(a * b) list", "(b * a) list", Theory::Ml).unwrap();
    corpus.push((String::new(), about_types));
    corpus
}

/// A certificate to tamper with.
#[derive(Clone)]
pub struct Forge {
    draft: Draft,
}

impl Deref for Forge {
    type Target = Draft;
    fn deref(&self) -> &Draft {
        &self.draft
    }
}

impl DerefMut for Forge {
    fn deref_mut(&mut self) -> &mut Draft {
        &mut self.draft
    }
}

impl Forge {
    /// The certificate of a well-typed program.
    #[track_caller]
    pub fn new(text: &str) -> Forge {
        Forge::of(&proof(text))
    }

    /// The certificate of a program that is well typed in this system.
    #[track_caller]
    pub fn within(system: &str, text: &str) -> Forge {
        Forge::new(&format!("[@@@system \"{system}\"] {text}"))
    }

    pub fn of(proof: &Proof) -> Forge {
        Forge::holding(certificate(proof))
    }

    fn holding(certificate: Certificate) -> Forge {
        Forge { draft: Draft::of(certificate) }
    }

    /// A certificate in the text format, for one that is far from any honest one.
    #[track_caller]
    fn handwritten(text: &str) -> Forge {
        Forge::holding(format::decode(text.as_bytes()).unwrap())
    }

    /// The `nth` step that uses a rule.
    #[track_caller]
    pub fn id(&self, rule: Rule, nth: usize) -> StepId {
        let mut uses = (0..self.steps.len()).filter(|&index| self.steps[index].rule == rule);
        StepId(uses.nth(nth).expect("no such step") as u32)
    }

    #[track_caller]
    pub fn step(&mut self, rule: Rule, nth: usize) -> &mut Step {
        let id = self.id(rule, nth);
        &mut self.steps[id.index()]
    }

    /// The term of a step.
    #[track_caller]
    pub fn term(&mut self, rule: Rule, nth: usize) -> &mut Term {
        let id = self.step(rule, nth).term.unwrap();
        &mut self.program.terms[id.index()]
    }

    /// The name with this text, which is added if it is new.
    pub fn name(&mut self, text: &str) -> Name {
        let names = &mut self.program.names;
        if let Some(index) = names.iter().position(|name| name == text) {
            return Name(index as u32);
        }
        names.push(text.into());
        Name(names.len() as u32 - 1)
    }

    /// The `nth` declaration after the built-in ones.
    pub fn declaration(&mut self, nth: usize) -> &mut Declaration {
        &mut self.program.declarations[FIRST_DECLARED.index() + nth]
    }

    /// Adds a type at the end of the table, even if it is there already.
    pub fn ty(&mut self, head: Head, args: &[TypeId]) -> TypeId {
        self.program.types.push(Type { head, args: args.into() });
        TypeId(self.program.types.len() as u32 - 1)
    }

    pub fn var(&mut self, level: u32) -> TypeId {
        self.ty(Head::Var(level), &[])
    }

    pub fn con(&mut self, id: DeclId, args: &[TypeId]) -> TypeId {
        self.ty(Head::Con(id), args)
    }

    fn add_term(&mut self, term: Term) -> TermId {
        self.program.terms.push(term);
        TermId(self.program.terms.len() as u32 - 1)
    }

    /// Changes a head in every type but the built-in ones.
    fn replace_head(&mut self, from: Head, to: Head) {
        for ty in &mut self.program.types[LIST_TYPE.index() + 1..] {
            if ty.head == from {
                ty.head = to;
            }
        }
    }

    /// Makes the first field of the first record mutable, and gives its parameter the variance
    /// that this needs, so that the declaration itself is still honest.
    fn make_field_mutable(&mut self) {
        let record = self.declaration(0);
        record.components[0].mutable = true;
        let (_, variance) = &mut record.parameters[0];
        *variance = Variance::BOTH;
    }

    /// Puts a program of `ocaml` in a pure system, which has no table of modules.
    fn move_to(&mut self, system: System) {
        self.program.system = system;
        self.program.modules.clear();
        for declaration in &mut self.program.declarations {
            declaration.home = None;
        }
        for assumption in &mut self.program.assumptions {
            assumption.home = None;
        }
    }

    /// Makes each literal `0` a float, and so the program ill typed.
    pub fn spoil_zeros(&mut self) -> &mut Forge {
        let float = Form::Literal(Literal::Float(self.name("0.")));
        for term in &mut self.program.terms {
            if term.form == Form::Literal(Literal::Int(0)) {
                term.form = float.clone();
            }
        }
        self
    }

    /// Renames one variable wherever a term has it.
    pub fn rename(&mut self, from: &str, to: &str) -> &mut Forge {
        let from = self.name(from);
        let to = self.name(to);
        for term in &mut self.program.terms {
            if let Form::Variable(name) | Form::Alias(name) = &mut term.form
                && *name == from
            {
                *name = to;
            }
        }
        self
    }

    /// The proof from a certificate that must be accepted.
    #[track_caller]
    pub fn accepted(&self) -> Proof {
        let bytes = format::encode(&self.certificate(), Format::Binary);
        typecert::verify(&bytes).unwrap_or_else(|error| panic!("{error}"))
    }

    /// Why the kernel refuses the certificate, as it must.
    #[track_caller]
    fn refusal(&self) -> Box<Refusal> {
        let Err(refusal) = typecert_kernel::check(self.certificate()) else {
            panic!("the kernel accepted a forgery");
        };
        refusal
    }

    /// The place and the fault of the refusal.
    #[track_caller]
    pub fn error(&self) -> Error {
        self.refusal().error
    }

    #[track_caller]
    fn fails_at(&self, place: Place, fault: Fault) {
        assert_eq!(self.error(), Error { place, fault });
    }

    /// Asserts a fault in the `nth` step that uses a rule.
    #[track_caller]
    pub fn fails(&self, rule: Rule, nth: usize, fault: Fault) {
        self.fails_at(Place::Step(self.id(rule, nth).index(), rule), fault);
    }

    /// Asserts a fault in an entry of a table.
    #[track_caller]
    fn fails_in(&self, table: &'static str, index: usize, fault: Fault) {
        self.fails_at(Place::Entry(table, index), fault);
    }

    /// Asserts a fault in the last entry of a table.
    #[track_caller]
    fn fails_in_last(&self, table: &'static str, fault: Fault) {
        let program = &self.program;
        let length = match table {
            "name" => program.names.len(),
            "type" => program.types.len(),
            "declaration" => program.declarations.len(),
            "module" => program.modules.len(),
            "assumption" => program.assumptions.len(),
            "member" => program.members.len(),
            "term" => program.terms.len(),
            "comparison" => self.comparisons.len(),
            "order" => program.order.len(),
            "export" => program.exports.len(),
            "claim" => self.claims.len(),
            _ => panic!("no table is called {table}"),
        };
        self.fails_in(table, length - 1, fault);
    }
}
