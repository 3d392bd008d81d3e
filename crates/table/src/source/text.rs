//! A file's text, in the encoding that is found or given.

use crate::findings::Findings;
use crate::settings::Settings;
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use formats::text::{decode_as, encoding_of};
use messages::error::{Error, Result};
use std::borrow::Cow;

const LEGACY: [(&str, &str); 5] = [
    ("windows-1252", "Western (Windows)"),
    ("macintosh", "Western (old Mac)"),
    ("windows-1251", "Cyrillic (Windows)"),
    ("shift_jis", "Japanese"),
    ("euc-kr", "Korean"),
];

pub(super) fn read<'a>(data: &'a [u8], settings: &Settings, findings: &mut Findings) -> Result<Cow<'a, str>> {
    if data.starts_with(b"%PDF") {
        return Err(Error::new("This is a PDF file.", "Open it, copy the table, and paste that in."));
    }
    // The page's grid is UTF-8, whatever was chosen for the file that it came from.
    let found = encoding_of(data);
    let (text, used) =
        decode_as(settings.encoding.filter(|_| found != UTF_8 || data.contains(&0)).unwrap_or(found), data);
    if text.trim_end_matches('\0').contains('\0') {
        let settles = |other: &&'static Encoding| {
            let (start, _) = decode_as(other, &data[..data.len().min(4_000)]);
            start.contains('\n') && !start.contains('\0')
        };
        let choice = |other: &'static Encoding| {
            findings.choice(format!("Read it as {}", other.name()), "encoding", other.name())
        };
        let error = Error::new("This is not text or a workbook.", "Save the table as CSV in UTF-8, or as xlsx.");
        return Err(error.offering([UTF_16LE, UTF_16BE].into_iter().filter(settles).map(choice).collect()));
    }
    if ![UTF_8, UTF_16LE, UTF_16BE].contains(&used) {
        findings.note(format!("The file is not UTF-8, so it is read as {}.", used.name()));
        let name = used.name().to_lowercase();
        let own = LEGACY.iter().all(|(other, _)| *other != name).then_some((name.as_str(), used.name()));
        findings.offer("encoding", "Text encoding", &own.into_iter().chain(LEGACY).collect::<Vec<_>>(), Some(&name));
    }
    Ok(text)
}
