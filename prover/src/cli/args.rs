//! The commands.

use super::{batch, evaluate, explain, prove, solver, worker};
use crate::batch::protocol;
use crate::report::Report;
use clap::{Parser, Subcommand, ValueEnum};
use std::path::PathBuf;

const EXAMPLES: &str = "\
Examples:
  popstar prove bits.ari -o proof.xml && popstar-check proof.xml --problem bits.ari
  popstar prove library.trs --each-function
  popstar batch problems/ --out results/
  popstar explain proof.xml --format html > proof.html
  popstar run bits.ari 'bits(s(s(s(0))))'
  popstar measure bits.ari";

/// Proves certified bounds on the innermost runtime complexity of term rewrite systems
#[derive(Parser)]
#[command(name = "popstar", version, after_help = EXAMPLES, disable_help_subcommand = true)]
pub(super) struct Cli {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub(super) enum Command {
    /// Prove bounds for one problem
    Prove(prove::Args),
    /// Prove bounds for folders of problems
    Batch(batch::Args),
    #[command(name = protocol::COMMAND, hide = true)]
    Worker(worker::Args),
    /// Check a certificate and show it as a readable proof
    Explain(explain::Args),
    /// Evaluate a term and count the steps
    Run(evaluate::RunArgs),
    /// Search for the costliest start terms of growing size
    Measure(evaluate::MeasureArgs),
    /// The entry point of the termination competition
    #[command(hide = true)]
    Solver(solver::Args),
    /// Write the man pages and the shell completions into a folder
    #[command(hide = true)]
    Generate { folder: PathBuf },
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(super) enum Format {
    Text,
    Json,
    Html,
}

impl Format {
    pub(super) fn render(self, report: &Report) -> String {
        match self {
            Self::Text => report.text(),
            Self::Json => report.json(),
            Self::Html => report.html(),
        }
    }
}
