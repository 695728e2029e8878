//! Di Cosmo's type isomorphisms. Both types are put in normal form, the forms are matched up to the
//! renaming of variables, and the witnesses are read off the match.

mod explain;
mod forest;
mod renaming;
pub mod witness;

pub use explain::NormalForms;
pub use forest::{Axioms, Forest, has_one_part};

use crate::infer::about_types;
use rustc_hash::FxHashMap;
use typecert_kernel::{Certificate, Head, Label, Pair, System, TypeId, builtin};
use typecert_syntax::lower::Stated;
use typecert_syntax::print::Names;
use typecert_syntax::{Class, Diagnostic, Result, Tables};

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
    #[doc(hidden)]
    pub const ALL: [(Theory, &str); 5] = [
        (Theory::Ml, "ml"),
        (Theory::Swap, "swap"),
        (Theory::Ccc, "ccc"),
        (Theory::F, "f"),
        (Theory::FCcc, "f-ccc"),
    ];

    /// As `--theory` spells it.
    pub fn name(self) -> &'static str {
        Theory::ALL[self as usize].1
    }

    fn system(self) -> System {
        match self {
            Theory::Ml => System::Ml,
            Theory::Swap | Theory::Ccc => System::Simple,
            Theory::F | Theory::FCcc => System::F,
        }
    }

    /// What a type has that the theory's language lacks.
    fn lacks(self, head: Head) -> Option<&'static str> {
        match head {
            Head::Product | Head::Con(builtin::UNIT)
                if matches!(self, Theory::Swap | Theory::F) =>
            {
                Some("products or `unit`; `ccc` and `f-ccc` have them")
            }
            Head::Forall(_) if self == Theory::Ml => {
                Some("quantifiers inside a type; `f` and `f-ccc` have them")
            }
            Head::Forall(_) if self.system() != System::F => {
                Some("quantifiers; `f` and `f-ccc` have them")
            }
            Head::Exists(_) => Some("existential types"),
            Head::Arrow(label) if label != Label::Plain => Some("labels"),
            _ => None,
        }
    }
}

/// The system in which to read the types of a question, since it allows those of every theory.
pub const READING: System = System::F;

/// Why two types are not isomorphic, or the proof that they are; and their normal forms if asked.
pub fn decide(
    stated: Stated,
    theory: Theory,
    explain: bool,
) -> Result<(Result<Certificate, String>, Option<NormalForms>)> {
    let Stated { mut tables, pair } = within(stated, theory)?;
    let axioms = Axioms { split: theory == Theory::Ml, distribute: true };
    let mut forest = Forest::new(&tables, &pair, axioms)?;
    let matched = forest.match_coordinates()?;
    let forms =
        explain.then(|| forest.normal_forms(&tables, &pair, matched.as_ref().ok())).transpose()?;
    let partners = match matched {
        Ok(partners) => partners,
        Err(failure) => return Ok((Err(forest.reason(&tables, &pair, failure)), forms)),
    };
    let [forward, backward] = witness::both(&mut tables, &forest, &pair, &partners)?;
    let witnesses = [forward.emit(&mut tables), backward.emit(&mut tables)];
    let certificate = about_types(tables, |inference| inference.isomorphic(pair, witnesses))
        .map_err(|error| match error.class() {
            Class::No => Diagnostic::new(
                Class::Internal,
                format!("a witness is ill typed: {}", error.message()),
            ),
            _ => error,
        })?;
    Ok((Ok(certificate), forms))
}

/// The question in the theory's own system.
fn within(Stated { tables: mut old, pair }: Stated, theory: Theory) -> Result<Stated> {
    let (mut names, mut types) = (pair.names, [pair.left, pair.right]);
    if theory == Theory::Ml {
        types = types.map(|ty| crate::quantifiers::unquantify(&mut old, ty, &mut names));
    }
    for (ty, side) in types.into_iter().zip(["A", "B"]) {
        if let Some(what) =
            old.parts(ty).into_iter().find_map(|part| theory.lacks(old.node(part).head))
        {
            let ty = Names::new(&old.program).types().naming(names.iter().copied()).brief(ty, 200);
            return Err(Diagnostic::new(
                Class::Input,
                format!(
                    "{side}, `{ty}`, is outside the theory `{}`, which has no {what}",
                    theory.name()
                ),
            ));
        }
    }
    let mut tables = Tables::new(theory.system());
    old.program.names.iter().for_each(|name| _ = tables.name(name));
    tables.program.declarations = old.program.declarations.clone();
    let mut moved: FxHashMap<TypeId, TypeId> = FxHashMap::default();
    let mut used = [old.parts(types[0]), old.parts(types[1])].concat();
    used.sort_unstable();
    for ty in used {
        let (head, args): (Head, Vec<TypeId>) =
            (old.node(ty).head, old.node(ty).args.iter().map(|arg| moved[arg]).collect());
        moved.insert(
            ty,
            tables.ty(if head == Head::Con(builtin::UNIT) { Head::Product } else { head }, &args),
        );
    }
    Ok(Stated { tables, pair: Pair { left: moved[&types[0]], right: moved[&types[1]], names } })
}
