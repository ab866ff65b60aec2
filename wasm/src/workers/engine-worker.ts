/** The worker that reads text, fits and simulates. */

import {
  begin as beginWhole,
  describe,
  end,
  type FitRequest,
  finish,
  gather,
  hold,
  run,
  sample,
} from '../engine/fitting.ts';
import { simulate } from '../engine/simulating.ts';
import { beginSubset, divide, fitSubsets } from '../engine/subsets.ts';
import { readText } from '../table/read-text.ts';
import type { Report } from './protocol.ts';
import { bytesOf, type ReadRequest } from './read-request.ts';
import { serve } from './serve.ts';

const read = async ({ source, options }: ReadRequest, report: Report) =>
  hold(readText(await bytesOf(source), options, report));

const begin = (request: FitRequest) =>
  request.subset === undefined ? beginWhole(request) : beginSubset(request, request.subset);

const handlers = { read, describe, simulate, sample, begin, run, gather, finish, end, divide, fitSubsets };
export type EngineHandlers = typeof handlers;
serve(handlers);
