use crate::common::*;
use fishwheel::{Report, Request};

const BUSKIN: &str = include_str!("../../examples/run-timing/buskin.csv");

fn counts(csv: impl Into<Vec<u8>>) -> Request {
    Request::new("run-timing").table("counts", csv)
}

/// A table with a column for each year, as its header and rows of cells.
#[derive(Clone)]
struct Wide(Vec<Vec<String>>);

impl Wide {
    fn new(csv: &str) -> Self {
        Self(csv.lines().map(|line| line.replace("NA", "").split(',').map(String::from).collect()).collect())
    }

    fn count(&self, row: usize, column: usize) -> Option<f64> {
        self.0.get(row)?[column].parse().ok()
    }

    fn buskin_daily() -> Self {
        let cumulative = Self::new(BUSKIN);
        let mut daily = cumulative.clone();
        for (row, column) in (2..daily.0.len()).flat_map(|row| (1..=10).map(move |column| (row, column))) {
            if let (Some(now), Some(before)) = (cumulative.count(row, column), cumulative.count(row - 1, column)) {
                daily.0[row][column] = (now - before).to_string();
            }
        }
        daily
    }

    fn request(&self) -> Request {
        counts(self.0.iter().map(|row| row.join(",") + "\n").collect::<String>())
    }
}

fn midpoint(report: &Report, year: &str) -> f64 {
    find(report, "midpoint", &[("year", year)]).value
}

#[test]
fn buskin_midpoints_match_the_report_in_every_layout() {
    let daily = Wide::buskin_daily();
    let long = |wide: &Wide, header: &str| {
        let rows = (1..=10)
            .flat_map(|at| wide.0[1..].iter().map(move |row| format!("{} {},{}\n", row[0], wide.0[0][at], row[at])));
        counts(format!("date,{header}\n{}", rows.collect::<String>()))
    };
    for request in [
        example("run-timing", "buskin"),
        daily.request(),
        long(&daily, "count"),
        long(&Wide::new(BUSKIN), "cumulative"),
    ] {
        let report = run(&request);
        // 15 June and 7 June.
        assert_eq!(["2014", "2017"].map(|year| midpoint(&report, year)), [166.0, 158.0]);
        assert_near(find(&report, "total_count", &[("year", "2013")]).value, 16_024.0, 0.0);
        let average = (2008..=2017).map(|year| midpoint(&report, &year.to_string())).sum::<f64>() / 10.0;
        assert_near(find(&report, "days_late", &[("year", "2017")]).value, 158.0 - average, 1e-9);
    }
}

#[test]
fn all_four_published_midpoints_follow_from_the_whole_season_totals() {
    let report = run(&counts(format!("{BUSKIN}30 Sep,5900,7757,9800,11982,8565,16189,13976,8719,11584,7222")));
    // 15 June, 3 July, 22 June and 7 June.
    assert_eq!(["2014", "2015", "2016", "2017"].map(|year| midpoint(&report, year)), [166.0, 184.0, 173.0, 158.0]);
}

#[test]
fn quartiles_are_the_first_days_to_reach_each_share() {
    let report = run(&counts("date,count\n1 Jul,0\n2 Jul,25\n3 Jul,24\n4 Jul,2\n5 Jul,49\n6 Jul,0"));
    assert_eq!(
        ["first_quartile", "midpoint", "third_quartile"].map(|name| find(&report, name, &[]).value),
        [183.0, 185.0, 186.0]
    );
}

/// From R: `predict(lm(...), interval = "prediction")` and `pt`.
#[test]
fn the_projection_matches_r() {
    let report = run(&example("run-timing", "buskin-in-season"));
    let projected = find(&report, "projected_count", &[("year", "2015")]);
    assert_near(projected.value, 6167.3, 0.1);
    assert_near(projected.lower, 3714.6, 0.1);
    assert_near(projected.upper, 19160.9, 0.1);
    assert_near(find(&report, "chance_of_goal", &[("year", "2015")]).value, 0.7444, 1e-4);
}

#[test]
fn a_season_that_stops_early_is_projected_and_has_no_midpoint() {
    let mut wide = Wide::new(BUSKIN);
    wide.0[31..].iter_mut().for_each(|row| row[10].clear());
    let (report, replayed) = (run(&wide.request()), run(&counts(BUSKIN).option("through", "15 June")));
    let projected = |report: &Report| find(report, "projected_count", &[("year", "2017")]).clone();
    assert_eq!(projected(&report).value, projected(&replayed).value);
    assert!(projected(&report).lower.unwrap() >= 5_479.0);
    assert!(!report.estimates.iter().any(|one| one.name == "midpoint" && one.keys["year"] == "2017"));
}

