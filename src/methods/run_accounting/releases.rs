//! Hook-and-release mortality: (catch − harvest) × the share of released fish that die, with Goodman's variance.

use super::estimator::count_interval;
use super::ledger::{Ledger, Part, dated};
use super::options::ReleasesAre;
use super::read::yearly_rows;
use super::results::yearly;
use crate::error::Result;
use crate::fishery::components::names::speaks_of;
use crate::fishery::components::roles::{self, Role};
use crate::fishery::copied::Copies;
use crate::fishery::lexicon;
use crate::method::{Measured, Options};
use crate::report::Format::{Count, Percent, Significant, Year};
use crate::report::{Axis, Datum, Figure, Layer, Report, Reported, ResultTable};
use crate::stats::Estimate;
use table::{Row, Table};

pub(super) const NAME: &str = "release_mortality";

pub(super) struct Release {
    year: Option<i32>,
    released: Estimate,
    rate: Estimate,
    deaths: Estimate,
}

/// With `released_from`, the harvest is those components themselves, so that its error is not counted twice.
pub(super) fn read(table: &Table, ledgers: &[Ledger], options: &Options) -> Result<Vec<Release>> {
    let names: Vec<&str> =
        ledgers.iter().take(1).flat_map(|ledger| &ledger.parts).map(|part| part.name.as_str()).collect();
    let sources = roles::listed(&names, options, "released_from")?.unwrap_or_default();
    let mut copies = Copies::default();
    let release = |row: Row| {
        let year = row.year("year");
        let input = |column: &str, label: &str| row.need(column, |row, column| row.estimate(column, label));
        let ledger = ledgers.iter().find(|ledger| ledger.year == year).filter(|_| !sources.is_empty());
        let shared = ledger.and_then(|ledger| {
            ledger
                .parts
                .iter()
                .filter(|part| sources.contains(&part.name.as_str()))
                .map(|part| part.fish.as_ref())
                .sum::<Option<Estimate>>()
        });
        let released = match row.estimate("released", "Fish released") {
            Some(released) => released,
            None => input("catch", "Sport catch")? - shared.map_or_else(|| input("harvest", "Sport harvest"), Ok)?,
        };
        let rate = copies.original(input("mortality_rate", "Mortality of released fish")?);
        if released.value() < 0.0 {
            return Err(row.error(
                "catch",
                "The catch is less than the harvest.",
                "Give all the fish caught, kept or released.",
            ));
        }
        if rate.value() > 1.0 {
            return Err(row.error(
                "mortality_rate",
                "The rate is above 1.",
                "Give a proportion, or a percentage with %.",
            ));
        }
        Ok(Release { year, deaths: &released * &rate, released, rate })
    };
    yearly_rows(table)?.into_iter().map(release).collect()
}

/// Adds the deaths to each year, in place of a column that already holds them.
pub(super) fn add_to(ledgers: &mut [Ledger], releases: &[Release], options: &Options, report: &mut Report) {
    let role = if options.is(ReleasesAre::Before) { Role::Before } else { Role::After };
    let given = ledgers
        .first()
        .and_then(|ledger| ledger.parts.iter().position(|part| speaks_of(&part.name, &[lexicon::RELEASED])));
    if let Some(at) = given {
        report.note(format!(
            "The deaths worked out from the releases replace {} in the years that they cover.",
            ledgers[0].parts[at].name
        ));
    }
    let lone = ledgers.len() == 1 && releases.len() == 1;
    for ledger in ledgers {
        let matches =
            |release: &&Release| release.year == ledger.year || (lone && release.year.zip(ledger.year).is_none());
        let fish = releases.iter().find(matches).map(|release| release.deaths.clone());
        match given {
            Some(at) => ledger.parts[at].fish = fish.or(ledger.parts[at].fish.take()),
            None => ledger.parts.push(Part { name: NAME.into(), role, fish }),
        }
    }
}

/// `alone` says that there is no run to account for, so these are the whole result.
pub(super) fn write(report: &mut Report, releases: &[Release], alone: bool, level: f64) {
    let Some(last) = releases.last() else { return };
    let mut table = ResultTable::new(
        "releases",
        "Hook-and-release mortality",
        ["Year", "Released", "SE", "Mortality rate", "Deaths", "SE of deaths"],
    );
    let mut points = Vec::new();
    for Release { year, released, rate, deaths } in releases {
        let interval = count_interval(deaths, 0.0, level);
        let estimate = Reported::of("release_deaths", "Deaths after release", deaths, Count).with_interval(interval);
        report.add(yearly(estimate, *year).headline(alone && *year == last.year));
        let fish = |estimate: &Estimate| [Count.cell(estimate.value()), Count.cell(estimate.se())];
        let year_cell = Year.cell(year.map(f64::from));
        table.push(
            [year_cell].into_iter().chain(fish(released)).chain([Percent(2).cell(rate.value())]).chain(fish(deaths)),
        );
        points.extend(year.map(|year| Datum::at(year.into(), deaths.value()).y_range(interval.lower, interval.upper)));
    }
    let [released, deaths, se] =
        [last.released.value(), last.deaths.value(), last.deaths.se()].map(|value| Count.text(value));
    report.step(
        dated("Deaths after release", last.year),
        format!("{released} × {} = {deaths} (SE {se})", Significant(3).text(last.rate.value())),
    );
    report.tables.push(table);
    if alone {
        report.summary = format!(
            "{}, out of {released} released.",
            dated(&format!("About {} fish died after release", report.card("release_deaths").value), last.year)
        );
        let caption = format!("Each point is an estimate, and its bar the {} interval.", report.level_text());
        let figure = Figure::new(
            "releases",
            "Deaths after release",
            caption,
            Axis::new("Year", Year),
            Axis::new("Deaths (fish)", Count).from_zero(),
        );
        report.figures.extend((points.len() > 1).then(|| figure.layer(Layer::points("", points))));
    }
}
