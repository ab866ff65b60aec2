/** A module whose one function makes a 128-bit vector. */
const SIMD_PROBE = [
  0, 97, 115, 109, 1, 0, 0, 0, 1, 5, 1, 96, 0, 1, 123, 3, 2, 1, 0, 10, 8, 1, 6, 0, 65, 0, 253, 15, 11,
];

/** What this browser lacks of what Annuli needs. */
export function missingFeatures(): string[] {
  const hasWasm = typeof WebAssembly === 'object';
  const features = {
    WebAssembly: hasWasm,
    'WebAssembly SIMD': !hasWasm || WebAssembly.validate(new Uint8Array(SIMD_PROBE)),
    'WebAssembly exceptions': !hasWasm || 'Exception' in WebAssembly,
    'web workers': typeof Worker === 'function',
    'recent CSS (light-dark colours)': CSS.supports('color', 'light-dark(red, blue)'),
  };
  return Object.entries(features)
    .filter(([, isThere]) => !isThere)
    .map(([name]) => name);
}
