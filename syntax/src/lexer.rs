//! OCaml's tokens. Keywords and symbols are told apart by their text, which keeps the parser's
//! code close to the grammar.

use crate::{Diagnostic, Result, Span};
use logos::{Lexer, Logos};

/// About 300,000 lines, which keeps the whole run within 2 GiB.
const MAX_TOKENS: usize = 4_000_000;

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"[ \t\n\r\x0c]+")]
#[logos(subpattern symbol = r"[!$%&*+\-./:<=>?@^|~]")]
#[logos(subpattern dot_symbol = r"[!$%&*+\-/:=>?@^|]")]
#[logos(subpattern word = r"[A-Za-z0-9_']")]
#[logos(subpattern decimal = r"[0-9][0-9_]*")]
#[logos(subpattern hex = r"0[xX][0-9A-Fa-f][0-9A-Fa-f_]*")]
pub enum Kind {
    #[regex(r"[a-z_](?&word)*")]
    Lower,
    #[regex(r"[A-Z](?&word)*")]
    Upper,
    #[regex(r"((?&decimal)|(?&hex)|0[oO][0-7][0-7_]*|0[bB][01][01_]*)[G-Zg-z]?", priority = 9)]
    Int,
    #[regex(r"(?&decimal)(\.[0-9_]*)?([eE][+-]?(?&decimal))?[G-Zg-z]?", priority = 8)]
    #[regex(r"(?&hex)(\.[0-9A-Fa-f_]*)?([pP][+-]?(?&decimal))?[G-Zg-z]?", priority = 7)]
    Float,
    #[regex(r"'([^\\']|\\[^0-9]|\\[0-9]{3}|\\o[0-7]{3}|\\x[0-9A-Fa-f]{2})'")]
    Char,
    #[token("\"", string)]
    #[regex(r"\{[a-z_]*\|", quoted_string)]
    String,
    #[regex(r"[~?][a-z_](?&word)*:")]
    Label,
    /// `let*` and its like.
    #[regex(r"(let|and)[$&*+\-/<=>@^|](?&dot_symbol)*")]
    Binder,
    /// The start of a user's indexing operator, such as `.%`.
    #[regex(r"\.(?&dot_symbol)(?&symbol)*")]
    Indexer,
    #[regex(r"[$%&*+\-/<=>@^|](?&symbol)*")]
    #[regex(r"[!~?#]((?&symbol)|#)*")]
    #[regex(r"[(){}\[\],;:.'`]|;;|::|:=|:>|\.\.|\[[|<>]|[|>]\]|\{<|>\}|\[@@?@?|\[%%?|\{%")]
    #[regex("[→×∀∃μ⊤⊥]")]
    Symbol,
    #[token("(*", comment)]
    Comment,
    Keyword,
    End,
}

#[derive(Clone, Copy, Debug)]
pub struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub span: Span,
}

#[rustfmt::skip]
pub fn is_keyword(word: &str) -> bool {
    matches!(word,
        "_" | "and" | "as" | "asr" | "assert" | "begin" | "class" | "constraint" | "do" | "done"
        | "downto" | "else" | "end" | "exception" | "external" | "false" | "for" | "fun"
        | "function" | "functor" | "if" | "in" | "include" | "inherit" | "initializer" | "land"
        | "lazy" | "let" | "lor" | "lsl" | "lsr" | "lxor" | "match" | "method" | "mod" | "module"
        | "mutable" | "new" | "nonrec" | "object" | "of" | "open" | "or" | "private" | "rec"
        | "sig" | "struct" | "then" | "to" | "true" | "try" | "type" | "val" | "virtual" | "when"
        | "while" | "with")
}

/// The length of a string's rest, closing quote included.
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

fn string(lexer: &mut Lexer<Kind>) -> bool {
    string_length(lexer.remainder().as_bytes()).map(|length| lexer.bump(length)).is_some()
}

/// The length of a quoted string's rest, given the tag between its `{` and `|`.
fn quoted_length(rest: &str, tag: &str) -> Option<usize> {
    rest.find(&format!("|{tag}}}")).map(|at| at + tag.len() + 2)
}

fn quoted_string(lexer: &mut Lexer<Kind>) -> bool {
    let opening = lexer.slice();
    quoted_length(lexer.remainder(), &opening[1..opening.len() - 1])
        .map(|length| lexer.bump(length))
        .is_some()
}

