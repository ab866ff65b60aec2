/** Imported on demand, so that a page with one file does not download the code that joins two. */
export { readAgedFile } from 'annuli';
