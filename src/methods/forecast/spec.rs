//! The method's table, options and example.

use crate::fishery::components::names::speaks_of;
use crate::fishery::components::reviews::too_few;
use crate::fishery::{lexicon, predictors};
use crate::method::{Example, Method, OptionSpec, Topic};
use table::{ColumnSpec, Kind, TableSpec};

const YEARS: TableSpec = lexicon::table(
    "years",
    "Runs and predictors",
    "A row for each year, with its run and what was known before it. The last row has the predictors and no run.",
    &[
        ColumnSpec::new("year", Kind::Year, "The year of the run.").means(lexicon::YEARS),
        ColumnSpec::new("run", Kind::Amount, "The run, or whatever else is to be forecast.").means(&[
            lexicon::RUN,
            lexicon::RETURN,
            lexicon::TOTAL,
            lexicon::HARVEST,
            lexicon::NUMBER,
            lexicon::COUNT,
        ]),
    ],
)
.others(
    ColumnSpec::new(
        "predictor",
        Kind::Number,
        "Something known before the run, such as a juvenile index or a temperature.",
    )
    .likely(|header| {
        speaks_of(header, &[lexicon::CPUE, lexicon::SURROUNDINGS, lexicon::YOUNG, lexicon::JACKS, lexicon::RATE])
    }),
)
.best_with(&["predictor"])
.holds("runs and their predictors")
.listed_in(&["predictors"])
.unique(&["year"])
.reviews(&[too_few, predictors::marks])
.one_series(lexicon::STOCKS);

pub(crate) static METHOD: Method = Method {
    name: "forecast",
    title: "Forecast by regression",
    question: Topic::ThisSeason,
    summary: "Forecasts next year's run from any predictors, and ranks the models by how well they would have forecast past years.",
    tables: &[YEARS],
    options: &[
        OptionSpec::columns("predictors", "Predictors", "years")
            .help("Left alone, their combinations are tried, and the best is used."),
        OptionSpec::whole("tested_years", "Years to test on", Some(10.0), 3.0, 100.0)
            .help("The latest, each forecast from the years before it."),
        OptionSpec::whole("recent_years", "Years in the recent average", Some(5.0), 2.0, 100.0),
        OptionSpec::switch("scaled_limits", "Raise the limits with the forecast", false)
            .help("As Southeast Alaska does. More runs then fall below the lower limit than its level says.")
            .corrected("true", "The limits are raised with the forecast, so runs fall below the lower one too often."),
    ],
    level: 0.95,
    examples: &[Example {
        name: "simulated",
        title: "Simulated pink salmon, 1998–2025",
        note: "Simulated. The run follows the juvenile catch rate and the temperature, and rainfall has no effect.",
        tables: &[("years", include_str!("../../../examples/forecast/simulated.csv"))],
        options: &[],
    }],
    published: &[],
    slow: false,
    write_up: include_str!("write_up.txt"),
};
