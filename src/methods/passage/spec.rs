//! The method's tables, options and examples.

use super::options::{BlankHours, Differences, Divisor, Uncounted};
use super::reviews::{only_species, short_minutes};
use crate::fishery::broods::ZEROS;
use crate::fishery::daily::columns;
use crate::fishery::daily::read::{COUNTS_ARE, SEASON_START, SPECIES_COLUMN, YEARS_ARE};
use crate::fishery::daily::season::Status;
use crate::fishery::daily::zeros::ZERO_DAYS;
use crate::fishery::lexicon;
use crate::fishery::spellings::SPELLINGS;
use crate::method::{Example, Method, OptionSpec, Topic};
use cells::time::hour;
use table::{ColumnSpec, Kind, LogSpec, TableSpec, as_year, has_word};

const DATE: ColumnSpec = ColumnSpec::new("date", Kind::Date, "The day of the count.").means(&[lexicon::DATE]);
const YEAR: ColumnSpec =
    ColumnSpec::new("year", Kind::Year, "The season, if the dates do not give it.").optional().means(lexicon::SEASONS);
const HOUR: ColumnSpec = ColumnSpec::new(
    "hour",
    Kind::Text,
    "The hour, or the period of the shift. A field sheet has a column for each instead.",
)
.optional()
.means(&[lexicon::HOUR])
.time()
// 2000 and 2010 are years first.
.heads(|header| hour(header).is_some() && (as_year(header).is_none() || header.ends_with("00")));
const SHIFT: ColumnSpec =
    ColumnSpec::new("shift", Kind::Text, "The shift, where each is expanded by itself.").optional();
const BANK: ColumnSpec = ColumnSpec::new("bank", Kind::Text, "The bank or station, where each is counted apart.")
    .optional()
    .means(&[lexicon::BANK])
    .named_in(|header| {
        has_word(header, &["bank", "lb", "rb"]) && header.trim().len() != 4
            || ["left", "right"].contains(&header.trim().to_lowercase().as_str())
    });

const COUNTS: TableSpec = lexicon::table(
    "counts",
    "Counts",
    "A row for each count, a field sheet with a column for each hour, or daily counts. Leave a missed count blank.",
    &[
        DATE,
        ColumnSpec::new("count", Kind::Net, "The fish that went up, less any that went down, in the minutes counted.")
            .optional()
            .uncertain()
            .means(&[
                lexicon::COUNT,
                lexicon::NET,
                lexicon::UPSTREAM,
                lexicon::ESCAPEMENT,
                lexicon::WEIR,
                lexicon::SONAR,
                lexicon::NUMBER,
            ])
            .main()
            .unless(&["cumulative"]),
        HOUR,
        SHIFT,
        BANK,
        ColumnSpec::new("minutes", Kind::Number, "The minutes of that hour that were counted.")
            .optional()
            .means(&[lexicon::MINUTES])
            .units(lexicon::IN_MINUTES)
            .time()
            .usually(5.0, 60.0),
        ColumnSpec::new("share_counted", Kind::Proportion, "The share of that hour, in place of minutes.").optional(),
        ColumnSpec::new("clarity", Kind::Number, "The water clarity, from 1 (best) to 5.")
            .optional()
            .means(&[lexicon::CLARITY]),
        YEAR,
        SPECIES_COLUMN,
        ColumnSpec::new("cumulative", Kind::Net, "The count so far, in place of the day's.")
            .optional()
            .means(&[lexicon::CUMULATIVE]),
    ],
)
.others(
    ColumnSpec::new("season", Kind::Net, "One year's daily counts, headed by the year.")
        .uncertain()
        .likely(|header| columns::year_in(header).is_some()),
)
.holds("tower, sonar or weir counts")
.best_with(&["hour", "bank", "minutes"])
.key(&["date", "year", "species", "hour", "shift", "bank"])
.one_series(lexicon::STOCKS)
.settings(&[ZEROS, YEARS_ARE])
.reviews(&[columns::downstream, columns::expanded, columns::review, short_minutes])
.logs(&[
    LogSpec { title: "Hourly counts", columns: &["date", "hour", "minutes", "count"], daily: true },
    LogSpec {
        title: "Hourly counts on two banks",
        columns: &["date", "hour", "bank", "minutes", "count"],
        daily: true,
    },
    LogSpec { title: "Daily counts", columns: &["date", "count"], daily: true },
]);

