//! The method's tables, options and examples.

use crate::fishery::broods::ZEROS;
use crate::fishery::daily::{read, series};
use crate::fishery::lexicon;
use crate::fishery::spellings::SPELLINGS;
use crate::method::{Example, Method, OptionSpec, Topic};
use table::{ColumnSpec, Kind, TableSpec};

const fn optional(name: &'static str, kind: Kind, help: &'static str) -> ColumnSpec {
    ColumnSpec::new(name, kind, help).optional()
}

const CPUE: TableSpec = lexicon::table(
    "cpue",
    "This season's test fishing",
    "One row for each day with its CPUE, or for each set with its CPUE or its catch and net times.",
    &[
        ColumnSpec::new("date", Kind::Date, "The day fished.").means(&[lexicon::DATE]),
        optional("station", Kind::Text, "The station, when each row is one set.").means(&[lexicon::SITE]),
        optional("cpue", Kind::Amount, "Fish per 100 fathoms of net per hour.")
            .means(&[lexicon::CPUE, lexicon::INDEX])
            .main()
            .unless(&["cumulative_cpue", "catch"]),
        optional("cumulative_cpue", Kind::Amount, "The running sum of CPUE.")
            .means(&[lexicon::CUMULATIVE_CPUE, lexicon::CUMULATIVE]),
        optional("stations", Kind::Count, "How many stations a day's row sums.")
            .means(&[lexicon::STATIONS])
            .usually(2.0, 12.0),
        optional("catch", Kind::Amount, "Fish caught in the set.").means(&[
            lexicon::HARVEST,
            lexicon::NUMBER,
            lexicon::COUNT,
        ]),
        optional("fathoms", Kind::Amount, "The length of net.")
            .means(&[lexicon::FATHOMS])
            .units(lexicon::IN_FATHOMS)
            .usually(10.0, 400.0),
        optional("start_out", Kind::Text, "The time at which setting began.").means(&[lexicon::SET_START]),
        optional("full_out", Kind::Text, "The time at which the net was fully out.").means(&[lexicon::SET_END]),
        optional("start_in", Kind::Text, "The time at which hauling began.").means(&[lexicon::HAUL_START]),
        optional("full_in", Kind::Text, "The time at which the net was fully in.").means(&[lexicon::HAUL_END]),
        optional("fishing_minutes", Kind::Amount, "Mean fishing time, in place of the four times.")
            .means(&[lexicon::MINUTES])
            .units(lexicon::IN_MINUTES)
            .time()
            .usually(5.0, 240.0),
    ],
)
.holds("test-fishery catches")
.key(&["date", "station"])
.one_series(lexicon::STOCKS)
.settings(&[series::COUNTS_ARE, ZEROS]);

const CURVES: TableSpec = lexicon::table(
    "curves",
    "Past timing curves",
    "One row for each year, with a and b of its curve 1 / (1 + exp(−(a + b × day))).",
    &[
        ColumnSpec::new("year", Kind::Year, "The year of the curve.").means(lexicon::YEARS),
        optional("final_cpue", Kind::Amount, "That year's CPUE.").means(&[lexicon::FINAL_CPUE]),
        optional("adjusted_final_cpue", Kind::Amount, "The same, allowing for fish that came after the last day.")
            .means(&[lexicon::ADJUSTED_CPUE]),
        ColumnSpec::new("a", Kind::Number, "The intercept.").means(&[lexicon::INTERCEPT]),
        ColumnSpec::new("b", Kind::Number, "The slope for each day.").means(&[lexicon::SLOPE]),
    ],
)
.unique(&["year"])
.optional();

const PARTS: TableSpec = lexicon::table(
    "run_parts",
    "Parts of the run",
    "Harvests and escapements, by day or as totals, from which to build the run to date.",
    &[
        optional("date", Kind::Date, "When the fish were caught or counted. Leave it blank for a total to date.")
            .means(&[lexicon::DATE]),
        ColumnSpec::new("kind", Kind::Text, "Commercial, sport, personal use, subsistence, escapement or residual.")
            .means(&[lexicon::KIND, lexicon::COMPONENT]),
        ColumnSpec::new("fish", Kind::Amount, "The number for that date alone, not a running sum.")
            .means(&[lexicon::NUMBER, lexicon::COUNT]),
        optional("expansion", Kind::Amount, "What a weir's count is multiplied by to stand for its river.")
            .means(&[lexicon::FACTOR]),
        optional("lag", Kind::Count, "Days that fish take to get there from the transect.").means(&[lexicon::LAG]),
        optional(
            "exploitation_rate",
            Kind::Proportion,
            "The share of the fish in the district that a fishing period took.",
        )
        .means(&[lexicon::HARVEST_RATE]),
    ],
)
.one_series(&[lexicon::SPECIES])
.optional();

