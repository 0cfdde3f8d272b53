//! The list of viewpoints, and the other ways to place the camera.

use egui::{Button, Key, RichText, ScrollArea, Ui, vec2};

use super::OverlayFrame;
use super::widgets::{search_field, section};
use crate::ViewpointEntry;
use crate::app::commands::Command;
use crate::app::settings::Store;
use crate::diagnostic::printable;

const ROW: f32 = 26.0;
const INDENT: f32 = 14.0;
/// The camera's buttons need this much height below the list.
const FOOTER: f32 = 180.0;

/// One line of the list of viewpoints.
enum Row {
    Group(String),
    /// The number is the viewpoint's position in the browser's list.
    Viewpoint(usize, ViewpointEntry),
}

impl OverlayFrame<'_> {
    pub(super) fn show_viewpoints(&mut self, ui: &mut Ui, store: &Store, is_new: bool) {
        let entries = self.browser.viewpoints();
        if entries.is_empty() {
            ui.weak("This world has no viewpoints.");
        } else {
            let field = search_field(ui, &mut self.overlay.viewpoint_filter, "Filter viewpoints");
            if is_new {
                field.request_focus();
            }
            let rows = rows(entries, &self.overlay.viewpoint_filter);
            let first = rows.iter().find_map(|(_, row)| match row {
                Row::Viewpoint(position, _) => Some(*position),
                Row::Group(_) => None,
            });
            let entered = first
                .filter(|_| field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter)));
            if let Some(position) = show_list(ui, &rows).or(entered) {
                _ = self.browser.choose_viewpoint(position);
            }
        }
        ScrollArea::vertical()
            .id_salt("camera")
            .show(ui, |ui| self.show_camera_buttons(ui, store));
    }

    fn show_camera_buttons(&mut self, ui: &mut Ui, store: &Store) {
        section(ui, "Camera");
        ui.spacing_mut().item_spacing = vec2(3.0, 2.0);
        for command in [
            Command::Fit,
            Command::Level,
            Command::Projection,
            Command::CopyView,
        ] {
            self.command_row(ui, store, command);
        }
        ui.add_space(4.0);
        ui.spacing_mut().button_padding.x = 2.0;
        let size = vec2((ui.available_width() - 15.0) / 6.0, ROW);
        ui.horizontal(|ui| {
            for command in [
                Command::Front,
                Command::Rear,
                Command::Left,
                Command::Right,
                Command::Top,
                Command::Bottom,
            ] {
                let button =
                    ui.add_sized(size, Button::new(RichText::new(command.label()).small()));
                if button
                    .on_hover_text(format!("Look from this side  ({})", command.keys(ui.ctx())))
                    .clicked()
                {
                    self.request(command);
                }
            }
        });
    }
}

/// Gives the rows that match the filter, each with its depth.
fn rows(entries: Vec<ViewpointEntry>, filter: &str) -> Vec<(usize, Row)> {
    let filter = filter.trim().to_lowercase();
    let mut rows = Vec::new();
    let mut open = Vec::new();
    for (position, mut entry) in entries.into_iter().enumerate() {
        entry.label = if entry.label.is_empty() {
            format!("Viewpoint {}", position + 1)
        } else {
            printable(&entry.label)
        };
        if entry
            .groups
            .iter()
            .chain([&entry.label])
            .any(|text| text.to_lowercase().contains(&filter))
        {
            let shared = open
                .iter()
                .zip(&entry.groups)
                .take_while(|(a, b)| a == b)
                .count();
            for (depth, name) in entry.groups.iter().enumerate().skip(shared) {
                rows.push((depth, Row::Group(printable(name))));
            }
            open.clone_from(&entry.groups);
            rows.push((open.len(), Row::Viewpoint(position, entry)));
        }
    }
    rows
}

/// Gives the position of the viewpoint that was clicked.
fn show_list(ui: &mut Ui, rows: &[(usize, Row)]) -> Option<usize> {
    let mut chosen = None;
    if rows.is_empty() {
        ui.weak("No viewpoint matches.");
    }
    ui.spacing_mut().item_spacing.y = 2.0;
    let list = ScrollArea::vertical()
        .max_height((ui.available_height() - FOOTER).max(2.0 * ROW))
        .auto_shrink([false, true]);
    list.show_rows(ui, ROW, rows.len(), |ui, range| {
        for (depth, row) in &rows[range] {
            ui.horizontal(|ui| {
                ui.set_min_height(ROW);
                ui.add_space(INDENT * *depth as f32);
                match row {
                    Row::Group(name) => {
                        _ = ui.add(egui::Label::new(RichText::new(name).small().weak()).truncate())
                    }
                    Row::Viewpoint(position, entry) => {
                        let button = Button::selectable(
                            entry.is_bound,
                            (entry.label.as_str(), egui::Atom::grow()),
                        )
                        .truncate();
                        chosen = ui
                            .add(button.min_size(vec2(ui.available_width(), ROW)))
                            .clicked()
                            .then_some(*position)
                            .or(chosen);
                    }
                }
            });
        }
    });
    chosen
}
