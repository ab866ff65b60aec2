/** The messages between the library and a worker, which serves one call at a time. */
import type { Question } from '../refusal.ts';
import type { Progress } from '../types.ts';

export interface Call {
  name: string;
  argument: unknown;
}

export type Reply =
  | { kind: 'received' }
  | { kind: 'progress'; progress: Progress }
  | { kind: 'value'; value: unknown }
  | { kind: 'refusal'; message: string; question?: Question }
  | { kind: 'fault'; message: string };

export type Report = (progress: Progress) => void;
export type Handlers = Record<string, (argument: never, report: Report) => unknown>;
