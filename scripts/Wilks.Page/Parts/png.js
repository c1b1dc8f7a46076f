const DOTS_PER_INCH = 300;

/** A figure as PNG, at its own size on paper. A CSS pixel is 1/96 inch. */
async function pngOf(svg) {
  const image = make("img", { src: `data:image/svg+xml;charset=utf-8,${encodeURIComponent(svg)}` });
  await image.decode();
  const [width, height] = [image.naturalWidth, image.naturalHeight].map((pixels) => Math.round((pixels * DOTS_PER_INCH) / 96));
  const canvas = make("canvas", { width, height });
  canvas.getContext("2d").drawImage(image, 0, 0, width, height);
  const plain = await new Promise((resolve) => canvas.toBlob(resolve, "image/png"));
  return withResolution(new Uint8Array(await plain.arrayBuffer()));
}

/** A canvas cannot state its resolution. That is the pHYs chunk, in dots per metre, which follows the header's. */
function withResolution(png) {
  const chunks = [];
  for (let start = 8; start < png.length; start += chunks.at(-1).length) {
    chunks.push(png.subarray(start, start + 12 + new DataView(png.buffer).getUint32(start)));
  }

  const stated = new Uint8Array(21);
  const view = new DataView(stated.buffer);
  view.setUint32(0, 9);
  stated.set(new TextEncoder().encode("pHYs"), 4);
  for (const place of [8, 12]) view.setUint32(place, Math.round(DOTS_PER_INCH / 0.0254));
  view.setUint8(16, 1);
  view.setUint32(17, crc32(stated.subarray(4, 17)));
  const [header, ...others] = chunks.filter((chunk) => new TextDecoder().decode(chunk.subarray(4, 8)) !== "pHYs");
  return new Blob([png.subarray(0, 8), header, stated, ...others]);
}

function crc32(bytes) {
  let crc = ~0;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  }
  return ~crc >>> 0;
}
