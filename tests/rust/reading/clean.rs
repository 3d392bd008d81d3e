//! Clean tables raise no question.

use crate::common::{example, settled, shared};
use fishwheel::Request;

#[test]
fn no_example_raises_a_question() {
    for method in fishwheel::methods().as_array().unwrap() {
        for one in method["examples"].as_array().unwrap() {
            settled(&example(method["name"].as_str().unwrap(), one["name"].as_str().unwrap()));
        }
    }
}

#[test]
fn no_clean_agency_file_raises_a_question() {
    let takotna = [("samples", "public/weirs/Takotna_asl.csv"), ("strata", "public/weirs/Takotna_esc.csv")];
    let kuskokwim = [
        ("annual", "data/kuskokwim/harvest-and-escapement.csv"),
        ("weekly", "data/kuskokwim/weekly-catch-and-effort.csv"),
        ("totals", "data/kuskokwim/total-run-estimates.csv"),
    ];
    let analyses: &[(&str, &[(&str, &str)])] = &[
        ("mark-recapture", &[("experiments", "data/russian-river/mark-recapture.csv")]),
        (
            "stock-run",
            &[
                ("strata", "data/russian-river/harvest-strata.csv"),
                ("mark_recapture", "data/russian-river/mark-recapture.csv"),
            ],
        ),
        ("stratified-mark-recapture", &[("recaptures", "public/mark-recapture/spas_Conne1992.csv")]),
        ("run-reconstruction", &kuskokwim),
        ("run-accounting", &[("components", "data/kenai/components.csv")]),
        ("run-accounting", &[("components", "data/kenai/release-mortality.csv")]),
        ("run-accounting", &[("components", "data/pasted/kenai-table-2.txt")]),
        ("run-accounting", &[("components", "data/buskin/harvest-and-weir.csv")]),
        ("age-composition", &takotna),
        (
            "age-composition",
            &[("samples", "public/weirs/deshka-2023-asl.csv"), ("strata", "public/weirs/deshka-2023-weir.csv")],
        ),
        ("brood-table", &[("runs", "data/kenai/run-by-age.csv")]),
        ("brood-table", &[("runs", "data/buskin/brood-table.csv")]),
        ("brood-table", &[("runs", "public/spawner-recruit/Sample_Run_data.csv")]),
        ("spawner-recruit", &[("broods", "data/buskin/brood-table.csv")]),
        ("spawner-recruit", &[("broods", "public/spawner-recruit/Chilkoot_Sock.csv")]),
        ("spawner-recruit", &[("broods", "public/spawner-recruit/Sample_SR_data.csv")]),
        ("spawner-recruit", &[("broods", "public/goals/harrison-chinook.csv")]),
        ("state-space", &[("years", "data/kenai/state-space-input.csv")]),
        ("state-space", &[("years", "data/buskin/state-space-input.csv")]),
        ("state-space", &[("years", "public/spawner-recruit/Sample_Run_data.csv")]),
        ("percentile-goal", &[("escapements", "public/spawner-recruit/Sample_Esc_data_NA.csv")]),
        ("percentile-goal", &[("escapements", "public/goals/goodnews-chinook.csv")]),
        ("run-timing", &[("counts", "public/weirs/daily-counts-by-year.csv")]),
        ("run-timing", &[("counts", "data/cook-inlet/daily-cpue-2014.csv")]),
        ("run-timing", &[("counts", "public/weirs/deshka-2023-weir.csv")]),
        ("run-timing", &[("counts", "public/counts/kogrukluk-chinook.csv")]),
        (
            "test-fishery",
            &[("cpue", "data/cook-inlet/daily-cpue-2014.csv"), ("curves", "data/cook-inlet/timing-curves.csv")],
        ),
    ];
    for (method, tables) in analyses {
        let with_table = |request: Request, (table, path): &(&str, &str)| Some(request.table(table, shared(path)?));
        let Some(request) = tables.iter().try_fold(Request::new(method), with_table) else { return };
        settled(&match *method {
            "state-space" => request.option("draws", 100).option("warm_up", 100),
            _ if *tables == takotna => request.option("species", "Chinook"),
            _ => request,
        });
    }
}
