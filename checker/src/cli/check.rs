//! `popstar-check CERT...`

use super::args::{CheckArgs, CheckFormat};
use super::report::{self, Checked, Summary};
use super::{Exit, Stop, junit, terminal};
use crate::outputs::folders::{self, Found};
use crate::outputs::parallel;
use crate::outputs::problems::{self, Catalogue};
use crate::outputs::verdict::{self, Verdict};
use popstar_schema::certificate_xml::{Overrides, Part};
use popstar_schema::files::{self, name_of};
use popstar_schema::input::{CostBudget, Question, StartNames};
use popstar_schema::{Answer, Problem, ReadError, memory};
use std::path::{Path, PathBuf};

const CERTIFICATE_EXTENSIONS: [&str; 3] = ["xml", "cpf", "out"];

pub fn run(args: &CheckArgs) -> Result<Exit, Stop> {
    check_usage(args)?;
    let certificates = certificates(&args.certificates)?;
    let demands = Demands::read(args);
    let results = parallel::map(&certificates, args.jobs, |file| {
        let verdict = match &demands {
            Ok(demands) => demands.judge(file).unwrap_or_else(Verdict::Unreadable),
            Err(error) => Verdict::Unreadable(error.clone()),
        };
        let file = name_of(&file.path);
        Checked { file, verdict }
    });
    match args.format {
        CheckFormat::Text if answers_in_a_word(args) => {
            terminal::print_styled(&report::in_full(&results[0].verdict))
        }
        CheckFormat::Text => terminal::print_styled(&report::line_by_line(&results)),
        CheckFormat::Json => terminal::print_json(&report::json(&results)),
        CheckFormat::Junit => terminal::print(junit::document(&results).as_bytes()),
    }?;
    Ok(Summary::of(&results).exit())
}

/// Whether the output opens with CeTA's word for the verdict.
pub fn answers_in_a_word(args: &CheckArgs) -> bool {
    let is_one_file = matches!(&args.certificates[..], [path] if !path.is_dir());
    is_one_file && matches!(args.format, CheckFormat::Text)
}

fn check_usage(args: &CheckArgs) -> Result<(), Stop> {
    let others = [
        &args.problem,
        &args.inputf,
        &args.propertyf,
        &args.answerf,
        &args.budget,
    ];
    let paths = args.certificates.iter().chain(others.into_iter().flatten());
    if paths.filter(|path| *path == Path::new("-")).count() > 1 {
        return Err(Stop::Usage(
            "only one file can be `-`, standard input".to_owned(),
        ));
    }
    let short_answer = args
        .answer
        .as_ref()
        .filter(|text| !text.trim_start().starts_with('<'));
    match short_answer.map(|text| text.parse::<Answer>()) {
        Some(Err(error)) => Err(Stop::Usage(format!("--answer {error}"))),
        _ => Ok(()),
    }
}

fn certificates(paths: &[PathBuf]) -> Result<Vec<Found>, ReadError> {
    let mut all = Vec::new();
    for path in paths {
        if !path.is_dir() {
            all.push(Found::given(path));
            continue;
        }
        let mut found = folders::outputs(path)?;
        found.retain(|file| file.has_extension(&CERTIFICATE_EXTENSIONS));
        // A job that checks nothing must not pass.
        if found.is_empty() {
            let cause = "the folder holds no certificate (*.xml, *.cpf or *.out)";
            return Err(ReadError::in_file(&name_of(path), cause));
        }
        all.append(&mut found);
    }
    Ok(all)
}

/// What the flags ask of every certificate.
struct Demands {
    problems: Problems,
    question: Question,
    input: Option<Given>,
    property: Option<Given>,
    answer: Option<Given>,
    budget: Option<CostBudget>,
}

enum Problems {
    Any,
    One(Problem),
    Folder(Catalogue),
}

impl Demands {
    fn read(args: &CheckArgs) -> Result<Self, ReadError> {
        let question = Question {
            innermost: args.innermost,
            start: StartNames::union(&args.start),
        };
        Ok(Self {
            problems: match &args.problem {
                None => Problems::Any,
                Some(path) if path.is_dir() => Problems::Folder(Catalogue::of_folder(path)?),
                Some(path) => Problems::One(read_and_warn(path, &question)?),
            },
            question,
            input: Given::read("--inputf", None, args.inputf.as_deref())?,
            property: Given::read(
                "--property",
                args.property.as_deref(),
                args.propertyf.as_deref(),
            )?,
            answer: Given::read("--answer", args.answer.as_deref(), args.answerf.as_deref())?,
            budget: (args.budget.as_deref())
                .map(|path| CostBudget::read(&name_of(path), &files::read(path)?))
                .transpose()?,
        })
    }

    fn judge(&self, file: &Found) -> Result<Verdict, ReadError> {
        let (name, bytes) = (name_of(&file.path), files::read(&file.path)?);
        let problem = match &self.problems {
            Problems::Any => None,
            Problems::One(problem) => Some(problem),
            Problems::Folder(catalogue) => {
                let found = (catalogue.find(&file.relative))
                    .or_else(|cause| catalogue.find(&name).or(Err(cause)))
                    .map_err(|cause| ReadError::in_file(&name, cause))?;
                Some(&read_and_warn(&found.path, &self.question)?)
            }
        };
        if let Some(problem) = problem {
            memory::require_room_beside(problem, &name, bytes.len())?;
        }
        let overrides = Overrides {
            input: self.input.as_ref().map(Given::part),
            property: self.property.as_ref().map(Given::part),
            answer: self.answer.as_ref().map(Given::part),
        };
        Ok(verdict::of_output(
            &name,
            &bytes,
            &overrides,
            problem,
            &self.question.start,
            self.budget.as_ref(),
        ))
    }
}

fn read_and_warn(path: &Path, question: &Question) -> Result<Problem, ReadError> {
    let problem = problems::read(path, question)?;
    for warning in problem.warnings() {
        terminal::warn(warning.to_string());
    }
    Ok(problem)
}

/// A part of a certificate, from an argument or a file.
struct Given {
    name: String,
    bytes: Vec<u8>,
}

impl Given {
    fn read(
        flag: &str,
        text: Option<&str>,
        file: Option<&Path>,
    ) -> Result<Option<Self>, ReadError> {
        let (name, bytes) = match (text, file) {
            (Some(text), _) => (flag.to_owned(), text.into()),
            (None, Some(path)) => (name_of(path), files::read(path)?),
            (None, None) => return Ok(None),
        };
        Ok(Some(Self { name, bytes }))
    }

    fn part(&self) -> Part<'_> {
        let (name, bytes) = (&self.name, &self.bytes);
        Part { name, bytes }
    }
}
