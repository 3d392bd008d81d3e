//! The method's tables, options and examples.

use super::options::VariancesFrom;
use crate::fishery::components::names::speaks_of;
use crate::fishery::components::{indices, reviews, sums};
use crate::fishery::lexicon;
use crate::method::{Example, Method, OptionSpec, Topic};
use std::ops::RangeInclusive;
use table::{ColumnSpec, Concept, Kind, TableSpec};

pub(super) const WEIGHTS: RangeInclusive<f64> = 1e-3..=1e3;

const WEIGHTED: &[&str] = &["automatic", "weights"];

const YEAR: ColumnSpec = ColumnSpec::new("year", Kind::Year, "The year of the run.").means(lexicon::YEARS);

const fn harvest(name: &'static str, help: &'static str, concepts: &'static [&Concept]) -> ColumnSpec {
    ColumnSpec::new(name, Kind::Amount, help).optional().uncertain().means(concepts)
}

const fn weight(name: &'static str, title: &'static str, default: f64) -> OptionSpec {
    OptionSpec::number(name, title, Some(default), *WEIGHTS.start(), *WEIGHTS.end())
        .help("A relative standard deviation, so a smaller weight counts for more.")
        .group("Weights")
        .when("variances", WEIGHTED)
}

const ANNUAL: TableSpec = lexicon::table(
    "annual",
    "Harvest and escapement indices",
    "One row for each year, with its harvests and a column for each weir or sonar. Leave a missed count blank.",
    &[
        YEAR,
        harvest("commercial", "Commercial harvest.", &[lexicon::COMMERCIAL]),
        harvest("subsistence", "Subsistence harvest.", &[lexicon::SUBSISTENCE]),
        harvest("sport", "Sport harvest.", &[lexicon::SPORT]),
        harvest("personal_use", "Personal use harvest.", &[lexicon::PERSONAL_USE]),
        harvest("harvest", "Any harvest that is not in another column.", &[lexicon::HARVEST]),
    ],
)
.others(
    ColumnSpec::new("index", Kind::Amount, "Spawners counted at one weir, tower or sonar.")
        .uncertain()
        .likely(|header| speaks_of(header, &[lexicon::WATERS, lexicon::WEIR, lexicon::SONAR])),
)
.unique(&["year"])
.one_series(lexicon::STOCKS)
.listed_in(&["indices"])
.reviews(&[indices::not_indices, sums::exact, indices::harvests_among_indices, reviews::units]);

const WEEKLY: TableSpec = lexicon::table(
    "weekly",
    "Weekly catch and effort",
    "One row for each week, with the catch, the effort and the share of the run that was present.",
    &[
        YEAR,
        ColumnSpec::new("week", Kind::Text, "The week or other period.").means(&[lexicon::WEEK]),
        ColumnSpec::new("catch", Kind::Amount, "Fish caught that week.").means(&[lexicon::HARVEST]),
        ColumnSpec::new("effort", Kind::Amount, "Fishing effort, such as permits × hours.").means(&[lexicon::EFFORT]),
        ColumnSpec::new("run_proportion", Kind::Proportion, "The week's share of the run.")
            .optional()
            .means(&[lexicon::PROPORTION, lexicon::TIMING]),
        ColumnSpec::new("cpue", Kind::Amount, "Test-fishery CPUE for every week of the run, in place of the share.")
            .optional()
            .means(&[lexicon::CPUE]),
        ColumnSpec::new("stratum", Kind::Text, "Weeks with the same name share a catchability.")
            .optional()
            .means(&[lexicon::STRATUM, lexicon::CATCHABILITY]),
    ],
)
.unique(&["year", "week", "stratum"])
.optional();

const TOTALS: TableSpec = lexicon::table(
    "totals",
    "Independent total-run estimates",
    "The years in which the whole run was estimated another way. They set the scale of all the others.",
    &[
        YEAR,
        ColumnSpec::new("total_run", Kind::Amount, "Harvest plus escapement.").uncertain().means(&[
            lexicon::RUN,
            lexicon::TOTAL,
            lexicon::NUMBER,
            lexicon::ESTIMATE,
        ]),
    ],
)
.unique(&["year"])
.optional();

const COMPARISONS: TableSpec = lexicon::table(
    "comparisons",
    "Other reconstructions",
    "Total runs from other studies, one column for each. They are drawn over these and are not fitted.",
    &[YEAR],
)
.others(ColumnSpec::new("series", Kind::Amount, "One study's total runs."))
.unique(&["year"])
.optional();

pub(crate) static METHOD: Method = Method {
    name: "run-reconstruction",
    title: "Run reconstruction",
    question: Topic::HowMany,
    summary: "Estimates every year's total run from counts on a few tributaries, catch and effort, and a few whole-run estimates.",
    tables: &[ANNUAL, WEEKLY, TOTALS, COMPARISONS],
    options: &[
        OptionSpec::columns("indices", "Indices to use", "annual").help("All of them, unless some are chosen."),
        OptionSpec::one_of::<VariancesFrom>("Variances")
            .help("Each count and total-run estimate carries its own SE, except with fixed weights alone.")
            .corrected("weights", "Fixed weights ignore any SEs of the counts and the total-run estimates."),
        weight("index_weight", "Weight of the indices", 1.0),
        weight("catch_weight", "Weight of the weekly catches", 2.0),
        weight("total_weight", "Weight of the total-run estimates", 0.5)
            .help("A relative standard deviation. Any SEs take its place."),
        OptionSpec::list("own_weights", "Indices with their own weight", None)
            .help("Such as Aniak=0.5; George=2.")
            .group("Weights")
            .when("variances", WEIGHTED),
        OptionSpec::number("total_cv", "CV of a total-run estimate with no SE", Some(0.2), 0.001, 10.0)
            .when("variances", &["automatic", "estimated"]),
        OptionSpec::list("catchability_from", "Years in which catchability changes", None)
            .help("Each year listed starts a new stratum.")
            .group("Fitting"),
        OptionSpec::number("start_catchability", "Starting catchability", None, 1e-13, 1e6)
            .help("Leave it empty to start from the data.")
            .group("Fitting"),
        OptionSpec::SMALL_SAMPLE.group("Fitting"),
        OptionSpec::SEED,
        OptionSpec::SENSITIVITY,
    ],
    level: 0.95,
    examples: &[Example {
        name: "kuskokwim",
        title: "Kuskokwim River chum, 1988–2007",
        note: "An illustration only: the report's authors call the four total-run estimates subjective and most likely \
               inaccurate, and those set the scale of every year. Data: Alaska Department of Fish and Game, with run \
               timing from its Bethel test fishery.",
        tables: &[
            ("annual", include_str!("../../../examples/run-reconstruction/kuskokwim-annual.csv")),
            ("weekly", include_str!("../../../examples/run-reconstruction/kuskokwim-weekly.csv")),
            ("totals", include_str!("../../../examples/run-reconstruction/kuskokwim-totals.csv")),
        ],
        options: &[("small_sample", "false")],
    }],
    published: &[],
    slow: false,
    write_up: include_str!("write_up.txt"),
};
