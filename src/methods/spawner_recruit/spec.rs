//! The method's tables, options and examples.

use super::options::{FitBy, Runs};
use crate::fishery::components::harvests::beside_the_count;
use crate::fishery::components::reviews::too_few;
use crate::fishery::goals::curve::Model;
use crate::fishery::goals::{options as shared, productivity, review, simulation};
use crate::fishery::{ages, broods, lexicon, one_age, predictors};
use crate::method::{Example, Method, OptionSpec, Topic};
use table::{ColumnSpec, Kind, TableSpec};

const fn bayesian(option: OptionSpec) -> OptionSpec {
    option.when("fit", &["bayesian"])
}

const BROODS: TableSpec = lexicon::table(
    "broods",
    "Broods",
    "One row for each brood year, with its spawners and their return, in total or by age.",
    &[
        ColumnSpec::new("brood_year", Kind::Year, "The year of spawning. AR(1) errors need it.").optional().means(&[
            lexicon::BROOD_YEAR,
            lexicon::YEAR,
            lexicon::RUN_YEAR,
        ]),
        ColumnSpec::new("spawners", Kind::Amount, "The fish that spawned.")
            .means(&[lexicon::ESCAPEMENT, lexicon::WEIR])
            .uncertain(),
        ColumnSpec::new("return", Kind::Amount, "All their adult offspring, harvested or not.")
            .optional()
            .means(&[lexicon::RETURN, lexicon::TOTAL])
            .main()
            .unless(&["published_return", "total_run", "harvest"])
            .uncertain(),
        ColumnSpec::new("published_return", Kind::Amount, "A report's total, used where return is not given.")
            .optional(),
        ColumnSpec::new(
            "harvest",
            Kind::Amount,
            "That calendar year's harvest. With return_age it stands in for the returns.",
        )
        .optional()
        .means(&[lexicon::HARVEST]),
        ColumnSpec::new("total_run", Kind::Amount, "That calendar year's run, in place of the harvest.")
            .optional()
            .means(&[lexicon::RUN]),
        ColumnSpec::new("harvest_rate", Kind::Proportion, "The share of that run that was taken, in place of either.")
            .means(&[lexicon::HARVEST_RATE])
            .optional(),
    ],
)
.with_covariates()
.holds("spawners and returns")
.about(&["return", "age", "harvest", "total_run"])
.best_with(&["return", "age"])
.others(
    ColumnSpec::new(
        "age",
        Kind::Amount,
        "The return at one age, headed like age5 or 1.3. Summed if no total is given.",
    )
    .summed()
    .heads(ages::is_age)
    .likely(ages::names_an_age),
)
.unique(&["brood_year"])
.one_series(lexicon::STOCKS)
.settings(&[ages::AGES, ages::WHOLE_AGES, ages::FRESHWATER, broods::ZEROS])
.reviews(&[
    broods::reviews::spawners_by_age,
    broods::reviews::taken_at_sea,
    ages::review_unnamed,
    ages::review_sets,
    beside_the_count,
    broods::reviews::run_as_return,
    broods::reviews::yearly_harvests,
    too_few,
    predictors::marks,
    ages::review_rest,
]);

const BUSKIN: &[(&str, &str)] = &[("broods", include_str!("../../../examples/spawner-recruit/buskin.csv"))];

const DRIFT: &[(&str, &str)] = &[("broods", include_str!("../../../examples/spawner-recruit/drift.csv"))];

const BUSKIN_NOTE: &str = "The last two returns include ages that the report imputed. \
                           Data: Alaska Department of Fish and Game.";

pub(crate) static METHOD: Method = Method {
    name: "spawner-recruit",
    title: "Spawner–recruit",
    question: Topic::WhatGoal,
    summary: "Fits a curve to each brood's spawners and return, and estimates the escapement that gives the most yield.",
    tables: &[BROODS, review::GOALS],
    options: &[
        OptionSpec::one_of::<Model>("Curve")
            .help("Ricker returns fall at high escapement; Beverton–Holt returns level off."),
        OptionSpec::one_of::<FitBy>("Fit")
            .help("Intervals come from a bootstrap, the profile likelihood and the posterior, in that order."),
        OptionSpec::one_of::<Runs>("Runs of good and bad years").help("By default the estimate is the plain fit's, and its interval allows for autocorrelation.")
.corrected("false", "The years are taken as independent, so the intervals are too narrow if good and bad ones come in runs.").when("productivity", &["constant"]),
        shared::GOAL_LOWER,
        shared::GOAL_UPPER,
        shared::MSY.when("model", &["ricker"]),
        shared::BIAS_CORRECTION,
        OptionSpec::SMALL_SAMPLE.when("fit", &["likelihood"]),
        OptionSpec::number("shared_cv", "CV that all years share", None, 0.0, 10.0)
            .help("Such as that of one expansion factor. It widens the intervals.")
            .group("Measurement"),
        one_age::RETURN_AGE,
        one_age::LINE,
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
        OptionSpec::list("maturity", "Share of a brood at each age", None)
            .help("Such as 4=0.3; 5=0.7, where the table has no ages.")
            .group("Simulating goals")
            .redraws(),
        bayesian(shared::LN_ALPHA_RANGE),
        bayesian(shared::LN_ALPHA_MEAN),
        bayesian(shared::LN_ALPHA_SD),
        bayesian(shared::BETA_MEAN),
        bayesian(shared::BETA_SD),
        bayesian(shared::PRECISION_SHAPE),
        bayesian(shared::PRECISION_RATE),
        bayesian(shared::PHI_MIN),
        bayesian(shared::PHI_MAX),
        OptionSpec::whole("refits", "Bootstrap refits", Some(2000.0), 100.0, 20_000.0)
            .group("Simulation")
            .when("fit", &["least-squares", "likelihood"]),
        bayesian(shared::CHAINS),
        bayesian(shared::DRAWS),
        bayesian(shared::WARM_UP),
        bayesian(shared::ACCEPTANCE),
        OptionSpec::SEED,
        simulation::SIMULATE,
        OptionSpec::SENSITIVITY,
    ],
    level: 0.95,
    examples: &[
        Example {
            name: "buskin",
            title: "Buskin River sockeye, broods 1990–2012",
            note: BUSKIN_NOTE,
            tables: BUSKIN,
            options: &[("goal_lower", "5000"), ("goal_upper", "8000")],
        },
        Example {
            name: "buskin-likelihood",
            title: "Buskin River sockeye, with profile likelihoods",
            note: BUSKIN_NOTE,
            tables: BUSKIN,
            options: &[("fit", "likelihood"), ("goal_lower", "5000"), ("goal_upper", "8000")],
        },
        Example {
            name: "drift",
            title: "A simulated stock whose productivity falls",
            note: "Simulated. ln α drifts from about 2 to 1, and warm seas lower it further.",
            tables: DRIFT,
            options: &[("fit", "likelihood"), ("productivity", "random-walk"), ("covariates", "temperature")],
        },
        Example {
            name: "review",
            title: "Buskin River sockeye, reviewing a goal",
            note: "The broods are the Alaska Department of Fish and Game's. The history of the goal is made up for this example.",
            tables: &[BUSKIN[0], ("goals", include_str!("../../../examples/spawner-recruit/goals.csv"))],
            options: &[("last_brood", "2006"), ("simulate", "true"), ("maturity", "4=0.25; 5=0.65; 6=0.1")],
        },
    ],
    published: &[],
    slow: false,
    write_up: include_str!("write_up.txt"),
};
