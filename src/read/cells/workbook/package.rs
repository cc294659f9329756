//! The files, called parts, inside a zipped workbook, and the links between them.

use std::collections::HashMap;
use std::io::{BufRead, BufReader, Cursor};

use super::archive::{check_unpacked_size, damaged};
use super::xml::Xml;
use crate::read::error::ReadError;

/// The contents of one part.
pub type Part<'p> = Box<dyn BufRead + 'p>;

pub struct Package<'b> {
    archive: zip::ZipArchive<Cursor<&'b [u8]>>,
    indexes: HashMap<String, usize>,
}

/// The links from one part to others.
pub type Links = Vec<Link>;

#[derive(Clone, Default)]
pub struct Link {
    pub id: String,
    pub kind: String,
    pub path: String,
}

impl<'b> Package<'b> {
    pub fn open(bytes: &'b [u8]) -> Result<Package<'b>, ReadError> {
        let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
        check_unpacked_size(&mut archive)?;
        let mut indexes = HashMap::new();
        for (index, path) in archive.file_names().enumerate() {
            indexes.insert(normalize(&path.map_err(damaged)?), index);
        }
        Ok(Package { archive, indexes })
    }

    pub fn has(&self, path: &str) -> bool {
        self.indexes.contains_key(&normalize(path))
    }

    pub fn part(&mut self, path: &str) -> Result<Part<'_>, ReadError> {
        let Some(index) = self.indexes.get(&normalize(path)) else {
            return Err(damaged(format!("it has no `{path}`")));
        };
        let part = self.archive.by_index(*index).map_err(damaged)?;
        Ok(Box::new(BufReader::new(part)))
    }

    pub fn xml(&mut self, path: &str) -> Result<Xml<'_>, ReadError> {
        self.part(path).map(Xml::new)
    }

    /// The links from the part at `path`, or from the package itself if that is empty.
    pub fn links(&mut self, path: &str) -> Result<Links, ReadError> {
        let (folder, file) = path.rsplit_once('/').unwrap_or(("", path));
        let mut xml = self.xml(&normalize(&format!("{folder}/_rels/{file}.rels")))?;
        let mut links = Vec::new();
        while let Some(element) = xml.next_element()? {
            let target = element.string("Target")?;
            let base = if target.starts_with('/') { "" } else { folder };
            links.push(Link {
                id: element.string("Id")?,
                kind: element.string("Type")?,
                path: normalize(&format!("{base}/{target}")),
            });
        }
        Ok(links)
    }

    /// The path of a part that the workbook may lack: the one linked as `kind`, or else `usual`.
    pub fn find(&self, links: &Links, kind: &str, usual: &str) -> Option<String> {
        let linked = links.iter().find(|link| link.kind.ends_with(kind));
        let path = linked.map_or(usual, |link| &link.path);
        self.has(path).then(|| path.to_owned())
    }
}

/// Programs differ in letter case and in slashes, and Excel accepts them all.
fn normalize(path: &str) -> String {
    let mut steps = Vec::new();
    for step in path.split(['/', '\\']) {
        match step {
            "" | "." => {}
            ".." => drop(steps.pop()),
            _ => steps.push(step),
        }
    }
    steps.join("/").to_lowercase()
}
