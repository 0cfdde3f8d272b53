//! Worlds on a server on the loopback address.

use crate::server::{Authority, Reply, Server};
use crate::support::Sandbox;

crate::trials! {
    a_remote_world_loads_its_parts_through_redirects_and_gzip, a_local_file_needs_consent, offline_means_offline,
    a_remote_world_reads_no_local_file, a_dead_link_leaves_the_world, auto_refresh_fetches_again, consent_retries_what_was_refused,
    an_authority_is_trusted_once_it_is_named, connections_are_used_again, a_closed_connection_is_replaced,
    a_fragment_survives_redirects, plain_requests_are_forwarded_by_a_proxy, secure_requests_are_tunnelled,
    exceptions_go_around_the_proxy, a_proxy_leaves_the_policy_in_force, a_shared_folder_needs_consent_in_every_spelling,
    no_message_shows_a_password, a_password_serves_only_the_files_that_came_with_it,
}

const BOX: &str = "DEF Crate Shape { geometry Box {} }";

/// Starts a server. `page` gives the scene for a path, from the path and the number of requests so
/// far. `/moved/PATH` redirects.
fn site(page: impl Fn(&str, usize) -> Option<String> + Send + Sync + 'static) -> Server {
    Server::start(move |request| match request.target.strip_prefix("/moved") {
        Some(target) => Reply::Redirect(target.into()),
        None => page(&request.target, request.number).map_or(Reply::Status(404), Reply::Scene),
    })
}

fn site_of_boxes() -> Server {
    site(|_, _| Some(BOX.into()))
}

fn a_remote_world_loads_its_parts_through_redirects_and_gzip() {
    let server = site(|path, _| match path {
        "/new/world" => {
            Some("Viewpoint {} Inline { url [ \"gone\" \"part\" ] } Inline { url \"part\" }".into())
        }
        "/new/part" => Some(BOX.into()),
        _ => None,
    });
    let world = format!("{}/moved/new/world", server.address);
    let out = Sandbox::new().play(&world, "pick 100 100").clean();
    assert_eq!(out, "pick 0 0 1 Crate\n");
    let targets = server.targets();
    let requests_for_part = targets.iter().filter(|path| *path == "/new/part");
    assert_eq!(requests_for_part.count(), 1);
}

fn a_local_file_needs_consent() {
    let server = site_of_boxes();
    let sandbox = Sandbox::new();
    let run = sandbox
        .scene(
            "a.x3dv",
            &format!("Inline {{ url \"{}/a\" }}", server.address),
        )
        .run("check a.x3dv");
    assert!(
        run.err.contains("--allow-network") && server.targets().is_empty(),
        "{run:?}"
    );
    assert!(
        sandbox
            .run("check a.x3dv --allow-network")
            .clean()
            .contains("12 triangles")
    );
}

fn offline_means_offline() {
    let server = site_of_boxes();
    assert_eq!(
        Sandbox::new()
            .run(&format!("check --offline {}/a", server.address))
            .status,
        1
    );
    assert!(server.targets().is_empty());
}

fn a_remote_world_reads_no_local_file() {
    let sandbox = Sandbox::new();
    let secret = url::Url::from_file_path(
        sandbox
            .scene("secret.x3dv", &format!("PROTO P [] {{ {BOX} }} P {{}}"))
            .path("secret.x3dv"),
    )
    .unwrap();
    let server = site(move |path, _| {
        Some(match path {
            "/inline" => format!("Inline {{ url \"{secret}\" }}"),
            "/proto" => format!("EXTERNPROTO P [] \"{secret}\" P {{}}"),
            "/data" => {
                format!(
                    "Inline {{ url \"data:model/x3d-vrml,#X3D V4.0 utf8\nInline {{ url \\\"{secret}\\\" }}\" }}"
                )
            }
            _ => format!("Viewpoint {{}} Anchor {{ url \"{secret}\" children {BOX} }}"),
        })
    });
    for path in ["inline", "proto", "data"] {
        let run = sandbox.run(&format!("check {}/{path}", server.address));
        assert!(
            run.err.contains("may not read local files") && run.out.contains(" 0 triangles"),
            "{run:?}"
        );
    }
    let run = sandbox.play(
        &format!("{}/link", server.address),
        "move 100 100;press;release;url",
    );
    assert!(
        run.err.contains("may not read local files") && run.out.starts_with("url http"),
        "{run:?}"
    );
}

fn a_dead_link_leaves_the_world() {
    let server = site(|path, _| {
        (path == "/a").then(|| format!("Viewpoint {{}} Anchor {{ url \"gone\" children {BOX} }}"))
    });
    let run = Sandbox::new().play(
        &format!("{}/a", server.address),
        "move 100 100;press;release;url",
    );
    assert!(
        run.err.contains("404") && run.out.ends_with("/a\n"),
        "{run:?}"
    );
}

