/** What scripts/bundle.mjs supplies. */

declare const ANNULI_VERSION: string;
declare const ANNULI_METHODS: string[];

declare module 'virtual:assets' {
  export const cores: Record<string, () => Promise<Response>>;
  export const workers: Record<'engine' | 'archive' | 'spreadsheet', () => Worker>;
}

declare module 'virtual:core-files' {
  export const coreFiles: Record<string, string>;
}

declare module 'virtual:glue' {
  type Instantiate = (imports: WebAssembly.Imports, receive: (instance: WebAssembly.Instance) => void) => object;
  export const glue: Record<string, (settings: { instantiateWasm: Instantiate }) => Promise<unknown>>;
}
