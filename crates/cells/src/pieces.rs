//! One line of text with only spaces between its cells.

use crate::date::{is_date, month_named};
use crate::number::{DASHES, is_missing, is_number};
use crate::store::MOST_COLUMNS;
use std::ops::Range;

/// A stretch of a line that belongs in one cell.
#[derive(Clone)]
pub struct Piece {
    pub span: Range<usize>,
    /// A number, a date, or a sign for a missing one.
    pub value: bool,
}

/// Splits at spaces, but keeps together `1 July`, `28,400 d`, `12 ± 3` and text in quotes.
pub fn pieces(line: &str) -> Vec<Piece> {
    let mut start = 0;
    let span = |token: &str| {
        start += token.len() + 1;
        start - token.len() - 1..start - 1
    };
    let tokens: Vec<Range<usize>> =
        line.split(' ').map(span).filter(|span| !span.is_empty()).take(4 * MOST_COLUMNS).collect();
    let mut pieces = Vec::new();
    let mut rest = &tokens[..];
    while let Some(first) = rest.first() {
        let text = |count: usize| &line[first.start..rest[count - 1].end];
        let next = rest.get(1).map_or("", |next| &line[next.clone()]);
        let may_join = may_continue(text(1), next);
        let counts = || (2..=rest.len().min(7)).rev().filter(|count| may_join && !text(*count).contains("  "));
        let quoted = || (1..=rest.len().min(20)).find(|count| text(*count).len() > 1 && text(*count).ends_with('"'));
        let joined = counts().find(|count| is_one_value(text(*count)));
        let count = joined.or_else(|| text(1).starts_with('"').then(quoted).flatten()).unwrap_or(1);
        let value = joined.is_some() || is_number(text(1)) || is_missing(text(1)) || is_date(text(1));
        pieces.push(Piece { span: first.start..rest[count - 1].end, value });
        rest = &rest[count..];
    }
    pieces
}

/// A quick test that spares most pairs of tokens the slow one.
fn may_continue(first: &str, next: &str) -> bool {
    let is_month = |token: &str| month_named(token.get(..3).unwrap_or_default()).is_some();
    let annotates = !next.starts_with(|c: char| c.is_ascii_digit() || c.is_uppercase()) && next.len() < 12;
    !next.is_empty()
        && (is_month(first)
            || (first.contains(|c: char| c.is_ascii_digit())
                && (annotates || is_month(next) || first.ends_with(DASHES))))
}

fn is_plain(token: &str) -> bool {
    token.bytes().all(|byte| byte.is_ascii_digit() || byte == b',' || byte == b'.')
}

fn is_one_value(text: &str) -> bool {
    let last = text.rsplit(' ').next().unwrap_or_default();
    if text.contains(char::is_alphabetic) || text.contains('/') {
        // In "1 July 60" and "1 July 2462" the last number is the next cell.
        let is_year = last.len() == 4 && last.parse().is_ok_and(|year: u16| (1950..2050).contains(&year));
        let day_after_month = last.len() <= 2
            && text.starts_with(char::is_alphabetic)
            && text.trim_end_matches(last).trim_end().ends_with(|c: char| !c.is_ascii_digit());
        let ends_well = !is_plain(last) || (is_year && text.contains(", ")) || day_after_month;
        if ends_well && !last.ends_with(DASHES) && !text.starts_with(DASHES) && last != "to" && is_date(text) {
            return true;
        }
    }
    let second = text.split(' ').nth(1).unwrap_or_default();
    !second.starts_with(|c: char| c.is_ascii_digit()) && is_number(text)
}

/// Joins neighbouring words into one label.
pub fn join_words(pieces: &[Piece]) -> Vec<Piece> {
    join(pieces, |before, piece| !before.value && !piece.value && piece.span.start == before.span.end + 1)
}

/// Splits only at two or more spaces.
pub fn join_close(pieces: &[Piece]) -> Vec<Piece> {
    join(pieces, |before, piece| piece.span.start == before.span.end + 1)
}

pub fn join(pieces: &[Piece], together: impl Fn(&Piece, &Piece) -> bool) -> Vec<Piece> {
    let mut joined: Vec<Piece> = Vec::new();
    for piece in pieces {
        match joined.last_mut() {
            Some(before) if together(before, piece) => before.span.end = piece.span.end,
            _ => joined.push(piece.clone()),
        }
    }
    joined
}
