//! Reads RDF/XML.

use super::graph::{Graph, Node};
use super::vocabulary::Word;
use crate::formats::error::{LineCounter, excerpt};
use crate::formats::reading::{language_tag, typed_literal};
use crate::formats::xml::{self, Element, Elements};
use crate::formats::{Error, Remark};
use crate::model::namespace::RDF;
use crate::model::{Iri, Literal};

pub fn read(text: &str, base: Option<&str>, graph: &mut Graph) -> Result<(), Error> {
    let text = &*xml::expand(text)?;
    let mut elements = Elements::new(text);
    let root = elements.enter()?.ok_or_else(|| Error::at(text, text.len(), xml::TRUNCATED))?;
    graph.prefixes = root.namespaces().map(|(name, namespace)| (name.to_owned(), namespace.to_owned())).collect();
    let mut reader = Reader { text, graph, lines: LineCounter::new(text) };
    let outside = Scope { element: &root, parent: None, base, language: None };
    if root.name() == "RDF" {
        reader.within(&root, &outside, |reader, scope| {
            while let Some(element) = elements.subtree()? {
                reader.node(&element, scope)?;
            }
            Ok(())
        })?;
    } else {
        // A file may be one node, without `rdf:RDF` around it.
        let root = elements.fill(root)?;
        reader.node(&root, &Scope { element: &root, parent: None, base, language: None })?;
    }
    graph.strays.extend(elements.finish()?);
    Ok(())
}

/// What an element inherits from those around it.
struct Scope<'a> {
    element: &'a Element<'a>,
    parent: Option<&'a Scope<'a>>,
    base: Option<&'a str>,
    language: Option<&'a str>,
}

impl Scope<'_> {
    fn namespace(&self, prefix: &str) -> Option<&str> {
        let scopes = std::iter::successors(Some(self), |scope| scope.parent);
        scopes
            .flat_map(|scope| scope.element.namespaces())
            .find(|(name, _)| *name == prefix)
            .map(|(_, namespace)| namespace)
    }

    fn resolve(&self, reference: &str) -> Iri {
        Iri::new(&xml::resolve(self.base, reference))
    }
}

/// The attributes that are syntax, and the others, which are properties.
#[derive(Default)]
struct Attributes<'a> {
    about: Option<&'a str>,
    id: Option<&'a str>,
    node_id: Option<&'a str>,
    resource: Option<&'a str>,
    datatype: Option<&'a str>,
    parse_type: Option<&'a str>,
    properties: Vec<(Iri, &'a str)>,
}

struct Reader<'a> {
    text: &'a str,
    graph: &'a mut Graph,
    lines: LineCounter<'a>,
}

