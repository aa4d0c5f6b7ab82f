// A runtime input: prints a hash of the code that may hold SQL. A fileset would make every edit affect the database.
import { loadConfig } from '@nx-schema/config';
import { fingerprint, messageOf } from '@nx-schema/model';
import { scannedCode } from '../usages/scanned-code';

const configFile = Buffer.from(process.argv.at(-1) ?? '', 'hex').toString();

try {
  console.log(fingerprint(scannedCode(loadConfig(configFile)).flat()));
} catch (thrown) {
  // The task says what is wrong.
  console.log(messageOf(thrown));
}
