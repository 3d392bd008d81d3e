//! The first rows of a table, which are all that the ranking reads.

use crate::error::Result;
use crate::fishery::lexicon;
use crate::fishery::vocabulary::speaks_of_fish;
use std::borrow::Cow;
use table::{Settings, TableSpec};

/// A table within both limits is read whole. Of a longer one, a third as much is read.
const MOST_LINES: usize = 300;
const MOST_BYTES: usize = 30_000;
const FEWEST_LINES: usize = 12;

const ANY: TableSpec = lexicon::table("table", "", "", &[]);

pub(super) struct Sample<'a> {
    pub whole: Cow<'a, str>,
    end: usize,
    /// Its title, its header or its first labels name something to do with fish.
    pub speaks_of_fish: bool,
}

impl<'a> Sample<'a> {
    pub fn of(data: &'a [u8], settings: &Settings) -> Result<Self> {
        formats::grid::check_size(data)?;
        let text = (!formats::workbook::is_workbook(data)).then(|| formats::text::decode(data));
        let whole = match text.filter(|text| !formats::html::is_html(text) && !text.starts_with("%PDF")) {
            Some(text) => text,
            None => table::as_text(&ANY, data, settings)?.into(),
        };
        let ends: Vec<usize> = whole.match_indices('\n').map(|(at, _)| at + 1).take(MOST_LINES + 1).collect();
        let is_short = ends.len() <= FEWEST_LINES || (ends.len() <= MOST_LINES && whole.len() <= MOST_BYTES);
        let lines = ends.partition_point(|end| *end <= MOST_BYTES / 3).clamp(FEWEST_LINES, MOST_LINES / 3);
        let end = if is_short { whole.len() } else { ends[lines - 1] };
        let top: String =
            whole.lines().take(FEWEST_LINES).flat_map(|line| line.chars().take(400).chain([' '])).collect();
        Ok(Self { speaks_of_fish: speaks_of_fish(&top), whole, end })
    }

    pub fn bytes(&self) -> &[u8] {
        &self.whole.as_bytes()[..self.end]
    }

    pub fn is_cut(&self) -> bool {
        self.end < self.whole.len()
    }
}