const CLARITY: TableSpec = lexicon::table(
    "clarity",
    "Water clarity",
    "Laid out as the counts are. A count in poor water is dropped, and a blank one in clear water is zero.",
    &[
        DATE,
        ColumnSpec::new("clarity", Kind::Number, "From 1 (best) to 5, or −1 for no count.").means(&[lexicon::CLARITY]),
        HOUR,
        SHIFT,
        BANK,
        YEAR,
    ],
)
.key(&["date", "year", "hour", "shift", "bank"])
.about(&["hour"])
.optional();

const NETTING: TableSpec = lexicon::table(
    "netting",
    "Netting",
    "The fish of each species that were netted, by which a sonar's counts are shared out.",
    &[
        DATE,
        ColumnSpec::new("species", Kind::Text, "The species, beside the column catch.")
            .means(&[lexicon::SPECIES])
            .optional(),
        ColumnSpec::new("catch", Kind::Count, "The fish of that species. Without it, each row is one fish.")
            .optional()
            .means(&[lexicon::COUNT, lexicon::HARVEST, lexicon::NUMBER])
            .main()
            .beside(&["species"]),
        YEAR,
    ],
)
.others(ColumnSpec::new("species' catch", Kind::Count, "One species' fish, headed by its name."))
.one_series(lexicon::STOCKS)
.about(&["species"])
.reviews(&[only_species])
.optional();

const READING: &str = "Reading the counts";

pub(crate) static METHOD: Method = Method {
    name: "passage",
    title: "Tower, sonar and weir passage",
    question: Topic::HowMany,
    summary: "Expands counts of part of each hour into daily and season passage, and fills in the hours and days that were missed.",
    tables: &[COUNTS, CLARITY, NETTING],
    options: &[
        OptionSpec::number("minutes_counted", "Minutes counted of each hour", Some(60.0), 0.1, 60.0)
            .help("On each bank, for counts that do not give their own."),
        OptionSpec::one_of::<Differences>("Variance within a day")
            .help("Five terms are less swayed by the daily rhythm, and suit a whole day of counts."),
        OptionSpec::text("species", "Species", None)
            .help("For counts of several species, or the one that is wanted from a netting."),
        OptionSpec::whole("year", "Year", None, 1.0, 9_999.0)
            .help("Of dates that have none, or the season to lead with."),
        OptionSpec::whole("longest_short_gap", "Longest gap filled by a line", Some(3.0), 0.0, 365.0)
            .help("In days. Longer gaps and missed ends take a timing curve, if there are five well-counted seasons.")
            .group("Filling in"),
        OptionSpec::switch("fill_ends", "Fill in a missed start or end", true).group("Filling in"),
        OptionSpec::one_of::<Divisor>("A shift's squared differences are divided by")
            .help("The Chena and Salcha reports use the counts less one.")
            .corrected(
                "counts",
                "A shift with missed hours has fewer differences than its divisor, so its variance is too small.",
            )
            .group("Filling in"),
        OptionSpec::one_of::<Status>("The latest season is").group("Filling in"),
        OptionSpec::whole("worst_clarity", "Worst clarity that is used", Some(3.0), 1.0, 10.0).group(READING),
        OptionSpec::whole("fewest_netted", "Fewest fish in a netting sample", Some(30.0), 2.0, 1e6)
            .help("Days are pooled until they have so many.")
            .group(READING),
        OptionSpec::one_of::<BlankHours>("Blank hours").group(READING),
        OptionSpec::one_of::<Uncounted>("Hours that are never counted").group(READING),
        ZERO_DAYS.group(READING),
        SPELLINGS.group(READING),
        COUNTS_ARE.group(READING),
        SEASON_START.group(READING),
    ],
    level: 0.95,
    examples: &[
        Example {
            name: "tower",
            title: "A simulated counting tower",
            note: "Simulated. Twenty minutes of each hour are counted, in three shifts, and a flood stops the counts for two days.",
            tables: &[("counts", include_str!("../../../examples/passage/tower.csv"))],
            options: &[("minutes_counted", "20")],
        },
        Example {
            name: "weir",
            title: "A simulated weir, 2013–2024",
            note: "Simulated daily counts. The weir went in late in 2017, and was out for ten days at the peak of 2024.",
            tables: &[("counts", include_str!("../../../examples/passage/weir.csv"))],
            options: &[],
        },
    ],
    published: &[],
    slow: false,
    write_up: include_str!("write_up.txt"),
};
