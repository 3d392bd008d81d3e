//! The number formats, fonts and hidden rows in the records of an xls workbook, which calamine does not give.

use super::format::Format;
use crate::table::source::rich::{Look, Rich, Shift};
use std::collections::BTreeMap;
use std::ops::Range;

const BEGIN: u16 = 0x809;
const END: u16 = 0x0a;
const CONTINUE: u16 = 0x3c;
const FONT: u16 = 0x31;
const FORMAT: u16 = 0x41e;
const STYLE: u16 = 0xe0;
const SHEET: u16 = 0x85;
const STRINGS: u16 = 0xfc;
const ROW: u16 = 0x208;
const SHARED_STRING: u16 = 0xfd;
const NUMBERS: u16 = 0xbd;
/// A formula, a number in two forms, and a string in two.
const OTHER_CELLS: [u16; 5] = [0x06, 0x203, 0x27e, 0x204, 0xd6];

/// Each cell's style, and which shared string it holds, by row and column.
type Styled = BTreeMap<(u32, u32), (u16, Option<u32>)>;

#[derive(Default)]
pub(super) struct Styles {
    fonts: Vec<Look>,
    formats: BTreeMap<u16, Format>,
    general: Format,
    /// Each style's font and number format.
    styles: Vec<(u16, u16)>,
    /// Where each sheet's records start.
    starts: Vec<usize>,
    /// For the shared strings in several fonts, where each font starts.
    runs: BTreeMap<u32, Vec<(u16, u16)>>,
}

/// Zero past the end, so that a short record is harmless.
fn short(data: &[u8], at: usize) -> u16 {
    data.get(at..at + 2).map_or(0, |bytes| u16::from_le_bytes([bytes[0], bytes[1]]))
}

fn long(data: &[u8], at: usize) -> u32 {
    u32::from(short(data, at)) | u32::from(short(data, at + 2)) << 16
}

fn records(mut stream: &[u8]) -> impl Iterator<Item = (u16, &[u8])> {
    std::iter::from_fn(move || {
        let (kind, (data, rest)) = (short(stream, 0), stream.get(4..)?.split_at_checked(short(stream, 2).into())?);
        stream = rest;
        Some((kind, data))
    })
}

impl Styles {
    pub fn read(stream: &[u8]) -> Self {
        let (mut all, mut strings, mut last) = (Self::default(), Vec::new(), 0);
        // Before Excel 97, text was single bytes with a one-byte length.
        let old = short(stream, 4) < 0x600;
        for (kind, data) in records(stream).take_while(|(kind, _)| *kind != END) {
            last = if kind == CONTINUE { last } else { kind };
            match kind {
                _ if last == STRINGS => strings.push(data),
                FONT => {
                    let shift = [Shift::Level, Shift::Raised, Shift::Lowered].get(usize::from(short(data, 8)));
                    all.fonts.push(Look { shift: shift.copied().unwrap_or_default(), struck: short(data, 2) & 8 != 0 });
                }
                FORMAT => {
                    let wide = !old && short(data, 4) & 1 != 0;
                    let units = data.get(if old { 3 } else { 5 }..).unwrap_or_default().chunks(1 + usize::from(wide));
                    let unit = |bytes: &[u8]| if wide { short(bytes, 0) } else { bytes[0].into() };
                    let code = String::from_utf16_lossy(&units.map(unit).collect::<Vec<_>>());
                    all.formats.insert(short(data, 0), Format::parse(&code));
                }
                STYLE => all.styles.push((short(data, 0), short(data, 2))),
                SHEET => all.starts.push(long(data, 0) as usize),
                _ => {}
            }
        }
        for (_, id) in &all.styles {
            all.formats.entry(*id).or_insert_with(|| Format::built_in((*id).into()));
        }
        all.read_runs(Pieces { current: &[], rest: &strings });
        all
    }

