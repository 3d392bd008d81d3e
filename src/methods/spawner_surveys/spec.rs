//! The method's table, options and example.

use super::options::{BlankEfficiency, CountError, Ends, Expansion};
use super::reviews;
use crate::fishery::daily::columns::expanded;
use crate::fishery::daily::read::{SEASON_START, YEARS_ARE};
use crate::fishery::daily::zeros::ZERO_DAYS;
use crate::fishery::lexicon;
use crate::fishery::spellings::SPELLINGS;
use crate::fishery::streams::STREAM;
use crate::fishery::vocabulary::names_a_stream;
use crate::method::{Example, Method, OptionSpec, Topic};
use table::{ColumnSpec, Kind, LogSpec, TableSpec};

const SURVEYS: TableSpec = lexicon::table(
    "surveys",
    "Surveys",
    "A row for each survey, with the live fish seen, or with a column of them for each stream.",
    &[
        ColumnSpec::new("date", Kind::Date, "The day of the survey.").means(&[lexicon::DATE]).unless(&["year"]),
        ColumnSpec::new("live", Kind::Amount, "The live fish seen. Leave it blank if they could not be counted.")
            .uncertain()
            .means(&[lexicon::LIVE, lexicon::COUNT, lexicon::ESCAPEMENT, lexicon::PEAK, lexicon::NUMBER]),
        STREAM.named_in(names_a_stream),
        ColumnSpec::new("year", Kind::Year, "The season, if the dates do not give it.")
            .optional()
            .means(lexicon::SEASONS),
        ColumnSpec::new("stream_life", Kind::Amount, "The days that a fish lives in the surveyed reach.")
            .optional()
            .uncertain()
            .means(&[lexicon::STREAM_LIFE])
            .usually(3.0, 45.0),
        ColumnSpec::new("observer_efficiency", Kind::Number, "The share of the fish present that are seen.")
            .optional()
            .uncertain()
            .means(&[lexicon::EFFICIENCY])
            .usually(0.2, 1.0),
        ColumnSpec::new("weir", Kind::Amount, "That stream and year's whole escapement, where a weir gave it.")
            .optional()
            .means(&[lexicon::WEIR, lexicon::ESCAPEMENT]),
    ],
)
.best_with(&["stream", "stream_life", "observer_efficiency"])
.holds("counts of live spawners")
.key(&["date", "year", "stream"])
.one_series(&[lexicon::STOCK, lexicon::SPECIES, lexicon::REACH])
.settings(&[YEARS_ARE])
.reviews(&[reviews::unread_stream, expanded])
.logs(&[
    LogSpec { title: "Surveys of one stream", columns: &["date", "live"], daily: false },
    LogSpec { title: "Surveys of several streams", columns: &["date", "stream", "live"], daily: false },
]);

const AREA: &[&str] = &["trapezoid", "gaussian"];

pub(crate) static METHOD: Method = Method {
    name: "spawner-surveys",
    title: "Spawner surveys",
    question: Topic::HowMany,
    summary: "Turns foot or aerial counts of live fish into escapement, allowing for error in the counts, stream life and observer efficiency.",
    tables: &[SURVEYS],
    options: &[
        OptionSpec::one_of::<Expansion>("Curve")
            .help("The Gaussian curve needs no rule for the ends, but the surveys must pass the peak."),
        OptionSpec::number("stream_life", "Stream life, days", None, 0.1, 365.0)
            .help("For surveys that do not give their own.")
            .when("curve", AREA),
        OptionSpec::number("stream_life_se", "SE of stream life", None, 0.0, 365.0).when("curve", AREA),
        OptionSpec::number("observer_efficiency", "Observer efficiency", Some(1.0), 0.01, 2.0)
            .help("0.8 if four fish in five are seen.")
            .when("curve", AREA),
        OptionSpec::number("observer_efficiency_se", "SE of observer efficiency", None, 0.0, 2.0).when("curve", AREA),
        OptionSpec::number("factor", "Expansion factor", None, 0.01, 1e4)
            .help("Left empty, it is calibrated on the column weir.")
            .when("curve", &["peak"]),
        OptionSpec::number("factor_se", "SE of the factor", None, 0.0, 1e4)
            .help("Of one year's factor, and not of their mean.")
            .when("curve", &["peak"]),
        OptionSpec::one_of::<Ends>("Beyond the first and last survey")
            .when("curve", &["trapezoid"])
            .group("Ends and errors"),
        OptionSpec::date("first_zero", "No fish on", None)
            .help("In place of the rule for the start.")
            .when("curve", &["trapezoid"])
            .group("Ends and errors"),
        OptionSpec::date("last_zero", "No fish left on", None)
            .help("In place of the rule for the end.")
            .when("curve", &["trapezoid"])
            .group("Ends and errors"),
        OptionSpec::number("count_cv", "CV of a count", None, 0.0, 5.0)
            .help("Left empty, it is measured from the counts' scatter about a Gaussian curve.")
            .when("curve", AREA)
            .group("Ends and errors"),
        OptionSpec::one_of::<CountError>("The counts' error, where none is given")
            .help("Millar et al. (2012) use the scatter alone.")
            .corrected(
                "scatter",
                "A curve passes close to a few counts whatever their error, so the intervals are too narrow.",
            )
            .when("curve", AREA)
            .group("Ends and errors"),
        OptionSpec::one_of::<BlankEfficiency>("A blank efficiency").when("curve", AREA).group("Ends and errors"),
        ZERO_DAYS.when("curve", AREA).group("Ends and errors"),
        SPELLINGS.group("Ends and errors"),
        SEASON_START.group("Ends and errors"),
    ],
    level: 0.95,
    examples: &[Example {
        name: "simulated",
        title: "Two simulated streams, 2019–2024",
        note: "Simulated weekly foot surveys, with a stream life of 12 days and four fish in five seen.",
        tables: &[("surveys", include_str!("../../../examples/spawner-surveys/simulated.csv"))],
        options: &[
            ("curve", "gaussian"),
            ("stream_life", "12"),
            ("stream_life_se", "1.5"),
            ("observer_efficiency", "0.8"),
            ("observer_efficiency_se", "0.08"),
        ],
    }],
    published: &[],
    slow: false,
    write_up: include_str!("write_up.txt"),
};
