//! Small interfaces that OCaml compiles, and programs that tell whether they were read rightly.

use super::{client, compile, typecert};
use crate::support::Sandbox;

/// Each program must be accepted or refused as is said, by OCaml too.
#[track_caller]
pub(super) fn judge(sandbox: &Sandbox, cases: &[(bool, &str)]) {
    for &(is_right, program) in cases {
        let run = client(sandbox, "lib", program);
        assert_eq!(run.code, i32::from(!is_right), "{program}\n{}{}", run.out, run.err);
        let peer = sandbox.run("ocamlc", &["-i", "-w", "-a", "-I", "lib", "client.ml"]);
        assert_eq!(peer.code == 0, is_right, "OCaml differs on {program}\n{}", peer.err);
    }
}

#[track_caller]
fn declines(sandbox: &Sandbox, program: &str, words: &str) {
    let run = client(sandbox, "lib", program);
    assert!(run.code == 3 && run.err.contains(words), "{program}\n{}{}", run.out, run.err);
}

const SHADOWS: &str = "
    let one = 1
    let other = Other.make
    let buffer = Buffer.create 1
    type int = Int
    module Other = struct type t = Mine end
    module Stdlib = struct module Buffer = struct type t = Mine end end
    let late = (one, other, buffer)
    type 'a t = Outer of 'a
    module M = struct type u = U end
    module type S = sig val x : bool end
    let pack = (module struct let x = true end : S)
    module Inner = struct
      let outer = Outer M.U
      type 'a t = Inner
      module M = struct type u = U end
      module type S = sig end
      let late = outer
      let packed = pack
    end
    module F (X : sig type t val x : t end) = struct
      let first = X.x
      module X = struct type t = bool end
      let second = first
    end
    module G (X : sig type t end) = struct type t = Made end
    module H (X : sig type t end) = struct type t = G(X).t list end";

#[test]
#[ignore = "needs OCaml"]
fn no_name_is_captured_by_a_nearer_one() {
    let sandbox = Sandbox::new();
    compile(&sandbox, "other.mli", "type t val make : t", &[]);
    compile(&sandbox, "a.ml", SHADOWS, &[]);
    let applied = "module B = A.F (struct type t = char let x = 'c' end)";
    judge(
        &sandbox,
        &[
            (true, "let x : int * Other.t * Buffer.t = A.late"),
            (false, "let x : A.int * _ * _ = A.late"),
            (false, "let x : _ * A.Other.t * _ = A.late"),
            (false, "let x : _ * _ * A.Stdlib.Buffer.t = A.late"),
            (true, "let x : A.M.u A.t = A.Inner.late"),
            (false, "let x : _ A.Inner.t = A.Inner.late"),
            (false, "let x : A.Inner.M.u A.t = A.Inner.late"),
            (true, "let x : (module A.S) = A.Inner.packed"),
            (false, "let x : (module A.Inner.S) = A.Inner.packed"),
            (true, &format!("{applied} let x : char = B.second")),
            (false, &format!("{applied} let x : bool = B.second")),
            (true, "let f (x : A.H(Int).t) : A.G(Int).t list = x"),
            (false, "let f (x : A.H(Int).t) : A.G(Char).t list = x"),
            (true, "include A"),
            (true, "let x : Stdlib__Buffer.t = Buffer.create 1"),
        ],
    );
    sandbox.write("a.ml", SHADOWS);
    typecert(&sandbox, &["audit", "--strict", "-I", "lib", "a.ml", "lib/a.cmi", "-o", "a.cert"])
        .ok();
    typecert(&sandbox, &["verify", "a.cert", "--source", "a.ml", "-I", "lib"]).ok();
}

#[test]
#[ignore = "needs OCaml"]
fn a_missing_file_is_not_taken_for_a_standard_module() {
    let sandbox = Sandbox::new();
    compile(&sandbox, "buffer.mli", "type t", &[]);
    compile(&sandbox, "a.mli", "val x : Buffer.t", &[]);
    judge(&sandbox, &[(false, "let x : Stdlib.Buffer.t = A.x"), (true, "let x : Buffer.t = A.x")]);
    std::fs::remove_file(sandbox.path("lib/buffer.cmi")).unwrap();
    let run = client(&sandbox, "lib", "let x : Stdlib.Buffer.t = A.x");
    assert!(run.code == 2 && run.err.contains("needs the module `Buffer`"), "{}", run.err);
}

