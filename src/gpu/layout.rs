//! Every record and constant that the CPU and the shaders share.
//!
//! ```text
//! uploaded, per chunk     parts    up to 32 spans of one curve: an origin, a stroke, a basis
//!                         points   f32 offsets from their part's origin, with weights
//!                         data     matrices, knots, styles and measures, as words
//! made by [spans]         spans    per span, a header and 2, 4 or 6 homogeneous Bézier points
//! or for many polylines   vertices the points again, in place of both, which a view reads directly
//! per view and chunk      span_counts, and patches: spans that f32 cannot hold, cut by the CPU
//! per page of a chunk     vertices, parameters, arc_lengths, indirect_args
//! ```
//!
//! An origin is the sum of two f32, chosen so that the sum is exact. The subtraction of the view's
//! origin then loses nothing, wherever in the world a part lies.

use bytemuck::{Pod, Zeroable};
use glam::{DVec3, Vec3};

use crate::stroke::shared::{shared_constants, shared_records};
pub use crate::stroke::{
    layout::*,
    shared::{field, flag_if, with_field},
};

/// These and the strokes' constants, as WGSL.
pub fn all_wgsl_constants() -> String {
    wgsl_constants() + &crate::stroke::layout::wgsl_constants()
}

shared_constants! {
    WORKGROUP: u32 = 64;
    /// For stages with a thread per vertex, which need fewer groups.
    WIDE_WORKGROUP: u32 = 256;
    /// The spans that one thread of the scan sums.
    SCAN_BLOCK: u32 = 32;
    /// The words that hold the sums of one block of the scan.
    BLOCK_WORDS: u32 = 4;
    /// The steps of one span that one thread writes in a row.
    EMIT_SLICE: u32 = 64;
    /// The most threads that share one span.
    MOST_SLICES: u32 = 32;
    /// Enough to fill a GPU's lanes, and few enough that llvmpipe clips them cheaply.
    SEGMENTS_PER_INSTANCE: u32 = 128;
    /// How many segments without length a stroke skips, each way, to find its neighbour.
    FURTHEST_NEIGHBOUR: u32 = 128;
    /// How many segments a stroke looks past for a cap that is less than a pixel away.
    TAIL_STEPS: u32 = 16;
    /// Bounds the error of a vertex, as a share of its part's extent.
    ROUNDING: f32 = 2e-6;
    /// The entries that one thread of the sort takes.
    SORT_BLOCK: u32 = 8;
    /// The slots among which one thread chooses a band's segments.
    SLOT_GROUP: u32 = 256;
    /// The slots that one capsule bounds, on average.
    CLUSTER: u32 = 8;
    /// The most windows of depth in which a tile is drawn.
    ROUNDS: u32 = 5;
    /// No segment has this level of depth, or a greater one.
    END_LEVEL: u32 = 0xffff;
    /// The widths, and the heights, of the boxes of tiles for which a round tabulates its windows.
    BOX_CLASSES: u32 = 6;
    /// A thread of `bound` takes one word of the mask, but so many on a software driver, whose workgroups are dear.
    SOFTWARE_WORDS: u32 = 8;
    /// The side in pixels of the survey's cells of ink, and what it counts for one covered pixel.
    INK_CELL: u32 = 16;
    INK_UNIT: f32 = 4.0;
    /// The most segments that are each binned by a whole workgroup.
    MOST_LARGE_SEGMENTS: u32 = 256;
    /// The side in pixels of the squares in which the packed picture is stored.
    PACKED_BLOCK: u32 = 64;
    /// In the link of a vertex that merging has dropped.
    LINK_DROPPED: u32 = 1 << 31;
    /// `ChunkCounts::share` when every vertex is kept.
    WHOLE_SHARE: u32 = u32::MAX;
    /// Parameters within a span are 32-bit fractions, and this stands for 1.
    LAST_PARAMETER: u32 = u32::MAX;

    /// The side in pixels of what one workgroup adds to a density's histogram.
    HISTOGRAM_SQUARE: u32 = 128;
    DENSITY_LINEAR: u32 = 0;
    DENSITY_LOG: u32 = 1;
    DENSITY_EQUALIZED: u32 = 2;

    VIEW_PERSPECTIVE: u32 = 1;
    /// Vertices stay offsets from their part's origin, for reading back.
    VIEW_LOCAL: u32 = 1 << 1;
    /// It is parallel, and its x and y have different scales.
    VIEW_STRETCHED: u32 = 1 << 2;

    // `Vertex::flags`, which a span's header holds too. The first two are the index of its part, and of
    // its span within the part.
    VERTEX_PART: u32 = 0xffff;
    VERTEX_SPAN: u32 = 0x3ff << 16;
    /// It ends a strip, so no segment starts at it.
    VERTEX_LAST: u32 = 1 << 26;
    /// A span of the curve starts at it.
    VERTEX_CORNER: u32 = 1 << 27;
    VERTEX_GHOST: u32 = 1 << 28;
    VERTEX_PATCHED: u32 = 1 << 29;
    VERTEX_RATIONAL: u32 = 1 << 30;
    /// The span is a single point.
    VERTEX_POINT: u32 = 1 << 31;

    // `Part::spans`.
    SPANS_SKIPPED: u32 = 0x3ff << 16;
    SPANS_KIND: u32 = 3 << 26;
    SPANS_DEGREE: u32 = 7 << 28;
    /// Bézier points, of which neighbouring spans share one. With `PART_PIECES`, data: a node per span.
    KIND_BEZIER: u32 = 0;
    /// Data: the step, and a row of the matrix for each Bézier point.
    KIND_MATRIX: u32 = 1;
    /// Data: alpha.
    KIND_CATMULL_ROM: u32 = 2;
    /// Data, per span: its first point, and its 2·degree knots with its own interval as 0 to 1.
    KIND_KNOTS: u32 = 3;
    /// A live part's data starts with the index of its first point, and its curve's point count.
    LIVE_RECORD: u32 = 2;

    // `Part::flags`, beside its stroke's.
    PART_SPAN_COUNT: u32 = 0x7ff;
    PART_HIDDEN: u32 = 1 << 15;
    /// Tessellated but not drawn, so that the spans beside a seam or a chunk's edge have neighbours.
    PART_GHOST: u32 = 1 << 16;
    PART_CONTINUES: u32 = 1 << 17;
    PART_RATIONAL: u32 = 1 << 18;
    /// Its spans are pieces of one span of the curve, each named by its node in a heap of halvings.
    PART_PIECES: u32 = 1 << 19;
    PART_LIVE: u32 = 1 << 20;
    PART_CLOSED: u32 = 1 << 21;
    /// Triangles cannot draw its stroke.
    PART_NEEDS_TILES: u32 = 1 << 26;

    // A measure record: where a part lies along its curve.
    MEASURE_SPAN_COUNT: u32 = 0;
    MEASURE_DASH_OFFSET: u32 = 1;
    MEASURE_BEFORE: u32 = 2;
    MEASURE_AFTER: u32 = 3;
    /// The centre and radius of a ball round the curve.
    MEASURE_BALL: u32 = 4;
    /// The curve's parameter, from 0 to 1, at each end of the part's spans.
    MEASURE_BREAKS: u32 = 8;

    // The word that says where a channel of a part is in the table of values. Each kind past the linear
    // one has one more cubic for each span.
    TRACK_KIND: u32 = 0x7f;
    TRACK_START: u32 = !0x7f;
    TRACK_CONSTANT: u32 = 0;
    TRACK_LINEAR: u32 = 1;
    /// The colour, the width, both ends of six ranges, and six planes.
    MOST_RULES: u32 = 20;
    // `ValueRule::channel`, for a rule that has none.
    RULE_POSITION: u32 = 0x100;
    RULE_NONE: u32 = 0x101;
    MOST_VALUE_STEPS: f32 = crate::stroke::mapping::MOST_STEPS as f32;
    SHORTEST_VALUE_STEP: f32 = crate::stroke::mapping::SHORTEST_STEP as f32;

    // `Piece::flags`.
    PIECE_QUINTIC: u32 = 1;
    PIECE_RATIONAL: u32 = 1 << 1;
    PIECE_GAP_PRECEDES: u32 = 1 << 2;
    PIECE_GAP_FOLLOWS: u32 = 1 << 3;
    PIECE_STRIDE: u32 = (size_of::<Piece>() / 16) as u32;
}

