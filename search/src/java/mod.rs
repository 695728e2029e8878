//! Searching Java's libraries modulo AC-subtyping, after Di Cosmo, Pottier and Rémy's section 5.3.

mod compiled;
mod encoding;
mod source;

use super::Index;
use encoding::Encoding;
use rustc_hash::{FxHashMap, FxHashSet};
use serde::{Deserialize, Serialize};
use std::path::Path;
use typecert_elaborator::subtype::Engine;
use typecert_kernel::{Certificate, Claim, Relation, TypeId};
use typecert_syntax::{Diagnostic, Result, Source};

/// Types are erased, and spelt as in source.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Class {
    name: String,
    pub is_public: bool,
    /// An interface that anyone may implement.
    is_open: bool,
    supertypes: Vec<String>,
    /// Its own public instance methods.
    methods: Vec<Method>,
    /// For a class from source whose names are still as written.
    imports: Option<Vec<String>>,
    /// The positions of the supertypes whose type arguments even its raw type keeps. Only a query needs them.
    #[serde(skip)]
    instantiated: Vec<usize>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
struct Method {
    name: String,
    parameters: Vec<String>,
    result: String,
    /// The compiler made it, to override a method of another erasure.
    is_bridge: bool,
}

/// In lower case, since Windows keeps whichever was typed.
fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_ascii_lowercase()
}

pub fn is_source(path: &Path) -> bool {
    extension(path) == "java"
}

pub(super) fn is_library(path: &Path) -> bool {
    matches!(&*extension(path), "jar" | "jmod" | "class" | "java")
}

pub(super) fn read(path: &Path) -> Result<Vec<Class>> {
    match &*extension(path) {
        "java" => source::classes(&Source::read(path)?),
        "class" => compiled::class_file(path),
        _ => compiled::archive(path),
    }
}

/// A most general hit's comparison with an interface of the query, and for each other hit below it,
/// that hit's comparison with the same interface.
pub struct Group {
    pub comparison: u32,
    pub members: Vec<u32>,
}

/// The best `count` groups, and a certificate that claims them in order; or nothing, if there is no hit.
pub fn search(
    query: &Source,
    indexes: &[&Index],
    count: usize,
) -> Result<Option<(Certificate, Vec<Group>)>> {
    let (mut library, mut interfaces): (Vec<Class>, Vec<Class>) =
        (Vec::new(), source::classes(query)?);
    for index in indexes {
        library.extend(index.required::<Vec<Class>>("java")?);
    }
    library.retain(|class| interfaces.iter().all(|own| own.name != class.name));
    let known: FxHashSet<String> =
        library.iter().chain(&interfaces).map(|class| class.name.clone()).collect();
    library.iter_mut().for_each(|class| _ = class.resolve(&known));
    let unknown: Vec<String> =
        interfaces.iter_mut().flat_map(|class| class.resolve(&known)).collect();
    let usage = |message: String| {
        Diagnostic::new(typecert_syntax::Class::Input, message).about(query.name())
    };
    if let Some(name) = unknown.first().filter(|_| known.contains("java.lang.Object")) {
        let distance = |class: &&Class| {
            strsim::damerau_levenshtein(class.name.rsplit('.').next().unwrap_or_default(), name)
        };
        let nearest = library
            .iter()
            .filter(|class| class.is_public)
            .min_by_key(distance)
            .filter(|class| distance(class) <= 1 + name.len() / 3);
        return Err(nearest
            .into_iter()
            .fold(usage(format!("unknown type `{name}`")), |error, class| {
                error.note(format!("did you mean `{}`?", class.name))
            }));
    }
    if !interfaces.iter().any(|class| class.is_open) {
        return Err(usage("a query has at least one interface".into()));
    }
    if library.is_empty() {
        return Err(usage("there is no Java library to search".into())
            .note("`-L` names one, such as a JDK's jmods/java.base.jmod"));
    }
    let mut search = Search {
        encoding: Encoding::new(library.iter().chain(&interfaces)),
        engine: Engine::new(Relation::default()),
    };
    for interface in &interfaces {
        search.decline_instantiated(interface).map_err(|error| error.about(query.name()))?;
    }
    let mut public: Vec<TypeId> = library
        .iter()
        .filter(|class| class.is_public)
        .map(|class| search.encoding.ty(&class.name))
        .collect();
    public.retain(|ty| search.encoding.members.contains_key(ty));
    public.sort_unstable();
    public.dedup();
    let mut groups = Vec::new();
    for interface in interfaces.iter().filter(|class| class.is_open) {
        let wanted = search.encoding.ty(&interface.name);
        groups.extend(search.groups(&public, wanted)?);
    }
    groups.sort_by_key(|(wanted, hits)| {
        (search.strangers(hits[0], *wanted), search.encoding.members[&hits[0]].1.len())
    });
    groups.truncate(count);
    search.certificate(groups)
}

