//! Times of day and lengths of time, as crews write them.

pub const MINUTES_A_DAY: f64 = 24.0 * 60.0;

/// The hour in which a time falls, or a period's number: 13, 13:00, 1300, 1 pm or 1300-1320.
pub fn hour(text: &str) -> Option<usize> {
    // Most are plain, and there is one in every row.
    if let Some(hour) = text.parse().ok().filter(|hour| text.len() <= 2 && *hour <= 24) {
        return Some(hour);
    }
    let text = text.trim().to_lowercase();
    let text = ["period", "hour", "hr", "h", "x"]
        .iter()
        .fold(&text[..], |text, word| text.strip_prefix(word).unwrap_or(text))
        .trim();
    let first = text.split(['-', '–']).next()?.trim();
    let clock = first.trim_end_matches(['a', 'p', 'm', 'h', '.', ' ']);
    let (hours, rest) = clock.split_once(':').unwrap_or_else(|| {
        clock.split_at_checked(clock.len().saturating_sub(2)).filter(|_| clock.len() > 2).unwrap_or((clock, "00"))
    });
    let (hour, minute): (usize, usize) = (hours.parse().ok()?, rest.split(':').next()?.parse().ok()?);
    let (is_am, is_pm) = (text.contains('a'), text.contains('p'));
    let half = first.find(['a', 'p']).map_or(is_pm && !is_am, |at| first[at..].starts_with('p'));
    (hour <= 24 && minute < 60).then_some(if is_am || is_pm { hour % 12 + 12 * usize::from(half) } else { hour })
}

/// The minute of its hour at which a count began, or 0 where only the hour is given.
pub fn minute(text: &str) -> u8 {
    let digits = text.split(':').nth(1).or(text.get(2..)).and_then(|rest| rest.get(..2));
    digits.and_then(|digits| digits.parse().ok()).unwrap_or(0)
}

/// Reads 14:05, 14:05:30, 2:05 pm, 1405, and a spreadsheet's fraction of a day.
pub fn time_of_day(text: &str) -> Option<f64> {
    let text = text.to_lowercase().replace(' ', "");
    if text.starts_with("0.") && text.len() > 4 {
        return text.parse::<f64>().ok().map(|share| share * MINUTES_A_DAY).filter(|minutes| *minutes < MINUTES_A_DAY);
    }
    let (clock, afternoon) = match (text.strip_suffix("am"), text.strip_suffix("pm")) {
        (Some(clock), _) => (clock, Some(0)),
        (_, Some(clock)) => (clock, Some(12)),
        _ => (text.as_str(), None),
    };
    let (hour, minute, second) = match clock.split(':').map(|part| part.parse().ok()).collect::<Option<Vec<u32>>>()?[..]
    {
        [military] if afternoon.is_none() => (military / 100, military % 100, 0),
        [hour, minute] => (hour, minute, 0),
        [hour, minute, second] => (hour, minute, second),
        _ => return None,
    };
    let hour = afternoon.map_or(Some(hour), |added| (1..=12).contains(&hour).then(|| hour % 12 + added))?;
    let is_time = (hour < 24 || (hour, minute, second) == (24, 0, 0)) && minute < 60 && second < 60;
    is_time.then(|| f64::from(hour * 60 + minute) + f64::from(second) / 60.0)
}

/// A length of time in minutes, from 0:40 or 1:05:30. No count or set lasts five hours, so 40:00 is minutes and seconds.
pub fn minutes_in(text: &str) -> Option<f64> {
    match text.split(':').map(|part| part.trim().parse().ok()).collect::<Option<Vec<f64>>>()?[..] {
        [hours, minutes, seconds] if minutes.max(seconds) < 60.0 => Some(60.0 * hours + minutes + seconds / 60.0),
        [hours, minutes] if hours < 5.0 && minutes < 60.0 => Some(60.0 * hours + minutes),
        [minutes, seconds] if seconds < 60.0 => Some(minutes + seconds / 60.0),
        _ => None,
    }
    .filter(|minutes| *minutes >= 0.0 && minutes.is_finite())
}

#[cfg(test)]
#[test]
fn times_are_read_as_crews_write_them() {
    for (text, minutes) in
        [("14:05", 845.0), ("2:05 PM", 845.0), ("1405", 845.0), ("12:10:30 am", 10.5), ("0.625", 900.0)]
    {
        assert_eq!(time_of_day(text), Some(minutes));
    }
    for text in ["25:00", "14:60", "13:00 pm", "noon", "14.05", "0.30", ""] {
        assert_eq!(time_of_day(text), None);
    }
}
