// A runtime input: prints what is not ours, or was edited, in a generated folder or in the place of a generated file.
import { statSync } from 'node:fs';
import { fingerprint, isEditedText, isGeneratedText } from '@nx-schema/model';
import { DiskFolder } from '../output/disk-folder';
import { isLitter } from '../output/owned-folder';

const path = Buffer.from(process.argv.at(-1) ?? '', 'hex').toString();
const isFile = statSync(path, { throwIfNoEntry: false })?.isFile();
const folder = new DiskFolder(isFile ? '.' : path);

const found = (isFile ? [path] : folder.list())
  .filter((file) => !isLitter(file))
  .sort()
  .flatMap((file) => {
    const text = folder.read(file);
    if (!isGeneratedText(text)) return [file];
    return isEditedText(text) ? [file, fingerprint([text])] : [];
  });
console.log(JSON.stringify(found));
