//! What the listing shows: .LIST, .NOLOC, .NOCON, .NOMAC, .RDXO and `**`.

use super::Dg;
use crate::diagnostic::Parsed;
use crate::module::ListOptions;
use crate::syntax::Cursor;

/// The numbers that the pseudo-ops were last given. An expression can read them, so that a macro can put them back.
pub(super) struct ListSettings {
    pub(super) no_location: u16,
    pub(super) no_conditionals: u16,
    pub(super) no_macros: u16,
    pub(super) radix: u16,
}

impl Default for ListSettings {
    fn default() -> Self {
        ListSettings { no_location: 0, no_conditionals: 0, no_macros: 0, radix: 8 }
    }
}

impl Dg<'_> {
    /// Leaves a kind of line out of the listing, or with zero puts it back. Gives the number.
    pub(super) fn hide(&mut self, part: ListOptions, cursor: &mut Cursor<'_>) -> Parsed<u16> {
        let number = if cursor.at_end() { 1 } else { self.listed_constant(cursor)? };
        self.assembly.list_options.set(part, number == 0);
        Ok(number)
    }

    /// .LIST, which applies to its own line too.
    pub(super) fn list(&mut self, cursor: &mut Cursor<'_>) -> Parsed {
        let is_on = self.listed_constant(cursor)? != 0;
        self.set_list_option(ListOptions::LISTED, is_on);
        Ok(())
    }

    /// .RDXO. A listing can be in octal, decimal or hexadecimal, and stays in octal for any other radix.
    pub(super) fn set_list_radix(&mut self, cursor: &mut Cursor<'_>) -> Parsed {
        self.list_settings.radix = self.radix_field(cursor, 8)?;
        self.set_list_option(ListOptions::DECIMAL, self.list_settings.radix == 10);
        self.set_list_option(ListOptions::HEX, self.list_settings.radix == 16);
        Ok(())
    }

    fn set_list_option(&mut self, option: ListOptions, is_on: bool) {
        self.assembly.list_options.set(option, is_on);
        self.assembly.record.list_options.set(option, is_on);
    }

    /// Passes over `**` if it is next, and hides the line.
    pub(super) fn hide_marked_line(&mut self, cursor: &mut Cursor<'_>) {
        if cursor.skip_blanks().rest().starts_with("**") {
            cursor.take_while(|byte| byte == b'*');
            self.assembly.record.list_options -= ListOptions::LISTED;
        }
    }

    /// Takes `**` off the end of a statement if it is there, and hides the line.
    pub(super) fn hide_line_marked_at_end(&mut self, cursor: &mut Cursor<'_>) {
        let statement = { *cursor }.take_until(&[';']).trim_end();
        if let Some(before) = statement.strip_suffix("**").filter(|before| !before.ends_with('"')) {
            *cursor = cursor.within(cursor.at..cursor.at + before.len());
            self.assembly.record.list_options -= ListOptions::LISTED;
        }
    }
}
