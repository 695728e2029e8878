//! Programs with polymorphic variants, coercions and GADTs. Each expression is made for a type, and
//! each top-level value is then taken apart, so that a value of the wrong type is noticed.

use super::types::Ty::{Arrow, Base, Con, Opened, Pair, Rigid, Tags};
use super::types::{Tag, Ty};
use crate::generator::roll;
use quickcheck::Gen;

const TAGS: [&str; 4] = ["`A", "`B", "`C", "`D"];

#[derive(Clone, Default)]
struct Scope {
    values: Vec<(String, Ty)>,
    /// The locally abstract types of which nothing is known.
    rigid: Vec<usize>,
}

impl Scope {
    fn with(&self, name: &str, ty: &Ty) -> Scope {
        let mut scope = self.clone();
        scope.values.push((name.to_owned(), ty.clone()));
        scope
    }

    fn with_rigid(&self, number: usize) -> Scope {
        Scope { rigid: [&self.rigid[..], &[number]].concat(), ..self.clone() }
    }

    /// The scope under a pattern that shows what a locally abstract type is.
    fn knowing(&self, rigid: usize, known: &Ty) -> Scope {
        let values = self.values.iter().map(|(name, ty)| (name.clone(), ty.replace(rigid, known)));
        let others = self.rigid.iter().copied().filter(|&other| other != rigid);
        Scope { values: values.collect(), rigid: others.collect() }
    }
}

struct Maker<'dice> {
    dice: &'dice mut Gen,
    count: usize,
}

