//! Detecting that the reductions loop without reading a token.

use super::token_chain::TokenChain;

/// Brent's way of finding a cycle: the state is compared with one that is noted at ever longer intervals.
pub(super) struct LoopDetector {
    progress: (usize, usize),
    /// How many reductions have matched since `progress` last changed.
    steps: usize,
    noted: Option<(usize, Option<usize>, Vec<usize>)>,
    repeats: usize,
    most_repeats: usize,
    /// The stack can act as a counter, so a state may take very long to repeat. This limit stops such a loop.
    most_steps: usize,
}

impl LoopDetector {
    pub(super) fn new(tokens: usize, most_repeats: usize) -> LoopDetector {
        let most_steps = (1_000_000 + 100 * tokens).saturating_mul(most_repeats.saturating_add(1));
        LoopDetector { progress: (0, 0), steps: 0, noted: None, repeats: 0, most_repeats, most_steps }
    }

    pub(super) fn is_looping(&mut self, reduction: usize, chain: &TokenChain, stack: &[usize]) -> bool {
        const FIRST_NOTE: usize = 4;
        if self.progress != chain.progress {
            (self.progress, self.steps, self.repeats, self.noted) = (chain.progress, 0, 0, None);
        }
        self.steps += 1;
        self.repeats += usize::from(
            self.noted
                .as_ref()
                .is_some_and(|noted| (noted.0, noted.1, &noted.2[..]) == (reduction, chain.current, stack)),
        );
        if self.steps >= FIRST_NOTE && self.steps.is_power_of_two() {
            self.noted = Some((reduction, chain.current, stack.to_vec()));
        }
        self.repeats > self.most_repeats || self.steps > self.most_steps
    }
}
