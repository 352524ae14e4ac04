import { Injectable, type OnModuleInit } from '@nestjs/common';
import { HttpAdapterHost } from '@nestjs/core';
import type { FastifyInstance } from 'fastify';
import { collectDefaultMetrics, Counter, Gauge, Histogram, Registry } from 'prom-client';
import { Outbox } from '../jobs/outbox.js';

/** This process's requests and resources, and the state of the outbox that all processes share. */
@Injectable()
export class Metrics implements OnModuleInit {
  private readonly registry = new Registry();
  private readonly requests = new Counter({
    name: 'imprimatur_http_requests_total',
    help: 'Requests answered.',
    labelNames: ['method', 'route', 'status'],
    registers: [this.registry],
  });
  private readonly durations = new Histogram({
    name: 'imprimatur_http_request_duration_seconds',
    help: 'Time taken to answer.',
    labelNames: ['method', 'route'],
    registers: [this.registry],
  });
  private readonly lanes = {
    unfinished: this.laneGauge('jobs', 'Jobs waiting or under way, without the scheduled ones.'),
    due: this.laneGauge('due_jobs', 'Jobs that are due and that no process has taken.'),
    failed: this.laneGauge('failed_jobs', 'Jobs that have failed for good.'),
    waitedSeconds: this.laneGauge('oldest_due_seconds', 'How long the oldest due job has been due.'),
  };

  constructor(
    private readonly http: HttpAdapterHost,
    private readonly outbox: Outbox,
  ) {}

  onModuleInit(): void {
    collectDefaultMetrics({ register: this.registry });
    this.http.httpAdapter.getInstance<FastifyInstance>().addHook('onResponse', (request, reply, done) => {
      // The pattern and not the path, so that callers cannot make up new series.
      const labels = { method: request.method, route: request.routeOptions.url ?? 'unknown' };
      this.requests.inc({ ...labels, status: reply.statusCode });
      this.durations.observe(labels, reply.elapsedTime / 1000);
      done();
    });
  }

  async render(): Promise<string> {
    for (const { lane, unfinished, due, failed, waitedSeconds } of await this.outbox.load()) {
      this.lanes.unfinished.set({ lane }, unfinished);
      this.lanes.due.set({ lane }, due);
      this.lanes.failed.set({ lane }, failed);
      this.lanes.waitedSeconds.set({ lane }, waitedSeconds);
    }
    return this.registry.metrics();
  }

  private laneGauge(name: string, help: string): Gauge<'lane'> {
    return new Gauge({
      name: `imprimatur_outbox_${name}`,
      help,
      labelNames: ['lane'],
      registers: [this.registry],
    });
  }
}
