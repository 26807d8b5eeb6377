// A white "h" on blue, drawn on a grid of 16 so that the logo and the icon are one picture.
const SIZE = 16;
const BLUE = '0b5cad';
const STROKES = [
  { x: 4, y: 3, width: 2, height: 10 },
  { x: 6, y: 6, width: 5, height: 2 },
  { x: 10, y: 7, width: 2, height: 6 },
];

const PATH = STROKES.map(({ x, y, width, height }) => `M${x} ${y}h${width}v${height}H${x}z`).join('');
export const LOGO = `<svg xmlns="http://www.w3.org/2000/svg" width="48" height="48" viewBox="0 0 ${SIZE} ${SIZE}">
<rect width="${SIZE}" height="${SIZE}" rx="3" fill="#${BLUE}"/><path d="${PATH}" fill="#fff"/>
</svg>
`;

function words(...numbers: number[]): Buffer {
  const bytes = Buffer.alloc(numbers.length * 2);
  for (const [n, number] of numbers.entries()) bytes.writeUInt16LE(number, n * 2);
  return bytes;
}

/** An ICO file that holds one 32-bit bitmap: rows from the bottom up, then a mask that hides nothing. */
export function drawIcon(): Buffer {
  const pixels = Array.from({ length: SIZE * SIZE }, (_, n) => {
    const [column, row] = [n % SIZE, SIZE - 1 - Math.floor(n / SIZE)];
    const isInk = STROKES.some(
      ({ x, y, width, height }) => column >= x && column < x + width && row >= y && row < y + height,
    );
    return Buffer.from(`ff${isInk ? 'ffffff' : BLUE}`, 'hex').reverse();
  });
  const bitmapHeader = Buffer.concat([words(40, 0, SIZE, 0, SIZE * 2, 0, 1, 32)], 40);
  const bitmap = Buffer.concat([bitmapHeader, ...pixels, Buffer.alloc(SIZE * 4)]);
  const directory = words(0, 1, 1, SIZE | (SIZE << 8), 0, 1, 32, bitmap.length, 0, 22, 0);
  return Buffer.concat([directory, bitmap]);
}
