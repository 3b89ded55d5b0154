//! What the PDP-11's instructions do to the condition codes, in words.

use crate::explain::Flag;
use crate::explain::topics::Topic;

/// The keys that follow `flags:` in a topic. `tests/explain` checks each sentence against the processor.
const EFFECTS: &[(&str, &str)] = &[
    ("-", "unchanged"),
    ("0", "cleared"),
    ("1", "set"),
    ("negative", "set if the result is negative"),
    ("zero", "set if the result is zero"),
    ("nonzero", "set if the result is not zero"),
    ("overflow", "set if the signed result does not fit"),
    ("carry", "set if the unsigned sum does not fit"),
    ("borrow", "set if the unsigned result would be below zero"),
    ("compared-negative", "set if the source minus the destination has its highest bit set"),
    ("equal", "set if the operands are equal"),
    ("compared-overflow", "set if the signed difference does not fit"),
    ("lower", "set if the source is below the destination, unsigned"),
    ("shift-overflow", "set if the new N and C differ"),
    ("low-bit", "set if the lowest bit was 1"),
    ("high-bit", "set if the highest bit was 1"),
    ("low-negative", "set if the new low byte is negative"),
    ("low-zero", "set if the new low byte is zero"),
    ("swab", "cleared, but unchanged on the 11/20"),
    ("positive", "set if N is clear"),
    ("long-product", "set if the product needs more than one word"),
    ("quotient-negative", "set if the quotient is negative"),
    ("quotient-zero", "set if the quotient is zero"),
    ("no-quotient", "set if the source is zero or the quotient does not fit"),
    ("zero-divisor", "set if the source is zero"),
    ("sign-changed", "set if the sign changed during the shift"),
    ("last-out", "set if the last bit shifted out was 1"),
    ("vector", "loaded from the vector"),
    ("stack", "loaded from the stack"),
    ("operand", "loaded from the operand"),
];

/// An instruction that says nothing of the flags leaves them all alone.
pub(super) fn of(topic: Topic) -> Vec<Flag> {
    let keys = topic.fact("flags").unwrap_or("- - - -").split(' ');
    let text = |key| EFFECTS.iter().find(|effect| effect.0 == key).map_or(key, |effect| effect.1);
    "NZVC".chars().zip(keys).map(|(flag, key)| Flag::new(flag, text(key))).collect()
}
