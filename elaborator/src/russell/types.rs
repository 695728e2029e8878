//! The types of the translation. A data type is its carrier, and as a value the tuple of its
//! operations and `()`. A function takes each data type as a type argument and that tuple.

use super::Checker;
use super::signatures::{tree, used};
use super::syntax::{Kind, Tree};
use typecert_syntax::{Diagnostic, Result};

impl Checker {
    /// The type of an expression that has this signature.
    pub(super) fn ty(
        &mut self,
        signature: &Tree,
        expression: &Tree,
        depth: usize,
    ) -> Result<String> {
        self.spend(depth)?;
        match &signature.kind {
            Kind::TypeSignature(names) => {
                let mut text = String::from("(");
                for (n, name) in names.iter().enumerate() {
                    let operation = self.operation(signature, n, expression)?;
                    text += &(self.ty(
                        &operation,
                        &tree(Kind::Select(name.clone()), Vec::new(), vec![expression.clone()]),
                        depth + 1,
                    )? + " * ");
                }
                Ok(text + "unit)")
            }
            Kind::FunSignature => {
                let (mut text, mut call) = (
                    String::from(if signature.binds.is_empty() { "(unit -> " } else { "(" }),
                    vec![expression.clone()],
                );
                for (parameter, own) in signature.binds.iter().zip(&signature.parts) {
                    text.extend(
                        matches!(own.kind, Kind::TypeSignature(_))
                            .then(|| format!("forall 't{}. ", parameter.number)),
                    );
                    call.push(used(parameter));
                    text += &(self.ty(own, &used(parameter), depth + 1)? + " -> ");
                }
                Ok(text
                    + &self.ty(
                        &signature.parts[signature.binds.len()],
                        &tree(Kind::Apply, Vec::new(), call),
                        depth + 1,
                    )?
                    + ")")
            }
            _ => self.carrier(signature, depth + 1),
        }
    }

    /// An expression with its outermost names, `let`s and applications reduced.
    fn reduced(&mut self, expression: &Tree, depth: usize) -> Result<Tree> {
        self.spend(depth)?;
        let parts = &expression.parts;
        let next = match &expression.kind {
            Kind::Use(number, _) if self.values.contains_key(number) => self.values[number].clone(),
            Kind::Let => self.substitute(&parts[1], &expression.binds, &parts[..1])?,
            Kind::Apply => match self.reduced(&parts[0], depth + 1)? {
                function if function.kind == Kind::Fun => {
                    self.substitute(&function.parts[1], &function.parts[0].binds, &parts[1..])?
                }
                _ => return Ok(expression.clone()),
            },
            _ => return Ok(expression.clone()),
        };
        self.reduced(&next, depth + 1)
    }

    /// The type of the values of a data type.
    pub(super) fn carrier(&mut self, data_type: &Tree, depth: usize) -> Result<String> {
        let reduced = self.reduced(data_type, depth)?;
        match &reduced.kind {
            Kind::Int => Ok("int".into()),
            Kind::Bool => Ok("bool".into()),
            Kind::Use(number, _) => Ok(format!("'t{number}")),
            Kind::Record(_) => reduced
                .parts
                .iter()
                .try_fold(String::from("("), |text, field| {
                    Ok(text + &self.ty(field, &reduced, depth + 1)? + " * ")
                })
                .map(|text| text + "unit)"),
            Kind::Image(number) => {
                let arguments: Vec<String> = reduced.parts[1..]
                    .iter()
                    .map(|part| self.carrier(part, depth + 1))
                    .collect::<Result<_>>()?;
                Ok(if arguments.is_empty() {
                    format!("image{number}")
                } else {
                    format!("({}) image{number}", arguments.join(", "))
                })
            }
            _ => Err(Diagnostic::unsupported(
                data_type.span,
                "a data type that comes from a parameter's result or operation, which System F cannot express",
            )),
        }
    }
}