impl Reader<'_> {
    fn error(&self, element: &Element, message: String) -> Error {
        Error::at(self.text, element.offset, message)
    }

    fn within<T>(
        &mut self,
        element: &Element,
        outer: &Scope,
        read: impl FnOnce(&mut Self, &Scope) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let base = element.attribute("xml:base").map(|base| xml::resolve(outer.base, base));
        let language = element.attribute("xml:lang").or(outer.language).filter(|tag| !tag.is_empty());
        let language = language.map(language_tag).transpose().map_err(|cause| self.error(element, cause))?;
        read(
            self,
            &Scope {
                element,
                parent: Some(outer),
                base: base.as_deref().or(outer.base),
                language: language.as_deref(),
            },
        )
    }

    fn split<'a>(&self, name: &'a str, scope: &'a Scope) -> Result<(&'a str, &'a str), Error> {
        let (prefix, local) = name.split_once(':').unwrap_or(("", name));
        let undeclared = || {
            self.error(scope.element, format!("`{}` has no declared namespace, which RDF/XML requires", excerpt(name)))
        };
        Ok((scope.namespace(prefix).ok_or_else(undeclared)?, local))
    }

    fn attributes<'a>(&self, scope: &'a Scope) -> Result<Attributes<'a>, Error> {
        let mut found = Attributes::default();
        for (name, value) in scope.element.attributes().filter(|(name, _)| !name.starts_with("xml")) {
            // Early RDF/XML wrote `about` for `rdf:about`.
            match if name.contains(':') { self.split(name, scope)? } else { (RDF, name) } {
                (RDF, "about") => found.about = Some(value),
                (RDF, "ID") => found.id = Some(value),
                (RDF, "nodeID") => found.node_id = Some(value),
                (RDF, "resource") => found.resource = Some(value),
                (RDF, "datatype") => found.datatype = Some(value),
                (RDF, "parseType") => found.parse_type = Some(value),
                (namespace, local) => found.properties.push((Iri::joined(namespace, local), value)),
            }
        }
        let names = [found.about, found.resource, found.node_id].iter().flatten().count();
        if names > 1 || found.about.and(found.id).is_some() {
            return Err(self.error(scope.element, format!("`{}` names two nodes", scope.element.qualified_name)));
        }
        Ok(found)
    }

    fn add(&mut self, subject: Node, predicate: Iri, object: Node, scope: &Scope) {
        self.graph.add(subject, predicate, object, self.lines.line(scope.element.offset));
    }

    fn plain(&mut self, text: &str, scope: &Scope) -> Node {
        self.graph.add_literal(scope.language.map_or_else(|| Literal::string(text), |tag| Literal::tagged(text, tag)))
    }

    /// The node that an IRI or a label names, with the properties among the attributes.
    fn resource(&mut self, iri: Option<Iri>, attributes: &Attributes, scope: &Scope) -> Node {
        let node = match (iri, attributes.node_id) {
            (Some(iri), _) if !iri.is_anonymous() => Node::Iri(iri),
            (Some(iri), _) => self.graph.labelled(&iri.as_str()["_:".len()..]),
            (None, Some(label)) => self.graph.labelled(label),
            (None, None) => self.graph.fresh(),
        };
        for &(predicate, value) in &attributes.properties {
            let object =
                if predicate == Word::Type.iri() { Node::Iri(scope.resolve(value)) } else { self.plain(value, scope) };
            self.add(node, predicate, object, scope);
        }
        node
    }

    fn node(&mut self, element: &Element, outer: &Scope) -> Result<Node, Error> {
        self.within(element, outer, |reader, scope| {
            let attributes = reader.attributes(scope)?;
            let about = attributes.about.or(attributes.resource).map(|about| scope.resolve(about));
            let node = reader.resource(
                about.or_else(|| Some(scope.resolve(&format!("#{}", attributes.id?)))),
                &attributes,
                scope,
            );
            match reader.split(element.qualified_name, scope)? {
                (RDF, "Description") => {}
                (namespace, local) => {
                    reader.add(node, Word::Type.iri(), Node::Iri(Iri::joined(namespace, local)), scope)
                }
            }
            reader.properties(node, scope)?;
            Ok(node)
        })
    }

    fn require_no_text(&self, element: &Element) -> Result<(), Error> {
        match element.text.trim() {
            "" => Ok(()),
            text => {
                Err(self
                    .error(element, format!("`{}` holds the stray text `{}`", element.qualified_name, excerpt(text))))
            }
        }
    }

    fn properties(&mut self, subject: Node, outer: &Scope) -> Result<(), Error> {
        self.require_no_text(outer.element)?;
        let mut items = 0;
        for element in &outer.element.children {
            self.within(element, outer, |reader, scope| {
                let predicate = match reader.split(element.qualified_name, scope)? {
                    (RDF, "li") => {
                        items += 1;
                        Iri::joined(RDF, &format!("_{items}"))
                    }
                    (namespace, local) => Iri::joined(namespace, local),
                };
                let attributes = reader.attributes(scope)?;
                let object = reader.object(&attributes, scope)?;
                reader.add(subject, predicate, object, scope);
                if let Some(id) = attributes.id {
                    let statement = Node::Iri(scope.resolve(&format!("#{id}")));
                    let kind = Node::Iri(Iri::joined(RDF, "Statement"));
                    for (part, value) in
                        [("type", kind), ("subject", subject), ("predicate", Node::Iri(predicate)), ("object", object)]
                    {
                        reader.add(statement, Iri::joined(RDF, part), value, scope);
                    }
                }
                Ok(())
            })?;
        }
        Ok(())
    }

    fn object(&mut self, attributes: &Attributes, scope: &Scope) -> Result<Node, Error> {
        let element = scope.element;
        let is_reference = attributes.resource.or(attributes.node_id).is_some() || !attributes.properties.is_empty();
        let is_literal = attributes.parse_type.is_some_and(|it| it != "Resource");
        if attributes.about.is_some() || is_literal && is_reference {
            let message =
                format!("the property `{}` has an attribute that RDF/XML does not allow there", element.qualified_name);
            self.graph.strays.push(Remark { line: self.lines.line(element.offset), message });
        }
        match (attributes.parse_type, &element.children[..]) {
            (Some("Resource"), _) => {
                let node = self.resource(attributes.resource.map(|iri| scope.resolve(iri)), attributes, scope);
                self.properties(node, scope).map(|()| node)
            }
            (Some("Collection"), children) => {
                self.require_no_text(element)?;
                let items = children.iter().map(|child| self.node(child, scope)).collect::<Result<Vec<_>, _>>()?;
                Ok(items.into_iter().rfold(Node::Iri(Word::Nil.iri()), |rest, item| {
                    let cell = self.graph.fresh();
                    self.add(cell, Word::First.iri(), item, scope);
                    self.add(cell, Word::Rest.iri(), rest, scope);
                    cell
                }))
            }
            (Some(_), _) => Ok(self.graph.add_literal(Literal::typed(element.content, Iri::joined(RDF, "XMLLiteral")))),
            (None, []) if is_reference => {
                self.require_no_text(element)?;
                Ok(self.resource(attributes.resource.map(|iri| scope.resolve(iri)), attributes, scope))
            }
            (None, []) => Ok(match attributes.datatype.map(|iri| scope.resolve(iri)) {
                Some(Iri::PLAIN_LITERAL | Iri::LANG_STRING) if scope.language.is_some() => {
                    self.plain(&element.text, scope)
                }
                Some(datatype) => self.graph.add_literal(typed_literal(&element.text, datatype)),
                None => self.plain(&element.text, scope),
            }),
            (None, [child]) if !is_reference => self.require_no_text(element).and_then(|()| self.node(child, scope)),
            (None, _) => {
                Err(self.error(element, format!("the property `{}` has more than one value", element.qualified_name)))
            }
        }
    }
}
