//! The settings that are kept from one run to the next.

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use crate::diagnostic::without_passwords;
use crate::resource::write_atomically;

/// The settings file has this version. Raise it only with a migration from every earlier one.
const VERSION: u64 = 1;
const MAX_RECENT: usize = 12;

/// The content of the settings file.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Settings {
    version: u64,
    pub window: Option<Geometry>,
    /// These are the URLs of recent worlds, the latest first.
    pub recent: Vec<String>,
    pub theme: Theme,
    pub antialiasing: bool,
    pub hints: bool,
    pub reload_on_change: bool,
    pub volume: f32,
    pub muted: bool,
    pub sound_font: Option<PathBuf>,
}

/// The size and the position of a window.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Geometry {
    /// The size is in points.
    pub size: [u32; 2],
    /// The position is in pixels.
    pub position: Option<[i32; 2]>,
    #[serde(rename = "maximized")]
    pub is_maximized: bool,
}

/// The overlay's colour scheme.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Theme {
    System,
    Light,
    Dark,
}

/// The settings, with the file that they are kept in.
pub struct Store {
    pub settings: Settings,
    /// The user has yet to be told of this failure.
    pub pending_error: Option<String>,
    /// This is `None` where nothing may be written.
    path: Option<PathBuf>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            version: VERSION,
            window: None,
            recent: Vec::new(),
            theme: Theme::System,
            antialiasing: true,
            hints: true,
            reload_on_change: true,
            volume: 1.0,
            muted: false,
            sound_font: None,
        }
    }
}

impl Default for Geometry {
    fn default() -> Self {
        Self {
            size: [1280, 720],
            position: None,
            is_maximized: false,
        }
    }
}

impl Settings {
    /// No password is stored. An entry in which an earlier release has stored one stays whole, so that it still opens.
    pub fn remember(&mut self, url: &str) {
        let known = self.recent.extract_if(.., |known| known == url).last();
        let entry = known.unwrap_or_else(|| without_passwords(url));
        self.recent.retain(|known| *known != entry);
        self.recent.insert(0, entry);
        self.recent.truncate(MAX_RECENT);
    }
}

impl Store {
    pub fn usual_path() -> Option<PathBuf> {
        directories::ProjectDirs::from("", "", "vantage")
            .map(|folders| folders.config_dir().join("settings.json"))
    }

    pub fn open(path: Option<PathBuf>) -> Self {
        let mut store = Self {
            settings: Settings::default(),
            pending_error: None,
            path,
        };
        store.read();
        store
    }

    /// Reads the file first, so that what another Vantage has saved meanwhile is kept.
    pub fn change(&mut self, change: impl FnOnce(&mut Settings)) {
        self.read();
        change(&mut self.settings);
        if let Some(path) = &self.path
            && let Err(error) = write(path, &self.settings)
        {
            self.pending_error = Some(format!(
                "Settings cannot be saved to {}: {}",
                path.display(),
                error.kind()
            ));
            self.path = None;
        }
    }

    fn read(&mut self) {
        let Some(path) = self.path.clone() else {
            return;
        };
        let bytes = match std::fs::read(&path) {
            Ok(bytes) => bytes,
            Err(error) if error.kind() == std::io::ErrorKind::NotFound => return,
            Err(error) => {
                return self.stop_saving(format!(
                    "{} cannot be read: {}",
                    path.display(),
                    error.kind()
                ));
            }
        };
        let json = serde_json::from_str::<serde_json::Value>(&crate::format::decode(bytes))
            .ok()
            .filter(|json| json.is_object());
        if json
            .as_ref()
            .and_then(|json| json["version"].as_u64())
            .is_some_and(|version| version > VERSION)
        {
            return self.stop_saving(format!(
                "{} is from a newer Vantage, and is left as it is",
                path.display()
            ));
        }
        match json.and_then(|json| serde_json::from_value(json).ok()) {
            Some(settings) => self.settings = settings,
            None => self.set_aside(&path),
        }
    }

    /// A copy is made, because the file may be a symbolic link or have permissions that the new settings must keep.
    fn set_aside(&mut self, path: &Path) {
        let mut names =
            (1..1000).map(|number| path.with_extension(format!("damaged-{number}.json")));
        let is_set_aside = |name: &PathBuf| {
            std::fs::copy(path, name)
                .and_then(|_| write(path, &self.settings))
                .is_ok()
        };
        match names.find(|name| !name.exists()).filter(is_set_aside) {
            Some(name) => {
                self.pending_error = Some(format!(
                    "Your settings were damaged, and are set aside as {}",
                    name.display()
                ))
            }
            None => self.stop_saving(format!(
                "{} is damaged, and cannot be set aside",
                path.display()
            )),
        }
    }

