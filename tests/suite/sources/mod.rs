//! `verify --source` for programs with modules. The kernel accepts every certificate here, so only
//! the comparison with the file can refuse one.

mod interfaces;
mod programs;
mod version_1;

use crate::support::{Sandbox, certificate, certified, options};
use typecert::{Class, Options, Result, Source};
use typecert_kernel::{
    Certificate, DeclId, Declaration, Entry, Location, Module, ModuleId, Name, Shape,
};

const OTHER_TERM: &str = "it has another term here";
const OTHER_SIGNATURE: &str = "its signature has other entries";

fn other_module(path: &str) -> String {
    format!("its module `{path}` is not as the file or its interfaces have it")
}

fn other_declaration(path: &str) -> String {
    format!("its `{path}` is not declared so by the file or its interfaces")
}

fn other_assumption(path: &str) -> String {
    format!("what it assumes of `{path}` is not what the file or its interfaces say")
}

#[track_caller]
fn assert_refused(outcome: Result<()>, problem: &str) {
    let error = outcome.expect_err("the certificate was taken to be about the file");
    assert_eq!(
        (error.class(), error.message()),
        (Class::No, &*format!("the certificate is not about a.ml: {problem}"))
    );
}

/// A program `a.ml`, beside an interface `lib.mli`.
struct Project {
    sandbox: Sandbox,
    source: Source,
}

impl Project {
    fn new(library: &str, program: &str) -> Project {
        let sandbox = Sandbox::new();
        sandbox.write("lib/lib.mli", library).write("a.ml", program);
        Project { sandbox, source: Source::new("a.ml", program) }
    }

    fn options(&self) -> Options {
        options().include(self.sandbox.path("lib"))
    }

    /// The certificate of the program, which must be about it.
    #[track_caller]
    fn certificate(&self) -> Edited {
        let proof = typecert::check(&self.source, &self.options());
        let honest = Edited(certificate(&proof.unwrap_or_else(|error| panic!("{error}"))));
        self.accepts(&honest);
        honest
    }

    /// The certificate of an audit, which must be about the program.
    #[track_caller]
    fn audit(&self, interface: &str) -> Edited {
        self.sandbox.write("a.mli", interface);
        let command = ["audit", "a.ml", "a.mli", "--prelude", "-I", "lib", "-o", "a.cert"];
        self.sandbox.typecert(&command).ok();
        let honest = Edited(certificate(&typecert::verify(&self.sandbox.read("a.cert")).unwrap()));
        self.accepts(&honest);
        honest
    }

    #[track_caller]
    fn tie(&self, edited: &Edited) -> Result<()> {
        let proof = certified(edited.0.clone()).unwrap_or_else(|error| panic!("{error}"));
        proof.is_about(&self.source, &self.options())
    }

    #[track_caller]
    fn accepts(&self, edited: &Edited) {
        self.tie(edited).unwrap_or_else(|error| panic!("{error}"));
    }

    #[track_caller]
    fn refuses(&self, edited: &Edited, problem: &str) {
        assert_refused(self.tie(edited), problem);
    }
}

/// A certificate whose tables can be found by name, and changed.
#[derive(Clone)]
struct Edited(Certificate);

impl Edited {
    /// A copy with one change.
    fn with(&self, change: impl FnOnce(&mut Edited)) -> Edited {
        let mut copy = self.clone();
        change(&mut copy);
        copy
    }

    /// The name with this text, which is added if it is new.
    fn name(&mut self, text: &str) -> Name {
        let names = &mut self.0.program.names;
        if !names.iter().any(|name| name == text) {
            names.push(text.into());
        }
        Name(names.iter().position(|name| name == text).unwrap() as u32)
    }

    #[track_caller]
    fn module_id(&mut self, text: &str) -> ModuleId {
        let name = self.name(text);
        let mut modules = self.0.program.modules.iter();
        ModuleId(modules.position(|module| module.name == name).unwrap() as u32)
    }

    #[track_caller]
    fn module(&mut self, text: &str) -> &mut Module {
        let id = self.module_id(text);
        &mut self.0.program.modules[id.index()]
    }

    /// The entries of a structure, and whether it is complete.
    #[track_caller]
    fn structure(&mut self, text: &str) -> (&mut Vec<Entry>, &mut bool) {
        let Shape::Structure { entries, complete } = &mut self.module(text).shape else {
            panic!("`{text}` is no structure");
        };
        (entries, complete)
    }

    /// Adds an empty structure.
    fn add_module(&mut self, text: &str, location: Location) {
        let name = self.name(text);
        let shape = Shape::Structure { entries: Vec::new(), complete: false };
        self.0.program.modules.push(Module { name, location, shape });
    }

    #[track_caller]
    fn declaration_id(&mut self, text: &str) -> DeclId {
        let name = self.name(text);
        let mut declarations = self.0.program.declarations.iter();
        DeclId(declarations.position(|declaration| declaration.name == name).unwrap() as u32)
    }

    #[track_caller]
    fn declaration(&mut self, text: &str) -> &mut Declaration {
        let id = self.declaration_id(text);
        &mut self.0.program.declarations[id.index()]
    }
}
