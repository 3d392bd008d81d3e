use crate::common::*;
use fishwheel::Request;

fn samples(csv: &str) -> Request {
    Request::new("age-composition").table("samples", csv)
}

const SUBSISTENCE: &str = "age,count\n1.2,12\n1.3,59\n2.2,30\n2.3,52\n2.4,1\n,31";

#[test]
fn subsistence_matches_buskin_table_4() {
    let report = run(&example("age-composition", "buskin"));
    for (age, fish, se) in [
        ("1.2", 490.0, 135.0),
        ("1.3", 2_410.0, 244.0),
        ("2.2", 1_225.0, 199.0),
        ("2.3", 2_124.0, 238.0),
        ("2.4", 41.0, 40.0),
    ] {
        assert_near(find(&report, "abundance", &[("age", age)]).value, fish, 0.5);
        assert_near(find(&report, "abundance", &[("age", age)]).se, se, 0.5);
    }
    let group = [("year", "2014"), ("component", "subsistence")];
    let females = find(&report, "age_sex_abundance", &[group[0], group[1], ("age", "1.3"), ("sex", "female")]);
    assert_near(females.value, 1_307.0, 0.5);
    assert_near(females.se, 204.0, 0.5);
    // Unaged fish count by sex: 105 males among 185.
    assert_near(find(&report, "sex_ratio", &group).value, 105.0 / 80.0, 1e-12);
    assert_near(
        find(&report, "test_statistic", &[group[0], group[1], ("test", "age"), ("against", "weir")]).value,
        29.2,
        0.05,
    );
}

#[test]
fn an_estimated_total_takes_goodmans_variance() {
    let report = run(&samples(SUBSISTENCE).table("strata", "total,se\n4237,1139").option("finite_population", false));
    let (p, total, total_variance) = (59.0 / 154.0, 4_237.0, 1_139.0 * 1_139.0);
    let variance: f64 = p * (1.0 - p) / 153.0;
    let goodman = total * total * variance + p * p * total_variance - variance * total_variance;
    assert_near(find(&report, "abundance", &[("age", "1.3")]).se, goodman.sqrt(), 1e-6);
    assert_near(find(&report, "proportion", &[("age", "1.3")]).se, variance.sqrt(), 1e-9);
    assert_near(find(&report, "effective_sample_size", &[]).value, 154.0, 1e-6);
}

/// Expected values are from R: sums by stratum, `weighted.mean`, `t.test` and `loglin`.
#[test]
fn daily_counts_and_breaks_match_r() {
    let report = run(&example("age-composition", "weir"));
    assert_near(find(&report, "abundance", &[("age", "1.3")]).value, 8_485.219_512, 1e-5);
    assert_near(find(&report, "abundance", &[("age", "1.3")]).se, 691.511_272, 1e-5);
    assert_near(find(&report, "sex_proportion", &[("sex", "male")]).value, 0.457_975_939, 1e-8);
    assert_near(find(&report, "mean_length", &[]).value, 524.412_883, 1e-5);
    for (model, deviance) in [
        ("none", 40.926_590_7),
        ("age:sex", 40.706_122_3),
        ("age:time", 6.607_170_26),
        ("sex:time", 40.795_592_8),
        ("age:sex+age:time", 6.386_701_87),
        ("age:sex+sex:time", 40.575_124_4),
        ("age:time+sex:time", 6.476_172_38),
        ("age:sex+age:time+sex:time", 6.302_468_61),
    ] {
        assert_near(find(&report, "deviance", &[("model", model)]).value, deviance, 1e-6);
    }
    let json = serde_json::json!(report);
    let table = json["tables"].as_array().unwrap().iter().find(|table| table["name"] == "log_linear").unwrap();
    let rows = table["display"].as_array().unwrap();
    assert_eq!(
        rows.iter().map(|row| row[3].as_str().unwrap()).collect::<Vec<_>>(),
        ["17", "14", "11", "15", "8", "12", "9", "6", "0"]
    );
    assert_eq!(rows.iter().find(|row| row[5] == "Yes").unwrap()[1], "age × time");

    let simple = run(&example("age-composition", "weir").option("weight_lengths", false));
    assert_near(find(&simple, "mean_length", &[]).se, 2.323_483_66, 1e-7);
    assert_near(find(&simple, "test_statistic", &[("test", "length_by_sex")]).value, 4.539_573_36, 1e-7);
}

#[test]
fn every_way_of_writing_ages_gives_the_same_shares() {
    for table in [
        "age\n1.3\n1.3\n0.3\nR\n1.x",
        "Age,Sex\n13,M\n13,F\n3,F\n18,M",
        "fw_age,sw_age\n1,3\n1,3\n0,3\n,3",
        "age,age_error\n1.3,\n1.3,0\n0.3,\n2.2,4",
        "sex,0.3,1.3\nF,1,1\nM,0,1",
        "age0.3,age1.3\n1,2",
        "Age,Female,Male\n0.3,1,0\n1.3,1,1",
        "Age,Number of fish\n0.3,1\n1.3,2",
    ] {
        assert_near(find(&run(&samples(table)), "proportion", &[("age", "1.3")]).value, 2.0 / 3.0, 1e-12);
    }
}

#[test]
fn strata_by_name_by_range_and_by_length_agree() {
    let fish =
        "stratum,date,age,count\nearly,2 June,1.3,30\nearly,9 June,1.2,10\nlate,12 June,1.3,10\nlate,19 June,1.2,30";
    for request in [
        samples(fish).table("strata", "stratum,total\nLate,3000\nEarly,1000"),
        samples(fish).table("strata", "dates,total\n1-10 June,1000\n11-20 June,3000"),
        samples(fish).table("strata", "date,count\n1 June,400\n10 June,600\n11 June,3000").option("stratum_days", 10),
    ] {
        assert_near(find(&run(&request), "abundance", &[("age", "1.3")]).value, 750.0 + 750.0, 1e-9);
    }
}

