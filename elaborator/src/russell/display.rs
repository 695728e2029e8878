//! Prints expressions and signatures in RUSSELL's own syntax.

use super::tree::{ANONYMOUS, Kind, Node, Tree};
use std::fmt;
use std::rc::Rc;

impl fmt::Display for Node {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Node { kind, binds, parts, .. } = self;
        match kind {
            Kind::FunSignature => write!(f, "fun[{}] : {}", parameters(self), self.result()),
            Kind::TypeSignature(names) => {
                let operations = components(names.iter(), parts);
                match &*binds[0].name {
                    ANONYMOUS => write!(f, "type[{operations}]"),
                    itself => write!(f, "type {itself}[{operations}]"),
                }
            }
            Kind::Use(variable) => f.write_str(&variable.name),
            Kind::Number(digits) => f.write_str(digits),
            Kind::Fun => {
                let name = &binds[0].name;
                let signature = &parts[0];
                let result = signature.result();
                let body = &parts[1];
                write!(f, "fun {name}({}) : {result} {{ {body} }}", parameters(signature))
            }
            Kind::Apply => {
                let arguments: Vec<String> = parts[1..].iter().map(ToString::to_string).collect();
                write!(f, "{}({})", parts[0], arguments.join(", "))
            }
            Kind::Int => f.write_str("Int"),
            Kind::Bool => f.write_str("Bool"),
            Kind::Record(names) => write!(f, "record({})", components(names.iter(), parts)),
            Kind::Image(_) => write!(f, "image({})", parts[0]),
            Kind::Select(name) => write!(f, "{}${name}", parts[0]),
            Kind::Let => write!(f, "(let {} = {} in {})", binds[0].name, parts[0], parts[1]),
        }
    }
}

/// The parameters of a function's signature.
fn parameters(signature: &Node) -> String {
    components(signature.binds.iter().map(|parameter| &parameter.name), &signature.parts)
}

/// `name : S, ...`, with just `S` where there is no name.
fn components<'a>(names: impl Iterator<Item = &'a Rc<str>>, signatures: &[Tree]) -> String {
    let component = |(name, signature): (&Rc<str>, &Tree)| match &**name {
        ANONYMOUS => signature.to_string(),
        name => format!("{name} : {signature}"),
    };
    let components: Vec<String> = names.zip(signatures).map(component).collect();
    components.join(", ")
}
