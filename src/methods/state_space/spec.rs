//! The method's tables, options and examples.

use super::options::{AgesAre, HarvestRatePrior};
use crate::fishery::components::{harvests, indices, sums};
use crate::fishery::goals::options::{self as shared, shape};
use crate::fishery::goals::{productivity, review, simulation};
use crate::fishery::{ages, lexicon, one_age, shared_errors};
use crate::method::{Example, Method, OptionSpec, Topic};
use table::{ColumnSpec, Concept, Kind, TableSpec};

const YEAR: ColumnSpec = ColumnSpec::new("year", Kind::Year, "The calendar year of the run.").means(lexicon::YEARS);

const fn measured(name: &'static str, help: &'static str, concepts: &'static [&Concept]) -> ColumnSpec {
    ColumnSpec::new(name, Kind::Amount, help).optional().uncertain().means(concepts)
}

const YEARS: TableSpec = lexicon::table(
    "years",
    "Years",
    "One row for each calendar year, with its escapement or inriver run, its harvest, and the fish aged. \
     Any cell may be blank.",
    &[
        YEAR,
        measured("escapement", "The fish that spawned.", &[lexicon::ESCAPEMENT, lexicon::WEIR]),
        measured(
            "harvest",
            "All harvest that is not in harvest_below.",
            &[
                lexicon::HARVEST,
                lexicon::HARVEST_ABOVE,
                lexicon::COMMERCIAL,
                lexicon::SUBSISTENCE,
                lexicon::SPORT,
                lexicon::PERSONAL_USE,
                lexicon::GEAR,
            ],
        ),
        measured("inriver_run", "The fish counted between two fisheries.", &[lexicon::INRIVER, lexicon::SONAR]),
        measured("total_run", "The whole run, before any harvest.", &[lexicon::RUN]),
        measured(
            "harvest_below",
            "Harvest before the inriver count. With no SE it is taken as known.",
            &[lexicon::HARVEST_BELOW],
        ),
        ColumnSpec::new("permits_returned", Kind::Proportion, "The share of permits that harvest_below reports.")
            .optional(),
        ColumnSpec::new("effective_sample_size", Kind::Amount, "The simple random sample that the ages are worth.")
            .optional()
            .means(&[lexicon::EFFECTIVE_SIZE, lexicon::SAMPLE_SIZE]),
    ],
)
.with_covariates()
.holds("counts, harvests and ages")
.about(&["age"])
.others(
    ColumnSpec::new("age", Kind::Amount, "Counts or shares of the run by age, headed like age5 or 1.3.")
        .heads(ages::is_age)
        .likely(ages::names_an_age),
)
.unique(&["year"])
.one_series(lexicon::STOCKS)
.settings(ages::SETTINGS)
.reviews(harvests::BY_AGE);

const INDICES: TableSpec = lexicon::table(
    "indices",
    "Escapement indices",
    "Counts that rise and fall with escapement, such as aerial surveys, one column for each.",
    &[YEAR],
)
.others(ColumnSpec::new("index", Kind::Amount, "An index. Without a CV, its error is estimated.").uncertain())
.unique(&["year"])
.one_series(lexicon::STOCKS)
.reviews(&[indices::not_indices, sums::exact])
.optional();

const CALIBRATION: TableSpec = lexicon::table(
    "calibration",
    "Sonar calibration",
    "One row for each run that was measured both by the usual sonar and by a better method.",
    &[
        ColumnSpec::new("sonar", Kind::Amount, "The usual estimate.").means(&[
            lexicon::SONAR,
            lexicon::PUBLISHED,
            lexicon::COUNT,
        ]),
        ColumnSpec::new("reference", Kind::Amount, "The better method's estimate, with its CV or SE.")
            .means(&[lexicon::MIXTURE])
            .uncertain(),
    ],
)
.one_series(lexicon::STOCKS)
.optional();

const ON: &[&str] = &["true"];

