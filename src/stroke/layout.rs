//! The records and constants of strokes on the screen, which the CPU's rasteriser and the shaders share.
//!
//! Pixels count right and down from the viewport's top left corner. "Along" is a segment's direction,
//! and "across" is a quarter turn from it, from x towards y. Pairs are for its start and its end.

use super::shared::{shared_constants, shared_records};

shared_constants! {
    /// The side of a tile, in pixels.
    TILE: u32 = 8;
    SOFT_EDGE: f32 = crate::view::Margin::SOFT_EDGE as f32;
    /// As a share of the arrowhead's length.
    ARROW_HALF_WIDTH: f32 = crate::Stroke::ARROW_HALF_WIDTH;
    /// An arrowhead gets the tolerance of a flat cap whose width is this share of its reach.
    HEAD_SHARE: f32 = 0.8;
    /// The size of a vertex mark, in logical pixels.
    MARK_SIZE: f32 = 5.0;
    /// Keeps a stroke in world units finite where it passes the eye, in pixels.
    WIDEST: f32 = 1e8;
    /// The widest thin stroke, in logical pixels.
    THIN_WIDTH: f32 = 2.5;
    /// The widest stroke whose joins all look round, and whose lighting is even across it.
    HAIRLINE_WIDTH: f32 = 1.0;
    /// How far past its radius a segment can cover a pixel's centre.
    FRINGE: f32 = 0.71;
    /// The same for a thin one, whose filter reaches at most the root of 5/16.
    THIN_FRINGE: f32 = 0.56;
    /// The tangent of half the sharpest turn that a wide stroke takes as part of a smooth curve.
    SMOOTH_TURN: f32 = 0.15;
    /// A round dash that is drawn as a capsule paints a little of its neighbour in its own colour, which would show on a
    /// greater radius.
    GREATEST_DASH_RADIUS: f32 = 4.0;
    /// Where dashes with butt caps and their gaps are at least so many pixels long, only the nearest covers a pixel.
    LEAST_FLAT_DASH: f32 = 1.5;
    /// A tube runs smoothly through a joint whose cosine on the screen is greater than this.
    SMOOTH_COSINE: f32 = 0.8;
    /// The most by which a tube's normal is turned along it at a joint or a cap, as a share of its radius.
    TUBE_LEAN: f32 = 0.25;
    /// A tube's surface takes its radius to grow by at most this share of its length, or one ball would hold the others.
    TUBE_WIDENING: f32 = 0.95;
    /// The longest run of spans within which a polyline's points are merged.
    MERGE_RUN: u32 = 32;
    /// A step of less than this share of the pixel coordinates has no direction that f32 can tell.
    NO_DIRECTION: f32 = 1.0 / 524_288.0;
    /// A stroke whose cosine with the line of sight is greater shows its cross-section where it is cut.
    STEEP_COSINE: f32 = std::f32::consts::FRAC_1_SQRT_2;
    /// Two thin segments are cut along the bisector of their joint if that looks round. The tangent of half the turn
    /// is at most this, and the corner overshoots the disc by at most so many pixels.
    CUT_TILT: f32 = 0.6;
    CUT_OVERSHOOT: f32 = 0.12;
    /// Up to this tangent, a cut may lie within the reach of the next joint's disc.
    SLIGHT_TILT: f32 = 0.05;
    /// In a density a broad stroke's disc would add its ink to many segments, so its joints are cut more readily.
    BROAD_OVERSHOOT: f32 = 0.5;
    BROAD_SLIGHT_TILT: f32 = 0.15;
    /// Below this cosine a stroke turns back on itself, and the joint has a tilt that no rule accepts.
    REVERSAL_COSINE: f32 = -0.999999;
    REVERSAL_TILT: f32 = 1e3;
    /// A pixel that lets through less than this, which is half a level of eight bits, is opaque.
    OPAQUE_BELOW: f32 = 1.0 / 512.0;
    /// The coverage from which an opaque stroke hides what lies behind a pixel.
    SOLID_COVERAGE: f32 = 0.998;
    /// Depths that differ by fewer pixel widths than this are a tie.
    DEPTH_TIE: f32 = 1.0 / 32.0;
    /// A thin segment's key in a tile is the depth of its line there, up to this many pixel widths past its own. Strands that
    /// run side by side are then compared at one place, wherever their vertices lie.
    KEY_LEAD: f32 = 2.0;
    /// No tie spans more pixel widths in depth than this.
    GREATEST_TIE: f32 = 5.0;
    /// The colours of a colour map's table.
    PALETTE_LEN: u32 = 256;

    // A stroke's flags. The bits between them are left to `Part::flags` and `SegmentDetail::flags`.
    STROKE_CAP: u32 = 3 << 11;
    STROKE_JOIN: u32 = 3 << 13;
    STROKE_WORLD_UNITS: u32 = 1 << 22;
    STROKE_AUTOMATIC_COLOR: u32 = 1 << 23;
    STROKE_BY_DIRECTION: u32 = 1 << 24;
    STROKE_OPAQUE: u32 = 1 << 25;
    STROKE_CROSSES: u32 = 1 << 27;
    /// Its colour or width changes along the curve.
    STROKE_VARIES: u32 = 1 << 28;
    /// It has flat caps or corners.
    STROKE_ANGULAR: u32 = 1 << 29;
    STROKE_ARROW_START: u32 = 1 << 30;
    STROKE_ARROW_END: u32 = 1 << 31;
    STROKE_FLAGS: u32 = 0xffc0_7800;
    CAP_BUTT: u32 = 0;
    CAP_ROUND: u32 = 1;
    CAP_SQUARE: u32 = 2;
    JOIN_MITER: u32 = 0;
    JOIN_ROUND: u32 = 1;
    JOIN_BEVEL: u32 = 2;

    // A style record. Its lists are the colours, the widths, and each dash's start and end.
    // A table of them starts with an empty one, for plain strokes.
    STYLE_COLOR_COUNT: u32 = 0;
    STYLE_WIDTH_COUNT: u32 = 1;
    STYLE_DASH_COUNT: u32 = 2;
    STYLE_PERIOD: u32 = 3;
    STYLE_DUTY: u32 = 4;
    STYLE_MITER_LIMIT: u32 = 5;
    STYLE_ARROW_SIZE: u32 = 6;
    STYLE_ARROW_INSET: u32 = 7;
    STYLE_CROSS_SIZE: u32 = 8;
    /// It is 1 if the dashes are in world units and the width is in pixels.
    STYLE_WORLD_DASHES: u32 = 9;
    STYLE_LISTS: u32 = 10;

    // `Segment::shape`. Its low half holds a signed 8-bit fraction for each end: a thin segment's tilt,
    // or a wide one's overhang as a share of its radius. For a cross it is the lesser size over the greater.
    SHAPE_KIND: u32 = 7 << 16;
    SHAPE_ROUND_START: u32 = 1 << 19;
    SHAPE_ROUND_END: u32 = 1 << 20;
    /// The segment before has drawn the disc at its start.
    SHAPE_AFTER_DISC: u32 = 1 << 21;
    /// It has a `SegmentDetail`.
    SHAPE_DETAILED: u32 = 1 << 22;
    /// Its colour is a place in the colour map at each end, as the upper halves of two floats.
    SHAPE_MAPPED: u32 = 1 << 23;
    /// The fractions are the square roots of its tilts, since a broad stroke shows a small error in them.
    SHAPE_BROAD: u32 = 1 << 24;
    /// On the GPU, which short cut of shaders/raster/linear.wesl its detail is for; or 0.
    SHAPE_LINEAR: u32 = 3 << 25;
    LINEAR_THIN: u32 = 1;
    LINEAR_ROUND: u32 = 2;
    /// It has butt caps, and no corner.
    LINEAR_STRIP: u32 = 3;
    SEGMENT_NONE: u32 = 0;
    /// Thin, of one width and colour, and cut straight at both ends.
    SEGMENT_BAND: u32 = 1;
    /// Any other thin segment. The coverages of a curve's thin segments add up.
    SEGMENT_THIN: u32 = 2;
    /// Any style. Of a curve's wide segments, the greatest coverage counts.
    SEGMENT_WIDE: u32 = 3;
    SEGMENT_CROSS: u32 = 4;
    /// One pixel for each step along the longer axis.
    SEGMENT_ALIASED: u32 = 5;

    // `SegmentDetail::flags`, beside the stroke's. The flag for the end is twice that for the start.
    /// A span of the curve starts at that joint.
    DETAIL_CORNER: u32 = 1;
    /// The stroke ends there.
    DETAIL_CAP: u32 = 1 << 2;
    /// It is clipped there, and so has a butt cap.
    DETAIL_CLIPPED: u32 = 1 << 4;
    /// A closed curve starts afresh there.
    DETAIL_SEAM: u32 = 1 << 6;
    /// A dash runs over the seam.
    DETAIL_SEAM_JOINED: u32 = 1 << 8;
    /// It draws the whole discs at its ends, and leaves no part of them to its neighbours.
    DETAIL_CAPSULE: u32 = 1 << 9;
    /// Its colour comes from the colour map.
    DETAIL_MAPPED: u32 = 1 << 10;
    /// Its width comes from a value, and so is linear in the world and not on the screen.
    DETAIL_MAPPED_WIDTH: u32 = 1 << 15;
    /// Its style has a list of colours.
    DETAIL_GRADIENT: u32 = 1 << 16;

    /// A pixel with less paint than this plays no part in a density or in occlusion.
    FAINT: f32 = 1.0 / 512.0;
    /// The levels at which a density is ranked are the floats with these bits and steps: 32 to each doubling, from 2^-31.
    KNOTS: u32 = 2048;
    FIRST_KNOT: u32 = 96 << 23;
    KNOT_SHIFT: u32 = 18;
    /// A pixel's area is counted as its coverage times this, plus 1, rounded down.
    KNOT_WEIGHT: f32 = 7.5;
    /// The share of the inked area that lies below a density's colour map, unless that is linear.
    LOWEST_SHARE: f32 = 0.01;
    /// The grids in which occlusion looks, each with cells of twice the side.
    OCCLUSION_LEVELS: u32 = 6;
    /// How many cells in front of a pixel paint starts to shade it, and how many it fades.
    OCCLUSION_SOFTNESS: f32 = 0.4;
    OCCLUSION_REACH: f32 = 8.0;
    /// By how much each grid counts more than the one before, which brings out the large shapes.
    OCCLUSION_GROWTH: f32 = 0.4;
    /// Under a cover of c, at full strength, a colour is divided by 1 + c (1 + c) times this.
    OCCLUSION_GAIN: f32 = 0.24;
    /// Hair passes light on from strand to strand, so each channel is spared this share of that, times the root of its colour.
    HAIR_SCATTERING: f32 = 0.9;

    SHADING_FLAT: u32 = 0;
    SHADING_TUBES: u32 = 1;
    SHADING_HAIR: u32 = 2;
    /// Stands for a value that a curve lacks.
    MISSING: f32 = -1e30;
}

