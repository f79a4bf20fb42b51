//! The disjoint parts of the data domain, and how many values an interval of each holds.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, ToPrimitive, Zero};

use super::line::Cut;
use super::time::{DAY, MAX_OFFSET};

/// Where datatypes nest, a stratum holds what its datatype adds to the one before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Stratum {
    Integer,
    Decimal,
    Rational,
    Real,
    Language,
    NcName,
    Name,
    NameToken,
    Token,
    NormalizedString,
    String,
    Tagged,
    Boolean,
    Float,
    Double,
    Uri,
    Hex,
    Base64,
    ZonedTime,
    LocalTime,
    ZonedDate,
    LocalDate,
    Xml,
    /// The values of datatypes outside the map.
    Other,
}

/// The place of positive infinity among the floats, which are numbered in order with `+0` at 0 and `-0` at -1.
/// `NaN` comes just after it.
pub const FLOAT_INFINITY: i64 = f32::INFINITY.to_bits() as i64;
pub const DOUBLE_INFINITY: i64 = f64::INFINITY.to_bits() as i64;

/// Stands for every size from here on, infinite ones included.
pub const MANY: u64 = 1 << 34;

pub fn whole(number: impl Into<BigInt>) -> BigRational {
    BigRational::from_integer(number.into())
}

impl Stratum {
    pub const ALL: [Stratum; 24] = {
        use Stratum::*;
        #[rustfmt::skip]
        let all = [
            Integer, Decimal, Rational, Real, Language, NcName, Name, NameToken, Token, NormalizedString, String,
            Tagged, Boolean, Float, Double, Uri, Hex, Base64, ZonedTime, LocalTime, ZonedDate, LocalDate, Xml, Other,
        ];
        all
    };

    pub fn of_number(number: &BigRational) -> Stratum {
        let mut rest = number.denom() >> number.denom().trailing_zeros().unwrap_or(0);
        while (&rest % 5u8).is_zero() {
            rest /= 5u8;
        }
        match (number.is_integer(), rest.is_one()) {
            (true, _) => Stratum::Integer,
            (_, true) => Stratum::Decimal,
            _ => Stratum::Rational,
        }
    }

    pub fn of_string(text: &str) -> Stratum {
        let is_subtag = |(index, part): (usize, &str)| {
            (1..=8).contains(&part.len())
                && part.bytes().all(|byte| byte.is_ascii_alphabetic() || index > 0 && byte.is_ascii_digit())
        };
        if text.contains(['\t', '\n', '\r']) {
            Stratum::String
        } else if text.starts_with(' ') || text.ends_with(' ') || text.contains("  ") {
            Stratum::NormalizedString
        } else if text.is_empty() || !text.chars().all(continues_name) {
            Stratum::Token
        } else if !text.starts_with(starts_name) {
            Stratum::NameToken
        } else if text.contains(':') {
            Stratum::Name
        } else if text.split('-').enumerate().all(is_subtag) {
            Stratum::Language
        } else {
            Stratum::NcName
        }
    }

