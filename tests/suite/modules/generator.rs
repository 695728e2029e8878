//! Random programs in which a structure meets a signature. The structure is made to have the
//! signature, and is then often mutated. Only OCaml knows whether the program is well typed.

use crate::generator::roll;
use crate::support::dice;
use quickcheck::Gen;

#[derive(Clone)]
enum Item {
    /// A name, and what follows `=`.
    Type(String, Option<String>),
    /// A function, with its parameter's type and its result's.
    Value(String, [String; 2]),
    Exception(String, String),
    Module(String, Signature),
    ModuleType(String, Vec<Item>),
    Include(Signature),
}

#[derive(Clone)]
enum Signature {
    Items(Vec<Item>),
    /// A module type with any constraint, and the items that this comes to.
    Named(String, Vec<Item>),
    /// The parameter, unless it is `()`, and the result.
    Functor(Option<(String, Box<Signature>)>, Box<Signature>),
}

impl Signature {
    fn items(&self) -> &[Item] {
        match self {
            Signature::Items(items) | Signature::Named(_, items) => items,
            Signature::Functor(..) => &[],
        }
    }

    /// The path of each type in it, after a prefix.
    fn types(&self, prefix: &str) -> Vec<String> {
        let of_item = |item: &Item| match item {
            Item::Type(name, _) => vec![format!("{prefix}{name}")],
            Item::Module(name, signature) => signature.types(&format!("{prefix}{name}.")),
            Item::Include(signature) => signature.types(prefix),
            _ => Vec::new(),
        };
        self.items().iter().flat_map(of_item).collect()
    }

    fn text(&self) -> String {
        match self {
            Signature::Items(items) => signature_text(items),
            Signature::Named(text, _) => format!("({text})"),
            Signature::Functor(parameter, result) => {
                format!("functor {} -> {}", parameter_text(parameter.as_ref()), result.text())
            }
        }
    }
}

fn parameter_text(parameter: Option<&(String, Box<Signature>)>) -> String {
    parameter.map_or("()".into(), |(name, signature)| format!("({name} : {})", signature.text()))
}

fn signature_text(items: &[Item]) -> String {
    let line = |item: &Item| match item {
        Item::Type(name, None) => format!("type {name}\n"),
        Item::Type(name, Some(definition)) => format!("type {name} = {definition}\n"),
        Item::Value(name, [parameter, result]) => format!("val {name} : {parameter} -> {result}\n"),
        Item::Exception(name, argument) => format!("exception {name} of {argument}\n"),
        Item::Module(name, signature) => format!("module {name} : {}\n", signature.text()),
        Item::ModuleType(name, items) => {
            format!("module type {name} = {}\n", signature_text(items))
        }
        Item::Include(signature) => format!("include {}\n", signature.text()),
    };
    format!("sig\n{}end", items.iter().map(line).collect::<String>())
}

struct Maker {
    dice: Gen,
    /// The paths of the types in scope.
    types: Vec<String>,
    module_types: Vec<(String, Vec<Item>)>,
    name_count: usize,
    /// One in this many items of the structure is a mutant.
    rarity: usize,
}

pub fn program(seed: u64) -> String {
    let mut maker = Maker {
        dice: dice(seed),
        types: vec!["int".into(), "string".into()],
        module_types: Vec::new(),
        name_count: 0,
        rarity: if seed.is_multiple_of(3) { 1000 } else { 12 },
    };
    let items = maker.items(2);
    let signature = Signature::Items(items);
    let structure = maker.module(&signature);
    let mut text = format!("module type S = {}\n", signature.text());
    text += &maker.uses(&structure);
    let paths = signature.types("");
    if let Some(path) = maker.pick(&paths).filter(|_| maker.one_in(2)) {
        text += &format!("let same (x : A.{path}) : B.{path} = x\n");
    }
    text
}

/// Signatures.
impl Maker {
    fn roll(&mut self, sides: usize) -> usize {
        roll(&mut self.dice, sides)
    }

    fn one_in(&mut self, times: usize) -> bool {
        self.roll(times) == 0
    }

    fn pick<Choice: Clone>(&mut self, choices: &[Choice]) -> Option<Choice> {
        let position = self.roll(choices.len().max(1));
        choices.get(position).cloned()
    }

