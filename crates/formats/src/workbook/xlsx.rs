//! The sheets of an xlsx workbook. calamine gives values, but not the superscripts in them.

use crate::marked::UNSAVED;
use crate::rich::{Look, Rich, Shift};
use crate::sheet::{Cell, Sheet};
use crate::workbook::format::{Format, moment};
use crate::workbook::package::{Attributes, Node, Package};
use crate::workbook::unreadable::unreadable;
use messages::error::Result;
use std::collections::BTreeMap;

const TRUE: &[&str] = &["1", "true"];

pub struct Xlsx<'a> {
    package: Package<'a>,
    /// The name and part of each sheet that the user can see.
    pub sheets: Vec<(String, String)>,
    book: Book,
}

/// What every sheet shares.
#[derive(Default)]
struct Book {
    strings: Vec<Runs>,
    formats: BTreeMap<u32, Format>,
    /// Each cell style's number format and font.
    styles: Vec<(u32, Look)>,
    from_1904: bool,
    /// The program that wrote it asks for every formula to be worked out on opening.
    uncalculated: bool,
}

/// A run with no font of its own has the cell's.
type Runs = Vec<(Option<Look>, String)>;

/// Gathers the runs of a string.
#[derive(Default)]
struct Strings {
    runs: Runs,
    look: Option<Look>,
    in_text: bool,
    in_phonetic: bool,
}

impl Strings {
    fn visit(&mut self, node: &Node) {
        match node {
            Node::Open("rPh", _) => self.in_phonetic = true,
            Node::Close("rPh") => self.in_phonetic = false,
            Node::Open("rPr", _) => self.look = Some(Look::default()),
            Node::Close("r") => self.look = None,
            Node::Open("t", _) if !self.in_phonetic => {
                self.in_text = true;
                self.runs.reserve_exact(usize::from(self.runs.is_empty()));
                self.runs.push((self.look, String::new()));
            }
            Node::Close("t") => self.in_text = false,
            Node::Open(name, attributes) => self.look.iter_mut().for_each(|look| font(look, name, attributes)),
            Node::Text(text) if self.in_text => self.runs.last_mut().into_iter().for_each(|run| run.1.push_str(text)),
            _ => {}
        }
    }
}

fn font(look: &mut Look, property: &str, attributes: &Attributes) {
    match property {
        "strike" => look.struck = !attributes.is("val", &["0", "false"]),
        "vertAlign" if attributes.is("val", &["superscript"]) => look.shift = Shift::Raised,
        "vertAlign" if attributes.is("val", &["subscript"]) => look.shift = Shift::Lowered,
        _ => {}
    }
}

/// Characters that XML cannot hold are written like `_x000D_`.
fn write_unescaped(mut text: &str, look: Look, rich: &mut Rich) {
    while let Some((before, after)) = text.split_once("_x") {
        let code = after.get(..5).and_then(|code| u32::from_str_radix(code.strip_suffix('_')?, 16).ok());
        let (plain, rest) =
            code.and_then(char::from_u32).map_or(("_x".into(), after), |c| (c.to_string(), &after[5..]));
        rich.push(before, look);
        rich.push(&plain, look);
        text = rest;
    }
    rich.push(text, look);
}

/// The row and column of a reference such as `B7`, counted from 0.
fn place(reference: &str) -> Option<(u32, u32)> {
    let (letters, digits) = reference.split_at(reference.find(|c: char| c.is_ascii_digit())?);
    let add = |sum: u32, letter: char| sum.checked_mul(26)?.checked_add(letter.to_digit(36)? - 9);
    let column = letters.chars().filter(|c| *c != '$').try_fold(0, add)?;
    Some((digits.parse::<u32>().ok()?.checked_sub(1)?, column.checked_sub(1)?))
}

/// The parts that a part points to, by id: the last word of each one's type, and its path.
fn relations(package: &mut Package, part: &str) -> Result<BTreeMap<String, (String, String)>> {
    let (folder, name) = part.rsplit_once('/').unwrap_or(("", part));
    let mut found = BTreeMap::new();
    package.walk(&format!("{folder}/_rels/{name}.rels"), &mut |node| {
        if let Node::Open("Relationship", attributes) = node {
            let (kind, target) = (attributes.text("Type"), attributes.text("Target"));
            let rooted = target.starts_with('/') || target.starts_with("xl/");
            let path = if rooted { target } else { format!("{folder}/{}", target.trim_start_matches("./")) };
            found.insert(attributes.text("Id"), (kind.rsplit('/').next().unwrap_or_default().into(), path));
        }
        Ok(true)
    })?;
    Ok(found)
}

