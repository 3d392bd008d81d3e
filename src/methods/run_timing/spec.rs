//! The method's tables, options and examples.

use super::options::MissedDays;
use crate::fishery::daily::read;
use crate::fishery::daily::season::Status;
use crate::fishery::daily::zeros::ZERO_DAYS;
use crate::fishery::spellings::SPELLINGS;
use crate::method::{Example, Method, OptionSpec, Topic};

const BUSKIN: &[(&str, &str)] = &[("counts", include_str!("../../../examples/run-timing/buskin.csv"))];

pub(crate) static METHOD: Method = Method {
    name: "run-timing",
    title: "Run timing",
    question: Topic::ThisSeason,
    summary: "Finds each season's midpoint and quartiles from daily counts, estimates missed days, and projects a season under way.",
    tables: &[read::table(
        "counts",
        "Counts",
        "A row for each day, with a count or with a column of counts for each year.",
    )],
    options: &[
        OptionSpec::date("through", "Project from", None).help("Leave it empty to use the latest count."),
        OptionSpec::number("goal_lower", "Goal, lower end", None, 0.0, read::MOST_FISH)
            .help("The lower end, if it is a range."),
        OptionSpec::number("goal_upper", "Goal, upper end", None, 0.0, read::MOST_FISH),
        OptionSpec::number("forecast", "Forecast of the run", None, 1e-9, read::MOST_FISH)
            .help("It steadies the projection early in the season.")
            .group("Preseason forecast"),
        OptionSpec::number("forecast_cv", "Its CV", Some(0.35), 0.05, 5.0).group("Preseason forecast"),
        OptionSpec::number("forecast_harvest", "Of which, taken below the count", Some(0.0), 0.0, read::MOST_FISH)
            .group("Preseason forecast"),
        OptionSpec::whole("year", "Season to project", None, 1.0, 9_999.0)
            .help("The latest, unless given.")
            .group("Reading the counts"),
        OptionSpec::one_of::<Status>("That season is").group("Reading the counts"),
        read::COUNTS_ARE.group("Reading the counts"),
        read::SPECIES.group("Reading the counts"),
        SPELLINGS.group("Reading the counts"),
        OptionSpec::one_of::<MissedDays>("Days with no count").group("Reading the counts"),
        ZERO_DAYS.group("Reading the counts"),
        read::SEASON_START.group("Reading the counts"),
        OptionSpec::action("hindcast", "Test on past seasons")
            .help("Projects each finished season from the others, on every date."),
    ],
    level: 0.95,
    examples: &[
        Example {
            name: "buskin",
            title: "Buskin River sockeye, 2008–2017",
            note: "Cumulative weir counts to 31 August. Data: Alaska Department of Fish and Game.",
            tables: BUSKIN,
            options: &[("goal_lower", "5000"), ("goal_upper", "8000")],
        },
        Example {
            name: "buskin-in-season",
            title: "Buskin River sockeye on 25 June 2015",
            note: "The 2015 run as it stood on 25 June, projected from the other nine. Data: Alaska Department of Fish and Game.",
            tables: BUSKIN,
            options: &[("through", "2015-06-25"), ("goal_lower", "5000"), ("goal_upper", "8000")],
        },
    ],
    published: &[],
    slow: false,
    write_up: include_str!("write_up.txt"),
};
