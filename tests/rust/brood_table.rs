use crate::common::*;
use fishwheel::{Report, Request};
use serde_json::json;

const KENAI: &str = include_str!("../../examples/brood-table/kenai.csv");

fn runs(csv: impl Into<Vec<u8>>) -> Request {
    Request::new("brood-table").table("runs", csv)
}

fn has(report: &Report, name: &str, brood: &str) -> bool {
    report.estimates.iter().any(|one| one.name == name && one.keys["brood_year"] == brood)
}

/// The request behind the button that leads to `method`.
fn handed_to(report: &Report, method: &str) -> Request {
    let handoffs = json!(report)["handoffs"].as_array().unwrap().clone();
    let handoff = handoffs.iter().find(|handoff| handoff["method"] == method).unwrap();
    let tables = handoff["tables"].as_object().unwrap().iter();
    let request =
        tables.fold(Request::new(method), |request, (name, text)| request.table(name, text.as_str().unwrap()));
    handoff["options"]
        .as_object()
        .unwrap()
        .iter()
        .fold(request, |request, (name, value)| request.option(name, value.clone()))
}

/// The SEs of 1986, 1992 and 1993 are Table 4's, since Table 11 has other SEs for one cell of each.
#[test]
fn returns_match_kenai_table_11() {
    let report = run(&runs(KENAI));
    for (brood, fish, se, per_spawner, its_se) in [
        ("1986", 47_475.0, 7_592.0, 1.00, 0.44),
        ("1987", 65_177.0, 2_126.0, 1.87, 0.10),
        ("1988", 71_743.0, 2_036.0, 2.23, 0.13),
        ("1989", 44_111.0, 2_014.0, 2.29, 0.15),
        ("1990", 49_078.0, 2_670.0, 1.85, 0.12),
        ("1991", 69_694.0, 4_913.0, 2.61, 0.21),
        ("1992", 48_786.0, 2_052.0, 2.17, 0.12),
        ("1993", 47_169.0, 1_605.0, 1.40, 0.08),
        ("1994", 52_719.0, 1_753.0, 1.50, 0.08),
        ("1995", 53_783.0, 1_763.0, 1.72, 0.08),
        ("1996", 39_288.0, 1_555.0, 1.27, 0.16),
        ("1997", 44_999.0, 1_179.0, 1.71, 0.40),
        ("1998", 68_448.0, 1_799.0, 2.56, 0.10),
        ("1999", 97_397.0, 1_927.0, 2.79, 0.12),
    ] {
        let keys = [("brood_year", brood)];
        assert_near(find(&report, "brood_return", &keys).value, fish, 3.0);
        assert_near(find(&report, "brood_return", &keys).se, se, 1.0);
        assert_near(find(&report, "return_per_spawner", &keys).value, per_spawner, 0.005);
        assert_near(find(&report, "return_per_spawner", &keys).se, its_se, 0.005);
    }
    for (brood, fish) in [
        ("1979", 3_463.0),
        ("1980", 31_516.0),
        ("1981", 89_848.0),
        ("1982", 90_662.0),
        ("2000", 52_890.0),
        ("2001", 19_869.0),
    ] {
        assert_near(find(&report, "return_to_date", &[("brood_year", brood)]).value, fish, 3.0);
        assert!(!has(&report, "brood_return", brood));
    }
    let years = 3.0 * 150.0 + 4.0 * 5_742.0 + 5.0 * 7_485.0 + 6.0 * 30_275.0 + 7.0 * 3_806.0 + 8.0 * 15.0;
    assert_near(find(&report, "mean_age", &[("brood_year", "1986")]).value, years / 47_473.0, 1e-12);
}

#[test]
fn the_1986_brood_has_the_published_se_once_table_4s_misprint_is_mended() {
    let report =
        run(&runs(KENAI.replace(",7465,", ",746,")).option("published.brood_return[brood_year=1986]", "47,475"));
    assert_near(find(&report, "return_per_spawner", &[("brood_year", "1986")]).se, 0.41, 0.005);
    assert_eq!(
        json!(find(&report, "brood_return", &[("brood_year", "1986")]))["published"]["verdict"],
        "within_rounding"
    );
}

