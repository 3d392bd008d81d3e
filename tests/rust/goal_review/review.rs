use super::broods;
use crate::common::*;
use fishwheel::Request;

const BUSKIN: &str = include_str!("../../../examples/spawner-recruit/buskin.csv");

#[test]
fn igushik_then_and_now_is_the_agencys() {
    let Some(runs) = shared("public/goals/igushik-runs.csv") else { return };
    let table = settled(&Request::new("brood-table").table("runs", runs));
    let request = handed(&table, "spawner-recruit").table("goals", shared("public/goals/igushik-goals.csv").unwrap());
    let report = settled(&request.option("fit", "bayesian").option("ar1", true).option("last_brood", 2005));
    for row in
        records(shared("public/goals/igushik-answers.csv").unwrap()).iter().filter(|row| row["quantile"] == "0.5")
    {
        let prefix = if row["analysis"].ends_with("2005") { "earlier_" } else { "" };
        for (name, theirs) in [("ln_alpha", "lnalpha"), ("phi", "phi"), ("sigma", "sigma")] {
            let own = find(&report, &format!("{prefix}{name}"), &[]).value;
            println!("{prefix}{name}: {own:.3} against {}", row[theirs]);
            assert_near(own, row[theirs].parse().unwrap(), 0.06);
        }
    }
    println!("{}", report.summary);
    assert!(report.summary.contains("the goal of 150,000 to 400,000"), "{}", report.summary);
}

#[test]
fn the_earlier_fit_is_that_of_the_earlier_broods() {
    let earlier = BUSKIN.lines().take(18).collect::<Vec<_>>().join("\n");
    let (review, alone) = (settled(&example("spawner-recruit", "review")), settled(&broods(earlier)));
    let (then, direct) = (find(&review, "earlier_s_msy", &[]), find(&alone, "s_msy", &[]));
    assert_eq!((then.value, then.lower, then.upper), (direct.value, direct.lower, direct.upper));

    let buskin = hasty("state-space", example("state-space", "buskin"));
    let years = include_str!("../../../examples/state-space/buskin.csv");
    // Its oldest fish are six, so the brood of 2004 is home by 2010.
    let alone = run(&buskin.clone().table("years", years.lines().take(22).collect::<Vec<_>>().join("\n")));
    let (review, direct) = (run(&buskin.option("last_brood", 2004)), find(&alone, "s_msy", &[]));
    assert_near(
        find(&review, "earlier_s_msy", &[]).value,
        direct.value,
        0.15 * (direct.upper.unwrap() - direct.lower.unwrap()),
    );
}

#[test]
fn the_verdict_follows_where_s_msy_lies() {
    let request = broods(BUSKIN).option("last_brood", 2006);
    let s_msy = find(&run(&request), "s_msy", &[]).clone();
    let (fish, top) = (s_msy.value, s_msy.upper.unwrap());
    for (lower, part) in [
        (0.8 * fish, "data support"),
        (1.02 * fish, "in doubt: S_MSY is below"),
        (0.95 * top, "do not support"),
        (1.1 * top, "do not support"),
    ] {
        let summary = run(&request.clone().option("goal_lower", lower).option("goal_upper", 2.0 * lower)).summary;
        assert!(summary.starts_with("With 6 new broods") && summary.contains(part), "{summary}");
    }
    let vast = run(&request.clone().option("goal_lower", 0.9 * fish).option("goal_upper", 5.0 * fish)).summary;
    assert!(vast.contains("do not support") && vast.contains("it holds S_MSY, but"), "{vast}");
    assert!(has_notice(&run(&request), "warning", "Give the goal"));
    assert!(
        run(&request.clone().table("goals", "year,lower,upper\n1990,5,8")).summary.starts_with("The goal is too far")
    );
    let unnamed = request.clone().table("goals", "year,goal,top\n1990,5000,8000");
    assert!(settled(&answered(&unnamed, "upper end")).summary.contains("5,000 to 8,000"));
    assert_refused(&request.option("last_brood", 2012), &["at least one after it", "to 2011"]);
}

