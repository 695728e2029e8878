//! The claims `Signature`, `Member` and `Matches`.

use super::{Forge, NO_MODULE, NO_NAME, TOP, empty_structure, primitive, written};
use typecert_kernel::{
    Claim, Entry, Fault, Fit, Head, Location, Meaning, ModuleId, Owned, Role, Shape, Space, TypeId,
    builtin,
};

fn honest() -> Forge {
    Forge::new("module M = struct type t type u let id x = x end let n = 1")
}

impl Forge {
    /// Moves the claim of a module's signature to the end, and gives its entries.
    #[track_caller]
    fn claimed(&mut self, path: &str) -> &mut Vec<Entry> {
        let wanted = self.module(path);
        let is_wanted =
            |claim: &Claim| matches!(claim, Claim::Signature { module, .. } if *module == wanted);
        let position = self.claims.iter().position(is_wanted).expect("no such claim");
        self.claims[position..].rotate_left(1);
        let Some(Claim::Signature { entries, .. }) = self.claims.last_mut() else { unreachable!() };
        entries
    }

    fn claim_member(&mut self, path: &str, ty: TypeId) {
        let path = path.split_terminator('.').map(|word| self.name(word)).collect();
        self.claims.push(Claim::Member { path, ty, names: Vec::new() });
    }

    fn claim_matches(&mut self, actual: ModuleId, wanted: ModuleId) {
        self.claims.push(Claim::Matches(Fit { actual, wanted, only: Vec::new() }));
    }

    /// A signature with one value.
    fn with_value(&mut self, name: &str, ty: TypeId) -> Shape {
        let name = self.name(name);
        let entry = Entry { space: Space::Value, name, meaning: written(ty), continues: false };
        Shape::Structure { entries: vec![entry], complete: true }
    }

    /// Adds the interface `val n : int`, or the same with another type.
    fn add_interface(&mut self, ty: typecert_kernel::DeclId) -> ModuleId {
        let ty = self.con(ty, &[]);
        let shape = self.with_value("n", ty);
        self.add_part("", Role::Template, shape)
    }

    #[track_caller]
    fn last_claim_fails(&self, fault: Fault) {
        self.fails_in_last("claim", fault);
    }
}

#[test]
fn a_signature_has_all_the_members_in_order_and_no_more() {
    let mut forge = honest();
    forge.claimed("M").pop();
    forge.last_claim_fails(Fault::IncompleteSignature);

    let mut forge = honest();
    forge.claimed("M").swap(0, 1);
    forge.last_claim_fails(Fault::IncompleteSignature);

    let mut forge = honest();
    forge.claimed("M").extend_from_within(2..);
    forge.last_claim_fails(Fault::NoSuchEntry);

    let mut forge = honest();
    forge.claimed("M");
    let Shape::Structure { complete, .. } = forge.shape("M") else { panic!() };
    *complete = false;
    forge.last_claim_fails(Fault::IncompleteSignature);
}

#[test]
fn a_signature_is_of_a_structure() {
    let mut forge = Forge::new("module F () = struct end");
    let module = forge.module("F");
    forge.claims.push(Claim::Signature { module, entries: Vec::new() });
    forge.last_claim_fails(Fault::ModuleDiffers);
}

#[test]
fn a_signature_spells_out_the_very_members() {
    let mut forge = honest();
    forge.claimed("M")[0].meaning = Meaning::Own(Owned::Declaration(forge.owned("M.u")));
    forge.last_claim_fails(Fault::NoSuchEntry);

    let mut forge = honest();
    forge.claimed("M")[2].meaning = Meaning::Variable;
    forge.last_claim_fails(Fault::MalformedModule);

    let mut forge = honest();
    let Meaning::Written { primitive: own, .. } = &mut forge.claimed("M")[2].meaning else {
        panic!()
    };
    *own = Some(primitive("%identity"));
    forge.last_claim_fails(Fault::PrimitiveDiffers);
}

#[test]
fn a_signature_gives_a_value_neither_more_nor_less_than_its_scheme() {
    let mut forge = honest();
    let variables = [forge.var(0), forge.var(1)];
    forge.claimed("M")[2].meaning = written(forge.ty(Head::ARROW, &variables));
    forge.last_claim_fails(Fault::NotAnInstance);

    let mut forge = honest();
    let string = forge.string();
    forge.claimed("M")[2].meaning = written(forge.ty(Head::ARROW, &[string, string]));
    forge.last_claim_fails(Fault::NotAnInstance);
}

