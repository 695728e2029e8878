//! Programs that are well typed by construction: each expression is made for a type.

use quickcheck::{Arbitrary, Gen};

#[derive(Clone, Debug, PartialEq)]
enum Ty {
    Base(&'static str),
    /// A parameter's type, of which the only values are variables.
    Rigid(usize),
    Con(&'static str, Box<Ty>),
    Pair(Box<Ty>, Box<Ty>),
    Arrow(Box<Ty>, Box<Ty>),
}
use Ty::{Arrow, Base, Con, Pair, Rigid};

const TYPES: &str =
    "type 'a tree = Leaf | Node of 'a tree * 'a\ntype 'a box = { item : 'a; size : int }\n";

const EVERYDAY: &str = "type ('a, 'b) both = Both of { one : 'a; two : 'b }\ntype same = { same : 'a. 'a -> 'a }\nlet pick ?(n = 0) ~a ~b () = a\n";

struct Maker<'dice> {
    dice: &'dice mut Gen,
    /// Whether to keep to what the system `ml` has.
    pure: bool,
    scope: Vec<(String, Ty)>,
    /// Functions of one argument, each polymorphic in the rigid type of that number.
    generic: Vec<(String, usize, Ty)>,
    names: usize,
}

/// A random number below `sides`.
pub fn roll(dice: &mut Gen, sides: usize) -> usize {
    (u64::arbitrary(dice).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32) as usize % sides
}

fn replace(ty: &Ty, rigid: usize, by: &Ty) -> Ty {
    let inner = |ty: &Ty| Box::new(replace(ty, rigid, by));
    match ty {
        Rigid(number) if *number == rigid => by.clone(),
        Con(name, arg) => Con(name, inner(arg)),
        Pair(first, second) => Pair(inner(first), inner(second)),
        Arrow(from, to) => Arrow(inner(from), inner(to)),
        _ => ty.clone(),
    }
}

impl Maker<'_> {
    fn ty(&mut self, depth: usize) -> Ty {
        let rigid: Vec<Ty> = self
            .scope
            .iter()
            .map(|entry| entry.1.clone())
            .filter(|ty| matches!(ty, Rigid(_)))
            .collect();
        match roll(self.dice, if depth == 0 { 2 } else { 6 }) {
            0 if !rigid.is_empty() => rigid[roll(self.dice, rigid.len())].clone(),
            0 | 1 => Base(["int", "bool", "string", "unit"][roll(self.dice, 4)]),
            2 => Pair(self.ty(depth - 1).into(), self.ty(depth - 1).into()),
            3 => Arrow(self.ty(depth - 1).into(), self.ty(depth - 1).into()),
            _ => Con(
                ["list", "option", "tree", "box", "ref", "array"]
                    [roll(self.dice, if self.pure { 4 } else { 6 })],
                self.ty(depth - 1).into(),
            ),
        }
    }

    fn name(&mut self) -> String {
        self.names += 1;
        format!("v{}", self.names)
    }

    /// A new variable, and an expression in its scope.
    fn under(&mut self, bound: &Ty, ty: &Ty, depth: usize) -> (String, String) {
        let name = self.name();
        self.scope.push((name.clone(), bound.clone()));
        let body = self.expression(ty, depth);
        self.scope.pop();
        (name, body)
    }

    fn generic_function(&mut self, depth: usize) -> String {
        let name = self.name();
        let parameter = self.name();
        let rigid = self.names;
        self.scope.push((parameter.clone(), Rigid(rigid)));
        let result = self.ty(2);
        let body = self.expression(&result, depth);
        self.scope.pop();
        self.generic.push((name.clone(), rigid, result));
        format!("let {}{name} {parameter} = {body}", ["", "rec "][roll(self.dice, 2)])
    }

