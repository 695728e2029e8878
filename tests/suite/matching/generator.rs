//! Random pairs of an implementation and an interface. The interface hides some of what the
//! implementation shows, and may be a mutant. Only OCaml knows whether the two match.

use super::items::{
    Arguments, Body, Constructor, Declaration, External, Field, Item, PARAMETERS, Side, applied,
    text,
};
use crate::generator::roll;
use crate::support::dice;
use quickcheck::Gen;

const MARKS: [&str; 6] = ["", "+", "-", "!", "+!", "+"];
const ATTRIBUTES: [&str; 5] = ["", "[@@unboxed]", "[@@boxed]", "[@@immediate]", "[@@immediate64]"];
const PRIMITIVES: [&str; 9] = [
    r#""one""#,
    r#""two""#,
    r#""one" [@@noalloc]"#,
    r#""one" "noalloc""#,
    r#""one" "native""#,
    r#""one" "native" [@@noalloc]"#,
    r#""one" "native" "float""#,
    r#""one" "native" [@@unboxed]"#,
    r#""one" "native" [@@unboxed] [@@noalloc]"#,
];
const NUMBERS: [&str; 6] =
    ["float", "float", "float", "(float [@unboxed])", "int", "(int [@untagged])"];
/// Several of these are equal, up to the names and the order of their variables.
const SCHEMES: [&str; 4] =
    ["'x 'y. 'x -> 'y -> 'x", "'y 'x. 'x -> 'y -> 'x", "'x 'y. 'x -> 'y -> 'y", "'z. 'z -> 'z"];

pub struct Pair {
    pub implementation: String,
    pub interface: String,
}

pub fn pair(seed: u64) -> Pair {
    let mut maker = Maker { dice: dice(seed), types: Vec::new(), modules: Vec::new(), names: 0 };
    let implementation = maker.items(2);
    let interface = maker.interface(&implementation);
    Pair {
        implementation: text(&implementation, Side::Implementation),
        interface: text(&interface, Side::Interface),
    }
}

struct Maker {
    dice: Gen,
    /// The types in scope, each under the path that leads to it.
    types: Vec<Declaration>,
    modules: Vec<String>,
    names: usize,
}

/// The implementation.
impl Maker {
    fn roll(&mut self, sides: usize) -> usize {
        roll(&mut self.dice, sides)
    }

    fn one_in(&mut self, times: usize) -> bool {
        self.roll(times) == 0
    }

    fn pick<Choice: Clone>(&mut self, choices: &[Choice]) -> Choice {
        choices[self.roll(choices.len())].clone()
    }

    fn name(&mut self, stem: &str) -> String {
        self.names += 1;
        format!("{stem}{}", self.names)
    }

    /// A type that may use the first `arity` parameters.
    fn ty(&mut self, arity: usize, depth: usize) -> String {
        let inner = depth.saturating_sub(1);
        match self.roll(if depth == 0 { 6 } else { 10 }) {
            0 | 1 if arity > 0 => self.pick(&PARAMETERS[..arity]).into(),
            2..=4 | 6 if !self.types.is_empty() => {
                let index = self.roll(self.types.len());
                let Declaration { name, marks, .. } = self.types[index].clone();
                let mut arguments = Vec::new();
                for _ in marks {
                    let argument =
                        if depth == 0 { self.leaf(arity) } else { self.ty(arity, inner) };
                    arguments.push(argument);
                }
                applied(&name, &arguments)
            }
            7 => format!("{} {}", self.ty(arity, inner), self.pick(&["list", "ref", "array"])),
            8 => format!("({} -> {})", self.ty(arity, inner), self.ty(arity, inner)),
            9 => format!("({} * {})", self.ty(arity, inner), self.ty(arity, inner)),
            _ => self.leaf(0),
        }
    }

    fn leaf(&mut self, arity: usize) -> String {
        if arity > 0 && self.one_in(2) {
            return self.pick(&PARAMETERS[..arity]).into();
        }
        self.pick(&["float", "float", "float", "int", "int", "unit", "string"]).into()
    }

    /// Mostly a type without structure, since those decide layouts.
    fn small_type(&mut self, arity: usize) -> String {
        let depth = self.pick(&[0, 0, 1, 2]);
        self.ty(arity, depth)
    }

    fn items(&mut self, depth: usize) -> Vec<Item> {
        (0..2 + self.roll(2 + depth)).map(|_| self.item(depth)).collect()
    }

    fn item(&mut self, depth: usize) -> Item {
        match self.roll(18) {
            0 => Item::Exception(self.constructor(0)),
            1 | 2 => Item::External(self.external()),
            3 | 4 => Item::Value { name: self.name("v"), ty: self.ty(2, 2) },
            5 | 6 if depth > 0 => self.module(depth - 1),
            7 if depth > 0 => Item::Included(self.items(0)),
            8 if !self.modules.is_empty() => {
                Item::Alias { name: self.name("N"), original: self.pick(&self.modules.clone()) }
            }
            _ => Item::Types(self.group()),
        }
    }