#[test]
fn sibling_ratios_match_kenai_table_10() {
    let report = run(&runs(KENAI));
    let mut checked = 0;
    for row in records(include_str!("../tables/kenai-sibling-ratios.csv")) {
        for (column, printed) in row.iter().filter(|(column, printed)| *column != "brood_year" && !printed.is_empty()) {
            let (age, over) = column.split_once('/').unwrap();
            let ratio =
                find(&report, "sibling_ratio", &[("brood_year", &row["brood_year"]), ("age", age), ("over", over)]);
            assert_near(ratio.value, printed.parse().unwrap(), 0.005);
            checked += 1;
        }
    }
    assert_eq!(checked, 116);
    for (age, over, mean) in [("5", "4", 1.78), ("6", "5", 3.22), ("6", "4+5", 2.09), ("7", "6", 0.07)] {
        assert_near(find(&report, "mean_sibling_ratio", &[("age", age), ("over", over)]).value, mean, 0.005);
    }
    let se = 21_884.0 / 12_071.0 * (864.0f64 / 21_884.0).hypot(2_416.0 / 12_071.0);
    assert_near(find(&report, "sibling_ratio", &[("brood_year", "1982"), ("age", "5"), ("over", "4")]).se, se, 1e-9);
}

#[test]
fn buskins_2012_total_is_the_only_misprint() {
    let report = run(&example("brood-table", "buskin"));
    assert_near(find(&report, "brood_return", &[("brood_year", "2012")]).value, 13_410.0, 0.0);
    assert!(has_notice(&report, "warning", "for Brood return (2012) at 15,419 against 13,410."));
    assert!(has_notice(&report, "note", "22 of 23"));
}

/// Expected values are from R's `predict.lm` and `mean`.
#[test]
fn forecasts_match_r() {
    let age_6 = |report: &Report, model| {
        find(report, "forecast_at_age", &[("year", "2007"), ("age", "6"), ("model", model)]).clone()
    };
    for (scale, expected) in
        [("log", [30_758.429, 17_898.602, 52_857.813]), ("linear", [31_259.864, 11_813.696, 50_706.032])]
    {
        let found = age_6(&run(&runs(KENAI).option("regression", scale)), "sibling-regression");
        [Some(found.value), found.lower, found.upper]
            .into_iter()
            .zip(expected)
            .for_each(|(found, expected)| assert_near(found, expected, 0.001));
    }
    let report = run(&runs(KENAI));
    assert_near(age_6(&report, "sibling-ratio").value, 26_872.868, 0.001);
    assert_near(find(&report, "forecast", &[("year", "2007"), ("model", "recent-average")]).value, 64_429.6, 1e-6);
    assert_near(find(&report, "forecast_error", &[("model", "recent-average")]).value, 0.193_430_345, 1e-8);
    let errors: Vec<f64> =
        report.estimates.iter().filter(|one| one.name == "forecast_error").map(|one| one.value).collect();
    assert!(errors.len() == 3 && errors.is_sorted());
}

#[test]
fn one_missing_year_leaves_its_neighbours_and_is_filled_only_on_request() {
    // Every brood returns 100, 300 and 600 fish times its size.
    let line =
        |year: i32| format!("{year},500,{},{},{}", 100 * (year - 1994), 300 * (year - 1995), 600 * (year - 1996));
    let lines: Vec<String> = (2000..2015).filter(|year| *year != 2008).map(line).collect();
    let request = runs(format!("year,escapement,age4,age5,age6\n{}", lines.join("\n")));
    let report = run(&request);
    assert_eq!(
        ["2001", "2002", "2003", "2004", "2005"].map(|brood| has(&report, "brood_return", brood)),
        [true, false, false, false, true]
    );
    assert_near(find(&report, "return_to_date", &[("brood_year", "2003")]).value, 700.0 * 13.0, 0.0);
    let filled = run(&request.option("fill", true));
    assert_near(find(&filled, "brood_return", &[("brood_year", "2003")]).value, 13_000.0, 1e-6);
    assert!(!has(&filled, "brood_return", "2002") && has_notice(&filled, "warning", "filled in"));
}

#[test]
fn every_layout_gives_the_same_return() {
    for table in [
        "year,age4,age5\n2004,200,800\n2005,500,1500",
        "year,run,a1.2,a1.3,a2.2\n2004,1000,20,70,10\n2005,2000,25,50,25",
        "year,escapement,harvest,4,5\n2004,600,400,0.2,0.8\n2005,1000,1000,25%,75%",
        "year,run,age4,age5\n2004,1000,10,40\n2005,2000,20,60",
        "year,age,number\n2005,4,500\n2005,5,1500\n2004,4,200\n2004,5,800",
        "Age,2004,2005\n4,200,500\n5,800,1500",
        "brood year,age4,age5\n2000,200,1500\n2001,500,",
    ] {
        assert_near(find(&run(&runs(table)), "brood_return", &[("brood_year", "2000")]).value, 1_700.0, 1e-9);
    }
}

