//! `ortho mace4`

use super::job::{Flag, Job, Manner, number, separator};
use crate::cli::interrupt::{self, Interrupt};
use crate::cli::io::{self, Outcome, say};
use crate::inputs::axioms::denying;
use ortho_formats::mace4;
use ortho_logic::Problem;
use ortho_models::Countermodel;
use ortho_models::finite::SIZE_LIMIT;
use ortho_portfolio::Limits;
use ortho_portfolio::class::numbers::{Flags, Misfit, Numbers};
use ortho_portfolio::class::{Class, Scout};
use ortho_structures::generate::Shard;
use ortho_structures::model::{Model, Symmetry};
use ortho_support::clock;
use ortho_support::meter::{Cancel, Meter, Stop};
use ortho_syntax::provers::ladr::{self, Program};
use std::collections::BTreeMap;
use std::time::Duration;

pub const HELP: &str = "Flags:
  -f FILE...  Read these files as one input, and not standard input
  -n N        Try this size; with -N after it, start there
  -N N        Stop after this size
  -i N        Go up by this many elements
  -m N        Stop after this many models; -1 lists all, one for each isomorphism class
  -t SECONDS  Stop after this long; -s does so for each size
  -b MB       Use at most this much memory
  -P 0, -p 1  Print no models, or print them as tables
  -R 1, -q 1, -Q 1  Set integer_ring, iterate_primes or iterate_nonprimes

Exit status: 0 enough models, 1 unusable input, 2 none exists, 3 fewer exist, 4 and 5 out of time with and
without a model, 6 and 7 the same for memory, 101 interrupted, 103 terminated.

Example:
  ortho mace4 -n 6 -m -1 -f groups.in";

pub(super) const MANNER: Manner = Manner {
    name: "mace4",
    program: Program::Mace4,
    flag: |flag| {
        Some(match flag {
            "-n" => Flag::Number("domain_size"),
            "-N" => Flag::Number("end_size"),
            "-i" => Flag::Number("increment"),
            "-m" => Flag::Number("max_models"),
            "-t" => Flag::Number("max_seconds"),
            "-s" => Flag::Number("max_seconds_per"),
            "-b" => Flag::Number("max_megs"),
            "-P" => Flag::Switch("print_models"),
            "-p" => Flag::Switch("print_models_tabular"),
            "-R" => Flag::Switch("integer_ring"),
            "-q" => Flag::Switch("iterate_primes"),
            "-Q" => Flag::Switch("iterate_nonprimes"),
            "-O" | "-M" | "-e" => Flag::Number(""),
            "-v" | "-L" | "-G" | "-H" | "-I" | "-J" | "-K" | "-T" | "-S" => Flag::Switch(""),
            "-c" | "-g" | "-A" | "-quiet" => Flag::Alone(""),
            _ => return None,
        })
    },
    honoured: &[
        "domain_size",
        "start_size",
        "end_size",
        "iterate_up_to",
        "increment",
        "iterate",
        "iterate_primes",
        "iterate_nonprimes",
        "max_models",
        "max_seconds",
        "max_seconds_per",
        "max_megs",
        "print_models",
        "print_models_tabular",
        "arithmetic",
        "integer_ring",
        "order_domain",
    ],
    refused: &[],
    run,
};

