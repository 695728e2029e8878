//! What the claims are about: the program's system, declarations, assumptions and terms.

use super::notation::{list, term_name};
use super::{Writer, declined};
use typecert_kernel::{Component, Declaration, Head, Kind, System, builtin};
use typecert_syntax::{Result, systems};

impl Writer<'_> {
    /// Defines the program `P`, each of its terms, and the list of its top-level `definitions`.
    pub(super) fn statement(&mut self) -> Result<String> {
        let program = &self.certificate.program;
        let mut text = self.program()?;
        for (number, term) in program.terms.iter().enumerate() {
            text += &format!("Definition e{number} := {}.\n", self.term(term)?);
        }
        let definitions = list(program.items.iter().copied().map(term_name));
        text += &format!("Definition definitions : list term := {definitions}.\n");
        Ok(text)
    }

    fn program(&mut self) -> Result<String> {
        let program = &self.certificate.program;
        let system = program.system;
        if matches!(system, System::Ocaml | System::Hope) {
            return Err(declined(&format!("the system `{}`", systems::name(system))));
        }
        let mut declarations = Vec::new();
        for declaration in program.declarations.iter().skip(builtin::COUNT as usize) {
            declarations.push(self.declaration(declaration));
        }
        let mut assumptions = Vec::new();
        for assumption in &program.assumptions {
            let ty = self.written(assumption.ty);
            assumptions.push(format!("({}, {ty})", self.name(assumption.name)));
        }
        let order =
            program.order.iter().map(|(below, above)| format!("({}, {})", below.0, above.0));
        // The rules in Coq give each system the name that it has in Rust.
        Ok(format!(
            "Definition P := Program {system:?}\n  {}\n  {}\n  {}.\n\n",
            list(declarations),
            list(assumptions),
            list(order)
        ))
    }

    fn declaration(&mut self, declaration: &Declaration) -> String {
        let variances =
            list(declaration.parameters.iter().map(|(_, variance)| {
                format!("Variance {} {}", variance.positive, variance.negative)
            }));
        let kind = match (declaration.kind, declaration.manifest) {
            (Kind::Equation, Some(body)) => format!("(Equation {})", self.written(body)),
            (Kind::Variant, None) => "Constructors".into(),
            (Kind::Record, None) => "Fields".into(),
            // This covers an abbreviation too: it is expanded wherever it is used, and is declared
            // only so that the later declarations keep their numbers.
            _ => return format!("opaque {variances}"),
        };
        let mut components = Vec::new();
        for component in &declaration.components {
            components.push(self.component(component));
        }
        format!("Declaration {variances} {kind} {} {}", declaration.private, list(components))
    }

    /// A constructor or a field. It holds one type, which is a product unless it has one argument.
    fn component(&mut self, component: &Component) -> String {
        let contents = match component.types[..] {
            [only] => only,
            _ => self.tables.ty(Head::Product, &component.types),
        };
        let contents = self.written(contents);
        let name = self.name(component.name);
        format!("Component {name} {} {} {contents}", component.types.len(), component.hidden.len())
    }
}
