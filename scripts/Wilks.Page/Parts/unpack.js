/** A file that the build has packed into the page, as a response that needs no request. */
function unpack(base64, type = "") {
  const packed = Uint8Array.fromBase64?.(base64) ?? decode(base64);
  const bytes = new Response(packed).body.pipeThrough(new DecompressionStream("gzip"));
  return new Response(bytes, { headers: { "Content-Type": type } });
}

/** For browsers from before 2025. */
function decode(base64) {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}