pub(crate) static METHOD: Method = Method {
    name: "state-space",
    title: "State-space spawner–recruit",
    question: Topic::WhatGoal,
    summary: "Estimates the escapement that gives the most yield from yearly counts, harvests and ages, allowing for \
              error in each.",
    tables: &[YEARS, INDICES, CALIBRATION, shared_errors::TABLE, review::GOALS],
    options: &[
        shared::GOAL_LOWER,
        shared::GOAL_UPPER,
        shared::MSY,
        shared::BIAS_CORRECTION,
        one_age::RETURN_AGE,
        one_age::LINE,
        OptionSpec::whole("second_maturity_from", "Second maturity schedule from", None, 0.0, 9999.0)
            .help("The first brood year that matures on a new schedule.")
            .group("Ages"),
        OptionSpec::whole("youngest_age", "Youngest age", None, 1.0, 12.0)
            .help("Younger fish are pooled with it. Left empty, ages with under 2% of the fish are pooled.")
            .group("Ages"),
        OptionSpec::whole("oldest_age", "Oldest age", None, 1.0, 12.0)
            .help("Older fish are pooled with it.")
            .group("Ages"),
        OptionSpec::number("effective_sample_size", "Effective sample size", None, 1.0, 10_000.0)
            .help("For each year that does not give its own. Left empty, it is the fish aged.")
            .group("Ages"),
        OptionSpec::one_of::<AgesAre>("The age columns hold").group("Ages"),
        OptionSpec::number("assumed_cv", "CV where none is given", Some(0.1), 0.001, 3.0).group("Measurement"),
        OptionSpec::switch("weir_coverage", "The weir misses some fish", false)
            .help("Each year's escapement count covers an unknown share of the spawners.")
            .group("Measurement"),
        OptionSpec::switch("uncertain_cv", "Estimate the CV of the counts", false)
            .help("For a sonar whose error is not well known. A calibration table also turns this on.")
            .group("Measurement"),
        OptionSpec::whole("uncertain_cv_from", "Estimate that CV from", None, 0.0, 9999.0)
            .help("Earlier years keep the CVs that they are given.")
            .group("Measurement"),
        productivity::PRODUCTIVITY,
        productivity::COVARIATES,
        productivity::COVARIATE_LAG,
        productivity::PERIOD_FROM,
        productivity::PERIOD_TO,
        productivity::COVARIATE_VALUES,
        review::LAST_BROOD,
        simulation::CANDIDATES,
        simulation::AIM,
        simulation::YEARS,
        simulation::ASSESSMENT_CV,
        simulation::FISHING_CV,
        simulation::PROCESS_ERROR,
        simulation::SHORT_YEARS,
        shared::LN_ALPHA_RANGE,
        shared::LN_ALPHA_MEAN,
        shared::LN_ALPHA_SD,
        shared::BETA_MEAN,
        shared::BETA_SD,
        shared::PRECISION_SHAPE,
        shared::PRECISION_RATE,
        shared::PHI_MIN,
        shared::PHI_MAX,
        OptionSpec::one_of::<HarvestRatePrior>("Harvest rates")
            .help("Counts are noisy when their median CV is 0.15 or more.")
            .group("Priors"),
        shape("harvest_rate_prior_a", "Harvest rate: a", 1.0).help("Of a beta(a, b) prior."),
        shape("harvest_rate_prior_b", "Harvest rate: b", 1.0),
        shape("early_prior_shape", "Early returns: shape", 0.1)
            .help("Of a gamma prior on the precision of ln R, for broods spawned before the first year."),
        shape("early_prior_rate", "Early returns: rate", 0.1),
        shape("concentration_prior_min", "Maturity: least D", 1.0).help("1/√D is uniform."),
        shape("coverage_prior_a", "Weir coverage: a", 30.0).help("Of a beta(a, b) prior.").when("weir_coverage", ON),
        shape("coverage_prior_b", "Weir coverage: b", 1.0).when("weir_coverage", ON),
        shape("unreturned_prior_a", "Unreturned permits: a", 5.6)
            .help("Of a beta(a, b) prior on their harvest, relative to a returned permit's."),
        shape("unreturned_prior_b", "Unreturned permits: b", 3.0),
        shape("cv_prior_shape", "Count variance: shape", 10.5)
            .help("Of an inverse gamma prior. A calibration table takes its place.")
            .when("uncertain_cv", ON),
        shape("cv_prior_scale", "Count variance: scale", 0.5).when("uncertain_cv", ON),
        shared::CHAINS,
        shared::DRAWS,
        shared::WARM_UP,
        shared::ACCEPTANCE,
        OptionSpec::SEED,
        simulation::SIMULATE,
        OptionSpec::SENSITIVITY,
    ],
    level: 0.95,
    examples: &[
        Example {
            name: "buskin",
            title: "Buskin River sockeye, 1990–2017",
            note: "Weir counts, with harvests and ages rebuilt from the report's tables. The 300 aged fish a year and \
                   the harvest CVs are assumed. Data: Alaska Department of Fish and Game.",
            tables: &[("years", include_str!("../../../examples/state-space/buskin.csv"))],
            options: &[
                ("msy", "hilborn"),
                ("ln_alpha_prior", "positive"),
                ("goal_lower", "5000"),
                ("goal_upper", "8000"),
            ],
        },
        Example {
            name: "kenai",
            title: "Kenai River late-run Chinook, 1986–2006",
            note: "Inriver runs between two fisheries, rebuilt from the report's tables. The 300 aged fish a year and \
                   the sonar CV are assumed. Data: Alaska Department of Fish and Game.",
            tables: &[("years", include_str!("../../../examples/state-space/kenai.csv"))],
            options: &[
                ("msy", "hilborn"),
                ("second_maturity_from", "1991"),
                ("ln_alpha_prior", "positive"),
                ("harvest_rate_prior", "fixed"),
                ("goal_lower", "17800"),
                ("goal_upper", "35700"),
            ],
        },
        Example {
            name: "simulated",
            title: "A simulated stock with every kind of data",
            note: "Simulated with ln α 1.7, β 0.0001, σ 0.3 and φ 0.3. It has gaps, a year with no fishing, unreturned \
                   permits, two indices, and from 2006 a counter whose error is calibrated.",
            tables: &[
                ("years", include_str!("../../../examples/state-space/simulated-years.csv")),
                ("indices", include_str!("../../../examples/state-space/simulated-indices.csv")),
                ("calibration", include_str!("../../../examples/state-space/simulated-calibration.csv")),
            ],
            options: &[("weir_coverage", "true"), ("uncertain_cv", "true"), ("uncertain_cv_from", "2006")],
        },
        Example {
            name: "pink",
            title: "Simulated pink salmon of odd years",
            note: "Simulated with ln α 1.6, β 0.000002 and σ 0.5. There are no fish in even years.",
            tables: &[("years", include_str!("../../../examples/state-space/pink.csv"))],
            options: &[("return_age", "2")],
        },
    ],
    published: &[],
    slow: true,
    write_up: include_str!("write_up.txt"),
};
