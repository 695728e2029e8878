//! Checking a program: from its text to a proof of its types.

use crate::{Class, Diagnostic, Options, Proof, Result, Source};
use typecert_elaborator::{programs, russell};
use typecert_kernel::System;
use typecert_syntax::lower;

/// Infers the types of a program's definitions, and has the kernel check the derivation.
pub fn check(source: &Source, options: &Options) -> Result<Proof> {
    if options.reads_as_russell(source) {
        return check_russell(source);
    }
    let lowered = lower::program(source, options.reading())?;
    let system = lowered.tables.program.system;
    let checked = match programs::check(lowered) {
        Ok(checked) => checked,
        Err(error) if system == System::Ml => return Err(suggest_split(error, source, options)),
        Err(error) => return Err(error.within(source)),
    };
    let proof = Proof::certify(checked.certificate)?;
    let warnings = checked.warnings.into_iter().map(|warning| warning.within(source)).collect();
    Ok(proof.with_warnings(warnings))
}

/// Places an error of system `ml` in its source, and says so if `split` accepts the program.
fn suggest_split(error: Diagnostic, source: &Source, options: &Options) -> Diagnostic {
    let error = error.within(source);
    if error.class() == Class::No
        && let Ok(split) = options.clone().system("split")
        && check(source, &split).is_ok()
    {
        return error.note("system `split` accepts this program: try `--system split`");
    }
    error
}

/// A program's derivation, or its error, as text for a snapshot test. It is the same on every
/// machine, since it uses the built-in prelude. With other options, use [`check`] and
/// [`Proof::derivation`].
///
/// ```
/// assert!(typecert::snapshot("let one = 1").ends_with("  Literal  1 : int\n"));
/// ```
pub fn snapshot(program: &str) -> String {
    let source = Source::new("snapshot.ml", program);
    let options = Options::default().prelude(true);
    let derivation = check(&source, &options).and_then(|proof| proof.derivation());
    derivation.unwrap_or_else(|error| format!("{error}\n"))
}

/// The kernel has no rules for RUSSELL, so what is certified is a translation into system `f`.
fn check_russell(source: &Source) -> Result<Proof> {
    let translation = russell::translate(source)?;
    let proof = check_translation(&translation.text)?;
    #[cfg(feature = "cli")]
    let proof = proof.with_translation(translation);
    Ok(proof)
}

/// Checks a program that typecert wrote, so that an error in it is typecert's own fault.
pub(crate) fn check_translation(text: &str) -> Result<Proof> {
    match check(&Source::new("<translation>", text), &Options::default()) {
        // A correct translation may still pass a limit.
        Err(error) if error.class() != Class::Declined => Err(error
            .with_class(Class::Internal)
            .note("the translation does not check, which is a fault in typecert")),
        result => result,
    }
}