    fn module(&mut self, depth: usize) -> Item {
        let name = self.name("M");
        let first_type = self.types.len();
        let first_module = self.modules.len();
        let items = self.items(depth);
        let types = self.types[first_type..].iter_mut().map(|declaration| &mut declaration.name);
        for path in types.chain(&mut self.modules[first_module..]) {
            *path = format!("{name}.{path}");
        }
        self.modules.push(name.clone());
        Item::Module { name, items }
    }

    fn external(&mut self) -> External {
        let mut parts = Vec::new();
        for _ in 0..2 + self.roll(2) {
            parts.push(if self.one_in(6) { self.ty(0, 0) } else { self.pick(&NUMBERS).into() });
        }
        let are_marked = parts.iter().any(|part| part.contains('@'));
        let are_floats = parts.iter().all(|part| part == "float");
        let fitting = match (are_marked, are_floats) {
            (true, _) => &PRIMITIVES[4..6],
            (_, true) => &PRIMITIVES[4..],
            _ => &PRIMITIVES[..6],
        };
        External { name: self.name("e"), parts, primitive: self.pick(fitting) }
    }

    /// The second type that is made may use the first, and is written before it, which needs the `and`.
    fn group(&mut self) -> Vec<Declaration> {
        let mut group = Vec::new();
        for _ in 0..self.pick(&[1, 1, 1, 2]) {
            let declaration = self.declaration();
            self.types.push(declaration.clone());
            group.insert(0, declaration);
        }
        group
    }

    fn declaration(&mut self) -> Declaration {
        let arity = self.pick(&[0, 0, 0, 1, 1, 2]);
        let mut made = Declaration {
            name: if self.one_in(60) { "int".into() } else { self.name("t") },
            marks: vec![""; arity],
            manifest: None,
            is_private: self.one_in(4),
            body: Body::Abstract,
            attribute: "",
        };
        match self.roll(11) {
            0 => {
                made.marks = (0..arity).map(|_| self.pick(&MARKS[..3])).collect();
                made.attribute = self.pick(&["", "[@@immediate]", "[@@immediate64]"]);
            }
            1..=4 => made.manifest = Some(self.small_type(arity)),
            5 | 6 => made.body = Body::Record(self.fields(arity)),
            7 if !self.types.is_empty() => {
                let original = self.pick(&self.types.clone());
                let parameters = PARAMETERS[..original.marks.len()].iter();
                let parameters: Vec<String> = parameters.map(|&name| name.into()).collect();
                let manifest = Some(applied(&original.name, &parameters));
                return Declaration { name: made.name, manifest, ..original };
            }
            _ => {
                let count = self.pick(&[0, 1, 1, 1, 1, 2, 2, 3]);
                made.body = Body::Variant((0..count).map(|_| self.constructor(arity)).collect());
            }
        }
        if can_be_unboxed(&made.body) && self.one_in(2) {
            made.attribute = "[@@unboxed]";
        }
        if self.one_in(25) {
            self.mutate_head(&mut made, &MARKS[..3]);
        }
        made
    }

    fn constructor(&mut self, arity: usize) -> Constructor {
        let count = self.pick(&[0, 0, 1, 1, 2]);
        let arguments = if self.one_in(5) {
            Arguments::Inline(self.fields(arity))
        } else {
            Arguments::Plain((0..count).map(|_| self.small_type(arity)).collect())
        };
        Constructor { name: self.name("C"), arguments }
    }

    fn fields(&mut self, arity: usize) -> Vec<Field> {
        let mut fields = Vec::new();
        for _ in 0..self.pick(&[1, 1, 2]) {
            let ty = match self.roll(12) {
                0 => self.pick(&SCHEMES).into(),
                1..=3 => "float".into(),
                _ => self.small_type(arity),
            };
            fields.push(Field { name: self.name("f"), is_mutable: self.one_in(5), ty });
        }
        fields
    }
}

/// The interface.
impl Maker {
    fn interface(&mut self, implementation: &[Item]) -> Vec<Item> {
        let mut items = Vec::new();
        for item in implementation {
            if self.one_in(25) {
                continue;
            }
            let shown = self.shown(item.clone());
            match shown {
                Item::Types(group) if self.one_in(3) => {
                    items.extend(group.into_iter().rev().map(|alone| Item::Types(vec![alone])));
                }
                _ if self.one_in(100) => items.extend([shown.clone(), shown]),
                _ => items.push(shown),
            }
        }
        items
    }

