//! What a method expects of a table.

use crate::lexicon::{Concept, Lexicon};
use crate::prove::draft::Review;
use crate::settings::{KNOWN, Settings, one_of};
use crate::usage::Kind;
use cells::words::scale;
use messages::error::{Error, Result};
use serde::{Serialize, Serializer};

type Text = &'static str;
type Concepts = &'static [&'static Concept];

#[derive(Debug, Clone, Copy, Serialize)]
pub struct TableSpec {
    pub name: Text,
    pub title: Text,
    pub help: Text,
    pub required: bool,
    pub columns: &'static [ColumnSpec],
    #[serde(skip)]
    pub lexicon: &'static Lexicon,
    /// Open-ended columns, such as one for each index or age, which keep the user's headers as their names.
    pub others: Option<ColumnSpec>,
    /// No two rows may agree in all of these columns. A column that is absent is passed over.
    pub unique: &'static [Text],
    /// What tells one record from another, and so which rows `repeats=sum` adds up.
    #[serde(skip)]
    pub key: &'static [Text],
    /// The rows must be one series. A header that speaks of one of these hints at a column that names several.
    #[serde(skip)]
    pub series: Option<Concepts>,
    /// Tests of the reading against the values, in the order that they are made.
    #[serde(skip)]
    pub reviews: &'static [Review],
    /// The options that list its columns, which no review then second-guesses.
    #[serde(skip)]
    pub listed_in: &'static [Text],
    #[serde(skip)]
    pub takes_covariates: bool,
    /// Settings of this table that the method reads for itself.
    #[serde(skip)]
    pub settings: &'static [SettingSpec],
    /// The rows end in margins of their own, so one called "Total examined" is data unless it is a sum.
    #[serde(skip)]
    pub margins: bool,
    /// Beside this column, rows that add up others are margins, which the method tells apart for itself.
    #[serde(skip)]
    pub crossed_by: Option<Text>,
    /// The page offers these columns as a simple form while the table has at most one row.
    pub form: &'static [Text],
    pub logs: &'static [LogSpec],
    /// The method is given the bytes, for formats that are not one plain table.
    pub raw: bool,
    /// Each row is something that the user names, so one called "total" or "mean" is data.
    #[serde(skip)]
    pub named_rows: bool,
    /// What such a table holds, as in "daily counts", where its title does not say.
    #[serde(skip)]
    pub holds: Option<Text>,
    /// Without one of these columns it is not suggested, though each is optional. An open-ended one goes by its spec's name.
    #[serde(skip)]
    pub about: &'static [Text],
    /// Without one of these columns it is suggested after the other methods that read the table as well.
    #[serde(skip)]
    pub best_with: &'static [Text],
    /// For a raw table, how likely a file is to be one, from 0 to 1.
    #[serde(skip)]
    pub recognised_by: Option<fn(&str) -> f64>,
}

impl TableSpec {
    pub const fn new(
        lexicon: &'static Lexicon,
        name: Text,
        title: Text,
        help: Text,
        columns: &'static [ColumnSpec],
    ) -> Self {
        Self {
            lexicon,
            name,
            title,
            help,
            required: true,
            columns,
            others: None,
            unique: &[],
            key: &[],
            series: None,
            reviews: &[],
            listed_in: &[],
            takes_covariates: false,
            settings: &[],
            margins: false,
            crossed_by: None,
            form: &[],
            logs: &[],
            raw: false,
            named_rows: false,
            holds: None,
            about: &[],
            best_with: &[],
            recognised_by: None,
        }
    }

    pub const fn optional(self) -> Self {
        Self { required: false, ..self }
    }

    /// The spec's name says what such a column is, as in "index".
    pub const fn others(self, others: ColumnSpec) -> Self {
        Self { others: Some(others), ..self }
    }

    pub const fn unique(self, unique: &'static [Text]) -> Self {
        Self { unique, key: unique, ..self }
    }

    /// For a method that finds repeats for itself, among the rows that it uses: see `Row::repeating`.
    pub const fn key(self, key: &'static [Text]) -> Self {
        Self { key, ..self }
    }

    pub const fn one_series(self, hints: Concepts) -> Self {
        Self { series: Some(hints), ..self }
    }

    pub const fn reviews(self, reviews: &'static [Review]) -> Self {
        Self { reviews, ..self }
    }

    pub const fn settings(self, settings: &'static [SettingSpec]) -> Self {
        Self { settings, ..self }
    }

    pub const fn with_covariates(self) -> Self {
        Self { takes_covariates: true, ..self }
    }

