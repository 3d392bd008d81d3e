//! Which notation a table's ages are in, decided from all of them together or asked.

use super::age::Age;
use super::label::Label;
use super::label::Written::{self, *};
use crate::error::{Error, Result, quoted};
use crate::fishery::components::names::speaks_of;
use crate::fishery::lexicon;
use crate::report::Findings;
use table::{Row, SettingSpec, Table, has_word};

pub(crate) const AGES: SettingSpec = SettingSpec {
    name: "ages",
    title: "Ages are",
    values: &[
        ("european", "European: 13 is 1.3"),
        ("gilbert-rich", "Gilbert-Rich: 42 is 1.2"),
        ("total", "Total ages in years"),
        ("ocean", "Winters at sea"),
    ],
};

pub(crate) const WHOLE_AGES: SettingSpec = SettingSpec {
    name: "whole_ages",
    title: "Beside 1.3, a plain 1 is",
    values: &[
        ("jacks", "A jack: 1 is 1.0"),
        ("total", "A total age"),
        ("unaged", "A scale error code"),
        ("saltwater", "Short of its zero: 3 is 0.3"),
    ],
};

pub(crate) const FRESHWATER: SettingSpec = SettingSpec {
    name: "freshwater",
    title: "Fish with only an ocean age spent",
    values: &[
        ("0", "No winter in fresh water: x.2 is 0.2"),
        ("1", "One winter in fresh water: x.2 is 1.2"),
        ("2", "Two winters in fresh water: x.2 is 2.2"),
        ("3", "Three winters in fresh water: x.2 is 3.2"),
    ],
};

pub(crate) const SETTINGS: &[SettingSpec] = &[AGES, WHOLE_AGES, FRESHWATER];

pub(crate) struct Notation {
    /// A value of `AGES`.
    system: &'static str,
    /// A value of `WHOLE_AGES`.
    whole: &'static str,
    freshwater: Option<u8>,
}

fn parts(written: Written) -> Option<(u8, u8)> {
    match written {
        Dotted(first, second) | Pair(first, second) | Joined(first, second) | Subscript(first, second) => {
            Some((first, second))
        }
        Whole(_) | Ocean(_) => None,
    }
}

/// The notations that the labels allow, the likeliest first. More than one is a question.
fn systems(labels: &[Written]) -> Vec<&'static str> {
    let pairs = || labels.iter().filter_map(|written| parts(*written));
    let wholes = || labels.iter().filter_map(|written| if let Whole(age) = written { Some(*age) } else { None });
    let any = |test: fn(&Written) -> bool| labels.iter().any(test);
    let is_european = pairs().all(|(fresh, salt)| Age::european(fresh, salt).is_some());
    let is_gilbert_rich = pairs().all(|(total, at_sea)| Age::gilbert_rich(total, at_sea).is_some());
    // Hardly any salmon spends four winters in a lake and then two more at sea.
    let is_old = pairs().any(|(fresh, salt)| fresh + salt >= 6 && fresh >= 4);
    let all_point_zero = labels.iter().all(|written| matches!(written, Dotted(_, 0) | Whole(_) | Ocean(_)));
    let in_teens =
        labels.iter().all(|written| matches!(written, Pair(1, 0..=2) | Whole(_))) && wholes().any(|age| age > 6);
    let oldest = wholes().chain(pairs().map(|pair| pair.0)).max().unwrap_or(0);
    match () {
        _ if any(|written| matches!(written, Subscript(..))) => vec!["gilbert-rich"],
        _ if in_teens
            || (all_point_zero && oldest > 3 && !wholes().chain(pairs().map(|pair| pair.0)).any(|age| age == 1)) =>
        {
            vec!["total"]
        }
        _ if pairs().count() == 0 && wholes().any(|age| age <= 1) && oldest <= 5 => vec!["total", "ocean"],
        _ if pairs().count() == 0 => vec!["total"],
        _ if all_point_zero => vec!["european", "total", "ocean"],
        _ if !is_gilbert_rich => vec!["european"],
        _ if !is_european || (is_old && any(|written| matches!(written, Joined(..)))) => vec!["gilbert-rich"],
        _ if any(|written| matches!(written, Dotted(..))) => {
            if oldest >= 4 {
                vec!["european", "gilbert-rich"]
            } else {
                vec!["european"]
            }
        }
        _ if oldest >= 4 => vec!["gilbert-rich", "european"],
        _ => vec!["european", "gilbert-rich"],
    }
}

