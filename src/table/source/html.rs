//! A table copied from a web page, a word processor or a spreadsheet as HTML.

use crate::error::Result;
use crate::table::grid::{Grid, MOST_COLUMNS, too_large};
use crate::table::names::as_year;
use crate::table::number::is_number;

pub(super) fn is_html(text: &str) -> bool {
    let start = text.trim_start();
    (start.starts_with('<') || start.starts_with("Version:"))
        && text.as_bytes().windows(3).any(|tag| tag.eq_ignore_ascii_case(b"<tr"))
}

#[derive(Default)]
struct Builder {
    grid: Grid,
    /// The cells so far in the row that is open.
    column: Option<usize>,
    /// The open cell's text, and the columns and rows that it spans.
    cell: Option<(String, usize, usize)>,
    /// For each column, how many more rows a cell from above covers, and its text.
    covered: Vec<(usize, String)>,
}

pub(super) fn grid(html: &str) -> Result<Grid> {
    let mut builder = Builder::default();
    let (mut rest, mut hidden) = (html, false);
    while let Some((text, after)) = rest.split_once('<') {
        builder.write(if hidden { "" } else { text });
        if !after.starts_with(|c: char| c.is_ascii_alphabetic() || "/!?".contains(c)) {
            builder.write("<");
            rest = after;
            continue;
        }
        let (tag, after) = after.split_once(if after.starts_with("!--") { "-->" } else { ">" }).unwrap_or_default();
        let tag = tag.to_ascii_lowercase();
        match tag.split_whitespace().next().unwrap_or_default().trim_end_matches('/') {
            "td" | "th" | "caption" => builder.open_cell(span(&tag, "colspan"), span(&tag, "rowspan"))?,
            "/td" | "/th" => builder.close_cell()?,
            "tr" | "/tr" | "/caption" | "/table" => builder.close_row()?,
            "br" | "p" | "div" => builder.write(" "),
            "sup" => builder.write("^"),
            "style" | "script" => hidden = true,
            "/style" | "/script" => hidden = false,
            _ => {}
        }
        rest = after;
    }
    builder.write(rest);
    builder.close_row()?;
    Ok(builder.grid)
}

fn span(tag: &str, attribute: &str) -> usize {
    let value = tag.split_once(attribute).map_or("", |(_, value)| value.trim_start_matches(['=', '"', '\'', ' ']));
    value.split(|c: char| !c.is_ascii_digit()).next().and_then(|digits| digits.parse().ok()).unwrap_or(1).max(1)
}

impl Builder {
    fn write(&mut self, text: &str) {
        if let Some((cell, ..)) = &mut self.cell {
            cell.push_str(text);
        }
    }

    fn open_cell(&mut self, columns: usize, rows: usize) -> Result<()> {
        self.close_cell()?;
        self.column.get_or_insert(0);
        self.pass_covered()?;
        self.cell = Some((String::new(), columns, rows));
        if columns > MOST_COLUMNS { Err(too_large(MOST_COLUMNS, "columns")) } else { Ok(()) }
    }

    fn pass_covered(&mut self) -> Result<()> {
        while let Some(column) = &mut self.column
            && let Some((rows @ 1.., text)) = self.covered.get_mut(*column)
        {
            self.grid.push(text)?;
            *rows -= 1;
            *column += 1;
        }
        Ok(())
    }

    fn close_cell(&mut self) -> Result<()> {
        let (Some((text, columns, rows)), Some(column)) = (self.cell.take(), &mut self.column) else { return Ok(()) };
        let mut text = unescape(&text).split_whitespace().collect::<Vec<_>>().join(" ");
        for _ in 0..columns {
            self.grid.push(&text)?;
            // A label holds for every row that it spans, but a count must not be counted twice.
            if is_number(&text) && as_year(&text).is_none() {
                text.clear();
            }
            self.covered.resize(self.covered.len().max(*column + 1), (0, String::new()));
            self.covered[*column] = (rows - 1, std::mem::take(&mut text));
            *column += 1;
        }
        Ok(())
    }

    fn close_row(&mut self) -> Result<()> {
        self.close_cell()?;
        self.pass_covered()?;
        if self.column.take().is_some() { self.grid.end_row() } else { Ok(()) }
    }
}

fn unescape(text: &str) -> String {
    let mut parts = text.split('&');
    let mut plain = String::from(parts.next().unwrap_or_default());
    for part in parts {
        match part.split_once(';').and_then(|(name, rest)| Some((entity(name)?, rest))) {
            Some((character, rest)) => plain.extend([character].into_iter().chain(rest.chars())),
            None => plain.extend(["&", part]),
        }
    }
    plain
}

fn entity(name: &str) -> Option<char> {
    Some(match name {
        "amp" => '&',
        "lt" => '<',
        "gt" => '>',
        "quot" => '"',
        "apos" | "rsquo" => '\'',
        "nbsp" | "thinsp" | "ensp" | "emsp" => ' ',
        "ndash" | "mdash" | "minus" => '–',
        "plusmn" => '±',
        "dagger" | "Dagger" => '†',
        _ => {
            let code = name.strip_prefix('#')?;
            let hex = code.strip_prefix(['x', 'X']).map(|hex| u32::from_str_radix(hex, 16));
            char::from_u32(hex.unwrap_or_else(|| code.parse()).ok()?)?
        }
    })
}
