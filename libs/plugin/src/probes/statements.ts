// A runtime input: prints a hash of a database's SQL without its comments.
import { loadConfig } from '@nx-schema/config';
import { messageOf } from '@nx-schema/model';
import { fingerprintStatements } from '@nx-schema/providers';

const configFile = Buffer.from(process.argv.at(-1) ?? '', 'hex').toString();
async function probe(): Promise<string> {
  try {
    return await fingerprintStatements(loadConfig(configFile));
  } catch (thrown) {
    // To fail here would hide the message that `analyse` is about to give.
    return messageOf(thrown);
  }
}

void probe().then(console.log);
