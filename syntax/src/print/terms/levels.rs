//! How tightly each form of term binds, on the scale of the operators' precedence.

use super::Printer;
use crate::precedence::{APPLY, ASSIGN, COMMA, NEGATE, Precedence, SIMPLE, infix};
use crate::print::paths::split_modules;
use crate::print::spelling::value_name;
use typecert_kernel::{Form, Term, TermId};

/// The level of `let`, `fun` and `match`, which reach as far right as they can.
pub(super) const OPEN: u8 = 0;
/// The level of `a; b` and of the pattern `a | b`.
pub(super) const SEQUENCE: u8 = 1;
/// The level of `if` and of loops.
pub(super) const IF: u8 = 2;
/// The level of a place in a tuple, a list or a record.
pub(super) const ELEMENT: u8 = COMMA + 1;
/// The level of a literal with a minus sign.
const NEGATIVE_LITERAL: u8 = NEGATE - 1;

/// A term that is written with an operator between two operands.
pub(super) struct Infix<'a> {
    pub operator: &'a str,
    pub operands: [TermId; 2],
    pub precedence: Precedence,
}

impl<'a> Printer<'a> {
    /// A term's operator and operands, if it is written infix.
    pub(super) fn as_infix(&self, term: Term<'a>) -> Option<Infix<'a>> {
        let (operator, operands) = match (term.form, term.parts) {
            (Form::Apply, &[function, left, right]) => (self.operator(function)?, [left, right]),
            (&Form::Construct(id), &[pair]) if self.member_name(id) == "::" => {
                ("::", self.as_pair(pair)?)
            }
            _ => return None,
        };
        let precedence = infix(operator)?;
        Some(Infix { operator, operands, precedence })
    }

    /// A term's name, if that is an operator with no module before it.
    fn operator(&self, term: TermId) -> Option<&'a str> {
        let name = self.name_of(term)?;
        let (modules, _) = split_modules(name);
        let is_operator = modules.is_empty() && value_name(name).starts_with("( ");
        if is_operator { Some(name) } else { None }
    }

    fn as_pair(&self, term: TermId) -> Option<[TermId; 2]> {
        let term = self.node(term);
        match (term.form, term.parts) {
            (Form::Tuple, &[left, right]) => Some([left, right]),
            _ => None,
        }
    }

    /// The tightest place in which a term needs no parentheses.
    pub(super) fn level(&self, term: Term<'a>) -> u8 {
        if let Some(infix) = self.as_infix(term) {
            return infix.precedence.level;
        }
        match term.form {
            Form::Fun
            | Form::Function
            | Form::Match
            | Form::Try
            | Form::Let
            | Form::LetException(_)
            | Form::Case
            | Form::Effect
            | Form::Rest(_)
            | Form::Define { .. }
            | Form::Alias(_)
            | Form::LabelledFun(_)
            | Form::TypeFun(_)
            | Form::LetModule(_)
            | Form::NewType(_)
            | Form::LetType(..)
            | Form::Pack(..) => OPEN,
            Form::Sequence | Form::Or => SEQUENCE,
            Form::If | Form::While | Form::For { .. } | Form::Switch => IF,
            Form::Assign(_) => ASSIGN,
            Form::Literal(literal) if self.literal_text(literal).starts_with('-') => {
                NEGATIVE_LITERAL
            }
            Form::Construct(_) | Form::Tag(_) if term.parts.is_empty() => SIMPLE,
            Form::Apply
            | Form::Construct(_)
            | Form::Assert
            | Form::Lazy
            | Form::Inject { .. }
            | Form::Choose
            | Form::Exception
            | Form::Range(..)
            | Form::TypeApply(_)
            | Form::Unpack(_)
            | Form::Tag(_)
            | Form::LabelledApply(_) => APPLY,
            _ => SIMPLE,
        }
    }
}
