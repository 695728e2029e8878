//! Certificates discharge only what is assumed of that very module, laid out in that very way.

use crate::support::Sandbox;

/// What the certificates under `out` leave unproved, outside the standard library.
fn remaining(sandbox: &Sandbox) -> String {
    let run = sandbox.typecert(&["verify", "out", "--json"]);
    assert_eq!(run.code, 0, "{run:?}");
    let report = run.json();
    let assumptions = report["together"]["remaining"].as_array().unwrap();
    let names = assumptions.iter().map(|assumed| assumed["name"].as_str().unwrap());
    let mut names: Vec<&str> = names.filter(|name| !name.starts_with("Stdlib.")).collect();
    names.sort_unstable();
    names.dedup();
    names.join(" ")
}

/// What remains of a project. `check` does not compare a file with its interface.
fn remaining_of(files: &[(&str, &str)]) -> String {
    let sandbox = Sandbox::new();
    for (name, text) in files {
        sandbox.write(&format!("src/{name}"), text);
    }
    sandbox.typecert(&["check", "src", "-o", "out"]).ok();
    remaining(&sandbox)
}

/// Saves a certificate under `out`, of a program that sees the interfaces of one folder.
fn certify(sandbox: &Sandbox, name: &str, interfaces: &str, program: &str) {
    let source = format!("out/{name}.ml");
    let certificate = format!("out/{name}.cert");
    sandbox.write(&source, program);
    sandbox.typecert(&["check", "-I", interfaces, &source, "-o", &certificate]).ok();
}

#[test]
fn an_external_of_a_files_own_module_is_not_another_files_value() {
    let external = r#"external show : int -> string = "%identity""#;
    for (user, expected) in [
        (format!("module Text = struct {external} end"), "Text.show"),
        (format!("module Text = struct {external} let show n = show n end"), "Text.show"),
        (format!("module Text = struct module Deep = struct {external} end end"), "Text.Deep.show"),
        (format!("let _ = Text.show module Text = struct {external} end"), "Text.show"),
        ("let _ = Text.show module Text = struct let other = 1 end".into(), ""),
        ("module Text = struct include Text end".into(), ""),
    ] {
        let provider = r#"let show (_ : int) = "" module Deep = struct let show = show end"#;
        assert_eq!(remaining_of(&[("text.ml", provider), ("user.ml", &user)]), expected, "{user}");
    }
}

#[test]
fn an_included_external_is_discharged_by_the_same_primitive() {
    let provider = ("text.ml", r#"external show : int -> string = "show""#);
    let includes = ("user.ml", "module Text = struct include Text end");
    assert_eq!(remaining_of(&[provider, includes]), "show");
    let other = ("user.ml", r#"module Text = struct external show : int -> string = "other" end"#);
    assert_eq!(remaining_of(&[provider, other]), "Text.show show");
}

#[test]
fn a_files_own_module_makes_no_circle() {
    let base = r#"module App = struct external run : int -> int = "run" end let one = 1"#;
    assert_eq!(remaining_of(&[("base.ml", base), ("app.ml", "let run _ = Base.one")]), "App.run");
}

#[test]
fn a_functors_argument_is_not_taken_for_a_module_of_its_name() {
    let own = "module Key = struct type t = string end";
    for (provider, expected) in [
        (format!("{own} module Made = Table.Make (Key) let none = Made.empty"), false),
        (format!("module Made = Table.Make (Key) let none = Made.empty {own}"), true),
        (format!("let none = Other.none {own}"), true),
    ] {
        let remaining = remaining_of(&[
            ("table.mli", "module Make (K : sig type t end) : sig type t val empty : t end"),
            ("key.ml", "type t = int"),
            ("other.mli", "val none : Table.Make(Key).t"),
            ("store.ml", &provider),
            ("store.mli", "module Key : sig type t end val none : Table.Make(Key).t"),
            ("user.ml", "let _ = Store.none"),
        ]);
        assert_eq!(remaining.contains("Store.none"), expected, "{provider}: {remaining}");
    }
}

#[test]
fn a_file_is_not_the_library_of_its_name() {
    let sandbox = Sandbox::new();
    sandbox.write("old/cell.mli", "type t val first : t");
    sandbox.write("new/cell.mli", "type t val second : t");
    certify(&sandbox, "cell", "old", "type t = int let second = Cell.first");
    certify(&sandbox, "user", "new", "let _ = Cell.second");
    assert!(remaining(&sandbox).contains("Cell.second"));
}

#[test]
fn libraries_of_one_name_that_differ_are_not_merged() {
    for (seen_by_user, expected) in [
        ("type t = Red of int", "Colour.t"),
        ("type t = Red of string", "Colour.t Paint.best"),
        ("type t = Red of int [@@unboxed]", "Colour.t Paint.best"),
    ] {
        let sandbox = Sandbox::new();
        sandbox.write("one/colour.mli", "type t = Red of int");
        sandbox.write("two/colour.mli", seen_by_user).write("two/paint.mli", "val best : Colour.t");
        certify(&sandbox, "paint", "one", "let best = Colour.Red 1");
        certify(&sandbox, "user", "two", "let _ = Paint.best");
        assert_eq!(remaining(&sandbox), expected, "{seen_by_user}");
    }
}

#[test]
fn a_name_that_several_certificates_have_is_not_one_module() {
    let sandbox = Sandbox::new();
    sandbox.write("lib/cell.mli", "type t val first : t");
    sandbox.write("lib/maker.mli", "val made : Cell.t");
    certify(&sandbox, "one/cell", "lib", "type t = int let first = 1");
    certify(&sandbox, "two/cell", "lib", "type t = bool let first = true");
    certify(&sandbox, "three/maker", "lib", "let made = Cell.first");
    certify(&sandbox, "four/user", "lib", "let _ = Maker.made");
    assert_eq!(remaining(&sandbox), "Cell.first Cell.t Maker.made");
}

#[test]
fn a_type_remains_unless_both_files_lay_it_out_alike() {
    for (implementation, interface, expected) in [
        ("type t = Box of int [@@unboxed]", "type t = Box of int [@@unboxed]", ""),
        ("type t = Box of int [@@unboxed]", "type t = Box of int", "A.t"),
        ("type t = { x : int }", "type t = { x : int } [@@unboxed]", "A.t"),
        ("type t = Box of int [@@unboxed]", "type t", ""),
        ("type u = float type t = { x : u }", "type u = private float type t = { x : u }", ""),
        ("type u = float type t = { x : u }", "type u type t = { x : u }", "A.t"),
        ("type u = F of float [@@unboxed] type t = { x : u }", "type u type t = { x : u }", "A.t"),
        ("type t = { x : u } and u = float", "type u type t = { x : u }", ""),
        ("type t = On | Off", "type t [@@immediate]", ""),
        ("type t = string", "type t [@@immediate]", "A.t"),
        ("type t [@@immediate64]", "type t [@@immediate64]", ""),
        ("type t [@@immediate64]", "type t [@@immediate]", "A.t"),
    ] {
        let files = [("a.ml", implementation), ("a.mli", interface), ("b.ml", "type t = A.t")];
        assert_eq!(remaining_of(&files), expected, "{implementation} against {interface}");
    }
}

#[test]
fn a_type_remains_unless_it_is_as_injective_as_assumed() {
    for (implementation, expected) in [("type 'a t = 'a list", ""), ("type 'a t = int", "A.t")] {
        let files =
            [("a.ml", implementation), ("a.mli", "type !'a t"), ("b.ml", "type t = int A.t")];
        assert_eq!(remaining_of(&files), expected, "{implementation}");
    }
}
