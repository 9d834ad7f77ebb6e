//! `preflow closure`.

use std::path::PathBuf;

use clap::Args;
use preflow::Amount;
use preflow_formats::json::list;
use preflow_formats::{Counted, Error, Projects, ReadOptions, check_writable};
use preflow_model::Tally;
use preflow_options::{Side, TextOptions};
use preflow_problems::closure;

use super::shells::{self, Factors};
use super::{AnswerOptions, SHOWN};
use crate::output::{counted, write_some};
use crate::progress::Bar;

#[derive(Args)]
pub struct Closure {
    /// A table of names and values, or a MineLib .upit file
    values: PathBuf,
    /// A table in which each row has a name and then those that it needs, or a MineLib .prec file
    needs: PathBuf,
    /// Which of the best choices to give, by its number of members
    #[arg(long, alias = "optimum", value_enum, default_value_t = Side::Smallest)]
    cut: Side,
    /// Add the proof to the JSON: what is paid along each need
    #[arg(long, requires = "json", conflicts_with = "factors")]
    payments: bool,
    /// Choose for each of these factors on the positive values, such as 0.5,1,2, or 0.1:2:0.1 for FIRST:LAST:STEP
    #[arg(long, value_name = "LIST", allow_hyphen_values = true)]
    factors: Option<Factors>,
    /// Write each item's shell as CSV: the first of the factors at which it is chosen
    #[arg(short, long, value_name = "FILE", requires = "factors")]
    output: Option<PathBuf>,
    /// The values, by the column's name or its number from 1
    #[arg(long, value_name = "COLUMN")]
    value_column: Option<String>,
    /// The costs, which are subtracted from the values
    #[arg(long, value_name = "COLUMN")]
    cost_column: Option<String>,
    #[command(flatten)]
    answer: AnswerOptions,
    #[command(flatten)]
    text: TextOptions,
}

impl Closure {
    pub fn run(self) -> Result<(), Error> {
        if self.values.as_os_str() == "-" && self.needs.as_os_str() == "-" {
            return Err(Error::bad("the values and the needs cannot both come from standard input"));
        }
        if let Some(output) = &self.output {
            [&self.values, &self.needs].into_iter().try_for_each(|input| check_writable(output, input))?;
        }
        let (bar, column) = (Bar::new(), self.value_column.as_deref());
        let options = ReadOptions { cost_column: self.cost_column.clone(), ..self.text.read_options() };
        let input = Projects::read([&self.values, &self.needs], column, &options, &bar)?;
        match &input.values {
            Counted::Exact(values) => self.answer(&input, values, &bar),
            Counted::Float(values) => self.answer(&input, values, &bar),
        }
    }

    fn answer<W: Tally>(
        &self,
        input @ Projects { names, units, needs, .. }: &Projects,
        values: &[W],
        bar: &Bar,
    ) -> Result<(), Error> {
        let solver = self.answer.solver(bar).cut(self.cut.into());
        if let Some(factors) = &self.factors {
            return shells::answer(
                &solver,
                (input, values, &self.values),
                factors,
                (&self.answer, self.output.as_deref()),
                bar,
            );
        }
        let best =
            closure(&solver, values, needs).map_err(|error| Error::from(error).in_file(&self.values))?;
        let show = |amount: W| units.show(amount.into());
        self.answer.print(
            bar,
            |object| {
                object.add("value", show(best.value))?;
                if W::EPSILON > 0.0 {
                    object.add("error_bound", Into::<Amount>::into(best.error_bound))?;
                }
                object.add("members", names.json_list(best.members.iter().copied()))?;
                if self.payments {
                    object.add("payments", list(best.payments().into_iter().map(show)))?;
                }
                object.end()
            },
            |out| {
                writeln!(
                    out,
                    "Best value: {}, from {} of {}",
                    show(best.value),
                    best.members.len(),
                    counted(values.len(), "item")
                )?;
                write_some(
                    out,
                    SHOWN,
                    best.members.iter().map(|&item| format!("{}: {}", names.show(item), show(values[item]))),
                )?;
                let gains = W::total(values.iter().map(|value| value.greater(W::ZERO)));
                let (lost, gains) = (show(gains - best.value), show(gains));
                writeln!(
                    out,
                    "No choice does better: of {gains} in gains, {lost} is either forgone or spent on needs."
                )
            },
        )
    }
}
