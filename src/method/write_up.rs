//! A report's methods paragraph, from the sentences that a method declares.
//!
//! Each line of a `write_up.txt` is `conditions | sentence`. A condition is `option=this,that`, a bare `option` that is
//! on or filled in, `table:NAME`, or `has:ESTIMATE`, and `!` negates it. `{option}` stands for that option's value.

use super::inputs::Inputs;
use super::options::value_text;
use crate::report::Report;

pub(crate) fn write_up(inputs: &Inputs, report: &Report) -> String {
    let text = |name: &str| report.option(name).map(value_text).unwrap_or_default();
    let holds = |condition: &str| match (condition.split_once(':'), condition.split_once('=')) {
        (Some(("table", name)), _) => {
            inputs.tables.iter().any(|table| table.name() == name) || inputs.files.iter().any(|file| file.0 == name)
        }
        (Some((_, name)), _) => report.estimates.iter().any(|estimate| estimate.name == name),
        (_, Some((name, values))) => {
            let is_switched =
                |value: &str| value.parse::<bool>().is_ok_and(|on| report.option(name).is_some_and(|own| own == on));
            values.split(',').any(|value| value == text(name) || is_switched(value))
        }
        _ => !matches!(text(condition).as_str(), "" | "no"),
    };
    let (mut sentences, mut told) = (Vec::new(), vec!["level", "seed"]);
    for (conditions, sentence) in inputs.method.write_up.lines().filter_map(|line| line.split_once("| ")) {
        let conditions = || conditions.split_whitespace();
        if conditions().all(|one| one.strip_prefix('!').map_or_else(|| holds(one), |other| !holds(other))) {
            told.extend(conditions().filter_map(|one| one.trim_start_matches('!').split('=').next()));
            told.extend(sentence.split(['{', '}']).skip(1).step_by(2));
            let filled = sentence.split(['{', '}']).enumerate().map(|(at, part)| match (at % 2, part) {
                (0, _) => part.into(),
                (_, "level") => report.level_text(),
                _ => text(part),
            });
            sentences.push(filled.collect::<String>());
        }
    }
    let others = inputs.method.options.iter().filter_map(|spec| spec.departure(&inputs.options, &told));
    if let others @ [_, ..] = &others.collect::<Vec<_>>()[..] {
        sentences.push(format!("These settings also differed from the defaults. {}.", others.join(". ")));
    }
    sentences.join(" ")
}

#[cfg(test)]
mod tests {
    use crate::methods::CATALOGUE;

    #[test]
    fn every_name_in_a_write_up_is_declared() {
        for (method, _) in CATALOGUE {
            let options = serde_json::to_value(method.all_options()).unwrap();
            let option = |name: &str| options.as_array().unwrap().iter().find(|spec| spec["name"] == name).cloned();
            for line in method.write_up.lines() {
                let (conditions, sentence) = line.split_once("| ").expect(line);
                assert!(sentence.split(['{', '}']).skip(1).step_by(2).all(|name| option(name).is_some()), "{line}");
                for condition in conditions.split_whitespace().map(|one| one.trim_start_matches('!')) {
                    let is_known = match (condition.split_once(':'), condition.split_once('=')) {
                        (Some(("table", name)), _) => method.tables.iter().any(|spec| spec.name == name),
                        (Some((kind, _)), _) => kind == "has",
                        (_, Some((name, values))) => values.split(',').all(|value| {
                            option(name).is_some_and(|spec| {
                                spec["kind"] == "number"
                                    || spec["choices"].to_string().contains(&format!("[{value:?},"))
                            })
                        }),
                        _ => option(condition).is_some(),
                    };
                    assert!(is_known, "{}: {condition}", method.name);
                }
            }
        }
    }
}
