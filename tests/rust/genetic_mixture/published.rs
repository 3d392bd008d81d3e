//! Other people's files, and what their programs made of them.

use super::*;

fn genetics(name: &str) -> Option<Vec<u8>> {
    shared(&format!("public/genetics/{name}"))
}

fn akutan(mixture: &str) -> Option<Request> {
    let request = analysis(genetics("cw172pops43lociBayes.bse")?, genetics(mixture)?);
    Some(request.table("control", genetics("17Akutan-1.ctrl")?).table("groups", genetics("ReportingGroups.csv")?))
}

#[test]
fn chinook_matches_rubias() {
    let Some(answers) = shared("reference/answers/rubias-chinook-conditional.csv") else { return };
    let request = analysis(genetics("chinook.csv").unwrap(), genetics("chinook_mix.csv").unwrap());
    let request = request.option("prior", "populations").option("sweeps", 10_000);
    let every_fish = request.clone().option("min_scored", 0).option("drop_duplicates", false);
    for (name, request, tolerance) in [("default quality control", request, 0.005), ("every fish", every_fish, 0.001)] {
        let (report, mut widest) = (settled(&request), 0.0_f64);
        for answer in records(&answers) {
            let found = find(&report, "proportion", &[("mixture", &answer["mixture"]), ("group", &answer["group"])]);
            let expected = |column: &str| answer[column].parse::<f64>().unwrap();
            widest = widest.max((found.value - expected("mean")).abs());
            assert_near(found.se, expected("sd"), tolerance);
            assert_near(found.lower, expected("lower90"), 3.0 * tolerance);
            assert_near(found.upper, expected("upper90"), 3.0 * tolerance);
        }
        println!("Chinook, {name}: means within {widest:.4} of rubias");
        assert_near(widest, 0.0, tolerance);
    }
}

#[test]
fn akutan_matches_bayes() {
    let Some(request) = akutan("17Akutan.mix") else { return };
    let recorded = [
        ("Russia", 0.0053, 0.0053),
        ("CoastWAK", 0.0554, 0.0209),
        ("NWGOA", 0.2545, 0.0357),
        ("Copper", 0.0504, 0.0178),
        ("NEGOA", 0.0179, 0.0149),
        ("CoastSEAK", 0.0138, 0.0157),
        ("BC", 0.2449, 0.0333),
        ("WestCoastUS", 0.3560, 0.0353),
    ];
    for prior in ["table", "groups"] {
        let report = settled(&request.clone().option("model", "full").option("prior", prior).option("sweeps", 10_000));
        for (group, mean, sd) in recorded {
            let found = find(&report, "proportion", &[("mixture", "17Akutan"), ("group", group)]);
            println!("Akutan, prior {prior}, {group}: {:.4} against {mean}", found.value);
            assert_near(found.value, mean, 0.02);
            assert_near(found.se, sd, 0.005);
        }
        for group in ["MidYukon", "UpYukon", "NAKPen"] {
            assert_near(proportion(&report, "17Akutan", group), 0.0, 0.02);
        }
    }
}

#[test]
fn the_three_forms_of_akutan_hold_the_same_genotypes() {
    for other in ["17AkutanMix.csv", "17AkutanMix.gen"] {
        let Some(request) = akutan("17Akutan.mix") else { return };
        let report = settled(&request.clone().table("rerun", genetics(other).unwrap()));
        assert_eq!(rows(&report, "rerun_differences"), Vec::<Vec<Value>>::new(), "{other}");
        assert_eq!(rows(&report, "rerun")[0][1], 193.0);
        assert_eq!(proportions(&run(&akutan(other).unwrap())), proportions(&report), "{other}");
    }
}

#[test]
fn an_agency_genepop_file_has_14_populations_of_2443_fish() {
    let Some(file) = genetics("ex_genepop.gen") else { return };
    let report = settled(&analysis(file.clone(), file).option("sweeps", 100));
    let genotyped: Vec<f64> = rows(&report, "quality").iter().map(|row| row[1].as_f64().unwrap()).collect();
    assert_eq!((genotyped.len(), genotyped.iter().sum()), (14, 2_443.0));
    assert!(proportion(&report, "SRAIL97.SJOHN97", "SRAIL97.SJOHN97") > 0.9);
}
