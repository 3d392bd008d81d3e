//! The records of an xls workbook, and the numbers and text in them. Microsoft's [MS-XLS] gives the layouts.

use encoding_rs::Encoding;

const CONTINUE: u16 = 0x3c;

/// Zero past the end, so that a short record is harmless.
pub fn short(data: &[u8], at: usize) -> u16 {
    data.get(at..at + 2).map_or(0, |bytes| u16::from_le_bytes([bytes[0], bytes[1]]))
}

pub fn long(data: &[u8], at: usize) -> u32 {
    u32::from(short(data, at)) | u32::from(short(data, at + 2)) << 16
}

/// A record, with those that continue it.
#[derive(Clone, Copy)]
pub struct Record<'a> {
    pub kind: u16,
    pub data: &'a [u8],
    rest: &'a [u8],
}

impl<'a> Record<'a> {
    fn first(stream: &'a [u8]) -> Option<Self> {
        let (data, rest) = stream.get(4..)?.split_at_checked(short(stream, 2).into())?;
        Some(Self { kind: short(stream, 0), data, rest })
    }

    pub fn all(stream: &'a [u8]) -> impl Iterator<Item = Self> {
        std::iter::successors(Self::first(stream), |record| Self::first(record.rest))
    }

    fn go_on(&mut self) -> Option<()> {
        *self = Self::first(self.rest).filter(|next| next.kind == CONTINUE)?;
        Some(())
    }

    fn byte(&mut self) -> Option<u8> {
        while self.data.is_empty() {
            self.go_on()?;
        }
        self.data.split_off_first().copied()
    }

    /// Takes a whole number of so many bytes.
    pub fn number(&mut self, bytes: usize) -> Option<usize> {
        (0..bytes).try_fold(0, |sum, place| Some(sum | usize::from(self.byte()?) << (8 * place)))
    }

    pub fn skip(&mut self, bytes: usize) -> Option<()> {
        (0..bytes).try_for_each(|_| self.byte().map(drop))
    }

    /// Takes a text whose length has so many bytes. Before Excel 97 it is in a `legacy` code page.
    pub fn text(&mut self, length_bytes: usize, legacy: Option<&'static Encoding>) -> Option<Text> {
        let length = self.number(length_bytes)?;
        if let Some(encoding) = legacy {
            let bytes: Vec<u8> = (0..length).map(|_| self.byte()).collect::<Option<_>>()?;
            return Some(Text { text: encoding.decode(&bytes).0.into(), runs: Vec::new() });
        }
        // Some programs write an empty text with no flags.
        let mut flags = self.number(1).or((length == 0).then_some(0))?;
        let runs = if flags & 8 != 0 { self.number(2)? } else { 0 };
        let phonetic = if flags & 4 != 0 { self.number(4)? } else { 0 };
        let mut units = Vec::with_capacity(length);
        while units.len() < length {
            // Text that runs on into another record says again whether its characters are one byte or two.
            if self.data.is_empty() {
                flags = self.number(1)?;
            } else {
                units.push(self.number(1 + (flags & 1))? as u16);
            }
        }
        let runs = (0..runs).map(|_| Some((self.number(2)?, self.number(2)? as u16))).collect::<Option<_>>()?;
        self.skip(phonetic)?;
        Some(Text { text: String::from_utf16_lossy(&units), runs })
    }
}

#[derive(Clone)]
pub struct Text {
    pub text: String,
    /// In a text of several fonts, where each starts and its number.
    pub runs: Vec<(usize, u16)>,
}
