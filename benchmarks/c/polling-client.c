/*
 * The one client of every side on the wire. It plays a script from its standard input on sockets that it inherits, and
 * prints the nanoseconds that each step took. It knows no protocol: a step is answered once certain bytes have come.
 *
 *   step:  int32 rest_us, descriptor, message_bytes, answer_bytes; then the message and the answer
 *
 * It polls while it rests and while it waits, as a quoting engine would. With a negative rest it sleeps instead, and
 * leaves its core to the other side.
 */
#define _GNU_SOURCE
#include <errno.h>
#include <poll.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <time.h>

enum { ANSWERS = 3, INBOX_BYTES = 65536, MAX_ANSWER_BYTES = 256 };
static const int64_t PATIENCE_NS = 20000000000;

typedef struct {
  int32_t rest_us, descriptor, message_bytes, answer_bytes;
} header;

typedef struct {
  header head;
  char *bytes;
  int64_t took_ns;
} step;

static char inbox[INBOX_BYTES];

static void fail(const char *cause) {
  fprintf(stderr, "polling-client: %s\n", cause);
  exit(1);
}

static int64_t now_ns(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return now.tv_sec * INT64_C(1000000000) + now.tv_nsec;
}

static void sleep_until(int descriptor, short event) {
  struct pollfd awaited = {.fd = descriptor, .events = event};
  if (poll(&awaited, 1, (int)(PATIENCE_NS / 1000000)) == 0) fail("the other side stands still");
}

/* Returns how many bytes it put in the inbox from `at` on. */
static size_t receive(size_t at) {
  ssize_t count = recv(ANSWERS, inbox + at, sizeof inbox - at, MSG_DONTWAIT);
  if (count == 0 || (count < 0 && errno != EAGAIN)) fail("the connection has ended");
  return count < 0 ? 0 : (size_t)count;
}

static void send_all(int descriptor, const char *bytes, size_t length) {
  for (size_t sent = 0; sent < length;) {
    ssize_t count = send(descriptor, bytes + sent, length - sent, MSG_DONTWAIT | MSG_NOSIGNAL);
    if (count >= 0) sent += (size_t)count;
    else if (errno == EAGAIN) sleep_until(descriptor, POLLOUT);
    else fail("the connection takes no more");
  }
}

static void await_answer(const char *answer, size_t length, bool sleeps, int64_t deadline_ns) {
  for (size_t held = 0; memmem(inbox, held, answer, length) == NULL; held += receive(held)) {
    if (held > length) {
      memmove(inbox, inbox + held - length, length);
      held = length;
    }
    if (sleeps) sleep_until(ANSWERS, POLLIN);
    if (now_ns() > deadline_ns) fail("no answer came");
  }
}

static void play(step *next) {
  const header *head = &next->head;
  for (int64_t rested_ns = now_ns() + head->rest_us * INT64_C(1000); now_ns() < rested_ns;) receive(0);
  int64_t start_ns = now_ns();
  send_all(head->descriptor, next->bytes, (size_t)head->message_bytes);
  await_answer(next->bytes + head->message_bytes, (size_t)head->answer_bytes, head->rest_us < 0, start_ns + PATIENCE_NS);
  next->took_ns = now_ns() - start_ns;
}

int main(void) {
  step *steps = NULL;
  size_t count = 0, capacity = 0;
  for (header head; fread(&head, sizeof head, 1, stdin) == 1; count++) {
    size_t length = (size_t)head.message_bytes + (size_t)head.answer_bytes;
    if (count == capacity) steps = realloc(steps, (capacity = 2 * capacity + 1024) * sizeof *steps);
    char *bytes = malloc(length);
    if (steps == NULL || bytes == NULL) fail("out of memory");
    if (head.answer_bytes > MAX_ANSWER_BYTES || fread(bytes, 1, length, stdin) != length) fail("a step is malformed");
    steps[count] = (step){.head = head, .bytes = bytes};
  }
  for (size_t index = 0; index < count; index++) play(&steps[index]);
  for (size_t index = 0; index < count; index++) printf("%lld\n", (long long)steps[index].took_ns);
  return 0;
}
