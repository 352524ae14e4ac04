import { Controller, Get, Header } from '@nestjs/common';
import { prometheusContentType } from 'prom-client';
import { AdminOnly } from '../http/parameters.js';
import { Answers } from '../http/responses.js';
import { Metrics } from './metrics.js';

@Controller('api/admin/metrics')
@AdminOnly()
export class MetricsController {
  constructor(private readonly metrics: Metrics) {}

  @Get()
  @Header('content-type', prometheusContentType)
  @Answers(200, "Metrics, in Prometheus's text format")
  read(): Promise<string> {
    return this.metrics.render();
  }
}
