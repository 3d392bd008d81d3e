//! The values and layout in one sheet of an xls workbook.

use crate::workbook::xls::records::{Record, Text, long, short};
use encoding_rs::Encoding;
use std::borrow::Cow;
use std::collections::BTreeMap;
use std::ops::Range;

const BEGIN: u16 = 0x809;
pub const END: u16 = 0x0a;
const ROW: u16 = 0x208;
const MERGED: u16 = 0xe5;
const NUMBER: u16 = 0x203;
const SHORT_NUMBER: u16 = 0x27e;
const SHORT_NUMBERS: u16 = 0xbd;
const SHARED_TEXT: u16 = 0xfd;
const TEXT: u16 = 0x204;
const RICH_TEXT: u16 = 0xd6;
const TRUTH_OR_ERROR: u16 = 0x205;
const FORMULA: u16 = 0x06;
const FORMULA_TEXT: u16 = 0x207;

pub enum Value<'a> {
    Number(f64),
    Text(Cow<'a, Text>),
}

#[derive(Default)]
pub struct Cells<'a> {
    /// By row and column, with the number of the style.
    pub values: BTreeMap<(u32, u32), (u16, Value<'a>)>,
    pub hidden_rows: Vec<Range<u32>>,
    /// The first and last cell of each merged block.
    pub blocks: Vec<[(u32, u32); 2]>,
}

impl<'a> Cells<'a> {
    /// `None` when a record is damaged, or the sheet is cut short.
    pub fn read(stream: &[u8], shared: &'a [Text], legacy: Option<&'static Encoding>) -> Option<Self> {
        let (mut cells, mut depth, mut formula) = (Self::default(), 0, None);
        let word = |text: &str| Value::Text(Cow::Owned(Text { text: text.into(), runs: Vec::new() }));
        for mut record in Record::all(stream) {
            let data = record.data;
            let at = |offset: usize| u32::from(short(data, offset));
            let (row, column, style) = (at(0), at(2), short(data, 4));
            let mut put = |value| drop(cells.values.insert((row, column), (style, value)));
            match record.kind {
                BEGIN => depth += 1,
                _ if depth == 0 => return None,
                END if depth == 1 => return Some(cells),
                END => depth -= 1,
                // A chart on the sheet has cells of its own.
                _ if depth > 1 => {}
                ROW if short(data, 12) & 0x20 != 0 => cells.hidden_rows.push(row..row + 1),
                MERGED => {
                    let starts = (2..data.len().saturating_sub(7)).step_by(8).take(row as usize);
                    cells.blocks.extend(starts.map(|one| [(at(one), at(one + 4)), (at(one + 2), at(one + 6))]));
                }
                NUMBER => put(Value::Number(f64::from_le_bytes(*data.get(6..)?.first_chunk()?))),
                SHORT_NUMBER | SHORT_NUMBERS => {
                    for (one, column) in data.get(4..).filter(|rest| rest.len() >= 6)?.chunks_exact(6).zip(column..) {
                        cells.values.insert((row, column), (short(one, 0), Value::Number(lengthened(long(one, 2)))));
                    }
                }
                SHARED_TEXT => put(Value::Text(Cow::Borrowed(shared.get(long(data.get(6..10)?, 0) as usize)?))),
                TEXT | RICH_TEXT => {
                    record.skip(6)?;
                    put(Value::Text(Cow::Owned(record.text(2, legacy)?)));
                }
                TRUTH_OR_ERROR => put(word(truth_or_error(*data.get(6)?, *data.get(7)? != 0))),
                FORMULA => match *data.get(6..)?.first_chunk::<8>()? {
                    [0, .., 0xff, 0xff] => formula = Some(((row, column), style)),
                    [kind @ (1 | 2), _, code, .., 0xff, 0xff] => put(word(truth_or_error(code, kind == 2))),
                    [.., 0xff, 0xff] => put(word("")),
                    bytes => put(Value::Number(f64::from_le_bytes(bytes))),
                },
                FORMULA_TEXT => {
                    let text = Value::Text(Cow::Owned(record.text(2, legacy)?));
                    if let Some((place, style)) = formula.take() {
                        cells.values.insert(place, (style, text));
                    }
                }
                _ => {}
            }
        }
        None
    }
}

/// Thirty bits are a whole number or the top of a double, and the other two say which and whether it is in hundredths.
fn lengthened(bits: u32) -> f64 {
    let value =
        if bits & 2 != 0 { (bits.cast_signed() >> 2).into() } else { f64::from_bits(u64::from(bits & !3) << 32) };
    if bits & 1 != 0 { value / 100.0 } else { value }
}

fn truth_or_error(code: u8, is_error: bool) -> &'static str {
    match (is_error, code) {
        (false, 0) => "false",
        (false, _) => "true",
        (_, 0x00) => "#NULL!",
        (_, 0x07) => "#DIV/0!",
        (_, 0x17) => "#REF!",
        (_, 0x1d) => "#NAME?",
        (_, 0x24) => "#NUM!",
        (_, 0x2a) => "#N/A",
        _ => "#VALUE!",
    }
}
