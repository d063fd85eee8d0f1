//! Reading a TRX. Its positions are read in parts, as those of the other tractograms are.

use std::{
    collections::{BTreeMap, HashMap},
    io,
    ops::Range,
    sync::{Arc, Mutex, PoisonError},
};

use flate2::Crc;
use half::f16;

use super::{
    container::{Container, HEADER},
    header::Header,
};
use crate::{
    Curve,
    curve::values::share,
    io::{
        Document, ReadOptions,
        archive::Member,
        binary::decoded,
        error::{Result, malformed, quoted, within},
        input::Input,
        numbers::{Columns, NumberType, Numbers},
        source::Groups,
        streamlines::{self, Layout, Part, Streamlines},
    },
};

/// What a member's name says.
struct ArrayName<'a> {
    folder: &'a str,
    name: &'a str,
    width: usize,
    kind: NumberType,
}

impl<'a> ArrayName<'a> {
    fn of(member: &'a Member) -> Option<Self> {
        let (folder, file) = member.name.rsplit_once('/').unwrap_or(("", &member.name));
        let (stem, kind) = file.rsplit_once('.')?;
        let kind = if matches!(kind, "bit" | "bool") { NumberType::U8 } else { NumberType::named(kind)? };
        let with_width = stem.rsplit_once('.').and_then(|(name, width)| Some((name, width.parse().ok()?)));
        let (name, width) = with_width.unwrap_or((stem, 1));
        Some(Self { folder, name: name.trim(), width, kind })
    }
}

struct Values {
    name: String,
    per_point: bool,
    width: usize,
    numbers: Numbers<'static>,
}

struct Arrays<'a> {
    kind: NumberType,
    /// The first point of each streamline, and last the number of points.
    offsets: Vec<usize>,
    values: Vec<Values>,
    /// Those of each streamline. It is empty if the file has none.
    groups: Vec<Option<Groups>>,
    /// The checksum of each part, by its offset, if the archive has not compared the whole one.
    checksums: Option<Mutex<BTreeMap<usize, Crc>>>,
    options: &'a ReadOptions,
}

