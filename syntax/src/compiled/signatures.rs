//! Signatures and module types.

use super::declarations::{parameter_list, unused_parameters};
use super::heap::{Case, Value};
use super::names::names_row;
use super::scope::Local;
use super::writer::Writer;
use super::{Release, gap, misshapen};
use crate::Result;
use typecert_kernel::Space;

// The constructors of `Types.signature_item`.
const VALUE: Case = Case::Block(0);
const TYPE: Case = Case::Block(1);
const EXTENSION: Case = Case::Block(2);
const MODULE: Case = Case::Block(3);
const MODULE_TYPE: Case = Case::Block(4);
const CLASS: Case = Case::Block(5);
const CLASS_TYPE: Case = Case::Block(6);

// Those of `Types.module_type`.
const NAMED: Case = Case::Block(0);
const SIGNATURE: Case = Case::Block(1);
const FUNCTOR: Case = Case::Block(2);
const ALIAS: Case = Case::Block(3);

// Those of `Types.rec_status`.
const NOT_RECURSIVE: Case = Case::Constant(0);
const CONTINUES: Case = Case::Constant(2);

/// Whether an item is no member of its signature. Its last field says so.
fn is_hidden(item: Value) -> Result<bool> {
    match item.case()? {
        VALUE | MODULE_TYPE => item.fields::<3>()?[2].is_set(),
        MODULE => item.fields::<5>()?[4].is_set(),
        _ => item.fields::<4>()?[3].is_set(),
    }
}

/// Whether an item is a type, and how it stands to the others of its group.
fn recursion(item: Value) -> Result<Option<Case>> {
    if item.case()? == TYPE { item.fields::<3>()?[2].case().map(Some) } else { Ok(None) }
}

impl<'a> Writer<'a> {
    pub fn signature(&mut self, signature: Value<'a>) -> Result<()> {
        let mark = self.scope.mark();
        let items = signature.list()?;
        let mut rest = &items[..];
        while let Some(&first) = rest.first() {
            let mut length = 1;
            if let Some(status) = recursion(first)? {
                while length < rest.len() && recursion(rest[length])? == Some(CONTINUES) {
                    length += 1;
                }
                self.type_group(&rest[..length], status != NOT_RECURSIVE)?;
            } else if matches!(first.case()?, CLASS | CLASS_TYPE) {
                length = self.class_group(rest)?;
            } else if !is_hidden(first)? {
                self.item(first)?;
                self.write(&["\n"])?;
            }
            rest = &rest[length..];
        }
        self.scope.restore(mark);
        Ok(())
    }

