//! The reviews that every table gets: rows out of place, marks for missing values, and errors that are not in the units that they seem.

use crate::prove::draft::{Candidate, Draft, Judgement};
use crate::shape::frame::Entry;
use crate::usage::{Kind, SIGNS, Usage};
use cells::date::year_of;
use cells::number::{DASHES, is_missing, is_nines, parse_number};
use cells::words::{as_year, letters};
use messages::choice::Choice;
use messages::error::quoted;
use messages::text::{grouped, sentence_list};
use std::collections::BTreeMap;

/// A year this far from all others is a slip, and so is a nearer one between two rows that agree.
const FAR_YEARS: i32 = 50;
const APART_YEARS: i32 = 5;

/// Rows of goals or notes under the years, and years that are mistyped.
pub(crate) fn stray_rows(draft: &Draft) -> Vec<Judgement> {
    let strays = |column: &Candidate| {
        let kind = column.used.map(|used| used.kind).filter(|kind| matches!(kind, Kind::Year | Kind::Date))?;
        let (cells, header) = (&column.field.entries, column.quoted());
        let is_wordy = |cell: &&Entry| !is_missing(cell.text) && !cell.text.contains(|c: char| c.is_ascii_digit());
        let first = cells.len() - cells.iter().rev().take_while(is_wordy).count();
        if let Some(choices) =
            column.without_records(&Vec::from_iter(first..cells.len())).filter(|_| 2 * first > cells.len())
        {
            let labels = sentence_list(cells[first..].iter().map(|cell| quoted(cell.text)));
            return Some(Judgement::Open(
                format!("The last rows have words in {header}, and are left out: {labels}."),
                choices[..1].into(),
            ));
        }
        let year = |text: &str| if kind == Kind::Year { as_year(text) } else { year_of(text) };
        let (mut years, mut record) = (Vec::<(i32, usize, usize)>::new(), 0);
        for run in cells.chunk_by(|one, next| one.text == next.text) {
            match (year(run[0].text), years.last_mut()) {
                (Some(year), Some(last)) if last.0 == year => last.2 += run.len(),
                (year, _) => years.extend(year.map(|year| (year, record, run.len()))),
            }
            record += run.len();
        }
        let mut rows = BTreeMap::new();
        years.iter().for_each(|(year, _, count)| *rows.entry(*year).or_insert(0) += count);
        let is_stray = |&(at, &(own, ..)): &(usize, &(i32, usize, usize))| {
            let is_alone = |reach: i32| rows[&own] == 1 && rows.range(own - reach + 1..own + reach).count() == 1;
            let beside = at.checked_sub(1).and_then(|before| Some(years[before].0 - years.get(at + 1)?.0));
            cells.len() > 4
                && (is_alone(FAR_YEARS) || (is_alone(APART_YEARS) && beside.is_some_and(|gap| gap.abs() <= 2)))
        };
        let records: Vec<usize> =
            years.iter().enumerate().filter(is_stray).map(|(_, (_, record, _))| *record).collect();
        let mut choices = column.without_records(&records).filter(|_| 4 * records.len() < cells.len())?;
        // A first or last year that is in order may be a count from long ago.
        let is_in_order = years.is_sorted_by_key(|year| year.0) && kind == Kind::Year;
        choices.rotate_left(usize::from(is_in_order));
        let fate = if is_in_order { "It is used" } else { "It is left out" };
        let texts = sentence_list(records.iter().map(|record| quoted(cells[*record].text)));
        Some(Judgement::Open(
            format!("{texts} in {header} is far from the other years and may be mistyped. {fate}."),
            choices.into(),
        ))
    };
    draft.columns.iter().find_map(strays).into_iter().collect()
}

/// Rows that the table's owner has marked as not to be used.
pub(crate) fn flagged_rows(draft: &Draft) -> Vec<Judgement> {
    const FLAGS: [&str; 7] = ["complete", "use", "include", "included", "valid", "usable", "keep"];
    let is = |text: &str, words: [&str; 3]| words.iter().any(|word| word.eq_ignore_ascii_case(text));
    let flagged = |column: &Candidate| {
        let is_flag = column.used.is_none() && !column.is_chosen && FLAGS.contains(&letters(&column.header).as_str());
        let is_no = |text: &str| is(text, ["no", "n", "false"]);
        let yes = column.cells().find(|text| is_flag && is(text, ["yes", "y", "true"]))?;
        let records: Vec<usize> =
            column.cells().enumerate().filter(|(_, text)| is_no(text)).map(|(at, _)| at).collect();
        let [leaving, _] = column.without_records(&records)?;
        let message = format!("Some rows do not have {} in {}, and are left out.", quoted(yes), column.quoted());
        Some(Judgement::Open(
            message,
            vec![Choice { label: "Leave them out".into(), ..leaving }, column.read_as("Use every row", "ignore")],
        ))
    };
    draft.columns.iter().find_map(flagged).into_iter().collect()
}

