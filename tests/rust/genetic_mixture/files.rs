//! The three readers.

use super::simulate::{Fish, World};
use super::*;
use proptest::prelude::*;

struct Files {
    world: World,
    baseline: Vec<Fish>,
    mixture: Vec<Fish>,
}

impl Files {
    fn new(seed: u64, snps: usize, each: usize) -> Self {
        let mut world = World::new(seed, snps, 0.05);
        let (baseline, mixture) = (world.baseline(each), world.mixture("Catch", &[1.0; 4], 12));
        Self { world, baseline, mixture }
    }

    /// The tables of each format.
    fn formats(&self) -> [Vec<(&'static str, String)>; 3] {
        let Self { world, baseline, mixture } = self;
        [
            vec![("baseline", world.two_column(baseline)), ("mixture", world.two_column(mixture))],
            vec![("baseline", world.genepop(baseline, 3)), ("mixture", world.genepop(mixture, 2))],
            ["control", "baseline", "mixture"].into_iter().zip(world.bayes(baseline, mixture)).collect(),
        ]
    }
}

fn request(tables: &[(&str, String)], encode: impl Fn(&str) -> Vec<u8>) -> Request {
    let start = analysis("", "").option("sweeps", 100).option("chains", 1).option("prior", "populations");
    tables.iter().fold(start, |request, (name, text)| request.table(name, encode(text)))
}

fn plain(tables: &[(&str, String)]) -> Request {
    request(tables, |text| text.into())
}

/// Groups are named differently in each format, but populations are not.
fn answer(request: &Request) -> Vec<f64> {
    rows(&run(request), "populations").iter().map(|row| (row[2].as_f64().unwrap() * 1e9).round()).collect()
}

const ENCODINGS: [fn(&str) -> Vec<u8>; 5] = [
    |text| text.replace('\n', "\r\n").into(),
    |text| text.replace('\n', "\r").into(),
    |text| format!("\u{feff}{text}\n\n").into(),
    |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
    |text| text.trim_end().into(),
];

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: prop::test_runner::RngSeed::Fixed(1), ..ProptestConfig::default() })]

    /// Each is read as a re-run of the others, which lists any genotype that differs.
    #[test]
    fn every_format_and_encoding_reads_back_the_same_genotypes(
        seed: u64, snps in 0..8_usize, first in 0..3_usize, second in 0..3_usize, encode in 0..ENCODINGS.len(),
    ) {
        let formats = Files::new(seed, snps, 12).formats();
        let rerun = formats[second].last().unwrap().1.clone();
        let tables = [&formats[first][..], &[("rerun", rerun), formats[2][0].clone()]].concat();
        let report = run(&request(&tables, ENCODINGS[encode]));
        prop_assert!(rows(&report, "rerun_differences").is_empty());
        prop_assert_eq!(&rows(&report, "rerun")[0][1], 12.0);
    }

    #[test]
    fn a_damaged_file_gives_an_answer_or_an_error(
        format in 0..3_usize, table: prop::sample::Index, at: prop::sample::Index, cut in 0..40_usize,
        junk in prop_oneof![r#"[0-9,;"() \t\r\nITFX/é-]{0,6}"#, Just("\nPop\n".into()), Just("99999999999999999999".into())],
        truncate: bool,
    ) {
        let mut tables = Files::new(1, 2, 3).formats()[format].clone();
        let text = &mut table.get_mut(&mut tables).1;
        let at = at.index(text.len());
        text.replace_range(at..if truncate { text.len() } else { (at + cut / 8).min(text.len()) }, &junk);
        match fishwheel::run(&plain(&tables)) {
            Ok(report) => prop_assert!(proportions(&report).iter().all(|share| (0.0..=1.0).contains(share))),
            Err(error) => prop_assert!(error.to_string().starts_with("In table"), "{error}"),
        }
    }

    #[test]
    fn any_bytes_give_an_error(bytes: Vec<u8>, table in prop::sample::select(&["baseline", "mixture", "control"][..])) {
        prop_assert!(fishwheel::run(&plain(&Files::new(1, 2, 3).formats()[2]).table(table, bytes)).is_err());
    }
}

#[test]
fn the_formats_give_one_answer() {
    let formats = Files::new(1, 20, 60).formats();
    let expected = answer(&plain(&formats[0]).option("chains", 1));
    let [two_column, genepop, bayes] = &formats;
    let groups = "population,group\nNorthA,N\nNorthB,N\nEastA,E\nEastB,E\nSouthA,S\nSouthB,S\nWestA,W\nWestB,W";
    for tables in [
        genepop.clone(),
        bayes.clone(),
        [&bayes[..2], &two_column[1..]].concat(),
        [&two_column[..1], &genepop[1..]].concat(),
    ] {
        assert_eq!(answer(&plain(&tables).table("groups", groups)), expected);
    }
    let layouts: [fn(&str) -> String; 5] = [
        |text| text.replace(',', ";"),
        |text| text.replace(',', "\t").replace("NA", ""),
        |text| text.replace(',', ", ").replace(".1", "_1"),
        |text| text.lines().map(|line| format!("\"{}\"\n", line.replace(',', "\",\""))).collect(),
        |text| text.replace(",1", ",a").replace(",2", ",G").replace(",NA", ",0"),
    ];
    for layout in layouts {
        assert_eq!(answer(&request(two_column, |text| layout(text).into())), expected);
    }
}

