//! Discharges one certificate's assumptions by the claims of others. A certificate called `a.cert`
//! speaks for the module `A`. The kernel checks that each assumed type is an instance of a claimed one.

use crate::certify;
use rustc_hash::{FxHashMap, FxHashSet};
use std::path::Path;
use typecert_kernel::*;
use typecert_syntax::lower::is_unnamed;
use typecert_syntax::print::{Entry, Names};
use typecert_syntax::{Class, Result, Tables, deeper, module_name, next_id};

pub struct Unit<'a> {
    pub path: &'a Path,
    pub theorem: Theorem,
}

pub struct Assumed<'a> {
    pub entry: Entry,
    pub user: &'a Path,
    /// The certificate that proves it, if one does.
    pub provider: Option<&'a Path>,
}

impl Unit<'_> {
    fn program(&self) -> &Program {
        &self.theorem.certificate().program
    }

    fn module(&self) -> String {
        module_name(self.path)
    }

    /// The name of each assumption, in the order in which they are listed.
    fn assumed(&self) -> impl Iterator<Item = &str> {
        let program = self.program();
        let types = program
            .declarations
            .iter()
            .filter(|declaration| declaration.assumed)
            .map(|declaration| declaration.name);
        types
            .chain(program.assumptions.iter().map(|assumption| assumption.name))
            .map(|name| program.names[name.index()].as_str())
    }

    /// An outside type's name as other files know it: a functor's argument may be this file's module.
    fn global(&self, name: &str) -> String {
        let program = self.program();
        let is_own = |path: &str| {
            let first = first_module(path);
            program.exports.iter().any(|export| matches!(export, Export::Module { name, .. } if program.names[name.index()] == first))
        };
        let qualified = |(n, path): (usize, &str)| {
            if n > 0 && is_own(path) { format!("{}.{path}", self.module()) } else { path.into() }
        };
        name.split_inclusive('(').enumerate().map(qualified).collect()
    }
}

fn first_module(path: &str) -> &str {
    path.split(['.', '(', ')']).next().unwrap_or(path)
}

/// Every assumption of every certificate. Those that lie on a circle of files all remain.
pub fn link<'a>(units: &[Unit<'a>]) -> Result<Vec<Assumed<'a>>> {
    let mut named: FxHashMap<String, Vec<usize>> = FxHashMap::default();
    let is_ocaml = |n: &usize| {
        units[*n].program().system == System::Ocaml && units[*n].program().order.is_empty()
    };
    (0..units.len())
        .filter(is_ocaml)
        .for_each(|n| named.entry(units[n].module()).or_default().push(n));
    let resolve = |user: usize, module: &str| {
        let all = named.get(module).filter(|_| is_ocaml(&user))?;
        all.iter()
            .find(|&&n| units[n].path.parent() == units[user].path.parent())
            .or(all.first().filter(|_| all.len() == 1))
            .copied()
    };
    let providers = |user: usize| {
        units[user].assumed().filter_map(|name| resolve(user, name.split_once('.')?.0)).collect()
    };
    let needs: Vec<std::collections::BTreeSet<usize>> = (0..units.len()).map(providers).collect();
    let mut all = Vec::new();
    for (n, user) in units.iter().enumerate() {
        let entries = Names::new(user.program()).assumptions()?;
        let mut own: Vec<Assumed> = entries
            .into_iter()
            .map(|entry| Assumed { entry, user: user.path, provider: None })
            .collect();
        for &provider in needs[n].iter().filter(|&&provider| !reaches(&needs, provider, n)) {
            let agree = |module: &str| resolve(n, module) == resolve(provider, module);
            let proved = Bridge::new(user, &units[provider], agree).discharge()?;
            own.iter_mut()
                .zip(proved)
                .filter(|pair| pair.1)
                .for_each(|(assumed, _)| assumed.provider = Some(units[provider].path));
        }
        all.extend(own);
    }
    Ok(all)
}

fn reaches(needs: &[std::collections::BTreeSet<usize>], from: usize, to: usize) -> bool {
    let (mut seen, mut pending) = (FxHashSet::default(), vec![from]);
    while let Some(next) = pending.pop() {
        pending.extend(seen.insert(next).then_some(&needs[next]).into_iter().flatten());
    }
    seen.contains(&to)
}

/// Carries the user's types into the provider's tables.
struct Bridge<'a> {
    user: &'a Unit<'a>,
    provider: &'a Unit<'a>,
    from: Tables,
    to: Tables,
    /// The provider's types, and those that it assumes, by the names that other files use.
    offered: FxHashMap<String, DeclId>,
    carried: FxHashMap<TypeId, TypeId>,
}

fn types_of(program: &Program) -> Tables {
    Tables::of(Program {
        terms: Vec::new(),
        items: Vec::new(),
        exports: Vec::new(),
        ..program.clone()
    })
}

