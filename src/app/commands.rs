//! Everything that the user can ask for, each with its words, its icon and its keys.

use egui::{Key, KeyboardShortcut, Modifiers};
use lucide_icons::Icon;

use super::overlay::{Panel, Ruler};
use super::settings::Store;
use super::shell::{AppCommand, Shell};
use crate::browser::Side;
use crate::{Mode, WELCOME};

const PLAIN: Modifiers = Modifiers::NONE;
const CTRL: Modifiers = Modifiers::COMMAND;
const ALT: Modifiers = Modifiers::ALT;

macro_rules! commands {
    ($($section:literal { $($command:ident $label:literal $icon:ident [$($modifiers:ident + $key:ident),*],)* })*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Command {
            $($($command,)*)*
        }

        impl Command {
            /// As the help layer_view lists them.
            pub const SECTIONS: &[(&str, &[Self])] = &[$(($section, &[$(Self::$command),*])),*];

            pub fn label(self) -> &'static str {
                match self {
                    $($(Self::$command => $label,)*)*
                }
            }

            pub fn icon(self) -> Icon {
                match self {
                    $($(Self::$command => Icon::$icon,)*)*
                }
            }

            fn shortcuts(self) -> &'static [KeyboardShortcut] {
                match self {
                    $($(Self::$command => &[$(KeyboardShortcut { modifiers: $modifiers, logical_key: Key::$key }),*],)*)*
                }
            }
        }
    };
}

commands! {
    "Worlds" {
        Open "Open a file" FolderOpen [CTRL + O],
        EditAddress "Type an address" Link [CTRL + L],
        Back "Back" ArrowLeft [ALT + ArrowLeft],
        Forward "Forward" ArrowRight [ALT + ArrowRight],
        Reload "Reload" RotateCw [CTRL + R, PLAIN + F5],
        SaveAs "Save as" Save [CTRL + S],
        Welcome "Welcome world" House [ALT + H],
        Close "Close the window" X [CTRL + W],
        Quit "Quit" X [CTRL + Q],
    }
    "View" {
        Fit "Fit all" Scan [PLAIN + F],
        Level "Level the horizon" MoveHorizontal [PLAIN + L],
        Projection "Orthographic" Box [PLAIN + O],
        NextViewpoint "Next viewpoint" ChevronRight [PLAIN + CloseBracket, ALT + ArrowDown],
        PreviousViewpoint "Previous viewpoint" ChevronLeft [PLAIN + OpenBracket, ALT + ArrowUp],
        FirstViewpoint "Starting view" House [PLAIN + Num0],
        Front "Front" Box [PLAIN + Num1],
        Rear "Rear" Box [PLAIN + Num2],
        Left "Left" Box [PLAIN + Num3],
        Right "Right" Box [PLAIN + Num4],
        Top "Top" Box [PLAIN + Num5],
        Bottom "Bottom" Box [PLAIN + Num6],
        CopyView "Copy this view as a Viewpoint" Copy [ALT + V],
    }
    "Moving" {
        NextMode "Next mode" Orbit [PLAIN + M, ALT + M],
        Headlight "Headlight" Lightbulb [PLAIN + H],
        Collision "Collision" BrickWall [PLAIN + C],
        Gravity "Gravity" ArrowDownToLine [PLAIN + G],
    }
    "Panels" {
        Viewpoints "Viewpoints" Video [CTRL + K],
        Inspector "Inspector" ListTree [CTRL + I],
        Information "World information" Info [CTRL + U],
        Tools "Tools and settings" SlidersHorizontal [CTRL + T],
        Console "Console" Terminal [CTRL + J],
        Help "Help" CircleQuestionMark [PLAIN + F1, PLAIN + Questionmark],
    }
    "Tools" {
        Measure "Measure" Ruler [PLAIN + R],
        Wireframe "Wireframe" Triangle [PLAIN + T],
        Boxes "Bounding boxes" Boxes [PLAIN + B],
        Statistics "Statistics" Gauge [PLAIN + F3],
        Pause "Pause time" Pause [PLAIN + P],
        Mute "Mute" VolumeX [CTRL + M],
        Screenshot "Save a screenshot" Camera [PLAIN + F12, CTRL + P],
        FullScreen "Full screen" Maximize [PLAIN + F11, ALT + Enter],
        HideOverlay "Hide the overlay" EyeOff [PLAIN + F10, ALT + O],
    }
}

impl Command {
    /// Takes the shortcuts out of the input. Plain keys are left to a text field, or to a world that listens.
    pub fn pressed(context: &egui::Context, world_wants_keys: bool) -> Vec<Self> {
        let is_typing = context.egui_wants_keyboard_input();
        let is_free =
            |shortcut: &&KeyboardShortcut| match (shortcut.modifiers, shortcut.logical_key) {
                (CTRL, _) | (_, Key::F1 | Key::F10 | Key::F11) => true,
                (ALT, _) => !is_typing,
                (_, key) => {
                    !world_wants_keys && (!is_typing || matches!(key, Key::F3 | Key::F5 | Key::F12))
                }
            };
        let all = Self::SECTIONS
            .iter()
            .flat_map(|(_, commands)| *commands)
            .copied();
        let mut pressed: Vec<Self> = Vec::new();
        // Shortcuts with a modifier go first, because a plain one would match them too.
        for is_plain in [false, true] {
            let takes = |shortcut: &KeyboardShortcut| {
                (shortcut.modifiers == PLAIN) == is_plain
                    && context.input_mut(|input| input.consume_shortcut(shortcut))
            };
            pressed.extend(
                all.clone()
                    .filter(|command| command.shortcuts().iter().filter(is_free).any(takes)),
            );
        }
        pressed
    }

