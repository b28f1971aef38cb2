/*
 * The limit of shared memory: two processes that spin, and hand one cache line there and another back.
 * It prints the nanoseconds of each round trip.
 *
 *   shm-echo COUNT REST_US
 */
#define _GNU_SOURCE
#include <signal.h>
#include <stdatomic.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <time.h>
#include <unistd.h>

enum { UNTIMED = 16 };

typedef struct {
  _Alignas(128) atomic_long there;
  _Alignas(128) atomic_long back;
} lines;

static int64_t now_ns(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return now.tv_sec * INT64_C(1000000000) + now.tv_nsec;
}

int main(int argc, char **argv) {
  if (argc != 3) return 2;
  const long count = UNTIMED + atol(argv[1]);
  const int64_t rest_ns = atol(argv[2]) * 1000;
  lines *shared = mmap(NULL, sizeof *shared, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  int64_t *took_ns = malloc((size_t)count * sizeof *took_ns);
  const pid_t echo = shared == MAP_FAILED || took_ns == NULL ? -1 : fork();
  if (echo < 0) return 1;
  if (echo == 0) {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    for (long number = 1; number <= count; number++) {
      while (atomic_load(&shared->there) != number) continue;
      atomic_store(&shared->back, number);
    }
    _exit(0);
  }
  for (long number = 1; number <= count; number++) {
    for (int64_t end_ns = now_ns() + rest_ns; number > UNTIMED && now_ns() < end_ns;) continue;
    const int64_t start_ns = now_ns();
    atomic_store(&shared->there, number);
    while (atomic_load(&shared->back) != number) continue;
    took_ns[number - 1] = now_ns() - start_ns;
  }
  for (long index = UNTIMED; index < count; index++) printf("%lld\n", (long long)took_ns[index]);
  free(took_ns);
  return 0;
}
