//! Random types, and their rewriting by the axioms of isomorphism.

use crate::generator::roll;
use quickcheck::Gen;
use std::fmt;
use typecert::Theory;

#[derive(Clone, Debug, PartialEq)]
pub enum Type {
    Atom(String),
    Arrow(Box<Type>, Box<Type>),
    Tuple(Vec<Type>),
    Con(&'static str, Box<Type>),
    Forall(String, Box<Type>),
}
use Type::{Arrow, Atom, Con, Forall, Tuple};

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Atom(name) => write!(f, "{name}"),
            Arrow(from, to) => write!(f, "({from} -> {to})"),
            Tuple(parts) if parts.is_empty() => write!(f, "unit"),
            Tuple(parts) => {
                write!(f, "({})", parts.iter().map(Type::to_string).collect::<Vec<_>>().join(" * "))
            }
            Con(name, arg) => write!(f, "{arg} {name}"),
            Forall(name, body) => write!(f, "(forall {name}. {body})"),
        }
    }
}

pub fn arrow(from: Type, to: Type) -> Type {
    Arrow(from.into(), to.into())
}

pub fn shuffle<Item>(dice: &mut Gen, all: &mut [Item]) {
    for last in (1..all.len()).rev() {
        all.swap(last, roll(dice, last + 1));
    }
}

/// What a random type may have, beside atoms and arrows.
#[derive(Clone, Copy)]
pub struct Language {
    pub products: bool,
    pub containers: bool,
    pub quantifiers: bool,
}

impl Language {
    pub fn of(theory: Theory) -> Language {
        Language {
            products: !matches!(theory, Theory::Swap | Theory::F),
            containers: true,
            quantifiers: matches!(theory, Theory::F | Theory::FCcc),
        }
    }

    pub fn random(self, dice: &mut Gen, depth: usize, atoms: &[&str]) -> Type {
        let part = |dice: &mut Gen| self.random(dice, depth - 1, atoms);
        match if depth == 0 { 0 } else { roll(dice, 12) } {
            1..=5 => arrow(part(dice), part(dice)),
            6 | 7 if self.products => {
                Tuple((0..[0, 2, 2, 2, 3][roll(dice, 5)]).map(|_| part(dice)).collect())
            }
            8 if self.containers => {
                Con(["list", "option", "box"][roll(dice, 3)], part(dice).into())
            }
            9 | 10 if self.quantifiers => {
                let name = format!("'q{}", roll(dice, 1 << 30));
                Forall(
                    name.clone(),
                    self.random(dice, depth - 1, &[atoms, &[&name, &name]].concat()).into(),
                )
            }
            _ => Atom(atoms[roll(dice, atoms.len())].into()),
        }
    }

    /// One axiom at the root, in either direction, if one applies. `distributes` allows axioms 4 and 6.
    fn rewrite(self, dice: &mut Gen, ty: Type, distributes: bool) -> Type {
        match (roll(dice, 6), ty) {
            (0, ty) if self.products && roll(dice, 4) == 0 => {
                match roll(dice, if distributes { 3 } else { 1 }) {
                    0 => Tuple(vec![ty, Tuple(vec![])]),
                    1 => arrow(Tuple(vec![]), ty),
                    _ => Tuple(vec![arrow(Atom("'i".into()), Tuple(vec![])), ty]),
                }
            }
            (1 | 2, Tuple(mut parts)) => {
                shuffle(dice, &mut parts);
                Tuple(parts)
            }
            (3, Tuple(mut parts)) if parts.len() > 2 => {
                let rest = parts.split_off(1);
                Tuple(vec![parts.remove(0), Tuple(rest)])
            }
            (choice, Arrow(from, to)) => match (choice, *from, *to) {
                (1 | 2, first, Arrow(second, result)) => arrow(*second, arrow(first, *result)),
                (3, first, Arrow(second, result)) if self.products => {
                    arrow(Tuple(vec![first, *second]), *result)
                }
                (4, Tuple(parts), result) if !parts.is_empty() => {
                    parts.into_iter().rfold(result, |to, from| arrow(from, to))
                }
                (_, from, Tuple(parts)) if distributes && !from.to_string().contains("forall") => {
                    Tuple(parts.into_iter().map(|part| arrow(from.clone(), part)).collect())
                }
                (_, from, Forall(name, body)) => Forall(name, arrow(from, *body).into()),
                (_, from, to) => arrow(from, to),
            },
            (_, Forall(name, body)) => match *body {
                Forall(inner, body) => Forall(inner, Forall(name, body).into()),
                Tuple(parts) => {
                    Tuple(parts.into_iter().map(|part| Forall(name.clone(), part.into())).collect())
                }
                body => Forall(name, body.into()),
            },
            (_, ty) => ty,
        }
    }

    pub fn scramble(self, dice: &mut Gen, ty: &Type, distributes: bool) -> Type {
        let mut part = |ty: &Type| self.scramble(dice, ty, distributes);
        let ty = match ty {
            Arrow(from, to) => arrow(part(from), part(to)),
            Tuple(parts) => Tuple(parts.iter().map(part).collect()),
            Con(name @ ("list" | "option"), arg) => Con(name, part(arg).into()),
            Forall(name, body) => Forall(name.clone(), part(body).into()),
            _ => ty.clone(),
        };
        let ty = self.rewrite(dice, ty, distributes);
        self.rewrite(dice, ty, distributes)
    }
}

impl Type {
    pub fn replace(&self, by: &dyn Fn(&str) -> Option<Type>) -> Type {
        match self {
            Atom(name) => by(name).unwrap_or(self.clone()),
            Arrow(from, to) => arrow(from.replace(by), to.replace(by)),
            Tuple(parts) => Tuple(parts.iter().map(|part| part.replace(by)).collect()),
            Con(name, arg) => Con(name, arg.replace(by).into()),
            Forall(name, body) => Forall(name.clone(), body.replace(by).into()),
        }
    }

    /// Renames the variables of each outer component on its own.
    pub fn split(&self, dice: &mut Gen) -> Type {
        if let Tuple(parts) = self {
            return Tuple(parts.iter().map(|part| part.split(dice)).collect());
        }
        let mut names = ["'a", "'b", "'c", "'d"];
        shuffle(dice, &mut names);
        self.replace(&|name| {
            ["'a", "'b", "'c"]
                .iter()
                .position(|variable| *variable == name)
                .map(|index| Atom(names[index].into()))
        })
    }
}

/// Two types that are isomorphic by construction.
pub fn isomorphic_pair(dice: &mut Gen, theory: Theory, depth: usize) -> (String, String) {
    let language = Language::of(theory);
    let left = language.random(dice, depth, &["'a", "'b", "'c", "int", "t"]);
    let right = language.scramble(dice, &left, true);
    (left.to_string(), if theory == Theory::Ml { right.split(dice) } else { right }.to_string())
}

pub const THEORIES: [Theory; 5] = [Theory::Ml, Theory::Swap, Theory::Ccc, Theory::F, Theory::FCcc];

pub fn theory(name: &str) -> Theory {
    *THEORIES.iter().find(|theory| theory.name() == name).unwrap()
}
