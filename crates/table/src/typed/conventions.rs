//! Whether a table has decimal points or commas, and the day or the month first: decided from all its cells, or asked.

use crate::findings::Findings;
use crate::settings::Settings;
use crate::shape::frame::{Entry, Field};
use crate::usage::{Kind, Use};
use cells::date::{self, Order};
use cells::number::{self, Decimal};
use formats::grid::Origin;
use messages::error::{Error, quoted};

type Values = [(&'static str, &'static str); 2];

const DECIMALS: Values = [("point", "A point: 1,234.5"), ("comma", "A comma: 1.234,5")];
const ORDERS: Values = [("month-first", "Month first: 7/23"), ("day-first", "Day first: 23/7")];

/// What the cells of some columns say about the decimal mark.
#[derive(Default)]
struct Evidence<'a> {
    point: usize,
    comma: usize,
    /// Cells such as 1,234 and 1.234, which can be read both ways.
    either: usize,
    example: Option<(Entry<'a>, &'a Field<'a>)>,
    /// A column of counts, or one with whole numbers too, has a cell such as 1.234.
    dotted_thousands: bool,
    /// A column has several cells such as 0,07 and none that can be read both ways.
    comma_column: bool,
}

impl<'a> Evidence<'a> {
    fn add(&mut self, field: &'a Field<'a>, kind: Kind, most: usize) {
        let (mut whole, mut dotted) = (kind == Kind::Count, false);
        let (comma, either) = (self.comma, self.either);
        for entry in field.entries.iter().take(most) {
            if !entry.text.contains(['.', ',']) {
                whole |= entry.text.starts_with(|c: char| ('1'..='9').contains(&c));
                continue;
            }
            match [Decimal::Point, Decimal::Comma].map(|decimal| number::read(entry.text, decimal)) {
                [Some(_), None] => self.point += 1,
                [None, Some(_)] => self.comma += 1,
                [Some(one), Some(other)] if one != other && kind != Kind::Proportion => {
                    dotted |= entry.text.contains('.');
                    self.either += 1;
                    self.example.get_or_insert((*entry, field));
                }
                _ => {}
            }
        }
        self.dotted_thousands |= whole && dotted;
        self.comma_column |= self.comma > comma + 1 && self.either == either;
    }

    fn decide(&self, origin: Origin, settings: &Settings) -> Option<Decimal> {
        let semicolons = origin == Origin::Semicolons;
        match (self.point, self.comma) {
            _ if settings.decimal.is_some() => settings.decimal,
            (point, comma) if point > 0 && point >= comma => Some(Decimal::Point),
            _ if settings.doubts_decimal && self.either > 0 => None,
            // One slip, such as 12,34 for 12,345, must not turn every thousand into a unit.
            (_, 1..) if self.either == 0 || semicolons => Some(Decimal::Comma),
            (_, 1..) => ((self.comma > self.either || self.comma_column) && origin != Origin::Workbook)
                .then_some(Decimal::Comma),
            _ if self.either > 0 && (semicolons || (self.dotted_thousands && origin == Origin::Other)) => None,
            _ => Some(Decimal::Point),
        }
    }
}

/// From the first rows of every column, for tests that are made before the columns have their uses.
pub(crate) fn likely_decimal(fields: &[Field], origin: Origin, settings: &Settings) -> Decimal {
    let mut evidence = Evidence::default();
    fields.iter().for_each(|field| evidence.add(field, Kind::Amount, 200));
    evidence.decide(origin, settings).unwrap_or(Decimal::Point)
}

pub(crate) fn decimal(
    fields: &[Field],
    uses: &[Option<Use>],
    origin: Origin,
    settings: &Settings,
    findings: &mut Findings,
) -> Decimal {
    let mut evidence = Evidence::default();
    for (field, used) in fields.iter().zip(uses) {
        if let Some(used) = used.as_ref().filter(|used| used.kind.is_numeric()) {
            evidence.add(field, used.kind, usize::MAX);
        }
    }
    let decided = evidence.decide(origin, settings);
    if evidence.either + evidence.comma > 0 || settings.decimal.is_some() {
        findings.offer(
            "decimal",
            "Decimal mark",
            &DECIMALS,
            decided.map(|decimal| DECIMALS[usize::from(decimal == Decimal::Comma)].0),
        );
    }
    match (decided, evidence.example) {
        (Some(Decimal::Comma), _) => findings.note("Commas in numbers are read as decimal marks."),
        (Some(Decimal::Point), Some((entry, _))) if evidence.point == 0 && entry.text.contains(',') => {
            findings.note(format!("Commas in numbers such as {} are read as marking thousands.", quoted(entry.text)));
        }
        (None, Some((entry, field))) => {
            let problem = format!(
                "{} is ambiguous: the mark in it may be a decimal mark or may group thousands.",
                quoted(entry.text)
            );
            ask(entry, field, problem, "decimal", DECIMALS, findings);
        }
        _ => {}
    }
    decided.unwrap_or(if evidence.comma > 0 { Decimal::Comma } else { Decimal::Point })
}

