//! Times the CPU's work for loading and for frames, through the library.

use std::net::UdpSocket;
use std::path::Path;
use std::time::{Duration, Instant};

use vantage::{Browser, Input, Network, Options, Renderer};

use crate::scenes::{self, Scene, save};
use crate::{median, report};

pub fn measure(folder: &Path) {
    let mut renderer = Renderer::new().expect("a GPU");
    renderer.set_antialiasing(false);
    for scene in Scene::ALL {
        let mut browser = blank();
        let stall = load(&mut browser, &mut renderer, &scene.write(folder, 1.0));
        report(
            &format!("{scene:?}: longest stall while it loads"),
            stall,
            "ms",
        );
        let work = frame_work(&mut browser, &mut renderer);
        report(&format!("{scene:?}: CPU work for a frame"), work, "ms");
        let draw_calls = renderer.workload().draw_calls as f64;
        report(&format!("{scene:?}: draw calls"), draw_calls, "");
        if scene == Scene::Scan {
            hover(&mut browser);
        }
    }
    let mut crowd = open(&save(folder, "crowd", &scenes::crowd()));
    report(
        "100,000 shapes, all in view: CPU work for a frame",
        frame_work(&mut crowd, &mut renderer),
        "ms",
    );
    text(folder);
    scripts(folder);
    entities(folder);
}

fn blank() -> Browser {
    let mut options = Options::default();
    options.network = Network::Allowed;
    let mut browser = Browser::new(options);
    browser.resize(1280, 720);
    browser
}

fn open(file: &Path) -> Browser {
    let mut browser = blank();
    browser.open(file).expect("the scene opens");
    browser.wait(0.0);
    browser
}

fn milliseconds(work: impl FnOnce()) -> f64 {
    let began = Instant::now();
    work();
    began.elapsed().as_secs_f64() * 1e3
}

/// Times a frame's events, transforms, culling, sorting and uploads, in milliseconds.
fn frame(browser: &mut Browser, renderer: &mut Renderer, now: f64) -> f64 {
    let events = milliseconds(|| browser.frame(now));
    renderer.snapshot(browser).expect("a picture");
    events + renderer.workload().preparation.as_secs_f64() * 1e3
}

fn frame_work(browser: &mut Browser, renderer: &mut Renderer) -> f64 {
    let times = (1..=31).map(|number| frame(browser, renderer, f64::from(number) / 60.0));
    median(times.collect())
}

/// Loads a file in the background, as the window does, and returns the longest stall in
/// milliseconds.
fn load(browser: &mut Browser, renderer: &mut Renderer, file: &Path) -> f64 {
    frame(browser, renderer, 0.0);
    let mut longest = milliseconds(|| browser.load(file).expect("this is an address"));
    while browser.url().is_none() {
        assert!(
            browser.progress().is_some(),
            "{} does not open",
            file.display()
        );
        std::thread::sleep(Duration::from_millis(30));
        longest = longest.max(frame(browser, renderer, 0.0));
    }
    longest
}

fn hover(browser: &mut Browser) {
    let mut point = |step: u32| {
        browser.input(Input::Move(
            f64::from(500 + step * 37 % 280),
            f64::from(300 + step * 23 % 150),
        ));
        let time = milliseconds(|| browser.frame(1.0));
        assert!(browser.hover().is_some(), "the pointer missed the mesh");
        time
    };
    report("Scan: first hover, which builds its index", point(0), "ms");
    report(
        "Scan: each later hover",
        median((1..1000).map(point).collect()),
        "ms",
    );
}

fn text(folder: &Path) {
    let mut browser = open(&save(
        folder,
        "text",
        "Shape { geometry DEF Counter Text {} }",
    ));
    let count = |number: u32| {
        browser
            .set("Counter", "string", &format!("\"Frame {number:08}\""))
            .expect("Counter has a string");
        milliseconds(|| browser.frame(number.into()))
    };
    report(
        "a Text that counts: a frame",
        median((0..1000).map(count).collect()),
        "ms",
    );
}

fn scripts(folder: &Path) {
    let lamp = "PROTO Lamp [ field SFFloat at 0 ] { DEF Post Transform { children Shape { geometry Box {} } }
        DEF Setter Script { field SFFloat at IS at eventOut SFVec3f spot
            url \"javascript: function initialize() { spot = new SFVec3f(at, 0, Math.sin(at)); }\" }
        ROUTE Setter.spot TO Post.translation }\n";
    let file = save(
        folder,
        "scripts",
        &(0..5000).fold(lamp.to_owned(), |text, n| {
            text + &format!("Lamp {{ at {n} }}\n")
        }),
    );
    let load = || assert!(open(&file).diagnostics().is_empty(), "the scripts failed");
    report(
        "5,000 scripted prototype instances: load",
        milliseconds(load),
        "ms",
    );
}

/// Times frames while 2,000 entities report five times a second for five seconds, on the loopback
/// address.
fn entities(folder: &Path) {
    const ENTITIES: u16 = 2000;
    const ROUNDS: u64 = 25;
    let socket = || UdpSocket::bind("127.0.0.1:0").expect("a loopback socket");
    let sender = socket();
    let port = socket().local_addr().expect("a port").port();
    let reader = |id: u16| {
        format!(
            "EspduTransform {{ networkMode \"networkReader\" port {port} siteID 1 applicationID 1 entityID {id}
            children Shape {{ geometry Box {{}} }} }}\n"
        )
    };
    let mut browser = open(&save(
        folder,
        "entities",
        &(1..=ENTITIES).map(reader).collect::<String>(),
    ));
    let began = Instant::now();
    let mut times = Vec::new();
    let peer = std::thread::spawn(move || {
        for (number, id) in (0..).zip((0..ROUNDS).flat_map(|_| 1..=ENTITIES)) {
            let due = Duration::from_micros(100) * number;
            std::thread::sleep(due.saturating_sub(began.elapsed()));
            sender
                .send_to(&entity_state(id, due.as_secs_f64()), ("127.0.0.1", port))
                .expect("the packet leaves");
        }
    });
    let mut frames_left = 10;
    while frames_left > 0 {
        frames_left -= u32::from(peer.is_finished());
        std::thread::sleep(Duration::from_millis(15));
        times.push(milliseconds(|| {
            browser.frame(began.elapsed().as_secs_f64())
        }));
    }
    let received = browser.packets().map_or(0, |packets| packets.received);
    report("2,000 DIS entities at 5 Hz: a frame", median(times), "ms");
    report(
        "2,000 DIS entities at 5 Hz: packets lost",
        (u64::from(ENTITIES) * ROUNDS - received) as f64,
        "",
    );
}

/// An Entity State PDU for an entity that moves along X at a metre a second.
fn entity_state(id: u16, time: f64) -> [u8; 144] {
    let mut packet = [0; 144];
    let parts: [(usize, &[u8]); 7] = [
        (0, &[7, 1, 1, 1, 0, 0, 0, 0, 0, 144]),
        (12, &[0, 1, 0, 1]),
        (16, &id.to_be_bytes()),
        (36, &1_f32.to_be_bytes()),
        (48, &time.to_be_bytes()),
        (56, &f64::from(id).to_be_bytes()),
        (88, &[2]),
    ];
    parts
        .into_iter()
        .for_each(|(at, bytes)| packet[at..at + bytes.len()].copy_from_slice(bytes));
    packet
}
