import com.lmax.disruptor.BusySpinWaitStrategy;
import com.lmax.disruptor.EventHandler;
import com.lmax.disruptor.RingBuffer;
import com.lmax.disruptor.dsl.Disruptor;
import com.lmax.disruptor.dsl.ProducerType;
import com.lmax.disruptor.util.DaemonThreadFactory;
import java.util.Arrays;
import java.util.Scanner;

/** Answers each line "rate RECORDS BATCH CAPACITY" or "hop SAMPLES INTERVAL_NS CAPACITY" with one number. */
public class DisruptorPeer {
  /** 32 bytes of payload. */
  static final class Record {
    long a, b, c, d;
  }

  /** Padded, so that the consumer's sum shares no cache line with what the producer reads. */
  static final class Adder implements EventHandler<Record> {
    long p1, p2, p3, p4, p5, p6, p7, sum, q1, q2, q3, q4, q5, q6, q7;

    public void onEvent(Record record, long sequence, boolean endOfBatch) {
      sum += record.a + record.b + record.c + record.d;
    }
  }

  public static void main(String[] args) throws InterruptedException {
    Scanner in = new Scanner(System.in);
    while (in.hasNext()) {
      String command = in.next();
      int count = in.nextInt(), parameter = in.nextInt(), capacity = in.nextInt();
      System.out.println(command.equals("rate") ? rate(count, parameter, capacity) : hop(count, parameter, capacity));
    }
  }

  static Disruptor<Record> start(int capacity, EventHandler<Record> handler) throws InterruptedException {
    Disruptor<Record> disruptor =
        new Disruptor<>(Record::new, capacity, DaemonThreadFactory.INSTANCE, ProducerType.SINGLE, new BusySpinWaitStrategy());
    disruptor.handleEventsWith(handler);
    disruptor.start();
    Thread.sleep(20);
    return disruptor;
  }

  static double rate(int records, int batch, int capacity) throws InterruptedException {
    Adder adder = new Adder();
    Disruptor<Record> disruptor = start(capacity, adder);
    RingBuffer<Record> ring = disruptor.getRingBuffer();
    long start = System.nanoTime();
    for (int sent = 0; sent < records; sent += batch) sendBatch(ring, Math.min(batch, records - sent));
    while (ring.getMinimumGatingSequence() < records - 1) Thread.onSpinWait();
    long elapsed = System.nanoTime() - start;
    disruptor.shutdown();
    if (adder.sum != (long) records * (records - 1) / 2 + 6L * records) throw new IllegalStateException("records were lost");
    return records * 1e9 / elapsed;
  }

  static void sendBatch(RingBuffer<Record> ring, int count) {
    long last = ring.next(count);
    for (long sequence = last - count + 1; sequence <= last; sequence++) {
      Record record = ring.get(sequence);
      record.a = sequence;
      record.b = 1;
      record.c = 2;
      record.d = 3;
    }
    ring.publish(last);
  }

  /** The median time from when a record was due until the consumer has it. */
  static double hop(int samples, int intervalNs, int capacity) throws InterruptedException {
    long[] nanos = new long[samples];
    Disruptor<Record> disruptor = start(capacity, (record, sequence, end) -> nanos[(int) sequence] = System.nanoTime() - record.a);
    RingBuffer<Record> ring = disruptor.getRingBuffer();
    long due = System.nanoTime();
    for (int sample = 0; sample < samples; sample++) {
      due += intervalNs;
      while (System.nanoTime() < due) {}
      long sequence = ring.next();
      ring.get(sequence).a = due;
      ring.publish(sequence);
    }
    disruptor.shutdown();
    Arrays.sort(nanos);
    return nanos[samples / 2];
  }
}
