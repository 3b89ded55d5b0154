//! A device's register as a debugger sees it, from outside the guest.

/// One register of a device. Looking at it in this way changes nothing.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DeviceRegister {
    /// The maker's name for it, such as `TKS` or `TTI`.
    pub name: &'static str,
    /// Its address on the PDP-11, or its device's code on the Nova.
    pub number: u16,
    /// What it is for.
    pub purpose: &'static str,
    /// What it holds.
    pub value: u16,
    /// The names of the flags that are set.
    pub flags: Vec<&'static str>,
}