/// What a column's own header says of its notation.
pub(crate) fn hinted(table: &Table, column: &str) -> Option<&'static str> {
    if table.header(column).is_some_and(|header| speaks_of(header, &[lexicon::OCEAN_AGE])) {
        return Some("ocean");
    }
    let hints: [(&str, &[&str]); 4] = [
        ("european", &["european", "euro", "eu"]),
        ("gilbert-rich", &["gilbert", "gr"]),
        ("ocean", &["ocean", "sea", "sw", "saltwater", "marine"]),
        ("total", &["total", "ttl"]),
    ];
    hints
        .into_iter()
        .find(|(_, words)| table.header(column).is_some_and(|header| has_word(header, words)))
        .map(|hint| hint.0)
}

impl Notation {
    /// `hint` is taken where every label allows it. `whole` is what a lone digit usually means beside 1.3.
    pub fn decide(
        labels: &[Label],
        table: &Table,
        hint: Option<&'static str>,
        whole: &'static str,
        findings: &mut Findings,
    ) -> Self {
        let written: Vec<Written> = labels.iter().map(|label| label.written).collect();
        let freshwater = Self::total(table).freshwater;
        let allows = |system: &&'static str| {
            labels.iter().all(|label| Self { system, whole: "total", freshwater }.age(label).is_some())
        };
        let systems =
            table.given(&AGES).or(hint.filter(allows)).map_or_else(|| systems(&written), |system| vec![system]);
        let mut notation = Self { system: systems[0], whole: "total", freshwater };
        let example = labels.iter().rfind(|label| !matches!(label.written, Ocean(_)));
        let read = example
            .and_then(|label| Some(format!(", so that {} is {}", text(label.written), notation.age(label)?)))
            .unwrap_or_default();
        if systems.len() > 1 {
            let message =
                format!("The ages could be in more than one notation. They are read as {}{read}.", name(systems[0]));
            findings.ask(table.name(), table.question(&message, table.values(&AGES, &systems)));
        } else if systems[0] == "gilbert-rich" {
            findings.note_on_table(
                table.name(),
                format!("The ages in table \"{}\" are read as Gilbert-Rich{read}.", table.name()),
            );
        }
        if notation.system == "european" || notation.system == "gilbert-rich" {
            notation.whole = table
                .given(&WHOLE_AGES)
                .unwrap_or_else(|| whole_ages(&written, table, notation.system, whole, findings));
        }
        notation
    }

    /// Total ages, whatever the labels.
    fn total(table: &Table) -> Self {
        Self {
            system: "total",
            whole: "total",
            freshwater: table.given(&FRESHWATER).and_then(|winters| winters.parse().ok()),
        }
    }

    /// Whether a lone digit is a scale reader's code and no age.
    pub fn is_code(&self, label: &Label) -> bool {
        self.whole == "unaged" && matches!(label.written, Whole(_))
    }

    pub fn age(&self, label: &Label) -> Option<Age> {
        let ocean = |winters| {
            self.freshwater.map_or(Age::ocean(winters, label.and_older), |fresh| Age::european(fresh, winters))
        };
        match (self.system, label.written) {
            (_, Ocean(winters)) | ("ocean", Whole(winters) | Dotted(winters, 0) | Dotted(0, winters)) => ocean(winters),
            ("total", Whole(years) | Dotted(years, 0)) => Age::in_years(years, label.and_older),
            ("total", Pair(tens, units)) => Age::in_years(10 * tens + units, label.and_older),
            ("total" | "ocean", _) => None,
            (_, Whole(digit)) => match self.whole {
                "jacks" => Age::european(digit, 0),
                "saltwater" => Age::european(0, digit),
                _ => Age::in_years(digit, label.and_older),
            },
            (_, Subscript(total, at_sea)) => Age::gilbert_rich(total, at_sea),
            ("gilbert-rich", written) => parts(written).and_then(|(total, at_sea)| Age::gilbert_rich(total, at_sea)),
            (_, written) => parts(written).and_then(|(fresh, salt)| Age::european(fresh, salt)),
        }
    }

    /// Adds to a refusal the notations in which the label would be an age.
    pub fn offer_others(&self, error: Error, label: Option<&Label>, table: &Table) -> Error {
        let allows = |system: &&'static str| label.is_some_and(|label| Self { system, ..*self }.age(label).is_some());
        error.offering(
            table.values(&AGES, &AGES.values.iter().map(|(system, _)| *system).filter(allows).collect::<Vec<_>>()),
        )
    }
}

