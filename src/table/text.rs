use std::borrow::Cow;

/// A file's bytes as text.
pub(crate) fn decode(data: &[u8]) -> Cow<'_, str> {
    encoding_rs::UTF_8.decode(data).0
}
