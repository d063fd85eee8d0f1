// Written by shaders/link. Do not edit.
pub static CULL_BAND: Shader = Shader { name: "cull/band", buffers: &[("boxes", Access::Read), ("grid", Access::Uniform), ("group_offsets", Access::Write), ("masks", Access::Write), ("progress", Access::Write), ("segments", Access::Write), ("task", Access::Uniform), ("tile_counts", Access::Write), ("workgroup_offsets", Access::Write)], switches: &[], body: &[
r"@group(0) @binding(0) var<storage> boxes: array<u32>;
@group(0) @binding(1) var<uniform> grid: records_TileGrid;
@group(0) @binding(2) var<storage, read_write> group_offsets: array<u32>;
@group(0) @binding(3) var<storage, read_write> masks: array<u32>;
@group(0) @binding(4) var<storage, read_write> progress: records_Progress;
@group(0) @binding(5) var<storage, read_write> segments: array<records_Segment>;
@group(0) @binding(6) var<uniform> task: records_RasterTask;
@group(0) @binding(7) var<storage, read_write> tile_counts: array<atomic<u32>>;
@group(0) @binding(8) var<storage, read_write> workgroup_offsets: array<u32>;
", r"@compute @workgroup_size(WIDE_WORKGROUP)
fn scan_workgroups(@builtin(local_invocation_index) lane: u32) {
 let range = min(vec2(lane, lane + 1u) * (task.stride / WIDE_WORKGROUP + 1u), vec2(task.stride));
 var sum = 0u;
 for (var index = range.x; index < range.y; index++) {
  sum += workgroup_offsets[index];
 }
 var offset = scanned(lane, sum);
 for (var index = range.x; index < range.y; index++) {
  let count = workgroup_offsets[index];
  workgroup_offsets[index] = offset;
  offset += count;
 }
 if lane == WIDE_WORKGROUP - 1u {
  progress.band_segments = min(offset, task.capacity);
  progress.set_up += progress.band_segments;
  group_offsets[task.slots / SLOT_GROUP] = min(offset, task.capacity);
 }
}
", r"@compute @workgroup_size(WORKGROUP)
fn count_begun(@builtin(global_invocation_id) id: vec3u) {
 for (var walk = walk_over(0u, id.x, progress.end > 0u); is_walking(walk); ) {
  let slot = next_boxed(&walk);
  let sides = boxes_unpacked_box(boxes[slot], boxes_cell_shift());
  let tile = next_tile(sides);
  let goes_on = slot != NO_SLOT && tile != boxes_NO_TILE;
  sift(&walk, slot, goes_on, 0u);
  if goes_on && tile != sides.y * grid.tiles.x + sides.x {
   atomicAdd(&tile_counts[tile], 1u);
  }
 }
}
", r"@compute @workgroup_size(WORKGROUP)
fn count_chosen(@builtin(global_invocation_id) id: vec3u, @builtin(local_invocation_index) lane: u32) {
 var count = 0u;
 var walk = walk_over(0u, id.x, true);
 for (; takes_all() && walk.word < walk.end; walk.word++) {
  count += countOneBits(masks[walk.word]);
 }
 while (is_walking(walk)) {
  let slot = next_boxed(&walk);
  let is_chosen = slot != NO_SLOT && next_tile(boxes_unpacked_box(boxes[slot], boxes_cell_shift())) < progress.band_end;
  sift(&walk, slot, is_chosen, task.slots / 32u);
  count += u32(is_chosen);
 }
 let offset = scanned(lane, count);
 if id.x < task.slots / SLOT_GROUP {
  group_offsets[task.first_slot / SLOT_GROUP + id.x] = offset;
 }
 if lane == WORKGROUP - 1u {
  workgroup_offsets[task.stride + id.x / WORKGROUP] = offset + count;
 }
}
", r"@compute @workgroup_size(WORKGROUP)
fn note_chosen(@builtin(global_invocation_id) id: vec3u) {
 if id.x >= task.slots / SLOT_GROUP {
  return;
 }
 let group = task.first_slot / SLOT_GROUP + id.x;
 var place = min(workgroup_offsets[task.stride + id.x / WORKGROUP] + group_offsets[group], task.capacity);
 group_offsets[group] = place;
 let mask = select(task.slots / 32u, 0u, takes_all());
 for (var walk = walk_over(mask, id.x, true); is_walking(walk); ) {
  let slot = next_boxed(&walk);
  if slot != NO_SLOT && place < task.capacity {
   segments[place].coat = task.first_slot + slot - 32u * mask;
   place++;
  }
 }
}
", r"const GROUP_WORDS = SLOT_GROUP / 32u;
", r"const NO_SLOT = 4294967295u;
", r"const ROW_LEN = 8u;
", r"const boxes_NO_TILE = 4294967295u;
", r"fn boxes_cell_shift() -> vec2u {
 return 32u - countLeadingZeros((grid.tiles - 1u) >> vec2(8u));
}
", r"fn boxes_first_tile_from(sides: vec4u, start: vec2u) -> u32 {
 let row = max(sides.y, start.y + u32(start.x > sides.z));
 let column = select(sides.x, max(sides.x, start.x), row == start.y);
 return select(row * grid.tiles.x + column, boxes_NO_TILE, row > sides.w);
}
", r"fn boxes_unpacked_box(bits: u32, shift: vec2u) -> vec4u {
 let sides = vec4(bits, bits >> 8u, bits >> 16u, bits >> 24u) & vec4(255u);
 return vec4(sides.xy << shift, min((sides.zw + 1u) << shift, grid.tiles) - 1u);
}
", r"fn buffers_tile_count() -> u32 {
 return grid.tiles.x * grid.tiles.y;
}
", r"fn is_walking(walk: Walk) -> bool {
 return walk.bits != 0u || walk.word < walk.end;
}
", r"fn next_boxed(walk: ptr<function, Walk>) -> u32 {
 if (*walk).bits == 0u {
  (*walk).bits = masks[(*walk).word];
  (*walk).word++;
 }
 let bits = (*walk).bits;
 (*walk).bits = bits & (bits - 1u);
 return select(((*walk).word - 1u) * 32u + countTrailingZeros(bits), NO_SLOT, bits == 0u);
}
", r"fn next_tile(sides: vec4u) -> u32 {
 return boxes_first_tile_from(sides, vec2(progress.end % grid.tiles.x, progress.end / grid.tiles.x));
}
", r"fn scanned(lane: u32, count: u32) -> u32 {
 lane_sums[lane] = count;
 workgroupBarrier();
 var offset = 0u;
 let is_due = progress.end < buffers_tile_count();
 if is_due {
  for (var earlier = lane - lane % ROW_LEN; earlier < lane; earlier++) {
   offset += lane_sums[earlier];
  }
 }
 if lane % ROW_LEN == ROW_LEN - 1u {
  row_sums[lane / ROW_LEN] = offset + count;
 }
 workgroupBarrier();
 if is_due {
  for (var row = 0u; row < lane / ROW_LEN; row++) {
   offset += row_sums[row];
  }
 }
 return offset;
}
", r"fn sift(walk: ptr<function, Walk>, slot: u32, passes: bool, mask: u32) {
 (*walk).passed |= u32(passes) << (slot % 32u);
 if (*walk).bits == 0u {
  masks[mask + (*walk).word - 1u] = (*walk).passed;
  (*walk).passed = 0u;
 }
}
", r"fn takes_all() -> bool {
 return progress.end == 0u && progress.band_end == buffers_tile_count();
}
", r"fn walk_over(mask: u32, group: u32, has_work: bool) -> Walk {
 let is_due = has_work && group < task.slots / SLOT_GROUP && progress.end < buffers_tile_count();
 return Walk(mask + group * GROUP_WORDS, select(0u, mask + (group + 1u) * GROUP_WORDS, is_due), 0u, 0u);
}
", r"struct Walk {
 word: u32,
 end: u32,
 bits: u32,
 passed: u32
}
", r"struct records_Progress {
 first: u32,
 end: u32,
 turn_entries: u32,
 turn_longest: u32,
 band_end: u32,
 band_segments: u32,
 round_entries: u32,
 round_turns: u32,
 unfinished_tiles: u32,
 saving_tiles: u32,
 entries: u32,
 longest: u32,
 crowded: u32,
 turns: u32,
 set_up: u32,
 fits: u32
}
", r"struct records_RasterTask {
 first_slot: u32,
 slots: u32,
 number: u32,
 styles: u32,
 stride: u32,
 capacity: u32,
 shares_large: u32,
 halo: u32
}
", r"struct records_Segment {
 start: vec2f,
 direction: vec2f,
 length: f32,
 radius: f32,
 shape: u32,
 color: u32,
 alpha: f32,
 coat: u32,
 nearness: vec2f
}
", r"struct records_TileGrid {
 size: vec2u,
 tiles: vec2u,
 offset: vec2i,
 top: u32,
 piece: u32,
 is_banded: u32,
 half: u32,
 most_per_tile: u32,
 saved_tiles: u32,
 first_key: u32,
 level_shift: u32,
 bin_shift: u32,
 ink_bins: u32
}
", r"var<workgroup> lane_sums: array<u32, WIDE_WORKGROUP>;
", r"var<workgroup> row_sums: array<u32, WIDE_WORKGROUP / ROW_LEN>;
", ] };
pub static CULL_BOUND: Shader = Shader { name: "cull/bound", buffers: &[("boxes", Access::Write), ("frame", Access::Uniform), ("grid", Access::Uniform), ("masks", Access::Write), ("parts", Access::Read), ("sights", Access::Read), ("tile_starts", Access::Write), ("vertex_notes", Access::Read), ("vertices", Access::Read), ("view", Access::Uniform), ("windows", Access::Read), ("tasks", Access::Uniform)], switches: &["DETAILED", "DIRECT", "IN_ROUNDS", "MERGED", "PIXEL_DEPTH", "SOFTWARE", "VALUES"], body: &[
r"@group(0) @binding(0) var<storage, read_write> boxes: array<u32>;
@group(0) @binding(1) var<uniform> frame: records_RasterFrame;
@group(0) @binding(2) var<uniform> grid: records_TileGrid;
@group(0) @binding(3) var<storage, read_write> masks: array<u32>;
@group(0) @binding(4) var<storage> parts: array<layout_Part>;
@group(0) @binding(5) var<storage> sights: array<vec4u>;
@group(0) @binding(6) var<storage, read_write> tile_starts: array<atomic<u32>>;
@group(0) @binding(7) var<storage> vertex_notes: array<u32>;
@group(0) @binding(8) var<storage> vertices: array<layout_Vertex>;
@group(0) @binding(9) var<uniform> view: layout_ViewUniform;
@group(0) @binding(10) var<storage> windows: array<u32>;
@group(0) @binding(11) var<uniform> tasks: array<records_RasterTask, 2>;
", r"@compute @workgroup_size(WORKGROUP)
fn main(@builtin(local_invocation_index) lane: u32, @builtin(workgroup_id) group: vec3u) {
 let task = tasks[group.y];
 let first = group.x * CLUSTERS * CLUSTER;
 for (var word = lane; word < WORDS; word += WORKGROUP) {
  atomicStore(&own_masks[word], 0u);
 }
 if lane == 0u {
  atomicStore(&wanted_count, 0u);
 }
 workgroupBarrier();
 let slots = select(0u, min(task.slots - first, CLUSTERS * CLUSTER), is_wanted(sight_Sight(windows_ANYWHERE, vec2(0u))));
 for (var pair = 2u * CLUSTER * lane; pair < slots; pair += 2u * CLUSTER * WORKGROUP) {
  let bits = sights[(first + pair) / (2u * CLUSTER)];
  let shows = vec2(is_wanted(sight_unpacked_sight(bits.xy)), is_wanted(sight_unpacked_sight(bits.zw)));
  let ends = vec2(sight_end_of(bits.xy), sight_end_of(bits.zw));
  want_if(shows.x || (shows.y && ends.x < CLUSTER), pair, ends.y);
  want_if(ends.y > CLUSTER && (shows.y || (shows.x && ends.x > CLUSTER)), pair + CLUSTER, ends.y - CLUSTER);
 }
 workgroupBarrier();
 let count = atomicLoad(&wanted_count);
 if lane < count {
  for (var item = lane; item < count; item += WORKGROUP) {
   let cluster = levels_halves(wanted[item]);
   var start: Corner;
   start.part = VERTEX_PART + 1u;
   start = corner_after(start, task.halo + first + cluster.x, task.number == 1u);
   var bits = 0u;
   for (var own = cluster.x; own < cluster.x + cluster.y; own++) {
    let slot = task.halo + first + own;
    let next = corner_after(start, slot + 1u, task.number == 1u);
    bits |= u32(bound(slot, task.first_slot + first + own, start, next, task.number == 1u)) << (own % 32u);
    start = next;
   }
   atomicOr(&own_masks[cluster.x / 32u], bits);
  }
 }
 workgroupBarrier();
 let words = min(math_div_ceil(task.slots - first, SLOT_GROUP) * SLOT_GROUP / 32u, WORDS);
 for (var word = lane; word < words; word += WORKGROUP) {
  masks[(task.first_slot + first) / 32u + word] = atomicLoad(&own_masks[word]);
 }
}
", r"const CLUSTERS = WORDS * 32u / CLUSTER;
", r"const WORDS = WORKGROUP * select(1u, SOFTWARE_WORDS, SOFTWARE);
", r"const capsule_CAPSULE_END = 31u;
", r"const math_HUGE = 1e30;
", r"const sight_END_BITS = 5u;
", r"const sight_EVERYWHERE = vec2(0u, END_LEVEL);
", r"const sight_NOWHERE = vec2(END_LEVEL, 0u);
", r"const windows_ANYWHERE = 0u;
", r"const windows_LARGEST_BOX = 16u;
", r"fn bound(slot: u32, index: u32, start: Corner, next: Corner, is_mark: bool) -> bool {
 let is_cross = DETAILED && (is_mark || math_has(start.stroke, STROKE_CROSSES));
 let has_segment = !math_has(start.flags, VERTEX_LAST) && !neighbours_is_dropped(slot);
 var end = next;
 if MERGED {
  end.position = vertex_vertex_at(select(slot, neighbours_next_slot(slot, true), has_segment)).position;
  end.screen = segment_on_screen(end.position);
 }
 let ends = array(start.position, select(end.position, start.position, is_cross));
 let kept = select(neighbours_values_at(slot).kept, vec2(0.0, 1.0), is_cross);
 let seen = segment_clipped_within(start.screen, select(end.screen, start.screen, is_cross || !has_segment), start.part, kept, frame.mapped_width);
 var reach = start.reach;
 if DETAILED && math_has(start.stroke, STROKE_WORLD_UNITS) {
  let own = segment_in_pixels(parts[start.part].reach, start.stroke, seen.w);
  reach = max(reach, max(own.x, own.y));
 }
 let nearness = seen_nearness_of_ends(ends, seen.w);
 let tiles = sight_tiles_near(seen.a, seen.b, vec2(reach_corner_margin(reach)));
 let sight = sight_sight_of(tiles, vec2(min(nearness.x, nearness.y), max(nearness.x, nearness.y)), reach);
 let has_box = is_wanted(sight) && seen.shown && (has_segment || is_cross);
 if has_box {
  let first = (tiles.first >> boxes_cell_shift()) << boxes_cell_shift();
  boxes[index] = boxes_packed_box(tiles.first, tiles.last);
  atomicAdd(&tile_starts[first.y * grid.tiles.x + first.x], 1u);
 }
 return has_box;
}
", r"fn boxes_cell_shift() -> vec2u {
 return 32u - countLeadingZeros((grid.tiles - 1u) >> vec2(8u));
}
", r"fn boxes_packed_box(low: vec2u, high: vec2u) -> u32 {
 let sides = vec4(low, high) >> boxes_cell_shift().xyxy;
 return sides.x | (sides.y << 8u) | (sides.z << 16u) | (sides.w << 24u);
}
", r"fn buffers_tile_count() -> u32 {
 return grid.tiles.x * grid.tiles.y;
}
", r"fn corner_after(earlier: Corner, slot: u32, is_mark: bool) -> Corner {
 let vertex = vertices[slot];
 var corner = earlier;
 corner.flags = vertex.flags;
 if corner.part != (vertex.flags & VERTEX_PART) {
  corner.part = vertex.flags & VERTEX_PART;
  corner.stroke = select(0u, parts[corner.part].flags, DETAILED);
  corner.reach = reach_reach_in_pixels(corner.part, corner.stroke, is_mark) * view.scale_factor;
  if DIRECT {
   corner.offset = vertex_origin_offset(corner.part);
  }
 }
 corner.position = vertex.position + corner.offset;
 corner.screen = segment_on_screen(corner.position);
 return corner;
}
", r"fn footprint_depth_key(nearness: f32) -> u32 {
 let in_perspective = (bitcast<u32>(nearness) + (24248u >> (16u - frame.key_shift))) >> frame.key_shift;
 let in_parallel = bitcast<u32>(i32(floor(clamp(nearness * 16.0 + 0.37, -1000000000.0, 1000000000.0)))) + 2147483648u;
 return ~select(in_parallel, in_perspective, frame.per_pixel.y == 0.0);
}
", r"fn footprint_depth_step(nearness: f32) -> f32 {
 return nearness * frame.per_pixel.x + frame.per_pixel.y;
}
", r"fn is_wanted(sight: sight_Sight) -> bool {
 var window = vec2(0u, END_LEVEL);
 if IN_ROUNDS {
  window = levels_halves(windows[sight.window]);
 }
 return sight.levels.y >= window.x && sight.levels.x < window.y;
}
", r"fn levels_halves(word: u32) -> vec2u {
 return vec2(word & 65535u, word >> 16u);
}
", r"fn levels_level_of(nearness: f32) -> u32 {
 return levels_level_of_key(footprint_depth_key(max(nearness, select(-math_HUGE, 1.0 / math_HUGE, frame.per_pixel.y == 0.0))));
}
", r"fn levels_level_of_key(key: u32) -> u32 {
 return min((key - min(key, grid.first_key)) >> grid.level_shift, END_LEVEL - 1u);
}
", r"fn math_div_ceil(count: u32, size: u32) -> u32 {
 return (count + size - 1u) / size;
}
", r"fn math_has(bits: u32, flag: u32) -> bool {
 return (bits & flag) != 0u;
}
", r"fn math_rounded(value: f32) -> u32 {
 return bitcast<u32>(value + 8388608.0) & 8388607u;
}
", r"fn neighbours_is_dropped(slot: u32) -> bool {
 return MERGED && math_has(vertex_notes[slot], LINK_DROPPED);
}
", r"fn neighbours_next_slot(slot: u32, forward: bool) -> u32 {
 if !MERGED {
  return select(slot - 1u, slot + 1u, forward);
 }
 else if forward {
  return slot + vertex_notes[slot];
 }
 let link = vertex_notes[slot - 1u];
 return slot - 1u - select(0u, link & ~LINK_DROPPED, math_has(link, LINK_DROPPED));
}
", r"fn neighbours_values_at(slot: u32) -> values_SegmentValues {
 if !VALUES {
  return values_SegmentValues(vec2(MISSING), vec2(MISSING), vec2(0.0, 1.0));
 }
 let at = 6u * slot;
 let pairs = array(vec2(vertex_notes[at], vertex_notes[at + 1u]), vec2(vertex_notes[at + 2u], vertex_notes[at + 3u]), vec2(vertex_notes[at + 4u], vertex_notes[at + 5u]));
 return values_SegmentValues(bitcast<vec2f>(pairs[0]), bitcast<vec2f>(pairs[1]), bitcast<vec2f>(pairs[2]));
}
", r"fn reach_corner_margin(reach: f32) -> f32 {
 return select(1.42 * reach + 0.8, 2.0 * reach + 2.5, DETAILED);
}
", r"fn reach_reach_in_pixels(part: u32, flags: u32, is_mark: bool) -> f32 {
 let reach = parts[part].reach;
 if !DETAILED {
  return reach;
 }
 let per_width = select(0.5, clamp(reach / max(parts[part].width, 1e-20), 2.0, 1000000.0), math_has(flags, STROKE_ANGULAR));
 let own = select(reach, 0.0, math_has(flags, STROKE_WORLD_UNITS) && !math_has(flags, STROKE_CROSSES));
 return max(max(own, frame.mapped_width * per_width), select(0.0, MARK_SIZE, is_mark));
}
", r"fn seen_nearness_of_ends(ends: array<vec3f, 2>, w: vec2f) -> vec2f {
 let parallel = vec2(dot(frame.toward, ends[0]), dot(frame.toward, ends[1])) * frame.nearness_scale;
 return select(parallel, 1.0 / w, math_has(view.flags, VIEW_PERSPECTIVE));
}
", r"fn seen_on_grid(pixel: vec2f) -> vec2f {
 return view.half_size - vec2(0.0, f32(grid.top)) + pixel * vec2(1.0, -1.0);
}
", r"fn segment_clip_range(kept: vec2f, at_start: vec2f, at_end: vec2f) -> vec2f {
 let crossing = at_start / select(at_start - at_end, vec2(-1e-30), at_start == at_end);
 let outside = max(at_start, at_end) < vec2(0.0);
 let entering = select(select(vec2(0.0), crossing, at_start < vec2(0.0)), vec2(2.0), outside);
 let leaving = select(vec2(1.0), crossing, at_end < vec2(0.0));
 return vec2(max(kept.x, max(entering.x, entering.y)), min(kept.y, min(leaving.x, leaving.y)));
}
", r"fn segment_clipped_within(start: vec4f, end: vec4f, part: u32, range: vec2f, mapped_width: f32) -> segment_ClippedSegment {
 let guard = 2.0 * view.half_size + 64.0 + mapped_width * view.scale_factor;
 let beyond = max(abs(start.xy) - guard * start.w, abs(end.xy) - guard * end.w);
 let depth = vec4(start.z - view.near, view.far - start.z, end.z - view.near, view.far - end.z);
 var a = start;
 var b = end;
 var kept = range;
 if any(beyond > vec2(0.0)) || any(depth < vec4(0.0)) || any(range != vec2(0.0, 1.0)) {
  let reach = 2.0 * parts[part].reach;
  let world_units = math_has(parts[part].flags, STROKE_WORLD_UNITS);
  let margin = select(vec2(reach * view.scale_factor, 0.0), vec2(0.0, reach * view.pixels_per_unit), world_units);
  let start_limit = (guard + margin.x) * start.w + margin.y;
  let end_limit = (guard + margin.x) * end.w + margin.y;
  kept = segment_clip_range(kept, depth.xy, depth.zw);
  kept = segment_clip_range(kept, start_limit - start.xy, end_limit - end.xy);
  kept = segment_clip_range(kept, start_limit + start.xy, end_limit + end.xy);
  a = start + (end - start) * kept.x;
  b = end + (start - end) * (1.0 - kept.y);
 }
 let w = max(vec2(a.w, b.w), vec2(0.5));
 return segment_ClippedSegment(a.xy / w.x, b.xy / w.y, w, kept, kept.x < kept.y);
}
", r"fn segment_in_pixels(size: f32, flags: u32, w: vec2f) -> vec2f {
 return min(select(vec2(size * view.scale_factor), size * view.pixels_per_unit / w, math_has(flags, STROKE_WORLD_UNITS)), vec2(WIDEST));
}
", r"fn segment_on_screen(position: vec3f) -> vec4f {
 return view.screen_from_view * vec4(position, 1.0);
}
", r"fn sight_end_of(bits: vec2u) -> u32 {
 return bits.x & capsule_CAPSULE_END;
}
", r"fn sight_sight_of(tiles: sight_Tiles, nearness: vec2f, reach: f32) -> sight_Sight {
 var sight = sight_Sight(windows_ANYWHERE, sight_EVERYWHERE);
 if IN_ROUNDS {
  let sides = tiles.last - tiles.first + 1u;
  let own = windows_window_index(vec2(windows_class_of(sides.x), windows_class_of(sides.y)), tiles.first.y * grid.tiles.x + tiles.first.x);
  sight.window = select(own, windows_ANYWHERE, tiles.is_empty || max(sides.x, sides.y) > windows_LARGEST_BOX);
  let lead = select(KEY_LEAD, reach + GREATEST_TIE + select(0.0, MARK_SIZE, DETAILED), PIXEL_DEPTH) + 0.25;
  let step = footprint_depth_step(nearness.y);
  sight.levels = vec2(levels_level_of(nearness.y + lead * step), levels_level_of(nearness.x - (KEY_LEAD + 0.25) * step));
 }
 sight.levels = select(sight.levels, sight_NOWHERE, tiles.is_empty);
 return sight;
}
", r"fn sight_tiles_near(a: vec2f, b: vec2f, margin: vec2f) -> sight_Tiles {
 let low = max(floor((min(seen_on_grid(a), seen_on_grid(b)) - margin) / f32(TILE)), vec2(0.0));
 let high = min(floor((max(seen_on_grid(a), seen_on_grid(b)) + margin) / f32(TILE)), vec2f(grid.tiles - 1u));
 return sight_Tiles(vec2(math_rounded(low.x), math_rounded(low.y)), vec2(math_rounded(high.x), math_rounded(high.y)), !all(low <= high));
}
", r"fn sight_unpacked_sight(bits: vec2u) -> sight_Sight {
 return sight_Sight(bits.x >> sight_END_BITS, levels_halves(bits.y));
}
", r"fn vertex_origin_offset(index: u32) -> vec3f {
 return vertex_part_origin_from(index, view.origin_high, view.origin_low);
}
", r"fn vertex_part_origin_from(index: u32, high: vec3f, low: vec3f) -> vec3f {
 return (parts[index].origin_high - high) * view.one + (parts[index].origin_low - low);
}
", r"fn vertex_vertex_at(slot: u32) -> layout_Vertex {
 var vertex = vertices[slot];
 if DIRECT {
  vertex.position += vertex_origin_offset(vertex.flags & VERTEX_PART);
 }
 return vertex;
}
", r"fn want_if(is_wanted: bool, first: u32, count: u32) {
 if is_wanted {
  wanted[atomicAdd(&wanted_count, 1u)] = first | (min(count, CLUSTER) << 16u);
 }
}
", r"fn windows_class_of(side: u32) -> u32 {
 return min(side - 1u, 3u) + u32(side > 5u) + u32(side > 8u);
}
", r"fn windows_window_index(classes: vec2u, tile: u32) -> u32 {
 return 1u + (classes.y * BOX_CLASSES + classes.x) * buffers_tile_count() + tile;
}
", r"struct Corner {
 position: vec3f,
 screen: vec4f,
 flags: u32,
 part: u32,
 stroke: u32,
 offset: vec3f,
 reach: f32
}
", r"struct layout_Part {
 origin_high: vec3f,
 color: u32,
 origin_low: vec3f,
 width: f32,
 first_point: u32,
 spans: u32,
 data: u32,
 style: u32,
 flags: u32,
 measure: u32,
 reach: f32,
 extent: f32,
 alpha: f32,
 coat: u32,
 first_span: u32,
 unused: u32
}
", r"struct layout_Vertex {
 position: vec3f,
 flags: u32
}
", r"struct layout_ViewUniform {
 screen_from_view: mat4x4f,
 clip_z: vec4f,
 origin_high: vec3f,
 one: f32,
 origin_low: vec3f,
 tolerance: f32,
 half_size: vec2f,
 centre: vec2f,
 near: f32,
 far: f32,
 pixels_per_unit: f32,
 scale_factor: f32,
 segments: u32,
 flags: u32,
 automatic_color: u32,
 chunk_count: u32,
 depth_bias: f32,
 depth_tie: f32,
 budget: f32,
 depth_unit: f32,
 kept: vec4f
}
", r"struct records_RasterFrame {
 right: vec3f,
 nearness_scale: f32,
 down: vec3f,
 key_shift: u32,
 toward: vec3f,
 shading: u32,
 light: vec3f,
 merge_tolerance: f32,
 halfway: vec3f,
 shaded_merge_length: f32,
 depth_plane: vec4f,
 per_pixel: vec2f,
 mapped_width: f32,
 depth_bias: f32,
 vanishing_point: vec2f,
 merge_share: f32,
 merge_run: u32
}
", r"struct records_RasterTask {
 first_slot: u32,
 slots: u32,
 number: u32,
 styles: u32,
 stride: u32,
 capacity: u32,
 shares_large: u32,
 halo: u32
}
", r"struct records_TileGrid {
 size: vec2u,
 tiles: vec2u,
 offset: vec2i,
 top: u32,
 piece: u32,
 is_banded: u32,
 half: u32,
 most_per_tile: u32,
 saved_tiles: u32,
 first_key: u32,
 level_shift: u32,
 bin_shift: u32,
 ink_bins: u32
}
", r"struct segment_ClippedSegment {
 a: vec2f,
 b: vec2f,
 w: vec2f,
 kept: vec2f,
 shown: bool
}
", r"struct sight_Sight {
 window: u32,
 levels: vec2u
}
", r"struct sight_Tiles {
 first: vec2u,
 last: vec2u,
 is_empty: bool
}
", r"struct values_SegmentValues {
 mapped: vec2f,
 width: vec2f,
 kept: vec2f
}
", r"var<workgroup> own_masks: array<atomic<u32>, WORDS>;
", r"var<workgroup> wanted: array<u32, CLUSTERS>;
", r"var<workgroup> wanted_count: atomic<u32>;
", ] };
pub static CULL_CLUSTER: Shader = Shader { name: "cull/cluster", buffers: &[("capsules", Access::Write), ("chunk_counts", Access::Read), ("frame", Access::Uniform), ("page", Access::Uniform), ("parts", Access::Read), ("vertex_notes", Access::Read), ("vertices", Access::Read), ("view", Access::Uniform), ("tasks", Access::Uniform)], switches: &["DETAILED", "DIRECT", "MERGED"], body: &[
r"@group(0) @binding(0) var<storage, read_write> capsules: array<capsule_Capsule>;
@group(0) @binding(1) var<storage> chunk_counts: array<layout_ChunkCounts>;
@group(0) @binding(2) var<uniform> frame: records_RasterFrame;
@group(0) @binding(3) var<uniform> page: layout_PageInfo;
@group(0) @binding(4) var<storage> parts: array<layout_Part>;
@group(0) @binding(5) var<storage> vertex_notes: array<u32>;
@group(0) @binding(6) var<storage> vertices: array<layout_Vertex>;
@group(0) @binding(7) var<uniform> view: layout_ViewUniform;
@group(0) @binding(8) var<uniform> tasks: array<records_RasterTask, 2>;
", r"@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u, @builtin(workgroup_id) group: vec3u) {
 let task = tasks[group.y];
 let drawn = id.x * 2u * CLUSTER;
 if drawn >= task.slots {
  return;
 }
 let total = min(task.slots, segment_drawn_count());
 let count = min(total - min(total, drawn), 2u * CLUSTER);
 let first = segment_slot_of_drawn(drawn);
 var split = min(count, CLUSTER);
 for (var index = 1u; index < count; index++) {
  if math_has(vertices[first + index - 1u].flags, VERTEX_LAST) {
   split = index;
   break;
  }
 }
 for (var half = 0u; half < 2u; half++) {
  let range = select(vec2(0u, split), vec2(split, count), half == 1u);
  capsules[2u * id.x + half] = capsule_of(first, range, task.number == 1u);
 }
}
", r"const capsule_CAPSULE_INK = 65504u;
", r"const capsule_CAPSULE_REACH = 4294901760u;
", r"fn capsule_capsule_bits(end: u32, ink: f32, reach: f32) -> u32 {
 return end | (((bitcast<u32>(ink) + 1048576u) >> 16u) & capsule_CAPSULE_INK) | ((bitcast<u32>(reach) + 65535u) & capsule_CAPSULE_REACH);
}
", r"fn capsule_of(first: u32, range: vec2u, is_mark: bool) -> capsule_Capsule {
 if range.x >= range.y {
  return capsule_Capsule(vec3(0.0), -1.0, vec3(0.0), range.y);
 }
 let last = last_vertex(first + range.y - 1u);
 let start = position_at(first + range.x);
 let end = position_at(last);
 let axis_length = math_world_length(end - start);
 let axis = (end - start) / max(axis_length, 1e-37);
 var greatest = vec3(0.0);
 var path = 0.0;
 var latest = vec3(0.0);
 for (var slot = first + range.x; slot <= last; slot++) {
  let offset = position_at(slot) - start;
  path += math_world_length(offset - latest);
  latest = offset;
  let part = vertices[slot].flags & VERTEX_PART;
  let flags = parts[part].flags;
  let in_world = select(0.0, parts[part].reach, math_has(flags, STROKE_WORLD_UNITS));
  let distance = math_world_length(offset - axis * clamp(dot(offset, axis), 0.0, axis_length));
  greatest = max(greatest, vec3(distance, in_world, reach_reach_in_pixels(part, flags, is_mark)));
 }
 let rounding = ROUNDING * (math_largest(max(abs(start), abs(end))) + greatest.x);
 let part = vertices[first + range.x].flags & VERTEX_PART;
 let own_width = parts[part].width * select(1.0, -1.0, math_has(parts[part].flags, STROKE_WORLD_UNITS));
 let width = select(own_width, 0.5 * frame.mapped_width, frame.mapped_width > 0.0);
 let is_drawn = !is_mark && !math_has(vertices[first + range.x].flags, VERTEX_GHOST);
 let ink = select(0.0, width * parts[part].alpha * min(path / max(axis_length, 1e-37), f32(CLUSTER)), is_drawn);
 return capsule_Capsule(start, greatest.x + 2.0 * greatest.y + rounding, end, capsule_capsule_bits(range.y, ink, min(greatest.z, WIDEST)));
}
", r"fn last_vertex(slot: u32) -> u32 {
 if math_has(vertices[slot].flags, VERTEX_LAST) {
  return slot;
 }
 return neighbours_next_slot(neighbours_next_slot(slot + 1u, false), true);
}
", r"fn math_has(bits: u32, flag: u32) -> bool {
 return (bits & flag) != 0u;
}
", r"fn math_largest(v: vec3f) -> f32 {
 return max(v.x, max(v.y, v.z));
}
", r"fn math_world_length(v: vec3f) -> f32 {
 let scale = max(math_largest(abs(v)), 1e-37);
 return length(v / scale) * scale;
}
", r"fn neighbours_next_slot(slot: u32, forward: bool) -> u32 {
 if !MERGED {
  return select(slot - 1u, slot + 1u, forward);
 }
 else if forward {
  return slot + vertex_notes[slot];
 }
 let link = vertex_notes[slot - 1u];
 return slot - 1u - select(0u, link & ~LINK_DROPPED, math_has(link, LINK_DROPPED));
}
", r"fn position_at(slot: u32) -> vec3f {
 let vertex = vertices[slot];
 if DIRECT {
  return vertex.position + vertex_part_origin_from(vertex.flags & VERTEX_PART, parts[0].origin_high, parts[0].origin_low);
 }
 return vertex.position;
}
", r"fn reach_reach_in_pixels(part: u32, flags: u32, is_mark: bool) -> f32 {
 let reach = parts[part].reach;
 if !DETAILED {
  return reach;
 }
 let per_width = select(0.5, clamp(reach / max(parts[part].width, 1e-20), 2.0, 1000000.0), math_has(flags, STROKE_ANGULAR));
 let own = select(reach, 0.0, math_has(flags, STROKE_WORLD_UNITS) && !math_has(flags, STROKE_CROSSES));
 return max(max(own, frame.mapped_width * per_width), select(0.0, MARK_SIZE, is_mark));
}
", r"fn segment_drawn_count() -> u32 {
 let total = chunk_counts[page.chunk].total;
 return min(total - min(total, page.first_drawn), page.drawn);
}
", r"fn segment_slot_of_drawn(index: u32) -> u32 {
 return index + page.first_drawn - page.first_stored;
}
", r"fn vertex_part_origin_from(index: u32, high: vec3f, low: vec3f) -> vec3f {
 return (parts[index].origin_high - high) * view.one + (parts[index].origin_low - low);
}
", r"struct capsule_Capsule {
 start: vec3f,
 radius: f32,
 end: vec3f,
 bits: u32
}
", r"struct layout_ChunkCounts {
 capacity: u32,
 minimum: u32,
 extra: u32,
 culled: u32,
 longest: u32,
 walked: u32,
 share: u32,
 total: u32
}
", r"struct layout_PageInfo {
 chunk: u32,
 span_count: u32,
 first_stored: u32,
 stored: u32,
 first_drawn: u32,
 drawn: u32,
 counting: u32,
 is_direct: u32
}
", r"struct layout_Part {
 origin_high: vec3f,
 color: u32,
 origin_low: vec3f,
 width: f32,
 first_point: u32,
 spans: u32,
 data: u32,
 style: u32,
 flags: u32,
 measure: u32,
 reach: f32,
 extent: f32,
 alpha: f32,
 coat: u32,
 first_span: u32,
 unused: u32
}
", r"struct layout_Vertex {
 position: vec3f,
 flags: u32
}
", r"struct layout_ViewUniform {
 screen_from_view: mat4x4f,
 clip_z: vec4f,
 origin_high: vec3f,
 one: f32,
 origin_low: vec3f,
 tolerance: f32,
 half_size: vec2f,
 centre: vec2f,
 near: f32,
 far: f32,
 pixels_per_unit: f32,
 scale_factor: f32,
 segments: u32,
 flags: u32,
 automatic_color: u32,
 chunk_count: u32,
 depth_bias: f32,
 depth_tie: f32,
 budget: f32,
 depth_unit: f32,
 kept: vec4f
}
", r"struct records_RasterFrame {
 right: vec3f,
 nearness_scale: f32,
 down: vec3f,
 key_shift: u32,
 toward: vec3f,
 shading: u32,
 light: vec3f,
 merge_tolerance: f32,
 halfway: vec3f,
 shaded_merge_length: f32,
 depth_plane: vec4f,
 per_pixel: vec2f,
 mapped_width: f32,
 depth_bias: f32,
 vanishing_point: vec2f,
 merge_share: f32,
 merge_run: u32
}
", r"struct records_RasterTask {
 first_slot: u32,
 slots: u32,
 number: u32,
 styles: u32,
 stride: u32,
 capacity: u32,
 shares_large: u32,
 halo: u32
}
", ] };
pub static CULL_PROJECT: Shader = Shader { name: "cull/project", buffers: &[("capsules", Access::Read), ("frame", Access::Uniform), ("grid", Access::Uniform), ("ink", Access::Write), ("parts", Access::Read), ("sights", Access::Write), ("view", Access::Uniform), ("tasks", Access::Uniform)], switches: &["DETAILED", "DIRECT", "IN_ROUNDS", "PIXEL_DEPTH"], body: &[
r"@group(0) @binding(0) var<storage> capsules: array<capsule_Capsule>;
@group(0) @binding(1) var<uniform> frame: records_RasterFrame;
@group(0) @binding(2) var<uniform> grid: records_TileGrid;
@group(0) @binding(3) var<storage, read_write> ink: array<atomic<u32>>;
@group(0) @binding(4) var<storage> parts: array<layout_Part>;
@group(0) @binding(5) var<storage, read_write> sights: array<vec4u>;
@group(0) @binding(6) var<uniform> view: layout_ViewUniform;
@group(0) @binding(7) var<uniform> tasks: array<records_RasterTask, 2>;
", r"@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u, @builtin(workgroup_id) group: vec3u) {
 if id.x * 2u * CLUSTER >= tasks[group.y].slots {
  return;
 }
 var offset = vec3(0.0);
 if DIRECT {
  offset = vertex_origin_offset(0u);
 }
 let pair = array(capsules[2u * id.x], capsules[2u * id.x + 1u]);
 let first = projected(pair[0], offset);
 let second = projected(pair[1], offset);
 sights[id.x] = vec4(sight_packed_sight(first.sight, pair[0].bits & capsule_CAPSULE_END), sight_packed_sight(second.sight, pair[1].bits & capsule_CAPSULE_END));
 let hash = (id.x / WORKGROUP * 61u + id.x) * 2654435769u;
 let takes_first = hash >> 31u == 0u;
 let area = select(second.area, first.area, takes_first);
 if group.x % SURVEY_STRIDE == 0u && area > 0.0 && IN_ROUNDS {
  let jitter = f32((hash >> 16u) & 255u) / 256.0;
  deposit(select(second.pixels, first.pixels, takes_first), select(second.nearness, first.nearness, takes_first), area, jitter);
 }
}
", r"const MOST_DEPOSITS = 16.0;
", r"const SURVEY_STRIDE = 2u;
", r"const capsule_CAPSULE_END = 31u;
", r"const capsule_CAPSULE_INK = 65504u;
", r"const capsule_CAPSULE_REACH = 4294901760u;
", r"const math_HUGE = 1e30;
", r"const sight_END_BITS = 5u;
", r"const sight_EVERYWHERE = vec2(0u, END_LEVEL);
", r"const sight_NOWHERE = vec2(END_LEVEL, 0u);
", r"const windows_ANYWHERE = 0u;
", r"const windows_LARGEST_BOX = 16u;
", r"fn buffers_tile_count() -> u32 {
 return grid.tiles.x * grid.tiles.y;
}
", r"fn capsule_ink_of(capsule: capsule_Capsule) -> f32 {
 return bitcast<f32>((capsule.bits & capsule_CAPSULE_INK) << 16u);
}
", r"fn capsule_reach_of(capsule: capsule_Capsule) -> f32 {
 return bitcast<f32>(capsule.bits & capsule_CAPSULE_REACH);
}
", r"fn deposit(pixels: vec4f, nearness: vec2f, area: f32, jitter: f32) {
 let count = clamp(ceil(distance(pixels.xy, pixels.zw) / f32(2u * INK_CELL)), 1.0, MOST_DEPOSITS);
 let each = math_rounded(min(area * f32(2u * SURVEY_STRIDE) * INK_UNIT / count, 1000000.0));
 let cells = levels_cell_counts();
 for (var place = jitter; place < count; place += 1.0) {
  let share = place / count;
  let cell = floor(seen_on_grid(mix(pixels.xy, pixels.zw, share)) / f32(INK_CELL));
  if all(cell >= vec2(0.0)) && all(cell < vec2f(cells)) {
   let bin = min(levels_level_of(mix(nearness.x, nearness.y, share)) >> grid.bin_shift, grid.ink_bins - 1u);
   atomicAdd(&ink[(bin * cells.y + math_rounded(cell.y)) * cells.x + math_rounded(cell.x)], each);
  }
 }
}
", r"fn footprint_depth_key(nearness: f32) -> u32 {
 let in_perspective = (bitcast<u32>(nearness) + (24248u >> (16u - frame.key_shift))) >> frame.key_shift;
 let in_parallel = bitcast<u32>(i32(floor(clamp(nearness * 16.0 + 0.37, -1000000000.0, 1000000000.0)))) + 2147483648u;
 return ~select(in_parallel, in_perspective, frame.per_pixel.y == 0.0);
}
", r"fn footprint_depth_step(nearness: f32) -> f32 {
 return nearness * frame.per_pixel.x + frame.per_pixel.y;
}
", r"fn levels_cell_counts() -> vec2u {
 return vec2(math_div_ceil(grid.size.x, INK_CELL), math_div_ceil(grid.size.y, INK_CELL));
}
", r"fn levels_from_halves(low: u32, high: u32) -> u32 {
 return low | (high << 16u);
}
", r"fn levels_level_of(nearness: f32) -> u32 {
 return levels_level_of_key(footprint_depth_key(max(nearness, select(-math_HUGE, 1.0 / math_HUGE, frame.per_pixel.y == 0.0))));
}
", r"fn levels_level_of_key(key: u32) -> u32 {
 return min((key - min(key, grid.first_key)) >> grid.level_shift, END_LEVEL - 1u);
}
", r"fn math_div_ceil(count: u32, size: u32) -> u32 {
 return (count + size - 1u) / size;
}
", r"fn math_has(bits: u32, flag: u32) -> bool {
 return (bits & flag) != 0u;
}
", r"fn math_largest(v: vec3f) -> f32 {
 return max(v.x, max(v.y, v.z));
}
", r"fn math_rounded(value: f32) -> u32 {
 return bitcast<u32>(value + 8388608.0) & 8388607u;
}
", r"fn math_world_length(v: vec3f) -> f32 {
 let scale = max(math_largest(abs(v)), 1e-37);
 return length(v / scale) * scale;
}
", r"fn projected(capsule: capsule_Capsule, offset: vec3f) -> Projected {
 let ends = array(capsule.start + offset, capsule.end + offset);
 let a = segment_on_screen(ends[0]);
 let b = segment_on_screen(ends[1]);
 let rows = transpose(view.screen_from_view);
 let spread = capsule.radius * vec4(math_world_length(rows[0].xyz), math_world_length(rows[1].xyz), math_world_length(rows[2].xyz), math_world_length(rows[3].xyz));
 let w = vec2(min(a.w, b.w) - spread.w, max(a.w, b.w) + spread.w);
 let is_in_depth = capsule.radius >= 0.0 && max(a.z, b.z) + spread.z >= view.near && min(a.z, b.z) - spread.z <= view.far;
 let ends_w = max(vec2(a.w, b.w), vec2(0.5));
 let pixels = vec4(a.xy / ends_w.x, b.xy / ends_w.y);
 let reach = capsule_reach_of(capsule) * view.scale_factor;
 let margin = (spread.xy + max(abs(pixels.xy), abs(pixels.zw)) * spread.w) / max(w.x, 0.5) + reach_corner_margin(reach);
 let axis = seen_nearness_of_ends(ends, ends_w);
 let parallel = vec2(min(axis.x, axis.y), max(axis.x, axis.y)) + vec2(-1.0, 1.0) * capsule.radius * frame.nearness_scale;
 let nearness = select(parallel, 1.0 / max(w.yx, vec2(0.5)), math_has(view.flags, VIEW_PERSPECTIVE));
 var sight = sight_sight_of(sight_tiles_near(pixels.xy, pixels.zw, margin), nearness, reach);
 let is_bounded = w.x >= 0.5;
 sight.window = select(windows_ANYWHERE, sight.window, is_bounded);
 sight.levels = select(sight_NOWHERE, select(sight_EVERYWHERE, sight.levels, is_bounded), is_in_depth);
 let own = capsule_ink_of(capsule);
 let width = min(select(own * view.scale_factor, -own * view.pixels_per_unit / ends_w.x, own < 0.0), f32(INK_CELL));
 let is_surveyed = is_bounded && any(sight.levels != sight_NOWHERE);
 return Projected(sight, pixels, axis, select(0.0, width * distance(pixels.xy, pixels.zw), is_surveyed));
}
", r"fn reach_corner_margin(reach: f32) -> f32 {
 return select(1.42 * reach + 0.8, 2.0 * reach + 2.5, DETAILED);
}
", r"fn seen_nearness_of_ends(ends: array<vec3f, 2>, w: vec2f) -> vec2f {
 let parallel = vec2(dot(frame.toward, ends[0]), dot(frame.toward, ends[1])) * frame.nearness_scale;
 return select(parallel, 1.0 / w, math_has(view.flags, VIEW_PERSPECTIVE));
}
", r"fn seen_on_grid(pixel: vec2f) -> vec2f {
 return view.half_size - vec2(0.0, f32(grid.top)) + pixel * vec2(1.0, -1.0);
}
", r"fn segment_on_screen(position: vec3f) -> vec4f {
 return view.screen_from_view * vec4(position, 1.0);
}
", r"fn sight_packed_sight(sight: sight_Sight, end: u32) -> vec2u {
 return vec2((sight.window << sight_END_BITS) | end, levels_from_halves(sight.levels.x, sight.levels.y));
}
", r"fn sight_sight_of(tiles: sight_Tiles, nearness: vec2f, reach: f32) -> sight_Sight {
 var sight = sight_Sight(windows_ANYWHERE, sight_EVERYWHERE);
 if IN_ROUNDS {
  let sides = tiles.last - tiles.first + 1u;
  let own = windows_window_index(vec2(windows_class_of(sides.x), windows_class_of(sides.y)), tiles.first.y * grid.tiles.x + tiles.first.x);
  sight.window = select(own, windows_ANYWHERE, tiles.is_empty || max(sides.x, sides.y) > windows_LARGEST_BOX);
  let lead = select(KEY_LEAD, reach + GREATEST_TIE + select(0.0, MARK_SIZE, DETAILED), PIXEL_DEPTH) + 0.25;
  let step = footprint_depth_step(nearness.y);
  sight.levels = vec2(levels_level_of(nearness.y + lead * step), levels_level_of(nearness.x - (KEY_LEAD + 0.25) * step));
 }
 sight.levels = select(sight.levels, sight_NOWHERE, tiles.is_empty);
 return sight;
}
", r"fn sight_tiles_near(a: vec2f, b: vec2f, margin: vec2f) -> sight_Tiles {
 let low = max(floor((min(seen_on_grid(a), seen_on_grid(b)) - margin) / f32(TILE)), vec2(0.0));
 let high = min(floor((max(seen_on_grid(a), seen_on_grid(b)) + margin) / f32(TILE)), vec2f(grid.tiles - 1u));
 return sight_Tiles(vec2(math_rounded(low.x), math_rounded(low.y)), vec2(math_rounded(high.x), math_rounded(high.y)), !all(low <= high));
}
", r"fn vertex_origin_offset(index: u32) -> vec3f {
 return vertex_part_origin_from(index, view.origin_high, view.origin_low);
}
", r"fn vertex_part_origin_from(index: u32, high: vec3f, low: vec3f) -> vec3f {
 return (parts[index].origin_high - high) * view.one + (parts[index].origin_low - low);
}
", r"fn windows_class_of(side: u32) -> u32 {
 return min(side - 1u, 3u) + u32(side > 5u) + u32(side > 8u);
}
", r"fn windows_window_index(classes: vec2u, tile: u32) -> u32 {
 return 1u + (classes.y * BOX_CLASSES + classes.x) * buffers_tile_count() + tile;
}
", r"struct Projected {
 sight: sight_Sight,
 pixels: vec4f,
 nearness: vec2f,
 area: f32
}
", r"struct capsule_Capsule {
 start: vec3f,
 radius: f32,
 end: vec3f,
 bits: u32
}
", r"struct layout_Part {
 origin_high: vec3f,
 color: u32,
 origin_low: vec3f,
 width: f32,
 first_point: u32,
 spans: u32,
 data: u32,
 style: u32,
 flags: u32,
 measure: u32,
 reach: f32,
 extent: f32,
 alpha: f32,
 coat: u32,
 first_span: u32,
 unused: u32
}
", r"struct layout_ViewUniform {
 screen_from_view: mat4x4f,
 clip_z: vec4f,
 origin_high: vec3f,
 one: f32,
 origin_low: vec3f,
 tolerance: f32,
 half_size: vec2f,
 centre: vec2f,
 near: f32,
 far: f32,
 pixels_per_unit: f32,
 scale_factor: f32,
 segments: u32,
 flags: u32,
 automatic_color: u32,
 chunk_count: u32,
 depth_bias: f32,
 depth_tie: f32,
 budget: f32,
 depth_unit: f32,
 kept: vec4f
}
", r"struct records_RasterFrame {
 right: vec3f,
 nearness_scale: f32,
 down: vec3f,
 key_shift: u32,
 toward: vec3f,
 shading: u32,
 light: vec3f,
 merge_tolerance: f32,
 halfway: vec3f,
 shaded_merge_length: f32,
 depth_plane: vec4f,
 per_pixel: vec2f,
 mapped_width: f32,
 depth_bias: f32,
 vanishing_point: vec2f,
 merge_share: f32,
 merge_run: u32
}
", r"struct records_RasterTask {
 first_slot: u32,
 slots: u32,
 number: u32,
 styles: u32,
 stride: u32,
 capacity: u32,
 shares_large: u32,
 halo: u32
}
", r"struct records_TileGrid {
 size: vec2u,
 tiles: vec2u,
 offset: vec2i,
 top: u32,
 piece: u32,
 is_banded: u32,
 half: u32,
 most_per_tile: u32,
 saved_tiles: u32,
 first_key: u32,
 level_shift: u32,
 bin_shift: u32,
 ink_bins: u32
}
", r"struct sight_Sight {
 window: u32,
 levels: vec2u
}
", r"struct sight_Tiles {
 first: vec2u,
 last: vec2u,
 is_empty: bool
}
", ] };
pub static CULL_ROUNDS: Shader = Shader { name: "cull/rounds", buffers: &[("frame", Access::Uniform), ("grid", Access::Uniform), ("host_depth", Access::Texture), ("ink", Access::Write), ("progress", Access::Write), ("round_counts", Access::Write), ("saved_pixels", Access::Read), ("task", Access::Uniform), ("tile_starts", Access::Write), ("tiles", Access::Write), ("windows", Access::Write)], switches: &["DETAILED", "HOST_DEPTH", "PIXEL_DEPTH"], body: &[
r"@group(0) @binding(0) var<uniform> frame: records_RasterFrame;
@group(0) @binding(1) var<uniform> grid: records_TileGrid;
@group(0) @binding(2) var host_depth: texture_2d<f32>;
@group(0) @binding(3) var<storage, read_write> ink: array<u32>;
@group(0) @binding(4) var<storage, read_write> progress: records_Progress;
@group(0) @binding(5) var<storage, read_write> round_counts: RoundCounts;
@group(0) @binding(6) var<storage> saved_pixels: array<vec4u>;
@group(0) @binding(7) var<uniform> task: records_RasterTask;
@group(0) @binding(8) var<storage, read_write> tile_starts: array<u32>;
@group(0) @binding(9) var<storage, read_write> tiles: array<records_Tile>;
@group(0) @binding(10) var<storage, read_write> windows: array<u32>;
", r"@compute @workgroup_size(WORKGROUP)
fn advance(@builtin(global_invocation_id) id: vec3u) {
 if id.x >= buffers_tile_count() {
  return;
 }
 var start = 0u;
 var saved = 0u;
 if task.number > 0u {
  let window = levels_halves(tiles[id.x].window);
  start = select(window.x, window.y, id.x < progress.end);
  saved = levels_halves(tiles[id.x].saved_and_floor).x;
 }
 let corner = vec2(id.x % grid.tiles.x, id.x / grid.tiles.x) * TILE;
 var floor = 0u;
 if start < END_LEVEL {
  floor = floor_of(corner, select(0u, saved, start > 0u));
 }
 let cell = corner / INK_CELL;
 var end = max(ink[(task.number * levels_cell_counts().y + cell.y) * levels_cell_counts().x + cell.x], start + 1u);
 if task.number + 1u == ROUNDS || end >= floor {
  end = END_LEVEL;
 }
 if task.number == 0u && end < END_LEVEL {
  saved = atomicAdd(&round_counts.saved, 1u) + 1u;
  saved = select(saved, 0u, saved > grid.saved_tiles);
 }
 end = select(end, END_LEVEL, saved == 0u);
 start = select(start, END_LEVEL, start > 0u && floor == 0u);
 tiles[id.x].window = levels_from_halves(start, end);
 tiles[id.x].saved_and_floor = levels_from_halves(saved, floor);
 tile_starts[id.x] = 0u;
 if start < END_LEVEL {
  atomicAdd(&round_counts.open, 1u);
  atomicAdd(&round_counts.unfinished, u32(end < END_LEVEL));
 }
}
", r"@compute @workgroup_size(WORKGROUP)
fn plan_windows(@builtin(global_invocation_id) id: vec3u) {
 let count = levels_cell_counts().x * levels_cell_counts().y;
 if id.x >= count {
  return;
 }
 var wanted = vec4(1.0, COATS_GROWTH, pow(COATS_GROWTH, 2.0), pow(COATS_GROWTH, 3.2));
 wanted *= FIRST_COATS * INK_UNIT * f32(INK_CELL * INK_CELL);
 var bins = vec4(0.0);
 var sum = 0.0;
 for (var bin = 0u; bin < grid.ink_bins; bin++) {
  let own = f32(ink[bin * count + id.x]);
  bins += saturate((wanted - sum) / max(own, 0.001));
  sum += own;
 }
 let ends = select(min(bins * f32(1u << grid.bin_shift), vec4(f32(END_LEVEL))), vec4(f32(END_LEVEL)), vec4(sum) < LEAST_REST * wanted);
 for (var round = 0u; round + 1u < ROUNDS; round++) {
  ink[round * count + id.x] = math_rounded(ends[round]);
 }
}
", r"@compute @workgroup_size(WORKGROUP)
fn spread_along_rows(@builtin(global_invocation_id) id: vec3u) {
 if id.x >= buffers_tile_count() {
  return;
 }
 if id.x == 0u {
  begin_round();
 }
 let room = grid.tiles.x - id.x % grid.tiles.x;
 var wanted = vec2(NO_WINDOW, 0u);
 for (var side = 1u; side <= windows_LARGEST_BOX; side++) {
  let tile = id.x + min(side, room) - 1u;
  let window = levels_halves(tiles[tile].window);
  wanted = joined(wanted, vec2(window.x, min(window.y, levels_halves(tiles[tile].saved_and_floor).y)));
  if windows_class_of(side + 1u) > windows_class_of(side) || side == windows_LARGEST_BOX {
   windows[windows_window_index(vec2(windows_class_of(side), BOX_CLASSES), id.x)] = levels_from_halves(wanted.x, wanted.y);
  }
 }
}
", r"@compute @workgroup_size(WORKGROUP)
fn spread_down_columns(@builtin(global_invocation_id) id: vec3u) {
 if id.x >= buffers_tile_count() || windows[windows_ANYWHERE] == NO_WINDOW {
  return;
 }
 let room = grid.tiles.y - id.x / grid.tiles.x;
 var wanted = vec2(NO_WINDOW, 0u);
 for (var side = 1u; side <= windows_LARGEST_BOX; side++) {
  let tile = id.x + (min(side, room) - 1u) * grid.tiles.x;
  wanted = joined(wanted, levels_halves(windows[windows_window_index(vec2(id.y, BOX_CLASSES), tile)]));
  if windows_class_of(side + 1u) > windows_class_of(side) || side == windows_LARGEST_BOX {
   windows[windows_window_index(vec2(id.y, windows_class_of(side)), id.x)] = levels_from_halves(wanted.x, wanted.y);
  }
 }
}
", r"const COATS_GROWTH = 2.0;
", r"const FIRST_COATS = select(14.0, 6.0, DETAILED);
", r"const LEAST_REST = 1.3;
", r"const NO_WINDOW = END_LEVEL;
", r"const math_HUGE = 1e30;
", r"const saved_SAVED_VECTORS = select(4u, 6u, PIXEL_DEPTH);
", r"const saved_TILE_PIXELS = TILE * TILE;
", r"const windows_ANYWHERE = 0u;
", r"const windows_LARGEST_BOX = 16u;
", r"fn begin_round() {
 let has_work = atomicExchange(&round_counts.open, 0u) != 0u;
 windows[windows_ANYWHERE] = select(NO_WINDOW, levels_from_halves(0u, END_LEVEL), has_work);
 progress.unfinished_tiles = atomicExchange(&round_counts.unfinished, 0u);
 progress.saving_tiles = atomicLoad(&round_counts.saved);
 progress.end = select(buffers_tile_count(), 0u, has_work);
 progress.round_entries = 0u;
 progress.round_turns = 0u;
}
", r"fn buffers_tile_count() -> u32 {
 return grid.tiles.x * grid.tiles.y;
}
", r"fn floor_of(corner: vec2u, saved: u32) -> u32 {
 var furthest = select(-math_HUGE, math_HUGE, HOST_DEPTH || saved != 0u);
 for (var pixel = 0u; pixel < saved_TILE_PIXELS && furthest > -math_HUGE; pixel++) {
  if saved != 0u {
   let index = saved_saved_index(saved - 1u, pixel);
   furthest = min(furthest, select(saved_saved_solid_nearness(index), math_HUGE, !DETAILED && saved_saved_clear(index) < OPAQUE_BELOW));
  }
  else if HOST_DEPTH {
   furthest = min(furthest, host_depth_host_nearness(corner + vec2(pixel % TILE, pixel / TILE)));
  }
 }
 return select(levels_level_of(furthest) + 1u, 0u, furthest == math_HUGE);
}
", r"fn footprint_depth_key(nearness: f32) -> u32 {
 let in_perspective = (bitcast<u32>(nearness) + (24248u >> (16u - frame.key_shift))) >> frame.key_shift;
 let in_parallel = bitcast<u32>(i32(floor(clamp(nearness * 16.0 + 0.37, -1000000000.0, 1000000000.0)))) + 2147483648u;
 return ~select(in_parallel, in_perspective, frame.per_pixel.y == 0.0);
}
", r"fn footprint_depth_step(nearness: f32) -> f32 {
 return nearness * frame.per_pixel.x + frame.per_pixel.y;
}
", r"fn host_depth_host_nearness(pixel: vec2u) -> f32 {
 let texel = clamp(vec2i(pixel) + grid.offset, vec2(0), vec2i(textureDimensions(host_depth)) - 1);
 let plane = frame.depth_plane;
 let depth = textureLoad(host_depth, texel, 0).x * (1.0 - sign(plane.z) * 5e-7);
 let nearness = clamp((depth - dot(plane.xy, vec2f(pixel) + 0.5) - plane.w) / plane.z, -math_HUGE, math_HUGE);
 return nearness - frame.depth_bias * footprint_depth_step(nearness);
}
", r"fn joined(a: vec2u, b: vec2u) -> vec2u {
 return vec2(min(a.x, b.x), max(a.y, b.y));
}
", r"fn levels_cell_counts() -> vec2u {
 return vec2(math_div_ceil(grid.size.x, INK_CELL), math_div_ceil(grid.size.y, INK_CELL));
}
", r"fn levels_from_halves(low: u32, high: u32) -> u32 {
 return low | (high << 16u);
}
", r"fn levels_halves(word: u32) -> vec2u {
 return vec2(word & 65535u, word >> 16u);
}
", r"fn levels_level_of(nearness: f32) -> u32 {
 return levels_level_of_key(footprint_depth_key(max(nearness, select(-math_HUGE, 1.0 / math_HUGE, frame.per_pixel.y == 0.0))));
}
", r"fn levels_level_of_key(key: u32) -> u32 {
 return min((key - min(key, grid.first_key)) >> grid.level_shift, END_LEVEL - 1u);
}
", r"fn math_div_ceil(count: u32, size: u32) -> u32 {
 return (count + size - 1u) / size;
}
", r"fn math_rounded(value: f32) -> u32 {
 return bitcast<u32>(value + 8388608.0) & 8388607u;
}
", r"fn saved_saved_clear(index: u32) -> f32 {
 return bitcast<f32>(saved_pixels[index].w);
}
", r"fn saved_saved_index(place: u32, pixel: u32) -> u32 {
 return place * saved_SAVED_VECTORS * saved_TILE_PIXELS + pixel;
}
", r"fn saved_saved_solid_nearness(index: u32) -> f32 {
 if PIXEL_DEPTH {
  return bitcast<f32>(saved_pixels[index + 4u * saved_TILE_PIXELS].w);
 }
 return -math_HUGE;
}
", r"fn windows_class_of(side: u32) -> u32 {
 return min(side - 1u, 3u) + u32(side > 5u) + u32(side > 8u);
}
", r"fn windows_window_index(classes: vec2u, tile: u32) -> u32 {
 return 1u + (classes.y * BOX_CLASSES + classes.x) * buffers_tile_count() + tile;
}
", r"struct RoundCounts {
 saved: atomic<u32>,
 open: atomic<u32>,
 unfinished: atomic<u32>
}
", r"struct records_Progress {
 first: u32,
 end: u32,
 turn_entries: u32,
 turn_longest: u32,
 band_end: u32,
 band_segments: u32,
 round_entries: u32,
 round_turns: u32,
 unfinished_tiles: u32,
 saving_tiles: u32,
 entries: u32,
 longest: u32,
 crowded: u32,
 turns: u32,
 set_up: u32,
 fits: u32
}
", r"struct records_RasterFrame {
 right: vec3f,
 nearness_scale: f32,
 down: vec3f,
 key_shift: u32,
 toward: vec3f,
 shading: u32,
 light: vec3f,
 merge_tolerance: f32,
 halfway: vec3f,
 shaded_merge_length: f32,
 depth_plane: vec4f,
 per_pixel: vec2f,
 mapped_width: f32,
 depth_bias: f32,
 vanishing_point: vec2f,
 merge_share: f32,
 merge_run: u32
}
", r"struct records_RasterTask {
 first_slot: u32,
 slots: u32,
 number: u32,
 styles: u32,
 stride: u32,
 capacity: u32,
 shares_large: u32,
 halo: u32
}
", r"struct records_Tile {
 start: u32,
 length: u32,
 window: u32,
 saved_and_floor: u32
}
", r"struct records_TileGrid {
 size: vec2u,
 tiles: vec2u,
 offset: vec2i,
 top: u32,
 piece: u32,
 is_banded: u32,
 half: u32,
 most_per_tile: u32,
 saved_tiles: u32,
 first_key: u32,
 level_shift: u32,
 bin_shift: u32,
 ink_bins: u32
}
", ] };
pub static CULL_SETUP_BAND: Shader = Shader { name: "cull/setup_band", buffers: &[("arc_lengths", Access::Read), ("data", Access::Read), ("details", Access::Write), ("frame", Access::Uniform), ("group_offsets", Access::Read), ("page", Access::Uniform), ("parts", Access::Read), ("segments", Access::Write), ("vertex_notes", Access::Read), ("vertices", Access::Read), ("view", Access::Uniform), ("palette", Access::Uniform), ("tasks", Access::Uniform)], switches: &["BY_DEPTH", "DENSITY", "DETAILED", "DIRECT", "LIT", "MEASURED", "MERGED", "VALUES"], body: &[
r"@group(0) @binding(0) var<storage> arc_lengths: array<layout_SegmentArcLength>;
@group(0) @binding(1) var<storage> data: array<u32>;
@group(0) @binding(2) var<storage, read_write> details: array<records_SegmentDetail>;
@group(0) @binding(3) var<uniform> frame: records_RasterFrame;
@group(0) @binding(4) var<storage> group_offsets: array<u32>;
@group(0) @binding(5) var<uniform> page: layout_PageInfo;
@group(0) @binding(6) var<storage> parts: array<layout_Part>;
@group(0) @binding(7) var<storage, read_write> segments: array<records_Segment>;
@group(0) @binding(8) var<storage> vertex_notes: array<u32>;
@group(0) @binding(9) var<storage> vertices: array<layout_Vertex>;
@group(0) @binding(10) var<uniform> view: layout_ViewUniform;
@group(0) @binding(11) var<uniform> palette: array<vec4u, PALETTE_LEN / 4u>;
@group(0) @binding(12) var<uniform> tasks: array<records_RasterTask, 2>;
", r"@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u, @builtin(workgroup_id) group: vec3u) {
 let task = tasks[group.y];
 let first_group = task.first_slot / SLOT_GROUP;
 let end = group_offsets[first_group + math_div_ceil(task.slots, SLOT_GROUP)];
 let first = group_offsets[first_group] + id.x;
 if first < end {
  for (var place = first; place < end; place += task.stride) {
   setup_set_up(segments[place].coat - task.first_slot, place, task);
  }
 }
}
", r"const linear_UNBROKEN = linear_Dashes(0.0, 1.0, math_HUGE, 0.0);
", r"const math_HUGE = 1e30;
", r"fn buffers_data_f32(index: u32) -> f32 {
 return bitcast<f32>(data[index]);
}
", r"fn coverage_cap_extension(cap: u32, half_width: f32) -> f32 {
 return select(select(half_width * 0.7854, half_width, cap == CAP_SQUARE), 0.0, cap == CAP_BUTT);
}
", r"fn coverage_is_disc(cap: u32, half_width: f32) -> bool {
 return (cap == CAP_ROUND) & (half_width > 0.5);
}
", r"fn dashes_arc_slack(phase: f32, scale: f32) -> f32 {
 return min(0.01 + 3e-7 * abs(phase) * scale, 0.25);
}
", r"fn dashes_halved(list: u32, at: f32, range: vec2u) -> vec2u {
 let middle = (range.x + range.y) / 2u;
 let is_passed = buffers_data_f32(list + 2u * middle) + buffers_data_f32(list + 2u * middle + 1u) <= 2.0 * at;
 return select(vec2(range.x, middle), vec2(middle, range.y), is_passed | (middle == range.x));
}
", r"fn dashes_is_cut(style: u32, flags: u32) -> bool {
 return dashes_is_dashed(style) || math_has(flags, STROKE_ARROW_START | STROKE_ARROW_END);
}
", r"fn dashes_is_dashed(style: u32) -> bool {
 return data[style + STYLE_DASH_COUNT] != 0u;
}
", r"fn dashes_is_in_dash(style: u32, phase: f32) -> bool {
 let near = dashes_nearest_dashes(style, phase);
 return near.y > 0.0 || near.z > 0.0;
}
", r"fn dashes_joins_at_seam(style: u32, end_phase: f32, start_phase: f32, scale: f32) -> bool {
 let nudge = dashes_arc_slack(end_phase, scale) / scale;
 return dashes_is_in_dash(style, end_phase - nudge) && dashes_is_in_dash(style, start_phase + nudge);
}
", r"fn dashes_nearest_dashes(style: u32, phase: f32) -> vec4f {
 let pairs = data[style + STYLE_DASH_COUNT] / 2u;
 let list = style + STYLE_LISTS + data[style + STYLE_COLOR_COUNT] + data[style + STYLE_WIDTH_COUNT];
 let period = buffers_data_f32(style + STYLE_PERIOD);
 let turns = floor((phase - buffers_data_f32(list + 1u) / 2.0) / period);
 let at = phase - period * turns;
 var range = vec2(0u, pairs);
 if pairs > 1u {
  range = dashes_quartered(list, at, range);
 }
 if pairs > 4u {
  range = dashes_quartered(list, at, dashes_quartered(list, at, dashes_quartered(list, at, dashes_quartered(list, at, dashes_quartered(list, at, range)))));
 }
 let low = range.x;
 let wraps = low + 1u == pairs;
 let next = list + 2u * select(low + 1u, 0u, wraps);
 let following = vec2(buffers_data_f32(next), buffers_data_f32(next + 1u)) - select(at, phase - period * (turns + 1.0), wraps);
 return vec4(vec2(buffers_data_f32(list + 2u * low), buffers_data_f32(list + 2u * low + 1u)) - at, following) * vec4(-1.0, 1.0, -1.0, 1.0);
}
", r"fn dashes_quartered(list: u32, at: f32, range: vec2u) -> vec2u {
 return dashes_halved(list, at, dashes_halved(list, at, range));
}
", r"fn footprint_depth_step(nearness: f32) -> f32 {
 return nearness * frame.per_pixel.x + frame.per_pixel.y;
}
", r"fn joints_flags_at(ends: vec2<bool>, flag: u32) -> u32 {
 return select(0u, flag, ends.x) | select(0u, 2u * flag, ends.y);
}
", r"fn joints_half_turn(first: vec2f, second: vec2f) -> f32 {
 let cosine = dot(first, second);
 return select(REVERSAL_TILT, math_cross2(first, second) / max(1.0 + cosine, 1e-6), cosine > REVERSAL_COSINE);
}
", r"fn joints_half_turns(joints: joints_Joints, direction: vec2f) -> vec2f {
 return select(vec2(0.0), vec2(joints_half_turn(joints.before, direction), joints_half_turn(direction, joints.after)), joints.linked);
}
", r"fn joints_set_wide_ends(segment: ptr<function, records_Segment>, detail: ptr<function, records_SegmentDetail>, joints: joints_Joints, reach: f32, is_cut: bool) {
 let direction = (*segment).direction;
 let length = (*segment).length;
 let flags = (*detail).flags;
 let cap = math_field(flags, STROKE_CAP);
 let turns = joints_half_turns(joints, direction);
 let sizes = abs(turns);
 let hides_corner = (joints.radii * sizes * sizes < vec2(0.1)) & vec2(!is_cut);
 let is_smooth = joints.linked & vec2(cap != CAP_ROUND) & (sizes <= vec2(SMOOTH_TURN)) & (!joints.corners | hides_corner);
 var tilt = select(vec2(0.0), turns * vec2(-1.0, 1.0), is_smooth);
 let ending = !joints.linked & !joints.clipped & is_smooth.yx & !joints.corners.yx;
 tilt = select(tilt, -2.0 * tilt.yx * length / max(length + joints.lengths.yx, vec2(1e-10)), ending);
 let after = select(joints.after, normalize(direction + vec2(-direction.y, direction.x) * tilt.y), is_smooth.y);
 (*detail).tilt = tilt;
 (*detail).neighbours = select(vec2(0u), vec2(pack2x16snorm(joints.before), pack2x16snorm(after)), joints.linked);
 let corners = joints.linked & joints.corners & !is_smooth;
 (*detail).flags |= joints_flags_at(corners, DETAIL_CORNER) | joints_flags_at(!joints.linked, DETAIL_CAP) | joints_flags_at(joints.clipped, DETAIL_CLIPPED);
 let is_mitred = corners.y && math_field(flags, STROKE_JOIN) == JOIN_MITER;
 let miter = select(0.0, min(sizes.y, buffers_data_f32((*detail).style + STYLE_MITER_LIMIT)), is_mitred);
 let wedge = vec2(0.0, select(2.0 * sizes.y, 0.0, is_smooth.y));
 let has_runs = is_cut && dashes_is_cut((*detail).style, flags);
 let has_caps = ((!joints.linked | vec2(has_runs)) & vec2(cap != CAP_BUTT)) | vec2(math_has(flags, DETAIL_CAPSULE));
 let growth = max(miter, 1.0 + max(abs(tilt.x), abs(tilt.y)));
 (*segment).radius = reach * growth;
 (*segment).shape = joints_shape_of(SEGMENT_WIDE, select(max(wedge, abs(tilt)) + 0.005, vec2(1.0), has_caps)) | SHAPE_DETAILED;
}
", r"fn joints_shape_of(kind: u32, fractions: vec2f) -> u32 {
 let steps = clamp(fractions, vec2(-1.0), vec2(1.0)) * 127.0 + 256.0;
 return (kind << countTrailingZeros(SHAPE_KIND)) | (math_rounded(steps.x) & 255u) | ((math_rounded(steps.y) & 255u) << 8u);
}
", r"fn joints_with_thin_ends(bare: records_Segment, joints: joints_Joints, cap: u32, is_even: bool) -> records_Segment {
 var segment = bare;
 let turns = joints_half_turns(joints, segment.direction);
 let sizes = abs(turns);
 let reach = joints.radii + FRINGE;
 let shorter = min(joints.lengths, vec2(segment.length));
 let overshoots = joints.radii * sizes * sizes;
 let are_apart = 2.0 * sizes * reach <= shorter;
 var is_gentle = (overshoots <= vec2(CUT_OVERSHOOT)) & are_apart & ((shorter >= reach) | (sizes <= vec2(SLIGHT_TILT)));
 if DENSITY {
  let suits_broad = (overshoots <= vec2(BROAD_OVERSHOOT)) & (are_apart | (sizes <= vec2(BROAD_SLIGHT_TILT)));
  is_gentle = select(is_gentle, suits_broad, joints.radii > vec2(THIN_WIDTH / 2.0));
 }
 is_gentle &= sizes <= vec2(CUT_TILT);
 let caps = select(vec2(cap), vec2(CAP_BUTT), joints.clipped);
 let has_disc = vec2(coverage_is_disc(caps.x, segment.radius), coverage_is_disc(caps.y, segment.radius));
 let is_round = (joints.linked & !is_gentle) | (!joints.linked & has_disc);
 let extensions = select(vec2(coverage_cap_extension(caps.x, segment.radius), coverage_cap_extension(caps.y, segment.radius)), vec2(0.0), joints.linked | has_disc);
 segment.start -= segment.direction * extensions.x;
 segment.length += extensions.x + extensions.y;
 let is_broad = DENSITY && max(joints.radii.x, joints.radii.y) > THIN_WIDTH / 2.0;
 let tilts = select(select(turns, sign(turns) * sqrt(sizes), is_broad) * vec2(-1.0, 1.0), vec2(0.0), is_round);
 segment.shape = joints_shape_of(select(SEGMENT_THIN, SEGMENT_BAND, is_even && !is_broad && !any(is_round)), tilts) | select(0u, SHAPE_BROAD, is_broad) | joints_flags_at(is_round, SHAPE_ROUND_START) | select(0u, SHAPE_AFTER_DISC, joints.linked.x && is_round.x);
 return segment;
}
", r"fn light_in_view(direction: vec3f) -> vec3f {
 return light_unit_or_zero(vec3(dot(frame.right, direction), dot(frame.down, direction), dot(frame.toward, direction)));
}
", r"fn light_lit_color(color: vec3f, light: vec2f) -> vec3f {
 let lit = color * light.x + light.y;
 return lit / max(max(lit.r, lit.g), max(lit.b, 1.0));
}
", r"fn light_sine_squared(tangent: vec3f, direction: vec3f, shift: f32) -> f32 {
 let cosine = dot(tangent, direction) + shift;
 return max(1.0 - cosine * cosine, 0.0);
}
", r"fn light_strand_light(tangent: vec3f) -> vec2f {
 let lit = light_sine_squared(tangent, frame.light, 0.0);
 if frame.shading == SHADING_TUBES {
  let side_on = sqrt(max(1.0 - tangent.z * tangent.z, 0.01));
  let facing = max((frame.light.z - tangent.z * dot(tangent, frame.light)) / side_on, 0.0);
  let gloss = light_to_the_eighth(light_sine_squared(tangent, frame.halfway, 0.0));
  return vec2(0.36 + 0.5 * (0.6 * min(facing, 1.0) + 0.2 * sqrt(lit)) + 0.19 * side_on, 0.1 * gloss * gloss);
 }
 let sheen = light_to_the_eighth(light_sine_squared(tangent, frame.halfway, 0.15));
 return vec2(0.3 + 0.55 * lit + 0.45 * sheen * sheen, 0.3 * light_to_the_eighth(light_to_the_eighth(light_sine_squared(tangent, frame.halfway, -0.05))));
}
", r"fn light_to_the_eighth(value: f32) -> f32 {
 let square = value * value;
 return (square * square) * (square * square);
}
", r"fn light_unit_or_zero(vector: vec3f) -> vec3f {
 return vector * inverseSqrt(max(dot(vector, vector), 1e-36));
}
", r"fn linear_dashes_on(segment: records_Segment, detail: records_SegmentDetail) -> linear_Dashes {
 let scale = max(segment.length, 1e-10) / max(detail.arc_length, 1e-10);
 let list = detail.style + STYLE_LISTS + data[detail.style + STYLE_COLOR_COUNT] + data[detail.style + STYLE_WIDTH_COUNT];
 let dash = vec2(buffers_data_f32(list), buffers_data_f32(list + 1u));
 let step = buffers_data_f32(detail.style + STYLE_PERIOD) * scale;
 let origin = ((dash.x + dash.y) / 2.0 - detail.phase) * scale;
 let half_length = (dash.y - dash.x) * scale / 2.0;
 let slack = dashes_arc_slack(abs(detail.phase) + detail.arc_length, scale);
 let reach = half_length + select(-slack, slack, half_length < 2.0 * slack);
 let first = ceil((-reach - origin) / step);
 return linear_Dashes(origin + first * step, step, half_length, floor((segment.length + reach - origin) / step) - first);
}
", r"fn linear_has_even_dashes(segment: records_Segment, detail: records_SegmentDetail) -> bool {
 let scale = segment.length / max(detail.arc_length, 1e-30);
 let period = buffers_data_f32(detail.style + STYLE_PERIOD);
 let fade_scale = select(detail.unit.x, scale, BY_DEPTH || data[detail.style + STYLE_WORLD_DASHES] != 0u);
 let is_even = detail.radius.x == detail.radius.y && detail.recession == 1.0 && segment.length > 0.0 && detail.arc_length > 0.0;
 let is_crisp = fade_scale * period >= 2.0 && max(abs(detail.phase) + detail.arc_length, period) * scale < 10000.0;
 let is_long = (detail.from_start + detail.to_end) * scale > 1.0;
 return is_even && is_crisp && is_long && data[detail.style + STYLE_DASH_COUNT] == 2u && !math_has(detail.flags, 3u * DETAIL_SEAM);
}
", r"fn linear_is_between_stops(count: u32, t: vec2f) -> bool {
 let places = t * f32(max(count, 1u) - 1u) + vec2(0.001, -0.001);
 return t.x <= t.y && places.y <= floor(places.x) + 1.0;
}
", r"fn linear_linear_kind(segment: records_Segment, detail: records_SegmentDetail) -> u32 {
 let flags = detail.flags;
 var is_linear = !math_has(flags, STROKE_BY_DIRECTION | DETAIL_MAPPED | STROKE_ARROW_START | STROKE_ARROW_END);
 is_linear &= detail.recession == 1.0 || !math_has(flags, STROKE_VARIES | DETAIL_MAPPED_WIDTH);
 var is_round = !math_has(flags, STROKE_ANGULAR | (3u * DETAIL_CLIPPED));
 let caps = wide_at_ends(flags, DETAIL_CAP);
 let has_plain_ends = all(caps | (detail.tails > vec2(math_HUGE / 2.0))) && (caps.y || detail.tilt.y != 0.0);
 var is_strip = has_plain_ends && math_field(flags, STROKE_CAP) == CAP_BUTT && !math_has(flags, 3u * DETAIL_CORNER) && segment.length > 0.0;
 if MEASURED {
  is_linear &= linear_is_between_stops(data[detail.style + STYLE_COLOR_COUNT], detail.t);
  is_linear &= linear_is_between_stops(data[detail.style + STYLE_WIDTH_COUNT], detail.t);
  if dashes_is_dashed(detail.style) {
   let dashes = linear_dashes_on(segment, detail);
   is_linear &= linear_has_even_dashes(segment, detail);
   is_round &= detail.radius.x > 0.5 && detail.radius.x <= GREATEST_DASH_RADIUS;
   is_strip &= min(2.0 * dashes.half_length, dashes.step - 2.0 * dashes.half_length) >= LEAST_FLAT_DASH;
  }
 }
 let wide = select(select(0u, LINEAR_STRIP, is_strip), LINEAR_ROUND, is_round);
 return select(0u, select(wide, LINEAR_THIN, math_field(segment.shape, SHAPE_KIND) == SEGMENT_THIN), is_linear);
}
", r"fn linear_make_linear(segment: ptr<function, records_Segment>, detail: ptr<function, records_SegmentDetail>, own: vec3f) {
 let kind = linear_linear_kind(*segment, *detail);
 if kind == 0u {
  return;
 }
 var dashes = linear_UNBROKEN;
 if MEASURED && dashes_is_dashed((*detail).style) {
  dashes = linear_dashes_on(*segment, *detail);
  (*detail).flags |= select(0u, DETAIL_CAPSULE, kind == LINEAR_ROUND);
 }
 let start = paint_color_at(*detail, own, 0.0, own);
 let end = paint_color_at(*detail, own, 1.0, own);
 (*detail).radius = vec2(paint_radius_at(*detail, 0.0), paint_radius_at(*detail, 1.0));
 (*detail).tangents = vec2(paint_packed_color(start.rgb), paint_packed_color(end.rgb));
 (*detail).mapped = vec2(start.a, end.a);
 (*detail).phase = dashes.origin;
 (*detail).from_start = dashes.step;
 (*detail).to_end = dashes.half_length;
 (*detail).arc_length = dashes.last;
 (*segment).shape = select((*segment).shape | (kind << countTrailingZeros(SHAPE_LINEAR)), SEGMENT_NONE, dashes.last < 0.0);
}
", r"fn math_cross2(a: vec2f, b: vec2f) -> f32 {
 return a.x * b.y - a.y * b.x;
}
", r"fn math_div_ceil(count: u32, size: u32) -> u32 {
 return (count + size - 1u) / size;
}
", r"fn math_field(bits: u32, mask: u32) -> u32 {
 return (bits & mask) >> countTrailingZeros(mask);
}
", r"fn math_has(bits: u32, flag: u32) -> bool {
 return (bits & flag) != 0u;
}
", r"fn math_is_zero(delta: vec2f) -> bool {
 return dot(delta, delta) < 1e-20;
}
", r"fn math_largest(v: vec3f) -> f32 {
 return max(v.x, max(v.y, v.z));
}
", r"fn math_rounded(value: f32) -> u32 {
 return bitcast<u32>(value + 8388608.0) & 8388607u;
}
", r"fn math_world_length(v: vec3f) -> f32 {
 let scale = max(math_largest(abs(v)), 1e-37);
 return length(v / scale) * scale;
}
", r"fn neighbours_is_below(delta: vec2f, least_step: f32) -> bool {
 return max(abs(delta.x), abs(delta.y)) < least_step;
}
", r"fn neighbours_is_dropped(slot: u32) -> bool {
 return MERGED && math_has(vertex_notes[slot], LINK_DROPPED);
}
", r"fn neighbours_neighbour(joint: u32, joint_flags: u32, pixel: vec2f, forward: bool, least_step: f32) -> neighbours_Neighbour {
 var out: neighbours_Neighbour;
 out.corner = math_has(joint_flags, VERTEX_CORNER);
 out.ended = select(joint == 0u, math_has(joint_flags, VERTEX_LAST), forward);
 var slot = joint;
 var flags = joint_flags;
 for (; out.passed < FURTHEST_NEIGHBOUR && !out.ended; out.passed++) {
  out.far_slot = neighbours_next_slot(slot, forward);
  let vertex = vertex_vertex_at(out.far_slot);
  let is_last = math_has(vertex.flags, VERTEX_LAST);
  if is_last && !forward {
   out.ended = true;
   break;
  }
  let screen = segment_on_screen(vertex.position);
  let delta = select(screen.xy - pixel * screen.w, screen.xy / screen.w - pixel, screen.w >= 0.5);
  if !neighbours_is_below(delta, least_step) && !math_has(select(vertex.flags, flags, forward), VERTEX_POINT) {
   let bounded = delta * min(1.0, 1000000000.0 / max(abs(delta.x), abs(delta.y)));
   out.length = length(bounded);
   out.direction = bounded / out.length * select(vec2(-1.0, 1.0), vec2(1.0, -1.0), forward);
   out.position = vertex.position;
   out.w = max(screen.w, 0.5);
   out.slot = min(slot, out.far_slot);
   break;
  }
  slot = out.far_slot;
  flags = vertex.flags;
  out.corner = out.corner || math_has(flags, VERTEX_CORNER);
  out.ended = select(slot == 0u, is_last, forward);
 }
 return out;
}
", r"fn neighbours_next_slot(slot: u32, forward: bool) -> u32 {
 if !MERGED {
  return select(slot - 1u, slot + 1u, forward);
 }
 else if forward {
  return slot + vertex_notes[slot];
 }
 let link = vertex_notes[slot - 1u];
 return slot - 1u - select(0u, link & ~LINK_DROPPED, math_has(link, LINK_DROPPED));
}
", r"fn neighbours_tail(next: neighbours_Neighbour, pixel: vec2f, outward: vec2f, forward: bool) -> f32 {
 var slot = next.far_slot;
 for (var steps = 0u; steps < TAIL_STEPS && next.length < 1.0; steps++) {
  let vertex = vertex_vertex_at(slot);
  let screen = segment_on_screen(vertex.position);
  let delta = screen.xy / max(screen.w, 0.5) - pixel;
  let is_first = select(math_has(vertices[max(slot, 1u) - 1u].flags, VERTEX_LAST), page.first_stored == 0u, slot == 0u);
  if length(delta) >= 1.0 || math_has(vertex.flags, VERTEX_GHOST) {
   break;
  }
  else if select(is_first, math_has(vertex.flags, VERTEX_LAST), forward) {
   return select(math_HUGE, dot(delta, outward), dot(delta, outward) >= 0.95 * length(delta));
  }
  slot = neighbours_next_slot(slot, forward);
 }
 return math_HUGE;
}
", r"fn neighbours_values_at(slot: u32) -> values_SegmentValues {
 if !VALUES {
  return values_SegmentValues(vec2(MISSING), vec2(MISSING), vec2(0.0, 1.0));
 }
 let at = 6u * slot;
 let pairs = array(vec2(vertex_notes[at], vertex_notes[at + 1u]), vec2(vertex_notes[at + 2u], vertex_notes[at + 3u]), vec2(vertex_notes[at + 4u], vertex_notes[at + 5u]));
 return values_SegmentValues(bitcast<vec2f>(pairs[0]), bitcast<vec2f>(pairs[1]), bitcast<vec2f>(pairs[2]));
}
", r"fn paint_color_at(detail: records_SegmentDetail, own: vec3f, fraction: f32, tangent: vec3f) -> vec4f {
 var color = vec4(select(own, abs(tangent), math_has(detail.flags, STROKE_BY_DIRECTION)), 1.0);
 if MEASURED && data[detail.style + STYLE_COLOR_COUNT] != 0u {
  color = stops_gradient_at(detail.style, mix(detail.t.x, detail.t.y, fraction));
 }
 if VALUES && math_has(detail.flags, DETAIL_MAPPED) {
  color = vec4(paint_mapped_color(mix(detail.mapped.x, detail.mapped.y, fraction)), color.a);
 }
 return color;
}
", r"fn paint_fraction_at(detail: records_SegmentDetail, share: f32) -> f32 {
 return share / mix(detail.recession, 1.0, share);
}
", r"fn paint_mapped_color(place: f32) -> vec3f {
 let index = math_rounded(saturate(place) * f32(PALETTE_LEN - 1u));
 return unpack4x8unorm(palette[index / 4u][index % 4u]).rgb;
}
", r"fn paint_packed_color(color: vec3f) -> u32 {
 let levels = saturate(color) * 255.0;
 return math_rounded(levels.r) | (math_rounded(levels.g) << 8u) | (math_rounded(levels.b) << 16u);
}
", r"fn paint_packed_places(places: vec2f) -> u32 {
 let halves = (bitcast<vec2u>(places) + 32768u) >> vec2(16u);
 return halves.x | (halves.y << 16u);
}
", r"fn paint_packed_tangent(tangent: vec3f) -> u32 {
 let steps = tangent * 511.0 + 511.0;
 return math_rounded(steps.x) | (math_rounded(steps.y) << 10u) | (math_rounded(steps.z) << 20u);
}
", r"fn paint_radius_at(detail: records_SegmentDetail, share: f32) -> f32 {
 if MEASURED && detail.radius.x < 0.0 {
  let width = stops_taper_at(detail.style, mix(detail.t.x, detail.t.y, paint_fraction_at(detail, share)));
  return min(0.5 * width * mix(detail.unit.x, detail.unit.y, share), WIDEST);
 }
 if VALUES && math_has(detail.flags, DETAIL_MAPPED_WIDTH) {
  return mix(detail.radius.x, detail.radius.y, paint_fraction_at(detail, share));
 }
 return mix(detail.radius.x, detail.radius.y, share);
}
", r"fn segment_clip_range(kept: vec2f, at_start: vec2f, at_end: vec2f) -> vec2f {
 let crossing = at_start / select(at_start - at_end, vec2(-1e-30), at_start == at_end);
 let outside = max(at_start, at_end) < vec2(0.0);
 let entering = select(select(vec2(0.0), crossing, at_start < vec2(0.0)), vec2(2.0), outside);
 let leaving = select(vec2(1.0), crossing, at_end < vec2(0.0));
 return vec2(max(kept.x, max(entering.x, entering.y)), min(kept.y, min(leaving.x, leaving.y)));
}
", r"fn segment_clipped_within(start: vec4f, end: vec4f, part: u32, range: vec2f, mapped_width: f32) -> segment_ClippedSegment {
 let guard = 2.0 * view.half_size + 64.0 + mapped_width * view.scale_factor;
 let beyond = max(abs(start.xy) - guard * start.w, abs(end.xy) - guard * end.w);
 let depth = vec4(start.z - view.near, view.far - start.z, end.z - view.near, view.far - end.z);
 var a = start;
 var b = end;
 var kept = range;
 if any(beyond > vec2(0.0)) || any(depth < vec4(0.0)) || any(range != vec2(0.0, 1.0)) {
  let reach = 2.0 * parts[part].reach;
  let world_units = math_has(parts[part].flags, STROKE_WORLD_UNITS);
  let margin = select(vec2(reach * view.scale_factor, 0.0), vec2(0.0, reach * view.pixels_per_unit), world_units);
  let start_limit = (guard + margin.x) * start.w + margin.y;
  let end_limit = (guard + margin.x) * end.w + margin.y;
  kept = segment_clip_range(kept, depth.xy, depth.zw);
  kept = segment_clip_range(kept, start_limit - start.xy, end_limit - end.xy);
  kept = segment_clip_range(kept, start_limit + start.xy, end_limit + end.xy);
  a = start + (end - start) * kept.x;
  b = end + (start - end) * (1.0 - kept.y);
 }
 let w = max(vec2(a.w, b.w), vec2(0.5));
 return segment_ClippedSegment(a.xy / w.x, b.xy / w.y, w, kept, kept.x < kept.y);
}
", r"fn segment_has_no_length(delta: vec2f, vertex_flags: u32) -> bool {
 return math_is_zero(delta) || math_has(vertex_flags, VERTEX_POINT);
}
", r"fn segment_in_pixels(size: f32, flags: u32, w: vec2f) -> vec2f {
 return min(select(vec2(size * view.scale_factor), size * view.pixels_per_unit / w, math_has(flags, STROKE_WORLD_UNITS)), vec2(WIDEST));
}
", r"fn segment_on_screen(position: vec3f) -> vec4f {
 return view.screen_from_view * vec4(position, 1.0);
}
", r"fn segment_slot_of_drawn(index: u32) -> u32 {
 return index + page.first_drawn - page.first_stored;
}
", r"fn setup_add_arc_lengths(detail: ptr<function, records_SegmentDetail>, slot: u32, kept: vec2f, neighbours: vec2u, linked: vec2<bool>) {
 let own = arc_lengths[slot];
 let skipped = own.length * kept.x;
 (*detail).phase = own.phase + skipped;
 (*detail).from_start = own.from_start + skipped;
 (*detail).to_end = own.to_end - skipped;
 (*detail).arc_length = own.length * (kept.y - kept.x);
 let seams = linked & (vec2(own.from_start, arc_lengths[neighbours.y].from_start) == vec2(0.0));
 if any(seams) {
  let last = arc_lengths[select(slot, neighbours.x, seams.x)];
  let first = arc_lengths[select(neighbours.y, slot, seams.x)];
  let is_joined = dashes_is_dashed((*detail).style) && dashes_joins_at_seam((*detail).style, last.phase + last.length, first.phase, (*detail).unit.x);
  (*detail).flags |= joints_flags_at(seams, DETAIL_SEAM) | select(0u, DETAIL_SEAM_JOINED, is_joined);
 }
}
", r"fn setup_between(pair: vec2f, range: vec2f) -> vec2f {
 return pair.x + (pair.y - pair.x) * range;
}
", r"fn setup_clear_far_heads(detail: ptr<function, records_SegmentDetail>) {
 let style = (*detail).style;
 let clearance = 1.01 * (buffers_data_f32(style + STYLE_ARROW_INSET) + buffers_data_f32(style + STYLE_ARROW_SIZE)) + 1e-6 * (*detail).to_end;
 (*detail).flags &= ~select(0u, STROKE_ARROW_START, (*detail).from_start > clearance);
 (*detail).flags &= ~select(0u, STROKE_ARROW_END, (*detail).to_end - (*detail).arc_length > clearance);
}
", r"fn setup_cross_at(slot: u32, vertex: layout_Vertex, is_mark: bool) -> records_Segment {
 var segment: records_Segment;
 let part = vertex.flags & VERTEX_PART;
 let flags = parts[part].flags;
 let screen = segment_on_screen(vertex.position);
 let is_inserted = !is_mark && (vertex.flags & (VERTEX_PATCHED | VERTEX_CORNER | VERTEX_LAST)) == VERTEX_PATCHED;
 let is_last = math_has(vertex.flags, VERTEX_LAST);
 let first = slot - u32(is_last && slot > 0u);
 let values = neighbours_values_at(first);
 let at = f32(is_last);
 if screen.z < view.near || screen.z > view.far || is_inserted || math_has(vertex.flags, VERTEX_GHOST) || at < values.kept.x || at > values.kept.y {
  return segment;
 }
 var sizes = vec2(buffers_data_f32(parts[part].style + STYLE_CROSS_SIZE), parts[part].width);
 let tangent = setup_unit(vertex_vertex_at(first + 1u).position - vertex_vertex_at(first).position);
 var color = paint_color_at(setup_painted(first, part, flags, values, vec2(0.0, 1.0), screen.ww), setup_own_color(part, flags), at, tangent);
 color.a *= parts[part].alpha;
 segment.nearness = setup_nearness_of(array(vertex.position, vertex.position), vec2(0.0), screen.ww);
 if is_mark {
  sizes = vec2(MARK_SIZE, 1.0);
  color = unpack4x8unorm(view.automatic_color);
  segment.nearness += select(0.0, MARK_SIZE * footprint_depth_step(segment.nearness.x), BY_DEPTH);
 }
 segment.start = setup_from_corner(screen.xy / screen.w);
 segment.direction = vec2(1.0, 0.0);
 segment.radius = min(max(sizes.x, sizes.y) * view.scale_factor / 2.0, 100000000.0);
 let lesser = pack2x16unorm(vec2(min(sizes.x, sizes.y) / max(max(sizes.x, sizes.y), 1e-20), 0.0));
 segment.shape = joints_shape_of(SEGMENT_CROSS, vec2(0.0)) | SHAPE_ROUND_START | SHAPE_ROUND_END | lesser;
 segment.color = paint_packed_color(color.rgb);
 segment.alpha = color.a;
 segment.coat = parts[part].coat + u32(is_mark);
 return segment;
}
", r"fn setup_from_corner(pixel: vec2f) -> vec2f {
 return view.half_size + pixel * vec2(1.0, -1.0);
}
", r"fn setup_greatest_radii(part: u32, flags: u32, values: values_SegmentValues, w: vec2f) -> vec2f {
 let mapped = vec2(frame.mapped_width * view.scale_factor / 2.0);
 return select(segment_in_pixels(parts[part].width / 2.0, flags, w), mapped, values.width.x != MISSING);
}
", r"fn setup_joint_tangent(own: vec3f, to_neighbour: vec3f, linked: bool, is_curved: bool) -> vec3f {
 let other = setup_unit(to_neighbour);
 let cosine = dot(own, other);
 return select(own, normalize(own + other * select(1.0, -1.0, cosine < 0.0)), linked && (is_curved || (LIT && cosine > 0.8)));
}
", r"fn setup_nearness_of(ends: array<vec3f, 2>, kept: vec2f, w: vec2f) -> vec2f {
 let parallel = setup_between(vec2(dot(frame.toward, ends[0]), dot(frame.toward, ends[1])) * frame.nearness_scale, kept);
 return select(parallel, 1.0 / w, math_has(view.flags, VIEW_PERSPECTIVE));
}
", r"fn setup_own_color(part: u32, flags: u32) -> vec3f {
 return unpack4x8unorm(select(parts[part].color, view.automatic_color, math_has(flags, STROKE_AUTOMATIC_COLOR))).rgb;
}
", r"fn setup_painted(slot: u32, part: u32, flags: u32, values: values_SegmentValues, kept: vec2f, w: vec2f) -> records_SegmentDetail {
 var detail: records_SegmentDetail;
 detail.flags = flags & STROKE_FLAGS;
 detail.radius = segment_in_pixels(parts[part].width / 2.0, flags, w);
 detail.recession = w.y / w.x;
 if DETAILED {
  detail.style = parts[part].style;
  detail.unit = segment_in_pixels(1.0, flags, w);
 }
 if MEASURED && math_has(flags, STROKE_VARIES) {
  detail.t = setup_between(arc_lengths[slot].t, kept);
  detail.radius = select(detail.radius, vec2(-1.0), data[detail.style + STYLE_WIDTH_COUNT] != 0u);
 }
 if values.width.x != MISSING {
  detail.radius = setup_between(values.width, kept) * view.scale_factor / 2.0;
  detail.flags |= DETAIL_MAPPED_WIDTH;
 }
 if values.mapped.x != MISSING {
  detail.mapped = setup_between(values.mapped, kept);
  detail.flags |= DETAIL_MAPPED;
 }
 return detail;
}
", r"fn setup_segment_from(slot: u32, start: layout_Vertex, flags: u32, out: u32, styles: u32) -> records_Segment {
 var segment: records_Segment;
 let part = start.flags & VERTEX_PART;
 let end_slot = neighbours_next_slot(slot, true);
 let end = vertex_vertex_at(end_slot);
 let values = neighbours_values_at(slot);
 let seen = segment_clipped_within(segment_on_screen(start.position), segment_on_screen(end.position), part, values.kept, frame.mapped_width);
 if !seen.shown {
  return segment;
 }
 let delta = (seen.b - seen.a) * vec2(1.0, -1.0);
 let radii = setup_greatest_radii(part, flags, values, seen.w);
 let is_tube = LIT && frame.shading == SHADING_TUBES;
 let has_corners = math_field(flags, STROKE_JOIN) != JOIN_ROUND || is_tube;
 let thin_radius = select(select(THIN_WIDTH, HAIRLINE_WIDTH, has_corners) * view.scale_factor / 2.0, math_HUGE, DENSITY);
 let extent = max(abs(seen.a), view.half_size);
 let least_step = NO_DIRECTION * max(extent.x, extent.y) * select(0.125, 1.0, DETAILED && max(radii.x, radii.y) > thin_radius);
 let before = neighbours_neighbour(slot, start.flags, seen.a, false, least_step);
 let after = neighbours_neighbour(end_slot, end.flags, seen.b, true, least_step);
 let is_among_short = any(!vec2(before.ended, after.ended) & (vec2(before.length, after.length) < vec2(4.0 * least_step)));
 let is_point = segment_has_no_length(delta, start.flags) || (neighbours_is_below(delta, least_step) && !is_among_short);
 let is_ghost = math_has(start.flags, VERTEX_GHOST);
 var is_first = before.ended && before.passed == 0u;
 var is_alone = after.length == 0.0 && (after.ended || !is_ghost);
 if VALUES && is_point {
  let previous = neighbours_values_at(max(slot, 1u) - 1u).kept;
  let next = neighbours_values_at(after.slot).kept;
  is_first = is_first || values.kept.x > 0.0 || previous.y < 1.0 || previous.x >= previous.y;
  is_alone = is_alone || values.kept.y < 1.0 || next.x > 0.0 || next.x >= next.y;
 }
 let is_dot = is_first && is_alone;
 let is_end_on = !is_ghost && abs(radii.y - radii.x) > 0.1 && !math_has(flags, STROKE_ANGULAR);
 if select(is_ghost, !is_dot && !is_end_on, is_point) {
  return segment;
 }
 var detail = setup_painted(slot, part, flags, values, seen.kept, seen.w);
 let is_dashed = MEASURED && dashes_is_cut(detail.style, flags);
 if is_tube && !is_dashed {
  detail.flags &= ~STROKE_ANGULAR;
 }
 var clipped = vec2(seen.kept.x > 0.0, seen.kept.y < 1.0);
 if VALUES {
  let kept = vec4(neighbours_values_at(before.slot).kept, neighbours_values_at(after.slot).kept);
  clipped |= (vec2(before.length, after.length) > vec2(0.0)) & ((kept.xz >= kept.yw) | vec2(1.0 > kept.y, kept.z > 0.0));
 }
 let linked = (vec2(before.length, after.length) > vec2(0.0)) & !clipped & vec2(!is_point);
 let lengths = vec2(before.length, after.length);
 let tangent = setup_unit(end.position - start.position);
 let keeps_cap = is_tube || (VALUES && (is_point || abs(dot(tangent, frame.toward)) > STEEP_COSINE));
 var joints = joints_Joints(linked, clipped & vec2(!keeps_cap), vec2(before.corner, after.corner), before.direction, after.direction, lengths, radii);
 segment.start = setup_from_corner(seen.a);
 segment.length = select(length(delta), 0.0, is_point);
 segment.direction = select(delta / segment.length, vec2(1.0, 0.0), is_point);
 segment.alpha = parts[part].alpha;
 segment.coat = parts[part].coat;
 if BY_DEPTH {
  segment.nearness = setup_nearness_of(array(start.position, end.position), seen.kept, seen.w);
 }
 let color = setup_own_color(part, flags);
 segment.color = paint_packed_color(color);
 let is_thin = !DETAILED || (max(radii.x, radii.y) <= thin_radius && !is_dashed);
 let end_radii = vec2(paint_radius_at(detail, 0.0), paint_radius_at(detail, 1.0));
 if is_thin {
  let beside_wide = linked & vec2(DETAILED) & (setup_greatest_radii(part, flags, values, vec2(before.w, after.w)) > vec2(thin_radius));
  joints.linked &= !beside_wide;
  let is_short = segment.length <= 2.0;
  let middle = paint_color_at(detail, color, 0.5, tangent);
  segment.radius = select(paint_radius_at(detail, 0.5), max(end_radii.x, end_radii.y), is_point);
  let spread = abs(paint_color_at(detail, color, 0.0, tangent) - middle) + abs(paint_color_at(detail, color, 1.0, tangent) - middle);
  let mapped_spread = abs(detail.mapped.y - detail.mapped.x);
  let is_listed = MEASURED && math_has(flags, STROKE_VARIES) && segment.length > 16.0;
  let is_even_width = abs(end_radii.x - segment.radius) + abs(end_radii.y - segment.radius) <= 0.04;
  let is_even_color = select(all(spread <= vec4(8.0 / 255.0)), mapped_spread <= 1.0 / 48.0, math_has(detail.flags, DETAIL_MAPPED));
  let is_even = !(DETAILED || VALUES) || is_short || (is_even_width && is_even_color && !is_listed);
  segment = joints_with_thin_ends(segment, joints, select(math_field(flags, STROKE_CAP), CAP_ROUND, any(beside_wide) || is_tube), is_even);
  if is_even {
   var rgb = middle.rgb;
   if LIT {
    rgb = light_lit_color(rgb, light_strand_light(light_in_view(tangent)));
   }
   segment.color = paint_packed_color(rgb);
   segment.alpha *= middle.a;
   return segment;
  }
  else if !DETAILED || (math_has(detail.flags, DETAIL_MAPPED) && is_even_width && !LIT && !math_has(flags, STROKE_VARIES)) {
   segment.color = paint_packed_places(detail.mapped);
   segment.shape |= SHAPE_MAPPED;
   return segment;
  }
  segment.radius = max(radii.x, radii.y);
  segment.shape |= SHAPE_DETAILED;
 }
 else if DETAILED {
  var reach = max(radii.x, radii.y);
  if is_dashed {
   setup_add_arc_lengths(&detail, slot, seen.kept, vec2(before.slot, after.slot), linked);
   setup_clear_far_heads(&detail);
   let head = segment_in_pixels(ARROW_HALF_WIDTH * buffers_data_f32(detail.style + STYLE_ARROW_SIZE), flags, seen.w);
   reach = max(reach, select(0.0, max(head.x, head.y), math_has(detail.flags, STROKE_ARROW_START | STROKE_ARROW_END)));
  }
  let growth = (end_radii.y - end_radii.x) / max(segment.length, 1e-10);
  let is_capsule = reach * growth * growth > 0.2 || (is_tube && BY_DEPTH && math_has(flags, STROKE_OPAQUE));
  detail.flags |= select(0u, DETAIL_CAPSULE, is_capsule && !math_has(detail.flags, STROKE_ANGULAR));
  detail.rise = (segment.nearness.y - segment.nearness.x) / footprint_depth_step((segment.nearness.x + segment.nearness.y) / 2.0);
  let outward = segment.direction * vec2(1.0, -1.0);
  detail.tails = vec2(0.0);
  if linked.x {
   detail.tails.x = neighbours_tail(before, seen.a, -outward, false);
  }
  if linked.y {
   detail.tails.y = neighbours_tail(after, seen.b, outward, true);
  }
  joints_set_wide_ends(&segment, &detail, joints, reach, is_dashed);
 }
 let is_curved = math_field(parts[part].spans, SPANS_DEGREE) > 1u;
 detail.tangents = vec2(paint_packed_tangent(setup_joint_tangent(tangent, start.position - before.position, linked.x, is_curved)), paint_packed_tangent(setup_joint_tangent(tangent, after.position - end.position, linked.y, is_curved)));
 if DETAILED && !LIT {
  linear_make_linear(&segment, &detail, color);
 }
 detail.style = select(styles + data[max(detail.style, 1u) - 1u], 0u, detail.style == 0u);
 details[out] = detail;
 return segment;
}
", r"fn setup_set_up(index: u32, place: u32, task: records_RasterTask) {
 let slot = segment_slot_of_drawn(index);
 let start = vertex_vertex_at(slot);
 let flags = parts[start.flags & VERTEX_PART].flags;
 var segment: records_Segment;
 if DETAILED && (task.number == 1u || math_has(flags, STROKE_CROSSES)) {
  segment = setup_cross_at(slot, start, task.number == 1u);
 }
 else if !math_has(start.flags, VERTEX_LAST) && !neighbours_is_dropped(slot) {
  segment = setup_segment_from(slot, start, flags, place, task.styles);
 }
 if segment.shape == SEGMENT_NONE {
  segments[place].shape = SEGMENT_NONE;
 }
 else {
  segments[place] = segment;
 }
}
", r"fn setup_unit(delta: vec3f) -> vec3f {
 let size = math_world_length(delta);
 return select(delta / size, vec3(0.57735), size == 0.0);
}
", r"fn stops_gradient_at(style: u32, t: f32) -> vec4f {
 let stop = stops_stop_at(style + STYLE_LISTS, data[style + STYLE_COLOR_COUNT], t);
 return mix(unpack4x8unorm(data[stop.at]), unpack4x8unorm(data[stop.at + 1u]), stop.share);
}
", r"fn stops_stop_at(first: u32, count: u32, t: f32) -> stops_Stop {
 let position = saturate(t) * f32(count - 1u);
 let index = min(u32(position), count - 2u);
 return stops_Stop(first + index, position - f32(index));
}
", r"fn stops_taper_at(style: u32, t: f32) -> f32 {
 let stop = stops_stop_at(style + STYLE_LISTS + data[style + STYLE_COLOR_COUNT], data[style + STYLE_WIDTH_COUNT], t);
 return mix(buffers_data_f32(stop.at), buffers_data_f32(stop.at + 1u), stop.share);
}
", r"fn vertex_origin_offset(index: u32) -> vec3f {
 return vertex_part_origin_from(index, view.origin_high, view.origin_low);
}
", r"fn vertex_part_origin_from(index: u32, high: vec3f, low: vec3f) -> vec3f {
 return (parts[index].origin_high - high) * view.one + (parts[index].origin_low - low);
}
", r"fn vertex_vertex_at(slot: u32) -> layout_Vertex {
 var vertex = vertices[slot];
 if DIRECT {
  vertex.position += vertex_origin_offset(vertex.flags & VERTEX_PART);
 }
 return vertex;
}
", r"fn wide_at_ends(flags: u32, flag: u32) -> vec2<bool> {
 return vec2(math_has(flags, flag), math_has(flags, 2u * flag));
}
", r"struct joints_Joints {
 linked: vec2<bool>,
 clipped: vec2<bool>,
 corners: vec2<bool>,
 before: vec2f,
 after: vec2f,
 lengths: vec2f,
 radii: vec2f
}
", r"struct layout_PageInfo {
 chunk: u32,
 span_count: u32,
 first_stored: u32,
 stored: u32,
 first_drawn: u32,
 drawn: u32,
 counting: u32,
 is_direct: u32
}
", r"struct layout_Part {
 origin_high: vec3f,
 color: u32,
 origin_low: vec3f,
 width: f32,
 first_point: u32,
 spans: u32,
 data: u32,
 style: u32,
 flags: u32,
 measure: u32,
 reach: f32,
 extent: f32,
 alpha: f32,
 coat: u32,
 first_span: u32,
 unused: u32
}
", r"struct layout_SegmentArcLength {
 phase: f32,
 from_start: f32,
 to_end: f32,
 length: f32,
 t: vec2f
}
", r"struct layout_Vertex {
 position: vec3f,
 flags: u32
}
", r"struct layout_ViewUniform {
 screen_from_view: mat4x4f,
 clip_z: vec4f,
 origin_high: vec3f,
 one: f32,
 origin_low: vec3f,
 tolerance: f32,
 half_size: vec2f,
 centre: vec2f,
 near: f32,
 far: f32,
 pixels_per_unit: f32,
 scale_factor: f32,
 segments: u32,
 flags: u32,
 automatic_color: u32,
 chunk_count: u32,
 depth_bias: f32,
 depth_tie: f32,
 budget: f32,
 depth_unit: f32,
 kept: vec4f
}
", r"struct linear_Dashes {
 origin: f32,
 step: f32,
 half_length: f32,
 last: f32
}
", r"struct neighbours_Neighbour {
 direction: vec2f,
 length: f32,
 position: vec3f,
 w: f32,
 far_slot: u32,
 slot: u32,
 corner: bool,
 ended: bool,
 passed: u32
}
", r"struct records_RasterFrame {
 right: vec3f,
 nearness_scale: f32,
 down: vec3f,
 key_shift: u32,
 toward: vec3f,
 shading: u32,
 light: vec3f,
 merge_tolerance: f32,
 halfway: vec3f,
 shaded_merge_length: f32,
 depth_plane: vec4f,
 per_pixel: vec2f,
 mapped_width: f32,
 depth_bias: f32,
 vanishing_point: vec2f,
 merge_share: f32,
 merge_run: u32
}
", r"struct records_RasterTask {
 first_slot: u32,
 slots: u32,
 number: u32,
 styles: u32,
 stride: u32,
 capacity: u32,
 shares_large: u32,
 halo: u32
}
", r"struct records_Segment {
 start: vec2f,
 direction: vec2f,
 length: f32,
 radius: f32,
 shape: u32,
 color: u32,
 alpha: f32,
 coat: u32,
 nearness: vec2f
}
", r"struct records_SegmentDetail {
 radius: vec2f,
 unit: vec2f,
 t: vec2f,
 mapped: vec2f,
 tails: vec2f,
 tilt: vec2f,
 neighbours: vec2u,
 tangents: vec2u,
 phase: f32,
 from_start: f32,
 to_end: f32,
 arc_length: f32,
 recession: f32,
 rise: f32,
 style: u32,
 flags: u32
}
", r"struct segment_ClippedSegment {
 a: vec2f,
 b: vec2f,
 w: vec2f,
 kept: vec2f,
 shown: bool
}
", r"struct stops_Stop {
 at: u32,
 share: f32
}
", r"struct values_SegmentValues {
 mapped: vec2f,
 width: vec2f,
 kept: vec2f
}
", ] };
pub static PICK: Shader = Shader { name: "pick", buffers: &[("arc_lengths", Access::Read), ("chunk_counts", Access::Read), ("data", Access::Read), ("page", Access::Uniform), ("parameters", Access::Read), ("parts", Access::Read), ("results", Access::Write), ("span_values", Access::Read), ("value_rules", Access::Uniform), ("vertices", Access::Read), ("view", Access::Uniform), ("queries", Access::Uniform)], switches: &["DIRECT", "VALUES"], body: &[
r"@group(0) @binding(0) var<storage> arc_lengths: array<layout_SegmentArcLength>;
@group(0) @binding(1) var<storage> chunk_counts: array<layout_ChunkCounts>;
@group(0) @binding(2) var<storage> data: array<u32>;
@group(0) @binding(3) var<uniform> page: layout_PageInfo;
@group(0) @binding(4) var<storage> parameters: array<u32>;
@group(0) @binding(5) var<storage> parts: array<layout_Part>;
@group(0) @binding(6) var<storage, read_write> results: array<PickResult>;
@group(0) @binding(7) var<storage> span_values: array<u32>;
@group(0) @binding(8) var<uniform> value_rules: values_ValueRules;
@group(0) @binding(9) var<storage> vertices: array<layout_Vertex>;
@group(0) @binding(10) var<uniform> view: layout_ViewUniform;
@group(0) @binding(11) var<uniform> queries: array<PickQuery, 2>;
", r"@compute @workgroup_size(1)
fn describe(@builtin(global_invocation_id) id: vec3u) {
 let query = queries[id.y];
 let last = atomicLoad(&results[query.page].slot);
 if last == 0u {
  return;
 }
 var slot = last - 1u;
 var best = candidate(query, slot);
 for (var tries = 0u; tries < FURTHEST_NEIGHBOUR && slot > 0u; tries++) {
  let earlier = candidate(query, slot - 1u);
  if earlier.rank == 0u || earlier.distance > best.distance {
   break;
  }
  best = earlier;
  slot--;
 }
 let start = vertex_vertex_at(slot);
 let end = vertex_vertex_at(slot + 1u);
 let same_span = ((start.flags ^ end.flags) & (VERTEX_PART | VERTEX_SPAN)) == 0u;
 results[query.page].flags = start.flags;
 results[query.page].distance = best.distance;
 results[query.page].position = mix(start.position, end.position, best.fraction);
 results[query.page].fraction = best.fraction;
 results[query.page].parameters = vec2(vertex_parameter_at(slot), select(LAST_PARAMETER, vertex_parameter_at(slot + 1u), same_span));
}
", r"@compute @workgroup_size(WIDE_WORKGROUP)
fn best_rank(@builtin(global_invocation_id) id: vec3u) {
 let query = queries[id.y];
 if id.x < segment_drawn_count() {
  let rank = candidate(query, segment_slot_of_drawn(id.x)).rank;
  if rank != 0u {
   atomicMax(&results[query.page].rank, rank);
  }
 }
}
", r"@compute @workgroup_size(WIDE_WORKGROUP)
fn last_with_rank(@builtin(global_invocation_id) id: vec3u) {
 let query = queries[id.y];
 let best = atomicLoad(&results[query.page].rank);
 if best != 0u && id.x < segment_drawn_count() && candidate(query, segment_slot_of_drawn(id.x)).rank >= best - 1u {
  atomicMax(&results[query.page].slot, segment_slot_of_drawn(id.x) + 1u);
 }
}
", r"const math_FIXED_ONE = 4294967296.0;
", r"fn buffers_data_f32(index: u32) -> f32 {
 return bitcast<f32>(data[index]);
}
", r"fn candidate(query: PickQuery, slot: u32) -> Candidate {
 var out: Candidate;
 let start = vertex_vertex_at(slot);
 let part = start.flags & VERTEX_PART;
 let flags = parts[part].flags;
 if math_has(start.flags, VERTEX_LAST | VERTEX_GHOST) || math_has(flags, STROKE_CROSSES) {
  return out;
 }
 var values = values_SegmentValues(vec2(MISSING), vec2(MISSING), vec2(0.0, 1.0));
 if VALUES {
  values = values_segment_values(slot);
 }
 let widest = max(max(values.width.x, values.width.y), 0.0);
 let segment = segment_clipped_within(segment_on_screen(start.position), segment_on_screen(vertex_vertex_at(slot + 1u).position), part, values.kept, widest);
 let delta = segment.b - segment.a;
 let share = saturate(dot(query.pixel - segment.a, delta) / max(dot(delta, delta), 1e-20));
 out.distance = distance(query.pixel, segment.a + delta * share);
 out.fraction = segment_world_fraction(segment, share);
 var width = parts[part].width;
 if parts[part].measure != 0u {
  width = paint_width_at(part, mix(arc_lengths[slot].t.x, arc_lengths[slot].t.y, out.fraction));
 }
 let w = 1.0 / mix(1.0 / segment.w.x, 1.0 / segment.w.y, share);
 let mapped_radius = mix(values.width.x, values.width.y, out.fraction) * view.scale_factor / 2.0;
 let gap = out.distance - select(mapped_radius, segment_in_pixels(width / 2.0, flags, vec2(w)).x, values.width.x == MISSING);
 if !segment.shown || gap > query.radius {
  return out;
 }
 let z = segment_depths(segment, start.position, vertex_vertex_at(slot + 1u).position);
 let depth = select(mix(z.x, z.y, share), 1.0 - mix(z.x, z.y, share), view.depth_tie > 0.0);
 let key = bitcast<u32>(max(select(gap, select(depth, w, math_has(view.flags, VIEW_PERSPECTIVE)), gap <= 0.0), 0.0)) >> 6u;
 out.rank = select(2147483647u, 4294967295u, gap <= 0.0) - key;
 return out;
}
", r"fn math_field(bits: u32, mask: u32) -> u32 {
 return (bits & mask) >> countTrailingZeros(mask);
}
", r"fn math_has(bits: u32, flag: u32) -> bool {
 return (bits & flag) != 0u;
}
", r"fn paint_width_at(part: u32, t: f32) -> f32 {
 if data[parts[part].style + STYLE_WIDTH_COUNT] == 0u {
  return parts[part].width;
 }
 return stops_taper_at(parts[part].style, t);
}
", r"fn segment_clip_range(kept: vec2f, at_start: vec2f, at_end: vec2f) -> vec2f {
 let crossing = at_start / select(at_start - at_end, vec2(-1e-30), at_start == at_end);
 let outside = max(at_start, at_end) < vec2(0.0);
 let entering = select(select(vec2(0.0), crossing, at_start < vec2(0.0)), vec2(2.0), outside);
 let leaving = select(vec2(1.0), crossing, at_end < vec2(0.0));
 return vec2(max(kept.x, max(entering.x, entering.y)), min(kept.y, min(leaving.x, leaving.y)));
}
", r"fn segment_clipped_within(start: vec4f, end: vec4f, part: u32, range: vec2f, mapped_width: f32) -> segment_ClippedSegment {
 let guard = 2.0 * view.half_size + 64.0 + mapped_width * view.scale_factor;
 let beyond = max(abs(start.xy) - guard * start.w, abs(end.xy) - guard * end.w);
 let depth = vec4(start.z - view.near, view.far - start.z, end.z - view.near, view.far - end.z);
 var a = start;
 var b = end;
 var kept = range;
 if any(beyond > vec2(0.0)) || any(depth < vec4(0.0)) || any(range != vec2(0.0, 1.0)) {
  let reach = 2.0 * parts[part].reach;
  let world_units = math_has(parts[part].flags, STROKE_WORLD_UNITS);
  let margin = select(vec2(reach * view.scale_factor, 0.0), vec2(0.0, reach * view.pixels_per_unit), world_units);
  let start_limit = (guard + margin.x) * start.w + margin.y;
  let end_limit = (guard + margin.x) * end.w + margin.y;
  kept = segment_clip_range(kept, depth.xy, depth.zw);
  kept = segment_clip_range(kept, start_limit - start.xy, end_limit - end.xy);
  kept = segment_clip_range(kept, start_limit + start.xy, end_limit + end.xy);
  a = start + (end - start) * kept.x;
  b = end + (start - end) * (1.0 - kept.y);
 }
 let w = max(vec2(a.w, b.w), vec2(0.5));
 return segment_ClippedSegment(a.xy / w.x, b.xy / w.y, w, kept, kept.x < kept.y);
}
", r"fn segment_depths(segment: segment_ClippedSegment, start: vec3f, end: vec3f) -> vec2f {
 let z = vec2(dot(view.clip_z, vec4(start, 1.0)), dot(view.clip_z, vec4(end, 1.0)));
 return (z.x + (z.y - z.x) * segment.kept) / segment.w;
}
", r"fn segment_drawn_count() -> u32 {
 let total = chunk_counts[page.chunk].total;
 return min(total - min(total, page.first_drawn), page.drawn);
}
", r"fn segment_in_pixels(size: f32, flags: u32, w: vec2f) -> vec2f {
 return min(select(vec2(size * view.scale_factor), size * view.pixels_per_unit / w, math_has(flags, STROKE_WORLD_UNITS)), vec2(WIDEST));
}
", r"fn segment_on_screen(position: vec3f) -> vec4f {
 return view.screen_from_view * vec4(position, 1.0);
}
", r"fn segment_slot_of_drawn(index: u32) -> u32 {
 return index + page.first_drawn - page.first_stored;
}
", r"fn segment_world_fraction(segment: segment_ClippedSegment, share: f32) -> f32 {
 return mix(segment.kept.x, segment.kept.y, share * segment.w.x / mix(segment.w.y, segment.w.x, share));
}
", r"fn stops_stop_at(first: u32, count: u32, t: f32) -> stops_Stop {
 let position = saturate(t) * f32(count - 1u);
 let index = min(u32(position), count - 2u);
 return stops_Stop(first + index, position - f32(index));
}
", r"fn stops_taper_at(style: u32, t: f32) -> f32 {
 let stop = stops_stop_at(style + STYLE_LISTS + data[style + STYLE_COLOR_COUNT], data[style + STYLE_WIDTH_COUNT], t);
 return mix(buffers_data_f32(stop.at), buffers_data_f32(stop.at + 1u), stop.share);
}
", r"fn values_channel_at(vertex_flags: u32, channel: u32, t: f32) -> f32 {
 let track = values_track_of(vertex_flags, channel);
 let kind = track & TRACK_KIND;
 if kind <= TRACK_LINEAR {
  let is_linear = u32(kind != TRACK_CONSTANT);
  let at = math_field(track, TRACK_START) + is_linear * math_field(vertex_flags, VERTEX_SPAN);
  let start = values_number_at(at);
  let end = values_number_at(at + is_linear);
  return select(select(start + (end - start) * t, end, t >= 1.0), MISSING, min(start, end) == MISSING);
 }
 let cubics = f32(kind - TRACK_LINEAR);
 let cubic = min(floor(t * cubics), cubics - 1.0);
 let at = values_span_record(track, vertex_flags) + 1u + 3u * u32(cubic);
 let f = vec4(values_number_at(at), values_number_at(at + 1u), values_number_at(at + 2u), values_number_at(at + 3u));
 let u = 3.0 * (t * cubics - cubic);
 let first = f.yzw - f.xyz;
 let second = first.yz - first.xy;
 let value = f.x + u * (first.x + (u - 1.0) / 2.0 * (second.x + (u - 2.0) / 3.0 * (second.y - second.x)));
 return select(select(value, f.w, t >= 1.0), MISSING, f.x == MISSING);
}
", r"fn values_number_at(index: u32) -> f32 {
 return bitcast<f32>(span_values[index]);
}
", r"fn values_output_of(rule: values_ValueRule, ends: values_Ends) -> vec2f {
 var offsets: vec2f;
 if rule.channel == RULE_NONE {
  return vec2(MISSING);
 }
 else if rule.channel == RULE_POSITION {
  offsets = vec2(dot(rule.normal, ends.start), dot(rule.normal, ends.end)) - rule.zero;
  let size = vec2(dot(abs(rule.normal), abs(ends.start)), dot(abs(rule.normal), abs(ends.end)));
  offsets = select(offsets, vec2(0.0), abs(offsets) <= ROUNDING * size);
 }
 else {
  let inputs = vec2(values_channel_at(ends.flags.x, rule.channel, ends.t.x), values_channel_at(ends.flags.y, rule.channel, ends.t.y));
  if min(inputs.x, inputs.y) == MISSING {
   return vec2(MISSING);
  }
  offsets = inputs - rule.zero;
 }
 return clamp(rule.base + rule.gain * offsets, vec2(0.1 * MISSING), vec2(-0.1 * MISSING));
}
", r"fn values_segment_values(slot: u32) -> values_SegmentValues {
 let start = vertex_vertex_at(slot);
 let end = vertex_vertex_at(slot + 1u);
 let same_span = ((start.flags ^ end.flags) & (VERTEX_PART | VERTEX_SPAN)) == 0u;
 let ends_within = same_span || (!math_has(end.flags, VERTEX_CORNER) && view.segments != 0u);
 let t = vec2f(vec2(vertex_parameter_at(slot), select(LAST_PARAMETER, vertex_parameter_at(slot + 1u), ends_within))) / math_FIXED_ONE;
 let ends = values_Ends(start.position, end.position, vec2(start.flags, select(start.flags, end.flags, ends_within)), t);
 var out = values_SegmentValues(values_output_of(value_rules.rules[0], ends), values_output_of(value_rules.rules[1], ends), vec2(0.0, 1.0));
 if out.width.x != MISSING {
  out.width = clamp(out.width, value_rules.widths.xx, value_rules.widths.yy);
 }
 for (var index = 2u; index < value_rules.count; index++) {
  let inside = values_output_of(value_rules.rules[index], ends);
  if max(inside.x, inside.y) < 0.0 {
   out.kept = vec2(1.0, 0.0);
  }
  else if inside.x < 0.0 {
   out.kept.x = max(out.kept.x, select(inside.x / (inside.x - inside.y), 1.0, inside.y == 0.0));
  }
  else if inside.y < 0.0 {
   out.kept.y = min(out.kept.y, inside.x / (inside.x - inside.y));
  }
 }
 return out;
}
", r"fn values_span_record(track: u32, vertex_flags: u32) -> u32 {
 return math_field(track, TRACK_START) + math_field(vertex_flags, VERTEX_SPAN) * (3u * ((track & TRACK_KIND) - TRACK_LINEAR) + 2u);
}
", r"fn values_track_of(vertex_flags: u32, channel: u32) -> u32 {
 return span_values[(vertex_flags & VERTEX_PART) * value_rules.channels + channel];
}
", r"fn vertex_origin_offset(index: u32) -> vec3f {
 return vertex_part_origin_from(index, view.origin_high, view.origin_low);
}
", r"fn vertex_parameter_at(slot: u32) -> u32 {
 if DIRECT {
  return select(0u, LAST_PARAMETER, math_has(vertices[slot].flags, VERTEX_LAST));
 }
 return parameters[slot];
}
", r"fn vertex_part_origin_from(index: u32, high: vec3f, low: vec3f) -> vec3f {
 return (parts[index].origin_high - high) * view.one + (parts[index].origin_low - low);
}
", r"fn vertex_vertex_at(slot: u32) -> layout_Vertex {
 var vertex = vertices[slot];
 if DIRECT {
  vertex.position += vertex_origin_offset(vertex.flags & VERTEX_PART);
 }
 return vertex;
}
", r"struct Candidate {
 rank: u32,
 distance: f32,
 fraction: f32
}
", r"struct PickQuery {
 pixel: vec2f,
 radius: f32,
 page: u32
}
", r"struct PickResult {
 rank: atomic<u32>,
 slot: atomic<u32>,
 flags: u32,
 distance: f32,
 position: vec3f,
 fraction: f32,
 parameters: vec2u,
 unused: vec2u
}
", r"struct layout_ChunkCounts {
 capacity: u32,
 minimum: u32,
 extra: u32,
 culled: u32,
 longest: u32,
 walked: u32,
 share: u32,
 total: u32
}
", r"struct layout_PageInfo {
 chunk: u32,
 span_count: u32,
 first_stored: u32,
 stored: u32,
 first_drawn: u32,
 drawn: u32,
 counting: u32,
 is_direct: u32
}
", r"struct layout_Part {
 origin_high: vec3f,
 color: u32,
 origin_low: vec3f,
 width: f32,
 first_point: u32,
 spans: u32,
 data: u32,
 style: u32,
 flags: u32,
 measure: u32,
 reach: f32,
 extent: f32,
 alpha: f32,
 coat: u32,
 first_span: u32,
 unused: u32
}
", r"struct layout_SegmentArcLength {
 phase: f32,
 from_start: f32,
 to_end: f32,
 length: f32,
 t: vec2f
}
", r"struct layout_Vertex {
 position: vec3f,
 flags: u32
}
", r"struct layout_ViewUniform {
 screen_from_view: mat4x4f,
 clip_z: vec4f,
 origin_high: vec3f,
 one: f32,
 origin_low: vec3f,
 tolerance: f32,
 half_size: vec2f,
 centre: vec2f,
 near: f32,
 far: f32,
 pixels_per_unit: f32,
 scale_factor: f32,
 segments: u32,
 flags: u32,
 automatic_color: u32,
 chunk_count: u32,
 depth_bias: f32,
 depth_tie: f32,
 budget: f32,
 depth_unit: f32,
 kept: vec4f
}
", r"struct segment_ClippedSegment {
 a: vec2f,
 b: vec2f,
 w: vec2f,
 kept: vec2f,
 shown: bool
}
", r"struct stops_Stop {
 at: u32,
 share: f32
}
", r"struct values_Ends {
 start: vec3f,
 end: vec3f,
 flags: vec2u,
 t: vec2f
}
", r"struct values_SegmentValues {
 mapped: vec2f,
 width: vec2f,
 kept: vec2f
}
", r"struct values_ValueRule {
 normal: vec3f,
 channel: u32,
 zero: f32,
 gain: f32,
 base: f32,
 fineness: f32
}
", r"struct values_ValueRules {
 axis_fineness: vec3f,
 channels: u32,
 widths: vec2f,
 count: u32,
 unused: u32,
 rules: array<values_ValueRule, MOST_RULES>
}
", ] };
pub static RASTER_BIN: Shader = Shader { name: "raster/bin", buffers: &[("block_tiles", Access::Write), ("entries", Access::Write), ("frame", Access::Uniform), ("grid", Access::Uniform), ("large_segments", Access::Write), ("progress", Access::Read), ("segments", Access::Read), ("task", Access::Uniform), ("tile_counts", Access::Write), ("tiles", Access::Read)], switches: &["BY_DEPTH", "IN_ROUNDS", "PIXEL_DEPTH", "SOFTWARE"], body: &[
r"@group(0) @binding(0) var<storage, read_write> block_tiles: array<u32>;
@group(0) @binding(1) var<storage, read_write> entries: array<u32>;
@group(0) @binding(2) var<uniform> frame: records_RasterFrame;
@group(0) @binding(3) var<uniform> grid: records_TileGrid;
@group(0) @binding(4) var<storage, read_write> large_segments: array<atomic<u32>>;
@group(0) @binding(5) var<storage> progress: records_Progress;
@group(0) @binding(6) var<storage> segments: array<records_Segment>;
@group(0) @binding(7) var<uniform> task: records_RasterTask;
@group(0) @binding(8) var<storage, read_write> tile_counts: array<atomic<u32>>;
@group(0) @binding(9) var<storage> tiles: array<records_Tile>;
", r"@compute @workgroup_size(WORKGROUP)
fn main(@builtin(local_invocation_index) lane: u32, @builtin(workgroup_id) group: vec3u, @builtin(num_workgroups) groups: vec3u) {
 let counting = task.number == 0u;
 let is_banded = grid.is_banded != 0u;
 let counted = vec2(progress.end, select(buffers_tile_count(), progress.band_end, is_banded));
 let wanted = select(vec2(progress.first, progress.end), counted, counting);
 if wanted.x >= wanted.y {
  return;
 }
 var slot = spread_item_of(group.x, lane, groups.x);
 var strip = group.y;
 var has_work = slot < select(task.slots, progress.band_segments, is_banded);
 if task.shares_large != 0u {
  let index = group.x;
  slot = atomicLoad(&large_segments[1u + 2u * index]);
  strip = atomicLoad(&large_segments[2u + 2u * index]);
  has_work = index < atomicLoad(&large_segments[0]);
 }
 if !has_work {
  return;
 }
 if math_field(segments[slot].shape, SHAPE_KIND) == SEGMENT_NONE {
  return;
 }
 let segment = segments[slot];
 let footprint = footprint_footprint_of(segment);
 let centre = footprint.centre - vec2(0.0, f32(grid.top));
 let extent = footprint.extent + HALF_TILE;
 let own_rows = tile_range(centre.y - extent.y, centre.y + extent.y, grid.tiles.y);
 let rows = clamp(own_rows, vec2(strip * task.stride), vec2((strip + 1u) * task.stride));
 let ends = slab(segment.direction, footprint.half_size.x);
 let sides = slab(vec2(-segment.direction.y, segment.direction.x), footprint.half_size.y);
 let row_tiles = min(min(min(ends.half_width, sides.half_width), extent.x) * (2.0 / f32(TILE)), f32(grid.tiles.x));
 if task.shares_large == 0u && f32(i32(rows.y) - i32(rows.x) - 1) * row_tiles > LARGE_TILES {
  if hand_on(slot, strip) {
   return;
  }
 }
 let nearness = max(segment.nearness.x, segment.nearness.y);
 let nearest = levels_level_of(nearness + (segment.radius + GREATEST_TIE) * footprint_depth_step(nearness));
 let row_step = select(1u, WORKGROUP, task.shares_large != 0u);
 var next_row = rows.x + (lane & (row_step - 1u));
 var row = 0u;
 var columns = vec2(0u);
 loop {
  if columns.x >= columns.y {
   row = next_row;
   next_row += row_step;
   let row_start = row * grid.tiles.x;
   if row >= rows.y || row_start >= wanted.y {
    break;
   }
   let y = (f32(row) + 0.5) * f32(TILE) - centre.y;
   let low = max(max(ends.slope * y - ends.half_width, sides.slope * y - sides.half_width), -extent.x);
   let high = min(min(ends.slope * y + ends.half_width, sides.slope * y + sides.half_width), extent.x);
   let wanted_columns = max(wanted, vec2(row_start)) - row_start;
   columns = clamp(tile_range(centre.x + low, centre.x + high, grid.tiles.x), wanted_columns.xx, wanted_columns.yy);
  }
  if columns.x < columns.y {
   let tile = row * grid.tiles.x + columns.x;
   var key = 0u;
   if BY_DEPTH && (IN_ROUNDS || !counting) {
    let middle = (vec2(f32(columns.x), f32(row)) + 0.5) * f32(TILE) + vec2(0.0, f32(grid.top));
    key = footprint_depth_key(footprint_nearness_beside(segment, middle));
   }
   if is_in_round(tile, key, nearest) {
    let rank = atomicAdd(&tile_counts[tile], select(4294967295u, 1u, counting)) - 1u;
    if !counting {
     let index = tiles[tile].start + rank;
     set_entry_set_entry(index, vec2(key, ~slot));
     if rank % SORT_BLOCK == 0u {
      block_tiles[index / SORT_BLOCK] = tile;
     }
    }
   }
   columns.x++;
  }
 }
}
", r"const HALF_TILE = f32(TILE - 1u) / 2.0;
", r"const LARGE_TILES = 512.0;
", r"const math_HUGE = 1e30;
", r"const spread_HANDS = 16u;
", r"const spread_RUN = 8u;
", r"fn buffers_tile_count() -> u32 {
 return grid.tiles.x * grid.tiles.y;
}
", r"fn footprint_depth_key(nearness: f32) -> u32 {
 let in_perspective = (bitcast<u32>(nearness) + (24248u >> (16u - frame.key_shift))) >> frame.key_shift;
 let in_parallel = bitcast<u32>(i32(floor(clamp(nearness * 16.0 + 0.37, -1000000000.0, 1000000000.0)))) + 2147483648u;
 return ~select(in_parallel, in_perspective, frame.per_pixel.y == 0.0);
}
", r"fn footprint_depth_step(nearness: f32) -> f32 {
 return nearness * frame.per_pixel.x + frame.per_pixel.y;
}
", r"fn footprint_end_fractions(shape: u32) -> vec2f {
 return vec2f(bitcast<vec2i>(vec2(shape << 24u, shape << 16u)) >> vec2(24u)) * (1.0 / 127.0);
}
", r"fn footprint_footprint_of(segment: records_Segment) -> footprint_Footprint {
 let fringe = select(FRINGE, THIN_FRINGE, math_field(segment.shape, SHAPE_KIND) <= SEGMENT_THIN);
 let reach = segment.radius + fringe;
 let overhangs = select(abs(footprint_end_fractions(segment.shape)) * reach + fringe, vec2(reach), footprint_round_ends(segment.shape));
 let half_size = vec2((segment.length + overhangs.x + overhangs.y) / 2.0, reach);
 let sides = abs(segment.direction);
 let centre = segment.start + segment.direction * (half_size.x - overhangs.x);
 return footprint_Footprint(centre, half_size, sides * half_size.x + sides.yx * half_size.y);
}
", r"fn footprint_nearness_at(segment: records_Segment, share: f32) -> f32 {
 return segment.nearness.x + (segment.nearness.y - segment.nearness.x) * share;
}
", r"fn footprint_nearness_beside(segment: records_Segment, pixel: vec2f) -> f32 {
 let least = min(segment.nearness.x, segment.nearness.y);
 let lead = select(0.0, KEY_LEAD, math_field(segment.shape, SHAPE_KIND) <= SEGMENT_THIN) * footprint_depth_step(least);
 let on_line = footprint_nearness_at(segment, dot(pixel - segment.start, segment.direction) / (segment.length + 1e-10));
 return clamp(on_line, least - lead, max(segment.nearness.x, segment.nearness.y) + lead);
}
", r"fn footprint_round_ends(shape: u32) -> vec2<bool> {
 return vec2(math_has(shape, SHAPE_ROUND_START), math_has(shape, SHAPE_ROUND_END));
}
", r"fn hand_on(slot: u32, strip: u32) -> bool {
 let index = atomicAdd(&large_segments[0], 1u);
 if index < MOST_LARGE_SEGMENTS {
  atomicStore(&large_segments[1u + 2u * index], slot);
  atomicStore(&large_segments[2u + 2u * index], strip);
 }
 return index < MOST_LARGE_SEGMENTS;
}
", r"fn is_in_round(tile: u32, key: u32, nearest: u32) -> bool {
 if !IN_ROUNDS {
  return true;
 }
 let window = levels_halves(tiles[tile].window);
 let level = levels_level_of_key(key);
 return level >= window.x && level < window.y && (!PIXEL_DEPTH || nearest < levels_halves(tiles[tile].saved_and_floor).y);
}
", r"fn levels_halves(word: u32) -> vec2u {
 return vec2(word & 65535u, word >> 16u);
}
", r"fn levels_level_of(nearness: f32) -> u32 {
 return levels_level_of_key(footprint_depth_key(max(nearness, select(-math_HUGE, 1.0 / math_HUGE, frame.per_pixel.y == 0.0))));
}
", r"fn levels_level_of_key(key: u32) -> u32 {
 return min((key - min(key, grid.first_key)) >> grid.level_shift, END_LEVEL - 1u);
}
", r"fn math_field(bits: u32, mask: u32) -> u32 {
 return (bits & mask) >> countTrailingZeros(mask);
}
", r"fn math_has(bits: u32, flag: u32) -> bool {
 return (bits & flag) != 0u;
}
", r"fn math_rounded(value: f32) -> u32 {
 return bitcast<u32>(value + 8388608.0) & 8388607u;
}
", r"fn set_entry_set_entry(index: u32, entry: vec2u) {
 if BY_DEPTH {
  entries[2u * index] = entry.x;
  entries[2u * index + 1u] = entry.y;
 }
 else {
  entries[index] = entry.y;
 }
}
", r"fn slab(normal: vec2f, reach: f32) -> Slab {
 let is_level = abs(normal.x) < 1e-6;
 let inverse = 1.0 / select(normal.x, 1.0, is_level);
 let padded = reach + HALF_TILE * (abs(normal.x) + abs(normal.y));
 return Slab(select(-normal.y * inverse, 0.0, is_level), select(padded * abs(inverse), 1e18, is_level));
}
", r"fn spread_item_of(group: u32, lane: u32, workgroups: u32) -> u32 {
 let deals = workgroups / (spread_RUN * spread_HANDS);
 let run = group / spread_RUN;
 if SOFTWARE && run < deals * spread_HANDS {
  let hand = math_rounded(floor((f32(run) + 0.5) / f32(deals)));
  return (((run - hand * deals) * spread_HANDS + hand) * spread_RUN + group % spread_RUN) * WORKGROUP + lane;
 }
 return group * WORKGROUP + lane;
}
", r"fn tile_range(low: f32, high: f32, count: u32) -> vec2u {
 let range = clamp(vec2(ceil(low / f32(TILE) - 0.5), floor(high / f32(TILE) + 0.5)), vec2(0.0), vec2(f32(count)));
 return vec2(math_rounded(range.x), math_rounded(range.y));
}
", r"struct Slab {
 slope: f32,
 half_width: f32
}
", r"struct footprint_Footprint {
 centre: vec2f,
 half_size: vec2f,
 extent: vec2f
}
", r"struct records_Progress {
 first: u32,
 end: u32,
 turn_entries: u32,
 turn_longest: u32,
 band_end: u32,
 band_segments: u32,
 round_entries: u32,
 round_turns: u32,
 unfinished_tiles: u32,
 saving_tiles: u32,
 entries: u32,
 longest: u32,
 crowded: u32,
 turns: u32,
 set_up: u32,
 fits: u32
}
", r"struct records_RasterFrame {
 right: vec3f,
 nearness_scale: f32,
 down: vec3f,
 key_shift: u32,
 toward: vec3f,
 shading: u32,
 light: vec3f,
 merge_tolerance: f32,
 halfway: vec3f,
 shaded_merge_length: f32,
 depth_plane: vec4f,
 per_pixel: vec2f,
 mapped_width: f32,
 depth_bias: f32,
 vanishing_point: vec2f,
 merge_share: f32,
 merge_run: u32
}
", r"struct records_RasterTask {
 first_slot: u32,
 slots: u32,
 number: u32,
 styles: u32,
 stride: u32,
 capacity: u32,
 shares_large: u32,
 halo: u32
}
", r"struct records_Segment {
 start: vec2f,
 direction: vec2f,
 length: f32,
 radius: f32,
 shape: u32,
 color: u32,
 alpha: f32,
 coat: u32,
 nearness: vec2f
}
", r"struct records_Tile {
 start: u32,
 length: u32,
 window: u32,
 saved_and_floor: u32
}
", r"struct records_TileGrid {
 size: vec2u,
 tiles: vec2u,
 offset: vec2i,
 top: u32,
 piece: u32,
 is_banded: u32,
 half: u32,
 most_per_tile: u32,
 saved_tiles: u32,
 first_key: u32,
 level_shift: u32,
 bin_shift: u32,
 ink_bins: u32
}
", ] };
pub static RASTER_COMPOSITE: Shader = Shader { name: "raster/composite", buffers: &[("grid", Access::Uniform), ("packed_picture", Access::Read), ("picture", Access::Texture)], switches: &["PACKED"], body: &[
r"@group(0) @binding(0) var<uniform> grid: records_TileGrid;
@group(0) @binding(1) var<storage> packed_picture: array<vec2u>;
@group(0) @binding(2) var picture: texture_2d<f32>;
", r"@fragment
fn fragment_main(@builtin(position) position: vec4f) -> @location(0) vec4f {
 return screen_picture_at(screen_pixel_of(position));
}
", r"@vertex
fn vertex_main(@builtin(vertex_index) index: u32) -> @builtin(position) vec4f {
 return screen_viewport_corner(index);
}
", r"fn math_div_ceil(count: u32, size: u32) -> u32 {
 return (count + size - 1u) / size;
}
", r"fn math_rounded(value: f32) -> u32 {
 return bitcast<u32>(value + 8388608.0) & 8388607u;
}
", r"fn packed_packed_index(pixel: vec2u) -> u32 {
 const BLOCK_TILES = PACKED_BLOCK / TILE;
 let block = (pixel.y / PACKED_BLOCK) * math_div_ceil(grid.tiles.x, BLOCK_TILES) + pixel.x / PACKED_BLOCK;
 let tile = pixel % PACKED_BLOCK / TILE;
 let line = pixel.y % 2u * 4u + pixel.x % 4u;
 return (((block * BLOCK_TILES + tile.y) * BLOCK_TILES + tile.x) * TILE + line) * TILE + pixel.y % TILE / 2u * 2u + pixel.x % TILE / 4u;
}
", r"fn packed_unpacked_pixel(bits: vec2u) -> vec4f {
 return vec4f(vec4(bits.x, bits.x >> 16u, bits.y, bits.y >> 16u) & vec4(65535u)) * (1.0 / 65535.0);
}
", r"fn screen_picture_at(pixel: vec2i) -> vec4f {
 if PACKED {
  return packed_unpacked_pixel(packed_picture[packed_packed_index(vec2u(pixel))]);
 }
 return textureLoad(picture, pixel, 0);
}
", r"fn screen_pixel_of(position: vec4f) -> vec2i {
 return vec2i(vec2(math_rounded(floor(position.x)), math_rounded(floor(position.y)))) - grid.offset;
}
", r"fn screen_viewport_corner(index: u32) -> vec4f {
 let corner = vec2(select(-1.0, 3.0, index == 1u), select(-1.0, 3.0, index == 2u));
 return vec4(corner, 0.5, 1.0);
}
", r"struct records_TileGrid {
 size: vec2u,
 tiles: vec2u,
 offset: vec2i,
 top: u32,
 piece: u32,
 is_banded: u32,
 half: u32,
 most_per_tile: u32,
 saved_tiles: u32,
 first_key: u32,
 level_shift: u32,
 bin_shift: u32,
 ink_bins: u32
}
", ] };
pub static RASTER_COMPOSITE_DEPTH: Shader = Shader { name: "raster/composite_depth", buffers: &[("frame", Access::Uniform), ("grid", Access::Uniform), ("packed_picture", Access::Read), ("picture", Access::Texture), ("picture_nearness", Access::Texture)], switches: &["DEPTH_ONLY", "PACKED"], body: &[
r"@group(0) @binding(0) var<uniform> frame: records_RasterFrame;
@group(0) @binding(1) var<uniform> grid: records_TileGrid;
@group(0) @binding(2) var<storage> packed_picture: array<vec2u>;
@group(0) @binding(3) var picture: texture_2d<f32>;
@group(0) @binding(4) var picture_nearness: texture_2d<f32>;
", r"@fragment
fn fragment_main(@builtin(position) position: vec4f) -> Output {
 let pixel = screen_pixel_of(position);
 let color = screen_picture_at(pixel);
 let both = textureLoad(picture_nearness, pixel, 0);
 let nearness = select(both.x, both.y, DEPTH_ONLY);
 if color.a == 0.0 || nearness == -math_HUGE {
  discard;
 }
 let biased = nearness + frame.depth_bias * footprint_depth_step(nearness);
 let depth = dot(frame.depth_plane, vec4(vec2f(pixel) + 0.5, biased, 1.0));
 return Output(color, saturate(depth * select(1.0 + sign(frame.depth_plane.z) * 5e-7, 1.0, DEPTH_ONLY)));
}
", r"@vertex
fn vertex_main(@builtin(vertex_index) index: u32) -> @builtin(position) vec4f {
 return screen_viewport_corner(index);
}
", r"const math_HUGE = 1e30;
", r"fn footprint_depth_step(nearness: f32) -> f32 {
 return nearness * frame.per_pixel.x + frame.per_pixel.y;
}
", r"fn math_div_ceil(count: u32, size: u32) -> u32 {
 return (count + size - 1u) / size;
}
", r"fn math_rounded(value: f32) -> u32 {
 return bitcast<u32>(value + 8388608.0) & 8388607u;
}
", r"fn packed_packed_index(pixel: vec2u) -> u32 {
 const BLOCK_TILES = PACKED_BLOCK / TILE;
 let block = (pixel.y / PACKED_BLOCK) * math_div_ceil(grid.tiles.x, BLOCK_TILES) + pixel.x / PACKED_BLOCK;
 let tile = pixel % PACKED_BLOCK / TILE;
 let line = pixel.y % 2u * 4u + pixel.x % 4u;
 return (((block * BLOCK_TILES + tile.y) * BLOCK_TILES + tile.x) * TILE + line) * TILE + pixel.y % TILE / 2u * 2u + pixel.x % TILE / 4u;
}
", r"fn packed_unpacked_pixel(bits: vec2u) -> vec4f {
 return vec4f(vec4(bits.x, bits.x >> 16u, bits.y, bits.y >> 16u) & vec4(65535u)) * (1.0 / 65535.0);
}
", r"fn screen_picture_at(pixel: vec2i) -> vec4f {
 if PACKED {
  return packed_unpacked_pixel(packed_picture[packed_packed_index(vec2u(pixel))]);
 }
 return textureLoad(picture, pixel, 0);
}
", r"fn screen_pixel_of(position: vec4f) -> vec2i {
 return vec2i(vec2(math_rounded(floor(position.x)), math_rounded(floor(position.y)))) - grid.offset;
}
", r"fn screen_viewport_corner(index: u32) -> vec4f {
 let corner = vec2(select(-1.0, 3.0, index == 1u), select(-1.0, 3.0, index == 2u));
 return vec4(corner, 0.5, 1.0);
}
", r"struct Output {
 @location(0)
 color: vec4f,
 @builtin(frag_depth)
 depth: f32
}
", r"struct records_RasterFrame {
 right: vec3f,
 nearness_scale: f32,
 down: vec3f,
 key_shift: u32,
 toward: vec3f,
 shading: u32,
 light: vec3f,
 merge_tolerance: f32,
 halfway: vec3f,
 shaded_merge_length: f32,
 depth_plane: vec4f,
 per_pixel: vec2f,
 mapped_width: f32,
 depth_bias: f32,
 vanishing_point: vec2f,
 merge_share: f32,
 merge_run: u32
}
", r"struct records_TileGrid {
 size: vec2u,
 tiles: vec2u,
 offset: vec2i,
 top: u32,
 piece: u32,
 is_banded: u32,
 half: u32,
 most_per_tile: u32,
 saved_tiles: u32,
 first_key: u32,
 level_shift: u32,
 bin_shift: u32,
 ink_bins: u32
}
", ] };
pub static RASTER_FINE: Shader = Shader { name: "raster/fine", buffers: &[("block_tiles", Access::Read), ("data", Access::Read), ("details", Access::Read), ("entries", Access::Read), ("frame", Access::Uniform), ("grid", Access::Uniform), ("host_depth", Access::Texture), ("packed_picture", Access::Write), ("picture", Access::WriteTexture(wgpu::TextureFormat::Rgba32Float)), ("picture_nearness", Access::WriteTexture(wgpu::TextureFormat::Rgba32Float)), ("saved_pixels", Access::Write), ("segments", Access::Read), ("task", Access::Uniform), ("tiles", Access::Read), ("palette", Access::Uniform), ("turns", Access::Uniform)], switches: &["BY_DEPTH", "COLUMNS", "DENSITY", "DETAILED", "HOST_DEPTH", "IN_ROUNDS", "KEEPS_DEPTH", "LINEAR_OUTPUT", "LIT", "MEASURED", "PACKED", "PIXEL_DEPTH", "STAGED", "VALUES"], body: &[
r"@group(0) @binding(0) var<storage> block_tiles: array<u32>;
@group(0) @binding(1) var<storage> data: array<u32>;
@group(0) @binding(2) var<storage> details: array<records_SegmentDetail>;
@group(0) @binding(3) var<storage> entries: array<u32>;
@group(0) @binding(4) var<uniform> frame: records_RasterFrame;
@group(0) @binding(5) var<uniform> grid: records_TileGrid;
@group(0) @binding(6) var host_depth: texture_2d<f32>;
@group(0) @binding(7) var<storage, read_write> packed_picture: array<vec2u>;
@group(0) @binding(8) var picture: texture_storage_2d<rgba32float, write>;
@group(0) @binding(9) var picture_nearness: texture_storage_2d<rgba32float, write>;
@group(0) @binding(10) var<storage, read_write> saved_pixels: array<vec4u>;
@group(0) @binding(11) var<storage> segments: array<records_Segment>;
@group(0) @binding(12) var<uniform> task: records_RasterTask;
@group(0) @binding(13) var<storage> tiles: array<records_Tile>;
@group(0) @binding(14) var<uniform> palette: array<vec4u, PALETTE_LEN / 4u>;
@group(0) @binding(15) var<uniform> turns: array<vec4u, 2>;
", r"@compute @workgroup_size(TILE, TILE / pen_ROWS)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_id) thread: vec3u) {
 var tile = group.y * grid.tiles.x + group.x;
 var first = tiles[tile].start;
 let turn_tiles = turns[group.z].xy;
 let turn_entries = turns[group.z].z;
 if task.number == 0u {
  if tile < turn_tiles.x || tile >= turn_tiles.y {
   return;
  }
 }
 else {
  first = group.x * grid.piece;
  tile = entries_tile_at(first);
  let start = tiles[tile].start;
  if first >= turn_entries || group.x - start / grid.piece != task.number || first - start >= tiles[tile].length {
   return;
  }
 }
 let list = tiles[tile].start + vec2(0u, tiles[tile].length);
 var own = vec2(0u);
 if IN_ROUNDS {
  let window = levels_halves(tiles[tile].window);
  if window.x > 0u && list.x == list.y {
   return;
  }
  own = select(vec2(0u), levels_halves(tiles[tile].saved_and_floor).xx, vec2(window.x > 0u, END_LEVEL > window.y));
 }
 let end = min(list.y, (first / grid.piece + 1u) * grid.piece);
 let pixel = vec2(tile % grid.tiles.x, tile / grid.tiles.x) * TILE + thread.xy * vec2(1u, pen_ROWS);
 let source = Place(pixel, select(own.x, saved_at_cut(first), first > list.x));
 begin(source, 0u);
 if COLUMNS {
  begin(source, 1u);
  begin(source, 2u);
  begin(source, 3u);
  begin(source, 4u);
  begin(source, 5u);
  begin(source, 6u);
  begin(source, 7u);
 }
 if STAGED {
  begin(source, 1u);
  draw_in_batches(first, end, pixel, thread.y * TILE + thread.x);
 }
 if !STAGED {
  draw_one_by_one(first, end, pixel);
 }
 let shows = end == list.y;
 let destination = Place(pixel, select(saved_at_cut(end), own.y, shows));
 finish(destination, 0u, shows);
 if STAGED {
  finish(destination, 1u, shows);
 }
 if COLUMNS {
  finish(destination, 1u, shows);
  finish(destination, 2u, shows);
  finish(destination, 3u, shows);
  finish(destination, 4u, shows);
  finish(destination, 5u, shows);
  finish(destination, 6u, shows);
  finish(destination, 7u, shows);
 }
}
", r"const THREADS = TILE * TILE / pen_ROWS;
", r"const math_HUGE = 1e30;
", r"const pen_ROWS = select(select(1u, 2u, STAGED), TILE, COLUMNS);
", r"const pen_UNROLLS_LINEAR = COLUMNS && !LIT && !PIXEL_DEPTH;
", r"const pixel_COVERAGE_STEPS = 8388608.0;
", r"const pixel_SUM_ONE = 1u << 30u;
", r"const saved_SAVED_VECTORS = select(4u, 6u, PIXEL_DEPTH);
", r"const saved_TILE_PIXELS = TILE * TILE;
", r"fn begin(place: Place, row: u32) {
 if place.saved != 0u {
  pen_pixels[row] = saved_restored(index_of(place, row));
 }
 else if HOST_DEPTH {
  pen_pixels[row] = pixel_blank_pixel(host_depth_host_nearness(place.pixel + vec2(0u, row)));
 }
 else {
  pen_pixels[row] = pixel_blank_pixel(-math_HUGE);
 }
}
", r"fn buffers_data_f32(index: u32) -> f32 {
 return bitcast<f32>(data[index]);
}
", r"fn centre_of(pixel: vec2u) -> vec2f {
 return vec2f(pixel + vec2(0u, grid.top)) + 0.5;
}
", r"fn coverage_cap_extension(cap: u32, half_width: f32) -> f32 {
 return select(select(half_width * 0.7854, half_width, cap == CAP_SQUARE), 0.0, cap == CAP_BUTT);
}
", r"fn coverage_capped_coverage(ends: vec2f, caps: vec2u, across: f32, half_width: f32, sides: vec2f) -> f32 {
 let discs = vec2(coverage_is_disc(caps.x, half_width), coverage_is_disc(caps.y, half_width));
 let rounded = select(vec2(0.0), -ends, discs);
 let box = select(ends + vec2(coverage_cap_extension(caps.x, half_width), coverage_cap_extension(caps.y, half_width)), vec2(2.0), discs);
 let distance = length(vec2(max(max(rounded.x, rounded.y), 0.0), across));
 return coverage_line_coverage(distance, half_width, sides) * coverage_slab_coverage(box.x, box.y, sides);
}
", r"fn coverage_cross_coverage(offset: vec2f, half_size: f32, half_width: f32) -> f32 {
 let sides = coverage_footprint(vec2(1.0, 0.0));
 let long = vec2(coverage_line_coverage(offset.x, half_size, sides), coverage_line_coverage(offset.y, half_size, sides));
 let thin = vec2(coverage_line_coverage(offset.x, half_width, sides), coverage_line_coverage(offset.y, half_width, sides));
 return saturate(long.x * thin.y + long.y * thin.x - thin.x * thin.y);
}
", r"fn coverage_footprint(direction: vec2f) -> vec2f {
 let sides = abs(direction);
 return vec2(max(sides.x, sides.y), max(min(sides.x, sides.y), 0.001));
}
", r"fn coverage_half_plane_coverage(inside: f32, sides: vec2f) -> f32 {
 let depth = max((sides.x + sides.y) / 2.0 - abs(inside), 0.0);
 let corner = min(depth, sides.y);
 let cut_off = (corner * corner * (0.5 / sides.y) + (depth - corner)) * (1.0 / sides.x);
 return select(cut_off, 1.0 - cut_off, inside > 0.0);
}
", r"fn coverage_is_disc(cap: u32, half_width: f32) -> bool {
 return (cap == CAP_ROUND) & (half_width > 0.5);
}
", r"fn coverage_line_coverage(distance: f32, half_width: f32, sides: vec2f) -> f32 {
 return coverage_slab_coverage(half_width - distance, half_width + distance, sides);
}
", r"fn coverage_slab_coverage(back: f32, ahead: f32, sides: vec2f) -> f32 {
 return max(coverage_half_plane_coverage(back, sides) + coverage_half_plane_coverage(ahead, sides) - 1.0, 0.0);
}
", r"fn dashes_arc_slack(phase: f32, scale: f32) -> f32 {
 return min(0.01 + 3e-7 * abs(phase) * scale, 0.25);
}
", r"fn dashes_cut(run: run_Run, ends: vec2f, cap: u32, local: run_LocalPixel, slack: f32) -> run_Run {
 let sooner = ends < run.ends;
 let owned = ends <= local.inside + 2.0 * slack;
 return run_Run(min(ends, run.ends), (owned & sooner) | (run.owned & !sooner), select(run.caps, vec2(cap), sooner));
}
", r"fn dashes_cut_coverage(style: u32, flags: u32, local: run_LocalPixel, whole: run_Run, arc: dashes_ArcPosition, seam: dashes_Seams) -> f32 {
 let cap = math_field(flags, STROKE_CAP);
 let overshoot = (min(local.inside.x, 0.0) - min(local.inside.y, 0.0)) * vec2(1.0, -1.0);
 var shaft = whole;
 var heads = 0.0;
 let arrows = vec2(math_has(flags, STROKE_ARROW_START), math_has(flags, STROKE_ARROW_END));
 if any(arrows) && arc.to_ends.x + arc.to_ends.y > 0.0 {
  let size = max(buffers_data_f32(style + STYLE_ARROW_SIZE) * vec2(arc.scale, ARROW_HALF_WIDTH * arc.scale_across), vec2(1e-6));
  let to_tips = (arc.to_ends - buffers_data_f32(style + STYLE_ARROW_INSET)) * arc.scale + overshoot;
  let first = dashes_head_coverage(local, whole, to_tips.x, size, false, arc.slack);
  let last = dashes_head_coverage(local, whole, to_tips.y, size, true, arc.slack);
  heads = max(select(0.0, first, arrows.x), select(0.0, last, arrows.y));
  let ends = select(vec2(math_HUGE), to_tips - max(size.x - 1.5, 0.0), arrows);
  shaft = dashes_cut(whole, ends, CAP_BUTT, local, arc.slack);
  if !dashes_lies_on(local, ends, -arc.slack) {
   return heads;
  }
 }
 if !dashes_is_dashed(style) {
  return max(heads, run_run_coverage(local, shaft));
 }
 let is_resolved = abs(arc.phase) < 10000000.0 * buffers_data_f32(style + STYLE_PERIOD);
 let fade_scale = select(arc.fade_scale, arc.scale, data[style + STYLE_WORLD_DASHES] != 0u);
 let crisp = f32(is_resolved) * saturate(buffers_data_f32(style + STYLE_PERIOD) * fade_scale * 2.0 / f32(data[style + STYLE_DASH_COUNT]) - 1.0);
 var coverage = (1.0 - crisp) * dashes_mean_dash_coverage(style, cap, arc.scale, local.half_width) * run_run_coverage(local, shaft);
 if crisp > 0.0 {
  let near = clamp(dashes_nearest_dashes(style, arc.phase) * arc.scale, vec4(-math_HUGE), vec4(math_HUGE)) + overshoot.xyxy;
  let touch = cap == CAP_BUTT && near.y + near.z > -arc.slack;
  let lacks_join = touch && local.join >= 0.0 && !local.narrow_join && abs(near.y - local.inside.y) <= 2.0 * arc.slack;
  let first = select(dashes_dash_coverage(local, shaft, select(near.xy, near.xw, touch), cap, arc, seam), 0.0, lacks_join);
  let second = select(dashes_dash_coverage(local, shaft, near.zw, cap, arc, seam), 0.0, touch);
  let solid = coverage_line_coverage(local.across, local.half_width, local.sides);
  let summed = select(0.0, min(first + second, solid), cap == CAP_BUTT || local.half_width <= 0.5);
  coverage += crisp * max(max(first, second), summed);
 }
 return max(heads, coverage);
}
", r"fn dashes_dash_coverage(local: run_LocalPixel, shaft: run_Run, dash: vec2f, cap: u32, arc: dashes_ArcPosition, seam: dashes_Seams) -> f32 {
 let is_point = min(dash.x + dash.y, (arc.to_ends.x + arc.to_ends.y) * arc.scale) < 4.0 * arc.slack;
 let reaches = dash > local.inside - 2.0 * arc.slack;
 let runs_over = seam.at & reaches & vec2(seam.joined);
 let stopped = dashes_cut(shaft, select(vec2(math_HUGE), local.inside, seam.at & vec2(!seam.joined)), cap, local, arc.slack);
 let run = dashes_cut(stopped, select(dash, vec2(math_HUGE), runs_over), cap, local, arc.slack);
 let shown = dashes_lies_on(local, dash, select(arc.slack, -arc.slack, is_point)) && run.ends.x + run.ends.y > -arc.slack;
 return select(0.0, run_run_coverage(local, run), shown);
}
", r"fn dashes_halved(list: u32, at: f32, range: vec2u) -> vec2u {
 let middle = (range.x + range.y) / 2u;
 let is_passed = buffers_data_f32(list + 2u * middle) + buffers_data_f32(list + 2u * middle + 1u) <= 2.0 * at;
 return select(vec2(range.x, middle), vec2(middle, range.y), is_passed | (middle == range.x));
}
", r"fn dashes_head_coverage(local: run_LocalPixel, whole: run_Run, to_tip: f32, size: vec2f, at_end: bool, slack: f32) -> f32 {
 let slope = size.y / size.x;
 let in_wedge = local.join >= 0.0;
 let half_width = slope * (to_tip + select(0.0, select(local.inside.y, -local.inside.y, at_end), in_wedge));
 let distance = length(vec2(select(0.0, local.inside.y, in_wedge), local.across));
 let slant = inverseSqrt(1.0 + slope * slope);
 let flanks = coverage_slab_coverage((half_width - distance) * slant, (half_width + distance) * slant, local.sides);
 let ends = select(vec2(to_tip, size.x - to_tip), vec2(size.x - to_tip, to_tip), at_end);
 let unbounded = run_LocalPixel(local.inside, 0.0, local.sides, 2.0, vec2(1.0), f32(in_wedge), local.narrow_join);
 let run = dashes_cut(run_Run(whole.ends, whole.owned, vec2(CAP_BUTT)), ends, CAP_BUTT, local, slack);
 return select(0.0, flanks * run_run_coverage(unbounded, run), dashes_lies_on(local, ends, -slack));
}
", r"fn dashes_is_cut(style: u32, flags: u32) -> bool {
 return dashes_is_dashed(style) || math_has(flags, STROKE_ARROW_START | STROKE_ARROW_END);
}
", r"fn dashes_is_dashed(style: u32) -> bool {
 return data[style + STYLE_DASH_COUNT] != 0u;
}
", r"fn dashes_lies_on(local: run_LocalPixel, ends: vec2f, least: f32) -> bool {
 return all(ends + local.inside.yx >= vec2(least));
}
", r"fn dashes_mean_dash_coverage(style: u32, cap: u32, scale: f32, half_width: f32) -> f32 {
 let caps = f32(data[style + STYLE_DASH_COUNT]) * coverage_cap_extension(cap, half_width);
 return saturate(buffers_data_f32(style + STYLE_DUTY) + caps / max(buffers_data_f32(style + STYLE_PERIOD) * scale, 1e-20));
}
", r"fn dashes_nearest_dashes(style: u32, phase: f32) -> vec4f {
 let pairs = data[style + STYLE_DASH_COUNT] / 2u;
 let list = style + STYLE_LISTS + data[style + STYLE_COLOR_COUNT] + data[style + STYLE_WIDTH_COUNT];
 let period = buffers_data_f32(style + STYLE_PERIOD);
 let turns = floor((phase - buffers_data_f32(list + 1u) / 2.0) / period);
 let at = phase - period * turns;
 var range = vec2(0u, pairs);
 if pairs > 1u {
  range = dashes_quartered(list, at, range);
 }
 if pairs > 4u {
  range = dashes_quartered(list, at, dashes_quartered(list, at, dashes_quartered(list, at, dashes_quartered(list, at, dashes_quartered(list, at, range)))));
 }
 let low = range.x;
 let wraps = low + 1u == pairs;
 let next = list + 2u * select(low + 1u, 0u, wraps);
 let following = vec2(buffers_data_f32(next), buffers_data_f32(next + 1u)) - select(at, phase - period * (turns + 1.0), wraps);
 return vec4(vec2(buffers_data_f32(list + 2u * low), buffers_data_f32(list + 2u * low + 1u)) - at, following) * vec4(-1.0, 1.0, -1.0, 1.0);
}
", r"fn dashes_quartered(list: u32, at: f32, range: vec2u) -> vec2u {
 return dashes_halved(list, at, dashes_halved(list, at, range));
}
", r"fn draw_in_batches(first: u32, end: u32, pixel: vec2u, lane: u32) {
 let shift = vec2f(pixel % TILE);
 for (var batch = first; batch < end; batch += THREADS) {
  staged[lane] = pen_staged_at(entries_slot_at(min(batch + lane, end - 1u)), centre_of(pixel - pixel % TILE), batch + lane >= end);
  if !is_done() {
   open_batch = batch;
  }
  if workgroupUniformLoad(&open_batch) != batch {
   break;
  }
  let count = min(end - batch, THREADS);
  for (var block = 0u; block < count && !is_done(); block += SORT_BLOCK) {
   for (var index = block; index < block + SORT_BLOCK; index += 2u) {
    pen_draw_staged(staged[index], shift);
    pen_draw_staged(staged[index + 1u], shift);
   }
  }
  workgroupBarrier();
 }
}
", r"fn draw_one_by_one(first: u32, end: u32, pixel: vec2u) {
 let centre = centre_of(pixel);
 for (var block = first; block < end; block += SORT_BLOCK) {
  var is_fetched = true;
  if end - first > 4u * SORT_BLOCK {
   is_fetched = segments[entries_slot_at(min(block + pixel.x % TILE, end - 1u))].shape != SEGMENT_NONE;
  }
  if !is_fetched || is_done() {
   break;
  }
  var position = block;
  let block_end = min(block + SORT_BLOCK, end);
  loop {
   pen_draw(entries_slot_at(position), centre);
   continuing {
    position++;
    break if position >= block_end;
   }
  }
 }
}
", r"fn entries_slot_at(index: u32) -> u32 {
 return ~entries[select(index, 2u * index + 1u, BY_DEPTH)];
}
", r"fn entries_tile_at(position: u32) -> u32 {
 return block_tiles[position / SORT_BLOCK];
}
", r"fn finish(place: Place, row: u32, shows: bool) {
 let pixel = place.pixel + vec2(0u, row);
 if place.saved != 0u {
  save_save(index_of(place, row), pen_pixels[row]);
 }
 if shows && all(pixel < grid.size) {
  let color = pixel_final_color(pen_pixels[row]);
  if !PACKED {
   textureStore(picture, pixel, color);
  }
  else {
   packed_picture[packed_packed_index(pixel)] = packed_packed_pixel(color);
  }
  if KEEPS_DEPTH {
   textureStore(picture_nearness, pixel, vec4(pixel_final_nearness(pen_pixels[row]), 0.0, 0.0));
  }
 }
}
", r"fn footprint_depth_step(nearness: f32) -> f32 {
 return nearness * frame.per_pixel.x + frame.per_pixel.y;
}
", r"fn footprint_end_fractions(shape: u32) -> vec2f {
 return vec2f(bitcast<vec2i>(vec2(shape << 24u, shape << 16u)) >> vec2(24u)) * (1.0 / 127.0);
}
", r"fn footprint_footprint_of(segment: records_Segment) -> footprint_Footprint {
 let fringe = select(FRINGE, THIN_FRINGE, math_field(segment.shape, SHAPE_KIND) <= SEGMENT_THIN);
 let reach = segment.radius + fringe;
 let overhangs = select(abs(footprint_end_fractions(segment.shape)) * reach + fringe, vec2(reach), footprint_round_ends(segment.shape));
 let half_size = vec2((segment.length + overhangs.x + overhangs.y) / 2.0, reach);
 let sides = abs(segment.direction);
 let centre = segment.start + segment.direction * (half_size.x - overhangs.x);
 return footprint_Footprint(centre, half_size, sides * half_size.x + sides.yx * half_size.y);
}
", r"fn footprint_nearness_at(segment: records_Segment, share: f32) -> f32 {
 return segment.nearness.x + (segment.nearness.y - segment.nearness.x) * share;
}
", r"fn footprint_round_ends(shape: u32) -> vec2<bool> {
 return vec2(math_has(shape, SHAPE_ROUND_START), math_has(shape, SHAPE_ROUND_END));
}
", r"fn footprint_share_at(segment: records_Segment, along: f32) -> f32 {
 return saturate(along / max(segment.length, 1e-10));
}
", r"fn host_depth_host_nearness(pixel: vec2u) -> f32 {
 let texel = clamp(vec2i(pixel) + grid.offset, vec2(0), vec2i(textureDimensions(host_depth)) - 1);
 let plane = frame.depth_plane;
 let depth = textureLoad(host_depth, texel, 0).x * (1.0 - sign(plane.z) * 5e-7);
 let nearness = clamp((depth - dot(plane.xy, vec2f(pixel) + 0.5) - plane.w) / plane.z, -math_HUGE, math_HUGE);
 return nearness - frame.depth_bias * footprint_depth_step(nearness);
}
", r"fn index_of(place: Place, row: u32) -> u32 {
 return saved_saved_index(place.saved - 1u, (place.pixel.y % TILE + row) * TILE + place.pixel.x % TILE);
}
", r"fn is_done() -> bool {
 return !DENSITY && !(DETAILED && PIXEL_DEPTH) && pen_is_opaque();
}
", r"fn joins_join_limit(offset: vec2f, own: vec2f, other: vec2f, join: u32, style: u32, half_width: f32) -> f32 {
 let inward = own + other;
 if join == JOIN_ROUND || math_is_zero(other) || dot(inward, inward) < 0.0001 {
  return 1.0;
 }
 let outward = -normalize(inward);
 let cosine = abs(math_cross2(own, outward));
 let mitred = join == JOIN_MITER && cosine * buffers_data_f32(style + STYLE_MITER_LIMIT) >= 1.0;
 return coverage_half_plane_coverage(half_width * select(cosine, 1.0 / cosine, mitred) - dot(offset, outward), coverage_footprint(outward));
}
", r"fn joins_wedge_coverage(offset: vec2f, direction: vec2f, next: vec2f, join: u32, half_width: f32) -> f32 {
 if join == JOIN_ROUND {
  let distance = length(offset);
  return coverage_line_coverage(distance, half_width, coverage_footprint(select(direction, offset / distance, distance > 0.001)));
 }
 let own = coverage_line_coverage(math_cross2(direction, offset), half_width, coverage_footprint(direction));
 return min(own, coverage_line_coverage(math_cross2(next, offset), half_width, coverage_footprint(next)));
}
", r"fn levels_halves(word: u32) -> vec2u {
 return vec2(word & 65535u, word >> 16u);
}
", r"fn light_in_view(direction: vec3f) -> vec3f {
 return light_unit_or_zero(vec3(dot(frame.right, direction), dot(frame.down, direction), dot(frame.toward, direction)));
}
", r"fn light_lit_color(color: vec3f, light: vec2f) -> vec3f {
 let lit = color * light.x + light.y;
 return lit / max(max(lit.r, lit.g), max(lit.b, 1.0));
}
", r"fn light_seen_at(direction: vec3f, pixel: vec2f) -> vec3f {
 let level = light_in_view(direction);
 return light_unit_or_zero(level + vec3((pixel - frame.vanishing_point) * frame.per_pixel.x * level.z, 0.0));
}
", r"fn light_sine_squared(tangent: vec3f, direction: vec3f, shift: f32) -> f32 {
 let cosine = dot(tangent, direction) + shift;
 return max(1.0 - cosine * cosine, 0.0);
}
", r"fn light_strand_light(tangent: vec3f) -> vec2f {
 let lit = light_sine_squared(tangent, frame.light, 0.0);
 if frame.shading == SHADING_TUBES {
  let side_on = sqrt(max(1.0 - tangent.z * tangent.z, 0.01));
  let facing = max((frame.light.z - tangent.z * dot(tangent, frame.light)) / side_on, 0.0);
  let gloss = light_to_the_eighth(light_sine_squared(tangent, frame.halfway, 0.0));
  return vec2(0.36 + 0.5 * (0.6 * min(facing, 1.0) + 0.2 * sqrt(lit)) + 0.19 * side_on, 0.1 * gloss * gloss);
 }
 let sheen = light_to_the_eighth(light_sine_squared(tangent, frame.halfway, 0.15));
 return vec2(0.3 + 0.55 * lit + 0.45 * sheen * sheen, 0.3 * light_to_the_eighth(light_to_the_eighth(light_sine_squared(tangent, frame.halfway, -0.05))));
}
", r"fn light_surface_light(normal: vec3f) -> vec2f {
 let facing = max(dot(normal, frame.halfway), 0.0);
 let gloss = light_to_the_eighth(facing * facing);
 return vec2(0.36 + 0.5 * max(dot(normal, frame.light), 0.0) + 0.24 * normal.z, 0.32 * gloss * gloss);
}
", r"fn light_to_the_eighth(value: f32) -> f32 {
 let square = value * value;
 return (square * square) * (square * square);
}
", r"fn light_unit_or_zero(vector: vec3f) -> vec3f {
 return vector * inverseSqrt(max(dot(vector, vector), 1e-36));
}
", r"fn linear_hull_sample(segment: records_Segment, detail: records_SegmentDetail, local: vec2f) -> vec2f {
 let per_length = 1.0 / max(segment.length, 1e-10);
 var place = local.x + wide_lead_at(local.y, (detail.radius.y - detail.radius.x) * per_length);
 if MEASURED {
  let dash = linear_nearest_dash(detail, place);
  place = clamp(place, dash.x, dash.y);
 }
 let share = saturate(place * per_length);
 return vec2(wide_hull_coverage(segment, detail, local, share, linear_linear_radius(detail, share)), share);
}
", r"fn linear_linear_color(detail: records_SegmentDetail, share: f32) -> vec4f {
 let start = vec4(unpack4x8unorm(detail.tangents.x).rgb, detail.mapped.x);
 if MEASURED {
  return start + (vec4(unpack4x8unorm(detail.tangents.y).rgb, detail.mapped.y) - start) * share;
 }
 return start;
}
", r"fn linear_linear_radius(detail: records_SegmentDetail, share: f32) -> f32 {
 return detail.radius.x + (detail.radius.y - detail.radius.x) * share;
}
", r"fn linear_nearest_dash(detail: records_SegmentDetail, place: f32) -> vec2f {
 let dashes = linear_Dashes(detail.phase, detail.from_start, detail.to_end, detail.arc_length);
 let number = clamp(floor((place - dashes.origin) * (1.0 / dashes.step) + 0.5), 0.0, dashes.last);
 return dashes.origin + dashes.step * number + vec2(-1.0, 1.0) * dashes.half_length;
}
", r"fn linear_strip_sample(segment: records_Segment, detail: records_SegmentDetail, local: vec2f) -> vec2f {
 let normals = wide_inside_normals(segment, detail, local);
 let radius = linear_linear_radius(detail, normals.share);
 let inside = normals.inside;
 var ends = vec2(math_HUGE);
 if MEASURED {
  let stretch = normals.between * (1.0 / segment.length);
  let dash = linear_nearest_dash(detail, normals.share * segment.length);
  ends = vec2(inside.x - dash.x * stretch, dash.y * stretch - inside.x);
 }
 ends = select(ends, min(ends, inside), wide_at_ends(detail.flags, DETAIL_CAP));
 let is_owned = ends <= inside + 0.02;
 let is_joined = !normals.is_crossed & wide_is_in_wedge(segment, detail, local, radius);
 let owns = is_owned | (inside >= vec2(0.0)) | vec2(false, is_joined);
 let sides = coverage_footprint(segment.direction);
 let coverage = coverage_line_coverage(normals.across, radius, sides) * coverage_slab_coverage(ends.x, ends.y, sides);
 return vec2(select(0.0, coverage, all(owns)), normals.share);
}
", r"fn linear_thin_sample(segment: records_Segment, detail: records_SegmentDetail, local: vec2f) -> vec2f {
 let share = footprint_share_at(segment, local.x);
 return vec2(thin_thin_coverage(segment, local, thin_filter_for(segment.direction, linear_linear_radius(detail, share))), share);
}
", r"fn math_cross2(a: vec2f, b: vec2f) -> f32 {
 return a.x * b.y - a.y * b.x;
}
", r"fn math_div_ceil(count: u32, size: u32) -> u32 {
 return (count + size - 1u) / size;
}
", r"fn math_field(bits: u32, mask: u32) -> u32 {
 return (bits & mask) >> countTrailingZeros(mask);
}
", r"fn math_has(bits: u32, flag: u32) -> bool {
 return (bits & flag) != 0u;
}
", r"fn math_is_zero(delta: vec2f) -> bool {
 return dot(delta, delta) < 1e-20;
}
", r"fn math_rounded(value: f32) -> u32 {
 return bitcast<u32>(value + 8388608.0) & 8388607u;
}
", r"fn packed_packed_index(pixel: vec2u) -> u32 {
 const BLOCK_TILES = PACKED_BLOCK / TILE;
 let block = (pixel.y / PACKED_BLOCK) * math_div_ceil(grid.tiles.x, BLOCK_TILES) + pixel.x / PACKED_BLOCK;
 let tile = pixel % PACKED_BLOCK / TILE;
 let line = pixel.y % 2u * 4u + pixel.x % 4u;
 return (((block * BLOCK_TILES + tile.y) * BLOCK_TILES + tile.x) * TILE + line) * TILE + pixel.y % TILE / 2u * 2u + pixel.x % TILE / 4u;
}
", r"fn packed_packed_pixel(color: vec4f) -> vec2u {
 let levels = saturate(color) * 65535.0;
 return vec2(math_rounded(levels.r) | (math_rounded(levels.g) << 16u), math_rounded(levels.b) | (math_rounded(levels.a) << 16u));
}
", r"fn paint_color_at(detail: records_SegmentDetail, own: vec3f, fraction: f32, tangent: vec3f) -> vec4f {
 var color = vec4(select(own, abs(tangent), math_has(detail.flags, STROKE_BY_DIRECTION)), 1.0);
 if MEASURED && data[detail.style + STYLE_COLOR_COUNT] != 0u {
  color = stops_gradient_at(detail.style, mix(detail.t.x, detail.t.y, fraction));
 }
 if VALUES && math_has(detail.flags, DETAIL_MAPPED) {
  color = vec4(paint_mapped_color(mix(detail.mapped.x, detail.mapped.y, fraction)), color.a);
 }
 return color;
}
", r"fn paint_fraction_at(detail: records_SegmentDetail, share: f32) -> f32 {
 return share / mix(detail.recession, 1.0, share);
}
", r"fn paint_mapped_color(place: f32) -> vec3f {
 let index = math_rounded(saturate(place) * f32(PALETTE_LEN - 1u));
 return unpack4x8unorm(palette[index / 4u][index % 4u]).rgb;
}
", r"fn paint_radius_at(detail: records_SegmentDetail, share: f32) -> f32 {
 if MEASURED && detail.radius.x < 0.0 {
  let width = stops_taper_at(detail.style, mix(detail.t.x, detail.t.y, paint_fraction_at(detail, share)));
  return min(0.5 * width * mix(detail.unit.x, detail.unit.y, share), WIDEST);
 }
 if VALUES && math_has(detail.flags, DETAIL_MAPPED_WIDTH) {
  return mix(detail.radius.x, detail.radius.y, paint_fraction_at(detail, share));
 }
 return mix(detail.radius.x, detail.radius.y, share);
}
", r"fn paint_tangent_at(detail: records_SegmentDetail, fraction: f32) -> vec3f {
 return normalize(mix(paint_unpacked_tangent(detail.tangents.x), paint_unpacked_tangent(detail.tangents.y), fraction));
}
", r"fn paint_unpacked_places(bits: u32) -> vec2f {
 return bitcast<vec2f>(vec2(bits << 16u, bits & 4294901760u));
}
", r"fn paint_unpacked_tangent(bits: u32) -> vec3f {
 return vec3f(vec3(bits, bits >> 10u, bits >> 20u) & vec3(1023u)) - 511.0;
}
", r"fn pen_band_of(pen: pen_Pen) -> thin_Band {
 return thin_band_at(pen.segment, pen_local_of(pen, 0u), pen.boxes);
}
", r"fn pen_blend_if(is_due: bool, row: u32, fragment: pixel_Fragment) {
 if is_due {
  pen_pixels[row] = pixel_with_fragment(pen_pixels[row], fragment);
 }
}
", r"fn pen_changing_rows(segment: records_Segment) -> u32 {
 var hidden = u32(pen_hides(pen_pixels[0], segment));
 if COLUMNS {
  hidden |= (u32(pen_hides(pen_pixels[1], segment)) << 1u) | (u32(pen_hides(pen_pixels[2], segment)) << 2u) | (u32(pen_hides(pen_pixels[3], segment)) << 3u);
  hidden |= (u32(pen_hides(pen_pixels[4], segment)) << 4u) | (u32(pen_hides(pen_pixels[5], segment)) << 5u);
  hidden |= (u32(pen_hides(pen_pixels[6], segment)) << 6u) | (u32(pen_hides(pen_pixels[7], segment)) << 7u);
 }
 return ~hidden & ((1u << pen_ROWS) - 1u);
}
", r"fn pen_detailed_fragment(pen: pen_Pen, detail: records_SegmentDetail, local: vec2f, offset: vec2f) -> pixel_Fragment {
 let segment = pen.segment;
 var fragment = pen_plain_fragment(pen, local, 0.0);
 var share = footprint_share_at(segment, local.x);
 var radius = 0.0;
 fragment.adds = math_field(segment.shape, SHAPE_KIND) == SEGMENT_THIN;
 if fragment.adds {
  fragment.coverage = thin_thin_coverage(segment, local, thin_filter_for(segment.direction, paint_radius_at(detail, share)));
 }
 else {
  let wide = wide_wide_sample(segment, detail, local, offset);
  fragment.coverage = wide.coverage;
  share = wide.share;
  radius = wide.radius;
  fragment.nearness = footprint_nearness_at(segment, share);
 }
 if fragment.coverage > 0.0 {
  let fraction = paint_fraction_at(detail, share);
  let tangent = paint_tangent_at(detail, fraction);
  var color = paint_color_at(detail, unpack4x8unorm(segment.color).rgb, fraction, tangent);
  if LIT && frame.shading == SHADING_TUBES && !fragment.adds {
   let surface = tube_tube_surface(segment, detail, local, share, radius);
   let on_axis = footprint_nearness_at(segment, surface.share);
   fragment.nearness = on_axis + surface.height * footprint_depth_step(on_axis);
   fragment.slack = 0.0;
   color = vec4(light_lit_color(color.rgb, light_surface_light(surface.normal)), color.a);
  }
  else if LIT {
   color = vec4(light_lit_color(color.rgb, light_strand_light(light_in_view(tangent))), color.a);
  }
  fragment.color = vec4(stops_output_light(color.rgb), color.a * segment.alpha);
 }
 return fragment;
}
", r"fn pen_draw(index: u32, centre: vec2f) {
 let segment = segments[index];
 var rows = 1u;
 if DETAILED {
  rows = pen_changing_rows(segment);
 }
 if rows != 0u {
  let pen = pen_pen_at(segment, centre);
  if pen_is_band(pen) {
   pen_draw_band(pen, pen_band_of(pen));
  }
  else if DETAILED && pen_UNROLLS_LINEAR && math_has(segment.shape, SHAPE_LINEAR) {
   let detail = details[index];
   pen_draw_linear_rows(pen, detail, 0u);
   pen_draw_linear_rows(pen, detail, 4u);
  }
  else if DETAILED {
   pen_draw_in_any_style(pen, index, rows);
  }
  else {
   pen_draw_rows(pen);
  }
 }
}
", r"fn pen_draw_band(pen: pen_Pen, band: thin_Band) {
 pen_draw_band_row(pen, band, 0u);
 if COLUMNS || STAGED {
  pen_draw_band_row(pen, band, 1u);
 }
 if COLUMNS {
  pen_draw_band_row(pen, band, 2u);
  pen_draw_band_row(pen, band, 3u);
  pen_draw_band_row(pen, band, 4u);
  pen_draw_band_row(pen, band, 5u);
  pen_draw_band_row(pen, band, 6u);
  pen_draw_band_row(pen, band, 7u);
 }
}
", r"fn pen_draw_band_row(pen: pen_Pen, band: thin_Band, row: u32) {
 if !(COLUMNS && BY_DEPTH) || pen_touches(pen, row, row) {
  let distances = band.distances + f32(row) * band.down;
  let fragment = pen_fragment_at(pen, pen_local_of(pen, row), saturate(distances.w), thin_band_coverage(distances, pen.boxes));
  pen_pixels[row] = pixel_with_fragment(pen_pixels[row], fragment);
 }
}
", r"fn pen_draw_in_any_style(pen: pen_Pen, index: u32, changing: u32) {
 let detail = details[index];
 let reach = footprint_footprint_of(pen.segment).half_size.y;
 let rows = vec2(math_rounded(clamp(ceil(pen.rows.x), 0.0, f32(pen_ROWS))), math_rounded(clamp(floor(pen.rows.y) + 1.0, 0.0, f32(pen_ROWS))));
 for (var row = rows.x; row < rows.y; row++) {
  if abs(pen_local_of(pen, row).y) <= reach && math_has(changing, 1u << row) {
   let fragment = pen_fragment_of(pen, detail, row);
   pen_blend_if(row == 0u, 0u, fragment);
   if COLUMNS {
    pen_blend_if(row == 1u, 1u, fragment);
    pen_blend_if(row == 2u, 2u, fragment);
    pen_blend_if(row == 3u, 3u, fragment);
    pen_blend_if(row == 4u, 4u, fragment);
    pen_blend_if(row == 5u, 5u, fragment);
    pen_blend_if(row == 6u, 6u, fragment);
    pen_blend_if(row == 7u, 7u, fragment);
   }
  }
 }
}
", r"fn pen_draw_linear_rows(pen: pen_Pen, detail: records_SegmentDetail, row: u32) {
 if !pen_touches(pen, row, row + 3u) {
  return;
 }
 let segment = pen.segment;
 let kind = math_field(segment.shape, SHAPE_LINEAR);
 let locals = array(pen_local_of(pen, row), pen_local_of(pen, row + 1u), pen_local_of(pen, row + 2u), pen_local_of(pen, row + 3u));
 var samples: array<vec2f, 4>;
 if kind == LINEAR_ROUND {
  samples = array(linear_hull_sample(segment, detail, locals[0]), linear_hull_sample(segment, detail, locals[1]), linear_hull_sample(segment, detail, locals[2]), linear_hull_sample(segment, detail, locals[3]));
 }
 else if kind == LINEAR_STRIP {
  samples = array(linear_strip_sample(segment, detail, locals[0]), linear_strip_sample(segment, detail, locals[1]), linear_strip_sample(segment, detail, locals[2]), linear_strip_sample(segment, detail, locals[3]));
 }
 else {
  samples = array(linear_thin_sample(segment, detail, locals[0]), linear_thin_sample(segment, detail, locals[1]), linear_thin_sample(segment, detail, locals[2]), linear_thin_sample(segment, detail, locals[3]));
 }
 pen_pixels[row] = pixel_with_fragment(pen_pixels[row], pen_linear_fragment(pen, detail, row, samples[0]));
 pen_pixels[row + 1u] = pixel_with_fragment(pen_pixels[row + 1u], pen_linear_fragment(pen, detail, row + 1u, samples[1]));
 pen_pixels[row + 2u] = pixel_with_fragment(pen_pixels[row + 2u], pen_linear_fragment(pen, detail, row + 2u, samples[2]));
 pen_pixels[row + 3u] = pixel_with_fragment(pen_pixels[row + 3u], pen_linear_fragment(pen, detail, row + 3u, samples[3]));
}
", r"fn pen_draw_pair(pen: pen_Pen, row: u32) {
 if STAGED || pen_touches(pen, row, min(row + 1u, pen_ROWS - 1u)) {
  pen_draw_row(pen, row);
  if COLUMNS || STAGED {
   pen_draw_row(pen, row + 1u);
  }
 }
}
", r"fn pen_draw_row(pen: pen_Pen, row: u32) {
 pen_pixels[row] = pixel_with_fragment(pen_pixels[row], pen_fragment_of(pen, records_SegmentDetail(), row));
}
", r"fn pen_draw_rows(pen: pen_Pen) {
 pen_draw_pair(pen, 0u);
 if COLUMNS {
  pen_draw_pair(pen, 2u);
  pen_draw_pair(pen, 4u);
  pen_draw_pair(pen, 6u);
 }
}
", r"fn pen_draw_staged(staged: pen_Staged, shift: vec2f) {
 var pen = staged.pen;
 pen.offset += shift;
 if pen_is_band(pen) {
  var band = staged.band;
  band.distances = band.distances + shift.x * band.right + shift.y * band.down;
  pen_draw_band(pen, band);
 }
 else {
  pen_draw_rows(pen);
 }
}
", r"fn pen_fragment_at(pen: pen_Pen, local: vec2f, share: f32, coverage: f32) -> pixel_Fragment {
 let segment = pen.segment;
 let nearness = footprint_nearness_at(segment, share);
 let offset = segment.direction * (local.x - share * segment.length) + vec2(-segment.direction.y, segment.direction.x) * local.y;
 let steepness = abs(segment.nearness.y - segment.nearness.x) / (footprint_depth_step(segment.nearness.x) * max(segment.length, 0.001));
 return pixel_Fragment(coverage, true, vec4(pen.color, segment.alpha), segment.coat, nearness, offset, 0.5 + min(steepness, 4.0));
}
", r"fn pen_fragment_of(pen: pen_Pen, detail: records_SegmentDetail, row: u32) -> pixel_Fragment {
 let segment = pen.segment;
 let offset = pen.offset + vec2(0.0, f32(row));
 let local = pen_local_of(pen, row);
 if DETAILED && !LIT && !pen_UNROLLS_LINEAR && math_has(segment.shape, SHAPE_LINEAR) {
  return pen_linear_fragment(pen, detail, row, pen_linear_sample(pen, detail, row));
 }
 else if DETAILED && math_has(segment.shape, SHAPE_DETAILED) {
  return pen_detailed_fragment(pen, detail, local, offset);
 }
 else if DETAILED && math_field(segment.shape, SHAPE_KIND) == SEGMENT_CROSS {
  var fragment = pen_plain_fragment(pen, local, coverage_cross_coverage(offset, segment.radius, segment.radius * unpack2x16unorm(segment.shape).x));
  fragment.adds = DENSITY;
  return fragment;
 }
 var fragment = pen_plain_fragment(pen, local, thin_thin_coverage(segment, local, pen.boxes));
 if VALUES && math_has(segment.shape, SHAPE_MAPPED) {
  let places = paint_unpacked_places(segment.color);
  let share = footprint_share_at(segment, local.x);
  let fraction = select(share, share * segment.nearness.y / fragment.nearness, frame.per_pixel.y == 0.0);
  fragment.color = vec4(stops_output_light(paint_mapped_color(mix(places.x, places.y, fraction))), segment.alpha);
 }
 return fragment;
}
", r"fn pen_hides(pixel: pixel_Pixel, segment: records_Segment) -> bool {
 let nearest = max(segment.nearness.x, segment.nearness.y);
 let is_behind = nearest + (segment.radius + GREATEST_TIE) * footprint_depth_step(nearest) < pixel.solid_nearness;
 return select(!DENSITY && pixel.coat == segment.coat && pixel.covered >= 1.0, is_behind, PIXEL_DEPTH);
}
", r"fn pen_is_band(pen: pen_Pen) -> bool {
 return math_field(pen.segment.shape, SHAPE_KIND) == SEGMENT_BAND;
}
", r"fn pen_is_opaque() -> bool {
 var clear = pen_pixels[0].clear;
 if STAGED {
  clear = max(clear, pen_pixels[1].clear);
 }
 if COLUMNS {
  clear = max(max(max(clear, pen_pixels[1].clear), max(pen_pixels[2].clear, pen_pixels[3].clear)), max(max(pen_pixels[4].clear, pen_pixels[5].clear), max(pen_pixels[6].clear, pen_pixels[7].clear)));
 }
 return clear < OPAQUE_BELOW;
}
", r"fn pen_linear_fragment(pen: pen_Pen, detail: records_SegmentDetail, row: u32, sample: vec2f) -> pixel_Fragment {
 var fragment = pen_plain_fragment(pen, pen_local_of(pen, row), sample.x);
 let color = linear_linear_color(detail, sample.y);
 fragment.adds = math_field(pen.segment.shape, SHAPE_LINEAR) == LINEAR_THIN;
 fragment.color = vec4(stops_output_light(color.rgb), color.a * pen.segment.alpha);
 fragment.nearness = footprint_nearness_at(pen.segment, sample.y);
 return fragment;
}
", r"fn pen_linear_sample(pen: pen_Pen, detail: records_SegmentDetail, row: u32) -> vec2f {
 let kind = math_field(pen.segment.shape, SHAPE_LINEAR);
 if kind == LINEAR_ROUND {
  return linear_hull_sample(pen.segment, detail, pen_local_of(pen, row));
 }
 else if kind == LINEAR_STRIP {
  return linear_strip_sample(pen.segment, detail, pen_local_of(pen, row));
 }
 return linear_thin_sample(pen.segment, detail, pen_local_of(pen, row));
}
", r"fn pen_local_of(pen: pen_Pen, row: u32) -> vec2f {
 let offset = pen.offset + vec2(0.0, f32(row));
 return vec2(dot(offset, pen.segment.direction), math_cross2(pen.segment.direction, offset));
}
", r"fn pen_pen_at(segment: records_Segment, centre: vec2f) -> pen_Pen {
 let footprint = footprint_footprint_of(segment);
 let rows = footprint.centre.y - centre.y + vec2(-1.0, 1.0) * footprint.extent.y;
 let color = stops_output_light(unpack4x8unorm(segment.color).rgb);
 return pen_Pen(segment, centre - segment.start, thin_filter_for(segment.direction, segment.radius), color, rows);
}
", r"fn pen_plain_fragment(pen: pen_Pen, local: vec2f, coverage: f32) -> pixel_Fragment {
 return pen_fragment_at(pen, local, footprint_share_at(pen.segment, local.x), coverage);
}
", r"fn pen_staged_at(index: u32, centre: vec2f, is_padding: bool) -> pen_Staged {
 var pen = pen_pen_at(segments[index], centre);
 pen.boxes.peak = select(pen.boxes.peak, 0.0, is_padding);
 return pen_Staged(pen, pen_band_of(pen));
}
", r"fn pen_touches(pen: pen_Pen, first_row: u32, last_row: u32) -> bool {
 return pen.rows.x <= f32(last_row) && pen.rows.y >= f32(first_row);
}
", r"fn pixel_added(fragment: pixel_Fragment, covered: f32, coverage: f32) -> f32 {
 return select(max(covered, coverage), min(covered + coverage, 1.0), fragment.adds);
}
", r"fn pixel_blank_pixel(hidden_behind: f32) -> pixel_Pixel {
 return pixel_Pixel(vec3(0.0), 1.0, 0u, 1.0, 0.0, -math_HUGE, vec3(0.0), hidden_behind, vec2(0.0), 0u, 0.0, vec2(0u), 0u, 0.0, vec4(0.0), math_HUGE);
}
", r"fn pixel_blended(before: pixel_Pixel, fragment: pixel_Fragment, coverage: f32) -> pixel_Pixel {
 var pixel = before;
 let enters = coverage > 0.0 || !BY_DEPTH;
 let is_new = enters && fragment.coat != pixel.coat;
 pixel.coat = select(pixel.coat, fragment.coat, enters);
 pixel.under_coat = select(pixel.under_coat, pixel.clear, is_new);
 let covered = select(pixel.covered, 0.0, is_new);
 pixel.covered = pixel_added(fragment, covered, coverage);
 let weight = (pixel.covered - covered) * select(pixel.under_coat * fragment.color.a, 0.0, BY_DEPTH && pixel.clear < OPAQUE_BELOW);
 pixel.color += fragment.color.rgb * weight;
 pixel.clear -= weight;
 if KEEPS_DEPTH {
  pixel.nearness_sum += fragment.nearness * weight;
 }
 return pixel;
}
", r"fn pixel_completed(before: pixel_Pixel) -> pixel_Pixel {
 if DENSITY || !BY_DEPTH {
  return before;
 }
 let pixel = pixel_released(before, true);
 if PIXEL_DEPTH && pixel.clear < OPAQUE_BELOW && before.clear >= OPAQUE_BELOW {
  return pixel_filled(pixel, before.held_nearness, pixel_is_held_opaque(before));
 }
 return pixel;
}
", r"fn pixel_filled(before: pixel_Pixel, nearness: f32, is_opaque: bool) -> pixel_Pixel {
 var pixel = before;
 pixel.solid_color = pixel.color;
 pixel.solid_nearness = nearness;
 pixel.solid_coat = select(0u, pixel.coat, is_opaque);
 return pixel;
}
", r"fn pixel_final_color(unfinished: pixel_Pixel) -> vec4f {
 let pixel = pixel_completed(unfinished);
 if DENSITY {
  return vec4(pixel.covered, 0.0, 0.0, f32(pixel.sum.x) + f32(pixel.sum.y) / f32(pixel_SUM_ONE));
 }
 else if PIXEL_DEPTH && pixel.solid_coat != 0u {
  return vec4(pixel.color + pixel.solid_color * pixel.clear, 1.0);
 }
 return vec4(pixel.color, 1.0 - pixel.clear);
}
", r"fn pixel_final_nearness(unfinished: pixel_Pixel) -> vec2f {
 let pixel = pixel_completed(unfinished);
 if pixel.solid_coat != 0u {
  return vec2(pixel.nearness_sum + pixel.solid_nearness * pixel.clear, pixel.solid_nearness);
 }
 return vec2(pixel.nearness_sum / max(1.0 - pixel.clear, 1e-20), -math_HUGE);
}
", r"fn pixel_in_order_of_depth(before: pixel_Pixel, fragment: pixel_Fragment, coverage: f32) -> pixel_Pixel {
 let is_other = (coverage > 0.0) & (fragment.coat != before.held_coat);
 let tie = select(select(DEPTH_TIE, -DEPTH_TIE, fragment.coat > before.held_coat), -GREATEST_TIE, fragment.coat == before.coat);
 let is_nearer = fragment.nearness > before.held_nearness + tie * footprint_depth_step(fragment.nearness);
 let overtakes = is_other & is_nearer;
 let replaces = is_other & !is_nearer;
 var pixel = pixel_blended(pixel_released(before, replaces), fragment, select(0.0, coverage, overtakes));
 pixel.held_coat = select(pixel.held_coat, fragment.coat, replaces);
 pixel.held_nearness = select(pixel.held_nearness, fragment.nearness, replaces);
 let covered = pixel_added(fragment, pixel.held_covered, select(coverage, 0.0, overtakes));
 pixel.held_color += vec4(fragment.color.rgb, 1.0) * ((covered - pixel.held_covered) * fragment.color.a);
 pixel.held_covered = covered;
 return pixel;
}
", r"fn pixel_is_held_opaque(pixel: pixel_Pixel) -> bool {
 return pixel.held_color.a >= 0.9999 * pixel.held_covered;
}
", r"fn pixel_is_in_front(pixel: pixel_Pixel, fragment: pixel_Fragment) -> bool {
 let apart = fragment.offset - pixel.solid_offset;
 let is_along = dot(apart, apart) < 0.25 && pixel.solid_coat != 0u && fragment.coat != pixel.solid_coat;
 let tie = select(DEPTH_TIE, fragment.slack, is_along) * footprint_depth_step(fragment.nearness);
 return fragment.nearness > pixel.solid_nearness + select(select(tie, -tie, fragment.coat > pixel.solid_coat), 0.0, fragment.coat == pixel.solid_coat);
}
", r"fn pixel_released(before: pixel_Pixel, releases: bool) -> pixel_Pixel {
 var pixel = before;
 let paint = pixel.held_color * select(0.0, pixel.clear, releases & (pixel.clear >= OPAQUE_BELOW));
 pixel.coat = select(pixel.coat, pixel.held_coat, releases);
 pixel.under_coat = select(pixel.under_coat, pixel.clear, releases);
 pixel.covered = select(pixel.covered, pixel.held_covered, releases);
 pixel.color += paint.rgb;
 pixel.clear -= paint.a;
 if KEEPS_DEPTH {
  pixel.nearness_sum += pixel.held_nearness * paint.a;
 }
 pixel.held_color = select(pixel.held_color, vec4(0.0), releases);
 pixel.held_covered = select(pixel.held_covered, 0.0, releases);
 return pixel;
}
", r"fn pixel_with_fragment(before: pixel_Pixel, fragment: pixel_Fragment) -> pixel_Pixel {
 var pixel = before;
 var coverage = fragment.coverage;
 if PIXEL_DEPTH {
  coverage = select(0.0, coverage, pixel_is_in_front(pixel, fragment));
 }
 if DENSITY {
  return pixel_with_ink(pixel, fragment, coverage);
 }
 if PIXEL_DEPTH && !fragment.adds && coverage >= SOLID_COVERAGE && fragment.color.a >= 1.0 {
  if fragment.nearness > pixel.front + fragment.slack * footprint_depth_step(fragment.nearness) {
   pixel = pixel_blank_pixel(0.0);
  }
  else if fragment.nearness > pixel.held_nearness + fragment.slack * footprint_depth_step(fragment.nearness) {
   pixel.held_coat = 0u;
   pixel.held_covered = 0.0;
   pixel.held_color = vec4(0.0);
   pixel.held_nearness = math_HUGE;
  }
  pixel.solid_color = fragment.color.rgb;
  pixel.solid_nearness = fragment.nearness;
  pixel.solid_offset = fragment.offset;
  pixel.solid_coat = fragment.coat;
  return pixel;
 }
 if BY_DEPTH {
  pixel = pixel_in_order_of_depth(pixel, fragment, coverage);
 }
 else {
  pixel = pixel_blended(pixel, fragment, coverage);
 }
 if PIXEL_DEPTH {
  pixel.front = select(pixel.front, max(pixel.front, fragment.nearness), coverage > 0.0);
  if pixel.clear < OPAQUE_BELOW && before.clear >= OPAQUE_BELOW {
   let was_held = BY_DEPTH && pixel.coat != fragment.coat;
   let is_opaque = select(fragment.color.a >= 1.0, pixel_is_held_opaque(before), was_held);
   pixel = pixel_filled(pixel, select(fragment.nearness, before.held_nearness, was_held), is_opaque);
  }
 }
 return pixel;
}
", r"fn pixel_with_ink(before: pixel_Pixel, fragment: pixel_Fragment, own: f32) -> pixel_Pixel {
 var pixel = before;
 var coverage = select(0.0, own, fragment.color.a > 0.0);
 if !fragment.adds && coverage > 0.0 {
  let covered = select(0.0, pixel.under_coat, fragment.coat == pixel.coat);
  pixel.coat = fragment.coat;
  pixel.under_coat = max(covered, coverage);
  coverage = pixel.under_coat - covered;
 }
 pixel.covered = min(pixel.covered + round(coverage * pixel_COVERAGE_STEPS) / pixel_COVERAGE_STEPS, 1.0);
 let fraction = pixel.sum.y + u32(i32(coverage * fragment.color.a * f32(pixel_SUM_ONE) + 0.5));
 pixel.sum = vec2(pixel.sum.x + fraction / pixel_SUM_ONE, fraction % pixel_SUM_ONE);
 return pixel;
}
", r"fn run_run_coverage(local: run_LocalPixel, run: run_Run) -> f32 {
 let body = coverage_capped_coverage(run.ends, run.caps, local.across, local.half_width, local.sides);
 let bevels = select(local.bevels, vec2(1.0), run.owned);
 let outside = (local.inside < vec2(0.0)) & !run.owned;
 let joined = select(max(local.join, 0.0), clamp(local.join, 0.0, body), local.narrow_join);
 return select(select(min(body, min(bevels.x, bevels.y)), joined, outside.y), 0.0, outside.x);
}
", r"fn save_save(index: u32, pixel: pixel_Pixel) {
 saved_pixels[index] = bitcast<vec4u>(vec4(pixel.color, pixel.clear));
 saved_pixels[index + saved_TILE_PIXELS] = vec4(pixel.coat, bitcast<vec3u>(vec3(pixel.under_coat, pixel.covered, pixel.nearness_sum)));
 if DENSITY {
  saved_pixels[index + 2u * saved_TILE_PIXELS] = pixel.sum.xyxy;
 }
 else if BY_DEPTH {
  saved_pixels[index + 2u * saved_TILE_PIXELS] = bitcast<vec4u>(pixel.held_color);
  saved_pixels[index + 3u * saved_TILE_PIXELS] = vec4(pixel.held_coat, bitcast<vec2u>(vec2(pixel.held_covered, pixel.held_nearness)), 0u);
 }
 if PIXEL_DEPTH {
  saved_pixels[index + 4u * saved_TILE_PIXELS] = bitcast<vec4u>(vec4(pixel.solid_color, pixel.solid_nearness));
  saved_pixels[index + 5u * saved_TILE_PIXELS] = vec4(bitcast<vec2u>(pixel.solid_offset), pixel.solid_coat, bitcast<u32>(pixel.front));
 }
}
", r"fn saved_at_cut(position: u32) -> u32 {
 return grid.saved_tiles + position / grid.piece + 1u;
}
", r"fn saved_restored(index: u32) -> pixel_Pixel {
 var pixel = pixel_blank_pixel(saved_saved_solid_nearness(index));
 let coat = saved_pixels[index + saved_TILE_PIXELS];
 pixel.color = bitcast<vec3f>(saved_pixels[index].xyz);
 pixel.clear = saved_saved_clear(index);
 pixel.coat = coat.x;
 pixel.under_coat = bitcast<f32>(coat.y);
 pixel.covered = bitcast<f32>(coat.z);
 if KEEPS_DEPTH {
  pixel.nearness_sum = bitcast<f32>(coat.w);
 }
 if DENSITY {
  pixel.sum = saved_pixels[index + 2u * saved_TILE_PIXELS].xy;
 }
 else if BY_DEPTH {
  let held = saved_pixels[index + 3u * saved_TILE_PIXELS];
  pixel.held_color = bitcast<vec4f>(saved_pixels[index + 2u * saved_TILE_PIXELS]);
  pixel.held_coat = held.x;
  pixel.held_covered = bitcast<f32>(held.y);
  pixel.held_nearness = bitcast<f32>(held.z);
 }
 if PIXEL_DEPTH {
  let solid = saved_pixels[index + 5u * saved_TILE_PIXELS];
  pixel.solid_color = bitcast<vec3f>(saved_pixels[index + 4u * saved_TILE_PIXELS].xyz);
  pixel.solid_offset = bitcast<vec2f>(solid.xy);
  pixel.solid_coat = solid.z;
  pixel.front = bitcast<f32>(solid.w);
 }
 return pixel;
}
", r"fn saved_saved_clear(index: u32) -> f32 {
 return bitcast<f32>(saved_pixels[index].w);
}
", r"fn saved_saved_index(place: u32, pixel: u32) -> u32 {
 return place * saved_SAVED_VECTORS * saved_TILE_PIXELS + pixel;
}
", r"fn saved_saved_solid_nearness(index: u32) -> f32 {
 if PIXEL_DEPTH {
  return bitcast<f32>(saved_pixels[index + 4u * saved_TILE_PIXELS].w);
 }
 return -math_HUGE;
}
", r"fn stops_gradient_at(style: u32, t: f32) -> vec4f {
 let stop = stops_stop_at(style + STYLE_LISTS, data[style + STYLE_COLOR_COUNT], t);
 return mix(unpack4x8unorm(data[stop.at]), unpack4x8unorm(data[stop.at + 1u]), stop.share);
}
", r"fn stops_output_light(color: vec3f) -> vec3f {
 if LINEAR_OUTPUT {
  return select(pow((color + 0.055) / 1.055, vec3(2.4)), color / 12.92, color <= vec3(0.04045));
 }
 return color;
}
", r"fn stops_stop_at(first: u32, count: u32, t: f32) -> stops_Stop {
 let position = saturate(t) * f32(count - 1u);
 let index = min(u32(position), count - 2u);
 return stops_Stop(first + index, position - f32(index));
}
", r"fn stops_taper_at(style: u32, t: f32) -> f32 {
 let stop = stops_stop_at(style + STYLE_LISTS + data[style + STYLE_COLOR_COUNT], data[style + STYLE_WIDTH_COUNT], t);
 return mix(buffers_data_f32(stop.at), buffers_data_f32(stop.at + 1u), stop.share);
}
", r"fn thin_band_at(segment: records_Segment, local: vec2f, boxes: thin_Filter) -> thin_Band {
 let tilt = footprint_end_fractions(segment.shape);
 let along = vec4(1.0, -1.0, 0.0, 1.0 / max(segment.length, 1e-10));
 let across = vec4(tilt.x, -tilt.y, boxes.scale, 0.0);
 let distances = vec4(local.x + 0.5, segment.length - 0.5 - local.x, 0.0, local.x * along.w) + across * local.y;
 let direction = segment.direction;
 return thin_Band(distances, along * direction.x - across * direction.y, along * direction.y + across * direction.x);
}
", r"fn thin_band_coverage(distances: vec4f, boxes: thin_Filter) -> f32 {
 return thin_scaled_profile(abs(distances.z), boxes) * saturate(min(distances.x, 1.0) + min(distances.y, 0.0));
}
", r"fn thin_filter_for(direction: vec2f, radius: f32) -> thin_Filter {
 let sides = abs(direction);
 let scale = 0.5 / max(sides.x, sides.y);
 return thin_Filter(scale, 0.25 * min(sides.x, sides.y) * scale, radius * scale + 0.25, min(2.0 * radius * scale, 0.5));
}
", r"fn thin_inside_cuts(segment: records_Segment, local: vec2f) -> vec2f {
 let fractions = footprint_end_fractions(segment.shape);
 let tilt = select(fractions, fractions * abs(fractions), DENSITY && math_has(segment.shape, SHAPE_BROAD));
 return saturate(vec2(local.x + 0.5 + tilt.x * local.y, segment.length + 0.5 - local.x - tilt.y * local.y));
}
", r"fn thin_line_profile(distance: f32, boxes: thin_Filter) -> f32 {
 return thin_scaled_profile(distance * boxes.scale, boxes);
}
", r"fn thin_scaled_profile(x: f32, boxes: thin_Filter) -> f32 {
 return clamp(boxes.edge - boxes.shift - x, 0.0, boxes.peak) + clamp(boxes.edge - abs(x - boxes.shift), 0.0, boxes.peak);
}
", r"fn thin_thin_coverage(segment: records_Segment, local: vec2f, boxes: thin_Filter) -> f32 {
 let is_round = footprint_round_ends(segment.shape);
 let past = select(vec2(0.0), vec2(-local.x, local.x - segment.length), is_round);
 var coverage = thin_line_profile(length(vec2(max(max(past.x, past.y), 0.0), local.y)), boxes);
 coverage -= select(0.0, thin_line_profile(length(local), boxes), math_has(segment.shape, SHAPE_AFTER_DISC));
 let inside = select(thin_inside_cuts(segment, local), vec2(1.0), is_round);
 return max(coverage, 0.0) * max(inside.x + inside.y - 1.0, 0.0);
}
", r"fn tube_tube_surface(segment: records_Segment, detail: records_SegmentDetail, local: vec2f, near_share: f32, near_radius: f32) -> tube_TubeSurface {
 let span = max(segment.length, 1e-10);
 let growth = paint_radius_at(detail, 1.0) - paint_radius_at(detail, 0.0);
 let widening = clamp(growth, -TUBE_WIDENING * span, TUBE_WIDENING * span);
 let offset = local.x - near_share * span;
 let a = span * span - widening * widening;
 let b = near_radius * widening + offset * span;
 let c = near_radius * near_radius - local.y * local.y - offset * offset;
 let discriminant = max(b * b + a * c, 0.0);
 let turns = vec2(dot(segment.direction, unpack2x16snorm(detail.neighbours.x)), dot(segment.direction, unpack2x16snorm(detail.neighbours.y)));
 let is_smooth = turns > vec2(SMOOTH_COSINE);
 let limits = select(vec2(0.0, 1.0), vec2(-math_HUGE, math_HUGE), is_smooth & vec2(!math_has(detail.flags, DETAIL_CAPSULE)));
 let climb = segment.nearness.y - segment.nearness.x;
 var rise = select(climb / footprint_depth_step(footprint_nearness_at(segment, near_share)), detail.rise, growth == 0.0);
 let first = near_share + (b + rise * sqrt(discriminant / (a + rise * rise))) / a;
 rise = select(climb / footprint_depth_step(footprint_nearness_at(segment, saturate(first))), detail.rise, growth == 0.0);
 let on_axis = near_share + (b + rise * sqrt(discriminant / (a + rise * rise))) / a;
 let share = clamp(on_axis, limits.x, limits.y);
 let radius = near_radius + (share - near_share) * growth;
 let along = local.x - share * segment.length;
 let height = sqrt(max(radius * radius - local.y * local.y - along * along, 0.0));
 var normal = vec3(segment.direction * along + vec2(-segment.direction.y, segment.direction.x) * local.y, height);
 let place = saturate(share);
 let tangent = light_seen_at(paint_tangent_at(detail, paint_fraction_at(detail, place)), segment.start + segment.direction * place * segment.length);
 let lean = dot(normal, tangent);
 let is_in_joint = any(is_smooth & vec2((on_axis < share), (on_axis > share)));
 let in_joint = min(max(lean, -TUBE_LEAN * radius), TUBE_LEAN * radius);
 let on_cap = -radius * growth / max(sqrt(rise * rise + span * span), abs(growth) / TUBE_LEAN);
 normal -= tangent * select(select(on_cap, in_joint, is_in_joint), lean, share == on_axis);
 return tube_TubeSurface(normal * inverseSqrt(max(dot(normal, normal), 1e-20)), place, height);
}
", r"fn wide_arc_position(segment: records_Segment, detail: records_SegmentDetail, share: f32, stretch: f32) -> dashes_ArcPosition {
 let across = mix(detail.unit.x, detail.unit.y, share);
 let depth = mix(detail.recession, 1.0, share);
 let foreshortened = segment.length * depth * depth / (detail.recession * detail.arc_length);
 let scale = select(foreshortened, across, detail.arc_length <= 0.0 || segment.length == 0.0);
 let travelled = detail.arc_length * paint_fraction_at(detail, share);
 let phase = detail.phase + travelled;
 let to_ends = vec2(detail.from_start + travelled, detail.to_end - travelled);
 return dashes_ArcPosition(phase, to_ends, scale * stretch, across, select(across, scale, BY_DEPTH), dashes_arc_slack(phase, scale));
}
", r"fn wide_at_ends(flags: u32, flag: u32) -> vec2<bool> {
 return vec2(math_has(flags, flag), math_has(flags, 2u * flag));
}
", r"fn wide_hull_coverage(segment: records_Segment, detail: records_SegmentDetail, local: vec2f, share: f32, radius: f32) -> f32 {
 let coverage = coverage_line_coverage(length(vec2(local.x - share * segment.length, local.y)), radius, coverage_footprint(segment.direction));
 let whole_discs = wide_at_ends(detail.flags, DETAIL_CAP) | vec2(math_has(detail.flags, DETAIL_CAPSULE));
 let owns = whole_discs | vec2(local.x >= 0.0, (local.x <= segment.length) | wide_is_in_wedge(segment, detail, local, radius));
 return select(0.0, coverage, all(owns));
}
", r"fn wide_inside_normals(segment: records_Segment, detail: records_SegmentDetail, local: vec2f) -> wide_Normals {
 var inside = vec2(local.x + detail.tilt.x * local.y, segment.length - local.x - detail.tilt.y * local.y);
 let in_join = (detail.tilt.y == 0.0) & (detail.neighbours.y != 0u) & (inside.x >= 0.0);
 let is_crossed = (inside.x + inside.y < -1e-6) & any(detail.tilt != vec2(0.0)) & !in_join;
 inside = select(inside, -inside, is_crossed);
 let between = max(inside.x + inside.y, 1e-10);
 let across = local.y - detail.tilt.x * min(inside.x, 0.0) + detail.tilt.y * min(inside.y, 0.0);
 return wide_Normals(inside, is_crossed, between, saturate(inside.x / between), across);
}
", r"fn wide_is_in_wedge(segment: records_Segment, detail: records_SegmentDetail, local: vec2f, radius: f32) -> bool {
 let after = unpack2x16snorm(detail.neighbours.y);
 let local_after = vec2(dot(segment.direction, after), math_cross2(segment.direction, after));
 return dot(local - vec2(segment.length, 0.0), local_after) < 0.01 + 0.0001 * radius;
}
", r"fn wide_lead_at(across: f32, slope: f32) -> f32 {
 let lean = select(slope * inverseSqrt(max(1.0 - slope * slope, 1e-10)), sign(slope) * 1e27, abs(slope) >= 1.0);
 return max(abs(across), 1e-9) * lean;
}
", r"fn wide_round_sample(segment: records_Segment, detail: records_SegmentDetail, local: vec2f) -> wide_WideSample {
 let length_or_least = max(segment.length, 1e-10);
 let near = saturate(footprint_share_at(segment, local.x) + vec2(-1.0, 1.0) / length_or_least);
 let slope = (paint_radius_at(detail, near.y) - paint_radius_at(detail, near.x)) / max((near.y - near.x) * length_or_least, 1e-10);
 let share = saturate((local.x + wide_lead_at(local.y, slope)) / length_or_least);
 let radius = paint_radius_at(detail, share);
 return wide_WideSample(wide_hull_coverage(segment, detail, local, share, radius), share, radius);
}
", r"fn wide_wide_sample(segment: records_Segment, detail: records_SegmentDetail, local: vec2f, offset: vec2f) -> wide_WideSample {
 let flags = detail.flags;
 let clipped = wide_at_ends(flags, DETAIL_CLIPPED);
 let is_dashed = MEASURED && dashes_is_cut(detail.style, flags);
 if !(math_has(flags, STROKE_ANGULAR) || any(clipped) || is_dashed) {
  return wide_round_sample(segment, detail, local);
 }
 let normals = wide_inside_normals(segment, detail, local);
 let inside = normals.inside;
 let share = normals.share;
 let radius = select(paint_radius_at(detail, share), max(paint_radius_at(detail, 0.0), paint_radius_at(detail, 1.0)), segment.length == 0.0);
 var pixel = run_LocalPixel(inside, normals.across, coverage_footprint(segment.direction), radius, vec2(1.0), -1.0, false);
 let corners = wide_at_ends(flags, DETAIL_CORNER);
 let joins = select(vec2(JOIN_ROUND), vec2(math_field(flags, STROKE_JOIN)), corners);
 let from_end = offset - segment.direction * segment.length;
 let after = unpack2x16snorm(detail.neighbours.y);
 if joins.x != JOIN_ROUND && inside.x < 1.0 {
  pixel.bevels.x = joins_join_limit(offset, segment.direction, -unpack2x16snorm(detail.neighbours.x), joins.x, detail.style, radius);
 }
 if joins.y != JOIN_ROUND && inside.y < 1.0 {
  pixel.bevels.y = joins_join_limit(from_end, -segment.direction, after, joins.y, detail.style, radius);
 }
 if detail.neighbours.y != 0u && inside.y < 0.0 && !normals.is_crossed && wide_is_in_wedge(segment, detail, local, radius) {
  pixel.join = min(joins_wedge_coverage(from_end, segment.direction, after, joins.y, radius), pixel.bevels.y);
  pixel.narrow_join = length(after - segment.direction) * max(radius, 2.0) < 1.0;
 }
 let caps = select(vec2(math_field(flags, STROKE_CAP)), vec2(CAP_BUTT), clipped);
 var whole = run_Run(min(inside + detail.tails, vec2(math_HUGE)), wide_at_ends(flags, DETAIL_CAP), caps);
 if is_dashed {
  let into = vec2(-dot(offset, unpack2x16snorm(detail.neighbours.x)), dot(from_end, after));
  let inner = corners & (into > vec2(0.5)) & (inside < vec2(1.0)) & vec2(math_field(flags, STROKE_CAP) == CAP_BUTT);
  whole = run_Run(select(whole.ends, inside, inner), whole.owned | inner, caps);
  let stretch = select(1.0, normals.between / segment.length, any(detail.tilt != vec2(0.0)));
  let seams = dashes_Seams(wide_at_ends(flags, DETAIL_SEAM), math_has(flags, DETAIL_SEAM_JOINED));
  return wide_WideSample(dashes_cut_coverage(detail.style, flags, pixel, whole, wide_arc_position(segment, detail, share, stretch), seams), share, radius);
 }
 return wide_WideSample(run_run_coverage(pixel, whole), share, radius);
}
", r"struct Place {
 pixel: vec2u,
 saved: u32
}
", r"struct dashes_ArcPosition {
 phase: f32,
 to_ends: vec2f,
 scale: f32,
 scale_across: f32,
 fade_scale: f32,
 slack: f32
}
", r"struct dashes_Seams {
 at: vec2<bool>,
 joined: bool
}
", r"struct footprint_Footprint {
 centre: vec2f,
 half_size: vec2f,
 extent: vec2f
}
", r"struct linear_Dashes {
 origin: f32,
 step: f32,
 half_length: f32,
 last: f32
}
", r"struct pen_Pen {
 segment: records_Segment,
 offset: vec2f,
 boxes: thin_Filter,
 color: vec3f,
 rows: vec2f
}
", r"struct pen_Staged {
 pen: pen_Pen,
 band: thin_Band
}
", r"struct pixel_Fragment {
 coverage: f32,
 adds: bool,
 color: vec4f,
 coat: u32,
 nearness: f32,
 offset: vec2f,
 slack: f32
}
", r"struct pixel_Pixel {
 color: vec3f,
 clear: f32,
 coat: u32,
 under_coat: f32,
 covered: f32,
 front: f32,
 solid_color: vec3f,
 solid_nearness: f32,
 solid_offset: vec2f,
 solid_coat: u32,
 nearness_sum: f32,
 sum: vec2u,
 held_coat: u32,
 held_covered: f32,
 held_color: vec4f,
 held_nearness: f32
}
", r"struct records_RasterFrame {
 right: vec3f,
 nearness_scale: f32,
 down: vec3f,
 key_shift: u32,
 toward: vec3f,
 shading: u32,
 light: vec3f,
 merge_tolerance: f32,
 halfway: vec3f,
 shaded_merge_length: f32,
 depth_plane: vec4f,
 per_pixel: vec2f,
 mapped_width: f32,
 depth_bias: f32,
 vanishing_point: vec2f,
 merge_share: f32,
 merge_run: u32
}
", r"struct records_RasterTask {
 first_slot: u32,
 slots: u32,
 number: u32,
 styles: u32,
 stride: u32,
 capacity: u32,
 shares_large: u32,
 halo: u32
}
", r"struct records_Segment {
 start: vec2f,
 direction: vec2f,
 length: f32,
 radius: f32,
 shape: u32,
 color: u32,
 alpha: f32,
 coat: u32,
 nearness: vec2f
}
", r"struct records_SegmentDetail {
 radius: vec2f,
 unit: vec2f,
 t: vec2f,
 mapped: vec2f,
 tails: vec2f,
 tilt: vec2f,
 neighbours: vec2u,
 tangents: vec2u,
 phase: f32,
 from_start: f32,
 to_end: f32,
 arc_length: f32,
 recession: f32,
 rise: f32,
 style: u32,
 flags: u32
}
", r"struct records_Tile {
 start: u32,
 length: u32,
 window: u32,
 saved_and_floor: u32
}
", r"struct records_TileGrid {
 size: vec2u,
 tiles: vec2u,
 offset: vec2i,
 top: u32,
 piece: u32,
 is_banded: u32,
 half: u32,
 most_per_tile: u32,
 saved_tiles: u32,
 first_key: u32,
 level_shift: u32,
 bin_shift: u32,
 ink_bins: u32
}
", r"struct run_LocalPixel {
 inside: vec2f,
 across: f32,
 sides: vec2f,
 half_width: f32,
 bevels: vec2f,
 join: f32,
 narrow_join: bool
}
", r"struct run_Run {
 ends: vec2f,
 owned: vec2<bool>,
 caps: vec2u
}
", r"struct stops_Stop {
 at: u32,
 share: f32
}
", r"struct thin_Band {
 distances: vec4f,
 right: vec4f,
 down: vec4f
}
", r"struct thin_Filter {
 scale: f32,
 shift: f32,
 edge: f32,
 peak: f32
}
", r"struct tube_TubeSurface {
 normal: vec3f,
 share: f32,
 height: f32
}
", r"struct wide_Normals {
 inside: vec2f,
 is_crossed: bool,
 between: f32,
 share: f32,
 across: f32
}
", r"struct wide_WideSample {
 coverage: f32,
 share: f32,
 radius: f32
}
", r"var<private> pen_pixels: array<pixel_Pixel, 8>;
", r"var<workgroup> open_batch: u32;
", r"var<workgroup> staged: array<pen_Staged, THREADS>;
", ] };
pub static RASTER_FIRST_SAMPLE: Shader = Shader { name: "raster/first_sample", buffers: &[("first_samples", Access::WriteTexture(wgpu::TextureFormat::R32Float)), ("host_samples", Access::MultisampledTexture)], switches: &[], body: &[
r"@group(0) @binding(0) var first_samples: texture_storage_2d<r32float, write>;
@group(0) @binding(1) var host_samples: texture_multisampled_2d<f32>;
", r"@compute @workgroup_size(TILE, TILE)
fn main(@builtin(global_invocation_id) id: vec3u) {
 if all(id.xy < textureDimensions(first_samples)) {
  textureStore(first_samples, id.xy, textureLoad(host_samples, id.xy, 0));
 }
}
", ] };
pub static RASTER_MERGE: Shader = Shader { name: "raster/merge", buffers: &[("chunk_counts", Access::Read), ("frame", Access::Uniform), ("page", Access::Uniform), ("parts", Access::Read), ("vertex_notes", Access::Write), ("vertices", Access::Read), ("view", Access::Uniform)], switches: &["DIRECT"], body: &[
r"@group(0) @binding(0) var<storage> chunk_counts: array<layout_ChunkCounts>;
@group(0) @binding(1) var<uniform> frame: records_RasterFrame;
@group(0) @binding(2) var<uniform> page: layout_PageInfo;
@group(0) @binding(3) var<storage> parts: array<layout_Part>;
@group(0) @binding(4) var<storage, read_write> vertex_notes: array<u32>;
@group(0) @binding(5) var<storage> vertices: array<layout_Vertex>;
@group(0) @binding(6) var<uniform> view: layout_ViewUniform;
", r"@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u) {
 let total = chunk_counts[page.chunk].total;
 let count = min(page.stored, total - min(total, page.first_stored));
 let window = vec2(id.x, id.x + 1u) * MERGE_RUN;
 if window.x >= count {
  return;
 }
 var before = select(VERTEX_LAST, vertices[max(window.x, 1u) - 1u].flags, window.x > 0u);
 var longest = longest_path(before & VERTEX_PART);
 var merges = false;
 var anchor = 0u;
 var at_anchor = vec3(0.0);
 var at_before = vec3(0.0);
 var path = 0.0;
 var spread = 0.0;
 for (var slot = window.x; slot < count && (slot < window.y || merges); slot++) {
  let vertex = vertex_vertex_at(slot);
  let here = place(vertex.position, vertex.flags);
  if merges && !math_has(before, VERTEX_LAST) {
   let step = apart(at_before, here, at_anchor);
   let chord = apart(at_anchor, here, at_anchor);
   let tolerance = frame.merge_tolerance;
   let is_straight = path + step <= longest && (path + step) * (path + step) - chord * chord <= 4.0 * tolerance * tolerance;
   let may_drop = (math_field(before, VERTEX_SPAN) & (frame.merge_run - 1u)) != 0u && frame.merge_share * (path + step) <= chord;
   if anchor + 1u == slot || (may_drop && chord < 1000000000.0 && (spread <= tolerance || is_straight)) {
    path += step;
    spread = max(spread, chord);
   }
   else {
    vertex_notes[anchor] = slot - 1u - anchor;
    anchor = slot - 1u;
    at_anchor = as_anchor(at_before, before);
    path = apart(at_before, here, at_before);
    spread = path;
   }
   let is_last = starts_run(vertex.flags, before) || math_has(vertex.flags, VERTEX_LAST) || slot + 1u == count;
   vertex_notes[select(slot, anchor, is_last)] = (slot - anchor) | select(LINK_DROPPED, 0u, is_last);
  }
  if starts_run(vertex.flags, before) {
   longest = longest_path(vertex.flags & VERTEX_PART);
   merges = slot < window.y && longest > 0.0;
   anchor = slot;
   at_anchor = as_anchor(here, vertex.flags);
   path = 0.0;
   spread = 0.0;
  }
  if select(slot < window.y && longest < 0.0, math_has(vertex.flags, VERTEX_LAST) || slot + 1u == count, merges) {
   vertex_notes[slot] = 1u;
  }
  before = vertex.flags;
  at_before = here;
 }
}
", r"const LONGEST_PATH = 64.0;
", r"fn apart(a: vec3f, b: vec3f, anchor: vec3f) -> f32 {
 return select(length((b - a) * vec3(1.0, 1.0, 1.0 / footprint_depth_step(anchor.z))), 1000000000.0, max(a.x, b.x) == 1000000000.0);
}
", r"fn as_anchor(at: vec3f, flags: u32) -> vec3f {
 return select(at, vec3(1000000000.0), math_has(flags, VERTEX_POINT));
}
", r"fn footprint_depth_step(nearness: f32) -> f32 {
 return nearness * frame.per_pixel.x + frame.per_pixel.y;
}
", r"fn longest_path(part: u32) -> f32 {
 let flags = parts[part].flags;
 let thin_width = select(HAIRLINE_WIDTH, THIN_WIDTH, math_field(flags, STROKE_JOIN) == JOIN_ROUND);
 let shows_corners = math_has(flags, STROKE_ANGULAR) && (math_has(flags, STROKE_WORLD_UNITS) || parts[part].width > thin_width);
 let is_plain = math_field(parts[part].spans, SPANS_DEGREE) <= 1u && parts[part].measure == 0u && !math_has(flags, STROKE_CROSSES);
 let is_shaded = math_has(flags, STROKE_BY_DIRECTION) || frame.shading != SHADING_FLAT;
 return select(-1.0, select(LONGEST_PATH, frame.shaded_merge_length, is_shaded), is_plain && !shows_corners);
}
", r"fn math_field(bits: u32, mask: u32) -> u32 {
 return (bits & mask) >> countTrailingZeros(mask);
}
", r"fn math_has(bits: u32, flag: u32) -> bool {
 return (bits & flag) != 0u;
}
", r"fn place(position: vec3f, flags: u32) -> vec3f {
 let screen = segment_on_screen(position);
 let nearness = select(dot(frame.toward, position) * frame.nearness_scale, 1.0 / screen.w, math_has(view.flags, VIEW_PERSPECTIVE));
 let is_clear = screen.z >= view.near && screen.z <= view.far && all(abs(screen.xy) <= 2.0 * view.half_size * screen.w);
 return select(vec3(1000000000.0), vec3(screen.xy / screen.w, nearness), is_clear && !math_has(flags, VERTEX_PATCHED));
}
", r"fn segment_on_screen(position: vec3f) -> vec4f {
 return view.screen_from_view * vec4(position, 1.0);
}
", r"fn starts_run(flags: u32, before: u32) -> bool {
 return math_has(flags ^ before, VERTEX_PART) || math_has(before, VERTEX_LAST);
}
", r"fn vertex_origin_offset(index: u32) -> vec3f {
 return vertex_part_origin_from(index, view.origin_high, view.origin_low);
}
", r"fn vertex_part_origin_from(index: u32, high: vec3f, low: vec3f) -> vec3f {
 return (parts[index].origin_high - high) * view.one + (parts[index].origin_low - low);
}
", r"fn vertex_vertex_at(slot: u32) -> layout_Vertex {
 var vertex = vertices[slot];
 if DIRECT {
  vertex.position += vertex_origin_offset(vertex.flags & VERTEX_PART);
 }
 return vertex;
}
", r"struct layout_ChunkCounts {
 capacity: u32,
 minimum: u32,
 extra: u32,
 culled: u32,
 longest: u32,
 walked: u32,
 share: u32,
 total: u32
}
", r"struct layout_PageInfo {
 chunk: u32,
 span_count: u32,
 first_stored: u32,
 stored: u32,
 first_drawn: u32,
 drawn: u32,
 counting: u32,
 is_direct: u32
}
", r"struct layout_Part {
 origin_high: vec3f,
 color: u32,
 origin_low: vec3f,
 width: f32,
 first_point: u32,
 spans: u32,
 data: u32,
 style: u32,
 flags: u32,
 measure: u32,
 reach: f32,
 extent: f32,
 alpha: f32,
 coat: u32,
 first_span: u32,
 unused: u32
}
", r"struct layout_Vertex {
 position: vec3f,
 flags: u32
}
", r"struct layout_ViewUniform {
 screen_from_view: mat4x4f,
 clip_z: vec4f,
 origin_high: vec3f,
 one: f32,
 origin_low: vec3f,
 tolerance: f32,
 half_size: vec2f,
 centre: vec2f,
 near: f32,
 far: f32,
 pixels_per_unit: f32,
 scale_factor: f32,
 segments: u32,
 flags: u32,
 automatic_color: u32,
 chunk_count: u32,
 depth_bias: f32,
 depth_tie: f32,
 budget: f32,
 depth_unit: f32,
 kept: vec4f
}
", r"struct records_RasterFrame {
 right: vec3f,
 nearness_scale: f32,
 down: vec3f,
 key_shift: u32,
 toward: vec3f,
 shading: u32,
 light: vec3f,
 merge_tolerance: f32,
 halfway: vec3f,
 shaded_merge_length: f32,
 depth_plane: vec4f,
 per_pixel: vec2f,
 mapped_width: f32,
 depth_bias: f32,
 vanishing_point: vec2f,
 merge_share: f32,
 merge_run: u32
}
", ] };
pub static RASTER_SCAN: Shader = Shader { name: "raster/scan", buffers: &[("grid", Access::Uniform), ("large_segments", Access::Write), ("progress", Access::Write), ("row_counts", Access::Write), ("task", Access::Uniform), ("tile_counts", Access::Write), ("tile_starts", Access::Read), ("tiles", Access::Write)], switches: &["CHOOSES_BAND"], body: &[
r"@group(0) @binding(0) var<uniform> grid: records_TileGrid;
@group(0) @binding(1) var<storage, read_write> large_segments: array<u32>;
@group(0) @binding(2) var<storage, read_write> progress: records_Progress;
@group(0) @binding(3) var<storage, read_write> row_counts: array<vec2u>;
@group(0) @binding(4) var<uniform> task: records_RasterTask;
@group(0) @binding(5) var<storage, read_write> tile_counts: array<u32>;
@group(0) @binding(6) var<storage> tile_starts: array<u32>;
@group(0) @binding(7) var<storage, read_write> tiles: array<records_Tile>;
", r"@compute @workgroup_size(WORKGROUP)
fn across_rows(@builtin(global_invocation_id) id: vec3u) {
 if id.x >= grid.tiles.y {
  return;
 }
 var position = 0u;
 var whole = vec2(0u);
 for (var row = 0u; row < grid.tiles.y; row++) {
  position = select(position, whole.x, row == id.x);
  whole = joined(whole, row_counts[row]);
 }
 let starts_within = position <= task.capacity;
 var cut = id.x * grid.tiles.x;
 var before_cut = position;
 var at_cut = 0u;
 for (var tile = id.x * grid.tiles.x; tile < (id.x + 1u) * grid.tiles.x; tile++) {
  let count = count_of(tile);
  if !CHOOSES_BAND {
   tiles[tile].start = position;
   tiles[tile].length = min(tile_counts[tile], grid.most_per_tile);
  }
  position = min(position + count, TOO_MANY);
  let is_within = position <= task.capacity;
  at_cut = select(at_cut, count, tile == cut);
  cut += u32(is_within);
  before_cut = select(before_cut, position, is_within);
  if CHOOSES_BAND || (grid.is_banded != 0u && !is_within) {
   tile_counts[tile] = 0u;
  }
 }
 if !starts_within || (position <= task.capacity && id.x + 1u < grid.tiles.y) {
  return;
 }
 large_segments[0] = 0u;
 if CHOOSES_BAND {
  let is_crowded = before_cut == 0u && at_cut > task.capacity;
  progress.band_end = cut + u32(is_crowded);
  progress.crowded = max(progress.crowded, select(0u, at_cut, is_crowded));
 }
 else {
  begin_turn(cut, before_cut, whole);
 }
}
", r"@compute @workgroup_size(WORKGROUP)
fn within_rows(@builtin(global_invocation_id) id: vec3u) {
 if id.x < grid.tiles.y {
  var counts = vec2(0u);
  for (var tile = id.x * grid.tiles.x; tile < (id.x + 1u) * grid.tiles.x; tile++) {
   counts = joined(counts, vec2(count_of(tile)));
  }
  row_counts[id.x] = counts;
 }
}
", r"const TOO_MANY = 2147483647u;
", r"fn begin_turn(cut: u32, entries: u32, whole: vec2u) {
 let end = min(cut, select(buffers_tile_count(), progress.band_end, grid.is_banded != 0u));
 progress.round_turns += u32(end > progress.end);
 progress.turns = max(progress.turns, progress.round_turns + u32(end < buffers_tile_count()));
 progress.first = progress.end;
 progress.end = end;
 progress.turn_entries = entries;
 progress.entries = max(progress.entries, min(progress.round_entries + whole.x, TOO_MANY));
 progress.round_entries = min(progress.round_entries + entries, TOO_MANY);
 progress.longest = max(progress.longest, whole.y);
 progress.turn_longest = whole.y;
 progress.fits = u32(end == buffers_tile_count() && progress.unfinished_tiles == 0u && progress.longest <= grid.most_per_tile);
}
", r"fn buffers_tile_count() -> u32 {
 return grid.tiles.x * grid.tiles.y;
}
", r"fn count_of(tile: u32) -> u32 {
 if CHOOSES_BAND {
  return tile_counts[tile] + select(0u, tile_starts[tile], tile >= progress.end);
 }
 return math_div_ceil(tile_counts[tile], SORT_BLOCK) * SORT_BLOCK;
}
", r"fn joined(a: vec2u, b: vec2u) -> vec2u {
 return vec2(min(a.x + b.x, TOO_MANY), max(a.y, b.y));
}
", r"fn math_div_ceil(count: u32, size: u32) -> u32 {
 return (count + size - 1u) / size;
}
", r"struct records_Progress {
 first: u32,
 end: u32,
 turn_entries: u32,
 turn_longest: u32,
 band_end: u32,
 band_segments: u32,
 round_entries: u32,
 round_turns: u32,
 unfinished_tiles: u32,
 saving_tiles: u32,
 entries: u32,
 longest: u32,
 crowded: u32,
 turns: u32,
 set_up: u32,
 fits: u32
}
", r"struct records_RasterTask {
 first_slot: u32,
 slots: u32,
 number: u32,
 styles: u32,
 stride: u32,
 capacity: u32,
 shares_large: u32,
 halo: u32
}
", r"struct records_Tile {
 start: u32,
 length: u32,
 window: u32,
 saved_and_floor: u32
}
", r"struct records_TileGrid {
 size: vec2u,
 tiles: vec2u,
 offset: vec2i,
 top: u32,
 piece: u32,
 is_banded: u32,
 half: u32,
 most_per_tile: u32,
 saved_tiles: u32,
 first_key: u32,
 level_shift: u32,
 bin_shift: u32,
 ink_bins: u32
}
", ] };
pub static RASTER_SETUP: Shader = Shader { name: "raster/setup", buffers: &[("arc_lengths", Access::Read), ("chunk_counts", Access::Read), ("data", Access::Read), ("details", Access::Write), ("frame", Access::Uniform), ("page", Access::Uniform), ("parts", Access::Read), ("segments", Access::Write), ("vertex_notes", Access::Read), ("vertices", Access::Read), ("view", Access::Uniform), ("palette", Access::Uniform), ("tasks", Access::Uniform)], switches: &["BY_DEPTH", "DENSITY", "DETAILED", "DIRECT", "LIT", "MEASURED", "MERGED", "SOFTWARE", "VALUES"], body: &[
r"@group(0) @binding(0) var<storage> arc_lengths: array<layout_SegmentArcLength>;
@group(0) @binding(1) var<storage> chunk_counts: array<layout_ChunkCounts>;
@group(0) @binding(2) var<storage> data: array<u32>;
@group(0) @binding(3) var<storage, read_write> details: array<records_SegmentDetail>;
@group(0) @binding(4) var<uniform> frame: records_RasterFrame;
@group(0) @binding(5) var<uniform> page: layout_PageInfo;
@group(0) @binding(6) var<storage> parts: array<layout_Part>;
@group(0) @binding(7) var<storage, read_write> segments: array<records_Segment>;
@group(0) @binding(8) var<storage> vertex_notes: array<u32>;
@group(0) @binding(9) var<storage> vertices: array<layout_Vertex>;
@group(0) @binding(10) var<uniform> view: layout_ViewUniform;
@group(0) @binding(11) var<uniform> palette: array<vec4u, PALETTE_LEN / 4u>;
@group(0) @binding(12) var<uniform> tasks: array<records_RasterTask, 2>;
", r"@compute @workgroup_size(WORKGROUP)
fn main(@builtin(local_invocation_index) lane: u32, @builtin(workgroup_id) group: vec3u, @builtin(num_workgroups) groups: vec3u) {
 let task = tasks[group.y];
 let index = spread_item_of(group.x, lane, groups.x);
 if index < min(task.slots, segment_drawn_count()) {
  set_up(index, task.first_slot + index, task);
 }
 else if index < task.slots {
  segments[task.first_slot + index].shape = SEGMENT_NONE;
 }
}
", r"const linear_UNBROKEN = linear_Dashes(0.0, 1.0, math_HUGE, 0.0);
", r"const math_HUGE = 1e30;
", r"const spread_HANDS = 16u;
", r"const spread_RUN = 8u;
", r"fn add_arc_lengths(detail: ptr<function, records_SegmentDetail>, slot: u32, kept: vec2f, neighbours: vec2u, linked: vec2<bool>) {
 let own = arc_lengths[slot];
 let skipped = own.length * kept.x;
 (*detail).phase = own.phase + skipped;
 (*detail).from_start = own.from_start + skipped;
 (*detail).to_end = own.to_end - skipped;
 (*detail).arc_length = own.length * (kept.y - kept.x);
 let seams = linked & (vec2(own.from_start, arc_lengths[neighbours.y].from_start) == vec2(0.0));
 if any(seams) {
  let last = arc_lengths[select(slot, neighbours.x, seams.x)];
  let first = arc_lengths[select(neighbours.y, slot, seams.x)];
  let is_joined = dashes_is_dashed((*detail).style) && dashes_joins_at_seam((*detail).style, last.phase + last.length, first.phase, (*detail).unit.x);
  (*detail).flags |= joints_flags_at(seams, DETAIL_SEAM) | select(0u, DETAIL_SEAM_JOINED, is_joined);
 }
}
", r"fn between(pair: vec2f, range: vec2f) -> vec2f {
 return pair.x + (pair.y - pair.x) * range;
}
", r"fn buffers_data_f32(index: u32) -> f32 {
 return bitcast<f32>(data[index]);
}
", r"fn clear_far_heads(detail: ptr<function, records_SegmentDetail>) {
 let style = (*detail).style;
 let clearance = 1.01 * (buffers_data_f32(style + STYLE_ARROW_INSET) + buffers_data_f32(style + STYLE_ARROW_SIZE)) + 1e-6 * (*detail).to_end;
 (*detail).flags &= ~select(0u, STROKE_ARROW_START, (*detail).from_start > clearance);
 (*detail).flags &= ~select(0u, STROKE_ARROW_END, (*detail).to_end - (*detail).arc_length > clearance);
}
", r"fn coverage_cap_extension(cap: u32, half_width: f32) -> f32 {
 return select(select(half_width * 0.7854, half_width, cap == CAP_SQUARE), 0.0, cap == CAP_BUTT);
}
", r"fn coverage_is_disc(cap: u32, half_width: f32) -> bool {
 return (cap == CAP_ROUND) & (half_width > 0.5);
}
", r"fn cross_at(slot: u32, vertex: layout_Vertex, is_mark: bool) -> records_Segment {
 var segment: records_Segment;
 let part = vertex.flags & VERTEX_PART;
 let flags = parts[part].flags;
 let screen = segment_on_screen(vertex.position);
 let is_inserted = !is_mark && (vertex.flags & (VERTEX_PATCHED | VERTEX_CORNER | VERTEX_LAST)) == VERTEX_PATCHED;
 let is_last = math_has(vertex.flags, VERTEX_LAST);
 let first = slot - u32(is_last && slot > 0u);
 let values = neighbours_values_at(first);
 let at = f32(is_last);
 if screen.z < view.near || screen.z > view.far || is_inserted || math_has(vertex.flags, VERTEX_GHOST) || at < values.kept.x || at > values.kept.y {
  return segment;
 }
 var sizes = vec2(buffers_data_f32(parts[part].style + STYLE_CROSS_SIZE), parts[part].width);
 let tangent = unit(vertex_vertex_at(first + 1u).position - vertex_vertex_at(first).position);
 var color = paint_color_at(painted(first, part, flags, values, vec2(0.0, 1.0), screen.ww), own_color(part, flags), at, tangent);
 color.a *= parts[part].alpha;
 segment.nearness = nearness_of(array(vertex.position, vertex.position), vec2(0.0), screen.ww);
 if is_mark {
  sizes = vec2(MARK_SIZE, 1.0);
  color = unpack4x8unorm(view.automatic_color);
  segment.nearness += select(0.0, MARK_SIZE * footprint_depth_step(segment.nearness.x), BY_DEPTH);
 }
 segment.start = from_corner(screen.xy / screen.w);
 segment.direction = vec2(1.0, 0.0);
 segment.radius = min(max(sizes.x, sizes.y) * view.scale_factor / 2.0, 100000000.0);
 let lesser = pack2x16unorm(vec2(min(sizes.x, sizes.y) / max(max(sizes.x, sizes.y), 1e-20), 0.0));
 segment.shape = joints_shape_of(SEGMENT_CROSS, vec2(0.0)) | SHAPE_ROUND_START | SHAPE_ROUND_END | lesser;
 segment.color = paint_packed_color(color.rgb);
 segment.alpha = color.a;
 segment.coat = parts[part].coat + u32(is_mark);
 return segment;
}
", r"fn dashes_arc_slack(phase: f32, scale: f32) -> f32 {
 return min(0.01 + 3e-7 * abs(phase) * scale, 0.25);
}
", r"fn dashes_halved(list: u32, at: f32, range: vec2u) -> vec2u {
 let middle = (range.x + range.y) / 2u;
 let is_passed = buffers_data_f32(list + 2u * middle) + buffers_data_f32(list + 2u * middle + 1u) <= 2.0 * at;
 return select(vec2(range.x, middle), vec2(middle, range.y), is_passed | (middle == range.x));
}
", r"fn dashes_is_cut(style: u32, flags: u32) -> bool {
 return dashes_is_dashed(style) || math_has(flags, STROKE_ARROW_START | STROKE_ARROW_END);
}
", r"fn dashes_is_dashed(style: u32) -> bool {
 return data[style + STYLE_DASH_COUNT] != 0u;
}
", r"fn dashes_is_in_dash(style: u32, phase: f32) -> bool {
 let near = dashes_nearest_dashes(style, phase);
 return near.y > 0.0 || near.z > 0.0;
}
", r"fn dashes_joins_at_seam(style: u32, end_phase: f32, start_phase: f32, scale: f32) -> bool {
 let nudge = dashes_arc_slack(end_phase, scale) / scale;
 return dashes_is_in_dash(style, end_phase - nudge) && dashes_is_in_dash(style, start_phase + nudge);
}
", r"fn dashes_nearest_dashes(style: u32, phase: f32) -> vec4f {
 let pairs = data[style + STYLE_DASH_COUNT] / 2u;
 let list = style + STYLE_LISTS + data[style + STYLE_COLOR_COUNT] + data[style + STYLE_WIDTH_COUNT];
 let period = buffers_data_f32(style + STYLE_PERIOD);
 let turns = floor((phase - buffers_data_f32(list + 1u) / 2.0) / period);
 let at = phase - period * turns;
 var range = vec2(0u, pairs);
 if pairs > 1u {
  range = dashes_quartered(list, at, range);
 }
 if pairs > 4u {
  range = dashes_quartered(list, at, dashes_quartered(list, at, dashes_quartered(list, at, dashes_quartered(list, at, dashes_quartered(list, at, range)))));
 }
 let low = range.x;
 let wraps = low + 1u == pairs;
 let next = list + 2u * select(low + 1u, 0u, wraps);
 let following = vec2(buffers_data_f32(next), buffers_data_f32(next + 1u)) - select(at, phase - period * (turns + 1.0), wraps);
 return vec4(vec2(buffers_data_f32(list + 2u * low), buffers_data_f32(list + 2u * low + 1u)) - at, following) * vec4(-1.0, 1.0, -1.0, 1.0);
}
", r"fn dashes_quartered(list: u32, at: f32, range: vec2u) -> vec2u {
 return dashes_halved(list, at, dashes_halved(list, at, range));
}
", r"fn footprint_depth_step(nearness: f32) -> f32 {
 return nearness * frame.per_pixel.x + frame.per_pixel.y;
}
", r"fn from_corner(pixel: vec2f) -> vec2f {
 return view.half_size + pixel * vec2(1.0, -1.0);
}
", r"fn greatest_radii(part: u32, flags: u32, values: values_SegmentValues, w: vec2f) -> vec2f {
 let mapped = vec2(frame.mapped_width * view.scale_factor / 2.0);
 return select(segment_in_pixels(parts[part].width / 2.0, flags, w), mapped, values.width.x != MISSING);
}
", r"fn joint_tangent(own: vec3f, to_neighbour: vec3f, linked: bool, is_curved: bool) -> vec3f {
 let other = unit(to_neighbour);
 let cosine = dot(own, other);
 return select(own, normalize(own + other * select(1.0, -1.0, cosine < 0.0)), linked && (is_curved || (LIT && cosine > 0.8)));
}
", r"fn joints_flags_at(ends: vec2<bool>, flag: u32) -> u32 {
 return select(0u, flag, ends.x) | select(0u, 2u * flag, ends.y);
}
", r"fn joints_half_turn(first: vec2f, second: vec2f) -> f32 {
 let cosine = dot(first, second);
 return select(REVERSAL_TILT, math_cross2(first, second) / max(1.0 + cosine, 1e-6), cosine > REVERSAL_COSINE);
}
", r"fn joints_half_turns(joints: joints_Joints, direction: vec2f) -> vec2f {
 return select(vec2(0.0), vec2(joints_half_turn(joints.before, direction), joints_half_turn(direction, joints.after)), joints.linked);
}
", r"fn joints_set_wide_ends(segment: ptr<function, records_Segment>, detail: ptr<function, records_SegmentDetail>, joints: joints_Joints, reach: f32, is_cut: bool) {
 let direction = (*segment).direction;
 let length = (*segment).length;
 let flags = (*detail).flags;
 let cap = math_field(flags, STROKE_CAP);
 let turns = joints_half_turns(joints, direction);
 let sizes = abs(turns);
 let hides_corner = (joints.radii * sizes * sizes < vec2(0.1)) & vec2(!is_cut);
 let is_smooth = joints.linked & vec2(cap != CAP_ROUND) & (sizes <= vec2(SMOOTH_TURN)) & (!joints.corners | hides_corner);
 var tilt = select(vec2(0.0), turns * vec2(-1.0, 1.0), is_smooth);
 let ending = !joints.linked & !joints.clipped & is_smooth.yx & !joints.corners.yx;
 tilt = select(tilt, -2.0 * tilt.yx * length / max(length + joints.lengths.yx, vec2(1e-10)), ending);
 let after = select(joints.after, normalize(direction + vec2(-direction.y, direction.x) * tilt.y), is_smooth.y);
 (*detail).tilt = tilt;
 (*detail).neighbours = select(vec2(0u), vec2(pack2x16snorm(joints.before), pack2x16snorm(after)), joints.linked);
 let corners = joints.linked & joints.corners & !is_smooth;
 (*detail).flags |= joints_flags_at(corners, DETAIL_CORNER) | joints_flags_at(!joints.linked, DETAIL_CAP) | joints_flags_at(joints.clipped, DETAIL_CLIPPED);
 let is_mitred = corners.y && math_field(flags, STROKE_JOIN) == JOIN_MITER;
 let miter = select(0.0, min(sizes.y, buffers_data_f32((*detail).style + STYLE_MITER_LIMIT)), is_mitred);
 let wedge = vec2(0.0, select(2.0 * sizes.y, 0.0, is_smooth.y));
 let has_runs = is_cut && dashes_is_cut((*detail).style, flags);
 let has_caps = ((!joints.linked | vec2(has_runs)) & vec2(cap != CAP_BUTT)) | vec2(math_has(flags, DETAIL_CAPSULE));
 let growth = max(miter, 1.0 + max(abs(tilt.x), abs(tilt.y)));
 (*segment).radius = reach * growth;
 (*segment).shape = joints_shape_of(SEGMENT_WIDE, select(max(wedge, abs(tilt)) + 0.005, vec2(1.0), has_caps)) | SHAPE_DETAILED;
}
", r"fn joints_shape_of(kind: u32, fractions: vec2f) -> u32 {
 let steps = clamp(fractions, vec2(-1.0), vec2(1.0)) * 127.0 + 256.0;
 return (kind << countTrailingZeros(SHAPE_KIND)) | (math_rounded(steps.x) & 255u) | ((math_rounded(steps.y) & 255u) << 8u);
}
", r"fn joints_with_thin_ends(bare: records_Segment, joints: joints_Joints, cap: u32, is_even: bool) -> records_Segment {
 var segment = bare;
 let turns = joints_half_turns(joints, segment.direction);
 let sizes = abs(turns);
 let reach = joints.radii + FRINGE;
 let shorter = min(joints.lengths, vec2(segment.length));
 let overshoots = joints.radii * sizes * sizes;
 let are_apart = 2.0 * sizes * reach <= shorter;
 var is_gentle = (overshoots <= vec2(CUT_OVERSHOOT)) & are_apart & ((shorter >= reach) | (sizes <= vec2(SLIGHT_TILT)));
 if DENSITY {
  let suits_broad = (overshoots <= vec2(BROAD_OVERSHOOT)) & (are_apart | (sizes <= vec2(BROAD_SLIGHT_TILT)));
  is_gentle = select(is_gentle, suits_broad, joints.radii > vec2(THIN_WIDTH / 2.0));
 }
 is_gentle &= sizes <= vec2(CUT_TILT);
 let caps = select(vec2(cap), vec2(CAP_BUTT), joints.clipped);
 let has_disc = vec2(coverage_is_disc(caps.x, segment.radius), coverage_is_disc(caps.y, segment.radius));
 let is_round = (joints.linked & !is_gentle) | (!joints.linked & has_disc);
 let extensions = select(vec2(coverage_cap_extension(caps.x, segment.radius), coverage_cap_extension(caps.y, segment.radius)), vec2(0.0), joints.linked | has_disc);
 segment.start -= segment.direction * extensions.x;
 segment.length += extensions.x + extensions.y;
 let is_broad = DENSITY && max(joints.radii.x, joints.radii.y) > THIN_WIDTH / 2.0;
 let tilts = select(select(turns, sign(turns) * sqrt(sizes), is_broad) * vec2(-1.0, 1.0), vec2(0.0), is_round);
 segment.shape = joints_shape_of(select(SEGMENT_THIN, SEGMENT_BAND, is_even && !is_broad && !any(is_round)), tilts) | select(0u, SHAPE_BROAD, is_broad) | joints_flags_at(is_round, SHAPE_ROUND_START) | select(0u, SHAPE_AFTER_DISC, joints.linked.x && is_round.x);
 return segment;
}
", r"fn light_in_view(direction: vec3f) -> vec3f {
 return light_unit_or_zero(vec3(dot(frame.right, direction), dot(frame.down, direction), dot(frame.toward, direction)));
}
", r"fn light_lit_color(color: vec3f, light: vec2f) -> vec3f {
 let lit = color * light.x + light.y;
 return lit / max(max(lit.r, lit.g), max(lit.b, 1.0));
}
", r"fn light_sine_squared(tangent: vec3f, direction: vec3f, shift: f32) -> f32 {
 let cosine = dot(tangent, direction) + shift;
 return max(1.0 - cosine * cosine, 0.0);
}
", r"fn light_strand_light(tangent: vec3f) -> vec2f {
 let lit = light_sine_squared(tangent, frame.light, 0.0);
 if frame.shading == SHADING_TUBES {
  let side_on = sqrt(max(1.0 - tangent.z * tangent.z, 0.01));
  let facing = max((frame.light.z - tangent.z * dot(tangent, frame.light)) / side_on, 0.0);
  let gloss = light_to_the_eighth(light_sine_squared(tangent, frame.halfway, 0.0));
  return vec2(0.36 + 0.5 * (0.6 * min(facing, 1.0) + 0.2 * sqrt(lit)) + 0.19 * side_on, 0.1 * gloss * gloss);
 }
 let sheen = light_to_the_eighth(light_sine_squared(tangent, frame.halfway, 0.15));
 return vec2(0.3 + 0.55 * lit + 0.45 * sheen * sheen, 0.3 * light_to_the_eighth(light_to_the_eighth(light_sine_squared(tangent, frame.halfway, -0.05))));
}
", r"fn light_to_the_eighth(value: f32) -> f32 {
 let square = value * value;
 return (square * square) * (square * square);
}
", r"fn light_unit_or_zero(vector: vec3f) -> vec3f {
 return vector * inverseSqrt(max(dot(vector, vector), 1e-36));
}
", r"fn linear_dashes_on(segment: records_Segment, detail: records_SegmentDetail) -> linear_Dashes {
 let scale = max(segment.length, 1e-10) / max(detail.arc_length, 1e-10);
 let list = detail.style + STYLE_LISTS + data[detail.style + STYLE_COLOR_COUNT] + data[detail.style + STYLE_WIDTH_COUNT];
 let dash = vec2(buffers_data_f32(list), buffers_data_f32(list + 1u));
 let step = buffers_data_f32(detail.style + STYLE_PERIOD) * scale;
 let origin = ((dash.x + dash.y) / 2.0 - detail.phase) * scale;
 let half_length = (dash.y - dash.x) * scale / 2.0;
 let slack = dashes_arc_slack(abs(detail.phase) + detail.arc_length, scale);
 let reach = half_length + select(-slack, slack, half_length < 2.0 * slack);
 let first = ceil((-reach - origin) / step);
 return linear_Dashes(origin + first * step, step, half_length, floor((segment.length + reach - origin) / step) - first);
}
", r"fn linear_has_even_dashes(segment: records_Segment, detail: records_SegmentDetail) -> bool {
 let scale = segment.length / max(detail.arc_length, 1e-30);
 let period = buffers_data_f32(detail.style + STYLE_PERIOD);
 let fade_scale = select(detail.unit.x, scale, BY_DEPTH || data[detail.style + STYLE_WORLD_DASHES] != 0u);
 let is_even = detail.radius.x == detail.radius.y && detail.recession == 1.0 && segment.length > 0.0 && detail.arc_length > 0.0;
 let is_crisp = fade_scale * period >= 2.0 && max(abs(detail.phase) + detail.arc_length, period) * scale < 10000.0;
 let is_long = (detail.from_start + detail.to_end) * scale > 1.0;
 return is_even && is_crisp && is_long && data[detail.style + STYLE_DASH_COUNT] == 2u && !math_has(detail.flags, 3u * DETAIL_SEAM);
}
", r"fn linear_is_between_stops(count: u32, t: vec2f) -> bool {
 let places = t * f32(max(count, 1u) - 1u) + vec2(0.001, -0.001);
 return t.x <= t.y && places.y <= floor(places.x) + 1.0;
}
", r"fn linear_linear_kind(segment: records_Segment, detail: records_SegmentDetail) -> u32 {
 let flags = detail.flags;
 var is_linear = !math_has(flags, STROKE_BY_DIRECTION | DETAIL_MAPPED | STROKE_ARROW_START | STROKE_ARROW_END);
 is_linear &= detail.recession == 1.0 || !math_has(flags, STROKE_VARIES | DETAIL_MAPPED_WIDTH);
 var is_round = !math_has(flags, STROKE_ANGULAR | (3u * DETAIL_CLIPPED));
 let caps = wide_at_ends(flags, DETAIL_CAP);
 let has_plain_ends = all(caps | (detail.tails > vec2(math_HUGE / 2.0))) && (caps.y || detail.tilt.y != 0.0);
 var is_strip = has_plain_ends && math_field(flags, STROKE_CAP) == CAP_BUTT && !math_has(flags, 3u * DETAIL_CORNER) && segment.length > 0.0;
 if MEASURED {
  is_linear &= linear_is_between_stops(data[detail.style + STYLE_COLOR_COUNT], detail.t);
  is_linear &= linear_is_between_stops(data[detail.style + STYLE_WIDTH_COUNT], detail.t);
  if dashes_is_dashed(detail.style) {
   let dashes = linear_dashes_on(segment, detail);
   is_linear &= linear_has_even_dashes(segment, detail);
   is_round &= detail.radius.x > 0.5 && detail.radius.x <= GREATEST_DASH_RADIUS;
   is_strip &= min(2.0 * dashes.half_length, dashes.step - 2.0 * dashes.half_length) >= LEAST_FLAT_DASH;
  }
 }
 let wide = select(select(0u, LINEAR_STRIP, is_strip), LINEAR_ROUND, is_round);
 return select(0u, select(wide, LINEAR_THIN, math_field(segment.shape, SHAPE_KIND) == SEGMENT_THIN), is_linear);
}
", r"fn linear_make_linear(segment: ptr<function, records_Segment>, detail: ptr<function, records_SegmentDetail>, own: vec3f) {
 let kind = linear_linear_kind(*segment, *detail);
 if kind == 0u {
  return;
 }
 var dashes = linear_UNBROKEN;
 if MEASURED && dashes_is_dashed((*detail).style) {
  dashes = linear_dashes_on(*segment, *detail);
  (*detail).flags |= select(0u, DETAIL_CAPSULE, kind == LINEAR_ROUND);
 }
 let start = paint_color_at(*detail, own, 0.0, own);
 let end = paint_color_at(*detail, own, 1.0, own);
 (*detail).radius = vec2(paint_radius_at(*detail, 0.0), paint_radius_at(*detail, 1.0));
 (*detail).tangents = vec2(paint_packed_color(start.rgb), paint_packed_color(end.rgb));
 (*detail).mapped = vec2(start.a, end.a);
 (*detail).phase = dashes.origin;
 (*detail).from_start = dashes.step;
 (*detail).to_end = dashes.half_length;
 (*detail).arc_length = dashes.last;
 (*segment).shape = select((*segment).shape | (kind << countTrailingZeros(SHAPE_LINEAR)), SEGMENT_NONE, dashes.last < 0.0);
}
", r"fn math_cross2(a: vec2f, b: vec2f) -> f32 {
 return a.x * b.y - a.y * b.x;
}
", r"fn math_field(bits: u32, mask: u32) -> u32 {
 return (bits & mask) >> countTrailingZeros(mask);
}
", r"fn math_has(bits: u32, flag: u32) -> bool {
 return (bits & flag) != 0u;
}
", r"fn math_is_zero(delta: vec2f) -> bool {
 return dot(delta, delta) < 1e-20;
}
", r"fn math_largest(v: vec3f) -> f32 {
 return max(v.x, max(v.y, v.z));
}
", r"fn math_rounded(value: f32) -> u32 {
 return bitcast<u32>(value + 8388608.0) & 8388607u;
}
", r"fn math_world_length(v: vec3f) -> f32 {
 let scale = max(math_largest(abs(v)), 1e-37);
 return length(v / scale) * scale;
}
", r"fn nearness_of(ends: array<vec3f, 2>, kept: vec2f, w: vec2f) -> vec2f {
 let parallel = between(vec2(dot(frame.toward, ends[0]), dot(frame.toward, ends[1])) * frame.nearness_scale, kept);
 return select(parallel, 1.0 / w, math_has(view.flags, VIEW_PERSPECTIVE));
}
", r"fn neighbours_is_below(delta: vec2f, least_step: f32) -> bool {
 return max(abs(delta.x), abs(delta.y)) < least_step;
}
", r"fn neighbours_is_dropped(slot: u32) -> bool {
 return MERGED && math_has(vertex_notes[slot], LINK_DROPPED);
}
", r"fn neighbours_neighbour(joint: u32, joint_flags: u32, pixel: vec2f, forward: bool, least_step: f32) -> neighbours_Neighbour {
 var out: neighbours_Neighbour;
 out.corner = math_has(joint_flags, VERTEX_CORNER);
 out.ended = select(joint == 0u, math_has(joint_flags, VERTEX_LAST), forward);
 var slot = joint;
 var flags = joint_flags;
 for (; out.passed < FURTHEST_NEIGHBOUR && !out.ended; out.passed++) {
  out.far_slot = neighbours_next_slot(slot, forward);
  let vertex = vertex_vertex_at(out.far_slot);
  let is_last = math_has(vertex.flags, VERTEX_LAST);
  if is_last && !forward {
   out.ended = true;
   break;
  }
  let screen = segment_on_screen(vertex.position);
  let delta = select(screen.xy - pixel * screen.w, screen.xy / screen.w - pixel, screen.w >= 0.5);
  if !neighbours_is_below(delta, least_step) && !math_has(select(vertex.flags, flags, forward), VERTEX_POINT) {
   let bounded = delta * min(1.0, 1000000000.0 / max(abs(delta.x), abs(delta.y)));
   out.length = length(bounded);
   out.direction = bounded / out.length * select(vec2(-1.0, 1.0), vec2(1.0, -1.0), forward);
   out.position = vertex.position;
   out.w = max(screen.w, 0.5);
   out.slot = min(slot, out.far_slot);
   break;
  }
  slot = out.far_slot;
  flags = vertex.flags;
  out.corner = out.corner || math_has(flags, VERTEX_CORNER);
  out.ended = select(slot == 0u, is_last, forward);
 }
 return out;
}
", r"fn neighbours_next_slot(slot: u32, forward: bool) -> u32 {
 if !MERGED {
  return select(slot - 1u, slot + 1u, forward);
 }
 else if forward {
  return slot + vertex_notes[slot];
 }
 let link = vertex_notes[slot - 1u];
 return slot - 1u - select(0u, link & ~LINK_DROPPED, math_has(link, LINK_DROPPED));
}
", r"fn neighbours_tail(next: neighbours_Neighbour, pixel: vec2f, outward: vec2f, forward: bool) -> f32 {
 var slot = next.far_slot;
 for (var steps = 0u; steps < TAIL_STEPS && next.length < 1.0; steps++) {
  let vertex = vertex_vertex_at(slot);
  let screen = segment_on_screen(vertex.position);
  let delta = screen.xy / max(screen.w, 0.5) - pixel;
  let is_first = select(math_has(vertices[max(slot, 1u) - 1u].flags, VERTEX_LAST), page.first_stored == 0u, slot == 0u);
  if length(delta) >= 1.0 || math_has(vertex.flags, VERTEX_GHOST) {
   break;
  }
  else if select(is_first, math_has(vertex.flags, VERTEX_LAST), forward) {
   return select(math_HUGE, dot(delta, outward), dot(delta, outward) >= 0.95 * length(delta));
  }
  slot = neighbours_next_slot(slot, forward);
 }
 return math_HUGE;
}
", r"fn neighbours_values_at(slot: u32) -> values_SegmentValues {
 if !VALUES {
  return values_SegmentValues(vec2(MISSING), vec2(MISSING), vec2(0.0, 1.0));
 }
 let at = 6u * slot;
 let pairs = array(vec2(vertex_notes[at], vertex_notes[at + 1u]), vec2(vertex_notes[at + 2u], vertex_notes[at + 3u]), vec2(vertex_notes[at + 4u], vertex_notes[at + 5u]));
 return values_SegmentValues(bitcast<vec2f>(pairs[0]), bitcast<vec2f>(pairs[1]), bitcast<vec2f>(pairs[2]));
}
", r"fn own_color(part: u32, flags: u32) -> vec3f {
 return unpack4x8unorm(select(parts[part].color, view.automatic_color, math_has(flags, STROKE_AUTOMATIC_COLOR))).rgb;
}
", r"fn paint_color_at(detail: records_SegmentDetail, own: vec3f, fraction: f32, tangent: vec3f) -> vec4f {
 var color = vec4(select(own, abs(tangent), math_has(detail.flags, STROKE_BY_DIRECTION)), 1.0);
 if MEASURED && data[detail.style + STYLE_COLOR_COUNT] != 0u {
  color = stops_gradient_at(detail.style, mix(detail.t.x, detail.t.y, fraction));
 }
 if VALUES && math_has(detail.flags, DETAIL_MAPPED) {
  color = vec4(paint_mapped_color(mix(detail.mapped.x, detail.mapped.y, fraction)), color.a);
 }
 return color;
}
", r"fn paint_fraction_at(detail: records_SegmentDetail, share: f32) -> f32 {
 return share / mix(detail.recession, 1.0, share);
}
", r"fn paint_mapped_color(place: f32) -> vec3f {
 let index = math_rounded(saturate(place) * f32(PALETTE_LEN - 1u));
 return unpack4x8unorm(palette[index / 4u][index % 4u]).rgb;
}
", r"fn paint_packed_color(color: vec3f) -> u32 {
 let levels = saturate(color) * 255.0;
 return math_rounded(levels.r) | (math_rounded(levels.g) << 8u) | (math_rounded(levels.b) << 16u);
}
", r"fn paint_packed_places(places: vec2f) -> u32 {
 let halves = (bitcast<vec2u>(places) + 32768u) >> vec2(16u);
 return halves.x | (halves.y << 16u);
}
", r"fn paint_packed_tangent(tangent: vec3f) -> u32 {
 let steps = tangent * 511.0 + 511.0;
 return math_rounded(steps.x) | (math_rounded(steps.y) << 10u) | (math_rounded(steps.z) << 20u);
}
", r"fn paint_radius_at(detail: records_SegmentDetail, share: f32) -> f32 {
 if MEASURED && detail.radius.x < 0.0 {
  let width = stops_taper_at(detail.style, mix(detail.t.x, detail.t.y, paint_fraction_at(detail, share)));
  return min(0.5 * width * mix(detail.unit.x, detail.unit.y, share), WIDEST);
 }
 if VALUES && math_has(detail.flags, DETAIL_MAPPED_WIDTH) {
  return mix(detail.radius.x, detail.radius.y, paint_fraction_at(detail, share));
 }
 return mix(detail.radius.x, detail.radius.y, share);
}
", r"fn painted(slot: u32, part: u32, flags: u32, values: values_SegmentValues, kept: vec2f, w: vec2f) -> records_SegmentDetail {
 var detail: records_SegmentDetail;
 detail.flags = flags & STROKE_FLAGS;
 detail.radius = segment_in_pixels(parts[part].width / 2.0, flags, w);
 detail.recession = w.y / w.x;
 if DETAILED {
  detail.style = parts[part].style;
  detail.unit = segment_in_pixels(1.0, flags, w);
 }
 if MEASURED && math_has(flags, STROKE_VARIES) {
  detail.t = between(arc_lengths[slot].t, kept);
  detail.radius = select(detail.radius, vec2(-1.0), data[detail.style + STYLE_WIDTH_COUNT] != 0u);
 }
 if values.width.x != MISSING {
  detail.radius = between(values.width, kept) * view.scale_factor / 2.0;
  detail.flags |= DETAIL_MAPPED_WIDTH;
 }
 if values.mapped.x != MISSING {
  detail.mapped = between(values.mapped, kept);
  detail.flags |= DETAIL_MAPPED;
 }
 return detail;
}
", r"fn segment_clip_range(kept: vec2f, at_start: vec2f, at_end: vec2f) -> vec2f {
 let crossing = at_start / select(at_start - at_end, vec2(-1e-30), at_start == at_end);
 let outside = max(at_start, at_end) < vec2(0.0);
 let entering = select(select(vec2(0.0), crossing, at_start < vec2(0.0)), vec2(2.0), outside);
 let leaving = select(vec2(1.0), crossing, at_end < vec2(0.0));
 return vec2(max(kept.x, max(entering.x, entering.y)), min(kept.y, min(leaving.x, leaving.y)));
}
", r"fn segment_clipped_within(start: vec4f, end: vec4f, part: u32, range: vec2f, mapped_width: f32) -> segment_ClippedSegment {
 let guard = 2.0 * view.half_size + 64.0 + mapped_width * view.scale_factor;
 let beyond = max(abs(start.xy) - guard * start.w, abs(end.xy) - guard * end.w);
 let depth = vec4(start.z - view.near, view.far - start.z, end.z - view.near, view.far - end.z);
 var a = start;
 var b = end;
 var kept = range;
 if any(beyond > vec2(0.0)) || any(depth < vec4(0.0)) || any(range != vec2(0.0, 1.0)) {
  let reach = 2.0 * parts[part].reach;
  let world_units = math_has(parts[part].flags, STROKE_WORLD_UNITS);
  let margin = select(vec2(reach * view.scale_factor, 0.0), vec2(0.0, reach * view.pixels_per_unit), world_units);
  let start_limit = (guard + margin.x) * start.w + margin.y;
  let end_limit = (guard + margin.x) * end.w + margin.y;
  kept = segment_clip_range(kept, depth.xy, depth.zw);
  kept = segment_clip_range(kept, start_limit - start.xy, end_limit - end.xy);
  kept = segment_clip_range(kept, start_limit + start.xy, end_limit + end.xy);
  a = start + (end - start) * kept.x;
  b = end + (start - end) * (1.0 - kept.y);
 }
 let w = max(vec2(a.w, b.w), vec2(0.5));
 return segment_ClippedSegment(a.xy / w.x, b.xy / w.y, w, kept, kept.x < kept.y);
}
", r"fn segment_drawn_count() -> u32 {
 let total = chunk_counts[page.chunk].total;
 return min(total - min(total, page.first_drawn), page.drawn);
}
", r"fn segment_from(slot: u32, start: layout_Vertex, flags: u32, out: u32, styles: u32) -> records_Segment {
 var segment: records_Segment;
 let part = start.flags & VERTEX_PART;
 let end_slot = neighbours_next_slot(slot, true);
 let end = vertex_vertex_at(end_slot);
 let values = neighbours_values_at(slot);
 let seen = segment_clipped_within(segment_on_screen(start.position), segment_on_screen(end.position), part, values.kept, frame.mapped_width);
 if !seen.shown {
  return segment;
 }
 let delta = (seen.b - seen.a) * vec2(1.0, -1.0);
 let radii = greatest_radii(part, flags, values, seen.w);
 let is_tube = LIT && frame.shading == SHADING_TUBES;
 let has_corners = math_field(flags, STROKE_JOIN) != JOIN_ROUND || is_tube;
 let thin_radius = select(select(THIN_WIDTH, HAIRLINE_WIDTH, has_corners) * view.scale_factor / 2.0, math_HUGE, DENSITY);
 let extent = max(abs(seen.a), view.half_size);
 let least_step = NO_DIRECTION * max(extent.x, extent.y) * select(0.125, 1.0, DETAILED && max(radii.x, radii.y) > thin_radius);
 let before = neighbours_neighbour(slot, start.flags, seen.a, false, least_step);
 let after = neighbours_neighbour(end_slot, end.flags, seen.b, true, least_step);
 let is_among_short = any(!vec2(before.ended, after.ended) & (vec2(before.length, after.length) < vec2(4.0 * least_step)));
 let is_point = segment_has_no_length(delta, start.flags) || (neighbours_is_below(delta, least_step) && !is_among_short);
 let is_ghost = math_has(start.flags, VERTEX_GHOST);
 var is_first = before.ended && before.passed == 0u;
 var is_alone = after.length == 0.0 && (after.ended || !is_ghost);
 if VALUES && is_point {
  let previous = neighbours_values_at(max(slot, 1u) - 1u).kept;
  let next = neighbours_values_at(after.slot).kept;
  is_first = is_first || values.kept.x > 0.0 || previous.y < 1.0 || previous.x >= previous.y;
  is_alone = is_alone || values.kept.y < 1.0 || next.x > 0.0 || next.x >= next.y;
 }
 let is_dot = is_first && is_alone;
 let is_end_on = !is_ghost && abs(radii.y - radii.x) > 0.1 && !math_has(flags, STROKE_ANGULAR);
 if select(is_ghost, !is_dot && !is_end_on, is_point) {
  return segment;
 }
 var detail = painted(slot, part, flags, values, seen.kept, seen.w);
 let is_dashed = MEASURED && dashes_is_cut(detail.style, flags);
 if is_tube && !is_dashed {
  detail.flags &= ~STROKE_ANGULAR;
 }
 var clipped = vec2(seen.kept.x > 0.0, seen.kept.y < 1.0);
 if VALUES {
  let kept = vec4(neighbours_values_at(before.slot).kept, neighbours_values_at(after.slot).kept);
  clipped |= (vec2(before.length, after.length) > vec2(0.0)) & ((kept.xz >= kept.yw) | vec2(1.0 > kept.y, kept.z > 0.0));
 }
 let linked = (vec2(before.length, after.length) > vec2(0.0)) & !clipped & vec2(!is_point);
 let lengths = vec2(before.length, after.length);
 let tangent = unit(end.position - start.position);
 let keeps_cap = is_tube || (VALUES && (is_point || abs(dot(tangent, frame.toward)) > STEEP_COSINE));
 var joints = joints_Joints(linked, clipped & vec2(!keeps_cap), vec2(before.corner, after.corner), before.direction, after.direction, lengths, radii);
 segment.start = from_corner(seen.a);
 segment.length = select(length(delta), 0.0, is_point);
 segment.direction = select(delta / segment.length, vec2(1.0, 0.0), is_point);
 segment.alpha = parts[part].alpha;
 segment.coat = parts[part].coat;
 if BY_DEPTH {
  segment.nearness = nearness_of(array(start.position, end.position), seen.kept, seen.w);
 }
 let color = own_color(part, flags);
 segment.color = paint_packed_color(color);
 let is_thin = !DETAILED || (max(radii.x, radii.y) <= thin_radius && !is_dashed);
 let end_radii = vec2(paint_radius_at(detail, 0.0), paint_radius_at(detail, 1.0));
 if is_thin {
  let beside_wide = linked & vec2(DETAILED) & (greatest_radii(part, flags, values, vec2(before.w, after.w)) > vec2(thin_radius));
  joints.linked &= !beside_wide;
  let is_short = segment.length <= 2.0;
  let middle = paint_color_at(detail, color, 0.5, tangent);
  segment.radius = select(paint_radius_at(detail, 0.5), max(end_radii.x, end_radii.y), is_point);
  let spread = abs(paint_color_at(detail, color, 0.0, tangent) - middle) + abs(paint_color_at(detail, color, 1.0, tangent) - middle);
  let mapped_spread = abs(detail.mapped.y - detail.mapped.x);
  let is_listed = MEASURED && math_has(flags, STROKE_VARIES) && segment.length > 16.0;
  let is_even_width = abs(end_radii.x - segment.radius) + abs(end_radii.y - segment.radius) <= 0.04;
  let is_even_color = select(all(spread <= vec4(8.0 / 255.0)), mapped_spread <= 1.0 / 48.0, math_has(detail.flags, DETAIL_MAPPED));
  let is_even = !(DETAILED || VALUES) || is_short || (is_even_width && is_even_color && !is_listed);
  segment = joints_with_thin_ends(segment, joints, select(math_field(flags, STROKE_CAP), CAP_ROUND, any(beside_wide) || is_tube), is_even);
  if is_even {
   var rgb = middle.rgb;
   if LIT {
    rgb = light_lit_color(rgb, light_strand_light(light_in_view(tangent)));
   }
   segment.color = paint_packed_color(rgb);
   segment.alpha *= middle.a;
   return segment;
  }
  else if !DETAILED || (math_has(detail.flags, DETAIL_MAPPED) && is_even_width && !LIT && !math_has(flags, STROKE_VARIES)) {
   segment.color = paint_packed_places(detail.mapped);
   segment.shape |= SHAPE_MAPPED;
   return segment;
  }
  segment.radius = max(radii.x, radii.y);
  segment.shape |= SHAPE_DETAILED;
 }
 else if DETAILED {
  var reach = max(radii.x, radii.y);
  if is_dashed {
   add_arc_lengths(&detail, slot, seen.kept, vec2(before.slot, after.slot), linked);
   clear_far_heads(&detail);
   let head = segment_in_pixels(ARROW_HALF_WIDTH * buffers_data_f32(detail.style + STYLE_ARROW_SIZE), flags, seen.w);
   reach = max(reach, select(0.0, max(head.x, head.y), math_has(detail.flags, STROKE_ARROW_START | STROKE_ARROW_END)));
  }
  let growth = (end_radii.y - end_radii.x) / max(segment.length, 1e-10);
  let is_capsule = reach * growth * growth > 0.2 || (is_tube && BY_DEPTH && math_has(flags, STROKE_OPAQUE));
  detail.flags |= select(0u, DETAIL_CAPSULE, is_capsule && !math_has(detail.flags, STROKE_ANGULAR));
  detail.rise = (segment.nearness.y - segment.nearness.x) / footprint_depth_step((segment.nearness.x + segment.nearness.y) / 2.0);
  let outward = segment.direction * vec2(1.0, -1.0);
  detail.tails = vec2(0.0);
  if linked.x {
   detail.tails.x = neighbours_tail(before, seen.a, -outward, false);
  }
  if linked.y {
   detail.tails.y = neighbours_tail(after, seen.b, outward, true);
  }
  joints_set_wide_ends(&segment, &detail, joints, reach, is_dashed);
 }
 let is_curved = math_field(parts[part].spans, SPANS_DEGREE) > 1u;
 detail.tangents = vec2(paint_packed_tangent(joint_tangent(tangent, start.position - before.position, linked.x, is_curved)), paint_packed_tangent(joint_tangent(tangent, after.position - end.position, linked.y, is_curved)));
 if DETAILED && !LIT {
  linear_make_linear(&segment, &detail, color);
 }
 detail.style = select(styles + data[max(detail.style, 1u) - 1u], 0u, detail.style == 0u);
 details[out] = detail;
 return segment;
}
", r"fn segment_has_no_length(delta: vec2f, vertex_flags: u32) -> bool {
 return math_is_zero(delta) || math_has(vertex_flags, VERTEX_POINT);
}
", r"fn segment_in_pixels(size: f32, flags: u32, w: vec2f) -> vec2f {
 return min(select(vec2(size * view.scale_factor), size * view.pixels_per_unit / w, math_has(flags, STROKE_WORLD_UNITS)), vec2(WIDEST));
}
", r"fn segment_on_screen(position: vec3f) -> vec4f {
 return view.screen_from_view * vec4(position, 1.0);
}
", r"fn segment_slot_of_drawn(index: u32) -> u32 {
 return index + page.first_drawn - page.first_stored;
}
", r"fn set_up(index: u32, place: u32, task: records_RasterTask) {
 let slot = segment_slot_of_drawn(index);
 let start = vertex_vertex_at(slot);
 let flags = parts[start.flags & VERTEX_PART].flags;
 var segment: records_Segment;
 if DETAILED && (task.number == 1u || math_has(flags, STROKE_CROSSES)) {
  segment = cross_at(slot, start, task.number == 1u);
 }
 else if !math_has(start.flags, VERTEX_LAST) && !neighbours_is_dropped(slot) {
  segment = segment_from(slot, start, flags, place, task.styles);
 }
 if segment.shape == SEGMENT_NONE {
  segments[place].shape = SEGMENT_NONE;
 }
 else {
  segments[place] = segment;
 }
}
", r"fn spread_item_of(group: u32, lane: u32, workgroups: u32) -> u32 {
 let deals = workgroups / (spread_RUN * spread_HANDS);
 let run = group / spread_RUN;
 if SOFTWARE && run < deals * spread_HANDS {
  let hand = math_rounded(floor((f32(run) + 0.5) / f32(deals)));
  return (((run - hand * deals) * spread_HANDS + hand) * spread_RUN + group % spread_RUN) * WORKGROUP + lane;
 }
 return group * WORKGROUP + lane;
}
", r"fn stops_gradient_at(style: u32, t: f32) -> vec4f {
 let stop = stops_stop_at(style + STYLE_LISTS, data[style + STYLE_COLOR_COUNT], t);
 return mix(unpack4x8unorm(data[stop.at]), unpack4x8unorm(data[stop.at + 1u]), stop.share);
}
", r"fn stops_stop_at(first: u32, count: u32, t: f32) -> stops_Stop {
 let position = saturate(t) * f32(count - 1u);
 let index = min(u32(position), count - 2u);
 return stops_Stop(first + index, position - f32(index));
}
", r"fn stops_taper_at(style: u32, t: f32) -> f32 {
 let stop = stops_stop_at(style + STYLE_LISTS + data[style + STYLE_COLOR_COUNT], data[style + STYLE_WIDTH_COUNT], t);
 return mix(buffers_data_f32(stop.at), buffers_data_f32(stop.at + 1u), stop.share);
}
", r"fn unit(delta: vec3f) -> vec3f {
 let size = math_world_length(delta);
 return select(delta / size, vec3(0.57735), size == 0.0);
}
", r"fn vertex_origin_offset(index: u32) -> vec3f {
 return vertex_part_origin_from(index, view.origin_high, view.origin_low);
}
", r"fn vertex_part_origin_from(index: u32, high: vec3f, low: vec3f) -> vec3f {
 return (parts[index].origin_high - high) * view.one + (parts[index].origin_low - low);
}
", r"fn vertex_vertex_at(slot: u32) -> layout_Vertex {
 var vertex = vertices[slot];
 if DIRECT {
  vertex.position += vertex_origin_offset(vertex.flags & VERTEX_PART);
 }
 return vertex;
}
", r"fn wide_at_ends(flags: u32, flag: u32) -> vec2<bool> {
 return vec2(math_has(flags, flag), math_has(flags, 2u * flag));
}
", r"struct joints_Joints {
 linked: vec2<bool>,
 clipped: vec2<bool>,
 corners: vec2<bool>,
 before: vec2f,
 after: vec2f,
 lengths: vec2f,
 radii: vec2f
}
", r"struct layout_ChunkCounts {
 capacity: u32,
 minimum: u32,
 extra: u32,
 culled: u32,
 longest: u32,
 walked: u32,
 share: u32,
 total: u32
}
", r"struct layout_PageInfo {
 chunk: u32,
 span_count: u32,
 first_stored: u32,
 stored: u32,
 first_drawn: u32,
 drawn: u32,
 counting: u32,
 is_direct: u32
}
", r"struct layout_Part {
 origin_high: vec3f,
 color: u32,
 origin_low: vec3f,
 width: f32,
 first_point: u32,
 spans: u32,
 data: u32,
 style: u32,
 flags: u32,
 measure: u32,
 reach: f32,
 extent: f32,
 alpha: f32,
 coat: u32,
 first_span: u32,
 unused: u32
}
", r"struct layout_SegmentArcLength {
 phase: f32,
 from_start: f32,
 to_end: f32,
 length: f32,
 t: vec2f
}
", r"struct layout_Vertex {
 position: vec3f,
 flags: u32
}
", r"struct layout_ViewUniform {
 screen_from_view: mat4x4f,
 clip_z: vec4f,
 origin_high: vec3f,
 one: f32,
 origin_low: vec3f,
 tolerance: f32,
 half_size: vec2f,
 centre: vec2f,
 near: f32,
 far: f32,
 pixels_per_unit: f32,
 scale_factor: f32,
 segments: u32,
 flags: u32,
 automatic_color: u32,
 chunk_count: u32,
 depth_bias: f32,
 depth_tie: f32,
 budget: f32,
 depth_unit: f32,
 kept: vec4f
}
", r"struct linear_Dashes {
 origin: f32,
 step: f32,
 half_length: f32,
 last: f32
}
", r"struct neighbours_Neighbour {
 direction: vec2f,
 length: f32,
 position: vec3f,
 w: f32,
 far_slot: u32,
 slot: u32,
 corner: bool,
 ended: bool,
 passed: u32
}
", r"struct records_RasterFrame {
 right: vec3f,
 nearness_scale: f32,
 down: vec3f,
 key_shift: u32,
 toward: vec3f,
 shading: u32,
 light: vec3f,
 merge_tolerance: f32,
 halfway: vec3f,
 shaded_merge_length: f32,
 depth_plane: vec4f,
 per_pixel: vec2f,
 mapped_width: f32,
 depth_bias: f32,
 vanishing_point: vec2f,
 merge_share: f32,
 merge_run: u32
}
", r"struct records_RasterTask {
 first_slot: u32,
 slots: u32,
 number: u32,
 styles: u32,
 stride: u32,
 capacity: u32,
 shares_large: u32,
 halo: u32
}
", r"struct records_Segment {
 start: vec2f,
 direction: vec2f,
 length: f32,
 radius: f32,
 shape: u32,
 color: u32,
 alpha: f32,
 coat: u32,
 nearness: vec2f
}
", r"struct records_SegmentDetail {
 radius: vec2f,
 unit: vec2f,
 t: vec2f,
 mapped: vec2f,
 tails: vec2f,
 tilt: vec2f,
 neighbours: vec2u,
 tangents: vec2u,
 phase: f32,
 from_start: f32,
 to_end: f32,
 arc_length: f32,
 recession: f32,
 rise: f32,
 style: u32,
 flags: u32
}
", r"struct segment_ClippedSegment {
 a: vec2f,
 b: vec2f,
 w: vec2f,
 kept: vec2f,
 shown: bool
}
", r"struct stops_Stop {
 at: u32,
 share: f32
}
", r"struct values_SegmentValues {
 mapped: vec2f,
 width: vec2f,
 kept: vec2f
}
", ] };
pub static RASTER_SORT: Shader = Shader { name: "raster/sort", buffers: &[("block_tiles", Access::Read), ("entries", Access::Write), ("grid", Access::Uniform), ("progress", Access::Read), ("task", Access::Uniform), ("tiles", Access::Read)], switches: &["BY_DEPTH"], body: &[
r"@group(0) @binding(0) var<storage> block_tiles: array<u32>;
@group(0) @binding(1) var<storage, read_write> entries: array<u32>;
@group(0) @binding(2) var<uniform> grid: records_TileGrid;
@group(0) @binding(3) var<storage> progress: records_Progress;
@group(0) @binding(4) var<uniform> task: records_RasterTask;
@group(0) @binding(5) var<storage> tiles: array<records_Tile>;
", r"@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) workgroups: vec3u) {
 let has_work = task.number == SORT_BLOCK || progress.turn_longest > task.number / 2u;
 let end = select(0u, progress.turn_entries, has_work);
 for (var index = id.x * SORT_BLOCK; index < end; index += workgroups.x * WORKGROUP * SORT_BLOCK) {
  sort_at(index, task.number);
 }
}
", r"const entries_NO_ENTRY = vec2(4294967295u);
", r"fn entries_entry_at(index: u32) -> vec2u {
 if BY_DEPTH {
  return vec2(entries[2u * index], entries[2u * index + 1u]);
 }
 return vec2(0u, entries[index]);
}
", r"fn entries_precedes(a: vec2u, b: vec2u) -> bool {
 return select(a.y < b.y, a.x < b.x, BY_DEPTH && a.x != b.x);
}
", r"fn entries_tile_at(position: u32) -> u32 {
 return block_tiles[position / SORT_BLOCK];
}
", r"fn entry_or_none(index: u32, end: u32) -> vec2u {
 return select(entries_NO_ENTRY, entries_entry_at(index), index < end);
}
", r"fn half_of(length: u32, run: u32) -> u32 {
 let passes_left = 32u - countLeadingZeros((length - 1u) >> countTrailingZeros(run));
 return (passes_left & 1u) * grid.half;
}
", r"fn merge_block(first: u32, middle: u32, end: u32, skipped: u32, to: u32) {
 var low = skipped - min(skipped, end - middle);
 var high = min(skipped, middle - first);
 while (low < high) {
  let taken = (low + high) / 2u;
  if entries_precedes(entries_entry_at(first + taken), entries_entry_at(middle + skipped - taken - 1u)) {
   low = taken + 1u;
  }
  else {
   high = taken;
  }
 }
 var next = vec2(first + low, middle + skipped - low);
 var left = entry_or_none(next.x, middle);
 var right = entry_or_none(next.y, end);
 for (var i = 0u; i < SORT_BLOCK; i++) {
  let takes_left = entries_precedes(left, right);
  set_entry_set_entry(to + i, select(right, left, takes_left));
  next += select(vec2(0u, 1u), vec2(1u, 0u), takes_left);
  let following = entry_or_none(select(next.y, next.x, takes_left), select(end, middle, takes_left));
  left = select(left, following, takes_left);
  right = select(following, right, takes_left);
 }
}
", r"fn order(a: ptr<function, vec2u>, b: ptr<function, vec2u>) {
 let swaps = entries_precedes(*b, *a);
 let first = select(*a, *b, swaps);
 *b = select(*b, *a, swaps);
 *a = first;
}
", r"fn set_entry_set_entry(index: u32, entry: vec2u) {
 if BY_DEPTH {
  entries[2u * index] = entry.x;
  entries[2u * index + 1u] = entry.y;
 }
 else {
  entries[index] = entry.y;
 }
}
", r"fn sort_at(index: u32, run: u32) {
 let tile = entries_tile_at(index);
 let start = tiles[tile].start;
 let length = tiles[tile].length;
 let is_first = run == SORT_BLOCK;
 if length <= select(run / 2u, 1u, is_first) || index - start >= length {
  return;
 }
 let to = half_of(length, run) + index;
 if is_first {
  sort_block(index, start + length, to);
 }
 else {
  let source = half_of(length, run / 2u) + start;
  let skipped = (index - start) & (run - 1u);
  let first = index - start - skipped;
  merge_block(source + first, source + min(first + run / 2u, length), source + min(first + run, length), skipped, to);
 }
}
", r"fn sort_block(first: u32, end: u32, to: u32) {
 var a = entries_entry_at(first);
 var b = entry_or_none(first + 1u, end);
 var c = entry_or_none(first + 2u, end);
 var d = entry_or_none(first + 3u, end);
 var e = entry_or_none(first + 4u, end);
 var f = entry_or_none(first + 5u, end);
 var g = entry_or_none(first + 6u, end);
 var h = entry_or_none(first + 7u, end);
 order(&a, &b);
 order(&c, &d);
 order(&e, &f);
 order(&g, &h);
 order(&a, &c);
 order(&b, &d);
 order(&e, &g);
 order(&f, &h);
 order(&b, &c);
 order(&f, &g);
 order(&a, &e);
 order(&b, &f);
 order(&c, &g);
 order(&d, &h);
 order(&c, &e);
 order(&d, &f);
 order(&b, &c);
 order(&d, &e);
 order(&f, &g);
 set_entry_set_entry(to, a);
 set_entry_set_entry(to + 1u, b);
 set_entry_set_entry(to + 2u, c);
 set_entry_set_entry(to + 3u, d);
 set_entry_set_entry(to + 4u, e);
 set_entry_set_entry(to + 5u, f);
 set_entry_set_entry(to + 6u, g);
 set_entry_set_entry(to + 7u, h);
}
", r"struct records_Progress {
 first: u32,
 end: u32,
 turn_entries: u32,
 turn_longest: u32,
 band_end: u32,
 band_segments: u32,
 round_entries: u32,
 round_turns: u32,
 unfinished_tiles: u32,
 saving_tiles: u32,
 entries: u32,
 longest: u32,
 crowded: u32,
 turns: u32,
 set_up: u32,
 fits: u32
}
", r"struct records_RasterTask {
 first_slot: u32,
 slots: u32,
 number: u32,
 styles: u32,
 stride: u32,
 capacity: u32,
 shares_large: u32,
 halo: u32
}
", r"struct records_Tile {
 start: u32,
 length: u32,
 window: u32,
 saved_and_floor: u32
}
", r"struct records_TileGrid {
 size: vec2u,
 tiles: vec2u,
 offset: vec2i,
 top: u32,
 piece: u32,
 is_banded: u32,
 half: u32,
 most_per_tile: u32,
 saved_tiles: u32,
 first_key: u32,
 level_shift: u32,
 bin_shift: u32,
 ink_bins: u32
}
", ] };
pub static RASTER_VALUES: Shader = Shader { name: "raster/values", buffers: &[("chunk_counts", Access::Read), ("page", Access::Uniform), ("parameters", Access::Read), ("parts", Access::Read), ("span_values", Access::Read), ("value_rules", Access::Uniform), ("vertex_notes", Access::Write), ("vertices", Access::Read), ("view", Access::Uniform)], switches: &["DIRECT"], body: &[
r"@group(0) @binding(0) var<storage> chunk_counts: array<layout_ChunkCounts>;
@group(0) @binding(1) var<uniform> page: layout_PageInfo;
@group(0) @binding(2) var<storage> parameters: array<u32>;
@group(0) @binding(3) var<storage> parts: array<layout_Part>;
@group(0) @binding(4) var<storage> span_values: array<u32>;
@group(0) @binding(5) var<uniform> value_rules: values_ValueRules;
@group(0) @binding(6) var<storage, read_write> vertex_notes: array<values_SegmentValues>;
@group(0) @binding(7) var<storage> vertices: array<layout_Vertex>;
@group(0) @binding(8) var<uniform> view: layout_ViewUniform;
", r"@compute @workgroup_size(WIDE_WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u) {
 let total = chunk_counts[page.chunk].total;
 if id.x + 1u < min(page.stored, total - min(total, page.first_stored)) && !math_has(vertices[id.x].flags, VERTEX_LAST) {
  vertex_notes[id.x] = values_segment_values(id.x);
 }
}
", r"const math_FIXED_ONE = 4294967296.0;
", r"fn math_field(bits: u32, mask: u32) -> u32 {
 return (bits & mask) >> countTrailingZeros(mask);
}
", r"fn math_has(bits: u32, flag: u32) -> bool {
 return (bits & flag) != 0u;
}
", r"fn values_channel_at(vertex_flags: u32, channel: u32, t: f32) -> f32 {
 let track = values_track_of(vertex_flags, channel);
 let kind = track & TRACK_KIND;
 if kind <= TRACK_LINEAR {
  let is_linear = u32(kind != TRACK_CONSTANT);
  let at = math_field(track, TRACK_START) + is_linear * math_field(vertex_flags, VERTEX_SPAN);
  let start = values_number_at(at);
  let end = values_number_at(at + is_linear);
  return select(select(start + (end - start) * t, end, t >= 1.0), MISSING, min(start, end) == MISSING);
 }
 let cubics = f32(kind - TRACK_LINEAR);
 let cubic = min(floor(t * cubics), cubics - 1.0);
 let at = values_span_record(track, vertex_flags) + 1u + 3u * u32(cubic);
 let f = vec4(values_number_at(at), values_number_at(at + 1u), values_number_at(at + 2u), values_number_at(at + 3u));
 let u = 3.0 * (t * cubics - cubic);
 let first = f.yzw - f.xyz;
 let second = first.yz - first.xy;
 let value = f.x + u * (first.x + (u - 1.0) / 2.0 * (second.x + (u - 2.0) / 3.0 * (second.y - second.x)));
 return select(select(value, f.w, t >= 1.0), MISSING, f.x == MISSING);
}
", r"fn values_number_at(index: u32) -> f32 {
 return bitcast<f32>(span_values[index]);
}
", r"fn values_output_of(rule: values_ValueRule, ends: values_Ends) -> vec2f {
 var offsets: vec2f;
 if rule.channel == RULE_NONE {
  return vec2(MISSING);
 }
 else if rule.channel == RULE_POSITION {
  offsets = vec2(dot(rule.normal, ends.start), dot(rule.normal, ends.end)) - rule.zero;
  let size = vec2(dot(abs(rule.normal), abs(ends.start)), dot(abs(rule.normal), abs(ends.end)));
  offsets = select(offsets, vec2(0.0), abs(offsets) <= ROUNDING * size);
 }
 else {
  let inputs = vec2(values_channel_at(ends.flags.x, rule.channel, ends.t.x), values_channel_at(ends.flags.y, rule.channel, ends.t.y));
  if min(inputs.x, inputs.y) == MISSING {
   return vec2(MISSING);
  }
  offsets = inputs - rule.zero;
 }
 return clamp(rule.base + rule.gain * offsets, vec2(0.1 * MISSING), vec2(-0.1 * MISSING));
}
", r"fn values_segment_values(slot: u32) -> values_SegmentValues {
 let start = vertex_vertex_at(slot);
 let end = vertex_vertex_at(slot + 1u);
 let same_span = ((start.flags ^ end.flags) & (VERTEX_PART | VERTEX_SPAN)) == 0u;
 let ends_within = same_span || (!math_has(end.flags, VERTEX_CORNER) && view.segments != 0u);
 let t = vec2f(vec2(vertex_parameter_at(slot), select(LAST_PARAMETER, vertex_parameter_at(slot + 1u), ends_within))) / math_FIXED_ONE;
 let ends = values_Ends(start.position, end.position, vec2(start.flags, select(start.flags, end.flags, ends_within)), t);
 var out = values_SegmentValues(values_output_of(value_rules.rules[0], ends), values_output_of(value_rules.rules[1], ends), vec2(0.0, 1.0));
 if out.width.x != MISSING {
  out.width = clamp(out.width, value_rules.widths.xx, value_rules.widths.yy);
 }
 for (var index = 2u; index < value_rules.count; index++) {
  let inside = values_output_of(value_rules.rules[index], ends);
  if max(inside.x, inside.y) < 0.0 {
   out.kept = vec2(1.0, 0.0);
  }
  else if inside.x < 0.0 {
   out.kept.x = max(out.kept.x, select(inside.x / (inside.x - inside.y), 1.0, inside.y == 0.0));
  }
  else if inside.y < 0.0 {
   out.kept.y = min(out.kept.y, inside.x / (inside.x - inside.y));
  }
 }
 return out;
}
", r"fn values_span_record(track: u32, vertex_flags: u32) -> u32 {
 return math_field(track, TRACK_START) + math_field(vertex_flags, VERTEX_SPAN) * (3u * ((track & TRACK_KIND) - TRACK_LINEAR) + 2u);
}
", r"fn values_track_of(vertex_flags: u32, channel: u32) -> u32 {
 return span_values[(vertex_flags & VERTEX_PART) * value_rules.channels + channel];
}
", r"fn vertex_origin_offset(index: u32) -> vec3f {
 return vertex_part_origin_from(index, view.origin_high, view.origin_low);
}
", r"fn vertex_parameter_at(slot: u32) -> u32 {
 if DIRECT {
  return select(0u, LAST_PARAMETER, math_has(vertices[slot].flags, VERTEX_LAST));
 }
 return parameters[slot];
}
", r"fn vertex_part_origin_from(index: u32, high: vec3f, low: vec3f) -> vec3f {
 return (parts[index].origin_high - high) * view.one + (parts[index].origin_low - low);
}
", r"fn vertex_vertex_at(slot: u32) -> layout_Vertex {
 var vertex = vertices[slot];
 if DIRECT {
  vertex.position += vertex_origin_offset(vertex.flags & VERTEX_PART);
 }
 return vertex;
}
", r"struct layout_ChunkCounts {
 capacity: u32,
 minimum: u32,
 extra: u32,
 culled: u32,
 longest: u32,
 walked: u32,
 share: u32,
 total: u32
}
", r"struct layout_PageInfo {
 chunk: u32,
 span_count: u32,
 first_stored: u32,
 stored: u32,
 first_drawn: u32,
 drawn: u32,
 counting: u32,
 is_direct: u32
}
", r"struct layout_Part {
 origin_high: vec3f,
 color: u32,
 origin_low: vec3f,
 width: f32,
 first_point: u32,
 spans: u32,
 data: u32,
 style: u32,
 flags: u32,
 measure: u32,
 reach: f32,
 extent: f32,
 alpha: f32,
 coat: u32,
 first_span: u32,
 unused: u32
}
", r"struct layout_Vertex {
 position: vec3f,
 flags: u32
}
", r"struct layout_ViewUniform {
 screen_from_view: mat4x4f,
 clip_z: vec4f,
 origin_high: vec3f,
 one: f32,
 origin_low: vec3f,
 tolerance: f32,
 half_size: vec2f,
 centre: vec2f,
 near: f32,
 far: f32,
 pixels_per_unit: f32,
 scale_factor: f32,
 segments: u32,
 flags: u32,
 automatic_color: u32,
 chunk_count: u32,
 depth_bias: f32,
 depth_tie: f32,
 budget: f32,
 depth_unit: f32,
 kept: vec4f
}
", r"struct values_Ends {
 start: vec3f,
 end: vec3f,
 flags: vec2u,
 t: vec2f
}
", r"struct values_SegmentValues {
 mapped: vec2f,
 width: vec2f,
 kept: vec2f
}
", r"struct values_ValueRule {
 normal: vec3f,
 channel: u32,
 zero: f32,
 gain: f32,
 base: f32,
 fineness: f32
}
", r"struct values_ValueRules {
 axis_fineness: vec3f,
 channels: u32,
 widths: vec2f,
 count: u32,
 unused: u32,
 rules: array<values_ValueRule, MOST_RULES>
}
", ] };
pub static RESOLVE_DENSITY: Shader = Shader { name: "resolve/density", buffers: &[("picture", Access::Texture), ("resolved", Access::WriteTexture(wgpu::TextureFormat::Rgba32Float)), ("task", Access::Uniform), ("tone", Access::Read), ("palette", Access::Uniform)], switches: &["LINEAR_OUTPUT"], body: &[
r"@group(0) @binding(0) var picture: texture_2d<f32>;
@group(0) @binding(1) var resolved: texture_storage_2d<rgba32float, write>;
@group(0) @binding(2) var<uniform> task: records_ResolveTask;
@group(0) @binding(3) var<storage> tone: array<f32>;
@group(0) @binding(4) var<uniform> palette: array<vec4u, PALETTE_LEN / 4u>;
", r"@compute @workgroup_size(TILE, TILE)
fn main(@builtin(global_invocation_id) id: vec3u) {
 if any(id.xy >= textureDimensions(picture)) {
  return;
 }
 let ink = textureLoad(picture, id.xy, 0);
 var color = vec4(0.0);
 if ink.r >= FAINT {
  let ends = vec2(tone[KNOTS], tone[KNOTS + 1u]);
  let share = select((tone_scaled(tone_level_of(ink)) - ends.x) / (ends.y - ends.x), 0.5, ends.x == ends.y);
  let index = u32(saturate(share) * f32(PALETTE_LEN - 1u) + 0.5);
  let entry = unpack4x8unorm(palette[index / 4u][index % 4u]);
  color = vec4(stops_output_light(entry.rgb), 1.0) * entry.a * ink.r;
 }
 textureStore(resolved, id.xy, color);
}
", r"fn stops_output_light(color: vec3f) -> vec3f {
 if LINEAR_OUTPUT {
  return select(pow((color + 0.055) / 1.055, vec3(2.4)), color / 12.92, color <= vec3(0.04045));
 }
 return color;
}
", r"fn tone_level_of(ink: vec4f) -> f32 {
 return ink.a / max(ink.r, FAINT);
}
", r"fn tone_place_of(level: f32) -> f32 {
 let bits = clamp(bitcast<i32>(level), i32(FIRST_KNOT), i32(FIRST_KNOT + ((KNOTS - 2u) << KNOT_SHIFT)));
 return f32(bits - i32(FIRST_KNOT)) / f32(1u << KNOT_SHIFT);
}
", r"fn tone_scaled(level: f32) -> f32 {
 if task.density == DENSITY_LINEAR {
  return level;
 }
 else if task.density == DENSITY_LOG {
  return log2(max(level, 1e-30));
 }
 let place = tone_place_of(level);
 let before = tone[u32(place)];
 return before + (tone[u32(place) + 1u] - before) * fract(place);
}
", r"struct records_ResolveTask {
 range: vec2f,
 has_range: u32,
 density: u32,
 occlusion: f32,
 finest: f32,
 unused: vec2u
}
", ] };
pub static RESOLVE_HISTOGRAM: Shader = Shader { name: "resolve/histogram", buffers: &[("areas", Access::Write), ("picture", Access::Texture)], switches: &[], body: &[
r"@group(0) @binding(0) var<storage, read_write> areas: array<atomic<u32>>;
@group(0) @binding(1) var picture: texture_2d<f32>;
", r"@compute @workgroup_size(8, 8)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_id) thread: vec3u, @builtin(local_invocation_index) index: u32) {
 for (var knot = index; knot < KNOTS; knot += 64u) {
  atomicStore(&own_areas[knot], 0u);
 }
 workgroupBarrier();
 let first = group.xy * HISTOGRAM_SQUARE + thread.xy;
 let end = min((group.xy + 1u) * HISTOGRAM_SQUARE, textureDimensions(picture));
 var greatest = 0.0;
 for (var y = first.y; y < end.y; y += 8u) {
  for (var x = first.x; x < end.x; x += 8u) {
   let ink = textureLoad(picture, vec2(x, y), 0);
   if ink.r >= FAINT {
    atomicAdd(&own_areas[u32(tone_place_of(tone_level_of(ink)) + 0.5)], u32(ink.r * KNOT_WEIGHT + 1.0));
    greatest = max(greatest, tone_level_of(ink));
   }
  }
 }
 workgroupBarrier();
 atomicMax(&areas[KNOTS], bitcast<u32>(greatest));
 for (var knot = index; knot < KNOTS; knot += 64u) {
  let area = atomicLoad(&own_areas[knot]);
  if area != 0u {
   atomicAdd(&areas[knot], area);
  }
 }
}
", r"fn tone_level_of(ink: vec4f) -> f32 {
 return ink.a / max(ink.r, FAINT);
}
", r"fn tone_place_of(level: f32) -> f32 {
 let bits = clamp(bitcast<i32>(level), i32(FIRST_KNOT), i32(FIRST_KNOT + ((KNOTS - 2u) << KNOT_SHIFT)));
 return f32(bits - i32(FIRST_KNOT)) / f32(1u << KNOT_SHIFT);
}
", r"var<workgroup> own_areas: array<atomic<u32>, KNOTS>;
", ] };
pub static RESOLVE_OCCLUSION: Shader = Shader { name: "resolve/occlusion", buffers: &[("frame", Access::Uniform), ("level_0", Access::Texture), ("level_1", Access::Texture), ("level_2", Access::Texture), ("level_3", Access::Texture), ("level_4", Access::Texture), ("level_5", Access::Texture), ("picture", Access::Texture), ("picture_nearness", Access::Texture), ("resolved", Access::WriteTexture(wgpu::TextureFormat::Rgba32Float)), ("task", Access::Uniform)], switches: &["LINEAR_OUTPUT"], body: &[
r"@group(0) @binding(0) var<uniform> frame: records_RasterFrame;
@group(0) @binding(1) var level_0: texture_2d<f32>;
@group(0) @binding(2) var level_1: texture_2d<f32>;
@group(0) @binding(3) var level_2: texture_2d<f32>;
@group(0) @binding(4) var level_3: texture_2d<f32>;
@group(0) @binding(5) var level_4: texture_2d<f32>;
@group(0) @binding(6) var level_5: texture_2d<f32>;
@group(0) @binding(7) var picture: texture_2d<f32>;
@group(0) @binding(8) var picture_nearness: texture_2d<f32>;
@group(0) @binding(9) var resolved: texture_storage_2d<rgba32float, write>;
@group(0) @binding(10) var<uniform> task: records_ResolveTask;
", r"@compute @workgroup_size(TILE, TILE)
fn main(@builtin(global_invocation_id) id: vec3u) {
 let pixel = id.xy;
 if any(pixel >= textureDimensions(picture)) {
  return;
 }
 var color = textureLoad(picture, pixel, 0);
 if color.a >= FAINT {
  let nearness = textureLoad(picture_nearness, pixel, 0).x;
  var sum = cover(level_0, 0u, pixel, nearness) + cover(level_1, 1u, pixel, nearness) + cover(level_2, 2u, pixel, nearness);
  sum += cover(level_3, 3u, pixel, nearness) + cover(level_4, 4u, pixel, nearness) + cover(level_5, 5u, pixel, nearness);
  let root = pow(clamp(color.rgb / color.a, vec3(1e-20), vec3(1.0)), vec3(select(0.5, 0.5 / 2.2, LINEAR_OUTPUT)));
  let scattered = select(0.0, HAIR_SCATTERING, frame.shading == SHADING_HAIR) * root;
  let light = 1.0 / (1.0 + OCCLUSION_GAIN * task.occlusion * sum * (1.0 + sum) * (1.0 - scattered));
  color = vec4(color.rgb * select(light, pow(light, vec3(2.2)), LINEAR_OUTPUT), color.a);
 }
 textureStore(resolved, pixel, color);
}
", r"fn cover(cells: texture_2d<f32>, level: u32, pixel: vec2u, nearness: f32) -> f32 {
 let side = task.finest * f32(1u << level);
 let place = max((vec2f(pixel) + 0.5) / side - 0.5, vec2(0.0));
 let corners = min(vec2u(place).xyxy + vec4(0u, 0u, 1u, 1u), textureDimensions(cells).xyxy - 1u);
 let around = transpose(mat4x4f(textureLoad(cells, corners.xy, 0), textureLoad(cells, corners.zy, 0), textureLoad(cells, corners.xw, 0), textureLoad(cells, corners.zw, 0)));
 let scale = 1.0 / (side * footprint_depth_step(nearness));
 let offsets = (around[1] - nearness) * scale;
 let sides = vec4(1.0 - fract(place), fract(place));
 let weights = around[0] * sides.xzxz * sides.yyww;
 let paint = dot(weights, vec4(1.0));
 let front = max(dot(weights, offsets), 0.0) / max(paint, 1e-20);
 let square = dot(weights, offsets * offsets + around[2] * scale * scale) / max(paint, 1e-20);
 let fading = square / (OCCLUSION_REACH * OCCLUSION_REACH) + 1.0;
 return (1.0 + OCCLUSION_GROWTH * f32(level)) * paint * front * front / ((square + OCCLUSION_SOFTNESS * OCCLUSION_SOFTNESS) * fading);
}
", r"fn footprint_depth_step(nearness: f32) -> f32 {
 return nearness * frame.per_pixel.x + frame.per_pixel.y;
}
", r"struct records_RasterFrame {
 right: vec3f,
 nearness_scale: f32,
 down: vec3f,
 key_shift: u32,
 toward: vec3f,
 shading: u32,
 light: vec3f,
 merge_tolerance: f32,
 halfway: vec3f,
 shaded_merge_length: f32,
 depth_plane: vec4f,
 per_pixel: vec2f,
 mapped_width: f32,
 depth_bias: f32,
 vanishing_point: vec2f,
 merge_share: f32,
 merge_run: u32
}
", r"struct records_ResolveTask {
 range: vec2f,
 has_range: u32,
 density: u32,
 occlusion: f32,
 finest: f32,
 unused: vec2u
}
", ] };
pub static RESOLVE_RANKS: Shader = Shader { name: "resolve/ranks", buffers: &[("areas", Access::Read), ("task", Access::Uniform), ("tone", Access::Write)], switches: &[], body: &[
r"@group(0) @binding(0) var<storage> areas: array<u32>;
@group(0) @binding(1) var<uniform> task: records_ResolveTask;
@group(0) @binding(2) var<storage, read_write> tone: array<f32>;
", r"@compute @workgroup_size(1)
fn main() {
 var total = 0u;
 for (var knot = 0u; knot < KNOTS; knot++) {
  total += areas[knot];
 }
 var below = 0u;
 var lowest = KNOTS - 1u;
 for (var knot = 0u; knot < KNOTS; knot++) {
  let area = areas[knot];
  below += area;
  let rank = (f32(below) - f32(area) / 2.0) / f32(max(total, 1u));
  tone[knot] = rank;
  lowest = select(lowest, min(lowest, knot), area > 0u && rank >= LOWEST_SHARE);
 }
 var high = select(bitcast<f32>(areas[KNOTS]), max(task.range.x, task.range.y), task.has_range != 0u);
 high = select(1.0, high, high > 0.0);
 let low = select(min(bitcast<f32>(FIRST_KNOT + (lowest << KNOT_SHIFT)), high / 2.0), 0.0, task.density == DENSITY_LINEAR);
 let chosen = select(vec2(low), task.range, (task.range > vec2(0.0)) | vec2(task.density != DENSITY_LOG));
 let range = select(vec2(low, high), chosen, task.has_range != 0u);
 tone[KNOTS] = tone_scaled(range.x);
 tone[KNOTS + 1u] = tone_scaled(range.y);
}
", r"fn tone_place_of(level: f32) -> f32 {
 let bits = clamp(bitcast<i32>(level), i32(FIRST_KNOT), i32(FIRST_KNOT + ((KNOTS - 2u) << KNOT_SHIFT)));
 return f32(bits - i32(FIRST_KNOT)) / f32(1u << KNOT_SHIFT);
}
", r"fn tone_scaled(level: f32) -> f32 {
 if task.density == DENSITY_LINEAR {
  return level;
 }
 else if task.density == DENSITY_LOG {
  return log2(max(level, 1e-30));
 }
 let place = tone_place_of(level);
 let before = tone[u32(place)];
 return before + (tone[u32(place) + 1u] - before) * fract(place);
}
", r"struct records_ResolveTask {
 range: vec2f,
 has_range: u32,
 density: u32,
 occlusion: f32,
 finest: f32,
 unused: vec2u
}
", ] };
pub static RESOLVE_REDUCE: Shader = Shader { name: "resolve/reduce", buffers: &[("coarser", Access::WriteTexture(wgpu::TextureFormat::Rgba32Float)), ("finer", Access::Texture), ("picture_nearness", Access::Texture), ("task", Access::Uniform)], switches: &["FROM_PICTURE"], body: &[
r"@group(0) @binding(0) var coarser: texture_storage_2d<rgba32float, write>;
@group(0) @binding(1) var finer: texture_2d<f32>;
@group(0) @binding(2) var picture_nearness: texture_2d<f32>;
@group(0) @binding(3) var<uniform> task: records_ResolveTask;
", r"@compute @workgroup_size(TILE, TILE)
fn main(@builtin(global_invocation_id) id: vec3u) {
 if any(id.xy >= textureDimensions(coarser)) {
  return;
 }
 let step = select(2.0, task.finest, FROM_PICTURE);
 let middle = (vec2f(id.xy) + 0.5) * step - 0.5;
 let start = vec2u(max(middle - step + 1.0, vec2(0.0)));
 let end = min(vec2u(middle + step + 1.0), textureDimensions(finer));
 var first = 0.0;
 var sums = vec4(0.0);
 for (var y = start.y; y < end.y; y++) {
  for (var x = start.x; x < end.x; x++) {
   let cell = finer_at(vec2(x, y));
   first = select(first, cell.y, sums.x == 0.0);
   let tent = max(1.0 - abs(vec2f(vec2(x, y)) - middle) / step, vec2(0.0));
   let offset = cell.y - first;
   sums += tent.x * tent.y * vec4(cell.x * vec3(1.0, offset, offset * offset + cell.z), 1.0);
  }
 }
 let moments = sums.yz / max(sums.x, 1e-20);
 textureStore(coarser, id.xy, vec4(sums.x / max(sums.w, 1e-20), first + moments.x, max(moments.y - moments.x * moments.x, 0.0), 0.0));
}
", r"fn finer_at(cell: vec2u) -> vec3f {
 let texel = textureLoad(finer, cell, 0);
 if FROM_PICTURE {
  return select(vec3(0.0), vec3(texel.a, textureLoad(picture_nearness, cell, 0).x, 0.0), texel.a >= FAINT);
 }
 return texel.xyz;
}
", r"struct records_ResolveTask {
 range: vec2f,
 has_range: u32,
 density: u32,
 occlusion: f32,
 finest: f32,
 unused: vec2u
}
", ] };
pub static TESSELLATE_ARC_LENGTH: Shader = Shader { name: "tessellate/arc_length", buffers: &[("arc_lengths", Access::Write), ("chunk_counts", Access::Read), ("data", Access::Read), ("page", Access::Uniform), ("parameters", Access::Read), ("parts", Access::Read), ("patches", Access::Read), ("spans", Access::Read), ("vertices", Access::Read), ("view", Access::Uniform)], switches: &["ORDER", "RATIONALS"], body: &[
r"@group(0) @binding(0) var<storage, read_write> arc_lengths: array<layout_SegmentArcLength>;
@group(0) @binding(1) var<storage> chunk_counts: array<layout_ChunkCounts>;
@group(0) @binding(2) var<storage> data: array<u32>;
@group(0) @binding(3) var<uniform> page: layout_PageInfo;
@group(0) @binding(4) var<storage> parameters: array<u32>;
@group(0) @binding(5) var<storage> parts: array<layout_Part>;
@group(0) @binding(6) var<storage> patches: array<vec4u>;
@group(0) @binding(7) var<storage> spans: array<vec4u>;
@group(0) @binding(8) var<storage> vertices: array<layout_Vertex>;
@group(0) @binding(9) var<uniform> view: layout_ViewUniform;
", r"@compute @workgroup_size(WIDE_WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u) {
 let slot = id.x;
 if slot + 1u >= min(page.stored, chunk_counts[page.chunk].total - page.first_stored) {
  return;
 }
 let vertex_flags = vertices[slot].flags;
 let part = parts[vertex_flags & VERTEX_PART];
 if part.measure == 0u || math_has(vertex_flags, VERTEX_LAST) {
  return;
 }
 let span = part.first_span + math_field(vertex_flags, VERTEX_SPAN);
 let degree = math_field(part.spans, SPANS_DEGREE);
 let next = vertices[slot + 1u].flags;
 let same_span = ((vertex_flags ^ next) & (VERTEX_PART | VERTEX_SPAN)) == 0u;
 let ends = vec2(parameters[slot], select(LAST_PARAMETER, parameters[slot + 1u], same_span));
 let runs_on = !same_span && !math_has(next, VERTEX_CORNER) && view.segments != 0u;
 let t_end = curve_parameter(select(vertex_flags, next, runs_on), select(ends.y, parameters[slot + 1u], runs_on));
 let whole_t = vec2(curve_parameter(vertex_flags, ends.x), t_end);
 if data[part.style + STYLE_DASH_COUNT] == 0u && !math_has(part.flags, STROKE_ARROW_START | STROKE_ARROW_END) {
  arc_lengths[slot] = layout_SegmentArcLength(0.0, 0.0, 0.0, 0.0, whole_t);
  return;
 }
 let scale = scale_of(vertex_flags & VERTEX_PART);
 var h = hull_load_hull(span, degree);
 var t = vec2f(ends) / math_FIXED_ONE;
 let measured = bitcast<vec2f>(spans[span * hull_SPAN_STRIDE].zw);
 var from_start = measured.x;
 var to_end = measured.y - measured.x;
 var phase = from_start * scale;
 if math_has(vertex_flags, VERTEX_PATCHED) {
  let found = placement_patch_of(span);
  var at = found.first;
  for (var piece = 1u; piece < found.pieces && patches[at + PIECE_STRIDE + 1u].x <= ends.x; piece++) {
   at += PIECE_STRIDE;
  }
  let range = patches[at + 1u].xy;
  h = placement_piece_hull(at);
  if math_has(view.flags, VIEW_STRETCHED) && !is_measured_in_world(part.flags, part.style) {
   h = hull_Hull(as_shown(h.p0), as_shown(h.p1), as_shown(h.p2), as_shown(h.p3), as_shown(h.p4), as_shown(h.p5), h.quintic, h.rational);
  }
  t = min(vec2f(ends - range.x) / f32(max(range.y - range.x, 1u)), vec2(1.0));
  phase = bitcast<f32>(patches[at + 1u].z);
  from_start = bitcast<f32>(patches[at + 2u].x);
  to_end = bitcast<f32>(patches[at + 2u].y);
 }
 let panel = floor(t.x * quadrature_PANELS) / quadrature_PANELS;
 let into_panel = quadrature_length_between(h, degree, panel, t.x);
 let before = (quadrature_length_between(h, degree, 0.0, panel) + into_panel) * scale;
 var length = max(quadrature_length_between(h, degree, panel, t.y) - into_panel, 0.0) * scale;
 if runs_on {
  length = max(length, math_world_length(vertices[slot + 1u].position - vertices[slot].position) * scale);
 }
 phase += before + buffers_data_f32(part.measure + MEASURE_DASH_OFFSET);
 arc_lengths[slot] = layout_SegmentArcLength(phase, from_start * scale + before, to_end * scale - before, length, whole_t);
}
", r"const hull_QUINTICS = ORDER == 6u;
", r"const hull_SPAN_STRIDE = ORDER + 1u;
", r"const math_FIXED_ONE = 4294967296.0;
", r"const quadrature_PANELS = 16.0;
", r"fn as_shown(point: vec4f) -> vec4f {
 return vec4((view.screen_from_view * vec4(point.xyz, 0.0)).xy / view.pixels_per_unit, 0.0, point.w);
}
", r"fn buffers_data_f32(index: u32) -> f32 {
 return bitcast<f32>(data[index]);
}
", r"fn curve_parameter(vertex_flags: u32, parameter: u32) -> f32 {
 let part = parts[vertex_flags & VERTEX_PART];
 let at = part.measure + MEASURE_BREAKS + math_field(part.spans, SPANS_SKIPPED) + math_field(vertex_flags, VERTEX_SPAN);
 return mix(buffers_data_f32(at), buffers_data_f32(at + 1u), f32(parameter) / math_FIXED_ONE);
}
", r"fn hull_blend(a: vec4f, b: vec4f, t: f32) -> vec4f {
 return a * (1.0 - t) + b * t;
}
", r"fn hull_cartesian(h: hull_Hull, point: vec4f) -> vec3f {
 if RATIONALS && h.rational {
  return point.xyz / point.w;
 }
 return point.xyz;
}
", r"fn hull_coefficient(index: u32) -> vec4f {
 let point = bitcast<vec4f>(spans[index]);
 return select(vec4(point.xyz, 1.0), point, RATIONALS);
}
", r"fn hull_cubic(p0: vec4f, p1: vec4f, p2: vec4f, p3: vec4f, rational: bool) -> hull_Hull {
 return hull_Hull(p0, p1, p2, p3, p3, p3, false, rational);
}
", r"fn hull_load_hull(span: u32, degree: u32) -> hull_Hull {
 let at = span * hull_SPAN_STRIDE;
 let rational = RATIONALS && math_has(spans[at].x, VERTEX_RATIONAL);
 let p0 = hull_coefficient(at + 1u);
 let p1 = hull_coefficient(at + 2u);
 if ORDER == 2u || degree <= 1u {
  return hull_straight(p0, p1, rational);
 }
 let p2 = hull_coefficient(at + 3u);
 let p3 = hull_coefficient(at + 4u);
 if hull_QUINTICS && degree > 3u {
  return hull_Hull(p0, p1, p2, p3, hull_coefficient(at + 5u), hull_coefficient(at + 6u), true, rational);
 }
 return hull_cubic(p0, p1, p2, p3, rational);
}
", r"fn hull_straight(start: vec4f, end: vec4f, rational: bool) -> hull_Hull {
 return hull_cubic(start, start + (end - start) / 3.0, end - (end - start) / 3.0, end, rational);
}
", r"fn hull_taylor(h: hull_Hull, t: f32, step: f32) -> hull_Taylor {
 let square = step * step;
 var c = h;
 var out: hull_Taylor;
 var factors = vec3(3.0, 3.0, 1.0);
 if hull_QUINTICS && h.quintic {
  let q0 = hull_blend(h.p0, h.p1, t);
  let q1 = hull_blend(h.p1, h.p2, t);
  let q2 = hull_blend(h.p2, h.p3, t);
  let q3 = hull_blend(h.p3, h.p4, t);
  let q4 = hull_blend(h.p4, h.p5, t);
  out.a5 = ((h.p5 - h.p0) - 5.0 * (h.p4 - h.p1) + 10.0 * (h.p3 - h.p2)) * (square * square * step);
  out.a4 = ((q4 - q2) + (q0 - q2) - 4.0 * ((q3 - q2) + (q1 - q2))) * (5.0 * square * square);
  c = hull_cubic(hull_blend(q0, q1, t), hull_blend(q1, q2, t), hull_blend(q2, q3, t), hull_blend(q3, q4, t), h.rational);
  factors = vec3(5.0, 10.0, 10.0);
 }
 let r0 = hull_blend(c.p0, c.p1, t);
 let r1 = hull_blend(c.p1, c.p2, t);
 let r2 = hull_blend(c.p2, c.p3, t);
 let s0 = hull_blend(r0, r1, t);
 let s1 = hull_blend(r1, r2, t);
 out.a3 = ((c.p3 - c.p0) - 3.0 * (c.p2 - c.p1)) * (factors.z * square * step);
 out.a2 = ((r2 - r1) - (r1 - r0)) * (factors.y * square);
 out.a1 = (s1 - s0) * (factors.x * step);
 out.a0 = hull_blend(s0, s1, t);
 return out;
}
", r"fn is_measured_in_world(flags: u32, style: u32) -> bool {
 return math_has(flags, STROKE_WORLD_UNITS) || data[style + STYLE_WORLD_DASHES] != 0u;
}
", r"fn math_field(bits: u32, mask: u32) -> u32 {
 return (bits & mask) >> countTrailingZeros(mask);
}
", r"fn math_has(bits: u32, flag: u32) -> bool {
 return (bits & flag) != 0u;
}
", r"fn math_largest(v: vec3f) -> f32 {
 return max(v.x, max(v.y, v.z));
}
", r"fn math_world_length(v: vec3f) -> f32 {
 let scale = max(math_largest(abs(v)), 1e-37);
 return length(v / scale) * scale;
}
", r"fn placement_patch_of(span: u32) -> placement_Patch {
 var low = 1u;
 var high = patches[0].x + 1u;
 while (low < high) {
  let middle = (low + high) / 2u;
  let entry = patches[middle];
  if entry.x == span {
   return placement_Patch(true, entry.y, entry.z);
  }
  else if entry.x < span {
   low = middle + 1u;
  }
  else {
   high = middle;
  }
 }
 return placement_Patch(false, 0u, 0u);
}
", r"fn placement_piece_hull(at: u32) -> hull_Hull {
 let flags = patches[at].w;
 return hull_Hull(bitcast<vec4f>(patches[at + 3u]), bitcast<vec4f>(patches[at + 4u]), bitcast<vec4f>(patches[at + 5u]), bitcast<vec4f>(patches[at + 6u]), bitcast<vec4f>(patches[at + 7u]), bitcast<vec4f>(patches[at + 8u]), math_has(flags, PIECE_QUINTIC), math_has(flags, PIECE_RATIONAL));
}
", r"fn quadrature_length_between(h: hull_Hull, degree: u32, start: f32, end: f32) -> f32 {
 if degree <= 1u {
  return math_world_length(hull_cartesian(h, hull_blend(h.p0, h.p5, end)) - hull_cartesian(h, hull_blend(h.p0, h.p5, start)));
 }
 var sum = 0.0;
 for (var panel = floor(start * quadrature_PANELS); panel < end * quadrature_PANELS; panel += 1.0) {
  sum += quadrature_panel_length(h, max(start, panel / quadrature_PANELS), min(end, (panel + 1.0) / quadrature_PANELS));
 }
 return sum;
}
", r"fn quadrature_panel_length(h: hull_Hull, start: f32, end: f32) -> f32 {
 let half = (end - start) / 2.0;
 let middle = start + half;
 let outer = quadrature_speed(h, middle - half * 0.7745967) + quadrature_speed(h, middle + half * 0.7745967);
 return half * (8.0 * quadrature_speed(h, middle) + 5.0 * outer) / 9.0;
}
", r"fn quadrature_speed(h: hull_Hull, t: f32) -> f32 {
 let at = hull_taylor(h, t, 1.0);
 if RATIONALS && h.rational {
  return math_world_length(at.a1.xyz - hull_cartesian(h, at.a0) * at.a1.w) / at.a0.w;
 }
 return math_world_length(at.a1.xyz);
}
", r"fn scale_of(index: u32) -> f32 {
 let part = parts[index];
 if is_measured_in_world(part.flags, part.style) {
  return 1.0;
 }
 let at = part.measure + MEASURE_BALL;
 let centre = vertex_origin_offset(index) + vec3(buffers_data_f32(at), buffers_data_f32(at + 1u), buffers_data_f32(at + 2u));
 let w = max(max(math_world_length(centre), buffers_data_f32(at + 3u)) / view.depth_unit, 1e-6);
 return view.pixels_per_unit / view.scale_factor / select(1.0, w, math_has(view.flags, VIEW_PERSPECTIVE));
}
", r"fn vertex_origin_offset(index: u32) -> vec3f {
 return vertex_part_origin_from(index, view.origin_high, view.origin_low);
}
", r"fn vertex_part_origin_from(index: u32, high: vec3f, low: vec3f) -> vec3f {
 return (parts[index].origin_high - high) * view.one + (parts[index].origin_low - low);
}
", r"struct hull_Hull {
 p0: vec4f,
 p1: vec4f,
 p2: vec4f,
 p3: vec4f,
 p4: vec4f,
 p5: vec4f,
 quintic: bool,
 rational: bool
}
", r"struct hull_Taylor {
 a0: vec4f,
 a1: vec4f,
 a2: vec4f,
 a3: vec4f,
 a4: vec4f,
 a5: vec4f
}
", r"struct layout_ChunkCounts {
 capacity: u32,
 minimum: u32,
 extra: u32,
 culled: u32,
 longest: u32,
 walked: u32,
 share: u32,
 total: u32
}
", r"struct layout_PageInfo {
 chunk: u32,
 span_count: u32,
 first_stored: u32,
 stored: u32,
 first_drawn: u32,
 drawn: u32,
 counting: u32,
 is_direct: u32
}
", r"struct layout_Part {
 origin_high: vec3f,
 color: u32,
 origin_low: vec3f,
 width: f32,
 first_point: u32,
 spans: u32,
 data: u32,
 style: u32,
 flags: u32,
 measure: u32,
 reach: f32,
 extent: f32,
 alpha: f32,
 coat: u32,
 first_span: u32,
 unused: u32
}
", r"struct layout_SegmentArcLength {
 phase: f32,
 from_start: f32,
 to_end: f32,
 length: f32,
 t: vec2f
}
", r"struct layout_Vertex {
 position: vec3f,
 flags: u32
}
", r"struct layout_ViewUniform {
 screen_from_view: mat4x4f,
 clip_z: vec4f,
 origin_high: vec3f,
 one: f32,
 origin_low: vec3f,
 tolerance: f32,
 half_size: vec2f,
 centre: vec2f,
 near: f32,
 far: f32,
 pixels_per_unit: f32,
 scale_factor: f32,
 segments: u32,
 flags: u32,
 automatic_color: u32,
 chunk_count: u32,
 depth_bias: f32,
 depth_tie: f32,
 budget: f32,
 depth_unit: f32,
 kept: vec4f
}
", r"struct placement_Patch {
 found: bool,
 first: u32,
 pieces: u32
}
", ] };
pub static TESSELLATE_COUNT: Shader = Shader { name: "tessellate/count", buffers: &[("page", Access::Uniform), ("parts", Access::Read), ("patches", Access::Read), ("span_counts", Access::Write), ("span_values", Access::Read), ("spans", Access::Read), ("value_rules", Access::Uniform), ("view", Access::Uniform)], switches: &["CAMERA", "ORDER", "PATCHED", "RATIONALS", "VALUES"], body: &[
r"@group(0) @binding(0) var<uniform> page: layout_PageInfo;
@group(0) @binding(1) var<storage> parts: array<layout_Part>;
@group(0) @binding(2) var<storage> patches: array<vec4u>;
@group(0) @binding(3) var<storage, read_write> span_counts: array<u32>;
@group(0) @binding(4) var<storage> span_values: array<u32>;
@group(0) @binding(5) var<storage> spans: array<vec4u>;
@group(0) @binding(6) var<uniform> value_rules: values_ValueRules;
@group(0) @binding(7) var<uniform> view: layout_ViewUniform;
", r"@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u) {
 if id.x < page.span_count {
  span_counts[id.x] = count_span(id.x);
 }
}
", r"const hull_QUINTICS = ORDER == 6u;
", r"const hull_SPAN_STRIDE = ORDER + 1u;
", r"const math_FIXED_ONE = 4294967296.0;
", r"const math_HUGE = 1e30;
", r"const screen_span_MOST_EVEN_STEPS = 32.0;
", r"const screen_span_MOST_STEPS = 8192.0;
", r"const span_counts_COUNT_CULLED = 1u << 27u;
", r"const span_counts_COUNT_JOINS = 1u << 28u;
", r"const span_counts_COUNT_MINIMUM = 67043328u;
", r"const span_counts_COUNT_VISIBLE = 1u << 26u;
", r"const span_counts_COUNT_WALKED = 1u << 30u;
", r"fn bend_across(f: Cubic, t: f32) -> f32 {
 let bend = f.b + f.c * t;
 let velocity = f.a + (f.b + bend) * t;
 let turn = cross(bend, velocity);
 return dot(turn, turn) / max(dot(velocity, velocity), 1e-12);
}
", r"fn chords_suffice(f: Cubic, count: f32) -> bool {
 let step = 1.0 / count;
 let twist = f.c * (step * step * step / 8.0);
 let twist_size = 0.385 * length(twist);
 var suffice = true;
 for (var t = step / 2.0; t < 1.0; t += step) {
  let bend = f.b + f.c * t;
  let chord = (f.a + (f.b + bend) * t) * (3.0 * step) + 2.0 * twist;
  let bow = bend * (0.75 * step * step);
  let squared = dot(chord, chord);
  let onward = squared > 4.0 * (abs(dot(bow, chord)) + abs(dot(twist, chord)));
  let across = cross(bow, chord);
  let room = (1.0 - twist_size) * abs(1.0 - twist_size);
  suffice = suffice & select(dot(bow, bow) <= room, dot(across, across) <= room * squared, onward);
 }
 return suffice;
}
", r"fn coincide(a: vec3f, b: vec3f, info: screen_span_PartInfo) -> bool {
 let apart = length((view.screen_from_view * vec4(a - b, 0.0)).xy);
 return math_largest(abs(a - b)) <= 0.25 * info.rounding && (apart <= 0.5 * view.tolerance || math_has(view.flags, VIEW_PERSPECTIVE));
}
", r"fn count_span(span: u32) -> u32 {
 let header = spans[span * hull_SPAN_STRIDE];
 let part = header.x & VERTEX_PART;
 let info = screen_span_part_info(part);
 if math_has(info.flags, PART_HIDDEN) {
  return 0u;
 }
 let degree = math_field(parts[part].spans, SPANS_DEGREE);
 let joins = select(0u, span_counts_COUNT_JOINS, math_has(header.x, VERTEX_SPAN) || math_has(info.flags, PART_CONTINUES));
 let culled = select(span_counts_COUNT_CULLED, 0u, math_has(header.x, VERTEX_GHOST));
 let h = hull_load_hull(span, degree);
 let projected = screen_span_project_span(h, vertex_origin_offset(part), info);
 let drawn = !math_has(view.flags, VIEW_LOCAL);
 if drawn && !projected.hidden && joins != 0u && repeats_a_point(span, header.x) {
  return joins | span_counts_pack_count(0u, 0u);
 }
 let straight = ORDER == 2u || degree <= 1u || math_has(header.x, VERTEX_POINT) || is_its_chord(h, info);
 if view.segments != 0u {
  if projected.hidden && header.y == 1u {
   return culled;
  }
  let count = span_counts_fixed_steps(header.y, select(degree, 1u, drawn && straight && header.y == 1u)).count;
  return joins | span_counts_pack_count(min(count, 1u), max(count, 1u) - 1u);
 }
 if PATCHED && placement_patch_of(span).found {
  return joins | span_counts_COUNT_WALKED;
 }
 else if projected.hidden {
  return culled;
 }
 else if straight {
  return joins | span_counts_pack_count(1u, 0u);
 }
 var steps = screen_span_wang_steps(projected);
 if screen_span_wants_halving(projected, steps) {
  return joins | span_counts_COUNT_WALKED;
 }
 if VALUES {
  steps = max(steps, value_steps_value_steps(h, header.x, projected));
 }
 else if !projected.weighted && !projected.screen.quintic && !math_has(info.flags, STROKE_VARIES) && steps <= 256.0 {
  steps = fewest_steps(projected, ceil(steps));
 }
 return joins | span_counts_pack_count(1u, screen_span_whole_steps(steps) - 1u);
}
", r"fn fewest_steps(projected: screen_span_ScreenSpan, safe: f32) -> f32 {
 let s = projected.screen;
 let scale = 1.0 / projected.tolerance;
 let a = s.p1.xyz * scale;
 let b = (s.p2.xyz - s.p1.xyz) * scale - a;
 let f = Cubic(a, b, (s.p3.xyz - s.p2.xyz) * scale - a - 2.0 * b);
 let early = max(max(bend_across(f, 0.05), bend_across(f, 0.15)), max(bend_across(f, 0.27), bend_across(f, 0.42)));
 let late = max(max(bend_across(f, 0.95), bend_across(f, 0.85)), max(bend_across(f, 0.73), bend_across(f, 0.58)));
 let guess = ceil(sqrt(0.75 * sqrt(max(early, late))) + 0.1);
 return select(safe, guess, guess < safe && chords_suffice(f, guess));
}
", r"fn hull_cartesian(h: hull_Hull, point: vec4f) -> vec3f {
 if RATIONALS && h.rational {
  return point.xyz / point.w;
 }
 return point.xyz;
}
", r"fn hull_coefficient(index: u32) -> vec4f {
 let point = bitcast<vec4f>(spans[index]);
 return select(vec4(point.xyz, 1.0), point, RATIONALS);
}
", r"fn hull_cubic(p0: vec4f, p1: vec4f, p2: vec4f, p3: vec4f, rational: bool) -> hull_Hull {
 return hull_Hull(p0, p1, p2, p3, p3, p3, false, rational);
}
", r"fn hull_load_hull(span: u32, degree: u32) -> hull_Hull {
 let at = span * hull_SPAN_STRIDE;
 let rational = RATIONALS && math_has(spans[at].x, VERTEX_RATIONAL);
 let p0 = hull_coefficient(at + 1u);
 let p1 = hull_coefficient(at + 2u);
 if ORDER == 2u || degree <= 1u {
  return hull_straight(p0, p1, rational);
 }
 let p2 = hull_coefficient(at + 3u);
 let p3 = hull_coefficient(at + 4u);
 if hull_QUINTICS && degree > 3u {
  return hull_Hull(p0, p1, p2, p3, hull_coefficient(at + 5u), hull_coefficient(at + 6u), true, rational);
 }
 return hull_cubic(p0, p1, p2, p3, rational);
}
", r"fn hull_straight(start: vec4f, end: vec4f, rational: bool) -> hull_Hull {
 return hull_cubic(start, start + (end - start) / 3.0, end - (end - start) / 3.0, end, rational);
}
", r"fn is_its_chord(h: hull_Hull, info: screen_span_PartInfo) -> bool {
 let p = array(hull_cartesian(h, h.p0), hull_cartesian(h, h.p1), hull_cartesian(h, h.p2), hull_cartesian(h, h.p3));
 let doubled = vec3(coincide(p[0], p[1], info), coincide(p[1], p[2], info), coincide(p[2], p[3], info));
 return !VALUES && !h.quintic && !math_has(info.flags, STROKE_VARIES) && select(doubled.x && doubled.z, doubled.x || doubled.z, doubled.y);
}
", r"fn math_field(bits: u32, mask: u32) -> u32 {
 return (bits & mask) >> countTrailingZeros(mask);
}
", r"fn math_has(bits: u32, flag: u32) -> bool {
 return (bits & flag) != 0u;
}
", r"fn math_largest(v: vec3f) -> f32 {
 return max(v.x, max(v.y, v.z));
}
", r"fn math_multiply_high(a: u32, b: u32) -> u32 {
 let low = vec2(a, b) & vec2(65535u);
 let high = vec2(a, b) >> vec2(16u);
 let first = high.x * low.y + ((low.x * low.y) >> 16u);
 let second = low.x * high.y + (first & 65535u);
 return high.x * high.y + (first >> 16u) + (second >> 16u);
}
", r"fn placement_patch_of(span: u32) -> placement_Patch {
 var low = 1u;
 var high = patches[0].x + 1u;
 while (low < high) {
  let middle = (low + high) / 2u;
  let entry = patches[middle];
  if entry.x == span {
   return placement_Patch(true, entry.y, entry.z);
  }
  else if entry.x < span {
   low = middle + 1u;
  }
  else {
   high = middle;
  }
 }
 return placement_Patch(false, 0u, 0u);
}
", r"fn repeats_a_point(span: u32, vertex_flags: u32) -> bool {
 return math_has(vertex_flags, VERTEX_POINT) && span > 0u && !math_has(spans[(span - 1u) * hull_SPAN_STRIDE].x ^ vertex_flags, VERTEX_POINT | VERTEX_GHOST);
}
", r"fn screen_span_include(extremes: ptr<function, screen_span_Extremes>, point: vec4f, weight: f32, margin: vec2f) {
 let c = screen_span_plane_distances(point, weight, margin);
 let before = *extremes;
 *extremes = screen_span_Extremes(screen_span_PlaneDistances(max(before.furthest_in.sides, c.sides), max(before.furthest_in.depth, c.depth)), min(before.furthest_out, screen_span_least(c)), min(before.nearest, point.w / weight), min(before.least_weight, point.w));
}
", r"fn screen_span_least(c: screen_span_PlaneDistances) -> f32 {
 let low = min(min(c.sides.xy, c.sides.zw), c.depth);
 return min(low.x, low.y);
}
", r"fn screen_span_mapped_reach(info: screen_span_PartInfo) -> f32 {
 let per_width = select(0.5, clamp(info.reach / max(info.width, 1e-20), 2.0, 1000000.0), math_has(info.flags, STROKE_ANGULAR));
 return select(0.0, value_rules.widths.y * view.scale_factor * per_width, VALUES);
}
", r"fn screen_span_part_info(index: u32) -> screen_span_PartInfo {
 return screen_span_PartInfo(parts[index].flags, parts[index].reach, parts[index].width, parts[index].extent * ROUNDING);
}
", r"fn screen_span_plane_distances(point: vec4f, weight: f32, margin: vec2f) -> screen_span_PlaneDistances {
 let limit = (view.kept + margin.x) * point.w + margin.y * weight;
 return screen_span_PlaneDistances(limit + vec4(point.xy, -point.xy), vec2(point.z - view.near * weight, view.far * weight - point.z));
}
", r"fn screen_span_project_point(h: hull_Hull, point: vec4f, origin: vec4f) -> vec4f {
 return view.screen_from_view * vec4(point.xyz, 0.0) + origin * screen_span_weight_of(h, point);
}
", r"fn screen_span_project_span(h: hull_Hull, shift: vec3f, info: screen_span_PartInfo) -> screen_span_ScreenSpan {
 let world_units = math_has(info.flags, STROKE_WORLD_UNITS);
 let reach = vec2(info.reach * view.scale_factor, info.reach * view.pixels_per_unit);
 let margin = select(vec2(reach.x, 0.0), vec2(0.0, reach.y), world_units) + vec2(SOFT_EDGE + screen_span_mapped_reach(info), 0.0);
 let origin = view.screen_from_view * vec4(select(vec3(0.0), shift, CAMERA), 1.0);
 let p3 = screen_span_project_point(h, h.p3, origin);
 var s = hull_cubic(screen_span_project_point(h, h.p0, origin), screen_span_project_point(h, h.p1, origin), screen_span_project_point(h, h.p2, origin), p3, h.rational);
 var extremes = screen_span_Extremes(screen_span_PlaneDistances(vec4(-math_HUGE), vec2(-math_HUGE)), math_HUGE, math_HUGE, math_HUGE);
 screen_span_include(&extremes, s.p0, screen_span_weight_of(h, h.p0), margin);
 screen_span_include(&extremes, s.p1, screen_span_weight_of(h, h.p1), margin);
 screen_span_include(&extremes, s.p2, screen_span_weight_of(h, h.p2), margin);
 screen_span_include(&extremes, s.p3, screen_span_weight_of(h, h.p3), margin);
 if hull_QUINTICS {
  s = hull_Hull(s.p0, s.p1, s.p2, s.p3, screen_span_project_point(h, h.p4, origin), screen_span_project_point(h, h.p5, origin), h.quintic, h.rational);
  screen_span_include(&extremes, s.p4, screen_span_weight_of(h, h.p4), margin);
  screen_span_include(&extremes, s.p5, screen_span_weight_of(h, h.p5), margin);
 }
 var out: screen_span_ScreenSpan;
 let perspective = RATIONALS && math_has(view.flags, VIEW_PERSPECTIVE);
 out.hidden = CAMERA && screen_span_least(extremes.furthest_in) < 0.0;
 out.inside = !CAMERA || extremes.furthest_out >= 0.0;
 out.near_eye = perspective && extremes.nearest < 0.5 * view.near;
 out.weighted = perspective || (RATIONALS && h.rational);
 let scale = view.pixels_per_unit / select(1.0, max(extremes.nearest, view.near), perspective);
 out.tolerance = max(view.tolerance - info.rounding * scale, 0.5 * view.tolerance);
 if CAMERA && math_has(info.flags, STROKE_ANGULAR | STROKE_ARROW_START | STROKE_ARROW_END) {
  let head_width = select(0.0, HEAD_SHARE * info.reach, math_has(info.flags, STROKE_ARROW_START | STROKE_ARROW_END));
  let width = max(select(0.0, info.width, math_has(info.flags, STROKE_ANGULAR)), head_width);
  out.tolerance /= clamp(width * select(view.scale_factor, scale, world_units) / 3.0, 1.0, 16.0);
 }
 let least_weight = max(extremes.least_weight, 1e-20);
 let first = select(s.p0.xyz, s.p0.xyz / max(s.p0.w, least_weight), RATIONALS);
 out.screen = hull_Hull(screen_span_rebased(s.p0, first, least_weight), screen_span_rebased(s.p1, first, least_weight), screen_span_rebased(s.p2, first, least_weight), screen_span_rebased(s.p3, first, least_weight), screen_span_rebased(s.p4, first, least_weight), screen_span_rebased(s.p5, first, least_weight), h.quintic, out.weighted);
 return out;
}
", r"fn screen_span_rebased(point: vec4f, first: vec3f, least_weight: f32) -> vec4f {
 let moved = select(vec4(point.xyz - first, 1.0), vec4(point.xyz - first * point.w, point.w) / least_weight, RATIONALS);
 return vec4(moved.xy, select(moved.z, 0.0, CAMERA), moved.w);
}
", r"fn screen_span_second_difference(a: vec4f, b: vec4f, c: vec4f, ball: vec4f) -> f32 {
 let second = (a - b) + (c - b);
 return length(second.xyz - ball.xyz * second.w) + ball.w * abs(second.w);
}
", r"fn screen_span_wang_steps(projected: screen_span_ScreenSpan) -> f32 {
 let s = projected.screen;
 var ball = vec4(0.0);
 if RATIONALS && projected.weighted {
  let p = array(hull_cartesian(s, s.p1), hull_cartesian(s, s.p2), hull_cartesian(s, s.p3), hull_cartesian(s, s.p4), hull_cartesian(s, s.p5));
  let low = min(min(min(p[0], p[1]), min(p[2], p[3])), min(p[4], vec3(0.0)));
  let high = max(max(max(p[0], p[1]), max(p[2], p[3])), max(p[4], vec3(0.0)));
  ball = vec4(high + low, distance(high, low)) / 2.0;
 }
 var most = max(screen_span_second_difference(s.p0, s.p1, s.p2, ball), screen_span_second_difference(s.p1, s.p2, s.p3, ball));
 var factor = 6.0;
 if hull_QUINTICS && s.quintic {
  most = max(most, max(screen_span_second_difference(s.p2, s.p3, s.p4, ball), screen_span_second_difference(s.p3, s.p4, s.p5, ball)));
  factor = 20.0;
 }
 return sqrt(factor * most / (8.0 * projected.tolerance));
}
", r"fn screen_span_wants_halving(projected: screen_span_ScreenSpan, steps: f32) -> bool {
 return projected.near_eye || (steps > screen_span_MOST_EVEN_STEPS && (projected.weighted || !projected.inside));
}
", r"fn screen_span_weight_of(h: hull_Hull, point: vec4f) -> f32 {
 return select(1.0, point.w, RATIONALS && h.rational);
}
", r"fn screen_span_whole_steps(steps: f32) -> u32 {
 return clamp(u32(ceil(min(steps, screen_span_MOST_STEPS))), 1u, u32(screen_span_MOST_STEPS));
}
", r"fn span_counts_fixed_steps(node: u32, degree: u32) -> span_counts_Steps {
 let total = select(view.segments, 1u, degree <= 1u);
 let depth = firstLeadingBit(node);
 let step = f32(1u << depth) / f32(total);
 if depth == 0u {
  return span_counts_Steps(0.0, step, total);
 }
 let ends = vec2(node, node + 1u) << vec2(32u - depth);
 let last = select(span_counts_rounded_up_product(ends.y, total), total, ends.y == 0u);
 return span_counts_Steps(f32(0u - ends.x * total) / math_FIXED_ONE * step, step, last - span_counts_rounded_up_product(ends.x, total));
}
", r"fn span_counts_pack_count(minimum: u32, extra: u32) -> u32 {
 return span_counts_COUNT_VISIBLE | (minimum << countTrailingZeros(span_counts_COUNT_MINIMUM)) | extra;
}
", r"fn span_counts_rounded_up_product(fraction: u32, factor: u32) -> u32 {
 return math_multiply_high(fraction, factor) + u32(fraction * factor != 0u);
}
", r"fn value_steps_in_errors(h: hull_Hull, point: vec4f, least_weight: f32) -> vec4f {
 let weight = screen_span_weight_of(h, point);
 return vec4((point.xyz - hull_cartesian(h, h.p0) * weight) * value_rules.axis_fineness, weight) / least_weight;
}
", r"fn value_steps_value_steps(h: hull_Hull, vertex_flags: u32, projected: screen_span_ScreenSpan) -> f32 {
 var bend = 0.0;
 for (var index = 0u; index < value_rules.count; index++) {
  let rule = value_rules.rules[index];
  if rule.channel < RULE_POSITION {
   bend = max(bend, values_bend_of(vertex_flags, rule.channel) * rule.fineness);
  }
 }
 let early = min(min(screen_span_weight_of(h, h.p0), screen_span_weight_of(h, h.p1)), screen_span_weight_of(h, h.p2));
 let least = min(early, min(min(screen_span_weight_of(h, h.p3), screen_span_weight_of(h, h.p4)), screen_span_weight_of(h, h.p5)));
 var scaled: screen_span_ScreenSpan;
 scaled.screen = hull_Hull(value_steps_in_errors(h, h.p0, least), value_steps_in_errors(h, h.p1, least), value_steps_in_errors(h, h.p2, least), value_steps_in_errors(h, h.p3, least), value_steps_in_errors(h, h.p4, least), value_steps_in_errors(h, h.p5, least), h.quintic, h.rational);
 scaled.weighted = h.rational;
 scaled.tolerance = 1.0;
 let s = projected.screen;
 let pixels = max(max(length(hull_cartesian(s, s.p1)), length(hull_cartesian(s, s.p2))), max(length(hull_cartesian(s, s.p3)), length(hull_cartesian(s, s.p5))));
 return min(max(sqrt(bend / 8.0), screen_span_wang_steps(scaled)), min(MOST_VALUE_STEPS, pixels / SHORTEST_VALUE_STEP));
}
", r"fn values_bend_of(vertex_flags: u32, channel: u32) -> f32 {
 let track = values_track_of(vertex_flags, channel);
 if (track & TRACK_KIND) <= TRACK_LINEAR {
  return 0.0;
 }
 return values_number_at(values_span_record(track, vertex_flags));
}
", r"fn values_number_at(index: u32) -> f32 {
 return bitcast<f32>(span_values[index]);
}
", r"fn values_span_record(track: u32, vertex_flags: u32) -> u32 {
 return math_field(track, TRACK_START) + math_field(vertex_flags, VERTEX_SPAN) * (3u * ((track & TRACK_KIND) - TRACK_LINEAR) + 2u);
}
", r"fn values_track_of(vertex_flags: u32, channel: u32) -> u32 {
 return span_values[(vertex_flags & VERTEX_PART) * value_rules.channels + channel];
}
", r"fn vertex_origin_offset(index: u32) -> vec3f {
 return vertex_part_origin_from(index, view.origin_high, view.origin_low);
}
", r"fn vertex_part_origin_from(index: u32, high: vec3f, low: vec3f) -> vec3f {
 return (parts[index].origin_high - high) * view.one + (parts[index].origin_low - low);
}
", r"struct Cubic {
 a: vec3f,
 b: vec3f,
 c: vec3f
}
", r"struct hull_Hull {
 p0: vec4f,
 p1: vec4f,
 p2: vec4f,
 p3: vec4f,
 p4: vec4f,
 p5: vec4f,
 quintic: bool,
 rational: bool
}
", r"struct layout_PageInfo {
 chunk: u32,
 span_count: u32,
 first_stored: u32,
 stored: u32,
 first_drawn: u32,
 drawn: u32,
 counting: u32,
 is_direct: u32
}
", r"struct layout_Part {
 origin_high: vec3f,
 color: u32,
 origin_low: vec3f,
 width: f32,
 first_point: u32,
 spans: u32,
 data: u32,
 style: u32,
 flags: u32,
 measure: u32,
 reach: f32,
 extent: f32,
 alpha: f32,
 coat: u32,
 first_span: u32,
 unused: u32
}
", r"struct layout_ViewUniform {
 screen_from_view: mat4x4f,
 clip_z: vec4f,
 origin_high: vec3f,
 one: f32,
 origin_low: vec3f,
 tolerance: f32,
 half_size: vec2f,
 centre: vec2f,
 near: f32,
 far: f32,
 pixels_per_unit: f32,
 scale_factor: f32,
 segments: u32,
 flags: u32,
 automatic_color: u32,
 chunk_count: u32,
 depth_bias: f32,
 depth_tie: f32,
 budget: f32,
 depth_unit: f32,
 kept: vec4f
}
", r"struct placement_Patch {
 found: bool,
 first: u32,
 pieces: u32
}
", r"struct screen_span_Extremes {
 furthest_in: screen_span_PlaneDistances,
 furthest_out: f32,
 nearest: f32,
 least_weight: f32
}
", r"struct screen_span_PartInfo {
 flags: u32,
 reach: f32,
 width: f32,
 rounding: f32
}
", r"struct screen_span_PlaneDistances {
 sides: vec4f,
 depth: vec2f
}
", r"struct screen_span_ScreenSpan {
 hidden: bool,
 near_eye: bool,
 inside: bool,
 weighted: bool,
 screen: hull_Hull,
 tolerance: f32
}
", r"struct span_counts_Steps {
 start: f32,
 step: f32,
 count: u32
}
", r"struct values_ValueRule {
 normal: vec3f,
 channel: u32,
 zero: f32,
 gain: f32,
 base: f32,
 fineness: f32
}
", r"struct values_ValueRules {
 axis_fineness: vec3f,
 channels: u32,
 widths: vec2f,
 count: u32,
 unused: u32,
 rules: array<values_ValueRule, MOST_RULES>
}
", ] };
pub static TESSELLATE_EMIT: Shader = Shader { name: "tessellate/emit", buffers: &[("chunk_counts", Access::Read), ("page", Access::Uniform), ("parameters", Access::Write), ("parts", Access::Read), ("span_counts", Access::Read), ("spans", Access::Read), ("vertices", Access::Write), ("view", Access::Uniform)], switches: &["ORDER", "RATIONALS"], body: &[
r"@group(0) @binding(0) var<storage> chunk_counts: array<layout_ChunkCounts>;
@group(0) @binding(1) var<uniform> page: layout_PageInfo;
@group(0) @binding(2) var<storage, read_write> parameters: array<u32>;
@group(0) @binding(3) var<storage> parts: array<layout_Part>;
@group(0) @binding(4) var<storage> span_counts: array<u32>;
@group(0) @binding(5) var<storage> spans: array<vec4u>;
@group(0) @binding(6) var<storage, read_write> vertices: array<layout_Vertex>;
@group(0) @binding(7) var<uniform> view: layout_ViewUniform;
", r"@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u) {
 let span = id.x;
 let count = span_counts_count_of(span);
 if (count & (span_counts_COUNT_VISIBLE | span_counts_COUNT_WALKED)) != span_counts_COUNT_VISIBLE || id.y * EMIT_SLICE > (count & span_counts_COUNT_EXTRA) {
  return;
 }
 let range = span_counts_vertex_range(span, count);
 let segments = math_field(count, span_counts_COUNT_MINIMUM) + range.extra;
 if range.first + segments < page.first_stored || range.first >= page.first_stored + page.stored {
  return;
 }
 let header = spans[span * hull_SPAN_STRIDE].xy;
 let part = header.x & VERTEX_PART;
 let degree = math_field(parts[part].spans, SPANS_DEGREE);
 let h = hull_load_hull(span, degree);
 let writer = differencing_vertex_writer(header.x, vertex_origin_offset(part));
 var steps = span_counts_Steps(0.0, 1.0 / f32(segments), segments);
 if view.segments != 0u && header.y != 1u {
  let wanted = span_counts_fixed_steps(header.y, degree);
  steps = span_counts_Steps(wanted.start, wanted.step * (f32(wanted.count) / f32(max(segments, 1u))), segments);
 }
 let corner = select(0u, VERTEX_CORNER, (header.y & (header.y - 1u)) == 0u);
 differencing_emit_steps(h, writer, steps, vec2(id.y, MOST_SLICES), range.first, corner);
 if range.ends && id.y == 0u {
  differencing_emit_end(h, writer, range.first + segments, LAST_PARAMETER);
 }
}
", r"const differencing_LONGEST_RUN = 16u;
", r"const hull_QUINTICS = ORDER == 6u;
", r"const hull_SPAN_STRIDE = ORDER + 1u;
", r"const math_FIXED_ONE = 4294967296.0;
", r"const span_counts_COUNT_EXTRA = 65535u;
", r"const span_counts_COUNT_JOINS = 1u << 28u;
", r"const span_counts_COUNT_MINIMUM = 67043328u;
", r"const span_counts_COUNT_STOPS_SHORT = 1u << 29u;
", r"const span_counts_COUNT_VISIBLE = 1u << 26u;
", r"const span_counts_COUNT_WALKED = 1u << 30u;
", r"fn differencing_emit_end(h: hull_Hull, writer: differencing_VertexWriter, index: u32, parameter: u32) {
 differencing_store_vertex(writer, index, hull_cartesian(h, h.p5) + writer.shift, writer.flags | VERTEX_LAST, parameter);
}
", r"fn differencing_emit_steps(h: hull_Hull, writer: differencing_VertexWriter, steps: span_counts_Steps, slices: vec2u, first: u32, corner: u32) {
 let ill_conditioned = (hull_QUINTICS && h.quintic) || (RATIONALS && h.rational);
 let run = select(differencing_LONGEST_RUN, clamp(steps.count / 4u, 1u, differencing_LONGEST_RUN), ill_conditioned);
 var begin = slices.x * EMIT_SLICE;
 while (begin < steps.count) {
  let a = hull_taylor(h, steps.start + f32(begin) * steps.step, steps.step);
  var moved = vec4(0.0);
  var d1 = a.a1 + (a.a2 + (a.a3 + (a.a4 + a.a5)));
  var d2 = 2.0 * a.a2 + (6.0 * a.a3 + (14.0 * a.a4 + 30.0 * a.a5));
  var d3 = 6.0 * a.a3 + (36.0 * a.a4 + 150.0 * a.a5);
  var d4 = 24.0 * a.a4 + 240.0 * a.a5;
  let d5 = 120.0 * a.a5;
  let slice_end = (begin / EMIT_SLICE + 1u) * EMIT_SLICE;
  let end = min(begin + run, min(slice_end, steps.count));
  for (var i = begin; i < end; i++) {
   let parameter = writer.t_first + u32((steps.start + f32(i) * steps.step) * writer.t_scale);
   differencing_store_vertex(writer, first + i, hull_cartesian(h, a.a0 + moved) + writer.shift, writer.flags | select(0u, corner, i == 0u), parameter);
   moved += d1;
   d1 += d2;
   d2 += d3;
   if hull_QUINTICS {
    d3 += d4;
    d4 += d5;
   }
  }
  begin = end + select(0u, (slices.y - 1u) * EMIT_SLICE, end == slice_end);
 }
}
", r"fn differencing_store_vertex(writer: differencing_VertexWriter, index: u32, position: vec3f, vertex_flags: u32, parameter: u32) {
 let slot = index - writer.first_stored;
 if slot < writer.stored {
  vertices[slot] = layout_Vertex(position, vertex_flags);
  parameters[slot] = parameter;
 }
}
", r"fn differencing_vertex_writer(vertex_flags: u32, shift: vec3f) -> differencing_VertexWriter {
 let moved = select(shift, vec3(0.0), math_has(view.flags, VIEW_LOCAL));
 return differencing_VertexWriter(vertex_flags & ~VERTEX_RATIONAL, moved, 0u, math_FIXED_ONE, page.first_stored, page.stored);
}
", r"fn hull_blend(a: vec4f, b: vec4f, t: f32) -> vec4f {
 return a * (1.0 - t) + b * t;
}
", r"fn hull_cartesian(h: hull_Hull, point: vec4f) -> vec3f {
 if RATIONALS && h.rational {
  return point.xyz / point.w;
 }
 return point.xyz;
}
", r"fn hull_coefficient(index: u32) -> vec4f {
 let point = bitcast<vec4f>(spans[index]);
 return select(vec4(point.xyz, 1.0), point, RATIONALS);
}
", r"fn hull_cubic(p0: vec4f, p1: vec4f, p2: vec4f, p3: vec4f, rational: bool) -> hull_Hull {
 return hull_Hull(p0, p1, p2, p3, p3, p3, false, rational);
}
", r"fn hull_load_hull(span: u32, degree: u32) -> hull_Hull {
 let at = span * hull_SPAN_STRIDE;
 let rational = RATIONALS && math_has(spans[at].x, VERTEX_RATIONAL);
 let p0 = hull_coefficient(at + 1u);
 let p1 = hull_coefficient(at + 2u);
 if ORDER == 2u || degree <= 1u {
  return hull_straight(p0, p1, rational);
 }
 let p2 = hull_coefficient(at + 3u);
 let p3 = hull_coefficient(at + 4u);
 if hull_QUINTICS && degree > 3u {
  return hull_Hull(p0, p1, p2, p3, hull_coefficient(at + 5u), hull_coefficient(at + 6u), true, rational);
 }
 return hull_cubic(p0, p1, p2, p3, rational);
}
", r"fn hull_straight(start: vec4f, end: vec4f, rational: bool) -> hull_Hull {
 return hull_cubic(start, start + (end - start) / 3.0, end - (end - start) / 3.0, end, rational);
}
", r"fn hull_taylor(h: hull_Hull, t: f32, step: f32) -> hull_Taylor {
 let square = step * step;
 var c = h;
 var out: hull_Taylor;
 var factors = vec3(3.0, 3.0, 1.0);
 if hull_QUINTICS && h.quintic {
  let q0 = hull_blend(h.p0, h.p1, t);
  let q1 = hull_blend(h.p1, h.p2, t);
  let q2 = hull_blend(h.p2, h.p3, t);
  let q3 = hull_blend(h.p3, h.p4, t);
  let q4 = hull_blend(h.p4, h.p5, t);
  out.a5 = ((h.p5 - h.p0) - 5.0 * (h.p4 - h.p1) + 10.0 * (h.p3 - h.p2)) * (square * square * step);
  out.a4 = ((q4 - q2) + (q0 - q2) - 4.0 * ((q3 - q2) + (q1 - q2))) * (5.0 * square * square);
  c = hull_cubic(hull_blend(q0, q1, t), hull_blend(q1, q2, t), hull_blend(q2, q3, t), hull_blend(q3, q4, t), h.rational);
  factors = vec3(5.0, 10.0, 10.0);
 }
 let r0 = hull_blend(c.p0, c.p1, t);
 let r1 = hull_blend(c.p1, c.p2, t);
 let r2 = hull_blend(c.p2, c.p3, t);
 let s0 = hull_blend(r0, r1, t);
 let s1 = hull_blend(r1, r2, t);
 out.a3 = ((c.p3 - c.p0) - 3.0 * (c.p2 - c.p1)) * (factors.z * square * step);
 out.a2 = ((r2 - r1) - (r1 - r0)) * (factors.y * square);
 out.a1 = (s1 - s0) * (factors.x * step);
 out.a0 = hull_blend(s0, s1, t);
 return out;
}
", r"fn math_field(bits: u32, mask: u32) -> u32 {
 return (bits & mask) >> countTrailingZeros(mask);
}
", r"fn math_has(bits: u32, flag: u32) -> bool {
 return (bits & flag) != 0u;
}
", r"fn math_multiply_high(a: u32, b: u32) -> u32 {
 let low = vec2(a, b) & vec2(65535u);
 let high = vec2(a, b) >> vec2(16u);
 let first = high.x * low.y + ((low.x * low.y) >> 16u);
 let second = low.x * high.y + (first & 65535u);
 return high.x * high.y + (first >> 16u) + (second >> 16u);
}
", r"fn span_counts_block_at(block: u32) -> u32 {
 return 3u * page.span_count + BLOCK_WORDS * block;
}
", r"fn span_counts_count_of(span: u32) -> u32 {
 return select(0u, span_counts[min(span, page.span_count - 1u)], span < page.span_count);
}
", r"fn span_counts_ends_strip(count: u32, next: u32) -> bool {
 return math_has(count, span_counts_COUNT_VISIBLE) && (math_has(count, span_counts_COUNT_STOPS_SHORT) || !math_has(next, span_counts_COUNT_JOINS));
}
", r"fn span_counts_fixed_steps(node: u32, degree: u32) -> span_counts_Steps {
 let total = select(view.segments, 1u, degree <= 1u);
 let depth = firstLeadingBit(node);
 let step = f32(1u << depth) / f32(total);
 if depth == 0u {
  return span_counts_Steps(0.0, step, total);
 }
 let ends = vec2(node, node + 1u) << vec2(32u - depth);
 let last = select(span_counts_rounded_up_product(ends.y, total), total, ends.y == 0u);
 return span_counts_Steps(f32(0u - ends.x * total) / math_FIXED_ONE * step, step, last - span_counts_rounded_up_product(ends.x, total));
}
", r"fn span_counts_offsets_at(span: u32) -> u32 {
 return page.span_count + 2u * span;
}
", r"fn span_counts_rounded_up_product(fraction: u32, factor: u32) -> u32 {
 return math_multiply_high(fraction, factor) + u32(fraction * factor != 0u);
}
", r"fn span_counts_scale_by_share(extra: u32, share: u32) -> u32 {
 return select(math_multiply_high(extra, share), extra, share == WHOLE_SHARE);
}
", r"fn span_counts_vertex_range(span: u32, count: u32) -> span_counts_VertexRange {
 let own = span_counts_offsets_at(span);
 let block = span_counts_block_at(span / SCAN_BLOCK);
 let before = vec2(span_counts[own], span_counts[own + 1u]) + vec2(span_counts[block], span_counts[block + 1u]);
 let share = chunk_counts[page.chunk].share;
 let kept = span_counts_scale_by_share(before.y, share);
 let extra = span_counts_scale_by_share(before.y + (count & span_counts_COUNT_EXTRA), share) - kept;
 return span_counts_VertexRange(before.x + kept, extra, span_counts_ends_strip(count, span_counts_count_of(span + 1u)));
}
", r"fn vertex_origin_offset(index: u32) -> vec3f {
 return vertex_part_origin_from(index, view.origin_high, view.origin_low);
}
", r"fn vertex_part_origin_from(index: u32, high: vec3f, low: vec3f) -> vec3f {
 return (parts[index].origin_high - high) * view.one + (parts[index].origin_low - low);
}
", r"struct differencing_VertexWriter {
 flags: u32,
 shift: vec3f,
 t_first: u32,
 t_scale: f32,
 first_stored: u32,
 stored: u32
}
", r"struct hull_Hull {
 p0: vec4f,
 p1: vec4f,
 p2: vec4f,
 p3: vec4f,
 p4: vec4f,
 p5: vec4f,
 quintic: bool,
 rational: bool
}
", r"struct hull_Taylor {
 a0: vec4f,
 a1: vec4f,
 a2: vec4f,
 a3: vec4f,
 a4: vec4f,
 a5: vec4f
}
", r"struct layout_ChunkCounts {
 capacity: u32,
 minimum: u32,
 extra: u32,
 culled: u32,
 longest: u32,
 walked: u32,
 share: u32,
 total: u32
}
", r"struct layout_PageInfo {
 chunk: u32,
 span_count: u32,
 first_stored: u32,
 stored: u32,
 first_drawn: u32,
 drawn: u32,
 counting: u32,
 is_direct: u32
}
", r"struct layout_Part {
 origin_high: vec3f,
 color: u32,
 origin_low: vec3f,
 width: f32,
 first_point: u32,
 spans: u32,
 data: u32,
 style: u32,
 flags: u32,
 measure: u32,
 reach: f32,
 extent: f32,
 alpha: f32,
 coat: u32,
 first_span: u32,
 unused: u32
}
", r"struct layout_Vertex {
 position: vec3f,
 flags: u32
}
", r"struct layout_ViewUniform {
 screen_from_view: mat4x4f,
 clip_z: vec4f,
 origin_high: vec3f,
 one: f32,
 origin_low: vec3f,
 tolerance: f32,
 half_size: vec2f,
 centre: vec2f,
 near: f32,
 far: f32,
 pixels_per_unit: f32,
 scale_factor: f32,
 segments: u32,
 flags: u32,
 automatic_color: u32,
 chunk_count: u32,
 depth_bias: f32,
 depth_tie: f32,
 budget: f32,
 depth_unit: f32,
 kept: vec4f
}
", r"struct span_counts_Steps {
 start: f32,
 step: f32,
 count: u32
}
", r"struct span_counts_VertexRange {
 first: u32,
 extra: u32,
 ends: bool
}
", ] };
pub static TESSELLATE_INDIRECT_ARGS: Shader = Shader { name: "tessellate/indirect_args", buffers: &[("chunk_counts", Access::Write), ("indirect_args", Access::Write), ("page", Access::Uniform), ("view", Access::Uniform)], switches: &[], body: &[
r"@group(0) @binding(0) var<storage, read_write> chunk_counts: array<layout_ChunkCounts>;
@group(0) @binding(1) var<storage, read_write> indirect_args: IndirectArgs;
@group(0) @binding(2) var<uniform> page: layout_PageInfo;
@group(0) @binding(3) var<uniform> view: layout_ViewUniform;
", r"@compute @workgroup_size(1)
fn main() {
 let counts = chunk_counts[page.chunk];
 let share = share_that_fits();
 let total = counts.minimum + span_counts_scale_by_share(counts.extra, share);
 chunk_counts[page.chunk].share = share;
 chunk_counts[page.chunk].total = total;
 let remaining = total - min(total, page.first_drawn);
 let drawn = min(remaining, page.drawn);
 let stored = select(0u, min(total - page.first_stored, page.stored), drawn > 0u);
 let per_span = select(0u, math_div_ceil(page.span_count, WORKGROUP), drawn > 0u);
 indirect_args.emit = array(per_span, min(counts.longest / EMIT_SLICE + 1u, MOST_SLICES), 1u);
 indirect_args.walk = array(select(0u, per_span, counts.walked > 0u || share != WHOLE_SHARE), 1u, 1u);
 indirect_args.per_vertex = array(math_div_ceil(stored, WIDE_WORKGROUP), 1u, 1u);
 indirect_args.line_list = array(2u * drawn, 1u, 0u, 0u);
 indirect_args.triangles = array(3u * min(drawn, SEGMENTS_PER_INSTANCE), math_div_ceil(drawn, SEGMENTS_PER_INSTANCE), 0u, 0u);
}
", r"const math_FIXED_ONE = 4294967296.0;
", r"fn math_div_ceil(count: u32, size: u32) -> u32 {
 return (count + size - 1u) / size;
}
", r"fn math_multiply_high(a: u32, b: u32) -> u32 {
 let low = vec2(a, b) & vec2(65535u);
 let high = vec2(a, b) >> vec2(16u);
 let first = high.x * low.y + ((low.x * low.y) >> 16u);
 let second = low.x * high.y + (first & 65535u);
 return high.x * high.y + (first >> 16u) + (second >> 16u);
}
", r"fn share_that_fits() -> u32 {
 var fits = 2.0;
 var sums = vec2(0.0);
 for (var chunk = 0u; chunk < view.chunk_count; chunk++) {
  let counts = chunk_counts[chunk];
  sums += vec2(f32(counts.minimum), f32(counts.extra));
  let room = counts.capacity - min(counts.capacity, counts.minimum);
  if counts.extra > room {
   fits = min(fits, f32(room) / f32(counts.extra));
  }
 }
 if sums.y > 0.0 && sums.x + sums.y > view.budget {
  fits = min(fits, max(view.budget - sums.x, 0.0) / sums.y);
 }
 return select(u32(min(fits, 1.0) * 0.99999 * math_FIXED_ONE), WHOLE_SHARE, fits == 2.0);
}
", r"fn span_counts_scale_by_share(extra: u32, share: u32) -> u32 {
 return select(math_multiply_high(extra, share), extra, share == WHOLE_SHARE);
}
", r"struct IndirectArgs {
 emit: array<u32, 3>,
 walk: array<u32, 3>,
 per_vertex: array<u32, 3>,
 line_list: array<u32, 4>,
 triangles: array<u32, 4>
}
", r"struct layout_ChunkCounts {
 capacity: u32,
 minimum: u32,
 extra: u32,
 culled: u32,
 longest: u32,
 walked: u32,
 share: u32,
 total: u32
}
", r"struct layout_PageInfo {
 chunk: u32,
 span_count: u32,
 first_stored: u32,
 stored: u32,
 first_drawn: u32,
 drawn: u32,
 counting: u32,
 is_direct: u32
}
", r"struct layout_ViewUniform {
 screen_from_view: mat4x4f,
 clip_z: vec4f,
 origin_high: vec3f,
 one: f32,
 origin_low: vec3f,
 tolerance: f32,
 half_size: vec2f,
 centre: vec2f,
 near: f32,
 far: f32,
 pixels_per_unit: f32,
 scale_factor: f32,
 segments: u32,
 flags: u32,
 automatic_color: u32,
 chunk_count: u32,
 depth_bias: f32,
 depth_tie: f32,
 budget: f32,
 depth_unit: f32,
 kept: vec4f
}
", ] };
pub static TESSELLATE_SCAN: Shader = Shader { name: "tessellate/scan", buffers: &[("chunk_counts", Access::Write), ("page", Access::Uniform), ("span_counts", Access::Write)], switches: &[], body: &[
r"@group(0) @binding(0) var<storage, read_write> chunk_counts: array<layout_ChunkCounts>;
@group(0) @binding(1) var<uniform> page: layout_PageInfo;
@group(0) @binding(2) var<storage, read_write> span_counts: array<u32>;
", r"@compute @workgroup_size(WORKGROUP)
fn across_blocks(@builtin(local_invocation_index) lane: u32) {
 let blocks = (page.span_count + SCAN_BLOCK - 1u) / SCAN_BLOCK;
 let each = (blocks + WORKGROUP - 1u) / WORKGROUP;
 let range = min(vec2(lane, lane + 1u) * each, vec2(blocks));
 var own: Sums;
 for (var block = range.x; block < range.y; block++) {
  let sums = load_sums(block);
  own = Sums(own.added + sums.added, max(own.longest, sums.longest));
 }
 lane_sums[lane] = own;
 workgroupBarrier();
 var running: Sums;
 for (var earlier = 0u; earlier < lane; earlier++) {
  running = Sums(running.added + lane_sums[earlier].added, max(running.longest, lane_sums[earlier].longest));
 }
 if lane == WORKGROUP - 1u {
  let all = running.added + own.added;
  let longest = max(running.longest, own.longest);
  chunk_counts[page.chunk] = layout_ChunkCounts(chunk_counts[page.chunk].capacity, all.x, all.y, all.z, longest, all.w, WHOLE_SHARE, 0u);
 }
 var offsets = running.added.xy;
 for (var block = range.x; block < range.y; block++) {
  let at = span_counts_block_at(block);
  let sums = vec2(span_counts[at], span_counts[at + 1u]);
  span_counts[at] = offsets.x;
  span_counts[at + 1u] = offsets.y;
  offsets += sums;
 }
}
", r"@compute @workgroup_size(WORKGROUP)
fn within_blocks(@builtin(global_invocation_id) id: vec3u) {
 let first = id.x * SCAN_BLOCK;
 if first >= page.span_count {
  return;
 }
 var sums: Sums;
 var count = span_counts[first];
 for (var span = first; span < min(first + SCAN_BLOCK, page.span_count); span++) {
  let next = span_counts_count_of(span + 1u);
  span_counts[span_counts_offsets_at(span)] = sums.added.x;
  span_counts[span_counts_offsets_at(span) + 1u] = sums.added.y;
  let walked = math_has(count, span_counts_COUNT_WALKED);
  let minimum = math_field(count, span_counts_COUNT_MINIMUM) + u32(span_counts_ends_strip(count, next));
  sums.added += vec4(minimum, count & span_counts_COUNT_EXTRA, u32(math_has(count, span_counts_COUNT_CULLED)), u32(walked));
  sums.longest = max(sums.longest, select(count & span_counts_COUNT_EXTRA, 0u, walked));
  count = next;
 }
 let at = span_counts_block_at(id.x);
 span_counts[at] = sums.added.x;
 span_counts[at + 1u] = sums.added.y;
 span_counts[at + 2u] = sums.added.z | (sums.added.w << 16u);
 span_counts[at + 3u] = sums.longest;
}
", r"const span_counts_COUNT_CULLED = 1u << 27u;
", r"const span_counts_COUNT_EXTRA = 65535u;
", r"const span_counts_COUNT_JOINS = 1u << 28u;
", r"const span_counts_COUNT_MINIMUM = 67043328u;
", r"const span_counts_COUNT_STOPS_SHORT = 1u << 29u;
", r"const span_counts_COUNT_VISIBLE = 1u << 26u;
", r"const span_counts_COUNT_WALKED = 1u << 30u;
", r"fn load_sums(block: u32) -> Sums {
 let at = span_counts_block_at(block);
 return Sums(vec4(span_counts[at], span_counts[at + 1u], span_counts[at + 2u] & 65535u, span_counts[at + 2u] >> 16u), span_counts[at + 3u]);
}
", r"fn math_field(bits: u32, mask: u32) -> u32 {
 return (bits & mask) >> countTrailingZeros(mask);
}
", r"fn math_has(bits: u32, flag: u32) -> bool {
 return (bits & flag) != 0u;
}
", r"fn span_counts_block_at(block: u32) -> u32 {
 return 3u * page.span_count + BLOCK_WORDS * block;
}
", r"fn span_counts_count_of(span: u32) -> u32 {
 return select(0u, span_counts[min(span, page.span_count - 1u)], span < page.span_count);
}
", r"fn span_counts_ends_strip(count: u32, next: u32) -> bool {
 return math_has(count, span_counts_COUNT_VISIBLE) && (math_has(count, span_counts_COUNT_STOPS_SHORT) || !math_has(next, span_counts_COUNT_JOINS));
}
", r"fn span_counts_offsets_at(span: u32) -> u32 {
 return page.span_count + 2u * span;
}
", r"struct Sums {
 added: vec4u,
 longest: u32
}
", r"struct layout_ChunkCounts {
 capacity: u32,
 minimum: u32,
 extra: u32,
 culled: u32,
 longest: u32,
 walked: u32,
 share: u32,
 total: u32
}
", r"struct layout_PageInfo {
 chunk: u32,
 span_count: u32,
 first_stored: u32,
 stored: u32,
 first_drawn: u32,
 drawn: u32,
 counting: u32,
 is_direct: u32
}
", r"var<workgroup> lane_sums: array<Sums, WORKGROUP>;
", ] };
pub static TESSELLATE_SPANS: Shader = Shader { name: "tessellate/spans", buffers: &[("changed", Access::Uniform), ("data", Access::Read), ("parts", Access::Read), ("points", Access::Read), ("spans", Access::Write)], switches: &["MEASURED", "ORDER", "RATIONALS"], body: &[
r"@group(0) @binding(0) var<uniform> changed: vec4u;
@group(0) @binding(1) var<storage> data: array<u32>;
@group(0) @binding(2) var<storage> parts: array<layout_Part>;
@group(0) @binding(3) var<storage> points: array<vec4f>;
@group(0) @binding(4) var<storage, read_write> spans: array<vec4u>;
", r"@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u) {
 let index = changed.x + id.x;
 if index >= changed.y {
  return;
 }
 let part = parts[index];
 let kind = math_field(part.spans, SPANS_KIND);
 let degree = math_field(part.spans, SPANS_DEGREE);
 let first = part.first_span;
 let skipped = math_field(part.spans, SPANS_SKIPPED);
 let kept = math_field(part.flags, PART_SPAN_COUNT);
 let record = part.data + select(0u, LIVE_RECORD, math_has(part.flags, PART_LIVE));
 var range = vec2(skipped, skipped + kept);
 var distance = 0.0;
 let measured = MEASURED && (data[part.style + STYLE_DASH_COUNT] != 0u || math_has(part.flags, STROKE_ARROW_START | STROKE_ARROW_END));
 if measured {
  range = vec2(0u, data[part.measure + MEASURE_SPAN_COUNT]);
  distance = buffers_data_f32(part.measure + MEASURE_BEFORE);
 }
 for (var span = range.x; span < range.y; span++) {
  var h: hull_Hull;
  var node = 1u;
  if kind == KIND_MATRIX {
   h = from_matrix(part, record, span);
  }
  else if kind == KIND_CATMULL_ROM {
   h = from_catmull_rom(part, record, span);
  }
  else {
   h = from_points(part, record, span, kind == KIND_KNOTS);
   if math_has(part.flags, PART_PIECES) {
    node = data[record + span];
   }
  }
  let local = span - skipped;
  if local < kept {
   let flags = select(0u, VERTEX_GHOST, math_has(part.flags, PART_GHOST)) | select(0u, VERTEX_RATIONAL, h.rational) | select(0u, VERTEX_POINT, is_point(h));
   let vertex_flags = index | (local << countTrailingZeros(VERTEX_SPAN)) | flags;
   spans[(first + local) * hull_SPAN_STRIDE] = vec4(vertex_flags, node, bitcast<u32>(distance), 0u);
   store_hull((first + local) * hull_SPAN_STRIDE, h, degree);
  }
  if measured {
   distance += quadrature_length_between(h, degree, 0.0, 1.0);
  }
 }
 if measured {
  let total = bitcast<u32>(distance + buffers_data_f32(part.measure + MEASURE_AFTER));
  for (var local = 0u; local < kept; local++) {
   spans[(first + local) * hull_SPAN_STRIDE].w = total;
  }
 }
}
", r"const hull_QUINTICS = ORDER == 6u;
", r"const hull_SPAN_STRIDE = ORDER + 1u;
", r"const math_HUGE = 1e30;
", r"const quadrature_PANELS = 16.0;
", r"fn buffers_data_f32(index: u32) -> f32 {
 return bitcast<f32>(data[index]);
}
", r"fn catmull_rom_handle(beyond: vec3f, own: vec3f, alpha: f32) -> vec3f {
 let lengths = vec2(math_world_length(beyond), math_world_length(own));
 if min(lengths.x, lengths.y) == 0.0 {
  return vec3(0.0);
 }
 let ratio = pow(clamp(lengths.y / lengths.x, 1e-18, 1e18), alpha);
 return (beyond * ratio * (ratio / (1.0 + ratio)) + own / (1.0 + ratio)) / 3.0;
}
", r"fn control_point(part: layout_Part, index: u32) -> vec4f {
 if !math_has(part.flags, PART_LIVE) {
  return points[part.first_point + index];
 }
 let count = data[part.data + 1u];
 let at = data[part.data] + index;
 if at < count || math_has(part.flags, PART_CLOSED) {
  return points[part.first_point + at % count];
 }
 let ends = select(vec2(count - 1u, count - 2u), vec2(0u, 1u), at != count) + part.first_point;
 return points[ends.x] + (points[ends.x] - points[ends.y]);
}
", r"fn from_catmull_rom(part: layout_Part, record: u32, span: u32) -> hull_Hull {
 let p = window(part, span);
 let leaving = catmull_rom_handle(p[1] - p[0], p[2] - p[1], buffers_data_f32(record));
 let arriving = catmull_rom_handle(p[2] - p[3], p[1] - p[2], buffers_data_f32(record));
 return polynomial(p[1], p[1] + leaving, p[2] + arriving, p[2]);
}
", r"fn from_matrix(part: layout_Part, record: u32, span: u32) -> hull_Hull {
 let first = span * data[record];
 let p = window(part, first);
 if all(p[0] == p[1]) && all(p[0] == p[2]) && all(p[0] == p[3]) && control_point(part, first + 3u).w != 0.0 {
  return point_hull(p[0]);
 }
 return polynomial(p * row(record + 1u), p * row(record + 5u), p * row(record + 9u), p * row(record + 13u));
}
", r"fn from_points(part: layout_Part, record: u32, span: u32, knotted: bool) -> hull_Hull {
 let degree = math_field(part.spans, SPANS_DEGREE);
 let knots = record + span * (2u * degree + 1u) + 1u;
 var first = span * degree;
 if knotted {
  first = data[knots - 1u];
 }
 var p: array<vec4f, 6>;
 var weights = vec2(math_HUGE, 0.0);
 var moves = false;
 for (var i = 0u; i <= degree; i++) {
  p[i] = control_point(part, first + i);
  weights = vec2(min(weights.x, p[i].w), max(weights.y, p[i].w));
  moves = moves || any(p[i].xyz != p[0].xyz);
 }
 if !moves {
  return point_hull(p[0].xyz);
 }
 let rational = RATIONALS && math_has(part.flags, PART_RATIONAL) && weights.x != weights.y;
 for (var i = 0u; i <= degree; i++) {
  p[i] = vec4(p[i].xyz, 1.0) * select(1.0, p[i].w / weights.y, rational);
 }
 if knotted {
  for (var level = 1u; level < degree; level++) {
   for (var j = 0u; j < degree - level; j++) {
    let low = buffers_data_f32(knots + j + level - 1u);
    p[j] = hull_blend(p[j], p[j + 1u], -low / (buffers_data_f32(knots + j + degree) - low));
   }
  }
  for (var level = 1u; level < degree; level++) {
   for (var j = degree; j > level; j--) {
    p[j] = hull_blend(p[j - 1u], p[j], 1.0 / buffers_data_f32(knots + degree + j - level));
   }
  }
 }
 if degree <= 1u {
  return hull_straight(p[0], select(p[1], p[0], degree == 0u), rational);
 }
 else if degree == 2u {
  return hull_cubic(p[0], hull_blend(p[1], p[0], 1.0 / 3.0), hull_blend(p[1], p[2], 1.0 / 3.0), p[2], rational);
 }
 else if degree == 3u {
  return hull_cubic(p[0], p[1], p[2], p[3], rational);
 }
 else if degree == 4u {
  let inner = mat4x4f(hull_blend(p[1], p[0], 0.2), hull_blend(p[2], p[1], 0.4), hull_blend(p[2], p[3], 0.4), hull_blend(p[3], p[4], 0.2));
  return hull_Hull(p[0], inner[0], inner[1], inner[2], inner[3], p[4], true, rational);
 }
 return hull_Hull(p[0], p[1], p[2], p[3], p[4], p[5], true, rational);
}
", r"fn hull_blend(a: vec4f, b: vec4f, t: f32) -> vec4f {
 return a * (1.0 - t) + b * t;
}
", r"fn hull_cartesian(h: hull_Hull, point: vec4f) -> vec3f {
 if RATIONALS && h.rational {
  return point.xyz / point.w;
 }
 return point.xyz;
}
", r"fn hull_cubic(p0: vec4f, p1: vec4f, p2: vec4f, p3: vec4f, rational: bool) -> hull_Hull {
 return hull_Hull(p0, p1, p2, p3, p3, p3, false, rational);
}
", r"fn hull_straight(start: vec4f, end: vec4f, rational: bool) -> hull_Hull {
 return hull_cubic(start, start + (end - start) / 3.0, end - (end - start) / 3.0, end, rational);
}
", r"fn hull_taylor(h: hull_Hull, t: f32, step: f32) -> hull_Taylor {
 let square = step * step;
 var c = h;
 var out: hull_Taylor;
 var factors = vec3(3.0, 3.0, 1.0);
 if hull_QUINTICS && h.quintic {
  let q0 = hull_blend(h.p0, h.p1, t);
  let q1 = hull_blend(h.p1, h.p2, t);
  let q2 = hull_blend(h.p2, h.p3, t);
  let q3 = hull_blend(h.p3, h.p4, t);
  let q4 = hull_blend(h.p4, h.p5, t);
  out.a5 = ((h.p5 - h.p0) - 5.0 * (h.p4 - h.p1) + 10.0 * (h.p3 - h.p2)) * (square * square * step);
  out.a4 = ((q4 - q2) + (q0 - q2) - 4.0 * ((q3 - q2) + (q1 - q2))) * (5.0 * square * square);
  c = hull_cubic(hull_blend(q0, q1, t), hull_blend(q1, q2, t), hull_blend(q2, q3, t), hull_blend(q3, q4, t), h.rational);
  factors = vec3(5.0, 10.0, 10.0);
 }
 let r0 = hull_blend(c.p0, c.p1, t);
 let r1 = hull_blend(c.p1, c.p2, t);
 let r2 = hull_blend(c.p2, c.p3, t);
 let s0 = hull_blend(r0, r1, t);
 let s1 = hull_blend(r1, r2, t);
 out.a3 = ((c.p3 - c.p0) - 3.0 * (c.p2 - c.p1)) * (factors.z * square * step);
 out.a2 = ((r2 - r1) - (r1 - r0)) * (factors.y * square);
 out.a1 = (s1 - s0) * (factors.x * step);
 out.a0 = hull_blend(s0, s1, t);
 return out;
}
", r"fn is_point(h: hull_Hull) -> bool {
 return all(h.p0 == h.p1) && all(h.p0 == h.p2) && all(h.p0 == h.p3) && all(h.p0 == h.p4) && all(h.p0 == h.p5);
}
", r"fn math_field(bits: u32, mask: u32) -> u32 {
 return (bits & mask) >> countTrailingZeros(mask);
}
", r"fn math_has(bits: u32, flag: u32) -> bool {
 return (bits & flag) != 0u;
}
", r"fn math_largest(v: vec3f) -> f32 {
 return max(v.x, max(v.y, v.z));
}
", r"fn math_world_length(v: vec3f) -> f32 {
 let scale = max(math_largest(abs(v)), 1e-37);
 return length(v / scale) * scale;
}
", r"fn point_hull(point: vec3f) -> hull_Hull {
 return polynomial(point, point, point, point);
}
", r"fn polynomial(p0: vec3f, p1: vec3f, p2: vec3f, p3: vec3f) -> hull_Hull {
 return hull_cubic(vec4(p0, 1.0), vec4(p1, 1.0), vec4(p2, 1.0), vec4(p3, 1.0), false);
}
", r"fn quadrature_length_between(h: hull_Hull, degree: u32, start: f32, end: f32) -> f32 {
 if degree <= 1u {
  return math_world_length(hull_cartesian(h, hull_blend(h.p0, h.p5, end)) - hull_cartesian(h, hull_blend(h.p0, h.p5, start)));
 }
 var sum = 0.0;
 for (var panel = floor(start * quadrature_PANELS); panel < end * quadrature_PANELS; panel += 1.0) {
  sum += quadrature_panel_length(h, max(start, panel / quadrature_PANELS), min(end, (panel + 1.0) / quadrature_PANELS));
 }
 return sum;
}
", r"fn quadrature_panel_length(h: hull_Hull, start: f32, end: f32) -> f32 {
 let half = (end - start) / 2.0;
 let middle = start + half;
 let outer = quadrature_speed(h, middle - half * 0.7745967) + quadrature_speed(h, middle + half * 0.7745967);
 return half * (8.0 * quadrature_speed(h, middle) + 5.0 * outer) / 9.0;
}
", r"fn quadrature_speed(h: hull_Hull, t: f32) -> f32 {
 let at = hull_taylor(h, t, 1.0);
 if RATIONALS && h.rational {
  return math_world_length(at.a1.xyz - hull_cartesian(h, at.a0) * at.a1.w) / at.a0.w;
 }
 return math_world_length(at.a1.xyz);
}
", r"fn row(index: u32) -> vec4f {
 return vec4(buffers_data_f32(index), buffers_data_f32(index + 1u), buffers_data_f32(index + 2u), buffers_data_f32(index + 3u));
}
", r"fn store_coefficient(index: u32, h: hull_Hull, point: vec4f) {
 spans[index] = bitcast<vec4u>(vec4(point.xyz, select(1.0, point.w, h.rational)));
}
", r"fn store_hull(at: u32, h: hull_Hull, degree: u32) {
 store_coefficient(at + 1u, h, h.p0);
 store_coefficient(at + 2u, h, select(h.p1, h.p5, degree <= 1u));
 if ORDER > 2u {
  store_coefficient(at + 3u, h, h.p2);
  store_coefficient(at + 4u, h, h.p3);
 }
 if hull_QUINTICS {
  store_coefficient(at + 5u, h, h.p4);
  store_coefficient(at + 6u, h, h.p5);
 }
}
", r"fn window(part: layout_Part, first: u32) -> mat4x3f {
 return mat4x3f(control_point(part, first).xyz, control_point(part, first + 1u).xyz, control_point(part, first + 2u).xyz, control_point(part, first + 3u).xyz);
}
", r"struct hull_Hull {
 p0: vec4f,
 p1: vec4f,
 p2: vec4f,
 p3: vec4f,
 p4: vec4f,
 p5: vec4f,
 quintic: bool,
 rational: bool
}
", r"struct hull_Taylor {
 a0: vec4f,
 a1: vec4f,
 a2: vec4f,
 a3: vec4f,
 a4: vec4f,
 a5: vec4f
}
", r"struct layout_Part {
 origin_high: vec3f,
 color: u32,
 origin_low: vec3f,
 width: f32,
 first_point: u32,
 spans: u32,
 data: u32,
 style: u32,
 flags: u32,
 measure: u32,
 reach: f32,
 extent: f32,
 alpha: f32,
 coat: u32,
 first_span: u32,
 unused: u32
}
", ] };
pub static TESSELLATE_WALK: Shader = Shader { name: "tessellate/walk", buffers: &[("chunk_counts", Access::Read), ("page", Access::Uniform), ("parameters", Access::Write), ("parts", Access::Read), ("patches", Access::Read), ("span_counts", Access::Write), ("spans", Access::Read), ("value_rules", Access::Uniform), ("vertices", Access::Write), ("view", Access::Uniform), ("worst_error", Access::Write)], switches: &["CAMERA", "ORDER", "RATIONALS", "VALUES"], body: &[
r"@group(0) @binding(0) var<storage> chunk_counts: array<layout_ChunkCounts>;
@group(0) @binding(1) var<uniform> page: layout_PageInfo;
@group(0) @binding(2) var<storage, read_write> parameters: array<u32>;
@group(0) @binding(3) var<storage> parts: array<layout_Part>;
@group(0) @binding(4) var<storage> patches: array<vec4u>;
@group(0) @binding(5) var<storage, read_write> span_counts: array<u32>;
@group(0) @binding(6) var<storage> spans: array<vec4u>;
@group(0) @binding(7) var<uniform> value_rules: values_ValueRules;
@group(0) @binding(8) var<storage, read_write> vertices: array<layout_Vertex>;
@group(0) @binding(9) var<uniform> view: layout_ViewUniform;
@group(0) @binding(10) var<storage, read_write> worst_error: atomic<u32>;
", r"@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u) {
 let span = id.x;
 let count = span_counts_count_of(span);
 let counting = page.counting != 0u;
 if !math_has(count, span_counts_COUNT_WALKED) {
  if !counting && math_has(count, span_counts_COUNT_VISIBLE) {
   report_thinning(span, count);
  }
  return;
 }
 let found = placement_patch_of(span);
 let pieces = max(found.pieces, 1u);
 var plan = Plan(false, true, 0u, 0u, 0u, false);
 loop {
  let totals = walk(span, found, plan);
  if counting {
   span_counts[span] = counted(span, count, found, totals);
  }
  if counting || plan.writes {
   return;
  }
  let range = span_counts_vertex_range(span, count);
  let segments = pieces + range.extra;
  if segments >= totals.leaves {
   plan = Plan(true, true, segments - totals.leaves, totals.segments - totals.leaves, range.first, range.ends);
  }
  else {
   plan = Plan(true, false, range.extra, pieces, range.first, range.ends);
  }
 }
}
", r"const DEEPEST = 22u;
", r"const MOST_HALVINGS = 1024u;
", r"const differencing_LONGEST_RUN = 16u;
", r"const hull_QUINTICS = ORDER == 6u;
", r"const hull_SPAN_STRIDE = ORDER + 1u;
", r"const math_FIXED_ONE = 4294967296.0;
", r"const math_HUGE = 1e30;
", r"const screen_span_MOST_EVEN_STEPS = 32.0;
", r"const screen_span_MOST_STEPS = 8192.0;
", r"const span_counts_COUNT_CULLED = 1u << 27u;
", r"const span_counts_COUNT_EXTRA = 65535u;
", r"const span_counts_COUNT_JOINS = 1u << 28u;
", r"const span_counts_COUNT_MINIMUM = 67043328u;
", r"const span_counts_COUNT_STOPS_SHORT = 1u << 29u;
", r"const span_counts_COUNT_VISIBLE = 1u << 26u;
", r"const span_counts_COUNT_WALKED = 1u << 30u;
", r"fn counted(span: u32, count: u32, found: placement_Patch, totals: Totals) -> u32 {
 if found.found && found.pieces == 0u {
  return select(span_counts_COUNT_CULLED, 0u, math_has(spans[span * hull_SPAN_STRIDE].x, VERTEX_GHOST));
 }
 let pieces = max(found.pieces, 1u);
 var packed = count | span_counts_pack_count(pieces + totals.gaps, min(totals.segments - pieces, span_counts_COUNT_EXTRA));
 if found.found {
  packed &= ~select(0u, span_counts_COUNT_JOINS, math_has(patches[found.first].w, PIECE_GAP_PRECEDES));
  packed |= select(0u, span_counts_COUNT_STOPS_SHORT, math_has(patches[found.first + (pieces - 1u) * PIECE_STRIDE].w, PIECE_GAP_FOLLOWS));
 }
 return packed;
}
", r"fn differencing_emit_end(h: hull_Hull, writer: differencing_VertexWriter, index: u32, parameter: u32) {
 differencing_store_vertex(writer, index, hull_cartesian(h, h.p5) + writer.shift, writer.flags | VERTEX_LAST, parameter);
}
", r"fn differencing_emit_steps(h: hull_Hull, writer: differencing_VertexWriter, steps: span_counts_Steps, slices: vec2u, first: u32, corner: u32) {
 let ill_conditioned = (hull_QUINTICS && h.quintic) || (RATIONALS && h.rational);
 let run = select(differencing_LONGEST_RUN, clamp(steps.count / 4u, 1u, differencing_LONGEST_RUN), ill_conditioned);
 var begin = slices.x * EMIT_SLICE;
 while (begin < steps.count) {
  let a = hull_taylor(h, steps.start + f32(begin) * steps.step, steps.step);
  var moved = vec4(0.0);
  var d1 = a.a1 + (a.a2 + (a.a3 + (a.a4 + a.a5)));
  var d2 = 2.0 * a.a2 + (6.0 * a.a3 + (14.0 * a.a4 + 30.0 * a.a5));
  var d3 = 6.0 * a.a3 + (36.0 * a.a4 + 150.0 * a.a5);
  var d4 = 24.0 * a.a4 + 240.0 * a.a5;
  let d5 = 120.0 * a.a5;
  let slice_end = (begin / EMIT_SLICE + 1u) * EMIT_SLICE;
  let end = min(begin + run, min(slice_end, steps.count));
  for (var i = begin; i < end; i++) {
   let parameter = writer.t_first + u32((steps.start + f32(i) * steps.step) * writer.t_scale);
   differencing_store_vertex(writer, first + i, hull_cartesian(h, a.a0 + moved) + writer.shift, writer.flags | select(0u, corner, i == 0u), parameter);
   moved += d1;
   d1 += d2;
   d2 += d3;
   if hull_QUINTICS {
    d3 += d4;
    d4 += d5;
   }
  }
  begin = end + select(0u, (slices.y - 1u) * EMIT_SLICE, end == slice_end);
 }
}
", r"fn differencing_store_vertex(writer: differencing_VertexWriter, index: u32, position: vec3f, vertex_flags: u32, parameter: u32) {
 let slot = index - writer.first_stored;
 if slot < writer.stored {
  vertices[slot] = layout_Vertex(position, vertex_flags);
  parameters[slot] = parameter;
 }
}
", r"fn differencing_vertex_writer(vertex_flags: u32, shift: vec3f) -> differencing_VertexWriter {
 let moved = select(shift, vec3(0.0), math_has(view.flags, VIEW_LOCAL));
 return differencing_VertexWriter(vertex_flags & ~VERTEX_RATIONAL, moved, 0u, math_FIXED_ONE, page.first_stored, page.stored);
}
", r"fn hull_blend(a: vec4f, b: vec4f, t: f32) -> vec4f {
 return a * (1.0 - t) + b * t;
}
", r"fn hull_cartesian(h: hull_Hull, point: vec4f) -> vec3f {
 if RATIONALS && h.rational {
  return point.xyz / point.w;
 }
 return point.xyz;
}
", r"fn hull_coefficient(index: u32) -> vec4f {
 let point = bitcast<vec4f>(spans[index]);
 return select(vec4(point.xyz, 1.0), point, RATIONALS);
}
", r"fn hull_cubic(p0: vec4f, p1: vec4f, p2: vec4f, p3: vec4f, rational: bool) -> hull_Hull {
 return hull_Hull(p0, p1, p2, p3, p3, p3, false, rational);
}
", r"fn hull_load_hull(span: u32, degree: u32) -> hull_Hull {
 let at = span * hull_SPAN_STRIDE;
 let rational = RATIONALS && math_has(spans[at].x, VERTEX_RATIONAL);
 let p0 = hull_coefficient(at + 1u);
 let p1 = hull_coefficient(at + 2u);
 if ORDER == 2u || degree <= 1u {
  return hull_straight(p0, p1, rational);
 }
 let p2 = hull_coefficient(at + 3u);
 let p3 = hull_coefficient(at + 4u);
 if hull_QUINTICS && degree > 3u {
  return hull_Hull(p0, p1, p2, p3, hull_coefficient(at + 5u), hull_coefficient(at + 6u), true, rational);
 }
 return hull_cubic(p0, p1, p2, p3, rational);
}
", r"fn hull_straight(start: vec4f, end: vec4f, rational: bool) -> hull_Hull {
 return hull_cubic(start, start + (end - start) / 3.0, end - (end - start) / 3.0, end, rational);
}
", r"fn hull_taylor(h: hull_Hull, t: f32, step: f32) -> hull_Taylor {
 let square = step * step;
 var c = h;
 var out: hull_Taylor;
 var factors = vec3(3.0, 3.0, 1.0);
 if hull_QUINTICS && h.quintic {
  let q0 = hull_blend(h.p0, h.p1, t);
  let q1 = hull_blend(h.p1, h.p2, t);
  let q2 = hull_blend(h.p2, h.p3, t);
  let q3 = hull_blend(h.p3, h.p4, t);
  let q4 = hull_blend(h.p4, h.p5, t);
  out.a5 = ((h.p5 - h.p0) - 5.0 * (h.p4 - h.p1) + 10.0 * (h.p3 - h.p2)) * (square * square * step);
  out.a4 = ((q4 - q2) + (q0 - q2) - 4.0 * ((q3 - q2) + (q1 - q2))) * (5.0 * square * square);
  c = hull_cubic(hull_blend(q0, q1, t), hull_blend(q1, q2, t), hull_blend(q2, q3, t), hull_blend(q3, q4, t), h.rational);
  factors = vec3(5.0, 10.0, 10.0);
 }
 let r0 = hull_blend(c.p0, c.p1, t);
 let r1 = hull_blend(c.p1, c.p2, t);
 let r2 = hull_blend(c.p2, c.p3, t);
 let s0 = hull_blend(r0, r1, t);
 let s1 = hull_blend(r1, r2, t);
 out.a3 = ((c.p3 - c.p0) - 3.0 * (c.p2 - c.p1)) * (factors.z * square * step);
 out.a2 = ((r2 - r1) - (r1 - r0)) * (factors.y * square);
 out.a1 = (s1 - s0) * (factors.x * step);
 out.a0 = hull_blend(s0, s1, t);
 return out;
}
", r"fn math_field(bits: u32, mask: u32) -> u32 {
 return (bits & mask) >> countTrailingZeros(mask);
}
", r"fn math_has(bits: u32, flag: u32) -> bool {
 return (bits & flag) != 0u;
}
", r"fn math_multiply_high(a: u32, b: u32) -> u32 {
 let low = vec2(a, b) & vec2(65535u);
 let high = vec2(a, b) >> vec2(16u);
 let first = high.x * low.y + ((low.x * low.y) >> 16u);
 let second = low.x * high.y + (first & 65535u);
 return high.x * high.y + (first >> 16u) + (second >> 16u);
}
", r"fn placement_patch_of(span: u32) -> placement_Patch {
 var low = 1u;
 var high = patches[0].x + 1u;
 while (low < high) {
  let middle = (low + high) / 2u;
  let entry = patches[middle];
  if entry.x == span {
   return placement_Patch(true, entry.y, entry.z);
  }
  else if entry.x < span {
   low = middle + 1u;
  }
  else {
   high = middle;
  }
 }
 return placement_Patch(false, 0u, 0u);
}
", r"fn placement_piece_hull(at: u32) -> hull_Hull {
 let flags = patches[at].w;
 return hull_Hull(bitcast<vec4f>(patches[at + 3u]), bitcast<vec4f>(patches[at + 4u]), bitcast<vec4f>(patches[at + 5u]), bitcast<vec4f>(patches[at + 6u]), bitcast<vec4f>(patches[at + 7u]), bitcast<vec4f>(patches[at + 8u]), math_has(flags, PIECE_QUINTIC), math_has(flags, PIECE_RATIONAL));
}
", r"fn report_error(projected: screen_span_ScreenSpan, steps: f32, segments: u32) {
 let ratio = steps / f32(segments);
 if !projected.hidden && (ratio > 1.0 || projected.near_eye) {
  let error = view.tolerance + projected.tolerance * (ratio * ratio - 1.0);
  atomicMax(&worst_error, bitcast<u32>(select(min(error, math_HUGE), math_HUGE, projected.near_eye)));
 }
}
", r"fn report_thinning(span: u32, count: u32) {
 let kept = span_counts_vertex_range(span, count).extra;
 if kept < (count & span_counts_COUNT_EXTRA) {
  let part = spans[span * hull_SPAN_STRIDE].x & VERTEX_PART;
  let projected = screen_span_project_span(hull_load_hull(span, math_field(parts[part].spans, SPANS_DEGREE)), vertex_origin_offset(part), screen_span_part_info(part));
  report_error(projected, screen_span_wang_steps(projected), kept + 1u);
 }
}
", r"fn screen_span_include(extremes: ptr<function, screen_span_Extremes>, point: vec4f, weight: f32, margin: vec2f) {
 let c = screen_span_plane_distances(point, weight, margin);
 let before = *extremes;
 *extremes = screen_span_Extremes(screen_span_PlaneDistances(max(before.furthest_in.sides, c.sides), max(before.furthest_in.depth, c.depth)), min(before.furthest_out, screen_span_least(c)), min(before.nearest, point.w / weight), min(before.least_weight, point.w));
}
", r"fn screen_span_least(c: screen_span_PlaneDistances) -> f32 {
 let low = min(min(c.sides.xy, c.sides.zw), c.depth);
 return min(low.x, low.y);
}
", r"fn screen_span_mapped_reach(info: screen_span_PartInfo) -> f32 {
 let per_width = select(0.5, clamp(info.reach / max(info.width, 1e-20), 2.0, 1000000.0), math_has(info.flags, STROKE_ANGULAR));
 return select(0.0, value_rules.widths.y * view.scale_factor * per_width, VALUES);
}
", r"fn screen_span_part_info(index: u32) -> screen_span_PartInfo {
 return screen_span_PartInfo(parts[index].flags, parts[index].reach, parts[index].width, parts[index].extent * ROUNDING);
}
", r"fn screen_span_plane_distances(point: vec4f, weight: f32, margin: vec2f) -> screen_span_PlaneDistances {
 let limit = (view.kept + margin.x) * point.w + margin.y * weight;
 return screen_span_PlaneDistances(limit + vec4(point.xy, -point.xy), vec2(point.z - view.near * weight, view.far * weight - point.z));
}
", r"fn screen_span_project_point(h: hull_Hull, point: vec4f, origin: vec4f) -> vec4f {
 return view.screen_from_view * vec4(point.xyz, 0.0) + origin * screen_span_weight_of(h, point);
}
", r"fn screen_span_project_span(h: hull_Hull, shift: vec3f, info: screen_span_PartInfo) -> screen_span_ScreenSpan {
 let world_units = math_has(info.flags, STROKE_WORLD_UNITS);
 let reach = vec2(info.reach * view.scale_factor, info.reach * view.pixels_per_unit);
 let margin = select(vec2(reach.x, 0.0), vec2(0.0, reach.y), world_units) + vec2(SOFT_EDGE + screen_span_mapped_reach(info), 0.0);
 let origin = view.screen_from_view * vec4(select(vec3(0.0), shift, CAMERA), 1.0);
 let p3 = screen_span_project_point(h, h.p3, origin);
 var s = hull_cubic(screen_span_project_point(h, h.p0, origin), screen_span_project_point(h, h.p1, origin), screen_span_project_point(h, h.p2, origin), p3, h.rational);
 var extremes = screen_span_Extremes(screen_span_PlaneDistances(vec4(-math_HUGE), vec2(-math_HUGE)), math_HUGE, math_HUGE, math_HUGE);
 screen_span_include(&extremes, s.p0, screen_span_weight_of(h, h.p0), margin);
 screen_span_include(&extremes, s.p1, screen_span_weight_of(h, h.p1), margin);
 screen_span_include(&extremes, s.p2, screen_span_weight_of(h, h.p2), margin);
 screen_span_include(&extremes, s.p3, screen_span_weight_of(h, h.p3), margin);
 if hull_QUINTICS {
  s = hull_Hull(s.p0, s.p1, s.p2, s.p3, screen_span_project_point(h, h.p4, origin), screen_span_project_point(h, h.p5, origin), h.quintic, h.rational);
  screen_span_include(&extremes, s.p4, screen_span_weight_of(h, h.p4), margin);
  screen_span_include(&extremes, s.p5, screen_span_weight_of(h, h.p5), margin);
 }
 var out: screen_span_ScreenSpan;
 let perspective = RATIONALS && math_has(view.flags, VIEW_PERSPECTIVE);
 out.hidden = CAMERA && screen_span_least(extremes.furthest_in) < 0.0;
 out.inside = !CAMERA || extremes.furthest_out >= 0.0;
 out.near_eye = perspective && extremes.nearest < 0.5 * view.near;
 out.weighted = perspective || (RATIONALS && h.rational);
 let scale = view.pixels_per_unit / select(1.0, max(extremes.nearest, view.near), perspective);
 out.tolerance = max(view.tolerance - info.rounding * scale, 0.5 * view.tolerance);
 if CAMERA && math_has(info.flags, STROKE_ANGULAR | STROKE_ARROW_START | STROKE_ARROW_END) {
  let head_width = select(0.0, HEAD_SHARE * info.reach, math_has(info.flags, STROKE_ARROW_START | STROKE_ARROW_END));
  let width = max(select(0.0, info.width, math_has(info.flags, STROKE_ANGULAR)), head_width);
  out.tolerance /= clamp(width * select(view.scale_factor, scale, world_units) / 3.0, 1.0, 16.0);
 }
 let least_weight = max(extremes.least_weight, 1e-20);
 let first = select(s.p0.xyz, s.p0.xyz / max(s.p0.w, least_weight), RATIONALS);
 out.screen = hull_Hull(screen_span_rebased(s.p0, first, least_weight), screen_span_rebased(s.p1, first, least_weight), screen_span_rebased(s.p2, first, least_weight), screen_span_rebased(s.p3, first, least_weight), screen_span_rebased(s.p4, first, least_weight), screen_span_rebased(s.p5, first, least_weight), h.quintic, out.weighted);
 return out;
}
", r"fn screen_span_rebased(point: vec4f, first: vec3f, least_weight: f32) -> vec4f {
 let moved = select(vec4(point.xyz - first, 1.0), vec4(point.xyz - first * point.w, point.w) / least_weight, RATIONALS);
 return vec4(moved.xy, select(moved.z, 0.0, CAMERA), moved.w);
}
", r"fn screen_span_second_difference(a: vec4f, b: vec4f, c: vec4f, ball: vec4f) -> f32 {
 let second = (a - b) + (c - b);
 return length(second.xyz - ball.xyz * second.w) + ball.w * abs(second.w);
}
", r"fn screen_span_wang_steps(projected: screen_span_ScreenSpan) -> f32 {
 let s = projected.screen;
 var ball = vec4(0.0);
 if RATIONALS && projected.weighted {
  let p = array(hull_cartesian(s, s.p1), hull_cartesian(s, s.p2), hull_cartesian(s, s.p3), hull_cartesian(s, s.p4), hull_cartesian(s, s.p5));
  let low = min(min(min(p[0], p[1]), min(p[2], p[3])), min(p[4], vec3(0.0)));
  let high = max(max(max(p[0], p[1]), max(p[2], p[3])), max(p[4], vec3(0.0)));
  ball = vec4(high + low, distance(high, low)) / 2.0;
 }
 var most = max(screen_span_second_difference(s.p0, s.p1, s.p2, ball), screen_span_second_difference(s.p1, s.p2, s.p3, ball));
 var factor = 6.0;
 if hull_QUINTICS && s.quintic {
  most = max(most, max(screen_span_second_difference(s.p2, s.p3, s.p4, ball), screen_span_second_difference(s.p3, s.p4, s.p5, ball)));
  factor = 20.0;
 }
 return sqrt(factor * most / (8.0 * projected.tolerance));
}
", r"fn screen_span_wants_halving(projected: screen_span_ScreenSpan, steps: f32) -> bool {
 return projected.near_eye || (steps > screen_span_MOST_EVEN_STEPS && (projected.weighted || !projected.inside));
}
", r"fn screen_span_weight_of(h: hull_Hull, point: vec4f) -> f32 {
 return select(1.0, point.w, RATIONALS && h.rational);
}
", r"fn screen_span_whole_steps(steps: f32) -> u32 {
 return clamp(u32(ceil(min(steps, screen_span_MOST_STEPS))), 1u, u32(screen_span_MOST_STEPS));
}
", r"fn section(h: hull_Hull, start: f32, width: f32) -> hull_Hull {
 let a = hull_taylor(h, start, width);
 if hull_QUINTICS && h.quintic {
  return hull_Hull(a.a0, a.a0 + 0.2 * a.a1, a.a0 + (0.4 * a.a1 + 0.1 * a.a2), a.a0 + (0.6 * a.a1 + 0.3 * a.a2 + 0.1 * a.a3), a.a0 + (0.8 * a.a1 + 0.6 * a.a2 + 0.4 * a.a3 + 0.2 * a.a4), a.a0 + (a.a1 + a.a2 + a.a3 + a.a4 + a.a5), true, h.rational);
 }
 return hull_cubic(a.a0, a.a0 + a.a1 / 3.0, a.a0 + (2.0 * a.a1 + a.a2) / 3.0, a.a0 + (a.a1 + a.a2 + a.a3), h.rational);
}
", r"fn span_counts_block_at(block: u32) -> u32 {
 return 3u * page.span_count + BLOCK_WORDS * block;
}
", r"fn span_counts_count_of(span: u32) -> u32 {
 return select(0u, span_counts[min(span, page.span_count - 1u)], span < page.span_count);
}
", r"fn span_counts_ends_strip(count: u32, next: u32) -> bool {
 return math_has(count, span_counts_COUNT_VISIBLE) && (math_has(count, span_counts_COUNT_STOPS_SHORT) || !math_has(next, span_counts_COUNT_JOINS));
}
", r"fn span_counts_offsets_at(span: u32) -> u32 {
 return page.span_count + 2u * span;
}
", r"fn span_counts_pack_count(minimum: u32, extra: u32) -> u32 {
 return span_counts_COUNT_VISIBLE | (minimum << countTrailingZeros(span_counts_COUNT_MINIMUM)) | extra;
}
", r"fn span_counts_scale_by_share(extra: u32, share: u32) -> u32 {
 return select(math_multiply_high(extra, share), extra, share == WHOLE_SHARE);
}
", r"fn span_counts_vertex_range(span: u32, count: u32) -> span_counts_VertexRange {
 let own = span_counts_offsets_at(span);
 let block = span_counts_block_at(span / SCAN_BLOCK);
 let before = vec2(span_counts[own], span_counts[own + 1u]) + vec2(span_counts[block], span_counts[block + 1u]);
 let share = chunk_counts[page.chunk].share;
 let kept = span_counts_scale_by_share(before.y, share);
 let extra = span_counts_scale_by_share(before.y + (count & span_counts_COUNT_EXTRA), share) - kept;
 return span_counts_VertexRange(before.x + kept, extra, span_counts_ends_strip(count, span_counts_count_of(span + 1u)));
}
", r"fn spare_after(plan: Plan, asked: u32) -> u32 {
 return select(min(asked, plan.asked) * plan.spare / max(plan.asked, 1u), min(asked, plan.spare), plan.spare == plan.asked);
}
", r"fn vertex_origin_offset(index: u32) -> vec3f {
 return vertex_part_origin_from(index, view.origin_high, view.origin_low);
}
", r"fn vertex_part_origin_from(index: u32, high: vec3f, low: vec3f) -> vec3f {
 return (parts[index].origin_high - high) * view.one + (parts[index].origin_low - low);
}
", r"fn walk(span: u32, found: placement_Patch, plan: Plan) -> Totals {
 let header = spans[span * hull_SPAN_STRIDE].xy;
 let part = header.x & VERTEX_PART;
 let degree = math_field(parts[part].spans, SPANS_DEGREE);
 var info = screen_span_part_info(part);
 var h = hull_load_hull(span, degree);
 var shift = vertex_origin_offset(part);
 var writer = differencing_vertex_writer(header.x, shift);
 var totals: Totals;
 var asked = 0u;
 var halvings = 0u;
 let pieces = select(1u, found.pieces, found.found);
 for (var piece = 0u; piece < pieces; piece++) {
  var gap_follows = false;
  var t_last = LAST_PARAMETER;
  if found.found {
   let at = found.first + piece * PIECE_STRIDE;
   h = placement_piece_hull(at);
   shift = bitcast<vec3f>(patches[at].xyz);
   t_last = patches[at + 1u].y;
   let t_first = patches[at + 1u].x;
   writer = differencing_VertexWriter(writer.flags | VERTEX_PATCHED, shift, t_first, f32(t_last - t_first), writer.first_stored, writer.stored);
   info.rounding = bitcast<f32>(patches[at + 1u].w);
   gap_follows = math_has(patches[at].w, PIECE_GAP_FOLLOWS) && piece + 1u < pieces;
  }
  var node = 1u;
  loop {
   let depth = firstLeadingBit(node);
   let width = 1.0 / f32(1u << depth);
   let start = f32(node - (1u << depth)) * width;
   var projected = screen_span_project_span(section(h, start, width), shift, info);
   projected.hidden = projected.hidden || degree <= 1u;
   let steps = select(screen_span_wang_steps(projected), 0.0, projected.hidden);
   if plan.halves && !projected.hidden && screen_span_wants_halving(projected, steps) && depth < DEEPEST && halvings < MOST_HALVINGS {
    node *= 2u;
    halvings++;
    continue;
   }
   var segments = select(screen_span_whole_steps(steps), 1u, projected.near_eye);
   if plan.writes {
    let before = spare_after(plan, asked);
    asked += select(1u, segments - 1u, plan.halves);
    segments = 1u + spare_after(plan, asked) - before;
    let at_start = totals.leaves == 0u && writer.t_first == 0u && (header.y & (header.y - 1u)) == 0u;
    let first = plan.first + totals.segments + totals.gaps;
    differencing_emit_steps(h, writer, span_counts_Steps(start, width / f32(segments), segments), vec2(0u, 1u), first, select(0u, VERTEX_CORNER, at_start));
    if depth < DEEPEST {
     report_error(projected, steps, segments);
    }
   }
   totals.leaves++;
   totals.segments += segments;
   node >>= countTrailingZeros(~node);
   if node == 0u {
    break;
   }
   node++;
  }
  if plan.writes && (gap_follows || (plan.ends && piece + 1u == pieces)) {
   differencing_emit_end(h, writer, plan.first + totals.segments + totals.gaps, t_last);
  }
  totals.gaps += u32(gap_follows);
 }
 return totals;
}
", r"struct Plan {
 writes: bool,
 halves: bool,
 spare: u32,
 asked: u32,
 first: u32,
 ends: bool
}
", r"struct Totals {
 leaves: u32,
 segments: u32,
 gaps: u32
}
", r"struct differencing_VertexWriter {
 flags: u32,
 shift: vec3f,
 t_first: u32,
 t_scale: f32,
 first_stored: u32,
 stored: u32
}
", r"struct hull_Hull {
 p0: vec4f,
 p1: vec4f,
 p2: vec4f,
 p3: vec4f,
 p4: vec4f,
 p5: vec4f,
 quintic: bool,
 rational: bool
}
", r"struct hull_Taylor {
 a0: vec4f,
 a1: vec4f,
 a2: vec4f,
 a3: vec4f,
 a4: vec4f,
 a5: vec4f
}
", r"struct layout_ChunkCounts {
 capacity: u32,
 minimum: u32,
 extra: u32,
 culled: u32,
 longest: u32,
 walked: u32,
 share: u32,
 total: u32
}
", r"struct layout_PageInfo {
 chunk: u32,
 span_count: u32,
 first_stored: u32,
 stored: u32,
 first_drawn: u32,
 drawn: u32,
 counting: u32,
 is_direct: u32
}
", r"struct layout_Part {
 origin_high: vec3f,
 color: u32,
 origin_low: vec3f,
 width: f32,
 first_point: u32,
 spans: u32,
 data: u32,
 style: u32,
 flags: u32,
 measure: u32,
 reach: f32,
 extent: f32,
 alpha: f32,
 coat: u32,
 first_span: u32,
 unused: u32
}
", r"struct layout_Vertex {
 position: vec3f,
 flags: u32
}
", r"struct layout_ViewUniform {
 screen_from_view: mat4x4f,
 clip_z: vec4f,
 origin_high: vec3f,
 one: f32,
 origin_low: vec3f,
 tolerance: f32,
 half_size: vec2f,
 centre: vec2f,
 near: f32,
 far: f32,
 pixels_per_unit: f32,
 scale_factor: f32,
 segments: u32,
 flags: u32,
 automatic_color: u32,
 chunk_count: u32,
 depth_bias: f32,
 depth_tie: f32,
 budget: f32,
 depth_unit: f32,
 kept: vec4f
}
", r"struct placement_Patch {
 found: bool,
 first: u32,
 pieces: u32
}
", r"struct screen_span_Extremes {
 furthest_in: screen_span_PlaneDistances,
 furthest_out: f32,
 nearest: f32,
 least_weight: f32
}
", r"struct screen_span_PartInfo {
 flags: u32,
 reach: f32,
 width: f32,
 rounding: f32
}
", r"struct screen_span_PlaneDistances {
 sides: vec4f,
 depth: vec2f
}
", r"struct screen_span_ScreenSpan {
 hidden: bool,
 near_eye: bool,
 inside: bool,
 weighted: bool,
 screen: hull_Hull,
 tolerance: f32
}
", r"struct span_counts_Steps {
 start: f32,
 step: f32,
 count: u32
}
", r"struct span_counts_VertexRange {
 first: u32,
 extra: u32,
 ends: bool
}
", r"struct values_ValueRule {
 normal: vec3f,
 channel: u32,
 zero: f32,
 gain: f32,
 base: f32,
 fineness: f32
}
", r"struct values_ValueRules {
 axis_fineness: vec3f,
 channels: u32,
 widths: vec2f,
 count: u32,
 unused: u32,
 rules: array<values_ValueRule, MOST_RULES>
}
", ] };
pub static TRIANGLES_LINES: Shader = Shader { name: "triangles/lines", buffers: &[("arc_lengths", Access::Read), ("data", Access::Read), ("page", Access::Uniform), ("parts", Access::Read), ("vertices", Access::Read), ("view", Access::Uniform)], switches: &["DEPTH_ONLY", "DIRECT", "LINEAR_OUTPUT"], body: &[
r"@group(0) @binding(0) var<storage> arc_lengths: array<layout_SegmentArcLength>;
@group(0) @binding(1) var<storage> data: array<u32>;
@group(0) @binding(2) var<uniform> page: layout_PageInfo;
@group(0) @binding(3) var<storage> parts: array<layout_Part>;
@group(0) @binding(4) var<storage> vertices: array<layout_Vertex>;
@group(0) @binding(5) var<uniform> view: layout_ViewUniform;
", r"@fragment
fn fragment_main(in: Varyings) -> @location(0) vec4f {
 return paint_output_color(in.color, 1.0);
}
", r"@vertex
fn vertex_main(@builtin(vertex_index) index: u32) -> Varyings {
 let slot = segment_slot_of_drawn(index / 2u);
 let start = vertex_vertex_at(slot);
 let part = start.flags & VERTEX_PART;
 let flags = parts[part].flags;
 if math_has(start.flags, VERTEX_LAST | VERTEX_GHOST) || math_has(flags, STROKE_CROSSES) || (DEPTH_ONLY && !math_has(flags, STROKE_OPAQUE)) {
  return Varyings(depth_NOWHERE, vec4(0.0));
 }
 let end = vertex_vertex_at(slot + 1u).position;
 let segment = segment_clipped(segment_on_screen(start.position), segment_on_screen(end), part);
 let z = depth_biased(segment_depths(segment, start.position, end), segment.w, 0.0);
 let at_end = math_has(index, 1u);
 let position = depth_clip_position(select(segment.a, segment.b, at_end), select(z.x, z.y, at_end));
 return Varyings(select(depth_NOWHERE, position, segment.shown), paint_color_at(slot, select(segment.kept.x, segment.kept.y, at_end)));
}
", r"const depth_NOWHERE = vec4(0.0, 0.0, 0.5, 1.0);
", r"fn depth_biased(depth: vec2f, w: vec2f, margin: f32) -> vec2f {
 let ties = margin > 0.0 || abs(depth.x - depth.y) <= abs(4.0 * view.depth_tie * depth.x);
 let nearer = view.depth_tie * depth + sign(view.depth_tie) * margin;
 let moved = depth + view.depth_bias / w + select(vec2(0.0), nearer, ties && !DEPTH_ONLY);
 return select(moved, saturate(moved), abs(depth - 0.5) < vec2(0.50001));
}
", r"fn depth_clip_position(pixel: vec2f, depth: f32) -> vec4f {
 return vec4(pixel / view.half_size, depth, 1.0);
}
", r"fn math_field(bits: u32, mask: u32) -> u32 {
 return (bits & mask) >> countTrailingZeros(mask);
}
", r"fn math_has(bits: u32, flag: u32) -> bool {
 return (bits & flag) != 0u;
}
", r"fn math_largest(v: vec3f) -> f32 {
 return max(v.x, max(v.y, v.z));
}
", r"fn math_world_length(v: vec3f) -> f32 {
 let scale = max(math_largest(abs(v)), 1e-37);
 return length(v / scale) * scale;
}
", r"fn paint_color_at(slot: u32, fraction: f32) -> vec4f {
 let vertex = vertex_vertex_at(slot);
 let part = vertex.flags & VERTEX_PART;
 let style = parts[part].style;
 if data[style + STYLE_COLOR_COUNT] != 0u {
  let color = stops_gradient_at(style, mix(arc_lengths[slot].t.x, arc_lengths[slot].t.y, fraction));
  return vec4(color.rgb, color.a * parts[part].alpha);
 }
 let end = vertex_vertex_at(slot + 1u);
 var delta = end.position - vertex.position;
 let smooth_span = math_field(parts[part].spans, SPANS_DEGREE) > 1u;
 if math_has(parts[part].flags, STROKE_BY_DIRECTION) && smooth_span {
  let before = vertex_vertex_at(max(slot, 1u) - 1u);
  let after = select(vertex_vertex_at(slot + 2u).position - end.position, delta, math_has(end.flags, VERTEX_LAST));
  let other = select(select(vertex.position - before.position, delta, math_has(before.flags, VERTEX_LAST)), after, fraction > 0.5);
  delta /= max(math_world_length(delta), 1e-37);
  let alike = other / max(math_world_length(other), 1e-37) * select(1.0, -1.0, dot(delta, other) < 0.0);
  delta = mix(delta, alike, abs(fraction - 0.5));
 }
 return unpack4x8unorm(paint_plain_color(part, parts[part].flags, delta));
}
", r"fn paint_output_color(color: vec4f, coverage: f32) -> vec4f {
 return vec4(stops_output_light(color.rgb), 1.0) * (color.a * coverage);
}
", r"fn paint_plain_color(part: u32, flags: u32, delta: vec3f) -> u32 {
 let color = parts[part].color;
 var tint = select(color, view.automatic_color, math_has(flags, STROKE_AUTOMATIC_COLOR));
 if math_has(flags, STROKE_BY_DIRECTION) {
  let size = math_world_length(delta);
  tint = pack4x8unorm(vec4(select(abs(delta) / size, vec3(0.577), size == 0.0), 0.0));
 }
 return (tint & 16777215u) | (color & 4278190080u);
}
", r"fn segment_clip_range(kept: vec2f, at_start: vec2f, at_end: vec2f) -> vec2f {
 let crossing = at_start / select(at_start - at_end, vec2(-1e-30), at_start == at_end);
 let outside = max(at_start, at_end) < vec2(0.0);
 let entering = select(select(vec2(0.0), crossing, at_start < vec2(0.0)), vec2(2.0), outside);
 let leaving = select(vec2(1.0), crossing, at_end < vec2(0.0));
 return vec2(max(kept.x, max(entering.x, entering.y)), min(kept.y, min(leaving.x, leaving.y)));
}
", r"fn segment_clipped(start: vec4f, end: vec4f, part: u32) -> segment_ClippedSegment {
 return segment_clipped_within(start, end, part, vec2(0.0, 1.0), 0.0);
}
", r"fn segment_clipped_within(start: vec4f, end: vec4f, part: u32, range: vec2f, mapped_width: f32) -> segment_ClippedSegment {
 let guard = 2.0 * view.half_size + 64.0 + mapped_width * view.scale_factor;
 let beyond = max(abs(start.xy) - guard * start.w, abs(end.xy) - guard * end.w);
 let depth = vec4(start.z - view.near, view.far - start.z, end.z - view.near, view.far - end.z);
 var a = start;
 var b = end;
 var kept = range;
 if any(beyond > vec2(0.0)) || any(depth < vec4(0.0)) || any(range != vec2(0.0, 1.0)) {
  let reach = 2.0 * parts[part].reach;
  let world_units = math_has(parts[part].flags, STROKE_WORLD_UNITS);
  let margin = select(vec2(reach * view.scale_factor, 0.0), vec2(0.0, reach * view.pixels_per_unit), world_units);
  let start_limit = (guard + margin.x) * start.w + margin.y;
  let end_limit = (guard + margin.x) * end.w + margin.y;
  kept = segment_clip_range(kept, depth.xy, depth.zw);
  kept = segment_clip_range(kept, start_limit - start.xy, end_limit - end.xy);
  kept = segment_clip_range(kept, start_limit + start.xy, end_limit + end.xy);
  a = start + (end - start) * kept.x;
  b = end + (start - end) * (1.0 - kept.y);
 }
 let w = max(vec2(a.w, b.w), vec2(0.5));
 return segment_ClippedSegment(a.xy / w.x, b.xy / w.y, w, kept, kept.x < kept.y);
}
", r"fn segment_depths(segment: segment_ClippedSegment, start: vec3f, end: vec3f) -> vec2f {
 let z = vec2(dot(view.clip_z, vec4(start, 1.0)), dot(view.clip_z, vec4(end, 1.0)));
 return (z.x + (z.y - z.x) * segment.kept) / segment.w;
}
", r"fn segment_on_screen(position: vec3f) -> vec4f {
 return view.screen_from_view * vec4(position, 1.0);
}
", r"fn segment_slot_of_drawn(index: u32) -> u32 {
 return index + page.first_drawn - page.first_stored;
}
", r"fn stops_gradient_at(style: u32, t: f32) -> vec4f {
 let stop = stops_stop_at(style + STYLE_LISTS, data[style + STYLE_COLOR_COUNT], t);
 return mix(unpack4x8unorm(data[stop.at]), unpack4x8unorm(data[stop.at + 1u]), stop.share);
}
", r"fn stops_output_light(color: vec3f) -> vec3f {
 if LINEAR_OUTPUT {
  return select(pow((color + 0.055) / 1.055, vec3(2.4)), color / 12.92, color <= vec3(0.04045));
 }
 return color;
}
", r"fn stops_stop_at(first: u32, count: u32, t: f32) -> stops_Stop {
 let position = saturate(t) * f32(count - 1u);
 let index = min(u32(position), count - 2u);
 return stops_Stop(first + index, position - f32(index));
}
", r"fn vertex_origin_offset(index: u32) -> vec3f {
 return vertex_part_origin_from(index, view.origin_high, view.origin_low);
}
", r"fn vertex_part_origin_from(index: u32, high: vec3f, low: vec3f) -> vec3f {
 return (parts[index].origin_high - high) * view.one + (parts[index].origin_low - low);
}
", r"fn vertex_vertex_at(slot: u32) -> layout_Vertex {
 var vertex = vertices[slot];
 if DIRECT {
  vertex.position += vertex_origin_offset(vertex.flags & VERTEX_PART);
 }
 return vertex;
}
", r"struct Varyings {
 @builtin(position) @invariant
 position: vec4f,
 @location(0)
 color: vec4f
}
", r"struct layout_PageInfo {
 chunk: u32,
 span_count: u32,
 first_stored: u32,
 stored: u32,
 first_drawn: u32,
 drawn: u32,
 counting: u32,
 is_direct: u32
}
", r"struct layout_Part {
 origin_high: vec3f,
 color: u32,
 origin_low: vec3f,
 width: f32,
 first_point: u32,
 spans: u32,
 data: u32,
 style: u32,
 flags: u32,
 measure: u32,
 reach: f32,
 extent: f32,
 alpha: f32,
 coat: u32,
 first_span: u32,
 unused: u32
}
", r"struct layout_SegmentArcLength {
 phase: f32,
 from_start: f32,
 to_end: f32,
 length: f32,
 t: vec2f
}
", r"struct layout_Vertex {
 position: vec3f,
 flags: u32
}
", r"struct layout_ViewUniform {
 screen_from_view: mat4x4f,
 clip_z: vec4f,
 origin_high: vec3f,
 one: f32,
 origin_low: vec3f,
 tolerance: f32,
 half_size: vec2f,
 centre: vec2f,
 near: f32,
 far: f32,
 pixels_per_unit: f32,
 scale_factor: f32,
 segments: u32,
 flags: u32,
 automatic_color: u32,
 chunk_count: u32,
 depth_bias: f32,
 depth_tie: f32,
 budget: f32,
 depth_unit: f32,
 kept: vec4f
}
", r"struct segment_ClippedSegment {
 a: vec2f,
 b: vec2f,
 w: vec2f,
 kept: vec2f,
 shown: bool
}
", r"struct stops_Stop {
 at: u32,
 share: f32
}
", ] };
pub static TRIANGLES_STROKE: Shader = Shader { name: "triangles/stroke", buffers: &[("arc_lengths", Access::Read), ("chunk_counts", Access::Read), ("data", Access::Read), ("page", Access::Uniform), ("parts", Access::Read), ("vertices", Access::Read), ("view", Access::Uniform)], switches: &["CROSSES", "CROSSES_ONLY", "DEPTH_ONLY", "DIRECT", "LINEAR_OUTPUT", "MARKS", "MEASURED", "MULTISAMPLED"], body: &[
r"@group(0) @binding(0) var<storage> arc_lengths: array<layout_SegmentArcLength>;
@group(0) @binding(1) var<storage> chunk_counts: array<layout_ChunkCounts>;
@group(0) @binding(2) var<storage> data: array<u32>;
@group(0) @binding(3) var<uniform> page: layout_PageInfo;
@group(0) @binding(4) var<storage> parts: array<layout_Part>;
@group(0) @binding(5) var<storage> vertices: array<layout_Vertex>;
@group(0) @binding(6) var<uniform> view: layout_ViewUniform;
", r"@fragment
fn fragment_main(in: Varyings) -> @location(0) vec4f {
 let pixel = (in.position.xy - view.centre) * vec2(1.0, -1.0);
 let sizes = bitcast<vec2f>(in.style.xy);
 let slot = in.style.z;
 var color = unpack4x8unorm(in.style.z);
 var coverage: f32;
 if MARKS || (CROSSES && math_has(in.style.w, STROKE_CROSSES)) {
  coverage = coverage_cross_coverage(pixel - in.ends.xy, sizes.x, sizes.y);
 }
 else {
  let coords = segment_coords(in.ends, pixel);
  var half_width = mix(sizes.x, sizes.y, coords.share);
  if MEASURED && math_has(in.style.w, STROKE_VARIES) {
   let start = vertex_vertex_at(slot);
   let part = start.flags & VERTEX_PART;
   let fraction = segment_world_fraction(segment_clipped(segment_on_screen(start.position), segment_on_screen(vertex_vertex_at(slot + 1u).position), part), coords.share);
   half_width *= paint_width_on(slot, part, fraction, math_is_zero(in.ends.zw - in.ends.xy)) / max(parts[part].width, 1e-37);
   color = paint_color_at(slot, fraction);
  }
  coverage = plain_coverage(in, pixel, coords, half_width);
 }
 if DEPTH_ONLY && coverage < 0.998 {
  discard;
 }
 return paint_output_color(color, coverage);
}
", r"@vertex
fn vertex_main(@builtin(vertex_index) index: u32, @builtin(instance_index) instance: u32) -> Varyings {
 let drawn = instance * SEGMENTS_PER_INSTANCE + index / 3u;
 let tip = index % 3u;
 let corner = vec2(2.0 * f32(tip) - 2.0, select(-1.0, 3.0, tip == 1u));
 let slot = segment_slot_of_drawn(drawn);
 let start = vertex_vertex_at(slot);
 let flags = parts[start.flags & VERTEX_PART].flags;
 let wanted = drawn < segment_drawn_count() && !(DEPTH_ONLY && !math_has(flags, STROKE_OPAQUE));
 if wanted && (MARKS || (CROSSES && math_has(flags, STROKE_CROSSES))) {
  return cross_vertex(start, corner);
 }
 else if wanted && !CROSSES_ONLY && !math_has(start.flags, VERTEX_LAST) {
  return segment_vertex(slot, start, flags, corner);
 }
 return Varyings(depth_NOWHERE, vec4(0.0), vec4(0.0), vec4(0u));
}
", r"const COVER_MARGIN = select(0.0, 0.71, MULTISAMPLED) + 0.01;
", r"const KEEPS_END = 2u;
", r"const KEEPS_START = 1u;
", r"const depth_NOWHERE = vec4(0.0, 0.0, 0.5, 1.0);
", r"fn bisector(arriving: vec2f, leaving: vec2f) -> vec2f {
 let sum = arriving + leaving;
 return select(sum, vec2(-arriving.y, arriving.x), dot(sum, sum) < 1e-7);
}
", r"fn buffers_data_f32(index: u32) -> f32 {
 return bitcast<f32>(data[index]);
}
", r"fn coverage_cap_extension(cap: u32, half_width: f32) -> f32 {
 return select(select(half_width * 0.7854, half_width, cap == CAP_SQUARE), 0.0, cap == CAP_BUTT);
}
", r"fn coverage_cross_coverage(offset: vec2f, half_size: f32, half_width: f32) -> f32 {
 let sides = coverage_footprint(vec2(1.0, 0.0));
 let long = vec2(coverage_line_coverage(offset.x, half_size, sides), coverage_line_coverage(offset.y, half_size, sides));
 let thin = vec2(coverage_line_coverage(offset.x, half_width, sides), coverage_line_coverage(offset.y, half_width, sides));
 return saturate(long.x * thin.y + long.y * thin.x - thin.x * thin.y);
}
", r"fn coverage_footprint(direction: vec2f) -> vec2f {
 let sides = abs(direction);
 return vec2(max(sides.x, sides.y), max(min(sides.x, sides.y), 0.001));
}
", r"fn coverage_half_plane_coverage(inside: f32, sides: vec2f) -> f32 {
 let depth = max((sides.x + sides.y) / 2.0 - abs(inside), 0.0);
 let corner = min(depth, sides.y);
 let cut_off = (corner * corner * (0.5 / sides.y) + (depth - corner)) * (1.0 / sides.x);
 return select(cut_off, 1.0 - cut_off, inside > 0.0);
}
", r"fn coverage_is_disc(cap: u32, half_width: f32) -> bool {
 return (cap == CAP_ROUND) & (half_width > 0.5);
}
", r"fn coverage_line_coverage(distance: f32, half_width: f32, sides: vec2f) -> f32 {
 return coverage_slab_coverage(half_width - distance, half_width + distance, sides);
}
", r"fn coverage_slab_coverage(back: f32, ahead: f32, sides: vec2f) -> f32 {
 return max(coverage_half_plane_coverage(back, sides) + coverage_half_plane_coverage(ahead, sides) - 1.0, 0.0);
}
", r"fn cross_vertex(vertex: layout_Vertex, corner: vec2f) -> Varyings {
 let part = vertex.flags & VERTEX_PART;
 let screen = segment_on_screen(vertex.position);
 var out = Varyings(depth_NOWHERE, vec4(0.0), vec4(0.0), vec4(0u));
 let inserted = !MARKS && (vertex.flags & (VERTEX_PATCHED | VERTEX_CORNER | VERTEX_LAST)) == VERTEX_PATCHED;
 if screen.z < view.near || screen.z > view.far || inserted || math_has(vertex.flags, VERTEX_GHOST) {
  return out;
 }
 var sizes = vec2(buffers_data_f32(parts[part].style + STYLE_CROSS_SIZE), parts[part].width);
 var color = paint_plain_color(part, parts[part].flags, vec3(1.0));
 if MARKS {
  sizes = vec2(MARK_SIZE, 1.0);
  color = view.automatic_color;
 }
 sizes *= view.scale_factor / 2.0;
 let pixel = screen.xy / screen.w;
 let depth = dot(view.clip_z, vec4(vertex.position, 1.0)) / screen.w;
 out.position = depth_clip_position(pixel + corner * (max(sizes.x, sizes.y) + 0.5 + COVER_MARGIN), depth_biased(vec2(depth), screen.ww, 0.0).x);
 out.ends = pixel.xyxy;
 out.style = vec4(bitcast<vec2u>(sizes), color, STROKE_CROSSES);
 return out;
}
", r"fn depth_biased(depth: vec2f, w: vec2f, margin: f32) -> vec2f {
 let ties = margin > 0.0 || abs(depth.x - depth.y) <= abs(4.0 * view.depth_tie * depth.x);
 let nearer = view.depth_tie * depth + sign(view.depth_tie) * margin;
 let moved = depth + view.depth_bias / w + select(vec2(0.0), nearer, ties && !DEPTH_ONLY);
 return select(moved, saturate(moved), abs(depth - 0.5) < vec2(0.50001));
}
", r"fn depth_clip_position(pixel: vec2f, depth: f32) -> vec4f {
 return vec4(pixel / view.half_size, depth, 1.0);
}
", r"fn depth_depth_of_a_pixel(w: f32) -> f32 {
 let in_perspective = abs(view.clip_z.w) / (view.depth_unit * w);
 return select(math_world_length(view.clip_z.xyz), in_perspective, math_has(view.flags, VIEW_PERSPECTIVE)) / view.pixels_per_unit;
}
", r"fn end_depths(segment: segment_ClippedSegment, start: vec3f, end: vec3f, overhangs: vec2f) -> vec2f {
 let z = segment_depths(segment, start, end);
 if z.x == z.y {
  return depth_biased(z, segment.w, 0.0);
 }
 let on_screen = max(distance(segment.a, segment.b), 1e-6);
 let face_on = math_world_length(end - start) * (segment.kept.y - segment.kept.x) * view.pixels_per_unit / max(segment.w.x, segment.w.y);
 let slope = (z.y - z.x) / on_screen * saturate(2.0 - face_on / on_screen / 4.0);
 let ends = z + slope * overhangs * vec2(-1.0, 1.0);
 return depth_biased(ends, segment.w, 0.25 * abs(slope) + 0.5 * depth_depth_of_a_pixel(max(segment.w.x, segment.w.y)));
}
", r"fn joint(outward: vec2f, own_length: f32, forward: f32, next: Neighbour, radius: f32, soft: f32, flags: u32) -> Joint {
 let capped = math_is_zero(next.delta);
 let onward = select(normalize(next.delta), vec2(0.0), capped);
 let turn = distance(outward, onward);
 let overhang = select(radius * turn / 2.0, select(radius, soft, math_field(flags, STROKE_CAP) == CAP_BUTT), capped);
 let past_bisector = max(radius * turn, min(radius * turn / max(length(outward + onward), 1e-6), own_length - 0.01));
 let cut = select(bisector(-onward, -outward), bisector(outward, onward), forward > 0.0);
 return Joint(select(cut, vec2(0.0), capped), dot(next.delta, onward) < past_bisector, overhang);
}
", r"fn math_cross2(a: vec2f, b: vec2f) -> f32 {
 return a.x * b.y - a.y * b.x;
}
", r"fn math_field(bits: u32, mask: u32) -> u32 {
 return (bits & mask) >> countTrailingZeros(mask);
}
", r"fn math_has(bits: u32, flag: u32) -> bool {
 return (bits & flag) != 0u;
}
", r"fn math_is_zero(delta: vec2f) -> bool {
 return dot(delta, delta) < 1e-20;
}
", r"fn math_largest(v: vec3f) -> f32 {
 return max(v.x, max(v.y, v.z));
}
", r"fn math_world_length(v: vec3f) -> f32 {
 let scale = max(math_largest(abs(v)), 1e-37);
 return length(v / scale) * scale;
}
", r"fn neighbour(start: u32, vertex_flags: u32, pixel: vec2f, forward: bool) -> Neighbour {
 var out = Neighbour(vec2(0.0), select(start == 0u, math_has(vertex_flags, VERTEX_LAST), forward), 0u);
 var slot = start;
 var passed_flags = vertex_flags;
 for (; out.passed < FURTHEST_NEIGHBOUR && !out.ended; out.passed++) {
  slot = select(slot - 1u, slot + 1u, forward);
  let vertex = vertex_vertex_at(slot);
  let last = math_has(vertex.flags, VERTEX_LAST);
  if last && !forward {
   out.ended = true;
   break;
  }
  let screen = segment_on_screen(vertex.position);
  let delta = select(screen.xy - pixel * screen.w, screen.xy / screen.w - pixel, screen.w >= 0.5);
  if !segment_has_no_length(delta, select(vertex.flags, passed_flags, forward)) {
   out.delta = delta * min(1.0, 1000000000.0 / max(abs(delta.x), abs(delta.y)));
   break;
  }
  passed_flags = vertex.flags;
  out.ended = select(slot == 0u, last, forward);
 }
 return out;
}
", r"fn paint_color_at(slot: u32, fraction: f32) -> vec4f {
 let vertex = vertex_vertex_at(slot);
 let part = vertex.flags & VERTEX_PART;
 let style = parts[part].style;
 if data[style + STYLE_COLOR_COUNT] != 0u {
  let color = stops_gradient_at(style, mix(arc_lengths[slot].t.x, arc_lengths[slot].t.y, fraction));
  return vec4(color.rgb, color.a * parts[part].alpha);
 }
 let end = vertex_vertex_at(slot + 1u);
 var delta = end.position - vertex.position;
 let smooth_span = math_field(parts[part].spans, SPANS_DEGREE) > 1u;
 if math_has(parts[part].flags, STROKE_BY_DIRECTION) && smooth_span {
  let before = vertex_vertex_at(max(slot, 1u) - 1u);
  let after = select(vertex_vertex_at(slot + 2u).position - end.position, delta, math_has(end.flags, VERTEX_LAST));
  let other = select(select(vertex.position - before.position, delta, math_has(before.flags, VERTEX_LAST)), after, fraction > 0.5);
  delta /= max(math_world_length(delta), 1e-37);
  let alike = other / max(math_world_length(other), 1e-37) * select(1.0, -1.0, dot(delta, other) < 0.0);
  delta = mix(delta, alike, abs(fraction - 0.5));
 }
 return unpack4x8unorm(paint_plain_color(part, parts[part].flags, delta));
}
", r"fn paint_output_color(color: vec4f, coverage: f32) -> vec4f {
 return vec4(stops_output_light(color.rgb), 1.0) * (color.a * coverage);
}
", r"fn paint_plain_color(part: u32, flags: u32, delta: vec3f) -> u32 {
 let color = parts[part].color;
 var tint = select(color, view.automatic_color, math_has(flags, STROKE_AUTOMATIC_COLOR));
 if math_has(flags, STROKE_BY_DIRECTION) {
  let size = math_world_length(delta);
  tint = pack4x8unorm(vec4(select(abs(delta) / size, vec3(0.577), size == 0.0), 0.0));
 }
 return (tint & 16777215u) | (color & 4278190080u);
}
", r"fn paint_width_at(part: u32, t: f32) -> f32 {
 if data[parts[part].style + STYLE_WIDTH_COUNT] == 0u {
  return parts[part].width;
 }
 return stops_taper_at(parts[part].style, t);
}
", r"fn paint_width_on(slot: u32, part: u32, fraction: f32, is_a_dot: bool) -> f32 {
 let t = arc_lengths[slot].t;
 if is_a_dot {
  return max(paint_width_at(part, t.x), paint_width_at(part, t.y));
 }
 return paint_width_at(part, mix(t.x, t.y, fraction));
}
", r"fn plain_coverage(in: Varyings, pixel: vec2f, coords: SegmentCoords, half_width: f32) -> f32 {
 let joined = vec2(any(in.cuts.xy != vec2(0.0)), any(in.cuts.zw != vec2(0.0)));
 let past_cut = vec2(dot(pixel - in.ends.xy, in.cuts.xy) <= 0.0001, dot(pixel - in.ends.zw, in.cuts.zw) > 0.0001);
 let kept = vec2(math_has(in.style.w, KEEPS_START), math_has(in.style.w, KEEPS_END)) & (coords.inside >= vec2(0.0));
 let cap = math_field(in.style.w, STROKE_CAP);
 let discs = joined | vec2(coverage_is_disc(cap, half_width));
 let rounded = select(vec2(0.0), -coords.inside, discs);
 let box = select(min(coords.inside + (coverage_cap_extension(cap, half_width) + 0.5), vec2(1.0)), vec2(1.0), discs);
 let distance = length(vec2(max(max(rounded.x, rounded.y), 0.0), coords.across));
 return select(coverage_line_coverage(distance, half_width, coverage_footprint(coords.direction)) * saturate(box.x + box.y - 1.0), 0.0, any(joined & past_cut & !kept));
}
", r"fn segment_clip_range(kept: vec2f, at_start: vec2f, at_end: vec2f) -> vec2f {
 let crossing = at_start / select(at_start - at_end, vec2(-1e-30), at_start == at_end);
 let outside = max(at_start, at_end) < vec2(0.0);
 let entering = select(select(vec2(0.0), crossing, at_start < vec2(0.0)), vec2(2.0), outside);
 let leaving = select(vec2(1.0), crossing, at_end < vec2(0.0));
 return vec2(max(kept.x, max(entering.x, entering.y)), min(kept.y, min(leaving.x, leaving.y)));
}
", r"fn segment_clipped(start: vec4f, end: vec4f, part: u32) -> segment_ClippedSegment {
 return segment_clipped_within(start, end, part, vec2(0.0, 1.0), 0.0);
}
", r"fn segment_clipped_within(start: vec4f, end: vec4f, part: u32, range: vec2f, mapped_width: f32) -> segment_ClippedSegment {
 let guard = 2.0 * view.half_size + 64.0 + mapped_width * view.scale_factor;
 let beyond = max(abs(start.xy) - guard * start.w, abs(end.xy) - guard * end.w);
 let depth = vec4(start.z - view.near, view.far - start.z, end.z - view.near, view.far - end.z);
 var a = start;
 var b = end;
 var kept = range;
 if any(beyond > vec2(0.0)) || any(depth < vec4(0.0)) || any(range != vec2(0.0, 1.0)) {
  let reach = 2.0 * parts[part].reach;
  let world_units = math_has(parts[part].flags, STROKE_WORLD_UNITS);
  let margin = select(vec2(reach * view.scale_factor, 0.0), vec2(0.0, reach * view.pixels_per_unit), world_units);
  let start_limit = (guard + margin.x) * start.w + margin.y;
  let end_limit = (guard + margin.x) * end.w + margin.y;
  kept = segment_clip_range(kept, depth.xy, depth.zw);
  kept = segment_clip_range(kept, start_limit - start.xy, end_limit - end.xy);
  kept = segment_clip_range(kept, start_limit + start.xy, end_limit + end.xy);
  a = start + (end - start) * kept.x;
  b = end + (start - end) * (1.0 - kept.y);
 }
 let w = max(vec2(a.w, b.w), vec2(0.5));
 return segment_ClippedSegment(a.xy / w.x, b.xy / w.y, w, kept, kept.x < kept.y);
}
", r"fn segment_coords(ends: vec4f, pixel: vec2f) -> SegmentCoords {
 let delta = ends.zw - ends.xy;
 let inverse = inverseSqrt(max(dot(delta, delta), 1e-30));
 let direction = select(delta * inverse, vec2(1.0, 0.0), math_is_zero(delta));
 let inside = vec2(dot(pixel - ends.xy, direction), dot(ends.zw - pixel, direction));
 return SegmentCoords(inside, math_cross2(direction, pixel - ends.xy), saturate(inside.x * inverse), direction);
}
", r"fn segment_depths(segment: segment_ClippedSegment, start: vec3f, end: vec3f) -> vec2f {
 let z = vec2(dot(view.clip_z, vec4(start, 1.0)), dot(view.clip_z, vec4(end, 1.0)));
 return (z.x + (z.y - z.x) * segment.kept) / segment.w;
}
", r"fn segment_drawn_count() -> u32 {
 let total = chunk_counts[page.chunk].total;
 return min(total - min(total, page.first_drawn), page.drawn);
}
", r"fn segment_has_no_length(delta: vec2f, vertex_flags: u32) -> bool {
 return math_is_zero(delta) || math_has(vertex_flags, VERTEX_POINT);
}
", r"fn segment_in_pixels(size: f32, flags: u32, w: vec2f) -> vec2f {
 return min(select(vec2(size * view.scale_factor), size * view.pixels_per_unit / w, math_has(flags, STROKE_WORLD_UNITS)), vec2(WIDEST));
}
", r"fn segment_on_screen(position: vec3f) -> vec4f {
 return view.screen_from_view * vec4(position, 1.0);
}
", r"fn segment_slot_of_drawn(index: u32) -> u32 {
 return index + page.first_drawn - page.first_stored;
}
", r"fn segment_vertex(slot: u32, start: layout_Vertex, flags: u32, corner: vec2f) -> Varyings {
 var out = Varyings(depth_NOWHERE, vec4(0.0), vec4(0.0), vec4(0u));
 let part = start.flags & VERTEX_PART;
 let end = vertex_vertex_at(slot + 1u);
 let segment = segment_clipped(segment_on_screen(start.position), segment_on_screen(end.position), part);
 let delta = select(segment.b - segment.a, vec2(0.0), math_has(start.flags, VERTEX_POINT));
 var before = neighbour(slot, start.flags, segment.a, false);
 var after = neighbour(slot + 1u, end.flags, segment.b, true);
 let ghost = math_has(start.flags, VERTEX_GHOST);
 let is_a_dot = before.ended && before.passed == 0u && math_is_zero(after.delta) && (after.ended || !ghost);
 if !segment.shown || select(ghost, !is_a_dot, math_is_zero(delta)) {
  return out;
 }
 before.delta = select(before.delta, -delta, segment.kept.x > 0.0);
 after.delta = select(after.delta, delta, segment.kept.y < 1.0);
 let half_widths = segment_in_pixels(parts[part].width / 2.0, flags, segment.w);
 let direction = select(normalize(delta), vec2(1.0, 0.0), math_is_zero(delta));
 let soft = (abs(direction.x) + abs(direction.y)) / 2.0;
 let radius = max(half_widths.x, half_widths.y) + soft;
 let own_length = dot(delta, direction);
 let first = joint(-direction, own_length, -1.0, before, radius, soft, flags);
 let last = joint(direction, own_length, 1.0, after, radius, soft, flags);
 let share = corner.x * 0.5 + 0.5;
 let overhangs = vec2(first.overhang, last.overhang) + COVER_MARGIN;
 let along = mix(segment.a - direction * overhangs.x, segment.b + direction * overhangs.y, share);
 let z = end_depths(segment, start.position, end.position, overhangs);
 out.position = depth_clip_position(along + vec2(-direction.y, direction.x) * (corner.y * (radius + COVER_MARGIN)), z.x + (z.y - z.x) * share);
 out.ends = vec4(segment.a, select(segment.b, segment.a, math_is_zero(delta)));
 out.cuts = vec4(first.cut, last.cut);
 let keeps = select(0u, KEEPS_START, first.keeps) | select(0u, KEEPS_END, last.keeps);
 let color = select(paint_plain_color(part, flags, end.position - start.position), slot, MEASURED && math_has(flags, STROKE_VARIES));
 out.style = vec4(bitcast<vec2u>(half_widths), color, (flags & ~PART_SPAN_COUNT) | keeps);
 return out;
}
", r"fn segment_world_fraction(segment: segment_ClippedSegment, share: f32) -> f32 {
 return mix(segment.kept.x, segment.kept.y, share * segment.w.x / mix(segment.w.y, segment.w.x, share));
}
", r"fn stops_gradient_at(style: u32, t: f32) -> vec4f {
 let stop = stops_stop_at(style + STYLE_LISTS, data[style + STYLE_COLOR_COUNT], t);
 return mix(unpack4x8unorm(data[stop.at]), unpack4x8unorm(data[stop.at + 1u]), stop.share);
}
", r"fn stops_output_light(color: vec3f) -> vec3f {
 if LINEAR_OUTPUT {
  return select(pow((color + 0.055) / 1.055, vec3(2.4)), color / 12.92, color <= vec3(0.04045));
 }
 return color;
}
", r"fn stops_stop_at(first: u32, count: u32, t: f32) -> stops_Stop {
 let position = saturate(t) * f32(count - 1u);
 let index = min(u32(position), count - 2u);
 return stops_Stop(first + index, position - f32(index));
}
", r"fn stops_taper_at(style: u32, t: f32) -> f32 {
 let stop = stops_stop_at(style + STYLE_LISTS + data[style + STYLE_COLOR_COUNT], data[style + STYLE_WIDTH_COUNT], t);
 return mix(buffers_data_f32(stop.at), buffers_data_f32(stop.at + 1u), stop.share);
}
", r"fn vertex_origin_offset(index: u32) -> vec3f {
 return vertex_part_origin_from(index, view.origin_high, view.origin_low);
}
", r"fn vertex_part_origin_from(index: u32, high: vec3f, low: vec3f) -> vec3f {
 return (parts[index].origin_high - high) * view.one + (parts[index].origin_low - low);
}
", r"fn vertex_vertex_at(slot: u32) -> layout_Vertex {
 var vertex = vertices[slot];
 if DIRECT {
  vertex.position += vertex_origin_offset(vertex.flags & VERTEX_PART);
 }
 return vertex;
}
", r"struct Joint {
 cut: vec2f,
 keeps: bool,
 overhang: f32
}
", r"struct Neighbour {
 delta: vec2f,
 ended: bool,
 passed: u32
}
", r"struct SegmentCoords {
 inside: vec2f,
 across: f32,
 share: f32,
 direction: vec2f
}
", r"struct Varyings {
 @builtin(position) @invariant
 position: vec4f,
 @location(0) @interpolate(flat)
 ends: vec4f,
 @location(1) @interpolate(flat)
 cuts: vec4f,
 @location(2) @interpolate(flat)
 style: vec4u
}
", r"struct layout_ChunkCounts {
 capacity: u32,
 minimum: u32,
 extra: u32,
 culled: u32,
 longest: u32,
 walked: u32,
 share: u32,
 total: u32
}
", r"struct layout_PageInfo {
 chunk: u32,
 span_count: u32,
 first_stored: u32,
 stored: u32,
 first_drawn: u32,
 drawn: u32,
 counting: u32,
 is_direct: u32
}
", r"struct layout_Part {
 origin_high: vec3f,
 color: u32,
 origin_low: vec3f,
 width: f32,
 first_point: u32,
 spans: u32,
 data: u32,
 style: u32,
 flags: u32,
 measure: u32,
 reach: f32,
 extent: f32,
 alpha: f32,
 coat: u32,
 first_span: u32,
 unused: u32
}
", r"struct layout_SegmentArcLength {
 phase: f32,
 from_start: f32,
 to_end: f32,
 length: f32,
 t: vec2f
}
", r"struct layout_Vertex {
 position: vec3f,
 flags: u32
}
", r"struct layout_ViewUniform {
 screen_from_view: mat4x4f,
 clip_z: vec4f,
 origin_high: vec3f,
 one: f32,
 origin_low: vec3f,
 tolerance: f32,
 half_size: vec2f,
 centre: vec2f,
 near: f32,
 far: f32,
 pixels_per_unit: f32,
 scale_factor: f32,
 segments: u32,
 flags: u32,
 automatic_color: u32,
 chunk_count: u32,
 depth_bias: f32,
 depth_tie: f32,
 budget: f32,
 depth_unit: f32,
 kept: vec4f
}
", r"struct segment_ClippedSegment {
 a: vec2f,
 b: vec2f,
 w: vec2f,
 kept: vec2f,
 shown: bool
}
", r"struct stops_Stop {
 at: u32,
 share: f32
}
", ] };
#[cfg(test)]
static ALL: &[&Shader] = &[&CULL_BAND, &CULL_BOUND, &CULL_CLUSTER, &CULL_PROJECT, &CULL_ROUNDS, &CULL_SETUP_BAND, &PICK, &RASTER_BIN, &RASTER_COMPOSITE, &RASTER_COMPOSITE_DEPTH, &RASTER_FINE, &RASTER_FIRST_SAMPLE, &RASTER_MERGE, &RASTER_SCAN, &RASTER_SETUP, &RASTER_SORT, &RASTER_VALUES, &RESOLVE_DENSITY, &RESOLVE_HISTOGRAM, &RESOLVE_OCCLUSION, &RESOLVE_RANKS, &RESOLVE_REDUCE, &TESSELLATE_ARC_LENGTH, &TESSELLATE_COUNT, &TESSELLATE_EMIT, &TESSELLATE_INDIRECT_ARGS, &TESSELLATE_SCAN, &TESSELLATE_SPANS, &TESSELLATE_WALK, &TRIANGLES_LINES, &TRIANGLES_STROKE];
