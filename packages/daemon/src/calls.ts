import type { MessagePort } from "node:worker_threads";
import { InputError } from "@quoteguard/core/model/input-error";
import { ForbiddenError } from "@quoteguard/feed-adapter/ports/roles";

interface Call {
  id: number;
  method: string;
  args: unknown[];
}

interface Reply {
  id: number;
  value?: unknown;
  error?: { name: string; message: string; field?: string };
}

const NO_REPLY = 0;

type Methods<Service> = { [Name in keyof Service]: (...args: never[]) => unknown };

/** Answers a `Caller` on another thread. Calls start in the order in which they were made. */
export function answerCalls<Service extends Methods<Service>>(port: MessagePort, service: Service): void {
  port.on("message", async ({ id, method, args }: Call) => {
    try {
      const value = await service[method as keyof Service](...(args as never[]));
      if (id !== NO_REPLY) port.postMessage({ id, value } satisfies Reply);
    } catch (error) {
      // Anything else is a broken invariant, which ends the thread and so the daemon.
      if (!(error instanceof InputError) || id === NO_REPLY) throw error;
      port.postMessage({ id, error: { name: error.name, message: error.message, field: error.field } } satisfies Reply);
    }
  });
}

/** Calls the methods of a service on another thread. `InputError` and `ForbiddenError` arrive as themselves. */
export class Caller<Service extends Methods<Service>> {
  private readonly pending = new Map<number, { resolve(value: never): void; reject(error: Error): void }>();
  private lastId = 0;
  private isClosed = false;

  constructor(private readonly port: MessagePort) {
    port.on("message", ({ id, value, error }: Reply) => {
      const Failure = error?.name === "ForbiddenError" ? ForbiddenError : InputError;
      if (error === undefined) this.pending.get(id)?.resolve(value as never);
      else this.pending.get(id)?.reject(new Failure(error.message, error.field));
      this.pending.delete(id);
    });
    port.on("close", () => {
      this.isClosed = true;
      for (const { reject } of this.pending.values()) reject(stopped());
    });
  }

  /** A `MessagePort` among the arguments is handed over. */
  call<Name extends keyof Service & string>(
    method: Name,
    ...args: Parameters<Service[Name]>
  ): Promise<Awaited<ReturnType<Service[Name]>>> {
    return new Promise((resolve, reject) => {
      if (this.isClosed) throw stopped();
      const id = ++this.lastId;
      const ports = (args as unknown[]).filter(
        (arg) => arg instanceof globalThis.MessagePort,
      ) as unknown as MessagePort[];
      this.port.postMessage({ id, method, args } satisfies Call, ports);
      this.pending.set(id, { resolve, reject });
    });
  }

  /** As `call`, without the cost of a reply. Any error ends the thread that serves it. */
  tell<Name extends keyof Service & string>(method: Name, ...args: Parameters<Service[Name]>): void {
    this.port.postMessage({ id: NO_REPLY, method, args } satisfies Call);
  }

  close(): void {
    this.port.close();
  }
}

function stopped(): Error {
  return new Error("the daemon has stopped");
}
