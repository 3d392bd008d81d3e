//! The method's tables, options and examples.

use super::options::{BlankHarvest, ReleasesAre};
use crate::fishery::ages::compositions;
use crate::fishery::ages::stratified::Design;
use crate::fishery::components::names::{names_a_count, names_a_fishery};
use crate::fishery::components::{reviews, sums};
use crate::fishery::{lexicon, shared_errors};
use crate::method::{Example, Method, OptionSpec, Topic};
use table::{ColumnSpec, Kind, TableSpec};

const YEAR: ColumnSpec = ColumnSpec::new("year", Kind::Year, "The year of the run.").optional().means(lexicon::YEARS);

const COMPONENT: ColumnSpec =
    ColumnSpec::new("component", Kind::Text, "The header of a column of the components.").means(&[lexicon::COMPONENT]);

const fn amount(name: &'static str, help: &'static str) -> ColumnSpec {
    ColumnSpec::new(name, Kind::Amount, help).optional().uncertain()
}

const COMPONENTS: TableSpec = lexicon::table(
    "components",
    "Harvests and counts",
    "One row for each year, and a column for each fishery and for the count.",
    &[
        YEAR,
        ColumnSpec::new(
            "permits_returned",
            Kind::Proportion,
            "The share of permits returned, to expand a reported harvest.",
        )
        .optional(),
        ColumnSpec::new("published_total_run", Kind::Number, "A report's total run, to be checked.")
            .optional()
            .means(&[lexicon::RUN, lexicon::RETURN]),
        ColumnSpec::new("published_harvest_rate", Kind::Number, "A report's harvest rate, to be checked.")
            .optional()
            .means(&[lexicon::HARVEST_RATE]),
    ],
)
.others(
    amount("component", "The fish taken by one fishery, or counted.")
        .likely(|header| names_a_fishery(header) || names_a_count(header))
        .sense(|header| names_a_count(header).then_some("count")),
)
.unique(&["year"])
.one_series(lexicon::STOCKS)
.listed_in(&["before", "count", "after", "permit_harvest", "released_from"])
.reviews(&[
    reviews::other_things,
    sums::exact,
    sums::beside_total,
    sums::unproven,
    sums::near,
    reviews::weights,
    reviews::units,
    reviews::too_few,
]);

const AGES: TableSpec =
    compositions::table("One row for each year, component and class. Rows that name no component are the count's.")
        .optional();

pub(super) const RELEASES: TableSpec = lexicon::table(
    "releases",
    "Catch and release",
    "One row for each year of a sport fishery, to add the fish that died after release.",
    &[
        YEAR,
        amount("catch", "The fish caught, kept or not."),
        amount("harvest", "The fish kept."),
        amount("released", "The fish released, in place of catch and harvest.").means(&[lexicon::RELEASED]),
        ColumnSpec::new("mortality_rate", Kind::Proportion, "The share of released fish that die.").uncertain(),
    ],
)
.unique(&["year"])
.optional();

const EXPANSIONS: TableSpec = lexicon::table(
    "expansions",
    "Expansion factors",
    "Scales an index count up to the whole system. A row with no year holds for every year.",
    &[
        COMPONENT,
        YEAR,
        ColumnSpec::new("factor", Kind::Amount, "The system's fish for each one counted.")
            .uncertain()
            .means(&[lexicon::FACTOR]),
    ],
)
.unique(&["component", "year"])
.optional();

