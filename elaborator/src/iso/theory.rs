//! The theories of isomorphism: which types each speaks of, and which equations it has.

use super::forest::Axioms;
use crate::quantifiers::unquantify;
use rustc_hash::FxHashMap;
use typecert_kernel::{Head, Kind, Label, Name, Pair, System, Type, TypeId, builtin};
use typecert_syntax::lower::Stated;
use typecert_syntax::print::Names;
use typecert_syntax::{Class, Diagnostic, Result, Tables};

/// How much of a type a refusal shows.
const REFUSAL_WIDTH: usize = 200;

/// The theories of Di Cosmo's Table 2, and that of ML.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Theory {
    /// Th^ML: as `Ccc`, and variables may be renamed in each coordinate on its own.
    #[default]
    Ml,
    /// Th¹: arguments may be swapped.
    Swap,
    /// Th¹×T: the isomorphisms of Cartesian closed categories.
    Ccc,
    /// Th²: as `Swap`, with quantifiers.
    F,
    /// Th²×T: as `Ccc`, with quantifiers.
    FCcc,
}

impl Theory {
    /// Every theory with its [name](Theory::name), in the order of the variants.
    pub const ALL: [(Theory, &str); 5] = [
        (Theory::Ml, "ml"),
        (Theory::Swap, "swap"),
        (Theory::Ccc, "ccc"),
        (Theory::F, "f"),
        (Theory::FCcc, "f-ccc"),
    ];

    /// As `--theory` spells it.
    pub fn name(self) -> &'static str {
        let (_, name) = Theory::ALL[self as usize];
        name
    }

    /// The equations of its normal forms. A theory without products has nothing to distribute over,
    /// so it does no harm to allow that in all of them.
    pub(super) fn axioms(self) -> Axioms {
        Axioms { split: self == Theory::Ml, distribute: true }
    }

    /// The system in which its witnesses are typed.
    fn system(self) -> System {
        match self {
            Theory::Ml => System::Ml,
            Theory::Swap | Theory::Ccc => System::Simple,
            Theory::F | Theory::FCcc => System::F,
        }
    }

    /// What a type with this head has that the theory's language lacks.
    fn lacks(self, head: Head) -> Option<&'static str> {
        let has_products = !matches!(self, Theory::Swap | Theory::F);
        match head {
            Head::Product | Head::Con(builtin::UNIT) if !has_products => {
                Some("products or `unit`; `ccc` and `f-ccc` have them")
            }
            Head::Forall(_) if self == Theory::Ml => {
                Some("quantifiers inside a type; `f` and `f-ccc` have them")
            }
            Head::Forall(_) if self.system() != System::F => {
                Some("quantifiers; `f` and `f-ccc` have them")
            }
            Head::Row(_) if self != Theory::Ml => {
                Some("polymorphic variants or objects; `ml` has them")
            }
            Head::Exists(_) => Some("existential types"),
            Head::Arrow(label) if label != Label::Plain => Some("labels"),
            _ => None,
        }
    }

    /// The question in the theory's own system, or an error if a type is outside its language.
    pub(super) fn restate(self, stated: Stated) -> Result<Stated> {
        let Stated { mut tables, mut pair } = stated;
        if self == Theory::Ml {
            pair.left = unquantify(&mut tables, pair.left, &mut pair.names);
            pair.right = unquantify(&mut tables, pair.right, &mut pair.names);
        }
        let parts = [tables.parts(pair.left), tables.parts(pair.right)].concat();
        if let Some(what) = parts.into_iter().find_map(|part| undecided(&tables, part)) {
            let message = format!("not supported: {what}, in an isomorphism");
            return Err(Diagnostic::new(Class::Declined, message));
        }
        self.require_in_language(&tables, "A", pair.left, &pair.names)?;
        self.require_in_language(&tables, "B", pair.right, &pair.names)?;
        // Only OCaml has rows, and its witnesses are as those of ML.
        let has_rows = tables.program.system == System::Ocaml && self == Theory::Ml;
        Ok(copy_into(if has_rows { System::Ocaml } else { self.system() }, &tables, pair))
    }

    /// `title` is what the message calls the type, and `names` are those of its free variables.
    fn require_in_language(
        self,
        tables: &Tables,
        title: &str,
        ty: TypeId,
        names: &[Name],
    ) -> Result<()> {
        let lacking =
            tables.parts(ty).into_iter().find_map(|part| self.lacks(tables.node(part).head));
        let Some(lacking) = lacking else {
            return Ok(());
        };
        let program_names = Names::new(&tables.program);
        let text = program_names.types().naming(names.iter().copied()).brief(ty, REFUSAL_WIDTH);
        let theory = self.name();
        Err(Diagnostic::new(
            Class::Input,
            format!("{title}, `{text}`, is outside the theory `{theory}`, which has no {lacking}"),
        ))
    }
}

/// What a part of a type is, if it may equal a type that is written otherwise. Normal forms would
/// tell the two apart.
fn undecided(tables: &Tables, part: TypeId) -> Option<&'static str> {
    match tables.node(part) {
        Type { head: Head::Con(id), .. } if tables.declaration(id).kind == Kind::Equation => {
            Some("recursive types")
        }
        Type { head: Head::Tag(..), args: [_, _, ..] } => Some("a tag with types joined by `&`"),
        Type { head: Head::Field(_), args: &[ty] } if tables.is_quantified(ty) => {
            Some("polymorphic methods")
        }
        _ => None,
    }
}

/// Copies two types into new tables of a system, with `unit` as the product of no types.
fn copy_into(system: System, old: &Tables, pair: Pair) -> Stated {
    let mut tables = Tables::new(system);
    for name in &old.program.names {
        tables.name(name);
    }
    tables.program.declarations = old.program.declarations.clone();

    // In a table, a type comes after its arguments.
    let mut used = [old.parts(pair.left), old.parts(pair.right)].concat();
    used.sort_unstable();
    let mut copies: FxHashMap<TypeId, TypeId> = FxHashMap::default();
    for ty in used {
        let Type { head, args } = old.node(ty);
        let head = if head == Head::Con(builtin::UNIT) { Head::Product } else { head };
        let args: Vec<TypeId> = args.iter().map(|arg| copies[arg]).collect();
        let copy = tables.ty(head, &args);
        copies.insert(ty, copy);
    }
    let pair = Pair { left: copies[&pair.left], right: copies[&pair.right], names: pair.names };
    Stated { tables, pair }
}
