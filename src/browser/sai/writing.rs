//! Scenes as text and files.

use std::io::Write;
use std::path::Path;

use url::Url;

use super::Scene;
use crate::diagnostic::Log;
use crate::field::Author;
use crate::format::{self, Address, Subject, Written};
use crate::scene::{Graph, ScopeId};
use crate::{Code, Diagnostic, Encoding, Error, Node, Result, resource};

/// What to do if saving would replace the scene's own file with less than that holds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum OnLoss {
    Refuse,
    Force,
}

impl Scene<'_> {
    /// The whole scene as a file's text. Defaults are left out, and numbers read back exactly.
    ///
    /// ```
    /// # fn main() -> vantage::Result<()> {
    /// let scene = vantage::Browser::new(Default::default()).parse_scene("<Shape><Sphere radius='2'/></Shape>")?;
    /// assert!(scene.to_text(vantage::Encoding::Vrml97).contains("radius 2"));
    /// # Ok(()) }
    /// ```
    pub fn to_text(&self, encoding: Encoding) -> String {
        self.view(|graph| format::write(graph, Subject::Scene(ScopeId::MAIN), encoding, None).text)
    }

    /// One node and all below it, with the prototypes and routes that they need, and no header.
    pub fn node_to_text(&self, node: &Node, encoding: Encoding) -> Result<String> {
        self.write(Some(node), encoding, None)
            .map(|written| written.text)
    }

    /// Saves in the encoding that the suffix names, and gives what that could not hold.
    ///
    /// The suffixes are `.x3d`, `.x3dv`, `.x3dj` and `.wrl`; for gzip, add `.gz` or use `.x3dz`, `.x3dvz` or `.wrz`.
    /// Relative URLs are rewritten for the new place. A file that is there keeps its permissions, and stays whole if
    /// this fails.
    ///
    /// If `path` leads to the file that the scene was read from, and reading has left out a part of that or the
    /// encoding cannot hold one, nothing is written and the error is [`Error::WouldLose`].
    pub fn save(&self, path: impl AsRef<Path>) -> Result<Vec<Diagnostic>> {
        self.save_by_suffix(path.as_ref(), OnLoss::Refuse)
    }

    /// Like [`Self::save`], but replaces the scene's own file even if a part of it is lost.
    pub fn force_save(&self, path: impl AsRef<Path>) -> Result<Vec<Diagnostic>> {
        self.save_by_suffix(path.as_ref(), OnLoss::Force)
    }

    pub(crate) fn save_by_suffix(&self, path: &Path, on_loss: OnLoss) -> Result<Vec<Diagnostic>> {
        let unknown = || {
            Error::Write(format!(
                "{}: the name must end in .x3d, .x3dv, .x3dj or .wrl",
                path.display()
            ))
        };
        self.save_as(path, encoding_of(path).ok_or_else(unknown)?, on_loss)
    }

    pub(crate) fn save_as(
        &self,
        path: &Path,
        encoding: Encoding,
        on_loss: OnLoss,
    ) -> Result<Vec<Diagnostic>> {
        let failure =
            |error: std::io::Error| Error::Write(format!("{}: {}", path.display(), error.kind()));
        let own_url = self
            .view(|graph| Some(graph.document().url().clone()))
            .filter(|url| resource::is_file_at(url, path));
        let is_own_file = own_url.is_some();
        let named = Url::from_file_path(std::path::absolute(path).map_err(failure)?).ok();
        // The scene's own file stays where it is, whichever link it is written through.
        let target = own_url.or_else(|| Url::parse(named?.as_str()).ok());
        let Written {
            text,
            changes,
            losses,
            ..
        } = self.write(None, encoding, target.as_ref())?;
        if on_loss == OnLoss::Refuse && is_own_file {
            let losses = self.losses(losses);
            if !losses.is_empty() {
                return Err(Error::WouldLose {
                    file: path.to_owned(),
                    losses,
                });
            }
        }
        let mut bytes = text.into_bytes();
        let suffix = path.extension().unwrap_or_default().to_string_lossy();
        if suffix.ends_with(['z', 'Z']) {
            let mut encoder =
                flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::default());
            bytes = encoder
                .write_all(&bytes)
                .and_then(|()| encoder.finish())
                .map_err(failure)?;
        }
        resource::write_atomically(path, &bytes).map_err(failure)?;
        Ok(changes.entries().to_vec())
    }

    /// Lists all that the scene's file holds and its new text does not.
    fn losses(&self, of_writing: Log) -> Vec<Diagnostic> {
        let mut losses = self.header(|header| header.losses.clone());
        losses.append(of_writing);
        if self.browser.is_some() && self.header(|header| !header.tokens.is_empty()) {
            let message = "a running world has words in place of the tokens of language packs";
            losses.push(Diagnostic::new(Code::Conversion, message, None));
        }
        losses.entries().to_vec()
    }

    /// Writes one node, or else the whole scene. With a `target`, URLs are made relative to that.
    pub(crate) fn write(
        &self,
        node: Option<&Node>,
        encoding: Encoding,
        target: Option<&Url>,
    ) -> Result<Written> {
        let relocate =
            |author: &Author, address: Address| resource::relocate(author, address, target?);
        let write = |graph: &Graph, subject: Subject| {
            Ok(format::write(graph, subject, encoding, Some(&relocate)))
        };
        match node {
            Some(node) => self.inspect(node, |graph, id| write(graph, Subject::Node(id))),
            None => self.view(|graph| write(graph, Subject::Scene(ScopeId::MAIN))),
        }
    }
}

pub fn encoding_of(path: &Path) -> Option<Encoding> {
    let name = path.file_name()?.to_string_lossy().to_lowercase();
    Some(match name.trim_end_matches(".gz").rsplit_once('.')?.1 {
        "x3d" | "x3dz" | "xml" => Encoding::Xml,
        "x3dv" | "x3dvz" => Encoding::Classic,
        "x3dj" | "x3djz" | "json" => Encoding::Json,
        "wrl" | "wrz" | "vrml" => Encoding::Vrml97,
        _ => return None,
    })
}
