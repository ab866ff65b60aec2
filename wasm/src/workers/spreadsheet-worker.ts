/** The archive worker with the reader of `.xls`, `.xlsb` and `.ods` files, which is fetched only for one of those. */
import { readArchive } from '../table/read-archive.ts';
import { openOtherFormat } from '../table/workbook/other-formats.ts';
import type { Report } from './protocol.ts';
import { bytesOf, type ReadRequest } from './read-request.ts';
import { serve } from './serve.ts';

serve({
  read: async ({ source, options }: ReadRequest, report: Report) =>
    readArchive(await bytesOf(source), options, report, openOtherFormat),
});