#[test]
fn an_unsampled_stratum_is_pooled_with_a_warning() {
    let request = samples("stratum,age,count\n1,1.3,30\n1,1.2,10\n2,1.3,10\n2,1.2,30")
        .table("strata", "stratum,total\n1,1000\n2,1000\n3,2000");
    for (rule, fish) in [("neighbour", 750.0 + 750.0), ("season", 2_000.0)] {
        let report = run(&request.clone().option("unsampled", rule));
        assert_near(find(&report, "abundance", &[("age", "1.3")]).value, fish, 1e-9);
        assert!(has_notice(&report, "warning", "3, with 50.0% of the fish"));
    }
}

/// The limits are from R's `prop.test(59, 154, correct = FALSE)`.
#[test]
fn intervals_are_wilsons_and_stay_possible() {
    let share = find(&run(&samples(SUBSISTENCE)), "proportion", &[("age", "1.3")]).clone();
    assert_near(share.lower, 0.310_067, 1e-6);
    assert_near(share.upper, 0.461_856, 1e-6);
    let report = run(&samples(SUBSISTENCE).table("strata", "total\n190"));
    assert!(find(&report, "abundance", &[("age", "2.4")]).lower >= Some(1.0));
    let alike = find(&run(&samples("age,count\n2.1,20")), "proportion", &[("age", "2.1")]).clone();
    assert!(alike.lower < Some(0.9) && alike.upper <= Some(1.0));
}

/// The file's author kept ages 4 to 7, cut two-week strata from day 167 of each year, let the sampled strata stand
/// for the rest, and rounded each stratum's shares to two decimals, which is the gap allowed here.
#[test]
fn takotna_chinook_match_their_authors_compositions() {
    let Some(fish) = shared("public/weirs/Takotna_asl.csv") else { return };
    let fish = String::from_utf8(fish).unwrap();
    let kept: Vec<&str> = fish.lines().filter(|line| !line.contains("Chinook") || !line.contains(",1,1,")).collect();
    let request = samples(&kept.join("\n")).table("strata", shared("public/weirs/Takotna_esc.csv").unwrap());
    assert_refused(&request, &["several species", "\"chinook\""]);
    let request = request
        .option("species", "Chinook")
        .option("stratum_days", 14)
        .option("unsampled", "season")
        .option("fewest_samples", 1);
    let reports = ["15 June", "16 June"].map(|start| run(&request.clone().option("breaks", start)));
    let published = records(shared("public/weirs/Takotna_age_comps.csv").unwrap());
    for row in published.iter().filter(|row| row["ess"] != "0") {
        let report = &reports[usize::from(row["year"].parse::<i32>().unwrap() % 4 != 0)];
        for age in 4..=7 {
            let total_age = |age: &str| age.split('.').map(|winters| winters.parse::<u8>().unwrap()).sum::<u8>() + 1;
            let shares =
                report.estimates.iter().filter(|one| one.name == "group_proportion" && one.keys["year"] == row["year"]);
            let share: f64 = shares.filter(|one| total_age(&one.keys["age"]) == age).map(|one| one.value).sum();
            let expected: f64 = row[&format!("a{age}")].parse().unwrap();
            assert_near(share, expected, 0.005);
        }
    }
}

#[test]
fn deshka_files_are_read_as_they_stand() {
    let Some(fish) = shared("public/weirs/deshka-2023-asl.csv") else { return };
    let report = run(&Request::new("age-composition")
        .table("samples", fish)
        .table("strata", shared("public/weirs/deshka-2023-weir.csv").unwrap()));
    assert_near(find(&report, "proportion", &[("age", "1.1")]).value, 118.0 / 294.0, 1e-12);
    assert!(has_notice(&report, "warning", "not weighted by passage"));
}

#[test]
fn bad_input_names_the_cell() {
    assert_refused(&samples("age\n1.3\n1.33"), &["row 3", "column \"age\"", "not an age"]);
    assert_refused(&samples("age,sex\n1.3,M\n1.3,buck"), &["row 3", "column \"sex\""]);
    assert_refused(&samples("age,early,late\n1.2,5,7\n1.3,20,39"), &["column \"early\"", "look like counts"]);
    let numbered: Vec<String> = (1..9).map(|number| format!("{number},1.3")).collect();
    let numbered = run(&samples(&format!("number,age\n{}", numbered.join("\n"))));
    assert!(numbered.provisional || has_notice(&numbered, "note", "serial numbers"), "{:?}", numbered.notices);
    assert_refused(&samples("age\n1.3"), &["Under two fish"]);
    assert_refused(&samples("length\n500\n510"), &["column \"age\"", "missing"]);
    assert_refused(
        &samples(SUBSISTENCE).table("strata", "total\n100"),
        &["table \"strata\", row 2", "185 fish were sampled"],
    );
    let named = samples("stratum,age\na,1.3\nb,1.2");
    assert_refused(&named.table("strata", "stratum,total\na,50"), &["row 3", "\"b\" has no total"]);
    assert_refused(
        &samples(SUBSISTENCE).table("strata", "year,total\n2014,900\n2015,900"),
        &["row 3", "differ in year"],
    );
    assert_refused(&samples(SUBSISTENCE).option("breaks", "soon"), &["option \"breaks\""]);
}
