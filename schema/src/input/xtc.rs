//! The XTC format: the XML of the Termination Problem Database.

use super::cursor::Word;
use super::problem::OtherQuestion;
use super::refusal::{
    CONDITIONS, CONSTRAINTS, EQUATIONS, HIGHER_ORDER, INFEASIBILITY, PROBABILITIES,
};
use super::terms::Terms;
use super::xml::{Document, Element};
use super::{ReadError, Source};
use crate::Problem;
use crate::origin::Declarations;
use crate::term::{Rule, Term};

pub(super) fn read(source: &Source, other: OtherQuestion) -> Result<Problem, ReadError> {
    let document = Document::parse(source, 0)?;
    let root = document.root();
    if root.is("certificationProblem") {
        return Err(root.error("this is a certificate, not a problem"));
    } else if root.is("lts") {
        return Err(root.unsupported(CONSTRAINTS));
    } else if !root.is("problem") {
        return Err(root.error(format!("expected <problem>, found <{}>", root.name())));
    }
    let terms = Terms::new(source);
    let mut reader = Reader {
        source,
        terms,
        other,
    };
    let mut problem = Problem::innermost(Vec::new(), Vec::new());
    reader.trs(only(root, "trs")?, &mut problem)?;
    for part in children(root)? {
        match keyword(part).as_str() {
            "strategy" if part.text().eq_ignore_ascii_case("INNERMOST") => {}
            "strategy" => other.strategy(source, part.offset(), part.text())?,
            "startterm" => {
                let kind = single(part)?;
                if !kind.is("constructor-based") {
                    other.start_terms(source, kind.offset(), kind.name())?;
                }
            }
            "trs" | "status" | "metainformation" => {}
            _ => return Err(misplaced(part, root)),
        }
    }
    problem.origin = reader.terms.into_origin(Declarations::Occurrences);
    Ok(problem)
}

struct Reader<'a> {
    source: &'a Source<'a>,
    terms: Terms<'a>,
    other: OtherQuestion,
}

impl<'a> Reader<'a> {
    fn trs(&mut self, trs: Element<'a>, problem: &mut Problem) -> Result<(), ReadError> {
        for part in children(trs)? {
            match keyword(part).as_str() {
                "signature" => children(part)?.try_for_each(|symbol| self.declare(symbol))?,
                "rules" | "comment" => {}
                _ => return Err(misplaced(part, trs)),
            }
        }
        for entry in children(only(trs, "rules")?)? {
            if entry.is("relrules") {
                for rule in children(entry)? {
                    problem.weak.push(self.rule(rule)?);
                }
            } else {
                problem.strict.push(self.rule(entry)?);
            }
        }
        Ok(())
    }

    fn declare(&mut self, symbol: Element<'a>) -> Result<(), ReadError> {
        for part in children(expect(symbol, "funcsym")?)? {
            if part.is("replacementmap") {
                self.other
                    .strategy(self.source, part.offset(), "context-sensitive")?;
            } else if !part.is("name") && !part.is("arity") {
                return Err(misplaced(part, symbol));
            }
        }
        let arity = only(symbol, "arity")?;
        let not_a_number = |_| arity.error(format!("expected an arity, found `{}`", arity.text()));
        let arity = arity.text().parse().map_err(not_a_number)?;
        self.terms
            .symbol(word(only(symbol, "name")?)?, arity)
            .map(drop)
    }

    fn rule(&mut self, rule: Element<'a>) -> Result<Rule, ReadError> {
        let mut parts = children(expect(rule, "rule")?)?;
        if let Some(part) = parts.find(|part| !part.is("lhs") && !part.is("rhs")) {
            return Err(misplaced(part, rule));
        }
        Ok(Rule::new(
            self.term(only(rule, "lhs")?)?,
            self.term(only(rule, "rhs")?)?,
        ))
    }

    fn term(&mut self, wrapper: Element<'a>) -> Result<Term, ReadError> {
        self.push_term(wrapper, 0).map(|()| self.terms.pop())
    }

    fn push_term(&mut self, wrapper: Element<'a>, depth: usize) -> Result<(), ReadError> {
        let term = single(wrapper)?;
        let mark = self.terms.begin(term.offset(), depth)?;
        if term.is("var") {
            return self.terms.push_variable(word(term)?);
        } else if !term.is("funapp") {
            return Err(misplaced(term, wrapper));
        }
        for arg in children(term)?.filter(|child| !child.is("name")) {
            self.push_term(expect(arg, "arg")?, depth + 1)?;
        }
        self.terms
            .push_application(word(only(term, "name")?)?, mark)
    }
}

fn keyword(element: Element) -> String {
    element.name().to_ascii_lowercase()
}

fn word(element: Element<'_>) -> Result<Word<'_>, ReadError> {
    if let Some(child) = element.children().next() {
        return Err(misplaced(child, element));
    }
    let (text, at) = (element.text(), element.offset());
    Ok(Word { text, at })
}

/// The children of an element that may hold no text.
fn children(parent: Element<'_>) -> Result<impl Iterator<Item = Element<'_>>, ReadError> {
    if parent.has_visible_text() {
        return Err(parent.error(format!("<{}> cannot hold text", parent.name())));
    }
    Ok(parent.children())
}

fn single(parent: Element<'_>) -> Result<Element<'_>, ReadError> {
    let mut children = children(parent)?;
    match (children.next(), children.next()) {
        (Some(child), None) => Ok(child),
        _ => Err(parent.error(format!("<{}> must hold exactly one element", parent.name()))),
    }
}

fn only<'a>(parent: Element<'a>, name: &str) -> Result<Element<'a>, ReadError> {
    let mut found = parent.children().filter(|child| child.is(name));
    match (found.next(), found.next()) {
        (Some(child), None) => Ok(child),
        (_, Some(second)) => Err(second.error(format!("a second <{name}> in <{}>", parent.name()))),
        (None, _) => Err(parent.error(format!("<{}> lacks <{name}>", parent.name()))),
    }
}

fn expect<'a>(element: Element<'a>, name: &str) -> Result<Element<'a>, ReadError> {
    if !element.is(name) {
        return Err(element.error(format!("expected <{name}>, found <{}>", element.name())));
    }
    Ok(element)
}

fn misplaced(element: Element, parent: Element) -> ReadError {
    match keyword(element).as_str() {
        "conditions" | "conditiontype" => element.unsupported(CONDITIONS),
        "guard" | "constraint" => element.unsupported(CONSTRAINTS),
        "distribution" | "probability" => element.unsupported(PROBABILITIES),
        "infeasibility" | "infeasibilityquery" => element.unsupported(INFEASIBILITY),
        "theory" => element.unsupported(EQUATIONS),
        "higherordersignature" | "lambda" | "application" => element.unsupported(HIGHER_ORDER),
        _ => element.error(format!(
            "<{}> cannot hold <{}>",
            parent.name(),
            element.name()
        )),
    }
}
