/** A typed array, or a flat array of numbers. */
export type Numbers = ArrayLike<number>;
/** One curve's id, or several. */
export type Ids = number | Numbers;
export type Point = [x: number, y: number, z: number];
export type Range = [low: number, high: number];
/** A file's content. A `File` also gives its name to errors and notices. */
export type Source = ArrayBuffer | ArrayBufferView | Blob;
export type Side = "top" | "bottom" | "front" | "back" | "left" | "right";

/** `null` stands for the default. */
type Nullable<T> = { [Name in keyof T]?: T[Name] | null };

/** Where the camera stands. With none of `view`, `eye`, `from` and the angles, the content chooses. */
export type CameraOptions = Nullable<{
  /** The world rectangle to fit into the canvas. */
  view: [x0: number, y0: number, x1: number, y1: number];
  eye: Point;
  target: Point;
  near: number;
  aspect: number;
  from: Side;
  /** In degrees. */
  azimuth: number;
  elevation: number;
  up: Point;
  fov: number;
  ortho: boolean;
  /** Scales x and y separately, so that the content fills the canvas. */
  stretch: boolean;
  /** In CSS pixels. */
  margin: number;
}>;

/** The flags of `splinecast render`. Lengths in pixels are CSS pixels, but for `tolerance`. */
export type Options = CameraOptions &
  Nullable<{
    /** For all curves: `#rrggbb`, `#rrggbbaa`, a CSS name, `direction`, or the colours of a gradient. */
    color: string | string[];
    width: number;
    opacity: number;
    /** White by default. It can be `transparent`. */
    background: string;
    /** One of the curves' values, or else `x`, `y`, `z` or `length`. */
    colorBy: string;
    /** One of `colormaps()`, with `_r` to reverse it; or colours with commas between them. */
    colormap: string;
    colorRange: Range;
    colorbar: boolean;
    widthBy: string;
    widthRange: Range;
    /** Draws only where each value is in its range: `{ z: [10, 20] }` is a slab. An end can be infinite. */
    keep: Record<string, Range>;
    /** Up to six planes. Each keeps what has ax + by + cz + d >= 0. */
    clip: [a: number, b: number, c: number, d: number][];
    density: "linear" | "log" | "equalized";
    shading: "flat" | "tubes" | "hair";
    /** From 0 to 1. */
    occlusion: number;
    controlPoints: boolean;
    controlPolygon: boolean;
    vertices: boolean;
    nativeLines: boolean;
    raster: "auto" | "tiles" | "triangles";
    /** In the canvas's own pixels; 0.25 by default. */
    tolerance: number;
    segments: number;
    /** Multiplies all lengths in pixels. */
    scaleFactor: number;
  }>;

export type AttachOptions = Options & {
  /** `auto`, the default, takes WebGPU where it works and the CPU elsewhere. `gpu` fails rather than take the CPU. */
  backend?: "auto" | "gpu" | "cpu";
  /** Whether the mouse, touch and keys move the camera, as they do by default. */
  navigation?: boolean;
  /** The address of a copy of `dist/lib/wasm/`, if that is not beside the module. Only the first call's counts. */
  assets?: string | URL;
};

/** The input flags of `splinecast render`. */
export type OpenOptions = Nullable<{
  /** For errors and notices. */
  name: string;
  format: "scene" | "svg" | "dxf" | "table" | "tck" | "trk" | "hair" | "obj" | "bcurve";
  layers: string[];
  units: string;
  inputUnits: string;
  /** By header, or by number from "1". */
  columns: string[];
  idColumn: string;
  sortBy: string;
  decimal: "point" | "comma";
  dates: "day-first" | "month-first";
  missing: "skip" | "break";
  fillMissing: boolean;
  curve: "smooth" | "polyline" | "bezier" | "hermite" | "bspline" | "catmull-rom" | "beta" | "nurbs";
  closed: boolean;
  through: [x: number, y: number, z: number, radius: number][];
  minLength: number;
  subsample: number;
  seed: number;
  /** What the file's colours must show on; by default the view's background. */
  background: string;
}>;

/** A scene file's `style`. */
export type Style = Nullable<{
  color: string | string[];
  opacity: number;
  /** Several are spread evenly along the curve. */
  width: number | Numbers;
  units: "px" | "world";
  cap: "butt" | "round" | "square";
  join: "miter" | "round" | "bevel";
  miterLimit: number;
  dash: Numbers;
  dashOffset: number;
  arrow: "none" | "start" | "end" | "both";
  arrowSize: number;
  arrowInset: number;
}>;

/** How an array's points make curves. Most are a scene file's fields. */
export type CurveOptions = Style &
  Nullable<{
    /** `polyline` by default. */
    type: "polyline" | "bezier" | "hermite" | "bspline" | "catmull-rom" | "beta" | "basis" | "nurbs";
    /** The coordinates of each point; 2 by default. */
    dimension: 1 | 2 | 3;
    /** Without this or `offsets`, all points make one curve. */
    pointsPerCurve: number;
    /** Each curve's first point, and then the number of points. */
    offsets: Numbers;
    closed: boolean;
    degree: number;
    knots: Numbers;
    /** One for each point, or one curve's for all. */
    weights: Numbers;
    /** Laid out as the points are. */
    tangents: Numbers;
    alpha: number;
    ends: "inner" | "through";
    bias: number;
    tension: number;
    /** 16 numbers, row by row. */
    matrix: Numbers;
    step: number;
    /** Each has a number for each curve, or for each point. NaN is a missing one. */
    values: Record<string, number | Numbers>;
    /** One for each curve. */
    names: string[];
  }>;

export interface Hit {
  id: number;
  /** The curve's parameter. */
  t: number;
  /** In world coordinates. */
  point: Point;
  name: string | null;
  layer: string | null;
  /** The curve's values there. */
  values: Record<string, number | null>;
}

export interface Info {
  format: string | null;
  units: string | null;
  curves: number;
  bounds: { min: Point; max: Point } | null;
  /** The least and the greatest of each, unless all are missing. */
  values: Record<string, Range | null>;
}

export type PictureOptions = Nullable<{
  /** In pixels; by default the canvas's. */
  size: [width: number, height: number];
  /** Pixels for each CSS pixel; by default the display's, or 1 beside `size`. */
  pixelRatio: number;
}>;

/** The tolerance is in world units, and by default 1e-4 of the content's size. */
export type Quality = Nullable<{ tolerance: number; segments: number }>;

export interface Polylines {
  /** x, y and z of each vertex. */
  points: Float64Array;
  t: Float64Array;
  /** Each strip's first vertex, and then the number of vertices. */
  offsets: Uint32Array;
  /** Each strip's curve. */
  ids: Uint32Array;
}

export interface Sums {
  width: number;
  height: number;
  /** Row by row from the top left. */
  sums: Float32Array;
}

export interface Validation {
  passed: boolean;
  report: string;
}
