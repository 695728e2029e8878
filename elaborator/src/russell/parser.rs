//! The syntax of system `russell`, in which signatures and expressions are one kind of tree.

use std::fmt;
use std::rc::Rc;
use typecert_syntax::lexer::{Kind as Lexed, Token, tokens};
use typecert_syntax::{Diagnostic, Result, Source, Span, systems};

/// Its programs are examples, and everything that reads them recurses.
pub const MAX_NESTING: usize = 150;

/// Each binder has a number of its own.
#[derive(Clone, Debug)]
pub struct Variable {
    pub name: Rc<str>,
    pub number: usize,
}

/// Each comment gives the tree's binders, and then its parts.
#[derive(Clone, Debug, PartialEq)]
pub enum Kind {
    /// The parameters; their signatures, and that of the result.
    FunSignature,
    /// The type itself; the signatures of these operations.
    TypeSignature(Vec<Rc<str>>),
    Use(usize, Rc<str>),
    /// The function itself; its signature and its body, which the parameters also bind.
    Fun,
    /// None; the function and the arguments.
    Apply,
    Int,
    Bool,
    Number(Rc<str>),
    /// None; the signatures of these fields.
    Record(Vec<Rc<str>>),
    /// The type itself; the signature, and the data types that are parameters where it is written.
    Image(usize),
    /// None; the data type.
    Select(Rc<str>),
    /// The name; its value, the body, and its signature if that is written.
    Let,
}

#[derive(Debug)]
pub struct Node {
    pub kind: Kind,
    pub binds: Vec<Variable>,
    pub parts: Vec<Tree>,
    pub span: Span,
}

pub type Tree = Rc<Node>;

/// A top-level definition: a name, its signature if that is written, and its value.
pub type Item = (Variable, Option<Tree>, Tree);

struct Parser<'a> {
    tokens: Vec<Token<'a>>,
    next: usize,
    depth: usize,
    /// Each with whether it is a parameter that is a data type.
    scope: Vec<(Variable, bool)>,
    count: usize,
}

/// Whether a file's first attribute names this system.
pub fn is_named_by(source: &Source) -> bool {
    let names = |tokens: Vec<Token>| {
        tokens.iter().take(3).map(|token| token.text.trim_matches('"')).eq([
            "[@@@",
            "system",
            systems::RUSSELL,
        ])
    };
    source.text().contains("\"russell\"") && tokens(source.text()).is_ok_and(names)
}

/// The items, and how many numbers their binders have taken.
pub fn program(source: &Source) -> Result<(Vec<Item>, usize)> {
    let parsed = tokens(source.text()).and_then(|tokens| {
        let next = if tokens.len() > 4 && tokens[0].text == "[@@@" { 4 } else { 0 };
        let (mut parser, mut items) =
            (Parser { tokens, next, depth: 0, scope: Vec::new(), count: 0 }, Vec::new());
        while parser.peek(0).kind != Lexed::End {
            let (start, scope) = (parser.next, parser.scope.len());
            let item = if parser.eat("let") {
                Some(parser.definition()?).filter(|_| parser.peek(0).text != "in")
            } else {
                None
            };
            items.push(match item {
                Some(item) => item,
                None => {
                    parser.scope.truncate(scope);
                    parser.next = start;
                    (parser.variable("it"), None, parser.tree()?)
                }
            });
        }
        Ok((items, parser.count))
    });
    parsed.map_err(|error: Diagnostic| error.within(source))
}