    /// Stops at the end of the strings.
    fn read_runs(&mut self, mut pieces: Pieces) -> Option<()> {
        pieces.skip(8)?;
        for index in 0..u32::MAX {
            let (length, flags) = (pieces.number(2)?, pieces.number(1)?);
            let runs = if flags & 8 != 0 { pieces.number(2)? } else { 0 };
            let phonetic = if flags & 4 != 0 { pieces.number(4)? } else { 0 };
            pieces.skip_text(length, flags)?;
            for _ in 0..runs {
                self.runs.entry(index).or_default().push((pieces.number(2)? as u16, pieces.number(2)? as u16));
            }
            pieces.skip(phonetic)?;
        }
        None
    }

    /// No font has the number 4.
    fn font(&self, number: u16) -> Look {
        self.fonts.get(usize::from(number - u16::from(number > 4))).copied().unwrap_or_default()
    }

    pub fn style(&self, number: u16) -> (&Format, Look) {
        let (font, format) = self.styles.get(usize::from(number)).copied().unwrap_or_default();
        (self.formats.get(&format).unwrap_or(&self.general), self.font(font))
    }

    pub fn write(&self, text: &str, string: Option<u32>, mut look: Look, rich: &mut Rich) {
        let Some(runs) = string.and_then(|index| self.runs.get(&index)) else { return rich.push(text, look) };
        let (mut runs, mut at) = (runs.iter().peekable(), 0);
        for c in text.chars() {
            while let Some((_, font)) = runs.next_if(|(start, _)| usize::from(*start) <= at) {
                look = self.font(*font);
            }
            rich.push(c.encode_utf8(&mut [0; 4]), look);
            at += c.len_utf16();
        }
    }

    pub fn cells(&self, stream: &[u8], sheet: usize, hidden_rows: &mut Vec<Range<u32>>) -> Styled {
        let (mut styled, mut depth) = (Styled::new(), 0);
        for (kind, data) in records(self.starts.get(sheet).and_then(|start| stream.get(*start..)).unwrap_or_default()) {
            let (row, column) = (u32::from(short(data, 0)), u32::from(short(data, 2)));
            match kind {
                BEGIN => depth += 1,
                END if depth <= 1 => break,
                END => depth -= 1,
                // A chart on the sheet has cells of its own.
                _ if depth > 1 => {}
                ROW if short(data, 12) & 0x20 != 0 => hidden_rows.push(row..row + 1),
                NUMBERS => {
                    for (number, column) in data.get(4..).unwrap_or_default().chunks_exact(6).zip(column..) {
                        styled.insert((row, column), (short(number, 0), None));
                    }
                }
                _ if kind == SHARED_STRING || OTHER_CELLS.contains(&kind) => {
                    styled.insert((row, column), (short(data, 4), (kind == SHARED_STRING).then(|| long(data, 6))));
                }
                _ => {}
            }
        }
        styled
    }
}

/// A record and those that continue it.
struct Pieces<'a> {
    current: &'a [u8],
    rest: &'a [&'a [u8]],
}

impl Pieces<'_> {
    fn byte(&mut self) -> Option<u8> {
        while self.current.is_empty() {
            self.current = self.rest.split_off_first()?;
        }
        self.current.split_off_first().copied()
    }

    fn number(&mut self, bytes: usize) -> Option<usize> {
        (0..bytes).try_fold(0, |sum, place| Some(sum | usize::from(self.byte()?) << (8 * place)))
    }

    fn skip(&mut self, bytes: usize) -> Option<()> {
        (0..bytes).try_for_each(|_| self.byte().map(drop))
    }

    /// Text that runs on into another piece says again whether its characters are one byte or two.
    fn skip_text(&mut self, length: usize, mut flags: usize) -> Option<()> {
        for _ in 0..length {
            if self.current.is_empty() {
                flags = self.number(1)?;
            }
            self.skip(1 + (flags & 1))?;
        }
        Some(())
    }
}
