//! From syntax trees to the kernel's program: names are resolved, and whatever comes from an
//! interface becomes an assumption. No type of any expression is known here.

mod aliases;
#[cfg(feature = "catalogue")]
mod catalogue;
#[cfg(feature = "questions")]
mod claims;
mod declarations;
mod erasure;
mod exports;
mod externals;
mod foreign;
mod functors;
mod inline_records;
mod items;
mod layouts;
mod matching;
mod members;
mod modules;
mod own_view;
mod primitives;
mod qualifiers;
mod recursion;
mod scope;
#[cfg(feature = "questions")]
mod stated;
mod storage;
mod structures;
mod terms;
mod type_matching;
mod types;
mod usage;
mod variance;
mod written_layouts;

#[cfg(feature = "catalogue")]
pub use catalogue::{Catalogue, Listed, catalogue};
#[cfg(feature = "questions")]
pub use claims::{Claimed, Role, Subject};
pub use layouts::{Immediacy, Layouts};
pub use modules::{MAX_MODULE_DEPTH, is_unnamed};
pub use qualifiers::Qualified;
pub use recursion::Recursion;
#[cfg(feature = "questions")]
pub use stated::{Stated, types};
pub use storage::{Layout, Storage, Stored};
pub use structures::{StructureEnd, WrittenType};
pub use usage::is_injective;

use crate::ast::ValueDeclaration;
use crate::interfaces::{Entity, Interfaces, Library, Module, Neighbours, Standard};
use crate::{Bump, Class, Diagnostic, Result, Source, Span, Tables, parser, systems};
use rustc_hash::{FxHashMap, FxHashSet};
use scope::Scope;
use std::path::PathBuf;
use typecert_kernel::{AssumptionId, DeclId, Form, Member, MemberId, Name, System, TermId};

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
    /// Use the built-in prelude even where OCaml is installed.
    pub prelude: bool,
    /// Types may be recursive.
    pub rectypes: bool,
    pub neighbours: Option<Neighbours>,
}

impl Reading {
    pub fn library(&self, system: System) -> Result<Library> {
        let standard = match self.prelude {
            _ if system.is_pure() => Standard::Pure,
            true => Standard::Prelude,
            false => Standard::find()?,
        };
        let mut library = Library::new(&self.folders, standard)?;
        library.neighbours = self.neighbours.clone();
        Ok(library)
    }
}

/// A program, with what the elaborator and its messages need beyond the kernel's tables.
#[derive(Debug)]
pub struct Lowered {
    pub tables: Tables,
    /// One for each term.
    pub notes: Vec<Note>,
    /// For each item, how many declarations were made before it.
    pub declared_before: Vec<DeclId>,
    /// Outside types whose constructors or fields cannot be represented, and why.
    pub opaque: FxHashMap<DeclId, Diagnostic>,
    /// Types may be recursive.
    pub rectypes: bool,
    /// The types of local modules, by the expression that they must not leave.
    pub local_types: FxHashMap<TermId, Vec<DeclId>>,
    /// What to tell of a term that the source does not have, if it is ill typed.
    pub remarks: FxHashMap<TermId, String>,
    /// The applications that `let*` and `and*` stand for, which know no labels.
    pub binding_operators: FxHashSet<TermId>,
    /// The expressions whose local module applies a functor, and which are therefore no values.
    pub expansive: FxHashSet<TermId>,
    pub hidden: Hidden,
    pub layouts: Storage,
    /// The constructors and fields of a term whose modules leave a choice, or are several.
    pub qualified: FxHashMap<TermId, Vec<Qualified>>,
    /// The structures that declare types, in the order in which they end.
    pub structures: Vec<StructureEnd>,
}

#[derive(Debug, Default)]
pub struct Hidden {
    /// The types of modules that are opened and never named, which no signature can mention.
    pub types: FxHashSet<DeclId>,
    /// The place of each exception that might mention one.
    pub exceptions: FxHashMap<DeclId, Span>,
}

