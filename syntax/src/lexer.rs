//! OCaml's tokens. Keywords and symbols are told apart by their text, which keeps the parser's
//! code close to the grammar.

use crate::release::Feature;
use crate::{Diagnostic, Result, Span};
use logos::{Lexer, Logos};
use typecert_kernel::is_latin_letter;

/// What starts a raw identifier.
pub(crate) const RAW: &str = "\\#";

/// About 300,000 lines, which keeps the whole run within 2 GiB.
const MAX_TOKENS: usize = 4_000_000;

/// The number in a line directive must fit OCaml's `int`.
const MAX_LINE_NUMBER: u64 = (1 << 62) - 1;

/// What sort of token it is.
#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"[ \t\n\r\x0c]+")]
#[logos(subpattern symbol = r"[!$%&*+\-./:<=>?@^|~]")]
#[logos(subpattern dot_symbol = r"[!$%&*+\-/:=>?@^|]")]
#[logos(subpattern small = r"[a-z_ß-öø-ÿœšž]")]
#[logos(subpattern capital = r"[A-ZÀ-ÖØ-ÞŒŠŸŽẞ]")]
#[logos(subpattern word = r"((?&small)|(?&capital)|[0-9'\u0300-\u0303\u0308\u030A\u030C\u0327])")]
#[logos(subpattern decimal = r"[0-9][0-9_]*")]
#[logos(subpattern hex = r"0[xX][0-9A-Fa-f][0-9A-Fa-f_]*")]
pub enum Kind {
    /// A name that starts with a small letter or `_`, and is no keyword. After `\#` it may be one.
    #[regex(r"(\\#)?(?&small)(?&word)*")]
    Lower,
    /// A name that starts with a capital.
    #[regex(r"(?&capital)(?&word)*")]
    Upper,
    /// `42`, `0xFF` or `1_000L`, without a sign.
    #[regex(r"((?&decimal)|(?&hex)|0[oO][0-7][0-7_]*|0[bB][01][01_]*)[G-Zg-z]?", priority = 9)]
    Int,
    /// `1.5`, `2e10` or `0x1p-3`, without a sign.
    #[regex(r"(?&decimal)(\.[0-9_]*)?([eE][+-]?(?&decimal))?[G-Zg-z]?", priority = 8)]
    #[regex(r"(?&hex)(\.[0-9A-Fa-f_]*)?([pP][+-]?(?&decimal))?[G-Zg-z]?", priority = 7)]
    Float,
    /// `'a'` or `'\n'`, with its quotes.
    #[regex(r"'([^\\']|\\[^0-9]|\\[0-9]{3}|\\o[0-7]{3}|\\x[0-9A-Fa-f]{2})'")]
    Char,
    /// `"text"` or `{tag|text|tag}`, with its delimiters.
    #[token("\"", finish_string)]
    #[regex(r"\{[a-z_]*\|", finish_quoted_string)]
    String,
    /// `~name:` or `?name:`, with its colon.
    #[regex(r"[~?](\\#)?(?&small)(?&word)*:")]
    Label,
    /// `let*` and its like.
    #[regex(r"(let|and)[$&*+\-/<=>@^|](?&dot_symbol)*")]
    Binder,
    /// The start of a user's indexing operator, such as `.%`.
    #[regex(r"\.(?&dot_symbol)(?&symbol)*")]
    Indexer,
    /// An operator, a bracket or other punctuation. `→` is given the text `->`, and `×` is
    /// given `*`.
    #[regex(r"[$%&*+\-/<=>@^|](?&symbol)*")]
    #[regex(r"[!~?#]((?&symbol)|#)*")]
    #[regex(r"[(){}\[\],;:.'`]|;;|::|:=|:>|\.\.|\[[|<>]|[|>]\]|\{<|>\}|\[@@?@?|\[%%?|\{%")]
    #[regex("[→×∀∃μ⊤⊥]")]
    Symbol,
    /// A whole comment. [`tokens`] leaves these out.
    #[token("(*", finish_comment)]
    Comment,
    /// A reserved word, or `_`. It is matched as a name, and then told apart by its text.
    Keyword,
    /// The end of the input. Its text is empty.
    End,
}

/// A word, a literal or a symbol of the input.
#[derive(Clone, Copy, Debug)]
pub struct Token<'a> {
    /// What sort of token it is.
    pub kind: Kind,
    /// Its spelling. A literal keeps its quotes, so it is never mistaken for a keyword or a symbol.
    pub text: &'a str,
    /// Where it is written.
    pub span: Span,
}

/// Defines what is asked of the words that every release of OCaml reserves.
macro_rules! keywords {
    ($($word:literal)*) => {
        /// Whether OCaml reserves a word.
        pub(crate) fn is_keyword(word: &str) -> bool {
            matches!(word, $($word)|*)
        }

        /// A word as a name: itself, or a raw identifier if it is reserved.
        pub(crate) fn as_name(word: &str) -> &str {
            match word {
                $($word => concat!("\\#", $word),)*
                _ => word,
            }
        }
    };
}

