//! The settings that choose by value: which marks mean missing, and which rows to keep.

use crate::bind::bind;
use crate::findings::Findings;
use crate::names;
use crate::preview::LeftOut;
use crate::settings::{Settings, items};
use crate::shape::frame::{Field, Frame};
use crate::shape::labels::Label;
use crate::spec::TableSpec;
use crate::usage::Kind;
use cells::date::{self, Order};
use cells::number::{DASHES, parse_number};
use messages::error::{Error, Result, quoted};
use messages::text::grouped;

pub(crate) fn blank_missing(frame: &mut Frame, settings: &Settings) {
    for mark in settings.missing.iter().flatten() {
        let number = parse_number(mark);
        for entry in frame.fields.iter_mut().flat_map(|field| &mut field.entries) {
            if entry.text.eq_ignore_ascii_case(mark) || (number.is_some() && parse_number(entry.text) == number) {
                entry.text = "";
            }
        }
    }
}

/// Applies each filter whose column is known by its header, and gives back the rest. A row that is asked for by name
/// must be chosen before any row is taken for a total.
pub(crate) fn by_header<'a>(
    spec: &TableSpec,
    frame: &mut Frame,
    settings: &'a Settings,
    findings: &mut Findings,
) -> Result<Vec<&'a (String, String)>> {
    let mut waiting = Vec::new();
    for filter in &settings.filters {
        match frame.called(&filter.0)[..] {
            [at, ..] => keep(spec, frame, at, filter, settings, findings)?,
            [] => waiting.push(filter),
        }
    }
    Ok(waiting)
}

/// Applies filters that use the method's names. Years can be chosen from a column of dates.
pub(crate) fn by_name(
    spec: &TableSpec,
    frame: &mut Frame,
    filters: &[&(String, String)],
    settings: &Settings,
    findings: &mut Findings,
) -> Result<()> {
    for filter in filters {
        let uses = bind(
            spec,
            &frame.fields,
            &frame.chosen_names(settings)?,
            &frame.keys(settings),
            settings,
            &mut Findings::new(spec.name),
        );
        let declared = names::declared(spec, &filter.0).map(|(column, _)| column);
        let named = uses
            .iter()
            .position(|used| used.as_ref().is_some_and(|used| Some(&*used.name) == declared.map(|column| column.name)));
        let dated = || {
            uses.iter().position(|used| used.as_ref().is_some_and(|used| used.kind == Kind::Date && filter.0 == "year"))
        };
        let at = frame.called(&filter.0).first().copied().or(named).or_else(dated);
        keep(
            spec,
            frame,
            at.ok_or_else(|| frame.no_such_column(&settings.option(&format!("where.{}", filter.0))))?,
            filter,
            settings,
            findings,
        )?;
    }
    Ok(())
}

fn keep(
    spec: &TableSpec,
    frame: &mut Frame,
    at: usize,
    (key, wanted): &(String, String),
    settings: &Settings,
    findings: &mut Findings,
) -> Result<()> {
    let field = &frame.fields[at];
    let kept = matching(field, wanted, settings.date_order.unwrap_or(Order::MonthFirst));
    let label = Label::of(field, key);
    label.iter().for_each(|label| label.offer(Some(wanted), findings));
    let count = kept.iter().filter(|kept| **kept).count();
    if count == 0 {
        let error = Error::new(
            format!("No row has {} in {}.", quoted(wanted), quoted(&field.header())),
            "Give a value that is there, a list, or a range.",
        );
        let error = error.in_table(spec.name).for_option(&settings.option(&format!("where.{key}")));
        return Err(error.offering(label.map(|label| label.choices(settings)).unwrap_or_default()));
    }
    let [count, all] = [count, kept.len()].map(|count| grouped(&count.to_string()));
    findings.note(format!(
        "Only the records with {} in {} are used: {count} of {all}.",
        quoted(wanted),
        quoted(&field.header())
    ));
    findings.account_for(&field.columns, "used to choose the rows");
    // A row of the grid may hold several records, and is left out only if they all are.
    let mut flags = kept.iter();
    for records in frame.rows.chunk_by(|one, next| one == next).filter(|_| findings.preview.editable) {
        if flags.by_ref().take(records.len()).filter(|kept| **kept).count() == 0 {
            findings.preview.left_out.push(LeftOut { row: records[0] + 1, reason: "not chosen" });
        }
    }
    frame.retain(&kept);
    Ok(())
}

/// What a value or a range is compared by. Dates with no year are of year 0.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Place {
    Number(f64),
    Day(i32, i32),
}

fn matching(field: &Field, wanted: &str, order: Order) -> Vec<bool> {
    let is_whole = field.entries.iter().any(|entry| entry.text == wanted);
    let items: Vec<&str> = if is_whole { vec![wanted] } else { items(wanted).collect() };
    let day = |date: date::Date| Place::Day(date.year.unwrap_or(0), date.season_day());
    let range = |item: &&str| {
        let numbers = |(first, last): (&str, &str)| {
            Some([first, last].map(parse_number)).and_then(|[first, last]| first.zip(last))
        };
        let ends = parse_number(item)
            .map(|one| (one, one))
            .or_else(|| numbers(item.split_once(DASHES).or(item.split_once(" to "))?));
        let dates = || date::range(item, order).map(|(first, last)| (day(first), day(last)));
        ends.filter(|(first, last)| first <= last)
            .map(|(first, last)| (Place::Number(first), Place::Number(last)))
            .or_else(dates)
    };
    let ranges: Vec<(Place, Place)> = items.iter().filter_map(range).collect();
    let lowered: Vec<String> = items.iter().map(|item| item.to_lowercase()).collect();
    let places = |text: &str| match names::as_year(text).map(f64::from).or_else(|| parse_number(text)) {
        Some(number) => vec![Place::Number(number)],
        None => {
            let dates = [order, Order::DayFirst].into_iter().find_map(|order| date::range(text, order));
            let ways = |(date, _): (date::Date, _)| {
                vec![day(date), Place::Day(0, date.season_day()), Place::Number(date.year.unwrap_or(0).into())]
            };
            dates.map(ways).unwrap_or_default()
        }
    };
    let is_wanted = |text: &str| {
        let is_within = |place: &Place| ranges.iter().any(|(first, last)| first <= place && place <= last);
        lowered.contains(&text.to_lowercase()) || (!ranges.is_empty() && places(text).iter().any(is_within))
    };
    let runs = field.entries.chunk_by(|one, next| one.text == next.text);
    runs.flat_map(|run| std::iter::repeat_n(is_wanted(run[0].text), run.len())).collect()
}

pub(crate) fn fill_down(frame: &mut Frame, settings: &Settings) -> Result<()> {
    for key in &settings.fill_down {
        let at =
            frame.called(key).first().copied().ok_or_else(|| frame.no_such_column(&settings.option("fill_down")))?;
        let mut above = "";
        for entry in &mut frame.fields[at].entries {
            above = if entry.text.is_empty() { above } else { entry.text };
            entry.text = above;
        }
    }
    Ok(())
}