pub(crate) fn date_order(
    fields: &[Field],
    uses: &[Option<Use>],
    settings: &Settings,
    findings: &mut Findings,
) -> Order {
    let (mut month_first, mut day_first, mut example) = (0, 0, None);
    for (field, _) in
        fields.iter().zip(uses).filter(|(_, used)| used.as_ref().is_some_and(|used| used.kind == Kind::Date))
    {
        let is_iso = |text: &str| matches!(text.as_bytes(), [_, _, b'0'..=b'9', b'0'..=b'9', b'-', _, _, b'-', _, _]);
        for run in field.entries.chunk_by(|one, next| one.text == next.text).filter(|run| !is_iso(run[0].text)) {
            // A range that runs backwards counts against its reading.
            let forwards = |order| date::read(run[0].text, order).filter(|(first, last)| first <= last);
            match [Order::MonthFirst, Order::DayFirst].map(forwards) {
                [Some(_), None] => month_first += 1,
                [None, Some(_)] => day_first += 1,
                [one, other] if one != other => example = example.or(Some((run[0], field))),
                _ => {}
            }
        }
    }
    if month_first + day_first == 0 && example.is_none() {
        return Order::MonthFirst;
    }
    let found = (month_first + day_first > 0).then_some(if day_first > month_first {
        Order::DayFirst
    } else {
        Order::MonthFirst
    });
    let decided = settings.date_order.or(found);
    let chosen = decided.map(|order| ORDERS[usize::from(order == Order::DayFirst)].0);
    findings.offer("date_order", "Dates", &ORDERS, chosen);
    match (chosen, example) {
        (Some(chosen), _) => findings.note(format!("Dates are read with the {}.", chosen.replace('-', " "))),
        (None, Some((entry, field))) => {
            let problem = format!(
                "{} is ambiguous: no date in the column shows whether the day or the month is first.",
                quoted(entry.text)
            );
            ask(entry, field, problem, "date_order", ORDERS, findings);
        }
        (None, None) => {}
    }
    decided.unwrap_or(Order::MonthFirst)
}

/// A spreadsheet set for the other order makes wrong dates of days up to the 12th, and leaves the rest as text.
pub(crate) fn are_swapped(
    fields: &[Field],
    uses: &[Option<Use>],
    settings: &Settings,
    findings: &mut Findings,
) -> bool {
    let is_mixed = |(field, used): &(&Field, &Option<Use>)| {
        let is_swappable = |entry: &Entry| {
            let day = |order| date::read(entry.text, order).map(|(date, _)| date.day);
            match is_iso(entry.text) {
                true => day(Order::MonthFirst).is_some_and(|day| day <= 12),
                false => day(Order::MonthFirst).is_none() || day(Order::DayFirst).is_none(),
            }
        };
        let is_written = |entry: &Entry| {
            !is_iso(entry.text) && entry.text.contains(['/', '.', '-']) && !entry.text.contains(char::is_alphabetic)
        };
        used.as_ref().is_some_and(|used| used.kind == Kind::Date)
            && field.entries.iter().any(|entry| is_iso(entry.text))
            && field.entries.iter().all(is_swappable)
            && field.entries.iter().any(|entry| is_written(entry) && date::is_date(entry.text))
    };
    let Some((field, _)) = fields.iter().zip(uses).find(is_mixed).filter(|_| settings.swapped.is_none()) else {
        return settings.swapped == Some(true);
    };
    let choices = [("Swap them back", "true"), ("They are right as they stand", "false")];
    let message = format!(
        "In {}, only the days up to the 12th are stored as dates, so a spreadsheet has likely swapped their day and month. They are swapped back.",
        quoted(&field.header())
    );
    findings.ask(&message, choices.map(|(label, value)| findings.choice(label, "swapped", value)).into());
    true
}

/// As a workbook's dates are shown, with or without a time.
pub(crate) fn is_iso(text: &str) -> bool {
    text.get(..10).is_some_and(number::is_iso_date)
}

fn ask(entry: Entry, field: &Field, problem: String, setting: &str, values: Values, findings: &mut Findings) {
    let remedy =
        format!("Choose which, by setting {} to {} or {}.", findings.option(setting), values[0].0, values[1].0);
    let choices = values.map(|(value, label)| findings.choice(label, setting, value));
    let error = Error::new(problem, remedy).offering(choices.into());
    findings.problem(Some(entry.row as usize), Some(entry.column as usize), error.in_column(&field.header()));
}
