use crate::common::*;
use fishwheel::{Report, Reported, Request};
use rand::{RngExt, SeedableRng};
use rand_distr::{Gamma, StandardNormal};
use rand_xoshiro::Xoshiro256PlusPlus;

const WATCHED: [&str; 5] = ["ln_alpha", "beta", "sigma", "phi", "s_msy"];
const BUSKIN: &str = include_str!("../../examples/state-space/buskin.csv");

fn years(table: impl Into<Vec<u8>>) -> Request {
    Request::new("state-space").table("years", table.into())
}

fn brief(request: Request) -> Request {
    request.option("chains", 1).option("draws", 500).option("warm_up", 150)
}

/// Ten years under this header, each with the cells that `row` gives.
fn decade(header: &str, row: impl Fn(u32) -> String) -> Request {
    let rows: Vec<String> = (0..10).map(|number| format!("{},{}", 2000 + number, row(number))).collect();
    brief(years(format!("year,{header}\n{}", rows.join("\n"))))
}

fn estimate<'a>(report: &'a Report, name: &str) -> &'a Reported {
    find(report, name, &[])
}

/// Sets a default fit against the 10th, 50th and 90th percentiles that JAGS gave, and against the published S_MSY.
/// The median of S_MSY must be within 2% of `s_msy`.
fn assert_matches_jags(name: &str, jags: [[f64; 3]; 5], s_msy: f64, published: f64) -> Report {
    let report = run(&example("state-space", name).option("level", 0.8));
    for (name, [lower, median, upper]) in WATCHED.into_iter().zip(jags) {
        let found = estimate(&report, name);
        let median = if name == "s_msy" { s_msy } else { median };
        let tolerances = match name {
            "s_msy" => [0.05 * lower, 0.02 * median, 0.05 * upper],
            _ => [0.05 * (upper - lower); 3],
        };
        assert_near(found.lower, lower, tolerances[0]);
        assert_near(found.value, median, tolerances[1]);
        assert_near(found.upper, upper, tolerances[2]);
        assert!(find(&report, "r_hat", &[("parameter", name)]).value <= 1.01);
        assert!(find(&report, "effective_draws", &[("parameter", name)]).value >= 1000.0);
    }
    assert_near(estimate(&report, "s_msy").value, published, 0.05 * published);
    assert!(!has_notice(&report, "warning", "verge"), "{:?}", report.notices);
    report
}

#[test]
fn buskin_matches_jags() {
    let jags = [
        [1.617, 2.007, 2.423],
        [8.967e-5, 1.164e-4, 1.462e-4],
        [0.3259, 0.4043, 0.5168],
        [-0.1065, 0.2358, 0.6197],
        [5493.0, 6370.0, 7461.0],
    ];
    assert_matches_jags("buskin", jags, 6370.0, 6530.0);
}

/// JAGS mixes slowly here, and its median of S_MSY has an SE of 1.3%, too much for a bound of 2%. That median is set
/// against NumPyro's 60,000 draws of the same model, and against the range that agrees with JAGS, Stan and NumPyro.
#[test]
fn kenai_matches_jags_and_numpyro() {
    let jags = [
        [1.098, 1.649, 2.146],
        [1.484e-5, 3.277e-5, 4.981e-5],
        [0.1643, 0.2328, 0.3245],
        [-0.2467, 0.2273, 0.6929],
        [14_910.0, 19_580.0, 33_160.0],
    ];
    let report = assert_matches_jags("kenai", jags, 20_009.0, 20_270.0);
    let s_msy = estimate(&report, "s_msy");
    assert_near(s_msy.lower, 15_155.0, 0.05 * 15_155.0);
    assert!((19_400.0..=20_400.0).contains(&s_msy.value), "{}", s_msy.value);
    assert_near(s_msy.upper, 33_980.0, 0.05 * 33_980.0);
}

