//! How much a world may ask for.

/// The bounds on what one world may use. The defaults lie well above real files.
///
/// Past one, the offending part is left out with an error that names the limit. A main file of too many bytes is refused.
///
/// ```
/// let mut options = vantage::Options::default();
/// options.limits.nodes = 10_000;
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// The bytes in one file, after decompression. A limit above 4 GB counts as 4 GB.
    pub bytes: usize,
    /// The depth to which nodes nest in one file.
    pub depth: usize,
    /// The nodes in a world, with prototypes, Inlines and USE expanded.
    pub nodes: usize,
    /// The depth to which Inlines nest.
    pub inline_depth: usize,
    /// The Inlines that are loaded at one time.
    pub inlines: usize,
    /// The pixels in one image.
    pub pixels: usize,
    /// The vertices that one node generates from less data, as an Extrusion or a NURBS surface
    /// does.
    pub vertices: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            bytes: 1 << 30,
            depth: 10_000,
            nodes: 3_000_000,
            inline_depth: 64,
            inlines: 100_000,
            pixels: 1 << 27,
            vertices: 4_000_000,
        }
    }
}

/// In a world that is past its limit of nodes, USE shows each node at most this often, so that
/// there is room for the others.
pub(crate) const MAX_USES_OVER_LIMIT: usize = 64;

/// Describes a limit for a message, with the command-line flag that raises it.
pub(crate) fn past(amount: usize, unit: &str, flag: &str) -> String {
    format!("the limit of {amount} {unit} (--max-{flag})")
}
