//! Trying a law on ever larger values, for as long as that stays cheap.
//!
//! Nothing says what a Rust body costs: `a + b` is quick at any size, and `pow(a, b)` is not. So each input grows by
//! itself until a case is slow, and then all grow together up to the sizes that each reached.

use super::Draw;
use crate::boundary::catching;
use crate::{Str, Violation};
use std::any::Any;
use std::io::Write;
use std::panic::{catch_unwind, resume_unwind};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

/// The sizes of numbers, in bits, that every law is tried on.
const SMALL: [u32; 3] = [1, 2, 3];
/// The steps are short while a linear cost is still affordable, and then go from one word size to the next.
const LARGER: [u32; 26] =
    [4, 5, 6, 7, 8, 9, 10, 11, 12, 14, 16, 17, 19, 21, 24, 27, 31, 32, 33, 40, 63, 64, 65, 127, 128, 129];
const CASES_WHEN_SMALL: u64 = 100;
const CASES_FOR_ONE_INPUT: u64 = 12;
const CASES_FOR_ALL_INPUTS: u64 = 24;

const SLOW: Duration = Duration::from_millis(5);
/// A case counts as slow only if it is so this many times, since a busy machine can stall any one run.
const RUNS_TO_BE_SLOW: usize = 3;
const ENDLESS: Duration = Duration::from_secs(10);
/// Rust bodies have no stack guard, and may recurse on a number.
const STACK_BYTES: usize = 256 << 20;

/// The outer error rejects inputs that do not meet the law's precondition. The inner one is a counterexample.
pub type Verdict = Result<Result<(), Violation>, Violation>;

/// The draws for one try of a law.
#[derive(Clone, Default)]
pub struct Case(Vec<Draw>);

/// The draw for an input.
pub fn input(case: &Case, position: u64) -> Draw {
    case.0[position as usize]
}

/// Unwinds out of a law that turns out to need what an extern type does not have.
struct Untestable(Str);

/// Gives up on the running law.
pub fn untestable<T>(reason: Str) -> T {
    resume_unwind(Box::new(Untestable(reason)))
}

/// A postulate, or a part of one.
#[derive(Clone, Copy)]
pub struct Law {
    /// What to call it in a message.
    pub name: &'static str,
    /// How many values it takes.
    pub inputs: usize,
    /// Tries it.
    pub check: fn(Case) -> Verdict,
    /// Records the values.
    pub describe: fn(Case) -> Violation,
}

enum Stop {
    Failed(String),
    Untested(String),
}

impl Law {
    /// Tries the law.
    ///
    /// # Panics
    /// With the values, if it finds a counterexample.
    pub fn test(self) {
        match self.search() {
            Ok(()) => {}
            Err(Stop::Untested(reason)) => {
                // The test harness hides what `eprintln!` prints in a test that passes.
                let _ = writeln!(std::io::stderr(), "datatt: {} is not fully tested: {reason}", self.name);
            }
            Err(Stop::Failed(how)) => panic!("datatt: the postulate {} is false: {how}", self.name),
        }
    }

    /// Searches on a thread of its own, which can be left behind if a case never ends.
    fn search(self) -> Result<(), Stop> {
        let (running, (sender, receiver)) = (Arc::new(Mutex::new((Case::default(), Instant::now()))), channel());
        let mut search = Search { law: self, running: running.clone(), tried: 0, accepted: 0 };
        let worker = std::thread::Builder::new().stack_size(STACK_BYTES).spawn(move || sender.send(search.run()));
        worker.map_err(|error| Stop::Failed(format!("its test could not start ({error})")))?;
        loop {
            match receiver.recv_timeout(ENDLESS / 10) {
                Ok(outcome) => return outcome,
                Err(RecvTimeoutError::Disconnected) => return Err(Stop::Failed("its test crashed".to_owned())),
                Err(RecvTimeoutError::Timeout) => {}
            }
            let (case, start) = running.lock().unwrap_or_else(PoisonError::into_inner).clone();
            if start.elapsed() > ENDLESS {
                let is_small = case.0.iter().all(|draw| draw.bits < SMALL[2]);
                let how = format!("there is no answer after {} s{}", ENDLESS.as_secs(), self.values(case));
                return Err(if is_small { Stop::Failed(how) } else { Stop::Untested(how) });
            }
        }
    }

    fn values(self, case: Case) -> String {
        let described = catch_unwind(|| (self.describe)(case)).ok();
        described.iter().flat_map(Violation::values).map(|(name, value)| format!("\n    {name} = {value}")).collect()
    }
}

struct Search {
    law: Law,
    running: Arc<Mutex<(Case, Instant)>>,
    tried: u64,
    accepted: u64,
}

impl Search {
    fn run(&mut self) -> Result<(), Stop> {
        let inputs = self.law.inputs;
        for bits in SMALL {
            for number in 0..if inputs == 0 { 1 } else { CASES_WHEN_SMALL } {
                let case = self.case(&vec![bits; inputs], number == 0);
                self.attempt(case)?;
            }
        }
        let mut limits = vec![SMALL[2]; inputs];
        for (growing, limit) in limits.iter_mut().enumerate() {
            let sizes = |bits| (0..inputs).map(|input| if input == growing { bits } else { SMALL[1] }).collect();
            *limit = self.grow(CASES_FOR_ONE_INPUT, sizes)?;
        }
        if inputs > 1 {
            self.grow(CASES_FOR_ALL_INPUTS, |bits| limits.iter().map(|limit| bits.min(*limit)).collect())?;
        }
        if self.accepted == 0 { Err(Stop::Untested("no values met its precondition".to_owned())) } else { Ok(()) }
    }

    /// Returns the last size at which no case was slow.
    fn grow(&mut self, cases: u64, sizes: impl Fn(u32) -> Vec<u32>) -> Result<u32, Stop> {
        let mut reached = SMALL[2];
        for bits in LARGER {
            for number in 0..cases {
                let case = self.case(&sizes(bits), number == 0);
                if self.is_slow(&case)? {
                    return Ok(reached);
                }
            }
            reached = bits;
        }
        Ok(reached)
    }

    fn case(&mut self, sizes: &[u32], is_extreme: bool) -> Case {
        self.tried += 1;
        Case(sizes.iter().zip(self.tried << 16..).map(|(bits, seed)| Draw::new(seed, *bits, is_extreme)).collect())
    }

    fn is_slow(&mut self, case: &Case) -> Result<bool, Stop> {
        for _ in 0..RUNS_TO_BE_SLOW {
            if self.attempt(case.clone())? < SLOW {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn attempt(&mut self, case: Case) -> Result<Duration, Stop> {
        let (law, start) = (self.law, Instant::now());
        *self.running.lock().unwrap_or_else(PoisonError::into_inner) = (case.clone(), start);
        let how = match catch_unwind(|| catching(|| (law.check)(case.clone()))) {
            Ok(Ok(Err(violation))) => violation.to_string(),
            Ok(verdict) => {
                self.accepted += u64::from(verdict.is_ok());
                return Ok(start.elapsed());
            }
            Err(payload) => match payload.downcast::<Untestable>() {
                Ok(untestable) => return Err(Stop::Untested(untestable.0.into())),
                Err(payload) => format!("it panics ({})", message(&*payload)),
            },
        };
        Err(Stop::Failed(format!("{how}{}", law.values(case))))
    }
}

fn message(payload: &(dyn Any + Send)) -> &str {
    let text = payload.downcast_ref::<&str>().copied();
    text.or_else(|| payload.downcast_ref::<String>().map(String::as_str)).unwrap_or("with no message")
}
