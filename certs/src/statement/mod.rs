//! Whether a certificate is about a source file.
//!
//! The file is lowered afresh, and the two programs are compared by structure, so a producer may
//! number its tables as it likes. Throughout, *stated* means the certificate's, and *actual* means
//! the file's.
//!
//! | File | Job |
//! | --- | --- |
//! | `fetching` | has the file's tables list all that the certificate mentions |
//! | `partners` | says which stated entry stands for which actual one |
//! | `pairing`, `terms`, `assumptions`, `modules`, `exports` | compare partners |
//! | `owners` | keeps a constructor or a field from being used before its type is declared |
//! | `interface` | compares the interface that an audit claims with the file's `.mli` |
//! | `migration` | ties a certificate of version 1 to a file that has modules |

mod assumptions;
mod exports;
mod fetching;
mod interface;
mod migration;
mod modules;
mod owners;
mod pairing;
mod partners;
mod terms;

pub use interface::{matched_interfaces, matches_interface};
pub use migration::Recheck;

use crate::declarations;
use pairing::Pairing;
use rustc_hash::FxHashMap;
use typecert_kernel::{Certificate, Claim, Location, Program, Shape, System, TermId, Theorem};
use typecert_syntax::format_strings::spelt_by;
use typecert_syntax::knots::needs_rectypes;
use typecert_syntax::lower::{self, Lowered, Reading};
use typecert_syntax::{Class, Diagnostic, Result, Source, Span, Tables, systems};

/// Requires a theorem to type this very program, and to assume only what its interfaces say.
///
/// A certificate that has no modules cannot state a file that has some. The file is then checked by
/// `recheck`, and must have the certificate's claims. Without `recheck` this is declined.
pub fn is_about(
    theorem: &Theorem,
    source: &Source,
    reading: &Reading,
    recheck: Option<Recheck>,
) -> Result<()> {
    locate(theorem, source, reading, recheck)?;
    Ok(())
}

/// As [`is_about`], and says where in the source each of the certificate's terms is. That is not
/// known if the file had to be checked afresh.
pub fn locate(
    theorem: &Theorem,
    source: &Source,
    reading: &Reading,
    recheck: Option<Recheck>,
) -> Result<Option<Vec<(TermId, Span)>>> {
    let certificate = theorem.certificate();
    let file = File::read(source, reading, certificate)?;
    let may_be_of_version_1 = certificate.program.modules.is_empty();
    if !(may_be_of_version_1 && file.has_modules()) {
        match file.compare(certificate) {
            Ok(pairing) => return Ok(Some(file.spans(pairing.paired_terms))),
            // Version 1 had other ways to declare the types of such modules.
            Err(_) if may_be_of_version_1 && file.uses_derived_modules => {}
            Err(error) => return Err(error),
        }
    }
    migration::require_same_claims(certificate, source, reading, recheck)?;
    Ok(None)
}

fn refusal(source: &Source, problem: &str) -> Diagnostic {
    let message = format!("the certificate is not about {}: {problem}", source.name());
    Diagnostic::new(Class::No, message)
}

/// A source file, lowered to be compared with one certificate.
struct File<'a> {
    source: &'a Source,
    lowered: Lowered,
    /// For a certificate that is about the program without its types.
    erased: Option<Erased>,
    /// It uses a module that is made from another, as by `module M : S` in an interface.
    uses_derived_modules: bool,
}

/// A program of System F without its types.
struct Erased {
    program: Program,
    /// For each of its terms, the first term of the typed program that became it.
    origins: FxHashMap<TermId, usize>,
}

impl Erased {
    fn new(lowered: &Lowered) -> Result<Erased> {
        let (program, images) = lowered.erased()?;
        let mut origins = FxHashMap::default();
        for (origin, image) in images.into_iter().enumerate() {
            origins.entry(image).or_insert(origin);
        }
        Ok(Erased { program, origins })
    }
}