struct Search<'a> {
    encoding: Encoding<'a>,
    engine: Engine,
}

impl Search<'_> {
    fn is_below(&mut self, left: TypeId, right: TypeId) -> Result<bool> {
        let pair = self.engine.compare(&mut self.encoding.tables, left, right)?;
        Ok(self.engine.holds(pair))
    }

    /// With `extends Comparable<Q>` the method to implement is `compareTo(Q)`, which erasure has lost.
    fn decline_instantiated(&self, interface: &Class) -> Result<()> {
        let mut supertypes = interface.instantiated.iter().map(|&n| &interface.supertypes[n]);
        match supertypes.find(|name| self.encoding.mentions_object(name)) {
            None => Ok(()),
            Some(name) => Err(Diagnostic::new(
                typecert_syntax::Class::Declined,
                format!("not supported: a query that extends `{name}` at type arguments"),
            )
            .note("declare the methods that you need in the query itself")),
        }
    }

    /// How many of the wanted methods have no namesake.
    fn strangers(&self, offered: TypeId, wanted: TypeId) -> usize {
        self.encoding
            .namesakes(offered, wanted)
            .into_iter()
            .filter(|&position| position == u32::MAX)
            .count()
    }

    /// The hits for one interface. Each group starts with its most general member.
    fn groups(&mut self, public: &[TypeId], wanted: TypeId) -> Result<Vec<(TypeId, Vec<TypeId>)>> {
        let (mut hits, mut groups): (Vec<TypeId>, Vec<Vec<TypeId>>) = Default::default();
        for &ty in public {
            hits.extend(self.is_below(ty, wanted)?.then_some(ty));
        }
        // A supertype has no more members than its subtypes, and so comes before them.
        hits.sort_by_cached_key(|hit| {
            let (class, members) = &self.encoding.members[hit];
            (
                members.len(),
                self.strangers(*hit, wanted),
                self.encoding.ancestors(class).len(),
                class.name.clone(),
            )
        });
        for hit in hits {
            let (class, strangers) = (self.encoding.members[&hit].0, self.strangers(hit, wanted));
            let ancestors = self.encoding.ancestors(class);
            let is_ancestor =
                |own: &Class| ancestors.iter().any(|ancestor| ancestor.name == own.name);
            // Of the groups that fit, names prefer a declared supertype. A hit hides under a
            // worse-named one only if that is its supertype, and it lacks some name itself.
            let mut order: Vec<usize> = (0..groups.len())
                .filter(|&n| {
                    let leader = self.encoding.members[&groups[n][0]].0;
                    match self.strangers(groups[n][0], wanted) <= strangers {
                        true => leader.is_open || is_ancestor(leader),
                        false => strangers > 0 && is_ancestor(leader),
                    }
                })
                .collect();
            order.sort_by_key(|&n| {
                (
                    self.strangers(groups[n][0], wanted),
                    !is_ancestor(self.encoding.members[&groups[n][0]].0),
                )
            });
            let fitting = order
                .into_iter()
                .find_map(|n| {
                    self.is_below(hit, groups[n][0]).map(|below| below.then_some(n)).transpose()
                })
                .transpose()?;
            match fitting {
                Some(n) => groups[n].push(hit),
                None => groups.push(vec![hit]),
            }
        }
        Ok(groups.into_iter().map(|hits| (wanted, hits)).collect())
    }

    fn certificate(
        mut self,
        found: Vec<(TypeId, Vec<TypeId>)>,
    ) -> Result<Option<(Certificate, Vec<Group>)>> {
        let (mut comparisons, mut written, mut groups) =
            (Vec::new(), FxHashMap::default(), Vec::new());
        for (wanted, hits) in found {
            let mut members = Vec::new();
            for hit in hits {
                let pair = self.engine.compare(&mut self.encoding.tables, hit, wanted)?;
                members.push(self.engine.preferred_coercion(
                    pair,
                    &mut written,
                    &mut comparisons,
                    |offered, wanted| self.encoding.namesakes(offered, wanted),
                )?);
            }
            groups.push(Group { comparison: members.remove(0), members });
        }
        let all = groups
            .iter()
            .map(|group| &group.comparison)
            .chain(groups.iter().flat_map(|group| &group.members));
        let claims: Vec<Claim> =
            all.map(|&comparison| Claim::Compared { comparison, names: Vec::new() }).collect();
        Ok((!claims.is_empty()).then(|| {
            (
                Certificate {
                    program: self.encoding.program(&mut comparisons),
                    comparisons,
                    steps: Vec::new(),
                    claims,
                },
                groups,
            )
        }))
    }
}
