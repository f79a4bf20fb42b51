//! The built-in datatypes and their facets.

use super::line::Line;
use super::stratum::{DOUBLE_INFINITY, FLOAT_INFINITY, Stratum, whole};
use super::time::MAX_OFFSET;
use super::value::Value;
use crate::model::{Iri, namespace};

/// Which facets a datatype has.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Family {
    Number,
    Floating,
    Time,
    /// Strings and binary data, which have lengths.
    Sequence,
    Unordered,
}

pub struct Datatype {
    pub family: Family,
    pub strata: &'static [Stratum],
    /// The part of each stratum that belongs to it.
    pub extent: Line,
}

pub fn datatype(name: Iri) -> Option<Datatype> {
    use Stratum::*;
    let span = |family, first: Stratum, last: Stratum| Datatype {
        family,
        strata: &Stratum::ALL[first as usize..=last as usize],
        extent: Line::full(),
    };
    let integers = |extent| Datatype { extent, ..span(Family::Number, Integer, Integer) };
    let signed = |bits: u32| integers(Line::between(whole(-(1i128 << (bits - 1))), whole((1i128 << (bits - 1)) - 1)));
    let unsigned = |bits: u32| integers(Line::between(whole(0), whole((1i128 << bits) - 1)));
    let strings = |last| span(Family::Sequence, Language, last);
    let local = name.local_name();
    Some(match (name.as_str().strip_suffix(local)?, local) {
        (namespace::RDFS, "Literal") => span(Family::Unordered, Integer, Other),
        (namespace::RDF, "PlainLiteral") => strings(Tagged),
        (namespace::RDF, "langString") => span(Family::Sequence, Tagged, Tagged),
        (namespace::RDF, "XMLLiteral") => span(Family::Unordered, Xml, Xml),
        (namespace::OWL, "real") => span(Family::Number, Integer, Real),
        (namespace::OWL, "rational") => span(Family::Number, Integer, Rational),
        (namespace::XSD, _) => match local {
            "decimal" => span(Family::Number, Integer, Decimal),
            "integer" => integers(Line::full()),
            "nonNegativeInteger" => integers(Line::from(whole(0), true)),
            "positiveInteger" => integers(Line::from(whole(0), false)),
            "nonPositiveInteger" => integers(Line::until(whole(0), true)),
            "negativeInteger" => integers(Line::until(whole(0), false)),
            "long" => signed(64),
            "int" => signed(32),
            "short" => signed(16),
            "byte" => signed(8),
            "unsignedLong" => unsigned(64),
            "unsignedInt" => unsigned(32),
            "unsignedShort" => unsigned(16),
            "unsignedByte" => unsigned(8),
            "float" => span(Family::Floating, Float, Float),
            "double" => span(Family::Floating, Double, Double),
            "string" => strings(String),
            "normalizedString" => strings(NormalizedString),
            "token" => strings(Token),
            "NMTOKEN" => strings(NameToken),
            "Name" => strings(Name),
            "NCName" => strings(NcName),
            "language" => strings(Language),
            "boolean" => span(Family::Unordered, Boolean, Boolean),
            "anyURI" => span(Family::Sequence, Uri, Uri),
            "hexBinary" => span(Family::Sequence, Hex, Hex),
            "base64Binary" => span(Family::Sequence, Base64, Base64),
            "dateTime" => span(Family::Time, ZonedTime, LocalTime),
            "dateTimeStamp" => span(Family::Time, ZonedTime, ZonedTime),
            "date" => span(Family::Time, ZonedDate, LocalDate),
            _ => return None,
        },
        _ => return None,
    })
}

impl Datatype {
    pub fn contains(&self, value: &Value) -> bool {
        self.strata.contains(&value.stratum) && self.extent.contains(&value.position)
    }

    /// What a facet leaves of one of the strata; none where the facet or its value does not suit the datatype.
    pub fn facet(&self, stratum: Stratum, facet: Iri, limit: &Value) -> Option<Line> {
        let facet = facet.as_str().strip_prefix(namespace::XSD)?;
        let at = limit.position.clone();
        if self.family == Family::Sequence {
            return match facet {
                _ if limit.stratum != Stratum::Integer || at < whole(0) => None,
                "length" => Some(Line::between(at.clone(), at)),
                "minLength" => Some(Line::from(at, true)),
                "maxLength" => Some(Line::until(at, true)),
                _ => None,
            };
        }
        let (is_lower, inclusive) = match facet {
            "minInclusive" => (true, true),
            "minExclusive" => (true, false),
            "maxInclusive" => (false, true),
            "maxExclusive" => (false, false),
            _ => return None,
        };
        let side = |at, inclusive| if is_lower { Line::from(at, inclusive) } else { Line::until(at, inclusive) };
        let is_date = |stratum| matches!(stratum, Stratum::ZonedDate | Stratum::LocalDate);
        let is_time = |stratum| matches!(stratum, Stratum::ZonedTime | Stratum::LocalTime);
        match self.family {
            Family::Number if limit.stratum <= Stratum::Real => Some(side(at, inclusive)),
            Family::Time if limit.stratum == stratum => Some(side(at, inclusive)),
            // A time without a zone is ordered against one with a zone only where every zone gives the same order.
            Family::Time if [is_date, is_time].iter().any(|kind| kind(stratum) && kind(limit.stratum)) => {
                Some(side(at + whole(if is_lower { MAX_OFFSET } else { -MAX_OFFSET }), false))
            }
            Family::Floating if limit.stratum == stratum => {
                let infinity = whole(if stratum == Stratum::Float { FLOAT_INFINITY } else { DOUBLE_INFINITY });
                if at > infinity {
                    return Some(Line::default());
                }
                // The two zeros are different values that compare equal.
                let is_zero = at == whole(0) || at == whole(-1);
                let at = if is_zero { whole(if is_lower == inclusive { -1 } else { 0 }) } else { at };
                Some(side(at, inclusive).combine(&Line::until(infinity, true), |a, b| a && b))
            }
            _ => None,
        }
    }
}
