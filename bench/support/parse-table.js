// The floor for the check `tables`: the same parser goes through the files, and nothing is judged.
import { createReadStream } from 'node:fs';
import Papa from 'papaparse';

let rows = 0;
for (const path of process.argv.slice(2)) {
  await new Promise((complete, error) => {
    const chunk = ({ data }) => (rows += data.length);
    const text = createReadStream(path, { encoding: 'utf8' });
    Papa.parse(text, { delimiter: ',', newline: '\n', chunk, complete, error });
  });
}
console.log(rows);
