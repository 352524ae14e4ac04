// The program that `parseApart` starts. It turns the text of a rule file into JSON.
import { text } from 'node:stream/consumers';
import { SyntaxFault } from '../files/json-syntax.js';
import { parseRuleText } from './parse.js';

try {
  const given = (await text(process.stdin)).replace(/^\ufeff/, '').replace(/\r\n?/g, '\n');
  process.stdout.write(JSON.stringify((await parseRuleText(given, '')).value));
} catch (error) {
  if (!(error instanceof SyntaxFault)) throw error;
  process.stdout.write(`Line ${String(error.line)}: ${error.message}.`);
  process.exitCode = 2;
}
