//! The phases that a view's draws are sorted into.

/// A group of draws that one pass draws. The variants are in the order of drawing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Phase {
    /// Opaque surfaces and cut-outs, which write depth.
    Opaque,
    /// The sky and its panels. They come second so that only the uncovered pixels are shaded.
    Background,
    /// Translucent surfaces, in any order.
    Transparent,
}

/// A draw's place within its phase. The lower goes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum DrawOrder {
    /// Batches go from near to far, so that they hide each other early. This is a distance's bits.
    Batch(u32),
    /// Single shapes follow the file, so that of two faces in one plane the later shows.
    Shape(u32),
    /// Meshes that are no shapes go in the order that their drawable gave them.
    Transient(u32),
}

impl DrawOrder {
    /// The bits of a float that is not negative sort as the float does.
    pub fn at_distance(distance: f32) -> Self {
        Self::Batch(distance.to_bits())
    }
}
