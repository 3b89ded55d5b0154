//! A rope: text that can be joined in constant time, so that building a long list from either end is not quadratic.

use std::rc::Rc;

/// Anything shorter is copied, which is quicker than keeping its parts.
const SHORT: usize = 200;

#[derive(Clone, Default)]
pub(crate) struct Rope(Option<Rc<RopeNode>>);

struct RopeNode {
    length: usize,
    /// Either `text` or `parts` is empty.
    text: String,
    parts: Vec<Rope>,
}

impl From<&str> for Rope {
    fn from(text: &str) -> Rope {
        Rope((!text.is_empty()).then(|| Rc::new(RopeNode { length: text.len(), text: text.into(), parts: Vec::new() })))
    }
}

impl Rope {
    pub(crate) fn join(mut parts: Vec<Rope>) -> Rope {
        parts.retain(|part| part.0.is_some());
        if parts.len() < 2 {
            return parts.pop().unwrap_or_default();
        }
        let (length, mut text) = (parts.iter().fold(0, |sum, part| part.len().saturating_add(sum)), String::new());
        if length <= SHORT {
            std::mem::take(&mut parts).iter().for_each(|part| part.write(&mut text));
        }
        Rope(Some(Rc::new(RopeNode { length, text, parts })))
    }

    pub(crate) fn len(&self) -> usize {
        self.0.as_ref().map_or(0, |node| node.length)
    }

    pub(crate) fn write(&self, to: &mut String) {
        let (mut next, mut waiting) = (Some(self), Vec::new());
        while let Some(Rope(node)) = next {
            if let Some(node) = node {
                *to += &node.text;
                waiting.extend(node.parts.iter().rev());
            }
            next = waiting.pop();
        }
    }
}

impl Drop for RopeNode {
    /// A rope may be as deep as the input is long, so it is not dropped by recursion.
    fn drop(&mut self) {
        while let Some(Rope(part)) = self.parts.pop() {
            if let Some(mut node) = part.and_then(Rc::into_inner) {
                self.parts.append(&mut node.parts);
            }
        }
    }
}
