//! Files in every encoding, as they are saved, and at the limits.

use std::io::Write;

use vantage::{Button, Input};

use crate::support::{HEADER, Sandbox};

crate::trials! {
    the_content_decides_the_encoding, damaged_files_keep_the_rest, misplaced_files_are_found, every_image_format_is_read,
    rings_are_refused, deep_and_doubling_files_end, no_truncation_panics, memory_stays_level_over_200_links,
}

const CLASSIC: &str = "DEF Ä-1.b Transform { translation 1 2 3 }\nDEF W WorldInfo { title \"é \\\"q\\\"\" info [\"a\" \"b c\"] }\n";
const XML: &str = "<?xml version='1.0'?>\n<!DOCTYPE X3D SYSTEM 'http://127.0.0.1:1/x.dtd'>\n<X3D version='9.1'><Scene>
<Transform DEF='Ä-1.b' translation='1, 2, 3'/><WorldInfo DEF='W' title='&#233; &quot;q\"' info='\"a\" \"b c\"'/></Scene></X3D>";

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn the_content_decides_the_encoding() {
    let vrml = format!("#VRML V2.0 utf8\n{CLASSIC}");
    let files = [
        format!("{HEADER}PROFILE Full COMPONENT Text:1 META \"a\" \"b\"\n{CLASSIC}").into_bytes(),
        vrml.replace('\n', "\r").into_bytes(),
        format!("\u{feff}\r\n{vrml}\u{1a}\0\0").into_bytes(),
        encoding_rs::WINDOWS_1252.encode(&vrml).0.into_owned(),
        gzip(vrml.as_bytes()),
        XML.into(),
        gzip(XML.as_bytes()),
        format!("\u{feff}{XML}")
            .encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect(),
    ];
    for (number, file) in files.iter().enumerate() {
        let out = Sandbox::new()
            .write("a.WRZ", file)
            .play("a.WRZ", "get Ä-1.b.translation;get W.title;get W.info")
            .clean();
        assert_eq!(
            out, "Ä-1.b.translation 1 2 3\nW.title \"é \\\"q\\\"\"\nW.info [\"a\", \"b c\"]\n",
            "file {number}"
        );
    }
}

fn damaged_files_keep_the_rest() {
    let classic = "DEF T Transform { scale 2 2 2 }";
    let xml = "<Transform DEF='T' scale='2 2 2'/>";
    let files = [
        format!("{HEADER}Group {{ children [ Shape {{}} }} {classic}"),
        format!("{HEADER}Group {{ children [ Shape {{ ] }} {classic}"),
        format!("{HEADER}Group {{}} }} {classic}"),
        format!("{HEADER}Vendor {{ mode 3 extra [ 1 2 ] children [ {classic} ] }}"),
        format!("{HEADER}Group {{ {classic} }}"),
        format!("{HEADER}Group {{ children USE T }} {classic}"),
        format!("{HEADER}Transform {{ rotation 0 1 0 children [ {classic}"),
        format!("<X3D><Scene><Group><Shape></Group>{xml}</Scene></X3D>"),
        format!(
            "<x3d><scene>{}</scene></x3d>",
            xml.replace("Transform", "transform")
        ),
        format!("<X3D><Scene><WorldInfo title='a & b' colour='1'/>{xml}<Group bboxSize='1"),
    ];
    for file in files {
        let run = Sandbox::new()
            .write("a.x3d", &file)
            .play("a.x3d", "get T.scale");
        assert!(
            run.out == "T.scale 2 2 2\n" && run.err.contains("--> a.x3d:"),
            "{file}\n{run:?}"
        );
    }
}

fn misplaced_files_are_found() {
    for (url, is_repaired) in [
        ("Sub Dir/Part.x3dv", false),
        ("Sub%20Dir\\\\Part.x3dv", false),
        ("sub dir/PART.X3DV", true),
        ("C:\\\\Models\\\\near.x3dv", true),
    ] {
        let sandbox = Sandbox::new();
        sandbox
            .scene("Sub Dir/Part.x3dv", "Shape { geometry Box {} }")
            .scene("near.x3dv", "Shape { geometry Box {} }");
        let run = sandbox
            .scene("a.x3dv", &format!("Inline {{ url \"{url}\" }}"))
            .run("check a.x3dv");
        assert!(
            run.out.contains("12 triangles") && (is_repaired || run.err.is_empty()),
            "{url}: {run:?}"
        );
    }
}

fn every_image_format_is_read() {
    let sandbox = Sandbox::new();
    let picture = image::RgbImage::from_fn(32, 32, |_, y| {
        if y < 16 { [255, 0, 0] } else { [0, 0, 255] }.into()
    });
    for suffix in ["png", "jpg", "gif", "bmp", "webp", "tga"] {
        picture.save(sandbox.path(&format!("a.{suffix}"))).unwrap();
        std::fs::rename(
            sandbox.path(&format!("a.{suffix}")),
            sandbox.path("picture"),
        )
        .unwrap();
        let body = "OrthoViewpoint {} Shape { appearance Appearance { texture ImageTexture { url \"picture\" } } geometry Box {} }";
        sandbox
            .scene("a.x3dv", body)
            .play("a.x3dv", "shot out.png")
            .clean();
        let seen = [
            sandbox.pixel("out.png", 100, 50),
            sandbox.pixel("out.png", 100, 150),
        ];
        assert!(
            matches!(seen, [[245..=255, _, ..10, _], [..10, _, 245..=255, _]]),
            "{suffix}: {seen:?}"
        );
    }
}

