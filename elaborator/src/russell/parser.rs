//! Parses system `russell` from OCaml's tokens, and ties each use of a name to its binder.

use super::tree::{ANONYMOUS, Definition, Kind, MAX_NESTING, Node, Numbering, Tree, Variable};
use std::rc::Rc;
use typecert_syntax::lexer::{Kind as TokenKind, Token, tokens};
use typecert_syntax::{Diagnostic, Result, Source, Span, deeper, literals, systems};

/// How many tokens `[@@@system "russell"]` has.
const ATTRIBUTE_LENGTH: usize = 4;

const ROUND: [&str; 2] = ["(", ")"];
const SQUARE: [&str; 2] = ["[", "]"];

/// A parsed file.
pub(super) struct Program {
    /// In order. An expression at the top level is a definition of `it`.
    pub definitions: Vec<Definition>,
    /// Knows which numbers their binders have taken.
    pub numbering: Numbering,
}

/// Whether a file's first attribute names this system.
pub fn is_named_by(source: &Source) -> bool {
    // This is asked of every file, and few need to be cut into tokens for it.
    if !source.text().contains("\"russell\"") {
        return false;
    }
    let Ok(tokens) = tokens(source.text()) else {
        return false;
    };
    let wanted = ["[@@@", "system", systems::RUSSELL];
    tokens.iter().take(wanted.len()).map(|token| token.text.trim_matches('"')).eq(wanted)
}

/// Parses the text of a whole file.
pub(super) fn program(text: &str) -> Result<Program> {
    let tokens = tokens(text)?;
    let has_attribute = tokens.len() > ATTRIBUTE_LENGTH && tokens[0].text == "[@@@";
    let next = if has_attribute { ATTRIBUTE_LENGTH } else { 0 };
    let mut parser =
        Parser { tokens, next, depth: 0, scope: Vec::new(), numbering: Numbering::default() };
    let mut definitions = Vec::new();
    while parser.peek().kind != TokenKind::End {
        definitions.push(parser.item()?);
    }
    Ok(Program { definitions, numbering: parser.numbering })
}

/// A variable in scope.
struct Binding {
    variable: Variable,
    role: Role,
}

/// What an `image` needs to know of a variable around it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    /// A parameter that is a data type, on which the image may depend.
    TypeParameter,
    Other,
}

struct Parser<'a> {
    /// The last of them marks the end of the file.
    tokens: Vec<Token<'a>>,
    /// The position of the first token that has not been read.
    next: usize,
    /// How deeply the tree at hand is nested.
    depth: usize,
    /// With the innermost last.
    scope: Vec<Binding>,
    numbering: Numbering,
}

// Tokens, scopes and lists.
impl<'a> Parser<'a> {
    fn peek(&self) -> Token<'a> {
        self.peek_past(0)
    }

    fn peek_past(&self, skipped: usize) -> Token<'a> {
        self.tokens[(self.next + skipped).min(self.tokens.len() - 1)]
    }

    /// Reads the next token if it is this one, and says whether it was.
    fn eat(&mut self, text: &str) -> bool {
        let is_next = self.peek().text == text;
        if is_next {
            self.next += 1;
        }
        is_next
    }

    fn expected(&self, what: &str) -> Diagnostic {
        Diagnostic::syntax(self.peek().span, format!("expected {what}"))
    }

    fn expect(&mut self, text: &str) -> Result<()> {
        if self.eat(text) { Ok(()) } else { Err(self.expected(&format!("`{text}`"))) }
    }

    /// OCaml's keywords are names here.
    fn is_at_name(&self) -> bool {
        matches!(self.peek().kind, TokenKind::Lower | TokenKind::Upper | TokenKind::Keyword)
    }

    fn name(&mut self) -> Result<&'a str> {
        if !self.is_at_name() {
            return Err(self.expected("a name"));
        }
        let name = self.peek().text;
        self.next += 1;
        Ok(name)
    }

    fn optional_name(&mut self) -> Result<&'a str> {
        if self.is_at_name() { self.name() } else { Ok(ANONYMOUS) }
    }

    /// Brings a new variable into scope.
    fn bind(&mut self, name: &str, role: Role) -> Variable {
        let variable = self.numbering.fresh(name);
        self.scope.push(Binding { variable: variable.clone(), role });
        variable
    }

    fn deepen(&mut self) -> Result<()> {
        self.depth += 1;
        if self.depth > MAX_NESTING {
            let message = format!("system `russell` may nest at most {MAX_NESTING} deep");
            return Err(Diagnostic::limit(message).at(self.peek().span));
        }
        Ok(())
    }

    /// A node that reaches from `start` to the last token read.
    fn node(&self, start: Span, kind: Kind, binds: Vec<Variable>, parts: Vec<Tree>) -> Tree {
        let span = start.to(self.tokens[self.next - 1].span);
        Rc::new(Node { kind, binds, parts, span })
    }

    /// Elements between brackets, with commas between them.
    fn list<Element>(
        &mut self,
        [open, close]: [&str; 2],
        element: fn(&mut Self) -> Result<Element>,
    ) -> Result<Vec<Element>> {
        self.expect(open)?;
        let mut elements = Vec::new();
        while !self.eat(close) {
            if !elements.is_empty() {
                self.expect(",")?;
            }
            elements.push(element(self)?);
        }
        Ok(elements)
    }

    fn bracketed(&mut self, open: &str, close: &str) -> Result<Tree> {
        self.expect(open)?;
        let inner = self.tree()?;
        self.expect(close)?;
        Ok(inner)
    }
}