/// Comments nest, and the strings and characters inside them are read as such.
fn comment_length(rest: &str) -> Option<usize> {
    let (bytes, mut at, mut depth) = (rest.as_bytes(), 0, 1_usize);
    let count = |from: usize, fits: fn(&u8) -> bool| {
        bytes[from..].iter().take_while(|byte| fits(byte)).count()
    };
    while depth > 0 {
        at += match &bytes[at..] {
            [] => return None,
            [b'(', b'*', ..] => {
                depth += 1;
                2
            }
            [b'*', b')', ..] => {
                depth -= 1;
                2
            }
            [b'"', string @ ..] => 1 + string_length(string)?,
            [b'{', ..] => {
                let tag_end = at + 1 + count(at + 1, |byte| matches!(byte, b'a'..=b'z' | b'_'));
                match bytes.get(tag_end) {
                    Some(b'|') => {
                        tag_end + 1 - at
                            + quoted_length(&rest[tag_end + 1..], &rest[at + 1..tag_end])?
                    }
                    _ => 1,
                }
            }
            [b'\'', b'\'', ..] => 2,
            [b'\'', b'\\', _, b'\'', ..] => 4,
            [b'\'', inside, b'\'', ..] if *inside != b'\\' => 3,
            [b'a'..=b'z' | b'A'..=b'Z' | b'_', ..] => {
                count(at, |byte| byte.is_ascii_alphanumeric() || b"_'".contains(byte))
            }
            // Most of an interface is plain words in comments.
            _ => 1 + count(at + 1, |byte| *byte == b' '),
        };
    }
    Some(at)
}

fn comment(lexer: &mut Lexer<Kind>) -> bool {
    comment_length(lexer.remainder()).map(|length| lexer.bump(length)).is_some()
}

/// The number of a line that starts with `#`, if it is one such as `# 12 "lexer.mll"`, left by a generator.
fn line_directive(after_hash: &str) -> Option<&str> {
    let number = after_hash.trim_start_matches([' ', '\t']);
    let after_number = number.trim_start_matches(|c: char| c.is_ascii_digit());
    let digits = &number[..number.len() - after_number.len()];
    (!digits.is_empty() && after_number.trim_start_matches([' ', '\t']).starts_with('"'))
        .then_some(digits)
}

fn bad_token(text: &str, span: Span) -> Diagnostic {
    let first = text[span.start as usize..].chars().next().unwrap_or(' ');
    let span = Span { end: span.start + first.len_utf8() as u32, ..span };
    match first {
        '(' => Diagnostic::syntax(span, "this comment, or a string inside it, is never closed"),
        '"' | '{' => Diagnostic::syntax(span, "this string is never closed"),
        'À'..='ÿ' if first.is_alphabetic() => {
            Diagnostic::unsupported(span, "letters outside ASCII in names")
        }
        _ => Diagnostic::syntax(
            span,
            format!(
                "the character `{}` (U+{:04X}) cannot stand here",
                first.escape_debug(),
                u32::from(first)
            ),
        ),
    }
}

/// All the tokens of a text, the last of them `End`.
pub fn tokens(text: &str) -> Result<Vec<Token<'_>>> {
    let (mut lexer, mut tokens) =
        (Kind::lexer(text), Vec::with_capacity(MAX_TOKENS.min(text.len() / 2)));
    while let Some(kind) = lexer.next() {
        let span = Span { start: lexer.span().start as u32, end: lexer.span().end as u32 };
        let (kind, text) = match (kind.map_err(|()| bad_token(text, span))?, lexer.slice()) {
            (Kind::Comment, _) => continue,
            (Kind::Lower, word) if is_keyword(word) => (Kind::Keyword, word),
            (Kind::Symbol, "#")
                if matches!(text.as_bytes()[..span.start as usize].last(), None | Some(b'\n'))
                    && let Some(digits) = line_directive(lexer.remainder()) =>
            {
                if !digits.parse::<u64>().is_ok_and(|line| line < 1 << 62) {
                    return Err(Diagnostic::syntax(
                        span,
                        "this directive's line number is out of range",
                    ));
                }
                lexer.bump(lexer.remainder().find('\n').unwrap_or(lexer.remainder().len()));
                continue;
            }
            (Kind::Int | Kind::Float, _)
                if lexer
                    .remainder()
                    .starts_with(|c: char| c.is_ascii_alphanumeric() || c == '_') =>
            {
                return Err(Diagnostic::syntax(span, "this number runs into the name after it"));
            }
            (Kind::Symbol, "→") => (Kind::Symbol, "->"),
            (Kind::Symbol, "×") => (Kind::Symbol, "*"),
            other => other,
        };
        if tokens.len() == MAX_TOKENS {
            return Err(
                Diagnostic::limit(format!("a file may have at most {MAX_TOKENS} tokens")).at(span)
            );
        }
        tokens.push(Token { kind, text, span });
    }
    let end = text.trim_end().len() as u32;
    tokens.push(Token { kind: Kind::End, text: "", span: Span { start: end, end } });
    Ok(tokens)
}
