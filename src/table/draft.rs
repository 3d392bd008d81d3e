//! A reading of a table that is still open to change, and the rounds in which it is tested against the values.
//!
//! A review says what it finds as settings. They are applied as if the user had given them, so the preview shows what
//! the run will do, and confirming a guess changes nothing.

use super::assign::{Role, Use, assign, chosen_names};
use super::findings::Findings;
use super::frame::{Field, Frame};
use super::number::{self, Decimal};
use super::settings::items;
use super::sums::{Numbers, Sum};
use super::{Settings, TableSpec, doubts, names, select};
use crate::error::{Result, quoted};
use crate::handoff::Handoff;
use crate::stats::summary::Sorted;
use crate::text::sentence_list;
use std::cell::OnceCell;

const MOST_ASKED: usize = 3;
const MOST_ROUNDS: usize = 16;
/// No method takes more columns than this, and none adds up more than the second.
const MOST_COLUMNS: usize = 320;
const MOST_COMPARED: usize = 80;
/// Columns are compared over this many rows.
pub(super) const MOST_ROWS: usize = 2_000;

pub(crate) type Review = fn(&Draft) -> Vec<Reading>;

/// What a review finds.
pub(crate) enum Reading {
    /// The column at this place is left out, for a reason that follows "is". A mundane one is not noted in the report.
    Aside { at: usize, why: String, is_mundane: bool },
    /// The values leave no doubt. The choice's label says why.
    Settled(Handoff),
    /// A question, whose first choice is applied until the user answers.
    Open(String, Vec<Handoff>),
}

impl Reading {
    /// A question for each of a few unused columns, or one for them all where there are many.
    pub fn of_unused(columns: &[&Candidate], ask: &dyn Fn(&Candidate) -> Self) -> Vec<Self> {
        if columns.len() <= MOST_ASKED {
            return columns.iter().map(|column| ask(column)).collect();
        }
        let headers = sentence_list(columns.iter().map(|column| column.quoted()));
        let none = columns
            .iter()
            .fold(Handoff::choice("Leave them all out"), |choice, column| column.also_as(choice, "ignore"));
        vec![Self::Open(
            format!("{headers} could be fish, and are not used. Say how to read any that belongs."),
            vec![none],
        )]
    }
}

pub(crate) struct Draft<'a> {
    pub columns: Vec<Candidate<'a>>,
    pub settings: &'a Settings,
    /// What the table's open-ended columns are, as in "index".
    pub open_ended: &'static str,
}

/// One column as it is now read.
pub(crate) struct Candidate<'a> {
    pub header: String,
    /// Whether a setting or an option names it, so that it is not to be asked about.
    pub is_chosen: bool,
    pub(super) at: usize,
    pub(super) used: Option<&'a Use>,
    pub(super) field: &'a Field<'a>,
    pub(super) is_scaled: bool,
    /// By its header, whether or not its estimate is in use.
    is_spread: bool,
    key: &'a str,
    scale: f64,
    decimal: Decimal,
    is_numeric: &'a OnceCell<bool>,
    numbers: OnceCell<Numbers>,
    settings: &'a Settings,
}

impl<'a> Draft<'a> {
    /// The column that has one of the method's names.
    pub fn named(&self, name: &str) -> Option<&Candidate<'a>> {
        self.columns
            .iter()
            .find(|column| column.used.is_some_and(|used| used.role == Role::Declared && used.name == name))
    }

    /// The columns of numbers that are open-ended or have no use, and that no setting names.
    pub fn unclaimed(&self) -> impl Iterator<Item = &Candidate<'a>> + Clone {
        self.columns
            .iter()
            .filter(|column| !column.is_chosen && column.is_amount() && (column.used.is_none() || column.is_other()))
    }

    /// Asks about each unused column whose values could be those of a column that the table lacks.
    pub fn could_be(&self, names: &[&str], fits: &dyn Fn(&Candidate, &str) -> bool) -> Vec<Reading> {
        let uses = |column: &Candidate| -> Vec<&str> {
            names.iter().copied().filter(|name| self.named(name).is_none() && fits(column, name)).collect()
        };
        let ask = |column: &Candidate| {
            let reading = |name: &&str| column.read_as(format!("Read it as {}", name.replace('_', " ")), name);
            let choices = [column.ignoring()].into_iter().chain(uses(column).iter().map(reading)).collect();
            Reading::Open(format!("{} is not used, but may bear on the estimate.", column.quoted()), choices)
        };
        let doubtful = self.unclaimed().filter(|column| column.usual() > 0.0 && !uses(column).is_empty());
        doubtful.take(MOST_ASKED).map(ask).collect()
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
        self.columns.iter().any(|other| other.used.is_some_and(|used| used.role == Role::Spread(Some(column.at))))
    }
}

