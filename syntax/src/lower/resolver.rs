//! Keeps a reading alive after its program is made.
//!
//! Which members of a module are needed, and in which copies, shows only once types are inferred, or
//! once a certificate is compared with the program. So they are added to the program then.

use super::{Lowered, Lowering, Pervasives, Reading};
use crate::library::{Library, Standard};
use crate::{Bump, Class, Diagnostic, Result, Source, Tables, module_name, parser, systems};
use std::cell::OnceCell;
use std::fmt;
use std::mem::{replace, swap};
use std::path::Path;
use typecert_kernel::System;

/// What a reading borrows from.
struct Texts {
    arena: Bump,
    source: Source,
    /// It depends on the system, which is known only once the source is begun.
    library: OnceCell<Library>,
}

impl Texts {
    fn library(&self, reading: &Reading, system: System) -> Result<&Library> {
        if let Some(library) = self.library.get() {
            return Ok(library);
        }
        let library = reading.library(system)?;
        Ok(self.library.get_or_init(|| library))
    }
}

self_cell::self_cell!(
    struct Kept {
        owner: Texts,
        #[not_covariant]
        dependent: Lowering,
    }
);

/// A finished reading.
pub struct Resolver(Kept);

impl fmt::Debug for Resolver {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Resolver")
    }
}

impl Resolver {
    /// Lends the reading to a job, which may add to the tables of its program.
    pub fn with<Outcome>(
        &mut self,
        tables: &mut Tables,
        job: impl FnOnce(&mut Lowering) -> Result<Outcome>,
    ) -> Result<Outcome> {
        self.0.with_dependent_mut(|_, lowering| {
            swap(tables, &mut lowering.out.tables);
            let outcome = job(lowering);
            let finished = lowering.finish_bodies();
            swap(tables, &mut lowering.out.tables);
            let outcome = outcome?;
            finished?;
            Ok(outcome)
        })
    }
}

/// Lends a job a reading of tables that have no source. Their modules have only the members that
/// are listed, but copies of those are still made on demand.
pub fn resume<Outcome>(
    tables: &mut Tables,
    job: impl FnOnce(&mut Lowering) -> Outcome,
) -> Result<Outcome> {
    let arena = Bump::new();
    let library = Library::new(&[], Standard::Prelude)?;
    let mut lowering = Lowering::new(&arena, &library, tables.program.system);
    swap(tables, &mut lowering.out.tables);
    lowering.index_program();
    let outcome = job(&mut lowering);
    let finished = lowering.finish_bodies();
    swap(tables, &mut lowering.out.tables);
    finished?;
    Ok(outcome)
}

/// Reads a program, and then whatever else `then` reads.
pub(super) fn lower<More>(
    source: &Source,
    reading: &Reading,
    then: impl FnOnce(&mut Lowering) -> Result<More>,
) -> Result<(Lowered, More)> {
    // One block, once freed, can hold the steps of inference. Most code needs less than this.
    let arena = Bump::with_capacity(20 * source.text().len().min(1 << 22));
    let texts = Texts { arena, source: source.clone(), library: OnceCell::new() };
    let mut written_system = System::default();
    let mut kept = Kept::try_new(texts, |texts| read(texts, reading, &mut written_system))?;
    let (mut lowered, more) = kept.with_dependent_mut(|_, lowering| {
        let more = then(lowering)?;
        let spent =
            Lowered { rectypes: lowering.out.rectypes, ..Lowered::of(Tables::new(written_system)) };
        let lowered = Lowered {
            has_module_terms: lowering.has_module_terms,
            ..replace(&mut lowering.out, spent)
        };
        Ok::<_, Diagnostic>((lowered, more))
    })?;
    lowered.tables.program.system = written_system;
    lowered.resolver = Some(Resolver(kept));
    Ok((lowered, more))
}

fn read<'a>(
    texts: &'a Texts,
    reading: &Reading,
    written_system: &mut System,
) -> Result<Lowering<'a>> {
    let language = |system| {
        let release = texts.library(reading, system)?.release();
        Ok(parser::Language { release, keywords: reading.keywords.unwrap_or(release).min(release) })
    };
    let (system, items) = parser::program(&texts.arena, &texts.source, reading.system, language)?;
    *written_system = system;
    let library = texts.library(reading, system)?;
    if reading.rectypes && !system.has_equations() {
        let name = systems::name(system);
        let message =
            format!("--rectypes is for `ocaml`, `ml` and `simple`, and this is system `{name}`");
        return Err(Diagnostic::new(Class::Input, message));
    }
    // An erased program is written with its types.
    let system = if system == System::FErased { System::F } else { system };
    let mut lowering = Lowering::new(&texts.arena, library, system);
    lowering.out.rectypes |= reading.rectypes;
    lowering.out.tables.program.nolabels = reading.nolabels && system == System::Ocaml;
    lowering.opens = reading.opens.iter().map(|path| &*texts.arena.alloc_str(path)).collect();
    lowering.pervasives = pervasives(&texts.source, reading, library)?;
    lowering.open_initial_modules()?;
    // Growing these would copy them many times. Most code has fewer terms than this.
    let term_count = texts.source.text().len().min(1 << 23) / 4;
    lowering.out.notes.reserve(term_count);
    lowering.out.tables.program.terms.reserve(term_count);
    lowering.top_level(items).map_err(|error| error.within(&texts.source))?;
    Ok(lowering)
}

fn pervasives(source: &Source, reading: &Reading, library: &Library) -> Result<Pervasives> {
    if reading.nopervasives {
        let is_stdlib = module_name(Path::new(source.name())) == "Stdlib";
        return Ok(if is_stdlib { Pervasives::BeingDefined } else { Pervasives::Closed });
    }
    if !library.has_stdlib() {
        let message = "cannot open `Stdlib`: with `--nostdlib`, no folder has it";
        return Err(Diagnostic::new(Class::Input, message)
            .note("name its folder with `-I`, or do without it by `--nopervasives`"));
    }
    Ok(Pervasives::Open)
}
