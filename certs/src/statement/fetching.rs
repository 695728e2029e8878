//! Lowering lists only what it needs of other files and of copies, and inference needs more. So the
//! file's tables are asked for each thing that the certificate mentions.
//!
//! The certificate chooses only the questions. A look-up that fails is no error here: what was
//! asked for then has no partner, and is refused for that.

use super::partners::{home_in_file, location_in_file};
use typecert_kernel::{
    Assumption, Declaration, Home, Location, ModuleId, Name, Program, Shape, Space, System,
};
use typecert_syntax::Result;
use typecert_syntax::lower::Lowering;
use typecert_syntax::print::is_identifier;

/// Adds to the file's tables whatever they can have of the stated ones.
pub(super) fn fetch(lowering: &mut Lowering, stated: &Program) -> Result<()> {
    if lowering.program().system == System::Ocaml && !stated.modules.is_empty() {
        Fetcher { lowering, stated, modules: Vec::new() }.fetch_all();
    }
    for declaration in &stated.declarations {
        if declaration.assumed && declaration.home.is_none() {
            lowering.mention(&stated.names[declaration.name.index()]);
        }
    }
    lowering.finish_bodies()?;
    // A look-up that was cut short by the limit says nothing about the certificate.
    lowering.work(0)
}

struct Fetcher<'a, 'text> {
    lowering: &'a mut Lowering<'text>,
    stated: &'a Program,
    /// The file's module for each stated one so far.
    modules: Vec<Option<ModuleId>>,
}

impl Fetcher<'_, '_> {
    fn fetch_all(&mut self) {
        let stated = self.stated;
        for name in &stated.names {
            self.lowering.tables().name(name);
        }
        for module in &stated.modules {
            let fetched = self.module(module.location);
            self.modules.push(fetched);
        }
        for (position, module) in stated.modules.iter().enumerate() {
            if let Some(fetched) = self.modules[position] {
                self.entries(fetched, &module.shape);
            }
        }
        for declaration in &stated.declarations {
            self.declaration(declaration);
        }
        for assumption in &stated.assumptions {
            self.assumption(assumption);
        }
    }

    fn module(&mut self, stated: Location) -> Option<ModuleId> {
        let tables = self.lowering.tables();
        let name_in_file = |name: Name| tables.known_name(&self.stated.names[name.index()]);
        let location = location_in_file(stated, &self.modules, name_in_file)?;
        match location {
            Location::Top => {}
            Location::File { name, standard } => {
                let name = tables.text(name).to_owned();
                // Any other text might lead out of the folders of interfaces.
                if is_identifier(&name) {
                    _ = self.lowering.file(&name, standard);
                }
            }
            Location::Part { parent, role, key } => _ = self.lowering.part(parent, role, key),
            Location::Applied { functor, argument } => _ = self.lowering.applied(functor, argument),
        }
        self.lowering.located(location)
    }

    fn entries(&mut self, module: ModuleId, stated: &Shape) {
        let Shape::Structure { entries, complete } = stated else { return };
        if self.lowering.program().module(module).location == Location::Top && *complete {
            self.lowering.list_top();
        } else if *complete {
            _ = self.lowering.complete(module);
        } else {
            for entry in entries {
                let name = &self.stated.names[entry.name.index()];
                match entry.space {
                    Space::Value => _ = self.lowering.value_of(module, name),
                    space => _ = self.lowering.find(module, space, name),
                }
            }
        }
    }

    fn declaration(&mut self, stated: &Declaration) {
        let tables = self.lowering.tables();
        let name_in_file = |name: Name| tables.known_name(&self.stated.names[name.index()]);
        // An inline record comes with its constructor, so no declaration is needed for it.
        match stated
            .home
            .as_ref()
            .and_then(|home| home_in_file(home, &self.modules, &[], name_in_file))
        {
            Some(Home::Member { module, key }) => {
                _ = self.lowering.declaration_of(module, stated.space(), key);
            }
            Some(Home::Package { signature, constrained }) => {
                self.lowering.package(signature, constrained);
            }
            Some(Home::Inline(_)) | None => {}
        }
    }

    fn assumption(&mut self, stated: &Assumption) {
        let Some((module, name)) = stated.home else { return };
        // Nothing is assumed of the program's own modules, even where a library gives their type.
        if let Some(module) = self.modules[module.index()]
            && self.lowering.is_foreign(module)
        {
            _ = self.lowering.foreign_value(module, &self.stated.names[name.index()]);
        }
    }
}