keywords! {
    "_" "and" "as" "asr" "assert" "begin" "class" "constraint" "do" "done" "downto" "else" "end"
    "exception" "external" "false" "for" "fun" "function" "functor" "if" "in" "include" "inherit"
    "initializer" "land" "lazy" "let" "lor" "lsl" "lsr" "lxor" "match" "method" "mod" "module"
    "mutable" "new" "nonrec" "object" "of" "open" "or" "private" "rec" "sig" "struct" "then" "to"
    "true" "try" "type" "val" "virtual" "when" "while" "with"
}

/// Whether a text is one name, in the spelling that the parser gives names.
pub(crate) fn is_name(text: &str) -> bool {
    if let Some(word) = text.strip_prefix(RAW) {
        return is_keyword(word);
    }
    let is_letter =
        |letter: char| letter.is_ascii_alphabetic() || letter == '_' || is_latin_letter(letter);
    text.starts_with(is_letter)
        && text.chars().all(|letter| is_letter(letter) || letter.is_ascii_digit() || letter == '\'')
        && !is_keyword(text)
}

impl Token<'_> {
    /// What it needs that OCaml 4.13 lacks, if it is a name or a label.
    pub(crate) fn feature(&self) -> Option<Feature> {
        if !matches!(self.kind, Kind::Lower | Kind::Upper | Kind::Label) {
            return None;
        }
        if !self.text.is_ascii() {
            return Some(Feature::LatinLetters);
        }
        self.text.trim_start_matches(['~', '?']).starts_with(RAW).then_some(Feature::RawIdentifiers)
    }
}

/// All the tokens of a text whose names are those of OCaml 4.13, the last of them [`Kind::End`].
pub fn tokens(text: &str) -> Result<Vec<Token<'_>>> {
    let tokens = tokens_of_any_release(text)?;
    match tokens.iter().find(|token| token.feature().is_some()) {
        Some(token) => Err(Diagnostic::unsupported(
            token.span,
            "letters outside ASCII in names, and raw identifiers",
        )),
        None => Ok(tokens),
    }
}

/// As [`tokens`], with the names that later releases allow, just as they are written.
pub(crate) fn tokens_of_any_release(text: &str) -> Result<Vec<Token<'_>>> {
    let mut lexer = Kind::lexer(text);
    let mut tokens = Vec::with_capacity(MAX_TOKENS.min(text.len() / 2));
    while let Some(matched) = lexer.next() {
        let span = Span { start: lexer.span().start as u32, end: lexer.span().end as u32 };
        let Ok(kind) = matched else {
            return Err(bad_token(text, span));
        };
        let mut token = Token { kind, text: lexer.slice(), span };
        match (kind, token.text) {
            (Kind::Comment, _) => continue,
            (Kind::Lower, word) if is_keyword(word) => token.kind = Kind::Keyword,
            (Kind::Symbol, "#") if let Some(digits) = directive_number(&lexer) => {
                skip_directive(&mut lexer, digits, span)?;
                continue;
            }
            (Kind::Int | Kind::Float, _) if lexer.remainder().starts_with(is_alphanumeric) => {
                return Err(Diagnostic::syntax(span, "this number runs into the name after it"));
            }
            (Kind::Symbol, "→") => token.text = "->",
            (Kind::Symbol, "×") => token.text = "*",
            _ => {}
        }
        if tokens.len() == MAX_TOKENS {
            let limit = format!("a file may have at most {MAX_TOKENS} tokens");
            return Err(Diagnostic::limit(limit).at(span));
        }
        tokens.push(token);
    }
    let end = text.trim_end().len() as u32;
    tokens.push(Token { kind: Kind::End, text: "", span: Span { start: end, end } });
    Ok(tokens)
}

/// Whether it is an ASCII letter, a digit or `_`.
fn is_alphanumeric(character: char) -> bool {
    character.is_ascii_alphanumeric() || character == '_'
}

/// Says why no token starts at `span`, and marks only its first character.
fn bad_token(text: &str, span: Span) -> Diagnostic {
    let first = text[span.start as usize..].chars().next().unwrap_or(' ');
    let span = Span { end: span.start + first.len_utf8() as u32, ..span };
    match first {
        '(' => Diagnostic::syntax(span, "this comment, or a string inside it, is never closed"),
        '"' | '{' => Diagnostic::syntax(span, "this string is never closed"),
        _ => {
            let shown = first.escape_debug();
            let code = u32::from(first);
            let message = format!("the character `{shown}` (U+{code:04X}) cannot stand here");
            Diagnostic::syntax(span, message)
        }
    }
}

/// The digits of a line directive, if the `#` that was just read starts one. A directive is a line
/// such as `# 12 "lexer.mll"`, which a generator leaves in its output.
fn directive_number<'a>(lexer: &Lexer<'a, Kind>) -> Option<&'a str> {
    let before = &lexer.source()[..lexer.span().start];
    let starts_line = before.is_empty() || before.ends_with('\n');
    if !starts_line {
        return None;
    }
    let rest = lexer.remainder().trim_start_matches([' ', '\t']);
    let (digits, after) = rest.split_at(count_while(rest.as_bytes(), u8::is_ascii_digit));
    let names_file = after.trim_start_matches([' ', '\t']).starts_with('"');
    if !digits.is_empty() && names_file { Some(digits) } else { None }
}

