import { Buffer } from 'node:buffer';
import { randomUUID } from 'node:crypto';

/** Decides once which parameters change from save to save. */
function prepare({ statements, stamp, newRun, oldRun, currentRun, answerBytes }) {
  const filler = (value) => {
    if (Array.isArray(value)) {
      const items = value.map(filler);
      return (save) => items.map((item) => item(save));
    }
    const text = typeof value === 'string' ? value : (JSON.stringify(value) ?? '');
    if (text.includes(stamp) && text.includes('"publication_date"')) return (save) => save.content;
    if (!text.includes(newRun) && !text.includes(oldRun)) return () => value;
    return (save) => text.replaceAll(oldRun, save.oldRun).replaceAll(newRun, save.newRun);
  };
  return {
    statements: statements.map(({ values, ...statement }) => ({ statement, fill: values && filler(values) })),
    currentRun,
    answer: Buffer.alloc(answerBytes, ' '),
  };
}

/** A save that sends the statements captured from the real server, and answers with as many bytes. */
export function replaying(pool, scripts) {
  const drafts = new Map(scripts.map((script) => [script.path, prepare(script)]));
  return async (path, body) => {
    const draft = drafts.get(path);
    const values = { content: JSON.stringify(body), oldRun: draft.currentRun, newRun: randomUUID() };
    const client = await pool.connect();
    try {
      for (const { statement, fill } of draft.statements)
        await client.query({ ...statement, values: fill?.(values) });
    } finally {
      client.release();
    }
    draft.currentRun = values.newRun;
    return draft.answer;
  };
}
