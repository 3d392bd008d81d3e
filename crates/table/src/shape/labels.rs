//! Unused columns that sort the rows into groups, as a column of stocks or species does.

use crate::findings::Findings;
use crate::settings::Settings;
use crate::shape::frame::{Field, Frame};
use crate::usage::{Usage, Use};
use cells::number::{is_blank, is_number};
use messages::choice::Choice;
use messages::error::quoted;
use std::collections::BTreeMap;

const MOST_VALUES: usize = 2_000;
const MOST_LABELS: usize = 40;

pub(crate) struct Label {
    pub header: String,
    /// What a setting calls the column.
    pub key: String,
    /// In the order that they first appear, and told apart without regard to case.
    pub values: Vec<String>,
    /// Each row's place among the values.
    pub of_row: Vec<u16>,
    pub is_numeric: bool,
    /// The user has said what to do with this column.
    pub is_settled: bool,
}

impl Label {
    /// `None` where nearly every row has a value of its own.
    pub fn of(field: &Field, key: &str) -> Option<Self> {
        let (mut values, mut of_row, mut places) = (Vec::<String>::new(), Vec::new(), BTreeMap::<&str, usize>::new());
        let is_numeric = field.mostly(is_number);
        let most = if is_numeric { MOST_VALUES.min(field.entries.len() / 2).min(200) } else { MOST_VALUES };
        for run in field.entries.chunk_by(|one, next| one.text == next.text) {
            let text = if is_blank(run[0].text) { "" } else { run[0].text };
            let place = *places.entry(text).or_insert_with(|| {
                values.iter().position(|value| value.eq_ignore_ascii_case(text)).unwrap_or_else(|| {
                    values.push(text.into());
                    values.len() - 1
                })
            });
            if values.len() > most || places.len() > 2 * MOST_VALUES {
                return None;
            }
            of_row.extend(std::iter::repeat_n(place as u16, run.len()));
        }
        Some(Self { header: field.header(), key: key.into(), values, of_row, is_numeric, is_settled: false })
    }

    pub fn named(&self) -> impl Iterator<Item = &str> + Clone {
        self.values.iter().map(String::as_str).filter(|value| !value.is_empty())
    }

    /// One for each value.
    pub fn choices(&self, settings: &Settings) -> Vec<Choice> {
        let setting = format!("where.{}", self.key);
        let named = |value: &str| if self.is_numeric { format!("{} {value}", self.header) } else { quoted(value) };
        self.named().map(|value| settings.choice(format!("Use only {}", named(value)), &setting, value)).collect()
    }

    /// The page's picker, which is kept in view while nothing is `chosen`. An empty choice is every row.
    pub fn offer(&self, chosen: Option<&str>, findings: &mut Findings) {
        let own = chosen.filter(|chosen| !chosen.is_empty() && !self.named().any(|value| value == *chosen));
        let values: Vec<_> = [("", "Every row")]
            .into_iter()
            .chain(own.into_iter().chain(self.named()).map(|value| (value, value)))
            .collect();
        findings.offer(&format!("where.{}", self.key), &self.header, &values, chosen);
    }
}

/// `given` are the user's own settings. The field `month` is a part of the date.
pub(crate) fn find(
    frame: &Frame,
    uses: &[Option<Use>],
    keys: &[String],
    month: Option<usize>,
    given: &Settings,
) -> Vec<Label> {
    let chosen = frame.chosen_names(given).unwrap_or_default();
    let filtered: Vec<usize> = given.filters.iter().flat_map(|(key, _)| frame.called(key)).collect();
    let label = |at: usize| {
        let is_open = uses[at].as_ref().is_none_or(|used| used.usage == Usage::Other) && month != Some(at);
        let label =
            Label::of(frame.fields.get(at).filter(|_| is_open)?, &keys[at]).filter(|label| label.values.len() > 1)?;
        Some(Label { is_settled: chosen.get(at).is_some_and(Option::is_some) || filtered.contains(&at), ..label })
    };
    (0..frame.fields.len()).filter_map(label).take(MOST_LABELS).collect()
}
