//! The method's tables, options and examples.

use super::options::Planning;
use crate::fishery::lexicon;
use crate::method::{Example, Method, OptionSpec, Topic};
use table::{ColumnSpec, Kind, TableSpec};

const VARIANCES: TableSpec = lexicon::table(
    "variances",
    "Variance breakdown",
    "For planning where to spend: one row for each source of an estimate's variance, with its samples and their cost.",
    &[
        ColumnSpec::new("source", Kind::Text, "What was sampled.").means(&[lexicon::INPUT, lexicon::NAME]),
        ColumnSpec::new("share", Kind::Proportion, "Its share of the variance.")
            .optional()
            .means(&[lexicon::PROPORTION]),
        ColumnSpec::new("variance", Kind::Amount, "The variance that it adds, in place of a share.").optional(),
        ColumnSpec::new("samples", Kind::Amount, "The samples behind it now.")
            .optional()
            .means(&[lexicon::SAMPLE_SIZE]),
        ColumnSpec::new("cost", Kind::Amount, "The cost of one more. Blank if no more can be had.")
            .optional()
            .means(&[lexicon::MONEY]),
        ColumnSpec::new("population", Kind::Amount, "The most that could be sampled, if its variance allows for that.")
            .optional(),
    ],
)
.holds("sources of variance")
.optional()
.named_rows()
.unique(&["source"]);

const PROPORTIONS: &[&str] = &["proportions"];

const TAGGING: &[&str] = &["mark-recapture"];

const SPENDING: &[&str] = &["spending"];

const OPTIONS: &[OptionSpec] = &[
    OptionSpec::one_of::<Planning>("What to plan"),
    OptionSpec::number("margin", "Margin of error", Some(0.05), 0.001, 0.5)
        .help("0.05 puts every proportion within five points of the truth.")
        .when("plan", PROPORTIONS),
    OptionSpec::whole("population", "Fish in the run or stratum", None, 1.0, 1e12)
        .help("Leave it blank if there are very many.")
        .when("plan", PROPORTIONS),
    OptionSpec::number("unreadable", "Share unreadable", Some(0.0), 0.0, 0.95)
        .help("0.15 if 15% of scales cannot be aged.")
        .when("plan", PROPORTIONS),
    OptionSpec::whole("classes", "Ages or stocks", None, 2.0, 1e4)
        .help("Leave it blank if you do not know how many.")
        .when("plan", PROPORTIONS),
    OptionSpec::whole("abundance", "Abundance expected", Some(100_000.0), 10.0, 1e12).when("plan", TAGGING),
    OptionSpec::number("precision", "Relative precision", Some(0.25), 0.01, 0.9)
        .help("0.25 puts the estimate within 25% of the truth.")
        .when("plan", TAGGING),
    OptionSpec::whole("marked", "Fish to be marked", None, 1.0, 1e12)
        .help("Leave it blank for the cheapest plan.")
        .when("plan", TAGGING),
    OptionSpec::number("mark_cost", "Cost of a mark", Some(1.0), 1e-3, 1e4)
        .help("As a multiple of the cost of examining one fish.")
        .when("plan", TAGGING),
    OptionSpec::number("budget", "Extra money", None, 1e-6, 1e12)
        .help("In the units of the costs. Blank is a tenth of what the present samples cost.")
        .when("plan", SPENDING),
    OptionSpec::number("cv", "Present CV", None, 0.0, 100.0)
        .help("Of the estimate, to show what it would become.")
        .when("plan", SPENDING),
];

pub(crate) static METHOD: Method = Method {
    name: "sample-size",
    title: "Sample size",
    question: Topic::HowSure,
    summary: "Works out how many fish to sample, mark or examine for a target precision, and where more sampling buys most.",
    tables: &[VARIANCES],
    options: OPTIONS,
    level: 0.95,
    examples: &[
        Example {
            name: "cook-inlet",
            title: "Cook Inlet stock composition",
            note: "The Alaska Department of Fish and Game's target for each commercial stratum, which it rounds to 400 fish.",
            tables: &[],
            options: &[("margin", "0.05"), ("level", "0.9")],
        },
        Example {
            name: "russian-river",
            title: "Where to spend at Russian River, 2006",
            note: "The variance of the total run of late-run sockeye salmon. Data: Alaska Department of Fish and Game. \
                   It prints no costs, so a genotype and a tag are each given a cost of 1.",
            tables: &[("variances", include_str!("../../../examples/sample-size/russian-river.csv"))],
            options: &[("plan", "spending"), ("cv", "0.146")],
        },
        Example {
            name: "tagging",
            title: "A mark–recapture study",
            note: "An illustration, for a run the size of the Russian River's, where a mark costs as much as examining ten fish.",
            tables: &[],
            options: &[("plan", "mark-recapture"), ("abundance", "130000"), ("mark_cost", "10")],
        },
    ],
    published: &[],
    slow: false,
    write_up: include_str!("write_up.txt"),
};
