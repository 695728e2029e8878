//! Class types, and the classes of other files.

use crate::support::{Sandbox, check, lines, options, proof};
use typecert::{Class, Source};

/// Programs that are accepted, and the signatures of their last items.
const ACCEPTED: [(&str, &str); 12] = [
    ("class type c = object method m : int end let f (x : c) = x#m", "val f : c -> int"),
    (
        "class type ['a] c = object ('s) val mutable x : 'a method private p : int method m : 's end",
        "class type ['a] c = object ('s) val mutable x : 'a method m : 's method private p : int end",
    ),
    (
        "class type virtual a = object method virtual m : int method private n : bool end
         class type b = object inherit a method m : int method n : bool end",
        "class type b = object method m : int method n : bool end",
    ),
    (
        "class type virtual a = object val virtual x : int end class type virtual b = a",
        "class type virtual b = object val virtual x : int end",
    ),
    (
        "class type a = object method b : b end and b = object inherit a method a : a end
         let f (x : a) = x#b#a#b#b",
        "val f : a -> b",
    ),
    (
        "class type c = object ('s) method eq : 's -> bool end let f (x : #c) = x#eq",
        "val f : (< eq : 'a -> bool; .. > as 'a) -> 'a -> bool",
    ),
    (
        "class type c = object method eq : c -> bool end let f (x : #c) = x#eq",
        "val f : < eq : c -> bool; .. > -> c -> bool",
    ),
    (
        "class type c = object method id : 'a -> 'a end let f (x : c) = (x#id 1, x#id true)",
        "val f : c -> int * bool",
    ),
    (
        "class type c = object method m : int end class type d = object method add : #c -> unit end
         let f (x : d) (y : c) (z : < m : int; n : int >) = x#add y; x#add z",
        "val f : d -> c -> < m : int; n : int > -> unit",
    ),
    (
        "class type ['a] c = object constraint 'a = 'b list method hd : 'b end
         let f (x : int list c) = x#hd",
        "val f : int list c -> int",
    ),
    (
        "module M : sig class type c = object val x : int method m : int end val f : #c -> int end =
           struct class type c = object method m : int val x : int end let f x = x#m end
         let f (x : M.c) = M.f x",
        "val f : M.c -> int",
    ),
    (
        "module F (X : sig type t end) = struct class type c = object ('s) method m : X.t * 's end end
         include F (Int)",
        "class type c = object ('s) method m : Int.t * 's end",
    ),
];

/// Programs that are refused, and why.
const REFUSED: [(&str, &str); 12] = [
    ("class type c = object method virtual m : int end", "`m` is virtual"),
    ("class type virtual a = object val virtual x : int end class type b = a", "`x` is virtual"),
    ("class type a = object inherit b end and b = object end", "`b` is not yet defined"),
    ("class type c = object method m : int method m : bool end", "cannot also be"),
    ("class type c = object method m : 'a. 'a -> 'b end", "`'b` is not a parameter"),
    ("class type [+'a] c = object method m : 'a -> unit end", "marked covariant"),
    ("class type c = object method private m : int end let f (x : c) = x#m", "m"),
    ("class type ['a] c = object end let f (x : #c) = x", "takes 1 argument"),
    ("type t = < m : int > let f (x : #t) = x", "`t` is no class type"),
    ("class type c = object end let x = new c", "the class `c` is unbound or virtual"),
    ("module M : sig class type c = object end end = struct type c = < > end", "it lacks"),
    (
        "module M : sig class type c = object ('s) method m : 's end end =
           struct class type c = object method m : c end end",
        "differs",
    ),
];