impl<'a> Xlsx<'a> {
    pub fn open(mut package: Package<'a>) -> Result<Self> {
        let path = |among: &BTreeMap<String, (String, String)>, kind: &str, usual: &str| {
            among.values().find(|(own, _)| own == kind).map_or(usual.into(), |(_, path)| path.clone())
        };
        let main: String = path(&relations(&mut package, "")?, "officeDocument", "xl/workbook.xml");
        let related = relations(&mut package, &main)?;
        let (mut book, mut sheets) = (Book::default(), Vec::new());
        package.walk(&main, &mut |node| {
            match node {
                Node::Open("workbookPr", attributes) => book.from_1904 |= attributes.is("date1904", TRUE),
                Node::Open("calcPr", attributes) => book.uncalculated = attributes.is("fullCalcOnLoad", TRUE),
                Node::Open("sheet", attributes) if !attributes.is("state", &["hidden", "veryHidden"]) => {
                    let part = related.get(&attributes.text("id")).filter(|(kind, _)| kind == "worksheet");
                    sheets.extend(part.map(|(_, path)| (attributes.text("name"), path.clone())));
                }
                _ => {}
            }
            Ok(true)
        })?;
        let mut strings = Strings::default();
        package.walk(&path(&related, "sharedStrings", "xl/sharedStrings.xml"), &mut |node| {
            match node {
                Node::Close("si") => book.strings.push(std::mem::take(&mut strings).runs),
                _ => strings.visit(&node),
            }
            Ok(true)
        })?;
        book.read_styles(&mut package, &path(&related, "styles", "xl/styles.xml"))?;
        Ok(Self { package, sheets, book })
    }

    /// A whole sheet, or a `sample` of its first cells, which is not held to the limits on size.
    pub fn sheet(&mut self, index: usize, sample: Option<usize>) -> Result<Sheet> {
        let (book, part) = (&self.book, &self.sheets[index].1);
        if !self.package.has(part) {
            return Err(unreadable(()));
        }
        let (mut sheet, mut blocks, mut rich) = (Sheet::default(), Vec::new(), Rich::default());
        let (mut next, mut open) = ((0u32, 0u32), None::<Open>);
        // Which cells are formulas that gave 0, and whether any gave something else.
        let (mut zeros, mut calculated) = (Vec::new(), !book.uncalculated);
        self.package.walk(part, &mut |node| {
            match (&node, &mut open) {
                (Node::Open("row", attributes), None) => {
                    next = (attributes.number::<u32>("r").map_or(next.0, |row| row.saturating_sub(1)), 0);
                    sheet.hidden_rows.extend(attributes.is("hidden", TRUE).then_some(next.0..next.0.saturating_add(1)));
                }
                (Node::Close("row"), None) => next.0 = next.0.saturating_add(1),
                (Node::Open("mergeCell", attributes), None) => {
                    let corners = |(first, last)| Some([place(first)?, place(last)?]);
                    blocks.extend(attributes.text("ref").split_once(':').and_then(corners));
                }
                (Node::Open("c", attributes), None) => {
                    next = attributes.get("r").map_or(Some(next), |at| place(&at)).ok_or_else(|| unreadable(()))?;
                    let style = attributes.number("s").unwrap_or(0);
                    open = Some(Open { kind: attributes.text("t"), style, ..Open::default() });
                }
                (Node::Close("c"), Some(cell)) => {
                    let thousands = book.write(cell, &mut rich)?;
                    let (text, struck) = rich.take();
                    match cell.value.as_deref().filter(|_| cell.formula) {
                        Some("0") => zeros.push(sheet.cells.len()),
                        value => calculated |= value.is_some_and(|value| !value.is_empty()),
                    }
                    let is_number = matches!(cell.kind.as_str(), "" | "n") && cell.inline.runs.is_empty();
                    sheet.push(Cell { thousands, struck, is_number, ..Cell::at(next.0, next.1) }, &text)?;
                    if sample.is_none() {
                        sheet.check_size()?;
                    }
                    (next.1, open) = (next.1.saturating_add(1), None);
                }
                (Node::Open("f", _), Some(cell)) => cell.formula = true,
                (Node::Open("v", _), Some(cell)) => (cell.value, cell.in_value) = (Some(String::new()), true),
                (Node::Close("v"), Some(cell)) => cell.in_value = false,
                (Node::Text(text), Some(Open { value: Some(value), in_value: true, .. })) => value.push_str(text),
                (_, Some(cell)) => cell.inline.visit(&node),
                _ => {}
            }
            Ok(sample.is_none_or(|most| sheet.cells.len() < most))
        })?;
        // Programs that cannot calculate save 0 for every formula.
        if !calculated && !zeros.is_empty() {
            let unsaved = sheet.store(UNSAVED)?;
            zeros
                .iter()
                .for_each(|at| sheet.cells.get_mut(*at).into_iter().for_each(|cell| cell.text = unsaved.clone()));
        }
        sheet.arrange(&blocks);
        Ok(sheet)
    }
}