const DECLARATIONS: &str = r#"
    type +'a co and -'a contra and 'a fixed and !'a injective
    val co : unit -> 'a co
    val fixed : unit -> 'a fixed
    type small [@@immediate]
    type wide [@@immediate64]
    type wrapped = Wrapped of float [@@unboxed]
    type flat = { x : float }
    module type S = sig type elt type t = { y : elt } end
    module Boxed : S with type elt := float
    type secret = private { mutable z : int }
    type number = private int
    type inline = Inline of { mutable count : int } | Pair of int * int | One of (int * int)
    type poly = { id : 'a. 'a -> 'a }
    type 'a opened = ..
    type 'a opened += Some_one of 'a
    type 'a opened += private Closed
    exception Failed of { code : int }
    val labels : a:int -> ?b:bool -> unit -> int
    val ( .%{}<- ) : int -> int -> int -> unit
    val ( let* ) : int -> (int -> int) -> int
    external root : (float [@unboxed]) -> (int [@untagged]) = "byte" "native" [@@noalloc]
    external fail : exn -> 'a = "%raise"
"#;

#[test]
#[ignore = "needs OCaml"]
fn declarations_are_as_the_file_says() {
    let sandbox = Sandbox::new();
    compile(&sandbox, "a.mli", DECLARATIONS, &[]);
    let root = "external root : (float [@unboxed]) -> (int [@untagged]) = \"byte\" \"native\"";
    let matched = [
        (true, "type +'a co type -'a contra type !'a injective"),
        (false, "type -'a co"),
        (false, "type +'a contra"),
        (false, "type +'a fixed"),
        (false, "type !'a fixed"),
        (true, "type small [@@immediate] type wide [@@immediate64]"),
        (false, "type wide [@@immediate]"),
        (true, "type wrapped = Wrapped of float [@@unboxed]"),
        (false, "type wrapped = Wrapped of float"),
        (true, "type flat = { x : float }"),
        (false, "module Boxed : sig type t = { y : float } end"),
        (false, "type number = int"),
        (true, &format!("{root} [@@noalloc]")),
        (false, root),
    ];
    for (is_right, items) in matched {
        judge(&sandbox, &[(is_right, &format!("module M : sig {items} end = A"))]);
    }
    judge(
        &sandbox,
        &[
            (true, "let x = A.co () let y : int A.co * bool A.co = x, x"),
            (false, "let x = A.fixed () let y : int A.fixed * bool A.fixed = x, x"),
            (true, "let f s = s.A.z"),
            (false, "let f s = s.A.z <- 1"),
            (true, "let f = function A.Inline r -> r.count <- 1 | _ -> ()"),
            (true, "let f p = A.One p"),
            (false, "let f p = A.Pair p"),
            (true, "let f p = p.A.id 1, p.A.id true"),
            (false, "let p = { A.id = succ }"),
            (true, "let f = function A.Some_one x -> x | A.Closed -> 0 | _ -> 1"),
            (false, "let x = A.Closed"),
            (true, "let f () = A.fail (A.Failed { code = 1 })"),
            (true, "let x : int = A.labels ~b:true () ~a:1"),
            (false, "let x = A.labels ~b:(Some true) () ~a:1"),
            (true, "open A let f x = x.%{1} <- (let* y = 1 in y)"),
        ],
    );
}

#[test]
#[ignore = "needs OCaml"]
fn what_cannot_be_represented_spoils_only_itself() {
    let sandbox = Sandbox::new();
    let interface = "
        module rec R : sig val x : int end
        val fine : int";
    compile(&sandbox, "a.mli", interface, &[]);
    client(&sandbox, "lib", "let x = A.fine").ok();
    declines(&sandbox, "let x = A.R.x", "recursive modules");
    declines(&sandbox, "include A", "recursive modules");
}

#[test]
#[ignore = "needs OCaml"]
fn a_wrapped_library_is_read_from_its_compiled_interfaces() {
    let sandbox = Sandbox::new();
    let inner = "type t val zero : t";
    let main = "module List = List val first : List.t";
    compile(&sandbox, "lib__.ml", "module List = Lib__List", &["-no-alias-deps"]);
    compile(&sandbox, "lib__List.mli", inner, &[]);
    compile(&sandbox, "lib.mli", main, &["-open", "Lib__"]);
    sandbox.write("lib/list.mli", inner).write("lib/lib.mli", main);
    judge(
        &sandbox,
        &[
            (true, "let x = [Lib.first; Lib.List.zero; Lib__List.zero]"),
            (true, "let x = List.length []"),
            (false, "let x = List.zero"),
        ],
    );
    // An index is made from the sources, which have the documentation.
    let indexed = typecert(&sandbox, &["index", "lib", "-o", "lib.index"]).ok();
    assert!(indexed.contains("indexed 2 value(s)"), "{indexed}");
}

#[test]
#[ignore = "needs OCaml"]
fn an_audit_judges_what_the_compiler_inferred() {
    let sandbox = Sandbox::new();
    let program = "type t = { x : float }\nlet id x = x\nlet name = String.make 1";
    compile(&sandbox, "a.ml", program, &[]);
    let audit = |program: &str| {
        sandbox.write("a.ml", program);
        typecert(&sandbox, &["audit", "a.ml", "lib/a.cmi"])
    };
    assert!(audit(program).ok().ends_with("2 claim(s): 2 exact\n"));
    let changed = audit(&program.replace("= x", "= x + 1").replace("float", "int"));
    assert!(changed.code == 1 && changed.out.ends_with("1 exact, 2 wrong\n"), "{}", changed.out);
}

#[test]
#[ignore = "needs OCaml"]
fn a_type_keeps_the_variance_that_its_functor_gave_it() {
    let sandbox = Sandbox::new();
    let library = "
        module F (X : sig type 'a t end) = struct
          type 'a u = U of 'a X.t
          let make () : 'a u = assert false
        end
        module R = F (struct type 'a t = 'a end)
        type 'a plain = Plain of 'a and 'a phantom = Phantom
        module type S = sig type 'a t type 'a u = U of 'a t end";
    compile(&sandbox, "a.ml", library, &[]);
    judge(
        &sandbox,
        &[
            (false, "let x = A.R.make () let y : int A.R.u * bool A.R.u = x, x"),
            (false, "module M : sig type +'a u end = A.R"),
            (true, "module M : sig type 'a u = U of 'a end = A.R"),
            (true, "type 'a u = 'a A.R.u = U of 'a"),
            (true, "module M : sig type +'a plain type -'a phantom end = A"),
            (true, "module M : A.S = struct type 'a t = 'a type 'a u = U of 'a end"),
        ],
    );
    sandbox.write("a.ml", library);
    typecert(&sandbox, &["audit", "--strict", "a.ml", "lib/a.cmi"]).ok();
}

#[test]
#[ignore = "needs OCaml"]
fn the_last_type_of_a_group_owns_a_name_that_several_have() {
    let sandbox = Sandbox::new();
    compile(
        &sandbox,
        "a.mli",
        "type x = K and y = K type r = { l : int } and s = { l : bool }",
        &[],
    );
    judge(
        &sandbox,
        &[
            (true, "let k = A.K let y : A.y = k"),
            (false, "let k = A.K let x : A.x = k"),
            (true, "let x : A.x = A.K"),
            (true, "module M = struct type x = K and y = K end let k = M.K let y : M.y = k"),
            (true, "type x = K and y = K let k = K let x : x = k"),
            (false, "let f r = r.A.l let n r = f r + 1"),
        ],
    );
}

#[test]
#[ignore = "needs OCaml"]
fn files_that_saw_different_versions_of_a_module_are_refused() {
    let sandbox = Sandbox::new();
    compile(&sandbox, "b.mli", "type t = int", &[]);
    compile(&sandbox, "a.mli", "val x : B.t", &[]);
    compile(&sandbox, "b.mli", "type t = string", &[]);
    for has_source in [false, true] {
        if has_source {
            sandbox.write("lib/b.mli", "type t = string");
        }
        let run = client(&sandbox, "lib", "let s : string = A.x");
        assert!(run.code == 2 && run.err.contains("different versions of `B`"), "{run:?}");
    }
}

#[test]
#[ignore = "needs OCaml"]
fn an_interface_names_only_the_files_that_it_was_compiled_with() {
    let sandbox = Sandbox::new();
    sandbox.write("other/a.mli", "val x : Buffer.t").run("ocamlc", &["-c", "other/a.mli"]).ok();
    compile(&sandbox, "buffer.mli", "type t = int", &[]);
    for (program, code) in [("let n : int = A.x", 1), ("let b : Stdlib.Buffer.t = A.x", 0)] {
        sandbox.write("client.ml", program);
        let run = typecert(&sandbox, &["check", "client.ml", "-I", "lib", "-I", "other"]);
        assert_eq!(run.code, code, "{run:?}");
    }
}

#[test]
#[ignore = "needs OCaml"]
fn the_first_folder_with_a_module_hides_a_later_one() {
    let sandbox = Sandbox::new();
    sandbox.write("other/a.mli", "val x : bool").run("ocamlc", &["-c", "other/a.mli"]).ok();
    compile(&sandbox, "a.mli", "val x : int", &[]);
    sandbox.write("client.ml", "let y = A.x");
    let check =
        |first, second| typecert(&sandbox, &["check", "client.ml", "-I", first, "-I", second]).ok();
    assert_eq!(check("lib", "other"), "val y : int\n");
    assert_eq!(check("other", "lib"), "val y : bool\n");
}
