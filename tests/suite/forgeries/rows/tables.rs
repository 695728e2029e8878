//! The shapes of rows.

use super::Forge;
use crate::forgeries::UNIT_TYPE;
use typecert_kernel::{Fault, Head, Presence, RowKind};

fn blank() -> Forge {
    Forge::new("let x = 1")
}

#[test]
fn only_ocaml_has_rows() {
    let mut pure = Forge::within("ml", "let x = 1");
    let tag = Head::Tag(pure.name("A"), Presence::Present);
    for head in [Head::Row(RowKind::Exact), tag, Head::Where] {
        let mut forge = pure.clone();
        forge.ty(head, &[]);
        forge.fails_in_last("type", Fault::TypeOutsideSystem);
    }
}

#[test]
fn a_row_has_only_the_fields_of_its_kind() {
    let mut honest = blank();
    let name = honest.name("A");
    let present = honest.ty(Head::Tag(name, Presence::Present), &[]);
    let possible = honest.ty(Head::Tag(name, Presence::PossiblyBare), &[]);
    let method = honest.ty(Head::Field(name), &[UNIT_TYPE]);
    for (kind, field) in [
        (RowKind::Exact, UNIT_TYPE),
        (RowKind::Exact, method),
        (RowKind::Exact, possible),
        (RowKind::Object, present),
    ] {
        let mut forge = honest.clone();
        forge.ty(Head::Row(kind), &[field]);
        forge.fails_in_last("type", Fault::NotAField);
    }
}

#[test]
fn rows_and_tags_have_their_numbers_of_arguments() {
    let mut honest = blank();
    let name = honest.name("A");
    for (head, count) in [
        (Head::Row(RowKind::AtLeast), 0),
        (Head::Tag(name, Presence::Present), 2),
        (Head::Tag(name, Presence::Possible), 0),
        (Head::Where, 2),
    ] {
        let mut forge = honest.clone();
        forge.ty(head, &vec![UNIT_TYPE; count]);
        forge.fails_in_last("type", Fault::WrongArity);
    }
}

#[test]
fn the_fields_of_a_row_ascend() {
    let mut forge = blank();
    forge.written("[ A int A bool ]");
    forge.fails_in_last("type", Fault::DuplicateName);

    let mut forge = blank();
    let row = forge.written("[ A B ]");
    forge.program.types[row.index()].args.reverse();
    forge.fails_in_last("type", Fault::DuplicateName);
}

#[test]
fn no_two_tags_of_a_row_have_one_code() {
    let mut forge = blank();
    forge.written("* [ jagJhn ] [ oZshTt ]");
    forge.accepted();
    forge.written("[ jagJhn oZshTt ]");
    forge.fails_in_last("type", Fault::TagsCollide);
}

#[test]
fn a_method_may_be_polymorphic_and_a_tag_may_not() {
    let mut forge = blank();
    forge.written("list { m forall #0 }");
    forge.accepted();
    let scheme = forge.written("forall #0");
    let name = forge.name("A");
    forge.ty(Head::Tag(name, Presence::Present), &[scheme]);
    forge.fails_in_last("type", Fault::Impredicative);
}