    /// Like "Ctrl+R or F5".
    pub fn keys(self, context: &egui::Context) -> String {
        let name = |shortcut: &KeyboardShortcut| match shortcut.logical_key.symbol_or_name() {
            symbol if shortcut.modifiers == PLAIN => symbol.to_owned(),
            _ => context.format_shortcut(shortcut),
        };
        self.shortcuts()
            .iter()
            .map(name)
            .collect::<Vec<_>>()
            .join(" or ")
    }
}

impl Shell {
    /// For a command that toggles something, whether that is on.
    pub fn is_on(&self, command: Command, store: &Store) -> Option<bool> {
        let shows = |panel: Panel| self.overlay.panel == Some(panel);
        Some(match command {
            Command::Projection => !self.browser.runtime.camera().is_perspective(),
            Command::Headlight => self.browser.runtime.has_headlight(),
            Command::Collision => self.browser.aids().collides,
            Command::Gravity => self.browser.aids().has_gravity,
            Command::Viewpoints => shows(Panel::Viewpoints),
            Command::Inspector => shows(Panel::Inspector),
            Command::Information => shows(Panel::Information),
            Command::Tools => shows(Panel::Tools),
            Command::Console => self.overlay.console.is_open,
            Command::Measure => self.overlay.ruler.is_some(),
            Command::Wireframe => self.drawing.is_wireframe,
            Command::Boxes => self.gizmos.has_boxes,
            Command::Statistics => self.overlay.shows_statistics,
            Command::Pause => self.clock.is_paused,
            Command::Mute => store.settings.muted,
            _ => return None,
        })
    }

    pub fn can_run(&self, command: Command) -> bool {
        match command {
            Command::Back => self.browser.can_go(-1),
            Command::Forward => self.browser.can_go(1),
            Command::Reload | Command::SaveAs => self.browser.can_go(0),
            _ => true,
        }
    }

    pub fn run(&mut self, command: Command, context: &egui::Context, store: &mut Store) {
        let on = !self.is_on(command, store).unwrap_or(false);
        let (browser, overlay, mut aids) = (&mut self.browser, &mut self.overlay, None);
        let usual = browser.aids();
        match command {
            Command::SaveAs => self.app_commands.push(AppCommand::SaveAs),
            Command::Open => self.app_commands.push(AppCommand::ChooseFile),
            Command::EditAddress => {
                (overlay.is_hidden, overlay.address.wants_focus) = (false, true)
            }
            Command::Back => browser.go(-1),
            Command::Forward => browser.go(1),
            Command::Reload => browser.reload(),
            Command::Welcome => self.open(WELCOME),
            Command::Close => self.app_commands.push(AppCommand::Close),
            Command::Quit => self.app_commands.push(AppCommand::Quit),
            Command::Fit => browser.fly_to(None),
            Command::Level => browser.level_horizon(),
            Command::Projection => browser.set_perspective(!on),
            Command::NextViewpoint => browser.step_viewpoint(crate::Step::Next, None),
            Command::PreviousViewpoint => browser.step_viewpoint(crate::Step::Previous, None),
            Command::FirstViewpoint => browser.step_viewpoint(crate::Step::First, None),
            Command::Front => browser.look_from(Side::Front),
            Command::Rear => browser.look_from(Side::Back),
            Command::Left => browser.look_from(Side::Left),
            Command::Right => browser.look_from(Side::Right),
            Command::Top => browser.look_from(Side::Top),
            Command::Bottom => browser.look_from(Side::Bottom),
            Command::CopyView => {
                context.copy_text(browser.view_as_node());
                self.tell_outcome(Ok(
                    "This view is on the clipboard, ready to paste into the file".into(),
                ));
            }
            Command::NextMode => browser.set_mode(next_mode(browser.mode(), &browser.modes())),
            Command::Headlight => {
                aids = Some(crate::browser::Aids {
                    headlight: Some(on),
                    ..usual
                })
            }
            Command::Collision => {
                aids = Some(crate::browser::Aids {
                    collides: on,
                    ..usual
                })
            }
            Command::Gravity => {
                aids = Some(crate::browser::Aids {
                    has_gravity: on,
                    ..usual
                })
            }
            Command::Viewpoints => overlay.show_panel(on.then_some(Panel::Viewpoints)),
            Command::Inspector => overlay.show_panel(on.then_some(Panel::Inspector)),
            Command::Information => overlay.show_panel(on.then_some(Panel::Information)),
            Command::Tools => overlay.show_panel(on.then_some(Panel::Tools)),
            Command::Console => (overlay.is_hidden, overlay.console.is_open) = (false, on),
            Command::Help => overlay.shows_help ^= true,
            Command::Measure => overlay.ruler = on.then(Ruler::default),
            Command::Wireframe => self.drawing.is_wireframe = on,
            Command::Boxes => self.gizmos.has_boxes = on,
            Command::Statistics => overlay.shows_statistics = on,
            Command::Pause => self.clock.is_paused = on,
            Command::Mute => store.change(|settings| settings.muted = on),
            Command::Screenshot => self.app_commands.push(AppCommand::Screenshot),
            Command::FullScreen => self.app_commands.push(AppCommand::ToggleFullScreen),
            Command::HideOverlay => {
                overlay.is_hidden ^= true;
                if overlay.is_hidden {
                    self.tell_outcome(Ok(format!(
                        "{} brings the overlay back",
                        command.keys(context)
                    )));
                }
            }
        }
        self.browser.set_aids(aids.unwrap_or(usual));
        context.request_repaint();
    }
}

fn next_mode(present: Mode, offered: &[Mode]) -> Mode {
    offered
        .iter()
        .skip_while(|&&mode| mode != present)
        .nth(1)
        .or(offered.first())
        .copied()
        .unwrap_or(present)
}
