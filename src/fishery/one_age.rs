//! Stocks that all return at one age, and the odd and even lines of pink salmon.

use crate::choice::Choice;
use crate::error::Error;
use crate::fishery::lexicon;
use crate::method::{OneOf, OptionSpec, Options, one_of};
use crate::report::Findings;
use crate::text::sentence_list;
use table::{Row, Table};

one_of! {
    pub(crate) enum PinkLine for "line" {
        Auto = ("auto", "Ask where there are two"),
        Odd = ("odd", "Odd years"),
        Even = ("even", "Even years"),
        Both = ("both", "One curve for both"),
    }
}

pub(crate) const RETURN_AGE: OptionSpec =
    OptionSpec::whole("return_age", "Age at return, if all have one", None, 1.0, 12.0)
        .help("2 for pink salmon. Each year's escapement and harvest are then enough.")
        .group("Ages");
pub(crate) const LINE: OptionSpec = OptionSpec::one_of::<PinkLine>("Line of pink salmon").group("Ages");

pub(crate) fn return_age(options: &Options) -> Option<i32> {
    options.optional_number("return_age").map(|age| age as i32)
}

/// For a table with no ages.
pub(crate) fn offering_ages(error: Error) -> Error {
    let choices = [(2, " (pink salmon)"), (3, ""), (4, "")];
    error.offering(
        choices
            .map(|(age, whose)| Choice::setting(format!("All return at age {age}{whose}"), "return_age", age))
            .into(),
    )
}

pub(crate) fn ages_as_well(table: &Table) -> Error {
    let error = table.error("It has several ages, and one age at return is given too.", "Leave that option empty.");
    error.for_option("return_age")
}

/// Whether a year is of the line that is fitted. `years` are those with data, and `age` is the stock's only one.
pub(crate) fn line(
    table: &Table,
    options: &Options,
    years: &[i32],
    age: Option<i32>,
    findings: &mut Findings,
) -> impl Fn(i32) -> bool + use<> {
    let (mut chosen, odd) = (options.chosen::<PinkLine>(), years.iter().filter(|year| *year % 2 != 0).count());
    if chosen == PinkLine::Auto
        && odd > 0
        && odd < years.len()
        && age.map_or(table.mentions(lexicon::PINK), |age| age == 2)
    {
        let mut choices = [
            ("Fit the odd years", PinkLine::Odd),
            ("Fit the even years", PinkLine::Even),
            ("Fit one curve to both", PinkLine::Both),
        ];
        let latest_is_odd = years.iter().max().is_some_and(|year| year % 2 != 0);
        let first = usize::from(2 * odd + usize::from(latest_is_odd) <= years.len());
        // Tables of broods or of ages have always had one curve.
        choices.swap(0, if return_age(options).is_some() { first } else { 2 });
        chosen = choices[0].1;
        let fitted = if chosen == PinkLine::Both {
            "One curve is fitted to both".into()
        } else {
            format!("Only the {} years are fitted", chosen.value())
        };
        let message = format!(
            "Odd and even years are separate lines of pink salmon, which may each need their own goal. {fitted}."
        );
        let choices = choices.map(|(label, line)| line.choice(label));
        findings.ask(table.name(), table.question(&message, choices.into()));
        findings.resolve_option("line", chosen.value());
    }
    let left_out = [PinkLine::Odd, PinkLine::Even].iter().position(|line| *line == chosen);
    move |year| left_out != Some(year.rem_euclid(2) as usize)
}

/// Warns of runs that their own rows contradict by more than `margin`. The `columns` are escapement, harvest and run.
pub(crate) fn check_runs(table: &Table, columns: [&str; 3], margin: f64, findings: &mut Findings) {
    let is_at_odds = |row: &Row| {
        let [Some(spawners), harvest, Some(run)] = columns.map(|column| row.number(column)) else { return false };
        let parts = harvest.filter(|_| !table.has("harvest_below")).map(|harvest| spawners + harvest);
        run < (1.0 - margin) * spawners || parts.is_some_and(|parts| (run - parts).abs() > margin * parts)
    };
    let rows = sentence_list(table.rows().filter(is_at_odds).map(|row| format!("row {}", row.line())));
    if !rows.is_empty() {
        findings.warn(format!("In {rows}, the run is below the escapement, or is not the escapement and harvest together. It is used as given, so check it."));
    }
}