/// A run of nines that could be a count. One that cannot is refused when its cell is parsed.
pub(crate) fn marks(draft: &Draft) -> Vec<Judgement> {
    let mark = |column: &Candidate| {
        let kind = column.used.filter(|used| used.kind.is_additive() && draft.settings.missing.is_none())?.kind;
        let mut nines: Vec<&str> = Vec::new();
        for text in column.cells().filter(|text| text.len() > 2 && is_nines(text)) {
            nines.extend((nines.len() < 10 && !nines.contains(&text)).then_some(text));
        }
        let is_mark = |mark: &&str| {
            let (size, count) = (parse_number(mark).unwrap_or(0.0), column.cells().filter(|text| text == mark).count());
            let others = || column.numbers().filled().filter(|value| *value != size);
            let stands_out = || others().count() > 2 && others().all(|value| 5.0 * value.abs() < size.abs());
            // A running sum may well rest on 999 for some days, but then the days before it are near.
            let is_apart = || others().all(|value| (value - size).abs() > 0.005 * size);
            match mark.starts_with(DASHES) {
                true => {
                    kind == Kind::Net
                        && (size < -99.0 || count > 1 || stands_out() || others().all(|value| value >= 0.0))
                }
                false => {
                    size >= 999.0 && (stands_out() || (count > 1 && 50 * count >= column.cells().count() && is_apart()))
                }
            }
        };
        let (mark, is_likely) = nines
            .into_iter()
            .find(is_mark)
            .map(|mark| (mark, true))
            .or_else(|| small_mark(column).filter(|_| kind == Kind::Net))?;
        let mut choices =
            vec![draft.settings.marking_missing(mark), draft.settings.choice("It is a number", "missing", "none")];
        choices.rotate_left(usize::from(!is_likely));
        Some(Judgement::Open(
            format!(
                "{} in {} looks like a mark for a missing value, {}.",
                quoted(mark),
                column.quoted(),
                if is_likely { "and is read as one" } else { "but is read as a number" }
            ),
            choices,
        ))
    };
    draft.columns.iter().find_map(mark).into_iter().collect()
}

/// "In thousands" in a title may be said of every column of fish, or of one.
pub(crate) fn noted_unit(draft: &Draft) -> Vec<Judgement> {
    const MOST_OFFERED: usize = 5;
    let Some(noted) = draft.noted else { return Vec::new() };
    let is_fish = |column: &&Candidate| {
        column.used.is_some_and(|used| matches!(used.kind, Kind::Amount | Kind::Net) && !used.name.contains("sample"))
    };
    let fish: Vec<&Candidate> = draft.amounts().filter(is_fish).collect();
    // Headers that give the unit say which columns the note means.
    if fish.is_empty() || fish.iter().any(|column| column.has_unit()) {
        return Vec::new();
    }
    let choice = |label: String, is_scaled: &dyn Fn(&Candidate) -> bool| {
        let scale = |column: &Candidate| if is_scaled(column) { noted.scale } else { 1.0 }.to_string();
        let each = fish.iter().filter_map(|column| column.scaling("", &scale(column)));
        Choice { options: each.flat_map(|one| one.options).collect(), ..Choice::new(label) }
    };
    let times = grouped(&noted.scale.to_string());
    let mut choices =
        vec![choice(format!("Multiply by {times}"), &|_| true), choice("They are numbers of fish".into(), &|_| false)];
    for column in fish.iter().filter(|_| (2..=MOST_OFFERED).contains(&fish.len())) {
        choices.push(choice(format!("Multiply only {}", column.quoted()), &|other| other.is(column)));
    }
    vec![Judgement::Open(
        format!("The table says {}, so its fish are multiplied by {times}.", quoted(noted.words)),
        choices,
    )]
}

/// A -1 or -9 amid large numbers, and whether it is there too often to be chance.
fn small_mark(column: &Candidate) -> Option<(&'static str, bool)> {
    let values: Vec<f64> = column.numbers().filled().collect();
    [("-1", -1.0), ("-9", -9.0)].into_iter().find_map(|(text, mark)| {
        let runs: Vec<&[f64]> = values.chunk_by(|one, next| one == next).collect();
        let is_amid = |three: &&[&[f64]]| three[1][0] == mark && three[0][0].min(three[2][0]) >= 30.0;
        let count: usize = runs.windows(3).filter(is_amid).map(|three| three[1].len()).sum();
        (count > 0).then_some((text, count > 1))
    })
}

/// An SD of 0.3 on thousands is on the log scale, and a CV of 12 is a percentage.
pub(crate) fn errors(draft: &Draft) -> Vec<Judgement> {
    let doubt = |column: &Candidate| {
        let used = column.used.filter(|used| !used.name.starts_with("published_"))?;
        let Usage::Spread(Some(owner)) = used.usage else { return None };
        let (owner, header) = (&draft.columns[owner], column.quoted());
        if used.name.ends_with("_cv") && column.usual() > 1.5 {
            let choices = [("They are fractions", "1"), ("They are percentages", "0.01")]
                .map(|(label, scale)| column.scaling(label, scale));
            let message =
                format!("The CVs in {header} are far above 1, so they may be percentages. They are read as fractions.");
            return Some(Judgement::Open(message, choices.into_iter().collect::<Option<_>>()?));
        }
        let is_relative = column.numbers().filled().all(|value| value <= 2.0)
            && owner.usual() >= 100.0
            && column.usual() < 0.002 * owner.usual();
        let is_in_units = owner.has_unit();
        if column.is_chosen
            || !used.name.ends_with("_se")
            || !is_relative
            || is_in_units
            || !owner.used?.kind.is_additive()
        {
            return None;
        }
        let stem = owner.name().filter(|name| !name.starts_with(SIGNS)).unwrap_or(&owner.header);
        let choice = |(label, suffix)| column.read_as(label, &format!("{stem}_{suffix}"));
        let choices =
            [("SDs of the logarithm", "logsd"), ("CVs", "cv"), ("Standard errors as they stand", "se")].map(choice);
        Some(Judgement::Open(
            format!(
                "{header} is too small to hold standard errors of {}, so it is read as SDs of the logarithm.",
                owner.quoted()
            ),
            choices.into(),
        ))
    };
    draft.columns.iter().filter_map(doubt).collect()
}
