//! The fields of modules, and of what refers to them.

use super::macros::{alternatives, grouped, record, reference};
use crate::format::fields::{Field, Reader, Table, Writer};
use typecert_kernel::{
    Change, Entry, Fit, Home, Location, Meaning, Module, ModuleId, ModulePath, Owned, Primitive,
    Role, Shape, Space,
};
use typecert_syntax::Result;

reference!(ModuleId, Table::Module);

record!(Module { name, location, shape });
record!(ModulePath { root, names });
record!(Fit { actual, wanted, only });

grouped!(Entry { space, name, meaning, continues });
grouped!(Change { member, removes });
grouped!(Primitive { symbols, arity, attributes });

alternatives!(Location, "location":
    "top" Top,
    "file" File { name, standard },
    "part" Part { parent, role, key },
    "applied" Applied { functor, argument },
);

alternatives!(Role, "role":
    "module" Module,
    "module-type" ModuleType,
    "included" Included,
    "hidden" Hidden,
    "template" Template,
    "parameter" Parameter,
    "result" Result,
    "local" Local,
);

alternatives!(Shape, "shape":
    "structure" Structure { entries, complete },
    "functor" Functor { generative },
    "abstract" Abstract,
    "alias" Alias(model),
    "copy" Copy { model, changes },
    "result" Result { model, argument },
    "image" Image(model),
    "strengthened" Strengthened(model),
);

alternatives!(Space, "space":
    "value" Value,
    "type" Type,
    "exception" Exception,
    "module" Module,
    "module-type" ModuleType,
);

alternatives!(Meaning, "meaning":
    "variable" Variable,
    "external" External(assumption, primitive),
    "written" Written { ty, names, primitive },
    "own" Own(owned),
    "included" Included(module),
);

alternatives!(Owned, "owned entry":
    "declaration" Declaration(declaration),
    "module" Module(module),
);

alternatives!(Home, "home":
    "member" Member { module, key },
    "inline" Inline(owner),
    "package" Package { signature, constrained },
);
