// A runtime input: prints a hash of a module and of the files that it imports.
import { messageOf } from '@nx-schema/model';
import { hashOfModule } from '../workspace/module-hash';

const path = Buffer.from(process.argv.at(-1) ?? '', 'hex').toString();

// The task says what is wrong with it.
void hashOfModule(process.cwd(), path).catch(messageOf).then(console.log);
