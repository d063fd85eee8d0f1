// Small files of each kind.

import { program, written } from "./pictures.js";

export const COILS = [0, 1, 2].map((coil) =>
  Array.from({ length: 12 }, (_, k) => [3 * Math.cos(k / 2 + 2 * coil), k - 6, 3 * Math.sin(k / 2 + 2 * coil)].map(Math.fround)),
);

const scene = (curves) => JSON.stringify({ version: 1, curves });
const floats = (numbers) => Buffer.from(new Float32Array(numbers).buffer);

export function coils() {
  const values = { speed: COILS[0].map((_, k) => k * k) };
  return written("coils.json", scene(COILS.map((points) => ({ type: "catmull-rom", points, values, style: { width: 3 } }))));
}

/** One level line across the middle of the picture, with a value from 10 to 30. */
export function rule(name = "rule", valueName = "speed") {
  const points = [[0, 0], [100, 0]];
  return written("rule.json", scene([{ type: "polyline", name, points, values: { [valueName]: [10, 30] }, style: { width: 6 } }]));
}

export const SVG = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 100 60" fill="none" stroke-width="2">
  <circle cx="25" cy="20" r="15" stroke="teal"/><path d="M10 55 C 40 0 70 90 95 10" stroke="crimson"/><text>left out</text></svg>`;

function converted(name, svg = SVG) {
  const path = written(name, "");
  program("convert", written("source.svg", svg), "-o", path);
  return path;
}

function tck() {
  const header = "mrtrix tracks\ndatatype: Float32LE\ncount: 3\nfile: . 80\nEND\n".padEnd(80, "\0");
  const points = [...COILS.flatMap((coil) => [...coil.flat(), NaN, NaN, NaN]), Infinity, Infinity, Infinity];
  return Buffer.concat([Buffer.from(header), floats(points)]);
}

/** A tractogram of so many streamlines, each of 1.2 kB. */
export function fibres(count) {
  const header = `mrtrix tracks\ndatatype: Float32LE\ncount: ${count}\nfile: . 80\nEND\n`.padEnd(80, "\0");
  const points = new Float32Array(303 * count + 3).fill(NaN).fill(Infinity, -3);
  for (let fibre = 0; fibre < count; fibre++) {
    const [x, z] = [Math.cos, Math.sin].map((wave) => 40 * Math.sqrt(fibre / count) * wave(2.4 * fibre));
    for (let k = 0; k < 100; k++) {
      const at = 303 * fibre + 3 * k;
      points[at] = x;
      points[at + 1] = k;
      points[at + 2] = z + (k * (100 - k)) / 200;
    }
  }
  return written("fibres.tck", Buffer.concat([Buffer.from(header), Buffer.from(points.buffer)]));
}

function trk() {
  const header = Buffer.alloc(1000);
  header.write("TRACK");
  floats([1, 1, 1]).copy(header, 12);
  floats([1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1]).copy(header, 440);
  header.write("RAS", 948);
  [COILS.length, 2, 1000].forEach((number, k) => header.writeInt32LE(number, 988 + 4 * k));
  return Buffer.concat([header, ...COILS.flatMap((coil) => [Buffer.from([coil.length, 0, 0, 0]), floats(coil.flat())])]);
}

function hair() {
  const header = Buffer.alloc(128);
  header.write("HAIR");
  // Strands, points, the arrays that follow (only points), and segments per strand.
  [3, 36, 2, 11].forEach((number, k) => header.writeUInt32LE(number, 4 + 4 * k));
  // Thickness, transparency and colour.
  floats([0.2, 0, 0.5, 0.2, 0.1]).copy(header, 20);
  return Buffer.concat([header, floats(COILS.flat(2))]);
}

/** Each writes a file and gives its path. */
export const FORMATS = {
  scene: coils,
  svg: () => written("shapes.svg", SVG),
  dxf: () => converted("shapes.dxf"),
  obj: () => converted("shapes.obj"),
  // It has no weights, and so no circles.
  bcurve: () => converted("shapes.bcurve", SVG.replace(/<circle.*?>/, "")),
  table: () => written("track.csv", "x,y,speed\n0,0,1\n2,3,2\n4,1,4\n6,4,8\n"),
  tck: () => written("coils.tck", tck()),
  trk: () => written("coils.trk", trk()),
  hair: () => written("coils.hair", hair()),
};
