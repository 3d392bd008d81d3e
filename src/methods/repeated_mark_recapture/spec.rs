//! The method's tables, options and examples.

use super::options::{Ends, Model};
use super::reviews;
use crate::fishery::lexicon;
use crate::fishery::spellings::SPELLINGS;
use crate::fishery::streams::STREAM;
use crate::method::{Example, Method, OptionSpec, Topic};
use table::{ColumnSpec, Kind, TableSpec};

const YEAR: ColumnSpec =
    ColumnSpec::new("year", Kind::Year, "The year, where there are several.").means(lexicon::YEARS).optional();

const HISTORIES: TableSpec = lexicon::table(
    "histories",
    "Capture histories",
    "A row for each fish, or for each history with its number of fish. Give this table or the event totals.",
    &[
        ColumnSpec::new(
            "history",
            Kind::Text,
            "A 1 for each event at which the fish was caught and a 0 for each other, as in 01010.",
        )
        .optional()
        .means(&[lexicon::HISTORY]),
        ColumnSpec::new("fish", Kind::Count, "The fish with that history. Without it, each row is one fish.")
            .optional()
            .means(&[lexicon::NUMBER, lexicon::COUNT]),
        ColumnSpec::new("removed", Kind::Count, "Of those, the fish that died or were kept when last caught.")
            .optional()
            .means(&[lexicon::LOSS, lexicon::REMAINS]),
        STREAM,
        YEAR,
    ],
)
.others(ColumnSpec::new(
    "event",
    Kind::Count,
    "In place of history, a 1 or 0 for one event, with the earliest on the left.",
))
.about(&["history"])
.reviews(&[reviews::event_columns, reviews::stray_events, reviews::tag_numbers])
.one_series(&[lexicon::STOCK, lexicon::SPECIES])
.optional();

const EVENTS: TableSpec = lexicon::table(
    "events",
    "Event totals",
    "A row for each event, for the Schnabel and Schumacher–Eschmeyer estimators.",
    &[
        ColumnSpec::new(
            "event",
            Kind::Number,
            "The event's number. Without it or a date, the rows are taken to be in order.",
        )
        .optional()
        .means(&[lexicon::EVENT]),
        ColumnSpec::new("date", Kind::Date, "The event's date.").means(&[lexicon::DATE]).optional(),
        ColumnSpec::new("caught", Kind::Count, "The fish caught, marked or not.")
            .means(&[lexicon::EXAMINED])
            .unless(&["unmarked"]),
        ColumnSpec::new("unmarked", Kind::Count, "The fish caught that had no mark, in place of caught.")
            .optional()
            .means(&[lexicon::UNMARKED]),
        ColumnSpec::new("recaptured", Kind::Count, "The marked fish among them.").means(&[lexicon::RECAPTURED]),
        ColumnSpec::new("marked", Kind::Count, "The new marks let go. Without it, every unmarked fish was marked.")
            .optional()
            .means(&[lexicon::MARKED, lexicon::TAGS]),
        ColumnSpec::new("at_large", Kind::Count, "The marks at large before the event, in place of marked.")
            .optional()
            .means(&[lexicon::AT_LARGE, lexicon::LETTER_M]),
        ColumnSpec::new("removed", Kind::Count, "Without either of those, the fish caught that died or were kept.")
            .optional()
            .means(&[lexicon::LOSS, lexicon::REMAINS]),
        ColumnSpec::new("released", Kind::Count, "The fish let go with a mark, new or old, in place of removed.")
            .optional(),
        STREAM,
        YEAR,
    ],
)
.about(&["event", "date"])
.reviews(&[reviews::symbols, reviews::marks_at_large])
.one_series(&[lexicon::STOCK, lexicon::SPECIES])
.holds("catches and recaptures at several events")
.optional();

pub(crate) static METHOD: Method = Method {
    name: "repeated-mark-recapture",
    title: "Repeated mark–recapture",
    question: Topic::HowMany,
    summary: "Estimates abundance or escapement from fish marked and recaptured on several visits.",
    tables: &[HISTORIES, EVENTS],
    options: &[
        OptionSpec::one_of::<Model>("Model").help(
            "Jolly–Seber when fish arrive and die between visits, as spawners do. The others when none come or go.",
        ),
        OptionSpec::text("join", "Events joined to the next", None)
            .help("For histories with a thin event. 1, 5 joins the first to the second, and the fifth to the sixth."),
        OptionSpec::switch("leading_zeros", "Short histories lost their leading zeros", false),
        OptionSpec::one_of::<Ends>("Fish before and after the visits")
            .help("The Klawock reports ignore them.")
            .corrected(
                "ignored",
                "The interval leaves out the fish at both ends of the run, so the true escapement is often above it.",
            )
            .when("model", &["jolly-seber"]),
        OptionSpec::whole("refits", "Bootstrap refits", Some(2000.0), 100.0, 100_000.0)
            .when("model", &["jolly-seber"])
            .group("Simulation"),
        OptionSpec::SEED,
        SPELLINGS,
    ],
    level: 0.95,
    examples: &[
        Example {
            name: "spawners",
            title: "Simulated spawners on seven visits",
            note: "Simulated. 3,000 fish arrive over six weeks, and half of those present survive each week.",
            tables: &[("histories", include_str!("../../../examples/repeated-mark-recapture/histories.csv"))],
            options: &[("model", "jolly-seber")],
        },
        Example {
            name: "lake",
            title: "A simulated lake, netted eight times",
            note: "Simulated. The lake holds 2,000 fish.",
            tables: &[("events", include_str!("../../../examples/repeated-mark-recapture/events.csv"))],
            options: &[],
        },
    ],
    published: &[],
    slow: false,
    write_up: include_str!("write_up.txt"),
};
