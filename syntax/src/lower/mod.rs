//! From syntax trees to the kernel's program: names are resolved, and whatever comes from an
//! interface becomes an assumption. No type of any expression is inferred here.

#[cfg(feature = "catalogue")]
mod catalogue;
#[cfg(feature = "questions")]
mod claims;
mod classes;
mod constraints;
mod declarations;
mod deduction;
#[cfg(feature = "catalogue")]
mod documentation;
mod erasure;
mod exports;
mod extensions;
mod externals;
mod foreign;
mod gadts;
mod inline_records;
mod items;
mod layouts;
mod manifests;
mod members;
mod modules;
mod opened_types;
mod patterns;
mod predefined;
mod qualifiers;
mod recent;
mod recursion;
mod representation;
mod resolver;
mod rows;
mod scope;
mod solving;
#[cfg(feature = "questions")]
mod stated;
mod storage;
mod template;
mod terms;
mod types;
mod usage;
mod variance;

#[cfg(feature = "catalogue")]
pub use catalogue::{Catalogue, Catalogued, catalogue};
#[cfg(feature = "questions")]
pub use claims::{Claimed, Claims, Interface, Purpose, Subject, audit};
pub use layouts::immediacy;
pub use modules::{Fate, Listed, MAX_MODULE_DEPTH, Substitution, Value, WrittenValue};
pub use qualifiers::Qualified;
pub use recursion::Recursion;
pub use resolver::{Resolver, resume};
pub use scope::noun;
#[cfg(feature = "questions")]
pub use stated::{Stated, types, types_apart};
pub use storage::{Storage, Stored};
pub use usage::{Usage, Usages};

use crate::ast::{Node, ValueDeclaration};
use crate::library::{Library, Neighbours, Release, Standard};
use crate::{Bump, Class, Diagnostic, Result, Source, Span, Tables, parser, systems};
use rustc_hash::{FxHashMap, FxHashSet};
use scope::Scope;
use std::path::PathBuf;
use typecert_kernel::{
    AssumptionId, DeclId, Fit, Form, Member, MemberId, ModuleId, Name, Program, System, TermId,
    TypeId,
};

/// A meaning that is tried for a name costs 1, and a member that is included or exported `MEMBER_COST`.
const MAX_WORK: usize = 30_000_000;
const MEMBER_COST: usize = 30;

/// How to read a program.
#[derive(Clone, Debug, Default)]
pub struct Reading {
    /// Overrides the system that the file names.
    pub system: Option<System>,
    /// Folders of interfaces.
    pub folders: Vec<PathBuf>,
    /// Modules that are opened before the first item, of the program and of its interface.
    pub opens: Vec<String>,
    /// Use the built-in prelude even where OCaml is installed.
    pub prelude: bool,
    /// The folder of OCaml's own library, if a build says which it is.
    pub standard: Option<PathBuf>,
    /// The release whose language is read, in place of that of OCaml's library.
    pub release: Option<Release>,
    /// The release whose keywords are reserved, if a build names another.
    pub keywords: Option<Release>,
    /// Types may be recursive.
    pub rectypes: bool,
    /// Labels that are not optional do not tell two types apart.
    pub nolabels: bool,
    /// OCaml's own library is seen only if it is among the folders.
    pub nostdlib: bool,
    /// `Stdlib` is not opened.
    pub nopervasives: bool,
    /// The other files of a project.
    pub neighbours: Option<Neighbours>,
}

impl Reading {
    /// Where a program of this system finds interfaces.
    pub fn library(&self, system: System) -> Result<Library> {
        let standard = match self.prelude {
            _ if system.is_pure() => Standard::Pure,
            true => Standard::Prelude,
            false if let Some(folder) = &self.standard => Standard::Installed(folder.clone()),
            false => Standard::find()?,
        };
        let mut library = if self.nostdlib && !system.is_pure() {
            Library::among(&self.folders, &standard)?
        } else {
            Library::new(&self.folders, standard)?
        };
        library.neighbours = self.neighbours.clone();
        if let Some(release) = self.release.filter(|_| !system.is_pure()) {
            library = library.for_release(release);
        }
        Ok(library)
    }
}

