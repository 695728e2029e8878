//! The names by which an index knows types and module types. No two of a kind share one.

use rustc_hash::FxHashMap;
use typecert_kernel::{DeclId, Home, ModuleId, Program, Role};
use typecert_syntax::lower::Catalogue;
use typecert_syntax::print::PublicNames;

pub(super) struct FullNames {
    /// One for each declaration. The type of a package has the name of its module type.
    declarations: Vec<String>,
    module_types: FxHashMap<ModuleId, String>,
}

impl FullNames {
    pub fn new(catalogue: &Catalogue) -> FullNames {
        let program = &catalogue.tables.program;
        let remoteness = remoteness(program);
        let public = PublicNames::new(program);

        let mut claims = Vec::new();
        for (id, name) in (0..).map(ModuleId).zip(&catalogue.module_names) {
            if program.role(id) == Some(Role::ModuleType) {
                claims.push((remoteness[id.index()], id, public.path(name)));
            }
        }
        let module_types: FxHashMap<ModuleId, String> = distinct(claims).collect();

        let mut declarations = vec![String::new(); program.declarations.len()];
        let mut claims = Vec::new();
        for (position, declaration) in program.declarations.iter().enumerate() {
            let name = public.path(catalogue.tables.text(declaration.name));
            match declaration.home {
                Some(Home::Package { signature, .. }) => {
                    declarations[position] = module_types[&signature].clone();
                }
                Some(Home::Member { module, .. }) => {
                    claims.push((remoteness[module.index()], position, name));
                }
                _ => claims.push((0, position, name)),
            }
        }
        for (position, name) in distinct(claims) {
            declarations[position] = name;
        }
        FullNames { declarations, module_types }
    }

    pub fn declaration(&self, id: DeclId) -> &str {
        &self.declarations[id.index()]
    }

    pub fn module_type(&self, id: ModuleId) -> &str {
        &self.module_types[&id]
    }
}

/// For each module, how many signatures it is within. What a module owns shares its name with what
/// the module's signature was made from, and has the better claim to it.
fn remoteness(program: &Program) -> Vec<usize> {
    let mut counts: Vec<usize> = Vec::with_capacity(program.modules.len());
    for id in (0..).map(ModuleId).take(program.modules.len()) {
        let around = program.parent(id).map_or(0, |parent| counts[parent.index()]);
        let is_signature = matches!(program.role(id), Some(Role::ModuleType | Role::Template));
        counts.push(around + usize::from(is_signature));
    }
    counts
}

/// Gives each owner the name that it claims, the least remote first. The second to be called `t`
/// becomes `t_2`, and so on.
fn distinct<Owner: Ord>(
    mut claims: Vec<(usize, Owner, String)>,
) -> impl Iterator<Item = (Owner, String)> {
    claims.sort();
    let mut uses: FxHashMap<String, usize> = FxHashMap::default();
    claims.into_iter().map(move |(_, owner, name)| {
        let count = uses.entry(name.clone()).or_default();
        *count += 1;
        (owner, if *count == 1 { name } else { format!("{name}_{count}") })
    })
}