#[test]
fn a_gap_is_filled_from_both_sides() {
    let table = "date,count\n1 Jul,10\n2 Jul,30\n3 Jul,\n5 Jul,50\n6 Jul,30";
    let report = run(&counts(table));
    assert_near(find(&report, "missed_passage", &[]).value, 60.0, 1e-9);
    assert!(
        find(&report, "total_count", &[]).lower.unwrap() >= 120.0 && has_notice(&report, "warning", "Too few days")
    );
    assert_near(find(&run(&counts(table).option("missed", "zero")), "total_count", &[]).value, 120.0, 0.0);
}

/// Hides a stretch of every season at each place in turn. Gives the bias, the coverage, and the root mean square of
/// the errors over that of the SEs.
fn hide_known_days(wide: &Wide, length: usize) -> [f64; 3] {
    let (mut trials, mut covered, mut estimated, mut hidden, mut squares, mut variances) =
        (0.0, 0.0, 0.0, 0.0, 0.0, 0.0);
    let whole = run(&wide.request());
    for start in (5..70).step_by(2) {
        let (mut holed, mut truths) = (wide.clone(), Vec::new());
        for (column, year) in wide.0[0].iter().enumerate().skip(1) {
            // Seasons are holed at different dates, so that each is judged by stretches like its own.
            let start = 5 + (start + 7 * column) % 65;
            let has_gaps = whole.estimates.iter().any(|one| one.name == "missed_passage" && one.keys["year"] == *year);
            if !has_gaps && (start - 1..=start + length).all(|row| wide.count(row, column).is_some()) {
                truths.push((year, (start..start + length).filter_map(|row| wide.count(row, column)).sum::<f64>()));
                holed.0[start..start + length].iter_mut().for_each(|row| row[column].clear());
            }
        }
        let report = run(&holed.request());
        for (year, truth) in truths {
            let found = find(&report, "missed_passage", &[("year", year)]);
            trials += 1.0;
            covered += f64::from((found.lower.unwrap()..=found.upper.unwrap()).contains(&truth));
            (estimated, hidden) = (estimated + found.value, hidden + truth);
            (squares, variances) = (squares + (found.value - truth).powi(2), variances + found.se.unwrap().powi(2));
        }
    }
    [estimated / hidden - 1.0, covered / trials, (squares / variances).sqrt()]
}

fn assert_hidden_days_are_recovered(name: &str, wide: &Wide) {
    for length in [1, 3, 7] {
        let [bias, coverage, error_over_se] = hide_known_days(wide, length);
        println!("{name}, {length} days hidden: bias {bias:.3}, coverage {coverage:.3}, error / SE {error_over_se:.2}");
        assert!(bias.abs() < 0.1 && (0.91..=0.985).contains(&coverage) && (0.75..=1.3).contains(&error_over_se));
    }
}

#[test]
fn hidden_days_are_recovered_on_the_buskin() {
    assert_hidden_days_are_recovered("Buskin", &Wide::buskin_daily());
}

#[test]
fn hidden_days_are_recovered_in_32_public_seasons() {
    let Some(file) = shared("public/weirs/daily-counts-by-year.csv") else { return };
    assert_hidden_days_are_recovered("32 seasons", &Wide::new(&String::from_utf8(file).unwrap()));
}

#[test]
fn the_projection_covers_the_final_count_in_hindcasts() {
    let public = shared("public/weirs/daily-counts-by-year.csv");
    for table in [BUSKIN.into()].into_iter().chain(public) {
        let report = run(&counts(table).option("hindcast", true));
        let coverage = find(&report, "hindcast_coverage", &[("method", "regression")]).value;
        let seasons = report.estimates.iter().filter(|one| one.name == "midpoint").count();
        // Errors a fortnight apart are taken as independent, which gives about four to a season.
        let case = format!("Final count in hindcasts of {seasons} real seasons");
        coverage::measured("run-timing", case, 0.95, coverage, 4 * seasons).assert_nominal();
        assert!((0.9..=0.98).contains(&coverage));
    }
}