impl<'a> Parser<'a> {
    fn peek(&self, distance: usize) -> Token<'a> {
        self.tokens[(self.next + distance).min(self.tokens.len() - 1)]
    }

    fn eat(&mut self, text: &str) -> bool {
        let found = self.peek(0).text == text;
        self.next += usize::from(found);
        found
    }

    fn expected<T>(&self, what: &str) -> Result<T> {
        Err(Diagnostic::syntax(self.peek(0).span, format!("expected {what}")))
    }

    fn expect(&mut self, text: &str) -> Result<()> {
        if self.eat(text) { Ok(()) } else { self.expected(&format!("`{text}`")) }
    }

    fn at_name(&self) -> bool {
        matches!(self.peek(0).kind, Lexed::Lower | Lexed::Upper | Lexed::Keyword)
    }

    fn name(&mut self) -> Result<&'a str> {
        if self.at_name() {
            self.next += 1;
            Ok(self.tokens[self.next - 1].text)
        } else {
            self.expected("a name")
        }
    }

    fn variable(&mut self, name: &str) -> Variable {
        self.count += 1;
        Variable { name: name.into(), number: self.count }
    }

    fn bind(&mut self, name: &str, is_type: bool) -> Variable {
        let variable = self.variable(name);
        self.scope.push((variable.clone(), is_type));
        variable
    }

    fn node(&self, kind: Kind, binds: Vec<Variable>, parts: Vec<Tree>, start: Span) -> Tree {
        Node { kind, binds, parts, span: start.to(self.tokens[self.next - 1].span) }.into()
    }

    fn list<T>(
        &mut self,
        [open, close]: [&str; 2],
        mut one: impl FnMut(&mut Self) -> Result<T>,
    ) -> Result<Vec<T>> {
        let mut all = self.expect(open).map(|()| Vec::new())?;
        while !self.eat(close) {
            if !all.is_empty() {
                self.expect(",")?;
            }
            all.push(one(self)?);
        }
        Ok(all)
    }

    fn components(&mut self, brackets: [&str; 2]) -> Result<(Vec<Rc<str>>, Vec<Tree>)> {
        Ok(self
            .list(brackets, |parser| {
                let name = parser.name()?;
                parser.expect(":")?;
                Ok((name.into(), parser.tree()?))
            })?
            .into_iter()
            .unzip())
    }

    /// Parameters and a result. The parameters stay in scope.
    fn fun_signature(&mut self, brackets: [&str; 2], start: Span) -> Result<Tree> {
        let parameter = |parser: &mut Self| {
            let name = if parser.peek(1).text == ":" {
                parser.name().and_then(|name| parser.expect(":").map(|()| name))?
            } else {
                "_"
            };
            let signature = parser.tree()?;
            Ok((parser.bind(name, matches!(signature.kind, Kind::TypeSignature(_))), signature))
        };
        let (binds, mut parts): (Vec<Variable>, Vec<Tree>) =
            self.list(brackets, parameter)?.into_iter().unzip();
        self.expect(":")?;
        parts.push(self.tree()?);
        Ok(self.node(Kind::FunSignature, binds, parts, start))
    }

    /// After `let`. The name is in scope afterwards, and already inside an `image`.
    fn definition(&mut self) -> Result<Item> {
        let name = self.name()?;
        let signature = if self.eat(":") { Some(self.tree()?) } else { None };
        self.expect("=")?;
        let value = if self.peek(0).text == "image" {
            self.image(name).and_then(|image| self.uses(image))?
        } else {
            self.tree()?
        };
        Ok((self.bind(name, false), signature, value))
    }

    fn image(&mut self, name: &str) -> Result<Tree> {
        let (start, outside) = (self.peek(0).span, self.scope.len());
        let is_type = |(variable, is_type): &(Variable, bool)| {
            is_type.then(|| {
                Node {
                    kind: Kind::Use(variable.number, variable.name.clone()),
                    binds: Vec::new(),
                    parts: Vec::new(),
                    span: start,
                }
                .into()
            })
        };
        let (around, itself): (Vec<Tree>, Variable) =
            (self.scope.iter().filter_map(is_type).collect(), self.bind(name, false));
        self.next += 1;
        let signature = self.expect("(").and_then(|()| self.tree())?;
        self.expect(")")?;
        self.scope.truncate(outside);
        Ok(self.node(
            Kind::Image(itself.number),
            vec![itself],
            [vec![signature], around].concat(),
            start,
        ))
    }

    fn tree(&mut self) -> Result<Tree> {
        let outside = (self.scope.len(), self.depth);
        self.deepen()?;
        let tree = typecert_syntax::deeper(|| self.head()).and_then(|head| {
            self.scope.truncate(outside.0);
            self.uses(head)
        });
        self.depth = outside.1;
        tree
    }

    fn deepen(&mut self) -> Result<()> {
        self.depth += 1;
        if self.depth <= MAX_NESTING {
            Ok(())
        } else {
            Err(Diagnostic::limit(format!("system `russell` may nest at most {MAX_NESTING} deep"))
                .at(self.peek(0).span))
        }
    }

    /// The applications and selections that follow an expression.
    fn uses(&mut self, mut tree: Tree) -> Result<Tree> {
        let depth = self.depth;
        while matches!(self.peek(0).text, "(" | "$")
            && !matches!(tree.kind, Kind::FunSignature | Kind::TypeSignature(_))
        {
            self.deepen()?;
            let (kind, parts) = if self.eat("$") {
                (Kind::Select(self.name()?.into()), Vec::new())
            } else {
                (Kind::Apply, self.list(["(", ")"], Self::tree)?)
            };
            tree = self.node(kind, Vec::new(), [vec![tree.clone()], parts].concat(), tree.span);
        }
        self.depth = depth;
        Ok(tree)
    }

    fn head(&mut self) -> Result<Tree> {
        let Token { kind, text, span } = self.peek(0);
        if text == "image" {
            return self.image("_");
        }
        if !(self.at_name() || kind == Lexed::Int || text == "(") {
            return self.expected("an expression or a signature");
        }
        self.next += 1;
        let (kind, binds, parts) = match text {
            "(" => return self.tree().and_then(|inner| self.expect(")").map(|()| inner)),
            "fun" if self.peek(0).text == "[" => return self.fun_signature(["[", "]"], span),
            "fun" => {
                let (name, outside) =
                    (if self.at_name() { self.name()? } else { "_" }, self.scope.len());
                let (signature, itself) =
                    (self.fun_signature(["(", ")"], span)?, self.variable(name));
                self.scope.insert(outside, (itself.clone(), false));
                let body = self.expect("{").and_then(|()| self.tree())?;
                self.expect("}").map(|()| (Kind::Fun, vec![itself], vec![signature, body]))?
            }
            "type" => {
                let name = if self.at_name() { self.name()? } else { "_" };
                let (itself, (names, parts)) =
                    (self.bind(name, false), self.components(["[", "]"])?);
                (Kind::TypeSignature(names), vec![itself], parts)
            }
            "record" => {
                if self.at_name() {
                    self.name()?;
                }
                self.components(["(", ")"])
                    .map(|(names, parts)| (Kind::Record(names), Vec::new(), parts))?
            }
            "let" => {
                let (name, signature, value) = self.definition()?;
                self.expect("in")?;
                (
                    Kind::Let,
                    vec![name],
                    [value, self.tree()?].into_iter().chain(signature).collect(),
                )
            }
            "Int" => (Kind::Int, Vec::new(), Vec::new()),
            "Bool" => (Kind::Bool, Vec::new(), Vec::new()),
            _ if kind == Lexed::Int => typecert_syntax::literals::integer(text, false, span)
                .map(|_| (Kind::Number(text.into()), Vec::new(), Vec::new()))?,
            _ => match self.scope.iter().rfind(|entry| &*entry.0.name == text && text != "_") {
                Some((variable, _)) => {
                    (Kind::Use(variable.number, variable.name.clone()), Vec::new(), Vec::new())
                }
                None => return Err(Diagnostic::ill_typed(span, format!("unbound name `{text}`"))),
            },
        };
        Ok(self.node(kind, binds, parts, span))
    }
}