    fn stop_saving(&mut self, reason: String) {
        self.pending_error = Some(format!("{reason}; changes to settings will not be saved"));
        self.path = None;
    }
}

fn write(path: &Path, settings: &Settings) -> std::io::Result<()> {
    path.parent().map_or(Ok(()), std::fs::create_dir_all)?;
    write_atomically(path, &serde_json::to_vec_pretty(settings)?)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn store_with(text: &str) -> (tempfile::TempDir, PathBuf, Store) {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("settings.json");
        std::fs::write(&path, text).unwrap();
        (folder, path.clone(), Store::open(Some(path)))
    }

    #[test]
    fn version_1_opens_whole() {
        let (_folder, _, store) = store_with(
            r#"{"version": 1, "window": {"size": [640, 480], "position": [5, 6], "maximized": true}, "recent": ["file:///a.wrl"],
                "theme": "light", "antialiasing": false, "hints": false, "reload_on_change": false, "volume": 0.5,
                "muted": true, "sound_font": "b.sf2"}"#,
        );
        let expected = Settings {
            version: 1,
            window: Some(Geometry {
                size: [640, 480],
                position: Some([5, 6]),
                is_maximized: true,
            }),
            recent: vec!["file:///a.wrl".into()],
            theme: Theme::Light,
            antialiasing: false,
            hints: false,
            reload_on_change: false,
            volume: 0.5,
            muted: true,
            sound_font: Some("b.sf2".into()),
        };
        assert_eq!((store.settings, store.pending_error), (expected, None));
    }

    #[test]
    fn two_programs_keep_each_others_recent_files() {
        let (_folder, path, mut first) = store_with("{}");
        let mut second = Store::open(Some(path.clone()));
        first.change(|settings| settings.remember("a"));
        second.change(|settings| settings.remember("b"));
        assert_eq!(Store::open(Some(path)).settings.recent, ["b", "a"]);
    }

    #[test]
    fn no_new_password_is_stored() {
        let (_folder, _, mut store) = store_with(r#"{"recent": ["http://a:old@one.invalid/"]}"#);
        for url in [
            "http://a:new@two.invalid/",
            "http://a:new@two.invalid/",
            "http://a:old@one.invalid/",
        ] {
            store.change(|settings| settings.remember(url));
        }
        assert_eq!(
            store.settings.recent,
            ["http://a:old@one.invalid/", "http://a@two.invalid/"]
        );
    }

    #[test]
    fn a_damaged_file_is_set_aside() {
        let (folder, path, mut store) = store_with("{\"recent\": [");
        assert!(store.pending_error.take().unwrap().contains("set aside"));
        store.change(|settings| settings.muted = true);
        assert_eq!(
            std::fs::read_to_string(folder.path().join("settings.damaged-1.json")).unwrap(),
            "{\"recent\": ["
        );
        assert!(Store::open(Some(path)).settings.muted);
    }

    #[cfg(unix)]
    #[test]
    fn linked_private_settings_stay_so_even_when_damaged() {
        use std::os::unix::fs::PermissionsExt;

        for text in ["{}", "{\"recent\": ["] {
            let folder = tempfile::tempdir().unwrap();
            let link = folder.path().join("settings.json");
            let target = folder.path().join("dotfiles.json");
            std::fs::write(&target, text).unwrap();
            std::fs::set_permissions(&target, PermissionsExt::from_mode(0o600)).unwrap();
            std::os::unix::fs::symlink(&target, &link).unwrap();
            Store::open(Some(link.clone())).change(|settings| settings.muted = true);
            assert!(link.is_symlink() && Store::open(Some(target.clone())).settings.muted);
            assert_eq!(
                target.metadata().unwrap().permissions().mode() & 0o777,
                0o600
            );
        }
    }

    #[test]
    fn a_newer_file_is_left_alone() {
        let text = r#"{"version": 2, "recent": {"new": "shape"}}"#;
        let (_folder, path, mut store) = store_with(text);
        store.change(|settings| settings.remember("a"));
        assert!(store.pending_error.unwrap().contains("newer"));
        assert_eq!(std::fs::read_to_string(path).unwrap(), text);
    }
}
