use crate::common::coverage::{measured, trials};
use crate::common::simulate::{Chance, rate};
use crate::common::*;
use fishwheel::{Report, Request};

const ANNUAL: &str = include_str!("../../examples/run-reconstruction/kuskokwim-annual.csv");
const WEEKLY: &str = include_str!("../../examples/run-reconstruction/kuskokwim-weekly.csv");
/// From SciPy's `least_squares` and `brentq`.
const ANSWERS: &str = include_str!("../../examples/run-reconstruction/kuskokwim-scipy-answers.csv");

fn kuskokwim() -> Request {
    example("run-reconstruction", "kuskokwim")
}

fn run_in(report: &Report, year: &str) -> f64 {
    find(report, "total_run", &[("year", year)]).value
}

fn objective(request: &Request) -> f64 {
    find(&run(request), "objective", &[]).value
}

#[test]
fn all_28_estimates_and_limits_match_scipy() {
    let report = run(&kuskokwim());
    let answers = records(ANSWERS);
    assert_eq!(answers.len(), 28);
    for answer in answers {
        let found = match answer["parameter"].split_once(' ') {
            Some(("run", year)) => find(&report, "total_run", &[("year", year)]),
            Some((_, index)) => find(&report, "scaler", &[("index", index)]),
            None => find(&report, "catchability", &[]),
        };
        for (actual, column) in [(Some(found.value), "estimate"), (found.lower, "lower95"), (found.upper, "upper95")] {
            let expected: f64 = answer[column].parse().unwrap();
            assert_near(actual, expected, 2e-5 * expected);
        }
    }
    assert_near(find(&report, "objective", &[]).value, 225.3041, 5e-5);
    assert_near(find(&report, "observations", &[]).value, 146.0, 0.0);
    assert_near(find(&report, "escapement", &[("year", "2006")]).lower, 2_482_200.0 - 98_909.0, 10.0);
    assert_near(find(&report, "harvest_rate", &[("year", "2006")]).lower, 98_909.0 / 4_294_630.0, 1e-6);
    assert!(has_notice(&report, "note", "1976") && report.notices.iter().all(|notice| notice.severity == "note"));
}

#[test]
fn it_converges_from_any_starting_catchability() {
    for start in [1e-13, 1e-8, 1e-3, 0.05, 0.06, 0.5, 1.0, 1e6] {
        assert_near(objective(&kuskokwim().option("start_catchability", start)), 225.3041, 5e-5);
    }
}

#[test]
fn only_the_ratios_of_the_weights_matter() {
    let doubled = kuskokwim().option("index_weight", 2).option("catch_weight", 4).option("total_weight", 1);
    assert_near(objective(&doubled), 225.3041 - 73.0 * 4f64.ln(), 5e-5);
    let without =
        run_in(&run(&kuskokwim().option("indices", "Kwethluk;Tuluksak;Kogrukluk;Tatlawiksuk;Takotna;Aniak")), "2003");
    assert_near(run_in(&run(&kuskokwim().option("own_weights", "George=1000")), "2003"), without, 5.0);
}

/// Runs of 1,000 to 4,000 with a tenth harvested, seen without error by indices with scalers 4 and 10.
fn exact_river(weekly: String) -> Request {
    let annual = "year,harvest,North,South\n2001,100,225,90\n2002,200,450,\n2003,300,,270\n2004,400,900,360";
    Request::new("run-reconstruction")
        .table("annual", annual)
        .table("weekly", weekly)
        .table("totals", "year,total_run\n2002,2000")
}

#[test]
fn exact_data_give_back_the_truth_with_cpue_and_strata() {
    let mut weekly = "year,week,catch,effort,cpue\n".to_string();
    for (year, size, catchability) in [(2001, 1e3, 1e-3), (2002, 2e3, 1e-3), (2003, 3e3, 4e-3), (2004, 4e3, 4e-3)] {
        let catch = |share: f64, effort: f64| size * share * (1.0 - f64::exp(-catchability * effort));
        weekly +=
            &format!("{year},1,{},20,30\n{year},2,{},50,50\n{year},3,0,0,20\n", catch(0.3, 20.0), catch(0.5, 50.0));
    }
    let report = run(&exact_river(weekly).option("catchability_from", "2003"));
    assert_near(run_in(&report, "2004"), 4_000.0, 1e-3);
    assert_near(find(&report, "scaler", &[("index", "South")]).value, 10.0, 1e-6);
    assert_near(find(&report, "catchability", &[("stratum", "before 2003")]).value, 1e-3, 1e-9);
    assert_near(find(&report, "catchability", &[("stratum", "from 2003")]).value, 4e-3, 1e-9);
    assert_near(run_in(&run(&exact_river(String::new())), "2003"), 3_000.0, 1e-3);
}

