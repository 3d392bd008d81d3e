//! The columns of a table of experiments, and of radio tags.

use crate::fishery::lexicon;
use table::{ColumnSpec, Kind, TableSpec};

const YEAR: ColumnSpec =
    ColumnSpec::new("year", Kind::Year, "The year of the experiment.").means(lexicon::YEARS).optional();

const LABEL: ColumnSpec = ColumnSpec::new("label", Kind::Text, "A name for the experiment.").optional().means(&[
    lexicon::NAME,
    lexicon::SITE,
    lexicon::WATERS,
    lexicon::STOCK,
]);

pub(crate) const UNMARKED: ColumnSpec =
    ColumnSpec::new("unmarked", Kind::Count, "Fish examined that had no mark, in place of examined.")
        .optional()
        .means(&[lexicon::UNMARKED]);

/// With the columns of capture histories.
pub(crate) const WITH_HISTORIES: [ColumnSpec; COLUMNS.len() + 2] = {
    let history = ColumnSpec::new(
        "history",
        Kind::Text,
        "In place of the counts: 11 for a fish seen in both events, 10 or 01 for one.",
    );
    let mut columns = [history.optional().means(&[lexicon::HISTORY]); COLUMNS.len() + 2];
    columns.split_at_mut(COLUMNS.len()).0.copy_from_slice(COLUMNS);
    columns[COLUMNS.len() + 1] =
        ColumnSpec::new("frequency", Kind::Count, "The fish with that history. Without it, each row is one fish.")
            .optional()
            .means(&[lexicon::NUMBER]);
    columns
};

pub(crate) const COLUMNS: &[ColumnSpec] = &[
    YEAR,
    LABEL,
    ColumnSpec::new("marked", Kind::Amount, "Marked fish at large. Leave it out to build it from the tags applied.")
        .optional()
        .uncertain()
        .means(&[lexicon::MARKED, lexicon::LETTER_M]),
    ColumnSpec::new("examined", Kind::Count, "Fish examined for marks in the second event, marked or not.")
        .means(&[lexicon::EXAMINED, lexicon::WEIR])
        .unless(&["unmarked", "history"]),
    ColumnSpec::new("recaptured", Kind::Count, "Marked fish among those examined.")
        .means(&[lexicon::RECAPTURED])
        .unless(&["history"]),
    ColumnSpec::new("tags_applied", Kind::Count, "Tags put on fish of every stock.").optional().means(&[lexicon::TAGS]),
    ColumnSpec::new("stock_proportion", Kind::Proportion, "The share of tagged fish that belong to this stock.")
        .optional()
        .uncertain(),
    ColumnSpec::new("genetic_samples", Kind::Count, "Tagged fish genotyped, for the finite population correction.")
        .optional(),
    ColumnSpec::new("survival", Kind::Proportion, "The share of tagged fish that went on upstream.")
        .optional()
        .uncertain(),
    UNMARKED,
];

pub(crate) const RADIO_TAGS: TableSpec = lexicon::table(
    "radio_tags",
    "Radio tags by week",
    "Gives survival after tagging, as each week's share of radio-tagged fish that went on, weighted by passage.",
    &[
        YEAR,
        LABEL,
        ColumnSpec::new("week", Kind::Text, "The week or other period.")
            .optional()
            .means(&[lexicon::WEEK, lexicon::STRATUM]),
        ColumnSpec::new("tagged", Kind::Count, "Fish given a radio tag.").means(&[lexicon::MARKED, lexicon::RELEASED]),
        ColumnSpec::new("resumed", Kind::Count, "Those that went on upstream.")
            .means(&[lexicon::RESUMED, lexicon::UPSTREAM]),
        ColumnSpec::new("passage", Kind::Amount, "The week's sonar count, or its share of the season's.").means(&[
            lexicon::COUNT,
            lexicon::SONAR,
            lexicon::WEEKLY_WEIGHT,
        ]),
    ],
)
.optional();
