import { type Row, toCsv } from 'annuli';

export function download(name: string, content: Blob): void {
  const link = Object.assign(document.createElement('a'), { href: URL.createObjectURL(content), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

export const csvBlob = (text: string): Blob => new Blob([text], { type: 'text/csv;charset=utf-8' });

export const downloadRows = (stem: string, rows: Row[]): void => download(`${stem}.csv`, csvBlob(toCsv(rows)));