    fn type_group(&mut self, items: &[Value<'a>], is_recursive: bool) -> Result<()> {
        let mut group = Vec::new();
        for &item in items {
            let [identifier, declaration] = item.fields()?;
            if !is_hidden(item)? && !names_row(identifier.first()?)? {
                group.push((Local::new(Space::Type, identifier)?, declaration));
            }
        }
        if is_recursive {
            for &(local, _) in &group {
                self.scope.bind(local);
            }
        }
        let mut keyword = if is_recursive { "type " } else { "type nonrec " };
        for &(local, declaration) in &group {
            self.write(&[std::mem::replace(&mut keyword, "and ")])?;
            self.type_declaration(local, declaration)?;
            self.write(&["\n"])?;
        }
        for (local, declaration) in group {
            if !is_recursive {
                self.scope.bind(local);
            }
            self.second_type_name(local, declaration)?;
        }
        Ok(())
    }

    fn second_type_name(&mut self, local: Local<'a>, declaration: Value<'a>) -> Result<()> {
        let Some(second) = self.scope.second_name(local) else { return Ok(()) };
        let list = parameter_list(&unused_parameters(declaration.first()?.list()?.len()));
        self.write(&["type ", &list, &second, " := ", &list, local.name, "\n"])
    }

    /// The classes or the class types that start a list of items. Returns how many items they take:
    /// a class is followed by its class type, and that by the type of its objects.
    fn class_group(&mut self, items: &[Value<'a>]) -> Result<usize> {
        let case = items[0].case()?;
        let (mut keyword, sign, distance) =
            if case == CLASS { ("class ", ":", 2) } else { ("class type ", "=", 1) };
        let mut group = Vec::new();
        let mut length = 0;
        while let Some(&item) = items.get(length)
            && item.case()? == case
            && (length == 0 || item.fields::<3>()?[2].case()? == CONTINUES)
        {
            let objects = items.get(length + distance).ok_or_else(misshapen)?;
            if !is_hidden(item)? {
                group.push((Local::new(Space::Type, objects.first()?)?, item.fields::<2>()?[1]));
            }
            length += distance + 1;
            // OCaml 4 adds the type `#c`.
            length += usize::from(self.release < Release::FiveThree);
        }
        for &(local, _) in &group {
            self.scope.bind(local);
        }
        for &(local, declaration) in &group {
            self.write(&[std::mem::replace(&mut keyword, "and ")])?;
            self.class(local.name, declaration, sign)?;
            self.write(&["\n"])?;
        }
        for (local, declaration) in group {
            self.second_type_name(local, declaration)?;
        }
        Ok(length.min(items.len()))
    }

    /// An item other than a type or a class.
    fn item(&mut self, item: Value<'a>) -> Result<()> {
        let [identifier, declaration] = item.fields()?;
        match item.case()? {
            VALUE => self.value(identifier, declaration),
            EXTENSION => self.extension(identifier, declaration),
            MODULE => self.submodule(item),
            MODULE_TYPE => {
                let local = Local::new(Space::ModuleType, identifier)?;
                self.write(&["module type ", local.name])?;
                if let Some(definition) = declaration.first()?.option()? {
                    self.write(&[" = "])?;
                    self.module_type(definition)?;
                }
                self.bind_part("module type", local)
            }
            _ => Err(misshapen()),
        }
    }

    fn submodule(&mut self, item: Value<'a>) -> Result<()> {
        let [identifier, _presence, declaration, recursion] = item.fields()?;
        let local = Local::new(Space::Module, identifier)?;
        let signature = declaration.first()?;
        self.write(&["module ", local.name])?;
        if recursion.case()? != NOT_RECURSIVE {
            self.write(&[" : "])?;
            self.gap(gap::RECURSIVE_MODULE)?;
        } else if signature.case()? == ALIAS
            && let Some(path) = self.path(Space::Module, signature.first()?)?
            && !path.contains('(')
        {
            self.write(&[" = ", &path])?;
        } else {
            self.write(&[" : "])?;
            self.module_type(signature)?;
        }
        self.bind_part("module", local)
    }

    /// Brings a module or a module type into scope, and declares its second name if it has one.
    fn bind_part(&mut self, keyword: &str, local: Local<'a>) -> Result<()> {
        self.scope.bind(local);
        let Some(second) = self.scope.second_name(local) else { return Ok(()) };
        self.write(&["\n", keyword, " ", &second, " := ", local.name])
    }

    fn module_type(&mut self, module_type: Value<'a>) -> Result<()> {
        self.nested(|this| match module_type.case()? {
            NAMED => match this.path(Space::ModuleType, module_type.first()?)? {
                Some(path) => this.write(&[&path]),
                None => this.gap(gap::HIDDEN),
            },
            SIGNATURE => {
                this.write(&["sig\n"])?;
                this.signature(module_type.first()?)?;
                this.write(&["end"])
            }
            FUNCTOR => this.functor(module_type),
            ALIAS => this.gap(gap::ALIAS),
            _ => Err(misshapen()),
        })
    }

    fn functor(&mut self, functor: Value<'a>) -> Result<()> {
        let [parameter, result] = functor.fields()?;
        let mark = self.scope.mark();
        self.write(&["functor ("])?;
        if parameter.case()? != Case::Constant(0) {
            let [identifier, signature] = parameter.fields()?;
            let local =
                identifier.option()?.map(|own| Local::new(Space::Module, own)).transpose()?;
            // No item can follow a parameter, so one that is shadowed has only its second name.
            let name =
                local.map(|local| self.scope.second_name(local).unwrap_or(local.name.into()));
            self.write(&[name.as_deref().unwrap_or("_"), " : "])?;
            self.module_type(signature)?;
            if let Some(local) = local {
                self.scope.bind(local);
            }
        }
        self.write(&[") -> "])?;
        self.module_type(result)?;
        self.scope.restore(mark);
        Ok(())
    }
}
