//! A reading of a table that is still open to change, and the rounds in which it is tested against the values.
//!
//! A review says what it finds as choices. They are applied for this run alone, so the preview shows what the run will
//! do, and confirming a guess changes nothing. The ledger keeps them apart from what the user has said.

use crate::prove::sums::{Numbers, Sum};
use crate::settings::Settings;
use crate::shape::frame::Field;
use crate::usage::{Claim, Kind, Usage, Use};
use cells::number::{self, Decimal};
use messages::choice::Choice;
use messages::error::quoted;
use messages::text::sentence_list;
use std::cell::OnceCell;

/// No method adds up more columns than this.
const MOST_COMPARED: usize = 80;
/// Columns are compared over this many rows.
pub(crate) const MOST_ROWS: usize = 2_000;

pub type Review = fn(&Draft) -> Vec<Judgement>;

/// What a review finds.
pub enum Judgement {
    /// The column at this place is left out, for a reason that follows "is".
    Aside { at: usize, why: String },
    /// The column at this place has no use. That proves nothing, so the audit may ask about it.
    Spare { at: usize, why: String },
    /// The values leave no doubt. The choice's label says why.
    Settled(Choice),
    /// A question, whose first choice is applied until the user answers.
    Open(String, Vec<Choice>),
}

/// The words that give a unit apart from the headers, and what they multiply by.
#[derive(Clone, Copy)]
pub(crate) struct Noted<'a> {
    pub words: &'a str,
    pub scale: f64,
}

pub struct Draft<'a> {
    pub columns: Vec<Candidate<'a>>,
    pub settings: &'a Settings,
    /// What the table's open-ended columns are, as in "index".
    pub open_ended: &'static str,
    /// Whether the method has a column of some name.
    pub takes: &'a dyn Fn(&str) -> bool,
    pub(crate) noted: Option<Noted<'a>>,
}

/// One column as it is now read.
pub struct Candidate<'a> {
    pub header: String,
    /// Whether a setting, an option or an earlier review has spoken of it, so that it is not to be asked about.
    pub is_chosen: bool,
    pub(crate) at: usize,
    pub(crate) used: Option<&'a Use>,
    pub(crate) field: &'a Field<'a>,
    pub(crate) is_scaled: bool,
    /// By its header, whether or not its estimate is in use.
    pub(crate) is_spread: bool,
    pub(crate) key: &'a str,
    pub(crate) scale: f64,
    pub(crate) decimal: Decimal,
    pub(crate) is_numeric: &'a OnceCell<bool>,
    pub(crate) numbers: OnceCell<Numbers>,
    pub(crate) settings: &'a Settings,
}

impl<'a> Draft<'a> {
    /// The column that has one of the method's names.
    pub fn named(&self, name: &str) -> Option<&Candidate<'a>> {
        self.columns
            .iter()
            .find(|column| column.used.is_some_and(|used| used.usage == Usage::Declared && used.name == name))
    }

    /// The columns of numbers that are open-ended or have no use, and that no setting names.
    pub fn unclaimed(&self) -> impl Iterator<Item = &Candidate<'a>> + Clone {
        self.columns
            .iter()
            .filter(|column| !column.is_chosen && column.is_amount() && (column.used.is_none() || column.is_other()))
    }

    /// The columns that could be terms of a sum, in use or not.
    pub fn amounts(&self) -> impl Iterator<Item = &Candidate<'a>> + Clone {
        self.columns.iter().filter(|column| column.is_amount())
    }

    /// Whether there are few enough columns to set each against every other.
    pub fn is_narrow(&self) -> bool {
        self.amounts().nth(MOST_COMPARED).is_none()
    }

    pub fn has_error(&self, column: &Candidate) -> bool {
        self.columns.iter().any(|other| other.used.is_some_and(|used| used.usage == Usage::Spread(Some(column.at))))
    }
}

