use typecert_kernel::{DeclId, Program};
pub(super) struct Declared<'a> {
    pub program: &'a Program,
    pub id: DeclId,
}
pub(super) fn same_layout(_: Declared, _: Declared) -> bool {
    todo!()
}