const PROPORTIONS: TableSpec = lexicon::table(
    "proportions",
    "Genetic proportions",
    "One row for each stock in each mixture. A mixture with no dates or station stands for the whole season.",
    &[
        optional("mixture", Kind::Text, "The mixture's name, which may be its dates or station."),
        optional("dates", Kind::Date, "The days that it stands for.").means(&[lexicon::DATE]),
        optional("station", Kind::Text, "The station that it stands for."),
        ColumnSpec::new("group", Kind::Text, "The stock or reporting group.").means(&[lexicon::STOCK, lexicon::GROUP]),
        ColumnSpec::new("proportion", Kind::Proportion, "The group's share of the mixture.").uncertain(),
        optional("lower", Kind::Proportion, "The lower limit of that share.").means(&[lexicon::LOWER_LIMIT]),
        optional("upper", Kind::Proportion, "The upper limit.").means(&[lexicon::UPPER_LIMIT]),
        optional("level", Kind::Proportion, "The level of those limits, so that they can be put at this analysis's."),
    ],
)
.optional();

const PAST_SEASONS: TableSpec = read::table(
    "past_seasons",
    "Past seasons",
    "Daily CPUE of past years, to test both projections on, and to fit curves to if there are none.",
)
.optional();

const PAST_RUNS: TableSpec = lexicon::table(
    "past_runs",
    "Past total runs",
    "One row for each year, or for each date on which a past run was projected, to measure the errors in fish.",
    &[
        ColumnSpec::new("year", Kind::Year, "The year of the run.").means(lexicon::YEARS),
        ColumnSpec::new("total_run", Kind::Amount, "What the run came to. Once for each year will do.")
            .means(&[lexicon::RUN]),
        optional("date", Kind::Date, "The day of the projection.").means(&[lexicon::DATE]),
        optional("projection", Kind::Amount, "The total run that was projected then.")
            .means(&[lexicon::ESTIMATE, lexicon::PLAN]),
        optional("run_to_date", Kind::Amount, "The run by that day, to turn the past seasons' hindcasts into fish."),
    ],
)
.unique(&["year", "date"])
.optional();

pub(super) const TABLES: &[TableSpec] = &[CPUE, CURVES, PARTS, PROPORTIONS, PAST_SEASONS, PAST_RUNS];

const fn fish(name: &'static str, title: &'static str, least: f64) -> OptionSpec {
    OptionSpec::number(name, title, None, least, read::MOST_FISH)
}

const STOCK: &str = "One stock and its tiers";
const FORECAST: &str = "Preseason forecast";
const AFTER: &str = "After the season";
const READING: &str = "Reading the tables";

pub(super) const OPTIONS: &[OptionSpec] = &[
    OptionSpec::date("through", "Data through", None).help("Leave it empty to use the last day fished."),
    fish("run_to_date", "Run to date", 1e-9).help(
        "Harvest, escapement and fish still in the district on that day. Leave it empty to build it from its parts.",
    ),
    OptionSpec::switch("interpolate", "Interpolate missed days and stations", false),
    OptionSpec::switch("calibrate", "Calibrate the interval on past seasons", true)
        .help("Widens it by as much as their hindcasts needed.")
        .group(READING),
    fish("stock_to_date", "The stock's run to date", 0.0).group(STOCK),
    OptionSpec::number("stock_share", "The stock's share of the fish to come", None, 0.001, 1.0).group(STOCK),
    fish("accounted_to_date", "All stocks caught or escaped to date", 0.0)
        .help("The run to date without the fish still in the district.")
        .group(STOCK),
    OptionSpec::text("thresholds", "Management thresholds", None)
        .help("Such as 2,300,000; 4,600,000. With no stock they are for the whole run.")
        .group(STOCK),
    fish("forecast", "Forecast of the total run", 1.0)
        .help("It is used only in the projection from all curves.")
        .group(FORECAST),
    OptionSpec::number("forecast_cv", "Its CV", Some(0.35), 0.05, 5.0)
        .help("Judge it from the errors of past forecasts.")
        .group(FORECAST),
    OptionSpec::switch("season_over", "The season is over", false)
        .help("Adjusts the final CPUE from the parts of the run, and fits this year's curve.")
        .group(AFTER),
    fish("adjusted_final_cpue", "Adjusted final CPUE", 0.0).help("Give it if it is already known.").group(AFTER),
    OptionSpec::date("day_one", "Day 1 of the curves", Some("24 June")).group(READING),
    OptionSpec::whole("year", "Year of this season", None, 1.0, 9_999.0)
        .help("For dates with no year. Its own curve is left out.")
        .group(READING),
    OptionSpec::number("fathoms", "Fathoms of net", None, 1.0, 1e4)
        .help("For sets that do not give it.")
        .group(READING),
    OptionSpec::number("unmonitored", "Escapement to unmonitored streams", Some(0.15), 0.0, 10.0)
        .help("As a share of that to the monitored ones.")
        .group(READING),
    read::COUNTS_ARE.help("For the table of past seasons.").group(READING),
    read::SPECIES.help("For past seasons of several species.").group(READING),
    SPELLINGS.group(READING),
];

