#!/usr/bin/env python3
"""The part of a quoting engine that talks to quoteguard, with nothing but Python's standard library.

It quotes one series, pulls the quote on a purge or when the daemon goes silent, and re-enters after a pause.
It prints what a real engine would send to its exchange.

    MM01_PASSWORD=... python3 examples/quoting-engine.py [HOST:PORT]
"""

import json
import os
import signal
import socket
import sys
import time

USER = "mm01"
BADGE = "MM01"
CLASS = "SPY"
SERIES = "SPY301220C00500000"

PAUSE_S = 0.5
HEARTBEAT_S = 0.1
# The daemon sends ten heartbeats a second. Without them nothing protects the quote.
SILENCE_S = 1.0
LOGIN_S = 5.0
RETRY_S = 0.5

# Any other purge means that fills may be going uncounted or that staff must act, so a timer must not undo it.
THRESHOLDS = {"percentage", "volume", "delta", "vega", "executions", "notional", "model-delta", "model-vega"}


def say(text):
    print(text, flush=True)


class Session:
    """One connection. It needs no replay, because the login tells it which blocks and locks are in force."""

    def __init__(self, connection, password):
        self.connection = connection
        self.is_logged_in = False
        self.is_quoting = False
        # What stands between this class and a quote: nothing, reentry, decrement or staff-reentry.
        self.needs = "nothing"
        self.reenter_at = None
        self.send(type="login", user=USER, password=password, blocks=True)

    def send(self, **message):
        self.connection.sendall(json.dumps(message).encode() + b"\n")

    def run(self):
        """Ends only with an exception."""
        partial = b""
        heard_at = sent_at = time.monotonic()
        self.connection.settimeout(HEARTBEAT_S / 2)
        while True:
            try:
                received = self.connection.recv(65536)
            except socket.timeout:
                if time.monotonic() - heard_at > (SILENCE_S if self.is_logged_in else LOGIN_S):
                    raise ConnectionError("heartbeats-stopped") from None
            else:
                if not received:
                    raise ConnectionError("connection-lost")
                heard_at = time.monotonic()
                *lines, partial = (partial + received).split(b"\n")
                for line in lines:
                    self.take(json.loads(line))
            if self.is_logged_in and time.monotonic() - sent_at >= HEARTBEAT_S:
                sent_at = time.monotonic()
                self.send(type="heartbeat")
            if self.reenter_at is not None and time.monotonic() >= self.reenter_at:
                self.reenter_at = None
                self.send(type="reenter", badge=BADGE, **{"class": CLASS})

    def take(self, message):
        kind = message["type"]
        if kind == "login-accepted":
            self.start(message)
        elif kind == "login-rejected":
            sys.exit(f"login rejected: {message['message']}")
        elif kind == "error":
            print(message["message"], file=sys.stderr)
        elif kind == "heartbeat":
            # Waiting for a heartbeat lets every line of a change arrive before the quote goes out.
            self.quote()
        elif is_ours(message):
            self.hear(kind, message)

    def start(self, accepted):
        self.is_logged_in = True
        if any(lock["badge"].upper() == BADGE for lock in accepted.get("locks", [])):
            self.needs = "staff-reentry"
        for block in filter(is_ours, accepted.get("blocks", [])):
            self.needs = block["needs"]
        if self.needs != "nothing":
            say(f"waiting for {self.needs}")

    def hear(self, kind, message):
        if kind == "block":
            self.needs = message["needs"]
        elif kind == "purge" and message["reasons"] != ["disconnect"]:
            self.pull(", ".join(message["reasons"]))
            if THRESHOLDS.issuperset(message["reasons"]):
                self.reenter_at = time.monotonic() + PAUSE_S
            elif self.needs == "nothing":
                # Somebody asked for this purge and set no block, so wait for them to send a re-entry.
                self.needs = "reentry"
        elif kind == "reject":
            self.pull(message["reason"])
            if self.needs == "nothing":
                self.needs = "reentry"
        elif kind == "reentry":
            self.reenter_at = None
            if self.needs == "reentry":
                self.needs = "nothing"

    def quote(self):
        if self.is_quoting or self.needs != "nothing" or self.reenter_at is not None:
            return
        self.is_quoting = True
        self.send(type="quote", badge=BADGE, series=SERIES, bidSize=100, askSize=100)
        say(f"quoting {SERIES}")

    def pull(self, why):
        self.reenter_at = None
        self.is_quoting = False
        say(f"pulled: {why}")


def is_ours(message):
    return message.get("badge", "").upper() == BADGE and message.get("class") in (CLASS, "*")


def main():
    host, _, port = (sys.argv[1] if len(sys.argv) > 1 else "127.0.0.1:7400").rpartition(":")
    password = os.environ.get("MM01_PASSWORD") or sys.exit("set MM01_PASSWORD")
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    while True:
        session = None
        try:
            with socket.create_connection((host.strip("[]"), int(port)), LOGIN_S) as connection:
                connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
                session = Session(connection, password)
                session.run()
        except OSError as error:
            if session is not None and session.is_quoting:
                session.pull("connection-lost" if error.errno else str(error))
            time.sleep(RETRY_S)


if __name__ == "__main__":
    try:
        main()
    except KeyboardInterrupt:
        say("pulled: stopping")
