//! Tables as CSV and clipboard text. A user's text never becomes a formula in either.

use super::table::ResultTable;
use crate::text::join_rows;
use serde_json::Value;

/// Unrounded values, separated by commas for CSV or by tabs for the clipboard.
pub(crate) fn delimited(table: &ResultTable, delimiter: u8) -> String {
    let cell = |value: &Value| match value {
        Value::Null => String::new(),
        Value::String(text) => inert(text),
        number => number.to_string(),
    };
    let header = table.columns.iter().map(|column| inert(column)).collect();
    join_rows([header].into_iter().chain(table.rows.iter().map(|row| row.iter().map(cell).collect())), delimiter)
}

/// A leading apostrophe makes a spreadsheet keep the cell as text. One follows a semicolon or tab as well, since a
/// spreadsheet set to another separator would start a new cell there.
fn inert(text: &str) -> String {
    let formula = |part: &str| {
        part.trim_start().starts_with(['=', '+', '-', '@']) && part.trim_end_matches('%').parse::<f64>().is_err()
    };
    let parts = text.split_inclusive([';', '\t', '\n', '\r']);
    parts.map(|part| if formula(part) { format!("'{part}") } else { part.into() }).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::report::{Cell, Format::Count};

    fn stocks() -> ResultTable {
        let mut table = ResultTable::new("by/stock", "Stocks", ["=Stock", "Fish"]);
        table.push([Cell::text("=1+1"), Count.cell(-1234.5)]);
        table.push([Cell::text("a;@b, c"), Count.cell(None)]);
        table.push([Cell::text("-3.5"), Cell::Empty]);
        table
    }

    #[test]
    fn csv_keeps_every_digit_and_defuses_formulas() {
        assert_eq!(delimited(&stocks(), b','), "'=Stock,Fish\n'=1+1,-1234.5\n\"a;'@b, c\",\n-3.5,\n");
    }
}
