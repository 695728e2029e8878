//! How one type of the library fits a query, and the certificate of that.

use super::matching::Matcher;
use typecert_elaborator::infer::{Adapter, elaborate};
use typecert_elaborator::iso::witness::{self, Lambda};
use typecert_elaborator::iso::{Axioms, Forest};
use typecert_kernel::{
    Assumption, AssumptionId, Certificate, Export, Form, Head, Label, Name, Pair, Type, TypeId,
    builtin,
};
use typecert_syntax::lower::Lowered;
use typecert_syntax::{Result, Tables, deeper, next_id};

/// A call keeps or omits each of this many optional arguments, and omits any more.
const MAX_OPTIONAL: usize = 6;

/// Best first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Closeness {
    /// The same type, up to the names of variables.
    Same,
    Isomorphic,
    /// It has an instance that is isomorphic to the query.
    General,
}

/// A query in a table. Its variables come first.
pub(super) struct Wanted {
    pub ty: TypeId,
    pub wildcards: Vec<bool>,
    pub names: Vec<Name>,
    pub distributes: bool,
}

pub(super) struct Fit {
    pub closeness: Closeness,
    /// Its type would match almost any query.
    pub is_catch_all: bool,
    pub size: usize,
    /// The library's type as it is called, an instance of that, and the query with its wildcards filled.
    called: TypeId,
    instance: TypeId,
    query: TypeId,
    forest: Forest,
    partners: Vec<usize>,
}

/// A type in which each arrow that an isomorphism reaches is replaced by what `arrow` makes of it.
fn relabelled(
    tables: &mut Tables,
    ty: TypeId,
    arrow: fn(&mut Tables, Label, [TypeId; 2]) -> TypeId,
) -> TypeId {
    let Type { head, args } = tables.node(ty).clone();
    if !matches!(head, Head::Arrow(_) | Head::Product | Head::Con(builtin::LIST | builtin::OPTION))
    {
        return ty;
    }
    let args: Vec<TypeId> =
        deeper(|| args.iter().map(|&arg| relabelled(tables, arg, arrow)).collect());
    if let Head::Arrow(label) = head {
        arrow(tables, label, [args[0], args[1]])
    } else {
        tables.ty(head, &args)
    }
}

/// An optional argument as the `option` that `?x` passes.
fn explicit(tables: &mut Tables, ty: TypeId) -> TypeId {
    relabelled(tables, ty, |tables, label, [from, to]| {
        let from = if let Label::Optional(_) = label {
            tables.ty(Head::Con(builtin::OPTION), &[from])
        } else {
            from
        };
        tables.ty(Head::Arrow(label), &[from, to])
    })
}

fn erased(tables: &mut Tables, ty: TypeId) -> TypeId {
    relabelled(tables, ty, |tables, _, sides| tables.ty(Head::ARROW, &sides))
}

/// The types at which a function can be called, with fewer optional arguments first.
fn calls(tables: &mut Tables, mut ty: TypeId) -> Vec<TypeId> {
    let mut parameters = Vec::new();
    while let &Type { head: Head::Arrow(label), ref args } = tables.node(ty) {
        parameters.push((label, args[0]));
        ty = args[1];
    }
    let count =
        parameters.iter().filter(|parameter| matches!(parameter.0, Label::Optional(_))).count();
    let mut masks: Vec<usize> = (0..1 << count.min(MAX_OPTIONAL)).collect();
    masks.sort_by_key(|mask| mask.count_ones());
    let call = |mut kept: usize| {
        let mut passed = parameters.clone();
        passed.retain_mut(|(label, _)| match *label {
            Label::Optional(name) => {
                *label = Label::Labelled(name);
                let is_kept = kept & 1 == 1;
                kept >>= 1;
                is_kept
            }
            _ => true,
        });
        let call = passed
            .into_iter()
            .rfold(ty, |to, (label, from)| tables.ty(Head::Arrow(label), &[from, to]));
        explicit(tables, call)
    };
    masks.into_iter().map(call).collect()
}

/// Its result is a variable that no argument fixes, or it takes anything at all and forgets it.
fn is_catch_all(tables: &Tables, mut ty: TypeId) -> bool {
    let mut arguments = Vec::new();
    while let Type { head: Head::Arrow(_), args } = tables.node(ty) {
        arguments.push(args[0]);
        ty = args[1];
    }
    while let Some(n) =
        arguments.iter().position(|&argument| tables.node(argument).head == Head::Product)
    {
        let tuple = arguments.swap_remove(n);
        arguments.extend(&tables.node(tuple).args);
    }
    let others = |n: usize| {
        arguments
            .iter()
            .enumerate()
            .filter(move |&(own, _)| own != n)
            .map(|(_, &argument)| argument)
    };
    let is_lone = |part: TypeId, rest: &mut dyn Iterator<Item = TypeId>| {
        matches!(tables.node(part).head, Head::Var(_))
            && !rest.flat_map(|other| tables.parts(other)).any(|other| other == part)
    };
    is_lone(ty, &mut others(usize::MAX))
        || (0..arguments.len()).any(|n| is_lone(arguments[n], &mut others(n).chain([ty])))
}

