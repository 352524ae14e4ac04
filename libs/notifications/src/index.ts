import { Module } from '@nestjs/common';
import { Delivery } from './application/delivery.js';
import { RequestNotices } from './application/request-notices.js';
import { Mailer } from './infrastructure/mailer.js';

@Module({ providers: [Delivery, Mailer, RequestNotices] })
export class NotificationsModule {}
