//! An element's name and attributes.

use html5gum::StartTag;
use std::borrow::Cow;

pub struct Tag {
    pub name: String,
    start: StartTag<()>,
}

impl Tag {
    pub fn new(start: StartTag<()>) -> Self {
        Self { name: String::from_utf8_lossy(&start.name).into(), start }
    }

    pub fn get(&self, attribute: &str) -> Option<Cow<'_, str>> {
        self.start.attributes.get(attribute.as_bytes()).map(|value| String::from_utf8_lossy(value))
    }
}
