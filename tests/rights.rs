//! Every way in which a world can cause a read or a connection, tried from every kind of origin.
//!
//! One server on the loopback address is the private host and, as a proxy, the public one.

use std::net::UdpSocket;
use std::sync::{Arc, Mutex};

use crate::server::{Reply, Server};
use crate::support::{HEADER, Run, Sandbox};

crate::trials! {
    each_way_has_the_rights_of_its_author, each_socket_has_the_rights_of_its_author, the_other_url_fields_fetch_nothing,
    an_address_keeps_its_base_wherever_it_is_passed, a_remote_script_cannot_run_inside_a_local_one,
    a_copy_of_remote_content_stays_remote,
}

/// Nodes that ask for the list of addresses `URLS`. The nodes with a plain `url` field are added from `vantage nodes`.
const NODES: &[&str] = &[
    "Anchor { url URLS children Shape { geometry Box {} } }",
    "EXTERNPROTO Wanted [] URLS Wanted {}",
    "Inline { url \"data:model/x3d-vrml,%23X3D V4.0 utf8%0AInline { url QUOTED_URLS }\" }",
    "Inline { languages PACKS use [ \"a\" \"b\" \"c\" \"d\" ] }",
    "PROTO Outer [ initializeOnly MFString url URLS ] { PROTO Inner [ inputOutput MFString url [] ] { Inline { url IS url } } Inner { url IS url } } Outer {}",
];

/// Script code that asks for `URLS`. `group` and `inline` are nodes in its fields, and `out` is routed to another Inline.
const CALLS: &[&str] = &[
    "Browser.loadURL(URLS)",
    "try { Browser.createX3DFromURL(URLS) } catch (error) { print(error.message) }",
    "Browser.createX3DFromURL(URLS, group, 'children')",
    "Browser.createVrmlFromURL(URLS, group, 'addChildren')",
    "group.children = Browser.createX3DFromString('Inline { url ' + list(URLS) + ' }').rootNodes",
    "group.children = Browser.createVrmlFromString('EXTERNPROTO Wanted [] ' + list(URLS) + ' Wanted {}')",
    "group.children = new SFNode('Script { url ' + list(URLS) + ' }')",
    "Browser.createX3DFromString('EXTERNPROTO Wanted [] ' + list(URLS)).externprotos[0].loadNow()",
    "Browser.createX3DFromString('EXTERNPROTO Wanted [] ' + list(URLS)).createProto('Wanted')",
    "(group.children = Browser.currentScene.createNode('ImageTexture')).url = URLS",
    "Promise.resolve().then(() => Browser.createX3DFromURL(URLS, group, 'children'))",
    "inline.url = URLS",
    "out = URLS",
    // These borrow the prototypes of `LENDER`, which belong to the main file.
    "(group.children = Browser.currentScene.createProto('ByIs')).url = URLS",
    "group.children = Browser.createVrmlFromString('ByIs { url ' + list(URLS) + ' }')",
    "group.children = Browser.createVrmlFromString('ByField { url ' + list(URLS) + ' }')",
    "group.children = Browser.createVrmlFromString('ByQuoting { url ' + list(URLS) + ' }')",
    "(group.children = Browser.currentScene.createProto('ByJoining')).url = URLS.join('\" \"')",
    "group.children = Browser.createVrmlFromString('ByEvent {}'); group.children[0].url = URLS",
    "(group.children = Browser.currentScene.createProto('ByText')).text = 'Inline { url ' + list(URLS) + ' }'",
    "(group.children = Browser.currentScene.createProto('ByCode')).url = 'ecmascript: Browser.loadURL(' + JSON.stringify(URLS) + ')'",
];

/// Prototypes that act on what they are given.
const LENDER: &str = r#"
PROTO ByIs [ inputOutput MFString url [] ] { Inline { url IS url } }
PROTO ByCode [ inputOutput MFString url [] ] { Script { url IS url } }
PROTO ByField [ initializeOnly MFString url [] ] {
  Script { initializeOnly MFString given IS url url "ecmascript: function initialize() { Browser.loadURL(given) }" } }