pub(in crate::io) fn read(mut container: Container<'_>, options: &ReadOptions) -> Result<Document> {
    let header = Header::read(&mut container)?;
    let members = std::mem::take(&mut container.members);
    let named = |wanted: &str| {
        let arrays = members.iter().filter_map(|member| Some((member, ArrayName::of(member)?)));
        arrays.into_iter().find(|(_, array)| array.folder.is_empty() && array.name == wanted)
    };
    let (Some((positions, layout)), Some((offsets, offset_type))) = (named("positions"), named("offsets")) else {
        if header.streamlines != Some(0) {
            return Err(malformed("a TRX needs positions.3.TYPE and offsets.TYPE"));
        }
        let mut empty = Document::new().with_units(Some("mm"));
        empty.source.tracts.space = header.space.map(Arc::new);
        return Ok(empty);
    };
    let points = positions.size / (3 * layout.kind.size());
    if positions.size % (3 * layout.kind.size()) != 0 || header.points.is_some_and(|promised| promised != points) {
        return Err(malformed(format!("{} does not hold the points that the header counts", quoted(&positions.name))));
    }
    let offsets = read_offsets(&Numbers::new(offset_type.kind, container.bytes(offsets)?), header.streamlines, points)?;
    let count = offsets.len() - 1;
    let mut arrays =
        Arrays { kind: layout.kind, offsets, values: Vec::new(), groups: Vec::new(), checksums: None, options };
    let mut groups: BTreeMap<Arc<str>, Numbers<'_>> = BTreeMap::new();
    let mut group_data: Vec<(String, Vec<u8>)> = Vec::new();
    let mut unread: usize = 0;
    for member in members.iter().filter(|member| member.name != HEADER) {
        match ArrayName::of(member) {
            Some(ArrayName { folder: "", name: "positions" | "offsets", .. }) => {}
            Some(ArrayName { folder: folder @ ("dpv" | "dps"), name, width, kind }) => {
                let (rows, what) = if folder == "dpv" { (points, "points") } else { (count, "streamlines") };
                if rows.saturating_mul(width).saturating_mul(kind.size()) != member.size {
                    return Err(malformed(format!("{} does not fit the {rows} {what}", quoted(&member.name))));
                }
                let numbers = Numbers::new(kind, container.bytes(member)?);
                arrays.values.extend((rows > 0).then(|| Values {
                    name: name.into(),
                    per_point: folder == "dpv",
                    width,
                    numbers,
                }));
            }
            Some(ArrayName { folder: "groups", name, kind, .. }) => {
                groups.insert(name.into(), Numbers::new(kind, container.bytes(member)?));
            }
            Some(array) if array.folder.starts_with("dpg/") => {
                group_data.push((member.name.clone(), container.bytes(member)?))
            }
            _ => unread += 1,
        }
    }
    within(1 << 14, "values", arrays.values.iter().map(|values| values.width).sum())?;
    arrays.groups = memberships(&groups, count)?;
    options.require_layers(groups.keys().map(|name| &**name))?;
    let mut document = container.lend(positions, &mut |input: Input<'_>, checksum: Option<u32>| {
        arrays.checksums = checksum.map(|_| Mutex::default());
        let document = streamlines::read(input, 0, &arrays, options)?.document;
        if arrays.checksum() != checksum {
            let name = quoted(&positions.name);
            return Err(malformed(format!("{name} in the archive is damaged: its checksum differs")));
        }
        Ok(document)
    })?;
    document.skip("files that are no arrays of a TRX", unread);
    document.source.tracts.space = header.space.map(Arc::new);
    document.source.tracts.trx_fields = header.others;
    document.source.tracts.group_data = group_data;
    document.source.tracts.has_double_points = layout.kind == NumberType::F64;
    for Values { name, width, numbers, .. } in &arrays.values {
        let parts = (0..*width).map(|part| if *width == 1 { name.clone() } else { format!("{name}_{part}") });
        document.source.tracts.number_types.extend(parts.map(|part| (part.into(), numbers.kind)));
    }
    Ok(document)
}

/// Early files lack the last offset, which is the number of points.
fn read_offsets(numbers: &Numbers<'_>, streamlines: Option<usize>, points: usize) -> Result<Vec<usize>> {
    let mut offsets: Vec<usize> = numbers.indices().collect();
    if streamlines == Some(offsets.len()) || offsets.last() != Some(&points) {
        offsets.push(points);
    }
    if offsets[0] != 0 || !offsets.is_sorted() {
        return Err(malformed(format!("the offsets do not rise from 0 to the {points} points")));
    }
    match streamlines.filter(|&promised| promised != offsets.len() - 1) {
        Some(promised) => {
            Err(malformed(format!("the header counts {promised} streamlines, and the offsets {}", offsets.len() - 1)))
        }
        None => Ok(offsets),
    }
}

/// The groups of each streamline. Those that are in the same groups share one list.
fn memberships(groups: &BTreeMap<Arc<str>, Numbers<'_>>, count: usize) -> Result<Vec<Option<Groups>>> {
    let mut all: Vec<Option<Groups>> = vec![None; if groups.is_empty() { 0 } else { count }];
    let mut entries: usize = 0;
    for (name, members) in groups {
        // The old list is kept beside the new one, so that its address is not used again.
        let mut grown: HashMap<usize, (Option<Groups>, Groups)> = HashMap::new();
        for member in members.indices() {
            let refusal = || malformed(format!("the group {} names a streamline that the file lacks", quoted(name)));
            let own = all.get_mut(member).ok_or_else(refusal)?;
            if own.as_ref().is_some_and(|names| names.last() == Some(name)) {
                continue;
            }
            let (_, list) =
                grown.entry(own.as_ref().map_or(0, |names| Arc::as_ptr(names).addr())).or_insert_with(|| {
                    let names: Vec<Arc<str>> =
                        own.iter().flat_map(|names| names.iter()).chain([name]).cloned().collect();
                    entries += names.len();
                    (own.clone(), Arc::new(names))
                });
            *own = Some(Arc::clone(list));
            within(1 << 26, "entries in the lists of groups that overlap", entries)?;
        }
    }
    Ok(all)
}

