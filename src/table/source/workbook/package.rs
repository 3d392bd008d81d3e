//! The XML parts of a zipped workbook.

use super::unreadable;
use crate::error::Result;
use crate::table::grid::{MOST_BYTES, too_large};
use crate::table::source::text::decode;
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, escape};
use std::borrow::Cow;
use std::collections::BTreeMap;
use std::io::{Cursor, Read, copy, sink};
use std::str::FromStr;
use zip::ZipArchive;

const MOST_UNPACKED: usize = 2 * MOST_BYTES;

pub(super) struct Package<'a> {
    archive: ZipArchive<Cursor<&'a [u8]>>,
    /// By name in lower case, since programs differ in how they write one.
    parts: BTreeMap<String, usize>,
}

/// Names are without their prefixes, which each program chooses for itself.
pub(super) enum Node<'a> {
    Open(&'a str, Attributes<'a>),
    Close(&'a str),
    Text(&'a str),
}

pub(super) struct Attributes<'a>(&'a BytesStart<'a>);

impl Attributes<'_> {
    pub fn get(&self, name: &str) -> Option<Cow<'_, str>> {
        let found = self.0.attributes().with_checks(false).flatten().find(|one| local(one.key.0) == name)?.value;
        Some(if found.contains('&') { escape::unescape(&found).ok()?.into_owned().into() } else { found })
    }

    pub fn text(&self, name: &str) -> String {
        self.get(name).unwrap_or_default().into()
    }

    pub fn number<T: FromStr>(&self, name: &str) -> Option<T> {
        self.get(name)?.trim().parse().ok()
    }

    pub fn is(&self, name: &str, values: &[&str]) -> bool {
        self.get(name).is_some_and(|value| values.contains(&&*value))
    }
}

fn local(name: &str) -> &str {
    name.bytes().position(|byte| byte == b':').map_or(name, |colon| &name[colon + 1..])
}

fn key(path: &str) -> String {
    path.replace('\\', "/").trim_start_matches('/').to_ascii_lowercase()
}

impl<'a> Package<'a> {
    pub fn open(data: &'a [u8]) -> Result<Self> {
        let mut archive = ZipArchive::new(Cursor::new(data)).map_err(unreadable)?;
        // The sizes that an archive states can be false, so each part is also unpacked and measured.
        let (mut room, mut parts) = (MOST_UNPACKED as u64, BTreeMap::new());
        for index in 0..archive.len() {
            let part = archive.by_index(index).map_err(unreadable)?;
            parts.insert(key(&String::from_utf8_lossy(part.name_raw())), index);
            let size = if part.size() > room {
                part.size()
            } else {
                copy(&mut part.take(room + 1), &mut sink()).map_err(unreadable)?
            };
            room = room.checked_sub(size).ok_or_else(|| too_large(MOST_UNPACKED, "bytes when unpacked"))?;
        }
        Ok(Self { archive, parts })
    }

    pub fn has(&self, path: &str) -> bool {
        self.parts.contains_key(&key(path))
    }

    /// Visits a part's nodes for as long as `visit` gives true. A part that is absent has none.
    pub fn walk(&mut self, path: &str, visit: &mut dyn FnMut(Node) -> Result<bool>) -> Result<()> {
        let Some(index) = self.parts.get(&key(path)) else { return Ok(()) };
        let mut bytes = Vec::new();
        self.archive.by_index(*index).map_err(unreadable)?.read_to_end(&mut bytes).map_err(unreadable)?;
        let text = decode(&bytes);
        let (mut reader, mut depth) = (Reader::from_str(&text), 0usize);
        loop {
            let more = match reader.read_event().map_err(unreadable)? {
                Event::Start(tag) => {
                    depth += 1;
                    visit(Node::Open(local(tag.name().0), Attributes(&tag)))?
                }
                Event::Empty(tag) => {
                    let name = local(tag.name().0);
                    visit(Node::Open(name, Attributes(&tag)))? && visit(Node::Close(name))?
                }
                Event::End(tag) => {
                    depth = depth.saturating_sub(1);
                    visit(Node::Close(local(tag.name().0)))?
                }
                Event::Text(text) => visit(Node::Text(&text))?,
                Event::CData(text) => visit(Node::Text(&text))?,
                Event::GeneralRef(name) => {
                    visit(Node::Text(&escape::unescape(&format!("&{};", &*name)).map_err(unreadable)?))?
                }
                Event::Eof if depth > 0 => return Err(unreadable(())),
                Event::Eof => false,
                _ => true,
            };
            if !more {
                return Ok(());
            }
        }
    }
}
