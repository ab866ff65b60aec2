/** The element as a host page sees it. It stands apart so that the package's types need none of its dependencies'. */
import type { Question, Result, Spec } from '../wasm/src/index.ts';

export interface AnnuliElement extends HTMLElement {
  /** The address of a table or saved analysis to open. */
  src?: string;
  /** A table or saved analysis to open: a File or Blob, bytes, or text. */
  data?: Blob | ArrayBuffer | Uint8Array | string;
  /** The spec to start from, or its JSON. */
  spec?: Spec | string;
  /** The methods to offer, as a list or separated by spaces or commas. */
  methods?: string[] | string;
  /** The system's when absent. */
  theme?: 'light' | 'dark';
  mode: 'analysis' | 'simulator';
  /** When present, the analysis is kept in the browser under this key. */
  persist?: string;
  /** Lets the simulator read and make links to this page. */
  links?: boolean;
  /** The result on screen; undefined while there is none or it is out of date. */
  readonly result: Result | undefined;
}

declare global {
  interface HTMLElementTagNameMap {
    'annuli-app': AnnuliElement;
  }
  interface GlobalEventHandlersEventMap {
    'annuli-result': CustomEvent<Result>;
    'annuli-error': CustomEvent<{ message: string; question?: Question }>;
  }
}