    fn expression(&mut self, ty: &Ty, depth: usize) -> String {
        let known: Vec<String> =
            self.scope.iter().filter(|entry| entry.1 == *ty).map(|entry| entry.0.clone()).collect();
        if !known.is_empty() && (roll(self.dice, 3) == 0 || depth == 0) {
            return known[roll(self.dice, known.len())].clone();
        }
        let Some(depth) = depth.checked_sub(1) else { return self.introduce(ty, 0) };
        let other = self.ty(1);
        match roll(self.dice, if self.pure { 10 } else { 22 }) {
            0 => format!(
                "(if {} then {} else {})",
                self.expression(&Base("bool"), depth),
                self.expression(ty, depth),
                self.expression(ty, depth)
            ),
            1 => {
                let value = self.expression(&other, depth);
                let (name, body) = self.under(&other, ty, depth);
                format!("(let {name} = {value} in {body})")
            }
            2 => format!(
                "({} {})",
                self.expression(&Arrow(other.clone().into(), ty.clone().into()), depth),
                self.expression(&other, depth)
            ),
            3 => {
                let (con, empty, full) = [
                    ("list", "[] as _e", "@ :: _ | [_; @]"),
                    ("option", "None", "Some @"),
                    ("tree", "Leaf", "Node (_, @)"),
                ][roll(self.dice, 3)];
                let subject = self.expression(&Con(con, other.clone().into()), depth);
                let (name, body) = self.under(&other, ty, depth);
                format!(
                    "(match {subject} with {} -> {body} | {empty} -> {})",
                    full.replace('@', &name),
                    self.expression(ty, depth)
                )
            }
            4 => {
                format!("(fst {})", self.expression(&Pair(ty.clone().into(), other.into()), depth))
            }
            5 => format!("{}.item", self.expression(&Con("box", ty.clone().into()), depth)),
            6 => {
                let text =
                    format!("({} in {})", self.generic_function(depth), self.expression(ty, depth));
                self.generic.pop();
                text
            }
            7 if !self.generic.is_empty() => {
                let (function, rigid, result) =
                    self.generic[roll(self.dice, self.generic.len())].clone();
                let argument = self.expression(&other, depth);
                let (name, body) = self.under(&replace(&result, rigid, &other), ty, depth);
                format!("(let {name} = {function} {argument} in {body})")
            }
            form => self.everyday_form(form, ty, &other, depth),
        }
    }

    /// The forms from 10 to 20, which only OCaml has. Any other number builds a value directly.
    fn everyday_form(&mut self, form: usize, ty: &Ty, other: &Ty, depth: usize) -> String {
        match form {
            10 => format!(
                "({}; {})",
                self.expression(&Base("unit"), depth),
                self.expression(ty, depth)
            ),
            11 => format!(
                "(try {} with Not_found -> {})",
                self.expression(ty, depth),
                self.expression(ty, depth)
            ),
            12 => format!("(! ({}))", self.expression(&Con("ref", ty.clone().into()), depth)),
            13 => format!("(Lazy.force (lazy {} ))", self.expression(ty, depth)),
            14 => format!(
                "(Printf.ksprintf (fun _ -> {} ) \"%d %s\" {} {} )",
                self.expression(ty, depth),
                self.expression(&Base("int"), depth),
                self.expression(&Base("string"), depth)
            ),
            15 => format!(
                "(pick ~b:( {} ) {}~a:( {} ) ())",
                self.expression(other, depth),
                ["", "~n:1 ", "?n:None "][roll(self.dice, 3)],
                self.expression(ty, depth)
            ),
            16 => {
                let value = self.expression(other, depth);
                let (name, body) = self.under(other, ty, depth);
                format!(
                    "(let module M = struct let {name} = {value} end in {} {body} ))",
                    ["M.(", "(let open M in"][roll(self.dice, 2)]
                )
            }
            17 => format!(
                "(match Both {{ one = {} ; two = {} }} with Both r -> r.one)",
                self.expression(ty, depth),
                self.expression(other, depth)
            ),
            18 => format!(
                "((fun {{ same }} -> fst (same {} , same {} )) {{ same = Fun.id }})",
                self.expression(ty, depth),
                self.expression(other, depth)
            ),
            19 => format!(
                "(let rec w : {} = fun x -> if true then x else fst (w (x, x)) in w {} )",
                ["'p. 'p -> 'p", "type p. p -> p"][roll(self.dice, 2)],
                self.expression(ty, depth)
            ),
            20 => format!("((fun (type p) (x : p) -> x) {} )", self.expression(ty, depth)),
            _ => self.introduce(ty, depth),
        }
    }

