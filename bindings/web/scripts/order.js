// Finds an order of the wasm's functions in which like ones are neighbours.
//
// gzip looks back only 32 KiB, and instances of one generic function otherwise lie far apart. This order saves 5% of
// the download, which is several times what wasm-opt's optimisations save.

const CODE_SECTION = 10;
/** The bytes before a function in which it is worth having its likes. */
const WINDOW = 20_000;
/** A run of bytes that more functions have is in every window anyway. */
const MOST_SHARERS = 60;

function bodiesOf(wasm) {
  let at = 8;
  const number = () => {
    let value = 0;
    for (let shift = 0; ; shift += 7) {
      value |= (wasm[at] & 127) << shift;
      if (wasm[at++] < 128) return value;
    }
  };
  const sized = () => {
    const length = number();
    return wasm.subarray(at, (at += length));
  };
  while (wasm[at++] !== CODE_SECTION) sized();
  number();
  return Array.from({ length: number() }, sized);
}

/** For each function and each run of eight bytes that it shares, all the functions that have that run. */
function sharersOf(bodies) {
  const byHash = new Map();
  const all = bodies.map((body, index) => {
    const own = [];
    for (let at = 0; at + 8 <= body.length; at++) {
      const hash = (Math.imul(body.readInt32LE(at), 0x9e3779b1) ^ body.readInt32LE(at + 4)) >> 2;
      if (!byHash.has(hash)) byHash.set(hash, []);
      const sharers = byHash.get(hash);
      if (sharers.at(-1) === index) continue;
      sharers.push(index);
      own.push(sharers);
    }
    return own;
  });
  return all.map((own) => own.filter(({ length }) => length > 1 && length < MOST_SHARERS));
}

/** Each next function is the one that shares most with the window, for its size. */
function greedyOrder(bodies) {
  const sharers = sharersOf(bodies);
  const weights = bodies.map(({ length }) => (length + 30) ** -0.7);
  const shared = new Float64Array(bodies.length);
  const inWindow = new Map();
  let windowLength = 0;
  const slide = (index, sign) => {
    windowLength += sign * bodies[index].length;
    for (const run of sharers[index]) {
      const before = inWindow.get(run) ?? 0;
      inWindow.set(run, before + sign);
      if (before === 0 || before + sign === 0) for (const other of run) shared[other] += sign / Math.sqrt(run.length);
    }
  };
  const left = new Set(bodies.keys());
  const order = [];
  for (let oldest = 0; left.size > 0; ) {
    let best;
    for (const index of left) if (best === undefined || shared[index] * weights[index] > shared[best] * weights[best]) best = index;
    left.delete(best);
    order.push(best);
    slide(best, 1);
    while (windowLength > WINDOW && oldest < order.length - 1) slide(order[oldest++], -1);
  }
  return order;
}

/** The wasm, which has no names, with a name for each function that sorts them into that order. */
export function namedInOrder(wasm) {
  const number = (value) => (value < 128 ? [value] : [(value & 127) | 128, ...number(value >> 7)]);
  const sized = (bytes) => [...number(bytes.length), ...bytes];
  const imported = WebAssembly.Module.imports(new WebAssembly.Module(wasm)).filter(({ kind }) => kind === "function").length;
  const names = [];
  greedyOrder(bodiesOf(wasm)).forEach((index, place) => (names[index] = String(place).padStart(7, "0")));
  const entries = names.flatMap((name, index) => [...number(imported + index), ...sized(Buffer.from(name))]);
  // This is a custom section called "name", whose subsection 1 names functions.
  const section = [0, ...sized([...sized(Buffer.from("name")), 1, ...sized([...number(names.length), ...entries])])];
  return Buffer.concat([wasm, Buffer.from(section)]);
}