impl<'a> Candidate<'a> {
    /// What the method will know it by.
    pub fn name(&self) -> Option<&'a str> {
        self.used.map(|used| used.name.as_str())
    }

    pub fn is_other(&self) -> bool {
        self.used.is_some_and(|used| used.usage == Usage::Other)
    }

    /// Whether it is a covariate, or an open-ended column of numbers of either sign.
    pub fn is_predictor(&self) -> bool {
        self.used.is_some_and(|used| used.kind == Kind::Number && matches!(used.usage, Usage::Other | Usage::Covariate))
    }

    pub fn is(&self, other: &Self) -> bool {
        self.at == other.at
    }

    pub fn has_unit(&self) -> bool {
        self.is_scaled || self.scale != 1.0
    }

    fn is_amount(&self) -> bool {
        let could_be = match self.used {
            Some(used) => used.kind.is_additive() && !matches!(used.usage, Usage::Spread(_)),
            None => self.field.position.is_some() && !self.is_spread,
        };
        could_be && *self.is_numeric.get_or_init(|| self.field.mostly(number::is_number))
    }

    pub fn cells(&self) -> impl Iterator<Item = &'a str> + Clone {
        self.field.entries.iter().map(|entry| entry.text)
    }

    /// The median of its numbers above zero.
    pub fn usual(&self) -> f64 {
        self.numbers().usual()
    }

    pub fn is_whole(&self) -> bool {
        self.numbers().filled().all(|value| value >= 0.0 && value.fract() == 0.0)
    }

    pub fn is_serial(&self) -> bool {
        self.field.is_serial()
    }

    pub fn is_varied(&self) -> bool {
        self.numbers().is_varied()
    }

    /// Its number and the other's, in each row that has both.
    pub fn beside<'b>(&'b self, other: &'b Candidate) -> impl Iterator<Item = (f64, f64)> + Clone + use<'b> {
        self.numbers().values.iter().zip(&other.numbers().values).filter_map(|(one, other)| one.zip(*other))
    }

    /// Its first rows, in the units that the header or a setting gives.
    pub fn numbers(&self) -> &Numbers {
        let printed = |text| number::read(text, self.decimal).map(|cell| cell.number);
        self.numbers.get_or_init(|| Numbers::new(self.cells().take(MOST_ROWS).map(printed), self.scale))
    }

    /// Those of `others` that add up to it, and whether chance could hardly have made it so.
    pub fn parts<'b>(&self, others: &mut dyn Iterator<Item = &'b Self>) -> Option<(Vec<&'b Self>, bool)> {
        let others: Vec<&Self> = others.filter(|other| !other.is(self)).take(MOST_COMPARED + 1).collect();
        if others.len() > MOST_COMPARED {
            return None;
        }
        let Sum { parts, is_firm } =
            self.numbers().as_sum_of(&others.iter().map(|other| other.numbers()).collect::<Vec<_>>())?;
        Some((parts.into_iter().map(|at| others[at]).collect(), is_firm))
    }

    /// Whether it was made from a column for each age or week.
    pub fn is_stacked(&self) -> bool {
        self.field.columns.len() > 1
    }

    /// Its numbers, in a run for each row that the user gave.
    pub fn by_row(&self) -> impl Iterator<Item = &[Option<f64>]> {
        let mut rest = &self.numbers().values[..];
        self.field.entries.chunk_by(|one, next| one.row == next.row).map_while(move |row| rest.split_off(..row.len()))
    }

    pub fn quoted(&self) -> String {
        quoted(&self.header)
    }

    /// `choice`, with this column read as `name` too.
    pub fn also_as(&self, choice: Choice, name: &str) -> Choice {
        choice.option(&self.settings.option(&format!("column.{}", self.key)), name)
    }

    pub fn read_as(&self, label: impl Into<String>, name: &str) -> Choice {
        self.also_as(Choice::new(label), name)
    }

    /// The choice that confirms its present use.
    pub fn confirming(&self, label: impl Into<String>) -> Choice {
        self.read_as(label, self.name().unwrap_or("ignore"))
    }

    pub fn ignoring(&self) -> Choice {
        self.read_as(format!("Leave out {}", self.quoted()), "ignore")
    }

    /// The choice to use only the rows that hold one of these values.
    pub fn keeping(&self, label: impl Into<String>, values: &[&str]) -> Choice {
        self.settings.choice(label, &format!("where.{}", self.key), &values.join(";"))
    }

    /// The choices to leave out the rows of these records, and to keep them. `None` where the user has kept them.
    pub fn without_records(&self, records: &[usize]) -> Option<[Choice; 2]> {
        let rows = records.iter().map(|record| self.field.entries[*record].row as usize);
        let lines: Vec<usize> = rows.filter(|row| !self.settings.keep_rows.holds(*row)).map(|row| row + 1).collect();
        let is_own_row =
            self.field.entries.first().zip(self.field.entries.get(1)).is_some_and(|(one, next)| one.row != next.row);
        (is_own_row && !lines.is_empty()).then(|| [self.settings.skipping(&lines), self.settings.keeping(&lines)])
    }

    /// Whether only one word of its header, or its place, gives it its use.
    pub fn is_guessed(&self) -> bool {
        self.used.is_some_and(|used| matches!(used.claim, Claim::Word | Claim::Position))
    }

    /// `None` once a setting gives its units.
    pub fn scaling(&self, label: impl Into<String>, scale: &str) -> Option<Choice> {
        (!self.is_scaled).then(|| self.settings.choice(label, &format!("scale.{}", self.key), scale))
    }

    pub fn aside(&self, why: impl Into<String>) -> Judgement {
        Judgement::Aside { at: self.at, why: why.into() }
    }

    /// For a column that is simply not one of the method's.
    pub fn unused(&self, why: &str) -> Judgement {
        Judgement::Spare { at: self.at, why: why.into() }
    }

    /// "the sum of a and b", or "a copy of a".
    pub fn sum_text(parts: &[&Self]) -> String {
        format!(
            "{} of {}",
            if parts.len() == 1 { "a copy" } else { "the sum" },
            sentence_list(parts.iter().map(|part| part.quoted()))
        )
    }
}