    /// An expression whose outermost form builds a value of the type.
    fn introduce(&mut self, ty: &Ty, depth: usize) -> String {
        match ty {
            Base("int") if depth > 0 => {
                format!("({} + {})", self.expression(ty, depth - 1), self.expression(ty, depth - 1))
            }
            Base(name) => ["(1)", "(true)", "(\"s\")", "()"]
                [["int", "bool", "string", "unit"].iter().position(|base| base == name).unwrap()]
            .into(),
            Rigid(_) => self.scope.iter().rfind(|entry| entry.1 == *ty).unwrap().0.clone(),
            Pair(first, second) => {
                format!("({} , {})", self.expression(first, depth), self.expression(second, depth))
            }
            Arrow(from, to) => {
                let (name, body) = self.under(from, to, depth);
                format!("(fun {name} -> {body})")
            }
            Con(name, item) => {
                let forms = match *name {
                    "list" => ["[]", "[ @ ]"],
                    "option" => ["(None)", "(Some @)"],
                    "tree" => ["(Leaf)", "(Node (Leaf, @))"],
                    "box" => {
                        ["{ item = @ ; size = 1 }", "{ { item = () ; size = 1 } with item = @ }"]
                    }
                    "ref" => ["(ref @)", "{ contents = @ }"],
                    _ => ["[||]", "[| @ |]"],
                };
                forms[roll(self.dice, 2)].replace('@', &self.expression(item, depth))
            }
        }
    }
}

/// A random program, in the system `ml` if it is to be `pure`, and in OCaml otherwise.
pub fn program(dice: &mut Gen, pure: bool) -> String {
    let mut maker = Maker { dice, pure, scope: Vec::new(), generic: Vec::new(), names: 0 };
    let mut text = format!("{}{TYPES}", if pure { "[@@@system \"ml\"]\n" } else { EVERYDAY });
    for _ in 0..4 {
        let function = maker.generic_function(3);
        let name = maker.name();
        let ty = maker.ty(2);
        text += &format!("{function}\nlet {name} = {}\n", maker.expression(&ty, 3));
        maker.scope.push((name, ty));
    }
    text
}

/// The program with one atom replaced by another. It may or may not be well typed.
pub fn mutant(dice: &mut Gen, program: &str) -> String {
    let (head, body) = program.split_at(program.find(TYPES).unwrap() + TYPES.len());
    let mut words: Vec<&str> = body.split_inclusive([' ', '\n']).collect();
    let is_atom = |word: &str| {
        word.starts_with('v') && !word.contains([')', '.'])
            || ["(1) ", "(true) ", "() ", "[] ", "(None) "].contains(&word)
    };
    let atoms: Vec<usize> = (1..words.len())
        .filter(|&index| {
            is_atom(words[index]) && !["let ", "rec ", "(let "].contains(&words[index - 1])
        })
        .collect();
    let target = atoms[roll(dice, atoms.len())];
    words[target] = words[atoms[roll(dice, atoms.len())]];
    format!("{head}{}", words.concat())
}

#[derive(Clone, Debug)]
pub struct WellTyped(pub String);

impl Arbitrary for WellTyped {
    fn arbitrary(dice: &mut Gen) -> WellTyped {
        let pure = roll(dice, 3) == 0;
        WellTyped(program(dice, pure))
    }
}

#[derive(Clone, Debug)]
pub struct Mutant(pub String);

impl Arbitrary for Mutant {
    fn arbitrary(dice: &mut Gen) -> Mutant {
        let WellTyped(text) = WellTyped::arbitrary(dice);
        Mutant(mutant(dice, &text))
    }
}
