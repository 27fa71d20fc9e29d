//! The flags that steer the search, which `prove` and `batch` share.

use super::question_args::QuestionArgs;
use crate::{Options, OrderKind, Strategy};
use clap::ValueEnum;
use clap::builder::PossibleValue;
use itertools::Itertools;
use std::fmt::{self, Display, Formatter};
use std::time::Duration;

const SHORTEST_TIMEOUT: f64 = 1e-6;
/// A year: far enough to be no limit, and near enough for arithmetic on instants.
const LONGEST_TIMEOUT: f64 = 365.0 * 24.0 * 3600.0;

#[derive(clap::Args)]
pub(crate) struct SearchArgs {
    /// The method of proof
    #[arg(long, value_enum, default_value = "auto")]
    strategy: StrategyName,
    /// The orders to try, separated by commas [default: all for auto, else pop]
    #[arg(long, value_enum, value_delimiter = ',')]
    orders: Vec<OrderName>,
    /// When to give the best answer so far
    #[arg(long, value_name = "SECONDS", default_value = "10", value_parser = seconds)]
    pub timeout: Duration,
    #[command(flatten)]
    pub question: QuestionArgs,
    /// Keep to the steps that CeTA knows, and write plain CPF 3
    #[arg(long, conflicts_with = "polytime")]
    cpf: bool,
    /// Also certify that the functions are computable in polynomial time
    #[arg(long)]
    polytime: bool,
    /// Bound each function by itself, and give a row for each, costliest first
    #[arg(long, conflicts_with = "cpf")]
    each_function: bool,
}

impl SearchArgs {
    pub(crate) fn options(&self) -> Options {
        Options {
            strategy: self.strategy.0,
            orders: self.orders.iter().map(|order| order.0).collect(),
            timeout: self.timeout,
            cpf: self.cpf,
            polytime: self.polytime,
            each_function: self.each_function,
            ..Options::default()
        }
    }
}

/// The flags without their dashes, parted by single blanks. `--start` may hold blanks, and is left
/// out.
impl Display for SearchArgs {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        write!(f, "strategy={}", name(&self.strategy))?;
        if !self.orders.is_empty() {
            write!(f, " orders={}", self.orders.iter().map(name).join(","))?;
        }
        write!(f, " timeout={}", self.timeout.as_secs_f64())?;
        let switches = [
            ("innermost", self.question.get().innermost),
            ("cpf", self.cpf),
            ("polytime", self.polytime),
            ("each-function", self.each_function),
        ];
        let mut given = switches.into_iter().filter(|&(_, is_given)| is_given);
        given.try_for_each(|(switch, _)| write!(f, " {switch}"))
    }
}

fn name(value: &impl ValueEnum) -> String {
    let value = value.to_possible_value().expect("every value has a name");
    value.get_name().to_owned()
}

pub(super) fn seconds(text: &str) -> Result<Duration, &'static str> {
    match text.parse::<f64>() {
        Ok(seconds) if seconds > 0.0 => Ok(Duration::from_secs_f64(
            seconds.clamp(SHORTEST_TIMEOUT, LONGEST_TIMEOUT),
        )),
        _ => Err("expected a positive number of seconds, such as 10 or 0.5"),
    }
}

// These wrappers keep clap out of the library's interface.

#[derive(Clone, Copy)]
struct StrategyName(Strategy);

impl ValueEnum for StrategyName {
    fn value_variants<'a>() -> &'a [Self] {
        use Strategy::{Auto, Direct, Widg, Widp};
        &[Self(Auto), Self(Direct), Self(Widp), Self(Widg)]
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        let (name, help) = match self.0 {
            Strategy::Auto => ("auto", "Every technique, for both bounds"),
            Strategy::Direct => ("direct", "One order for all rules"),
            Strategy::Widp => ("widp", "One order for all weak innermost dependency pairs"),
            Strategy::Widg => ("widg", "An order for each path in the graph of those pairs"),
        };
        Some(PossibleValue::new(name).help(help))
    }
}

#[derive(Clone, Copy)]
struct OrderName(OrderKind);

impl ValueEnum for OrderName {
    fn value_variants<'a>() -> &'a [Self] {
        use OrderKind::{Matrix, Polynomial, Pop, SmallPop};
        &[Self(Pop), Self(SmallPop), Self(Polynomial), Self(Matrix)]
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        let (name, help) = match self.0 {
            OrderKind::Pop => ("pop", "The polynomial path order POP*"),
            OrderKind::SmallPop => ("spop", "Small POP*, which gives a degree"),
            OrderKind::Polynomial => ("poly", "Polynomial interpretations"),
            OrderKind::Matrix => ("matrix", "Matrix interpretations"),
        };
        Some(PossibleValue::new(name).help(help))
    }
}
