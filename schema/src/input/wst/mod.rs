//! The plain WST format, `(VAR x) (RULES f(x) -> x)`, with its many-sorted form and its form for
//! strings.

mod lists;
mod outline;
mod rules;
mod sections;
mod signature;
mod strings;
#[cfg(test)]
mod tests;

pub(super) use outline::skip_comment_lines;
pub(super) use rules::{Names, Reader};

use super::cursor::{Cursor, Word, is_blank};
use super::problem::OtherQuestion;
use super::sorts::Sorts;
use super::terms::Terms;
use super::{ReadError, Source, sister_formats};
use crate::Problem;
use crate::origin::Declarations;
use outline::Section;
use sections::Role;

pub(super) fn read(source: &Source, other: OtherQuestion) -> Result<Problem, ReadError> {
    let mut file = File {
        source,
        sections: Vec::new(),
    };
    let sections = outline::sections(source)?;
    let roles = sections.iter().map(|it| sections::role(source, it));
    let roles = roles.collect::<Result<Vec<_>, _>>()?;
    for (role, section) in roles.into_iter().zip(sections) {
        match role {
            Role::Refused(feature) => return Err(source.unsupported(section.name.at, feature)),
            _ => file.sections.push((role, section)),
        }
    }
    if file.with(Role::Rules).next().is_none() {
        let mut end = Cursor::new(source);
        end.take(source.text().len());
        return Err(end.expected("a `(RULES ...)` section"));
    }
    let problem = file.problem()?;
    // This comes last, since `--innermost` is no help with rules that cannot be read.
    file.question(other)?;
    Ok(problem)
}

pub(super) fn has_rules(source: &Source) -> bool {
    outline::sections(source).is_ok_and(|sections| outline::has_rules(&sections))
}

struct File<'a> {
    source: &'a Source<'a>,
    sections: Vec<(Role, Section<'a>)>,
}

impl<'a> File<'a> {
    fn with(&self, role: Role) -> impl Iterator<Item = &Section<'a>> {
        let found = self.sections.iter().filter(move |(own, _)| *own == role);
        found.map(|(_, section)| section)
    }

    fn has(&self, role: Role) -> bool {
        self.with(role)
            .any(|it| !it.body.text.chars().all(is_blank))
    }

    /// Only rules with one letter on each side, such as `a -> b`, can be read both as terms and as
    /// strings. There the name of the file decides.
    fn problem(&self) -> Result<Problem, ReadError> {
        let bodies = || self.with(Role::Rules).map(|it| it.body);
        let may_be_strings = !self.has(Role::Variables)
            && !self.has(Role::Signature)
            && bodies().all(|body| !body.text.contains('('));
        if may_be_strings && self.source.name().to_ascii_lowercase().ends_with(".srs") {
            return self.strings();
        }
        let error = match self.terms() {
            Ok(problem) => return Ok(problem),
            Err(error) => error,
        };
        let range = |body: Word| body.at..body.at + body.text.len();
        let sister =
            || bodies().find_map(|body| sister_formats::in_rules(self.source, range(body)));
        if !may_be_strings || bodies().all(|body| !body.text.contains("->")) {
            return Err(sister().unwrap_or(error));
        }
        // Any sign may be a letter, but these are more likely conditions or distributions.
        let mut words = bodies().flat_map(|body| body.text.split(is_blank));
        let is_doubtful = words.any(|word| ["||", ":", ":|:", "=="].contains(&word));
        match self.strings() {
            Ok(problem) if !is_doubtful => Ok(problem),
            Err(later) if !error.is_unsupported() && later.position() > error.position() => {
                Err(sister().unwrap_or(later))
            }
            _ => Err(sister().unwrap_or(error)),
        }
    }

    fn terms(&self) -> Result<Problem, ReadError> {
        // Beside variables, a signature adds nothing that the rules need.
        let is_signed = self.has(Role::Signature) && !self.has(Role::Variables);
        let (names, declarations) = match is_signed {
            true => (Names::Signed, Declarations::Symbols),
            false => (Names::Declared, Declarations::Variables),
        };
        let mut reader = Reader::new(self.source, Terms::new(self.source), names);
        if is_signed {
            self.read_each(Role::Signature, &mut reader, Reader::signature)?;
        } else {
            self.read_each(Role::Variables, &mut reader, Reader::variables)?;
        }
        let mut problem = Problem::innermost(Vec::new(), Vec::new());
        self.read_each(Role::Rules, &mut reader, |it| it.rules(&mut problem))?;
        if !is_signed {
            reader.refuse_disguised_notation()?;
        }
        problem.declared_sorts = reader.sorts.map(Sorts::into_symbols).unwrap_or_default();
        problem.origin = reader.terms.into_origin(declarations);
        Ok(problem)
    }

    fn strings(&self) -> Result<Problem, ReadError> {
        let mut reader = Reader::new(self.source, Terms::new(self.source), Names::Declared);
        let variable = strings::variable_name(self.source.text());
        let mut problem = Problem::innermost(Vec::new(), Vec::new());
        self.read_each(Role::Rules, &mut reader, |it| {
            it.string_rules(variable, &mut problem)
        })?;
        problem.origin = reader.terms.into_origin(Declarations::Occurrences);
        Ok(problem)
    }

    fn read_each(
        &self,
        role: Role,
        reader: &mut Reader<'a>,
        mut read: impl FnMut(&mut Reader<'a>) -> Result<(), ReadError>,
    ) -> Result<(), ReadError> {
        self.with(role).try_for_each(|section| {
            reader.cursor = section.cursor(self.source);
            read(reader)?;
            reader.cursor.close(section.open)
        })
    }

    fn question(&self, other: OtherQuestion) -> Result<(), ReadError> {
        let source = self.source;
        for (role, section) in &self.sections {
            let mut reader = Reader::new(source, Terms::new(source), Names::Declared);
            reader.cursor = section.cursor(source);
            match role {
                Role::Strategy => match reader.word("a strategy")? {
                    name if name.is("INNERMOST") => reader.close(section.open)?,
                    name => other.strategy(source, name.at, name.text)?,
                },
                Role::StartTerms => match reader.word("a kind of start terms")? {
                    name if name.is("CONSTRUCTOR-BASED") || name.is("BASIC") => {
                        reader.close(section.open)?;
                    }
                    name => other.start_terms(source, name.at, name.text)?,
                },
                Role::ReplacementMap => {
                    other.strategy(
                        source,
                        section.name.at,
                        "context-sensitive (a replacement map)",
                    )?;
                }
                _ => {}
            }
        }
        Ok(())
    }
}
