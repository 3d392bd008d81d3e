//! A grid of cells, read into typed columns. Knows no fish, and nothing of reports.
//!
//! `source` gets the grid. `shape` finds the records in it, `bind` names the columns, `prove` tests that reading against
//! the values, and `typed` parses them. `ledger` holds each column to account. Each step tells `findings` what it guessed, and `read` takes them in turn.

mod bind;
mod excerpt;
mod findings;
mod join;
mod ledger;
mod lexicon;
mod names;
mod preview;
mod prove;
mod read;
mod settings;
mod shape;
mod source;
mod spec;
mod survey;
#[cfg(test)]
mod tests;
mod trace;
mod typed;
mod usage;

pub use cells::date::{Date, parse_date};
pub use cells::number::{Printed, parse_number, parse_printed};
pub use cells::words::{as_year, has_word, letters, speaks_of_a_sum, words};
pub use excerpt::{Cutter, Excerpt, Extra, places};
pub use join::{Destination, Joined, Joiner, Part, destinations, key_length};
pub use ledger::audit::audit;
pub use lexicon::{Concept, Lexicon, Meaning, Nature};
pub use names::{is_a_place, pick};
pub use preview::Preview;
pub use prove::draft::{Candidate, Draft, Judgement, Review};
pub use prove::sums::Numbers;
pub use read::{as_text, preview, read, traced};
pub use settings::{Settings, UNCONFIRMED, items};
pub use spec::{ColumnSpec, LogSpec, SettingSpec, TableSpec};
pub use survey::{Evidence, Survey, Surveyed};
pub use trace::Traced;
pub use typed::table::{Row, Table};
pub use usage::Kind;
