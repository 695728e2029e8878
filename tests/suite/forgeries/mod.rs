//! Forged certificates. Each starts as an honest one, which the kernel has accepted, and the test
//! asserts where and why the kernel refuses it after the change.

mod coverage;
mod every_rule;
mod everyday;
mod isomorphisms;
mod labels;
mod polymorphism;
mod quantifiers;
mod references;
mod side_conditions;
mod subtyping;
mod tables;

use crate::support::*;
use std::ops::{Deref, DerefMut};
use typecert::{Format, Proof};
use typecert_certs::format;
use typecert_kernel::*;

/// Programs that between them use every rule, and proofs about types alone.
pub fn corpus() -> Vec<(String, Proof)> {
    let texts = files(&root().join("tests/cases"), "ml")
        .into_iter()
        .map(|file| std::fs::read_to_string(file).unwrap());
    let about_types = [typecert::iso("(a * b) list", "(b * a) list", typecert::Theory::Ml)];
    texts
        .map(|text| (text.clone(), proof(&text)))
        .chain(about_types.map(|proof| (String::new(), proof.unwrap())))
        .collect()
}

#[derive(Clone)]
pub struct Forge(pub Certificate);

impl Deref for Forge {
    type Target = Certificate;
    fn deref(&self) -> &Certificate {
        &self.0
    }
}

impl DerefMut for Forge {
    fn deref_mut(&mut self) -> &mut Certificate {
        &mut self.0
    }
}

impl Forge {
    #[track_caller]
    pub fn new(text: &str) -> Forge {
        Forge::of(&proof(text))
    }

    #[track_caller]
    pub fn within(system: &str, text: &str) -> Forge {
        Forge::new(&format!("[@@@system \"{system}\"] {text}"))
    }

    pub fn of(proof: &Proof) -> Forge {
        Forge(crate::support::certificate(&proof))
    }

    #[track_caller]
    pub fn id(&self, rule: Rule, nth: usize) -> StepId {
        StepId(
            (0..self.steps.len())
                .filter(|&n| self.steps[n].rule == rule)
                .nth(nth)
                .expect("no such step") as u32,
        )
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

    pub fn name(&mut self, text: &str) -> Name {
        let names = &mut self.program.names;
        Name(names.iter().position(|name| name == text).unwrap_or_else(|| {
            names.push(text.into());
            names.len() - 1
        }) as u32)
    }

    /// The `nth` declaration after the built-in ones.
    pub fn declaration(&mut self, nth: usize) -> &mut Declaration {
        &mut self.program.declarations[builtin::COUNT as usize + nth]
    }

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

    /// Makes each literal `0` a float, and so the program ill typed.
    pub fn spoil_zeros(&mut self) -> &mut Forge {
        let float = Form::Literal(Literal::Float(self.name("0.")));
        self.program
            .terms
            .iter_mut()
            .filter(|term| term.form == Form::Literal(Literal::Int(0)))
            .for_each(|term| term.form = float.clone());
        self
    }

    /// Renames one variable wherever a term has it.
    pub fn rename(&mut self, from: &str, to: &str) -> &mut Forge {
        let (from, to) = (self.name(from), self.name(to));
        for term in &mut self.program.terms {
            if let Form::Variable(name) | Form::Alias(name) = &mut term.form {
                *name = if *name == from { to } else { *name };
            }
        }
        self
    }

    #[track_caller]
    pub fn accepted(&self) -> Proof {
        typecert::verify(&format::encode(self, Format::Binary))
            .unwrap_or_else(|error| panic!("{error}"))
    }

    #[track_caller]
    pub fn error(&self) -> Error {
        typecert_kernel::check(self.0.clone()).map(drop).expect_err("the kernel accepted a forgery")
    }

    #[track_caller]
    pub fn fails(&self, rule: Rule, nth: usize, fault: Fault) {
        assert_eq!(
            self.error(),
            Error { place: Place::Step(self.id(rule, nth).index(), rule), fault }
        );
    }

    /// As `fails`, for the last entry of a table or the one that is `back` before it.
    #[track_caller]
    pub fn fails_in(&self, table: &'static str, back: usize, fault: Fault) {
        let program = &self.program;
        let length = match table {
            "name" => program.names.len(),
            "type" => program.types.len(),
            "declaration" => program.declarations.len(),
            "assumption" => program.assumptions.len(),
            "member" => program.members.len(),
            "term" => program.terms.len(),
            "comparison" => self.comparisons.len(),
            "order" => program.order.len(),
            "export" => program.exports.len(),
            _ => self.claims.len(),
        };
        assert_eq!(self.error(), Error { place: Place::Entry(table, length - 1 - back), fault });
    }
}

/// A program's certificate after a change.
#[track_caller]
pub fn forged<T>(text: &str, change: impl FnOnce(&mut Forge) -> T) -> Forge {
    let mut forge = Forge::new(text);
    change(&mut forge);
    forge
}
