//! A bounding-volume hierarchy over numbered items: triangles in a mesh, or shapes in a world.

use glam::DVec3;
use rayon::prelude::*;

use super::{Bounds, Ray};

const LEAF_SIZE: usize = 8;

/// A linear BVH: items in Morton order under a complete binary tree, which takes one sort to build
/// and stores no links.
#[derive(Debug, Default)]
pub struct Bvh {
    items: Vec<u32>,
    /// The root is node 1; node n has the children 2n and 2n + 1; the second half are the leaves.
    nodes: Vec<Bounds>,
}

impl Bvh {
    pub fn build(items: Vec<u32>, bounds: impl Fn(u32) -> Bounds + Sync) -> Self {
        let items = Self::spatial_order(items, &bounds);
        let leaves = items.len().div_ceil(LEAF_SIZE).next_power_of_two();
        let mut nodes = vec![Bounds::EMPTY; 2 * leaves];
        let filled = nodes[leaves..]
            .par_iter_mut()
            .zip(items.par_chunks(LEAF_SIZE))
            .with_min_len(1024);
        filled.for_each(|(leaf, items)| *leaf = items.iter().map(|&item| bounds(item)).collect());
        for node in (1..leaves).rev() {
            nodes[node] = nodes[2 * node].union(nodes[2 * node + 1]);
        }
        Self { items, nodes }
    }

    /// Sorts items along the Morton curve, so that neighbours in the list are neighbours in space.
    pub fn spatial_order(items: Vec<u32>, bounds: impl Fn(u32) -> Bounds + Sync) -> Vec<u32> {
        const CELLS: f64 = ((1 << 21) - 1) as f64;
        let centers = items.iter().map(|&item| bounds(item).center());
        let all = Bounds::around(centers.filter(|center| center.is_finite()));
        let scale = CELLS / all.size().max_element();
        let keyed = items.par_iter().with_min_len(4096);
        let mut keyed: Vec<_> = keyed
            .map(|&item| (morton((bounds(item).center() - all.min) * scale), item))
            .collect();
        keyed.par_sort_unstable();
        keyed.into_iter().map(|(_, item)| item).collect()
    }

    /// Offers `hit` the items that the ray may meet before `limit`, roughly nearest first.
    /// `hit` gives the distance to a nearer hit, which becomes the limit.
    pub fn cast(&self, ray: &Ray, mut limit: f64, mut hit: impl FnMut(u32, f64) -> Option<f64>) {
        let entry = |node: usize| {
            let bounds = self.nodes.get(node).filter(|bounds| !bounds.is_empty())?;
            Some((ray.enters(bounds)?, node))
        };
        let mut pending = smallvec::SmallVec::<[(f64, usize); 32]>::from_iter(entry(1));
        while let Some((distance, node)) = pending.pop() {
            if distance > limit {
                continue;
            }
            if let Some(items) = self.leaf(node) {
                items
                    .iter()
                    .for_each(|&item| limit = hit(item, limit).unwrap_or(limit));
            } else {
                let left = entry(2 * node);
                let right = entry(2 * node + 1);
                let far_first = if left < right {
                    [right, left]
                } else {
                    [left, right]
                };
                pending.extend(far_first.into_iter().flatten());
            }
        }
    }

    /// Visits at least every item that overlaps `region`.
    pub fn near(&self, region: &Bounds, mut visit: impl FnMut(u32)) {
        let mut pending = smallvec::SmallVec::<[usize; 32]>::from_slice(&[1]);
        while let Some(node) = pending.pop() {
            let bounds = self.nodes.get(node);
            if bounds.is_some_and(|bounds| bounds.intersects(region)) {
                match self.leaf(node) {
                    Some(items) => items.iter().copied().for_each(&mut visit),
                    None => pending.extend([2 * node, 2 * node + 1]),
                }
            }
        }
    }

    fn leaf(&self, node: usize) -> Option<&[u32]> {
        self.items
            .chunks(LEAF_SIZE)
            .nth(node.checked_sub(self.nodes.len() / 2)?)
    }
}

/// Interleaves the low 21 bits of three coordinates.
fn morton(cell: DVec3) -> u64 {
    const STEPS: [(u32, u64); 5] = [
        (32, 0x001f_0000_0000_ffff),
        (16, 0x001f_0000_ff00_00ff),
        (8, 0x100f_00f0_0f00_f00f),
        (4, 0x10c3_0c30_c30c_30c3),
        (2, 0x1249_2492_4924_9249),
    ];
    let spread = |part: f64| {
        STEPS.iter().fold(part as u64, |bits, &(shift, mask)| {
            (bits | bits << shift) & mask
        })
    };
    spread(cell.x) | spread(cell.y) << 1 | spread(cell.z) << 2
}
