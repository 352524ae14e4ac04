import PostalMime from 'postal-mime';
import { SMTPServer } from 'smtp-server';

export const SMTP_PASSWORD = 'p@ss/word 100%';

type Stage = 'login' | 'sender' | 'recipient' | 'message';

/** A real SMTP server on a free loopback port, which wants a login. */
export class TestSmtp {
  /** Every mail that was transmitted, also those then refused. */
  mails = [];
  /** The code to refuse with at each stage. */
  refusals: Partial<Record<Stage, number>> = {};
  private port = 0;
  private server;

  get url() {
    return `smtp://mailer:${encodeURIComponent(SMTP_PASSWORD)}@127.0.0.1:${this.port}`;
  }

  /** After `stop`, it comes back on the same port. */
  async start() {
    this.server = new SMTPServer({
      disabledCommands: ['STARTTLS'],
      allowInsecureAuth: true,
      disableReverseLookup: true,
      closeTimeout: 100,
      onAuth: ({ username, password }, _session, done) => {
        if (password !== SMTP_PASSWORD) return done(new Error('Wrong password'));
        const sent = Buffer.from(`\0${username}\0${password}`).toString('base64');
        done(this.refusal('login', `${password} ${sent}`), { user: username });
      },
      onMailFrom: (_address, _session, done) => done(this.refusal('sender')),
      onRcptTo: (_address, _session, done) => done(this.refusal('recipient')),
      onData: (stream, { envelope }, done) => {
        this.keep(stream, envelope).then(() => done(this.refusal('message')), done);
      },
    });
    await new Promise((resolve, reject) =>
      this.server.once('error', reject).listen(this.port, '127.0.0.1', resolve),
    );
    this.port = this.server.server.address().port;
  }

  stop() {
    return new Promise((resolve) => this.server.close(resolve));
  }

  private async keep(stream, { rcptTo }) {
    const mail = await PostalMime.parse(Buffer.concat(await stream.toArray()));
    this.mails.push({ ...mail, recipients: rcptTo.map(({ address }) => address) });
  }

  private refusal(stage: Stage, echo = '') {
    const responseCode = this.refusals[stage];
    return responseCode ? Object.assign(new Error(`No such ${stage} ${echo}`), { responseCode }) : null;
  }
}

/** Call it before `useServer`. Each test starts with an empty inbox and no refusals. */
export function useSmtp() {
  const smtp = new TestSmtp();
  beforeAll(() => smtp.start());
  beforeEach(() => {
    smtp.mails = [];
    smtp.refusals = {};
  });
  afterAll(() => smtp.stop());
  return smtp;
}
