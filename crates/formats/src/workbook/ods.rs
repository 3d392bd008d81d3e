//! The sheets of an ods workbook. calamine gives values, but no formats, merged cells or superscripts.

use crate::grid::{MOST_BYTES, MOST_CELLS, too_large};
use crate::marked::{UNSAVED, is_failure};
use crate::rich::{Look, Rich, Shift};
use crate::sheet::{Cell, Sheet};
use crate::workbook::format::{Format, Section, duration, moment};
use crate::workbook::package::{Attributes, Node, Package};
use messages::error::Result;
use std::collections::BTreeMap;

/// Comments and drawings hold paragraphs that are not the cell's.
const ASIDES: [&str; 7] = ["annotation", "frame", "custom-shape", "shapes", "g", "tracked-changes", "dde-links"];

#[derive(Clone, Default)]
struct Style {
    shift: Option<Shift>,
    struck: Option<bool>,
    /// The name of its number format.
    format: String,
    hidden: bool,
}

impl Style {
    fn over(&self, outer: Look) -> Look {
        Look { shift: self.shift.unwrap_or(outer.shift), struck: self.struck.unwrap_or(outer.struck) }
    }
}

#[derive(Default)]
struct Styles {
    named: BTreeMap<String, Style>,
    formats: BTreeMap<String, Section>,
    /// The style or format being read.
    open: String,
}

impl Styles {
    fn get(&self, name: &str) -> Style {
        self.named.get(name).cloned().unwrap_or_default()
    }

    fn visit(&mut self, node: &Node) {
        let (style, format) = (self.named.get_mut(&self.open), self.formats.get_mut(&self.open));
        match (node, style, format) {
            (Node::Open("style", attributes), ..) => {
                let mut style = self.get(&attributes.text("parent-style-name"));
                style.format = attributes.get("data-style-name").map_or(style.format, String::from);
                self.open = attributes.text("name");
                self.named.insert(self.open.clone(), style);
            }
            (Node::Open("number-style", attributes), ..) => {
                self.open = attributes.text("name");
                self.formats.insert(self.open.clone(), Section::default());
            }
            (Node::Close("style" | "number-style"), ..) => self.open.clear(),
            (Node::Open("table-properties", attributes), Some(style), _) => {
                style.hidden = attributes.is("display", &["false"]);
            }
            (Node::Open("text-properties", attributes), Some(style), _) => {
                style.struck = attributes.get("text-line-through-style").map(|line| line != "none").or(style.struck);
                style.shift = attributes.get("text-position").map(|position| shift(&position)).or(style.shift);
            }
            (Node::Open("number", attributes), _, Some(format)) => {
                let places = attributes.number("min-decimal-places").or(attributes.number("decimal-places"));
                format.decimals = places.is_some_and(|places: u32| places > 0);
                format.digits = attributes.number("min-integer-digits").unwrap_or(0);
                format.thousands =
                    (attributes.number::<f64>("display-factor").unwrap_or(1.0).log10() / 3.0).round() as u8;
            }
            (Node::Text(text), _, Some(format)) if text.trim() == "%" => format.suffix = "%",
            // A format in several sections keeps the one for positive numbers in another style.
            (Node::Open("map", attributes), _, Some(_)) if attributes.is("condition", &["value()>0", "value()>=0"]) => {
                let positive = self.formats.get(&attributes.text("apply-style-name")).cloned();
                self.formats.insert(self.open.clone(), positive.unwrap_or_default());
            }
            _ => {}
        }
    }
}

/// From a position such as `super 58%` or `-33% 58%`.
fn shift(position: &str) -> Shift {
    match position.split([' ', '%']).next().unwrap_or_default() {
        "" | "0" => Shift::Level,
        height if height == "sub" || height.starts_with('-') => Shift::Lowered,
        _ => Shift::Raised,
    }
}

/// The cell being read.
struct Open {
    cell: Cell,
    /// Its stored value, as its format shows it.
    value: Option<String>,
    formula: bool,
    /// The cell's font, and that of each paragraph and span that is open.
    looks: Vec<Look>,
    rich: Rich,
}

#[derive(Default)]
struct Reader {
    styles: Styles,
    sheets: Vec<(String, Sheet)>,
    sheet: Sheet,
    /// None for a hidden sheet.
    name: Option<String>,
    /// The column where each run of columns ends, and its cells' style.
    columns: Vec<(u32, String)>,
    row_style: Option<String>,
    row: u32,
    column: u32,
    /// How many times the open row and cell repeat.
    repeats: (u32, u32),
    open: Option<Open>,
    asides: usize,
    /// The cells and bytes of text so far, in every sheet.
    spent: (u64, u64),
}

/// The sheets that the user can see.
pub fn sheets(mut package: Package) -> Result<Vec<(String, Sheet)>> {
    let mut reader = Reader::default();
    package.walk("styles.xml", &mut |node| {
        reader.styles.visit(&node);
        Ok(true)
    })?;
    package.walk("content.xml", &mut |node| reader.visit(&node).map(|()| true))?;
    Ok(reader.sheets)
}

fn count(attributes: &Attributes, name: &str) -> u32 {
    attributes.number::<u64>(name).map_or(1, |count| count.clamp(1, u32::MAX.into()) as u32)
}

