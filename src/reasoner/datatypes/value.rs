//! From a literal to its value.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Zero;

use super::map::{self, Datatype, Family};
use super::stratum::{DOUBLE_INFINITY, FLOAT_INFINITY, Stratum, whole};
use super::time;
use crate::model::{Iri, Literal};

/// A data value. Equal literals of the numeric tower are one value; floats and doubles are values apart, and so
/// are the same instant in two time zones, and `+0` and `-0`.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Value {
    pub(super) stratum: Stratum,
    pub(super) position: BigRational,
    /// Tells apart the values at one position.
    detail: Box<str>,
}

impl Value {
    /// None where the datatype is unknown or the literal ill-typed.
    pub fn of(literal: &Literal) -> Option<Value> {
        if let Some(language) = literal.language {
            return Some(Value::text(&literal.text, language.as_str()));
        }
        if literal.datatype == Iri::PLAIN_LITERAL {
            return literal.text.rsplit_once('@').map(|(text, language)| Value::text(text, language));
        }
        let datatype = map::datatype(literal.datatype)?;
        Value::parse(&literal.text, &datatype).filter(|value| datatype.contains(value))
    }

    /// Whether the datatype is one whose literals are parsed, and this is none of them.
    pub fn is_ill_typed(literal: &Literal) -> bool {
        let is_parsed = |it: Datatype| it.family != Family::Unordered || literal.datatype == Iri::BOOLEAN;
        map::datatype(literal.datatype).is_some_and(is_parsed) && Value::of(literal).is_none()
    }

    fn at(stratum: Stratum, position: BigRational) -> Value {
        Value { stratum, position, detail: "".into() }
    }

    fn text(text: &str, language: &str) -> Value {
        let position = whole(text.chars().count());
        if language.is_empty() {
            return Value { stratum: Stratum::of_string(text), position, detail: text.into() };
        }
        Value { stratum: Stratum::Tagged, position, detail: format!("{text}@{}", language.to_lowercase()).into() }
    }

    fn parse(written: &str, datatype: &Datatype) -> Option<Value> {
        let text = written.trim_ascii();
        let last = *datatype.strata.last()?;
        match (datatype.family, last) {
            (Family::Number, _) => {
                let number = match last {
                    Stratum::Integer => whole(integer(text)?),
                    Stratum::Decimal => decimal(text)?,
                    Stratum::Rational => fraction(text)?,
                    _ => return None,
                };
                Some(Value::at(Stratum::of_number(&number), number))
            }
            (Family::Floating, _) => Some(Value::at(last, whole(floating(text, last)?))),
            (Family::Time, _) => {
                let is_date = last == Stratum::LocalDate;
                let (position, offset) = time::instant(text, !is_date)?;
                let stratum = match (is_date, offset) {
                    (true, Some(_)) => Stratum::ZonedDate,
                    (true, None) => Stratum::LocalDate,
                    (false, Some(_)) => Stratum::ZonedTime,
                    (false, None) => Stratum::LocalTime,
                };
                Some(Value { stratum, position, detail: offset.unwrap_or(0).to_string().into() })
            }
            (_, Stratum::Boolean) => {
                let place = ["false", "true", "0", "1"].iter().position(|&spelling| spelling == text)?;
                Some(Value::at(last, whole(place % 2)))
            }
            (_, Stratum::Uri) => Some(Value { stratum: last, ..Value::text(text, "") }),
            (_, Stratum::Hex) => (text.len().is_multiple_of(2) && text.bytes().all(|byte| byte.is_ascii_hexdigit()))
                .then(|| Value { stratum: last, position: whole(text.len() / 2), detail: text.to_lowercase().into() }),
            (_, Stratum::Base64) => base64(text),
            (Family::Sequence, _) => Some(Value::text(written, "")),
            (Family::Unordered, _) => None,
        }
    }
}

fn integer(text: &str) -> Option<BigInt> {
    let digits = text.strip_prefix(['+', '-']).unwrap_or(text);
    digits.bytes().all(|byte| byte.is_ascii_digit()).then(|| text.parse().ok())?
}

pub fn decimal(text: &str) -> Option<BigRational> {
    let (units, places) = text.split_once('.').unwrap_or((text, ""));
    let scale = BigInt::from(10).pow(u32::try_from(places.len()).ok()?);
    let digits = integer(&[units, places].concat()).filter(|_| !places.starts_with(['+', '-']))?;
    Some(BigRational::new(digits, scale))
}

fn fraction(text: &str) -> Option<BigRational> {
    let (numerator, denominator) = text.split_once('/')?;
    Some(BigRational::new(integer(numerator)?, integer(denominator).filter(|number| *number > BigInt::zero())?))
}

/// The place of a float or double in the order of its kind.
fn floating(text: &str, stratum: Stratum) -> Option<i64> {
    let infinity = if stratum == Stratum::Float { FLOAT_INFINITY } else { DOUBLE_INFINITY };
    let magnitude = match text.strip_prefix(['+', '-']).unwrap_or(text) {
        _ if text == "NaN" => infinity + 1,
        "INF" => infinity,
        digits if !digits.starts_with(|first: char| first.is_ascii_digit() || first == '.') => return None,
        digits if stratum == Stratum::Float => digits.parse::<f32>().ok()?.to_bits().into(),
        digits => digits.parse::<f64>().ok()?.to_bits() as i64,
    };
    Some(if text.starts_with('-') { -1 - magnitude } else { magnitude })
}

/// The encoding of a sequence of bytes is unique but for spaces, so it need not be decoded.
fn base64(text: &str) -> Option<Value> {
    let packed: String = text.split_ascii_whitespace().collect();
    let digits = packed.trim_end_matches('=');
    let ends_well = match packed.len() - digits.len() {
        0 => true,
        1 => digits.ends_with(|last| "AEIMQUYcgkosw048".contains(last)),
        2 => digits.ends_with(['A', 'Q', 'g', 'w']),
        _ => false,
    };
    let is_digit = |byte: u8| byte.is_ascii_alphanumeric() || byte == b'+' || byte == b'/';
    (ends_well && packed.len().is_multiple_of(4) && digits.bytes().all(is_digit)).then(|| Value {
        stratum: Stratum::Base64,
        position: whole(digits.len() * 3 / 4),
        detail: digits.into(),
    })
}
