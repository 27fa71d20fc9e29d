//! The flags and their help.

use clap::{Args, Parser, Subcommand, ValueEnum};
use popstar_schema::input::StartNames;
use std::num::NonZeroUsize;
use std::path::PathBuf;

const CHECK_HELP: &str = "\
Exit codes:
  0  CERTIFIED: every certificate proves its claim
  1  REJECTED: some certificate does not, or does not meet --answer or --budget
  2  UNSUPPORTED: none is rejected, but some file is unreadable or uses an unknown step
  4  wrong usage

Examples:
  popstar-check proof.xml
  popstar-check proof.xml --problem bits.ari --answer 'WORST_CASE(?,O(n^2))'
  popstar-check proof.xml --problem library.ari --start sort,insert
  popstar-check proof.xml --problem library.ari --budget library.budget
  popstar-check proofs/ --problem systems/ --format junit > report.xml
  popstar-check audit problems/ aprove/ tct/ --claims best.tsv";

const AUDIT_HELP: &str = "\
Exit codes:
  0  no answer is shown to be at fault
  1  some answer is refuted or in conflict, or comes with a certificate that does not prove it
  2  a folder or a table is unreadable, or no answer is found for any problem
  4  wrong usage

Examples:
  popstar-check audit problems/ aprove/ tct/
  popstar-check audit problems/ popstar=results/ --claims best.tsv --format csv";

const CETA: &str = "CeTA's options, which replace parts of the certificate";

/// Checks complexity certificates of term rewrite systems, from popstar or in CPF 2 or 3
#[derive(Parser)]
#[command(
    name = "popstar-check",
    version,
    after_help = CHECK_HELP,
    arg_required_else_help = true,
    args_conflicts_with_subcommands = true,
    subcommand_negates_reqs = true,
    disable_help_subcommand = true
)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Option<Command>,
    #[command(flatten)]
    pub check: CheckArgs,
}

#[derive(Subcommand)]
pub enum Command {
    /// Judge the answers of several tools by the certificates of all of them
    #[command(after_help = AUDIT_HELP)]
    Audit(AuditArgs),
    /// Write the man pages and the shell completions into a folder
    #[command(hide = true)]
    Generate { folder: PathBuf },
}

#[derive(Args)]
pub struct CheckArgs {
    /// Certificates, whole outputs of tools, or folders of them; `-` is standard input
    #[arg(value_name = "CERT", required = true)]
    pub certificates: Vec<PathBuf>,
    /// The problem that the proof must be for, or a folder of problems to pair by name
    #[arg(long, value_name = "FILE", conflicts_with = "inputf")]
    pub problem: Option<PathBuf>,
    /// Read the problem as one of innermost runtime complexity, whatever it names
    #[arg(long)]
    pub innermost: bool,
    /// Ask only about calls of these functions, separated by commas
    #[arg(long, value_name = "NAMES")]
    pub start: Vec<StartNames>,
    /// The answer that must be proved, such as 'WORST_CASE(?,O(n^2))'
    #[arg(long, conflicts_with = "answerf")]
    pub answer: Option<String>,
    /// The bound that each function must be proved to keep: lines `default O(n)` and `sort O(n^2)`
    #[arg(long, value_name = "FILE")]
    pub budget: Option<PathBuf>,
    /// The form of the results
    #[arg(long, value_enum, default_value = "text")]
    pub format: CheckFormat,
    /// How many files to check at once [default: one for each core]
    #[arg(long, short, value_name = "N")]
    pub jobs: Option<NonZeroUsize>,
    /// The rules and the strategy, as a CPF <input>
    #[arg(long, value_name = "FILE", help_heading = CETA)]
    pub inputf: Option<PathBuf>,
    /// RC for runtime or DC for derivational complexity, or a CPF <property>
    #[arg(long, value_name = "TEXT", conflicts_with = "propertyf", help_heading = CETA)]
    pub property: Option<String>,
    /// Like --property, from a file
    #[arg(long, value_name = "FILE", help_heading = CETA)]
    pub propertyf: Option<PathBuf>,
    /// Like --answer, from a file
    #[arg(long, value_name = "FILE", help_heading = CETA)]
    pub answerf: Option<PathBuf>,
    /// Has no effect: a proof that rests on an assumption is never certified
    #[arg(long, help_heading = CETA)]
    pub allow_assumptions: bool,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum CheckFormat {
    Text,
    Json,
    Junit,
}

#[derive(Args)]
pub struct AuditArgs {
    /// The folder of problems
    pub problems: PathBuf,
    /// One folder of outputs for each tool, as FOLDER or TOOL=FOLDER
    #[arg(required_unless_present = "claims")]
    pub outputs: Vec<PathBuf>,
    /// Claimed answers in CSV, TSV or the competition's JSON, as TABLE or TOOL=TABLE; repeatable
    #[arg(long, value_name = "TABLE")]
    pub claims: Vec<PathBuf>,
    /// Read the problems as ones of innermost runtime complexity, whatever they name
    #[arg(long)]
    pub innermost: bool,
    /// Ask only about calls of these functions, separated by commas
    #[arg(long, value_name = "NAMES")]
    pub start: Vec<StartNames>,
    /// The form of the results
    #[arg(long, value_enum, default_value = "text")]
    pub format: AuditFormat,
    /// Give only the totals for each tool
    #[arg(long)]
    pub totals: bool,
    /// How many files to check at once [default: one for each core]
    #[arg(long, short, value_name = "N")]
    pub jobs: Option<NonZeroUsize>,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum AuditFormat {
    Text,
    Json,
    Csv,
}
