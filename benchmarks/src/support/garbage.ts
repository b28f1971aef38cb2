import { GCProfiler, getHeapStatistics } from "node:v8";

export interface Garbage {
  collections: number;
  bytes: number;
}

/** Counts this thread's collections, and all that it allocates on the heap, from now until the result is called. */
export function watchGarbage(): () => Garbage {
  const profiler = new GCProfiler();
  profiler.start();
  const before = getHeapStatistics().used_heap_size;
  return (): Garbage => {
    const grown = getHeapStatistics().used_heap_size - before;
    const { statistics } = profiler.stop();
    const freed = statistics.map(
      (gc) => gc.beforeGC.heapStatistics.usedHeapSize - gc.afterGC.heapStatistics.usedHeapSize,
    );
    return { collections: statistics.length, bytes: freed.reduce((sum, bytes) => sum + bytes, grown) };
  };
}
