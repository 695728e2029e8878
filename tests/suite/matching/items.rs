//! Items that can be written both in an implementation and in an interface. Types are kept as text.

/// Which kind of file an item is written in.
#[derive(Clone, Copy, PartialEq)]
pub enum Side {
    Implementation,
    Interface,
}

#[derive(Clone)]
pub enum Item {
    Types(Vec<Declaration>),
    Exception(Constructor),
    External(External),
    Value {
        name: String,
        ty: String,
    },
    Module {
        name: String,
        items: Vec<Item>,
    },
    /// Items that come by `include struct` or `include sig`.
    Included(Vec<Item>),
    Alias {
        name: String,
        original: String,
    },
}

#[derive(Clone)]
pub struct Declaration {
    pub name: String,
    /// For each of the parameters `'a` and `'b` that it has, the marks before it.
    pub marks: Vec<&'static str>,
    pub manifest: Option<String>,
    pub is_private: bool,
    pub body: Body,
    pub attribute: &'static str,
}

#[derive(Clone)]
pub enum Body {
    Abstract,
    Variant(Vec<Constructor>),
    Record(Vec<Field>),
}

#[derive(Clone)]
pub struct Constructor {
    pub name: String,
    pub arguments: Arguments,
}

#[derive(Clone)]
pub enum Arguments {
    Plain(Vec<String>),
    Inline(Vec<Field>),
}

#[derive(Clone)]
pub struct Field {
    pub name: String,
    pub is_mutable: bool,
    pub ty: String,
}

#[derive(Clone)]
pub struct External {
    pub name: String,
    /// The parameters, and then the result.
    pub parts: Vec<String>,
    /// The symbols and the attributes.
    pub primitive: &'static str,
}

pub const PARAMETERS: [&str; 2] = ["'a", "'b"];

/// A type's name after its arguments.
pub fn applied(name: &str, arguments: &[String]) -> String {
    if arguments.is_empty() { name.into() } else { format!("({}) {name}", arguments.join(", ")) }
}

pub fn text(items: &[Item], side: Side) -> String {
    items.iter().map(|item| item.text(side) + "\n").collect()
}

impl Item {
    fn text(&self, side: Side) -> String {
        match (self, side) {
            (Item::Types(group), _) => {
                let group: Vec<String> = group.iter().map(Declaration::text).collect();
                format!("type {}", group.join("\nand "))
            }
            (Item::Exception(constructor), _) => format!("exception {}", constructor.text()),
            (Item::External(External { name, parts, primitive }), _) => {
                format!("external {name} : {} = {primitive}", parts.join(" -> "))
            }
            (Item::Value { name, ty }, Side::Implementation) => {
                format!("let {name} : {ty} = raise Exit")
            }
            (Item::Value { name, ty }, Side::Interface) => format!("val {name} : {ty}"),
            (Item::Module { name, items }, Side::Implementation) => {
                format!("module {name} = struct\n{}end", text(items, side))
            }
            (Item::Module { name, items }, Side::Interface) => {
                format!("module {name} : sig\n{}end", text(items, side))
            }
            (Item::Included(items), Side::Implementation) => {
                format!("include struct\n{}end", text(items, side))
            }
            (Item::Included(items), Side::Interface) => {
                format!("include sig\n{}end", text(items, side))
            }
            (Item::Alias { name, original }, _) => format!("module {name} = {original}"),
        }
    }
}

impl Declaration {
    fn text(&self) -> String {
        let marked = self.marks.iter().zip(PARAMETERS);
        let parameters: Vec<String> =
            marked.map(|(marks, name)| format!("{marks}{name}")).collect();
        let mut sides = vec![applied(&self.name, &parameters)];
        sides.extend(self.manifest.clone());
        match &self.body {
            Body::Abstract => {}
            Body::Variant(constructors) => {
                let constructors: Vec<String> =
                    constructors.iter().map(Constructor::text).collect();
                sides.push(format!("| {}", constructors.join(" | ")));
            }
            Body::Record(fields) => sides.push(record(fields)),
        }
        if let [_, .., last] = &mut sides[..]
            && self.is_private
        {
            last.insert_str(0, "private ");
        }
        format!("{} {}", sides.join(" = "), self.attribute)
    }
}

impl Constructor {
    fn text(&self) -> String {
        match &self.arguments {
            Arguments::Plain(types) if types.is_empty() => self.name.clone(),
            Arguments::Plain(types) => format!("{} of {}", self.name, types.join(" * ")),
            Arguments::Inline(fields) => format!("{} of {}", self.name, record(fields)),
        }
    }
}

fn record(fields: &[Field]) -> String {
    let field = |Field { name, is_mutable, ty }: &Field| {
        format!("{}{name} : {ty}; ", if *is_mutable { "mutable " } else { "" })
    };
    format!("{{ {}}}", fields.iter().map(field).collect::<String>())
}
