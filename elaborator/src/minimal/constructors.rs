//! The constructors of declared types. Each is typed like a polymorphic function.

use super::{Minimal, Typed};
use typecert_kernel::{DeclId, Form, Head, Rule, TermId, TypeId};
use typecert_syntax::{Result, next_id};

/// What a constructor's declaration says of it.
pub(super) struct Constructor {
    /// The type that it constructs.
    pub owner: DeclId,
    /// The type of its argument, over the owner's parameters. Several arguments make a product.
    pub parameter: Option<TypeId>,
}

impl Minimal<'_> {
    /// The constructor of an expression or a pattern, which must give it all that it takes.
    pub(super) fn constructor(&mut self, term: TermId) -> Result<Constructor> {
        let preferred = self.notes[term.index()].preferred;
        let (&Form::Construct(member), Some(owner)) = (self.form(term), preferred) else {
            return Err(self.fault(term, "unbound constructor"));
        };
        let name = self.tables.program.members[member.index()].name;
        let components = &self.tables.declaration(owner).components;
        let declared = components.iter().find(|component| component.name == name);
        let types = declared.map(|component| component.types.clone()).unwrap_or_default();

        let arity = types.len();
        let given = self.arguments_given(term, arity);
        if given != arity {
            let name = self.tables.text(name);
            let message =
                format!("the constructor `{name}` takes {arity} argument(s), and has {given} here");
            return Err(self.fault(term, message));
        }
        let parameter = match types[..] {
            [] => None,
            [only] => Some(only),
            _ => Some(self.tables.ty(Head::Product, &types)),
        };
        Ok(Constructor { owner, parameter })
    }

    /// How many arguments a term gives a constructor. `_` stands for all that it takes, and a tuple
    /// is one argument unless it takes several.
    fn arguments_given(&self, term: TermId, arity: usize) -> usize {
        let Some(&argument) = self.parts(term).first() else {
            return 0;
        };
        match self.form(argument) {
            Form::Any => arity.max(1),
            Form::Tuple if arity > 1 => self.parts(argument).len(),
            _ => 1,
        }
    }

    /// `C` or `C e`
    pub(super) fn construction(&mut self, term: TermId) -> Result<Typed> {
        let Constructor { owner, parameter } = self.constructor(term)?;
        let arguments = self.expressions(self.parts(term))?;
        if self.tables.declaration(owner).private {
            return Err(self.fault(term, "this constructor's type is private"));
        }
        let mut variables = Vec::new();
        for level in 0..next_id(&self.tables.declaration(owner).parameters) {
            variables.push(self.leaf(Head::Var(level)));
        }
        let result = self.tables.ty(Head::Con(owner), &variables);
        let scheme = self.arrows(parameter.as_slice(), result);
        let instance = self.least_instance(scheme, variables.len(), &arguments)?;

        let ty = self.tables.substitute(result, &instance);
        let mut premises = Vec::new();
        if let Some(parameter) = parameter {
            let expected = self.tables.substitute(parameter, &instance);
            premises.push(self.coerce(arguments[0], expected)?);
        }
        Ok(self.conclude(Rule::Construct, term, &premises, &[ty], ty))
    }
}