impl<'a> Bridge<'a> {
    /// Two folders may each have a module of one name, so the files must `agree` on which is meant.
    fn new(user: &'a Unit<'a>, provider: &'a Unit<'a>, agree: impl Fn(&str) -> bool) -> Bridge<'a> {
        let (to, module, mut offered) =
            (types_of(provider.program()), provider.module(), FxHashMap::default());
        let exported = provider.program().exports.iter().flat_map(|export| {
            if let Export::Types { declarations, .. } = export { &declarations[..] } else { &[] }
        });
        let exported: FxHashSet<&DeclId> = exported.collect();
        for (id, declaration) in (0..).map(DeclId).zip(&to.program.declarations) {
            match to.text(declaration.name) {
                name if declaration.assumed && !is_unnamed(name) => {
                    let name = provider.global(name);
                    if name.split('(').map(first_module).all(&agree) {
                        offered.insert(name, id);
                    }
                }
                name if exported.contains(&id) || to.is_inline(id) => {
                    _ = offered.insert(format!("{module}.{name}"), id)
                }
                _ => {}
            }
        }
        Bridge {
            user,
            provider,
            from: types_of(user.program()),
            to,
            offered,
            carried: FxHashMap::default(),
        }
    }

    fn counterpart(&self, id: DeclId) -> Option<DeclId> {
        let own = self.from.declaration(id);
        let found = self.offered.get(&self.user.global(self.from.text(own.name))).copied();
        found.filter(|&found| {
            let shape = |one: &Declaration| (one.parameters.len(), one.kind == Kind::Exception);
            own.assumed && shape(self.to.declaration(found)) == shape(own)
        })
    }

    /// A type with its abbreviations expanded, unless it has a weak variable, or the provider cannot write it.
    fn carry(&mut self, ty: TypeId) -> Option<TypeId> {
        let ty = self.from.expanded(ty);
        if let Some(&known) = self.carried.get(&ty) {
            return Some(known);
        }
        let Type { head, args } = self.from.node(ty).clone();
        let args: Vec<TypeId> =
            deeper(|| args.iter().map(|&arg| self.carry(arg)).collect::<Option<_>>())?;
        if !head.is_binder() && args.iter().any(|&arg| self.to.is_quantified(arg)) {
            return None;
        }
        let mut name = |name: Name| self.to.name(self.from.text(name));
        let head = match head {
            Head::Arrow(Label::Labelled(label)) => Head::Arrow(Label::Labelled(name(label))),
            Head::Arrow(Label::Optional(label)) => Head::Arrow(Label::Optional(name(label))),
            Head::Con(id) if self.from.declaration(id).kind == Kind::Exception => {
                Head::Con(builtin::EXN)
            }
            Head::Con(id) if id.0 >= builtin::COUNT => {
                Head::Con(self.counterpart(id).or_else(|| self.unknown(id))?)
            }
            Head::Weak(_) | Head::Named(_) | Head::Hole(_) => return None,
            head => head,
        };
        let carried = self.to.ty(head, &args);
        let carried = self.to.expanded(carried);
        Some(*self.carried.entry(ty).or_insert(carried))
    }

    /// An outside type that the provider never mentions may still stand for one of its variables.
    fn unknown(&mut self, id: DeclId) -> Option<DeclId> {
        let own = Some(self.from.declaration(id)).filter(|own| own.assumed)?;
        let new = self.to.declare(Declaration::new(
            builtin::ALPHA,
            vec![(builtin::ALPHA, Variance::BOTH); own.parameters.len()],
        ));
        self.offered.insert(self.user.global(self.from.text(own.name)), new);
        Some(new)
    }

    fn is_equal(&mut self, assumed: TypeId, actual: TypeId) -> bool {
        self.carry(assumed) == Some(self.to.expanded(actual))
    }

    /// Whether the provider declares a type as the user assumes, but for what an interface may hide.
    fn declares(&mut self, id: DeclId) -> bool {
        let Some(found) = self.counterpart(id).filter(|&found| {
            found.index() < self.provider.program().declarations.len()
                && !self.to.declaration(found).assumed
        }) else {
            return false;
        };
        let (own, actual) = (self.from.declaration(id).clone(), self.to.declaration(found).clone());
        let parameters: Vec<TypeId> = (0..)
            .zip(&own.parameters)
            .map(|(level, _)| self.to.ty(Head::Var(level), &[]))
            .collect();
        let itself = self.to.ty(Head::Con(found), &parameters);
        let mut is_same = |one: &Component, other: &Component| {
            (self.from.text(one.name), one.mutable, one.types.len())
                == (self.to.text(other.name), other.mutable, other.types.len())
                && one
                    .types
                    .iter()
                    .zip(&other.types)
                    .all(|(&one, &other)| self.is_equal(one, other))
        };
        let is_represented = own.kind == actual.kind
            && (own.private || !actual.private)
            && own.components.len() == actual.components.len()
            && own
                .components
                .iter()
                .zip(&actual.components)
                .all(|(one, other)| is_same(one, other));
        (is_represented || own.kind == Kind::Abstract)
            && own
                .parameters
                .iter()
                .zip(&actual.parameters)
                .all(|(one, other)| one.1.includes(other.1))
            && own.manifest.is_none_or(|manifest| {
                self.is_equal(manifest, itself)
                    || (own.private
                        && actual.manifest.is_some_and(|hidden| self.is_equal(manifest, hidden)))
            })
    }

    /// The types for a claim's variables that make it the assumed type, if there are any.
    fn arguments(&self, claimed: TypeId, assumed: TypeId) -> Option<Vec<(u32, TypeId)>> {
        let (mut found, mut seen, mut pending) =
            (std::collections::BTreeMap::new(), FxHashSet::default(), vec![(claimed, assumed)]);
        while let Some(pair) = pending.pop() {
            match (self.to.node(pair.0), self.to.node(pair.1)) {
                _ if !seen.insert(pair) => {}
                (&Type { head: Head::Var(level), .. }, _)
                    if *found.entry(level).or_insert(pair.1) == pair.1
                        && !self.to.is_quantified(pair.1) => {}
                (one, other)
                    if one.head == other.head
                        && one.args.len() == other.args.len()
                        && !matches!(one.head, Head::Var(_) | Head::Forall(_)) =>
                {
                    pending.extend(one.args.iter().copied().zip(other.args.iter().copied()))
                }
                _ => return None,
            }
        }
        Some(found.into_iter().collect())
    }

    /// For each of the user's assumptions, whether the provider proves it.
    fn discharge(mut self) -> Result<Vec<bool>> {
        let (user, provider) = (self.user.program(), self.provider.theorem.certificate());
        let mut proved: Vec<bool> = (0..)
            .map(DeclId)
            .zip(&user.declarations)
            .filter(|pair| pair.1.assumed)
            .map(|(id, _)| self.declares(id))
            .collect();
        let (names, module, mut offered) =
            (Names::new(&provider.program), self.provider.module(), FxHashMap::default());
        for export in &provider.program.exports {
            if let Export::Value(term) | Export::External { term, .. } = export {
                offered.insert(format!("{module}.{}", names.exported(export)), *term);
            }
        }
        let claimed: FxHashMap<TermId, TypeId> = provider
            .claims
            .iter()
            .filter_map(|claim| {
                if let Claim::Value { term, ty, .. } = *claim { Some((term, ty)) } else { None }
            })
            .collect();
        let (mut steps, mut claims) = (Vec::new(), Vec::new());
        for assumption in &user.assumptions {
            let ty = offered
                .get(&user.names[assumption.name.index()])
                .and_then(|term| claimed.get(term))
                .filter(|_| !assumption.raises);
            let claim = ty.and_then(|&ty| self.instance(ty, assumption.ty, &mut steps));
            proved.push(claim.is_some());
            claims.extend(claim);
        }
        if !claims.is_empty() {
            certify(
                Certificate { program: self.to.program, comparisons: Vec::new(), steps, claims },
                Class::Internal,
            )?;
        }
        Ok(proved)
    }

    fn instance(
        &mut self,
        claimed: TypeId,
        assumed: TypeId,
        steps: &mut Vec<Step>,
    ) -> Option<Claim> {
        let (claimed, right) = (self.to.expanded(claimed), self.carry(assumed)?);
        let (levels, arguments): (Vec<u32>, Vec<TypeId>) =
            self.arguments(claimed, right)?.into_iter().unzip();
        let left = self.to.quantify(
            claimed,
            &levels.iter().map(|&level| (level, builtin::ALPHA)).collect::<Vec<_>>(),
        );
        let (first, count) =
            (next_id(steps), self.to.variables(right).into_iter().max().map_or(0, |last| last + 1));
        let step = |rule: Rule, premises: &[StepId], types: &[TypeId]| Step {
            rule,
            context: Some(StepId(first)),
            term: None,
            premises: premises.into(),
            types: types.into(),
            numbers: [].into(),
        };
        steps.push(Step { context: None, numbers: [count].into(), ..step(Rule::Fresh, &[], &[]) });
        steps.extend([
            step(Rule::InstSame, &[], &[right]),
            step(Rule::InstLeft, &[StepId(first + 1)], &[&[left], &arguments[..]].concat()),
        ]);
        Some(Claim::Instance {
            types: Pair { left, right, names: vec![builtin::ALPHA; count as usize] },
            solution: Vec::new(),
            step: StepId(first + 2),
        })
    }
}
