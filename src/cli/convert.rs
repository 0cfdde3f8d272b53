//! `vantage convert` writes a world in another encoding.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::io::{IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use super::{print_error, usage_error};
use crate::browser::sai::OnLoss;
use crate::diagnostic::printable;
use crate::format::Written;
use crate::{Browser, Diagnostic, Encoding, Error, Options, Result, Scene};

const WRAPPER: &str = "TRANSFORM_FILTER";
const TRANSFORMS: &str = "\
Transforms wrap the content, numbered from the outside; the same N shares one Transform:
  --scaleN X Y Z   --rotateN X Y Z ANGLE   --translateN X Y Z";

/// The arguments of `vantage convert`.
#[derive(clap::Args)]
#[command(after_help = TRANSFORMS)]
pub struct Arguments {
    #[arg(value_name = "IN")]
    input: PathBuf,
    /// .x3d, .x3dv, .x3dj or .wrl; gzipped with .gz after it, or as .x3dz, .x3dvz or .wrz
    #[arg(short, long, value_name = "OUT", required_unless_present = "to")]
    output: Option<PathBuf>,
    /// The encoding, whatever the suffix; with no OUT, it goes to standard output
    #[arg(long, value_name = "ENCODING")]
    to: Option<Target>,
    /// First remove the Transforms that an earlier run has added
    #[arg(long)]
    reset_transforms: bool,
    /// Replace IN although parts of it would be lost
    #[arg(long)]
    force: bool,
}

/// An encoding that `--to` names.
#[derive(Clone, Copy, clap::ValueEnum)]
enum Target {
    #[value(alias = "x3d")]
    Xml,
    #[value(alias = "x3dv")]
    Classic,
    #[value(alias = "x3dj")]
    Json,
    #[value(alias = "wrl", alias = "vrml")]
    Vrml97,
}

/// The Transforms to wrap a scene in: for each number, the fields to set and their values.
pub type Wrappers = BTreeMap<u64, Vec<(&'static str, String)>>;

/// Takes out the numbered options, which clap cannot describe.
pub fn take_wrappers(
    words: impl Iterator<Item = OsString>,
) -> Result<(Vec<OsString>, Wrappers), String> {
    let mut words = words;
    let mut rest = Vec::<OsString>::new();
    let mut wrappers = Wrappers::new();
    while let Some(word) = words.next() {
        let option = word.to_str().filter(|word| {
            word.starts_with('-') && rest.iter().any(|earlier| earlier == "convert")
        });
        let option = option.unwrap_or_default().trim_start_matches('-');
        let kinds = [
            ("scale", "scale", 3),
            ("rotate", "rotation", 4),
            ("translate", "translation", 3),
        ];
        match kinds.into_iter().find_map(|(verb, field, count)| {
            Some((option.strip_prefix(verb)?.parse().ok()?, field, count))
        }) {
            Some((number, field, count)) => {
                let numbers = words
                    .by_ref()
                    .take(count)
                    .filter_map(|word| word.into_string().ok());
                let numbers: Vec<_> = numbers
                    .filter(|word| word.parse().is_ok_and(f32::is_finite))
                    .collect();
                if numbers.len() < count {
                    return Err(format!("--{option} takes {count} numbers"));
                }
                wrappers
                    .entry(number)
                    .or_default()
                    .push((field, numbers.join(" ")));
            }
            None if option == "resetTransforms" => rest.push("--reset-transforms".into()),
            None => rest.push(word),
        }
    }
    Ok((rest, wrappers))
}

pub fn run(arguments: &Arguments, wrappers: &Wrappers, options: Options) -> Result<ExitCode> {
    let output = arguments
        .output
        .as_deref()
        .filter(|path| path.as_os_str() != "-");
    let encoding = arguments.to.map(|target| match target {
        Target::Xml => Encoding::Xml,
        Target::Classic => Encoding::Classic,
        Target::Json => Encoding::Json,
        Target::Vrml97 => Encoding::Vrml97,
    });
    let Some(encoding) = encoding.or_else(|| crate::browser::sai::encoding_of(output?)) else {
        usage_error(
            "the output's name must end in .x3d, .x3dv, .x3dj or .wrl; or say which is meant with --to",
        );
    };
    let mut scene = Browser::new(options).read_scene([&arguments.input])?;
    scene
        .diagnostics()
        .iter()
        .filter(|found| found.code != crate::Code::Unsupported)
        .for_each(print_error);
    if arguments.reset_transforms {
        unwrap(&mut scene)?;
    }
    wrap(&mut scene, wrappers)?;
    let on_loss = if arguments.force {
        OnLoss::Force
    } else {
        OnLoss::Refuse
    };
    let changes = match output {
        Some(path) => match scene.save_as(path, encoding, on_loss) {
            Err(Error::WouldLose { file, losses }) => return Ok(refuse(&file, &losses)),
            saved => saved?,
        },
        None => {
            let Written {
                mut text, changes, ..
            } = scene.write(None, encoding, None)?;
            if std::io::stdout().is_terminal() {
                text = text.lines().map(|line| printable(line) + "\n").collect();
            }
            match std::io::stdout().write_all(text.as_bytes()) {
                Err(error) if error.kind() != std::io::ErrorKind::BrokenPipe => {
                    return Err(Error::Write(format!("the output: {}", error.kind())));
                }
                _ => changes.entries().to_vec(),
            }
        }
    };
    changes.iter().for_each(print_error);
    Ok(ExitCode::SUCCESS)
}

fn refuse(file: &Path, losses: &[Diagnostic]) -> ExitCode {
    let file = printable(&file.display().to_string());
    print_error(format_args!(
        "error: {file} is the input, and is not replaced, because these parts of it would be lost:"
    ));
    losses
        .iter()
        .for_each(|loss| print_error(format_args!("  {}", loss.one_line())));
    print_error("Write to another file, or give --force to replace it all the same.");
    ExitCode::FAILURE
}

fn unwrap(scene: &mut Scene) -> Result<()> {
    let mut pending = Vec::from_iter(scene.roots().into_iter().rev());
    let mut roots = Vec::new();
    while let Some(node) = pending.pop() {
        let name = scene.name_of(&node)?.filter(|name| {
            name.strip_prefix(WRAPPER)
                .is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_digit()))
        });
        match name {
            Some(name) if scene.type_name(&node)? == "Transform" => {
                let children: Vec<crate::Node> = scene.get(&node, "children")?;
                pending.extend(children.into_iter().rev());
                scene.set(&node, "children", Vec::<crate::Node>::new())?;
                scene.set_name(&name, None)?;
            }
            _ => roots.push(node),
        }
    }
    scene.set_roots(&roots)
}

fn wrap(scene: &mut Scene, wrappers: &Wrappers) -> Result<()> {
    for (number, fields) in wrappers.iter().rev() {
        let transform = scene.create("Transform")?;
        let name = format!("{WRAPPER}{number}");
        fields
            .iter()
            .try_for_each(|(field, value)| scene.set_text(&transform, field, value))?;
        scene.set(&transform, "children", scene.roots())?;
        // A wrapper from an earlier run must keep a name that `--reset-transforms` knows.
        if let Ok(older) = scene.named(&name) {
            let free = (2..)
                .map(|count| format!("{name}_{count}"))
                .find(|other| scene.named(other).is_err())
                .unwrap_or_default();
            scene.set_name(&free, Some(&older))?;
        }
        scene.set_name(&name, Some(&transform))?;
        scene.set_roots(&[transform])?;
    }
    Ok(())
}
