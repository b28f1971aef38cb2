/*
 * Calls quoteguard.h for the tests: one command a line in, and one line of JSON out for each. It is both C and C++, and
 * includes other headers first, as a strict program might.
 *
 *   driver FOLDER USER PASSWORD TIMEOUT_MS
 */
#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>

#include "quoteguard.h"

static qg_client *qg;

static void print_text(const char *text) {
  putchar('"');
  for (; text && *text; text++) printf(*text == '"' || *text == '\\' ? "\\%c" : "%c", *text);
  putchar('"');
}

static void print_result(int result) {
  printf("{\"result\":%d,\"error\":", result);
  print_text(result < QG_FULL ? qg_last_error() : "");
  putchar('}');
}

static void print_notification(const qg_notification *n) {
  printf("{\"type\":%d,\"badge\":%d,\"class\":%d,\"reasons\":%" PRIu32 ",\"reason\":%d,\"blocks\":%d,\"forGroup\":%d,", n->type,
         n->badge, n->options_class, n->reasons, n->reason, n->blocks, n->for_group);
  printf("\"seq\":%" PRIu64 ",\"event\":%" PRIu64 ",\"id\":\"%" PRIu64 "\",\"timeNs\":\"%" PRIu64 "\",\"text\":", n->seq, n->event, n->id,
         n->time_ns);
  print_text(n->text);
  putchar('}');
}

/* Prints all that comes, up to a notification of this type or the end. */
static void print_until(int type) {
  qg_notification n;
  int result;
  putchar('[');
  while ((result = qg_poll(qg, &n)) >= 0) {
    if (result == 0) {
      qg_wait(qg, 60000);
      continue;
    }
    print_notification(&n);
    if (n.type == type) break;
    putchar(',');
  }
  if (result < 0) print_result(result);
  putchar(']');
}

/* Sends the fills with ids from `first` to `last`. The file holds the last id that was sent, and the last that was synced. */
static int pump(qg_fill fill, uint64_t first, uint64_t last, const char *path) {
  void *memory = mmap(NULL, 16, PROT_READ | PROT_WRITE, MAP_SHARED, open(path, O_RDWR), 0);
  volatile uint64_t *progress = (volatile uint64_t *)memory;
  uint64_t asked = first - 1;
  qg_notification n;
  for (fill.id = first; progress[1] != last;) {
    int result = QG_FULL;
    if (asked + 100 < fill.id || (fill.id > last && asked < last)) {
      if ((result = qg_sync(qg, fill.id - 1)) == 0) asked = fill.id - 1;
    } else if (fill.id <= last && (result = qg_send_fill(qg, &fill)) == 0) {
      progress[0] = fill.id++;
    }
    if (result != 0) qg_wait(qg, 1);
    while ((result = qg_poll(qg, &n)) > 0) {
      if (n.type == QG_SYNCED) progress[1] = n.id;
    }
    if (result < 0) return result;
  }
  return 0;
}

static int call(const char *command, const char *rest) {
  long long a[9] = {0};
  char path[256] = "";
  sscanf(rest, "%lld %lld %lld %lld %lld %lld %lld %lld %lld %255s", a, a + 1, a + 2, a + 3, a + 4, a + 5, a + 6, a + 7, a + 8, path);
  const int badge = (int)a[0], what = (int)a[1];
  const qg_fill fill = {badge, what, (int)a[2], (int)a[3], (int)a[4], (int)a[5], (uint64_t)a[6], (uint64_t)a[7], (int)a[8]};
  const qg_quote quote = {badge, what, (int)a[2], (int)a[3], (int)a[4], (int)a[5], (int)a[6]};
  qg_fill untimed = fill;
  untimed.time_ns = 0;
  if (strcmp(command, "badge") == 0) return qg_badge(qg, rest);
  if (strcmp(command, "series") == 0) return qg_series(qg, rest);
  if (strcmp(command, "class") == 0) return qg_class(qg, rest);
  if (strcmp(command, "request") == 0) return qg_request(qg, rest);
  if (strcmp(command, "class-of") == 0) return qg_class_of(qg, badge);
  if (strcmp(command, "may-quote") == 0) return qg_may_quote(qg, badge, what);
  if (strcmp(command, "fill") == 0) return qg_send_fill(qg, &fill);
  if (strcmp(command, "quote") == 0) return qg_send_quote(qg, &quote);
  if (strcmp(command, "purge") == 0) return qg_purge(qg, badge, what);
  if (strcmp(command, "hold") == 0) return qg_hold(qg, badge, what);
  if (strcmp(command, "reenter") == 0) return qg_reenter(qg, badge, what);
  if (strcmp(command, "decrement") == 0) return qg_decrement(qg, badge, what, (int)a[2]);
  if (strcmp(command, "sync") == 0) return qg_sync(qg, (uint64_t)a[0]);
  if (strcmp(command, "pump") == 0) return pump(untimed, (uint64_t)a[6], (uint64_t)a[7], path);
  if (strcmp(command, "scribble") == 0) return memset(qg->memory + QG_OUT_, 0x55, 64 * QG_SLOTS_) == NULL;
  abort();
}

int main(int argc, char **argv) {
  if (argc != 5) return 2;
  const qg_options options = {atoi(argv[4]), 3600000};
  qg = qg_open_with(argv[1], argv[2], argv[3], &options);
  print_result(qg ? 0 : QG_CLOSED);
  for (char line[1024]; putchar('\n'), fflush(stdout), qg && fgets(line, sizeof line, stdin);) {
    char *rest = line + strcspn(line, " ");
    line[strcspn(line, "\n")] = 0;
    *rest++ = 0;
    if (strcmp(line, "until") == 0) print_until(atoi(rest));
    else if (strcmp(line, "badge-name") == 0) print_text(qg_badge_name(qg, atoi(rest)));
    else if (strcmp(line, "class-name") == 0) print_text(qg_class_name(qg, atoi(rest)));
    else print_result(call(line, rest));
  }
  qg_close(qg);
  return 0;
}
