//! Application, and the built-in functions, whose types depend on their arguments.

use super::bounds::Side;
use super::types::Arrow;
use super::{Minimal, Typed};
use typecert_kernel::{Form, Head, Rule, TermId, TypeId, builtin};
use typecert_syntax::{Diagnostic, Result};

/// Reynolds's generic operators, which have a meaning at each of a few types.
#[derive(Clone, Copy)]
enum Operator {
    Add,
    Equals,
}

impl Operator {
    fn name(self) -> &'static str {
        match self {
            Operator::Add => "add",
            Operator::Equals => "equals",
        }
    }

    /// Whether it is taken at `int` or above, when it is given this many arguments. With operands
    /// missing it has no least type, so a choice must be made.
    fn defaults_to_int(self, arguments: usize) -> bool {
        match self {
            Operator::Add => arguments < 2,
            Operator::Equals => arguments == 0,
        }
    }

    fn accepts(self, operand: Head) -> bool {
        match operand {
            Head::Bottom | Head::Con(builtin::INT | builtin::FLOAT) => true,
            Head::Con(builtin::BOOL) => matches!(self, Operator::Equals),
            _ => false,
        }
    }
}

impl Minimal<'_> {
    /// `f a b`. The arguments are typed first, since they decide the type of a built-in function.
    pub(super) fn application(&mut self, term: TermId) -> Result<Typed> {
        let parts = self.parts(term);
        let arguments = self.expressions(&parts[1..])?;
        let function = match self.form(parts[0]) {
            Form::Assumed(_) | Form::Fix | Form::ListChoose | Form::Add | Form::Equals => {
                self.built_in(parts[0], &arguments)?
            }
            _ => self.expression(parts[0])?,
        };

        let mut result = function.ty;
        let mut parameters = Vec::new();
        let mut premises = Vec::new();
        for argument in arguments {
            let Arrow { from, to } = self.sides(function.term, result)?;
            premises.push(self.coerce(argument, from)?);
            parameters.push(from);
            result = to;
        }
        // The kernel wants an arrow for each argument, where the function's type may end in `bot`.
        let expected = self.arrows(&parameters, result);
        premises.insert(0, self.coerce(function, expected)?);
        Ok(self.conclude(Rule::Apply, term, &premises, &[], result))
    }

    /// A polymorphic or generic value, at the instance for these arguments.
    pub(super) fn built_in(&mut self, term: TermId, arguments: &[Typed]) -> Result<Typed> {
        let alpha = self.leaf(Head::Var(0));
        let beta = self.leaf(Head::Var(1));
        let (rule, scheme) = match self.form(term) {
            Form::Add => return self.generic(term, Operator::Add, arguments),
            Form::Equals => return self.generic(term, Operator::Equals, arguments),
            Form::Assumed(id) => (Rule::Assumed, self.tables.program.assumptions[id.index()].ty),
            // fix : ('a -> 'a) -> 'a
            Form::Fix => {
                let function = self.arrow(alpha, alpha);
                (Rule::Fix, self.arrow(function, alpha))
            }
            // lchoose : 'b -> ('a -> 'a list -> 'b) -> 'a list -> 'b
            Form::ListChoose => {
                let list = self.tables.ty(Head::Con(builtin::LIST), &[alpha]);
                let on_cons = self.arrows(&[alpha, list], beta);
                (Rule::ListChoose, self.arrows(&[beta, on_cons, list], beta))
            }
            _ => unreachable!("lowering gives system `sub` no other expression"),
        };
        let variables = self.tables.variables(scheme).len();
        let instance = self.least_instance(scheme, variables, arguments)?;
        let ty = self.tables.substitute(scheme, &instance);
        Ok(self.conclude(rule, term, &[], &instance, ty))
    }

    /// An operator, at the least common type of its operands.
    fn generic(&mut self, term: TermId, operator: Operator, arguments: &[Typed]) -> Result<Typed> {
        let operands = &arguments[..arguments.len().min(2)];
        let int = self.constant(builtin::INT);
        let mut types: Vec<TypeId> = operands.iter().map(|operand| operand.ty).collect();
        if operator.defaults_to_int(operands.len()) {
            types.push(int);
        }
        let common = self.bound_of(types, Side::Upper)?;
        let head = self.open(common).head;
        if !operator.accepts(head) {
            return Err(self.meaningless(term, operator, operands));
        }
        let operand = self.leaf(head);
        let (rule, result) = match operator {
            Operator::Add => (Rule::Add, operand),
            Operator::Equals => (Rule::Equals, self.constant(builtin::BOOL)),
        };
        let ty = self.arrows(&[operand, operand], result);
        Ok(self.conclude(rule, term, &[], &[operand], ty))
    }

    fn meaningless(&self, term: TermId, operator: Operator, operands: &[Typed]) -> Diagnostic {
        let types: Vec<String> =
            operands.iter().map(|operand| format!("`{}`", self.text(operand.ty))).collect();
        let message = format!("`{}` has no meaning for {}", operator.name(), types.join(" and "));
        self.fault(term, message)
    }
}