/// Passes over the rest of a directive's line, after checking the digits of its number.
fn skip_directive(lexer: &mut Lexer<Kind>, digits: &str, span: Span) -> Result<()> {
    let is_in_range = digits.parse::<u64>().is_ok_and(|line| line <= MAX_LINE_NUMBER);
    if !is_in_range {
        return Err(Diagnostic::syntax(span, "this directive's line number is out of range"));
    }
    let rest = lexer.remainder();
    lexer.bump(rest.find('\n').unwrap_or(rest.len()));
    Ok(())
}

// Strings and comments are matched only by their openings. Each `finish` function then extends the
// token over its rest, and returns whether it is ever closed.

fn finish_string(lexer: &mut Lexer<Kind>) -> bool {
    let length = string_length(lexer.remainder().as_bytes());
    finish(lexer, length)
}

fn finish_quoted_string(lexer: &mut Lexer<Kind>) -> bool {
    let opening = lexer.slice();
    let tag = &opening[1..opening.len() - 1];
    let length = quoted_length(lexer.remainder(), tag);
    finish(lexer, length)
}

fn finish_comment(lexer: &mut Lexer<Kind>) -> bool {
    let length = comment_length(lexer.remainder());
    finish(lexer, length)
}

fn finish(lexer: &mut Lexer<Kind>, length: Option<usize>) -> bool {
    let Some(length) = length else { return false };
    lexer.bump(length);
    true
}

/// The length of a string after its opening quote, closing quote included.
fn string_length(rest: &[u8]) -> Option<usize> {
    let mut at = 0;
    loop {
        match rest.get(at)? {
            b'"' => return Some(at + 1),
            b'\\' => at += 2,
            _ => at += 1,
        }
    }
}

/// The length of a quoted string after its opening `{tag|`, closing `|tag}` included.
fn quoted_length(rest: &str, tag: &str) -> Option<usize> {
    let closing = format!("|{tag}}}");
    let contents = rest.find(&closing)?;
    Some(contents + closing.len())
}

/// The length of a comment after its opening `(*`, closing `*)` included.
///
/// Comments nest. The strings and characters inside them are read as such, so that `"*)"` closes
/// no comment and `'"'` opens no string.
fn comment_length(rest: &str) -> Option<usize> {
    let bytes = rest.as_bytes();
    let mut at = 0;
    let mut depth = 1_usize;
    while depth > 0 {
        match &bytes[at..] {
            [] => return None,
            [b'(', b'*', ..] => {
                depth += 1;
                at += 2;
            }
            [b'*', b')', ..] => {
                depth -= 1;
                at += 2;
            }
            [b'"', string @ ..] => at += 1 + string_length(string)?,
            [b'{', ..] => at += 1 + length_after_brace(&rest[at + 1..])?,
            [b'\'', b'\'', ..] => at += 2,
            [b'\'', b'\\', _, b'\'', ..] => at += 4,
            [b'\'', inside, b'\'', ..] if *inside != b'\\' => at += 3,
            // A word is passed over whole, because a quote within it starts no character.
            word @ [b'a'..=b'z' | b'A'..=b'Z' | b'_', ..] => at += count_while(word, is_word_byte),
            // Most of an interface is comments, so it pays to pass over spaces in one step.
            [_, after @ ..] => at += 1 + count_while(after, |&byte| byte == b' '),
        }
    }
    Some(at)
}

/// How much to pass over after a `{` in a comment: the quoted string that it opens, if any.
fn length_after_brace(rest: &str) -> Option<usize> {
    let from_tag = after_extension_name(rest).unwrap_or(rest);
    let tag_length = count_while(from_tag.as_bytes(), |byte| matches!(byte, b'a'..=b'z' | b'_'));
    let (tag, after_tag) = from_tag.split_at(tag_length);
    let Some(contents) = after_tag.strip_prefix('|') else { return Some(0) };
    let opening_length = rest.len() - contents.len();
    Some(opening_length + quoted_length(contents, tag)?)
}

/// What follows the `%sql ` or `%%db.sql ` of a quoted extension, such as `{%sql tag|text|tag}`.
fn after_extension_name(text: &str) -> Option<&str> {
    let mut rest = text.strip_prefix("%%").or_else(|| text.strip_prefix('%'))?;
    loop {
        if !rest.starts_with(|first: char| first.is_ascii_alphabetic() || first == '_') {
            return None;
        }
        rest = &rest[count_while(rest.as_bytes(), is_word_byte)..];
        match rest.strip_prefix('.') {
            Some(next_word) => rest = next_word,
            None => return Some(rest.trim_start_matches([' ', '\t', '\x0c'])),
        }
    }
}

fn is_word_byte(byte: &u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'\'')
}

/// How many of the leading bytes fit.
fn count_while(bytes: &[u8], fits: impl Fn(&u8) -> bool) -> usize {
    bytes.iter().take_while(|byte| fits(byte)).count()
}
