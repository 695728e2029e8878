//! Whose word an assumption takes. This sorts a summary, and has no part in discharging anything.

use super::unit::{STANDARD, first_module};
use typecert_kernel::{DeclId, Home, Location, ModuleId, Program, System};
use typecert_syntax::format_strings::spelt_by;
use typecert_syntax::print::Trusted;

/// Whose word an assumption takes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Debt {
    /// The program's own, given in an `external`.
    External,
    /// It is the type of a format string.
    Format,
    /// That of OCaml's module `Obj`, whose types promise nothing.
    Obj,
    /// That of any other of OCaml's own modules.
    Standard,
    /// That of another file, which has this name.
    File(String),
}

impl Debt {
    /// `name` is the assumption's, as the report has it.
    pub(super) fn of(program: &Program, subject: Trusted, name: &str) -> Debt {
        let home = match subject {
            Trusted::Value(id) => {
                let assumption = &program.assumptions[id.index()];
                if spelt_by(&program.names[assumption.name.index()]).is_some() {
                    return Debt::Format;
                }
                assumption.home.map(|(module, _)| module)
            }
            Trusted::Declaration(id) => home_of(program, id),
            Trusted::Listed(module, _) | Trusted::Shape(module) => Some(module),
            Trusted::Order => None,
        };
        let is_value = matches!(subject, Trusted::Value(_));
        match home.map(|module| outermost(program, module)) {
            Some(Location::File { name, standard }) => match &*program.names[name.index()] {
                "Obj" if standard => Debt::Obj,
                _ if standard => Debt::Standard,
                file => Debt::File(file.into()),
            },
            // Without modules, only the name tells.
            _ if program.modules.is_empty() && name.contains('.') => by_name(name),
            _ if is_value && program.system == System::Ocaml => Debt::External,
            _ => Debt::Standard,
        }
    }
}

fn by_name(name: &str) -> Debt {
    match first_module(name) {
        STANDARD if name.starts_with("Stdlib.Obj.") => Debt::Obj,
        STANDARD => Debt::Standard,
        file => Debt::File(file.into()),
    }
}

fn home_of(program: &Program, id: DeclId) -> Option<ModuleId> {
    let owner = match *program.declarations[id.index()].home.as_ref()? {
        Home::Inline(constructor) => constructor,
        _ => id,
    };
    match *program.declarations[owner.index()].home.as_ref()? {
        Home::Member { module, .. } => Some(module),
        _ => None,
    }
}

/// The file or the program that a module is in. `F(X)` is where `F` is.
fn outermost(program: &Program, mut module: ModuleId) -> Location {
    loop {
        module = match program.module(module).location {
            Location::Part { parent, .. } => parent,
            Location::Applied { functor, .. } => functor,
            location => return location,
        };
    }
}
