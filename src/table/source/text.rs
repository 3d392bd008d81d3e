//! Bytes as text.

use super::encodings::decoded;
use crate::error::{Error, Result};
use crate::table::Settings;
use crate::table::findings::Findings;
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use std::borrow::Cow;

const LEGACY: [(&str, &str); 5] = [
    ("windows-1252", "Western (Windows)"),
    ("macintosh", "Western (old Mac)"),
    ("windows-1251", "Cyrillic (Windows)"),
    ("shift_jis", "Japanese"),
    ("euc-kr", "Korean"),
];

/// A file's bytes as text whose lines end in a line feed.
pub(crate) fn decode(data: &[u8]) -> Cow<'_, str> {
    decode_as(unicode(data).unwrap_or(WINDOWS_1252), data).unwrap_or_default()
}

pub(super) fn read<'a>(data: &'a [u8], settings: &Settings, findings: &mut Findings) -> Result<Cow<'a, str>> {
    if data.starts_with(b"%PDF") {
        return Err(Error::new("This is a PDF file.", "Open it, copy the table, and paste that in."));
    }
    // UTF-16 with few Latin letters can pass for UTF-8 with zeros in it.
    let known = unicode(data).filter(|found| *found != UTF_8 || settings.encoding.is_none() || !data.contains(&0));
    let encoding = known.or(settings.encoding).unwrap_or(WINDOWS_1252);
    let text = decode_as(encoding, data).ok_or_else(|| {
        Error::new(format!("Text in {} cannot be read here.", encoding.name()), "Save the table as CSV in UTF-8.")
            .for_option(&findings.option("encoding"))
    })?;
    if text.trim_end_matches('\0').contains('\0') {
        let settles = |other: &&'static Encoding| {
            let start = decode_as(other, &data[..data.len().min(4_000)]).unwrap_or_default();
            known.is_none_or(|found| found == UTF_8) && start.contains('\n') && !start.contains('\0')
        };
        let choice = |other: &'static Encoding| {
            findings.choice(format!("Read it as {}", other.name()), "encoding", other.name())
        };
        let error = Error::new("This is not text or a workbook.", "Save the table as CSV in UTF-8, or as xlsx.");
        return Err(error.offering([UTF_16LE, UTF_16BE].into_iter().filter(settles).map(choice).collect()));
    }
    if known.is_none() {
        findings.note(format!("The file is not UTF-8, so it is read as {}.", encoding.name()));
        findings.offer("encoding", "Text encoding", &LEGACY, Some(&encoding.name().to_lowercase()));
    }
    Ok(text)
}

fn unicode(data: &[u8]) -> Option<&'static Encoding> {
    // UTF-16 with no byte-order mark has a zero beside each digit and Latin letter.
    let start = &data[..data.len().min(400)];
    let mostly_zero =
        |offset| start.iter().skip(offset).step_by(2).filter(|byte| **byte == 0).count() * 4 > start.len();
    match Encoding::for_bom(data) {
        Some((encoding, _)) => Some(encoding),
        None if mostly_zero(1) => Some(UTF_16LE),
        None if mostly_zero(0) => Some(UTF_16BE),
        None => str::from_utf8(data).is_ok().then_some(UTF_8),
    }
}

fn decode_as<'a>(encoding: &'static Encoding, data: &'a [u8]) -> Option<Cow<'a, str>> {
    let text = decoded(encoding, data)?;
    if !text.contains('\r') {
        return Some(text);
    }
    let (mut plain, mut rest) = (String::with_capacity(text.len()), &*text);
    while let Some((line, after)) = rest.split_once('\r') {
        plain.push_str(line);
        plain.push('\n');
        // A file converted twice ends its lines in CR CR LF.
        rest = after.strip_prefix('\n').or_else(|| after.strip_prefix("\r\n")).unwrap_or(after);
    }
    Some((plain + rest).into())
}