/// JAGS was given the model by brood year, with nothing integrated out.
#[test]
fn every_option_together_matches_jags() {
    // The lower limit of ln α is near the edge of its tolerance, so its Monte Carlo error must be small.
    let request =
        example("state-space", "simulated").option("harvest_rate_prior", "fixed").option("ln_alpha_prior", "positive");
    let report = run(&request.option("draws", 10_000));
    let jags: [(_, &[_], _); 17] = [
        ("ln_alpha", &[], [1.548, 0.6184, 2.207]),
        ("beta", &[], [9.13e-05, 5.078e-05, 0.0001428]),
        ("sigma", &[], [0.3019, 0.2027, 0.4699]),
        ("phi", &[], [0.6179, 0.01131, 0.9665]),
        ("concentration", &[("schedule", "1")], [40.43, 22.29, 73.43]),
        ("index_scale", &[("index", "aerial")], [0.2128, 0.1838, 0.2469]),
        ("index_scale", &[("index", "foot")], [0.05445, 0.04692, 0.06332]),
        ("index_cv", &[("index", "aerial")], [0.2307, 0.147, 0.3854]),
        ("count_cv", &[], [0.211, 0.1483, 0.315]),
        ("escapement", &[("year", "2001")], [10110.0, 9092.0, 11390.0]),
        ("escapement", &[("year", "2012")], [10420.0, 7779.0, 13770.0]),
        ("total_run", &[("year", "2018")], [29710.0, 24130.0, 38000.0]),
        ("escapement", &[("year", "2016")], [8840.0, 6931.0, 10980.0]),
        ("total_run", &[("year", "2009")], [21560.0, 17640.0, 26580.0]),
        ("brood_return", &[("brood_year", "2019")], [14930.0, 9012.0, 25070.0]),
        ("calibration_ratio", &[], [0.976, 0.7729, 1.241]),
        ("calibration_sigma", &[], [0.2929, 0.1786, 0.5673]),
    ];
    for (name, keys, [median, lower, upper]) in jags {
        let found = find(&report, name, keys);
        assert_near(found.value, median, 0.03 * (upper - lower));
        assert_near(found.lower, lower, 0.1 * (upper - lower));
        assert_near(found.upper, upper, 0.1 * (upper - lower));
    }
}

#[test]
fn a_firm_prior_on_the_count_variance_is_the_same_as_giving_the_cv() {
    let variance = 0.3_f64.powi(2).ln_1p();
    let firm = example("state-space", "buskin").option("uncertain_cv", true).option("cv_prior_shape", 1e4);
    let estimated = run(&brief(firm.option("cv_prior_scale", 1e4 * variance)));
    assert_near(estimate(&estimated, "count_cv").value, 0.3, 0.002);
    let given = run(&brief(years(BUSKIN.replace(",0.02,", ",0.3,"))));
    let [estimated, given] =
        [&estimated, &given].map(|report| find(report, "escapement", &[("year", "2005")]).se.unwrap());
    assert_near(estimated, given, 0.2 * given);
}

#[test]
fn the_agency_layout_is_read_as_run_less_harvest() {
    let Some(file) = shared("public/spawner-recruit/Sample_Run_data.csv") else { return };
    let report = run(&brief(years(file)));
    assert!(has_notice(&report, "note", "ages 4 to 7") && !has_notice(&report, "warning", "CV"));
    let [run, escapement] = ["total_run", "escapement"].map(|name| find(&report, name, &[("year", "2010")]));
    assert_near(run.value - escapement.value, 116_048.0 - 45_384.0, 2000.0);
    assert_near(run.se.unwrap() / run.value, 0.08, 0.025);
}

#[test]
fn layouts_that_say_the_same_give_the_same_draws() {
    let s_msy = |request: Request| estimate(&run(&request), "s_msy").value;
    let fish = |year: u32| (1000 + 370 * (year * 7 % 5), 2000 + 90 * (year * 3 % 7));
    let header = "escapement,escapement_cv,harvest,harvest_cv";
    let counts = |year| format!("{},0.1,{},0.1", fish(year).0, fish(year).1);
    let plain = s_msy(decade(&format!("{header},age3,age4"), |year| format!("{},32,96", counts(year))));
    for (columns, cells) in [("1.1,1.2,2.1", "32,64,32"), ("A3,A4,efn", "0.25,0.75,128"), ("age3,age4,age9", "32,96,0")]
    {
        assert_eq!(s_msy(decade(&format!("{header},{columns}"), |year| format!("{},{cells}", counts(year)))), plain);
    }
    let with_sum = |year| format!("{},32,96,{}", counts(year), fish(year).0 + fish(year).1);
    assert_eq!(s_msy(decade(&format!("{header},age3,age4,total_run"), with_sum)), plain);
}

