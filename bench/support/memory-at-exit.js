// Loaded with --import. It samples, since on Linux `maxRSS` starts at the size of the parent process.
import { writeFileSync } from 'node:fs';
import { setInterval } from 'node:timers';

let peak = 0;
const sample = () => (peak = Math.max(peak, process.memoryUsage.rss()));
setInterval(sample, 20).unref();
process.on('exit', () => writeFileSync(process.env.PEAK_MEMORY_FILE, String(sample())));