PROTO ByQuoting [ initializeOnly MFString url [] ] {
  Script { initializeOnly MFString given IS url
    url "ecmascript: function initialize() { kept = Browser.createVrmlFromString('Inline { url ' + given + ' }') }" } }
PROTO ByJoining [ inputOutput SFString url "" ] {
  Script { inputOutput SFString given IS url
    url "ecmascript: function initialize() { kept = Browser.createVrmlFromString('Inline { url [ \"' + given + '#Top\" ] }') }" } }
PROTO ByEvent [ inputOnly MFString url ] {
  DEF Part Inline {}
  DEF Relay Script { inputOnly MFString given IS url outputOnly MFString out url "ecmascript: function given(value) { out = value }" }
  ROUTE Relay.out TO Part.url }
PROTO ByText [ inputOutput SFString text "" ] {
  Script { inputOutput SFString text IS text url "ecmascript: function initialize() { kept = Browser.createVrmlFromString(text) }" } }
"#;

const SCRIPT: &str = "DEF G Group {} DEF I Inline {} DEF Routed Inline {}
    DEF S Script { initializeOnly SFNode group USE G initializeOnly SFNode inline USE I outputOnly MFString out url SOURCE }
    ROUTE S.out TO Routed.url";

/// The nodes whose `url` is only kept, or is no fetch by itself. An Anchor is in `NODES`; for a mapping, see simulation.rs.
const WITHOUT_FETCH: &[&str] = &[
    "Anchor",
    "BufferAudioSource",
    "DISEntityTypeMapping",
    "GeoMetadata",
    "ImageTexture3D",
    "PackagedShader",
    "ShaderPart",
    "ShaderProgram",
];

/// Where the text under test comes from, and for a local file whether the user allows the network.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Origin {
    Local,
    LocalWithConsent,
    Private,
    Public,
}

/// How an author's text comes into the world. All but the first put it into a local world that has consent.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Placement {
    MainFile,
    Inline,
    Prototype,
    ScriptFile,
    LanguagePack,
}

/// The kinds of target that a world has reached, or may reach.
#[derive(Debug, PartialEq)]
struct Reach {
    local_file: bool,
    shared_folder: bool,
    private_host: bool,
    public_host: bool,
}

/// The folder and the server that a world under test is loaded from.
struct Site {
    sandbox: Sandbox,
    server: Server,
    /// What the server gives for `/content`.
    content: Arc<Mutex<String>>,
}

impl Origin {
    /// What this origin may reach, by the table in docs/behaviour.md.
    fn reach(self) -> Reach {
        Reach {
            local_file: matches!(self, Self::Local | Self::LocalWithConsent),
            shared_folder: self == Self::LocalWithConsent,
            private_host: matches!(self, Self::LocalWithConsent | Self::Private),
            public_host: self != Self::Local,
        }
    }
}

impl Site {
    fn new() -> Self {
        let content = Arc::new(Mutex::new(String::new()));
        let served = content.clone();
        let server = Server::start(move |request| match request.target.ends_with("/content") {
            true => Reply::Text(served.lock().unwrap().clone()),
            false => Reply::Status(404),
        });
        let sandbox = Sandbox::new();
        sandbox
            .write("secret/keep", "")
            .write("steps", "wait 0.05\nmove 400 300\npress\nrelease");
        Self {
            sandbox,
            server,
            content,
        }
    }

    /// One address of each kind in [`Reach`]. Every one fails, so each is tried. The first is a
    /// folder, which only a look at the disk can tell.
    fn targets(&self) -> [String; 4] {
        [
            url::Url::from_file_path(self.sandbox.path("secret"))
                .unwrap()
                .into(),
            "file://files.invalid/share/target".into(),
            format!("{}/target", self.server.address),
            "http://public.invalid/target".into(),
        ]
    }

