//! Where a path could go several ways, it takes one, and leaves the others to later paths.

use super::meter::Abandoned;
use super::pass::Pass;
use crate::interval::Interval;
use crate::path::{Answer, Cast, FewFloats, Operand, Question, digest};
use crate::record::{AlarmKind, DrawKind, Limit};
use crate::semantics::{Comparison, Format};

impl Pass {
    pub(super) fn compare(
        &mut self,
        comparison: Comparison,
        format: Format,
        operands: [Operand; 2],
    ) -> Result<bool, Abandoned> {
        self.last_decision = None;
        loop {
            match self.path.compare(comparison, format, operands)? {
                Answer::Known(holds) => return Ok(holds),
                Answer::Open(question @ Question::Holds(sides)) => {
                    self.last_decision = Some(sides.ranges);
                    self.recorder.note_thresholds(&sides.operands);
                    let holds = self.fork(&question)?;
                    self.recorder.comparison(&self.path);
                    return Ok(holds);
                }
                Answer::Open(is_nan) => {
                    if self.fork(&is_nan)? {
                        return Ok(false);
                    }
                }
            }
        }
    }

    pub(super) fn is_nan(&mut self, operand: Operand) -> Result<bool, Abandoned> {
        self.settle(self.path.is_nan(operand))
    }

    pub(super) fn is_sign_negative(&mut self, operand: Operand) -> Result<bool, Abandoned> {
        self.is_nan(operand)?;
        let answer = self.path.is_sign_negative(operand)?;
        self.settle(answer)
    }

    /// `operand as` an integer type of range `min..=max`, with a path for each possible result.
    pub(super) fn cast(
        &mut self,
        format: Format,
        operand: Operand,
        [min, max]: [i128; 2],
    ) -> Result<i128, Abandoned> {
        let cast = Cast::of(&mut self.path, format, operand, [min, max])?;
        if cast.may_saturate() {
            let (kind, range) = (AlarmKind::SaturatingCast, format!("as {min}..={max}"));
            self.recorder.doubt(cast.partly_fits());
            self.recorder.raise(kind, &range, &self.path, &[operand], self.meter.place);
        }
        if self.is_nan(operand)? {
            return Ok(0);
        }
        let [first, last] = cast.results();
        self.last_decision = Some([cast.floats.range, Interval::EMPTY]);
        if first == last {
            return Ok(first);
        }
        let count = u64::try_from(last.abs_diff(first)).unwrap_or(u64::MAX).saturating_add(1);
        let integer = first + i128::from(self.decide_among(count, digest(&[cast.floats.range]))?);
        self.last_decision = Some([cast.learn(&mut self.path, integer)?, Interval::EMPTY]);
        Ok(integer)
    }

    /// The float that `operand` is, with a path for each of a few. `None` if there are more.
    pub(super) fn single_float(
        &mut self,
        format: Format,
        operand: Operand,
    ) -> Result<Option<f64>, Abandoned> {
        let value = match self.path.few_floats(format, operand)? {
            FewFloats::Known(value) => return Ok(Some(value)),
            FewFloats::TooMany => return Ok(None),
            FewFloats::Among(floats, _) if floats.len() == 1 => floats[0],
            FewFloats::Among(floats, range) => {
                floats[self.decide_among(floats.len() as u64, digest(&[range]))? as usize]
            }
        };
        self.path.constrain(operand, Interval::point(value))?;
        Ok(Some(value))
    }

    /// An index below `count`.
    pub(super) fn choose(&mut self, count: usize) -> Result<usize, Abandoned> {
        let (range, _) =
            self.draw(None, DrawKind::Choice, Interval::new(0.0, count as f64 - 1.0))?;
        let (first, options) = (range.lo() as u64, range.width() as u64 + 1);
        Ok((first + if options == 1 { 0 } else { self.decide_among(options, options)? }) as usize)
    }

    fn settle(&mut self, answer: Answer) -> Result<bool, Abandoned> {
        match answer {
            Answer::Known(answer) => Ok(answer),
            Answer::Open(question) => self.fork(&question),
        }
    }

    /// Answers yes first. Both answers are tried at once, so that one which cannot happen is never
    /// replayed.
    fn fork(&mut self, question: &Question) -> Result<bool, Abandoned> {
        let digest = question.digest();
        let side = match self.replay_decision(digest)? {
            Some(side) => side,
            None => {
                let mark = self.path.mark();
                let may_be_no = self.admits(question, false);
                self.path.undo(&mark);
                if self.admits(question, true) {
                    self.add_decision(digest, 0, u64::from(may_be_no))?;
                    return Ok(true);
                }
                self.path.undo(&mark);
                if !may_be_no {
                    return Err(Abandoned);
                }
                self.add_decision(digest, 1, 1)?
            }
        };
        self.path.learn(question, side == 0)?;
        Ok(side == 0)
    }

    /// Learns an answer, and says whether the path is still possible.
    fn admits(&mut self, question: &Question, answer: bool) -> bool {
        self.path.learn(question, answer).is_ok() && !self.solvers.refute(&self.path)
    }

    /// One of `count` sides, all of which are explored.
    fn decide_among(&mut self, count: u64, digest: u64) -> Result<u64, Abandoned> {
        self.meter.enforce(Limit::Values, count, self.meter.place)?;
        self.replay_decision(digest)?.map_or_else(|| self.add_decision(digest, 0, count - 1), Ok)
    }

    fn replay_decision(&mut self, digest: u64) -> Result<Option<u64>, Abandoned> {
        self.schedule.replay(self.meter.place, digest).map_err(|stop| self.meter.stop(stop))
    }

    fn add_decision(&mut self, digest: u64, first: u64, last: u64) -> Result<u64, Abandoned> {
        let place = self.meter.place;
        let decisions = self.schedule.add(place, digest, first, last);
        self.recorder.forks(last - first);
        self.meter.enforce(Limit::UndecidedIterations, decisions, place)?;
        Ok(first)
    }
}