impl Lowered {
    /// A program that has no source.
    pub fn of(tables: Tables) -> Lowered {
        Lowered {
            notes: vec![Note::default(); tables.program.terms.len()],
            declared_before: vec![DeclId(u32::MAX); tables.program.items.len()],
            opaque: FxHashMap::default(),
            rectypes: false,
            local_types: FxHashMap::default(),
            remarks: FxHashMap::default(),
            binding_operators: FxHashSet::default(),
            expansive: FxHashSet::default(),
            hidden: Hidden::default(),
            layouts: Storage::default(),
            qualified: FxHashMap::default(),
            structures: Vec::new(),
            tables,
        }
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Note {
    pub span: Span,
    /// The declaration that a constructor or a field means when no type says otherwise.
    pub preferred: Option<DeclId>,
}

pub fn program(source: &Source, reading: &Reading) -> Result<Lowered> {
    lower(source, reading, |_| Ok(())).map(|lowered| lowered.0)
}

/// As `program`, and with the outside types of these full names, as far as they exist.
pub fn program_mentioning(source: &Source, reading: &Reading, types: &[&str]) -> Result<Lowered> {
    lower(source, reading, |lowering| {
        types.iter().for_each(|name| lowering.mention(name));
        lowering.finish_bodies()
    })
    .map(|lowered| lowered.0)
}

/// A program, and what an interface claims about it.
#[cfg(feature = "questions")]
pub fn audit(
    source: &Source,
    claims: &Source,
    role: Role,
    reading: &Reading,
) -> Result<(Lowered, Vec<Claimed>)> {
    lower(source, reading, |lowering| lowering.claims(claims, role))
}

fn lower<T>(
    source: &Source,
    reading: &Reading,
    then: impl FnOnce(&mut Lowering) -> Result<T>,
) -> Result<(Lowered, T)> {
    // One block, once freed, can hold the steps of inference. Most code needs less than this.
    let arena = Bump::with_capacity(20 * source.text().len().min(1 << 22));
    let (system, items) = parser::program(&arena, source, reading.system)?;
    let library = reading.library(system)?;
    // An erased program is written with its types.
    let mut lowering =
        Lowering::new(&arena, &library, if system == System::FErased { System::F } else { system });
    if reading.rectypes && !system.has_equations() {
        return Err(Diagnostic::new(
            Class::Input,
            format!(
                "--rectypes is for `ocaml`, `ml` and `simple`, and this is system `{}`",
                systems::name(system)
            ),
        ));
    }
    lowering.out.rectypes |= reading.rectypes;
    // Growing these would copy them many times. Most code has fewer terms than this.
    let terms = source.text().len().min(1 << 23) / 4;
    lowering.out.notes.reserve(terms);
    lowering.out.tables.program.terms.reserve(terms);
    lowering.program(items).map_err(|error| error.within(source))?;
    let more = then(&mut lowering)?;
    lowering.out.tables.program.system = system;
    Ok((lowering.out, more))
}

struct Lowering<'a> {
    arena: &'a Bump,
    out: Lowered,
    interfaces: Interfaces<'a>,
    scope: Scope<'a>,
    /// The outside types, exceptions and values met so far.
    foreign_types: FxHashMap<Entity, Option<DeclId>>,
    foreign_values: FxHashMap<Entity, AssumptionId>,
    /// OCaml's own types that the kernel does not know, such as `bytes`.
    primitives: FxHashMap<&'a str, DeclId>,
    usages: usage::Usages,
    written_layouts: written_layouts::WrittenLayouts<'a>,
    /// Declarations whose bodies are still to be read.
    unfinished: declarations::Unfinished<'a>,
    /// The members that the current item uses. Their ranges of types close when it ends.
    members: FxHashMap<Member, MemberId>,
    /// The type variables of the current item's annotations.
    named: Vec<Name>,
    /// Those that `as` names there.
    aliased: FxHashSet<Name>,
    /// The weak variables that claims have named.
    weak_names: types::Numbering<'a>,
    /// A type's name that nothing declares is a new opaque type, as on the command line.
    open_world: bool,
    structure: modules::Structure<'a>,
    /// What the variables of the pattern at hand are qualified by.
    binder_prefix: &'a str,
    /// The members of the program's modules, and the types of signatures that those have matched.
    meanings: FxHashMap<Entity, scope::Meaning>,
    externals: FxHashMap<AssumptionId, &'a ValueDeclaration<'a>>,
    /// Within a local module, its definitions so far.
    around: Option<Vec<modules::Around>>,
    /// For each module with a number, the expression that it is local to.
    numbered: Vec<Option<TermId>>,
    /// The numbers of the modules that only an `open` made.
    hidden_modules: FxHashSet<usize>,
    /// The functors and arguments that the current item's types apply, as in `Set.Make(X).t`.
    applied_in_types: Vec<(Module, Module, Span)>,
    /// The functors and arguments that have been matched.
    matched: FxHashSet<(Module, Module)>,
    /// Stands for the file of the program's modules, which have no items to point at.
    source: &'a Source,
    depth: u32,
    work: usize,
}

impl<'a> Lowering<'a> {
    fn new(arena: &'a Bump, library: &'a Library, system: System) -> Lowering<'a> {
        let out = Lowered { rectypes: system.has_subtyping(), ..Lowered::of(Tables::new(system)) };
        Lowering {
            arena,
            out,
            interfaces: Interfaces::new(arena, library),
            scope: Scope::default(),
            foreign_types: FxHashMap::default(),
            foreign_values: FxHashMap::default(),
            primitives: FxHashMap::default(),
            usages: Default::default(),
            written_layouts: Default::default(),
            unfinished: declarations::Unfinished::default(),
            members: FxHashMap::default(),
            named: Vec::new(),
            aliased: FxHashSet::default(),
            weak_names: Default::default(),
            open_world: false,
            structure: Default::default(),
            binder_prefix: "",
            meanings: FxHashMap::default(),
            externals: FxHashMap::default(),
            around: None,
            numbered: Vec::new(),
            hidden_modules: FxHashSet::default(),
            applied_in_types: Vec::new(),
            matched: FxHashSet::default(),
            source: library.keep(Source::new("", "")),
            depth: 0,
            work: 0,
        }
    }

    fn system(&self) -> System {
        self.out.tables.program.system
    }

    fn name(&mut self, text: &str) -> Name {
        self.out.tables.name(text)
    }

    /// One level of a term or a type. The parser does not count those that nest to the left.
    fn nested<T>(&mut self, span: Span, inner: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        if self.depth == 2 * parser::MAX_NESTING {
            return Err(parser::too_deep(span));
        }
        self.depth += 1;
        let lowered = crate::deeper(|| inner(self));
        self.depth -= 1;
        lowered
    }

    fn spend(&mut self, work: usize, span: Span) -> Result<()> {
        self.work += work;
        if self.work <= MAX_WORK {
            Ok(())
        } else {
            Err(Diagnostic::limit("resolving these names and modules takes too much work").at(span))
        }
    }

    fn emit(&mut self, form: Form, parts: Vec<TermId>, span: Span) -> TermId {
        self.out.notes.push(Note { span, preferred: None });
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