impl Reader {
    fn visit(&mut self, node: &Node) -> Result<()> {
        match (node, &mut self.open) {
            (Node::Open(name, _), _) if ASIDES.contains(name) => self.asides += 1,
            (Node::Close(name), _) if ASIDES.contains(name) => self.asides = self.asides.saturating_sub(1),
            _ if self.asides > 0 => {}
            (Node::Close("table-cell" | "covered-table-cell"), _) => self.close_cell()?,
            (Node::Open(name @ ("p" | "span"), attributes), Some(Open { looks, rich, .. })) => {
                let outer = looks[looks.len() - 1];
                looks.push(self.styles.get(&attributes.text("style-name")).over(outer));
                rich.push(if *name == "p" { "\n" } else { "" }, Look::default());
            }
            (Node::Close("p" | "span"), Some(Open { looks, .. })) if looks.len() > 1 => drop(looks.pop()),
            (Node::Open("line-break" | "tab", _), Some(open)) => open.rich.push("\n", Look::default()),
            (Node::Open("s", attributes), Some(open)) => {
                open.rich.push(&" ".repeat(count(attributes, "c").min(40) as usize), Look::default());
            }
            (Node::Text(text), Some(Open { looks, rich, .. })) if looks.len() > 1 => {
                rich.push(text, looks[looks.len() - 1])
            }
            (_, Some(_)) => {}
            (Node::Open("table", attributes), _) => {
                self.name = (!self.styles.get(&attributes.text("style-name")).hidden).then(|| attributes.text("name"));
                (self.row, self.columns) = (0, Vec::new());
            }
            (Node::Close("table"), _) => {
                let mut sheet = std::mem::take(&mut self.sheet);
                sheet.arrange(&[]);
                self.sheets.extend(self.name.take().map(|name| (name, sheet)));
            }
            (Node::Open("table-column", attributes), _) => {
                let start = self.columns.last().map_or(0, |(end, _)| *end);
                let end = start.saturating_add(count(attributes, "number-columns-repeated"));
                self.columns.push((end, attributes.text("default-cell-style-name")));
            }
            (Node::Open("table-row", attributes), _) => {
                (self.column, self.repeats.0) = (0, count(attributes, "number-rows-repeated"));
                self.row_style = attributes.get("default-cell-style-name").map(String::from);
                if attributes.is("visibility", &["collapse", "filter"]) {
                    self.sheet.hidden_rows.push(self.row..self.row.saturating_add(self.repeats.0));
                }
            }
            (Node::Close("table-row"), _) => self.row = self.row.saturating_add(self.repeats.0),
            (Node::Open("table-cell" | "covered-table-cell", attributes), _) => self.open_cell(attributes),
            _ => self.styles.visit(node),
        }
        Ok(())
    }

    fn open_cell(&mut self, attributes: &Attributes) {
        self.repeats.1 = count(attributes, "number-columns-repeated");
        let of_column = self.columns.get(self.columns.partition_point(|(end, _)| *end <= self.column));
        let usual = self.row_style.as_ref().or(of_column.map(|(_, style)| style)).map_or("", String::as_str);
        let style = self.styles.get(attributes.get("style-name").as_deref().unwrap_or(usual));
        let mut cell = Cell::at(self.row, self.column);
        cell.down = count(attributes, "number-rows-spanned") - 1;
        cell.across = count(attributes, "number-columns-spanned") - 1;
        let kind = attributes.text("value-type");
        let value = match (kind.as_str(), attributes.number("value")) {
            ("date", _) => Some(moment(&attributes.text("date-value"))),
            ("time", _) => duration(&attributes.text("time-value")),
            ("boolean", _) => Some(attributes.text("boolean-value")),
            ("string", _) => attributes.get("string-value").map(String::from),
            (_, Some(number)) => {
                let section = self.styles.formats.get(&style.format).cloned().unwrap_or_default();
                let (text, thousands) =
                    Format(vec![Section { percent: kind == "percentage", ..section }]).show(number, false);
                (cell.thousands, cell.is_number) = (thousands, true);
                Some(text)
            }
            _ => None,
        };
        // An empty paragraph is a formula's saved empty string, so `close_cell` has the last word.
        let formula = attributes.get("formula").is_some() && kind != "string";
        self.open =
            Some(Open { cell, value, formula, looks: vec![style.over(Look::default())], rich: Rich::default() });
    }

    fn close_cell(&mut self) -> Result<()> {
        let Some(Open { cell, value, formula, looks, mut rich }) = self.open.take() else { return Ok(()) };
        let (shown, struck) = rich.take();
        let (text, struck) = match value {
            Some(value) if !is_failure(shown.trim()) && shown.trim() != "#N/A" => {
                rich.push(&value, looks[0]);
                rich.take()
            }
            None if formula && shown.is_empty() => (UNSAVED.into(), false),
            _ => (shown.trim_start_matches('\n').into(), struck),
        };
        let (rows, columns) = self.repeats;
        self.column = self.column.saturating_add(columns);
        // Spreadsheets pad every sheet to its far corner with empty cells, which cost nothing.
        if text.trim().is_empty() || self.name.is_none() {
            return Ok(());
        }
        // A few bytes can repeat a cell a hundred million times, so it is measured before it is built.
        let copies = u64::from(rows) * u64::from(columns);
        self.spent.0 = self.spent.0.saturating_add(copies);
        self.spent.1 = self.spent.1.saturating_add(copies.saturating_mul(text.len() as u64));
        if self.spent.0 > MOST_CELLS as u64 {
            return Err(too_large(MOST_CELLS, "cells"));
        } else if self.spent.1 > MOST_BYTES as u64 {
            return Err(too_large(MOST_BYTES, "bytes of text"));
        }
        for row in cell.row..cell.row.saturating_add(rows) {
            for column in cell.column..self.column {
                self.sheet.push(Cell { row, column, struck, ..cell.clone() }, &text)?;
            }
        }
        Ok(())
    }
}