/// The sizes to try. The last of them is past the limit, unless the options end them before.
fn sizes(job: &Job) -> Outcome<Vec<usize>> {
    let (mut start, mut end, mut kind) = (2, None, "all");
    for setting in &job.settings {
        match (setting.name.as_str(), setting.value.as_str()) {
            ("domain_size", "0") => {}
            ("domain_size", _) => (start, end) = (number(setting)?.unwrap_or(0), number(setting)?),
            ("start_size", _) => start = number(setting)?.unwrap_or(0),
            ("end_size" | "iterate_up_to", _) => end = number(setting)?,
            ("iterate", value) => kind = value,
            ("iterate_primes", "set") => kind = "primes",
            ("iterate_nonprimes", "set") => kind = "nonprimes",
            _ => {}
        }
    }
    let increment = job.limit("increment", Some(1))?.filter(|&step| step > 0).ok_or("`increment` must be positive")?;
    if start < 2 {
        return Err("the first size must be at least 2".into());
    }
    let is_prime = |size: usize| (2..size).all(|factor| !size.is_multiple_of(factor));
    let is_wanted: &dyn Fn(usize) -> bool = match kind {
        "all" => &|_| true,
        "evens" => &|size| size.is_multiple_of(2),
        "odds" => &|size| size % 2 == 1,
        "primes" => &is_prime,
        "nonprimes" => &|size| !is_prime(size),
        _ => return Err("`iterate` must be all, evens, odds, primes or nonprimes".into()),
    };
    let all = (start..=end.unwrap_or(usize::MAX)).step_by(increment);
    let (within, beyond) =
        (all.clone().take_while(|&size| size <= SIZE_LIMIT), all.clone().find(|&size| size > SIZE_LIMIT));
    Ok(within.filter(|&size| is_wanted(size)).chain(beyond).collect())
}

/// Checks the models, prints them and counts them.
struct Printer<'a> {
    job: &'a Job,
    problem: &'a Problem,
    count: usize,
    wanted: usize,
}

impl Printer<'_> {
    fn print(&mut self, model: Model) -> Outcome<()> {
        let (mut visible, operations) = (model.clone(), self.problem.operations());
        visible.operations.retain(|name, _| operations.binary_search_by(|operation| operation.0.cmp(name)).is_ok());
        ortho_check::check(&Countermodel::new(visible, BTreeMap::new()).certificate(self.problem))
            .map_err(|error| format!("the checker does not accept a model that was found: {error}"))?;
        self.count += 1;
        let model = mace4::numbered(&Numbers::without_arithmetic(model), &BTreeMap::new());
        let is_standard = |name: &str, value: &str| match (name, value) {
            ("print_models", _) => Some(value == "set"),
            _ => ((name, value) == ("print_models_tabular", "set")).then_some(false),
        };
        if self.job.settings.iter().rev().find_map(|setting| is_standard(&setting.name, &setting.value)).unwrap_or(true)
        {
            let text = mace4::interpretation(&model, self.count, Some(self.job.start.elapsed().as_secs()));
            say(format!("{}\n\n{text}\n{}", separator("MODEL"), separator("end of model")))
        } else if ladr::is_set(&self.job.settings, "print_models_tabular") {
            say(mace4::tabular(&model))
        } else if self.count == 10usize.pow(self.count.ilog10()) {
            say(format!("\nModel {} has been found.", self.count))
        } else {
            Ok(())
        }
    }

    /// Finding one model is much faster than listing, so that comes first, and the listing leaves it out.
    fn search(
        &mut self,
        class: &mut Class,
        pinned: &Model,
        meter: &mut Meter,
        cancel: &Cancel,
    ) -> Outcome<Result<(), Stop>> {
        let first = match meter.check().and_then(|()| class.find(pinned, meter)) {
            Ok(Some(model)) => model,
            other => return Ok(other.map(drop)),
        };
        let is_rigid = !(pinned.operations.is_empty() && pinned.relations.is_empty());
        let form = |model: &Model| if is_rigid { model.clone() } else { Symmetry::of(model).canonical(model) };
        let (mut printed, mut outcome) = (Some(form(&first)), Ok(()));
        self.print(first)?;
        if self.count >= self.wanted {
            return Ok(Ok(()));
        }
        let mut visit = |model: &dyn Fn() -> Model| {
            let model = model();
            if !cancel.is_cancelled() && printed.take_if(|printed| *printed == form(&model)).is_none() {
                outcome = self.print(model);
                if outcome.is_err() || self.count >= self.wanted {
                    cancel.cancel();
                }
            }
        };
        let prepared = if is_rigid { Ok(()) } else { class.prepare(pinned.size, meter) };
        let listed = prepared.and_then(|()| {
            let mut listing = class.listing(pinned, Shard::WHOLE, 1, meter)?;
            listing.parts.try_for_each(|part| part.run(&mut visit, meter))
        });
        outcome.map(|()| listed)
    }
}