#[test]
fn the_agencys_run_file_is_read_as_it_stands() {
    let Some(file) = shared("public/spawner-recruit/Sample_Run_data.csv") else { return };
    let (report, rows) = (run(&runs(file.clone())), records(file));
    let at_age = |age: usize| {
        let row = &rows[1990 + age - 1976];
        let shares = row
            .iter()
            .filter(|(name, _)| name.starts_with('a'))
            .map(|(name, share)| (name.as_bytes(), share.parse::<f64>().unwrap()));
        let own: f64 = shares
            .clone()
            .filter(|(name, _)| usize::from(name[1] + name[3] - 2 * b'0' + 1) == age)
            .map(|(_, share)| share)
            .sum();
        row["Run"].parse::<f64>().unwrap() * own / shares.map(|(_, share)| share).sum::<f64>()
    };
    let found = find(&report, "brood_return", &[("brood_year", "1990")]);
    assert_near(found.value, (3..=8).map(at_age).sum(), 1e-6);
    assert!(found.se > Some(0.0));
}

#[test]
fn selectivity_is_an_ages_rate_over_the_runs() {
    let request = runs("year,age4,age5\n2004,200,800\n2005,500,1500")
        .table("harvests", "year,age4,age5\n2004,20,380\n2005,100,900");
    let report = run(&request);
    assert_near(find(&report, "selectivity", &[("year", "2004"), ("age", "4")]).value, 0.1 / 0.4, 1e-12);
    assert_near(find(&report, "mean_selectivity", &[("age", "4")]).value, (0.25 + 0.4) / 2.0, 1e-12);
}

#[test]
fn uncertainty_travels_from_the_scales_to_the_spawner_recruit_fit() {
    let (mut samples, mut totals) =
        (String::from("year,component,age,count\n"), String::from("year,component,total,se\n"));
    for year in 2000..2016 {
        let swing = year * 7 % 11;
        samples += &format!(
            "{year},weir,1.2,{}\n{year},weir,1.3,{}\n{year},sport,1.2,10\n{year},sport,1.3,40\n",
            30 + swing,
            70 - swing
        );
        totals += &format!("{year},weir,{},\n{year},sport,2000,300\n", 4_000 + 900 * swing);
    }
    let ages = run(&Request::new("age-composition").table("samples", samples).table("strata", totals));
    let accounts = run(&handed_to(&ages, "run-accounting"));
    let broods = run(&handed_to(&accounts, "brood-table"));
    let cells = [("2004", "1.2"), ("2005", "1.3")].into_iter().flat_map(|(year, age)| {
        ["weir", "sport"]
            .map(|component| find(&ages, "group_abundance", &[("year", year), ("age", age), ("component", component)]))
    });
    let (fish, variance) =
        cells.fold((0.0, 0.0), |sums, cell| (sums.0 + cell.value, sums.1 + cell.se.unwrap().powi(2)));
    let found = find(&broods, "brood_return", &[("brood_year", "2000")]);
    assert_near(found.value, fish, 1e-6);
    assert_near(found.se, variance.sqrt(), 1e-6);
    assert!(
        json!(broods)["handoffs"][0]["tables"]["broods"].as_str().unwrap().contains(&found.se.unwrap().to_string())
    );
    assert!(find(&run(&handed_to(&broods, "spawner-recruit")), "ln_alpha", &[]).value > 0.0);
}

#[test]
fn bad_input_names_the_cell() {
    assert_refused(&runs("year,age4,age5\n2004,0.2,0.8"), &["row 2", "column \"run\"", "no run"]);
    assert_refused(&runs("year,run,age4,age5\n2004,900,0.2,0.8\n2005,900,0.2,0.5"), &["row 3", "sum to 0.700"]);
    assert_refused(&runs("year,age4\n2004,200\n2004,300"), &["row 3", "repeats row 2"]);
    assert_refused(&runs("year,age4\n2004,200\n204,300"), &["row 3", "span"]);
    assert_refused(&runs("year,age4\n2004,0\n2005,0"), &["No year has any fish"]);
    assert_refused(&runs("year,escapement\n2004,200"), &["No column is headed by an age"]);
    assert_refused(&runs("year,age,number\n2004,5,200\n2004,1.3,300"), &["counted twice"]);
    assert!(has_notice(&run(&runs("year,age5,1.3\n2004,200,300")), "warning", "for the same ages"));
}