impl<'a> File<'a> {
    /// Fails unless the certificate types a program, and by the rules that the file asks for.
    fn read(source: &'a Source, reading: &Reading, certificate: &Certificate) -> Result<File<'a>> {
        let Certificate { program: stated, claims, .. } = certificate;
        // Without this claim a certificate could hold the right terms, and prove nothing of them.
        if !claims.iter().any(|claim| matches!(claim, Claim::Program(_))) {
            return Err(refusal(source, "it types no program"));
        }
        let (mut lowered, uses_derived_modules) =
            lower::program_and(source, reading, |lowering| {
                let uses_derived_modules = has_derived_modules(lowering.program());
                fetching::fetch(lowering, stated)?;
                Ok(uses_derived_modules)
            })?;
        assume_formats(stated, &mut lowered.tables);
        let mut erased = None;
        if stated.system == System::FErased && lowered.tables.program.system.is_impredicative() {
            erased = Some(Erased::new(&lowered).map_err(|error| error.within(source))?);
        }
        let file = File { source, lowered, erased, uses_derived_modules };
        file.require_same_rules(stated)?;
        Ok(file)
    }

    fn has_modules(&self) -> bool {
        self.lowered.is_modular || self.lowered.has_module_terms
    }

    /// Requires a certificate's program to be the file's.
    fn compare<'b>(&'b self, certificate: &'b Certificate) -> Result<Pairing<'b>> {
        let stated = &certificate.program;
        let mut pairing =
            Pairing::new(stated, self.program(), &self.lowered.tables.keyword_attribute_counts);
        self.require_same_items(&mut pairing)?;
        // From a false assumption anything follows.
        if let Err(problem) = pairing.check_assumptions() {
            let hint = "a certificate made with the built-in prelude is verified with `--prelude`";
            return Err(refusal(self.source, &problem).note(hint));
        }
        if self.lowered.has_module_terms
            && let Some(term) = pairing.first_early_use(certificate, &self.lowered.tables.births)
        {
            let error = refusal(self.source, "here it uses a type that is not declared yet");
            return Err(error.at(self.span(term)).within(self.source));
        }
        // The report prints the certificate's signature as if it were the file's.
        let has_top = stated.modules.iter().any(|module| module.location == Location::Top);
        if !pairing.same_exports() || (self.lowered.is_modular && !has_top) {
            return Err(refusal(self.source, "its signature has other entries"));
        }
        Ok(pairing)
    }

    /// The program that the certificate must state.
    fn program(&self) -> &Program {
        match &self.erased {
            Some(erased) => &erased.program,
            None => &self.lowered.tables.program,
        }
    }

    /// Where a term of that program is written.
    fn span(&self, term: TermId) -> Span {
        let origin = self.erased.as_ref().and_then(|erased| erased.origins.get(&term).copied());
        self.lowered.notes[origin.unwrap_or(term.index())].span
    }

    /// Where each stated term is written, given its partner.
    fn spans(&self, paired_terms: Vec<(TermId, TermId)>) -> Vec<(TermId, Span)> {
        paired_terms.into_iter().map(|(stated, actual)| (stated, self.span(actual))).collect()
    }

    /// Refuses a certificate that was checked by more lenient rules than the file asks for.
    fn require_same_rules(&self, stated: &Program) -> Result<()> {
        let actual = self.program();
        // What one system accepts, another may refuse. The exceptions are the two variants that
        // `check` offers, by `--erase` and `--nonsense`, and the report names those.
        let allows_nonsense = stated.system == System::SubI16 && actual.system == System::Sub;
        let is_variant = self.erased.is_some() || allows_nonsense;
        if stated.system != actual.system && !is_variant {
            let problem = format!(
                "it is in system `{}`, and the file is in `{}`",
                systems::name(stated.system),
                systems::name(actual.system)
            );
            let hint = "`--system` overrides the file's system";
            return Err(refusal(self.source, &problem).note(hint));
        }
        // Recursive types give a type to terms such as `fun x -> x x`, which otherwise have none.
        if !self.lowered.rectypes && needs_rectypes(stated) {
            let hint = "a certificate made with `--rectypes` is verified with it";
            return Err(refusal(self.source, "it has recursive types").note(hint));
        }
        // Each way of treating labels accepts programs that the other refuses.
        if stated.nolabels != actual.nolabels {
            let problem = if stated.nolabels { "it ignores labels" } else { "it minds labels" };
            let hint = "`verify` takes `--nolabels` just if the certificate was made with it";
            return Err(refusal(self.source, problem).note(hint));
        }
        // An order makes one atom a subtype of another, which no file can ask for.
        if !stated.order.is_empty() {
            return Err(refusal(self.source, "it assumes an order of atoms"));
        }
        Ok(())
    }

    /// Requires the same top-level definitions in the same order.
    fn require_same_items(&self, pairing: &mut Pairing) -> Result<()> {
        let stated_items = &pairing.stated.items;
        let actual_items = &pairing.actual.items;
        for (&stated, &actual) in stated_items.iter().zip(actual_items) {
            if let Some(term) = pairing.first_difference(stated, actual) {
                let error = refusal(self.source, "it has another term here");
                return Err(error.at(self.span(term)).within(self.source));
            }
        }
        // The loop stops with the shorter list, and the ill-typed definition might be the next.
        if stated_items.len() != actual_items.len() {
            let problem = format!(
                "it has {} definition(s), and the file has {}",
                stated_items.len(),
                actual_items.len()
            );
            return Err(refusal(self.source, &problem));
        }
        Ok(())
    }
}

fn has_derived_modules(program: &Program) -> bool {
    let mut shapes = program.modules.iter().map(|module| &module.shape);
    shapes.any(|shape| shape.model().is_some() && !matches!(shape, Shape::Alias(_)))
}

/// Gives the file an assumption for each format string that the certificate has one for.
///
/// Which strings are formats depends on types, so the certificate is left to say that. The type of
/// each is read afresh from its text.
fn assume_formats(stated: &Program, actual: &mut Tables) {
    let format6 = declarations(&actual.program).map(|(id, _)| id).find(|&id| actual.is_format(id));
    let Some(format6) = format6 else { return };
    for assumption in &stated.assumptions {
        if let Some(text) = spelt_by(&stated.names[assumption.name.index()]) {
            // If the text is no format, the certificate's assumption finds no partner, and is
            // refused for that.
            _ = actual.assume_format(format6, &text);
        }
    }
}