#[test]
fn a_missing_scale_is_said_plainly() {
    let report = run(&kuskokwim().table("totals", ""));
    assert!(has_notice(&report, "warning", "sets the model's scale") && report.summary.contains("scale"));
    assert_refused(&kuskokwim().table("totals", "").table("weekly", ""), &["Nothing sets the model's scale", "1988"]);
}

#[test]
fn bounds_and_open_ends_are_said_plainly() {
    let report = run(&kuskokwim().table("totals", "year,total_run\n2006,200000").option("total_weight", 0.01));
    assert!(has_notice(&report, "warning", "sits on a bound") && has_notice(&report, "warning", "is below the"));
    assert_near(run_in(&report, "2006"), 1_547_633.0, 0.01);
    let report = run(&kuskokwim().table("weekly", "").option("total_weight", 1000));
    assert!(has_notice(&report, "warning", "open at its upper end"));
    assert_eq!(find(&report, "total_run", &[("year", "2006")]).upper, None);
}

#[test]
fn estimated_variances_follow_the_standard_errors_of_the_totals() {
    assert!(has_notice(&run(&kuskokwim().option("variances", "estimated")), "warning", "CV of 0.2 is assumed"));
    let report =
        run(&kuskokwim().table("totals", "year,total_run,total_run_se\n2000,563052,200000\n2006,4000000,4000"));
    let precise = find(&report, "total_run", &[("year", "2006")]);
    assert_near(precise.value, 4e6, 500.0);
    assert_near(precise.upper, 4e6 + 1.96 * 4_000.0, 500.0);
    assert!(find(&report, "sigma", &[("source", "Weekly catch")]).value > 0.1);
}

/// Ten years of a river with a total-run estimate in the first few. Gives the last run too.
fn small_river(
    seed: u64,
    index_sds: &[f64],
    totals: usize,
    [total_cv, harvest_cv, count_cv]: [f64; 3],
    has_se: bool,
) -> (Request, f64) {
    let (mut chance, mut run) = (Chance::new(seed), 0.0);
    let headers = |names: &[&str]| -> String {
        names.iter().map(|name| if has_se { format!(",{name},{name}_se") } else { format!(",{name}") }).collect()
    };
    let mut annual = format!("year{}", headers(&["harvest", "Alder weir", "Bear weir"][..=index_sds.len()]));
    let mut estimates = format!("year{}", headers(&["total_run"]));
    for year in 0..10 {
        let escapement = chance.normal(11.3, 0.4).exp();
        let harvest = escapement * (0.2 + 0.4 * chance.uniform());
        run = escapement + harvest;
        let mut cell = |fish: f64, cv: f64, sd: f64| {
            let seen = fish * chance.normal(0.0, sd.hypot((cv * cv).ln_1p().sqrt())).exp();
            if has_se { format!(",{seen:.0},{:.0}", seen * cv) } else { format!(",{seen:.0}") }
        };
        annual += &format!("\n{}{}", 2010 + year, cell(harvest, harvest_cv, 0.0));
        annual.extend(
            index_sds.iter().map(|sd| cell(escapement / 12.0, if year % 3 == 0 { count_cv } else { 0.0 }, *sd)),
        );
        estimates.extend((year < totals).then(|| format!("\n{}{}", 2010 + year, cell(run, total_cv, 0.0))));
    }
    (Request::new("run-reconstruction").table("annual", annual).table("totals", estimates), run)
}

#[test]
fn intervals_cover_the_run_of_a_small_river() {
    let count = trials(300, 2_000);
    for (case, index_sds, totals, cvs, has_se) in [
        ("two indices and three totals with no SEs", &[0.3, 0.3][..], 3, [0.15, 0.0, 0.0], false),
        ("totals with CVs of 0.35", &[0.2, 0.2], 3, [0.35, 0.0, 0.0], true),
        ("unequal indices and two totals", &[0.1, 0.5], 2, [0.1, 0.0, 0.0], true),
        ("one index and four totals", &[0.3], 4, [0.1, 0.0, 0.0], true),
        ("harvests with CVs of 0.3", &[0.1, 0.1], 3, [0.1, 0.3, 0.0], true),
        ("some counts with CVs of 0.6", &[0.15, 0.15], 3, [0.1, 0.0, 0.6], true),
    ] {
        let held = (0..count as u64).map(|seed| {
            let (request, truth) = small_river(seed, index_sds, totals, cvs, has_se);
            let report = run(&request);
            assert_eq!(report.summary.contains("assumed error"), !has_se, "{}", report.summary);
            holds(find(&report, "total_run", &[("year", "2019")]), truth)
        });
        measured("run-reconstruction", format!("The last of ten runs, with {case}"), 0.95, rate(held), count)
            .assert_at_least_nominal();
    }
}

