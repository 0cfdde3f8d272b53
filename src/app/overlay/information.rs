//! The panel that shows what a world says of itself.

use egui::{Label, RichText, ScrollArea, Ui};

use super::widgets::{rounded, section, with_thousands};
use crate::Browser;
use crate::diagnostic::{abridged, printable};
use crate::field::NodeId;
use crate::scene::{Encoding, Graph, Role};
use crate::world::Kinds;

/// The panel shows this many entries of each kind. The inspector's search finds the rest.
const MAX_ENTRIES: usize = 200;

pub fn show(ui: &mut Ui, browser: &Browser) {
    let graph = browser.runtime.graph();
    let world = browser.runtime.world();
    ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        ui.spacing_mut().item_spacing.y = 3.0;
        for occurrence in world
            .of_kind_in_order(Kinds::INFO)
            .into_iter()
            .take(MAX_ENTRIES)
        {
            if let Role::Info { title, info } = graph.role(world.occurrence(occurrence).node) {
                (!title.is_empty())
                    .then(|| ui.add(Label::new(RichText::new(printable(title)).strong()).wrap()));
                info.iter()
                    .take(MAX_ENTRIES)
                    .for_each(|line| _ = ui.add(Label::new(printable(line)).wrap()));
                ui.add_space(4.0);
            }
        }
        show_facts(ui, browser);
        let meta = graph.main_scope().meta.iter().cloned();
        show_pairs(ui, "META statements", meta);
        show_pairs(
            ui,
            "Metadata nodes",
            graph.nodes().filter_map(|node| metadata(graph, node)),
        );
    });
}

fn show_facts(ui: &mut Ui, browser: &Browser) {
    let summary = browser.summary();
    let bounds = browser.runtime.world().bounds();
    let format = match browser.runtime.graph().document().header().encoding {
        Encoding::Vrml97 => "VRML97".into(),
        Encoding::Vrml1 => "VRML 1.0".into(),
        Encoding::Json => format!("X3D {}, JSON", summary.version),
        Encoding::Xml => format!("X3D {}, XML", summary.version),
        Encoding::Classic => format!("X3D {}, Classic", summary.version),
    };
    let size =
        (!bounds.is_empty()).then(|| bounds.size().to_array().map(rounded).join(" × ") + " m");
    let facts = [
        ("Format", Some(format)),
        ("Profile", summary.profile),
        ("Size", size),
        ("Nodes", Some(with_thousands(summary.nodes))),
        ("Shapes", Some(with_thousands(summary.shapes))),
        ("Triangles", Some(with_thousands(summary.triangles))),
        ("Routes", Some(with_thousands(summary.routes))),
    ];
    show_pairs(
        ui,
        "File",
        facts
            .into_iter()
            .filter_map(|(name, value)| Some((name.into(), value?))),
    );
}

fn show_pairs(ui: &mut Ui, title: &str, pairs: impl Iterator<Item = (String, String)>) {
    for (position, (name, value)) in pairs.take(MAX_ENTRIES).enumerate() {
        if position == 0 {
            section(ui, title);
        }
        ui.horizontal_top(|ui| {
            ui.allocate_ui(egui::vec2(84.0, 16.0), |ui| {
                ui.set_min_width(84.0);
                ui.add(Label::new(RichText::new(printable(&name)).weak()).truncate());
            });
            ui.add(Label::new(printable(&value)).wrap());
        });
    }
}

fn metadata(graph: &Graph, node: NodeId) -> Option<(String, String)> {
    let Role::Metadata { name, value } = graph.node(node)?.role() else {
        return None;
    };
    let value = value.get();
    let is_listed = value.count() <= 16 && value.slot().nodes().is_empty();
    let text = if is_listed {
        abridged(value.to_string().trim_matches(['[', ']']))
    } else {
        format!("{} values", with_thousands(value.count()))
    };
    Some((name.to_owned(), text))
}
