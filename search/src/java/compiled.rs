//! Reads class files, and archives of them.

use super::class::{Class, Method, VOID};
use crate::files::unreadable;
use cafebabe::attributes::{AttributeData, InnerClassAccessFlags};
use cafebabe::descriptors::{FieldDescriptor, FieldType, ReturnDescriptor};
use cafebabe::{ClassAccessFlags, ClassFile, MethodAccessFlags, MethodInfo, ParseOptions};
use rustc_hash::FxHashSet;
use std::fs::File;
use std::io::{BufReader, Read};
use std::path::Path;
use typecert_syntax::{Diagnostic, Result, read_bytes};
use zip::ZipArchive;

const MEBIBYTE: u64 = 1 << 20;
/// The most that one class of an archive may expand to.
const MAX_CLASS_BYTES: u64 = 16 * MEBIBYTE;
/// The most that all the classes of an archive may expand to.
const MAX_ARCHIVE_BYTES: u64 = 512 * MEBIBYTE;

/// The one class of a `.class` file.
pub(super) fn class_file(path: &Path) -> Result<Vec<Class>> {
    let bytes = read_bytes(path)?;
    let file = parse(&bytes).map_err(|error| unreadable(path, error))?;
    Ok(vec![class(&file)])
}

/// The classes of a `.jar` or a `.jmod`.
pub(super) fn archive(path: &Path) -> Result<Vec<Class>> {
    let file = File::open(path).map_err(|error| unreadable(path, error))?;
    let mut archive =
        ZipArchive::new(BufReader::new(file)).map_err(|error| unreadable(path, error))?;
    let mut classes = Vec::new();
    let mut exported = None;
    let mut bytes = Vec::new();
    let mut total_length = 0;
    for position in 0..archive.len() {
        let entry = archive.by_index(position).map_err(|error| unreadable(path, error))?;
        let name = String::from_utf8_lossy(entry.name_raw()).into_owned();
        if !name.ends_with(".class") || name.starts_with("META-INF/") {
            continue;
        }
        // One byte past the limit is enough to know that a class is too large.
        let mut limited = entry.take(MAX_CLASS_BYTES + 1);
        bytes.clear();
        limited.read_to_end(&mut bytes).map_err(|error| unreadable(path, error))?;
        let length = bytes.len() as u64;
        total_length += length;
        if length > MAX_CLASS_BYTES || total_length > MAX_ARCHIVE_BYTES {
            return Err(too_large(path));
        }
        let file = parse(&bytes)
            .map_err(|error| unreadable(path, format!("{}: {error}", name.escape_debug())))?;
        match exported_packages(&file) {
            Some(packages) => exported = Some(packages),
            None => classes.push(class(&file)),
        }
    }
    hide_unreachable(&mut classes, exported.as_ref());
    Ok(classes)
}

fn too_large(path: &Path) -> Diagnostic {
    let message = format!(
        "a class may expand to {} MiB, and an archive to {} MiB",
        MAX_CLASS_BYTES / MEBIBYTE,
        MAX_ARCHIVE_BYTES / MEBIBYTE
    );
    Diagnostic::limit(message).about(&path.display().to_string())
}

fn parse(bytes: &[u8]) -> Result<ClassFile<'_>, String> {
    cafebabe::parse_class_with_options(bytes, ParseOptions::default().parse_bytecode(false))
        .map_err(|error| error.to_string())
}

/// If a file describes a module, the packages that it exports to all.
fn exported_packages(file: &ClassFile) -> Option<FxHashSet<String>> {
    for attribute in &file.attributes {
        if let AttributeData::Module(module) = &attribute.data {
            let to_all = module.exports.iter().filter(|export| export.exports_to.is_empty());
            return Some(to_all.map(|export| export.package_name.replace('/', ".")).collect());
        }
    }
    None
}