#[test]
fn sensitivity_agrees_with_refitting_by_hand() {
    let report = run(&kuskokwim().option("sensitivity", true));
    let scenario = |change: &str| find(&report, "sensitivity", &[("scenario", change)]).value;
    let average = |report: &Report| (1988..=2007).map(|year| run_in(report, &year.to_string())).sum::<f64>() / 20.0;
    assert_near(scenario("doubling the catch weight"), average(&run(&kuskokwim().option("catch_weight", 4))), 1.0);
    let totals = "year,total_run\n2000,844578\n2002,2138550\n2003,2193379.5\n2006,4766308.5";
    assert_near(
        scenario("multiplying the total-run estimates by 1.5"),
        average(&run(&kuskokwim().table("totals", totals))),
        1.0,
    );
    for start in 1..=30 {
        assert_near(scenario(&format!("random start {start}")), average(&report), 1.0);
    }
    assert!(scenario("ending in 2002") > 0.0 && scenario("leaving out the index Aniak") > 0.0);
    assert!(has_notice(&report, "note", "depends most on the total-run estimates"));
}

#[test]
fn a_scenario_that_loses_the_scale_has_no_answer() {
    let report = run(&exact_river(String::new()).option("sensitivity", true));
    assert!(has_notice(&report, "warning", "leaving out the 2002 total-run estimate"));
}

#[test]
fn bad_input_is_refused_at_its_cell() {
    for (table, text, parts) in [
        ("annual", ANNUAL.replace("39543", "lots"), ["row 14", "Kogrukluk", "lots"]),
        ("annual", ANNUAL.replace("39543", "-5"), ["row 14", "Kogrukluk", "negative"]),
        ("annual", ANNUAL.replace("39543", "1e14"), ["row 14", "Kogrukluk", "too large"]),
        ("annual", ANNUAL.replace("1989,", "1988,"), ["row 15", "year", "row 14"]),
        ("weekly", WEEKLY.replace("72219,4816", "72219,0"), ["row 2", "effort", "no effort"]),
        ("weekly", WEEKLY.replace("0.0694", "0"), ["row 2", "run_proportion", "no run timing"]),
        ("weekly", WEEKLY.replace("0.0694", "1.5"), ["row 2", "run_proportion", "1.5"]),
        ("weekly", WEEKLY.replace("0.0694", "0.9"), ["row 3", "run_proportion", "more than 1"]),
        ("totals", "year,total_run\n2020,5".into(), ["row 2", "year", "no 2020"]),
        ("totals", "year,total_run\n2000,0".into(), ["row 2", "total_run", "zero"]),
    ] {
        assert_refused(&kuskokwim().table(table, text), &[&[table], &parts[..]].concat());
    }
    assert_refused(&kuskokwim().option("indices", "Yukon"), &["indices", "Yukon"]);
    assert_refused(&kuskokwim().option("own_weights", "Aniak"), &["own_weights", "Aniak=2"]);
    assert_refused(&kuskokwim().option("catchability_from", "1950"), &["catchability_from", "1950"]);
    let one_year = exact_river(String::new()).table("annual", "year,harvest,A\n2002,5,9");
    assert_refused(&one_year, &["too few observations"]);
}

#[test]
fn a_total_harvest_beside_its_parts_is_counted_once() {
    let with_total = |(at, line): (usize, &str)| {
        let parts = line.split(',').skip(1).take(2).filter_map(|cell| cell.parse::<f64>().ok());
        format!("{line},{}\n", if at == 0 { "harvest".into() } else { parts.sum::<f64>().to_string() })
    };
    let annual: String = ANNUAL.lines().enumerate().map(with_total).collect();
    let [plain, summed] = [kuskokwim(), kuskokwim().table("annual", annual)].map(|request| settled(&request).summary);
    assert_eq!(plain, summed);
}