impl Maker<'_> {
    fn roll(&mut self, sides: usize) -> usize {
        roll(self.dice, sides)
    }

    fn pick<Item: Clone>(&mut self, items: &[Item]) -> Item {
        items[self.roll(items.len())].clone()
    }

    fn number(&mut self) -> usize {
        self.count += 1;
        self.count
    }

    fn name(&mut self) -> String {
        format!("v{}", self.number())
    }

    /// A type that has a value of `rep`.
    fn represented(&mut self, scope: &Scope, depth: usize) -> Ty {
        match self.roll(if depth == 0 { 3 } else { 6 }) {
            0 if !scope.rigid.is_empty() => Rigid(self.pick(&scope.rigid)),
            0..3 => Base(self.pick(&["int", "string"])),
            3 => Con("option", self.represented(scope, depth - 1).into()),
            4 => Pair(self.represented(scope, depth - 1).into(), self.represented(scope, 0).into()),
            _ => Ty::tagged(self.represented(scope, depth - 1)),
        }
    }

    fn ty(&mut self, scope: &Scope, depth: usize) -> Ty {
        match self.roll(if depth == 0 { 3 } else { 11 }) {
            0 | 1 => self.represented(scope, 0),
            2 => Base(self.pick(&["float", "Count.t", "any"])),
            3 => Con(self.pick(&["option", "ref", "tree"]), self.ty(scope, depth - 1).into()),
            4 => Con("rep", self.represented(scope, 1).into()),
            5 => Pair(self.ty(scope, depth - 1).into(), self.ty(scope, depth - 1).into()),
            6 => Arrow(self.ty(scope, depth - 1).into(), self.ty(scope, depth - 1).into()),
            _ => Tags(self.tags(scope, depth - 1)),
        }
    }

    fn tags(&mut self, scope: &Scope, depth: usize) -> Vec<Tag> {
        let chosen = 1 + self.roll((1 << TAGS.len()) - 1);
        let names = (0..).zip(TAGS).filter(|(position, _)| chosen & (1 << position) != 0);
        names.map(|(_, name)| (name, (name > "`B").then(|| self.ty(scope, depth)))).collect()
    }

    /// A type that can be coerced to this one.
    fn below(&mut self, ty: &Ty) -> Ty {
        match ty {
            Base("int") => Base(self.pick(&["int", "Count.t"])),
            Con(name @ ("option" | "tree"), item) => Con(name, self.below(item).into()),
            Pair(first, second) => Pair(self.below(first).into(), self.below(second).into()),
            Arrow(from, to) if **from == Base("Count.t") => {
                Arrow(Base("int").into(), self.below(to).into())
            }
            Arrow(from, to) => Arrow(from.clone(), self.below(to).into()),
            Tags(tags) => {
                let kept = &tags[self.roll(tags.len())..];
                let narrow = |(name, own): &Tag| (*name, own.as_ref().map(|own| self.below(own)));
                Tags(kept.iter().map(narrow).collect())
            }
            _ => ty.clone(),
        }
    }

    fn expression(&mut self, scope: &Scope, ty: &Ty, depth: usize) -> String {
        let known: Vec<_> = scope.values.iter().filter(|(_, own)| own == ty).collect();
        if !known.is_empty() && (depth == 0 || self.roll(3) == 0) {
            return self.pick(&known).0.clone();
        }
        let Some(depth) = depth.checked_sub(1) else { return self.introduce(scope, ty, 0) };
        match self.roll(12) {
            0 => {
                let [one, other] = [0; 2].map(|_| self.expression(scope, ty, depth));
                format!("( if {} then {one} else {other} )", self.pick(&["true", "false"]))
            }
            1 => {
                let name = self.name();
                let other = self.ty(scope, 1);
                let value = self.expression(scope, &other, depth);
                let body = self.expression(&scope.with(&name, &other), ty, depth);
                format!("( let {name} = {value} in {body} )")
            }
            2 | 3 => self.match_on_tags(scope, ty, depth),
            4 => self.coercion(scope, ty, depth),
            5 => self.generic_function(scope, ty, depth),
            6 => self.unpacking(scope, ty, depth),
            7 | 8 if !scope.rigid.is_empty() => self.refinement(scope, ty, depth),
            9 if !scope.values.is_empty() => {
                let (name, own) = self.pick(&scope.values);
                let observer = self.observer(scope, &own);
                format!("( {observer} {name} ; {} )", self.expression(scope, ty, depth))
            }
            _ => self.introduce(scope, ty, depth),
        }
    }

    fn match_on_tags(&mut self, scope: &Scope, ty: &Ty, depth: usize) -> String {
        let tags = self.tags(scope, 1);
        let subject = self.expression(scope, &Tags(tags.clone()), depth);
        let cases = self.cases(scope, &tags, ty, depth);
        match self.roll(3) {
            0 => format!("( match {subject} with {cases} )"),
            1 => format!("( match ( {subject} : {} ) with {cases} )", Tags(tags).text()),
            _ => format!("( let select = function {cases} in select {subject} )"),
        }
    }

    /// Cases that cover some tags.
    fn cases(&mut self, scope: &Scope, tags: &[Tag], ty: &Ty, depth: usize) -> String {
        let mut cases = Vec::new();
        let mut rest = tags;
        while let [tag, ..] = rest {
            let name = self.name();
            let (pattern, bound, count) = match (tag, self.roll(5)) {
                (_, 0) if !cases.is_empty() => ("_".to_owned(), None, rest.len()),
                (("`A", _), 1..3) if matches!(rest, [_, ("`B", _), ..]) => {
                    let either = self.pick(&["#bare", "( `A | `B )"]);
                    (format!("( {either} as {name} )"), Some(Tags(rest[..2].to_vec())), 2)
                }
                ((label, Some(_)), 1) => {
                    (format!("( {label} _ as {name} )"), Some(Tags(vec![tag.clone()])), 1)
                }
                ((label, Some(contents)), _) => {
                    (format!("{label} {name}"), Some(contents.clone()), 1)
                }
                ((label, None), _) => ((*label).to_owned(), None, 1),
            };
            let inner = bound.map_or(scope.clone(), |bound| scope.with(&name, &bound));
            cases.push(format!("{pattern} -> {}", self.expression(&inner, ty, depth)));
            rest = &rest[count..];
        }
        cases.join(" | ")
    }

    fn coercion(&mut self, scope: &Scope, ty: &Ty, depth: usize) -> String {
        let below = self.below(ty);
        let value = self.expression(scope, &below, depth);
        if self.roll(3) == 0 {
            format!("( {value} :> {} )", ty.text())
        } else {
            format!("( {value} : {} :> {} )", below.text(), ty.text())
        }
    }

    /// Defines a function of `a rep` and `a`, and uses it at some type.
    fn generic_function(&mut self, scope: &Scope, ty: &Ty, depth: usize) -> String {
        let rigid = self.number();
        let [parameter, outcome] = [0; 2].map(|_| self.name());
        let inner = scope.with_rigid(rigid).with(&parameter, &Rigid(rigid));
        let result = if self.roll(2) == 0 { Rigid(rigid) } else { self.ty(&inner, 1) };
        let body = self.refinement(&inner, &result, depth);
        let instance = self.represented(scope, 1);
        let argument = self.expression(scope, &instance, depth);
        let result_there = result.replace(rigid, &instance);
        let observer = self.observer(scope, &result_there);
        let rest = self.expression(&scope.with(&outcome, &result_there), ty, depth);
        format!(
            "( let generic : type a{rigid}. a{rigid} rep -> a{rigid} -> {} = fun r{rigid} {parameter} -> {body} in \
             let {outcome} = generic {} {argument} in {observer} {outcome} ; {rest} )",
            result.text(),
            instance.representation()
        )
    }

    fn unpacking(&mut self, scope: &Scope, ty: &Ty, depth: usize) -> String {
        let packed = self.expression(scope, &Base("any"), depth);
        let rigid = self.number();
        let name = self.name();
        if self.roll(3) == 0 {
            let body = self.expression(scope, ty, depth);
            return format!(
                "( let Any ( r{rigid} , {name} ) = {packed} in observe r{rigid} {name} ; {body} )"
            );
        }
        let inner = scope.with_rigid(rigid).with(&name, &Rigid(rigid));
        format!(
            "( match {packed} with Any (type a{rigid}) ( ( r{rigid} , {name} ) : a{rigid} rep * a{rigid} ) -> {} )",
            self.expression(&inner, ty, depth)
        )
    }

    /// A match that shows what the newest locally abstract type is.
    fn refinement(&mut self, scope: &Scope, ty: &Ty, depth: usize) -> String {
        let rigid = *scope.rigid.last().unwrap();
        let [one, other] = [0; 2].map(|_| self.number());
        let mut subject = format!("r{rigid}");
        let (pattern, known) = match self.roll(6) {
            0 => ("Int".to_owned(), Base("int")),
            1 => ("Str".to_owned(), Base("string")),
            2 => (format!("Opt r{one}"), Con("option", Opened(one).into())),
            3 => (format!("Tag r{one}"), Ty::tagged(Opened(one))),
            4 => (
                format!("Two ( r{one} , r{other} )"),
                Pair(Opened(one).into(), Opened(other).into()),
            ),
            _ => {
                let known = self.represented(&scope.knowing(rigid, &Base("int")), 1);
                subject = format!("same r{rigid} {}", known.representation());
                ("Some Refl".to_owned(), known)
            }
        };
        let inner = scope.knowing(rigid, &known);
        let refined = self.expression(&inner, &ty.replace(rigid, &known), depth);
        let otherwise = self.expression(scope, ty, depth);
        format!(
            "( ( match {subject} with {pattern} -> {refined} | _ -> {otherwise} ) : {} )",
            ty.text()
        )
    }

    /// An expression whose outermost form builds a value of the type.
    fn introduce(&mut self, scope: &Scope, ty: &Ty, depth: usize) -> String {
        match ty {
            Base("int") => "1".to_owned(),
            Base("string") => "\"s\"".to_owned(),
            Base("float") => "2.".to_owned(),
            Base("Count.t") => "Count.one".to_owned(),
            Base(_) => {
                let hidden = self.represented(scope, 1);
                let value = self.expression(scope, &hidden, depth);
                format!("( Any ( {} , {value} ) )", hidden.representation())
            }
            Rigid(number) | Opened(number) => format!("( sample r{number} )"),
            Con("rep", item) => item.representation(),
            Con(name, item) => {
                let form = match *name {
                    "option" => "( Some @ )",
                    "ref" => "( ref @ )",
                    _ => "( `Node ( `Leaf , @ ) )",
                };
                form.replace('@', &self.expression(scope, item, depth))
            }
            Pair(first, second) => {
                let [first, second] = [first, second].map(|own| self.expression(scope, own, depth));
                format!("( {first} , {second} )")
            }
            Arrow(from, to) => match &**from {
                Tags(tags) => format!("( function {} )", self.cases(scope, tags, to, depth)),
                _ => {
                    let name = self.name();
                    let body = self.expression(&scope.with(&name, from), to, depth);
                    format!("( fun {name} -> {body} )")
                }
            },
            Tags(tags) => match self.pick(tags) {
                (name, Some(own)) => format!("( {name} {} )", self.expression(scope, &own, depth)),
                (name, None) => name.to_owned(),
            },
        }
    }

    /// A function that checks how each part of a value is stored.
    fn observer(&mut self, scope: &Scope, ty: &Ty) -> String {
        match ty {
            Base("Count.t") => "(fun (x : Count.t) -> int (x :> int))".to_owned(),
            Base("any") => "(fun (Any (r, x)) -> observe r x)".to_owned(),
            Base(name) => format!("({name})"),
            Rigid(number) | Opened(number) => format!("( observe r{number} )"),
            Con(name, item) => {
                let form = match *name {
                    "option" => "(function None -> () | Some x -> @ x)",
                    "ref" => "(fun x -> @ !x)",
                    "tree" => "(walk @ )",
                    _ => "(fun x -> @ (sample x))",
                };
                form.replace('@', &self.observer(scope, item))
            }
            Pair(first, second) => {
                let [first, second] = [first, second].map(|own| self.observer(scope, own));
                format!("(fun (x, y) -> {first} x; {second} y)")
            }
            Arrow(from, to) => {
                let argument = self.expression(scope, from, 0);
                format!("(fun f -> {} (f {argument} ))", self.observer(scope, to))
            }
            Tags(tags) => {
                let case = |(name, contents): &Tag| match contents {
                    Some(contents) => format!("{name} x -> {} x", self.observer(scope, contents)),
                    None => format!("{name} -> ()"),
                };
                format!("(function {} )", tags.iter().map(case).collect::<Vec<_>>().join(" | "))
            }
        }
    }
}