    pub const fn listed_in(self, listed_in: &'static [Text]) -> Self {
        Self { listed_in, ..self }
    }

    pub const fn margins(self) -> Self {
        Self { margins: true, ..self }
    }

    pub const fn crossed_by(self, column: Text) -> Self {
        Self { crossed_by: Some(column), ..self }
    }

    /// Whether this header is a value of one of the columns, as 1.3 is of age.
    pub(crate) fn is_headed_by(&self, header: &str) -> bool {
        self.columns.iter().chain(&self.others).any(|column| column.heads.is_some_and(|heads| heads(header)))
    }

    /// The test of whether a header is one of this column's values, if it has one.
    pub(crate) fn heads(&self, name: &str) -> Option<fn(&str) -> bool> {
        self.columns.iter().find(|column| column.name == name)?.heads
    }

    /// Whether its open-ended columns may have any header, as streams and fisheries may.
    pub(crate) fn takes_any_header(&self) -> bool {
        let is_other_layout = |column: &ColumnSpec| column.is_main && column.beside.is_empty();
        self.others.is_some_and(|others| others.heads.is_none()) && !self.columns.iter().any(is_other_layout)
    }

    /// Whether a header is the name of an open-ended column, as "Thousand Springs" is of a stream.
    pub(crate) fn is_name(&self, header: &str) -> bool {
        self.takes_any_header() && self.lexicon.read(header).is_name()
    }

    /// What a header says that its numbers must be multiplied by. In a name, only brackets hold a unit.
    pub(crate) fn scale(&self, header: &str) -> f64 {
        scale(if self.is_name(header) {
            header.find(['(', '[', '%', '×']).map_or("", |at| &header[at..])
        } else {
            header
        })
    }

    pub const fn form(self, form: &'static [Text]) -> Self {
        Self { form, ..self }
    }

    pub const fn logs(self, logs: &'static [LogSpec]) -> Self {
        Self { logs, ..self }
    }

    pub const fn raw(self) -> Self {
        Self { raw: true, ..self }
    }

    pub const fn named_rows(self) -> Self {
        Self { named_rows: true, ..self }
    }

    pub const fn holds(self, holds: Text) -> Self {
        Self { holds: Some(holds), ..self }
    }

    pub const fn about(self, about: &'static [Text]) -> Self {
        Self { about, ..self }
    }

    pub const fn best_with(self, best_with: &'static [Text]) -> Self {
        Self { best_with, ..self }
    }

    pub const fn recognised_by(self, recognise: fn(&str) -> f64) -> Self {
        Self { recognised_by: Some(recognise), ..self }
    }

    /// Refuses a setting that the reader does not know and this does not declare.
    pub(crate) fn check(&self, given: &Settings) -> Result<()> {
        for (name, text) in &given.own {
            let error = match self.settings.iter().find(|setting| setting.name == name) {
                Some(setting) if setting.values.iter().any(|(value, _)| value == text) => continue,
                Some(setting) => one_of(text, &setting.values.iter().map(|(value, _)| *value).collect::<Vec<_>>()),
                None => {
                    let own: String = self.settings.iter().flat_map(|setting| [", ", setting.name]).collect();
                    Error::new("A table has no such setting.", format!("Use one of: {KNOWN}{own}."))
                }
            };
            return Err(error.for_option(&given.option(name)));
        }
        Ok(())
    }

    pub fn missing(&self) -> Error {
        Error::new("The table is missing or empty.", format!("Paste it in or give its file. {}", self.help))
            .in_table(self.name)
    }
}

/// The option `table.name`, which takes one of `(value, label)`.
#[derive(Debug, Clone, Copy)]
pub struct SettingSpec {
    pub name: Text,
    pub title: Text,
    pub values: &'static [(Text, Text)],
}

