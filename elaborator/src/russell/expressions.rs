//! Finds the signature of each form of expression, and translates it.

use super::builtins::{BOOL, INT};
use super::checker::{Checked, Checker};
use super::tree::{Kind, Node, Tree, Variable};
use typecert_syntax::{Diagnostic, Result, deeper};

impl Checker {
    /// Checks a definition and declares its variable. Returns the translation of its value.
    pub(super) fn define(
        &mut self,
        variable: &Variable,
        written: Option<&Tree>,
        value: &Tree,
    ) -> Result<String> {
        let Checked { signature, text } = match written {
            Some(signature) => {
                self.check_signature(signature)?;
                let text = self.check_against(value, signature)?;
                Checked { signature: signature.clone(), text }
            }
            None => self.expression(value)?,
        };
        self.declare(variable, signature);
        self.values.insert(variable.number, value.clone());
        Ok(text)
    }

    /// An expression's signature and its translation.
    pub(super) fn expression(&mut self, node: &Tree) -> Result<Checked> {
        self.spend(0)?;
        deeper(|| match &node.kind {
            Kind::Use(Variable { number, .. }) => Ok(Checked {
                signature: self.signatures[number].clone(),
                text: self.names[number].clone(),
            }),
            Kind::Int => Ok(self.builtin(&INT)),
            Kind::Bool => Ok(self.builtin(&BOOL)),
            Kind::Number(digits) => {
                Ok(Checked { signature: Node::leaf(Kind::Int), text: digits.to_string() })
            }
            Kind::Fun => self.function(node),
            Kind::Apply => self.application(node),
            Kind::Select(name) => self.selection(node, name),
            Kind::Let => self.local(node),
            Kind::Record(names) => self.record(node, names),
            Kind::Image(number) => self.image(node, *number),
            Kind::FunSignature | Kind::TypeSignature(_) => Err(Diagnostic::ill_typed(
                node.span,
                "a signature is no expression; `image` makes a data type of one",
            )),
        })
    }

    /// Checks an expression that must be a data type.
    pub(super) fn data_type(&mut self, expression: &Tree) -> Result<Checked> {
        let checked = self.expression(expression)?;
        let signature = &checked.signature;
        if !signature.is_type_signature() {
            return Err(Diagnostic::ill_typed(
                expression.span,
                format!("a data type is expected, and this has signature `{signature}`"),
            ));
        }
        Ok(checked)
    }

    /// A function becomes a `let rec`, since its body may call it.
    fn function(&mut self, node: &Tree) -> Result<Checked> {
        let itself = &node.binds[0];
        let signature = &node.parts[0];
        let body = &node.parts[1];
        self.check_signature(signature)?;
        self.declare(itself, signature.clone());
        self.values.insert(itself.number, node.clone());

        let mut parameters = String::from(if signature.binds.is_empty() { " ()" } else { "" });
        for (parameter, parameter_signature) in signature.parameters() {
            if parameter_signature.is_type_signature() {
                parameters += &format!(" #['t{}]", parameter.number);
            }
            let ty = self.ty(parameter_signature, &parameter.used(), 0)?;
            parameters += &format!(" ({} : {ty})", self.names[&parameter.number]);
        }
        let body = self.check_against(body, signature.result())?;
        let ty = self.ty(signature, &itself.used(), 0)?;
        let name = &self.names[&itself.number];
        let text = format!("(let rec {name} : {ty} = fun{parameters} -> {body} in {name})");
        Ok(Checked { signature: signature.clone(), text })
    }

    /// The arguments take the parameters' places in the signatures of the parameters and the result.
    fn application(&mut self, node: &Tree) -> Result<Checked> {
        let Checked { signature: function, mut text } = self.expression(&node.parts[0])?;
        let arguments = &node.parts[1..];
        let count = arguments.len();
        if function.kind != Kind::FunSignature || function.binds.len() != count {
            return Err(Diagnostic::ill_typed(
                node.span,
                format!("something of signature `{function}` is applied to {count} argument(s)"),
            ));
        }
        if arguments.is_empty() {
            text += " ()";
        }
        for (argument, declared) in arguments.iter().zip(&function.parts) {
            let wanted = self.substitute(declared, &function.binds, arguments)?;
            let value = self.check_against(argument, &wanted)?;
            if wanted.is_type_signature() {
                text += &format!(" #[{}]", self.carrier(argument, 0)?);
            }
            text += &format!(" {value}");
        }
        let signature = self.substitute(function.result(), &function.binds, arguments)?;
        Ok(Checked { signature, text: format!("({text})") })
    }

    /// `t$name` becomes a projection from the tuple of the operations.
    fn selection(&mut self, node: &Tree, name: &str) -> Result<Checked> {
        let owner = &node.parts[0];
        let Checked { signature, text } = self.data_type(owner)?;
        let Some(position) = signature.operation_position(name) else {
            return Err(Diagnostic::ill_typed(
                node.span,
                format!("`{owner}` has no operation `{name}`: its signature is `{signature}`"),
            ));
        };
        let signature = self.operation(&signature, position, owner)?;
        Ok(Checked { signature, text: format!("{text}.{}", position + 1) })
    }

    /// The variable of a `let` means nothing outside it, so its value replaces it in the signature.
    fn local(&mut self, node: &Tree) -> Result<Checked> {
        let variable = &node.binds[0];
        let value = &node.parts[0];
        let written_signature = node.parts.get(2);
        let value_text = self.define(variable, written_signature, value)?;
        let body = self.expression(&node.parts[1])?;
        let signature =
            self.substitute(&body.signature, &node.binds, std::slice::from_ref(value))?;
        let name = &self.names[&variable.number];
        Ok(Checked { signature, text: format!("(let {name} = {value_text} in {})", body.text) })
    }
}
