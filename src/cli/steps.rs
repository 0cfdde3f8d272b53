//! The language of `vantage play`: one step a line.

use crate::{Button, Input, Key, Mode};

/// One line of a file of steps.
#[derive(Debug, PartialEq)]
pub enum Step<'a> {
    Wait(f64),
    Set {
        node: &'a str,
        field: &'a str,
        value: &'a str,
    },
    Get {
        node: &'a str,
        field: &'a str,
    },
    Input(Input),
    Mode(Mode),
    /// The browser goes this many entries through its history.
    Go(isize),
    Camera,
    Url,
    Pick(f64, f64),
    Shot(&'a str),
}

/// Gives `None` for a blank line or a comment.
pub fn parse(line: &str) -> Result<Option<Step<'_>>, String> {
    let line = without_comment(line).trim();
    let (verb, rest) = split(line);
    let numbers: Option<Vec<f64>> = rest
        .split_whitespace()
        .map(|word| word.parse().ok().filter(|n: &f64| n.is_finite()))
        .collect();
    let key = || {
        Key::from_name(rest)
            .ok_or_else(|| format!("`{rest}` is not a key; write them like w, ArrowUp or Shift"))
    };
    let (target, value) = split(rest);
    let target = target
        .rsplit_once('.')
        .ok_or_else(|| format!("`{verb}` takes NAME.field"));
    Ok(Some(match (verb, numbers.as_deref()) {
        ("", _) => return Ok(None),
        ("wait", _) => Step::Wait(super::parse_seconds(rest)?),
        ("set", _) => target.map(|(node, field)| Step::Set { node, field, value })?,
        ("get", _) if value.is_empty() => target.map(|(node, field)| Step::Get { node, field })?,
        ("move", Some(&[x, y])) => Step::Input(Input::Move(x, y)),
        ("press", _) if matches!(rest, "" | "left") => Step::Input(Input::Press(Button::Left)),
        ("press", _) if rest == "middle" => Step::Input(Input::Press(Button::Middle)),
        ("press", _) if rest == "right" => Step::Input(Input::Press(Button::Right)),
        ("release", _) if matches!(rest, "" | "left" | "middle" | "right") => {
            Step::Input(Input::Release)
        }
        ("doubleclick", Some([])) => Step::Input(Input::DoubleClick),
        ("wheel", Some(&[notches])) => Step::Input(Input::Wheel(notches)),
        ("keydown", _) => Step::Input(Input::KeyDown(key()?)),
        ("keyup", _) => Step::Input(Input::KeyUp(key()?)),
        ("mode", _) => Step::Mode(
            Mode::from_name(rest).ok_or_else(|| format!("`{rest}` is not a navigation mode"))?,
        ),
        ("back", Some([])) => Step::Go(-1),
        ("forward", Some([])) => Step::Go(1),
        ("camera", Some([])) => Step::Camera,
        ("url", Some([])) => Step::Url,
        ("pick", Some(&[x, y])) => Step::Pick(x, y),
        ("shot", _) if !rest.is_empty() => Step::Shot(rest),
        _ => {
            return Err(format!(
                "`{line}` is not a step; `vantage play --help` lists them"
            ));
        }
    }))
}

fn split(text: &str) -> (&str, &str) {
    text.split_once(char::is_whitespace)
        .map_or((text, ""), |(first, rest)| (first, rest.trim()))
}

/// A `#` within quotation marks is text.
fn without_comment(line: &str) -> &str {
    let mut is_quoted = false;
    let mut is_escaped = false;
    for (index, character) in line.char_indices() {
        match character {
            '#' if !is_quoted => return &line[..index],
            '"' if !is_escaped => is_quoted = !is_quoted,
            _ => {}
        }
        is_escaped = character == '\\' && !is_escaped;
    }
    line
}
