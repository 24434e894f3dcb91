//! Folders of data files that ship inside the program.

use std::path::Path;

use anyhow::Result;
use include_dir::Dir;

use crate::support::document::Document;
use crate::support::text;

/// A folder of bundled files. The file `01-gpso.ron` has the name `gpso`; its number only sets the order.
pub struct Bundle(pub Dir<'static>);

impl Bundle {
    /// Each file's name and text.
    pub fn files(&self) -> impl Iterator<Item = (&'static str, &'static str)> + use<> {
        let mut files: Vec<_> = self.0.files().collect();
        files.sort_by_key(|file| file.path());
        files.into_iter().filter_map(|file| {
            let (_, name) = file.path().file_stem()?.to_str()?.split_once('-')?;
            Some((name, file.contents_utf8()?))
        })
    }

    pub fn names(&self) -> impl Iterator<Item = &'static str> + use<> {
        self.files().map(|(name, _)| name)
    }

    pub fn source(&self, name: &str) -> Option<&'static str> {
        self.files().find(|(bundled, _)| *bundled == name).map(|(_, source)| source)
    }

    /// The bundled document of this name, or else the user's file.
    pub fn open<D: Document>(&self, name: &str) -> Result<D> {
        let path = Path::new(name);
        match self.source(name) {
            Some(source) => D::from_ron(source),
            None if name.contains(['/', '\\', '.']) || path.exists() => D::open(path),
            None => Err(text::unknown(D::KIND, name, self.names())),
        }
    }
}