pub(crate) static METHOD: Method = Method {
    name: "run-accounting",
    title: "Total run and harvest rate",
    question: Topic::HowMany,
    summary: "Adds the harvests to a weir or sonar count to give the total run, the escapement and each fishery's harvest rate.",
    tables: &[COMPONENTS, AGES, RELEASES, EXPANSIONS, shared_errors::TABLE],
    options: &[
        OptionSpec::columns("before", "Harvest before the count", "components")
            .help("Left empty, each role is guessed from the columns' names."),
        OptionSpec::columns("count", "The count", "components").help("Several are added together."),
        OptionSpec::columns("after", "Removals after the count", "components"),
        OptionSpec::list("roles", "Roles of single columns", None)
            .help("Pairs such as hatchery=after. The other columns are still guessed.")
            .group("Blanks and ages"),
        OptionSpec::number("goal_lower", "Goal, lower end", None, 0.0, 1e15),
        OptionSpec::number("goal_upper", "Goal, upper end", None, 0.0, 1e15),
        OptionSpec::one_of::<BlankHarvest>("A blank harvest is").group("Blanks and ages"),
        OptionSpec::list("borrow_ages", "Borrow ages", None)
            .help("Pairs such as sport=subsistence. A component with no samples otherwise borrows from the count.")
            .group("Blanks and ages"),
        Design::UNSAMPLED,
        Design::FEWEST_SAMPLES,
        Design::FINITE_POPULATION,
        OptionSpec::columns("permit_harvest", "Harvest reported on permits", "components")
            .help("Expanded by the column permits_returned.")
            .group("Unreturned permits"),
        OptionSpec::number("unreturned_rate", "Catch on an unreturned permit", Some(0.65), 0.0, 10.0)
            .help("As a share of the catch on a returned one.")
            .group("Unreturned permits"),
        OptionSpec::number("unreturned_rate_se", "Its SE", Some(0.154), 0.0, 10.0)
            .help("The default is the SD of beta(5.6, 3), the state-space model's prior.")
            .corrected("0", "Any catch on unreturned permits is taken as exact, though it is assumed.")
            .group("Unreturned permits"),
        OptionSpec::one_of::<ReleasesAre>("Fish are released").group("Catch and release"),
        OptionSpec::columns("released_from", "The sport harvest is", "components")
            .help("Uses these columns as the harvest, so that its error is counted once.")
            .group("Catch and release"),
    ],
    level: 0.95,
    examples: &[
        Example {
            name: "kenai",
            title: "Kenai River late-run Chinook, 1986–2006",
            note: "Harvests below and above the sonar, with the report's totals to check. Data: Alaska Department of Fish and Game.",
            tables: &[("components", include_str!("../../../examples/run-accounting/kenai.csv"))],
            options: &[("goal_lower", "17800"), ("goal_upper", "35700")],
        },
        Example {
            name: "buskin",
            title: "Buskin River sockeye by age, 2014",
            note: "The sport fishery borrows the weir's ages. The report's total exploitation rate of 16.4% is a misprint. \
                   Data: Alaska Department of Fish and Game.",
            tables: &[
                (
                    "components",
                    "year,subsistence,sport,sport_se,weir,published_harvest_rate\n2014,6290,4237,1139,13976,16.4%\n",
                ),
                ("ages", include_str!("../../../examples/run-accounting/buskin-ages.csv")),
            ],
            options: &[("goal_lower", "5000"), ("goal_upper", "8000")],
        },
        Example {
            name: "buskin-sexes",
            title: "Buskin River sockeye by age and sex, 2014",
            note: "The sport fishery borrows the weir's ages and sexes. Data: Alaska Department of Fish and Game.",
            tables: &[
                ("components", "year,sport,sport_se,weir\n2014,4237,1139,13976\n"),
                ("ages", include_str!("../../../examples/run-accounting/buskin-sexes.csv")),
            ],
            options: &[],
        },
        Example {
            name: "kenai-releases",
            title: "Kenai River Chinook with deaths after release, 1999–2006",
            note: "Hook-and-release mortality is worked out from the sport catch. Data: Alaska Department of Fish and Game.",
            tables: &[
                ("components", include_str!("../../../examples/run-accounting/kenai-recent.csv")),
                ("releases", include_str!("../../../examples/run-accounting/kenai-releases.csv")),
            ],
            options: &[("goal_lower", "17800"), ("goal_upper", "35700")],
        },
    ],
    published: &[
        ("deaths", "release_deaths"),
        ("exploitation_rate", "harvest_rate"),
        ("run", "total_run"),
        ("harvest", "total_harvest"),
    ],
    slow: false,
    write_up: include_str!("write_up.txt"),
};
