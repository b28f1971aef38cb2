import { type ChildProcessWithoutNullStreams, spawn, spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";

const JAR = process.env.DISRUPTOR_JAR ?? "/usr/share/java/disruptor.jar";
const SOURCE = fileURLToPath(new URL("../java/DisruptorPeer.java", import.meta.url));

/** The LMAX Disruptor, in one JVM that stays warm between rounds and is idle while the other side runs. */
export class Disruptor {
  private readonly java: ChildProcessWithoutNullStreams = spawn("java", ["-cp", JAR, SOURCE]);
  private readonly answers: AsyncIterator<string> = createInterface(this.java.stdout)[Symbol.asyncIterator]();

  /** Says so, and returns nothing, where a JDK or the Disruptor is missing. */
  static start(): Disruptor | undefined {
    if (existsSync(JAR) && spawnSync("javac", ["-version"]).status === 0) return new Disruptor();
    console.error("No JDK or no Disruptor (Debian's libdisruptor-java, or set DISRUPTOR_JAR): its keys are left out.");
    return undefined;
  }

  private constructor() {
    this.java.stderr.pipe(process.stderr);
  }

  recordsPerSecond(records: number, batch: number, capacity: number): Promise<number> {
    return this.ask(`rate ${records} ${batch} ${capacity}`);
  }

  oneHopP50Ns(samples: number, intervalNs: number): Promise<number> {
    return this.ask(`hop ${samples} ${intervalNs} 4096`);
  }

  stop(): void {
    this.java.stdin.end();
  }

  private async ask(command: string): Promise<number> {
    this.java.stdin.write(`${command}\n`);
    const answer = await this.answers.next();
    if (answer.done) throw new Error("the Disruptor's JVM has ended");
    return Number(answer.value);
  }
}
