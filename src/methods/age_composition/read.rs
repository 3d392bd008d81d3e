//! Reading the sampled fish, one to a row or counted by class.

use super::spec::SEXES;
use crate::choice::Choice;
use crate::error::{Result, quoted};
use crate::fishery::ages::{Age, Fish, Label, Notation, Sex, hinted, is_age};
use crate::fishery::components::names::speaks_of;
use crate::fishery::lexicon;
use crate::method::Options;
use crate::order::mapped;
use crate::report::{Findings, Format};
use crate::text::sentence_list;
use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};
use table::{Row, Table, has_word};

const CLASS_COLUMNS: [&str; 8] =
    ["age", "freshwater_age", "saltwater_age", "sex", "stratum", "date", "component", "year"];

/// What scale readers write in place of an age, besides a letter or two.
const ERROR_CODES: [&str; 21] = [
    "0",
    "00",
    "0.0",
    "-1",
    "-9",
    "-99",
    "17",
    "18",
    "19",
    "99",
    "999",
    "regen",
    "regenerated",
    "inverted",
    "illegible",
    "unreadable",
    "missing",
    "reabsorbed",
    "resorbed",
    "unaged",
    "unknown",
];

pub(super) struct Reader<'a> {
    table: &'a Table,
    notation: Notation,
    own_codes: Vec<&'a str>,
    /// Each entry of the age column as an age, or as `None` for a code. One that is neither is absent.
    ages: BTreeMap<Cow<'a, str>, Option<Age>>,
    /// The fish with each error code, and with each mark of sex that is not understood.
    codes: BTreeMap<String, f64>,
    odd_sexes: BTreeMap<String, f64>,
    most_odd_sexes: f64,
    sex_numbers_seen: bool,
}

/// The row's age as written, and the column to blame if it is none.
fn written(row: Row<'_>) -> Option<(&'static str, Cow<'_, str>)> {
    if let Some(age) = row.text("age") {
        return Some(("age", age.into()));
    }
    let [fresh, salt] =
        ["freshwater_age", "saltwater_age"].map(|column| row.text(column).map(|text| text.trim_end_matches(".0")));
    let text = match (fresh, salt) {
        (None, None) => return None,
        (None, Some(salt)) if salt.contains(char::is_alphabetic) => salt.into(),
        _ => format!("{}.{}", fresh.unwrap_or("x"), salt.unwrap_or("x")).into(),
    };
    Some(("saltwater_age", text))
}

impl<'a> Reader<'a> {
    pub fn new(rows: &[Row<'a>], options: &'a Options, findings: &mut Findings) -> Self {
        let (table, own_codes) = (rows[0].table(), options.list("error_codes").unwrap_or_default());
        let mut texts = BTreeSet::new();
        for row in rows.iter().filter(|row| row.text("age_error").is_none_or(|code| code == "0")) {
            texts.extend(written(*row).map(|(_, text)| text));
        }
        let is_listed = |text: &str| own_codes.iter().chain(&ERROR_CODES).any(|code| code.eq_ignore_ascii_case(text));
        let label = |text: &str| {
            Label::parse(text)
                .filter(|label| !is_listed(text) && (label.is_plain() || (text.len() > 1 && is_age(text))))
        };
        let labels: Vec<Label> = texts.iter().filter_map(|text| label(text)).collect();
        let hint = if table.has("age") { hinted(table, "age") } else { Some("european") };
        let notation = Notation::decide(&labels, table, hint, "unaged", findings);
        // Beside whole ages, an ocean age is a scale whose centre could not be read.
        let has_whole = labels.iter().filter_map(|label| notation.age(label)).any(|age| !age.is_ocean());
        let reading = |text: Cow<'a, str>| {
            let is_short_code = text.len() <= 3 && text.contains(|c: char| c.is_alphabetic() || c == '?');
            let age = match label(&text) {
                Some(label) if notation.is_code(&label) => None,
                Some(label) => Some(notation.age(&label)?).filter(|age| !(has_whole && age.is_ocean())),
                None if is_listed(&text) || is_short_code => None,
                None => return None,
            };
            Some((text, age))
        };
        let ages = mapped(texts.into_iter().filter_map(reading));
        let (codes, odd_sexes) = Default::default();
        let most_odd_sexes = 0.1 * rows.iter().map(|row| row.number("count").unwrap_or(1.0)).sum::<f64>();
        Self { table, notation, own_codes, ages, codes, odd_sexes, most_odd_sexes, sex_numbers_seen: false }
    }

    /// Adds the row's fish, which are of both sexes when each has its own column.
    pub fn add(&mut self, row: Row, fish: &mut Vec<Fish>) -> Result<()> {
        let length = row.number("length").filter(|length| *length > 0.0);
        for (sex, column) in [(Sex::Female, "females"), (Sex::Male, "males")] {
            if row.table().has(column) {
                let count = row.need(column, Row::number)?;
                fish.push(Fish { age: self.age(row, count)?, sex: Some(sex), length, count });
            }
        }
        if !by_sex(row) {
            let count = if row.table().has("count") { row.need("count", Row::number)? } else { 1.0 };
            fish.push(Fish { age: self.age(row, count)?, sex: self.sex(row, count)?, length, count });
        }
        Ok(())
    }

