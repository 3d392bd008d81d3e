//! The size of an ods workbook, found before it is built. A few bytes can repeat a cell a hundred million times.

/// The cells in each sheet's rectangle of values, added over the sheets of a `content.xml`.
pub(super) fn area(content: &str) -> u64 {
    let (mut finished, mut row, mut column, mut height, mut width) = (0u64, 0u64, 0u64, 0u64, 0u64);
    for tag in content.split('<') {
        match tag.split([' ', '\t', '\r', '\n', '>', '/']).next() {
            Some("table:table") => {
                finished = finished.saturating_add(height.saturating_mul(width));
                (row, height, width) = (0, 0, 0);
            }
            Some("table:table-row") => (row, column) = (row.saturating_add(repeats(tag, "number-rows-repeated")), 0),
            Some("table:table-cell" | "table:covered-table-cell") => {
                column = column.saturating_add(repeats(tag, "number-columns-repeated"));
                // Spreadsheets pad every sheet to its far corner with empty cells, which cost nothing.
                if tag.contains("value") || tag.contains("formula") {
                    (height, width) = (row, width.max(column));
                }
            }
            _ => {}
        }
    }
    finished.saturating_add(height.saturating_mul(width))
}

fn repeats(tag: &str, attribute: &str) -> u64 {
    tag.split_once(attribute).and_then(|(_, rest)| rest.split(['"', '\'']).nth(1)?.parse().ok()).unwrap_or(1)
}
