//! How a class type is represented: as three abbreviations of object types.
//!
//! `class type ['a] c = object ('self) val x : int method m : 'a -> 'self end` declares
//!
//! | Type | Is | For |
//! | --- | --- | --- |
//! | `'a c` | `< m : 'a -> 'self > as 'self` | its objects |
//! | `('a, 'self) methods-of-c` | `< m : 'a -> 'self >` | `#c` |
//! | `('a, 'self) class-type-c` | a field for each [`Fact`] | matching and printing |
//!
//! A class in a signature has those, and the value `class-c` for matching. Unless it is virtual, it
//! also has the function `new-c`. No source can write a name that has a hyphen.

/// A member that a class or a class type adds to its module, besides the type of its objects.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Companion {
    /// The type that has its public methods.
    Methods,
    /// The type that has all that is said of its methods and instance variables.
    Facts,
    /// The value whose type has a class's parameters.
    Class,
    /// The function that makes a class's objects. It takes `()` first, so that a use is no value.
    New,
}

impl Companion {
    /// All of them.
    pub const ALL: [Companion; 4] =
        [Companion::Methods, Companion::Facts, Companion::Class, Companion::New];

    fn prefix(self) -> &'static str {
        match self {
            Companion::Methods => "methods-of-",
            Companion::Facts => "class-type-",
            Companion::Class => "class-",
            Companion::New => "new-",
        }
    }

    /// Its name, given that of the class.
    pub fn name(self, class: &str) -> String {
        [self.prefix(), class].concat()
    }

    /// Which companion a name is, and of what class.
    pub fn named(name: &str) -> Option<(Companion, &str)> {
        Companion::ALL.into_iter().find_map(|own| Some((own, name.strip_prefix(own.prefix())?)))
    }
}

/// Something that a class type says of a name. An heir keeps all the facts that it inherits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fact {
    /// It is a method, whose type is the field's.
    Method,
    /// The method is not private.
    Public,
    /// The method is not virtual.
    Defined,
    /// It is an instance variable, whose type is the field's.
    Variable,
    /// The variable is mutable.
    Mutable,
    /// The variable is not virtual.
    Initialised,
}

impl Fact {
    /// What stands before the name, in the field that states it.
    pub fn prefix(self) -> &'static str {
        match self {
            Fact::Method => "method-",
            Fact::Public => "public-",
            Fact::Defined => "defined-",
            Fact::Variable => "val-",
            Fact::Mutable => "mutable-",
            Fact::Initialised => "initialised-",
        }
    }

    /// The field that states it of a name.
    pub fn field(self, name: &str) -> String {
        [self.prefix(), name].concat()
    }
}

/// A method or an instance variable that is virtual, among fields that are sorted.
pub(crate) fn virtual_member<'a>(fields: &[&'a str]) -> Option<&'a str> {
    let lacking = |field: &'a str, declared: Fact, concrete: Fact| {
        let name = field.strip_prefix(declared.prefix())?;
        fields.binary_search(&&*concrete.field(name)).is_err().then_some(name)
    };
    fields.iter().find_map(|field| {
        lacking(field, Fact::Method, Fact::Defined)
            .or_else(|| lacking(field, Fact::Variable, Fact::Initialised))
    })
}

/// The variable of a quantifier that binds all the variables which a method's type is the first to have.
pub(crate) const IMPLICIT: &str = "'-";