fn rings_are_refused() {
    let rings = [
        "Inline { url \"b.x3dv\" }",
        "PROTO P [] { Group { children P {} } } P {}",
        "EXTERNPROTO Q [] \"a.x3dv#P\" PROTO P [] { Q {} } P {}",
        "DEF G Group { children USE G }",
    ];
    for ring in rings {
        let sandbox = Sandbox::new();
        let run = sandbox
            .scene("a.x3dv", &format!("{ring} Shape {{ geometry Box {{}} }}"))
            .scene("b.x3dv", "Inline { url \"a.x3dv\" }")
            .run("check a.x3dv");
        assert!(
            run.err.contains("error[recursion]") && run.out.contains("12 triangles"),
            "{ring}: {run:?}"
        );
    }
}

fn deep_and_doubling_files_end() {
    let sandbox = Sandbox::new();
    let deep =
        "Group { children ".repeat(50_000) + "Shape { geometry Box {} }" + &"}".repeat(50_000);
    assert!(
        sandbox
            .scene("a.x3dv", &deep)
            .run("check a.x3dv")
            .err
            .contains("--max-depth")
    );
    assert!(
        sandbox
            .run("check a.x3dv --max-depth 60000")
            .clean()
            .contains("12 triangles")
    );
    let doubling: String = (0..40)
        .map(|n| format!("DEF N{} Group {{ children [ USE N{n} USE N{n} ] }}", n + 1))
        .collect();
    let crowded = format!(
        "DEF N0 Shape {{ geometry Box {{}} }} {doubling} Group {{ children Shape {{ geometry Rectangle2D {{}} }} }}"
    );
    let run = sandbox
        .scene("a.x3dv", &crowded)
        .run("check a.x3dv --max-nodes 50000");
    assert!(
        run.err.contains("--max-nodes") && run.out.contains(&format!("{} triangles", 64 * 12 + 2)),
        "{run:?}"
    );
    let doubling = doubling.replace("children [", "").replace(']', "");
    let run = sandbox
        .write(
            "a.wrl",
            format!("#VRML V1.0 ascii\nDEF N0 Cube {{}} {doubling}"),
        )
        .run("check a.wrl");
    assert!(
        run.err.contains("--max-nodes") && run.out.contains(&format!("{} shapes", 1 + 2 * 64)),
        "{run:?}"
    );
    let chain: String = (1..2000)
        .map(|n| format!("PROTO P{n} [] {{ P{} {{}} }}\n", n - 1))
        .collect();
    assert!(
        sandbox
            .scene("a.x3dv", &format!("PROTO P0 [] {{ Group {{}} }} {chain}"))
            .run("check a.x3dv")
            .err
            .contains("limit of 256")
    );
    let claims = "Shape { geometry ElevationGrid { xDimension 2000000000 zDimension 2000000000 } }";
    assert!(
        sandbox
            .scene("a.x3dv", claims)
            .run("check a.x3dv")
            .err
            .contains("--max-vertices")
    );
}

fn no_truncation_panics() {
    let sandbox = Sandbox::new();
    let files = [
        include_str!("worlds/core/prototypes/scene.x3dv"),
        include_str!("worlds/formats/xml/scene.x3d"),
    ];
    for (text, end) in files
        .iter()
        .flat_map(|text| (40..text.len()).step_by(7).map(move |end| (text, end)))
    {
        let mut browser = vantage::Browser::new(vantage::Options::default());
        let opened = browser.open(
            sandbox
                .write("a.x3d", &text.as_bytes()[..end])
                .path("a.x3d"),
        );
        browser.wait(0.0);
        // A decoder's panic is caught and would be reported so.
        assert!(
            opened.is_ok() || !format!("{opened:?}").contains("decoder failed"),
            "{end}"
        );
    }
}

/// The Inline's own nodes are counted by the browser, so this shows that those of the earlier scenes are reclaimed.
fn memory_stays_level_over_200_links() {
    let sandbox = Sandbox::new();
    for (name, other) in [("a", "b"), ("b", "a")] {
        let body = format!(
            "Anchor {{ url \"{other}.x3dv\" parameter \"target=_inline\" children Shape {{ geometry Box {{}} }} }}"
        );
        sandbox.scene(&format!("{name}.x3dv"), &body);
    }
    let mut browser = vantage::Browser::new(vantage::Options::default());
    sandbox.scene("main.x3dv", "Viewpoint {} DEF I Inline { url \"a.x3dv\" }");
    browser.open(sandbox.path("main.x3dv")).unwrap();
    browser.wait(0.0);
    for link in 0..200 {
        for input in [
            Input::Move(400.0, 300.0),
            Input::Press(Button::Left),
            Input::Release,
        ] {
            browser.input(input);
        }
        browser.frame(link.into());
        browser.wait(link.into());
        let urls = browser.get("I", "url").unwrap();
        let first = urls.split(',').next().unwrap();
        assert!(first.contains(["b.x3dv", "a.x3dv"][link as usize % 2]));
    }
    assert_eq!(browser.summary().nodes, 5);
    assert_eq!(browser.get("I", "url").unwrap().split(',').count(), 3);
}
