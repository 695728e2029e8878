//! Class files, and archives of them.

use super::{Class, Method};
use cafebabe::attributes::{AttributeData, InnerClassAccessFlags};
use cafebabe::descriptors::{FieldDescriptor, FieldType, ReturnDescriptor};
use cafebabe::{ClassAccessFlags, ClassFile, MethodAccessFlags, ParseOptions};
use rustc_hash::FxHashSet;
use std::io::Read;
use std::path::Path;
use typecert_syntax::{Diagnostic, Result};

/// The most that one class, and that all of an archive's, may expand to.
const MAX_CLASS_BYTES: u64 = 16 << 20;
const MAX_ARCHIVE_BYTES: u64 = 512 << 20;

fn unreadable(path: &Path, problem: impl std::fmt::Display) -> Diagnostic {
    Diagnostic::new(
        typecert_syntax::Class::Input,
        format!("cannot read {}: {problem}", path.display()),
    )
}

fn parse(bytes: &[u8]) -> Result<ClassFile<'_>, String> {
    cafebabe::parse_class_with_options(bytes, ParseOptions::default().parse_bytecode(false))
        .map_err(|error| error.to_string())
}

pub(super) fn class_file(path: &Path) -> Result<Vec<Class>> {
    Ok(vec![class(
        &parse(&typecert_syntax::read_bytes(path)?).map_err(|error| unreadable(path, error))?,
    )])
}

/// In a module, only the types of the packages that it exports to all are public.
pub(super) fn archive(path: &Path) -> Result<Vec<Class>> {
    let file = std::fs::File::open(path).map_err(|error| unreadable(path, error))?;
    let mut archive = zip::ZipArchive::new(std::io::BufReader::new(file))
        .map_err(|error| unreadable(path, error))?;
    let (mut classes, mut exported, mut bytes, mut total) =
        (Vec::new(), None::<FxHashSet<String>>, Vec::new(), 0);
    for n in 0..archive.len() {
        let entry = archive.by_index(n).map_err(|error| unreadable(path, error))?;
        let name = String::from_utf8_lossy(entry.name_raw()).into_owned();
        if !name.ends_with(".class") || name.starts_with("META-INF/") {
            continue;
        }
        bytes.clear();
        let length = entry
            .take(MAX_CLASS_BYTES + 1)
            .read_to_end(&mut bytes)
            .map_err(|error| unreadable(path, error))? as u64;
        total += length;
        if length > MAX_CLASS_BYTES || total > MAX_ARCHIVE_BYTES {
            return Err(Diagnostic::limit(format!(
                "a class may expand to {} MiB, and an archive to {} MiB",
                MAX_CLASS_BYTES >> 20,
                MAX_ARCHIVE_BYTES >> 20
            ))
            .about(&path.display().to_string()));
        }
        let file = parse(&bytes)
            .map_err(|error| unreadable(path, format!("{}: {error}", name.escape_debug())))?;
        match file.attributes.iter().find_map(|attribute| {
            if let AttributeData::Module(module) = &attribute.data { Some(module) } else { None }
        }) {
            Some(module) => {
                exported = Some(
                    module
                        .exports
                        .iter()
                        .filter(|export| export.exports_to.is_empty())
                        .map(|export| export.package_name.replace('/', "."))
                        .collect(),
                )
            }
            None => classes.push(class(&file)),
        }
    }
    let hidden: FxHashSet<String> =
        classes.iter().filter(|class| !class.is_public).map(|class| class.name.clone()).collect();
    for class in &mut classes {
        let mut around = class.name.match_indices('.').map(|(end, _)| &class.name[..end]);
        class.is_public &= around.clone().all(|outer| !hidden.contains(outer))
            && exported.as_ref().is_none_or(|packages| {
                around
                    .rfind(|prefix| {
                        !prefix.rsplit('.').next().unwrap_or(prefix).starts_with(char::is_uppercase)
                    })
                    .is_some_and(|package| packages.contains(package))
            });
    }
    Ok(classes)
}

/// As source spells it.
fn name(binary: &str) -> String {
    binary.replace(['/', '$'], ".")
}

fn ty(field: &FieldDescriptor) -> String {
    let element = match &field.field_type {
        FieldType::Object(class) => &name(class),
        FieldType::Byte => "byte",
        FieldType::Char => "char",
        FieldType::Double => "double",
        FieldType::Float => "float",
        FieldType::Integer => "int",
        FieldType::Long => "long",
        FieldType::Short => "short",
        FieldType::Boolean => "boolean",
    };
    element.to_owned() + &"[]".repeat(field.dimensions.into())
}

fn class(file: &ClassFile) -> Class {
    let (mut is_public, mut is_sealed) =
        (file.access_flags.contains(ClassAccessFlags::PUBLIC), false);
    for attribute in &file.attributes {
        match &attribute.data {
            AttributeData::PermittedSubclasses(_) => is_sealed = true,
            AttributeData::InnerClasses(inner) => {
                is_public &= inner.iter().all(|entry| {
                    *entry.inner_class_info != *file.this_class
                        || entry.access_flags.contains(InnerClassAccessFlags::PUBLIC)
                })
            }
            _ => {}
        }
    }
    let is_callable = |flags: MethodAccessFlags| {
        flags.contains(MethodAccessFlags::PUBLIC) && !flags.contains(MethodAccessFlags::STATIC)
    };
    let methods = file
        .methods
        .iter()
        .filter(|method| is_callable(method.access_flags) && !method.name.starts_with('<'))
        .map(|method| Method {
            name: method.name.to_string(),
            parameters: method.descriptor.parameters.iter().map(ty).collect(),
            result: match &method.descriptor.return_type {
                ReturnDescriptor::Return(result) => ty(result),
                ReturnDescriptor::Void => "void".into(),
            },
            is_bridge: method.access_flags.contains(MethodAccessFlags::SYNTHETIC),
        });
    Class {
        name: name(&file.this_class),
        is_public,
        is_open: file.access_flags.contains(ClassAccessFlags::INTERFACE) && !is_sealed,
        supertypes: file
            .super_class
            .iter()
            .chain(&file.interfaces)
            .map(|class| name(class))
            .collect(),
        methods: methods.collect(),
        imports: None,
        instantiated: Vec::new(),
    }
}
