import { unescape } from 'node:querystring';
import { domainToASCII } from 'node:url';
import { Injectable } from '@nestjs/common';
import { createTransport, type NodemailerError } from 'nodemailer';
import { GiveUp, type Mailbox, messageOf, Settings } from '#kernel';

interface Mail {
  /** The same for every attempt. */
  id: string;
  /** Shared by the mails that belong in one conversation. */
  threadId: string;
  to: Mailbox;
  subject: string;
  text: string;
}

const TIMEOUT_MS = 30_000;
const LOGIN_REQUIRED = 530;

@Injectable()
export class Mailer {
  constructor(private readonly settings: Settings) {}

  /** Throws `GiveUp` if the server will never take this mail. */
  async send({ id, threadId, to, subject, text }: Mail): Promise<void> {
    const { smtpUrl: url, mailFrom: from } = this.settings;
    if (url === undefined) throw new Error('Mail is waiting, but this process has no SMTP_URL.');
    const domain = domainToASCII(from.address.slice(from.address.indexOf('@') + 1));
    const transport = createTransport({
      url,
      dnsTimeout: TIMEOUT_MS,
      connectionTimeout: TIMEOUT_MS,
      greetingTimeout: TIMEOUT_MS,
      socketTimeout: TIMEOUT_MS,
    });
    try {
      await transport.sendMail({
        from,
        to,
        subject,
        text,
        messageId: `<${id}@${domain}>`,
        references: `<${threadId}@${domain}>`,
        headers: { 'Auto-Submitted': 'auto-generated' },
      });
    } catch (error) {
      const Failure = isFinal(error as NodemailerError) ? GiveUp : Error;
      throw new Failure(`The mail was not sent: ${withoutPassword(messageOf(error), url)}`);
    } finally {
      transport.close();
    }
  }
}

/** A refused login or sender is a fault in our settings, and the mail can wait until they are put right. */
function isFinal({ command, responseCode = 0 }: NodemailerError): boolean {
  return (
    (command === 'RCPT TO' || command === 'DATA') && responseCode >= 500 && responseCode !== LOGIN_REQUIRED
  );
}

/** A server's refusal may repeat what it was sent, plain or as the login encoded it. */
function withoutPassword(message: string, smtpUrl: string): string {
  const url = new URL(smtpUrl);
  const [user, password] = [unescape(url.username), unescape(url.password)];
  if (password === '') return message;
  const encoded = [`\0${user}\0${password}`, password].map((sent) => Buffer.from(sent).toString('base64'));
  return [...encoded, password].reduce((text, secret) => text.replaceAll(secret, '***'), message);
}
