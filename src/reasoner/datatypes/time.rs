//! The lexical forms of `xsd:dateTime` and `xsd:date`.

use num_rational::BigRational;

use super::stratum::whole;
use super::value::decimal;

pub const DAY: i64 = 86_400;
/// The largest time zone offset, in seconds.
pub const MAX_OFFSET: i64 = 14 * 3600;

/// Seconds on the time line, and the time zone offset in seconds.
pub fn instant(text: &str, with_time: bool) -> Option<(BigRational, Option<i64>)> {
    let (text, offset) = split_zone(text)?;
    let (date, seconds) = if with_time {
        let (date, time) = text.split_once('T')?;
        (date, time_of_day(time)?)
    } else {
        (text, whole(0))
    };
    Some((seconds + whole(i128::from(days(date)?) * i128::from(DAY) - i128::from(offset.unwrap_or(0))), offset))
}

fn two_digits(text: &str, most: i64) -> Option<i64> {
    text.parse().ok().filter(|&number| text.len() == 2 && !text.starts_with(['+', '-']) && number <= most)
}

fn split_zone(text: &str) -> Option<(&str, Option<i64>)> {
    if let Some(rest) = text.strip_suffix('Z') {
        return Some((rest, Some(0)));
    }
    let (rest, zone) = text.split_at_checked(text.len().checked_sub(6)?)?;
    let Some((hours, minutes)) = zone.strip_prefix(['+', '-']).and_then(|zone| zone.split_once(':')) else {
        return Some((text, None));
    };
    let offset = two_digits(hours, 14)? * 3600 + two_digits(minutes, 59)? * 60;
    (offset <= MAX_OFFSET).then_some((rest, Some(if zone.starts_with('-') { -offset } else { offset })))
}

fn time_of_day(text: &str) -> Option<BigRational> {
    let (hours, rest) = text.split_once(':')?;
    let (minutes, seconds) = rest.split_once(':')?;
    two_digits(seconds.split('.').next()?, 59)?;
    let total = whole(two_digits(hours, 24)? * 3600 + two_digits(minutes, 59)? * 60) + decimal(seconds)?;
    (total <= whole(DAY)).then_some(total)
}

/// Days since the first of March of the year 0.
fn days(text: &str) -> Option<i64> {
    let (rest, day) = text.rsplit_once('-')?;
    let (year, month) = rest.rsplit_once('-')?;
    if year.starts_with('+') || !(4..=12).contains(&year.trim_start_matches('-').len()) {
        return None;
    }
    let (year, month): (i64, _) = (year.parse().ok()?, two_digits(month, 12).filter(|&month| month > 0)?);
    let first_of = |year: i64, month: i64| {
        let (year, month) = if month <= 2 { (year - 1, month + 9) } else { (year, month - 3) };
        year * 365 + year.div_euclid(4) - year.div_euclid(100) + year.div_euclid(400) + (153 * month + 2) / 5
    };
    let first = first_of(year, month);
    Some(first + two_digits(day, first_of(year, month + 1) - first).filter(|&day| day > 0)? - 1)
}
