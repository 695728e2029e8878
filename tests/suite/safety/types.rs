//! The types of generated programs, and the definitions that all those programs start with.

/// `expect` ends a program with code 70 if a value is not stored as its type says.
pub const PRELUDE: &str = r#"
external tag_of : 'a -> int = "caml_obj_tag"
external quit : int -> unit = "caml_sys_exit"
let expect tag value = if tag_of value <> tag then quit 70
let int (value : int) = expect 1000 value
let string (value : string) = expect 252 value
let float (value : float) = expect 253 value
module Count : sig type t = private int val one : t end = struct type t = int let one = 1 end
type bare = [ `A | `B ]
type 'a tree = [ `Leaf | `Node of 'a tree * 'a ]
type (_, _) eq = Refl : ('a, 'a) eq
type _ rep =
  | Int : int rep
  | Str : string rep
  | Opt : 'a rep -> 'a option rep
  | Two : 'a rep * 'b rep -> ('a * 'b) rep
  | Tag : 'a rep -> [ `A | `C of 'a ] rep
type any = Any : 'a rep * 'a -> any
let rec sample : type a. a rep -> a = function
  | Int -> 1 | Str -> "s" | Opt r -> Some (sample r) | Two (r, s) -> (sample r, sample s)
  | Tag r -> `C (sample r)
let rec observe : type a. a rep -> a -> unit = fun r x -> match r, x with
  | Int, _ -> int x | Str, _ -> string x | Opt r, Some y -> observe r y
  | Two (r, s), (y, z) -> observe r y; observe s z | Tag r, `C y -> observe r y | _ -> ()
let rec same : type a b. a rep -> b rep -> (a, b) eq option = fun r s -> match r, s with
  | Int, Int -> Some Refl | Str, Str -> Some Refl
  | Opt r, Opt s -> (match same r s with Some Refl -> Some Refl | None -> None)
  | _ -> None
let rec walk visit = function `Leaf -> () | `Node (rest, item) -> visit item; walk visit rest
"#;

#[derive(Clone, Debug, PartialEq)]
pub enum Ty {
    /// `int`, `string`, `float`, `Count.t` or `any`.
    Base(&'static str),
    /// A locally abstract type `a7`, whose representation is the variable `r7`.
    Rigid(usize),
    /// The same for a type that a pattern has opened, and that has no name.
    Opened(usize),
    /// `option`, `ref`, `tree` or `rep`.
    Con(&'static str, Box<Ty>),
    Pair(Box<Ty>, Box<Ty>),
    Arrow(Box<Ty>, Box<Ty>),
    /// An exact variant.
    Tags(Vec<Tag>),
}

pub type Tag = (&'static str, Option<Ty>);

impl Ty {
    /// The type that the constructor `Tag` represents.
    pub fn tagged(contents: Ty) -> Ty {
        Ty::Tags(vec![("`A", None), ("`C", Some(contents))])
    }

    /// Its text, with spaces around each word that a mutation may change.
    pub fn text(&self) -> String {
        match self {
            Ty::Base(name) => (*name).to_owned(),
            Ty::Rigid(number) => format!("a{number}"),
            Ty::Opened(_) => "_".to_owned(),
            Ty::Con(name, item) => format!("( {} {name} )", item.text()),
            Ty::Pair(first, second) => format!("( {} * {} )", first.text(), second.text()),
            Ty::Arrow(from, to) => format!("( {} -> {} )", from.text(), to.text()),
            Ty::Tags(tags) => {
                let text = |(name, contents): &Tag| match contents {
                    Some(contents) => format!("{name} of {}", contents.text()),
                    None => (*name).to_owned(),
                };
                format!("[ {} ]", tags.iter().map(text).collect::<Vec<_>>().join(" | "))
            }
        }
    }

    pub fn replace(&self, rigid: usize, by: &Ty) -> Ty {
        let inner = |ty: &Ty| ty.replace(rigid, by);
        match self {
            Ty::Rigid(number) if *number == rigid => by.clone(),
            Ty::Base(_) | Ty::Rigid(_) | Ty::Opened(_) => self.clone(),
            Ty::Con(name, item) => Ty::Con(name, inner(item).into()),
            Ty::Pair(first, second) => Ty::Pair(inner(first).into(), inner(second).into()),
            Ty::Arrow(from, to) => Ty::Arrow(inner(from).into(), inner(to).into()),
            Ty::Tags(tags) => {
                Ty::Tags(tags.iter().map(|(name, own)| (*name, own.as_ref().map(inner))).collect())
            }
        }
    }

    /// The value of `rep` for a type that has one.
    pub fn representation(&self) -> String {
        match self {
            Ty::Base("int") => "Int".to_owned(),
            Ty::Base("string") => "Str".to_owned(),
            Ty::Rigid(number) | Ty::Opened(number) => format!("r{number}"),
            Ty::Con("option", item) => format!("( Opt {} )", item.representation()),
            Ty::Pair(first, second) => {
                format!("( Two ( {} , {} ) )", first.representation(), second.representation())
            }
            Ty::Tags(tags) if let [_, (_, Some(contents))] = &tags[..] => {
                format!("( Tag {} )", contents.representation())
            }
            _ => panic!("{self:?} has no representation"),
        }
    }
}
