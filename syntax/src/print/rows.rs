//! Polymorphic variants and object types. A row's variable shows only as the name after `as`.

use super::spelling::value_name;
use super::type_table::{TypeTable, is_variable};
use super::types::{Level, Types};
use crate::deeper;
use typecert_kernel::{Head, Presence, RowKind, Type};

impl<'a, Table: TypeTable> Types<'a, Table> {
    /// The name of a row's variable, if the type is a row whose variable must be shown.
    pub(super) fn row_name(&mut self, ty: Table::Id) -> Option<String> {
        let variable = self.table.node(self.table.node(ty).row_variable()?).head;
        let is_shown = match variable {
            Head::Var(_) => self.repeated.contains(&variable) || self.variables.has(variable),
            _ => is_variable(variable),
        };
        is_shown.then(|| self.name_of_variable(variable))
    }

    /// Writes `(row as 'a)` the first time, and `'a` afterwards.
    pub(super) fn write_named_row(&mut self, ty: Table::Id, name: String) {
        let node = self.table.node(ty);
        let named = (ty, name);
        let (Head::Row(kind), false) = (node.head, self.named_rows.contains(&named)) else {
            self.out.push_str(&named.1);
            return;
        };
        self.named_rows.push(named.clone());
        self.out.push('(');
        deeper(|| self.write_row(kind, node));
        self.out.extend([" as ", &named.1, ")"]);
    }

    /// Writes a row. If a type that is no variable stands for its variable, that follows `as`.
    pub(super) fn write_row(&mut self, kind: RowKind, row: Type<'a, Table::Id>) {
        let is_plain = |head| is_variable(head) || matches!(head, Head::Hole(_));
        let instance =
            row.row_variable().filter(|&variable| !is_plain(self.table.node(variable).head));
        let mut fields: Vec<_> = row.fields().iter().map(|&field| self.table.node(field)).collect();
        fields.sort_by_key(|field| field.head.field().map(|name| self.names.text(name)));
        if instance.is_some() {
            self.out.push('(');
        }
        if kind.is_object() {
            self.write_methods(kind, &fields);
        } else {
            self.write_tags(kind, &fields);
        }
        if let Some(instance) = instance {
            self.out.push_str(" as ");
            self.write(instance, Level::Atom);
            self.out.push(')');
        }
    }

    fn write_methods(&mut self, kind: RowKind, methods: &[Type<'a, Table::Id>]) {
        self.out.push('<');
        let mut separator = " ";
        for method in methods {
            if self.is_full() {
                break;
            }
            self.out.extend([separator, &self.name_of_field(method.head), " : "]);
            self.write_separated(method.args, "", Level::Any);
            separator = "; ";
        }
        if kind == RowKind::OpenObject {
            self.out.extend([separator, ".."]);
        }
        self.out.push_str(" >");
    }

    fn write_tags(&mut self, kind: RowKind, tags: &[Type<'a, Table::Id>]) {
        let is_present = |tag: &&Type<Table::Id>| tag.head.presence() == Presence::Present;
        // Only a pattern has an open row with a tag that it may lack.
        let is_exhaustive = tags.iter().all(|tag| is_present(&tag));
        self.out.push_str(match kind {
            RowKind::AtMost => "[<",
            RowKind::AtLeast if is_exhaustive => "[>",
            RowKind::AtLeast => "[?",
            _ => "[",
        });
        for (position, &tag) in tags.iter().enumerate() {
            if self.is_full() {
                break;
            }
            self.out.push_str(if position == 0 { " " } else { " | " });
            self.write_tag(tag);
        }
        if kind == RowKind::AtMost || !is_exhaustive {
            for (position, tag) in tags.iter().filter(is_present).enumerate() {
                self.out.extend([
                    if position == 0 { " > `" } else { " `" },
                    &self.name_of_field(tag.head),
                ]);
            }
        }
        self.out.push_str(" ]");
    }

    /// Writes `` `A of t & u ``.
    pub(super) fn write_tag(&mut self, tag: Type<'a, Table::Id>) {
        self.out.extend(["`", &self.name_of_field(tag.head)]);
        if !tag.args.is_empty() {
            let is_bare = tag.head.presence() == Presence::PossiblyBare;
            self.out.push_str(if is_bare { " of & " } else { " of " });
        }
        // Inference may have made two of the types one.
        let mut types = Vec::new();
        for &ty in tag.args {
            if !types.contains(&ty) {
                types.push(ty);
            }
        }
        self.write_separated(&types, " & ", Level::Any);
    }

    fn name_of_field(&self, head: Head) -> String {
        head.field().map_or_else(String::new, |name| value_name(self.names.text(name)).into())
    }

    /// Writes an annotation that makes a demand of one of its definition's variables.
    pub(super) fn write_where(&mut self, args: &[Table::Id]) {
        let &[ty, variable, solution] = args else { return };
        self.out.push('(');
        self.write(ty, Level::Any);
        if ty == solution {
            self.out.push_str(" as ");
            self.write(variable, Level::Any);
        } else {
            self.out.push_str(" constraint ");
            self.write_separated(&[variable, solution], " = ", Level::Any);
        }
        self.out.push(')');
    }
}