fn run(job: Job) -> Outcome {
    let [arithmetic, integer_ring, order_domain] = ladr::INTERPRETING.map(|flag| ladr::is_set(&job.settings, flag));
    let (numbers, problem) =
        Numbers::new(denying(job.formulas.clone()), Flags { arithmetic, integer_ring, order_domain });
    let (seconds, each, memory) = (job.limit("max_seconds", None)?, job.limit("max_seconds_per", None)?, job.memory()?);
    let (sizes, wanted) = (sizes(&job)?, job.limit("max_models", Some(1))?.unwrap_or(usize::MAX).max(1));
    let (mut printer, cancel) = (Printer { job: &job, problem: &problem, count: 0, wanted }, job.cancel.clone());
    let meter =
        |most: Duration| Meter::new(memory, cancel.clone()).with_timeout(clock::system, job.left(seconds).min(most));
    let mut class = Class::with_witnesses(&problem, &mut meter(Duration::MAX));
    let mut stop = class.as_ref().err().copied();
    let (mut scout, last, threads) = (Scout::default(), sizes.last().copied(), job.threads()?);
    for size in sizes {
        let (Ok(class), None, true) = (&mut class, stop, printer.count < wanted) else { break };
        if scout.floor == usize::MAX {
            say("\n% The input is proved to have no model of any size.")?;
            break;
        }
        if size > SIZE_LIMIT {
            say(format!("\n====== Domain size {size}: past ortho's limit of {SIZE_LIMIT} elements. Stopping. ======"))?;
            stop = Some(Stop::Memory);
            break;
        }
        say(separator(&format!("DOMAIN SIZE {size}")))?;
        io::note(&format!("\n=== Mace4 starting on domain size {size}. ==="));
        let meter = &mut meter(each.map_or(Duration::MAX, |each| Duration::from_secs(each as u64)));
        let searched = match numbers.pinned(size) {
            Ok(_) if size < scout.floor => Ok(()),
            Ok(_) if let Some(model) = scout.model.take_if(|model| model.size == size && wanted == 1) => {
                Ok(printer.print(model)?)
            }
            Ok(pinned) => printer.search(class, &pinned, meter, &cancel)?,
            Err(Misfit::Limit(stop)) => Err(stop),
            Err(Misfit::Numeral) => {
                Ok(say(format!("\n====== Domain size {size} skipped because domain element too big. ======"))?)
            }
            Err(Misfit::Argument) => {
                return Err(format!("at size {size}, an arithmetic term that is an argument can be no element").into());
            }
        };
        match searched {
            Err(Stop::Time) if !job.left(seconds).is_zero() => {
                say(format!("\n====== Domain size {size} terminated by max_seconds_per. ======"))?;
            }
            Err(Stop::Memory) => {
                let megabytes = memory >> 20;
                say(format!("\n====== Domain size {size}: too large for {megabytes} MB, which -b changes. ======"))?;
                stop = Some(Stop::Memory);
            }
            other => stop = other.err(),
        }
        if stop.is_none() && printer.count == 0 && Some(size) != last && !(arithmetic || integer_ring || order_domain) {
            let limits =
                Limits { timeout: job.left(seconds), memory, threads, cancel: cancel.clone(), ..Limits::default() };
            scout.follow(meter.spent(), class, &problem, limits);
        }
    }
    let exit = match (stop, printer.count) {
        (_, count) if count >= wanted => (0, "max_models"),
        _ if interrupt::received() == Some(Interrupt::Keyboard) => (101, "mace_sigint"),
        _ if interrupt::received() == Some(Interrupt::Termination) => (103, "mace_sigterm"),
        (None, 0) => (2, "exhausted"),
        (None, _) => (3, "all_models"),
        (Some(Stop::Memory), 0) => (7, "max_megs_no"),
        (Some(Stop::Memory), _) => (6, "max_megs_yes"),
        (_, 0) => (5, "max_sec_no"),
        _ => (4, "max_sec_yes"),
    };
    job.exit(printer.count, "model", exit)
}
