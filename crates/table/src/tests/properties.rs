use super::*;
use messages::text::grouped;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn config(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        max_shrink_iters: 200,
        ..ProptestConfig::default()
    }
}

/// A run and the preview agree on whether there is a problem, and neither panics.
fn table_or_error(data: &[u8]) {
    for spec in [&ANNUAL, &OPEN, &DAILY] {
        for options in [&[][..], &[("orientation", "across")], &[("header_rows", "1-2")]] {
            assert_eq!(read(spec, data, options).is_ok(), preview(spec, data, options).problems.is_empty());
        }
    }
}

const FRAGMENTS: [&str; 48] = [
    "year",
    "harvest",
    "date",
    "count",
    "SE",
    "Total",
    "Week 3",
    "2004",
    "2005",
    "1,234",
    "0.5",
    "7/5",
    "1 July",
    "-",
    "–",
    "±",
    "(",
    ")",
    "%",
    "^a",
    "é",
    "³",
    "e9",
    "NA",
    "\"",
    ",",
    ",",
    ";",
    "|",
    "\t",
    "\t",
    " ",
    " ",
    "  ",
    "\n",
    "\n",
    "\n",
    "\r",
    "<tr>",
    "<td>",
    "<td rowspan=3 colspan=2>",
    "&#",
    "--",
    ":",
    ".",
    "Note:",
    "<cells missing>",
    "[",
];

#[derive(Debug, Clone)]
struct Form {
    separator: &'static str,
    thousands: &'static str,
    decimal_comma: bool,
    missing: &'static str,
    footnote: &'static str,
    line_end: &'static str,
    utf16: bool,
    furniture: bool,
    across: bool,
}

fn form() -> impl Strategy<Value = Form> {
    let one_of = |choices: &'static [&'static str]| prop::sample::select(choices);
    let texts = (
        one_of(&["\t", ",", ";", "|", " ", "   ", "markdown", "html"]),
        one_of(&["", ",", "\u{a0}"]),
        one_of(&["NA", "–", "ND"]),
        one_of(&["", "*", " d", "^f"]),
        one_of(&["\n", "\r\n", "\r"]),
    );
    (texts, any::<[bool; 4]>()).prop_map(|((separator, thousands, missing, footnote, line_end), flags)| {
        let [decimal_comma, utf16, furniture, across] = flags;
        Form { separator, thousands, decimal_comma, missing, footnote, line_end, utf16, furniture, across }
    })
}

impl Form {
    fn number(&self, value: f64, decimals: u8) -> String {
        let text = grouped(&format!("{value:.*}", usize::from(decimals)));
        let grouping = if self.decimal_comma && self.thousands == "," { "." } else { self.thousands };
        text.replace(',', "_").replace('.', if self.decimal_comma { "," } else { "." }).replace('_', grouping)
    }

    fn line(&self, cells: &[String]) -> String {
        match self.separator {
            "markdown" => format!("| {} |", cells.join(" | ")),
            "html" => format!("<tr><td>{}</td></tr>", cells.join("</td><td>")),
            "," => cells
                .iter()
                .map(|cell| if cell.contains(',') { format!("\"{cell}\"") } else { cell.clone() })
                .collect::<Vec<_>>()
                .join(","),
            separator => cells.join(separator),
        }
    }

    fn write(&self, records: &[(Option<u32>, u8)]) -> Vec<u8> {
        let mut rows = vec![["Year", "Harvest", "Rate"].map(String::from).to_vec()];
        for ((harvest, rate), year) in records.iter().zip(1990..) {
            let harvest = harvest.map_or(self.missing.into(), |harvest| self.number(harvest.into(), 0) + self.footnote);
            rows.push(vec![format!("{year}"), harvest, self.number(f64::from(*rate) / 100.0, 2)]);
        }
        if self.furniture {
            rows.push(vec!["Average".into(), self.number(1234.0, 0), self.number(0.5, 2)]);
        }
        if self.across {
            rows = (0..3).map(|column| rows.iter().map(|row| row[column].clone()).collect()).collect();
        }
        if self.furniture {
            rows.insert(0, vec!["Table 1.–Harvest, and its rate, by year.".into()]);
            rows.push(vec!["Note: Numbers are rounded, and may not sum.".into()]);
        }
        let text = rows.iter().map(|row| self.line(row)).collect::<Vec<_>>().join(self.line_end);
        if self.utf16 {
            format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect()
        } else {
            text.into()
        }
    }
}

proptest! {
    #![proptest_config(config(600))]

    #[test]
    fn any_bytes_give_a_table_or_an_error(
        start in prop::sample::select(vec![&b""[..], b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"\xff\xfe", b"year,harvest\n"]),
        bytes in prop::collection::vec(any::<u8>(), 0..200),
    ) {
        table_or_error(&[start, &bytes].concat());
    }

    #[test]
    fn any_jumble_of_table_parts_gives_a_table_or_an_error(parts in prop::collection::vec(prop::sample::select(&FRAGMENTS[..]), 0..60)) {
        table_or_error(parts.concat().as_bytes());
    }

    #[test]
    fn a_damaged_workbook_gives_a_table_or_an_error(ods: bool, at: prop::sample::Index, byte: u8) {
        let mut data = if ods { include_bytes!("../../../../tests/tables/counts.ods").to_vec() } else { include_bytes!("../../../../tests/tables/counts.xls").to_vec() };
        *at.get_mut(&mut data) = byte;
        assert_eq!(read(&DAILY, &data, &[]).is_ok(), preview(&DAILY, &data, &[]).problems.is_empty());
    }

    #[test]
    fn a_table_in_any_form_reads_back_the_same(
        form in form(),
        records in prop::collection::vec((prop::option::weighted(0.9, prop_oneof![0..2_000u32, 0..5_000_000u32]), 0..=100u8), 2..12),
    ) {
        let record = |((harvest, rate), year): (&(Option<u32>, u8), i32)| {
            format!("{year},{},{}", harvest.map(|harvest| harvest.to_string()).unwrap_or_default(), f64::from(*rate) / 100.0)
        };
        let expected: Vec<String> = records.iter().zip(1990..).map(record).collect();
        assert_reads(&ANNUAL, form.write(&records), &[], "year,harvest,rate", &expected.join(";"));
    }
}