/// A program, with what the elaborator and its messages need beyond the kernel's tables.
#[derive(Debug)]
pub struct Lowered {
    /// The program.
    pub tables: Tables,
    /// One for each term.
    pub notes: Vec<Note>,
    /// Types may be recursive.
    pub rectypes: bool,
    /// The release in whose language it is written.
    pub release: Release,
    /// The applications that `let*` and `and*` stand for, which know no labels.
    pub binding_operators: FxHashSet<TermId>,
    /// The constructors and fields of a term whose modules leave a choice, or are several.
    pub qualified: FxHashMap<TermId, Vec<Qualified>>,
    /// Some term has a module in it.
    pub has_module_terms: bool,
    /// The program has modules among its members, so its signature is no list of exports.
    pub is_modular: bool,
    /// The module types that the source writes, in the order in which they end.
    pub signatures: Vec<WrittenSignature>,
    /// Looks up more of the modules. A program that has no source has none.
    pub resolver: Option<Resolver>,
}

impl Lowered {
    /// A program that has no source.
    pub fn of(tables: Tables) -> Lowered {
        Lowered {
            notes: vec![Note::default(); tables.program.terms.len()],
            rectypes: false,
            release: Release::FIRST,
            binding_operators: FxHashSet::default(),
            qualified: FxHashMap::default(),
            has_module_terms: false,
            is_modular: false,
            signatures: Vec::new(),
            resolver: None,
            tables,
        }
    }
}

/// What is known of a term besides its form.
#[derive(Clone, Copy, Debug, Default)]
pub struct Note {
    /// Where it is written.
    pub span: Span,
    /// The declaration that a constructor or a field means when no type says otherwise.
    pub preferred: Option<DeclId>,
}

/// Where a module type is written.
#[derive(Clone, Copy, Debug)]
pub struct WrittenSignature {
    /// The module that has it.
    pub module: ModuleId,
    /// Its text.
    pub span: Span,
    /// How many terms come before its end.
    pub term_count: u32,
}

/// Reads a program.
pub fn program(source: &Source, reading: &Reading) -> Result<Lowered> {
    let (lowered, ()) = program_and(source, reading, |_| Ok(()))?;
    Ok(lowered)
}

/// Reads a program, and then whatever else `more` looks up. Unlike a [`Resolver`], this serves a pure
/// system too, whose modules are forgotten afterwards.
pub fn program_and<More>(
    source: &Source,
    reading: &Reading,
    more: impl FnOnce(&mut Lowering) -> Result<More>,
) -> Result<(Lowered, More)> {
    let (mut lowered, more) = resolver::lower(source, reading, more)?;
    lowered.tables.forget_modules_if_pure();
    Ok((lowered, more))
}

impl Tables {
    /// Only `ocaml` has modules. In any other system they have served only to find names.
    fn forget_modules_if_pure(&mut self) {
        if !self.program.system.is_pure() {
            return;
        }
        self.program.modules.clear();
        for declaration in &mut self.program.declarations {
            declaration.home = None;
        }
        for assumption in &mut self.program.assumptions {
            assumption.home = None;
        }
    }
}

/// How the program, and its interface, see `Stdlib`. Other files always have it open.
#[derive(Clone, Copy, PartialEq)]
enum Pervasives {
    Open,
    Closed,
    /// It is closed, and the program is `Stdlib` itself, which calls its modules by their files.
    BeingDefined,
}

/// The state of one reading. Afterwards a [`Resolver`] lends it out, to look up more of the modules.
pub struct Lowering<'a> {
    arena: &'a Bump,
    library: &'a Library,
    out: Lowered,
    scope: Scope<'a>,
    modules: modules::Modules<'a>,
    /// The modules that the reading opens.
    opens: Vec<&'a str>,
    /// Those of them that have been opened so far.
    initially_opened: Vec<ModuleId>,
    pervasives: Pervasives,
    /// The structure or the signature whose items are being read.
    structure: items::Structure<'a>,
    /// The innermost module that is being defined. It owns the modules that have no name.
    owner: ModuleId,
    /// How many functors and local owners are around this point.
    scope_depth: u32,
    /// How many signatures and functors' types are.
    signature_depth: u32,
    /// What `with` and `F(X).t` have demanded since the last top-level item.
    demands: Vec<(Fit, Span)>,
    /// The outside values met so far, by module and name.
    foreign_values: FxHashMap<(ModuleId, &'a str), AssumptionId>,
    /// OCaml's own types that the kernel does not know, such as `bytes`.
    primitives: FxHashMap<&'a str, DeclId>,
    usages: Usages,
    storage: Storage,
    /// Declarations whose bodies are still to be read.
    unfinished: declarations::Unfinished<'a>,
    /// The members that the current item uses. Their ranges of types close when it ends.
    members: FxHashMap<Member, MemberId>,
    /// The type variables of the current item's annotations.
    named: Vec<Name>,
    /// That item.
    top_definition: Option<Node<'a>>,
    /// The names of the constructors of GADTs that have been read.
    generalised: FxHashSet<Name>,
    /// The weak variables that claims have named.
    weak_names: types::Numbering<'a>,
    /// An interface is being read as claims.
    #[cfg(feature = "questions")]
    interface: Option<Interface>,
    /// A type's name that nothing declares is a new opaque type, as on the command line.
    open_world: bool,
    externals: FxHashMap<AssumptionId, &'a ValueDeclaration<'a>>,
    has_module_terms: bool,
    /// The type of some package has been read. Until then no evident type is needed.
    has_packages: bool,
    /// The evident types of terms: see `modules/packages.rs`.
    evident: FxHashMap<TermId, TypeId>,
    /// The evident type of the expression that is about to be lowered.
    expected: Option<TypeId>,
    /// How many terms there are.
    clock: u32,
    depth: u32,
    work: usize,
}