/// The definitions that follow the prelude.
pub fn program(dice: &mut Gen) -> String {
    let mut maker = Maker { dice, count: 0 };
    let mut scope = Scope::default();
    let mut text = String::new();
    for _ in 0..2 {
        let name = maker.name();
        let ty = maker.ty(&scope, 2);
        let value = maker.expression(&scope, &ty, 3);
        let observer = maker.observer(&scope, &ty);
        text += &format!("let {name} = {value}\nlet () = {observer} {name}\n");
        scope = scope.with(&name, &ty);
    }
    text
}

/// Words that may stand for one another.
const ALIKE: [&[&str]; 8] = [
    &["1", "\"s\"", "2.", "Count.one"],
    &["int", "string", "float", "Count.t"],
    &["(int)", "(string)", "(float)"],
    &["Int", "Str"],
    &["Opt", "Tag"],
    &["[", "[>", "[<"],
    &["option", "ref", "rep"],
    &TAGS,
];

/// The program with one word replaced by a like one. It may or may not be well typed.
pub fn mutant(dice: &mut Gen, program: &str) -> String {
    // Values, representations and locally abstract types are a letter and a number.
    let letter = |word: &str| {
        let (letter, number) = word.split_at_checked(1)?;
        number.parse::<usize>().ok().map(|_| letter.to_owned())
    };
    let mut words: Vec<&str> = program.split(' ').collect();
    loop {
        let position = roll(dice, words.len());
        let word = words[position];
        let mut choices: Vec<&str> = if letter(word).is_some() {
            words[..position]
                .iter()
                .copied()
                .filter(|other| letter(other) == letter(word))
                .collect()
        } else {
            ALIKE.into_iter().filter(|alike| alike.contains(&word)).flatten().copied().collect()
        };
        choices.retain(|&other| other != word);
        if !choices.is_empty() {
            words[position] = choices[roll(dice, choices.len())];
            return words.join(" ");
        }
    }
}
