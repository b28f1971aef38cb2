/*
 * The client of quoteguard's shared-memory port, for C11 and C++17 on Linux, with GCC or Clang. Include it; there is
 * nothing to link. docs/shared-memory.md is its manual. MIT licence.
 *
 * One thread at a time may use a client. The calls under "The hot path" never block or allocate, and make no system call
 * while the daemon spins. The others ask the daemon and wait for its answer.
 */
#ifndef QUOTEGUARD_H
#define QUOTEGUARD_H

#include <errno.h>
#include <poll.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <time.h>
#include <unistd.h>

#if __BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__
#error "quoteguard's messages are little-endian"
#endif

#ifdef __cplusplus
extern "C" {
#endif

/* ---- Types and constants ---- */

#define QG_VERSION 1

enum {
  QG_ALL = -1,     /* As a class: every class. */
  QG_FULL = -2,    /* The ring is full and nothing was sent. Poll, and try again. */
  QG_CLOSED = -3,  /* The connection is over. Pull every quote; qg_last_error() says why. */
  QG_REFUSED = -4  /* The daemon refused a name or a request; qg_last_error() says why. */
};

enum { QG_BUY = 1, QG_SELL = 2 };

/* The type of a notification. Ignore those that you do not know. */
enum {
  QG_PURGE = 1,
  QG_REENTRY = 2,
  QG_REJECT = 3,
  QG_SYNCED = 4,      /* All that was sent before the qg_sync with this id is decided and journalled. */
  QG_NOT_SYNCED = 5,  /* It is decided, but the journal is failing. Keep the fills. */
  QG_ERROR = 6,       /* A message was refused. The id is that of the fill, if it was one. */
  QG_OTHER = 7,       /* A notification about a group, a clearing firm or an order. The text is its JSON. */
  QG_SILENT = 100,    /* The daemon's heartbeats have stopped. Pull every quote. */
  QG_RESUMED = 101    /* They are back. */
};

/* The bits of a purge's reasons. */
enum {
  QG_PERCENTAGE = 1 << 0,
  QG_VOLUME = 1 << 1,
  QG_DELTA = 1 << 2,
  QG_VEGA = 1 << 3,
  QG_CONTRACT_LIMIT = 1 << 4,
  QG_REQUEST = 1 << 5,
  QG_MULTI_TRIGGER = 1 << 6,
  QG_KILL_SWITCH = 1 << 7,
  QG_NO_THRESHOLDS = 1 << 8,
  QG_OVERLOAD = 1 << 9,
  QG_DISCONNECT = 1 << 10,
  QG_FEED_LOST = 1 << 11,
  QG_FAULT = 1 << 12,
  QG_EXECUTIONS = 1 << 13,
  QG_NOTIONAL = 1 << 14,
  QG_MODEL_DELTA = 1 << 15,
  QG_MODEL_VEGA = 1 << 16
};

/* Why a quote or a re-entry was rejected. */
enum {
  QG_REENTRY_REQUIRED = 5,
  QG_DECREMENT_REQUIRED = 6,
  QG_STAFF_REENTRY_REQUIRED = 7,
  QG_THRESHOLDS_REQUIRED = 8,
  QG_CATCHING_UP = 11
};

typedef struct qg_options {
  int timeout_ms;       /* The daemon's silence after which nothing may quote. 0 for 1,000. */
  int idle_timeout_ms;  /* This client's silence after which the daemon closes it. 0 for the daemon's setting. */
} qg_options;

typedef struct qg_fill {
  int badge;
  int series;
  int side;           /* QG_BUY or QG_SELL, from the market maker's side. */
  int32_t quantity;
  int32_t available;  /* The size of the quote that was hit. This and the next three may be 0 for none. */
  int32_t price;      /* In ten-thousandths of a dollar. */
  uint64_t id;        /* With one, a fill that is sent again counts once. */
  uint64_t time_ns;   /* When it happened, in nanoseconds since 1970. */
  int resend;         /* Not 0 for a fill that is sent again after a reconnection. */
} qg_fill;

typedef struct qg_quote {
  int badge;
  int series;
  int32_t bid_size;
  int32_t ask_size;
  int32_t bid_price;  /* In ten-thousandths of a dollar, or 0 for none. */
  int32_t ask_price;
  int reenter;        /* Not 0 for a quote with the re-entry indicator. */
} qg_quote;

typedef struct qg_notification {
  int type;
  int badge;          /* These two are QG_ALL except in a purge, a re-entry and a reject. */
  int options_class;
  uint32_t reasons;   /* Of a purge. */
  int reason;         /* Of a reject. */
  int blocks;         /* Whether a purge keeps the badge from quoting until it re-enters. */
  int for_group;      /* Whether it is about the badge's whole group. */
  uint64_t seq;
  uint64_t event;
  uint64_t id;
  uint64_t time_ns;
  const char *text;   /* Never NULL. It lasts until the next qg_poll. */
} qg_notification;

/* ---- What follows, down to "Logging in", is private: names that end in an underscore may change. ---- */

enum {
  QG_SLOTS_ = 4096, QG_FIRST_NUMBER_ = 0x10000, QG_ROW_BYTES_ = 8192, QG_ROWS_ = 4096, QG_NAMES_ = 65536,
  QG_PAGE_ = 4096, QG_TEXT_BYTES_ = 2048, QG_PIECE_BYTES_ = 52,
  /* Byte offsets in the shared memory. */
  QG_STATE_ = 0, QG_HEARTBEAT_ = 8, QG_DAEMON_SLEEPS_ = 128, QG_IN_CURSOR_ = 256, QG_OUT_CURSOR_ = 384, QG_BEAT_ = 388,
  QG_CLIENT_SLEEPS_ = 512, QG_IN_ = 4096, QG_OUT_ = 4096 + 64 * 4096, QG_CLASS_OF_ROOT_ = 4096 + 128 * 4096,
  QG_MAY_QUOTE_ = 4096 + 160 * 4096, QG_MEMORY_BYTES_ = QG_MAY_QUOTE_ + QG_ROWS_ * QG_ROW_BYTES_,
  QG_OPEN_ = 1, QG_CLOSING_ = 2,
  QG_FILL_ = 1, QG_QUOTE_ = 2, QG_PURGE_ = 3, QG_REENTER_ = 4, QG_DECREMENT_ = 5, QG_SYNC_ = 6, QG_PIECE_ = 8,
  QG_RESEND_BIT_ = 1 << 18, QG_REENTER_BIT_ = 1 << 19, QG_HOLD_BIT_ = 1 << 20,
  /* Heartbeats come ten a second. When one is this late, the socket says whether the daemon has gone. */
  QG_LATE_MS_ = 200, QG_LOOK_MS_ = 10, QG_REPLY_MS_ = 10000, QG_NAP_MS_ = 50,
  /* Linux's numbers for CLOCK_MONOTONIC and CLOCK_MONOTONIC_COARSE, which strict C11 hides. */
  QG_CLOCK_ = 1, QG_COARSE_CLOCK_ = 6
};

#ifndef CLOCK_MONOTONIC
extern int clock_gettime(int, struct timespec *);
#endif

#ifdef __cplusplus
#define QG_CAST_(type, value) static_cast<type>(value)
#define QG_NULL_ nullptr
#else
#define QG_CAST_(type, value) ((type)(value))
#define QG_NULL_ NULL
#endif
#define QG_U32_(value) QG_CAST_(uint32_t, value)
#define QG_MS_(ms) (QG_CAST_(int64_t, ms) * 1000000)

typedef struct { uint32_t word[16]; } qg_message_;
typedef struct { uint32_t high, low; } qg_series_;

typedef struct qg_client {
  unsigned char *memory;
  int socket, received_fd, is_closed, is_silent, has_hung_up;
  uint32_t in_number, in_room, out_number, beat;
  int64_t timeout_ns, clock_offset_ns, looked_ns;
  qg_series_ *series;
  int *series_index;  /* A hash table of handles plus one, twice the size of the series' array. */
  size_t series_count, series_capacity;
  size_t text_length, line_length;
  uint16_t row_of_badge[QG_NAMES_];  /* The row plus one, or 0. */
  char text[QG_TEXT_BYTES_], line[QG_TEXT_BYTES_], reply[QG_TEXT_BYTES_], cause[QG_TEXT_BYTES_];
} qg_client;

/* Weak, so that all the files of a program share one for each thread. */
extern __thread char qg_error_[QG_TEXT_BYTES_];
__attribute__((weak)) __thread char qg_error_[QG_TEXT_BYTES_];

static inline void qg_join_(char *to, const char *first, const char *second) {
  size_t length = 0;
  for (; *first && length < QG_TEXT_BYTES_ - 1; first++) to[length++] = *first;
  for (; *second && length < QG_TEXT_BYTES_ - 1; second++) to[length++] = *second;
  to[length] = 0;
}

static inline int qg_refuse_(const char *why) {
  qg_join_(qg_error_, why, "");
  return QG_REFUSED;
}

/* The daemon's own words stand, if it has given any. Shutting the socket makes it purge what this client has quoted. */
static inline int qg_end_(qg_client *qg, const char *why) {
  if (!qg->cause[0]) qg_join_(qg->cause, why, "");
  if (!qg->is_closed) shutdown(qg->socket, SHUT_RDWR);
  qg->is_closed = 1;
  qg_join_(qg_error_, qg->cause, "");
  return QG_CLOSED;
}

static inline int64_t qg_now_(int clock_id) {
  struct timespec now;
  clock_gettime(clock_id, &now);
  return QG_CAST_(int64_t, now.tv_sec) * 1000000000 + now.tv_nsec;
}

static inline void *qg_at_(const qg_client *qg, size_t offset) { return qg->memory + offset; }
static inline uint32_t *qg_word_(const qg_client *qg, size_t offset) { return QG_CAST_(uint32_t *, qg_at_(qg, offset)); }
static inline uint32_t qg_load_(const qg_client *qg, size_t offset) { return __atomic_load_n(qg_word_(qg, offset), __ATOMIC_SEQ_CST); }
static inline size_t qg_slot_(size_t ring, uint32_t number) { return ring + number % QG_SLOTS_ * sizeof(qg_message_); }
static inline uint64_t qg_long_(const qg_message_ *message, int at) { return QG_CAST_(uint64_t, message->word[at + 1]) << 32 | message->word[at]; }
static inline void qg_beat_(qg_client *qg) { __atomic_store_n(qg_word_(qg, QG_BEAT_), ++qg->beat, __ATOMIC_RELAXED); }

static inline uint64_t qg_heartbeat_(const qg_client *qg) {
  return __atomic_load_n(QG_CAST_(uint64_t *, qg_at_(qg, QG_HEARTBEAT_)), __ATOMIC_RELAXED);
}

/* The coarse clock lags by a few milliseconds. A heartbeat from further in the future is damage, and counts as none. */
static inline int64_t qg_silence_(const qg_client *qg) {
  uint64_t heartbeat = qg_heartbeat_(qg);
  int64_t silence = QG_CAST_(int64_t, QG_CAST_(uint64_t, qg_now_(QG_COARSE_CLOCK_) - qg->clock_offset_ns) - heartbeat);
  return silence < -QG_MS_(1000) ? INT64_MAX : silence;
}

/* Reads what the socket holds, without waiting. Returns 1 if that ended a reply, which is then in qg->reply. */
static inline int qg_read_socket_(qg_client *qg) {
  int has_reply = 0;
  while (!qg->has_hung_up) {
    char bytes[512];
    union { size_t alignment; char bytes[CMSG_SPACE(sizeof(int))]; } control;
    struct iovec piece = {bytes, sizeof bytes};
    struct msghdr header;
    memset(&header, 0, sizeof header);
    header.msg_iov = &piece;
    header.msg_iovlen = 1;
    header.msg_control = control.bytes;
    header.msg_controllen = sizeof control.bytes;
    ssize_t count = recvmsg(qg->socket, &header, MSG_DONTWAIT | MSG_CMSG_CLOEXEC);
    if (count < 0 && (errno == EAGAIN || errno == EINTR)) break;
    qg->has_hung_up = count <= 0;
    if (count > 0 && header.msg_controllen >= CMSG_LEN(sizeof(int))) memcpy(&qg->received_fd, control.bytes + CMSG_LEN(0), sizeof(int));
    for (ssize_t at = 0; at < count; at++) {
      if (bytes[at] != '\n') {
        if (qg->line_length < QG_TEXT_BYTES_ - 1) qg->line[qg->line_length++] = bytes[at];
        continue;
      }
      qg->line[qg->line_length] = 0;
      if (strncmp(qg->line, "closing ", 8) == 0) {
        qg_join_(qg->cause, "the daemon closed the connection: ", qg->line + 8);
      } else if (qg->line_length > 0) {
        qg_join_(qg->reply, qg->line, "");
        has_reply = 1;
      }
      qg->line_length = 0;
    }
    if (count < QG_CAST_(ssize_t, sizeof bytes)) break;
  }
  return has_reply;
}

/* Whether the daemon has gone. While its heartbeats come, this makes no system call. */
static inline int qg_has_gone_(qg_client *qg, int64_t silence) {
  if (silence > QG_MS_(QG_LATE_MS_) && qg_now_(QG_COARSE_CLOCK_) - qg->looked_ns >= QG_MS_(QG_LOOK_MS_)) {
    qg->looked_ns = qg_now_(QG_COARSE_CLOCK_);
    qg_read_socket_(qg);
  }
  return qg->has_hung_up;
}

static inline void qg_nap_(qg_client *qg, short events, int ms) {
  struct pollfd wanted = {qg->socket, events, 0};
  if (qg->memory) qg_beat_(qg);
  poll(&wanted, 1, ms);
}

/* Sends one line and waits for the reply. Returns 0, with *answer at the text after "ok ". */
static inline int qg_ask_(qg_client *qg, const char *line, const char **answer) {
  const int64_t deadline = qg_now_(QG_CLOCK_) + QG_MS_(QG_REPLY_MS_);
  size_t sent = 0, length = strlen(line);
  if (qg->is_closed) return qg_end_(qg, "");
  for (;;) {
    ssize_t count = sent < length ? send(qg->socket, line + sent, length - sent, MSG_DONTWAIT | MSG_NOSIGNAL) : 0;
    if (count > 0) sent += QG_CAST_(size_t, count);
    qg_nap_(qg, sent < length ? POLLIN | POLLOUT : POLLIN, QG_NAP_MS_);
    if (qg_read_socket_(qg)) break;
    if (qg->has_hung_up) {
      /* Notifications may still be in the ring, so it is for qg_poll to end the client. */
      qg_join_(qg_error_, qg->cause[0] ? qg->cause : "the daemon has gone", "");
      return QG_CLOSED;
    }
    if (qg_now_(QG_CLOCK_) > deadline) return qg_end_(qg, "the daemon did not answer within 10 seconds");
  }
  if (strncmp(qg->reply, "refused ", 8) == 0) return qg_refuse_(qg->reply + 8);
  if (strncmp(qg->reply, "ok ", 3) != 0) return qg_end_(qg, "the peer does not speak quoteguard's protocol");
  *answer = qg->reply + 3;
  return 0;
}

/* Writes the text as the inside of a JSON string. Returns 0 if it is missing or does not fit. */
static inline int qg_escape_(char *to, size_t room, const char *text) {
  size_t length = 0;
  for (; text && *text && length + 7 <= room; text++) {
    unsigned char byte = QG_CAST_(unsigned char, *text);
    if (byte >= 0x20 && byte != '"' && byte != '\\') to[length++] = *text;
    else length += QG_CAST_(size_t, snprintf(to + length, 7, "\\u%04x", QG_CAST_(unsigned, byte)));
  }
  to[length] = 0;
  return text && !*text;
}

static inline int qg_resolve_(qg_client *qg, const char *kind, const char *name, long *first, long *second) {
  char escaped[512], line[600], *rest;
  const char *answer = "";
  if (!qg_escape_(escaped, sizeof escaped, name)) return qg_refuse_("the name is NULL or too long");
  snprintf(line, sizeof line, "{\"type\":\"resolve\",\"%s\":\"%s\"}\n", kind, escaped);
  int result = qg_ask_(qg, line, &answer);
  *first = strtol(answer, &rest, 10);
  *second = strtol(rest, QG_NULL_, 10);
  return result;
}

static inline const char *qg_name_(qg_client *qg, const char *kind, int handle) {
  char line[64];
  const char *answer = QG_NULL_;
  snprintf(line, sizeof line, "{\"type\":\"name\",\"%s\":%d}\n", kind, handle);
  qg_ask_(qg, line, &answer);
  return answer;
}

/* The place in the index that holds this series, or the free one where it belongs. */
static inline int *qg_find_series_(qg_client *qg, qg_series_ wanted) {
  const size_t mask = qg->series_capacity * 2 - 1;
  uint64_t mixed = (QG_CAST_(uint64_t, wanted.high) << 32 | wanted.low) * UINT64_C(0x9e3779b97f4a7c15);
  for (size_t at = (mixed >> 32) & mask;; at = (at + 1) & mask) {
    int *place = &qg->series_index[at];
    if (*place == 0 || memcmp(&qg->series[*place - 1], &wanted, sizeof wanted) == 0) return place;
  }
}

static inline int qg_grow_series_(qg_client *qg) {
  size_t capacity = qg->series_capacity ? qg->series_capacity * 2 : 256;
  qg_series_ *series = QG_CAST_(qg_series_ *, realloc(qg->series, capacity * sizeof *series));
  if (series) qg->series = series;
  int *index = series ? QG_CAST_(int *, calloc(capacity * 2, sizeof *index)) : QG_NULL_;
  if (!index) return 0;
  free(qg->series_index);
  qg->series_index = index;
  qg->series_capacity = capacity;
  for (size_t at = 0; at < qg->series_count; at++) *qg_find_series_(qg, series[at]) = QG_CAST_(int, at + 1);
  return 1;
}

static inline int qg_is_series_(const qg_client *qg, int series) { return series >= 0 && QG_CAST_(size_t, series) < qg->series_count; }

/* A bad handle is sent as a series that cannot exist, so that the daemon refuses it and a fill is never lost in silence. */
static inline qg_message_ qg_begin_(const qg_client *qg, uint32_t head, int badge, int series) {
  qg_message_ message = {{0, head, QG_U32_(badge), UINT32_MAX, UINT32_MAX}};
  if (qg_is_series_(qg, series)) memcpy(&message.word[3], &qg->series[series], sizeof(qg_series_));
  return message;
}

static inline int qg_send_(qg_client *qg, qg_message_ *message) {
  const uint32_t number = qg->in_number;
  if (qg->is_closed || qg_load_(qg, QG_STATE_) != QG_OPEN_ || qg->has_hung_up) {
    qg_read_socket_(qg);
    qg_join_(qg_error_, qg->cause[0] ? qg->cause : "the connection is closed", "");
    return QG_CLOSED;
  }
  if (qg->in_room == 0) qg->in_room = QG_SLOTS_ - number + qg_load_(qg, QG_IN_CURSOR_);
  if (qg->in_room > QG_SLOTS_) return qg_end_(qg, "the shared memory is damaged");
  if (qg->in_room == 0) {
    qg_beat_(qg);
    qg_has_gone_(qg, qg_silence_(qg));
    return QG_FULL;
  }
  uint32_t sum = number, *slot = qg_word_(qg, qg_slot_(QG_IN_, number));
  for (int word = 1; word < 15; word++) sum += message->word[word];
  message->word[15] = 0 - sum;
  memcpy(slot + 1, &message->word[1], sizeof *message - sizeof *slot);
  /* The daemon says that it sleeps and then looks at the ring, and we do the reverse, so one of us sees the other. */
  __atomic_store_n(slot, number, __ATOMIC_SEQ_CST);
  if (qg_load_(qg, QG_DAEMON_SLEEPS_) && __atomic_exchange_n(qg_word_(qg, QG_DAEMON_SLEEPS_), 0, __ATOMIC_SEQ_CST)) {
    send(qg->socket, "\n", 1, MSG_DONTWAIT | MSG_NOSIGNAL);
  }
  qg->in_number++;
  qg->in_room--;
  return 0;
}

static inline int qg_send_in_class_(qg_client *qg, uint32_t head, int badge, int options_class, int32_t quantity) {
  qg_message_ message = {{0, head, QG_U32_(badge), QG_U32_(options_class), 0, QG_U32_(quantity)}};
  return qg_send_(qg, &message);
}

static inline int qg_has_message_(const qg_client *qg) { return qg_load_(qg, qg_slot_(QG_OUT_, qg->out_number)) != qg->out_number - QG_SLOTS_; }

static inline int qg_take_(qg_client *qg, qg_message_ *message) {
  uint32_t sum = 0;
  memcpy(message, qg_at_(qg, qg_slot_(QG_OUT_, qg->out_number)), sizeof *message);
  for (int word = 0; word < 16; word++) sum += message->word[word];
  if (sum != 0 || message->word[0] != qg->out_number) return 0;
  __atomic_store_n(qg_word_(qg, QG_OUT_CURSOR_), ++qg->out_number, __ATOMIC_RELEASE);
  return 1;
}

static inline int qg_deliver_(qg_client *qg, const qg_message_ *message, qg_notification *n) {
  const uint32_t *word = message->word;
  n->type = QG_CAST_(int, word[1] & 0xffff);
  n->badge = QG_CAST_(int, word[2]);
  n->options_class = QG_CAST_(int, word[3]);
  n->reasons = n->type == QG_PURGE ? word[4] : 0;
  n->reason = n->type == QG_REJECT ? QG_CAST_(int, word[4]) : 0;
  n->blocks = word[1] >> 16 & 1;
  n->for_group = word[1] >> 17 & 1;
  n->seq = qg_long_(message, 6);
  n->event = qg_long_(message, 8);
  n->id = qg_long_(message, 10);
  n->time_ns = QG_CAST_(uint64_t, word[12]) * 1000000000 + word[13];
  qg->text[qg->text_length] = 0;
  qg->text_length = 0;
  n->text = qg->text;
  return 1;
}

/* ---- Logging in ---- */

/* Why the last call on this thread failed. */
static inline const char *qg_last_error(void) { return qg_error_; }

/* What was sent before is still read. The daemon purges the badges for which nobody else quotes. NULL is allowed. */
static inline void qg_close(qg_client *qg) {
  if (!qg) return;
  if (qg->memory) munmap(qg->memory, QG_MEMORY_BYTES_);
  if (qg->received_fd >= 0) close(qg->received_fd);
  if (qg->socket >= 0) close(qg->socket);
  free(qg->series);
  free(qg->series_index);
  free(qg);
}

static inline int qg_connect_(qg_client *qg, const char *folder) {
  struct sockaddr_un address;
  char what[200];
  memset(&address, 0, sizeof address);
  address.sun_family = AF_UNIX;
  if (!folder || strlen(folder) + sizeof "/socket" > sizeof address.sun_path) return qg_refuse_("the folder's path is NULL or too long");
  strcat(strcpy(address.sun_path, folder), "/socket");
  snprintf(what, sizeof what, "cannot connect to %s: ", address.sun_path);
  qg->socket = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
  const void *any = &address;
  if (qg->socket >= 0 && connect(qg->socket, QG_CAST_(const struct sockaddr *, any), sizeof address) == 0) return 0;
  qg_join_(qg_error_, what, strerror(errno));
  return QG_CLOSED;
}

static inline int qg_log_in_(qg_client *qg, const char *user, const char *password, int idle_timeout_ms) {
  char escaped_user[512], escaped_password[2048], timeout[16] = "null", line[2700];
  const char *answer;
  if (!qg_escape_(escaped_user, sizeof escaped_user, user) || !qg_escape_(escaped_password, sizeof escaped_password, password)) {
    return qg_refuse_("the user or the password is NULL or too long");
  }
  if (idle_timeout_ms != 0) snprintf(timeout, sizeof timeout, "%d", idle_timeout_ms);
  snprintf(line, sizeof line, "{\"type\":\"login\",\"version\":%d,\"user\":\"%s\",\"password\":\"%s\",\"timeoutMs\":%s}\n",
           QG_VERSION, escaped_user, escaped_password, timeout);
  return qg_ask_(qg, line, &answer);
}

static inline int qg_map_(qg_client *qg, int64_t asked_ns) {
  void *memory = mmap(QG_NULL_, QG_MEMORY_BYTES_, PROT_READ | PROT_WRITE, MAP_SHARED, qg->received_fd, 0);
  if (memory == MAP_FAILED) {
    qg_join_(qg_error_, "cannot map the shared memory: ", strerror(errno));
    return QG_CLOSED;
  }
  qg->memory = QG_CAST_(unsigned char *, memory);
  /* Each page is touched now, so that no fill waits for a page fault. */
  for (size_t page = 0; page < QG_MAY_QUOTE_; page += QG_PAGE_) __atomic_fetch_add(qg_word_(qg, page), 0, __ATOMIC_RELAXED);
  /* The first heartbeat is from the login. If it seems not to be, the daemon is in a container with a clock of its own. */
  int64_t heartbeat = QG_CAST_(int64_t, qg_heartbeat_(qg)), now = qg_now_(QG_CLOCK_);
  if (heartbeat < asked_ns || heartbeat > now) qg->clock_offset_ns = now - heartbeat;
  return 0;
}

/* As qg_open. The options may be NULL. */
static inline qg_client *qg_open_with(const char *folder, const char *user, const char *password, const qg_options *options) {
  const int64_t asked_ns = qg_now_(QG_CLOCK_);
  qg_client *qg = QG_CAST_(qg_client *, calloc(1, sizeof *qg));
  if (!qg) {
    qg_refuse_("out of memory");
    return QG_NULL_;
  }
  qg->socket = qg->received_fd = -1;
  qg->in_number = qg->out_number = QG_FIRST_NUMBER_;
  qg->timeout_ns = QG_MS_(options && options->timeout_ms > 0 ? options->timeout_ms : 1000);
  if (qg_connect_(qg, folder) == 0 && qg_log_in_(qg, user, password, options ? options->idle_timeout_ms : 0) == 0 && qg_map_(qg, asked_ns) == 0) return qg;
  qg_close(qg);
  return QG_NULL_;
}

/* Logs in at the folder that listen.shm names. Returns NULL on failure. */
static inline qg_client *qg_open(const char *folder, const char *user, const char *password) {
  return qg_open_with(folder, user, password, QG_NULL_);
}

/* ---- Names. A handle lasts as long as its client, and one name always gives the same. Each is negative on failure. ---- */

static inline int qg_badge(qg_client *qg, const char *name) {
  long badge, row;
  int result = qg_resolve_(qg, "badge", name, &badge, &row);
  if (result < 0) return result;
  if (badge < 0 || badge >= QG_NAMES_ || row < 0 || row >= QG_ROWS_) return qg_end_(qg, "the daemon gave a bad handle");
  qg->row_of_badge[badge] = QG_CAST_(uint16_t, row + 1);
  qg_load_(qg, QG_MAY_QUOTE_ + QG_CAST_(size_t, row) * QG_ROW_BYTES_);
  return QG_CAST_(int, badge);
}

/* Takes an OSI symbol, padded or compact. */
static inline int qg_series(qg_client *qg, const char *symbol) {
  long high, low;
  int result = qg_resolve_(qg, "series", symbol, &high, &low);
  if (result < 0) return result;
  if (qg->series_count == qg->series_capacity && !qg_grow_series_(qg)) return qg_refuse_("out of memory");
  const qg_series_ series = {QG_U32_(high), QG_U32_(low)};
  int *place = qg_find_series_(qg, series);
  if (*place == 0) {
    qg->series[qg->series_count++] = series;
    *place = QG_CAST_(int, qg->series_count);
  }
  return *place - 1;
}

/* Takes a class or one of its roots. "*" gives QG_ALL, which is no failure. */
static inline int qg_class(qg_client *qg, const char *name) {
  long options_class, unused;
  int result = qg_resolve_(qg, "class", name, &options_class, &unused);
  return result < 0 ? result : QG_CAST_(int, options_class);
}

/* These two return NULL on failure, or text that lasts until the next call that asks the daemon. */
static inline const char *qg_badge_name(qg_client *qg, int badge) { return qg_name_(qg, "badge", badge); }
static inline const char *qg_class_name(qg_client *qg, int options_class) { return qg_name_(qg, "class", options_class); }

/* Sends any other event, such as {"type":"kill","group":"ACME"}, after all sent so far. Returns 0 once it is decided. */
static inline int qg_request(qg_client *qg, const char *json) {
  const char *answer;
  if (!json || !*json || strchr(json, '\n')) return qg_refuse_("an event is one line of JSON");
  char *line = QG_CAST_(char *, malloc(strlen(json) + 2));
  if (!line) return qg_refuse_("out of memory");
  int result = qg_ask_(qg, strcat(strcpy(line, json), "\n"), &answer);
  free(line);
  return result;
}

/* Sleeps until qg_poll may have something, or for so many milliseconds. It is for a program that does not spin. */
static inline void qg_wait(qg_client *qg, int ms) {
  const int64_t deadline = qg_now_(QG_CLOCK_) + QG_MS_(ms);
  for (int64_t left = ms; left > 0 && !qg->is_closed && !qg->has_hung_up; left = (deadline - qg_now_(QG_CLOCK_) + 999999) / 1000000) {
    __atomic_store_n(qg_word_(qg, QG_CLIENT_SLEEPS_), 1, __ATOMIC_SEQ_CST);
    if (qg_has_message_(qg) || qg->is_silent != (qg_silence_(qg) > qg->timeout_ns)) break;
    qg_nap_(qg, POLLIN, left < QG_NAP_MS_ ? QG_CAST_(int, left) : QG_CAST_(int, QG_NAP_MS_));
    qg_read_socket_(qg);
  }
  __atomic_store_n(qg_word_(qg, QG_CLIENT_SLEEPS_), 0, __ATOMIC_RELAXED);
}

/* ---- The hot path. What sends returns 0, QG_FULL or QG_CLOSED. If the daemon refuses it, a QG_ERROR follows. ---- */

/* The class that the series is in now. A reload of the daemon's configuration can change it. */
static inline int qg_class_of(const qg_client *qg, int series) {
  if (!qg_is_series_(qg, series)) return qg_refuse_("not the handle of a series");
  const uint16_t *classes = QG_CAST_(const uint16_t *, qg_at_(qg, QG_CLASS_OF_ROOT_));
  return __atomic_load_n(&classes[qg->series[series].high >> 16], __ATOMIC_ACQUIRE);
}

/* 0 under a block or a lock, once heartbeats stop, and for a handle that is not from qg_badge or qg_series. */
static inline int qg_may_quote(const qg_client *qg, int badge, int series) {
  if (badge < 0 || badge >= QG_NAMES_ || qg->row_of_badge[badge] == 0 || !qg_is_series_(qg, series)) return 0;
  if (qg->is_closed || qg->has_hung_up || qg_load_(qg, QG_STATE_) != QG_OPEN_ || qg_silence_(qg) > qg->timeout_ns) return 0;
  const size_t options_class = QG_CAST_(size_t, qg_class_of(qg, series)), row = qg->row_of_badge[badge] - 1u;
  return __atomic_load_n(&qg->memory[QG_MAY_QUOTE_ + row * QG_ROW_BYTES_ + options_class / 8], __ATOMIC_ACQUIRE) >> options_class % 8 & 1;
}

static inline int qg_send_fill(qg_client *qg, const qg_fill *fill) {
  const uint32_t side = fill->side == QG_BUY || fill->side == QG_SELL ? QG_U32_(fill->side) << 16 : 0;
  qg_message_ message = qg_begin_(qg, QG_FILL_ | side | (fill->resend ? QG_U32_(QG_RESEND_BIT_) : 0), fill->badge, fill->series);
  message.word[5] = QG_U32_(fill->quantity);
  message.word[6] = QG_U32_(fill->available);
  message.word[7] = QG_U32_(fill->price);
  memcpy(&message.word[10], &fill->id, sizeof fill->id);
  message.word[12] = QG_U32_(fill->time_ns / 1000000000);
  message.word[13] = QG_U32_(fill->time_ns % 1000000000);
  return qg_send_(qg, &message);
}

static inline int qg_send_quote(qg_client *qg, const qg_quote *quote) {
  qg_message_ message = qg_begin_(qg, QG_QUOTE_ | (quote->reenter ? QG_U32_(QG_REENTER_BIT_) : 0), quote->badge, quote->series);
  message.word[5] = QG_U32_(quote->bid_size);
  message.word[6] = QG_U32_(quote->ask_size);
  message.word[7] = QG_U32_(quote->bid_price);
  message.word[8] = QG_U32_(quote->ask_price);
  return qg_send_(qg, &message);
}

/* The market maker's own purge. qg_hold also blocks until re-entry. The class may be QG_ALL, here and in qg_reenter. */
static inline int qg_purge(qg_client *qg, int badge, int options_class) { return qg_send_in_class_(qg, QG_PURGE_, badge, options_class, 0); }
static inline int qg_hold(qg_client *qg, int badge, int options_class) { return qg_send_in_class_(qg, QG_PURGE_ | QG_HOLD_BIT_, badge, options_class, 0); }
static inline int qg_reenter(qg_client *qg, int badge, int options_class) { return qg_send_in_class_(qg, QG_REENTER_, badge, options_class, 0); }

/* Takes contracts off the counter of a contract limit. 0 resets it, and lifts its block. */
static inline int qg_decrement(qg_client *qg, int badge, int options_class, int32_t quantity) {
  return qg_send_in_class_(qg, QG_DECREMENT_, badge, options_class, quantity);
}

/* Asks for a QG_SYNCED, or a QG_NOT_SYNCED, with this id. */
static inline int qg_sync(qg_client *qg, uint64_t id) {
  qg_message_ message = {{0, QG_SYNC_}};
  memcpy(&message.word[10], &id, sizeof id);
  return qg_send_(qg, &message);
}

/* Returns 1 with a notification, 0, or QG_CLOSED after the last. Calling it also tells the daemon that we are alive. */
static inline int qg_poll(qg_client *qg, qg_notification *n) {
  if (qg->is_closed) return qg_end_(qg, "");
  /* These are read before the ring, so that nothing which came before the end is missed. */
  const uint32_t state = qg_load_(qg, QG_STATE_);
  const int is_over = qg->has_hung_up || (state != QG_OPEN_ && state != QG_CLOSING_);
  qg_message_ message;
  qg_beat_(qg);
  while (qg_has_message_(qg)) {
    if (!qg_take_(qg, &message)) return qg_end_(qg, "the shared memory is damaged");
    if ((message.word[1] & 0xffff) != QG_PIECE_) return qg_deliver_(qg, &message, n);
    const size_t length = message.word[1] >> 16;
    if (length > QG_PIECE_BYTES_ || qg->text_length + length >= QG_TEXT_BYTES_) continue;
    memcpy(qg->text + qg->text_length, &message.word[2], length);
    qg->text_length += length;
  }
  if (is_over) {
    qg_read_socket_(qg);
    return qg_end_(qg, "the connection to the daemon was lost");
  }
  const int64_t silence = qg_silence_(qg);
  if (qg_has_gone_(qg, silence) || qg->is_silent == (silence > qg->timeout_ns)) return 0;
  qg->is_silent = !qg->is_silent;
  memset(n, 0, sizeof *n);
  n->type = qg->is_silent ? QG_SILENT : QG_RESUMED;
  n->badge = n->options_class = QG_ALL;
  n->text = "";
  return 1;
}

#ifdef __cplusplus
}
#endif

#endif
