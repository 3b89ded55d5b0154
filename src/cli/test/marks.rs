//! Marking many hand-ins at once, and the table of their marks.

use super::record::Record;
use emu_engine::text::printable;
use emu_grammar::counted;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

/// A longer reason is cut short in the table.
const LONGEST_REASON: usize = 200;
/// As much as the main thread has, so that a source nests as deeply on any thread.
const STACK_BYTES: usize = 8 << 20;

/// Does each job, on all the host's processors, and gives the results in the order of the jobs.
pub(super) fn in_parallel<J: Sync>(jobs: &[J], mark: impl Fn(&J) -> Record + Sync) -> Vec<Record> {
    let next = AtomicUsize::new(0);
    let work = || -> Vec<(usize, Record)> {
        let indices = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
        indices.map_while(|index| Some((index, mark(jobs.get(index)?)))).collect()
    };
    let mut done = thread::scope(|scope| {
        let spawn = |_| thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, work).ok();
        let others: Vec<_> = (1..thread::available_parallelism().map_or(1, usize::from)).filter_map(spawn).collect();
        let mut done = work();
        for other in others {
            done.extend(other.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
        }
        done
    });
    done.sort_by_key(|(index, _)| *index);
    done.into_iter().map(|(_, record)| record).collect()
}

/// A row for each hand-in and script, and then how many hand-ins passed everything.
pub(super) fn table(records: &[Record], scripts: usize) -> Vec<String> {
    let row = |record: &Record| {
        let reason = printable(record.reason.as_deref().unwrap_or_default());
        let cut: String = reason.chars().take(LONGEST_REASON).collect();
        let reason = if cut.len() < reason.len() { cut + "..." } else { cut };
        let warning = record.warnings.first().map(|first| format!("; {}", printable(first))).unwrap_or_default();
        let mark = format!("{}/{}", record.passed, record.passed + record.failed);
        [printable(&record.program), printable(&record.script), mark, reason + &warning]
    };
    let heading = ["program", "script", "passed", "first failure"].map(String::from);
    let rows: Vec<_> = [heading].into_iter().chain(records.iter().map(row)).collect();
    let [program, script, mark] =
        [0, 1, 2].map(|column| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0));
    let line = |[a, b, c, d]: &[String; 4]| format!("{a:<program$}  {b:<script$}  {c:>mark$}  {d}").trim_end().into();
    let hand_ins = records.chunks(scripts);
    let (all, perfect) = (hand_ins.len(), hand_ins.filter(|each| each.iter().all(Record::is_perfect)).count());
    let advice = if perfect < all { "; give one alone to see all its failures" } else { "" };
    let summary = (all > 1).then(|| format!("{perfect} of {} passed every case{advice}", counted(all, "hand-in")));
    rows.iter().map(line).chain(summary).collect()
}
