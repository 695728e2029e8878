//! A step of a derivation, read as a piece of program to run.

use typecert_kernel::{
    Component, Form, Head, Judgement, MemberId, Name, Program, Step, StepId, Theorem,
};

/// An expression, a pattern, a case or a definition. Its parts are the premises of its step.
#[derive(Clone, Copy)]
pub(super) struct Code<'a> {
    /// That of the program, or that of the library.
    pub theorem: &'a Theorem,
    /// A step of that theorem's derivation.
    pub id: StepId,
}

impl<'a> Code<'a> {
    /// The tables that the step refers to.
    pub fn program(self) -> &'a Program {
        &self.theorem.certificate().program
    }

    /// The use of a rule that the code is.
    pub fn step(self) -> Step<'a> {
        self.theorem.certificate().step(self.id)
    }

    /// What the kernel concluded from the step.
    pub fn judgement(self) -> &'a Judgement {
        &self.theorem.judgements()[self.id.index()]
    }

    /// The form of the step's term, or `Any` if it has no term.
    pub fn form(self) -> &'a Form {
        match self.step().term {
            Some(term) => self.program().term(term).form,
            None => &Form::Any,
        }
    }

    /// One premise, counting from zero.
    pub fn part(self, index: usize) -> Code<'a> {
        Code { id: self.step().premises[index], ..self }
    }

    /// All the premises, in order.
    pub fn parts(self) -> impl DoubleEndedIterator<Item = Code<'a>> + ExactSizeIterator {
        self.step().premises.iter().map(move |&id| Code { id, ..self })
    }

    /// A name's spelling. The program and the library number their names differently, so values
    /// hold spellings.
    pub fn text(self, name: Name) -> &'a str {
        &self.program().names[name.index()]
    }

    /// The spelling of a constructor or a field.
    pub fn member(self, id: MemberId) -> &'a str {
        self.text(self.program().members[id.index()].name)
    }

    /// The constructors or fields of the declaration that the step names.
    pub fn components(self) -> &'a [Component] {
        let ty = self.step().types[0];
        match self.program().ty(ty).head {
            Head::Con(id) => &self.program().declarations[id.index()].components,
            _ => &[],
        }
    }
}
