import { Module } from '@nestjs/common';
import { Delivery } from './application/delivery.js';
import { Inbox } from './application/inbox.js';
import { LinkMail } from './application/link-mail.js';
import { RecordNotices } from './application/record-notices.js';
import { RequestNotices } from './application/request-notices.js';
import { Notification } from './domain/notification.js';
import { InboxController } from './http/inbox.controller.js';
import { Mailer } from './infrastructure/mailer.js';

export const NOTIFICATION_ENTITIES = [Notification];

@Module({
  controllers: [InboxController],
  providers: [Delivery, Inbox, LinkMail, Mailer, RecordNotices, RequestNotices],
})
export class NotificationsModule {}
