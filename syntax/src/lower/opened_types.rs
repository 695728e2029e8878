//! `M.(t)`, which is `t` with `M.` before each name that `M` has.

use super::Lowering;
use super::modules::At;
use crate::Result;
use crate::ast::{PackageType, Path, Type, TypeKind};
use typecert_kernel::{ModuleId, Space};

/// A module that is open, with a path that means it outside all the opens.
pub(super) struct Opened<'a> {
    module: ModuleId,
    path: Path<'a>,
}

impl<'a> Lowering<'a> {
    /// A type that means, outside all opens, what this one does under them.
    pub(super) fn without_opens(
        &mut self,
        ty: &Type<'a>,
        opens: &mut Vec<Opened<'a>>,
        at: Option<At>,
    ) -> Result<Type<'a>> {
        let kind = match ty.kind {
            TypeKind::Open(path) => {
                let path = self.outside_opens(path, Space::Module, opens)?;
                let module = self.structure_path(&path, at)?.module;
                opens.push(Opened { module, path });
                let body = self.nested(ty.span, |this| this.without_opens(&ty.args[0], opens, at));
                opens.pop();
                return body;
            }
            TypeKind::Named(path) => {
                TypeKind::Named(self.arena.alloc(self.outside_opens(path, Space::Type, opens)?))
            }
            TypeKind::Package(package) => {
                let signature = self.outside_opens(&package.signature, Space::ModuleType, opens)?;
                TypeKind::Package(self.arena.alloc(PackageType { signature, ..*package }))
            }
            kind => kind,
        };
        let mut args = Vec::with_capacity(ty.args.len());
        for arg in ty.args {
            args.push(self.nested(arg.span, |this| this.without_opens(arg, opens, at))?);
        }
        Ok(Type { kind, args: self.arena.alloc_slice_copy(&args), span: ty.span })
    }

    /// Likewise for a path to something in this space. The argument of a functor is a path too.
    fn outside_opens(
        &mut self,
        path: &Path<'a>,
        space: Space,
        opens: &[Opened<'a>],
    ) -> Result<Path<'a>> {
        let mut words = Vec::new();
        let mut starts_path = true;
        for (position, &word) in path.modules.iter().chain([&path.name]).enumerate() {
            if starts_path {
                let space = if position == path.modules.len() { space } else { Space::Module };
                words.extend(self.qualifier_for(word, space, opens)?);
            }
            words.push(word);
            starts_path = word == "(";
        }
        self.spend(words.len() + opens.len(), path.span)?;
        words.pop();
        Ok(Path { modules: self.arena.alloc_slice_copy(&words), ..*path })
    }

    /// The words of the innermost open module that has a name, if any has it.
    fn qualifier_for(
        &mut self,
        name: &'a str,
        space: Space,
        opens: &[Opened<'a>],
    ) -> Result<Vec<&'a str>> {
        for &Opened { module, path } in opens.iter().rev() {
            if self.has(module, space, name)? {
                return Ok([path.modules, &[path.name]].concat());
            }
        }
        Ok(Vec::new())
    }
}