#[test]
fn a_member_is_claimed_at_an_instance_of_its_scheme() {
    let mut forge = honest();
    let string = forge.string();
    let instance = forge.ty(Head::ARROW, &[string, string]);
    forge.claim_member("M.id", instance);
    forge.accepted();

    let cases = [
        ("n", Fault::NotAnInstance),
        ("M.id", Fault::NotAnInstance),
        ("id", Fault::NoSuchEntry),
        ("M.t", Fault::NoSuchEntry),
        ("N.id", Fault::NoSuchEntry),
        ("", Fault::NoSuchEntry),
    ];
    for (path, fault) in cases {
        let mut forge = honest();
        let variable = forge.var(0);
        forge.claim_member(path, variable);
        forge.last_claim_fails(fault);
    }
}

#[test]
fn the_program_matches_only_an_interface_that_it_has() {
    let mut forge = honest();
    let interface = forge.add_interface(builtin::INT);
    forge.claim_matches(TOP, interface);
    forge.accepted();

    let mut forge = honest();
    let interface = forge.add_interface(builtin::STRING);
    forge.claim_matches(TOP, interface);
    forge.last_claim_fails(Fault::NotAnInstance);
}

#[test]
fn a_match_is_claimed_of_a_whole_file_and_a_template() {
    let mut forge = honest();
    let interface = forge.add_part("", Role::Template, empty_structure());
    forge.claim_matches(forge.module("M"), interface);
    forge.last_claim_fails(Fault::MisplacedModule);

    let mut forge = honest();
    let module_type = forge.add_part("", Role::ModuleType, empty_structure());
    forge.claim_matches(TOP, module_type);
    forge.last_claim_fails(Fault::MisplacedModule);
}

#[test]
fn a_file_is_not_merged_with_another_module_of_its_name() {
    let linked = |standard: bool| {
        let mut forge = Forge::new("module M = struct let n = 1 end");
        let name = forge.name("M");
        let int = forge.con(builtin::INT, &[]);
        let with_value = forge.with_value("n", int);
        let of_ocaml = forge.add_module(Location::File { name, standard: true }, with_value);
        let of_user = forge.add_module(Location::File { name, standard: false }, empty_structure());
        let interface = forge.add_interface(builtin::INT);
        forge.claim_matches(if standard { of_ocaml } else { of_user }, interface);
        forge
    };
    linked(true).accepted();
    linked(false).last_claim_fails(Fault::NoSuchEntry);
}

#[test]
fn a_layout_does_not_differ_across_files() {
    let mut forge = Forge::new(
        "module type Mine = sig type t = A of int end module type Theirs = sig type t = A of int end",
    );
    // The module types become a file and an interface, which are no members of the program.
    forge.entries("").clear();
    forge.claims.truncate(1);
    let declaration = forge.owned("Theirs.t");
    let [file, interface] = ["Mine", "Theirs"].map(|name| forge.module(name));
    let name = forge.name("Mine");
    forge.program.modules[file.index()].location = Location::File { name, standard: false };
    forge.program.modules[interface.index()].location =
        Location::Part { parent: TOP, role: Role::Template, key: name };
    forge.claim_matches(file, interface);
    forge.accepted();

    forge.program.declarations[declaration.index()].attributes = vec![forge.name("unboxed")];
    forge.last_claim_fails(Fault::LayoutDiffers);
}

#[test]
fn a_claim_about_the_program_comes_after_its_typing() {
    let mut forge = honest();
    let int = forge.con(builtin::INT, &[]);
    let interface = forge.add_interface(builtin::INT);
    forge.claim_member("n", int);
    forge.claim_matches(TOP, interface);
    for claim in forge.claims.split_off(1) {
        forge.claims = vec![claim];
        forge.last_claim_fails(Fault::OtherProgram);
    }
}

#[test]
fn a_claim_refers_to_entries_that_exist() {
    let claims = [
        Claim::Signature { module: NO_MODULE, entries: Vec::new() },
        Claim::Member { path: vec![NO_NAME], ty: TypeId(0), names: Vec::new() },
        Claim::Member { path: Vec::new(), ty: TypeId(0), names: vec![NO_NAME] },
        Claim::Matches(Fit { actual: NO_MODULE, wanted: TOP, only: Vec::new() }),
        Claim::Matches(Fit { actual: TOP, wanted: NO_MODULE, only: Vec::new() }),
    ];
    for claim in claims {
        let mut forge = honest();
        forge.claims.push(claim);
        forge.last_claim_fails(Fault::BadReference);
    }

    let mut forge = honest();
    forge.claimed("M")[2].meaning = written(TypeId(9999));
    forge.last_claim_fails(Fault::BadReference);
}

#[test]
fn a_claim_about_a_member_needs_the_program_as_a_module() {
    let mut forge = Forge::within("ml", "let n = 1");
    let int = forge.con(builtin::INT, &[]);
    forge.claim_member("n", int);
    forge.last_claim_fails(Fault::NoSuchEntry);
}