shared_records! {
    /// How a view orders and lights its segments.
    ///
    /// Depth is kept as nearness, which is linear on the screen: 1/w in perspective, and in a parallel
    /// view the distance in pixels towards the eye.
    RasterFrame {
        /// The world's directions that point right, down and towards the eye. A stretched view shortens one of the first two.
        right: [f32; 3],
        /// Nearness per world unit in a parallel view. It is 0 where depth plays no part.
        nearness_scale: f32,
        down: [f32; 3],
        /// The low bits of a nearness that its sort key drops in perspective.
        key_shift: u32,
        toward: [f32; 3],
        shading: u32,
        /// Towards the light, in those three directions.
        light: [f32; 3],
        /// How many pixels merged segments may stray from their points.
        merge_tolerance: f32,
        halfway: [f32; 3],
        /// The longest merged segment whose colour depends on its direction.
        shaded_merge_length: f32,
        /// Gives the depth buffer's value from a pixel's x, y, nearness and 1.
        depth_plane: [f32; 4],
        /// One pixel's width in depth is `nearness * per_pixel[0] + per_pixel[1]` of nearness.
        per_pixel: [f32; 2],
        /// The width in logical pixels of the greatest value, or 0 if no value sets the width.
        mapped_width: f32,
        /// In pixel widths towards the eye.
        depth_bias: f32,
        /// The pixel towards which lines run that point away from the eye.
        vanishing_point: [f32; 2],
        /// The least share of its path's length that a merged segment keeps.
        merge_share: f32,
        /// A polyline's points are merged within runs of this many spans, which is a power of two.
        merge_run: u32,
    }

    /// A segment on the screen: all that binning needs, and all of most thin ones.
    Segment {
        start: [f32; 2],
        direction: [f32; 2],
        length: f32,
        /// Half its width. With a detail, how far across it reaches.
        radius: f32,
        shape: u32,
        /// Red, green and blue in its low bytes.
        color: u32,
        alpha: f32,
        /// Segments with the same number are one coat of paint. Later curves have greater ones, and none has 0.
        coat: u32,
        nearness: [f32; 2],
    }

    /// The rest of a segment that is wide, or whose colour or width changes along it.
    SegmentDetail {
        /// Half its width in pixels, unless its style has a list of widths.
        radius: [f32; 2],
        /// Pixels per unit of its stroke, across it.
        unit: [f32; 2],
        /// The curve's parameter, from 0 to 1.
        t: [f32; 2],
        /// Places in the colour map.
        mapped: [f32; 2],
        /// How far past each end a cap lies; huge if that is more than a pixel.
        tails: [f32; 2],
        /// The slope of the curve's tangent against the segment.
        tilt: [f32; 2],
        /// The directions of its neighbours on the screen, as 16-bit fractions; 0 where there is none.
        neighbours: [u32; 2],
        /// The curve's direction in the world, as three 10-bit fractions.
        tangents: [u32; 2],
        /// Where it starts in the dash pattern. This and the next three are in the stroke's units.
        phase: f32,
        from_start: f32,
        to_end: f32,
        arc_length: f32,
        /// w at its end over w at its start.
        recession: f32,
        /// How many pixels nearer its end is than its start.
        rise: f32,
        /// Where its style record starts.
        style: u32,
        flags: u32,
    }

    /// What a curve's values make of a whole segment. They are linear along it in the world.
    SegmentValues {
        /// Places in the colour map, which runs from 0 to 1; or `MISSING`.
        mapped: [f32; 2],
        /// Widths in logical pixels; or `MISSING`.
        width: [f32; 2],
        /// The range of the segment, within 0 to 1, that no cut removes.
        kept: [f32; 2],
    }
}

impl SegmentValues {
    #[cfg(feature = "raster")]
    pub const NONE: Self = Self { mapped: [MISSING; 2], width: [MISSING; 2], kept: [0.0, 1.0] };
}
