// The per-pixel linked lists of order-independent transparency.

import package::view::view;

struct Fragment {
    color: u32,
    depth: f32,
    // The next fragment's number, above four bits for the samples that this one covers. Number 0 ends a list.
    link: u32,
}

struct Heads {
    used: atomic<u32>,
    first: array<atomic<u32>>,
}

@group(2) @binding(0) var<storage, read_write> heads: Heads;
@group(2) @binding(1) var<storage, read_write> fragments: array<Fragment>;

fn pixel_number(position: vec2f) -> u32 {
    return u32(position.y) * u32(view.size.x) + u32(position.x);
}