impl<'a> Lowering<'a> {
    fn new(arena: &'a Bump, library: &'a Library, system: System) -> Lowering<'a> {
        let out = Lowered {
            rectypes: system.has_subtyping(),
            release: library.release(),
            ..Lowered::of(Tables::new(system))
        };
        let top = ModuleId(0);
        let mut lowering = Lowering {
            arena,
            library,
            out,
            scope: Scope::default(),
            modules: modules::Modules::default(),
            structure: items::Structure::new(top, items::Contents::Definitions, 0),
            opens: Vec::new(),
            initially_opened: Vec::new(),
            pervasives: Pervasives::Open,
            owner: top,
            scope_depth: 0,
            signature_depth: 0,
            demands: Vec::new(),
            foreign_values: FxHashMap::default(),
            primitives: FxHashMap::default(),
            usages: Usages::default(),
            storage: Storage::default(),
            unfinished: declarations::Unfinished::default(),
            members: FxHashMap::default(),
            named: Vec::new(),
            top_definition: None,
            generalised: FxHashSet::default(),
            weak_names: types::Numbering::default(),
            #[cfg(feature = "questions")]
            interface: None,
            open_world: false,
            externals: FxHashMap::default(),
            has_module_terms: false,
            has_packages: false,
            evident: FxHashMap::default(),
            expected: None,
            clock: 0,
            depth: 0,
            work: 0,
        };
        lowering.add_top();
        lowering
    }

    /// The program so far.
    pub fn program(&self) -> &Program {
        &self.out.tables.program
    }

    /// The release in whose language it is written.
    pub fn release(&self) -> Release {
        self.library.release()
    }

    /// Its tables.
    pub fn tables(&mut self) -> &mut Tables {
        &mut self.out.tables
    }

    /// What a type's definition makes of each of its parameters.
    pub fn usages(&mut self, id: DeclId) -> Vec<Usage> {
        self.usages.of(&self.out.tables.program, id)
    }

    fn system(&self) -> System {
        self.program().system
    }

    fn name(&mut self, text: &str) -> Name {
        self.out.tables.name(text)
    }

    /// One level of a term or a type. The parser does not count those that nest to the left.
    fn nested<Tree>(
        &mut self,
        span: Span,
        inner: impl FnOnce(&mut Self) -> Result<Tree>,
    ) -> Result<Tree> {
        if self.depth == 2 * parser::MAX_NESTING {
            return Err(parser::too_deep(span));
        }
        self.depth += 1;
        let lowered = crate::deeper(|| inner(self));
        self.depth -= 1;
        lowered
    }

    /// Counts work towards the limit.
    pub fn work(&mut self, work: usize) -> Result<()> {
        self.work += work;
        if self.work > MAX_WORK {
            return Err(Diagnostic::limit("resolving these names and modules takes too much work"));
        }
        Ok(())
    }

    fn spend(&mut self, work: usize, span: Span) -> Result<()> {
        self.work(work).map_err(|limit| limit.at(span))
    }

    fn emit(&mut self, form: Form, parts: Vec<TermId>, span: Span) -> TermId {
        self.out.notes.push(Note { span, preferred: None });
        self.clock += 1;
        self.out.tables.term(form, parts)
    }

    fn outside_system(&self, span: Span, what: &str) -> Diagnostic {
        if self.open_world {
            return Diagnostic::new(
                Class::Input,
                format!("the types of this command have no {what}"),
            )
            .at(span);
        }
        Diagnostic::unsupported(
            span,
            format!("{what}, in system `{}`", systems::name(self.system())),
        )
    }
}
