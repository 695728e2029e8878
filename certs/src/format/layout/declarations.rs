//! Declarations and their components. What few of them have, constraints and indices, comes after a
//! tag of its own, and so takes no room in the others.

use crate::format::fields::{Field, Reader, Writer};
use crate::format::malformed;
use typecert_kernel::{Component, Declaration, Kind, TypeId};
use typecert_syntax::Result;

/// The kinds by their codes. The last is none, and is followed by constraints and then by the kind.
const KINDS: [(&str, Option<Kind>); 7] = [
    ("abstract", Some(Kind::Abstract)),
    ("variant", Some(Kind::Variant)),
    ("record", Some(Kind::Record)),
    ("exception", Some(Kind::Exception)),
    ("equation", Some(Kind::Equation)),
    ("extensible", Some(Kind::Extensible)),
    ("constrained", None),
];

/// Whether a component is mutable, or else that its indices follow or that it is atomic.
const MARKS: [&str; 4] = ["false", "true", "indexed", "atomic"];
const MUTABLE: usize = 1;
const INDEXED: usize = 2;
const ATOMIC: usize = 3;

fn write_kind(kind: Option<Kind>, out: &mut impl Writer) {
    for (code, &(name, own)) in KINDS.iter().enumerate() {
        if own == kind {
            out.tag(code, name);
        }
    }
}

fn read_kind(input: &mut impl Reader) -> Result<Option<Kind>> {
    let code = input.tag("kind", KINDS.iter().map(|&(name, _)| name))?;
    Ok(KINDS[code].1)
}

impl Field for Declaration {
    fn write(&self, out: &mut impl Writer) {
        self.name.write(out);
        self.parameters.write(out);
        self.manifest.write(out);
        if !self.constraints.is_empty() {
            write_kind(None, out);
            self.constraints.write(out);
        }
        write_kind(Some(self.kind), out);
        self.components.write(out);
        self.private.write(out);
        self.assumed.write(out);
        self.attributes.write(out);
        self.home.write(out);
    }

    fn read(input: &mut impl Reader) -> Result<Declaration> {
        let name = Field::read(input)?;
        let parameters = Field::read(input)?;
        let manifest = Field::read(input)?;
        let mut constraints = Vec::new();
        let mut kind = read_kind(input)?;
        if kind.is_none() {
            constraints = Field::read(input)?;
            kind = read_kind(input)?;
        }
        Ok(Declaration {
            name,
            parameters,
            manifest,
            constraints,
            kind: kind.ok_or_else(|| malformed("a declaration has two lists of constraints"))?,
            components: Field::read(input)?,
            private: Field::read(input)?,
            assumed: Field::read(input)?,
            attributes: Field::read(input)?,
            home: input.home()?,
        })
    }
}

impl Field for Component {
    fn write(&self, out: &mut impl Writer) {
        out.group(|out| {
            self.name.write(out);
            let mark = if self.indices.is_some() {
                INDEXED
            } else if self.atomic {
                ATOMIC
            } else {
                usize::from(self.mutable)
            };
            out.tag(mark, MARKS[mark]);
            if let Some(indices) = self.indices {
                indices.write(out);
            }
            self.types.write(out);
            self.hidden.write(out);
        });
    }

    fn read(input: &mut impl Reader) -> Result<Component> {
        input.group(|input| {
            let name = Field::read(input)?;
            let mark = input.tag("flag", MARKS.into_iter())?;
            let indices = if mark == INDEXED { Some(TypeId::read(input)?) } else { None };
            let types = Field::read(input)?;
            Ok(Component {
                name,
                mutable: matches!(mark, MUTABLE | ATOMIC),
                atomic: mark == ATOMIC,
                types,
                hidden: Field::read(input)?,
                indices,
            })
        })
    }
}
