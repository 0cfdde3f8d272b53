//! `vantage lang` writes a scene's default language pack, and brings its other packs up to date.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use super::{print_error, print_line};
use crate::diagnostic::printable;
use crate::format::{LanguagePack, decode};
use crate::resource::write_atomically;
use crate::scene::Header;
use crate::{Browser, Error, Options, Result};

const DEFAULT_PACK: &str = "default.lang";

/// The arguments of `vantage lang`.
#[derive(clap::Args)]
pub struct Arguments {
    /// The scene whose strings hold tokens like @[hello:Hello]
    #[allow(
        rustdoc::broken_intra_doc_links,
        reason = "this is help text, and the brackets are a token's"
    )]
    scene: PathBuf,
}

pub fn run(arguments: &Arguments, options: Options) -> Result<ExitCode> {
    let scene = arguments
        .scene
        .canonicalize()
        .map_err(|error| Error::Open(format!("{}: {}", arguments.scene.display(), error.kind())))?;
    let mut browser = Browser::new(options);
    browser.open(&scene)?;
    let Header { tokens, losses, .. } = browser.runtime.graph().document().header();
    let folder = arguments
        .scene
        .parent()
        .filter(|folder| !folder.as_os_str().is_empty())
        .unwrap_or(Path::new("."));
    let mut packs: Vec<_> = folder
        .read_dir()
        .into_iter()
        .flatten()
        .flatten()
        .map(|entry| entry.path())
        .collect();
    packs.retain(|path| {
        path.extension()
            .is_some_and(|suffix| suffix.eq_ignore_ascii_case("lang"))
            && !path.ends_with(DEFAULT_PACK)
    });
    packs.sort();

    let default_pack = folder.join(DEFAULT_PACK);
    // Tokens may stand in a part of the scene that could not be read, and their lines must not be dropped.
    if default_pack.exists() && losses.entries().iter().any(|loss| loss.code.is_loss()) {
        print_error(format_args!(
            "warning: parts of the scene cannot be read, so lines are only added to {DEFAULT_PACK}"
        ));
        packs.insert(0, default_pack);
    } else {
        rewrite(&default_pack, tokens)?;
    }
    for path in packs {
        update(&path, &tokens.keys().collect::<Vec<_>>())?;
    }
    Ok(ExitCode::SUCCESS)
}

/// A token that has no default in the scene keeps the text that the old file gives it.
fn rewrite(path: &Path, tokens: &BTreeMap<String, String>) -> Result<()> {
    let old_text = if path.exists() {
        decode(read(path)?)
    } else {
        String::new()
    };
    let old = LanguagePack::parse(String::new(), &old_text);
    let line = |(token, default): (&String, &String)| {
        let text = old
            .get(token)
            .filter(|_| default.is_empty())
            .map_or(default.as_str(), |text| text);
        format!("{token}:{}\n", text.replace(['\n', '\r'], " "))
    };
    save(path, tokens.iter().map(line).collect::<String>().as_bytes())?;
    print_line(printable(&format!(
        "{}: {} tokens",
        path.display(),
        tokens.len()
    )));
    Ok(())
}

/// Only ever adds lines, so no translation can be lost, not even that of a token which the scene has dropped.
fn update(path: &Path, tokens: &[&String]) -> Result<()> {
    let bytes = read(path)?;
    let text = decode(bytes.clone());
    let pack = LanguagePack::parse(String::new(), &text);
    let line_end = if text.contains("\r\n") { "\r\n" } else { "\n" };
    let missing: Vec<_> = tokens
        .iter()
        .filter(|token| !pack.words.contains_key(**token))
        .map(|token| format!("{token}:{line_end}"))
        .collect();
    if !missing.is_empty() {
        let is_at_line_start = text.is_empty() || text.ends_with(['\n', '\r']);
        let separator = if is_at_line_start { "" } else { line_end };
        let addition = separator.to_owned() + &missing.concat();
        save(path, &extended(bytes, &text, &addition))?;
    }
    let untranslated = tokens
        .iter()
        .filter(|token| pack.get(token).is_none())
        .count();
    let surplus = pack
        .words
        .keys()
        .filter(|token| !tokens.contains(token))
        .count();
    print_line(printable(&format!(
        "{}: {} added, {untranslated} untranslated, {surplus} not in the scene",
        path.display(),
        missing.len()
    )));
    Ok(())
}

/// Appends in the file's own encoding if that can hold the addition, or else writes all in UTF-8.
fn extended(bytes: Vec<u8>, text: &str, addition: &str) -> Vec<u8> {
    let units = || addition.encode_utf16();
    let candidates = [
        addition.as_bytes().to_vec(),
        units().flat_map(u16::to_le_bytes).collect(),
        units().flat_map(u16::to_be_bytes).collect(),
        encoding_rs::WINDOWS_1252.encode(addition).0.into_owned(),
    ];
    let whole = [text, addition].concat();
    let mut files = candidates
        .into_iter()
        .map(|tail| [&bytes[..], &tail].concat());
    files
        .find(|file| decode(file.clone()) == whole)
        .unwrap_or_else(|| whole.into_bytes())
}

fn read(path: &Path) -> Result<Vec<u8>> {
    std::fs::read(path)
        .map_err(|error| Error::Open(format!("{}: {}", path.display(), error.kind())))
}

fn save(path: &Path, bytes: &[u8]) -> Result<()> {
    write_atomically(path, bytes)
        .map_err(|error| Error::Write(format!("{}: {}", path.display(), error.kind())))
}