fn auto_refresh_fetches_again() {
    let server = site(|path, count| {
        Some(match path {
            "/a" => {
                "Viewpoint {} Inline { url \"b\" autoRefresh 1 autoRefreshTimeLimit 2.5 }".into()
            }
            _ => format!("DEF Copy{count} Shape {{ geometry Box {{}} }}"),
        })
    });
    let out = Sandbox::new()
        .play(
            &format!("{}/a", server.address),
            "pick 100 100;wait 1.5;pick 100 100;wait 5;pick 100 100",
        )
        .clean();
    assert_eq!(
        out,
        "pick 0 0 1 Copy2\npick 0 0 1 Copy3\npick 0 0 1 Copy4\n"
    );
}

fn consent_retries_what_was_refused() {
    let server = site_of_boxes();
    let sandbox = Sandbox::new();
    let mut browser = vantage::Browser::new(vantage::Options::default());
    let address = &server.address;
    let body = format!("Inline {{ url \"{address}/a\" }} Inline {{ url \"{address}/b\" }}");
    let path = sandbox.scene("a.x3dv", &body).path("a.x3dv");
    browser.open(path).unwrap();
    browser.wait(0.0);
    let notices = browser.take_notices();
    let prompts = notices
        .iter()
        .filter(|notice| matches!(notice, vantage::Notice::WantsNetwork));
    assert_eq!(prompts.count(), 1);
    browser.set_network(vantage::Network::Allowed);
    browser.wait(0.0);
    assert_eq!(browser.summary().shapes, 2);
}

fn an_authority_is_trusted_once_it_is_named() {
    let authority = Authority::for_host("127.0.0.1");
    let sandbox = Sandbox::new();
    let server = Server::secure(&authority, |_| Reply::Scene(BOX.into()));
    sandbox
        .write("trusted/own.pem", &authority.pem)
        .write("other.pem", Authority::for_host("127.0.0.1").pem);
    let command = format!("check {}/a", server.address);
    let run = sandbox.run(&command);
    assert!(
        run.status == 1 && run.err.contains("SSL_CERT_FILE"),
        "{run:?}"
    );
    assert_eq!(
        sandbox
            .run_with(&[("SSL_CERT_FILE", "other.pem")], &command)
            .status,
        1
    );
    assert!(server.requests().is_empty());
    for variable in [
        ("SSL_CERT_FILE", "trusted/own.pem"),
        ("SSL_CERT_DIR", "trusted"),
    ] {
        assert!(
            sandbox
                .run_with(&[variable], &command)
                .clean()
                .contains("12 triangles")
        );
    }
    let by_other_name = command.replace("127.0.0.1", "localhost");
    assert_eq!(
        sandbox
            .run_with(&[("SSL_CERT_DIR", "trusted")], &by_other_name)
            .status,
        1
    );
}

fn connections_are_used_again() {
    let server = site(|path, _| match path {
        "/world" => Some(
            (0..40)
                .map(|part| format!("Inline {{ url [ \"gone{part}\" \"moved/part{part}\" ] }}"))
                .collect(),
        ),
        _ => path.starts_with("/part").then(|| BOX.into()),
    });
    assert!(
        Sandbox::new()
            .run(&format!("check {}/world", server.address))
            .clean()
            .contains("40 shapes")
    );
    // Six threads fetch at once.
    assert!(
        server.requests().len() == 1 + 3 * 40 && server.connections() <= 6,
        "{}",
        server.connections()
    );
}

fn a_closed_connection_is_replaced() {
    let server = Server::start(|request| match request.number {
        1 => Reply::Scene("Inline { url \"part\" }".into()),
        2 => Reply::HangUp,
        _ => Reply::Scene(BOX.into()),
    });
    assert!(
        Sandbox::new()
            .run(&format!("check {}/world", server.address))
            .clean()
            .contains("12 triangles")
    );
}

