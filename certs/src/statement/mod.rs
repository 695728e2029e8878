//! Whether a certificate is about a source file.
//!
//! The file is lowered afresh, and the two programs are compared by structure, so a producer may
//! number its tables as it likes. Throughout, *stated* means the certificate's, and *actual* means
//! the file's.

mod assumptions;
mod exports;

mod pairing;
mod terms;

use crate::declarations;
use pairing::Pairing;
use rustc_hash::FxHashMap;
use typecert_kernel::{Certificate, Claim, Kind, Program, System, TermId, Theorem};
use typecert_syntax::format_strings::spelt_by;
use typecert_syntax::lower::{self, Lowered, Reading};
use typecert_syntax::{Class, Diagnostic, Result, Source, Span, Tables, systems};

/// Requires a theorem to type this very program, and to assume only what its interfaces say.
pub fn is_about(theorem: &Theorem, source: &Source, reading: &Reading) -> Result<()> {
    locate(theorem, source, reading)?;
    Ok(())
}

/// As [`is_about`], and says where in the source each of the certificate's terms is.
pub fn locate(
    theorem: &Theorem,
    source: &Source,
    reading: &Reading,
) -> Result<Vec<(TermId, Span)>> {
    let Certificate { program: stated, claims, .. } = theorem.certificate();
    // Without this claim a certificate could hold the right terms, and prove nothing of them.
    if !claims.iter().any(|claim| matches!(claim, Claim::Program(_))) {
        return Err(refusal(source, "it types no program"));
    }
    let file = File::read(source, reading, stated)?;
    file.require_same_rules(stated)?;

    let mut pairing = Pairing::new(stated, file.program());
    file.require_same_items(&mut pairing)?;
    // From a false assumption anything follows.
    if let Err(problem) = pairing.check_assumptions() {
        let hint = "a certificate made with the built-in prelude is verified with `--prelude`";
        return Err(refusal(source, &problem).note(hint));
    }

    // The report prints the certificate's signature as if it were the file's.
    if !pairing.same_exports() {
        return Err(refusal(source, "its signature has other entries"));
    }
    let terms = pairing.paired_terms.into_iter();
    Ok(terms.map(|(stated, actual)| (stated, file.span(actual))).collect())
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
    fn read(source: &'a Source, reading: &Reading, stated: &Program) -> Result<File<'a>> {
        let mut lowered = lower::program(source, reading)?;
        assume_formats(stated, &mut lowered.tables);
        let mut erased = None;
        if stated.system == System::FErased && lowered.tables.program.system.is_impredicative() {
            erased = Some(Erased::new(&lowered).map_err(|error| error.within(source))?);
        }
        Ok(File { source, lowered, erased })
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
        let has_recursive_types =
            stated.declarations.iter().any(|declaration| declaration.kind == Kind::Equation);
        if has_recursive_types && !self.lowered.rectypes {
            let hint = "a certificate made with `--rectypes` is verified with it";
            return Err(refusal(self.source, "it has recursive types").note(hint));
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
