//! The method's tables, options and examples.

use super::options::Repeated;
use crate::fishery::lexicon;
use crate::fishery::stocks::{self, PROPORTION};
use crate::fishery::tagging::columns::{self, COLUMNS as EXPERIMENT};
use crate::fishery::tagging::reviews;
use crate::method::{Example, Method, OptionSpec, Topic};
use table::{ColumnSpec, Kind, TableSpec};

const YEAR: ColumnSpec = ColumnSpec::new("year", Kind::Year, "The year of the run.").means(lexicon::YEARS).optional();

pub(super) const STRATA: TableSpec = lexicon::table(
    "strata",
    "Harvest strata",
    "One row for each area and period below the tagging site, with its harvest of all stocks and this stock's proportion.",
    &[
        YEAR,
        ColumnSpec::new("fishery", Kind::Text, "Such as commercial or sport.")
            .optional()
            .means(&[lexicon::COMPONENT]),
        ColumnSpec::new("area", Kind::Text, "The district or gear within the fishery.")
            .optional()
            .means(&[lexicon::AREA, lexicon::SITE]),
        ColumnSpec::new("dates", Kind::Date, "The days that the stratum covers.")
            .optional()
            .means(&[lexicon::DATE]),
        ColumnSpec::new("stratum", Kind::Text, "A name, by which other rows and tables can refer to it.")
            .optional()
            .means(&[lexicon::STRATUM, lexicon::NAME, lexicon::MIXTURE]),
        ColumnSpec::new("harvest", Kind::Amount, "Fish of all stocks.")
            .uncertain()
            .means(&[lexicon::HARVEST]),
        ColumnSpec::new("harvest_ratio", Kind::Proportion, "The part of that harvest taken within the stratum.")
            .optional()
            .uncertain(),
        ColumnSpec::new("sample_size", Kind::Count, "Fish genotyped. It gives a binomial SE where there is no other.")
            .optional()
            .means(&[lexicon::SAMPLE_SIZE, lexicon::EFFECTIVE_SIZE]),
        PROPORTION.optional(),
        ColumnSpec::new("borrows", Kind::Text, "The stratum whose proportion, and error, an unsampled one takes.")
            .optional()
            .means(&[lexicon::LENDER]),
    ],
).holds("harvests with stock proportions").one_series(&[lexicon::STOCK, lexicon::SPECIES]);

const WITH_ESCAPEMENT: [ColumnSpec; EXPERIMENT.len() + 1] = {
    let escapement = ColumnSpec::new("escapement", Kind::Amount, "The weir count, if not every fish was examined.");
    let mut columns = [escapement.optional(); EXPERIMENT.len() + 1];
    columns.split_at_mut(EXPERIMENT.len()).0.copy_from_slice(EXPERIMENT);
    columns
};

pub(super) const MARK_RECAPTURE: TableSpec = lexicon::table(
    "mark_recapture",
    "Mark–recapture",
    "One row for each year, with fish tagged above the strata and examined at the stock's weir.",
    &WITH_ESCAPEMENT,
)
.unique(&["year"])
.reviews(&[reviews::symbols])
.optional();

const PROPORTIONS: TableSpec =
    stocks::table("The results of a mixture analysis, for strata that have no proportion of their own.");

pub(super) const ANGLER_COUNTS: TableSpec = lexicon::table(
    "angler_counts",
    "Angler counts",
    "One row for each survey day, to scale a harvest that was estimated for a longer reach than the stratum.",
    &[
        YEAR,
        ColumnSpec::new("stratum", Kind::Text, "The stratum, area or fishery to scale.").means(&[
            lexicon::STRATUM,
            lexicon::AREA,
            lexicon::COMPONENT,
        ]),
        ColumnSpec::new("inside", Kind::Amount, "The day's mean count within the stratum.")
            .means(&[lexicon::DOWNSTREAM]),
        ColumnSpec::new("all", Kind::Amount, "The day's mean count in the whole reach.")
            .means(&[lexicon::TOTAL, lexicon::PEOPLE]),
    ],
)
.optional();

pub(crate) static METHOD: Method = Method {
    name: "stock-run",
    title: "One stock's harvest and run",
    question: Topic::WhichStocks,
    summary: "Estimates one stock's harvest from mixed-stock catches and genetic proportions, and its total run with a mark–recapture estimate.",
    tables: &[STRATA, MARK_RECAPTURE, PROPORTIONS, ANGLER_COUNTS, columns::RADIO_TAGS],
    options: &[
        OptionSpec::one_of::<Repeated>("Repeated proportions")
            .help("Whether strata that repeat one proportion share its error. Reports usually sum them as independent.")
            .corrected(
                "independent",
                "Any proportion that several strata repeat counts as several samples, which narrows the intervals.",
            ),
        stocks::STOCK,
        OptionSpec::whole("draws", "Draws", Some(10_000.0), 1_000.0, 100_000.0).group("Simulation"),
        OptionSpec::SEED,
    ],
    level: 0.95,
    examples: &[Example {
        name: "russian-river",
        title: "Russian River sockeye, 2006–2008",
        note: "Upper Russian River late-run sockeye salmon in the Upper Cook Inlet and Kenai River fisheries. \
               Data: Alaska Department of Fish and Game.",
        tables: &[
            ("strata", include_str!("../../../examples/stock-run/russian-river-strata.csv")),
            ("mark_recapture", include_str!("../../../examples/mark-recapture/russian-river.csv")),
        ],
        options: &[("repeated", "independent")],
    }],
    published: &[("stock_harvest", "stratum_harvest")],
    slow: false,
    write_up: include_str!("write_up.txt"),
};