shared_records! {
    /// All that a camera move uploads. In perspective, w and depth are in units of the near distance.
    ViewUniform {
        screen_from_view: [[f32; 4]; 4],
        clip_z: [f32; 4],
        origin_high: [f32; 3],
        /// It is always 1. A product with it keeps fast-math from regrouping the differences of split origins.
        one: f32,
        origin_low: [f32; 3],
        tolerance: f32,
        half_size: [f32; 2],
        centre: [f32; 2],
        near: f32,
        far: f32,
        pixels_per_unit: f32,
        scale_factor: f32,
        /// 0 under a tolerance.
        segments: u32,
        flags: u32,
        automatic_color: u32,
        chunk_count: u32,
        depth_bias: f32,
        /// How much nearer colour is tested than depth is written, as a share of the depth.
        depth_tie: f32,
        budget: f32,
        /// The world length of one unit of w.
        depth_unit: f32,
        /// Spans are culled past so many pixels left of the centre, below it, right of it and above it.
        kept: [f32; 4],
    }

    /// The range of a chunk's vertices that one page stores: those that it draws, and some of their
    /// neighbours on either side.
    PageInfo {
        chunk: u32,
        span_count: u32,
        first_stored: u32,
        stored: u32,
        first_drawn: u32,
        drawn: u32,
        /// 1 while the chunk is counted, when there is no page yet.
        counting: u32,
        /// 1 if its vertices are its chunk's own, which are offsets from their part's origin.
        is_direct: u32,
    }

    Part {
        origin_high: [f32; 3],
        color: u32,
        origin_low: [f32; 3],
        width: f32,
        first_point: u32,
        spans: u32,
        data: u32,
        style: u32,
        flags: u32,
        /// 0 unless the stroke depends on the place along the curve.
        measure: u32,
        /// The furthest that the stroke extends from the curve, in its own units.
        reach: f32,
        /// The radius of a ball about the origin that holds the part.
        extent: f32,
        /// What coverage is multiplied by, unrounded.
        alpha: f32,
        coat: u32,
        /// The index in its chunk of its first span.
        first_span: u32,
        unused: u32,
    }

    /// The vertices that one chunk needs in one view, and gets. The CPU writes only the capacity.
    ChunkCounts {
        capacity: u32,
        /// The vertices for one segment per span.
        minimum: u32,
        /// The further vertices that the quality calls for.
        extra: u32,
        /// Spans outside the view.
        culled: u32,
        /// The most extra vertices of a span with equal steps.
        longest: u32,
        /// Spans that are left to the walk.
        walked: u32,
        /// How many of the extra vertices are kept, as a 32-bit fraction.
        share: u32,
        /// The vertices that are written.
        total: u32,
    }

    Vertex {
        position: [f32; 3],
        flags: u32,
    }

    /// Where a segment starts along its curve, and its length, in its stroke's units.
    SegmentArcLength {
        /// The arc length within the dash pattern.
        phase: f32,
        from_start: f32,
        to_end: f32,
        length: f32,
        /// The curve's parameter at both ends, from 0 to 1.
        t: [f32; 2],
    }

    /// The arguments of a page's indirect dispatches, and of its draws as lines and as triangles.
    IndirectArgs {
        emit: [u32; 3],
        walk: [u32; 3],
        per_vertex: [u32; 3],
        line_list: [u32; 4],
        triangles: [u32; 4],
    }

    /// The pixels that the tile rasteriser draws, and its `Plan`.
    TileGrid {
        size: [u32; 2],
        tiles: [u32; 2],
        /// Of the viewport in its target.
        offset: [i32; 2],
        /// The viewport's row of pixels at which the grid starts.
        top: u32,
        piece: u32,
        /// 1 if the pool holds one band of the picture at a time.
        is_banded: u32,
        /// The entries of each half of their buffer.
        half: u32,
        most_per_tile: u32,
        /// How many tiles can keep their pixels from one round to the next.
        saved_tiles: u32,
        /// A level of depth is a key less the first, shifted. A bin of the survey is a level, shifted again.
        first_key: u32,
        level_shift: u32,
        bin_shift: u32,
        /// It is 0 without rounds.
        ink_bins: u32,
    }

    Tile {
        /// Where its list starts, which is a multiple of `SORT_BLOCK` from the turn's first tile.
        start: u32,
        length: u32,
        /// In its halves, the first level that this round draws, and the one after the last.
        window: u32,
        /// One more than its place among the saved pixels, or 0; and the first level that all its pixels hide.
        saved_and_floor: u32,
    }

    /// How a host's picture is resolved.
    ResolveTask {
        /// The levels at the ends of a density's colour map, if the options set them.
        range: [f32; 2],
        has_range: u32,
        density: u32,
        occlusion: f32,
        /// The side in pixels of the cells of occlusion's first grid.
        finest: f32,
        unused: [u32; 2],
    }

    /// The work of one of the rasteriser's dispatches.
    RasterTask {
        /// A range of slots. There is one for each vertex, and another for its mark.
        first_slot: u32,
        slots: u32,
        /// Which pass or round of its stage this is.
        number: u32,
        /// Where the chunk's records start in the table of styles.
        styles: u32,
        /// The rows of one of binning's strips, the threads that set up a page's share of a band, or the
        /// workgroups of earlier sheets.
        stride: u32,
        /// The sum at which a scan cuts, or the places in the pool.
        capacity: u32,
        /// 1 for the dispatch that bins the large segments.
        shares_large: u32,
        /// The vertices that the page stores before the first that it draws.
        halo: u32,
    }

    /// How far a picture has got. Tiles are numbered in row order. It starts as zeros, and only the GPU writes it.
    Progress {
        /// The tiles of the latest turn. All before `end` are done once that is.
        first: u32,
        end: u32,
        /// The entries of the latest turn, and a bound on its longest list.
        turn_entries: u32,
        turn_longest: u32,
        /// The tile after the latest band, and how many segments that has.
        band_end: u32,
        band_segments: u32,
        /// The entries and the turns of this round so far.
        round_entries: u32,
        round_turns: u32,
        /// The tiles that go on to a later round.
        unfinished_tiles: u32,
        /// Those that asked for a place for their pixels, with or without success.
        saving_tiles: u32,
        /// The most entries that any round has counted, and the longest list.
        entries: u32,
        longest: u32,
        /// The segments near one tile, if the pool cannot hold them; otherwise 0.
        crowded: u32,
        /// The most turns that any round has called for.
        turns: u32,
        /// The segments of all bands so far.
        set_up: u32,
        /// 1 once the whole picture is drawn, from whole lists.
        fits: u32,
    }

    /// A `Rule`, for positions from the view's origin and for numbers as a chunk's table has them.
    ValueRule {
        normal: [f32; 3],
        channel: u32,
        zero: f32,
        gain: f32,
        base: f32,
        fineness: f32,
    }

    /// A `Mapping`. Its rules are for the colour, the width, and then the cuts.
    ValueRules {
        axis_fineness: [f32; 3],
        channels: u32,
        widths: [f32; 2],
        count: u32,
        unused: u32,
        rules: [ValueRule; MOST_RULES as usize],
    }

    PickQuery {
        pixel: [f32; 2],
        radius: f32,
        page: u32,
    }

    PickResult {
        rank: u32,
        /// One more than the segment's slot.
        slot: u32,
        flags: u32,
        distance: f32,
        position: [f32; 3],
        fraction: f32,
        parameters: [u32; 2],
        unused: [u32; 2],
    }
}

