//! No command costs the user a file.

use crate::support::Sandbox;

crate::trials! {
    #[cfg(unix)] every_writer_keeps_the_mode_and_the_link,
    #[cfg(unix)] every_writer_leaves_the_old_file_when_it_cannot_finish,
}

/// Each command with the file that it writes.
#[cfg(unix)]
const WRITERS: [(&str, &str); 6] = [
    ("convert a.x3dv -o out.x3d", "out.x3d"),
    ("render a.x3dv -o out.bmp --size 64x64", "out.bmp"),
    ("play a.x3dv steps --size 64x64", "shot.bmp"),
    ("play a.x3dv wait --audio out.wav", "out.wav"),
    ("lang a.x3dv", "default.lang"),
    ("lang a.x3dv", "de.lang"),
];

/// Every output is longer than 2 KB, but for `default.lang` when `de.lang` is the subject.
#[cfg(unix)]
fn sandbox_for_writing(file: &str) -> Sandbox {
    let long = "x".repeat(3000);
    let title = if file == "de.lang" { "Hello" } else { &long };
    let sandbox = Sandbox::new();
    sandbox.scene("a.x3dv", &format!("WorldInfo {{ title \"@[hello:{title}]\" }}"));
    sandbox.write("steps", "shot shot.bmp").write("wait", "wait 0.1");
    sandbox
}

#[cfg(unix)]
fn every_writer_keeps_the_mode_and_the_link() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    for (command, file) in WRITERS {
        let sandbox = sandbox_for_writing(file);
        let target = sandbox.write("kept/target", "old").path("kept/target");
        symlink("kept/target", sandbox.path(file)).unwrap();
        for mode in [0o600, 0o666] {
            sandbox.write("kept/target", "old");
            std::fs::set_permissions(&target, PermissionsExt::from_mode(mode)).unwrap();
            assert_eq!(sandbox.run(command).status, 0, "{command}");
            assert_eq!(target.metadata().unwrap().permissions().mode() & 0o777, mode, "{file}");
            assert!(sandbox.path(file).is_symlink() && std::fs::read(&target).unwrap() != b"old", "{file}");
        }
    }
    let sandbox = sandbox_for_writing("out.x3d");
    symlink("later.x3d", sandbox.path("out.x3d")).unwrap();
    sandbox.run("convert a.x3dv -o out.x3d").clean();
    assert!(sandbox.path("out.x3d").is_symlink() && sandbox.text("later.x3d").contains("WorldInfo"));
    let mode = |name: &str| sandbox.path(name).metadata().unwrap().permissions().mode();
    assert_eq!(mode("later.x3d"), mode("a.x3dv"), "a new file has the usual mode");
}

/// A limit on the size of files kills the writer halfway. With that signal ignored, the write fails as on a full disk.
#[cfg(unix)]
fn every_writer_leaves_the_old_file_when_it_cannot_finish() {
    let old = "old\n".repeat(600);
    for (command, file) in WRITERS {
        for (signal, status) in [("trap '' XFSZ", Some(1)), ("ulimit -c 0", None)] {
            let sandbox = sandbox_for_writing(file);
            sandbox.write(file, &old);
            let script = format!("{signal}; ulimit -f 2; exec \"$0\" {command}");
            let mut shell = sandbox.program("sh");
            shell.args(["-c", &script, env!("CARGO_BIN_EXE_vantage")]).env("MESA_SHADER_CACHE_DISABLE", "true");
            let output = shell.output().unwrap();
            assert_eq!(output.status.code(), status, "{command}: {output:?}");
            assert!(status.is_none() || String::from_utf8_lossy(&output.stderr).contains(file), "{output:?}");
            assert_eq!(sandbox.text(file), old, "{command}");
        }
    }
}
