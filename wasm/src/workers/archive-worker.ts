/** The worker that reads workbooks and zips. It stands apart so that its libraries load only when needed. */
import { readArchive } from '../table/read-archive.ts';
import type { Report } from './protocol.ts';
import { bytesOf, type ReadRequest } from './read-request.ts';
import { serve } from './serve.ts';

serve({
  read: async ({ source, options }: ReadRequest, report: Report) => readArchive(await bytesOf(source), options, report),
});