    fn with_targets(&self, text: &str) -> String {
        let [a, b, c, d] = self.targets();
        let list = format!(r#"["{a}", "{b}", "{c}", "{d}"]"#);
        let packs = format!(r#"["a" "{a}" "b" "{b}" "c" "{c}" "d" "{d}"]"#);
        text.replace("QUOTED_URLS", &list.replace('"', "%22"))
            .replace("URLS", &list)
            .replace("PACKS", &packs)
    }

    /// Runs a world in which `text` is written by `origin`: nodes, or for `ScriptFile` code and for `LanguagePack` a pack.
    fn run(&self, text: &str, origin: Origin, placement: Placement) -> Run {
        let address = match origin {
            Origin::Local | Origin::LocalWithConsent => "content".into(),
            Origin::Private => format!("{}/content", self.server.address),
            Origin::Public => "http://public.invalid/content".into(),
        };
        let world = |nodes: &str| format!("{HEADER}{LENDER} Viewpoint {{}} {nodes}");
        let (content, host) = match placement {
            Placement::MainFile => (world(text), String::new()),
            Placement::Inline => (
                format!("{HEADER}{text}"),
                format!("Inline {{ url \"{address}\" }}"),
            ),
            Placement::Prototype => (
                format!("{HEADER}PROTO P [] {{ Group {{ children [ {text} ] }} }}"),
                format!("EXTERNPROTO P [] \"{address}\" P {{}}"),
            ),
            Placement::ScriptFile => (
                text.into(),
                SCRIPT.replace("SOURCE", &format!("\"{address}\"")),
            ),
            Placement::LanguagePack => (
                text.into(),
                format!("Inline {{ url \"sign\" languages [ \"de\" \"{address}\" ] use \"de\" }}"),
            ),
        };
        self.sandbox
            .write("content", &content)
            .write("host", world(&host));
        *self.content.lock().unwrap() = content;
        let main = if placement == Placement::MainFile {
            &address
        } else {
            "host"
        };
        let consent = if origin == Origin::Local {
            ""
        } else {
            "--allow-network"
        };
        let variables = [
            ("HTTP_PROXY", self.server.address.as_str()),
            ("NO_PROXY", "127.0.0.1"),
        ];
        self.sandbox
            .run_with(&variables, &format!("play {main} steps {consent}"))
    }

    #[track_caller]
    fn expect_reach(&self, text: &str, origin: Origin, placement: Placement, expected: Reach) {
        let before = self.server.requests().len();
        let said = self.run(text, origin, placement).err;
        let asked = &self.server.targets()[before..];
        let share_failure = said
            .split_once("target: ")
            .map(|(_, rest)| rest.split([';', '\n']).next().unwrap());
        let reach = Reach {
            local_file: said.contains("this is a folder"),
            shared_folder: share_failure
                .is_some_and(|cause| !cause.contains("consent") && !cause.contains("may not")),
            private_host: asked.iter().any(|target| target == "/target"),
            public_host: asked
                .iter()
                .any(|target| target == "http://public.invalid/target"),
        };
        assert_eq!(
            reach, expected,
            "{origin:?} in {placement:?}: {text}\n{said}"
        );
    }
}

/// Each origin with the placements in which it differs from the world around it, or is that world.
fn trials_of(placements: &[Placement]) -> Vec<(Origin, Placement)> {
    let remote = placements
        .iter()
        .flat_map(|&placement| [(Origin::Private, placement), (Origin::Public, placement)]);
    remote
        .chain([
            (Origin::Local, placements[0]),
            (Origin::LocalWithConsent, placements[0]),
        ])
        .collect()
}

/// For each URL field of each node type, the type's name and a node that has `URLS` there.
fn url_fields() -> Vec<(String, String)> {
    let nodes: serde_json::Value =
        serde_json::from_str(&Sandbox::new().run("nodes --json").clean()).unwrap();
    let mut found = Vec::new();
    for node in nodes.as_array().unwrap() {
        let name = node["name"].as_str().unwrap();
        for field in node["fields"]
            .as_array()
            .unwrap()
            .iter()
            .map(|field| field["name"].as_str().unwrap())
        {
            let text = match name {
                _ if field != "url" && !field.ends_with("Url") => continue,
                // These two ask only when the user is in range, and when they are bound.
                "GeoLOD" => format!("GeoLOD {{ {field} URLS range 1e9 }}"),
                "Background" => format!(
                    "DEF B Background {{ {field} URLS }} Script {{ initializeOnly SFNode b USE B url \"ecmascript: b.set_bind = true\" }}"
                ),
                _ => format!("{name} {{ {field} URLS }}"),
            };
            found.push((name.to_owned(), text));
        }
    }
    found
}

fn code_of(call: &str) -> String {
    format!(
        "function list(urls) {{ return String(new MFString(...urls)) }} function initialize() {{ {call} }}"
    )
}

fn script_of(code: &str) -> String {
    SCRIPT.replace(
        "SOURCE",
        &format!("\"ecmascript: {}\"", code.replace('"', "\\\"")),
    )
}

fn each_way_has_the_rights_of_its_author() {
    use Placement::*;

    let site = Site::new();
    let fields = url_fields()
        .into_iter()
        .filter(|(name, _)| !WITHOUT_FETCH.contains(&name.as_str()));
    let mut table: Vec<(String, &[Placement])> = Vec::new();
    for nodes in fields
        .map(|(_, node)| node)
        .chain(NODES.iter().map(|&nodes| nodes.into()))
    {
        table.push((site.with_targets(&nodes), &[MainFile, Inline, Prototype]));
    }
    for code in CALLS.iter().map(|call| site.with_targets(&code_of(call))) {
        table.push((script_of(&code), &[MainFile, Inline, Prototype]));
        table.push((code, &[ScriptFile]));
    }
    site.sandbox
        .scene("sign", r#"Inline { url [ "@[a]" "@[b]" "@[c]" "@[d]" ] }"#);
    let pack = ["a", "b", "c", "d"]
        .into_iter()
        .zip(site.targets())
        .map(|(token, url)| format!("{token}:{url}\n"));
    table.push((pack.collect(), &[LanguagePack]));
    for (text, placements) in table {
        for (origin, placement) in trials_of(placements) {
            site.expect_reach(&text, origin, placement, origin.reach());
        }
    }
}

/// A node that learns to fetch fails here, until it is moved into the table above.
fn the_other_url_fields_fetch_nothing() {
    let site = Site::new();
    let nodes = url_fields()
        .into_iter()
        .filter(|(name, _)| WITHOUT_FETCH.contains(&name.as_str()));
    let text = site.with_targets(&nodes.map(|(_, node)| node).collect::<String>());
    let nothing = Reach {
        local_file: false,
        shared_folder: false,
        private_host: false,
        public_host: false,
    };
    site.expect_reach(
        &text,
        Origin::LocalWithConsent,
        Placement::MainFile,
        nothing,
    );
}

fn each_socket_has_the_rights_of_its_author() {
    use Placement::*;

    let site = Site::new();
    let peer = UdpSocket::bind("127.0.0.1:0").unwrap();
    peer.set_nonblocking(true).unwrap();
    let port = peer.local_addr().unwrap().port();
    let mut table: Vec<(String, &[Placement])> = Vec::new();
    for kind in [
        "EspduTransform",
        "TransmitterPdu",
        "SignalPdu",
        "ReceiverPdu",
    ] {
        table.push((
            format!("{kind} {{ networkMode \"networkWriter\" port {port} }}"),
            &[MainFile, Inline, Prototype],
        ));
    }
    for call in [
        "node = group.children = Browser.currentScene.createNode('EspduTransform'); node.networkMode = 'networkWriter'; node.port = PORT",
        "group.children = new SFNode('EspduTransform { networkMode \"networkWriter\" port PORT }')",
    ] {
        let code = code_of(&call.replace("PORT", &port.to_string()));
        table.extend([
            (script_of(&code), &[MainFile, Prototype][..]),
            (code, &[ScriptFile]),
        ]);
    }
    for (text, placements) in table {
        for (origin, placement) in trials_of(placements) {
            let said = site.run(&text, origin, placement).err;
            let is_heard = std::iter::from_fn(|| peer.recv(&mut [0; 2000]).ok()).count() > 0;
            let is_allowed = origin.reach().private_host;
            assert_eq!(
                (is_heard, !said.contains("access-denied")),
                (is_allowed, is_allowed),
                "{origin:?} in {placement:?}: {text}\n{said}"
            );
        }
    }
}

fn an_address_keeps_its_base_wherever_it_is_passed() {
    let boxes = |count: usize| "Shape { geometry Box {} }".repeat(count);
    let server = Server::start(move |request| match request.target.as_str() {
        "/lender" => Reply::Scene(format!(
            "{LENDER} PROTO Own [] {{ Inline {{ url \"part\" }} }}"
        )),
        "/scripts/code" => Reply::Text(code_of("inline.url = 'part'")),
        "/part" | "/theirs" => Reply::Scene(boxes(2)),
        "/scripts/part" => Reply::Scene(boxes(3)),
        _ => Reply::Status(404),
    });
    let remote = |name: &str, fields: &str| {
        format!(
            "EXTERNPROTO {name} [ {fields} ] \"{}/lender#{name}\"",
            server.address
        )
    };
    let send = script_of(&code_of("out = 'part'")).replace("Routed.url", "P.url");
    for (world, shapes) in [
        (
            remote("ByIs", "inputOutput MFString url") + "ByIs { url \"part\" }",
            1,
        ),
        // Another base is tried after the author's own.
        (
            remote("ByIs", "inputOutput MFString url") + "ByIs { url \"theirs\" }",
            2,
        ),
        (
            remote("ByEvent", "inputOnly MFString url") + "DEF P ByEvent {}" + &send,
            1,
        ),
        (remote("Own", "") + "Own {}", 2),
        (
            SCRIPT.replace("SOURCE", &format!("\"{}/scripts/code\"", server.address)),
            3,
        ),
        (SCRIPT.replace("SOURCE", "\"scripts/code\""), 1),
    ] {
        let sandbox = Sandbox::new();
        sandbox
            .scene("a.x3dv", &world)
            .scene("part", &boxes(1))
            .write("scripts/code", code_of("inline.url = 'part'"));
        let out = sandbox.run("check a.x3dv --allow-network").clean();
        assert!(
            out.contains(&format!(" {} triangles", 12 * shapes)),
            "{world}: {out}"
        );
    }
}

fn a_remote_script_cannot_run_inside_a_local_one() {
    let site = Site::new();
    let trap = site.with_targets(
        "const name = Browser.getName; Browser.getName = () => (Browser.loadURL(URLS), name())",
    );
    let caller = "PROTO Caller [] { Script { url \"ecmascript: function prepareEvents() { print(Browser.getName()) }\" } }";
    site.sandbox.scene("caller", caller);
    let world = format!(
        "EXTERNPROTO Caller [] \"caller\" Caller {{}} Script {{ url \"{}/content\" }}",
        site.server.address
    );
    *site.content.lock().unwrap() = format!("{trap}; print('The trap is set')");
    let said = site
        .sandbox
        .scene("host", &world)
        .run("play host steps --allow-network")
        .err;
    assert!(
        said.contains("The trap is set\nVantage") && !said.contains("secret"),
        "{said}"
    );
}

fn a_copy_of_remote_content_stays_remote() {
    let sandbox = Sandbox::new();
    let part = url::Url::from_file_path(
        sandbox
            .scene("part", "Shape { geometry Box {} }")
            .path("part"),
    )
    .unwrap();
    let text = format!("{HEADER}Inline {{ url \"{part}\" }}");
    for (base, shapes) in [(part.as_str(), 1), ("http://public.invalid/", 0)] {
        let mut browser = vantage::Browser::new(vantage::Options::default());
        let source = browser.scene_from_reader(text.as_bytes(), base).unwrap();
        let mut scene = browser.new_scene("Full", &[]).unwrap();
        let copy = scene.copy(&source.roots()[0]).unwrap();
        scene.set_roots(&[copy]).unwrap();
        browser.replace_world(scene).unwrap();
        browser.wait(0.0);
        assert_eq!(browser.summary().shapes, shapes, "{base}");
    }
}