/// A spreadsheet turns 1.0 into 1, and 03 into 3.
fn whole_ages(
    labels: &[Written],
    table: &Table,
    system: &str,
    usual: &'static str,
    findings: &mut Findings,
) -> &'static str {
    let wholes = || labels.iter().filter_map(|written| if let Whole(age) = written { Some(*age) } else { None });
    let is_dotted = labels.iter().any(|written| matches!(written, Dotted(..) | Joined(..) | Subscript(..)));
    if system == "european" && !is_dotted && wholes().all(|digit| digit <= 6) {
        if wholes().count() == 0 || !labels.iter().any(|written| matches!(written, Pair(0, _))) {
            return "saltwater";
        }
        let read = if usual == "total" { "total ages" } else { "unaged" };
        let message = format!("Some ages have one digit, though others keep a leading zero. They are read as {read}.");
        findings.ask(table.name(), table.question(&message, table.values(&WHOLE_AGES, &[usual, "saltwater"])));
        return usual;
    }
    let could_be_jack = |digit: u8| {
        digit <= 3
            && !labels.contains(&Dotted(digit, 0))
            && labels.iter().any(|written| matches!(written, Dotted(fresh, _) if *fresh + 1 >= digit))
    };
    if system != "european" || wholes().count() == 0 || !wholes().all(could_be_jack) {
        return usual;
    }
    let values = if usual == "total" && wholes().any(|digit| digit < 3) { ["jacks", usual] } else { [usual, "jacks"] };
    let choices = table.values(&WHOLE_AGES, &values);
    let message = format!(
        "Some ages have one digit, and may be jacks whose \".0\" a spreadsheet dropped. Each is read as {}.",
        match values[0] {
            "jacks" => "a jack",
            "total" => "a total age",
            _ => "a scale error code",
        }
    );
    findings.ask(table.name(), table.question(&message, choices));
    values[0]
}

fn name(system: &str) -> &'static str {
    match system {
        "european" => "European",
        "gilbert-rich" => "Gilbert-Rich",
        "total" => "total ages",
        _ => "ocean ages",
    }
}

fn text(written: Written) -> String {
    match written {
        Dotted(first, second) => format!("{first}.{second}"),
        Pair(first, second) => format!("{first}{second}"),
        Joined(first, second) | Subscript(first, second) => format!("{first}_{second}"),
        Whole(age) | Ocean(age) => age.to_string(),
    }
}

/// The ages in a column that has one row for each class of fish.
pub(crate) struct AgeCells(Notation);

impl AgeCells {
    pub fn new(table: &Table, findings: &mut Findings) -> Self {
        let mut labels: Vec<Label> = Vec::new();
        for label in table.rows().filter_map(|row| Label::parse(row.text("age")?)) {
            labels.extend((labels.len() < 200 && !labels.contains(&label)).then_some(label));
        }
        Self(Notation::decide(&labels, table, hinted(table, "age"), "total", findings))
    }

    /// A column of freshwater ages tells apart fish of one ocean or total age.
    fn age(&self, label: &Label, row: Row) -> Option<Age> {
        let Some((fresh, Whole(age))) =
            row.text("freshwater_age").and_then(|text| text.parse().ok()).zip(Some(label.written))
        else {
            return self.0.age(label);
        };
        if self.0.system == "ocean" {
            Age::european(fresh, age)
        } else {
            Age::european(fresh, age.checked_sub(fresh + 1)?)
        }
    }

    pub fn of(&self, row: Row) -> Result<Age> {
        let text = row.need("age", Row::text)?;
        let label = Label::parse(text).filter(Label::is_likely);
        label.as_ref().and_then(|label| self.age(label, row)).ok_or_else(|| {
            let error = row.error("age", format!("{} is not an age.", quoted(text)), "Write it like 1.3 or 5.");
            self.0.offer_others(error, label.as_ref(), row.table()).offering(row.skipping())
        })
    }
}

/// Refuses an ocean age where the brood year is needed.
pub(crate) fn need_total(age: Age, table: &Table) -> Result<Age> {
    if !age.is_ocean() {
        return Ok(age);
    }
    let remedy = format!(
        "Set {} to the winters that these fish spend in fresh water, or give total ages.",
        table.settings().option(FRESHWATER.name)
    );
    let error = table.error(format!("{age} is an ocean age, which does not tell the brood year."), remedy);
    Err(error.offering(table.values(&FRESHWATER, &["0", "1", "2", "3"])))
}
