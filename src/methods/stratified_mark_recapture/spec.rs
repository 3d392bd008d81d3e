//! The method's tables, options and examples.

use crate::fishery::components;
use crate::fishery::tagging::columns::UNMARKED;
use crate::fishery::tagging::reviews;
use crate::method::{Example, Method, OptionSpec, Topic};
use table::{ColumnSpec, Kind, TableSpec};

const YEAR: ColumnSpec = ColumnSpec::new("year", Kind::Year, "Each year is checked on its own.").optional();

const RECAPTURES: TableSpec = TableSpec::new(
    "recaptures",
    "Recaptures",
    "A row for each release stratum and a column for each recovery stratum. The last column is marked fish never seen \
     again, and the last row is unmarked fish.",
    &[
        ColumnSpec::new(
            "release",
            Kind::Text,
            "The release stratum. The last row says unmarked, or examined for all fish.",
        )
        .optional()
        .also(&[
            "release stratum",
            "release week",
            "marking stratum",
            "tagging stratum",
            "stratum",
            "label",
            "week",
            "period",
        ]),
        ColumnSpec::new("not_recaptured", Kind::Count, "Marked fish never seen again.").optional().also(&[
            "not recovered",
            "never seen",
            "not seen",
        ]),
        ColumnSpec::new("marked", Kind::Count, "All the fish marked, in place of not_recaptured.")
            .optional()
            .also(&["released", "tagged", "marks", "n1"]),
        ColumnSpec::new("examined", Kind::Count, "For strata that fish cannot move between: the fish examined.")
            .optional()
            .also(&["caught", "inspected", "n2", "catch", "captured"]),
        ColumnSpec::new("recaptured", Kind::Count, "For such strata: the marked fish among them.").optional().also(&[
            "recaptures",
            "recovered",
            "m2",
        ]),
        UNMARKED,
    ],
)
.holds("recaptures by stratum")
.others(ColumnSpec::new("recovery", Kind::Count, "Recaptures in one recovery stratum. A blank is none."))
.unique(&["release"])
.margins()
.reviews(&[reviews::symbols, components::reviews::negatives, components::sums::exact])
.optional();

const SITES: TableSpec = TableSpec::new(
    "sites",
    "Recovery sites",
    "One row for each site, to test whether all have the same marked fraction.",
    &[
        YEAR,
        ColumnSpec::new("site", Kind::Text, "The weir or other site.").also(&[
            "weir",
            "weir project",
            "project",
            "river",
        ]),
        ColumnSpec::new("distance", Kind::Amount, "From the tagging site, to test for a trend.").optional(),
        ColumnSpec::new("examined", Kind::Count, "Fish examined there.").also(&["count", "weir count", "caught"]),
        ColumnSpec::new("recaptured", Kind::Count, "Marked fish among them.").optional().also(&[
            "recaptures",
            "marked",
            "tagged",
        ]),
        ColumnSpec::new("marked_fraction", Kind::Proportion, "Their share, where the count is not known.")
            .optional()
            .also(&["proportion tagged"]),
    ],
)
.unique(&["year", "site"])
.optional();

const UPSTREAM: TableSpec = TableSpec::new(
    "upstream",
    "Counts upstream",
    "One row for each count above the tagging site, to test whether the estimate covers their sum.",
    &[
        YEAR,
        ColumnSpec::new("project", Kind::Text, "The weir, sonar or study.").also(&[
            "site",
            "assessment project",
            "river",
        ]),
        ColumnSpec::new("count", Kind::Amount, "Its count or estimate.").uncertain().also(&["escapement"]),
        ColumnSpec::new("within", Kind::Text, "Another project that already includes these fish.")
            .optional()
            .also(&["part of"]),
        ColumnSpec::new(
            "estimate",
            Kind::Amount,
            "The abundance to check, once for each year. If blank, that from the recaptures.",
        )
        .optional()
        .uncertain(),
    ],
)
.unique(&["year", "project"])
.optional();

pub(super) const TABLES: &[TableSpec] = &[RECAPTURES, SITES, UPSTREAM];

pub(super) const OPTIONS: &[OptionSpec] = &[
    OptionSpec::choice(
        "estimator",
        "Estimator",
        &[("darroch", "Darroch"), ("stratified-chapman", "Stratified Chapman"), ("pooled-chapman", "Pooled Chapman")],
    )
    .help("Which one leads the results. All are listed."),
    OptionSpec::list("pool_rows", "Release strata to pool", None)
        .help("By number: 1-2; 5-6 makes two pools, and 1+3 joins strata that are apart."),
    OptionSpec::list("pool_columns", "Recovery strata to pool", None).help("By number, in the same way."),
];

pub(super) const EXAMPLES: &[Example] = &[
    Example {
        name: "simulated",
        title: "Simulated smolts",
        note: "Simulated data: 60,000 smolts pass two traps over six weeks, and both traps catch more as the river falls.",
        tables: &[("recaptures", include_str!("../../../examples/stratified-mark-recapture/simulated.csv"))],
        options: &[],
    },
    Example {
        name: "kuskokwim",
        title: "Kuskokwim River chum checks, 2002–2003",
        note: "The two checks that showed the estimates at Kalskag to be low. Each weir's count stands for the fish \
               examined there. Data: Alaska Department of Fish and Game.",
        tables: &[
            ("sites", include_str!("../../../examples/stratified-mark-recapture/kuskokwim-sites.csv")),
            ("upstream", include_str!("../../../examples/stratified-mark-recapture/kuskokwim-upstream.csv")),
        ],
        options: &[],
    },
];

pub(crate) static METHOD: Method = Method {
    name: "stratified-mark-recapture",
    title: "Stratified mark–recapture",
    question: Topic::HowMany,
    summary: "Tests whether marked fish mixed with the rest, and estimates abundance when capture varied by time or place.",
    tables: TABLES,
    options: OPTIONS,
    level: 0.95,
    examples: EXAMPLES,
    published: &[],
    slow: false,
    write_up: include_str!("write_up.txt"),
};
