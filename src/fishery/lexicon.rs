//! The words that head columns. Every method names its columns' concepts from here, so a header that one knows, all know.

use table::Nature::{Amount, Apart, Label, Name, Part, Rival, Share};
use table::{ColumnSpec, Concept, Lexicon, TableSpec};

/// Declares each concept, and lists them in order.
macro_rules! concepts {
    ($($(#[$doc:meta])* $name:ident: $nature:ident $terms:literal $(or $symbols:literal)?;)*) => {
        $($(#[$doc])* pub(crate) const $name: &Concept = &Concept::new(stringify!($name), $nature, $terms)$(.or($symbols))?;)*
        static CONCEPTS: &[&Concept] = &[$($name),*];
    };
}

concepts! {
    // Fish that were taken
    HARVEST: Amount "harvest, catch, total harvest, total catch, landings, take, kept, retained, caught, fishery"
        or "h, other harvest, mixed stock harvest";
    COMMERCIAL: Amount "commercial, cf" or "commercial harvest, commercial catch";
    SUBSISTENCE: Amount "subsistence" or "subsistence harvest, subsistence catch";
    SPORT: Amount "sport, recreational" or "sport harvest";
    PERSONAL_USE: Amount "personal use, personal, pu" or "personal use harvest";
    GEAR: Amount "troll, seine, gillnet, setnet, educational";
    /// These also name rivers, so beside an escapement they are no fishery.
    FISHERS: Amount "net, driftnet, dipnet, drift, fsc, angler, tribal, treaty, aboriginal, indigenous, nation, ceremonial, charter";
    HARVEST_ABOVE: Amount "" or "harvest above";
    HARVEST_BELOW: Amount "" or "harvest below, subsistence reported";
    LOSS: Amount "mortalities, deaths, losses, killed, removals, broodstock, not released, less, minus" or "morts";
    RELEASED: Amount "released";

    // Fish that were counted
    ESCAPEMENT: Amount "escapement, spawners, spawning escapement, spawning stock, spawner abundance, auc"
        or "spawner, spawn, esc, e, s, stock";
    RETURN: Amount "return, recruits, recruitment, brood return, total return" or "returns, recruit, r";
    INRIVER: Amount "inriver run, inriver, inriver return, in river, in river run, in river return";
    RUN: Amount "total run, run, run size, actual run" or "n";
    CUMULATIVE: Amount "cumulative, cumulative count, cumulative passage, running total, to date" or "cum";
    LIVE: Amount "live count, live fish, alive, live" or "observed, spawners";
    PEAK: Amount "peak count, peak";
    WEIR: Amount "weir count, weir, net weir, tower, fence, video, ladder";
    SONAR: Amount "sonar, sonar count";
    COUNT: Amount "count, daily count, daily, passage, net count, net passage";
    NUMBER: Amount "number, number of fish, fish, abundance, frequency, no of fish" or "n, freq";
    TOTAL: Amount "" or "total";
    ESTIMATE: Amount "" or "estimate";
    INDEX: Amount "index, index points, aerial, foot, snorkel";
    NET: Amount "" or "net";
    SAMPLED: Amount "number sampled, sampled";

    // Tagging
    EXAMINED: Amount "examined, caught, captured, inspected, number examined, number caught, marked and unmarked, tagged and untagged, n2"
        or "catch, c";
    RECAPTURED: Amount "recaptured, recovered, number recaptured, m2, marked catch, marked caught" or "recaptures, recaps, recoveries, r";
    MARKED: Amount "marked, tagged, number marked, newly marked, new marks, radio tagged, n1" or "marks";
    TAGS: Amount "tags applied, tags";
    /// Marks in one textbook, and marks at large in another.
    LETTER_M: Amount "" or "m";
    AT_LARGE: Amount "marks at large, marked at large, tags at large";
    UNMARKED: Part "unmarked, untagged, unclipped, u2, new fish, unmarked caught, unmarked catch";
    NOT_RECAPTURED: Amount "not recaptured, not recovered, never seen, not seen";
    RESUMED: Amount "resumed, survived";
    HISTORY: Name "capture history, encounter history, cap hist" or "ch";
    EVENT: Label "event, occasion, visit" or "sample, trip";
    RELEASE_STRATUM: Name "release stratum, release week, marking stratum, tagging stratum"
        or "size, size class, sex, class";

    // Parts of a count
    FEMALES: Part "female";
    MALES: Part "male";
    JACKS: Part "jack, grilse";
    KIND_OF_FISH: Part "adult, hatchery, wild, natural, clipped, marked, missed, interpolated, left, right, night";
    UPSTREAM: Part "upstream, up, above, upriver, u/s";
    SEA: Part "marine, ocean, saltwater, estuary, offshore";

    // Names
    DOWNSTREAM: Rival "downstream, down, below, downriver, d/s";
    STREAM: Name "stream, stream name, tributary, system, drainage, watershed";
    WATERS: Name "creek, river, fork, lake, slough, brook, inlet";
    SITE: Name "site, location, station";
    PROJECT: Name "project, weir project, assessment project" or "weir";
    AREA: Name "area, district, subdistrict";
    REACH: Name "reach, section";
    BANK: Name "bank, side" or "tower";
    STOCK: Name "stock, cu, dps, esu, conservation unit";
    POPULATION: Name "population, collection, population name" or "pop, pop name";
    GROUP: Name "reporting group, repunit, reporting unit" or "region";
    SPECIES: Name "species";
    SOCKEYE: Rival "sockeye, red";
    CHINOOK: Rival "chinook, king";
    COHO: Rival "coho, silver";
    PINK: Rival "pink, humpy, gorbuscha";
    CHUM: Rival "chum";
    STEELHEAD: Rival "steelhead";
    OTHER_SPECIES: Rival "other salmon, other species, kokanee, whitefish, cisco, sheefish, trout, char, dolly, grayling, pike, lamprey, shad";
    COMPONENT: Name "run component, component, sector, user group" or "fishery";
    KIND: Name "" or "type, part";
    STRATUM: Name "stratum, strata";
    MIXTURE: Name "mixture, mixture model";
    NAME: Name "" or "name, label, experiment";
    SEX: Name "sex, gender";
    AGE: Name "age, age class, european age, scale age, total age, gilbert rich age, gilbert rich, gr age" or "a";
    FRESHWATER_AGE: Name "freshwater age, freshwater winters, river age, smolt age" or "fw age, freshwater, fw";
    OCEAN_AGE: Name "ocean age, saltwater age, marine age, sea age, sea winters, marine winters, mar winters, ocean winters, o age" or "sw age, saltwater, sw";
    PEOPLE: Name "permit, boat, vessel, licence, delivery, household, trip, angler, fisher";

    // Shares
    HARVEST_RATE: Share "harvest rate, exploitation rate, exploitation, exp rate" or "er, hr";
    EFFICIENCY: Share "observer efficiency, efficiency, detection" or "oe";
    PROPORTION: Share "proportion, stock proportion, share, share of variance, fraction" or "p";
    TIMING: Share "run timing, timing";
    MARKED_FRACTION: Share "proportion tagged, marked fraction";
    RATE: Share "rate, ratio, percent, survival";

    // Time
    YEAR: Label "year";
    RUN_YEAR: Label "run year, return year, sample year, calendar year, survey year, spawn year";
    BROOD_YEAR: Label "brood year, brood" or "by, byr";
    SEASON: Label "season, biological year, water year";
    DATE: Label "date, sample date, survey date, count date, dates sampled, date range, date time, timestamp, day of year, doy, julian day, julian date, jday, yday, day"
        or "dates";
    HOUR: Label "hour, time, start time, time of day" or "period, hr";
    WEEK: Label "week, stat week, statistical week, period";
    MONTH: Label "month";

    // Measures of other things
    CPUE: Apart "cpue, daily cpue, test cpue, test fishery cpue, test fish cpue" or "cpue daily";
    CUMULATIVE_CPUE: Apart "cumulative cpue, ccpue" or "cum cpue, cpue cum";
    FINAL_CPUE: Apart "" or "unadjusted final cpue, ccpuef, final unadjusted otf cpue";
    ADJUSTED_CPUE: Apart "" or "adjusted cpue, total run adjusted, final total run adjusted otf cpue";
    EFFORT: Apart "effort, boat hours, permit hours, fished, soak, mesh, issued, crew";
    MINUTES: Apart "minutes, minutes counted, duration, count duration, mean fishing time, mft, fishing time, soak time"
        or "mins, min counted, mins counted";
    FATHOMS: Apart "fathoms, net length, fathoms of gear" or "gear";
    STATIONS: Apart "stations fished" or "number of stations";
    SAMPLE_SIZE: Apart "sample size, samples" or "n";
    EFFECTIVE_SIZE: Apart "effective sample size, efn, ess, neff";
    LENGTH: Apart "length, length mm, fork length, mef, metf, meft, mefl" or "len";
    WEIGHT: Apart "weight, lb, pound, kg, kilogram, tonne, ton, biomass";
    CLARITY: Apart "clarity, water clarity, visibility, turbidity";
    STREAM_LIFE: Apart "stream life, survey life, residence time, residency, life";
    FACTOR: Apart "expansion factor, expansion, factor";
    LAG: Apart "lag days, travel time";
    AGE_ERROR: Apart "age error code, error code, scale error";
    /// Fish that were planned or foreseen.
    PLAN: Apart "goal, quota, forecast, allocation, guideline, target, tac, limit, seg, beg, oeg, benchmark";
    STATISTIC: Apart "average, mean, median, yield";
    LIMIT: Apart "lower, upper, bound, lcl, ucl, ci";
    SURROUNDINGS: Apart "temperature, sst, pdo, flow, discharge, cfs, rainfall, precipitation, depth, latitude, longitude, elevation";
    YOUNG: Apart "smolt, fry, juvenile, parr, eggs";
    REMAINS: Apart "dead, carcass, redd";
    MONEY: Apart "price, dollar, usd, cost, cost per sample, ex vessel value";
    CODE: Apart "id, code, card, specimen, serial, record, container"
        or "fish number, fish no, sample number, sample no, tag number, tag no, scale number";

    // Headers that mean something only in the table that takes them
    FIRST_YEAR: Name "" or "yr, from, first year, since";
    GOAL_LOWER: Name "" or "lb, lower bound, goal lower, lower goal, min, low, goal low, goal";
    GOAL_UPPER: Name "" or "ub, upper bound, goal upper, upper goal, max, high, goal high";
    INPUT: Name "" or "input, variable";
    OUTPUT: Name "" or "result, output";
    EXPRESSION: Name "" or "expression, equation";
    FIRST: Name "" or "input 1, name 1, a";
    SECOND: Name "" or "input 2, name 2, b";
    CORRELATION: Name "" or "r, rho";
    STANDARD_ERROR: Name "" or "standard error, sd";
    CV: Name "" or "cv";
    INTERCEPT: Name "" or "intercept";
    SLOPE: Name "" or "slope";
    PRIOR: Name "" or "weight, proportion, pi param";
    LENDER: Name "" or "borrowed from, borrows from, borrow, same as";
    WHOLE: Name "" or "part of";
    PUBLISHED: Name "" or "published";
    SET_START: Name "" or "set start, deployment started";
    SET_END: Name "" or "set end, fully deployed";
    HAUL_START: Name "" or "haul start, retrieval started";
    HAUL_END: Name "" or "haul end, fully retrieved";
    LOWER_LIMIT: Name "" or "5%";
    UPPER_LIMIT: Name "" or "95%";
    CATCHABILITY: Name "" or "catchability stratum, gear";
    WEEKLY_WEIGHT: Name "" or "weight";
}

const FORMS: &[&str] = &[
    "escapement esc escp escape escap escmt",
    "spawner spawn spawning spawned spwn spwnr spwnrs",
    "return ret rtrn rtn returned returning",
    "recruit rec recr",
    "harvest harv hvst harvested",
    "landing landed",
    "fishery fisheries",
    "commercial comm",
    "subsistence subs subsist",
    "recreational recreation",
    "personal pers",
    "educational education",
    "mortality mortalities mort",
    "loss losses",
    "released release",
    "count cnt counted",
    "cumulative cum cumul",
    "total tot ttl",
    "number num nmb nbr nb no",
    "estimate est estimated",
    "observed obs",
    "marked mark",
    "recaptured recapture recap",
    "recovered recovery recoveries",
    "year yr",
    "julian jul",
    "stream strm",
    "creek cr ck",
    "reach reaches",
    "population pop",
    "species spp sp",
    "sockeye sock",
    "chinook chin",
    "licence license",
    "delivery deliveries",
    "freshwater fw fresh",
    "saltwater sw salt",
    "proportion prop",
    "percent pct percentage",
    "minute min",
    "weight wt",
    "temperature temp",
    "latitude lat",
    "longitude lon",
    "average avg ave",
    "lower lwr",
    "upper upp upr",
    "bound bnd",
    "subdistrict subdist",
    "carcass carcasses",
];

const FILLERS: &str = "total number of fish estimate observed the annual salmon in thousand million name value";

pub(crate) static LEXICON: Lexicon = Lexicon::new(CONCEPTS, FORMS, FILLERS);

/// Concepts that often go together.
pub(crate) const YEARS: &[&Concept] = &[YEAR, RUN_YEAR];
pub(crate) const SEASONS: &[&Concept] = &[YEAR, SEASON, RUN_YEAR];
pub(crate) const HARVESTS: &[&Concept] = &[HARVEST, COMMERCIAL, SUBSISTENCE, SPORT, PERSONAL_USE, GEAR];
pub(crate) const COUNTS: &[&Concept] = &[ESCAPEMENT, WEIR, SONAR, COUNT, INRIVER];
pub(crate) const SALMON: &[&Concept] = &[SOCKEYE, CHINOOK, COHO, PINK, CHUM, STEELHEAD];
/// These hint at a column of several stocks, where a table is to hold one.
pub(crate) const STOCKS: &[&Concept] = &[STOCK, SPECIES, STREAM, WATERS, POPULATION];

/// The units that a header may give.
pub(crate) const IN_MINUTES: &[(&[&str], f64)] = &[
    (&["min", "mins", "minute", "minutes"], 1.0),
    (&["h", "hr", "hrs", "hours"], 60.0),
    (&["s", "sec", "secs", "seconds"], 1.0 / 60.0),
];
pub(crate) const IN_FATHOMS: &[(&[&str], f64)] =
    &[(&["fathom", "fathoms", "fm"], 1.0), (&["m", "metres", "meters"], 1.0 / 1.8288), (&["ft", "feet"], 1.0 / 6.0)];

/// A table whose headers are read by this lexicon.
pub(crate) const fn table(
    name: &'static str,
    title: &'static str,
    help: &'static str,
    columns: &'static [ColumnSpec],
) -> TableSpec {
    TableSpec::new(&LEXICON, name, title, help, columns)
}
