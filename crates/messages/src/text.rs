//! Text that every layer writes: numbers and lists in sentences, and rows of cells.

/// The digits of a number, with commas between its thousands.
pub fn grouped(digits: &str) -> String {
    let whole = digits.find('.').unwrap_or(digits.len());
    let mut text = String::new();
    for (at, digit) in digits.char_indices() {
        if at > 0 && at < whole && (whole - at).is_multiple_of(3) {
            text.push(',');
        }
        text.push(digit);
    }
    text
}

/// "a, b and c". A long list ends in "and 12 more".
pub fn sentence_list(items: impl IntoIterator<Item = impl ToString>) -> String {
    const MOST: usize = 10;
    let mut items = items.into_iter();
    let mut named: Vec<String> = items.by_ref().take(MOST).map(|item| item.to_string()).collect();
    let more = items.count();
    let last = if more > 0 { format!("{} more", grouped(&more.to_string())) } else { named.pop().unwrap_or_default() };
    if named.is_empty() { last } else { format!("{} and {last}", named.join(", ")) }
}

pub fn join_rows(rows: impl IntoIterator<Item = Vec<String>>, delimiter: u8) -> String {
    let mut writer = csv::WriterBuilder::new().delimiter(delimiter).flexible(true).from_writer(Vec::new());
    for row in rows {
        writer.write_record(row).expect("writing to memory");
    }
    String::from_utf8_lossy(&writer.into_inner().expect("writing to memory")).into()
}

/// The first `needed` columns stay even when they are blank.
pub fn without_blank_columns(mut rows: Vec<Vec<String>>, needed: usize) -> Vec<Vec<String>> {
    for column in (needed..rows[0].len()).rev() {
        if rows[1..].iter().all(|row| row[column].is_empty()) {
            rows.iter_mut().for_each(|row| drop(row.remove(column)));
        }
    }
    rows
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lists_read_as_sentences() {
        assert_eq!(sentence_list(["a"]), "a");
        assert_eq!(sentence_list(["a", "b", "c"]), "a, b and c");
        assert_eq!(sentence_list(1..=12), "1, 2, 3, 4, 5, 6, 7, 8, 9, 10 and 2 more");
    }
}
