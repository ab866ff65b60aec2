/** What scripts/site.mjs supplies. */
declare module 'virtual:site' {
  export const files: string[];
  export const version: string;
}
