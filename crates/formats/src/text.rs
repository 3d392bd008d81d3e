//! Bytes as text.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8};
use std::borrow::Cow;

/// The encoding of bytes that have no byte-order mark.
pub fn encoding_of(data: &[u8]) -> &'static Encoding {
    // The detector is slow, and leaves UTF-8 to its caller.
    if str::from_utf8(data).is_ok() {
        return UTF_8;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(data, true);
    detector.guess(None, Utf8Detection::Deny)
}

/// A file's bytes as text whose lines end in a line feed.
pub fn decode(data: &[u8]) -> Cow<'_, str> {
    decode_as(encoding_of(data), data).0
}

/// Also gives the encoding used, since a byte-order mark overrules `encoding`.
pub fn decode_as<'a>(encoding: &'static Encoding, data: &'a [u8]) -> (Cow<'a, str>, &'static Encoding) {
    let (text, used, _) = encoding.decode(data);
    if !text.contains('\r') {
        return (text, used);
    }
    let (mut plain, mut rest) = (String::with_capacity(text.len()), &*text);
    while let Some((line, after)) = rest.split_once('\r') {
        plain.push_str(line);
        plain.push('\n');
        // A file converted twice ends its lines in CR CR LF.
        rest = after.strip_prefix('\n').or_else(|| after.strip_prefix("\r\n")).unwrap_or(after);
    }
    ((plain + rest).into(), used)
}
