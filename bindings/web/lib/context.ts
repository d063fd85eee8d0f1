/** The options that take files: `mesh`, `volume` and `image`. */

import { type Loaded, load, sizeOf } from "./files.js";
import type { Options, Source } from "./types.js";

/** The files among some options, as the wasm takes them. */
export interface LoadedContext {
  mesh: Loaded[] | undefined;
  volume: Uint8Array | undefined;
  image: ImageData | undefined;
}

export const NO_CONTEXT: Options = { mesh: null, volume: null, image: null };

export function hasFiles(options: Options): boolean {
  return (options?.mesh ?? options?.volume ?? options?.image) != null;
}

/** A view keeps its files as blobs, which are cloned and sent to workers without a copy. */
export function withBlobs(options: Options): Options {
  if (!hasFiles(options)) return options;
  const blobOf = (source: Source): Blob => {
    sizeOf(source);
    return source instanceof Blob ? source : new Blob([source as BlobPart]);
  };
  const { mesh, volume, image } = options;
  return {
    ...options,
    ...(mesh != null && { mesh: [mesh].flat().map(blobOf) }),
    ...(volume != null && { volume: blobOf(volume) }),
    ...(image != null && { image: blobOf(image) }),
  };
}

/** The library's options have the files' names. */
export function withNames({ mesh, volume, image, ...others }: Options): object {
  const nameOf = (source: Source | null | undefined, otherwise: string): string | undefined =>
    source == null ? undefined : source instanceof File ? source.name : otherwise;
  return { ...others, mesh: [mesh ?? []].flat().map((_, index) => `mesh ${index + 1}`), volume: nameOf(volume, "volume"), image: nameOf(image, "image") };
}

/** The files must be blobs. */
export async function loadContext(options: Options): Promise<LoadedContext | undefined> {
  if (!hasFiles(options)) return undefined;
  const { mesh, volume, image } = options;
  return {
    mesh: mesh == null ? undefined : await Promise.all([mesh].flat().map(load)),
    volume: volume == null ? undefined : (await load(volume)).bytes,
    image: image == null ? undefined : await decoded(image as Blob),
  };
}

/** The browser's decoders keep two out of the wasm. As in the program, the pixels are taken as they are stored. */
async function decoded(image: Blob): Promise<ImageData> {
  let bitmap: ImageBitmap | undefined;
  try {
    bitmap = await createImageBitmap(image, { colorSpaceConversion: "none" });
    const context = new OffscreenCanvas(bitmap.width, bitmap.height).getContext("2d", { willReadFrequently: true });
    if (!context) throw new Error("it is too large");
    context.drawImage(bitmap, 0, 0);
    return context.getImageData(0, 0, bitmap.width, bitmap.height);
  } catch (cause) {
    throw new Error(`${image instanceof File ? image.name : "image"}: it cannot be read as a picture: ${(cause as Error).message}`, { cause });
  } finally {
    bitmap?.close();
  }
}