impl Arrays<'_> {
    fn point_size(&self) -> usize {
        3 * self.kind.size()
    }

    fn checksum(&self) -> Option<u32> {
        let mut whole = Crc::new();
        self.checksums
            .as_ref()?
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .values()
            .for_each(|part| whole.combine(part));
        Some(whole.sum())
    }
}

impl Layout for Arrays<'_> {
    fn whole(&self, _: Input<'_>, range: Range<usize>) -> io::Result<usize> {
        let end = range.end / self.point_size();
        Ok(self.offsets[self.offsets.partition_point(|&point| point <= end) - 1] * self.point_size() - range.start)
    }

    fn parse(&self, part: Part) -> Result<Streamlines> {
        if let Some(checksums) = &self.checksums {
            let mut checksum = Crc::new();
            checksum.update(part.bytes());
            checksums.lock().unwrap_or_else(PoisonError::into_inner).insert(part.offset, checksum);
        }
        let points = part.offset / self.point_size()..(part.offset + part.len) / self.point_size();
        // A streamline without points belongs to the part that ends with it, or to the first.
        let ended_by = |point: usize| self.offsets[1..].partition_point(|&end| end <= point);
        let first = if part.offset == 0 { 0 } else { ended_by(points.start) };
        let all = first..ended_by(points.end);
        if self.offsets[all.end] != points.end {
            return Err(malformed("the positions changed while they were read"));
        }
        let filled: Vec<usize> = all.clone().filter(|&index| self.offsets[index] < self.offsets[index + 1]).collect();
        let runs =
            filled.iter().map(|&index| self.offsets[index] - points.start..self.offsets[index + 1] - points.start);
        let numbers = Numbers::new(self.kind, part.bytes());
        let mut curves = match self.kind {
            NumberType::F32 if cfg!(target_endian = "little") => Curve::polylines_on(part.words, 3, runs),
            NumberType::F16 => {
                Curve::polylines_on(decoded(part.bytes(), |half| f16::from_le_bytes(half).to_f32()), 3, runs)
            }
            NumberType::F64 => Curve::polylines_on_doubles(decoded(part.bytes(), f64::from_le_bytes), 3, runs),
            _ => Curve::polylines_on_doubles(numbers.iter().collect::<Vec<f64>>().into(), 3, runs),
        };
        if let (Ok(curves), false) = (&mut curves, self.values.is_empty()) {
            let mut columns = Columns::default();
            for Values { name, per_point, width, numbers } in &self.values {
                match per_point {
                    true => columns.add(name, true, numbers, *width, points.clone()),
                    false => columns.add(name, false, numbers, *width, filled.iter().copied()),
                }
            }
            share(&mut curves.iter_mut().collect::<Vec<&mut Curve>>(), columns.columns);
        }
        let places: Vec<(usize, usize)> =
            filled.iter().map(|&index| (index - first, self.offsets[index] * self.point_size())).collect();
        let mut streamlines = Streamlines::new(curves, &places, all.len())?;
        for (item, &index) in streamlines.document.items.iter_mut().zip(&filled) {
            let Some(Some(groups)) = self.groups.get(index) else { continue };
            // An item has one layer, and a group that was asked for must be it.
            item.layer = groups.iter().find(|name| self.options.names_layer(name)).or(groups.first()).cloned();
            item.source.groups = (groups.len() > 1).then(|| Arc::clone(groups));
        }
        Ok(streamlines)
    }
}
