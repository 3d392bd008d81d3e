//! A table copied from a web page, a word processor or a spreadsheet as HTML.

mod style;
mod table;
mod tag;

use crate::grid::too_large;
use crate::rich::{Look, Shift};
use crate::sheet::Sheet;
use html5gum::{DefaultEmitter, Token, Tokenizer};
use messages::error::Result;
use style::{Rules, Style};
use table::Table;
use tag::Tag;

const VOID: [&str; 11] = ["br", "hr", "img", "col", "meta", "link", "input", "wbr", "area", "base", "source"];
const GROUPS: [&str; 3] = ["thead", "tbody", "tfoot"];
const CELLS: [&str; 3] = ["td", "th", "caption"];
const MOST_NESTED: usize = 20;
/// An end tag is matched among this many open elements, so that stray ones take no time.
const SEARCHED: usize = 100;

pub fn is_html(text: &str) -> bool {
    let start = text.trim_start();
    (start.starts_with('<') || start.starts_with("Version:"))
        && text.as_bytes().windows(3).any(|tag| tag.eq_ignore_ascii_case(b"<tr"))
}

#[derive(Default)]
struct Page {
    rules: Rules,
    open: Vec<(String, Style)>,
    /// The innermost table. The page counts as one, since a clipboard may hold bare rows.
    table: Table,
    /// How many elements were open when it began, itself included.
    base: usize,
    outer: Vec<(Table, usize)>,
    /// The nudge of the text that starts the line.
    baseline: i8,
}

pub fn sheet(html: &str) -> Result<Sheet> {
    let mut page = Page::default();
    let mut emitter = DefaultEmitter::default();
    emitter.naively_switch_states(true);
    for Ok(token) in Tokenizer::new_with_emitter(html, emitter) {
        match token {
            Token::String(text) => page.write(&String::from_utf8_lossy(&text)),
            Token::StartTag(tag) => page.open(Tag::new(tag))?,
            Token::EndTag(tag) => page.close(&String::from_utf8_lossy(&tag.name))?,
            Token::Comment(_) | Token::Doctype(_) | Token::ProcessingInstruction(_) | Token::Error(_) => {}
        }
    }
    while !page.outer.is_empty() {
        page.close("table")?;
    }
    page.table.finish()
}

/// The further rows or columns that a cell spans. A `rowspan` of 0 runs to the end.
fn span(tag: &Tag, attribute: &str) -> u32 {
    let value = tag.get(attribute).unwrap_or_default();
    match value.trim_start().split(|c: char| !c.is_ascii_digit()).next().unwrap_or_default() {
        "" => 0,
        "0" if attribute == "rowspan" => u32::MAX,
        digits => digits.parse().unwrap_or(u32::MAX).saturating_sub(1),
    }
}

impl Page {
    fn style(&self) -> Style {
        self.open.last().map(|(_, style)| *style).unwrap_or_default()
    }

    fn write(&mut self, text: &str) {
        let mut style = self.style();
        if self.open.last().is_some_and(|(name, _)| name == "style") {
            self.rules.add(text);
        } else if let Some((_, rich)) = self.table.cell.as_mut().filter(|_| !style.hidden && !style.blank) {
            if !rich.is_mid_line() {
                self.baseline = style.nudge;
            } else if style.look.shift == Shift::Level && style.nudge != self.baseline {
                style.look.shift = if style.nudge > self.baseline { Shift::Raised } else { Shift::Lowered };
            }
            let text = if style.dashes_zero && text.trim() == "-" { "0" } else { text };
            rich.push(&if style.keeps_lines { text.into() } else { text.replace('\n', " ") }, style.look);
        }
    }

    fn break_line(&mut self, style: Style) {
        if let Some((_, rich)) = self.table.cell.as_mut().filter(|_| style.block && !style.hidden && !style.blank) {
            rich.push("\n", Look::default());
        }
    }

    /// Ends every element of this table but the leading ones with these names.
    fn unwind(&mut self, kept: &[&str]) {
        let stays = |(name, _): &&(String, Style)| kept.contains(&name.as_str());
        self.open.truncate(self.base + self.open[self.base..].iter().take_while(stays).count());
    }

    fn open(&mut self, tag: Tag) -> Result<()> {
        let name = tag.name.as_str();
        match name {
            "tr" => self.unwind(&GROUPS),
            "td" | "th" => self.unwind(&["thead", "tbody", "tfoot", "tr"]),
            "thead" | "tbody" | "tfoot" | "caption" => self.close("tbody")?,
            "p" | "li" if self.open.last().is_some_and(|(last, _)| last == name) => self.close(name)?,
            "table" if self.table.cell.is_none() => self.close("table")?,
            _ => {}
        }
        let mid_line = self.table.cell.as_ref().is_some_and(|(_, rich)| rich.is_mid_line());
        let mut style = self.rules.style(&tag, self.style(), mid_line);
        // No number goes on in small print or in a link.
        if (name == "small" || (name == "a" && tag.get("href").is_some()))
            && self.table.cell.as_ref().is_some_and(|(_, rich)| rich.ends_in_digit())
        {
            style.look.shift = Shift::Raised;
        }
        match name {
            "table" if self.outer.len() == MOST_NESTED => {
                return Err(too_large(MOST_NESTED, "tables inside one another"));
            }
            "table" => {
                self.outer.push((std::mem::take(&mut self.table), self.base));
                self.base = self.open.len() + 1;
            }
            // A hidden row is kept and flagged, but a hidden cell takes up no column.
            "tr" => self.table.open_row(std::mem::take(&mut style.hidden))?,
            _ if CELLS.contains(&name) && style.hidden => self.table.close_cell()?,
            _ if CELLS.contains(&name) => self.table.open_cell(span(&tag, "rowspan"), span(&tag, "colspan"))?,
            _ => self.break_line(style),
        }
        if !VOID.contains(&name) {
            self.open.push((tag.name, style));
        }
        Ok(())
    }

    fn close(&mut self, name: &str) -> Result<()> {
        match name {
            "table" => {
                let Some((outer, base)) = self.outer.pop() else { return self.close("tbody") };
                self.open.truncate(self.base - 1);
                self.base = base;
                let ended = std::mem::replace(&mut self.table, outer).finish()?;
                return self.table.take_in(&ended);
            }
            "thead" | "tbody" | "tfoot" | "caption" => {
                self.unwind(&[]);
                return self.table.close_group();
            }
            "tr" => {
                self.unwind(&GROUPS);
                return self.table.close_row();
            }
            "td" | "th" => {
                self.unwind(&["thead", "tbody", "tfoot", "tr"]);
                return self.table.close_cell();
            }
            _ => {}
        }
        match self.open[self.base..].iter().rev().take(SEARCHED).position(|(own, _)| own == name) {
            Some(depth) => {
                let at = self.open.len() - 1 - depth;
                self.break_line(self.open[at].1);
                self.open.truncate(at);
            }
            None => self.break_line(Style { block: matches!(name, "br" | "p"), ..self.style() }),
        }
        Ok(())
    }
}
