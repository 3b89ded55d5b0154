//! `display`: places that are shown at every stop.

use super::format::Format;
use super::triggers::numbers;
use super::{Answer, Debugger};
use crate::text::printable;

/// Its number is its place in the list, from 1.
pub(super) struct Display {
    text: String,
    format: Format,
}

impl Debugger<'_> {
    pub(super) fn display(&mut self, text: &str, format: Format) -> Result<Answer, String> {
        if text.is_empty() {
            let shown = self.displays();
            return Ok(if shown.is_empty() { self.display_list() } else { Answer::Several(shown) });
        }
        // A pointer may lead nowhere now, and somewhere later.
        let mut reader = self.reader(text);
        if reader.place().is_err() || !reader.is_done() {
            self.value_of(text, format)?;
        }
        let display = Display { text: text.into(), format };
        let answer = self.displayed(self.displays.len() + 1, &display);
        self.displays.push(Some(display));
        Ok(answer)
    }

    pub(super) fn undisplay(&mut self, text: &str) -> Result<Answer, String> {
        let known: Vec<usize> = self.numbered_displays().map(|(number, _)| number).collect();
        numbers(text, &known, "display")?.into_iter().for_each(|number| self.displays[number - 1] = None);
        Ok(Answer::Nothing)
    }

    fn numbered_displays(&self) -> impl Iterator<Item = (usize, &Display)> {
        (1..).zip(&self.displays).filter_map(|(number, display)| Some((number, display.as_ref()?)))
    }

    fn displayed(&self, number: usize, Display { text, format }: &Display) -> Answer {
        let failed = |problem| Answer::sentence(printable(&format!("{text}: {problem}")));
        Answer::Display(number, Box::new(self.value_of(text, *format).unwrap_or_else(failed)))
    }

    /// What each display shows now.
    pub fn displays(&self) -> Vec<Answer> {
        self.numbered_displays().map(|(number, display)| self.displayed(number, display)).collect()
    }

    pub(super) fn display_list(&self) -> Answer {
        let line = |(number, display): (usize, &Display)| format!("display {number} of {}", printable(&display.text));
        Answer::sentences_or(self.numbered_displays().map(line).collect(), "there are no displays")
    }
}