#[test]
fn row_order_and_blank_rows_change_nothing_but_the_seed_does() {
    let s_msy = |lines: Vec<&str>, seed: u32| {
        estimate(&run(&brief(years(lines.join("\n"))).option("seed", seed).option("draws", 50)), "s_msy").value
    };
    let mut lines: Vec<&str> = BUSKIN.lines().filter(|line| !line.starts_with("2003")).collect();
    let plain = s_msy(lines.clone(), 1);
    lines.push("2003,,,,,,,");
    lines[1..].reverse();
    assert_eq!(s_msy(lines.clone(), 1), plain);
    assert_ne!(s_msy(lines, 2), plain);
}

#[test]
fn chains_that_disagree_run_on_until_they_agree() {
    let report = run(&example("state-space", "kenai").option("draws", 20).option("warm_up", 20));
    assert!(estimate(&report, "longer_run").value >= 1600.0);
    assert!(report.estimates.iter().filter(|one| one.name == "r_hat").all(|one| one.value < 1.05));
    assert_near(estimate(&report, "s_msy").value, 20_009.0, 2_000.0);
}

#[test]
fn one_age_with_no_density_dependence_has_an_open_interval() {
    let row = |year: u32| {
        let spawners = 1000.0 * 1.3_f64.powf(year.into()) * [1.0, 1.1, 0.9][year as usize % 3];
        format!("{spawners:.0},{:.0},", spawners * 0.5)
    };
    let report = run(&decade("escapement,harvest,age2", row).option("draws", 2000));
    assert!(
        has_notice(&report, "warning", "no clear density dependence") && estimate(&report, "s_msy").upper.is_none()
    );
    assert!(has_notice(&report, "warning", "No CV is given for harvest"));
}

#[test]
fn sensitivity_scenarios_match_the_fits_that_they_name() {
    let early =
        |years: usize| BUSKIN.lines().take(1).chain(BUSKIN.lines().skip(9).take(years)).collect::<Vec<_>>().join("\n");
    let fit = |count| {
        brief(years(early(count)))
            .option("bias_correction", false)
            .option("phi_prior_min", 0)
            .option("phi_prior_max", 0)
    };
    let report = run(&fit(15).option("sensitivity", true));
    let scenario = |name| find(&report, "sensitivity", &[("scenario", name)]).value;
    let (base, peeled) = (estimate(&report, "s_msy").value, estimate(&run(&fit(12)), "s_msy").value);
    assert_near(scenario("restart 1"), base, 0.04 * base);
    assert_near(scenario("ending at 2009"), peeled, 0.06 * peeled);
    assert!(scenario("making the counts 20% higher") > 1.1 * base && scenario("leaving out 2003") > 0.0);
    assert!(has_notice(&report, "note", "S_MSY depends most on"));
}

#[test]
fn bad_input_is_refused() {
    let edited = |from: &str, to: &str| years(BUSKIN.replacen(from, to, 1));
    assert_refused(&edited("9789", "0"), &["years", "row 3", "escapement", "blank"]);
    assert_refused(&edited("9789", "1e30"), &["row 3", "escapement"]);
    assert_refused(&edited("9789,0.02", "9789,20"), &["row 3", "escapement_cv", "fraction"]);
    assert_refused(&edited("2017", "2217"), &["row 29", "year", "150"]);
    assert_refused(&years(BUSKIN.lines().take(9).collect::<Vec<_>>().join("\n")), &["at least 9 years"]);
    assert_refused(&decade("escapement,harvest", |_| "5,5".into()), &["no age columns"]);
    assert_refused(&decade("escapement,harvest,age3,age4", |_| "5,5,0,0".into()), &["No year has an age sample"]);
    assert_refused(&decade("escapement,age3,age4", |_| "5,5,5".into()), &["harvest"]);
    assert_refused(&decade("harvest,age3,age4", |_| "5,5,5".into()), &["escapement"]);
    let short_run =
        decade("escapement,total_run,age3,age4", |year| format!("500,{},5,5", if year == 2 { 50 } else { 900 }));
    assert_refused(&short_run.table("indices", "year,aerial\n1950,4"), &["indices", "row 2", "outside"]);
    for (option, value) in [("second_maturity_from", 1900), ("youngest_age", 9), ("draws", 1_000_000)] {
        assert_refused(&years(BUSKIN).option(option, value), &[option]);
    }
}

