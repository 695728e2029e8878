//! The ways in which an entry is made of its fields.

/// An index is a reference into its table.
macro_rules! reference {
    ($type:ident, $table:expr) => {
        impl Field for $type {
            fn write(&self, out: &mut impl Writer) {
                out.reference($table, self.0);
            }

            fn read(input: &mut impl Reader) -> Result<Self> {
                input.reference($table).map($type)
            }
        }
    };
}

/// A struct is its fields, in the order given. A home, which version 1 lacks, comes after `;`.
macro_rules! record {
    ($type:ident { $($field:ident),* $(; $home:ident)? }) => {
        impl Field for $type {
            fn write(&self, out: &mut impl Writer) {
                $(self.$field.write(out);)*
                $(self.$home.write(out);)?
            }

            fn read(input: &mut impl Reader) -> Result<Self> {
                $(let $field = Field::read(input)?;)*
                $(let $home = input.home()?;)?
                Ok($type { $($field,)* $($home)? })
            }
        }
    };
}

/// A struct that stands in a list has its fields in a group.
macro_rules! grouped {
    ($type:ident { $($field:ident),* }) => {
        impl Field for $type {
            fn write(&self, out: &mut impl Writer) {
                out.group(|out| {
                    $(self.$field.write(out);)*
                });
            }

            fn read(input: &mut impl Reader) -> Result<Self> {
                input.group(|input| {
                    $(let $field = Field::read(input)?;)*
                    Ok($type { $($field),* })
                })
            }
        }
    };
}

/// An enum is a tag, and then the fields of that alternative. The macro takes what an error calls
/// the enum, and for each alternative its name in the text format and a pattern of its fields.
macro_rules! alternatives {
    (
        $type:ident, $what:literal:
        $($name:literal $variant:ident $(($($item:ident),*))? $({$($field:ident),*})?,)*
    ) => {
        // The block gives each use of the macro a `Code` of its own.
        const _: () = {
            /// The alternatives without their fields, which Rust numbers in order.
            enum Code { $($variant),* }

            impl Field for $type {
                fn write(&self, out: &mut impl Writer) {
                    match self {
                        $($type::$variant $(($($item),*))? $({$($field),*})? => {
                            out.tag(Code::$variant as usize, $name);
                            $($($item.write(out);)*)?
                            $($($field.write(out);)*)?
                        })*
                    }
                }

                fn read(input: &mut impl Reader) -> Result<Self> {
                    let position = input.tag($what, [$($name),*].into_iter())?;
                    match [$(Code::$variant),*][position] {
                        $(Code::$variant => {
                            $($(let $item = Field::read(input)?;)*)?
                            $($(let $field = Field::read(input)?;)*)?
                            Ok($type::$variant $(($($item),*))? $({$($field),*})?)
                        })*
                    }
                }
            }
        };
    };
}

pub(super) use {alternatives, grouped, record, reference};