/// A class is not public, whatever it says, if it is nested in one that is not. Nor is it if the
/// archive is a module, and its package is not among those `exported`.
fn hide_unreachable(classes: &mut [Class], exported: Option<&FxHashSet<String>>) {
    let hidden: FxHashSet<String> =
        classes.iter().filter(|class| !class.is_public).map(|class| class.name.clone()).collect();
    for class in classes {
        let is_in_hidden = enclosing_names(&class.name).any(|outer| hidden.contains(outer));
        let is_exported = exported.is_none_or(|packages| {
            package(&class.name).is_some_and(|package| packages.contains(package))
        });
        if is_in_hidden || !is_exported {
            class.is_public = false;
        }
    }
}

/// For `a.B.C`, the names `a.B` and `a`.
fn enclosing_names(name: &str) -> impl Iterator<Item = &str> {
    name.rmatch_indices('.').map(|(dot, _)| &name[..dot])
}

/// The package of a class. By convention classes start with a capital, and packages do not.
fn package(class_name: &str) -> Option<&str> {
    enclosing_names(class_name).find(|name| {
        let last_word = name.rsplit('.').next().unwrap_or(name);
        !last_word.starts_with(char::is_uppercase)
    })
}

fn class(file: &ClassFile) -> Class {
    let is_interface = file.access_flags.contains(ClassAccessFlags::INTERFACE);
    let is_sealed = file
        .attributes
        .iter()
        .any(|attribute| matches!(attribute.data, AttributeData::PermittedSubclasses(_)));
    let supertypes = file.super_class.iter().chain(&file.interfaces);
    Class {
        name: source_name(&file.this_class),
        is_public: is_public(file),
        is_open: is_interface && !is_sealed,
        supertypes: supertypes.map(|supertype| source_name(supertype)).collect(),
        methods: file.methods.iter().filter(|info| is_callable(info)).map(method).collect(),
        imports: None,
        instantiated: Vec::new(),
    }
}

/// The flags of a nested class say "public" for a protected one too. The truth is in its own entry
/// in the list of inner classes.
fn is_public(file: &ClassFile) -> bool {
    for attribute in &file.attributes {
        let AttributeData::InnerClasses(entries) = &attribute.data else { continue };
        for entry in entries {
            let is_this_class = *entry.inner_class_info == *file.this_class;
            if is_this_class && !entry.access_flags.contains(InnerClassAccessFlags::PUBLIC) {
                return false;
            }
        }
    }
    file.access_flags.contains(ClassAccessFlags::PUBLIC)
}

/// Whether anyone can call a method on an object.
fn is_callable(info: &MethodInfo) -> bool {
    let is_initialiser = info.name.starts_with('<');
    info.access_flags.contains(MethodAccessFlags::PUBLIC)
        && !info.access_flags.contains(MethodAccessFlags::STATIC)
        && !is_initialiser
}

fn method(info: &MethodInfo) -> Method {
    Method {
        name: info.name.to_string(),
        parameters: info.descriptor.parameters.iter().map(source_type).collect(),
        result: match &info.descriptor.return_type {
            ReturnDescriptor::Return(result) => source_type(result),
            ReturnDescriptor::Void => VOID.into(),
        },
        is_bridge: info.access_flags.contains(MethodAccessFlags::SYNTHETIC),
    }
}

/// A class's name as source spells it.
fn source_name(binary_name: &str) -> String {
    binary_name.replace(['/', '$'], ".")
}

/// A type as source spells it.
fn source_type(descriptor: &FieldDescriptor) -> String {
    let element = match &descriptor.field_type {
        FieldType::Object(class) => &source_name(class),
        FieldType::Byte => "byte",
        FieldType::Char => "char",
        FieldType::Double => "double",
        FieldType::Float => "float",
        FieldType::Integer => "int",
        FieldType::Long => "long",
        FieldType::Short => "short",
        FieldType::Boolean => "boolean",
    };
    element.to_owned() + &"[]".repeat(descriptor.dimensions.into())
}