#[test]
fn loci_are_matched_by_name_and_strays_are_reported() {
    let mut files = Files::new(1, 20, 60);
    let before = plain(&files.formats()[0]);
    files.world.loci.reverse();
    files.mixture.iter_mut().for_each(|fish| fish.calls.reverse());
    let reversed = files.world.two_column(&files.mixture).replace("snp", "SNP-");
    assert_eq!(answer(&before.clone().table("mixture", reversed.clone())), answer(&before));

    files.mixture[0].calls[1] = [9, 1];
    let report = run(&before.table("mixture", files.world.two_column(&files.mixture).replace("snp7", "other")));
    assert!(has_notice(&report, "warning", "snp7") && has_notice(&report, "warning", "other"));
    assert!(has_notice(&report, "warning", "9 at msat4"));
}

#[test]
fn a_file_cut_in_mid_line_is_refused_at_that_line() {
    for tables in Files::new(1, 6, 5).formats() {
        for (table, text) in &tables {
            let cut = &text[..text.len() - 22];
            assert_refused(&plain(&tables).table(table, cut), &[table, &format!("row {}", cut.lines().count())]);
        }
    }
}

#[test]
fn a_half_missing_genotype_is_unscored_and_names_its_fish_and_locus() {
    let mut files = Files::new(1, 6, 5);
    files.mixture[2].calls[1] = [0, 0];
    let clean = files.formats();
    files.mixture[2].calls[1] = [1, 0];
    for ((tables, clean), fish) in files.formats().iter().zip(&clean).zip(["Catch_3", "Catch_3", "line 3"]) {
        assert!(has_notice(&run(&plain(tables)), "note", &format!("1, such as fish \"{fish}\" at locus \"snp2\"")));
        assert_twins(&plain(tables), &plain(clean));
    }
    files.mixture = vec![files.mixture[2].clone()];
    assert!(has_notice(&run(&plain(&files.formats()[0])), "note", "\"Catch_3\" at locus \"snp2\""));
}

#[test]
fn files_that_do_not_belong_together_are_refused() {
    let [two_column, _, bayes] = Files::new(1, 6, 20).formats();
    let (good, mixture) = (plain(&two_column), &two_column[1].1);
    for (table, text, part) in [
        ("mixture", "indiv,q,q\nf,1,2".into(), "shares no loci"),
        ("mixture", mixture.replace(",1", ",A").replace(",2", ",G"), "shares no allele"),
        ("mixture", "indiv,snp1,snp1\nf,1/2,1".into(), "not an allele"),
        ("mixture", "indiv,mito,mito\nf,1,2".into(), "haploid"),
        ("mixture", bayes[2].1.clone(), "control file"),
        ("baseline", "sample_type,collection,snp1,snp1\nmixture,a,1,1".into(), "swapped"),
        ("baseline", "repunit,collection,snp1,snp1\nx,a,1,1\ny,a,1,1".into(), "row 3"),
        ("groups", "population,group\nNowhere,N".into(), "\"Nowhere\""),
        ("groups", "population,group\nNorthA,N".into(), "\"NorthB\""),
        ("strata", "mixture,harvest\nElsewhere,5".into(), "\"Elsewhere\""),
        ("rerun", mixture.replace("Catch_2,", "Stranger,"), "\"Stranger\""),
    ] {
        assert_refused(&good.clone().table(table, text), &[table, part]);
    }
    let lone = good.table("mixture", "indiv,snp1,snp1,snp2\nf,1,2,1");
    assert!(run(&lone).provisional && has_notice(&run(&lone), "warning", "\"snp2\" (only one column"));
    assert_refused(&plain(&bayes).table("baseline", "9 1 2 1 1"), &["row 1", "population 9"]);
    assert_refused(&plain(&bayes).option("proof_tests", true), &["only counts"]);
}

#[test]
fn a_baseline_past_the_limits_is_refused() {
    let loci: String = (0..501).map(|locus| format!(",L{locus},L{locus}")).collect();
    assert_refused(&analysis(format!("collection{loci}\na"), "x"), &["500 loci"]);
    assert_refused(&analysis(format!("collection,L,L{}", "\na,1,1".repeat(100_001)), "x"), &["100,000 fish"]);
}