fn components<'a>(names: impl Iterator<Item = &'a Rc<str>>, parts: &[Tree]) -> String {
    names
        .zip(parts)
        .map(
            |(name, part)| {
                if &**name == "_" { part.to_string() } else { format!("{name} : {part}") }
            },
        )
        .collect::<Vec<_>>()
        .join(", ")
}

impl fmt::Display for Node {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (parts, parameters) = (&self.parts, |signature: &Node| {
            components(signature.binds.iter().map(|variable| &variable.name), &signature.parts)
        });
        match &self.kind {
            Kind::FunSignature => {
                write!(f, "fun[{}] : {}", parameters(self), parts[parts.len() - 1])
            }
            Kind::TypeSignature(names) => write!(
                f,
                "type{}[{}]",
                if &*self.binds[0].name == "_" {
                    String::new()
                } else {
                    format!(" {}", self.binds[0].name)
                },
                components(names.iter(), parts)
            ),
            Kind::Use(_, text) | Kind::Number(text) => f.write_str(text),
            Kind::Fun => write!(
                f,
                "fun {}({}) : {} {{ {} }}",
                self.binds[0].name,
                parameters(&parts[0]),
                parts[0].parts[parts[0].binds.len()],
                parts[1]
            ),
            Kind::Apply => write!(
                f,
                "{}({})",
                parts[0],
                parts[1..].iter().map(|part| part.to_string()).collect::<Vec<_>>().join(", ")
            ),
            Kind::Int | Kind::Bool => write!(f, "{:?}", self.kind),
            Kind::Record(names) => write!(f, "record({})", components(names.iter(), parts)),
            Kind::Image(_) => write!(f, "image({})", parts[0]),
            Kind::Select(name) => write!(f, "{}${name}", parts[0]),
            Kind::Let => write!(f, "(let {} = {} in {})", self.binds[0].name, parts[0], parts[1]),
        }
    }
}
