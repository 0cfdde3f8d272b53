//! What holds for any input, tried on seeded random ones.

use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};
use vantage::{Browser, Encoding, Options, Skip};

crate::trials! { a_random_scene_survives_each_writer, no_mutation_panics }

fn runner(cases: u32) -> TestRunner {
    TestRunner::new_with_rng(
        Config {
            cases,
            failure_persistence: None,
            ..Config::default()
        },
        TestRng::deterministic_rng(RngAlgorithm::ChaCha),
    )
}

/// Classic text of nested nodes, with numbers of any size and strings of any printable characters.
fn scene() -> impl Strategy<Value = String> {
    use proptest::collection::vec;
    let numbers = |count: usize| {
        vec(any::<f32>(), count).prop_map(|numbers| {
            numbers
                .iter()
                .map(|number| format!("{number:e} "))
                .collect::<String>()
        })
    };
    let text = || {
        "[ -~é漢\n\t]{0,12}".prop_map(|text: String| {
            format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
        })
    };
    let leaf = prop_oneof![
        (text(), vec(text(), 0..3)).prop_map(|(title, info)| format!("WorldInfo {{ title {title} info [ {} ] }}", info.join(" "))),
        (numbers(9), vec(any::<i32>(), 0..60)).prop_map(|(points, index)| format!("Shape {{ geometry IndexedFaceSet {{ coordIndex {index:?} coord Coordinate {{ point [ {points} ] }} }} }}")),
        (any::<f64>(), any::<bool>()).prop_map(|(time, looping)| format!("TimeSensor {{ startTime {time:e} loop {looping} }}")),
        any::<[u32; 2]>().prop_map(|[a, b]| format!("Shape {{ appearance Appearance {{ texture PixelTexture {{ image 2 1 4 {a} {b} }} }} }}")),
        (text(), numbers(16)).prop_map(|(url, matrix)| format!("Script {{ url {url} initializeOnly SFMatrix4f m {matrix} inputOnly MFBool b initializeOnly SFNode n USE Shared }}")),
        text().prop_map(|words| format!("Sign {{ words {words} }}")),
        Just("USE Shared".to_owned()),
    ];
    let tree = leaf.prop_recursive(4, 24, 4, move |inner| {
        (numbers(4), vec(inner, 0..4)).prop_map(|(turn, children)| {
            format!(
                "Transform {{ rotation {turn} children [ {} ] }}",
                children.join(" ")
            )
        })
    });
    let start = "#X3D V4.0 utf8\nPROFILE Full PROTO Sign [ inputOutput MFString words \"usual\" ] { Shape { geometry Text { string IS words } } } DEF Shared Group {}";
    vec(tree, 1..4).prop_map(move |nodes| format!("{start} {}", nodes.join("\n")))
}

fn a_random_scene_survives_each_writer() {
    let browser = Browser::new(Options::default());
    let check = |text: String| {
        let scene = browser.parse_scene(&text).unwrap();
        prop_assert_eq!(scene.diagnostics(), &[]);
        for encoding in [Encoding::Xml, Encoding::Classic, Encoding::Json] {
            let again = browser.parse_scene(&scene.to_text(encoding)).unwrap();
            prop_assert_eq!(
                (again.to_text(Encoding::Classic), again.diagnostics()),
                (scene.to_text(Encoding::Classic), &[][..]),
                "{:?}",
                encoding
            );
        }
        let old = scene.to_text(Encoding::Vrml97);
        prop_assert_eq!(
            browser.parse_scene(&old).unwrap().to_text(Encoding::Vrml97),
            old
        );
        Ok(())
    };
    runner(150).run(&scene(), check).unwrap();
}

fn no_mutation_panics() {
    let folder = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/worlds");
    let files = folder
        .read_dir()
        .unwrap()
        .flat_map(|component| component.unwrap().path().read_dir().unwrap())
        .flat_map(|world| world.unwrap().path().read_dir().unwrap())
        .map(|file| file.unwrap().path());
    let mut samples: Vec<_> = files
        .filter(|path| path.file_stem().unwrap() == "scene")
        .map(|path| std::fs::read(path).unwrap())
        .collect();
    samples.sort();
    let byte = select(&b"{}[]<>/\"'#-09.e \0\xff"[..]);
    let edits = proptest::collection::vec((any::<Index>(), byte), 0..12);
    let check = |(mut bytes, edits, end): (Vec<u8>, Vec<(Index, u8)>, Index)| {
        edits
            .iter()
            .for_each(|(at, byte)| *at.get_mut(&mut bytes) = *byte);
        bytes.truncate(end.index(2 * bytes.len()));
        let mut options = Options::default();
        options.skip = vec![Skip::External, Skip::Scripts];
        let mut browser = Browser::new(options);
        if let Ok(scene) = browser.scene_from_reader(&bytes[..], "a") {
            prop_assert!(browser.parse_scene(&scene.to_text(Encoding::Xml)).is_ok());
            browser.replace_world(scene).unwrap();
            [0.0, 0.5].into_iter().for_each(|time| browser.frame(time));
        }
        Ok(())
    };
    let mutations = (select(samples), edits, any::<Index>());
    runner(800).run(&mutations, check).unwrap();
}
