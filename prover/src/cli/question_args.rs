//! The flags that say what is asked about a problem file.

use popstar_schema::input::{Question, StartNames};

#[derive(clap::Args)]
pub(crate) struct QuestionArgs {
    /// Read the problem as one of innermost runtime complexity, whatever it names
    #[arg(long)]
    innermost: bool,
    /// Ask only about calls of these functions, separated by commas
    #[arg(long, value_name = "NAMES")]
    start: Vec<StartNames>,
}

impl QuestionArgs {
    pub(crate) fn get(&self) -> Question {
        Question {
            innermost: self.innermost,
            start: StartNames::union(&self.start),
        }
    }
}
