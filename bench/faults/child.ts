import { execFileSync, spawn, type ChildProcess } from 'node:child_process'
import { createInterface } from 'node:readline'
import { nowMs, overlaps, until, type Span } from './basics.ts'
import type { Report, Trace } from './trace.ts'

const running = new Set<ChildProcess>()
process.on('exit', () => running.forEach((child) => child.kill('SIGKILL')))

/** One run of one program. */
export class Child {
  /** The end of what it has printed. */
  output = ''
  originMs = NaN
  stepMs = NaN
  /** Set if it ended without being told to. */
  crash: string | undefined
  readonly ended: Promise<unknown>
  private readonly process: ChildProcess
  private readonly freezes: Span[] = []
  private told = false

  constructor(
    readonly name: string,
    [command = '', ...args]: string[],
    private readonly trace: Trace,
    env: Record<string, string> = {},
  ) {
    const PATH = `${process.env.PATH}:/usr/sbin:/usr/local/sbin`
    const child = spawn(command, args, { env: { PATH, ...env }, stdio: ['ignore', 'pipe', 'pipe'] })
    running.add((this.process = child))
    for (const input of [child.stdout, child.stderr])
      createInterface({ input }).on('line', (line) => this.hear(line))
    child.on('error', (error) => this.hear(error.message))
    this.ended = new Promise((resolve) => child.on('close', resolve)).then(() => {
      running.delete(child)
      if (!this.told)
        this.crash = `the ${name} ended by itself (${child.signalCode ?? child.exitCode}):\n${this.output.slice(-1500)}`
    })
  }

  get pid(): number | undefined {
    return this.process.pid
  }

  async printed(pattern: RegExp): Promise<string> {
    await until(() => !pattern.test(this.output) && !this.crash && `the ${this.name} did not start`)
    if (this.crash) throw new Error(this.crash)
    return pattern.exec(this.output)?.[1] ?? ''
  }

  async end(signal: 'SIGKILL' | 'SIGTERM' = 'SIGKILL'): Promise<void> {
    this.told = true
    this.process.kill(signal)
    await this.ended
  }

  async frozen(meanwhile: () => Promise<unknown>): Promise<void> {
    const freeze = { fromMs: nowMs(), toMs: Infinity }
    this.freezes.push(freeze)
    this.process.kill('SIGSTOP')
    await meanwhile()
    freeze.toMs = nowMs()
    this.process.kill('SIGCONT')
  }

  async rereadClock(stepMs: number): Promise<void> {
    await until(() => Number.isNaN(this.stepMs) && `the ${this.name} did not start`)
    this.process.kill('SIGUSR2')
    await until(() => this.stepMs !== stepMs && `the ${this.name}'s clock did not step`)
  }

  /** With a limit of zero every write to a file fails, for this process alone. */
  limitFiles(bytes: 0 | 'unlimited'): void {
    execFileSync('prlimit', ['--pid', String(this.process.pid), `--fsize=${bytes}:`])
  }

  private hear(line: string): void {
    if (!line.startsWith('{"')) return void (this.output = `${this.output.slice(-20_000)}${line}\n`)
    const { sample, stall, originMs, stepMs } = JSON.parse(line) as Report
    if (sample) this.trace.samples.push(sample)
    if (stall && !this.freezes.some((freeze) => overlaps(freeze, stall))) this.trace.stalls.push(stall)
    else if (stall && this.name === 'server') this.trace.interruptions.push(stall)
    this.originMs = originMs ?? this.originMs
    this.stepMs = stepMs ?? this.stepMs
  }
}
