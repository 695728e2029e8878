//! The types that the rules mention. Every program starts with them, at these indices.

use crate::*;

pub const INT: DeclId = DeclId(0);
pub const INT32: DeclId = DeclId(1);
pub const INT64: DeclId = DeclId(2);
pub const NATIVEINT: DeclId = DeclId(3);
pub const FLOAT: DeclId = DeclId(4);
pub const CHAR: DeclId = DeclId(5);
pub const STRING: DeclId = DeclId(6);
pub const EXN: DeclId = DeclId(7);
pub const BOOL: DeclId = DeclId(8);
pub const UNIT: DeclId = DeclId(9);
pub const LIST: DeclId = DeclId(10);
pub const OPTION: DeclId = DeclId(11);
pub const ARRAY: DeclId = DeclId(12);
pub const LAZY: DeclId = DeclId(13);
pub const COUNT: u32 = 14;

/// The declarations' names, then `'a`, then the constructors' names.
const NAMES: &str = "int int32 int64 nativeint float char string exn bool unit list option array \
                     lazy_t 'a false true () [] :: None Some";
pub const ALPHA: Name = Name(14);
pub const FALSE: Name = Name(15);

impl Literal {
    /// The built-in type that it has.
    pub fn declaration(&self) -> DeclId {
        match self {
            Literal::Int(_) => INT,
            Literal::Int32(_) => INT32,
            Literal::Int64(_) => INT64,
            Literal::Nativeint(_) => NATIVEINT,
            Literal::Float(_) => FLOAT,
            Literal::Char(_) => CHAR,
            Literal::String(_) => STRING,
        }
    }
}

impl Program {
    /// The program with the built-in types and nothing else.
    pub fn new(system: System) -> Program {
        let (alpha, unit, list) = (TypeId(0), TypeId(1), TypeId(2));
        let types = vec![
            Type { head: Head::Var(0), args: [].into() },
            Type { head: Head::Product, args: [].into() },
            Type { head: Head::Con(LIST), args: [alpha].into() },
        ];
        let declare = |id: DeclId| {
            let (parameters, constructors) = match id {
                BOOL => (vec![], vec![(15, vec![]), (16, vec![])]),
                UNIT => (vec![], vec![(17, vec![])]),
                LIST => (vec![Variance::POSITIVE], vec![(18, vec![]), (19, vec![alpha, list])]),
                OPTION => (vec![Variance::POSITIVE], vec![(20, vec![]), (21, vec![alpha])]),
                ARRAY => (vec![Variance::BOTH], vec![]),
                LAZY => (vec![Variance::POSITIVE], vec![]),
                _ => (vec![], vec![]),
            };
            let component = |(name, types)| Component {
                name: Name(name),
                mutable: false,
                types,
                hidden: vec![],
            };
            Declaration {
                manifest: (id == UNIT).then_some(unit),
                kind: if constructors.is_empty() { Kind::Abstract } else { Kind::Variant },
                components: constructors.into_iter().map(component).collect(),
                ..Declaration::new(Name(id.0), parameters.iter().map(|&v| (ALPHA, v)).collect())
            }
        };
        Program {
            system,
            names: NAMES.split(' ').map(String::from).collect(),
            types,
            declarations: (0..COUNT).map(DeclId).map(declare).collect(),
            assumptions: Vec::new(),
            members: Vec::new(),
            terms: Vec::new(),
            items: Vec::new(),
            exports: Vec::new(),
            order: [].into(),
        }
    }
}
