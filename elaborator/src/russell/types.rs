//! The types of the translation. A data type becomes two things: its *carrier*, which is the type of
//! its values, and the tuple of its operations and `()`. A function takes each data type as a type
//! argument and that tuple.

use super::checker::Checker;
use super::tree::{Kind, Node, Tree};
use std::rc::Rc;
use typecert_syntax::{Diagnostic, Result};

impl Checker {
    /// The type of an expression that has this signature. `depth` counts the calls around this one.
    pub(super) fn ty(
        &mut self,
        signature: &Tree,
        expression: &Tree,
        depth: usize,
    ) -> Result<String> {
        self.spend(depth)?;
        match &signature.kind {
            Kind::TypeSignature(names) => self.operations_type(signature, names, expression, depth),
            Kind::FunSignature => self.function_type(signature, expression, depth),
            _ => self.carrier(signature, depth + 1),
        }
    }

    fn operations_type(
        &mut self,
        signature: &Tree,
        names: &[Rc<str>],
        data_type: &Tree,
        depth: usize,
    ) -> Result<String> {
        let mut components = String::new();
        for (position, name) in names.iter().enumerate() {
            let operation = self.operation(signature, position, data_type)?;
            let select = Kind::Select(name.clone());
            let selection = Node::made(select, Vec::new(), vec![data_type.clone()]);
            components += &self.ty(&operation, &selection, depth + 1)?;
            components += " * ";
        }
        Ok(format!("({components}unit)"))
    }

    fn function_type(&mut self, signature: &Tree, function: &Tree, depth: usize) -> Result<String> {
        let mut parameters = String::from(if signature.binds.is_empty() { "unit -> " } else { "" });
        let mut call_parts = vec![function.clone()];
        for (parameter, parameter_signature) in signature.parameters() {
            if parameter_signature.is_type_signature() {
                parameters += &format!("forall 't{}. ", parameter.number);
            }
            let argument = parameter.used();
            parameters += &self.ty(parameter_signature, &argument, depth + 1)?;
            parameters += " -> ";
            call_parts.push(argument);
        }
        let call = Node::made(Kind::Apply, Vec::new(), call_parts);
        let result = self.ty(signature.result(), &call, depth + 1)?;
        Ok(format!("({parameters}{result})"))
    }

    /// The type of the values of a data type.
    pub(super) fn carrier(&mut self, data_type: &Tree, depth: usize) -> Result<String> {
        let reduced = self.reduced(data_type, depth)?;
        match &reduced.kind {
            Kind::Int => Ok("int".into()),
            Kind::Bool => Ok("bool".into()),
            Kind::Use(parameter) => Ok(format!("'t{}", parameter.number)),
            Kind::Record(_) => self.record_carrier(&reduced, depth),
            Kind::Image(number) => self.image_carrier(&reduced, *number, depth),
            _ => Err(Diagnostic::unsupported(
                data_type.span,
                "a data type that comes from a parameter's result or operation, which System F \
                 cannot express",
            )),
        }
    }

    /// The tuple of a record's fields and `unit`.
    fn record_carrier(&mut self, record: &Tree, depth: usize) -> Result<String> {
        let mut components = String::new();
        for field in &record.parts {
            components += &self.ty(field, record, depth + 1)?;
            components += " * ";
        }
        Ok(format!("({components}unit)"))
    }

    /// An image's declared type, applied to the carriers of the data types that it may depend on.
    fn image_carrier(&mut self, image: &Tree, number: usize, depth: usize) -> Result<String> {
        let mut arguments = Vec::new();
        for data_type in &image.parts[1..] {
            arguments.push(self.carrier(data_type, depth + 1)?);
        }
        if arguments.is_empty() {
            return Ok(format!("image{number}"));
        }
        Ok(format!("({}) image{number}", arguments.join(", ")))
    }

    /// An expression with its outermost names, `let`s and applications reduced.
    fn reduced(&mut self, expression: &Tree, depth: usize) -> Result<Tree> {
        self.spend(depth)?;
        match self.reduced_once(expression, depth)? {
            Some(next) => self.reduced(&next, depth + 1),
            None => Ok(expression.clone()),
        }
    }

    /// What an expression becomes in one step at its outside, if it can take one.
    fn reduced_once(&mut self, expression: &Tree, depth: usize) -> Result<Option<Tree>> {
        let Node { kind, binds, parts, .. } = &**expression;
        match kind {
            Kind::Use(variable) => Ok(self.values.get(&variable.number).cloned()),
            Kind::Let => {
                let value = &parts[..1];
                let body = &parts[1];
                Ok(Some(self.substitute(body, binds, value)?))
            }
            Kind::Apply => {
                let function = self.reduced(&parts[0], depth + 1)?;
                if function.kind != Kind::Fun {
                    return Ok(None);
                }
                let parameters = &function.parts[0].binds;
                let body = &function.parts[1];
                Ok(Some(self.substitute(body, parameters, &parts[1..])?))
            }
            _ => Ok(None),
        }
    }
}