const COOK_INLET_CURVES: (&str, &str) =
    ("curves", include_str!("../../../examples/test-fishery/cook-inlet-curves.csv"));

pub(super) const EXAMPLES: &[Example] = &[
    Example {
        name: "cook-inlet",
        title: "Upper Cook Inlet sockeye on 23 July 2014",
        note: "The southern offshore test fishery, with the Kenai River as the stock. The run came to 5.28 million, \
               and the Kenai's to 3.28 million. Data: Alaska Department of Fish and Game.",
        tables: &[("cpue", include_str!("../../../examples/test-fishery/cook-inlet-23-july.csv")), COOK_INLET_CURVES],
        options: &[
            ("run_to_date", "3834522"),
            ("accounted_to_date", "3610000"),
            ("stock_to_date", "1800000"),
            ("stock_share", "0.7"),
            ("thresholds", "2,300,000; 4,600,000"),
        ],
    },
    Example {
        name: "cook-inlet-postseason",
        title: "Upper Cook Inlet after the 2014 season",
        note: "The whole season, with its genetic proportions and their 90% limits. Data: Alaska Department of Fish and Game.",
        tables: &[
            ("cpue", include_str!("../../../examples/test-fishery/cook-inlet-season.csv")),
            COOK_INLET_CURVES,
            ("proportions", include_str!("../../../examples/test-fishery/cook-inlet-proportions.csv")),
        ],
        options: &[("adjusted_final_cpue", "2769")],
    },
    Example {
        name: "cook-inlet-errors",
        title: "Upper Cook Inlet's past projections, 1988–2014",
        note: "What was projected on 23 July of each year, and what each run came to. Data: Alaska Department of Fish and Game.",
        tables: &[
            ("cpue", include_str!("../../../examples/test-fishery/cook-inlet-23-july.csv")),
            COOK_INLET_CURVES,
            ("past_runs", include_str!("../../../examples/test-fishery/cook-inlet-past-runs.csv")),
        ],
        options: &[("run_to_date", "3834522")],
    },
    Example {
        name: "cook-inlet-stations",
        title: "Upper Cook Inlet by station, on 21 July 2014",
        note: "The six stations of the southern transect. Data: Alaska Department of Fish and Game.",
        tables: &[("cpue", include_str!("../../../examples/test-fishery/cook-inlet-stations.csv")), COOK_INLET_CURVES],
        options: &[("through", "21 July"), ("run_to_date", "3618062")],
    },
    Example {
        name: "northern-transect",
        title: "Stocks at the northern transect, 2014",
        note: "Five mixtures with their 90% limits, in a season with missed days. Data: Alaska Department of Fish and Game.",
        tables: &[
            ("cpue", include_str!("../../../examples/test-fishery/northern-cpue.csv")),
            ("proportions", include_str!("../../../examples/test-fishery/northern-proportions.csv")),
        ],
        options: &[("level", "0.9"), ("interpolate", "false")],
    },
];

pub(crate) static METHOD: Method = Method {
    name: "test-fishery",
    title: "Test fishery projection",
    question: Topic::ThisSeason,
    summary: "Projects the total run from a test fishery's daily catch rates and the timing of past runs.",
    tables: TABLES,
    options: OPTIONS,
    level: 0.95,
    examples: EXAMPLES,
    published: &[],
    slow: false,
    write_up: include_str!("write_up.txt"),
};
