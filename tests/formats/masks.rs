//! NIfTI volumes, and selecting with them and with balls.

use splinecast::{
    Curve,
    io::{Document, Format, Item, ReadOptions, Volume},
};

use crate::{strands, support::*};

/// 4 by 3 by 2 voxels of 2 mm, as i16 scaled by 0.5 and -1. Only (2, 1, 1) is not 0. An sform puts its centre
/// at (96, 2, 2), and a qform, which turns a quarter about z, at (98, 4, 2).
pub fn nifti(big_endian: bool, has_sform: bool) -> Vec<u8> {
    let shorts = |values: &[i16]| -> Vec<u8> {
        values.iter().flat_map(|value| if big_endian { value.to_be_bytes() } else { value.to_le_bytes() }).collect()
    };
    let word = |value: u32| if big_endian { value.to_be_bytes() } else { value.to_le_bytes() };
    let floats = |values: &[f32]| -> Vec<u8> { values.iter().flat_map(|value| word(value.to_bits())).collect() };
    let mut bytes = vec![0; 352];
    let mut put = |at: usize, field: &[u8]| bytes[at..][..field.len()].copy_from_slice(field);
    put(0, &word(348));
    put(40, &shorts(&[3, 4, 3, 2, 1, 1, 1, 1]));
    put(70, &shorts(&[4, 16]));
    put(76, &floats(&[1.0, 2.0, 2.0, 2.0]));
    put(108, &floats(&[352.0, 0.5, -1.0]));
    put(252, &shorts(&[1, has_sform.into()]));
    put(256, &floats(&[0.0, 0.0, std::f32::consts::FRAC_1_SQRT_2, 100.0, 0.0, 0.0]));
    put(280, &floats(&[-2., 0., 0., 100., 0., 2., 0., 0., 0., 0., 2., 0.]));
    put(344, b"n+1\0");
    let mut voxels = [2; 24];
    voxels[2 + 4 * (1 + 3)] = 300;
    bytes.extend(shorts(&voxels));
    bytes
}

#[test]
fn a_volume_has_its_scaling_byte_order_and_matrix() {
    for (big_endian, has_sform, centre) in [(false, true, [96.0, 2.0, 2.0]), (true, false, [98.0, 4.0, 2.0])] {
        let volume = Volume::from_bytes(&gzipped(&nifti(big_endian, has_sform))).unwrap();
        assert_eq!((volume.size(), volume.value([2, 1, 1]), volume.value([1, 1, 1])), ([4, 3, 2], 149.0, 0.0));
        let found = volume.world_from_voxel().map(|[i, j, k, one]| 2.0 * i + j + k + one);
        assert!(found.iter().zip(centre).all(|(a, b)| (a - b).abs() < 1e-5), "{found:?}");
    }
    let whole = nifti(false, true);
    let says = |bytes: &[u8]| Volume::from_bytes(bytes).unwrap_err().to_string();
    assert!(says(&whole[..390]).contains("ends too soon") && says(b"x,y\n").contains("not a NIfTI"));
    let mut vast = whole.clone();
    vast[42..48].fill(0x7f);
    assert!(says(&vast).contains("over the limit"));
    refused(whole, "NIfTI volume");
}

#[test]
fn a_mask_is_met_between_the_points_too() {
    let mask = Volume::from_bytes(&nifti(false, true)).unwrap();
    let mut random = fastrand::Rng::with_seed(1);
    let mut hits: usize = 0;
    for _ in 0..2000 {
        let mut point = || [96.0, 2.0, 2.0].map(|centre: f64| centre + 8.0 * (random.f64() - 0.5));
        let [start, end] = [point(), point()];
        // The times at which the line is within the voxel's slab on each axis.
        let slabs = [96.0, 2.0, 2.0].into_iter().enumerate().map(|(axis, centre)| {
            let [a, b] = [centre - 1.0, centre + 1.0].map(|side| (side - start[axis]) / (end[axis] - start[axis]));
            [a.min(b), a.max(b)]
        });
        let [enters, leaves] = slabs.fold([0.0f64, 1.0], |all, slab| [all[0].max(slab[0]), all[1].min(slab[1])]);
        assert_eq!(mask.is_crossed_by(&Curve::polyline([start, end]).unwrap()), enters < leaves);
        hits += usize::from(enters < leaves);
    }
    assert!((100..1900).contains(&hits));
    // Only the arch's top, at half its middle point's height, can reach the voxel.
    let arch = |height: f64| Curve::bezier([[90.0, 2.0, -9.0], [96.0, 2.0, height], [102.0, 2.0, -9.0]]).unwrap();
    assert!(mask.is_crossed_by(&arch(11.1)) && !mask.is_crossed_by(&arch(10.9)));
}

#[test]
fn a_line_finds_one_voxel_inside_a_hollow_mask() {
    let mut bytes = nifti(false, true);
    for corner in [0, 23] {
        bytes[352 + 2 * corner] = 9;
    }
    let mask = Volume::from_bytes(&bytes).unwrap();
    let crosses = |start: [f64; 3], end: [f64; 3]| mask.is_crossed_by(&Curve::polyline([start, end]).unwrap());
    assert!(crosses([200.0, 2.0, 2.0], [0.0, 2.0, 2.0]) && !crosses([200.0, 2.0, 0.9], [0.0, 2.0, 0.9]));
    assert!(crosses([100.5, 4.5, 0.0], [95.5, 2.5, 1.5]) && !crosses([100.5, 4.5, 0.0], [97.1, 2.5, 1.5]));
}

#[test]
fn a_selection_keeps_each_curves_index_in_its_source() {
    let lines: Vec<[f32; 6]> = [0.0, 1.5, 2.5, 4.0].map(|y| [0.0, y, 2.0, 200.0, y, 2.0]).into();
    let strands: Vec<&[f32]> = [&[][..]].into_iter().chain(lines.iter().map(|line| &line[..])).collect();
    let file = strands::tck(&strands, "Float32LE");
    let mask = Volume::from_bytes(&nifti(false, true)).unwrap();
    let indices =
        |document: &Document| -> Vec<usize> { document.items().iter().filter_map(Item::source_index).collect() };
    let all = ReadOptions::default;
    assert_eq!(indices(&read_with(&file, &all().with_mask(mask.clone()).with_units("cm"))), [2, 3]);
    assert_eq!(indices(&read_with(&file, &all().with_avoid_mask(mask.clone()))), [1, 4]);
    let bundle = read_with(&file, &all().with_mask(mask).with_avoid([50.0, 1.0, 2.0], 1.0));
    assert_eq!(indices(&bundle), [3]);
    for format in [Format::Trk, Format::Trx, Format::Vtk] {
        assert_eq!(only(&read(saved(&bundle, format).0)).values("source_index"), Some(&[3.0][..]));
        assert!(read(saved(&read(strands::tck_sample()), format).0).value_ranges().is_empty());
    }
}