#[test]
fn each_year_is_set_against_the_goal_then_in_force() {
    let report = settled(&broods(BUSKIN).table("goals", "yr,lb,ub\n2000,9000,\n1995,10000,15000"));
    let mut expected = [0.0; 3];
    for row in records(BUSKIN).iter().filter(|row| row["brood_year"].as_str() >= "1995") {
        let (fish, is_later) = (row["spawners"].parse::<f64>().unwrap(), row["brood_year"].as_str() >= "2000");
        expected
            [if is_later { usize::from(fish >= 9e3) } else { usize::from(fish >= 1e4) + usize::from(fish > 15e3) }] +=
            1.0;
    }
    assert_eq!(
        ["below", "within", "above"].map(|key| find(&report, "goal_years", &[("escapement", key)]).value),
        expected
    );
    assert_refused(&broods(BUSKIN).table("goals", "year,lower,upper\n2000,9000,5000"), &["row 2", "Swap"]);
}

#[test]
fn an_inriver_goal_is_asked_about() {
    let judged = |table: &str| broods(BUSKIN).table("goals", table);
    let mixed = judged("year,type,lower,upper\n1995,SEG,5000,8000\n2001,Inriver goal,30000,60000");
    let plain = settled(&judged("year,type,lower,upper\n1990,BEG,4000,9000\n1995,SEG,5000,8000"));
    let below = |report| find(report, "goal_years", &[("escapement", "below")]).value;
    let answer = settled(&answered(&mixed, "Leave out the inriver"));
    assert_eq!(below(&answer), 0.0);
    assert_eq!(answer.summary, plain.summary);
}

/// ln α is 1.9 for twenty broods, and then falls to −0.4 in five.
#[test]
fn a_collapsed_stock_is_judged_as_it_now_is() {
    for (seed, fit) in [(1, "likelihood"), (2, "likelihood"), (3, "bayesian")] {
        let mut chance = simulate::Chance::new(seed);
        let mut row = |at: i32| {
            let (spawners, ln_alpha) =
                (3000.0 + 15_000.0 * chance.uniform(), 1.9 - 0.46 * f64::from((at - 19).clamp(0, 5)));
            format!(
                "\n{},{spawners:.0},{:.0}",
                1990 + at,
                spawners * chance.normal(ln_alpha - 8e-5 * spawners, 0.15).exp()
            )
        };
        let request = broods("brood_year,spawners,return".to_string() + &(0..30).map(&mut row).collect::<String>());
        let steady = request.clone().option("last_brood", 2005).option("goal_lower", 5500).option("goal_upper", 10_000);
        let (summary, walking) = (run(&steady).summary, advised(&steady, "A random walk").1);
        assert!(!summary.contains("data support") && summary.contains("last 5 broods returned only"), "{summary}");
        assert!(run(&walking).summary.contains("does not replace itself"));
        let request = request.option("fit", fit).option("productivity", "random-walk").option("last_brood", 2005);
        let request = request.option("goal_lower", 5500).option("goal_upper", 10_000).option("maturity", "4=1");
        let report = run(&request.option("simulate", true));
        for part in [
            "2015 to 2019, the data do not support",
            "does not replace itself",
            "long-run productivity, they support",
            "no fish",
        ] {
            assert!(report.summary.contains(part), "{part}: {}", report.summary);
        }
        assert!(
            find(&report, "expected_yield", &[("at", "range")]).value <= 0.0
                && !has_notice(&report, "warning", "not shown")
        );
        let goals =
            report.estimates.iter().filter_map(|one| one.keys.get("goal")?.split('-').next()?.parse::<f64>().ok());
        assert!(goals.fold(f64::INFINITY, f64::min) > 300.0);
    }
}
