//! Whole runs of the program, and of view3dscene where that is installed.

use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Instant, SystemTime};

use crate::scenes::{Scene, save};
use crate::{median, report};

const VANTAGE: &str = env!("CARGO_BIN_EXE_vantage");
const LATER_FRAMES: u32 = 10;

/// The seconds to the first picture on disk, the milliseconds for each later one, and the peak
/// memory in megabytes.
type Figures = [f64; 3];

pub fn compare(folder: &Path) {
    println!(
        "  {:<24}{:>12}{:>12}{:>12}",
        "at 1280x720", "first, s", "frame, ms", "memory, MB"
    );
    for scene in Scene::ALL {
        let file = scene.write(folder, 1.0);
        let ours = typical(|| vantage(&file));
        print_row(&format!("{scene:?}"), ours);
        if let Some(theirs) = view3dscene(&file) {
            print_row("  view3dscene", theirs);
            print_row(
                "  ratio",
                [0, 1, 2].map(|column| theirs[column] / ours[column]),
            );
        }
    }
}

pub fn scale_up(folder: &Path) {
    println!(
        "  {:<24}{:>12}{:>12}{:>12}",
        "ten times the size costs", "first, x", "frame, x", "memory, x"
    );
    for scene in Scene::ALL {
        let [small, large] = [1.0, 10.0].map(|scale| scene.write(folder, scale));
        let small_run = typical(|| vantage(&small));
        let large_run = vantage(&large);
        print_row(
            &format!("{scene:?}"),
            [0, 1, 2].map(|column| large_run[column] / small_run[column]),
        );
        _ = std::fs::remove_file(large);
    }
}

pub fn read(folder: &Path) {
    let seconds = |command: &mut Command| {
        let once = |_| {
            let began = Instant::now();
            assert!(
                command.output().is_ok_and(|output| output.status.success()),
                "{command:?} failed"
            );
            began.elapsed().as_secs_f64()
        };
        median((0..7).map(once).collect())
    };
    for scene in [Scene::Scan, Scene::Assembly] {
        let file = scene.write(folder, 1.0);
        let xml = file.with_extension("x3d");
        let mut convert = Command::new(VANTAGE);
        convert.arg("convert").arg(&file).arg("-o").arg(&xml);
        assert!(convert.status().is_ok_and(|status| status.success()));
        for (file, encoding) in [(file, "VRML"), (xml, "XML")] {
            let megabytes = file.metadata().expect("the scene is there").len() as f64 / 1e6;
            report(
                &format!("check of {scene:?} as {encoding}"),
                megabytes / seconds(Command::new(VANTAGE).arg("check").arg(file)),
                "MB/s",
            );
        }
    }
    let file = save(
        folder,
        "box",
        "Shape { appearance Appearance { material Material {} } geometry Box {} }",
    );
    let picture = file.with_extension("png");
    let mut render = Command::new(VANTAGE);
    render.arg("render").arg(file).arg("-o").arg(picture);
    report(
        "start to first picture for one box",
        seconds(&mut render),
        "s",
    );
}

fn print_row(name: &str, [first, frame, memory]: Figures) {
    println!("  {name:<24}{first:>12.2}{frame:>12.1}{memory:>12.1}");
}

fn typical(run: impl Fn() -> Figures) -> Figures {
    let runs = [run(), run(), run()];
    [0, 1, 2].map(|column| median(runs.iter().map(|run| run[column]).collect()))
}

fn vantage(file: &Path) -> Figures {
    let options = format!(
        "--size 1280x720 --samples 1 --fps 50 --frames {} -o %04d.bmp",
        LATER_FRAMES + 1
    );
    run(&[], &[VANTAGE, "render"], file, &options).expect("Vantage draws the scene")
}

fn view3dscene(file: &Path) -> Option<Figures> {
    let options = format!(
        "--no-sound --geometry 1280x720 --screenshot-range 0 0.02 {} @counter(4).bmp",
        LATER_FRAMES + 1
    );
    let has_display = !cfg!(target_os = "linux") || std::env::var_os("DISPLAY").is_some();
    let wrapper: &[&str] = if has_display {
        &[]
    } else {
        &["xvfb-run", "-a", "-s", "-screen 0 1400x1000x24"]
    };
    run(wrapper, &["view3dscene"], file, &options)
}

/// Runs a program once and measures it. The figure for memory needs GNU time, and is NaN without
/// it.
fn run(wrapper: &[&str], program: &[&str], file: &Path, options: &str) -> Option<Figures> {
    let folder = tempfile::tempdir().ok()?;
    let has_time = cfg!(target_os = "linux") && Path::new("/usr/bin/time").exists();
    let timer: &[&str] = if has_time {
        &["/usr/bin/time", "-f", "%M", "-o", "memory"]
    } else {
        &[]
    };
    let words = [wrapper, timer, program].concat();
    let began = SystemTime::now();
    let mut command = Command::new(words[0]);
    command
        .args(&words[1..])
        .arg(file)
        .args(options.split(' '))
        .current_dir(&folder)
        .stdin(Stdio::null());
    command
        .output()
        .ok()
        .filter(|output| output.status.success())?;
    let pictures = folder
        .path()
        .read_dir()
        .ok()?
        .flatten()
        .filter(|entry| entry.file_name() != "memory");
    let written: Vec<_> = pictures
        .filter_map(|entry| entry.metadata().ok()?.modified().ok())
        .collect();
    let first = *written.iter().min()?;
    let last = *written.iter().max()?;
    let kilobytes = std::fs::read_to_string(folder.path().join("memory"))
        .ok()
        .and_then(|text| text.trim().parse().ok());
    Some([
        first.duration_since(began).ok()?.as_secs_f64(),
        last.duration_since(first).ok()?.as_secs_f64() * 1e3 / f64::from(LATER_FRAMES),
        kilobytes.unwrap_or(f64::NAN) / 1024.0,
    ])
}
