import type { JobRunner } from './job-runner.js';
import { type Lane, LANE_NAMES, LANES } from './job-type.js';
import type { DueJob, Outbox } from './outbox.js';
import { Rota, type Turn } from './rota.js';

/** A survey's cost grows with a lane's shares, so one that has thousands is surveyed less often. */
const REST_PER_SHARE_MS = 0.1;
const FEW_SHARES = 100;

/** Keeps each lane's rota informed of the outbox, and runs the jobs that it picks. */
export class Dispatcher {
  private readonly rotas = Object.fromEntries(
    LANE_NAMES.map((lane) => [lane, new Rota(LANES[lane])]),
  ) as Record<Lane, Rota>;
  private readonly restsUntil = new Map<Lane, number>();
  private surveying: Promise<void> | undefined;
  private stopped = false;

  constructor(
    private readonly lanes: readonly Lane[],
    private readonly outbox: Outbox,
    private readonly runner: JobRunner,
    private readonly afterJob: () => void,
  ) {}

  survey(): Promise<void> {
    return (this.surveying ??= this.readBacklogs().finally(() => (this.surveying = undefined)));
  }

  /** Some of the due jobs, as of the last survey. */
  waitingIn(lane: Lane): DueJob[] {
    return this.rotas[lane].waiting;
  }

  /** Runs the job whose turn it is, if there is one. */
  async runNext(lane: Lane): Promise<void> {
    if (this.waitingIn(lane).length === 0) await this.survey();
    const turn = this.rotas[lane].takeSlot();
    if (turn) await this.run(this.rotas[lane], turn);
  }

  fillSlots(): void {
    this.fill((rota) => rota.takeSlot());
  }

  fillSpareSlots(): void {
    this.fill((rota) => rota.takeSpareSlot());
  }

  /** Starts no more jobs. */
  stop(): void {
    this.stopped = true;
  }

  private fill(take: (rota: Rota) => Turn | undefined): void {
    for (const rota of Object.values(this.rotas))
      for (let turn = take(rota); turn; turn = take(rota)) void this.run(rota, turn);
  }

  private async run(rota: Rota, turn: Turn): Promise<void> {
    const ran = await (!this.stopped && this.runner.run(turn.job.id));
    rota.end(turn);
    if (ran) this.afterJob();
  }

  private async readBacklogs(): Promise<void> {
    const lanes = this.lanes.filter((lane) => (this.restsUntil.get(lane) ?? 0) <= performance.now());
    const backlogs = await this.outbox.backlogs(lanes);
    for (const lane of lanes) {
      const own = backlogs.filter((backlog) => backlog.lane === lane);
      this.rotas[lane].learn(own);
      this.restsUntil.set(lane, performance.now() + Math.max(own.length - FEW_SHARES, 0) * REST_PER_SHARE_MS);
    }
  }
}
