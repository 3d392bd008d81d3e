//! The XML parts of a zipped workbook.

use crate::text::decode;
use crate::workbook::archive::{Part, parts};
use crate::workbook::unreadable::unreadable;
use messages::error::Result;
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, escape};
use std::borrow::Cow;
use std::collections::BTreeMap;
use std::str::FromStr;

pub struct Package<'a> {
    /// By name in lower case, since programs differ in how they write one.
    parts: BTreeMap<String, Part<'a>>,
}

/// Names are without their prefixes, which each program chooses for itself.
pub enum Node<'a> {
    Open(&'a str, Attributes<'a>),
    Close(&'a str),
    Text(&'a str),
}

pub struct Attributes<'a>(&'a BytesStart<'a>);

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
        let mut package = Self { parts: BTreeMap::new() };
        package.parts.extend(parts(data)?.into_iter().map(|(name, part)| (key(&name), part)));
        Ok(package)
    }

    pub fn has(&self, path: &str) -> bool {
        self.parts.contains_key(&key(path))
    }

    /// Visits a part's nodes for as long as `visit` gives true. A part that is absent has none.
    pub fn walk(&mut self, path: &str, visit: &mut dyn FnMut(Node) -> Result<bool>) -> Result<()> {
        let Some(part) = self.parts.get(&key(path)) else { return Ok(()) };
        let bytes = part.unpacked()?;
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
