//! The checksum of zip archives.

/// A library's tables would add 16 kB to the download, so these are made here.
pub fn crc32(bytes: &[u8]) -> u32 {
    let shifted = |sum: u32, bits: usize| (0..bits).fold(sum, |sum, _| (sum >> 1) ^ (0xedb8_8320 * (sum & 1)));
    let tables: Vec<[u32; 4]> = (0..256).map(|byte| [32, 24, 16, 8].map(|bits| shifted(byte, bits))).collect();
    let (words, rest) = bytes.as_chunks::<4>();
    let sum = words.iter().fold(!0, |sum, word| {
        let bytes = (sum ^ u32::from_le_bytes(*word)).to_le_bytes();
        (0..4).fold(0, |sum, at| sum ^ tables[usize::from(bytes[at])][at])
    });
    !rest.iter().fold(sum, |sum, byte| shifted(sum ^ u32::from(*byte), 8))
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_checksum_has_its_standard_check_value() {
        assert_eq!(super::crc32(b"123456789"), 0xcbf4_3926);
    }
}
