//! What is meant for a person at a terminal: progress, warnings, and text that is safe to show.

use crate::Diagnostic;
use indicatif::{ProgressBar, ProgressStyle};
use std::io::{Write, stderr};

/// The most warnings that are printed for one file.
const MAX_WARNINGS: usize = 100;

/// A bar on standard error, if that is a terminal.
pub fn progress(activity: &'static str) -> ProgressBar {
    let style = ProgressStyle::with_template("{msg} {wide_bar} {pos}/{len}")
        .unwrap_or(ProgressStyle::default_bar());
    ProgressBar::new(1).with_style(style).with_message(activity)
}

/// Text from a file, with nothing in it that a terminal would act on.
pub fn printable(text: &str) -> String {
    text.replace(char::is_control, "\u{fffd}")
}

/// Prints one file's warnings on standard error.
pub fn warn(warnings: &[Diagnostic]) {
    for warning in warnings.iter().take(MAX_WARNINGS) {
        _ = writeln!(stderr(), "{}", warning.render("warning"));
    }
    if warnings.len() > MAX_WARNINGS {
        let more = warnings.len() - MAX_WARNINGS;
        _ = writeln!(stderr(), "warning: and {more} more, which --json lists");
    }
}