#[derive(Debug, Clone, Copy, Serialize)]
pub struct ColumnSpec {
    pub name: Text,
    pub help: Text,
    pub kind: Kind,
    /// The column must be there. Its cells may still be blank: see `Row::need`.
    pub required: bool,
    /// What it holds, the likeliest first. Their terms are its other headers.
    #[serde(rename = "synonyms", serialize_with = "as_headers")]
    pub concepts: Concepts,
    /// The words for each unit that a header may give, with its size in the method's unit. The first that is there holds.
    #[serde(skip)]
    pub units: &'static [(&'static [Text], f64)],
    /// It may come with `name_se`, `name_cv` or `name_variance`: see `Row::se`.
    pub uncertain: bool,
    /// A required column is not needed beside one of these.
    #[serde(skip)]
    pub unless: &'static [Text],
    /// The table's chief figure. It is needed unless open-ended columns hold that figure, or one of `unless` does.
    #[serde(skip)]
    pub is_main: bool,
    /// Without one of these columns it is not needed, and only a term heads it.
    #[serde(skip)]
    pub beside: &'static [Text],
    /// Where its values lie, so that an unused column of such values may be this one.
    #[serde(skip)]
    pub usual: Option<(f64, f64)>,
    /// As text, a time of day, which the cells of the date may hold. As a number, minutes, which may be written 0:40.
    #[serde(skip)]
    pub is_time: bool,
    /// The method adds these open-ended columns together, so another column may be added to any one of them.
    #[serde(skip)]
    pub are_summed: bool,
    /// Whether a header is one of this column's values.
    #[serde(skip)]
    pub heads: Option<fn(&str) -> bool>,
    /// Whether those headers are names, as of streams, and so may be of a total or end in what was measured.
    #[serde(skip)]
    pub is_named: bool,
    /// Whether a header is a likely one for an open-ended column.
    #[serde(skip)]
    pub likely: Option<fn(&str) -> bool>,
    /// What an open-ended column with this header is, where a table is likely to have one such.
    #[serde(skip)]
    pub sense: Option<fn(&str) -> Option<Text>>,
}

/// The first few terms of each, since the page loads them all and a manual's reader wants only examples.
fn as_headers<S: Serializer>(concepts: &Concepts, serializer: S) -> std::result::Result<S::Ok, S::Error> {
    const MOST: usize = 3;
    let headers = concepts.iter().flat_map(|concept| concept.headers().take(MOST));
    serializer.collect_seq(headers.map(|header| header.replace(' ', "_")))
}

impl ColumnSpec {
    pub const fn new(name: Text, kind: Kind, help: Text) -> Self {
        Self {
            name,
            help,
            kind,
            required: true,
            concepts: &[],
            units: &[],
            is_main: false,
            beside: &[],
            usual: None,
            is_time: false,
            are_summed: false,
            uncertain: false,
            unless: &[],
            heads: None,
            is_named: false,
            likely: None,
            sense: None,
        }
    }

    pub const fn optional(self) -> Self {
        Self { required: false, ..self }
    }

    pub const fn units(self, units: &'static [(&'static [Text], f64)]) -> Self {
        Self { units, ..self }
    }

    pub const fn means(self, concepts: Concepts) -> Self {
        Self { concepts, ..self }
    }

    pub const fn main(self) -> Self {
        Self { is_main: true, ..self.optional() }
    }

    pub const fn beside(self, beside: &'static [Text]) -> Self {
        Self { beside, ..self }
    }

    pub const fn usually(self, least: f64, most: f64) -> Self {
        Self { usual: Some((least, most)), ..self }
    }

    pub const fn time(self) -> Self {
        Self { is_time: true, ..self }
    }

    pub const fn summed(self) -> Self {
        Self { are_summed: true, ..self }
    }

    /// Whether more of it could be in another column, as there could not be of a length or a net's size.
    pub(crate) fn is_counted(&self) -> bool {
        self.kind.is_additive() && self.usual.is_none()
    }

    /// Whether a header is a likely one for this open-ended column.
    pub(crate) fn expects(&self, header: &str) -> bool {
        self.likely.into_iter().chain(self.heads).any(|test| test(header))
    }

    pub const fn uncertain(self) -> Self {
        Self { uncertain: true, ..self }
    }

    pub const fn unless(self, unless: &'static [Text]) -> Self {
        Self { unless, ..self }
    }

    pub const fn likely(self, likely: fn(&str) -> bool) -> Self {
        Self { likely: Some(likely), ..self }
    }

    pub const fn sense(self, sense: fn(&str) -> Option<Text>) -> Self {
        Self { sense: Some(sense), ..self }
    }

    pub const fn heads(self, heads: fn(&str) -> bool) -> Self {
        Self { heads: Some(heads), ..self }
    }

    pub const fn named_in(self, heads: fn(&str) -> bool) -> Self {
        Self { is_named: true, ..self.heads(heads) }
    }
}

/// A kind of log that the page helps a camp to keep, one count at a time.
#[derive(Debug, Serialize)]
pub struct LogSpec {
    pub title: Text,
    /// The count comes last.
    pub columns: &'static [Text],
    /// Whether every day has a count, unlike surveys.
    pub daily: bool,
}
