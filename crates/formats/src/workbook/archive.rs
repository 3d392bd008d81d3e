//! The files in a zip archive.

use crate::grid::{MOST_BYTES, too_large};
use crate::workbook::unreadable::unreadable;
use kernels::bytes::checksum::crc32;
use messages::error::Result;
use miniz_oxide::inflate::TINFLStatus;
use miniz_oxide::inflate::core::{DecompressorOxide, decompress, inflate_flags};
use rawzip::{CompressionMethod, ZipArchive};
use std::borrow::Cow;

const MOST_UNPACKED: usize = 2 * MOST_BYTES;

pub struct Part<'a> {
    packed: &'a [u8],
    method: CompressionMethod,
    /// As the archive states them. Unpacking holds it to both.
    size: usize,
    checksum: u32,
}

/// Each part with its name.
pub fn parts(data: &[u8]) -> Result<Vec<(String, Part<'_>)>> {
    let archive = ZipArchive::from_slice(data).map_err(unreadable)?;
    let (mut entries, mut parts, mut room) = (archive.entries(), Vec::new(), MOST_UNPACKED as u64);
    while let Some(entry) = entries.next_entry().map_err(unreadable)? {
        let size = entry.uncompressed_size_hint();
        room = room.checked_sub(size).ok_or_else(|| too_large(MOST_UNPACKED, "bytes when unpacked"))?;
        let (start, end) = archive.get_entry(entry.wayfinder()).map_err(unreadable)?.compressed_data_range();
        let packed = data.get(start as usize..end as usize).ok_or_else(|| unreadable(()))?;
        let part = Part { packed, method: entry.compression_method(), size: size as usize, checksum: entry.crc32() };
        parts.push((String::from_utf8_lossy(entry.file_path().as_ref()).into(), part));
    }
    Ok(parts)
}

impl Part<'_> {
    pub fn unpacked(&self) -> Result<Cow<'_, [u8]>> {
        let bytes = match self.method {
            CompressionMethod::STORE => Some(self.packed.into()),
            CompressionMethod::DEFLATE => {
                let (mut bytes, flags) = (vec![0; self.size], inflate_flags::TINFL_FLAG_USING_NON_WRAPPING_OUTPUT_BUF);
                let (status, _, size) = decompress(&mut DecompressorOxide::new(), self.packed, &mut bytes, 0, flags);
                (status == TINFLStatus::Done && size == self.size).then_some(Cow::from(bytes))
            }
            _ => None,
        };
        bytes.filter(|bytes| bytes.len() == self.size && crc32(bytes) == self.checksum).ok_or_else(|| unreadable(()))
    }
}
