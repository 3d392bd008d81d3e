//! The method's tables, options and examples.

use super::options::{AgesAre, Regression};
use crate::fishery::broods::ZEROS;
use crate::fishery::components::harvests;
use crate::fishery::{ages, lexicon, one_age, shared_errors};
use crate::method::{Example, Method, OptionSpec, Topic};
use table::{ColumnSpec, Concept, Kind, TableSpec};

const fn fish(name: &'static str, help: &'static str, concepts: &'static [&Concept]) -> ColumnSpec {
    ColumnSpec::new(name, Kind::Amount, help).optional().uncertain().means(concepts)
}

const YEAR: ColumnSpec = ColumnSpec::new("year", Kind::Year, "The calendar year of the run.").means(lexicon::YEARS);

const ESCAPEMENT: ColumnSpec =
    fish("escapement", "The fish that spawned that year.", &[lexicon::ESCAPEMENT, lexicon::WEIR]);

const AGE: ColumnSpec = ColumnSpec::new("age", Kind::Text, "The age, where ages run down the rows.")
    .optional()
    .means(&[lexicon::AGE, lexicon::OCEAN_AGE]);

const FRESHWATER_AGE: ColumnSpec =
    ColumnSpec::new("freshwater_age", Kind::Text, "Beside an ocean or total age, the winters in fresh water.")
        .optional()
        .means(&[lexicon::FRESHWATER_AGE]);
const NUMBER: ColumnSpec = fish(
    "number",
    "The fish or the share at that age, where ages run down the rows.",
    &[lexicon::COUNT, lexicon::PROPORTION, lexicon::NUMBER, lexicon::RETURN, lexicon::RUN],
)
.main()
.beside(&["age"]);

const AT_AGE: ColumnSpec = fish("at_age", "The fish or the share at one age, headed like age5 or 1.3.", &[])
    .heads(ages::is_age)
    .likely(ages::names_an_age);

const SAMPLE_SIZE: ColumnSpec =
    ColumnSpec::new("effective_sample_size", Kind::Amount, "The fish aged, which gives shares their sampling error.")
        .optional()
        .means(&[lexicon::EFFECTIVE_SIZE, lexicon::SAMPLE_SIZE]);

const RUNS: TableSpec = lexicon::table(
    "runs",
    "Run by age",
    "One row for each year, with a column for each age: numbers of fish, or shares with the total run.",
    &[
        YEAR.optional(),
        ColumnSpec::new("brood_year", Kind::Year, "In place of year, for a table that is already by brood.")
            .optional()
            .means(&[lexicon::BROOD_YEAR]),
        ESCAPEMENT,
        fish("run", "The total run, which shares are scaled to.", &[lexicon::RUN, lexicon::TOTAL]),
        fish("harvest", "With the escapement, in place of the run.", lexicon::HARVESTS),
        SAMPLE_SIZE,
        ColumnSpec::new("spawner_mean_age", Kind::Number, "The escapement's mean age, to plot beside its return's.")
            .optional(),
        AGE,
        FRESHWATER_AGE,
        NUMBER,
        ColumnSpec::new("published_return", Kind::Number, "A report's return for the brood, to be checked.")
            .optional()
            .means(&[lexicon::RETURN]),
    ],
)
.holds("runs by age")
.about(&["age", "at_age"])
.others(AT_AGE)
.key(&["year", "brood_year", "age", "freshwater_age"])
.one_series(lexicon::STOCKS)
.settings(&[ages::AGES, ages::WHOLE_AGES, ages::FRESHWATER, ZEROS])
.reviews(harvests::BY_AGE);

const ESCAPEMENTS: TableSpec = lexicon::table(
    "escapements",
    "Escapements",
    "One row for each year, where the run table does not hold them.",
    &[
        YEAR.means(&[lexicon::YEAR, lexicon::BROOD_YEAR, lexicon::RUN_YEAR]),
        ColumnSpec { required: true, ..ESCAPEMENT },
    ],
)
.unique(&["year"])
.one_series(lexicon::STOCKS)
.optional();

const HARVESTS: TableSpec = lexicon::table(
    "harvests",
    "Harvest by age",
    "Laid out like the run, for harvest selectivity.",
    &[
        YEAR,
        fish("run", "The total harvest, which shares are scaled to.", &[lexicon::HARVEST, lexicon::TOTAL]),
        SAMPLE_SIZE,
        AGE,
        NUMBER,
    ],
)
.others(AT_AGE)
.key(&["year", "age"])
.one_series(lexicon::STOCKS)
.settings(ages::SETTINGS)
.reviews(&[ages::review_unnamed, ages::review_sets, ages::review_rest])
.optional();

const MEASURED: TableSpec = lexicon::table(
    "measured",
    "Counts and harvests",
    "What each year's run and escapement were built from. The state-space model is given these in their place.",
    &[
        YEAR,
        ColumnSpec { required: true, ..fish("count", "The fish at the weir or sonar.", &[lexicon::INRIVER]) },
        fish("harvest_below", "Harvest before the count.", &[]),
        fish("harvest_above", "Removals after the count.", &[]),
    ],
)
.unique(&["year"])
.one_series(lexicon::STOCKS)
.optional();

pub(crate) static METHOD: Method = Method {
    name: "brood-table",
    title: "Brood table and forecast",
    question: Topic::WhatAges,
    summary: "Turns the run by age into returns by brood year and return per spawner, and forecasts next year's run.",
    tables: &[RUNS, ESCAPEMENTS, HARVESTS, MEASURED, shared_errors::TABLE],
    options: &[
        OptionSpec::switch("fill", "Fill in incomplete broods", false)
            .help("From the complete broods' age ratios, where at least half of a usual return has been seen."),
        OptionSpec::whole("recent_years", "Years in the recent average", Some(5.0), 2.0, 100.0).group("Forecast"),
        OptionSpec::one_of::<Regression>("Sibling regression")
            .help("An age with a zero in its record is always fitted on numbers.")
            .group("Forecast"),
        OptionSpec::one_of::<AgesAre>("The age columns hold").group("Reading ages"),
        one_age::RETURN_AGE.group("Reading ages"),
        OptionSpec::number("negligible_share", "Negligible share", Some(0.001), 0.0, 0.2)
            .help("A brood is complete when the ages that it lacks usually hold no more of the fish than this.")
            .group("Reading ages"),
    ],
    level: 0.95,
    examples: &[
        Example {
            name: "kenai",
            title: "Kenai River late-run Chinook, 1986–2006",
            note: "The total run by age, with the escapement. The SE of age 5 in 1991 is as printed, and is probably ten \
                   times too large. Data: Alaska Department of Fish and Game.",
            tables: &[("runs", include_str!("../../../examples/brood-table/kenai.csv"))],
            options: &[],
        },
        Example {
            name: "buskin",
            title: "Buskin River sockeye, broods of 1990–2012",
            note: "A published brood table, whose total for 2012 is a misprint. The report imputed the oldest ages of its \
                   last two broods. Data: Alaska Department of Fish and Game.",
            tables: &[("runs", include_str!("../../../examples/brood-table/buskin.csv"))],
            options: &[],
        },
    ],
    published: &[("return", "brood_return"), ("total_return", "brood_return"), ("return", "return_to_date")],
    slow: false,
    write_up: include_str!("write_up.txt"),
};
