/*
 * The client of `quoteguard bench --shm`. Again and again it rests, sends a fill that trips, polls until the purge comes,
 * and re-enters. It prints the nanoseconds from each fill to its purge.
 *
 *   QUOTEGUARD_PASSWORD=... bench FOLDER COUNT REST_US SECONDS
 */
#define _POSIX_C_SOURCE 200809L
#include "quoteguard.h"

/* These bring this process's own code and memory in. */
enum { UNTIMED = 16 };

static int64_t now_ns(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return now.tv_sec * INT64_C(1000000000) + now.tv_nsec;
}

static void fail(const char *cause) {
  fprintf(stderr, "%s\n", cause);
  exit(1);
}

static int checked(int result) {
  if (result < 0) fail(qg_last_error());
  return result;
}

static void await(qg_client *qg, int type) {
  qg_notification n;
  while (checked(qg_poll(qg, &n)) == 0) continue;
  if (n.type != type) fail(n.type == QG_SILENT ? "the daemon stands still" : "an unexpected notification came");
  if (n.type == QG_PURGE && (n.reasons & QG_VOLUME) == 0) fail("the purge is not that of the fill");
}

/* It polls meanwhile, as a quoting engine would. */
static void rest(qg_client *qg, int64_t ns) {
  qg_notification n;
  for (int64_t end_ns = now_ns() + ns; now_ns() < end_ns;) {
    if (checked(qg_poll(qg, &n)) != 0) fail("a notification came during a rest");
  }
}

int main(int argc, char **argv) {
  if (argc != 5) fail("usage: bench FOLDER COUNT REST_US SECONDS");
  const long count = atol(argv[2]);
  const int64_t rest_ns = (int64_t)(atof(argv[3]) * 1e3);
  const qg_options options = {.timeout_ms = 20000};
  qg_client *qg = qg_open_with(argv[1], "feed", getenv("QUOTEGUARD_PASSWORD"), &options);
  if (qg == NULL) fail(qg_last_error());
  int64_t *took_ns = malloc((size_t)count * sizeof *took_ns);
  if (took_ns == NULL) fail("out of memory");

  qg_fill fill = {.badge = checked(qg_badge(qg, "MM01")),
                  .series = checked(qg_series(qg, "SPY991218C00100000")),
                  .side = QG_SELL,
                  .quantity = 30000,
                  .available = 50000,
                  .price = 12500,
                  .id = (uint64_t)now_ns()};
  const int64_t end_ns = now_ns() + (int64_t)(atof(argv[4]) * 1e9);
  long done = -UNTIMED;
  for (; done < count && (done < 1 || now_ns() < end_ns); done++) {
    rest(qg, done < 0 ? 0 : rest_ns);
    fill.id++;
    const int64_t start_ns = now_ns();
    checked(qg_send_fill(qg, &fill));
    await(qg, QG_PURGE);
    const int64_t purged_ns = now_ns();
    if (done >= 0) took_ns[done] = purged_ns - start_ns;
    checked(qg_reenter(qg, fill.badge, qg_class_of(qg, fill.series)));
    await(qg, QG_REENTRY);
  }
  for (long index = 0; index < done; index++) printf("%lld\n", (long long)took_ns[index]);
  free(took_ns);
  qg_close(qg);
  return 0;
}