    fn name(&mut self, stem: &str) -> String {
        self.name_count += 1;
        format!("{stem}{}", self.name_count)
    }

    /// A type, which more often than not mentions one of the latest.
    fn ty(&mut self) -> String {
        let reach = if self.one_in(3) { self.types.len() } else { self.types.len().min(3) };
        let position = self.types.len() - 1 - self.roll(reach);
        let path = self.types[position].clone();
        if self.one_in(4) { format!("{path} list") } else { path }
    }

    fn items(&mut self, depth: usize) -> Vec<Item> {
        let type_count = self.types.len();
        let module_type_count = self.module_types.len();
        let mut items = Vec::new();
        for _ in 0..2 + self.roll(4) {
            self.add_item(depth, &mut items);
        }
        self.types.truncate(type_count);
        self.module_types.truncate(module_type_count);
        items
    }

    fn add_item(&mut self, depth: usize, items: &mut Vec<Item>) {
        let item = match self.roll(if depth == 0 { 6 } else { 12 }) {
            0..=2 => Item::Type(self.name("t"), self.definition()),
            3 | 4 => {
                let result = if self.one_in(4) { "'a".into() } else { self.ty() };
                Item::Value(self.name("v"), [self.ty(), result])
            }
            5 => Item::Exception(self.name("E"), self.ty()),
            6 | 7 => {
                let named = (self.name("T"), self.items(depth - 1));
                self.module_types.push(named.clone());
                Item::ModuleType(named.0, named.1)
            }
            8 if items.iter().all(|item| !matches!(item, Item::Include(_))) => {
                Item::Include(self.signature(depth - 1))
            }
            8 | 9 => Item::Module(self.name("M"), self.signature(depth - 1)),
            _ => return self.add_functor(depth - 1, items),
        };
        self.types.extend(Signature::Items(vec![item.clone()]).types(""));
        items.push(item);
    }

    fn definition(&mut self) -> Option<String> {
        match self.roll(8) {
            0 | 1 => Some(self.ty()),
            2 => Some(format!("{} of {} | {}", self.name("C"), self.ty(), self.name("C"))),
            3 => Some(format!("{{ {} : {} }}", self.name("f"), self.ty())),
            4 if self.one_in(2) => Some(format!("private {}", self.ty())),
            _ => None,
        }
    }

    fn signature(&mut self, depth: usize) -> Signature {
        let Some((name, mut items)) =
            self.pick(&self.module_types.clone()).filter(|_| !self.one_in(4))
        else {
            return Signature::Items(self.items(depth));
        };
        let mut text = name;
        for item in &mut items {
            if let Item::Type(name, definition @ None) = item
                && self.one_in(2)
            {
                let ty = self.ty();
                text += &format!(" with type {name} = {ty}");
                *definition = Some(ty);
            }
        }
        Signature::Named(text, items)
    }

    /// Adds a functor, and often an argument for it, so that there are types `F(X).t`.
    fn add_functor(&mut self, depth: usize, items: &mut Vec<Item>) {
        let functor = self.name("F");
        if self.one_in(6) {
            let result = Box::new(self.signature(depth));
            items.push(Item::Module(functor, Signature::Functor(None, result)));
            return;
        }
        let parameter = self.name("X");
        let domain = self.signature(depth);
        let type_count = self.types.len();
        self.types.extend(domain.types(&format!("{parameter}.")));
        let result = self.signature(depth);
        self.types.truncate(type_count);
        let signature = Signature::Functor(
            Some((parameter, Box::new(domain.clone()))),
            Box::new(result.clone()),
        );
        items.push(Item::Module(functor.clone(), signature));
        if self.one_in(2) {
            let argument = self.name("M");
            self.types.extend(result.types(&format!("{functor}({argument}).")));
            items.push(Item::Module(argument, domain));
        }
    }
}

/// Structures.
impl Maker {
    fn mutates(&mut self) -> bool {
        self.one_in(self.rarity)
    }

