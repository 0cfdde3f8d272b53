//! Outlines PROTO and EXTERNPROTO declarations.

use std::sync::Arc;

use super::tree::{Content, Declaration, Field, Item};
use super::urls::HoldsUrls;
use super::{Level, Outliner, field_markup};
use crate::field::Value;
use crate::scene::{FieldSpec, Prototype};

impl Outliner<'_> {
    pub(super) fn declare(
        &mut self,
        prototype: &Arc<Prototype>,
        items: &mut Vec<Item>,
        declared: &mut Vec<usize>,
    ) {
        let address = Arc::as_ptr(prototype).addr();
        if self.prototypes.contains_key(&address) {
            return;
        }
        let wanted = self.encodable_name(&prototype.name);
        let name = self.type_names.claim(wanted);
        let (body, mut fields) = match prototype.body.get().filter(|_| prototype.urls.is_none()) {
            Some(body) => self.scope(
                &body.graph,
                Some(body.graph.main_scope()),
                &body.graph.main_scope().roots,
                Some(body),
            ),
            None => {
                let specs = prototype.interface.fields().iter();
                let fields = specs.map(|spec| self.declared(spec, Content::Absent));
                (Vec::new(), fields.collect())
            }
        };
        let urls = prototype
            .urls
            .clone()
            .map(|urls| self.relocated(Value::Strings(urls), &prototype.document, HoldsUrls::Yes));
        let remarks = prototype
            .document
            .header()
            .remarks
            .get(&(prototype.offset as u32));
        items.extend(
            remarks
                .iter()
                .flat_map(|remarks| &remarks.comments)
                .cloned()
                .map(Item::Comment),
        );
        remarks.inspect(|remarks| {
            self.check_markup(remarks, || {
                Some(prototype.document.source.locate(prototype.offset))
            })
        });
        for (field, spec) in fields.iter_mut().zip(prototype.interface.fields()) {
            field.markup = field_markup(remarks, &spec.name);
        }
        let markup = remarks
            .map(|remarks| remarks.markup.clone())
            .unwrap_or_default();
        items.push(Item::Prototype(Box::new(Declaration {
            name: name.clone(),
            markup,
            fields,
            body,
            urls,
        })));
        self.prototypes.insert(address, name);
        declared.push(address);
    }

    pub(super) fn interface_field(&mut self, level: &mut Level, spec: &FieldSpec) -> Field {
        let value = spec.access.has_initial_value().then(|| {
            self.relocated(
                spec.default.clone(),
                level.graph.document(),
                HoldsUrls::Unknown,
            )
        });
        let content = self.content(level, value);
        self.declared(spec, content)
    }

    fn declared(&self, spec: &FieldSpec, content: Content) -> Field {
        Field {
            access: Some(spec.access),
            content,
            ..Field::value(
                &self.encodable_name(&spec.name),
                spec.kind,
                spec.kind.zero(),
            )
        }
    }
}
