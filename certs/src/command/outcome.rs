//! What a command makes of one input, before it is printed.

use serde_json::Value;
use typecert_syntax::Class;

/// What a command has to say, in the form that was asked for.
pub enum Answer {
    /// Text or a binary certificate, which goes to standard output as it is.
    Bytes(Vec<u8>),
    /// An object, to which the verdict is added; or a list, which is printed as it is.
    Json(Value),
}

/// An answer and its exit code. A "no" may have as much to say as a "yes".
pub struct Outcome {
    /// What to print.
    pub answer: Answer,
    /// The class that gives the exit code, or none for a "yes".
    pub class: Option<Class>,
}

/// A bare answer is a "yes".
impl From<Answer> for Outcome {
    fn from(answer: Answer) -> Outcome {
        Outcome { answer, class: None }
    }
}

impl From<String> for Answer {
    fn from(text: String) -> Answer {
        Answer::Bytes(text.into_bytes())
    }
}