    fn module(&mut self, signature: &Signature) -> String {
        let Signature::Functor(parameter, result) = signature else {
            let items: String =
                signature.items().iter().map(|item| self.item(item) + "\n").collect();
            let structure = format!("struct\n{items}end");
            return if self.one_in(6) {
                format!("({structure} : {})", signature.text())
            } else {
                structure
            };
        };
        let mut parameter = parameter.clone();
        if let Some((_, domain)) = &mut parameter
            && self.mutates()
        {
            **domain = Signature::Items(self.mutant_items(domain.items()));
        }
        format!("functor {} -> {}", parameter_text(parameter.as_ref()), self.module(result))
    }

    /// The items with one more, with one less, or in another order.
    fn mutant_items(&mut self, items: &[Item]) -> Vec<Item> {
        let mut items = items.to_vec();
        let extra = Item::Value(self.name("v"), ["int".into(), "int".into()]);
        match self.roll(3) {
            0 => items.push(extra),
            1 => _ = items.pop(),
            _ => items.sort_by_key(|item| matches!(item, Item::Value(..))),
        }
        items
    }

    fn mutant_type(&mut self, ty: &str) -> String {
        if !self.mutates() {
            return ty.into();
        }
        ["int", "string", "'a", "_"][self.roll(4)].into()
    }

    fn item(&mut self, item: &Item) -> String {
        match item {
            _ if self.mutates() && self.one_in(4) => String::new(),
            Item::Type(name, Some(definition)) if !self.mutates() => {
                format!("type {name} = {definition}")
            }
            Item::Type(name, Some(definition))
                if !definition.starts_with("private") && self.one_in(2) =>
            {
                format!("type {name} = private {definition}")
            }
            Item::Type(name, _) => match self.roll(4) {
                0 => format!("type {name}"),
                1 => format!("type {name} = {}", self.name("C")),
                _ => format!("type {name} = int"),
            },
            Item::Value(name, [parameter, result]) => {
                let parameter = self.mutant_type(parameter);
                let function = format!(
                    "fun (_ : {parameter}) : ({}) -> assert false",
                    self.mutant_type(result)
                );
                let guard = if self.mutates() { "(fun f -> f)" } else { "" };
                format!("let {name} = {guard} ({function})")
            }
            Item::Exception(name, argument) => {
                format!("exception {name} of {}", self.mutant_type(argument))
            }
            Item::Module(name, signature) => format!("module {name} = {}", self.module(signature)),
            Item::ModuleType(name, items) => {
                let items = if self.mutates() { self.mutant_items(items) } else { items.clone() };
                format!("module type {name} = {}", signature_text(&items))
            }
            Item::Include(signature) => format!("include {}", self.module(signature)),
        }
    }

    /// Items that match a structure with `S`, and that define the modules `A` and `B`.
    fn uses(&mut self, structure: &str) -> String {
        let functor = "module F (X : S) : S = X\nmodule I (X : S) = X";
        let named = format!("module M = {structure}\n{functor}");
        match self.roll(11) {
            0 => format!("module A : S = {structure}\nmodule B = A\n"),
            1 => format!("{named}\nmodule A : S = M\nmodule B = M\n"),
            2 => format!("{named}\nmodule A = F (M)\nmodule B = F (M)\n"),
            3 => format!("{named}\nmodule A = I (M)\nmodule B = M\n"),
            4 => format!("{named}\nmodule A = F (I (M))\nmodule B = I (F (M))\n"),
            5 => format!(
                "{named}\nmodule A = struct include (M : S) end\nmodule B : module type of A = A\n"
            ),
            6 => format!(
                "{named}\nmodule A = (val (module M : S))\nmodule B = struct include A end\n"
            ),
            7 => format!(
                "{named}\nmodule G (H : functor (_ : S) -> S) = H (M)\nmodule A = G (I)\nmodule B = G (I)\n"
            ),
            8 => format!(
                "{named}\nmodule type W = sig module N : S end with module N = M\n\
                 module V : W = struct module N = M end\nmodule A = V.N\nmodule B = M\n"
            ),
            9 => format!("module G () : S = {structure}\nmodule A = G ()\nmodule B = G ()\n"),
            _ => format!("{functor}\nmodule A = F ({structure})\nmodule B = I (A)\n"),
        }
    }
}