    fn age(&mut self, row: Row, count: f64) -> Result<Option<Age>> {
        let written = written(row);
        let code = match (row.text("age_error").filter(|code| *code != "0"), &written) {
            (Some(code), _) => code,
            (None, None) => return Ok(None),
            (None, Some((column, text))) => match self.ages.get(&**text) {
                Some(None) => text,
                Some(age) => return Ok(*age),
                None => {
                    let remedy = "Write it like 1.3, or leave it blank. If it is a scale error code, add it to the option error_codes.";
                    let error = row.error(column, format!("{} is not an age.", quoted(text)), remedy);
                    let codes: Vec<&str> = self.own_codes.iter().copied().chain([&**text]).collect();
                    let error = error.offering(vec![Choice::setting(
                        format!("{} is a scale error code", quoted(text)),
                        "error_codes",
                        codes,
                    )]);
                    return Err(self.notation.offer_others(error, Label::parse(text).as_ref(), self.table));
                }
            },
        };
        *self.codes.entry(code.into()).or_default() += count;
        Ok(None)
    }

    fn sex(&mut self, row: Row, count: f64) -> Result<Option<Sex>> {
        let Some(text) = row.text("sex") else { return Ok(None) };
        if matches!(text, "1" | "2") {
            self.sex_numbers_seen = true;
            return Ok(Some(if (text == "1") == (self.table.given(&SEXES) == Some("female-first")) {
                Sex::Female
            } else {
                Sex::Male
            }));
        } else if let Some(sex) = Sex::named(text) {
            return Ok(Some(sex));
        } else if !Sex::is_unknown(text) {
            *self.odd_sexes.entry(text.into()).or_default() += count;
            if self.odd_sexes.values().sum::<f64>() > self.most_odd_sexes {
                let error =
                    row.error("sex", format!("{} is not a sex.", quoted(text)), "Write F or M, or leave it blank.");
                return Err(
                    error.offering(vec![self.table.settings().marking_missing(text), self.table.ignoring("sex")])
                );
            }
        }
        Ok(None)
    }

    pub fn explain(&self, findings: &mut Findings) {
        let listed = |codes: &BTreeMap<String, f64>| {
            sentence_list(codes.iter().map(|(code, fish)| format!("{} ({})", quoted(code), Format::Count.text(*fish))))
        };
        if !self.codes.is_empty() {
            findings
                .note(format!("Fish with a scale error code or half an age count as unaged: {}.", listed(&self.codes)));
        }
        if !self.odd_sexes.is_empty() {
            findings.warn(format!("Fish whose sex is neither F nor M count as unsexed: {}.", listed(&self.odd_sexes)));
        }
        match self.ages.iter().find_map(|(text, age)| age.filter(|_| text.len() == 1).map(|age| (text, age))) {
            Some((text, age)) if age.is_european() => {
                findings.note(format!("Ages of one digit are read as European, so that {text} is {age}."))
            }
            Some((_, age)) if !age.is_ocean() => {
                findings.note("Ages of one digit are read as total ages. If 3 means 0.3, set samples.ages to european.")
            }
            _ => {}
        }
        if self.sex_numbers_seen && self.table.given(&SEXES).is_none() {
            let choices = self.table.values(&SEXES, &["male-first", "female-first"]);
            findings.ask(
                self.table.name(),
                self.table.question("Sex is given by number, and is read as 1 for male and 2 for female.", choices),
            );
        }
    }
}

fn by_sex(row: Row) -> bool {
    row.table().has("females") || row.table().has("males")
}

/// Counts taken for single fish would give wrong shares with no sign of it.
pub(super) fn check_counts(rows: &[Row]) -> Result<()> {
    let (first, table) = (rows[0], rows[0].table());
    refuse_shares(rows)?;
    let Some(spare) = table
        .spares()
        .find(|spare| spare.is_numeric && spare.is_open())
        .filter(|_| !table.has("count") && !by_sex(first) && rows.len() > 1)
    else {
        return Ok(());
    };
    let class = |row: &Row| CLASS_COLUMNS.map(|column| row.key(column));
    let mut seen = BTreeSet::new();
    if !table.has("length") && rows.iter().all(|row| seen.insert(class(row))) {
        let remedy = "If it holds the fish sampled, call it count, with a row for each stratum. If not, remove it.";
        let choices = vec![
            table.naming("It counts the fish in each row", spare, "count"),
            table.naming("Each row is one fish", spare, "ignore"),
        ];
        return Err(first
            .error(
                &spare.header,
                "No two rows are of one class, so they look like counts, but this column is not used.",
                remedy,
            )
            .offering(choices));
    }
    Ok(())
}

/// Reports print percentages by age with the sample size beside them, and either could be taken for the counts.
fn refuse_shares(rows: &[Row]) -> Result<()> {
    let table = rows[0].table();
    let spare = |test: &dyn Fn(&str) -> bool| {
        table.spares().find(|spare| spare.is_numeric && spare.is_open() && table.has("count") && test(&spare.header))
    };
    let of_stratum = |one: &Row, next: &Row| {
        ["stratum", "year", "component"].iter().all(|column| one.key(column) == next.key(column))
    };
    let counts = || rows.chunk_by(of_stratum).map(|rows| rows.iter().filter_map(|row| row.number("count")));
    let shares = spare(&|header| header.contains('%') || speaks_of(header, &[lexicon::PROPORTION, lexicon::RATE]));
    let shares =
        shares.filter(|_| counts().all(|counts| counts.clone().all(|count| Some(count) == counts.clone().next())));
    let size = || {
        spare(&|header| has_word(header, &["n", "size", "sampled", "aged"]))
            .filter(|_| counts().all(|counts| (counts.sum::<f64>() - 100.0).abs() <= 2.0))
    };
    shares.or_else(size).map_or(Ok(()), |spare| {
        let error = rows[0].error(
            &spare.header,
            "The ages look like percentages beside a sample size.",
            "Give the number of fish of each age, which is the one times the other.",
        );
        Err(error.offering(vec![table.naming("They are numbers of fish", spare, "ignore")]))
    })
}
