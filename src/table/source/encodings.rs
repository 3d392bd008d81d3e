//! Bytes as text, in any of the web's encodings.
//!
//! The East Asian tables would be an eighth of the download, so the packaged core asks JavaScript, which has them.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use std::borrow::Cow;

/// Where Windows-1252 differs from Unicode. Some releases of Node get these wrong.
const FROM_128: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";

pub(super) fn western(byte: u8) -> char {
    if (0x80..0xa0).contains(&byte) { FROM_128.chars().nth(usize::from(byte) - 0x80) } else { None }
        .unwrap_or(byte.into())
}

/// A byte-order mark overrules `encoding`. `None` when the JavaScript engine lacks that encoding.
pub(super) fn decoded<'a>(encoding: &'static Encoding, data: &'a [u8]) -> Option<Cow<'a, str>> {
    let (encoding, data) = Encoding::for_bom(data).map_or((encoding, data), |(own, mark)| (own, &data[mark..]));
    Some(if encoding == UTF_8 || (encoding.is_ascii_compatible() && data.is_ascii()) {
        str::from_utf8(data).map_or_else(|_| String::from_utf8_lossy(data), Cow::from)
    } else if encoding == WINDOWS_1252 {
        String::from_iter(data.iter().map(|byte| western(*byte))).into()
    } else if encoding == UTF_16LE || encoding == UTF_16BE {
        let (pairs, odd) = data.as_chunks();
        let unit = if encoding == UTF_16LE { u16::from_le_bytes } else { u16::from_be_bytes };
        let units: Vec<u16> = pairs.iter().map(|pair| unit(*pair)).chain(odd.iter().map(|_| 0xfffd)).collect();
        String::from_utf16_lossy(&units).into()
    } else {
        other(encoding, data)?.into()
    })
}

#[cfg(not(all(target_arch = "wasm32", feature = "packaged")))]
fn other(encoding: &'static Encoding, data: &[u8]) -> Option<String> {
    Some(encoding.decode(data).0.into())
}

#[cfg(all(target_arch = "wasm32", feature = "packaged"))]
fn other(encoding: &'static Encoding, data: &[u8]) -> Option<String> {
    web_sys::TextDecoder::new_with_label(encoding.name()).ok()?.decode_with_u8_array(data).ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn those_decoded_here_match_the_library() {
        let every: Vec<u8> = (0..=255).collect();
        let marked: [&[u8]; 4] =
            [b"\xef\xbb\xbfa\xc3\xa9\xff", b"\xff\xfea\0\x3d\xd8\x1f\xdcb", b"\xfe\xff\0a", b"plain"];
        for encoding in [UTF_8, UTF_16LE, UTF_16BE, WINDOWS_1252] {
            for data in marked.into_iter().chain([&every[..]]) {
                assert_eq!(decoded(encoding, data).unwrap(), encoding.decode(data).0, "{encoding:?}");
            }
        }
    }
}