const TRUTH: [f64; 4] = [1.6, 1e-4, 0.35, 0.3];

fn truth() -> [f64; 5] {
    let [ln_alpha, beta, sigma, phi] = TRUTH;
    [ln_alpha, beta, sigma, phi, simulate::best_yield(ln_alpha, beta, sigma, phi).0]
}

/// Thirty years of a stock with [`TRUTH`], measured with a CV of about 0.15 and with a tenth of its figures lost.
fn simulate(random: &mut Xoshiro256PlusPlus) -> String {
    let normal = |random: &mut Xoshiro256PlusPlus, sd: f64| sd * random.sample::<f64, _>(StandardNormal);
    let [ln_alpha, beta, sigma, phi] = TRUTH;
    let (mut runs, mut residual) = (vec![[5000.0, 9000.0, 6000.0]; 50], 0.0);
    let mut table = "year,escapement,escapement_cv,harvest,harvest_cv,age4,age5,age6".to_string();
    for year in 0..42 {
        let (at_age, rate) = (runs[year], random.random_range(0.15..0.8));
        let run: f64 = at_age.iter().sum();
        let spawners = run * (1.0 - rate);
        residual = phi * residual + normal(random, sigma);
        let weights = [8.0, 20.0, 12.0].map(|shape| random.sample(Gamma::new(shape, 1.0).unwrap()));
        for (age, weight) in weights.iter().enumerate() {
            runs[year + 4 + age][age] =
                spawners * (ln_alpha - beta * spawners + residual).exp() * weight / weights.iter().sum::<f64>();
        }
        let mut aged = [0; 3];
        for _ in 0..100 {
            let fish = random.random_range(0.0..run);
            aged[usize::from(fish > at_age[0]) + usize::from(fish > at_age[0] + at_age[1])] += 1;
        }
        let [escapement, harvest] =
            [spawners, run * rate].map(|fish| format!("{:.0},0.151", fish * normal(random, 0.15).exp()));
        let ages = aged.map(|fish| fish.to_string()).join(",");
        let cells = [(escapement, ","), (harvest, ","), (ages, ",,")]
            .map(|(cells, blank)| if random.random_bool(0.1) { blank.into() } else { cells });
        if year >= 12 {
            table += &format!("\n{},{}", 1980 + year, cells.join(","));
        }
    }
    table
}

/// For each watched parameter, the share of default intervals that hold the truth and the mean of the medians.
fn recovery(stocks: u32) -> [(f64, f64); 5] {
    let (mut random, mut results) = (Xoshiro256PlusPlus::seed_from_u64(1), [(0.0, 0.0); 5]);
    for _ in 0..stocks {
        let report = run(&brief(years(simulate(&mut random))));
        for ((covered, mean), (name, truth)) in results.iter_mut().zip(WATCHED.into_iter().zip(truth())) {
            let found = estimate(&report, name);
            let holds = found.lower.unwrap() <= truth && found.upper.is_none_or(|upper| truth <= upper);
            *covered += f64::from(holds) / f64::from(stocks);
            *mean += found.value / f64::from(stocks);
        }
    }
    results
}

#[test]
fn intervals_cover_simulated_stocks() {
    let (stocks, tolerances) = (coverage::trials(100, 400), [0.2, 2e-5, 0.06, 0.2, 1200.0]);
    for (at, (covered, mean)) in recovery(stocks as u32).into_iter().enumerate() {
        let what = ["ln α", "β", "σ", "φ", "S_MSY"][at];
        let case = format!("{what}, escapement and harvest counted");
        coverage::measured("state-space", case, 0.95, covered, stocks).assert_nominal();
        assert_near(mean, truth()[at], tolerances[at]);
    }
}
