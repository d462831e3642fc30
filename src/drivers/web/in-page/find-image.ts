import type { Point } from './inspect.js';

export interface Search {
  /** Both are image files in Base64. */
  readonly screen: string;
  readonly wanted: string;
  /** The share of pixels that may differ. */
  readonly tolerance: number;
}

/**
 * Runs in the page, for its decoders: the middle of the best match of an image in a screenshot. Transparent pixels match
 * anything. The pixels that stand out most are compared first, so nearly every place is given up after a few of them.
 */
export async function findImage({
  screen,
  wanted,
  tolerance,
}: Search): Promise<Point | 'none' | 'unreadable'> {
  const SAME_COLOUR = 32;
  const decode = async (base64: string): Promise<ImageData> => {
    const bitmap = await createImageBitmap(
      new Blob([Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0))]),
    );
    const context = new OffscreenCanvas(bitmap.width, bitmap.height).getContext('2d')!;
    context.drawImage(bitmap, 0, 0);
    return context.getImageData(0, 0, bitmap.width, bitmap.height);
  };
  const [large, small] = await Promise.all([decode(screen), decode(wanted).catch(() => undefined)]);
  if (!small) return 'unreadable';
  const [haystack, needle] = [large.data, small.data];
  const brightness = (at: number): number => needle[at]! + needle[at + 1]! + needle[at + 2]!;
  const pixels = Array.from({ length: needle.length / 4 }, (_, pixel) => pixel * 4).filter(
    (at) => needle[at + 3]! > 250,
  );
  if (pixels.length === 0) return 'unreadable';
  const mean = pixels.reduce((sum, at) => sum + brightness(at), 0) / pixels.length;
  pixels.sort((a, b) => Math.abs(brightness(b) - mean) - Math.abs(brightness(a) - mean));
  const shifts = pixels.map((at) => at + Math.floor(at / 4 / small.width) * (large.width - small.width) * 4);
  const differs = (here: number, there: number): boolean =>
    Math.abs(haystack[here]! - needle[there]!) > SAME_COLOUR ||
    Math.abs(haystack[here + 1]! - needle[there + 1]!) > SAME_COLOUR ||
    Math.abs(haystack[here + 2]! - needle[there + 2]!) > SAME_COLOUR;

  let best: Point | 'none' = 'none';
  let allowed = Math.floor(tolerance * pixels.length);
  for (let y = 0; y + small.height <= large.height && allowed >= 0; y++) {
    for (let x = 0; x + small.width <= large.width; x++) {
      const corner = (y * large.width + x) * 4;
      let misses = 0;
      for (let i = 0; i < pixels.length && misses <= allowed; i++)
        if (differs(corner + shifts[i]!, pixels[i]!)) misses++;
      if (misses > allowed) continue;
      best = { x: x + small.width / 2, y: y + small.height / 2 };
      allowed = misses - 1;
    }
  }
  return best;
}
