//! The method's tables, options and examples.

use super::options::Headline;
use crate::fishery::tagging::columns::UNMARKED;
use crate::fishery::tagging::reviews;
use crate::fishery::{components, lexicon};
use crate::method::{Example, Method, OptionSpec, Topic};
use table::{ColumnSpec, Kind, TableSpec};

const YEAR: ColumnSpec =
    ColumnSpec::new("year", Kind::Year, "Each year is checked on its own.").means(lexicon::YEARS).optional();

const RECAPTURES: TableSpec = lexicon::table(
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
        .means(&[lexicon::RELEASE_STRATUM, lexicon::STRATUM, lexicon::NAME, lexicon::WEEK]),
        ColumnSpec::new("not_recaptured", Kind::Count, "Marked fish never seen again.")
            .optional()
            .means(&[lexicon::NOT_RECAPTURED]),
        ColumnSpec::new("marked", Kind::Count, "All the fish marked, in place of not_recaptured.")
            .optional()
            .means(&[lexicon::MARKED, lexicon::RELEASED]),
        ColumnSpec::new("examined", Kind::Count, "For strata that fish cannot move between: the fish examined.")
            .optional()
            .means(&[lexicon::EXAMINED]),
        ColumnSpec::new("recaptured", Kind::Count, "For such strata: the marked fish among them.")
            .optional()
            .means(&[lexicon::RECAPTURED])
            .beside(&["examined", "unmarked"]),
        UNMARKED,
        ColumnSpec::new("year", Kind::Year, "For a table of several years, one of which is chosen.")
            .means(lexicon::YEARS)
            .optional(),
    ],
)
.holds("recaptures by stratum")
.others(ColumnSpec::new("recovery", Kind::Count, "Recaptures in one recovery stratum. A blank is none."))
.unique(&["release", "year"])
.margins()
.reviews(&[reviews::symbols, components::reviews::negatives, components::sums::exact])
.optional();

const SITES: TableSpec = lexicon::table(
    "sites",
    "Recovery sites",
    "One row for each site, to test whether all have the same marked fraction.",
    &[
        YEAR,
        ColumnSpec::new("site", Kind::Text, "The weir or other site.").means(&[
            lexicon::SITE,
            lexicon::PROJECT,
            lexicon::WATERS,
        ]),
        ColumnSpec::new("distance", Kind::Amount, "From the tagging site, to test for a trend.").optional(),
        ColumnSpec::new("examined", Kind::Count, "Fish examined there.").means(&[
            lexicon::EXAMINED,
            lexicon::COUNT,
            lexicon::WEIR,
        ]),
        ColumnSpec::new("recaptured", Kind::Count, "Marked fish among them.")
            .optional()
            .means(&[lexicon::RECAPTURED, lexicon::MARKED]),
        ColumnSpec::new("marked_fraction", Kind::Proportion, "Their share, where the count is not known.")
            .optional()
            .means(&[lexicon::MARKED_FRACTION]),
    ],
)
.unique(&["year", "site"])
.optional();

const UPSTREAM: TableSpec = lexicon::table(
    "upstream",
    "Counts upstream",
    "One row for each count above the tagging site, to test whether the estimate covers their sum.",
    &[
        YEAR,
        ColumnSpec::new("project", Kind::Text, "The weir, sonar or study.").means(&[
            lexicon::PROJECT,
            lexicon::SITE,
            lexicon::WATERS,
        ]),
        ColumnSpec::new("count", Kind::Amount, "Its count or estimate.")
            .uncertain()
            .means(&[lexicon::COUNT, lexicon::ESCAPEMENT]),
        ColumnSpec::new("within", Kind::Text, "Another project that already includes these fish.")
            .optional()
            .means(&[lexicon::WHOLE]),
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
    OptionSpec::one_of::<Headline>("Estimator").help("Which one leads the results. All are listed."),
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