impl<'a> Candidate<'a> {
    /// What the method will know it by.
    pub fn name(&self) -> Option<&'a str> {
        self.used.map(|used| used.name.as_str())
    }

    pub fn is_other(&self) -> bool {
        self.used.is_some_and(|used| used.role == Role::Other)
    }

    pub fn is(&self, other: &Self) -> bool {
        self.at == other.at
    }

    fn is_amount(&self) -> bool {
        let could_be = match self.used {
            Some(used) => used.kind.is_additive() && !matches!(used.role, Role::Spread(_)),
            None => self.field.position.is_some() && !self.is_spread,
        };
        could_be && *self.is_numeric.get_or_init(|| self.field.mostly(number::is_number))
    }

    pub fn cells(&self) -> impl Iterator<Item = &'a str> + Clone {
        self.field.entries.iter().map(|entry| entry.text)
    }

    /// The median of its numbers above zero.
    pub fn usual(&self) -> f64 {
        Sorted::new(self.numbers().filled().filter(|value| *value > 0.0).collect()).median()
    }

    pub fn is_whole(&self) -> bool {
        self.numbers().filled().all(|value| value >= 0.0 && value.fract() == 0.0)
    }

    pub fn is_varied(&self) -> bool {
        self.numbers().filled().any(|value| Some(value) != self.numbers().filled().next())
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
    pub fn also_as(&self, choice: Handoff, name: &str) -> Handoff {
        choice.option(&self.settings.option(&format!("column.{}", self.key)), name)
    }

    pub fn read_as(&self, label: impl Into<String>, name: &str) -> Handoff {
        self.also_as(Handoff::choice(label), name)
    }

    /// The choice that confirms its present use.
    pub fn confirming(&self, label: impl Into<String>) -> Handoff {
        self.read_as(label, self.name().unwrap_or("ignore"))
    }

    pub fn ignoring(&self) -> Handoff {
        self.read_as(format!("Leave out {}", self.quoted()), "ignore")
    }

    /// The choice to use only the rows that hold one of these values.
    pub fn keeping(&self, label: impl Into<String>, values: &[&str]) -> Handoff {
        self.settings.choice(label, &format!("where.{}", self.key), &values.join(";"))
    }

    /// `None` once a setting gives its units.
    pub fn scaling(&self, label: impl Into<String>, scale: &str) -> Option<Handoff> {
        (!self.is_scaled).then(|| self.settings.choice(label, &format!("scale.{}", self.key), scale))
    }

    pub fn aside(&self, why: impl Into<String>) -> Reading {
        Reading::Aside { at: self.at, why: why.into(), is_mundane: false }
    }

    /// For a column that is simply not one of the method's.
    pub fn unused(&self, why: &str) -> Reading {
        Reading::Aside { at: self.at, why: why.into(), is_mundane: true }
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

pub(super) struct Reviewed {
    /// The user's, and those that the reviews added.
    pub settings: Settings,
    pub uses: Vec<Option<Use>>,
    pub keys: Vec<String>,
    pub chosen: Vec<Option<String>>,
}

/// What `scale.COLUMN` multiplies each field by.
pub(super) fn scales(frame: &Frame, uses: &[Option<Use>], settings: &Settings) -> Result<Vec<Option<f64>>> {
    let mut scales = vec![None; uses.len()];
    for (key, scale) in &settings.scales {
        let named = uses.iter().position(|used| used.as_ref().is_some_and(|used| used.name == *key));
        let at = frame.called(key).first().copied().or(named);
        scales[at.ok_or_else(|| frame.no_such_column(&settings.option(&format!("scale.{key}"))))?] = Some(*scale);
    }
    Ok(scales)
}

/// Names the columns, and again after each review that finds something, until none does.
pub(super) fn review(
    spec: &TableSpec,
    frame: &mut Frame,
    decimal: Decimal,
    given: &Settings,
    findings: &mut Findings,
) -> Result<Reviewed> {
    let (mut settings, keys) = (given.clone(), frame.keys(given));
    let lists = given.options.iter().filter(|(option, _)| spec.listed_in.contains(&option.as_str()));
    let mentions: Vec<String> = lists.flat_map(|(_, list)| items(list)).map(names::squash).collect();
    let are_numeric = vec![OnceCell::new(); frame.fields.len()];
    let is_reviewed = frame.fields.len() <= MOST_COLUMNS && !frame.rows.is_empty();
    for _ in (0..MOST_ROUNDS).filter(|_| is_reviewed) {
        let chosen = chosen_names(frame, &settings)?;
        let uses = assign(spec, &frame.fields, &chosen, &keys, &settings, &mut Findings::new(spec.name));
        let scales = scales(frame, &uses, &settings).unwrap_or_default();
        let described = (0..uses.len()).map(|at| (at, frame.fields[at].header(), scales.get(at).copied().flatten()));
        let columns = described.map(|(at, header, scale)| Candidate {
            is_chosen: chosen[at].is_some() || mentions.contains(&names::squash(&header)),
            scale: scale.unwrap_or(names::scale(&header)),
            is_scaled: scale.is_some(),
            used: uses[at].as_ref(),
            field: &frame.fields[at],
            key: &keys[at],
            is_numeric: &are_numeric[at],
            is_spread: names::uncertainty(&header).is_some(),
            numbers: OnceCell::new(),
            settings: &settings,
            header,
            decimal,
            at,
        });
        let draft = Draft {
            columns: columns.collect(),
            settings: &settings,
            open_ended: spec.others.map_or("", |others| others.name),
        };
        let reviews =
            [doubts::marks as Review].into_iter().chain(spec.reviews.iter().copied()).chain([doubts::errors as Review]);
        let Some(readings) = reviews.map(|review| review(&draft)).find(|readings| !readings.is_empty()) else { break };
        let applied: Vec<Handoff> = readings.into_iter().map(|reading| record(reading, &draft, findings)).collect();
        let missing = settings.missing.clone();
        applied.iter().try_for_each(|choice| settings.take(&choice.options))?;
        if missing != settings.missing {
            select::blank_missing(frame, &settings);
        }
    }
    let chosen = chosen_names(frame, &settings)?;
    let uses = assign(spec, &frame.fields, &chosen, &keys, &settings, findings);
    Ok(Reviewed { chosen: chosen.into_iter().map(|name| name.map(String::from)).collect(), settings, uses, keys })
}

/// Tells the user of a reading, and gives the choice that applies it.
fn record(reading: Reading, draft: &Draft, findings: &mut Findings) -> Handoff {
    match reading {
        Reading::Aside { at, why, is_mundane } => {
            let column = &draft.columns[at];
            findings.account_for(&column.field.columns, &why);
            if !is_mundane {
                findings.note(format!("{} is {why}, so it is left out.", column.quoted()));
            }
            column.ignoring()
        }
        Reading::Settled(choice) => {
            findings.note(format!("{}.", choice.label));
            choice
        }
        Reading::Open(message, choices) => {
            let present = choices[0].clone();
            findings.ask(&message, choices);
            present
        }
    }
}
