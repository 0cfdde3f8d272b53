//! `vantage play` runs a world on scripted input.

use std::path::PathBuf;
use std::process::ExitCode;

use super::clock::ClockedBrowser;
use super::steps::{self, Step};
use super::{flush_diagnostics, parse_size, print_error, print_line, refuse_overwriting_input};
use crate::diagnostic::{printable, without_passwords};
use crate::{Error, Notice, Options, Pose, Renderer, Result};

const STEPS: &str = "\
Steps, one a line; # starts a comment:
  wait SECONDS             run frames for that long
  set NAME.field VALUE     send an event, in Classic syntax
  get NAME.field           print a field, or an output's last event
  move X Y, press [right|middle], release, doubleclick, wheel N
  keydown KEY, keyup KEY   as in w, ArrowUp, PageDown, Shift, Space
  mode NAME, back, forward
  camera, url, pick X Y    print where the eye is, the address, or what is at a pixel
  shot FILE                save a picture";

/// The arguments of `vantage play`.
#[derive(clap::Args)]
#[command(after_help = STEPS)]
pub struct Arguments {
    #[arg(value_name = "FILE|URL")]
    world: PathBuf,
    /// A file of steps
    steps: PathBuf,
    /// Of the view, in pixels
    #[arg(long, value_name = "WxH", default_value = "800x600", value_parser = parse_size)]
    size: [u32; 2],
    /// Keep pace with the wall clock
    #[arg(long)]
    realtime: bool,
    /// Write what is heard to this file
    #[arg(long, value_name = "OUT.wav")]
    audio: Option<PathBuf>,
}

/// A world that takes steps.
struct Player {
    world: ClockedBrowser,
    /// The renderer is made for the first `shot`.
    renderer: Option<Renderer>,
}

pub fn run(arguments: &Arguments, options: Options) -> Result<ExitCode> {
    if let Some(audio) = &arguments.audio {
        [&arguments.world, &arguments.steps]
            .into_iter()
            .try_for_each(|input| refuse_overwriting_input(input, audio))?;
    }
    let file = arguments.steps.display();
    let bytes = std::fs::read(&arguments.steps)
        .map_err(|error| Error::Open(format!("{file}: {}", error.kind())))?;
    let text = crate::format::decode(bytes);
    let mut steps = Vec::new();
    for (number, line) in (1..).zip(text.lines()) {
        let step = steps::parse(line)
            .map_err(|message| Error::Value(format!("{file}:{number}: {message}")))?;
        steps.extend(step.map(|step| (number, step)));
    }
    let mut player = Player {
        world: ClockedBrowser::open(&arguments.world, arguments.size, options)?,
        renderer: None,
    };
    player.world.began = arguments.realtime.then(std::time::Instant::now);
    player.world.recording = arguments.audio.as_ref().map(|_| Default::default());
    let mut status = ExitCode::SUCCESS;
    player.report();
    for (number, step) in steps {
        // Later steps may still tell something.
        if let Err(error) = player.take(step) {
            print_error(printable(&format!("error: {file}:{number}: {error}")));
            status = ExitCode::FAILURE;
        }
        player.report();
    }
    if let Some((path, (_, frames))) = arguments.audio.as_ref().zip(player.world.recording) {
        let written = crate::resource::write_atomically(path, &crate::audio::wav_file(&frames));
        written.map_err(|error| Error::Write(format!("{}: {}", path.display(), error.kind())))?;
    }
    Ok(status)
}

impl Player {
    fn take(&mut self, step: Step) -> Result<()> {
        let browser = &mut self.world.browser;
        match step {
            Step::Wait(seconds) => self.world.run(seconds),
            Step::Set { node, field, value } => browser.set(node, field, value)?,
            Step::Input(input) => browser.input(input),
            Step::Mode(mode) => browser.set_mode(mode),
            Step::Go(steps) => browser.go(steps),
            Step::Get { node, field } => print_line(printable(&format!(
                "{node}.{field} {}",
                browser.get(node, field)?
            ))),
            Step::Url => print_line(format_args!(
                "url {}",
                without_passwords(browser.url().unwrap_or_default())
            )),
            Step::Camera => {
                let Pose {
                    position,
                    orientation,
                } = browser.camera();
                print_line(format_args!(
                    "camera {} {}",
                    numbers(&position),
                    numbers(&orientation)
                ));
            }
            Step::Pick(x, y) => print_line(match browser.pick(x, y) {
                Some(picked) => printable(
                    format!(
                        "pick {} {}",
                        numbers(&picked.point),
                        picked.name.unwrap_or_default()
                    )
                    .trim_end(),
                ),
                None => "pick none".into(),
            }),
            Step::Shot(file) => {
                let renderer = self.renderer.take().map_or_else(Renderer::new, Ok)?;
                self.renderer
                    .insert(renderer)
                    .snapshot(browser)?
                    .save(file)?;
            }
        }
        if matches!(
            step,
            Step::Set { .. } | Step::Input(_) | Step::Mode(_) | Step::Go(_)
        ) {
            self.world.frame();
        }
        Ok(())
    }

    /// Scripted clicks are no real ones, so links that leave the window are only told.
    fn report(&mut self) {
        flush_diagnostics(&mut self.world.browser);
        for notice in self.world.browser.take_notices() {
            match notice {
                Notice::OpenElsewhere(url) => print_error(format_args!(
                    "note: a window would hand {} to the system",
                    without_passwords(&url)
                )),
                Notice::OpenInWindow { name, link } => {
                    let window = name.map_or("a new window".into(), |name| {
                        format!("the window `{}`", printable(&name))
                    });
                    print_error(format_args!("note: a window would open {link} in {window}"));
                }
                _ => {}
            }
        }
    }
}

/// Prints to the nanometre, which hides the noise of arithmetic and loses nothing on a planet.
fn numbers(values: &[f64]) -> String {
    let number = |&value: &f64| {
        let rounded = (value * 1e9).round() / 1e9 + 0.0;
        if f64::from(value as f32) == value && value.abs() < 1e3 {
            (rounded as f32).to_string()
        } else {
            rounded.to_string()
        }
    };
    values.iter().map(number).collect::<Vec<_>>().join(" ")
}
