// A runtime input: prints the files in a generated folder that are not ours.
import { DiskFolder } from '../output/disk-folder';
import { foreignFilesIn } from '../output/owned-folder';

const folder = Buffer.from(process.argv.at(-1) ?? '', 'hex').toString();
console.log(JSON.stringify(foreignFilesIn(new DiskFolder(folder))));