#[test]
fn one_species_is_taken_from_a_table_of_several() {
    let Some(file) = shared("public/weirs/Takotna_esc.csv") else { return };
    assert_refused(&counts(file.clone()), &["species", "Chinook, Chum, Coho and Sockeye"]);
    let rows = records(&file).into_iter().filter(|row| row["species"] == "Chum" && row["year"] == "2005");
    let total = rows.map(|row| row["count"].parse::<f64>().unwrap()).sum();
    assert_near(
        find(&run(&counts(file).option("species", "chum")), "total_count", &[("year", "2005")]).value,
        total,
        0.0,
    );
}

#[test]
fn counts_and_percentages_under_each_year_are_read_as_printed() {
    let cells = |line: &str| line.split(',').skip(1).map(|count| format!("\t{count}\t50")).collect::<String>();
    let years: String = (2008..=2017).map(|year| format!("\t{year}\t")).collect();
    let body: String =
        BUSKIN.lines().skip(1).map(|line| format!("{}{}\n", &line[..line.find(',').unwrap()], cells(line))).collect();
    assert_near(midpoint(&run(&counts(format!("Date{years}\n{}\n{body}", "\tN\t%".repeat(10)))), "2014"), 166.0, 0.0);
}

#[test]
fn a_winter_run_is_one_season() {
    let request = counts("date,count\n2020-12-30,1\n2020-12-31,9\n2021-01-01,30\n2021-01-02,1");
    assert_near(midpoint(&run(&request.option("season_start", "1 October")), "2020"), 366.0, 0.0);
}

#[test]
fn bad_input_is_refused_with_its_place() {
    for (table, parts) in [
        ("date,count\n1 Jul,5\n2 Jul,9", &["too few days"][..]),
        ("date,count\n1 Jul,0\n2 Jul,0\n3 Jul,0", &["Every count is zero"]),
        ("date,count\n1 Jul,5\n2 Jul,9\n2 Jul,4", &["row 4", "date", "repeats row 3"]),
        ("date,cumulative\n1 Jul,5\n2 Jul,9\n3 Jul,4", &["row 4", "cumulative", "falls from 9 to 4"]),
        ("date,depth\n1 Jul,5", &["count", "missing"]),
        (&BUSKIN.replace("5479", "4579"), &["row 31", "2017", "falls from 5,430 to 4,579"]),
    ] {
        assert_refused(&counts(table), &[&["\"counts\""], parts].concat());
    }
    assert_refused(&counts(BUSKIN).option("through", "1 May"), &["through", "before the first count"]);
    assert_refused(&counts(BUSKIN).option("year", 1999), &["year", "no counts for 1999"]);
    assert_refused(&counts(BUSKIN).option("goal_lower", 9).option("goal_upper", 5), &["goal_upper"]);
}

#[test]
fn a_missed_leap_day_is_filled_and_a_counted_one_is_kept() {
    for (year, leap_day, total) in [(2024, "", 50.0), (2024, "2024-02-29,14\n", 54.0), (2023, "", 40.0)] {
        let csv = format!("date,count\n{year}-02-27,10\n{year}-02-28,10\n{leap_day}{year}-03-01,10\n{year}-03-02,10");
        let (report, year) = (run(&counts(csv).option("counts_are", "daily")), year.to_string());
        assert_near(find(&report, "total_count", &[("year", &year)]).value, total, 1e-9);
        // 28 February, or the 27th.
        assert_near(
            find(&report, "first_quartile", &[("year", &year)]).value,
            if total > 40.0 { 59.0 } else { 58.0 },
            0.0,
        );
    }
}

#[test]
fn the_projection_covers_the_final_count_from_a_few_simulated_seasons() {
    let count = coverage::trials(300, 3000);
    for (past, today) in [(4, 20), (4, 35), (10, 20), (10, 35)] {
        let held = (0..count as u64).map(|seed| {
            let mut chance = simulate::Chance::new(seed);
            let fish: Vec<Vec<f64>> = (0..=past).map(|_| crate::passage::weir_season(&mut chance)).collect();
            let row = |at: u32| {
                let (season, day) = (at as usize / 60, at as usize % 60);
                format!("{},{}", simulate::summer(2024 - past as i32 + season as i32, day), fish[season][day])
            };
            let request = counts(rows("date,count", 60 * past + today, row)).option("status", "running");
            holds(find(&run(&request), "projected_count", &[("year", "2024")]), fish[past as usize].iter().sum())
        });
        let case = format!("Final count from {past} past seasons, on day {today} of 60");
        coverage::measured("run-timing", case, 0.95, simulate::rate(held), count).assert_at_least_nominal();
    }
}
