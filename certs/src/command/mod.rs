//! What the programs `typecert` and `typecert-verify` share on the command line.

mod console;
mod flags;
mod outcome;

pub use console::{Console, diagnostic_json};
pub use flags::ReadingFlags;
pub use outcome::{Answer, Outcome};