// The grammar. A function that takes `start` is called after its form's first word, with its span.
impl Parser<'_> {
    /// A definition, or an expression at the top level.
    fn item(&mut self) -> Result<Definition> {
        let start = self.next;
        let outer_scope = self.scope.len();
        if self.eat("let") {
            let definition = self.definition()?;
            if self.peek().text != "in" {
                return Ok(definition);
            }
            // It was the start of an expression, and is read again as that.
            self.scope.truncate(outer_scope);
            self.next = start;
        }
        let variable = self.numbering.fresh("it");
        let value = self.tree()?;
        Ok(Definition { variable, signature: None, value })
    }

    /// What follows `let`. The name is in scope afterwards, and already inside an `image`.
    fn definition(&mut self) -> Result<Definition> {
        let name = self.name()?;
        let signature = if self.eat(":") { Some(self.tree()?) } else { None };
        self.expect("=")?;
        let value = if self.peek().text == "image" {
            let image = self.image(name)?;
            self.suffixes(image)?
        } else {
            self.tree()?
        };
        let variable = self.bind(name, Role::Other);
        Ok(Definition { variable, signature, value })
    }

    /// An expression or a signature. What it binds is out of scope afterwards.
    fn tree(&mut self) -> Result<Tree> {
        let outer_scope = self.scope.len();
        let outer_depth = self.depth;
        self.deepen()?;
        let head = deeper(|| self.head())?;
        self.scope.truncate(outer_scope);
        let tree = self.suffixes(head)?;
        self.depth = outer_depth;
        Ok(tree)
    }

    /// The applications and selections that follow an expression.
    fn suffixes(&mut self, mut tree: Tree) -> Result<Tree> {
        let outer_depth = self.depth;
        while matches!(self.peek().text, "(" | "$") && !tree.is_signature() {
            self.deepen()?;
            let start = tree.span;
            let mut parts = vec![tree];
            let kind = if self.eat("$") {
                Kind::Select(self.name()?.into())
            } else {
                parts.extend(self.list(ROUND, Self::tree)?);
                Kind::Apply
            };
            tree = self.node(start, kind, Vec::new(), parts);
        }
        self.depth = outer_depth;
        Ok(tree)
    }

    /// A tree without its suffixes.
    fn head(&mut self) -> Result<Tree> {
        let Token { kind, text, span } = self.peek();
        if text == "image" {
            return self.image(ANONYMOUS);
        }
        if text == "(" {
            return self.bracketed("(", ")");
        }
        if !self.is_at_name() && kind != TokenKind::Int {
            return Err(self.expected("an expression or a signature"));
        }
        self.next += 1;
        let leaf = match text {
            "fun" if self.peek().text == "[" => return self.fun_signature(span, SQUARE),
            "fun" => return self.function(span),
            "type" => return self.type_signature(span),
            "record" => return self.record(span),
            "let" => return self.local(span),
            "Int" => Kind::Int,
            "Bool" => Kind::Bool,
            _ if kind == TokenKind::Int => {
                // Only its range is checked, since the translation repeats it as it is written.
                literals::integer(text, false, span)?;
                Kind::Number(text.into())
            }
            _ => Kind::Use(self.look_up(text, span)?),
        };
        Ok(self.node(span, leaf, Vec::new(), Vec::new()))
    }

    fn look_up(&self, name: &str, span: Span) -> Result<Variable> {
        match self.scope.iter().rfind(|binding| &*binding.variable.name == name) {
            Some(binding) if name != ANONYMOUS => Ok(binding.variable.clone()),
            _ => Err(Diagnostic::ill_typed(span, format!("unbound name `{name}`"))),
        }
    }

    /// `image(S)`, in which `name` stands for the new type itself.
    fn image(&mut self, name: &str) -> Result<Tree> {
        let start = self.peek().span;
        self.next += 1;
        let outer_scope = self.scope.len();
        let itself = self.bind(name, Role::Other);
        let mut parts = vec![self.bracketed("(", ")")?];
        self.scope.truncate(outer_scope);
        for Binding { variable, role } in &self.scope {
            if *role == Role::TypeParameter {
                let kind = Kind::Use(variable.clone());
                parts.push(Rc::new(Node {
                    kind,
                    binds: Vec::new(),
                    parts: Vec::new(),
                    span: start,
                }));
            }
        }
        Ok(self.node(start, Kind::Image(itself.number), vec![itself], parts))
    }

    /// Parameters between brackets, and a result. The parameters stay in scope.
    fn fun_signature(&mut self, start: Span, brackets: [&str; 2]) -> Result<Tree> {
        let parameters = self.list(brackets, Self::parameter)?;
        let (binds, mut parts): (Vec<Variable>, Vec<Tree>) = parameters.into_iter().unzip();
        self.expect(":")?;
        parts.push(self.tree()?);
        Ok(self.node(start, Kind::FunSignature, binds, parts))
    }

    /// `name : S`, or just `S`.
    fn parameter(&mut self) -> Result<(Variable, Tree)> {
        let mut name = ANONYMOUS;
        if self.peek_past(1).text == ":" {
            name = self.name()?;
            self.expect(":")?;
        }
        let signature = self.tree()?;
        let role = if signature.is_type_signature() { Role::TypeParameter } else { Role::Other };
        Ok((self.bind(name, role), signature))
    }

    /// `fun name(x : S, ...) : R { body }`.
    fn function(&mut self, start: Span) -> Result<Tree> {
        let name = self.optional_name()?;
        let outer_scope = self.scope.len();
        let signature = self.fun_signature(start, ROUND)?;
        // The function is in scope only in its body, and there its parameters may hide it.
        let itself = self.numbering.fresh(name);
        self.scope.insert(outer_scope, Binding { variable: itself.clone(), role: Role::Other });
        let body = self.bracketed("{", "}")?;
        Ok(self.node(start, Kind::Fun, vec![itself], vec![signature, body]))
    }

    /// `type name[operation : S, ...]`.
    fn type_signature(&mut self, start: Span) -> Result<Tree> {
        let name = self.optional_name()?;
        let itself = self.bind(name, Role::Other);
        let (names, signatures) = self.list(SQUARE, Self::component)?.into_iter().unzip();
        Ok(self.node(start, Kind::TypeSignature(names), vec![itself], signatures))
    }

    /// `record name(field : S, ...)`. The name binds nothing.
    fn record(&mut self, start: Span) -> Result<Tree> {
        self.optional_name()?;
        let (names, signatures) = self.list(ROUND, Self::component)?.into_iter().unzip();
        Ok(self.node(start, Kind::Record(names), Vec::new(), signatures))
    }

    /// `name : S`.
    fn component(&mut self) -> Result<(Rc<str>, Tree)> {
        let name = self.name()?;
        self.expect(":")?;
        let signature = self.tree()?;
        Ok((name.into(), signature))
    }

    /// `let name : S = value in body`.
    fn local(&mut self, start: Span) -> Result<Tree> {
        let Definition { variable, signature, value } = self.definition()?;
        self.expect("in")?;
        let body = self.tree()?;
        let mut parts = vec![value, body];
        parts.extend(signature);
        Ok(self.node(start, Kind::Let, vec![variable], parts))
    }
}
