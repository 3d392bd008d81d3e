//! The number formats and fonts of an xls workbook.

use crate::rich::{Look, Rich, Shift};
use crate::workbook::format::Format;
use crate::workbook::xls::records::{Record, Text, short};
use encoding_rs::Encoding;
use std::collections::BTreeMap;

const FONT: u16 = 0x31;
const FORMAT: u16 = 0x41e;
const STYLE: u16 = 0xe0;

#[derive(Default)]
pub struct Styles {
    fonts: Vec<Look>,
    formats: BTreeMap<u16, Format>,
    general: Format,
    /// Each style's font and number format.
    styles: Vec<(u16, u16)>,
}

impl Styles {
    /// Takes in the record, if it is about styles.
    pub fn read(&mut self, mut record: Record, legacy: Option<&'static Encoding>) -> Option<()> {
        let data = record.data;
        match record.kind {
            FONT => {
                let shift = [Shift::Level, Shift::Raised, Shift::Lowered].get(usize::from(short(data, 8)));
                self.fonts.push(Look { shift: shift.copied().unwrap_or_default(), struck: short(data, 2) & 8 != 0 });
            }
            FORMAT => {
                record.skip(2)?;
                let code = record.text(if legacy.is_some() { 1 } else { 2 }, legacy)?;
                self.formats.insert(short(data, 0), Format::parse(&code.text));
            }
            STYLE => {
                let format = short(data, 2);
                self.formats.entry(format).or_insert_with(|| Format::built_in(format.into()));
                self.styles.push((short(data, 0), format));
            }
            _ => {}
        }
        Some(())
    }

    /// No font has the number 4.
    fn font(&self, number: u16) -> Look {
        self.fonts.get(usize::from(number - u16::from(number > 4))).copied().unwrap_or_default()
    }

    pub fn style(&self, number: u16) -> (&Format, Look) {
        let (font, format) = self.styles.get(usize::from(number)).copied().unwrap_or_default();
        (self.formats.get(&format).unwrap_or(&self.general), self.font(font))
    }

    pub fn write(&self, Text { text, runs }: &Text, mut look: Look, rich: &mut Rich) {
        if runs.is_empty() {
            return rich.push(text, look);
        }
        let (mut runs, mut at) = (runs.iter().peekable(), 0);
        for c in text.chars() {
            while let Some((_, font)) = runs.next_if(|(start, _)| *start <= at) {
                look = self.font(*font);
            }
            rich.push(c.encode_utf8(&mut [0; 4]), look);
            at += c.len_utf16();
        }
    }
}