/// A visible piece of a patched span. The shaders read it as nine vectors.
///
/// The patch buffer starts with the number of patched spans, then for each in order its index, the
/// vector at which its pieces start, and their number.
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(C)]
pub struct Piece {
    pub shift: [f32; 3],
    pub flags: u32,
    pub parameters: [u32; 2],
    pub phase: f32,
    pub rounding: f32,
    pub from_start: f32,
    pub to_end: f32,
    pub unused: [u32; 2],
    pub points: [[f32; 4]; 6],
}

impl Part {
    pub fn origin(&self) -> DVec3 {
        Vec3::from(self.origin_high).as_dvec3() + Vec3::from(self.origin_low).as_dvec3()
    }

    pub fn has(&self, flag: u32) -> bool {
        self.flags & flag != 0
    }

    pub fn span_count(&self) -> u32 {
        field(self.flags, PART_SPAN_COUNT)
    }

    pub fn curved_span_count(&self) -> u32 {
        if field(self.spans, SPANS_DEGREE) > 1 { self.span_count() } else { 0 }
    }
}

impl TileGrid {
    pub fn tile_count(&self) -> u32 {
        self.tiles[0] * self.tiles[1]
    }

    pub fn has_rounds(&self) -> bool {
        self.ink_bins != 0
    }
}

impl ChunkCounts {
    pub fn wanted(&self) -> u32 {
        self.minimum + self.extra
    }
}

/// Two f32 vectors whose sum is near `point`, and that sum.
pub fn split_origin(point: DVec3) -> ([f32; 3], [f32; 3], DVec3) {
    let high = point.as_vec3();
    let low = (point - high.as_dvec3()).as_vec3();
    (high.into(), low.into(), high.as_dvec3() + low.as_dvec3())
}

/// The parameters that a node in a heap of halvings covers. Node 1 is the whole span.
pub fn node_range(node: u32) -> [f64; 2] {
    let level = f64::from(1u32 << node.ilog2());
    [f64::from(node) / level - 1.0, (f64::from(node) + 1.0) / level - 1.0]
}

/// A parameter as the shaders store it, from 0 to 1.
pub fn unit_parameter(fixed: u32) -> f64 {
    if fixed == LAST_PARAMETER { 1.0 } else { f64::from(fixed) / 4_294_967_296.0 }
}
