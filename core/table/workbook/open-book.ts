import type { Progress } from '../../common/progress';
import { Refusal } from '../../common/refusal';
import { OPEN_A_TABLE } from '../file-kind';
import { Archive } from './archive';
import { openXls, openXlsb } from './binary-workbook';
import { compoundStreams } from './compound-file';
import { openOds } from './ods';
import { passwordProtected } from './refusals';
import type { Book } from './sheet';
import { openXlsx, workbookPart } from './xlsx';

/** Tells the formats apart by what the container holds, whatever the file is called. */
export async function openBook(bytes: Buffer, container: 'zip' | 'compound', progress: Progress): Promise<Book> {
  if (container === 'compound') {
    const streams = compoundStreams(bytes);
    if (streams.has('encryptedpackage')) throw passwordProtected();
    const stream = streams.get('workbook') ?? streams.get('book');
    if (stream) return openXls(stream());
    throw new Refusal(`This file is not an Excel workbook, or is damaged. ${OPEN_A_TABLE}`);
  }

  const archive = new Archive(bytes);
  const part = workbookPart(archive);
  if (part !== undefined) return part.endsWith('.bin') ? openXlsb(bytes, archive) : openXlsx(archive, part);
  if (archive.has('content.xml')) {
    if (!archive.has('mimetype') || archive.unpack('mimetype').includes('spreadsheet')) {
      return openOds(archive, progress);
    }
  }
  throw new Refusal(`This file is a zip archive or a document, not a workbook. ${OPEN_A_TABLE}`);
}