    /// The number of values between two cuts, up to [`MANY`].
    pub fn count(self, low: Option<&Cut>, high: Option<&Cut>) -> u64 {
        let steps = |step: i64, least: Option<i64>, most: Option<i64>| {
            let first = low.map(|cut| first_multiple(cut, step)).into_iter().chain(least.map(BigInt::from)).max();
            let last = high.map(|cut| first_multiple(cut, step) - 1).into_iter().chain(most.map(BigInt::from)).min();
            first.zip(last)
        };
        let size = |span: Option<(BigInt, BigInt)>| match span {
            Some((first, last)) if last < first => 0,
            Some((first, last)) => (last - first + 1u8).to_u64().map_or(MANY, |size| size.min(MANY)),
            None => MANY,
        };
        let point = low.zip(high).filter(|(low, high)| low.at == high.at).map(|(low, _)| &low.at);
        match self {
            Stratum::Integer => size(steps(1, None, None)),
            Stratum::Decimal | Stratum::Rational | Stratum::Real => {
                point.map_or(MANY, |point| u64::from(Stratum::of_number(point) == self))
            }
            Stratum::Boolean => size(steps(1, Some(0), Some(1))),
            Stratum::Float => size(steps(1, Some(-FLOAT_INFINITY - 1), Some(FLOAT_INFINITY + 1))),
            Stratum::Double => size(steps(1, Some(-DOUBLE_INFINITY - 1), Some(DOUBLE_INFINITY + 1))),
            Stratum::ZonedTime => point.map_or(MANY, |_| (2 * MAX_OFFSET / 60 + 1) as u64),
            Stratum::LocalTime => point.map_or(MANY, |_| 1),
            Stratum::LocalDate => size(steps(DAY, None, None)),
            Stratum::ZonedDate => {
                let midnights = |offset: i64| {
                    let day = |cut: &Cut| first_multiple(&Cut { at: &cut.at + whole(offset), above: cut.above }, DAY);
                    size(low.map(day).zip(high.map(|cut| day(cut) - 1)))
                };
                (-MAX_OFFSET..=MAX_OFFSET).step_by(60).map(midnights).sum::<u64>().min(MANY)
            }
            Stratum::Xml | Stratum::Other => MANY,
            _ => match steps(1, Some(0), None) {
                Some((first, last)) if last < first => 0,
                Some((first, last)) if last <= BigInt::from(6) => {
                    let lengths = first.to_u32().unwrap_or(0)..=last.to_u32().unwrap_or(0);
                    lengths.map(|length| self.of_length(length)).sum::<u128>().min(MANY.into()) as u64
                }
                _ => MANY,
            },
        }
    }

    /// The number of strings of a length of at most six.
    fn of_length(self, length: u32) -> u128 {
        const CHARACTERS: u128 = 1_112_033;
        const NAME_STARTS: u128 = 971_506;
        const NAME_CHARACTERS: u128 = NAME_STARTS + 127;
        let names = |starts: u128, others: u128| length.checked_sub(1).map_or(0, |rest| starts * others.pow(rest));
        // Words over `later` characters, joined by single separators; the first word is over `first` characters.
        let joined = |first: u128, later: u128| {
            let (mut in_first, mut in_later, mut after_separator) = (first, 0, 0);
            for _ in 1..length {
                (in_first, in_later, after_separator) =
                    (in_first * first, (in_later + after_separator) * later, in_first + in_later);
            }
            in_first + in_later
        };
        let nested = [
            if length == 0 { 0 } else { joined(52, 62) },
            names(NAME_STARTS - 1, NAME_CHARACTERS - 1),
            names(NAME_STARTS, NAME_CHARACTERS),
            names(NAME_CHARACTERS, NAME_CHARACTERS),
            if length == 0 { 1 } else { joined(CHARACTERS - 4, CHARACTERS - 4) },
            (CHARACTERS - 3).pow(length),
            CHARACTERS.pow(length),
        ];
        match self {
            Stratum::Language => nested[0],
            Stratum::Tagged => MANY.into(),
            Stratum::Uri => CHARACTERS.pow(length),
            Stratum::Hex | Stratum::Base64 => 256u128.pow(length),
            _ => {
                let level = self as usize - Stratum::Language as usize;
                nested[level] - nested[level - 1]
            }
        }
    }
}

/// The least k such that k · `step` lies past the cut.
pub fn first_multiple(cut: &Cut, step: i64) -> BigInt {
    let scaled = &cut.at / whole(step);
    if cut.above { scaled.floor().to_integer() + 1 } else { scaled.ceil().to_integer() }
}

fn starts_name(character: char) -> bool {
    matches!(character,
        ':' | 'A'..='Z' | '_' | 'a'..='z' | '\u{C0}'..='\u{D6}' | '\u{D8}'..='\u{F6}' | '\u{F8}'..='\u{2FF}'
        | '\u{370}'..='\u{37D}' | '\u{37F}'..='\u{1FFF}' | '\u{200C}'..='\u{200D}' | '\u{2070}'..='\u{218F}'
        | '\u{2C00}'..='\u{2FEF}' | '\u{3001}'..='\u{D7FF}' | '\u{F900}'..='\u{FDCF}' | '\u{FDF0}'..='\u{FFFD}'
        | '\u{10000}'..='\u{EFFFF}')
}

fn continues_name(character: char) -> bool {
    starts_name(character)
        || matches!(character, '-' | '.' | '0'..='9' | '\u{B7}' | '\u{300}'..='\u{36F}' | '\u{203F}'..='\u{2040}')
}