/// The cell being read.
#[derive(Default)]
struct Open {
    kind: String,
    style: usize,
    formula: bool,
    value: Option<String>,
    in_value: bool,
    inline: Strings,
}

impl Book {
    fn read_styles(&mut self, package: &mut Package, part: &str) -> Result<()> {
        // The same elements also appear in lists that no cell points to.
        let (mut list, mut fonts) = (String::new(), Vec::new());
        package.walk(part, &mut |node| {
            match (node, list.as_str()) {
                (Node::Open(name @ ("numFmts" | "fonts" | "cellXfs"), _), _) => list = name.into(),
                (Node::Close("numFmts" | "fonts" | "cellXfs"), _) => list.clear(),
                (Node::Open("numFmt", attributes), "numFmts") => {
                    let format = Format::parse(&attributes.text("formatCode"));
                    self.formats.insert(attributes.number("numFmtId").unwrap_or(u32::MAX), format);
                }
                (Node::Open("font", _), "fonts") => fonts.push(Look::default()),
                (Node::Open(name, attributes), "fonts") => {
                    fonts.last_mut().into_iter().for_each(|look| font(look, name, &attributes));
                }
                (Node::Open("xf", attributes), "cellXfs") => {
                    let id = attributes.number("numFmtId").unwrap_or(0);
                    let look = fonts.get(attributes.number::<usize>("fontId").unwrap_or(0));
                    self.formats.entry(id).or_insert_with(|| Format::built_in(id));
                    self.styles.push((id, look.copied().unwrap_or_default()));
                }
                _ => {}
            }
            Ok(true)
        })
    }

    /// Writes what the cell shows, and gives how many times its format divides it by a thousand.
    fn write(&self, cell: &Open, rich: &mut Rich) -> Result<u8> {
        let (format, look) = self.styles.get(cell.style).copied().unwrap_or_default();
        let value = cell.value.as_deref().unwrap_or_default();
        let mut write_runs =
            |runs: &Runs| runs.iter().for_each(|(own, text)| write_unescaped(text, own.unwrap_or(look), rich));
        match (cell.kind.as_str(), value.trim()) {
            _ if !cell.inline.runs.is_empty() => write_runs(&cell.inline.runs),
            ("str", _) if cell.value.is_some() => write_unescaped(value, look, rich),
            (_, "") if cell.formula => rich.push(UNSAVED, Look { shift: Shift::Level, ..look }),
            (_, "") => {}
            ("s", index) => {
                let runs = index.parse().ok().and_then(|index: usize| self.strings.get(index));
                write_runs(runs.ok_or_else(|| unreadable(()))?);
            }
            ("b", truth) => rich.push(if truth == "0" { "false" } else { "true" }, look),
            ("d", text) => rich.push(&moment(text), look),
            ("" | "n", number) => {
                let format = self.formats.get(&format);
                let show = |value| format.unwrap_or(&Format::default()).show(value, self.from_1904);
                let (text, thousands) = number.parse().map_or_else(|_| (number.into(), 0), show);
                rich.push(&text, look);
                return Ok(thousands);
            }
            _ => rich.push(value, look),
        }
        Ok(0)
    }
}
