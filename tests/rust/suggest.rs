//! Which methods are suggested for a table.

use crate::common::cases::Cases;
use crate::common::*;
use fishwheel::suggest;

fn first(table: impl AsRef<[u8]>) -> (&'static str, &'static str) {
    suggest(table).unwrap().first().map_or(("", ""), |best| (best.method, best.table))
}

/// A new method is held to this with no change here.
#[test]
fn an_examples_first_table_leads_to_its_own_method() {
    for method in fishwheel::methods().as_array().unwrap() {
        let name = method["tables"][0]["name"].as_str().unwrap();
        // Nothing in a table of escapements and harvests says that its fish have one age.
        let examples =
            method["examples"].as_array().unwrap().iter().filter(|one| one["options"]["return_age"].is_null());
        for table in examples.filter_map(|one| one["tables"][name].as_str()) {
            let found = suggest(table).unwrap();
            let is_own = |one: &fishwheel::Suggestion| method["name"] == one.method && one.table == name;
            assert!(found.iter().take(2).any(is_own), "{}: {found:#?}", method["name"]);
        }
    }
}

#[test]
fn a_messy_table_leads_to_its_own_method_or_to_one_that_answers() {
    for cases in [Cases("reading"), Cases("statistics")] {
        for case in cases.all() {
            let tables = case["tables"].as_object().cloned().unwrap_or_default();
            let [file] = tables.values().collect::<Vec<_>>()[..] else { continue };
            let data = cases.file(file.as_str().unwrap());
            let (method, table) = first(&data);
            let answers = || fishwheel::run(&fishwheel::Request::new(method).table(table, data.clone())).is_ok();
            assert!(case["method"] == method || answers(), "{file}: {method}");
        }
    }
}

#[test]
fn agencies_files_lead_to_the_method_that_they_were_made_for() {
    for (path, method, table) in [
        ("data/cook-inlet/daily-cpue-2014.csv", "test-fishery", "cpue"),
        ("data/kenai/components.csv", "run-accounting", "components"),
        ("data/kenai/state-space-input.csv", "state-space", "years"),
        ("data/kuskokwim/weekly-catch-and-effort.csv", "run-reconstruction", "weekly"),
        ("data/pasted/kenai-table-2.txt", "run-accounting", "components"),
        ("data/pasted/kuskokwim-appendix-a1.txt", "run-reconstruction", "annual"),
        ("public/genetics/17Akutan.mix", "genetic-mixture", "mixture"),
        ("public/genetics/chinook.csv", "genetic-mixture", "baseline"),
        ("public/genetics/chinook_mix.csv", "genetic-mixture", "mixture"),
        ("public/genetics/ex_genepop.gen", "genetic-mixture", "baseline"),
        ("public/goals/goodnews-chinook.csv", "percentile-goal", "escapements"),
        ("public/mark-recapture/spas_Conne1992.csv", "stratified-mark-recapture", "recaptures"),
        ("public/spawner-recruit/Chilkoot_Sock.csv", "spawner-recruit", "broods"),
        ("public/weirs/Takotna_asl.csv", "age-composition", "samples"),
        ("public/weirs/Takotna_esc.csv", "run-timing", "counts"),
        ("public/weirs/daily-counts-by-year.csv", "run-timing", "counts"),
    ] {
        let Some(data) = shared(path) else { return };
        assert_eq!(first(data), (method, table), "{path}");
    }
}

#[test]
fn a_long_table_is_described_from_all_its_rows() {
    let day = |at: u32| format!("{}-07-{:02},{}", 1978 + at / 30, 1 + at % 30, (at % 30) * (30 - at % 30));
    let found = suggest(rows("Date,Daily count", 47 * 30, day)).unwrap();
    assert_eq!(found[0].method, "run-timing");
    assert!(found[0].reason.contains("daily counts for 47 seasons"), "{}", found[0].reason);
}

#[test]
fn a_table_that_is_not_about_fish_gets_nothing() {
    let some = |at: u32, most: u32| 1 + (at * 7919 + 13) % most;
    for table in [
        String::new(),
        "Dear all,\nthe meeting is on Friday.\nThanks".into(),
        "1,2,3\n4,5,6\n7,8,9".into(),
        "name,value\na,1\nb,2".into(),
        "Name,Age,Gender\nA,32,M\nB,42,F\nC,53,M".into(),
        "driver,team,points\nA,X,25\nB,Y,18".into(),
        "year,wine,price\n1990,red,12\n1991,white,13\n1992,red,15".into(),
        "product,price,quantity,total\nTea,2,3,6\nBun,1,4,4\nJam,3,1,3".into(),
        "year,stock,return\n2001,ACME,0.05\n2002,ACME,-0.02\n2003,ACME,0.11".into(),
        rows("year,sales,profit", 25, |at| format!("{},{},{}", 1990 + at, some(at, 9000), some(at, 700))),
        rows("date,temperature", 28, |at| format!("2020-06-{:02},{}", at + 1, some(at, 30))),
        rows("id,age,sex", 40, |at| format!("{at},{},{}", 20 + some(at, 50), ["M", "F"][at as usize % 2])),
        rows(&format!("id{}", ",q".repeat(24)), 60, |at| {
            (0..24).fold(at.to_string(), |row, question| format!("{row},{}", some(at * 31 + question, 5)))
        }),
    ] {
        assert_eq!(suggest(&table).unwrap(), [], "{table}");
    }
}

#[test]
fn a_file_that_cannot_be_opened_is_refused() {
    for (data, part) in [(&b"%PDF-1.7"[..], "PDF"), (b"PK\x03\x04 cut short", "not a workbook")] {
        assert!(suggest(data).unwrap_err().to_string().contains(part));
    }
}