fn a_fragment_survives_redirects() {
    let server = Server::start(|request| {
        match request.target.as_str() {
        "/plain" => Reply::Redirect("/world".into()),
        "/side" => Reply::Redirect("/plain#Side".into()),
        "/second" => Reply::Redirect("/prototypes#Second".into()),
        "/prototypes" => Reply::Scene(format!("PROTO First [] {{ Group {{}} }} PROTO Second [] {{ {BOX} }}")),
        _ => Reply::Scene(
            "NavigationInfo { transitionType \"TELEPORT\" } EXTERNPROTO P [] \"second\" Viewpoint {}
             DEF Side Viewpoint { position 0 0 7 } DEF Far Viewpoint { position 0 0 20 } Anchor { url \"world#Far\" children P {} }"
                .into(),
        ),
    }
    });
    for (path, distance) in [
        ("plain", 10),
        ("plain#Far", 20),
        ("side", 7),
        ("side#Far", 7),
    ] {
        let before = server.requests().len();
        let out = Sandbox::new().play(
            &format!("{}/{path}", server.address),
            "camera;move 100 100;press;release;camera",
        );
        assert_eq!(
            out.clean(),
            format!("camera 0 0 {distance} 0 0 1 0\ncamera 0 0 20 0 0 1 0\n"),
            "{path}"
        );
        assert_eq!(
            server.targets()[before..]
                .iter()
                .filter(|target| *target == "/world")
                .count(),
            1,
            "{path}"
        );
    }
}

/// No name server is asked for a name that ends in `.invalid`, so only the proxy can answer for it.
fn plain_requests_are_forwarded_by_a_proxy() {
    let proxy = Server::start(|request| {
        Reply::Scene(if request.number == 1 {
            "DEF View Viewpoint {} Inline { url \"part?size=2\" }".into()
        } else {
            BOX.into()
        })
    });
    let address = proxy.address.replace("//", "//Aladdin:open%20sesame@");
    let run = Sandbox::new().run_with(
        &[("HTTP_PROXY", &address)],
        "check http://a:b@models.invalid:81/world#View",
    );
    assert!(run.clean().contains("12 triangles"));
    assert_eq!(
        proxy.targets(),
        [
            "http://models.invalid:81/world",
            "http://models.invalid:81/part?size=2"
        ]
    );
    for request in proxy.requests() {
        assert_eq!(request.header("host"), Some("models.invalid:81"));
        // The first is the example of RFC 7617.
        assert_eq!(
            request.header("proxy-authorization"),
            Some("Basic QWxhZGRpbjpvcGVuIHNlc2FtZQ==")
        );
        assert_eq!(request.header("authorization"), Some("Basic YTpi"));
    }
    assert_eq!(proxy.connections(), 1);
}

fn secure_requests_are_tunnelled() {
    let authority = Authority::for_host("models.invalid");
    let sandbox = Sandbox::new();
    let proxy = Server::tunnelling(&authority, |_| Reply::Scene(BOX.into()));
    let address = proxy.address.replace("//", "//a:b@");
    let variables = [
        ("https_proxy", address.as_str()),
        ("SSL_CERT_FILE", "own.pem"),
    ];
    let run = sandbox
        .write("own.pem", &authority.pem)
        .run_with(&variables, "check https://models.invalid/world");
    assert!(run.clean().contains("12 triangles"));
    assert_eq!(proxy.targets(), ["models.invalid:443", "/world"]);
    let credentials: Vec<_> = proxy
        .requests()
        .iter()
        .map(|request| request.header("proxy-authorization").is_some())
        .collect();
    assert_eq!(
        credentials,
        [true, false],
        "the server must not see the proxy's password"
    );
}

fn exceptions_go_around_the_proxy() {
    let server = site_of_boxes();
    let proxy = site_of_boxes();
    let command = format!("check {}/a", server.address);
    for (exceptions, direct, proxied) in
        [("other.invalid", 0, 1), ("other.invalid,127.0.0.1", 1, 1)]
    {
        Sandbox::new()
            .run_with(
                &[("HTTP_PROXY", &proxy.address), ("NO_PROXY", exceptions)],
                &command,
            )
            .clean();
        assert_eq!(
            [server.requests().len(), proxy.requests().len()],
            [direct, proxied]
        );
    }
}

fn a_proxy_leaves_the_policy_in_force() {
    let proxy = Server::start(|request| match request.target.as_str() {
        "http://public.invalid/inward" => Reply::Redirect("http://localhost/".into()),
        _ => Reply::Scene(
            "Inline { url [ \"http://127.0.0.1/\" \"http://a.localhost/\" \"inward\" ] }".into(),
        ),
    });
    let sandbox = Sandbox::new();
    let variables = [("HTTP_PROXY", proxy.address.as_str())];
    sandbox.scene("a.x3dv", "Inline { url \"http://public.invalid/world\" }");
    assert!(
        sandbox
            .run_with(&variables, "check a.x3dv")
            .err
            .contains("--allow-network")
    );
    assert!(
        sandbox
            .run_with(&variables, "check --offline http://public.invalid/world")
            .err
            .contains("--offline")
    );
    assert!(proxy.requests().is_empty());
    let run = sandbox.run_with(&variables, "check http://public.invalid/world");
    assert_eq!(
        run.err.matches("may not reach private addresses").count(),
        3,
        "{run:?}"
    );
    assert_eq!(
        proxy.targets(),
        [
            "http://public.invalid/world",
            "http://public.invalid/inward"
        ]
    );
}

fn a_shared_folder_needs_consent_in_every_spelling() {
    for address in [
        "file://files.invalid/s/part.x3dv",
        "//files.invalid/s/part.x3dv",
        r"\\\\files.invalid\\s\\part.x3dv",
    ] {
        let sandbox = Sandbox::new();
        let run = sandbox
            .scene("a.x3dv", &format!("Inline {{ url \"{address}\" }}"))
            .run("check a.x3dv");
        assert!(
            run.err.contains("warning[access-denied]") && run.err.contains("--allow-network"),
            "{run:?}"
        );

        // Modellers leave such paths in files whose parts have since been copied beside them.
        let mut browser = vantage::Browser::new(vantage::Options::default());
        browser
            .open(sandbox.scene("part.x3dv", BOX).path("a.x3dv"))
            .unwrap();
        browser.wait(0.0);
        assert_eq!(browser.summary().shapes, 1, "{address}");
        assert!(
            !browser
                .take_notices()
                .iter()
                .any(|notice| matches!(notice, vantage::Notice::WantsNetwork))
        );
    }
    #[cfg(not(windows))]
    assert!(
        Sandbox::new()
            .run("check file://files.invalid/s/a.x3dv")
            .err
            .contains("mount it")
    );
}

fn no_message_shows_a_password() {
    let server = site(|path, _| {
        match path {
        "/faulty" => Some(format!(
            "Blob {{}} Inline {{ url \"gone\" }} Viewpoint {{}} Anchor {{ url \"page.html\" children {BOX} }}
             Script {{ url \"ecmascript: print(Browser.getWorldURL(), Browser.currentScene.worldURL)\" }}"
        )),
        _ => None,
    }
    });
    let sandbox = Sandbox::new();
    let site = server.address.replace("//", "//guest:sesame@");
    sandbox.scene(
        "a.x3dv",
        &format!("Inline {{ url \"{site}/gone\" }} Inline {{ url \"http://a:sesame@[\" }}"),
    );
    sandbox.write("steps", "url\nmove 400 300\npress\nrelease");
    for (command, message) in [
        ("check SITE/gone", "/gone: the server answers 404"),
        ("check SITE/faulty", "/faulty:2:1"),
        ("check --json SITE/faulty", "/faulty"),
        ("check a.x3dv", "url \"http://guest@127.0.0.1"),
        ("check http://guest:sesame/#@127.0.0.1/", "is no address"),
        ("render SITE/gone -o a.png", "/gone"),
        ("play SITE/faulty steps", "/page.html to the system"),
        ("convert SITE/faulty -o b.x3dv", "/faulty"),
        ("lang SITE/faulty", "/faulty"),
        ("play a.x3dv steps SITE/surplus", "/surplus"),
    ] {
        let run = sandbox.run(&command.replace("SITE", &site));
        let said = run.out + &run.err;
        assert!(
            said.contains(message) && !said.contains("sesame"),
            "{command}: {said}"
        );
    }
    assert!(sandbox.text("b.x3dv").contains("/gone") && !sandbox.text("b.x3dv").contains("sesame"));
    let proxy = Server::start(|_| Reply::HangUp)
        .address
        .replace("//", "//guest:sesame@");
    let run = sandbox.run_with(&[("HTTP_PROXY", &proxy)], "check http://models.invalid/");
    assert!(
        run.err.contains("through the proxy") && !run.err.contains("sesame"),
        "{run:?}"
    );
}

fn a_password_serves_only_the_files_that_came_with_it() {
    let other =
        site(|path, _| (path == "/p").then(|| "PROTO P [] { Inline { url \"theirs\" } }".into()));
    let prototype = format!("{}/p", other.address);
    let server = site(move |path, _| {
        (path == "/world").then(|| {
            format!(
                "EXTERNPROTO P [] \"{prototype}\" P {{}} Inline {{ url \"relative\" }}
                 Script {{ url \"ecmascript: Browser.createX3DFromURL(Browser.getWorldURL() + '-built')\" }}"
            )
        })
    });
    Sandbox::new().run(&format!(
        "check {}/world",
        server.address.replace("//", "//a:%40@")
    ));
    let has_password = |path: &str| {
        let request = server
            .requests()
            .into_iter()
            .find(|request| request.target == path)
            .unwrap();
        // This is `a:@` in Base64.
        request.header("authorization") == Some("Basic YTpA")
    };
    assert_eq!(
        ["/world", "/relative", "/world-built", "/theirs"].map(has_password),
        [true, true, true, false]
    );
    assert!(
        other
            .requests()
            .iter()
            .all(|request| request.header("authorization").is_none())
    );
}
