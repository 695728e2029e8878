//! A certificate in which each entry owns its operands, so that a test can change any of them in
//! place. The kernel's own tables are flat, and allow few changes.

use std::collections::BTreeSet;
use typecert_kernel as kernel;
use typecert_kernel::{
    Assumption, Certificate, Claim, Comparison, DeclId, Declaration, Export, Form, Head, Member,
    Module, Rule, StepId, StepRows, System, TermId, TermRows, TypeId, TypeRows,
};

#[derive(Clone)]
pub struct Draft {
    pub program: Program,
    pub comparisons: Vec<Comparison>,
    pub steps: Vec<Step>,
    pub claims: Vec<Claim>,
}

#[derive(Clone)]
pub struct Program {
    pub system: System,
    pub nolabels: bool,
    pub names: Vec<String>,
    pub types: Vec<Type>,
    pub declarations: Vec<Declaration>,
    pub modules: Vec<Module>,
    pub assumptions: Vec<Assumption>,
    pub members: Vec<Member>,
    pub terms: Vec<Term>,
    pub items: Vec<TermId>,
    pub exports: Vec<Export>,
    pub order: BTreeSet<(DeclId, DeclId)>,
}

#[derive(Clone)]
pub struct Type {
    pub head: Head,
    pub args: Box<[TypeId]>,
}

#[derive(Clone)]
pub struct Term {
    pub form: Form,
    pub parts: Box<[TermId]>,
}

#[derive(Clone)]
pub struct Step {
    pub rule: Rule,
    pub context: Option<StepId>,
    pub term: Option<TermId>,
    pub premises: Box<[StepId]>,
    pub types: Box<[TypeId]>,
    pub numbers: Box<[u32]>,
}

impl Draft {
    pub fn of(certificate: Certificate) -> Draft {
        Draft {
            program: Program::of(certificate.program),
            comparisons: certificate.comparisons,
            steps: certificate.steps.iter().map(Step::of).collect(),
            claims: certificate.claims,
        }
    }

    /// The certificate as it now stands.
    pub fn certificate(&self) -> Certificate {
        let mut steps = StepRows::default();
        for &Step { rule, context, term, ref premises, ref types, ref numbers } in &self.steps {
            steps.push(kernel::Step { rule, context, term, premises, types, numbers });
        }
        Certificate {
            program: self.program.flattened(),
            comparisons: self.comparisons.clone(),
            steps,
            claims: self.claims.clone(),
        }
    }
}

impl Program {
    fn of(program: kernel::Program) -> Program {
        let types = program.types.iter().map(|ty| Type { head: ty.head, args: ty.args.into() });
        let terms = program.terms.iter();
        let terms = terms.map(|term| Term { form: term.form.clone(), parts: term.parts.into() });
        Program {
            system: program.system,
            nolabels: program.nolabels,
            names: program.names,
            types: types.collect(),
            declarations: program.declarations,
            modules: program.modules,
            assumptions: program.assumptions,
            members: program.members,
            terms: terms.collect(),
            items: program.items,
            exports: program.exports,
            order: program.order,
        }
    }

    fn flattened(&self) -> kernel::Program {
        let mut types = TypeRows::default();
        for ty in &self.types {
            types.push(kernel::Type { head: ty.head, args: &ty.args });
        }
        let mut terms = TermRows::default();
        for term in &self.terms {
            terms.push(term.form.clone(), &term.parts);
        }
        kernel::Program {
            system: self.system,
            nolabels: self.nolabels,
            names: self.names.clone(),
            types,
            declarations: self.declarations.clone(),
            modules: self.modules.clone(),
            assumptions: self.assumptions.clone(),
            members: self.members.clone(),
            terms,
            items: self.items.clone(),
            exports: self.exports.clone(),
            order: self.order.clone(),
        }
    }
}

impl Step {
    fn of(step: kernel::Step) -> Step {
        Step {
            rule: step.rule,
            context: step.context,
            term: step.term,
            premises: step.premises.into(),
            types: step.types.into(),
            numbers: step.numbers.into(),
        }
    }
}
