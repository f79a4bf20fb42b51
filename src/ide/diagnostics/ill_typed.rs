//! `reading`: a literal in a logical axiom that is no value of its datatype.

use super::{Code, Found, Lint};
use crate::formats::{Leaf, each_leaf};
use crate::reasoner::datatypes::Value;
use crate::workspace::{Chunk, Ontology};

pub struct IllTyped;

impl Lint for IllTyped {
    fn reads_imports(&self) -> bool {
        true
    }

    fn find(&mut self, _: Ontology, chunk: Chunk, found: &mut Found) {
        let lowered = chunk.lowered();
        for statement in &lowered.statements {
            for annotated in lowered.axioms_of(statement).iter().filter(|it| it.axiom.is_logical()) {
                each_leaf(&*annotated.axiom, |leaf| match leaf {
                    Leaf::Literal(literal) if Value::is_ill_typed(literal) => {
                        let text: String = literal.text.chars().take(60).collect();
                        let message = format!("{text:?} is not a value of `{}`", literal.datatype.local_name());
                        found.say(Code::Reading, statement.head(), message);
                    }
                    _ => {}
                });
            }
        }
    }
}
