//! Each folder `tests/worlds/COMPONENT/WORLD` is a test: `scene.*` is played through `steps` in a view of 200 by 200
//! pixels. The components are named as in `src/nodes`, and `formats` has the worlds about an encoding or a dialect.
//!
//! `expected` has the lines of output. Numbers may be off by 0.001, or by what follows a `~`; `*` is any word, and `...`
//! any rest. Two more kinds of line: `pixel FILE X Y R G B [A]`, and `stderr TEXT` for each diagnostic.
//! Lines that start with `#` say where the values below them come from: the arithmetic, the rule of the standard, or a
//! choice of Vantage's. A world with no such line fails.

use std::path::Path;

use libtest_mimic::Trial;

use crate::support::Sandbox;

pub fn trials() -> Vec<Trial> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/worlds");
    let mut folders: Vec<_> = entries(&root)
        .flat_map(|component| entries(&component))
        .collect();
    folders.sort();
    let trial = |folder: std::path::PathBuf| {
        let component = folder.parent().unwrap().file_name().unwrap();
        let name = format!(
            "worlds::{}/{}",
            component.display(),
            folder.file_name().unwrap().display()
        );
        Trial::test(name, move || run(&folder).map_err(Into::into))
    };
    folders.into_iter().map(trial).collect()
}

fn entries(folder: &Path) -> impl Iterator<Item = std::path::PathBuf> + use<> {
    folder
        .read_dir()
        .unwrap()
        .map(|entry| entry.unwrap().path())
}

fn copy(from: &Path, prefix: &str, sandbox: &Sandbox) {
    for path in entries(from) {
        let name = format!("{prefix}{}", path.file_name().unwrap().display());
        if path.is_dir() {
            copy(&path, &format!("{name}/"), sandbox)
        } else {
            _ = sandbox.write(&name, std::fs::read(path).unwrap())
        }
    }
}

fn run(folder: &Path) -> Result<(), String> {
    let sandbox = Sandbox::new();
    copy(folder, "", &sandbox);
    let scene = entries(folder)
        .find(|path| path.file_stem().unwrap() == "scene")
        .unwrap();
    let run = sandbox.run(&format!(
        "play --size 200x200 --offline --language en {} steps",
        scene.file_name().unwrap().display()
    ));
    let expected = std::fs::read_to_string(folder.join("expected")).unwrap();
    if !expected.lines().any(|line| line.starts_with('#')) {
        return Err("`expected` has no comment that says where its values come from".into());
    }
    let mut printed = run.out.lines();
    let mut faults = Vec::new();
    let mut complaints = 0;
    for line in expected
        .lines()
        .filter(|line| !line.is_empty() && !line.starts_with('#'))
    {
        let (got, tolerance) = match line.split(' ').collect::<Vec<_>>()[..] {
            ["stderr", ..] => {
                complaints += 1;
                faults.extend(
                    (!run.err.contains(&line["stderr ".len()..]))
                        .then(|| format!("missing: {line}")),
                );
                continue;
            }
            ["pixel", file, x, y, ref color @ ..] => {
                let pixel = sandbox
                    .pixel(file, x.parse().unwrap(), y.parse().unwrap())
                    .map(|part| part.to_string());
                (
                    format!(
                        "pixel {file} {x} {y} {}",
                        pixel[..color.iter().take_while(|word| **word != "~").count()].join(" ")
                    ),
                    2.0,
                )
            }
            _ => (printed.next().unwrap_or("(nothing)").to_owned(), 1e-3),
        };
        faults.extend(
            (!agrees(line, &got, tolerance)).then(|| format!("expected: {line}\n     got: {got}")),
        );
    }
    faults.extend(printed.map(|line| format!("surplus: {line}")));
    let complained = run
        .err
        .lines()
        .filter(|line| {
            ["error", "warning", "note"]
                .iter()
                .any(|kind| line.starts_with(kind))
        })
        .count();
    if complained != complaints || run.status != 0 {
        faults.push(format!(
            "{complained} diagnostics, and status {}",
            run.status
        ));
    }
    if faults.is_empty() {
        Ok(())
    } else {
        Err(format!("{}\n{}", faults.join("\n"), run.err))
    }
}

fn agrees(expected: &str, got: &str, usual: f64) -> bool {
    let (expected, tolerance) = expected
        .split_once(" ~ ")
        .map_or((expected, usual), |(line, slack)| {
            (line, slack.parse().unwrap())
        });
    let words = |line: &str| {
        line.split([' ', ',', '[', ']'])
            .filter(|word| !word.is_empty())
            .map(str::to_owned)
            .collect::<Vec<_>>()
    };
    let mut expected = words(expected);
    let mut got = words(got);
    if expected.pop_if(|last| last == "...").is_some() {
        got.truncate(expected.len());
    }
    let agree =
        |(expected, got): (&String, &String)| match (expected.parse::<f64>(), got.parse::<f64>()) {
            (Ok(expected), Ok(got)) => (expected - got).abs() <= tolerance,
            _ => {
                expected == got
                    || expected
                        .strip_prefix('*')
                        .is_some_and(|end| got.ends_with(end))
            }
        };
    expected.len() == got.len() && expected.iter().zip(&got).all(agree)
}