impl Wanted {
    /// The closest way in which an expanded type fits. `cut` is set if the search ran out of steps.
    pub fn fit(&self, tables: &mut Tables, ty: TypeId, cut: &mut bool) -> Option<Fit> {
        let query = tables.expanded(self.ty);
        let labelled = explicit(tables, query);
        let (plain, mut best): (TypeId, Option<Fit>) = (erased(tables, labelled), None);
        for called in calls(tables, ty) {
            let (own, is_closed) = (erased(tables, called), !self.wildcards.contains(&true));
            let mut fit =
                is_closed.then(|| self.isomorphic(tables, [called, called, labelled])).flatten();
            if fit.is_none() && best.is_none() {
                let mut matcher = Matcher {
                    tables,
                    wildcards: &self.wildcards,
                    distributes: self.distributes,
                    bindings: Default::default(),
                    steps: 0,
                };
                let types = matcher
                    .matches(own, plain)
                    .then(|| [matcher.applied(called), matcher.applied(labelled)]);
                *cut |= matcher.was_cut_short();
                fit = types.and_then(|[instance, query]| {
                    self.isomorphic(tables, [called, instance, query])
                });
            }
            best = best.into_iter().chain(fit).min_by_key(|fit| (fit.closeness, fit.size));
        }
        best
    }

    fn isomorphic(
        &self,
        tables: &mut Tables,
        [called, instance, query]: [TypeId; 3],
    ) -> Option<Fit> {
        let axioms = Axioms { split: true, distribute: self.distributes };
        let mut forest =
            Forest::new(tables, &Pair { left: instance, right: query, names: Vec::new() }, axioms)
                .ok()?;
        let partners = forest.match_coordinates().ok()?.ok()?;
        let adapter =
            witness::adapter(tables, &forest, [instance, query], &partners, AssumptionId(0))
                .ok()?;
        let closeness = match adapter {
            _ if in_order(tables, called) != in_order(tables, instance) => Closeness::General,
            Lambda::Node(Form::Assumed(_), _) => Closeness::Same,
            _ => Closeness::Isomorphic,
        };
        let is_catch_all = closeness == Closeness::General && is_catch_all(tables, called);
        Some(Fit {
            closeness,
            is_catch_all,
            size: adapter.size(),
            called,
            instance,
            query,
            forest,
            partners,
        })
    }
}

/// A type with its variables numbered as they occur.
fn in_order(tables: &mut Tables, ty: TypeId) -> TypeId {
    let levels = tables.variables(ty);
    tables.rebuild(ty, &mut |tables, head, args, _| match head {
        Head::Var(level) => tables.ty(
            Head::Var(levels.iter().take_while(|&&own| own != level).fold(0, |n, _| n + 1)),
            &[],
        ),
        _ => tables.ty(head, args),
    })
}

/// A certificate with an adapter for each value: a name, its declared type, and how that fits.
pub(super) fn certificate(
    mut tables: Tables,
    wanted: &Wanted,
    hits: Vec<(&str, bool, TypeId, Fit)>,
) -> Result<Certificate> {
    let (mut adapters, single) = (Vec::new(), hits.len() == 1);
    for (n, (name, is_schematic, declared, fit)) in (1..).zip(hits) {
        let (value, ty) =
            (AssumptionId(next_id(&tables.program.assumptions)), in_order(&mut tables, declared));
        let assumption = Assumption { name: tables.name(name), ty, raises: false };
        tables.program.assumptions.push(assumption);
        let [called, left, right] =
            [fit.called, fit.instance, fit.query].map(|ty| erased(&mut tables, ty));
        let (variables, unnamed) = (tables.variables(called), tables.name("_"));
        let mut names = wanted.names.clone();
        names.resize(
            variables.iter().map(|&level| level as usize + 1).fold(names.len(), usize::max),
            unnamed,
        );
        let scheme = tables
            .quantify(called, &variables.iter().map(|&level| (level, unnamed)).collect::<Vec<_>>());
        let types = Pair { left, right, names };
        let witnesses = witness::both(&mut tables, &fit.forest, &types, &fit.partners)?
            .map(|witness| witness.emit(&mut tables));
        let body = witness::adapter(
            &mut tables,
            &fit.forest,
            [fit.instance, fit.query],
            &fit.partners,
            value,
        )?
        .emit(&mut tables);
        let stem = if is_schematic { "schematic" } else { "adapter" };
        let variable =
            Form::Variable(tables.name(&if single { stem.into() } else { format!("{stem}{n}") }));
        let pattern = tables.term(variable, []);
        let item =
            tables.term(Form::Define { recursive: false, names: [].into() }, [pattern, body]);
        tables.program.items.push(item);
        tables.program.exports.push(Export::Value(pattern));
        let query = if wanted.wildcards.contains(&true) {
            implicit(&mut tables, fit.query)
        } else {
            wanted.ty
        };
        adapters.push(Adapter { export: (pattern, query), scheme, types, witnesses });
    }
    let lowered = Lowered::of(tables);
    elaborate(lowered, |inference, claims| {
        adapters
            .into_iter()
            .try_for_each(|adapter| inference.adapter(adapter).map(|own| claims.extend(own)))
    })
}

/// The inverse of `explicit`.
fn implicit(tables: &mut Tables, ty: TypeId) -> TypeId {
    relabelled(tables, ty, |tables, label, [from, to]| {
        let from = if let Label::Optional(_) = label {
            tables.node(from).args.first().copied().unwrap_or(from)
        } else {
            from
        };
        tables.ty(Head::Arrow(label), &[from, to])
    })
}
