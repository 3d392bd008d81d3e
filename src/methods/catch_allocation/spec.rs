//! The method's tables, options and examples.

use crate::fishery::ages::compositions;
use crate::fishery::ages::stratified::Design;
use crate::fishery::lexicon;
use crate::method::{Example, Method, Topic};
use table::{ColumnSpec, Kind, TableSpec};

const YEAR: ColumnSpec =
    ColumnSpec::new("year", Kind::Year, "Each year is allocated on its own.").means(lexicon::YEARS).optional();

const CATCHES: TableSpec = lexicon::table(
    "catches",
    "Mixed-stock catches",
    "One row for each fishery, with its catch of all stocks.",
    &[
        YEAR,
        ColumnSpec::new("fishery", Kind::Text, "Its name in the table of ages. A lone fishery is called catch.")
            .optional()
            .means(&[lexicon::AREA]),
        ColumnSpec::new("catch", Kind::Amount, "Fish of all stocks.").uncertain().means(&[lexicon::HARVEST]),
        ColumnSpec::new("stocks", Kind::Text, "The stocks that it takes, joined by +. Left blank, it takes them all.")
            .optional(),
    ],
)
.unique(&["year", "fishery"]);

const ESCAPEMENTS: TableSpec =
    lexicon::table(
        "escapements",
        "Escapements",
        "One row for each stock that the fisheries take.",
        &[
            YEAR,
            ColumnSpec::new("stock", Kind::Text, "Its name in the table of ages.").means(&[
                lexicon::STOCK,
                lexicon::WATERS,
                lexicon::STREAM,
            ]),
            ColumnSpec::new("escapement", Kind::Amount, "The fish that got past these fisheries.")
                .uncertain()
                .means(&[lexicon::ESCAPEMENT, lexicon::COUNT, lexicon::INRIVER]),
        ],
    )
    .unique(&["year", "stock"]);

pub(crate) static METHOD: Method = Method {
    name: "catch-allocation",
    title: "Catch allocation by age",
    question: Topic::WhichStocks,
    summary: "Gives each age's mixed-stock catch to the stocks in proportion to their escapements at that age.",
    tables: &[
        CATCHES,
        ESCAPEMENTS,
        compositions::table("One row for each age of each fishery and stock, which the column component names."),
    ],
    options: &[Design::UNSAMPLED, Design::FEWEST_SAMPLES, Design::FINITE_POPULATION],
    level: 0.95,
    examples: &[Example {
        name: "simulated",
        title: "Three sockeye stocks and two fisheries (simulated)",
        note: "Simulated data. The drift fleet takes all three stocks, and the east-side set nets take two.",
        tables: &[
            ("catches", "fishery,catch,stocks\nDrift,1500000,\nEast side,520000,North Lake + South Lake\n"),
            (
                "escapements",
                "stock,escapement,escapement_se\nNorth Lake,1400000,70000\nSouth Lake,430000,21500\nWest River,280000,56000\n",
            ),
            ("ages", include_str!("../../../examples/catch-allocation/simulated-ages.csv")),
        ],
        options: &[],
    }],
    published: &[],
    slow: false,
    write_up: include_str!("write_up.txt"),
};
