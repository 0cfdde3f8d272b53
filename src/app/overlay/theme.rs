//! The overlay's fonts, colours and spacing.

use egui::{
    Color32, Context, CornerRadius, FontData, FontFamily, FontId, Margin, Shadow, Stroke,
    TextStyle, Visuals, vec2,
};

use crate::app::settings::Theme;

pub const RADIUS: u8 = 10;

pub fn icons() -> FontFamily {
    FontFamily::Name("icons".into())
}

pub fn install(context: &Context) {
    let mut fonts = egui::FontDefinitions::default();
    let own = [
        ("text", damascene_fonts_inter::INTER_VARIABLE),
        ("more scripts", dejavu::sans_condensed::regular()),
        ("icons", lucide_icons::LUCIDE_FONT_BYTES),
    ];
    fonts
        .font_data
        .extend(own.map(|(name, bytes)| (name.into(), FontData::from_static(bytes).into())));
    fonts
        .families
        .entry(FontFamily::Proportional)
        .or_default()
        .splice(..0, ["text".into(), "more scripts".into()]);
    fonts
        .families
        .insert(icons(), vec!["icons".into(), "text".into()]);
    context.set_fonts(fonts);
    context.all_styles_mut(|style| {
        let sizes = [
            (TextStyle::Small, 11.5),
            (TextStyle::Body, 13.0),
            (TextStyle::Button, 13.0),
            (TextStyle::Heading, 15.0),
        ];
        style
            .text_styles
            .extend(sizes.map(|(text, size)| (text, FontId::proportional(size))));
        style
            .text_styles
            .insert(TextStyle::Monospace, FontId::monospace(11.5));
        let spacing = &mut style.spacing;
        spacing.item_spacing = vec2(6.0, 6.0);
        spacing.button_padding = vec2(9.0, 4.0);
        spacing.interact_size.y = 24.0;
        spacing.menu_margin = Margin::same(6);
        spacing.slider_rail_height = 4.0;
        style.animation_time = 0.15;
        set_colors(&mut style.visuals);
    });
}

pub fn follow(context: &Context, theme: Theme) {
    context.set_theme(match theme {
        Theme::System => egui::ThemePreference::System,
        Theme::Light => egui::ThemePreference::Light,
        Theme::Dark => egui::ThemePreference::Dark,
    });
}

fn set_colors(visuals: &mut Visuals) {
    let is_dark = visuals.dark_mode;
    let pick = |dark: u32, light: u32| {
        let [red, green, blue, alpha] = if is_dark { dark } else { light }.to_be_bytes();
        Color32::from_rgba_unmultiplied(red, green, blue, alpha)
    };
    let text = pick(0xd9dce3ff, 0x2a2e37ff);
    let strong = pick(0xffffffff, 0x0b0d12ff);
    let accent = pick(0x8ab8ffff, 0x1559d6ff);
    let line = Stroke::new(1.0, pick(0x383c46ff, 0xd9dce2ff));
    visuals.window_fill = pick(0x1b1d23ff, 0xfafbfcff);
    visuals.window_stroke = line;
    visuals.window_corner_radius = RADIUS.into();
    visuals.menu_corner_radius = RADIUS.into();
    let shadow = Shadow {
        offset: [0, 2],
        blur: 12,
        spread: 0,
        color: pick(0x00000050, 0x00000028),
    };
    visuals.window_shadow = shadow;
    visuals.popup_shadow = shadow;
    visuals.extreme_bg_color = pick(0x111216ff, 0xeceef2ff);
    visuals.faint_bg_color = pick(0x24272eff, 0xf1f2f5ff);
    visuals.selection.bg_fill = pick(0x263a5cff, 0xd8e6ffff);
    visuals.selection.stroke = Stroke::new(1.0, accent);
    visuals.hyperlink_color = accent;
    visuals.weak_text_color = Some(pick(0x9298a5ff, 0x666d7aff));
    visuals.warn_fg_color = pick(0xf2bb57ff, 0x9a6200ff);
    visuals.error_fg_color = pick(0xff8078ff, 0xc9302cff);
    visuals.slider_trailing_fill = true;
    let widgets = &mut visuals.widgets;
    let resting = pick(0x2b2e37ff, 0xe9ebefff);
    let hovered = pick(0x383c48ff, 0xdde0e6ff);
    let pressed = pick(0x454a58ff, 0xced2daff);
    for (widget, fill, ink) in [
        (&mut widgets.noninteractive, resting, text),
        (&mut widgets.inactive, resting, text),
        (&mut widgets.hovered, hovered, strong),
        (&mut widgets.active, pressed, strong),
        (&mut widgets.open, hovered, strong),
    ] {
        widget.bg_fill = fill;
        widget.weak_bg_fill = fill;
        widget.fg_stroke.color = ink;
        widget.bg_stroke = Stroke::NONE;
        widget.corner_radius = CornerRadius::same(6);
        widget.expansion = 0.0;
    }
    widgets.noninteractive.bg_stroke = line;
}
