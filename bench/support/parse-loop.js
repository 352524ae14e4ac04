// The floor for `imprimatur check`: it reads and parses each line, and checks nothing.
import { createReadStream } from 'node:fs';
import { createInterface } from 'node:readline';

let records = 0;
for await (const line of createInterface({ input: createReadStream(process.argv[2]), crlfDelay: Infinity })) {
  if (JSON.parse(line)) records++;
}
console.log(records);
