/** The demos, which are made here so that there is nothing to download. */

import type { CameraOptions, CurveOptions, Point } from "../lib/splinecast.js";
import type { Settings } from "./fields.js";

/** The arguments of a view's `add`. */
type Curves = [points: number[], options: CurveOptions];

export interface Demo {
  title: string;
  settings: Settings;
  camera?: CameraOptions;
  curves(): Curves[];
}

const { PI, cos, sin, sqrt, hypot } = Math;
const DARK = "#0e1117";

const times = <Item>(count: number, make: (index: number) => Item): Item[] =>
  Array.from({ length: count }, (_, index) => make(index));

/** Numbers from 0 to 1 by Lehmer's generator, the same on every visit. */
function randoms(): () => number {
  let state = 20_011;
  return () => (state = (state * 48_271) % 2_147_483_647) / 2_147_483_647;
}

function bell(random: () => number): number {
  return sqrt(-2 * Math.log(random())) * cos(2 * PI * random());
}

function knot(): Curves[] {
  const [strands, steps] = [48, 120];
  const points = times(strands, (strand) =>
    times(steps, (step): Point => {
      const along = (2 * PI * step) / steps;
      // The strands lie as a sunflower's seeds do, and twist round a trefoil.
      const [radius, angle] = [0.5 * sqrt((strand + 0.5) / strands), 2.39996 * strand + 5 * along];
      const [c2, s2, c3, s3] = [cos(2 * along), sin(2 * along), cos(3 * along), sin(3 * along)];
      const [out, across] = [1 + radius * cos(angle), radius * sin(angle)];
      const speed = hypot(2 * (2.2 + c3), 3);
      const [round, forward] = [(2 * (2.2 + c3)) / speed, 3 / speed];
      const [ring, side] = [2.2 + out * c3 - across * round * s3, -across * forward];
      return [ring * s2 + side * c2, ring * c2 - side * s2, out * s3 + across * round * c3];
    }),
  ).flat();
  const names = times(strands, (strand) => `Strand ${strand + 1}`);
  const values = { radius: points.map((point) => hypot(...point)) };
  const shape = { type: "bspline", dimension: 3, pointsPerCurve: steps, closed: true } as const;
  return [[points.flat(), { ...shape, units: "world", width: 0.085, names, values }]];
}

function lorenz(): Curves[] {
  const [random, steps] = [randoms(), 260];
  const slope = ([x, y, z]: Point): Point => [10 * (y - x), x * (28 - z) - y, x * y - (8 / 3) * z];
  const moved = ([x, y, z]: Point, [u, v, w]: Point, time: number): Point => [x + time * u, y + time * v, z + time * w];
  const next = (point: Point): Point => moved(point, slope(moved(point, slope(point), 0.01)), 0.02);
  const points = times(60, () => {
    let point: Point = [bell(random), bell(random), 20 + bell(random)];
    return times(1000 + steps, () => (point = next(point))).slice(-steps);
  }).flat();
  const values = { speed: points.map((point) => hypot(...slope(point))) };
  return [[points.flatMap(([x, y, z]) => [x, z, -y]), { type: "catmull-rom", dimension: 3, pointsPerCurve: steps, width: 1, values }]];
}

function hair(): Curves[] {
  const [random, steps, locks, each] = [randoms(), 22, 26, 70];
  return times(locks, (lock) => {
    const [angle, phase, length, shade] = [2.39996 * lock, 2 * PI * random(), 5 + 1.5 * random(), random()];
    const spread = 1.5 * sqrt((lock + 1) / locks);
    const points = times(each, () => {
      const [dx, dz, reach] = [0.1 * bell(random), 0.1 * bell(random), length * (0.85 + 0.15 * random())];
      return times(steps, (step): Point => {
        const t = step / (steps - 1);
        const [out, curl, turn] = [spread * sin(Math.min(1.9 * t, 1.7)) + 0.05, 0.28 * t, phase + 15 * t];
        const x = out * cos(angle) + curl * cos(turn) + dx * (0.5 + t);
        return [x, 1.6 * t - (reach + 1) * t * t, out * sin(angle) + curl * sin(turn) + dz * (0.5 + t)];
      });
    });
    const color = shade < 0.33 ? "#8a4520" : shade < 0.66 ? "#a85f2c" : "#c2803f";
    return [points.flat(2), { type: "bspline", dimension: 3, pointsPerCurve: steps, width: 1, color }];
  });
}

function series(): Curves[] {
  const [random, steps] = [randoms(), 48];
  const points = times(1200, (index) => {
    let noise = 0.4 * bell(random);
    return times(steps, (hour) => {
      noise = 0.97 * noise + 0.07 * bell(random);
      const trend = [sin(hour / 6), hour / 14 - 1.2, 1 - hour / 16][index % 3] ?? 0;
      return [hour, 2 * trend + noise];
    });
  });
  return [[points.flat(2), { type: "catmull-rom", ends: "through", pointsPerCurve: steps, width: 1 }]];
}

function families(): Curves[] {
  const kinds = [
    ["polyline", "#6b7280", { join: "miter" }],
    ["bezier", "#2563d6", { arrow: "end" }],
    ["bspline", "#0d9488", { dash: [14, 11] }],
    ["catmull-rom", "#d97706", { ends: "through", width: [1, 12, 1] }],
    ["beta", "#db2777", { tension: 12, dash: [0, 10] }],
    ["nurbs", ["#7c3aed", "#ef4444", "#f59e0b"], { degree: 2, weights: [1, 1, 6, 1, 0.3, 1, 1] }],
  ] as const;
  return kinds.flatMap(([type, color, fields], index): Curves[] => {
    const [left, top] = [8 * (index % 2), -4.5 * Math.floor(index / 2)];
    const points = [0, 0, 0.6, 3, 2.2, 3, 2.8, 0, 4.4, 0, 5, 3, 6.4, 1.5].map((at, k) => at + (k % 2 ? top : left));
    return [
      [points, { width: 1, color: "#c4c9d1", names: ["control polygon"] }],
      [points, { type, color: [color].flat(), width: 5, names: [type], ...fields }],
    ];
  });
}

export const DEMOS: Record<string, Demo> = {
  knot: {
    title: "Trefoil knot",
    settings: { paint: "value", value: "radius", colormap: "plasma", colorbar: false, shading: "tubes", occlusion: 0.6, background: DARK },
    camera: { azimuth: 15, elevation: 20 },
    curves: knot,
  },
  lorenz: {
    title: "Lorenz attractor",
    settings: { paint: "value", value: "speed", colormap: "turbo", opacity: 0.6, background: DARK },
    camera: { azimuth: 25, elevation: 10 },
    curves: lorenz,
  },
  hair: { title: "Hair", settings: { shading: "hair", occlusion: 0.7, background: DARK }, curves: hair },
  series: {
    title: "Time series",
    settings: { density: "log", colormap: "inferno", scale: "stretch", background: "#000000" },
    curves: series,
  },
  families: { title: "Spline families", settings: {}, curves: families },
};
