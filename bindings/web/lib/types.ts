import type { CameraFlags, ContextFlags, InputFlags, PictureFlags } from "./wasm/options.js";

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
export type CameraOptions = Nullable<CameraFlags>;

/** The files round the curves. */
export interface ContextFiles {
  /** Lit surfaces from OBJ, PLY, STL, GIFTI or VTK. */
  mesh: Source | Source[];
  /** A NIfTI volume, of which slices are drawn. */
  volume: Source;
  /** A picture in the plane z = 0. */
  image: Source;
}

/** The flags of `splinecast render`. Lengths in pixels are CSS pixels, but for `tolerance`. */
export type Options = CameraOptions & Nullable<PictureFlags & Omit<ContextFlags, keyof ContextFiles> & ContextFiles>;

/** Options that have a file among them. */
export type OptionsWithFile = Options & { [Name in keyof ContextFiles]: Pick<ContextFiles, Name> }[keyof ContextFiles];

/** A file of `dist/lib/wasm/` that the package downloads. */
export type Asset = "splinecast_bg.wasm" | "worker.js" | "Ubuntu-Light.ttf" | "Hack-Regular.ttf";
/** The address of a copy of `dist/lib/wasm/`, or a function that gives its files. */
export type Assets = string | URL | ((name: Asset) => Promise<Blob>);

export type AttachOptions = Options & {
  /** `auto`, the default, takes WebGPU where it runs on real hardware, and the CPU elsewhere. `gpu` fails rather than take the CPU. */
  backend?: "auto" | "gpu" | "cpu";
  /** Whether the mouse, touch and keys move the camera, as they do by default. */
  navigation?: boolean;
  /** The milliseconds that a frame may take while the camera moves, 50 by default. `Infinity` makes every frame exact. */
  frameBudget?: number;
  /** Where the package's files are, if not beside the module. Only the first call's counts. */
  assets?: Assets;
};

/** The input flags of `splinecast render`. */
export type ReadOptions = Nullable<
  Omit<InputFlags, "mask" | "avoidMask"> & {
    /** NIfTI volumes. Only the curves that pass through a voxel of each that is not 0 are kept. */
    mask: Source | Source[];
    /** NIfTI volumes. The curves that pass through a voxel that is not 0 are left out. */
    avoidMask: Source | Source[];
    /** For errors and notices. */
    name: string;
    /** Another name for `inputFormat`. */
    format: string;
    /** Another name for `layer`. */
    layers: string[];
    /** What the file's colours must show on; by default the view's background. */
    background: string;
  }
>;

export type OpenOptions = ReadOptions & {
  /** Changes to the view's options, which take effect together with the new curves. */
  options?: Options;
  /** Where the camera stands from the first frame on. */
  pose?: Pose | null;
  /** Cancels the call, and leaves the old curves. Only a worker can be stopped while it parses. */
  signal?: AbortSignal;
};

export type Opened = Info & { notices: string[] };

/** A camera, with the size of the picture that it was in. */
export type Pose = CameraOptions;

export interface Progress {
  task: "reading" | "drawing";
  /** From 0 to 1, or `null` where it is not known. */
  share: number | null;
}

/** An option that a message names, with the value that it suggests, or each item of a list. */
export interface Mention {
  option: string;
  values: string[];
}

/** A piece of a message. Errors that name options have these as `parts` too. */
export type Part = string | Mention;

export interface Message {
  text: string;
  parts: Part[];
}

export interface OptionInfo {
  name: string;
  /** `Input` for those of `open`. */
  heading: string;
  doc: string;
  /** What stands for its value in the program's help. Every option takes its flag's text too. */
  placeholder: string;
  /** As TypeScript writes it. */
  type: string;
  /** The names that it takes, if it is a choice. */
  choices: string[];
  /** Whether it takes a list, for a flag that can be repeated. */
  isRepeated: boolean;
}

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
  /** Whether the dashes are in world units, though the width is in pixels. */
  worldDashes: boolean;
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
  /** The curve's values there. A category is text. */
  values: Record<string, number | string | null>;
}

export interface Info {
  format: string | null;
  units: string | null;
  curves: number;
  bounds: { min: Point; max: Point } | null;
  /** The box that the slices of the option `volume` lie in. */
  volume: { min: Point; max: Point } | null;
  /** The least and the greatest of each, unless all are missing. */
  values: Record<string, Range | null>;
  /** The names of the values that are text. */
  categories: string[];
  /** For each value or axis that holds dates. */
  dates: Record<string, DateScale>;
}

/** The number n stands for the Unix second `origin + unit * n`. */
export interface DateScale {
  origin: number;
  unit: number;
  isTimeOfDay: boolean;
}

export type PictureOptions = Nullable<{
  /** In pixels; by default the canvas's. */
  size: [width: number, height: number];
  /** Pixels for each CSS pixel; by default the display's, or 1 beside `size`. */
  pixelRatio: number;
}>;

export type PngOptions = PictureOptions & {
  /** Gives only the frame on the canvas, where the options have several. */
  still?: boolean;
};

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
