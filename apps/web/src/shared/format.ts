export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${count.toLocaleString('en')} ${count === 1 ? noun : plural}`;
}

export function fileSize(bytes: number): string {
  const units = ['kB', 'MB', 'GB', 'TB'];
  const power = Math.min(Math.floor(Math.log10(Math.max(bytes, 1)) / 3), units.length);
  return power === 0
    ? counted(bytes, 'byte')
    : `${(bytes / 1000 ** power).toFixed(1)} ${units[power - 1] ?? ''}`;
}