    fn shown(&mut self, item: Item) -> Item {
        let is_mutant = self.one_in(5);
        match item {
            Item::Types(group) => {
                Item::Types(group.into_iter().map(|written| self.shown_type(written)).collect())
            }
            Item::Module { name, items } => Item::Module { name, items: self.interface(&items) },
            Item::Included(items) => Item::Included(self.interface(&items)),
            Item::External(External { name, parts, .. }) if self.one_in(4) => {
                Item::Value { name, ty: parts.join(" -> ") }
            }
            Item::External(mut external) if is_mutant => {
                if self.one_in(3) {
                    external.parts[0] = self.pick(&NUMBERS).into();
                } else {
                    external.primitive = self.pick(&PRIMITIVES);
                }
                Item::External(external)
            }
            Item::Exception(mut constructor) if is_mutant => {
                self.mutate_constructor(&mut constructor, 0);
                Item::Exception(constructor)
            }
            Item::Value { name, ty } if is_mutant && self.one_in(4) => {
                Item::External(External { name, parts: vec![ty], primitive: r#""%identity""# })
            }
            Item::Value { name, ty } if is_mutant => Item::Value { name, ty: self.nearby(&ty, 2) },
            Item::Alias { name, .. } if is_mutant => {
                Item::Alias { name, original: self.pick(&self.modules.clone()) }
            }
            unchanged => unchanged,
        }
    }

    fn shown_type(&mut self, mut shown: Declaration) -> Declaration {
        let arity = shown.marks.len();
        match self.roll(12) {
            0..=3 => {
                shown.manifest = None;
                shown.body = Body::Abstract;
                shown.attribute = "";
                if self.one_in(2) {
                    self.mutate_head(&mut shown, &MARKS);
                }
            }
            4 => shown.is_private = true,
            5 if !matches!(shown.body, Body::Abstract) => shown.manifest = None,
            5 | 6 => {
                shown.manifest = shown.manifest.map(|manifest| self.nearby(&manifest, arity));
                shown.is_private |= self.one_in(2);
            }
            _ => {}
        }
        match self.roll(24) {
            0 | 1 => self.mutate_head(&mut shown, &MARKS),
            2 => shown.is_private = false,
            3 => self.mutate_body(&mut shown.body, arity),
            4 if can_be_unboxed(&shown.body) => shown.attribute = self.pick(&ATTRIBUTES[..3]),
            _ => {}
        }
        shown
    }

    fn mutate_head(&mut self, declaration: &mut Declaration, marks: &[&'static str]) {
        if declaration.marks.is_empty() || self.one_in(4) {
            let is_abstract = matches!(declaration.body, Body::Abstract);
            declaration.attribute = self.pick(&ATTRIBUTES[if is_abstract { 2 } else { 0 }..]);
        } else {
            let position = self.roll(declaration.marks.len());
            declaration.marks[position] = self.pick(marks);
        }
    }

    fn mutate_body(&mut self, body: &mut Body, arity: usize) {
        match body {
            Body::Abstract => *body = Body::Variant(Vec::new()),
            Body::Record(fields) => self.mutate_fields(fields, arity),
            Body::Variant(constructors) => match (self.roll(4), &mut constructors[..]) {
                (0, _) | (_, []) => constructors.push(self.constructor(arity)),
                (1, all) => all.reverse(),
                (_, [first, ..]) => self.mutate_constructor(first, arity),
            },
        }
    }

    fn mutate_constructor(&mut self, constructor: &mut Constructor, arity: usize) {
        match &mut constructor.arguments {
            Arguments::Inline(fields) => self.mutate_fields(fields, arity),
            Arguments::Plain(types) => match &mut types[..] {
                [] => types.push("unit".into()),
                [only] => *only = self.nearby(only, arity),
                several => *types = vec![format!("({})", several.join(" * "))],
            },
        }
    }

    fn mutate_fields(&mut self, fields: &mut [Field], arity: usize) {
        match self.roll(4) {
            _ if fields[0].ty.contains(". ") => fields[0].ty = self.pick(&SCHEMES).into(),
            0 => fields.reverse(),
            1 => fields[0].is_mutable ^= true,
            _ => fields[0].ty = self.nearby(&fields[0].ty, arity),
        }
    }

    /// A type that may well be equal to this one, or an instance of it.
    fn nearby(&mut self, ty: &str, arity: usize) -> String {
        let named = self.types.iter().find(|declaration| ty.ends_with(&declaration.name));
        let expansion = named.and_then(|declaration| declaration.manifest.clone());
        let alias = self.types.iter().find(|own| own.manifest.as_deref() == Some(ty));
        let alias = alias.map(|declaration| declaration.name.clone());
        match expansion.or(alias) {
            Some(equal) if !self.one_in(4) => equal,
            _ if ty.contains("'a") => ty.replace("'a", self.pick(&["int", "'b"])),
            _ => self.ty(arity, 0),
        }
    }
}

fn can_be_unboxed(body: &Body) -> bool {
    let is_single = |fields: &[Field]| matches!(fields, [only] if !only.is_mutable);
    match body {
        Body::Abstract => false,
        Body::Record(fields) => is_single(fields),
        Body::Variant(constructors) => match &constructors[..] {
            [Constructor { arguments: Arguments::Plain(types), .. }] => types.len() == 1,
            [Constructor { arguments: Arguments::Inline(fields), .. }] => is_single(fields),
            _ => false,
        },
    }
}