/// An interface with classes.
pub const CLASSES: &str = "
    class type drawn = object method draw : unit -> unit end
    class virtual widget : object method virtual draw : unit -> unit method parent : box end
    and box : ?gap:int -> string -> object inherit widget method draw : unit -> unit
      method add : #drawn -> unit end
    class ['a] cell : object val mutable held : 'a list method set : 'a -> unit end
    class ['a] twin : ('s -> 'a) -> object ('s) method copy : 's method get : 'a end
    class named : string -> drawn
    class type first = object method second : second end
    and second = object inherit drawn method third : third end
    and third = object inherit drawn method first : first end
    class ['a] listed : 'b -> object constraint 'a = 'b list method all : 'a end
    class ['a] tagged : ([> `A ] as 'a) -> object method tag : 'a end
    class fixed : 'a -> object method get : int as 'a end";

/// A class whose instance variable has a type variable of the class's parameter.
pub const WRAPPERS: &str = "
    class wrapper : 'a list -> object val held : ([> `A ] as 'a) list method size : int end
    class heir : ([> `A | `B ] as 'a) list -> object inherit wrapper val held : 'a list end";

/// Clients of that as `Wrap`.
pub const USES_OF_WRAPPERS: &[(bool, &str)] = &[
    (true, "let n = (new Wrap.wrapper [`A; `C])#size + (new Wrap.heir [`C])#size"),
    (false, "let w = new Wrap.wrapper [1]"),
    (false, "let w = new Wrap.heir ([] : [ `A ] list)"),
];

/// Clients of that as `Gui`, and whether each is right.
pub const USES_OF_CLASSES: &[(bool, &str)] = &[
    (true, "let b = new Gui.box ~gap:1 \"b\" let () = b#add b#parent; b#add (new Gui.named \"n\")"),
    (true, "open Gui let w = (new box \"b\" :> widget) let d = (w :> drawn)"),
    (true, "let n : int = (new Gui.twin (fun other -> other#copy#get + 1))#get"),
    (true, "class type ['a] more = object inherit ['a] Gui.cell method get : 'a end"),
    (true, "let f (c : _ #Gui.cell) = c#set 1"),
    (false, "let c = new Gui.cell let () = c#set 1; c#set true"),
    (true, "let all : int list = (new Gui.listed 1)#all"),
    (false, "let all : bool list = (new Gui.listed 1)#all"),
    (true, "let t : [ `A | `B ] = (new Gui.tagged `B)#tag let n = (new Gui.fixed 1)#get + 1"),
    (false, "let t = new Gui.tagged 1"),
    (false, "type t = int Gui.tagged"),
    (false, "let f = new Gui.fixed true"),
    (false, "let f (x : Gui.fixed) : bool = x#get"),
    (true, "let f (x : Gui.first) = x#second#third#draw ()"),
    (false, "let w = new Gui.widget"),
    (false, "let d = new Gui.drawn"),
    (false, "let b = new Gui.box 1"),
    (false, "let f (b : Gui.box) = b#add 1"),
    (false, "class type c = Gui.widget"),
    (
        false,
        "open struct module M : sig class virtual drawn : object method draw : unit -> unit end end = Gui end",
    ),
];

#[test]
fn class_types_name_object_types() {
    for (program, expected) in ACCEPTED {
        let signature = lines(&proof(program));
        assert_eq!(signature.lines().last(), Some(expected), "{program}");
    }
}

#[test]
fn wrong_class_types_are_refused() {
    for (program, reason) in REFUSED {
        let error = check(program).expect_err(program);
        assert!(
            error.class() == Class::No && error.message().contains(reason),
            "{program}\n{error}"
        );
    }
}

#[test]
#[ignore = "needs OCaml"]
fn ocaml_agrees_on_class_types() {
    let sandbox = Sandbox::new();
    for (program, _) in ACCEPTED {
        sandbox.write("a.ml", program).write("a.mli", lines(&proof(program)));
        sandbox.run("ocamlc", &["-c", "-w", "-a", "a.mli", "a.ml"]).ok();
    }
    for (program, _) in REFUSED {
        assert_eq!(
            sandbox.write("b.ml", program).run("ocamlc", &["-i", "b.ml"]).code,
            2,
            "{program}"
        );
    }
}

#[test]
fn the_rest_is_declined_by_name() {
    for (program, words) in [
        ("class c = object end", "objects and classes"),
        ("class type c = object (< m : int; .. >) end", "the type of self"),
        ("class type c = object ('s) constraint 's = < m : int; .. > end", "the type of self"),
        ("class type c = object val x : 'a end", "a free type variable"),
        ("class type c = let open List in object end", "`let open` in a class type"),
        ("type t = [ `A ] let f (x : #t) = x", "`#t` of a polymorphic variant"),
        (
            "module M : sig class type c = object end end =
               struct class type c = object val x : int end end",
            "class types that differ in instance variables",
        ),
    ] {
        let error = check(program).expect_err(program);
        assert!(error.class() == Class::Declined && error.message().contains(words), "{error}");
    }
}

#[test]
fn the_classes_of_an_interface_make_objects() {
    let sandbox = Sandbox::new();
    sandbox.write("gui.mli", CLASSES).write("wrap.mli", WRAPPERS);
    let check = |program| {
        typecert::check(&Source::new("test.ml", program), &options().include(sandbox.path("")))
    };
    for &(is_right, program) in USES_OF_CLASSES.iter().chain(USES_OF_WRAPPERS) {
        let class = check(program).err().map(|error| error.class());
        assert_eq!(class, (!is_right).then_some(Class::No), "{program}");
    }
    let assumed = check("let n = new Gui.named \"n\"").unwrap().assumptions().unwrap();
    let last = &assumed.last().unwrap().text;
    assert_eq!(last, "val \"Gui.new-named\" : unit -> string -> Gui.named");
}
