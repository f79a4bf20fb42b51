//! A name has a character that cannot be seen, such as a zero-width or a no-break space. These come with ids that are
//! copied from a web page, and make another name that looks the same. The quick fix takes the character out.
//!
//! ```ofn invisible-character
//! SubClassOf(:Jug <urn:t:Vessel >)
//! ```

use super::{Code, Fix, Found, Lint};
use crate::ide::navigation::is_half_typed;
use crate::model::Iri;
use crate::workspace::{Chunk, Ontology};

pub struct InvisibleCharacter;

/// Unicode's default ignorable code points, without the variation selectors, and the spaces outside ASCII.
fn is_invisible(c: char) -> bool {
    !c.is_ascii() && (c.is_whitespace() || c.is_control())
        || matches!(c, '\u{ad}' | '\u{34f}' | '\u{61c}' | '\u{180e}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}'
            | '\u{2060}'..='\u{206f}' | '\u{3164}' | '\u{feff}' | '\u{e0000}'..='\u{e007f}')
}

fn first_invisible(name: &str) -> Option<char> {
    let mut before = ' ';
    name.chars().find(|&c| {
        // Persian and Indic words are spelt with joiners.
        let is_spelling = matches!(c, '\u{200c}' | '\u{200d}') && !before.is_ascii();
        before = c;
        is_invisible(c) && !is_spelling
    })
}

impl Lint for InvisibleCharacter {
    fn find(&mut self, _: Ontology, chunk: Chunk, found: &mut Found) {
        for name in chunk.mentions().filter(|name| !name.mention.iri.as_str().is_ascii() && !is_half_typed(*name)) {
            let iri = name.mention.iri;
            let Some(character) = first_invisible(iri.as_str()) else { continue };
            found.add(Code::InvisibleCharacter, name.mention.range, move |cx, diagnostic| {
                let meant = Iri::new(&iri.as_str().replace(is_invisible, ""));
                let code = u32::from(character);
                diagnostic.message =
                    format!("this looks like {}, but has the invisible character U+{code:04X}", cx.quoted(meant));
                let name = cx.file.mention_at(diagnostic.range.range.start());
                diagnostic.fix(|| Fix::substitute(cx, name?, meant));
            });
        }
    }
}
